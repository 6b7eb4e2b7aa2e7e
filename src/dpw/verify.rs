//! Checking a deterministic automaton before it is printed.

use crate::automaton::Deterministic;
use crate::compare::{Comparison, DIFFERENT};
use crate::forest::{Flat, Forest};
use crate::id::Color;
use crate::limits::{Result, Stop};
use crate::rebuild;
use crate::workspace::Workspace;

const WRONG: Stop = Stop::Unverified("the deterministic automaton has another language");

/// Minimal automata are canonical, so two languages are equal exactly if theirs are identical.
pub fn verify(ws: &mut Workspace, automaton: &Deterministic, minimal: &Forest) -> Result<()> {
    let again =
        rebuild::cycle_forest(ws, automaton).and_then(|forest| rebuild::minimize(ws, forest))?;
    if Flat::of(ws, &again, Color(0))?.rows != Flat::of(ws, minimal, Color(0))?.rows {
        return Err(WRONG);
    }
    Ok(())
}

/// A minimal automaton without branching is its own result, so [`verify`] would say nothing about
/// it. It is compared with the input instead, if that is deterministic.
pub fn verify_against_input(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
) -> Result<()> {
    let Some(given) = given else { return Ok(()) };
    Comparison::of(given, minimal).witness(ws, &DIFFERENT)?.map_or(Ok(()), |_| Err(WRONG))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{Acceptance, Edge};
    use crate::error::{Error, ErrorKind};
    use crate::graph::Table;
    use crate::id::{Id, StateId};
    use crate::letters::Split;

    #[test]
    fn a_result_with_another_language_is_an_internal_error() {
        let (ws, acceptance) = (&mut Workspace::default(), &Acceptance::parity(2));
        let [everything, nothing] = [Color(0), Color(1)].map(|color| {
            let (mut rows, marks) = (Table::default(), acceptance.of_color(color));
            rows.push(Split::WHOLE, [Edge { target: StateId::first(), marks }]);
            Deterministic { rows, acceptance }
        });
        let [right, wrong] = [&everything, &nothing].map(|a| rebuild::cycle_forest(ws, a).unwrap());
        assert_eq!(verify(ws, &everything, &right), Ok(()));
        assert_eq!(verify(ws, &everything, &wrong), Err(WRONG));
        assert_eq!(verify_against_input(ws, &right, Some(&wrong)), Err(WRONG));
        assert_eq!(Error::from(WRONG).kind(), ErrorKind::Internal);
    }
}
