//! Checking a deterministic automaton before it is printed.
//!
//! Minimizing it again always works. A direct comparison is tried first, which on `rabin` of `cargo
//! bench` saves two fifths of the time.

use crate::ground::id::Color;
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::compare::{Comparison, DIFFERENT};
use crate::paper::forest::{Flat, Forest};
use crate::paper::rebuild;

const WRONG: Stop = Stop::Unverified("the deterministic automaton has another language");

/// How many steps the direct comparison gets for each edge of the two forests, which keeps it
/// linear.
const STEPS: usize = 64;
/// With more nodes than this under one node, the direct comparison is not even tried, as
/// its products grow with that number.
const WIDTH: usize = 64;

/// Checks that `forest`, the cycle forest of a deterministic automaton, has the language of
/// `minimal`.
pub fn verify(ws: &mut Workspace, forest: &Forest, minimal: &Forest) -> Result<()> {
    let is_narrow = minimal.below.iter().all(|(_, below)| below.len() <= ws.threshold(WIDTH));
    let edges = forest.nodes.cells().len() + minimal.nodes.cells().len();
    let steps = if is_narrow { ws.threshold(STEPS * edges) } else { 0 };
    // Comparing can be quadratic. Minimal automata are canonical, so minimizing settles it too.
    let is_right =
        match ws.attempt("comparing by a product", Allowance::steps(steps as u64), |ws| {
            Comparison::of(forest, minimal).witness(ws, &DIFFERENT)
        })? {
            Some(witness) => witness.is_none(),
            None => {
                let again = rebuild::minimized_if_needed(ws, forest)?;
                let again = Flat::of(ws, again.as_ref().unwrap_or(forest), Color(0))?;
                again.rows == Flat::of(ws, minimal, Color(0))?.rows
            }
        };
    if is_right { Ok(()) } else { Err(WRONG) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::given::automaton::{Acceptance, Deterministic, Edge};
    use crate::ground::error::{Error, ErrorKind};
    use crate::ground::graph::Table;
    use crate::ground::id::{Id, StateId};
    use crate::ground::letters::Split;
    use crate::ground::monitor::Monitor;

    #[test]
    fn a_result_with_another_language_is_an_internal_error() {
        let (ws, acceptance) = (&mut Workspace::default(), &Acceptance::parity(2));
        let [everything, nothing] = [Color(0), Color(1)].map(|color| {
            let (mut rows, marks) = (Table::default(), acceptance.of_color(color));
            rows.push(Split::WHOLE, [Edge { target: StateId::first(), marks }]);
            Deterministic { rows, acceptance }
        });
        let [right, wrong] = [&everything, &nothing].map(|a| rebuild::cycle_forest(ws, a).unwrap());
        ws.monitor = Monitor::recording();
        for is_direct in [true, false] {
            assert_eq!(verify(ws, &right, &right), Ok(()));
            assert_eq!(verify(ws, &wrong, &right), Err(WRONG));
            // A direct comparison that is given up leaves a record.
            assert_eq!(ws.monitor.take_records().is_empty(), is_direct);
            ws.strain();
        }
        assert_eq!(Error::from(WRONG).kind(), ErrorKind::Internal);
    }
}
