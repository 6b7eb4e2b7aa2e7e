//! A first circuit for a relation.
//!
//! The outputs are fixed one after the other, each within the freedom that the earlier ones have
//! left.

use itertools::Itertools;

use super::relation::{Port, Relation, latch_count};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Binding, Diagram, LetterSet};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{Circuit, Expansion, Function, Wire, Wiring};

struct Gates<'a> {
    ws: &'a mut Workspace,
    relation: &'a mut Relation,
    expansion: Expansion,
}

/// `turns` lists the outputs in the order in which they get to choose.
pub fn first_circuit(
    ws: &mut Workspace,
    relation: &mut Relation,
    turns: &[usize],
) -> Result<Circuit> {
    let (order, latches) = (relation.order.clone(), latch_count(&relation.codes));
    let port = |variable: u32| order[variable as usize];
    let expansion = Expansion::new(Wiring::new(relation.inputs.len(), latches));
    let mut gates = Gates { ws, relation, expansion };
    let used = gates.by_code(|_, _| Ok(Diagram::TRUE))?;
    let mut allowed = gates.by_code(|Relation { diagrams, rows, .. }, state| {
        diagrams.combine(rows[state], Diagram::FALSE, |leaf, _| leaf.min(1))
    })?;
    if gates.relation.is_moore {
        let any_input =
            |v| if let Port::Input(_) = port(v) { Binding::Forall } else { Binding::Kept };
        allowed = gates.relation.diagrams.bind(allowed, any_input)?;
    }
    let mut outputs = vec![(Wire::FALSE, Diagram::FALSE); turns.len()];
    for &output in turns {
        let mut with = |value, others| {
            gates.relation.diagrams.bind(allowed, |variable| match port(variable) {
                Port::Output(index) if index == output => Binding::To(value),
                Port::Output(_) => others,
                Port::Input(_) | Port::Latch(_) => Binding::Kept,
            })
        };
        let fixed = [with(Diagram::FALSE, Binding::Kept)?, with(Diagram::TRUE, Binding::Kept)?];
        let possible =
            [with(Diagram::FALSE, Binding::Exists)?, with(Diagram::TRUE, Binding::Exists)?];
        let [on, off] = possible.map(|set| gates.relation.diagrams.without(used, set));
        outputs[output] = gates.between(on?, off?)?;
        allowed = gates.relation.diagrams.choose(outputs[output].1, fixed)?;
    }
    let sets = outputs.iter().map(|output| output.1).collect_vec();
    let mut next = Vec::new();
    for latch in 0..latches {
        let on = gates.by_code(|relation, state| relation.setting(latch, state, &sets))?;
        let off = gates.relation.diagrams.without(used, on)?;
        next.push(gates.between(on, off)?.0);
    }
    Ok(gates.expansion.wiring.finish(outputs.into_iter().map(|output| output.0).collect(), next))
}

impl Gates<'_> {
    /// The codes of the states, each together with its `letters`.
    fn by_code(
        &mut self,
        letters: impl Fn(&mut Relation, StateId) -> Result<LetterSet>,
    ) -> Result<LetterSet> {
        let mut terms = Vec::new();
        for state in StateId::all(self.relation.rows.len()) {
            let row = letters(self.relation, state)?;
            let Relation { diagrams, order, codes, .. } = &mut *self.relation;
            let mut cube = Diagram::TRUE;
            for (variable, port) in order.iter().enumerate().rev() {
                if let Port::Latch(latch) = port {
                    let mut children = [Diagram::FALSE; 2];
                    children[(codes[state] >> latch & 1) as usize] = cube;
                    cube = diagrams.node(variable as u32, children)?;
                }
            }
            terms.push(diagrams.and(cube, row)?);
            self.relation.charge(self.ws)?;
        }
        self.relation.diagrams.any(&terms)
    }

    /// A function that is true `on` some letters, and false on those that are `off`.
    fn between(&mut self, on: LetterSet, off: LetterSet) -> Result<Function> {
        let Relation { diagrams, order, inputs, .. } = &mut *self.relation;
        let source = |variable: u32| match order[variable as usize] {
            Port::Input(index) => Ok(Wire::of(1 + index)),
            Port::Latch(index) | Port::Output(index) => Ok(Wire::of(1 + inputs.len() + index)),
        };
        self.expansion.between(self.ws, diagrams, &source, [on, off])
    }
}
