//! Seeing early that an automaton is not history-deterministic.
//!
//! A strategy that resolves its branching always moves to a state that simulates all its siblings.
//! Most other automata force a choice without such a state after a few letters, and the first
//! positions of the simulation game show it. So that game is first played at small sizes.
//!
//! `planning_robotic_robustness_1600_B.hoa`, in the GitHub repository ondrik/automata-benchmarks,
//! takes four times the memory without this, and over twice the time.

use super::simulation::{FairSimulation, Moves};
use crate::given::automaton::{Branching, ChoiceId};
use crate::ground::game::{Game, Player};
use crate::ground::graph::Interner;
use crate::ground::id::{Color, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// How many positions the small games have. What they do not refute, a larger one seldom does.
const SIZES: [usize; 2] = [1 << 16, 1 << 19];
/// Under lowered thresholds they are divided by this, so that tests still get a game that can
/// refute something.
const STRAINED_DIVISOR: usize = 1 << 12;
/// A state is compared with only this many of its siblings, as all pairs can be too many.
const COMPARED: usize = 64;

/// The whole simulation, or `None` if a small game proves the automaton not history-deterministic.
pub fn simulation_unless_refuted(
    ws: &mut Workspace,
    automaton: &Branching,
) -> Result<Option<FairSimulation>> {
    let moves = Moves::of(automaton);
    for size in SIZES {
        let most = ws.threshold(size).max(size / STRAINED_DIVISOR);
        let simulation = FairSimulation::among_siblings(ws, &moves, most)?;
        if !simulation.is_cut_off {
            return Ok(Some(simulation));
        }
        if !can_keep_to_greatest(ws, automaton, &simulation)? {
            return Ok(None);
        }
    }
    FairSimulation::among_siblings(ws, &moves, usize::MAX).map(Some)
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
    let compared = ws.threshold(COMPARED).max(2);
    let mut positions: Interner<_> = [Position::Choice(automaton.initial)].into_iter().collect();
    let game = Game::explore(ws, &mut positions, |_, position, next| match position {
        Position::State(state) => {
            next.extend(automaton.rows[state].iter().copied().map(Position::Choice));
            Ok((Player::Odd, Color(0)))
        }
        Position::Choice(choice) => {
            let siblings = automaton.targets(choice);
            let is_greatest = |&high: &StateId| {
                siblings.iter().take(compared).all(|&low| simulation.holds(low, high))
            };
            next.extend(siblings.iter().copied().filter(is_greatest).map(Position::State));
            let is_stuck = next.is_empty();
            next.extend(is_stuck.then_some(position));
            Ok((Player::Even, Color(0).rounded_up(!is_stuck)))
        }
    })?;
    Ok(game.solve(ws)?.winners[0] == Player::Even)
}
