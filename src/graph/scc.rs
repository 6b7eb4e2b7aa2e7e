//! Strongly connected components.

use super::Groups;
use crate::id::{Id, StateId, id};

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
    state: StateId,
    next_edge: u32,
    end: u32,
    /// The least visit number that the search has reached from here.
    low: u32,
}

impl Graph {
    pub fn reversed(&self) -> Self {
        let edges = self.iter().flat_map(|(from, to)| to.iter().map(move |&to| (to, from)));
        Self::collect(self.len(), edges)
    }

    /// Whether the `starts` reach each state.
    pub fn reached(&self, mut starts: Vec<StateId>) -> Vec<bool> {
        let (mut seen, mut next) = (vec![false; self.len()], Vec::new());
        while !starts.is_empty() {
            starts.retain(|&state| !std::mem::replace(&mut seen[state], true));
            next.extend(starts.drain(..).flat_map(|state| &self[state]));
            std::mem::swap(&mut starts, &mut next);
        }
        seen
    }

    /// Tarjan's algorithm, on a stack of its own.
    pub fn sccs(&self) -> Sccs {
        const NEW: u32 = 0;
        const DONE: u32 = u32::MAX;
        let mut sccs = Sccs { of: vec![SccId::first(); self.len()], is_cycle: Vec::new() };
        let mut number = vec![NEW; self.len()];
        let mut open: Vec<StateId> = Vec::new();
        let mut path: Vec<Frame> = Vec::new();
        for start in StateId::all(self.len()) {
            let mut entering = (number[start] == NEW).then_some(start);
            loop {
                if let Some(state) = entering.take() {
                    open.push(state);
                    let (low, edges) = (open.len() as u32, self.range(state));
                    number[state] = low;
                    path.push(Frame {
                        state,
                        next_edge: edges.start as u32,
                        end: edges.end as u32,
                        low,
                    });
                }
                let Some(frame) = path.last_mut() else { break };
                if frame.next_edge < frame.end {
                    let target = self.items()[frame.next_edge as usize];
                    frame.next_edge += 1;
                    match number[target] {
                        NEW => entering = Some(target),
                        reached => frame.low = frame.low.min(reached),
                    }
                    continue;
                }
                let (state, low) = (frame.state, frame.low);
                path.pop();
                if low == number[state] {
                    let id = SccId::new(sccs.len());
                    sccs.is_cycle.push(open.len() > low as usize || self[state].contains(&state));
                    for member in open.drain(low as usize - 1..) {
                        (number[member], sccs.of[member]) = (DONE, id);
                    }
                } else if let Some(parent) = path.last_mut() {
                    parent.low = parent.low.min(low);
                }
            }
        }
        sccs
    }
}
