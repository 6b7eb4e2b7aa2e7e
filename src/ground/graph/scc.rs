//! Strongly connected components.

use super::Groups;
use crate::ground::id::{Id, StateId, id};
use crate::ground::limits::FIRST_ROOM;

/// A graph of this many states outgrows the processor's cache, and a depth-first search then waits
/// for memory at every step. So the largest SCC is first found by a search forward and one backward
/// (Fleischer, Hendrickson and Pınar, 2000), both breadth first. `random` of `cargo bench` gains
/// from that.
const LARGE: usize = 1 << 18;

/// The successors of each state, without letters.
pub type Graph = Groups<StateId, StateId>;

id! {
    /// An SCC. Edges never lead to one with a greater id.
    SccId
}

pub struct Sccs {
    pub of: Vec<SccId>,
    /// Whether each SCC has an edge inside it.
    pub is_cycle: Vec<bool>,
}

impl Sccs {
    pub fn len(&self) -> usize {
        self.is_cycle.len()
    }

    /// The states of each SCC, in ascending order.
    pub fn members(&self) -> Groups<SccId, StateId> {
        Groups::collect(self.len(), self.of.iter().copied().zip(StateId::all(self.of.len())))
    }
}

/// A state on the path of the depth-first search.
struct Frame {
    number: u32,
    /// Where its successors begin on the stack of states that wait for a visit.
    waiting: u32,
    has_loop: bool,
    /// The least visit number that the search has reached from here.
    low: u32,
}

impl Graph {
    pub fn reversed(&self) -> Self {
        let edges = self.iter().flat_map(|(from, to)| to.iter().map(move |&to| (to, from)));
        Self::collect(self.len(), edges)
    }

    /// The states that the `starts` reach, the nearest first.
    pub fn breadth_first(&self, starts: Vec<StateId>) -> Vec<StateId> {
        let mut order = Vec::new();
        self.visit_levels(starts, |level| order.extend_from_slice(level));
        order
    }

    /// Whether the `starts` reach each state.
    pub fn reached(&self, starts: Vec<StateId>) -> Vec<bool> {
        self.visit_levels(starts, |_| {})
    }

    /// Shows `visit` the states at each distance from the `starts`, and tells which it has seen.
    fn visit_levels(
        &self,
        mut starts: Vec<StateId>,
        mut visit: impl FnMut(&[StateId]),
    ) -> Vec<bool> {
        let (mut seen, mut rows) = (vec![false; self.len()], Vec::new());
        // With a short loop for each task, the processor can wait for many cache misses at once.
        while !starts.is_empty() {
            starts.retain(|&state| !std::mem::replace(&mut seen[state], true));
            visit(&starts);
            rows.extend(starts.drain(..).map(|state| &self[state]));
            rows.drain(..).for_each(|row| starts.extend_from_slice(row));
        }
        seen
    }

    pub fn sccs(&self) -> Sccs {
        if self.len() < LARGE { self.tarjan() } else { self.tarjan_around(&self.core()) }
    }

    /// Whether each state is in the SCC of the *hub*, the state with the most edges in times edges
    /// out. That SCC is often most of the graph.
    fn core(&self) -> Vec<bool> {
        let reversed = self.reversed();
        let paths_through =
            |&state: &StateId| self[state].len() as u64 * reversed[state].len() as u64;
        let hub = Vec::from_iter(StateId::all(self.len()).max_by_key(paths_through));
        let (before, after) = (reversed.reached(hub.clone()), self.reached(hub));
        before.into_iter().zip(after).map(|(before, after)| before && after).collect()
    }

    /// The SCCs, given one of them as the core. It is first shrunk to the single state 0.
    fn tarjan_around(&self, is_core: &[bool]) -> Sccs {
        let (core, rest): (Vec<_>, Vec<_>) = StateId::all(self.len()).partition(|&q| is_core[q]);
        let mut names = vec![StateId::first(); self.len()];
        (1..).zip(&rest).for_each(|(index, &state)| names[state] = StateId::new(index));
        let mut shrunk = Self::default();
        let exits = core.iter().flat_map(|&state| &self[state]).filter(|&&next| !is_core[next]);
        let inner_edge = self[core[0]].iter().find(|&&next| is_core[next]);
        shrunk.push(exits.chain(inner_edge).map(|&next| names[next]));
        rest.iter().for_each(|&state| shrunk.push(self[state].iter().map(|&next| names[next])));
        let Sccs { of, is_cycle } = shrunk.tarjan();
        Sccs { of: names.into_iter().map(|name| of[name]).collect(), is_cycle }
    }

    /// Tarjan's algorithm (SIAM Journal on Computing, 1972), without recursion.
    fn tarjan(&self) -> Sccs {
        const NEW: u32 = 0;
        const DONE: u32 = u32::MAX;
        let mut sccs = Sccs { of: vec![SccId::first(); self.len()], is_cycle: Vec::new() };
        // A state's number lies beside the start of its edges, so one memory access fetches both.
        let mut states: Vec<(u32, u32)> = self.starts().iter().map(|&start| (NEW, start)).collect();
        let mut open: Vec<StateId> = Vec::with_capacity(FIRST_ROOM);
        let mut waiting: Vec<StateId> = Vec::with_capacity(FIRST_ROOM);
        let mut path: Vec<Frame> = Vec::with_capacity(FIRST_ROOM);
        let mut roots = StateId::all(self.len());
        loop {
            if let Some(done) = path.pop_if(|frame| frame.waiting as usize == waiting.len()) {
                if done.low == done.number {
                    let id = SccId::new(sccs.len());
                    sccs.is_cycle.push(open.len() > done.number as usize || done.has_loop);
                    for member in open.drain(done.number as usize - 1..) {
                        (states[member].0, sccs.of[member]) = (DONE, id);
                    }
                } else if let Some(parent) = path.last_mut() {
                    parent.low = parent.low.min(done.low);
                }
                continue;
            }
            let Some(state) = waiting.pop().or_else(|| roots.next()) else { return sccs };
            // A state that was visited while it waited got a greater number than the state that
            // listed it, so it cannot lower the `low` of that one.
            if states[state].0 != NEW {
                continue;
            }
            open.push(state);
            let number = open.len() as u32;
            states[state].0 = number;
            let mut frame =
                Frame { number, waiting: waiting.len() as u32, has_loop: false, low: number };
            let edges = states[state].1 as usize..states[state.index() + 1].1 as usize;
            for &target in self.items()[edges].iter().rev() {
                frame.has_loop |= target == state;
                match states[target].0 {
                    NEW => waiting.push(target),
                    reached => frame.low = frame.low.min(reached),
                }
            }
            path.push(frame);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a path with at least one edge leads from each state to each other.
    fn closure(graph: &Graph) -> Vec<Vec<bool>> {
        let states = || StateId::all(graph.len());
        let mut paths: Vec<Vec<bool>> =
            states().map(|p| states().map(|q| graph[p].contains(&q)).collect()).collect();
        for (via, p, q) in itertools::iproduct!(states(), states(), states()) {
            paths[p][q] |= paths[p][via] && paths[via][q];
        }
        paths
    }

    #[test]
    fn both_searches_meet_the_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let count = rng.usize(1..12);
            let mut row = |_| -> Vec<_> {
                (0..rng.usize(..4)).map(|_| StateId::new(rng.usize(..count))).collect()
            };
            let graph: Graph = (0..count).map(&mut row).collect();
            let paths = closure(&graph);
            for sccs in [graph.tarjan(), graph.tarjan_around(&graph.core())] {
                assert!(sccs.members().iter().all(|scc| !scc.1.is_empty()));
                for (p, q) in itertools::iproduct!(StateId::all(count), StateId::all(count)) {
                    assert_eq!(sccs.of[p] == sccs.of[q], p == q || paths[p][q] && paths[q][p]);
                    assert_eq!(sccs.is_cycle[sccs.of[p]], paths[p][p]);
                    assert!(!paths[p][q] || sccs.of[p] >= sccs.of[q]);
                }
            }
        }
    }
}
