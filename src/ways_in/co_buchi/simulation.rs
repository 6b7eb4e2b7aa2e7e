//! Fair simulation between the states of a co-Büchi automaton (Henzinger, Kupferman and Rajamani,
//! CONCUR 1997), as a parity game with three colors (Etessami, Wilke and Schuller, ICALP 2001).
//!
//! A state simulates another if it can answer that one's edges, one by one, and accept whenever
//! it does. That implies inclusion, and is implied by it if the state is history-deterministic.
//! Only *siblings* are compared: the targets of one state on one letter.
//!
//! The game is quadratic, so it can be cut off. The answering side is taken to win the positions
//! that were not explored. So a state that fails to simulate in that game fails in the full one
//! too.

use itertools::iproduct;

use crate::given::automaton::{Branch, Branching, ChoiceId};
use crate::ground::game::{Game, Player};
use crate::ground::graph::{Interner, Pair};
use crate::ground::id::{Color, StateId};
use crate::ground::limits::Result;
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;

/// Odd leads and Even answers. Even wins unless the leader accepts and the answer does not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// Odd picks a letter. The color is for the two edges just taken: 0 if the leader's rejects,
    /// else 1 if the answer rejects, and else 2.
    Letter(Pair, Color),
    /// Odd picks an edge.
    Lead(ChoiceId, ChoiceId),
    /// Even picks an edge, after the one that was led.
    Answer(Branch, ChoiceId),
    /// This player wins.
    Over(Player),
}

/// A game that is cut off has this many positions for each pair that it starts from.
const DEPTH: usize = 256;

pub struct FairSimulation {
    positions: Interner<Position>,
    winners: Vec<Player>,
    pub is_cut_off: bool,
}

impl FairSimulation {
    /// Compares the targets of each choice with one another, in a game that is cut off at about
    /// `most` positions. The choices near the initial one come first.
    pub fn among_siblings(ws: &mut Workspace, moves: &Moves, most: usize) -> Result<Self> {
        ws.monitor.enter(Stage::Simulation);
        let automaton @ Branching { rows, choices, .. } = moves.automaton;
        let (mut positions, mut is_cut_off) = (Interner::default(), false);
        for siblings in automaton.choice_ids().map(|choice| automaton.targets(choice)) {
            for (&p, &q) in iproduct!(&siblings, &siblings).filter(|(p, q)| p != q) {
                is_cut_off |= positions.len() > most / DEPTH;
                if is_cut_off {
                    break;
                }
                positions.intern(Position::Letter([p, q], Color::SAFE));
                ws.check_edges(Game::VERTEX_WEIGHT * positions.len())?;
            }
        }
        let mut count = 0;
        let game = Game::explore(ws, &mut positions, |letters, position, next| {
            count += 1;
            is_cut_off |= count > most;
            Ok(match position {
                Position::Over(winner) => {
                    next.push(position);
                    (winner, Color(0).rounded_up(winner == Player::Even))
                }
                _ if count > most => {
                    next.push(Position::Over(Player::Even));
                    (Player::Even, Color::SAFE)
                }
                // All colors of a pair share one position that lists its letters.
                Position::Letter(pair, color) if color != Color::SAFE => {
                    next.push(Position::Letter(pair, Color::SAFE));
                    (Player::Odd, color)
                }
                Position::Letter([p, q], color) => {
                    for &(i, j) in letters.overlaps(rows.split(p), rows.split(q))?.iter() {
                        next.push(moves.lead(rows[p][i as usize], rows[q][j as usize]));
                    }
                    (Player::Odd, color)
                }
                Position::Lead(leads, answers) => {
                    next.extend(choices[leads].iter().map(|&led| moves.answer(led, answers)));
                    (Player::Odd, Color::SAFE)
                }
                Position::Answer(led, answers) => {
                    next.extend(choices[answers].iter().map(|&answer| moves.letter(led, answer)));
                    (Player::Even, Color::SAFE)
                }
            })
        })?;
        Ok(Self { positions, winners: game.solve(ws)?.winners, is_cut_off })
    }

    /// Whether `high` simulates its sibling `low`, as far as the game was played.
    pub fn holds(&self, low: StateId, high: StateId) -> bool {
        let position = self.positions.find(&Position::Letter([low, high], Color::SAFE));
        position.is_none_or(|position| self.winners[position] == Player::Even)
    }

    /// One of some siblings. If the game was not cut off, it simulates all of them if any does.
    pub fn greatest(&self, siblings: &[StateId]) -> StateId {
        siblings
            .iter()
            .fold(siblings[0], |best, &next| if self.holds(best, next) { next } else { best })
    }
}

/// Keeps the game small: it skips positions with only one move, and ends the play where the winner
/// is obvious.
pub struct Moves<'a> {
    automaton: &'a Branching,
    /// Whether each state accepts some word.
    is_live: Vec<bool>,
}

impl<'a> Moves<'a> {
    pub fn of(automaton: &'a Branching) -> Self {
        let safe = automaton.filter(|_, branch| branch.color == Color::SAFE).graph().sccs();
        let on_safe_cycles = automaton.rows.states().filter(|&state| safe.is_cycle[safe.of[state]]);
        let predecessors = automaton.filter(|_, _| true).graph().reversed();
        Self { automaton, is_live: predecessors.reached(on_safe_cycles.collect()) }
    }

    fn lead(&self, leads: ChoiceId, answers: ChoiceId) -> Position {
        match self.automaton.choices[leads][..] {
            [only] => self.answer(only, answers),
            _ => Position::Lead(leads, answers),
        }
    }

    fn answer(&self, led: Branch, answers: ChoiceId) -> Position {
        let branches = &self.automaton.choices[answers];
        // If the answer can go to the leader's target, it can copy every later edge, and wins.
        let can_copy = branches.binary_search_by_key(&led.target, |branch| branch.target).is_ok();
        match branches[..] {
            _ if can_copy || !self.is_live[led.target] => Position::Over(Player::Even),
            [only] => self.letter(led, only),
            _ => Position::Answer(led, answers),
        }
    }

    fn letter(&self, led: Branch, answer: Branch) -> Position {
        let color = if led.color == Color::SAFE { answer.color } else { Color(0) };
        match self.is_live[answer.target] {
            true => Position::Letter([led.target, answer.target], color),
            false => Position::Over(Player::Odd),
        }
    }
}
