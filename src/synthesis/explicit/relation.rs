//! What a circuit must do: in each state, answer each input with a letter that the machine allows,
//! and set the latches to the code of its target. On other codes it may do anything.

use itertools::Itertools;

use super::codes::Code;
use crate::ground::graph::Partial;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Binding, Diagram, Diagrams, Import, LetterSet};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{Circuit, Ports};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Port {
    Input(usize),
    Output(usize),
    Latch(usize),
}

pub struct Relation {
    /// A store of its own, so that the variables can be in any order.
    pub diagrams: Diagrams,
    /// What each variable stands for.
    pub order: Vec<Port>,
    /// The variable of each input.
    pub inputs: Vec<u32>,
    /// For each state, from letters to 0 if they are forbidden, or else to 1 more than the target.
    pub rows: Vec<Diagram>,
    pub codes: Vec<Code>,
    /// Whether the outputs must not depend on the inputs of the same step.
    pub is_moore: bool,
}

pub fn latch_count(codes: &[Code]) -> usize {
    codes.iter().max().and_then(|code| code.checked_ilog2()).map_or(0, |bit| bit as usize + 1)
}

impl Relation {
    pub fn new(
        ws: &mut Workspace,
        machine: &Partial,
        codes: Vec<Code>,
        ports: &Ports,
        order: Vec<Port>,
        is_moore: bool,
    ) -> Result<Self> {
        let last = ports.inputs.iter().chain(&ports.outputs).max();
        let mut variables = vec![0; last.map_or(0, |&last| last as usize + 1)];
        for (variable, port) in (0..).zip(&order) {
            match *port {
                Port::Input(index) => variables[ports.inputs[index] as usize] = variable,
                Port::Output(index) => variables[ports.outputs[index] as usize] = variable,
                Port::Latch(_) => {}
            }
        }
        let leaf =
            |cell: &Option<StateId>| Diagram::leaf(cell.map_or(0, |to| to.index() as u32 + 1));
        let (mut diagrams, mut rows) = (Diagrams::default(), Vec::new());
        for state in machine.states() {
            let leaves = machine[state].iter().map(leaf).collect_vec();
            let row = ws.letters.with_leaves(machine.split(state), &leaves)?;
            rows.push(
                Import::new(&ws.letters.diagrams, Some(&variables)).copy(&mut diagrams, row)?,
            );
            let work = diagrams.take_work() + ws.letters.diagrams.take_work();
            ws.spend(2 * work)?;
        }
        let inputs = ports.inputs.iter().map(|&input| variables[input as usize]).collect();
        Ok(Self { diagrams, order, inputs, rows, codes, is_moore })
    }

    /// The code that must follow if `state` plays the letter, or `None` if that is forbidden.
    pub fn next_code(&self, state: StateId, value: impl Fn(Port) -> bool) -> Option<Code> {
        let holds = |variable| value(self.order[variable as usize]);
        let target = self.diagrams.evaluate(self.rows[state], holds).checked_sub(1)?;
        Some(self.codes[target as usize])
    }

    /// The inputs on which `circuit` goes wrong in `state`. Only the latches in `live` matter.
    pub fn faults(&mut self, circuit: &Circuit, live: Code, state: StateId) -> Result<LetterSet> {
        let Self { diagrams, order, inputs, rows, codes, .. } = self;
        let bits = |code: Code| (0..circuit.latches.len()).map(move |latch| code >> latch & 1 == 1);
        let [outputs, next] = circuit.step_all(diagrams, bits(codes[state]), inputs)?;
        let misses = |diagrams: &mut Diagrams, leaf: u32| {
            let Some(target) = leaf.checked_sub(1) else { return Ok(Diagram::TRUE) };
            let mut hits = Diagram::TRUE;
            for (&set, wanted, is_live) in
                itertools::izip!(&next, bits(codes[target as usize]), bits(live))
            {
                hits = match (is_live, wanted) {
                    (false, _) => hits,
                    (true, true) => diagrams.and(hits, set)?,
                    (true, false) => diagrams.without(hits, set)?,
                };
            }
            diagrams.not(hits)
        };
        bind_outputs(diagrams, order, rows[state], misses, &outputs)
    }

    /// The inputs on which `state` must set `latch`, given where on all codes each output is true.
    pub fn setting(
        &mut self,
        latch: usize,
        state: StateId,
        outputs: &[LetterSet],
    ) -> Result<LetterSet> {
        let Self { diagrams, order, rows, codes, .. } = self;
        let bit = |code: Code, latch: usize| Diagram::leaf((code >> latch & 1) as u32);
        let in_state = |variable: u32| match order[variable as usize] {
            Port::Latch(latch) => Binding::To(bit(codes[state], latch)),
            Port::Input(_) | Port::Output(_) => Binding::Kept,
        };
        let outputs: Vec<_> =
            outputs.iter().map(|&set| diagrams.bind(set, in_state)).try_collect()?;
        let wanted = |_: &mut Diagrams, leaf: u32| {
            Ok(leaf.checked_sub(1).map_or(Diagram::FALSE, |to| bit(codes[to as usize], latch)))
        };
        bind_outputs(diagrams, order, rows[state], wanted, &outputs)
    }

    /// Counts the work on diagrams so far, and stops if the call was cancelled.
    pub fn charge(&mut self, ws: &mut Workspace) -> Result<()> {
        let work = self.diagrams.take_work();
        ws.monitor.count(0)?;
        ws.spend(work)
    }
}

/// Puts the functions `outputs` in the place of the outputs of `row`, and the set that `leaf` gives
/// in the place of each leaf. The result is a set of inputs.
fn bind_outputs(
    diagrams: &mut Diagrams,
    order: &[Port],
    row: Diagram,
    leaf: impl FnMut(&mut Diagrams, u32) -> Result<LetterSet>,
    outputs: &[LetterSet],
) -> Result<LetterSet> {
    let set = |(variable, port): (u32, &Port)| match *port {
        Port::Output(index) => Ok(outputs[index]),
        Port::Input(_) | Port::Latch(_) => diagrams.literal(variable),
    };
    let sets: Vec<LetterSet> = (0..).zip(order).map(set).try_collect()?;
    diagrams.fold(row, leaf, |variable| Binding::To(sets[variable as usize]))
}
