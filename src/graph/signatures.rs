//! The signatures of one round of partition refinement, and sorting states by them.
//!
//! States are signed in the order of their table, but compared class by class. So the signatures
//! of a few classes at a time are copied side by side, or sorting would keep missing the cache.

use std::ops::Range;

use crate::id::StateId;
use crate::letters::{Diagram, Diagrams};

/// The diagram of a split, and where the cells for its blocks lie.
#[derive(Clone)]
struct Signature(Diagram, Range<u32>);

pub struct Signatures<S> {
    of: Vec<Signature>,
    cells: Vec<S>,
    /// The copies, whose cells lie in `fetched_cells`.
    fetched: Vec<(StateId, Signature)>,
    fetched_cells: Vec<S>,
}

impl Signature {
    fn add<S: Copy>(diagram: Diagram, own: &[S], cells: &mut Vec<S>) -> Self {
        cells.extend_from_slice(own);
        Self(diagram, (cells.len() - own.len()) as u32..cells.len() as u32)
    }

    fn cells<'a, S>(&self, all: &'a [S]) -> &'a [S] {
        &all[self.1.start as usize..self.1.end as usize]
    }
}

impl<S: Ord + Copy> Signatures<S> {
    pub fn new(states: usize) -> Self {
        let (cells, fetched, fetched_cells) = Default::default();
        Self { of: vec![Signature(Diagram::FALSE, 0..0); states], cells, fetched, fetched_cells }
    }

    pub fn start_round(&mut self) {
        self.cells.clear();
    }

    pub fn set(&mut self, state: StateId, diagram: Diagram, cells: &[S]) {
        self.of[state] = Signature::add(diagram, cells, &mut self.cells);
    }

    /// Lines up the states of some classes for [`Self::sort`].
    pub fn fetch<'a>(&mut self, classes: impl Iterator<Item = &'a [StateId]>) {
        self.fetched.clear();
        self.fetched_cells.clear();
        for states in classes {
            self.fetched.extend(states.iter().map(|&state| (state, self.of[state].clone())));
        }
        for (_, own) in &mut self.fetched {
            *own = Signature::add(own.0, own.cells(&self.cells), &mut self.fetched_cells);
        }
    }

    /// The states at these `places` of the line, by signature. `parts` gets the number of states
    /// for each signature.
    pub fn sort(
        &mut self,
        diagrams: &Diagrams,
        places: Range<usize>,
        parts: &mut Vec<u32>,
    ) -> impl Iterator<Item = StateId> + use<'_, S> {
        let (line, cells) = (&mut self.fetched[places], &self.fetched_cells);
        let order = |(_, a): &(StateId, Signature), (_, b): &(StateId, Signature)| {
            a.cells(cells).cmp(b.cells(cells)).then_with(|| diagrams.compare(a.0, b.0))
        };
        line.sort_unstable_by(order);
        parts.clear();
        parts.extend(line.chunk_by(|a, b| order(a, b).is_eq()).map(|part| part.len() as u32));
        line.iter().map(|entry| entry.0)
    }
}
