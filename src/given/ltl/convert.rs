//! From a formula as it was written to its stored form.

use std::ops::Not;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::store::Formulas;
use super::view::{Ltl, View};
use crate::given::formula::{Expression, Node, NodeId, Temporal};
use crate::ground::id::Id;
use crate::ground::limits::Result;
use crate::ground::walk::bottom_up;

impl Formulas {
    /// The stored form of a formula whose names are numbered like the variables.
    pub fn of(&mut self, expression: &Expression<Temporal>) -> Result<Ltl> {
        let mut uses = vec![0_usize; expression.nodes.len()];
        expression.nodes.iter().flat_map(Node::operands).for_each(|&operand| uses[operand] += 1);
        // Brackets inside one `&` or `|` are dropped, so that all its sets of letters are joined.
        let plan = |_: &mut Self, id: NodeId| {
            let (node, mut operands) = (&expression.nodes[id], Vec::new());
            let mut pending = node.operands().iter().rev().copied().collect_vec();
            while let Some(operand) = pending.pop() {
                match (node, &expression.nodes[operand]) {
                    (Node::All(_), Node::All(inner)) | (Node::Any(_), Node::Any(inner))
                        if uses[operand] == 1 =>
                    {
                        pending.extend(inner.iter().rev());
                    }
                    _ => operands.push(operand),
                }
            }
            Ok(((), operands))
        };
        let build = |formulas: &mut Self, id: NodeId, (), operands: Vec<Ltl>| {
            let view = match expression.nodes[id] {
                Node::Atom(name) => View::Letters(formulas.diagrams.literal(name.index() as u32)?),
                Node::Not(_) => return Ok(!operands[0]),
                Node::All(_) => View::All(formulas.with_goals_joined(operands)?),
                Node::Any(_) => {
                    let negated = operands.into_iter().map(Ltl::not).collect();
                    View::Any(
                        formulas.with_goals_joined(negated)?.into_iter().map(Ltl::not).collect(),
                    )
                }
                Node::Xor(_) => View::Xor([operands[0], operands[1]]),
                Node::Temporal(operator, _) => {
                    return formulas.temporal(operator, [operands[0], operands[1]]);
                }
            };
            formulas.make(view)
        };
        let formula = bottom_up(self, &mut FxHashMap::default(), expression.root, plan, build)?;
        self.with_timers(formula)
    }

    /// Writes the conjuncts `a W b` and `Fb` as `a U b`. So `(a U b) | Ga`, which is how tools
    /// without `W` spell it, becomes `a W b` and is one piece, a safety condition. This is only
    /// done to formulas as given, since it would undo the steps that translation takes towards its
    /// normal form.
    fn with_goals_joined(&mut self, mut conjuncts: Vec<Ltl>) -> Result<Vec<Ltl>> {
        let goals: FxHashSet<_> =
            conjuncts.iter().filter_map(|&conjunct| self.eventually_of(conjunct)).collect();
        if goals.is_empty() {
            return Ok(conjuncts);
        }
        let (mut joined, mut strong) = (FxHashSet::default(), Vec::new());
        for &conjunct in &conjuncts {
            let view = self.view(conjunct);
            if view.is_weak() == Some(true) && goals.contains(&view.operands()[1]) {
                joined.extend([conjunct, self.eventually(view.operands()[1])]);
                strong.push(self.make(view.with_strength_flipped())?);
            }
        }
        conjuncts.retain(|conjunct| !joined.contains(conjunct));
        Ok([conjuncts, strong].concat())
    }

    fn temporal(&mut self, operator: Temporal, [left, right]: [Ltl; 2]) -> Result<Ltl> {
        self.make(match operator {
            Temporal::Next => View::Next(left),
            Temporal::Until => View::Until { hold: left, goal: right, is_weak: false },
            Temporal::WeakUntil => View::Until { hold: left, goal: right, is_weak: true },
            Temporal::Release => View::Release { hold: right, goal: left, is_weak: true },
            Temporal::StrongRelease => View::Release { hold: right, goal: left, is_weak: false },
            Temporal::Window(window) => return self.window(window, left, right),
        })
    }
}
