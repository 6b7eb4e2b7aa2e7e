//! Putting the nodes of a formula together, within the limits.

use super::operators::{Infix, Prefix};
use crate::given::formula::{Node, NodeId};
use crate::given::subformulas::Subformulas;
use crate::text::read::fault::{Checked, Input, Problem};

// In each of these, `place` is where to point if the result is past a limit.
impl Subformulas {
    pub(in crate::text::read) fn checked(&self, id: NodeId, place: Input) -> Checked<NodeId> {
        match self.excess(id) {
            Some((what, limit)) => Err(Problem::TooMany(what, limit).at(place)),
            None => Ok(id),
        }
    }

    pub(super) fn proposition(&mut self, name: String, place: Input) -> Checked<NodeId> {
        let atom = self.atom(name);
        self.checked(atom, place)
    }

    pub(super) fn prefix(
        &mut self,
        operator: Prefix,
        operand: NodeId,
        place: Input,
    ) -> Checked<NodeId> {
        let id = match operator {
            Prefix::Not => self.add(Node::Not(operand)),
            Prefix::Window(window) => self.window(window, operand),
        };
        self.checked(id, place)
    }

    /// `&` and `|` take any number of operands, and the others two.
    pub(super) fn infix(
        &mut self,
        operator: Infix,
        operands: Vec<NodeId>,
        place: Input,
    ) -> Checked<NodeId> {
        let pair = [operands[0], operands[1]];
        let id = match operator {
            Infix::And => self.add(Node::All(operands)),
            Infix::Or => self.add(Node::Any(operands)),
            Infix::Xor => self.add(Node::Xor(pair)),
            Infix::Equivalent => self.equivalent(pair),
            Infix::Implies => self.implies(pair[0], pair[1]),
            Infix::Temporal(operator) => self.add(Node::Temporal(operator, pair)),
            Infix::Window(window) => self.binary(window, pair),
        };
        self.checked(id, place)
    }
}
