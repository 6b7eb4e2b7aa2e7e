//! Letting a machine ignore inputs.
//!
//! A strategy follows the automaton, which notes every input that matters to the specification. A
//! controller can often do without: an arbiter that acts as if all clients always ask just counts.
//! So we fix inputs on trial, many at once at first, and keep that where the machine still wins.
//!
//! Without this, the circuit for SYNTCOMP's `round_robin_arbiter_unreal3` is over ten times as
//! large.

use crate::ground::graph::{Interner, Partial};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Binding, Diagram};
use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::compare::accepts_a_path;
use crate::paper::forest::Forest;

/// `machine` without the `inputs` that it can spare, if any are found within the `allowance`.
/// `losses` has the words that it must not play.
pub fn with_fewer_inputs(
    ws: &mut Workspace,
    machine: &Partial,
    inputs: &[u32],
    losses: &Forest,
    allowance: Allowance,
) -> Result<Option<Partial>> {
    let mut best = None;
    ws.attempt("ignoring inputs", allowance, |ws| {
        for value in [Diagram::TRUE, Diagram::FALSE] {
            let mut read = best.as_ref().unwrap_or(machine).support(&ws.letters.diagrams)?;
            read.retain(|variable| inputs.contains(variable));
            let mut pending = vec![&read[..]];
            while let Some(some) = pending.pop().filter(|some| !some.is_empty()) {
                let fixed = fixing(ws, best.as_ref().unwrap_or(machine), some, value)?;
                if !accepts_a_path(ws, losses, &fixed)? {
                    best = Some(fixed);
                } else if some.len() > 1 {
                    pending.extend(some.rchunks(some.len().div_ceil(2)));
                }
            }
        }
        Ok(())
    })?;
    Ok(best)
}

/// The machine that always acts as if the `inputs` had this value.
fn fixing(
    ws: &mut Workspace,
    machine: &Partial,
    inputs: &[u32],
    value: Diagram,
) -> Result<Partial> {
    let binding =
        |variable| if inputs.contains(&variable) { Binding::To(value) } else { Binding::Kept };
    let mut states: Interner<_> = [StateId::first()].into_iter().collect();
    let mut fixed = Partial::default();
    while let Some(state) = states.visit() {
        let blocks = ws.letters.diagrams.bind(machine.split(state).diagram()?, binding)?;
        let (split, blocks) = ws.letters.split_by(blocks)?;
        fixed.push(
            split,
            blocks.iter().map(|&old| Some(states.intern(machine[state][old as usize]?))),
        );
        let work = ws.letters.diagrams.take_work();
        ws.spend(1 + work)?;
    }
    Ok(fixed)
}
