//! Zielonka's algorithm, solving each subgame SCC by SCC.

use super::{Game, Player, Solution};
use crate::graph::Graph;
use crate::id::{Id, StateId};

/// One call of the recursion, kept on a stack of our own.
struct Call {
    /// The SCCs still to solve. The last has no edge into the others.
    pending: Vec<Vec<StateId>>,
    /// The SCC whose inner subgame is being solved, and whom its least priority favours.
    open: Option<(Vec<StateId>, Player)>,
}

struct Solver<'a> {
    game: &'a Game,
    predecessors: Graph,
    solution: Solution,
    /// The depth of the innermost call in whose subgame a vertex is still unsolved.
    depth: Vec<u32>,
    /// Scratch space for attractors, and for numbering a subgame: all zero between uses.
    counter: Vec<u32>,
}

impl Game {
    pub fn solve(&self) -> Solution {
        let vertices: Vec<StateId> = StateId::all(self.owners.len()).collect();
        let mut solver = Solver {
            game: self,
            predecessors: self.successors.reversed(),
            solution: Solution { winners: self.owners.clone(), strategy: vertices.clone() },
            depth: vec![1; vertices.len()],
            counter: vec![0; vertices.len()],
        };
        let mut calls = vec![Call { pending: solver.sccs(&vertices), open: None }];
        while let Some(mut call) = calls.pop() {
            let depth = calls.len() as u32 + 1;
            if let Some((scc, player)) = call.open.take() {
                let unsolved = solver.close(scc, player, depth);
                call.pending.extend(solver.sccs(&unsolved));
            }
            let Some(mut scc) = call.pending.pop() else { continue };
            scc.retain(|&vertex| solver.depth[vertex] == depth);
            let inner = solver.open(&scc, depth).map(|(player, inner)| {
                call.open = Some((scc, player));
                Call { pending: solver.sccs(&inner), open: None }
            });
            calls.push(call);
            calls.extend(inner);
        }
        solver.solution
    }
}

impl Solver<'_> {
    /// Gives the least priority of `scc` and its attractor to the player it favours, for now.
    /// Returns that player and the remaining subgame.
    fn open(&mut self, scc: &[StateId], depth: u32) -> Option<(Player, Vec<StateId>)> {
        let game = self.game;
        let least = scc.iter().map(|&vertex| game.priorities[vertex]).min()?;
        let player = Player::favoured_by(least);
        scc.iter().for_each(|&vertex| self.depth[vertex] = depth + 1);
        let top: Vec<_> = scc.iter().copied().filter(|&v| game.priorities[v] == least).collect();
        for &vertex in &top {
            let inside = game.successors[vertex].iter().find(|&&next| self.depth[next] > depth);
            self.solution.strategy[vertex] = *inside.unwrap_or(&vertex);
        }
        self.attract(player, top, depth + 1);
        Some((player, scc.iter().copied().filter(|&vertex| self.depth[vertex] > depth).collect()))
    }

    /// Settles what the inner subgame has proved about `scc`, and returns the rest.
    fn close(&mut self, mut scc: Vec<StateId>, player: Player, depth: u32) -> Vec<StateId> {
        let lost: Vec<_> =
            scc.iter().copied().filter(|&v| self.solution.winners[v] != player).collect();
        if lost.is_empty() {
            self.attract(player, scc, depth);
            return Vec::new();
        }
        self.attract(player.opponent(), lost, depth);
        scc.retain(|&vertex| self.depth[vertex] == depth);
        scc
    }

    /// Gives `player` the `won` vertices and all from which they can be forced in the subgame at
    /// `depth`, and takes them out of that subgame.
    fn attract(&mut self, player: Player, mut won: Vec<StateId>, depth: u32) {
        const WON: u32 = u32::MAX;
        let mut touched = Vec::new();
        won.iter().for_each(|&vertex| self.counter[vertex] = WON);
        let mut visited = 0;
        while let Some(&target) = won.get(visited) {
            visited += 1;
            for &vertex in &self.predecessors[target] {
                if self.depth[vertex] != depth || self.counter[vertex] == WON {
                    continue;
                }
                if self.game.owners[vertex] != player {
                    if self.counter[vertex] == 0 {
                        let exits = self.game.successors[vertex].iter();
                        self.counter[vertex] =
                            exits.filter(|&&v| self.depth[v] == depth).count() as u32;
                        touched.push(vertex);
                    }
                    self.counter[vertex] -= 1;
                    if self.counter[vertex] > 0 {
                        continue;
                    }
                }
                (self.counter[vertex], self.solution.strategy[vertex]) = (WON, target);
                won.push(vertex);
            }
        }
        touched.iter().chain(&won).for_each(|&vertex| self.counter[vertex] = 0);
        for vertex in won {
            (self.solution.winners[vertex], self.depth[vertex]) = (player, depth - 1);
        }
    }

    /// The SCCs among `vertices`, in the order of [`Call::pending`].
    fn sccs(&mut self, vertices: &[StateId]) -> Vec<Vec<StateId>> {
        (1..).zip(vertices).for_each(|(number, &vertex)| self.counter[vertex] = number);
        let local =
            |&vertex: &StateId| Some(StateId::new(self.counter[vertex].checked_sub(1)? as usize));
        let graph: Graph =
            vertices.iter().map(|&v| self.game.successors[v].iter().filter_map(local)).collect();
        vertices.iter().for_each(|&vertex| self.counter[vertex] = 0);
        let sccs = graph.sccs();
        let members = sccs.members();
        // A vertex on no cycle is attracted once its successors are solved.
        let cycles = members.iter().rev().filter(|&(scc, _)| sccs.is_cycle[scc]);
        cycles.map(|(_, scc)| scc.iter().map(|&local| vertices[local]).collect()).collect()
    }
}
