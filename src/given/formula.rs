//! Formulas over named propositions, as they were written.

use std::convert::Infallible;

use crate::ground::id::{Id, id};
use crate::ground::letters::{Diagrams, LetterSet};
use crate::ground::limits::Result;

id! {
    /// A position in [`Expression::names`].
    NameId
}

id! {
    /// A subformula. Its operands have smaller ids, so no walk needs recursion.
    NodeId
}

/// The operators of LTL. `F` and `G` are written with them. `X` has its operand twice, and on a finite
/// trace is weak.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Temporal {
    Next,
    Until,
    Release,
    WeakUntil,
    StrongRelease,
    /// Any operator with bounds, and those of the past.
    Window(Window),
}

/// `a U[from:to] b` says that `b` holds between `from` and `to` steps from now, and `a` at each
/// step from now until then. `R` is its dual, and `S` and `T` are their mirror images in the past.
///
/// With a constant for `a` these are `F`, `G`, `O` and `H`. On a single step they are `X` and `Y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub is_past: bool,
    /// It is `R` or `T`, which ask for `b` at all those steps that exist.
    pub is_always: bool,
    pub from: u32,
    pub to: Option<u32>,
    /// On a finite trace, `F` is also met by ending within the window, or `G` also broken by it.
    pub counts_end: bool,
}

impl Window {
    pub const EVENTUALLY: Self =
        Self { is_past: false, is_always: false, from: 0, to: None, counts_end: false };
    pub const ALWAYS: Self = Self { is_always: true, ..Self::EVENTUALLY };
    pub const NEXT: Self = Self { from: 1, to: Some(1), ..Self::ALWAYS };
    pub const STRONG_NEXT: Self = Self { is_always: false, ..Self::NEXT };
    pub const ONCE: Self = Self { is_past: true, ..Self::EVENTUALLY };
    pub const HISTORICALLY: Self = Self { is_past: true, ..Self::ALWAYS };
    pub const YESTERDAY: Self = Self { from: 1, to: Some(1), ..Self::ONCE };
    pub const WEAK_YESTERDAY: Self = Self { is_past: true, ..Self::NEXT };

    pub fn is_bounded(self) -> bool {
        self.from > 0 || self.to.is_some()
    }
}

/// `T` is for the temporal operators. A Boolean formula can have none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node<T = Infallible> {
    Atom(NameId),
    Not(NodeId),
    /// Without operands, true.
    All(Vec<NodeId>),
    /// Without operands, false.
    Any(Vec<NodeId>),
    Xor([NodeId; 2]),
    Temporal(T, [NodeId; 2]),
}

impl<T> Node<T> {
    pub fn operands(&self) -> &[NodeId] {
        match self {
            Self::Atom(_) => &[],
            Self::Not(operand) => std::slice::from_ref(operand),
            Self::All(operands) | Self::Any(operands) => operands,
            Self::Xor(operands) | Self::Temporal(_, operands) => operands,
        }
    }

    pub fn operands_mut(&mut self) -> &mut [NodeId] {
        match self {
            Self::Atom(_) => &mut [],
            Self::Not(operand) => std::slice::from_mut(operand),
            Self::All(operands) | Self::Any(operands) => operands,
            Self::Xor(operands) | Self::Temporal(_, operands) => operands,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression<T = Infallible> {
    /// In the order of their first appearance.
    pub names: Vec<String>,
    pub nodes: Vec<Node<T>>,
    pub root: NodeId,
}

/// A word such as `GFa` or `Fault`, which was read as operators and a name.
#[derive(Clone, Debug)]
pub struct SplitWord {
    pub text: String,
    /// How many of its letters are operators.
    pub operators: usize,
    /// It looks like a name.
    pub is_doubtful: bool,
}

impl SplitWord {
    /// What to tell an author who meant the word from `start` on as a name.
    pub fn advice(&self, start: usize) -> String {
        let (word, name) = (&self.text[start..], &self.text[self.operators..]);
        let operators = &self.text[start..self.operators];
        format!("`{word}` is read as `{operators} {name}`; as a name it needs quotes: `\"{word}\"`")
    }
}

impl Expression {
    /// The constant true, with some names at hand for the nodes to come.
    pub fn over(names: Vec<String>) -> Self {
        Self { names, nodes: vec![Node::All(Vec::new())], root: NodeId::first() }
    }

    /// Makes `node` the new root.
    pub fn push(&mut self, node: Node) -> NodeId {
        self.root = NodeId::new(self.nodes.len());
        self.nodes.push(node);
        self.root
    }

    pub fn push_literal(&mut self, name: NameId, value: bool) -> NodeId {
        let atom = self.push(Node::Atom(name));
        if value { atom } else { self.push(Node::Not(atom)) }
    }

    /// Copies the nodes of `other`, and returns the copy of its root.
    pub fn append(&mut self, other: Self) -> NodeId {
        let place = |name: String| {
            NameId::new(self.names.iter().position(|known| *known == name).unwrap_or_else(|| {
                self.names.push(name);
                self.names.len() - 1
            }))
        };
        let names: Vec<NameId> = other.names.into_iter().map(place).collect();
        let offset = self.nodes.len();
        let shifted = |id: NodeId| NodeId::new(offset + id.index());
        for mut node in other.nodes {
            node.operands_mut().iter_mut().for_each(|operand| *operand = shifted(*operand));
            self.nodes.push(if let Node::Atom(name) = node {
                Node::Atom(names[name])
            } else {
                node
            });
        }
        shifted(other.root)
    }

    /// The same as a formula of LTL.
    pub fn to_temporal(&self) -> Expression<Temporal> {
        let nodes = self.nodes.iter().map(|node| match node.clone() {
            Node::Atom(name) => Node::Atom(name),
            Node::Not(operand) => Node::Not(operand),
            Node::All(operands) => Node::All(operands),
            Node::Any(operands) => Node::Any(operands),
            Node::Xor(operands) => Node::Xor(operands),
        });
        Expression { names: self.names.clone(), nodes: nodes.collect(), root: self.root }
    }

    /// The letters that satisfy it, given those on which each name holds.
    pub fn label(&self, diagrams: &mut Diagrams, atoms: &[LetterSet]) -> Result<LetterSet> {
        let mut labels: Vec<LetterSet> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let of = |ids: &[NodeId]| ids.iter().map(|&id| labels[id]).collect::<Vec<_>>();
            labels.push(match node {
                Node::Atom(name) => atoms[*name],
                Node::Not(operand) => diagrams.not(labels[*operand])?,
                Node::All(operands) => diagrams.all(&mut of(operands))?,
                Node::Any(operands) => diagrams.any(&of(operands))?,
                &Node::Xor([left, right]) => diagrams.xor(labels[left], labels[right])?,
                &Node::Temporal(never, _) => match never {},
            });
        }
        Ok(labels[self.root])
    }
}

impl Expression<Temporal> {
    /// What stands before the outermost `->`, and before those that follow it.
    pub fn premises(&self) -> Vec<NodeId> {
        let (mut premises, mut rest) = (Vec::new(), self.root);
        while let Node::Any(sides) = &self.nodes[rest]
            && let [negation, conclusion] = sides[..]
            && let Node::Not(premise) = self.nodes[negation]
        {
            premises.push(premise);
            rest = conclusion;
        }
        premises
    }

    pub fn has_past(&self) -> bool {
        let is_past =
            |node: &_| matches!(node, Node::Temporal(Temporal::Window(w), _) if w.is_past);
        self.nodes.iter().any(is_past)
    }

    /// That not all of some of its subformulas hold.
    pub fn failure_of(&self, subformulas: &[NodeId]) -> Self {
        let (mut failure, all) = (self.clone(), NodeId::new(self.nodes.len()));
        failure.nodes.extend([Node::All(subformulas.to_vec()), Node::Not(all)]);
        Self { root: NodeId::new(all.index() + 1), ..failure }
    }

    /// `None` if it has a temporal operator.
    pub fn into_boolean(self) -> Option<Expression> {
        let nodes = self.nodes.into_iter().map(|node| match node {
            Node::Atom(name) => Some(Node::Atom(name)),
            Node::Not(operand) => Some(Node::Not(operand)),
            Node::All(operands) => Some(Node::All(operands)),
            Node::Any(operands) => Some(Node::Any(operands)),
            Node::Xor(operands) => Some(Node::Xor(operands)),
            Node::Temporal(..) => None,
        });
        Some(Expression {
            nodes: nodes.collect::<Option<_>>()?,
            names: self.names,
            root: self.root,
        })
    }
}
