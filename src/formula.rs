//! Formulas over named propositions, as they were written.

use crate::id::id;
use crate::letters::{Diagrams, Label};
use crate::limits::Result;

id! {
    /// A position in [`Expression::names`].
    NameId
}

id! {
    /// A subformula. Its operands have smaller ids, so no walk needs recursion.
    NodeId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Atom(NameId),
    Not(NodeId),
    /// Without operands, true.
    All(Vec<NodeId>),
    /// Without operands, false.
    Any(Vec<NodeId>),
    Xor([NodeId; 2]),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expression {
    /// In the order of their first appearance.
    pub names: Vec<String>,
    pub nodes: Vec<Node>,
    pub root: NodeId,
}

impl Expression {
    /// The letters that satisfy it, given those on which each name holds.
    pub fn label(&self, diagrams: &mut Diagrams, atoms: &[Label]) -> Result<Label> {
        let mut labels: Vec<Label> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let of = |ids: &[NodeId]| ids.iter().map(|&id| labels[id]).collect::<Vec<_>>();
            labels.push(match node {
                Node::Atom(name) => atoms[*name],
                Node::Not(operand) => diagrams.not(labels[*operand])?,
                Node::All(operands) => diagrams.all(&mut of(operands))?,
                Node::Any(operands) => diagrams.any(&of(operands))?,
                &Node::Xor([left, right]) => diagrams.xor(labels[left], labels[right])?,
            });
        }
        Ok(labels[self.root])
    }
}
