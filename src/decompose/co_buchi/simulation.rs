//! Fair simulation between the states of a co-Büchi automaton.
//!
//! A state simulates another if it can answer that one's edges, one by one, and accept whenever
//! it does. That implies inclusion, and is implied by it if the state is history-deterministic.
//!
//! The game is quadratic, so it can be cut off. Wherever it is, the answering side is taken to win.
//! A state that fails to simulate even then truly fails.

use itertools::iproduct;

use crate::automaton::{Branching, ChoiceId};
use crate::game::{Game, Player};
use crate::graph::{Interner, Pair};
use crate::id::{Color, StateId};
use crate::limits::Result;
use crate::monitor::Stage;
use crate::workspace::Workspace;

/// Odd leads and Even answers. Even wins unless the leader accepts and the answer does not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// Odd picks a letter. The color is that of the edge just answered with.
    Letter(Pair, Color),
    /// Odd picks an edge.
    Lead(ChoiceId, ChoiceId),
    /// Even picks an edge. The color is that of the edge just led.
    Answer(StateId, Color, ChoiceId),
    /// This player wins.
    Over(Player),
}

/// A game that is cut off begins at no more than one in this many of its positions. The rest goes
/// into depth.
const DEPTH: usize = 256;

pub struct FairSimulation {
    positions: Interner<Position>,
    winners: Vec<Player>,
    pub is_cut_off: bool,
}

impl FairSimulation {
    /// Compares the targets of each choice with one another, in a game that is cut off at about
    /// `most` positions. The choices near the initial one come first.
    pub fn among_siblings(ws: &mut Workspace, automaton: &Branching, most: usize) -> Result<Self> {
        ws.monitor.enter(Stage::Simulation);
        let Branching { rows, choices, .. } = automaton;
        let (mut positions, mut is_cut_off) = (Interner::default(), false);
        for siblings in automaton.choice_ids().map(|choice| automaton.targets(choice)) {
            for (&p, &q) in iproduct!(&siblings, &siblings).filter(|(p, q)| p != q) {
                is_cut_off |= positions.len() > most / DEPTH;
                if is_cut_off {
                    break;
                }
                positions.intern(Position::Letter([p, q], Color::REJECTING));
                ws.check_edges(Game::VERTEX_WEIGHT * positions.len())?;
            }
        }
        let (is_live, mut count) = (live_states(automaton), 0);
        let game = Game::explore(ws, &mut positions, |letters, position, next| {
            count += 1;
            is_cut_off |= count > most;
            let position = match position {
                Position::Letter([p, _], _) if !is_live[p] => Position::Over(Player::Even),
                Position::Letter([_, q], _) if !is_live[q] => Position::Over(Player::Odd),
                Position::Over(_) => position,
                _ if count > most => Position::Over(Player::Even),
                // From the leader's own state, every edge can be copied.
                Position::Answer(p, _, answers)
                    if choices[answers].binary_search_by_key(&p, |b| b.target).is_ok() =>
                {
                    Position::Over(Player::Even)
                }
                _ => position,
            };
            Ok(match position {
                Position::Letter([p, q], color) => {
                    for &(i, j) in letters.overlaps(rows.split(p), rows.split(q))?.iter() {
                        next.push(Position::Lead(rows[p][i as usize], rows[q][j as usize]));
                    }
                    (Player::Odd, color)
                }
                Position::Lead(leads, answers) => {
                    next.extend(
                        choices[leads].iter().map(|b| Position::Answer(b.target, b.color, answers)),
                    );
                    (Player::Odd, Color::SAFE)
                }
                Position::Answer(p, led, answers) => {
                    next.extend(
                        choices[answers].iter().map(|b| Position::Letter([p, b.target], b.color)),
                    );
                    (Player::Even, if led == Color::SAFE { Color::SAFE } else { Color(0) })
                }
                Position::Over(winner) => {
                    next.push(position);
                    (winner, Color(0).rounded_up(winner == Player::Even))
                }
            })
        })?;
        Ok(Self { positions, winners: game.solve(ws)?.winners, is_cut_off })
    }

    /// Whether `high` simulates its sibling `low`, as far as the game was played.
    pub fn holds(&self, low: StateId, high: StateId) -> bool {
        let position = self.positions.find(&Position::Letter([low, high], Color::REJECTING));
        position.is_none_or(|position| self.winners[position] == Player::Even)
    }

    /// One of some siblings. If the game was not cut off, it simulates all of them if any does.
    pub fn greatest(&self, siblings: &[StateId]) -> StateId {
        siblings
            .iter()
            .fold(siblings[0], |best, &next| if self.holds(best, next) { next } else { best })
    }
}

/// Whether each state accepts some word.
fn live_states(automaton: &Branching) -> Vec<bool> {
    let safe = automaton.filter(|_, branch| branch.color == Color::SAFE).graph().sccs();
    let on_safe_cycles = automaton.rows.states().filter(|&state| safe.is_cycle[safe.of[state]]);
    automaton.filter(|_, _| true).graph().reversed().reached(on_safe_cycles.collect())
}
