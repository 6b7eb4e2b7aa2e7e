//! The signatures of one round of partition refinement, and sorting states by them.
//!
//! States are signed in the order of their table, but compared class by class. So the signatures of
//! a few classes at a time are copied side by side, or sorting would keep missing the cache.
//! `random` of `cargo bench` gains from that.

use std::ops::Range;

use crate::ground::id::StateId;
use crate::ground::letters::{Diagram, Diagrams};

#[derive(Clone)]
struct Signature {
    /// A digest of the cells, which settles most comparisons without them.
    key: u32,
    diagram: Diagram,
    cells: Range<u32>,
}

pub struct Signatures<S> {
    of: Vec<Signature>,
    cells: Vec<S>,
    /// The copies, whose cells lie in `fetched_cells`.
    fetched: Vec<(StateId, Signature)>,
    fetched_cells: Vec<S>,
}

impl Signature {
    fn cells<'a, S>(&self, all: &'a [S]) -> &'a [S] {
        &all[self.cells.start as usize..self.cells.end as usize]
    }
}

/// Appends `cells`, and tells where they lie.
fn append<S: Copy>(all: &mut Vec<S>, cells: &[S]) -> Range<u32> {
    all.extend_from_slice(cells);
    (all.len() - cells.len()) as u32..all.len() as u32
}

impl<S: Ord + Copy> Signatures<S> {
    pub fn new(states: usize) -> Self {
        let blank = Signature { key: 0, diagram: Diagram::FALSE, cells: 0..0 };
        let (cells, fetched, fetched_cells) = Default::default();
        Self { of: vec![blank; states], cells, fetched, fetched_cells }
    }

    pub fn start_round(&mut self) {
        self.cells.clear();
    }

    pub fn set(&mut self, state: StateId, key: u32, diagram: Diagram, cells: &[S]) {
        self.of[state] = Signature { key, diagram, cells: append(&mut self.cells, cells) };
    }

    /// Copies the signatures of some classes into one list, for [`Self::sort`].
    pub fn fetch<'a>(&mut self, classes: impl Iterator<Item = &'a [StateId]>) {
        self.fetched.clear();
        self.fetched_cells.clear();
        for states in classes {
            self.fetched.extend(states.iter().map(|&state| (state, self.of[state].clone())));
        }
        for (_, signature) in &mut self.fetched {
            signature.cells = append(&mut self.fetched_cells, signature.cells(&self.cells));
        }
    }

    /// The states at these `places` of that list, sorted by signature. `sizes` gets the number of
    /// states for each signature.
    pub fn sort(
        &mut self,
        diagrams: &Diagrams,
        places: Range<usize>,
        sizes: &mut Vec<u32>,
    ) -> impl Iterator<Item = StateId> + use<'_, S> {
        let (line, cells) = (&mut self.fetched[places], &self.fetched_cells);
        let order = |(_, a): &(StateId, Signature), (_, b): &(StateId, Signature)| {
            let by_cells = a.key.cmp(&b.key).then_with(|| a.cells(cells).cmp(b.cells(cells)));
            by_cells.then_with(|| diagrams.compare(a.diagram, b.diagram))
        };
        line.sort_unstable_by(order);
        sizes.clear();
        sizes.extend(line.chunk_by(|a, b| order(a, b).is_eq()).map(|alike| alike.len() as u32));
        line.iter().map(|entry| entry.0)
    }
}
