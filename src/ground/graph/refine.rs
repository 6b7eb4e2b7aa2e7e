//! Partition refinement: which states cannot be told apart.
//!
//! This is signature refinement (Blom and Orzan, 2003). A state's *signature* says what its edges
//! show and to which classes they lead. A class whose states have different signatures is split,
//! until nothing changes. Take the states p → q → r, where only r loops with a mark: the first
//! round splits r from {p, q}, and the second sees that q now leads to another class than p does.
//!
//! Only states with a successor that changed class are signed again. As in Hopcroft's algorithm
//! (1971), the largest fragment of a class keeps its number, so a state changes class at most log n
//! times.
//!
//! No choice depends on how the states are numbered, so the numbers of the classes are canonical
//! if the labels are. The order of printed states comes from them: changing these choices changes
//! the output.

use std::cell::LazyCell;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::partition::Partition;
use super::signatures::Signatures;
use super::{Graph, Groups, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Letters, Split};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// Once one state in this many has changed class, signing all again beats listing predecessors.
const SWEEP_FROM: usize = 8;
/// The signatures of this many classes are copied side by side before they are sorted, so that
/// their cache misses overlap.
const FETCHED: usize = 64;

/// A class for each state. The classes are the states of the quotient.
#[derive(Clone)]
pub struct Classes {
    pub of: Vec<StateId>,
    pub count: usize,
}

impl Classes {
    pub fn is_discrete(&self) -> bool {
        self.count == self.of.len()
    }

    pub fn members(&self) -> Groups<StateId, StateId> {
        Groups::collect(self.count, self.of.iter().copied().zip(StateId::all(self.of.len())))
    }

    /// Numbers the classes by their first states, so that state 0 stays state 0.
    pub fn in_order(mut self) -> Self {
        let mut names = vec![None; self.count];
        let mut next = 0;
        for class in &mut self.of {
            *class = *names[*class].get_or_insert_with(|| {
                next += 1;
                StateId::new(next - 1)
            });
        }
        self.count = next;
        self
    }

    /// The first state of each class.
    pub fn representatives(&self) -> Vec<StateId> {
        let mut first = vec![StateId::first(); self.count];
        StateId::all(self.of.len()).rev().for_each(|state| first[self.of[state]] = state);
        first
    }

    /// The table on the classes, whose cells `cell` makes from those of their first states.
    pub fn quotient_with<T, U: Clone + Eq + Hash>(
        &self,
        letters: &mut Letters,
        table: &Table<T>,
        cell: impl Fn(&T) -> U,
    ) -> Result<Table<U>> {
        let (mut quotient, mut cells) = (Table::default(), Vec::new());
        for state in self.representatives() {
            cells.extend(table[state].iter().map(&cell));
            quotient.push_compressed(letters, table.split(state), &mut cells)?;
        }
        Ok(quotient)
    }

    pub fn quotient<T: Arrow>(&self, letters: &mut Letters, table: &Table<T>) -> Result<Table<T>> {
        self.quotient_with(letters, table, |cell| cell.merged(&self.of))
    }
}

/// A cell of a deterministic table: at most one target, and whatever else the edge shows.
pub trait Arrow: Copy + Ord + Hash {
    fn target(self) -> Option<StateId>;

    /// The same edge, to the class of its target.
    fn merged(self, class: &[StateId]) -> Self;
}

impl Arrow for Option<StateId> {
    fn target(self) -> Option<StateId> {
        self
    }

    fn merged(self, class: &[StateId]) -> Self {
        self.map(|target| class[target])
    }
}

/// Groups the states that show the same labels and edges on every word. In a partial automaton,
/// they can thus read the same words. `labels` may be given for just the first states of the table,
/// if no edge leaves those.
pub fn bisimilar<T: Arrow, L: Ord>(
    ws: &mut Workspace,
    table: &Table<T>,
    labels: &[L],
) -> Result<Classes> {
    let successors = |state| table[state].iter().filter_map(|cell: &T| cell.target());
    let graph = || StateId::all(labels.len()).map(successors).collect();
    let classes = refine(ws, labels, graph, hash_key, |letters, state, class, cells| {
        cells.extend(table[state].iter().map(|cell| cell.merged(class)));
        letters.compress(table.split(state), cells)
    })?;
    Ok(classes.in_order())
}

/// The quickest key for [`refine`], where the order of the classes does not matter.
pub fn hash_key<S: Hash>(cells: &[S]) -> u32 {
    FxBuildHasher.hash_one(cells) as u32
}

/// The coarsest partition in which the states of a class have equal labels and signatures.
///
/// `sign` writes a state's signature, given the current classes. It must name the class of each
/// successor in `graph`, and depend on no other. Signatures are sorted by the `key` of their cells
/// first.
pub fn refine<L: Ord, S: Ord + Copy>(
    ws: &mut Workspace,
    labels: &[L],
    graph: impl FnOnce() -> Graph,
    key: impl Fn(&[S]) -> u32,
    mut sign: impl FnMut(&mut Letters, StateId, &[StateId], &mut Vec<S>) -> Result<Split>,
) -> Result<Classes> {
    let mut partition = Partition::by(labels);
    let predecessors = LazyCell::new(|| graph().reversed());
    let mut signatures = Signatures::new(labels.len());
    let (mut cells, mut sizes, mut moved) = (Vec::new(), Vec::new(), Vec::new());
    while !partition.stale_classes.is_empty() {
        signatures.start_round();
        for state in partition.stale_states.drain(..) {
            cells.clear();
            let split = sign(&mut ws.letters, state, &partition.class_of, &mut cells)?;
            signatures.set(state, key(&cells), split.diagram()?, &cells);
            ws.spend(1 + cells.len())?;
        }
        for classes in std::mem::take(&mut partition.stale_classes).chunks(FETCHED) {
            signatures.fetch(classes.iter().map(|&class| partition.stale(class)));
            let mut places = 0..0;
            for &class in classes {
                places = places.end..places.end + partition.stale(class).len();
                let sorted = signatures.sort(&ws.letters.diagrams, places.clone(), &mut sizes);
                partition.split(class, sorted, &sizes, &mut moved);
            }
        }
        if moved.len() * SWEEP_FROM > labels.len() {
            partition.invalidate_all();
        } else {
            partition.invalidate(moved.iter().flat_map(|&state| &predecessors[state]).copied());
        }
        moved.clear();
        ws.monitor.count(partition.class_count())?;
    }
    Ok(Classes { count: partition.class_count(), of: partition.class_of })
}
