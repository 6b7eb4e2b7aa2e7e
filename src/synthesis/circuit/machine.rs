//! The Mealy machine of a circuit: a state for each value of the latches that can occur.

use super::PortedCircuit;
use crate::ground::graph::{Interner, Table};
use crate::ground::id::StateId;
use crate::ground::letters::{LetterSet, Split};
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;

/// How many edges of a plain graph take the memory of one of a machine.
const EDGE_WEIGHT: usize = 8;

pub struct MealyMachine {
    /// The splits are over the inputs. A cell has the target, and the outputs if they are listed.
    pub rows: Table<(StateId, Vec<bool>)>,
    /// For each state, the inputs on which each output is true.
    pub outputs: Vec<Vec<LetterSet>>,
}

impl MealyMachine {
    /// If it `lists_outputs`, there is an edge for each of their values, which can be many more.
    pub fn of(
        ws: &mut Workspace,
        PortedCircuit { circuit, ports }: &PortedCircuit,
        lists_outputs: bool,
    ) -> Result<Self> {
        let mut states: Interner<_> = [vec![false; circuit.latches.len()]].into_iter().collect();
        let mut machine = Self { rows: Table::default(), outputs: Vec::new() };
        while let Some(latches) = states.visit() {
            let [outputs, next] = ws.on_diagrams(|diagrams| {
                circuit.step_all(diagrams, latches.into_iter(), &ports.inputs)
            })?;
            let (mut split, mut cells) = (Split::WHOLE, vec![Vec::new()]);
            for &set in next.iter().chain(outputs.iter().filter(|_| lists_outputs)) {
                let (halves, values) = ws.letters.split_by(set)?;
                let (meet, overlaps) = ws.letters.meet(split, halves)?;
                let overlaps = overlaps.clone();
                ws.check_edges(overlaps.len() * (1 + cells[0].len()))?;
                ws.spend(overlaps.len() * (2 + cells[0].len() / 8))?;
                let extended = |&(i, j): &(u32, u32)| {
                    [&cells[i as usize][..], &[values[j as usize] == 1]].concat()
                };
                (split, cells) = (meet, overlaps.iter().map(extended).collect());
            }
            let edge = |mut values: Vec<bool>| {
                let outputs = values.split_off(next.len());
                (states.intern(values), outputs)
            };
            ws.spend(circuit.gates.len() / 4 + cells.len())?;
            let mut cells = cells.into_iter().map(edge).collect();
            machine.rows.push_compressed(&mut ws.letters, split, &mut cells)?;
            machine.outputs.push(outputs);
            let work = ws.letters.diagrams.take_work();
            ws.spend(work)?;
            ws.check_states(Construction::Machine, states.len(), circuit.gates.len())?;
            ws.check_edges(machine.rows.cells().len() * EDGE_WEIGHT)?;
        }
        Ok(machine)
    }
}
