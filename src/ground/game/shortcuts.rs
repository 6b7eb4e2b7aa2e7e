//! Leaving out the vertices that a play only passes through.
//!
//! A vertex with one successor offers no choice. If its priority is no less than that successor's,
//! it never decides a play either. Half the vertices of SYNTCOMP's `jgame` files are of this kind,
//! and the solver would visit them in every round.

use std::cmp::Reverse;

use super::{Game, Solution};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;

impl Game {
    pub fn solve(&self, ws: &mut Workspace) -> Result<Solution> {
        debug_assert!(
            self.priorities.len() == self.owners.len()
                && self.successors.len() == self.owners.len()
        );
        debug_assert!(
            self.successors.iter().all(|(_, next)| !next.is_empty()),
            "a play must go on"
        );
        ws.spend(self.successors.items().len())?;
        let (kept, next_kept) = self.kept_vertices();
        let successors =
            |&vertex: &StateId| self.successors[vertex].iter().map(|&next| next_kept[next]);
        let short = Self {
            owners: kept.iter().map(|&vertex| self.owners[vertex]).collect(),
            priorities: kept.iter().map(|&vertex| self.priorities[vertex]).collect(),
            successors: kept.iter().map(successors).collect(),
        };
        let Solution { winners, strategy } = short.learn_tangles(ws)?;
        let mut moves: Vec<StateId> = self.successors.iter().map(|(_, next)| next[0]).collect();
        for (index, &vertex) in
            kept.iter().enumerate().filter(|&(index, _)| winners[index] == short.owners[index])
        {
            let next =
                self.successors[vertex].iter().find(|&&next| next_kept[next] == strategy[index]);
            moves[vertex] = *next.or_bug("a strategy takes no edge")?;
        }
        Ok(Solution {
            winners: next_kept.iter().map(|&next| winners[next]).collect(),
            strategy: moves,
        })
    }

    /// The vertices to keep, and for each vertex the first kept one that a play from it comes to.
    /// That is given as a position in the first list.
    fn kept_vertices(&self) -> (Vec<StateId>, Vec<StateId>) {
        // The order of the vertices breaks ties, so that no cycle is left out as a whole.
        let rank = |vertex: StateId| (self.priorities[vertex], Reverse(vertex));
        let skip = |vertex: StateId| match self.successors[vertex] {
            [next] if rank(next) < rank(vertex) => Some(next),
            _ => None,
        };
        let mut vertices: Vec<StateId> = StateId::all(self.owners.len()).collect();
        let kept: Vec<StateId> =
            vertices.extract_if(.., |vertex| skip(*vertex).is_none()).collect();
        let mut next_kept = vec![StateId::first(); self.owners.len()];
        kept.iter()
            .enumerate()
            .for_each(|(index, &vertex)| next_kept[vertex] = StateId::new(index));
        vertices.sort_unstable_by_key(|&vertex| rank(vertex));
        // By rank, a skipped vertex comes after its successor.
        vertices
            .into_iter()
            .for_each(|vertex| next_kept[vertex] = next_kept[self.successors[vertex][0]]);
        (kept, next_kept)
    }
}
