//! The parity game of Theorem 4, on symbolic letters.
//!
//! In each step one player sets their propositions, then the other, and together they pick an edge.

use itertools::Itertools;

use super::openings::Openings;
use crate::ground::game::{Game, Player};
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId, id};
use crate::ground::limits::Result;
use crate::ground::monitor::Stage;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Move;

id! {
    /// A set of moves.
    SetId
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// The first player sets their propositions.
    State(StateId),
    /// The second player sets theirs, and so picks one of a set of moves.
    Reply(SetId),
    /// The player whom the color does not favour picks a successor. All states share these.
    Branch(Move),
}

/// The game of an automaton. Play starts in vertex 0.
pub struct Arena {
    pub game: Game,
    positions: Vec<Position>,
}

/// A solved game.
pub struct Strategy {
    /// Who wins from the initial state.
    pub winner: Player,
    /// For each state from which they win, the moves that their strategy can lead to.
    pub moves: Vec<Vec<Move>>,
}

impl Arena {
    pub fn new(ws: &mut Workspace, rows: &Table<Move>, rules: &Rules) -> Result<Self> {
        ws.monitor.enter(Stage::Solving);
        let neutral = rows.cells().iter().map(|step| step.color).max().unwrap_or(Color(0));
        let mut openings = Openings::new(rules);
        let mut move_sets: Interner<Vec<Move>, SetId> = Interner::default();
        let mut positions: Interner<Position> =
            [Position::State(StateId::first())].into_iter().collect();
        let game = Game::explore(ws, &mut positions, |letters, position, next| {
            Ok(match position {
                Position::State(state) => {
                    for blocks in openings.of(letters, rows.split(state))?.iter() {
                        let moves = blocks.iter().map(|&block| rows[state][block as usize]);
                        let moves = moves
                            .sorted_unstable_by_key(|step| (step.first, step.color, step.count));
                        next.push(Position::Reply(move_sets.intern(moves.collect())));
                    }
                    (rules.first, neutral)
                }
                Position::Reply(set) => {
                    next.extend(move_sets[set].iter().copied().map(Position::Branch));
                    (rules.first.opponent(), neutral)
                }
                Position::Branch(step) => {
                    next.extend(step.targets().map(Position::State));
                    (Player::favoured_by(step.color).opponent(), step.color)
                }
            })
        })?;
        Ok(Self { game, positions: positions.into_keys() })
    }

    pub fn winner(&self, ws: &mut Workspace) -> Result<Player> {
        Ok(self.game.verified(self.game.solve(ws)?)?.winners[0])
    }

    /// The automaton has `count` states, and must be deterministic.
    pub fn strategy(&self, ws: &mut Workspace, count: usize) -> Result<Strategy> {
        let solution = self.game.verified(self.game.solve(ws)?)?;
        let winner = solution.winners[0];
        let next = |&vertex: &StateId| match self.game.owners[vertex] == winner {
            true => std::slice::from_ref(&solution.strategy[vertex]),
            false => &self.game.successors[vertex],
        };
        let step = |&vertex: &StateId| match self.positions[vertex] {
            Position::Branch(step) => Some(step),
            Position::State(_) | Position::Reply(_) => None,
        };
        let mut moves = vec![Vec::new(); count];
        for vertex in StateId::all(self.positions.len()) {
            if let Position::State(state) = self.positions[vertex]
                && solution.winners[vertex] == winner
            {
                moves[state] =
                    next(&vertex).iter().flat_map(next).filter_map(step).unique().collect();
            }
        }
        Ok(Strategy { winner, moves })
    }
}
