//! Tangle learning (van Dijk, CAV 2018).
//!
//! A *tangle* is a strongly connected set of vertices in which one player has a strategy that wins
//! every cycle. The opponent must take one of its *escapes* or lose, so attractors can treat it as
//! a single vertex of the opponent. A tangle without escapes is won for good.
//!
//! Each round cuts the game into *regions*: the attractor of the least priority, then that of the
//! least priority left, and so on. Where the opponent cannot get from a region to a later one,
//! there is a new tangle. Unlike Zielonka's algorithm, this never has to find the same one twice.

use itertools::Itertools;

use super::{Game, Player, Solution};
use crate::ground::graph::Graph;
use crate::ground::id::{Id, StateId, id};
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::Workspace;

id! {
    /// A position in [`Learner::tangles`].
    TangleId
}

struct Tangle {
    player: Player,
    /// Each vertex, with the player's move if it is theirs.
    moves: Vec<(StateId, StateId)>,
    escapes: Exits,
}

/// How many ways out of a vertex or tangle are left.
#[derive(Clone, Copy)]
struct Exits {
    unsolved: u32,
    /// Those that are in no region of this round either.
    free: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    Solved,
    /// In an SCC whose turn has not come.
    Waiting,
    /// In no region of this round yet.
    Free,
    Region(u32),
}

struct Learner<'a> {
    game: &'a Game,
    predecessors: Graph,
    solution: Solution,
    zones: Vec<Zone>,
    exits: Vec<Exits>,
    tangles: Vec<Tangle>,
    /// The tangles that can escape to each vertex.
    escaping_to: Vec<Vec<TangleId>>,
    /// The vertices and escapes of all tangles, as a measure of their memory.
    size: usize,
    /// Scratch space: the position of each vertex in the region at hand.
    local: Vec<StateId>,
    /// Scratch space: whether the opponent can get from each vertex of that region to a later one.
    is_leaking: Vec<bool>,
}

impl Game {
    pub(super) fn learn_tangles(&self, ws: &mut Workspace) -> Result<Solution> {
        let vertices = StateId::all(self.owners.len()).collect_vec();
        let mut learner = Learner {
            game: self,
            predecessors: self.successors.reversed(),
            solution: Solution { winners: self.owners.clone(), strategy: vertices.clone() },
            zones: vec![Zone::Waiting; vertices.len()],
            exits: self.successors.iter().map(|(_, next)| Exits::new(next.len())).collect(),
            tangles: Vec::new(),
            escaping_to: vec![Vec::new(); vertices.len()],
            size: 0,
            is_leaking: vec![false; vertices.len()],
            local: vertices,
        };
        // Each SCC is solved after those that it reaches, so that a round costs only the size of
        // one.
        for (_, scc) in self.successors.sccs().members().iter() {
            let mut unsolved = scc.to_vec();
            unsolved.sort_by_key(|&vertex| self.priorities[vertex]);
            learner.tangles.clear();
            loop {
                unsolved.retain(|&vertex| learner.zones[vertex] != Zone::Solved);
                if unsolved.is_empty() {
                    break;
                }
                let edges = unsolved.iter().map(|&vertex| 1 + self.successors[vertex].len());
                ws.spend(edges.sum::<usize>() + learner.tangles.len())?;
                learner.round(&unsolved)?;
                ws.check_edges(learner.size)?;
            }
        }
        debug_assert!(learner.zones.iter().all(|&zone| zone == Zone::Solved));
        Ok(learner.solution)
    }
}

impl Exits {
    fn new(count: usize) -> Self {
        Self { unsolved: count as u32, free: count as u32 }
    }

    fn begin_round(&mut self) {
        self.free = self.unsolved;
    }

    /// One exit has come into `zone`. Returns whether it was the last.
    fn close_one(&mut self, zone: Zone) -> bool {
        let left = if zone == Zone::Solved { &mut self.unsolved } else { &mut self.free };
        *left -= 1;
        *left == 0
    }
}

impl Learner<'_> {
    /// Learns the tangles of one division into regions. `unsolved` is sorted by priority.
    fn round(&mut self, unsolved: &[StateId]) -> Result<()> {
        let game = self.game;
        debug_assert!(unsolved.is_sorted_by_key(|&vertex| game.priorities[vertex]));
        for &vertex in unsolved {
            debug_assert!(self.zones[vertex] != Zone::Solved && !self.is_leaking[vertex]);
            self.zones[vertex] = Zone::Free;
            self.exits[vertex].begin_round();
        }
        self.tangles.iter_mut().for_each(|tangle| tangle.escapes.begin_round());
        let (mut new_tangles, mut region, mut leaking) = (Vec::new(), Vec::new(), Vec::new());
        for level in unsolved.chunk_by(|&a, &b| game.priorities[a] == game.priorities[b]) {
            let priority = game.priorities[level[0]];
            let (player, zone) = (Player::favoured_by(priority), Zone::Region(priority.0));
            let tops = level.iter().copied().filter(|&top| self.zones[top] == Zone::Free);
            region.clear();
            region.extend(tops);
            let tops = region.len();
            self.attract(player, &mut region, zone);
            self.find_leaks(player, &region[..tops], zone, &mut leaking);
            if leaking.len() < tops && self.spread_leaks(player, zone, &mut leaking, tops) {
                region.retain(|&vertex| !self.is_leaking[vertex]);
                new_tangles.extend(self.tangles_in(player, &region, zone));
            }
            leaking.drain(..).for_each(|vertex| self.is_leaking[vertex] = false);
        }
        debug_assert!(unsolved.iter().all(|&vertex| matches!(self.zones[vertex], Zone::Region(_))));
        if new_tangles.is_empty() {
            return Err(Stop::Unverified("a round of the game solver found no tangle"));
        }
        self.learn(new_tangles);
        Ok(())
    }

    /// Keeps the new tangles, and solves what those without escapes decide.
    fn learn(&mut self, new_tangles: Vec<(Tangle, Vec<StateId>)>) {
        let (won, open): (Vec<_>, Vec<_>) =
            new_tangles.into_iter().partition(|(_, escapes)| escapes.is_empty());
        for (tangle, escapes) in open {
            let id = TangleId::new(self.tangles.len());
            escapes.iter().for_each(|&escape| self.escaping_to[escape].push(id));
            self.size += 2 * tangle.moves.len() + escapes.len();
            self.tangles.push(tangle);
        }
        for (Tangle { player, moves, .. }, _) in won {
            let new = moves.into_iter().filter(|&(vertex, _)| self.zones[vertex] != Zone::Solved);
            let new = new.collect_vec();
            new.iter().for_each(|&(vertex, next)| self.solution.strategy[vertex] = next);
            self.attract(
                player,
                &mut new.iter().map(|&(vertex, _)| vertex).collect(),
                Zone::Solved,
            );
        }
    }

    /// Moves `region` into `zone`, with all from which `player` can force the play there or win.
    fn attract(&mut self, player: Player, region: &mut Vec<StateId>, zone: Zone) {
        let Self { game, predecessors, solution, zones, exits, tangles, escaping_to, .. } = self;
        let is_open = |current: Zone| {
            if zone == Zone::Solved { current != zone } else { current == Zone::Free }
        };
        region.iter().for_each(|&v| (zones[v], solution.winners[v]) = (zone, player));
        let mut visited = 0;
        while let Some(&target) = region.get(visited) {
            visited += 1;
            for &vertex in &predecessors[target] {
                if is_open(zones[vertex])
                    && (game.owners[vertex] == player || exits[vertex].close_one(zone))
                {
                    (zones[vertex], solution.winners[vertex]) = (zone, player);
                    solution.strategy[vertex] = target;
                    region.push(vertex);
                }
            }
            for &id in &escaping_to[target] {
                let tangle = &mut tangles[id];
                // The opponent may have taken some of its vertices in the meantime.
                let is_left = |&(vertex, _): &(StateId, StateId)| {
                    is_open(zones[vertex])
                        || (zones[vertex], solution.winners[vertex]) == (zone, player)
                };
                if tangle.player == player
                    && tangle.escapes.close_one(zone)
                    && tangle.moves.iter().all(is_left)
                {
                    for &(vertex, next) in &tangle.moves {
                        if zones[vertex] != zone {
                            (zones[vertex], solution.winners[vertex]) = (zone, player);
                            solution.strategy[vertex] = next;
                            region.push(vertex);
                        }
                    }
                }
            }
        }
    }

    /// The `tops` are the vertices with the region's own priority. This gives those of the player a
    /// move within the region. The tops at which the play cannot be held there go into `leaking`.
    /// The other vertices were attracted, so they cannot leave at once.
    fn find_leaks(
        &mut self,
        player: Player,
        tops: &[StateId],
        zone: Zone,
        leaking: &mut Vec<StateId>,
    ) {
        for &top in tops {
            let next = &self.game.successors[top];
            let is_held = if self.game.owners[top] == player {
                let inside = next.iter().find(|&&next| self.zones[next] == zone);
                self.solution.strategy[top] = *inside.unwrap_or(&next[0]);
                inside.is_some()
            } else {
                next.iter().all(|&next| self.zones[next] != Zone::Free)
            };
            leaking.extend((!is_held).then_some(top));
        }
    }

    /// Adds the vertices from which the opponent can get to a `leaking` one. Returns whether one of
    /// the region's `tops` is left. Every new tangle has one, and most regions have none left,
    /// which spares them the search for SCCs.
    fn spread_leaks(
        &mut self,
        player: Player,
        zone: Zone,
        leaking: &mut Vec<StateId>,
        tops: usize,
    ) -> bool {
        let Self { game, predecessors, solution, zones, is_leaking, .. } = self;
        leaking.iter().for_each(|&top| is_leaking[top] = true);
        let (mut visited, mut held) = (0, tops - leaking.len());
        while let Some(&target) = leaking.get(visited).filter(|_| held > 0) {
            visited += 1;
            for &vertex in &predecessors[target] {
                if zones[vertex] == zone
                    && (game.owners[vertex] != player || solution.strategy[vertex] == target)
                    && !std::mem::replace(&mut is_leaking[vertex], true)
                {
                    held -= usize::from(Zone::Region(game.priorities[vertex].0) == zone);
                    leaking.push(vertex);
                }
            }
        }
        held > 0
    }

    /// The SCCs of a region, under the player's strategy, that the opponent can leave only for
    /// earlier regions. Each comes with its escapes. `region` has the vertices that do not leak.
    fn tangles_in(
        &mut self,
        player: Player,
        region: &[StateId],
        zone: Zone,
    ) -> Vec<(Tangle, Vec<StateId>)> {
        let Self { game, solution, zones, local, .. } = self;
        region.iter().enumerate().for_each(|(index, &vertex)| local[vertex] = StateId::new(index));
        let moves = |vertex: StateId| match game.owners[vertex] == player {
            true => std::slice::from_ref(&solution.strategy[vertex]).iter().copied(),
            false => game.successors[vertex].iter().copied(),
        };
        let inside = |vertex| moves(vertex).filter(|&to| zones[to] == zone).map(|to| local[to]);
        let sccs = region.iter().map(|&vertex| inside(vertex)).collect::<Graph>().sccs();
        let mut tangles = Vec::new();
        for (scc, members) in sccs.members().iter().filter(|scc| sccs.is_cycle[scc.0]) {
            let members = members.iter().map(|&index| region[index]);
            let targets = members.clone().flat_map(moves);
            if targets.clone().all(|to| zones[to] != zone || sccs.of[local[to]] == scc) {
                let is_escape = |&to: &StateId| zones[to] != zone && zones[to] != Zone::Solved;
                let escapes = targets.filter(is_escape).sorted_unstable().dedup().collect_vec();
                let moves = members.map(|vertex| (vertex, solution.strategy[vertex])).collect();
                tangles
                    .push((Tangle { player, moves, escapes: Exits::new(escapes.len()) }, escapes));
            }
        }
        tangles
    }
}
