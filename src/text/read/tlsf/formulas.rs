//! The formulas that a file's terms evaluate to.
//!
//! A pattern tells `a -> b` from `!a || b`, which the rest of the crate does not. So each formula
//! is kept with the operator that made it, beside its node.

use super::term::Operator;
use crate::given::finite::Traces;
use crate::given::formula::{Node, NodeId, Window};
use crate::given::subformulas::Subformulas;
use crate::ground::graph::Interner;
use crate::ground::id::{Id, id};
use crate::ground::limits;
use crate::text::read::fault::{Checked, Input, Problem};

id! {
    /// A position in [`Expanded`].
    FormulaId
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Top {
    Signal(NodeId),
    Applied(Operator, Vec<FormulaId>),
}

#[derive(Default)]
pub struct Expanded {
    tops: Interner<Top, FormulaId>,
    node_of: Vec<NodeId>,
    pub nodes: Subformulas,
    pub traces: Traces,
}

// In each of these, `place` is where to point if the result is past a limit.
impl Expanded {
    pub fn top(&self, formula: FormulaId) -> &Top {
        &self.tops[formula]
    }

    pub fn node(&self, formula: FormulaId) -> NodeId {
        self.node_of[formula]
    }

    /// Its value, if it is a constant.
    pub fn truth(&self, formula: FormulaId) -> Option<bool> {
        match self.tops[formula] {
            Top::Applied(Operator::Constant(value), _) => Some(value),
            _ => None,
        }
    }

    pub fn signal(&mut self, name: String, place: Input) -> Checked<FormulaId> {
        let atom = self.nodes.atom(name);
        self.store(Top::Signal(atom), atom, place)
    }

    /// The operator with the strength that its traces give it.
    pub fn meaning(&self, operator: Operator) -> Operator {
        let is_marked = operator == Operator::Window(Window::STRONG_NEXT);
        match self.traces.meaning(Window::NEXT, true, is_marked) {
            _ if operator != Operator::Next && !is_marked => operator,
            Window::NEXT => Operator::Next,
            strong => Operator::Window(strong),
        }
    }

    /// A connective of constants becomes a constant, which is how guards get their value.
    pub fn apply(
        &mut self,
        operator: Operator,
        operands: Vec<FormulaId>,
        place: Input,
    ) -> Checked<FormulaId> {
        let truths: Option<Vec<bool>> =
            operands.iter().map(|&operand| self.truth(operand)).collect();
        let constant = truths.and_then(|truths| match operator {
            Operator::Not => Some(!truths[0]),
            Operator::And => Some(!truths.contains(&false)),
            Operator::Or => Some(truths.contains(&true)),
            Operator::Implies => Some(!truths[0] || truths[1]),
            Operator::Equivalent => Some(truths[0] == truths[1]),
            _ => None,
        });
        let (operator, operands) = match (constant, operator, &operands[..]) {
            (Some(value), ..) => (Operator::Constant(value), Vec::new()),
            (None, Operator::And | Operator::Or, &[only]) => return Ok(only),
            _ => (operator, operands),
        };
        let node = self.translate(operator, &operands);
        self.store(Top::Applied(operator, operands), node, place)
    }

    fn translate(&mut self, operator: Operator, operands: &[FormulaId]) -> NodeId {
        // Recursive definitions end in `&& true`, which would only clutter the formula.
        let is_neutral = |operand: FormulaId| match operator {
            Operator::And | Operator::Or => self.truth(operand) == Some(operator == Operator::And),
            _ => false,
        };
        let inner: Vec<NodeId> = operands
            .iter()
            .filter(|&&operand| !is_neutral(operand))
            .map(|&operand| self.node(operand))
            .collect();
        let nodes = &mut self.nodes;
        match operator {
            Operator::Constant(value) => nodes.constant(value),
            Operator::Not => nodes.add(Node::Not(inner[0])),
            Operator::And | Operator::Or if inner.len() == 1 => inner[0],
            Operator::And => nodes.add(Node::All(inner)),
            Operator::Or => nodes.add(Node::Any(inner)),
            Operator::Implies => nodes.implies(inner[0], inner[1]),
            Operator::Equivalent => nodes.equivalent([inner[0], inner[1]]),
            Operator::Next => nodes.window(Window::NEXT, inner[0]),
            Operator::Eventually => nodes.window(Window::EVENTUALLY, inner[0]),
            Operator::Always => nodes.window(Window::ALWAYS, inner[0]),
            Operator::Window(window) => nodes.window(window, inner[0]),
            Operator::Binary(temporal) => nodes.add(Node::Temporal(temporal, [inner[0], inner[1]])),
        }
    }

    fn store(&mut self, top: Top, node: NodeId, place: Input) -> Checked<FormulaId> {
        let formula = self.tops.intern(top);
        if formula.index() == self.node_of.len() {
            self.node_of.push(node);
        }
        if self.node_of.len() > limits::SUBFORMULAS {
            return Err(Problem::TooMany("subformulas", limits::SUBFORMULAS).at(place));
        }
        self.nodes.checked(node, place).map(|_| formula)
    }
}
