//! Between a DFA and the language of its traces with their [end mark](crate::given::finite).

use itertools::Itertools;

use super::dfa::{Dfa, Step};
use crate::given::automaton::{Acceptance, Deterministic, Edge};
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Binding, Diagram, Letter, Split};
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;
use crate::paper::rebuild;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// After this edge of the DFA.
    Alive(Step),
    Ended,
    Failed,
}

impl Dfa {
    /// The minimal forest for the words in which `alive` holds on an accepted trace, and never after it.
    pub fn with_end_mark(&self, ws: &mut Workspace, alive: u32) -> Result<Forest> {
        if alive as usize >= limits::PROPOSITIONS {
            return Err(Stop::Propositions);
        }
        let (marks, is_alive) = split_by_mark(ws, alive)?;
        let start = Phase::Alive(Step { target: StateId::first(), accepts: false });
        let mut phases: Interner<Phase> = [start].into_iter().collect();
        let (acceptance, mut rows) = (&Acceptance::parity(2), Table::default());
        while let Some(phase) = phases.visit() {
            let letters = if let Phase::Alive(step) = phase {
                self.rows.split(step.target)
            } else {
                Split::WHOLE
            };
            let (split, overlaps) = ws.letters.meet(letters, marks)?;
            let edge = |&(i, j): &(u32, u32)| {
                let next = match (phase, is_alive[j as usize]) {
                    (Phase::Alive(step), true) => Phase::Alive(self.rows[step.target][i as usize]),
                    (Phase::Alive(Step { accepts: true, .. }) | Phase::Ended, false) => {
                        Phase::Ended
                    }
                    _ => Phase::Failed,
                };
                let color = if next == Phase::Ended { Color(0) } else { Color::REJECTING };
                Edge { target: phases.intern(next), marks: acceptance.of_color(color) }
            };
            let mut cells = overlaps.iter().map(edge).collect_vec();
            ws.spend(cells.len())?;
            rows.push_compressed(&mut ws.letters, split, &mut cells)?;
        }
        let forest = rebuild::bisimulation_cycle_forest(ws, Deterministic { rows, acceptance })?;
        Ok(rebuild::minimized_if_needed(ws, &forest)?.unwrap_or(forest))
    }

    /// The reverse, for a minimal `forest` in which only the letter without any proposition can follow the
    /// end.
    pub fn of_marked(ws: &mut Workspace, forest: &Forest, alive: u32) -> Result<Self> {
        let (nodes, sink) = (&forest.nodes, forest.sink());
        let mut states: Interner<StateId> = [StateId::first()].into_iter().collect();
        let mut rows = Table::default();
        while let Some(state) = states.visit() {
            let binding = |variable| {
                if variable == alive { Binding::To(Diagram::TRUE) } else { Binding::Kept }
            };
            let while_alive = ws.letters.diagrams.bind(nodes.split(state).diagram()?, binding)?;
            let (split, blocks) = ws.letters.split_by(while_alive)?;
            let step = |block: &u32| {
                let next = nodes[state][*block as usize].or_bug("a tracker lacks an edge")?;
                let accepts = *nodes.read(&ws.letters, next, &Letter::default())? != sink;
                Ok(Step { target: states.intern(next), accepts })
            };
            let mut cells = blocks.iter().map(step).collect::<Result<Vec<_>>>()?;
            rows.push_compressed(&mut ws.letters, split, &mut cells)?;
        }
        Self::minimal(ws, &rows)
    }
}

/// The split by `alive`, and its value in each block.
fn split_by_mark(ws: &mut Workspace, alive: u32) -> Result<(Split, Vec<bool>)> {
    let literal = ws.letters.diagrams.literal(alive)?;
    let (split, values) = ws.letters.split_by(literal)?;
    Ok((split, values.into_iter().map(|value| value == 1).collect()))
}
