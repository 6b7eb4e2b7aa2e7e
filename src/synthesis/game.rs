//! The parity game of Theorem 4, on symbolic letters.
//!
//! In each step one player sets their propositions, then the other, and together they pick an edge.
//! The first player's valuations differ only in which edges they leave open, so there is a vertex
//! for each such set, and no valuation is ever listed.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::forest::Move;
use crate::game::{Game, Player};
use crate::graph::{Interner, Table};
use crate::id::{Color, Id, StateId, id};
use crate::letters::{Diagram, Diagrams};
use crate::limits::{self, Result, Stop};
use crate::monitor::Stage;
use crate::workspace::Workspace;

id! {
    /// A set of blocks, or of moves.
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

/// `owners` says who sets each proposition. The system is Even. Play starts in vertex 0.
pub fn game(
    ws: &mut Workspace,
    rows: &Table<Move>,
    owners: &[Player],
    first: Player,
) -> Result<Game> {
    ws.monitor.enter(Stage::Solving);
    let neutral = rows.cells().iter().map(|step| step.color).max().unwrap_or(Color(0));
    let mut replies =
        Replies { owners, first, sets: Interner::default(), size: 0, known: FxHashMap::default() };
    let mut move_sets: Interner<Vec<Move>, SetId> = Interner::default();
    let mut positions: Interner<Position> =
        [Position::State(StateId::first())].into_iter().collect();
    Game::explore(ws, &mut positions, |letters, position, next| {
        Ok(match position {
            Position::State(state) => {
                let by_opening = replies.of(&mut letters.diagrams, rows.split(state).diagram()?)?;
                for set in letters.split_by(by_opening)?.1 {
                    let blocks = replies.sets[SetId::new(set as usize)].iter();
                    let moves = blocks.map(|&block| rows[state][block as usize]);
                    let moves =
                        moves.sorted_unstable_by_key(|step| (step.first, step.color, step.count));
                    next.push(Position::Reply(move_sets.intern(moves.collect())));
                }
                (first, neutral)
            }
            Position::Reply(set) => {
                next.extend(move_sets[set].iter().copied().map(Position::Branch));
                (first.opponent(), neutral)
            }
            Position::Branch(step) => {
                next.extend(step.targets().map(Position::State));
                (Player::favoured_by(step.color).opponent(), step.color)
            }
        })
    })
}

/// Takes the second player's propositions out of splits.
struct Replies<'a> {
    owners: &'a [Player],
    first: Player,
    sets: Interner<Vec<u32>, SetId>,
    size: usize,
    known: FxHashMap<Diagram, Diagram>,
}

impl Replies<'_> {
    /// A diagram from the first player's propositions to the set of blocks still possible.
    fn of(&mut self, diagrams: &mut Diagrams, split: Diagram) -> Result<Diagram> {
        if let Some(&known) = self.known.get(&split) {
            return Ok(known);
        }
        let result = if let Some(block) = split.value() {
            Diagram::leaf(self.sets.intern(vec![block]).index() as u32)
        } else {
            let variable = diagrams.variable(split);
            let [low, high] = diagrams.cofactors(split, variable);
            let [low, high] = [self.of(diagrams, low)?, self.of(diagrams, high)?];
            if self.owners[variable as usize] == self.first {
                diagrams.node(variable, [low, high])?
            } else {
                diagrams.combine(low, high, |left, right| self.union(left, right))?
            }
        };
        if self.size > limits::EDGES {
            return Err(Stop::Diagram);
        }
        self.known.insert(split, result);
        Ok(result)
    }

    fn union(&mut self, left: u32, right: u32) -> u32 {
        let [left, right] = [left, right].map(|set| &self.sets[SetId::new(set as usize)]);
        let union: Vec<u32> = left.iter().merge(right).dedup().copied().collect();
        let (known, length) = (self.sets.len(), union.len());
        let set = self.sets.intern(union).index();
        self.size += if set == known { length } else { 0 };
        set as u32
    }
}
