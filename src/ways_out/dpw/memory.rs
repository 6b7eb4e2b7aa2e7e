//! The construction that always works, at the price of more states.
//!
//! `pursuit` explains hunters and misses. Here each hunter remembers which runs in a child it has
//! yet to try. A *round* begins with all the nodes of one child. They move along with the word, and
//! those that cannot are forgotten. On a miss the hunter goes to the first one left, and when none
//! is left, the next child gets its round. So a run that never ends is caught in the end. With a
//! round for each child, their sizes add up and do not multiply, which SYNTCOMP's
//! `prioritized_arbiter_enc` needs.
//!
//! If nothing is nested in a child, it does not matter which of those nodes the hunter is on. It
//! then always jumps to the first, so that each set of nodes needs only one state, as in Miyano and
//! Hayashi's breakpoint construction (1984). The Kuperberg-Skrzypczak family needs that.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::pursuit::{Pursuit, Turn};
use crate::given::automaton::Branch;
use crate::ground::graph::Interner;
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{Construction, OrBug, Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::forest::ComponentId;
use crate::ways_out::resolution::Resolution;
use crate::ways_out::row::Row;

/// The nodes that wait for their turn, in ascending order.
type Waiting = Vec<StateId>;

struct Memory<'a> {
    pursuit: &'a Pursuit<'a>,
    /// See [`Self::next_round`].
    next_rounds: FxHashMap<(StateId, Option<ComponentId>), Row<Waiting>>,
    states: Interner<(StateId, Waiting)>,
}

/// A state is a hunter with the nodes that wait. It stops at `most` states, if that is given.
pub fn with_memory(
    ws: &mut Workspace,
    pursuit: &Pursuit,
    most: Option<usize>,
) -> Result<Resolution> {
    let states = [(StateId::first(), Vec::new())].into_iter().collect();
    let mut memory = Memory { pursuit, next_rounds: FxHashMap::default(), states };
    let (mut all, mut remembered) = (Resolution::default(), 0);
    while let Some((hunter, waiting)) = memory.states.visit() {
        remembered += waiting.len();
        ws.check_edges((remembered / 4).max(all.rows.cells().len()))?;
        let Row { split, mut cells } = memory.row(ws, hunter, &waiting)?;
        all.rows.push_compressed(&mut ws.letters, split, &mut cells)?;
        all.nodes.push(pursuit.nodes[hunter]);
        ws.check_states(Construction::Dpw, memory.states.len(), pursuit.nodes.len())?;
        if let Some(most) = most.filter(|&most| memory.states.len() > most) {
            return Err(Stop::States(Construction::Dpw, most));
        }
    }
    all.last_scc(ws)?.merge_bisimilar(ws)
}

impl Memory<'_> {
    fn row(
        &mut self,
        ws: &mut Workspace,
        hunter: StateId,
        waiting: &[StateId],
    ) -> Result<Row<Option<Branch>>> {
        let Pursuit { forest, color, .. } = *self.pursuit;
        let is_flat = self.is_flat(hunter);
        // If nothing is nested in the child, only the end of a round needs the component's color.
        let within_round = Color(color.0 + u32::from(is_flat));
        let mut row = Row::of(&self.pursuit.rows, hunter, |&turn| (turn, Vec::new(), within_round));
        for &token in waiting {
            row.add_state(ws, &forest.nodes, token, |cell, &next| insert(&mut cell.1, next))?;
        }
        let next_round = self.next_round(ws, hunter)?;
        row.add(ws, next_round.split, &next_round.cells, |(turn, waiting, miss), fresh| {
            if matches!(turn, Some(Turn::Miss(_))) && waiting.is_empty() {
                (*waiting, *miss) = (fresh.clone(), color);
            }
        })?;
        ws.spend(row.cells.iter().map(|cell| cell.1.len()).sum())?;
        let step = |(turn, waiting, color): (Option<Turn>, Waiting, Color)| {
            turn.map(|turn| self.step(turn, waiting, color)).transpose()
        };
        Ok(Row { split: row.split, cells: row.cells.into_iter().map(step).try_collect()? })
    }

    fn step(&mut self, turn: Turn, mut waiting: Waiting, miss: Color) -> Result<Branch> {
        let Pursuit { tokens, nodes, hunters_at, .. } = self.pursuit;
        let on = |token: Option<&StateId>, node| {
            let fits = |&other: &StateId| token.is_none() || tokens[other].as_ref() == token;
            hunters_at[&node].iter().copied().find(fits).or_bug("a node has no hunter")
        };
        let mut step = match turn {
            Turn::Follow(step) => step,
            Turn::Miss(node) => Branch { target: on(waiting.first(), node)?, color: miss },
        };
        let target_token = tokens[step.target];
        if self.is_flat(step.target)
            && waiting.first().is_some_and(|&first| Some(first) < target_token)
        {
            step.target = on(waiting.first(), nodes[step.target])?;
            insert(&mut waiting, target_token);
        }
        waiting.retain(|&token| Some(token) != tokens[step.target]);
        Ok(Branch { target: self.states.intern((step.target, waiting)), ..step })
    }

    fn child(&self, token: Option<StateId>) -> Option<ComponentId> {
        self.pursuit.forest.component_of[token?]
    }

    /// Whether nothing is nested in the hunter's child.
    fn is_flat(&self, hunter: StateId) -> bool {
        let child = self.child(self.pursuit.tokens[hunter]);
        child.is_some_and(|child| self.pursuit.forest.children[child].is_empty())
    }

    /// For each letter, the nodes with which the round after that of `hunter` begins. They have
    /// read the letter already, and a child that cannot read it loses its turn.
    fn next_round(&mut self, ws: &mut Workspace, hunter: StateId) -> Result<&Row<Waiting>> {
        let Pursuit { forest, nodes, tokens, .. } = self.pursuit;
        let key @ (node, last) = (nodes[hunter], self.child(tokens[hunter]));
        if !self.next_rounds.contains_key(&key) {
            let below = &forest.below[node];
            let (earlier, later) =
                below.split_at(below.partition_point(|&token| self.child(Some(token)) <= last));
            // Each cell has the child that has claimed it.
            let mut row = Row::constant((None, Vec::new()));
            for &token in later.iter().chain(earlier) {
                let child = self.child(Some(token));
                row.add_state(ws, &forest.nodes, token, |(owner, waiting), &next| {
                    if next.is_some() && (waiting.is_empty() || *owner == child) {
                        *owner = child;
                        insert(waiting, next);
                    }
                })?;
            }
            let cells = row.cells.into_iter().map(|cell| cell.1).collect();
            self.next_rounds.insert(key, Row { split: row.split, cells });
        }
        Ok(&self.next_rounds[&key])
    }
}

fn insert(sorted: &mut Waiting, token: Option<StateId>) {
    if let Some(token) = token
        && let Err(place) = sorted.binary_search(&token)
    {
        sorted.insert(place, token);
    }
}
