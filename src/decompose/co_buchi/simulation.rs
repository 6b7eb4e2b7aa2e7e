//! Fair simulation between the states of a co-Büchi automaton.
//!
//! A state simulates another if it can answer that one's edges, one by one, and accept whenever
//! it does. That implies inclusion, and is implied by it if the state is history-deterministic.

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
}

pub struct Simulation {
    positions: Interner<Position>,
    winners: Vec<Player>,
}

impl Simulation {
    /// Compares the targets of each choice with one another.
    pub fn among_siblings(ws: &mut Workspace, automaton: &Branching) -> Result<Self> {
        ws.monitor.enter(Stage::Simulation);
        let Branching { rows, choices, .. } = automaton;
        let mut positions = Interner::default();
        for siblings in automaton.choice_ids().map(|choice| automaton.targets(choice)) {
            for (&p, &q) in itertools::iproduct!(&siblings, &siblings).filter(|(p, q)| p != q) {
                positions.intern(Position::Letter([p, q], Color::REJECTING));
                ws.check_edges(Game::VERTEX_WEIGHT * positions.len())?;
            }
        }
        let game = Game::explore(ws, &mut positions, |letters, position, next| {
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
            })
        })?;
        Ok(Self { positions, winners: game.solve(ws)?.winners })
    }

    /// Whether `high` simulates its sibling `low`.
    pub fn holds(&self, low: StateId, high: StateId) -> bool {
        let position = self.positions.find(&Position::Letter([low, high], Color::REJECTING));
        low == high || position.is_some_and(|position| self.winners[position] == Player::Even)
    }

    /// One of some siblings. It simulates all of them if any of them does.
    pub fn greatest(&self, siblings: &[StateId]) -> StateId {
        siblings
            .iter()
            .fold(siblings[0], |best, &next| if self.holds(best, next) { next } else { best })
    }
}
