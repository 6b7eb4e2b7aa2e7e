//! Building formulas so that equal subformulas are stored once.

use rustc_hash::FxHashMap;

use crate::given::formula::{Expression, NameId, Node, NodeId, Temporal};
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::limits;

#[derive(Default)]
pub struct Subformulas {
    names: Interner<String, NameId>,
    nodes: Interner<Node<Temporal>, NodeId>,
    /// How deeply each nests temporal operators.
    depths: Vec<usize>,
}

/// `F` or `G` on the steps from one to another, or to no end. `X` is either, on a single step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub is_always: bool,
    pub from: usize,
    pub to: Option<usize>,
}

impl Window {
    pub const NEXT: Self = Self { is_always: true, from: 1, to: Some(1) };
    pub const EVENTUALLY: Self = Self { is_always: false, from: 0, to: None };
    pub const ALWAYS: Self = Self { is_always: true, from: 0, to: None };
}

impl Subformulas {
    pub fn add(&mut self, node: Node<Temporal>) -> NodeId {
        let inner = node.operands().iter().map(|&operand| self.depths[operand]).max();
        let depth = inner.unwrap_or(0) + usize::from(matches!(node, Node::Temporal(..)));
        let id = self.nodes.intern(node);
        self.depths.extend((id.index() == self.depths.len()).then_some(depth));
        id
    }

    /// What there is too much of, now that `id` has been built, and its limit.
    pub fn excess(&self, id: NodeId) -> Option<(&'static str, usize)> {
        let sizes = [
            ("propositions", self.names.len(), limits::PROPOSITIONS),
            ("temporal operators inside one another", self.depths[id], limits::TEMPORAL_DEPTH),
            ("subformulas", self.nodes.len(), limits::SUBFORMULAS),
        ];
        let exceeded = sizes.into_iter().find(|(_, size, limit)| size > limit);
        exceeded.map(|(what, _, limit)| (what, limit))
    }

    pub fn name(&mut self, name: String) -> NameId {
        self.names.intern(name)
    }

    pub fn atom(&mut self, name: String) -> NodeId {
        let name = self.name(name);
        self.add(Node::Atom(name))
    }

    pub fn constant(&mut self, value: bool) -> NodeId {
        self.add(if value { Node::All(Vec::new()) } else { Node::Any(Vec::new()) })
    }

    /// The conjunction, without a node of its own for a single operand.
    pub fn all(&mut self, operands: Vec<NodeId>) -> NodeId {
        if let [only] = operands[..] { only } else { self.add(Node::All(operands)) }
    }

    pub fn implies(&mut self, premise: NodeId, conclusion: NodeId) -> NodeId {
        let negation = self.add(Node::Not(premise));
        self.add(Node::Any(vec![negation, conclusion]))
    }

    pub fn equivalent(&mut self, sides: [NodeId; 2]) -> NodeId {
        let difference = self.add(Node::Xor(sides));
        self.add(Node::Not(difference))
    }

    pub fn window(&mut self, Window { is_always, from, to }: Window, operand: NodeId) -> NodeId {
        let mut window = operand;
        if to.is_none() {
            let operator = if is_always { Temporal::Release } else { Temporal::Until };
            let constant = self.constant(!is_always);
            window = self.add(Node::Temporal(operator, [constant, operand]));
        }
        for _ in from..to.unwrap_or(from) {
            let both = vec![operand, self.add(Node::Temporal(Temporal::Next, [window; 2]))];
            window = self.add(if is_always { Node::All(both) } else { Node::Any(both) });
        }
        (0..from).fold(window, |rest, _| self.add(Node::Temporal(Temporal::Next, [rest; 2])))
    }

    /// Copies the subformula `root` of `source`, from left to right, with each proposition as
    /// `atom` makes it. `copies` remembers the work for later calls with the same source.
    pub fn import(
        &mut self,
        source: &Expression<Temporal>,
        root: NodeId,
        copies: &mut FxHashMap<NodeId, NodeId>,
        atom: impl Fn(&mut Self, &str) -> NodeId,
    ) -> NodeId {
        let mut pending = vec![(root, false)];
        while let Some((id, has_operands)) = pending.pop() {
            let copy = match &source.nodes[id] {
                _ if copies.contains_key(&id) => continue,
                Node::Atom(name) => atom(self, &source.names[*name]),
                node if has_operands => {
                    let mut copy = node.clone();
                    copy.operands_mut().iter_mut().for_each(|operand| *operand = copies[operand]);
                    self.add(copy)
                }
                node => {
                    pending.push((id, true));
                    pending.extend(node.operands().iter().rev().map(|&operand| (operand, false)));
                    continue;
                }
            };
            copies.insert(id, copy);
        }
        copies[&root]
    }

    pub fn finish(self, root: NodeId) -> Expression<Temporal> {
        Expression { names: self.names.into_keys(), nodes: self.nodes.into_keys(), root }
    }
}
