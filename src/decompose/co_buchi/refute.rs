//! Seeing early that an automaton is not history-deterministic.
//!
//! A strategy that resolves its branching always moves to a state that simulates all its siblings.
//! Most other automata force a choice without such a state after a few letters, and a small part of
//! the simulation game shows it. So that game is played at growing sizes.

use super::simulation::FairSimulation;
use crate::automaton::{Branching, ChoiceId};
use crate::game::{Game, Player};
use crate::graph::Interner;
use crate::id::{Color, StateId};
use crate::limits::Result;
use crate::workspace::Workspace;

/// The positions of the first game, and how many times as many each further one has.
const FIRST_SIZE: usize = 1 << 16;
const GROWTH: usize = 8;
/// A state is held against only this many of its siblings, as all pairs can be too many.
const COMPARED: usize = 64;

/// The whole simulation, or `None` if a part of it proves the automaton not history-deterministic.
pub fn simulation_unless_refuted(
    ws: &mut Workspace,
    automaton: &Branching,
) -> Result<Option<FairSimulation>> {
    let mut most = ws.threshold(FIRST_SIZE) + 1;
    loop {
        let simulation = FairSimulation::among_siblings(ws, automaton, most)?;
        if !simulation.is_cut_off {
            return Ok(Some(simulation));
        }
        if !can_keep_to_greatest(ws, automaton, &simulation)? {
            return Ok(None);
        }
        most = most.saturating_mul(GROWTH);
    }
}

/// Odd picks the letters, and Even the successors.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    State(StateId),
    Choice(ChoiceId),
}

/// Whether a run can go on for ever, on any word, through states that simulate their siblings.
fn can_keep_to_greatest(
    ws: &mut Workspace,
    automaton: &Branching,
    simulation: &FairSimulation,
) -> Result<bool> {
    let mut positions: Interner<_> = [Position::Choice(automaton.initial)].into_iter().collect();
    let game = Game::explore(ws, &mut positions, |_, position, next| match position {
        Position::State(state) => {
            next.extend(automaton.rows[state].iter().copied().map(Position::Choice));
            Ok((Player::Odd, Color(0)))
        }
        Position::Choice(choice) => {
            let siblings = automaton.targets(choice);
            let is_greatest = |&high: &StateId| {
                siblings.iter().take(COMPARED).all(|&low| simulation.holds(low, high))
            };
            next.extend(siblings.iter().copied().filter(is_greatest).map(Position::State));
            let is_stuck = next.is_empty();
            next.extend(is_stuck.then_some(position));
            Ok((Player::Even, Color(0).rounded_up(!is_stuck)))
        }
    })?;
    Ok(game.solve(ws)?.winners[0] == Player::Even)
}
