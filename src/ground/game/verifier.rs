//! Checking a solution without the solver.
//!
//! Fix the winner's moves, and leave the loser all of theirs. The solution is right if no edge then
//! changes the winner, and the least priority of every cycle favours its winner.

use super::{Game, Player, Solution};
use crate::ground::graph::Graph;
use crate::ground::id::{Id, StateId};

impl Game {
    /// Whether each player, by following the strategy, keeps the play in their region and wins
    /// every cycle in it.
    pub fn verify(&self, Solution { winners, strategy }: &Solution) -> bool {
        let vertices = StateId::all(self.owners.len());
        let moves = |vertex: StateId| match self.owners[vertex] == winners[vertex] {
            true => std::slice::from_ref(&strategy[vertex]),
            false => &self.successors[vertex],
        };
        let stays = |vertex: StateId| {
            (self.owners[vertex] != winners[vertex]
                || self.successors[vertex].contains(&strategy[vertex]))
                && moves(vertex).iter().all(|&next| winners[next] == winners[vertex])
        };
        if !vertices.clone().all(stays) {
            return false;
        }
        // Each round checks the least priority of every SCC, then removes it.
        let mut live = vec![true; self.owners.len()];
        while live.contains(&true) {
            let edges = |vertex| moves(vertex).iter().copied().filter(|&next| live[next]);
            let sccs = vertices.clone().map(edges).collect::<Graph>().sccs();
            for (scc, members) in sccs.members().iter() {
                let least = members.iter().map(|&vertex| self.priorities[vertex]).min();
                if sccs.is_cycle[scc] && least.map(Player::favoured_by) != Some(winners[members[0]])
                {
                    return false;
                }
                for &vertex in members {
                    live[vertex] &= Some(self.priorities[vertex]) != least;
                }
            }
        }
        true
    }
}
