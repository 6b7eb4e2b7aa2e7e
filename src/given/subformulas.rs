//! Building formulas so that equal subformulas are stored once.

use rustc_hash::FxHashMap;

use crate::given::formula::{Expression, NameId, Node, NodeId, Temporal, Window};
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::limits;

#[derive(Default)]
pub struct Subformulas {
    names: Interner<String, NameId>,
    nodes: Interner<Node<Temporal>, NodeId>,
    /// How deeply each nests temporal operators other than `X`.
    depths: Vec<usize>,
    /// The sum of the lower bounds. Each of those steps will be a formula of its own.
    offsets: usize,
}

impl Subformulas {
    pub fn add(&mut self, node: Node<Temporal>) -> NodeId {
        let inner = node.operands().iter().map(|&operand| self.depths[operand]).max();
        let (nests, offset) = match node {
            Node::Temporal(Temporal::Window(window), _) => (true, window.from as usize),
            Node::Temporal(operator, _) => (operator != Temporal::Next, 0),
            _ => (false, 0),
        };
        let id = self.nodes.intern(node);
        if id.index() == self.depths.len() {
            self.depths.push(inner.unwrap_or(0) + usize::from(nests));
            self.offsets += offset;
        }
        id
    }

    pub fn node(&self, id: NodeId) -> &Node<Temporal> {
        &self.nodes[id]
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// What there is too much of, now that `id` has been built, and its limit.
    pub fn excess(&self, id: NodeId) -> Option<(&'static str, usize)> {
        let sizes = [
            ("propositions", self.names.len(), limits::PROPOSITIONS),
            ("temporal operators inside one another", self.depths[id], limits::TEMPORAL_DEPTH),
            ("subformulas", self.nodes.len() + self.offsets, limits::SUBFORMULAS),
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

    /// The window as a prefix operator, such as `F[1:3]` or `Y`.
    pub fn window(&mut self, window: Window, operand: NodeId) -> NodeId {
        if window == Window::NEXT {
            return self.add(Node::Temporal(Temporal::Next, [operand; 2]));
        }
        if window.counts_end && window.to.is_none() {
            let plain = Window { from: 0, counts_end: false, ..window };
            let inner = self.window(plain, operand);
            let next = Window {
                is_always: !window.is_always,
                to: Some(window.from),
                from: window.from,
                ..plain
            };
            return self.window(next, inner);
        }
        let constant = self.constant(!window.is_always);
        self.binary(window, [constant, operand])
    }

    /// The window as `U`, `R`, `S` or `T`.
    pub fn binary(&mut self, window: Window, operands: [NodeId; 2]) -> NodeId {
        let operator = match window {
            Window::EVENTUALLY => Temporal::Until,
            Window::ALWAYS => Temporal::Release,
            _ => Temporal::Window(window),
        };
        self.add(Node::Temporal(operator, operands))
    }

    /// A window on the future, with the `next` operator in place of its bounds.
    pub fn written_out(
        &mut self,
        window: Window,
        next: Window,
        [hold, goal]: [NodeId; 2],
    ) -> NodeId {
        let Window { is_always, from, to, .. } = window;
        let (neutral, mut rest) = (self.constant(!is_always), goal);
        let join = |is_all, both| if is_all { Node::All(both) } else { Node::Any(both) };
        if to.is_none() {
            rest = self.binary(Window { from: 0, ..window }, [hold, goal]);
        }
        for step in (0..to.unwrap_or(from)).rev() {
            rest = self.window(next, rest);
            if hold != neutral {
                rest = self.add(join(!is_always, vec![hold, rest]));
            }
            if step >= from {
                rest = self.add(join(is_always, vec![goal, rest]));
            }
        }
        rest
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
