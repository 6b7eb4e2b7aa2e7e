//! Partition refinement: which states cannot be told apart.
//!
//! Each state gets a *signature*, which says what its edges show and to which classes they lead.
//! States of one class with different signatures are parted, until nothing changes. Only states
//! whose successors changed class are signed again, and the largest part of a class keeps its
//! number, so a state changes class at most log n times.
//!
//! No choice depends on how the states are numbered, so the numbers of the classes are canonical
//! if the labels are. The order of printed states comes from them: changing these choices changes
//! the output.

use std::cell::LazyCell;
use std::hash::Hash;
use std::ops::Range;

use super::partition::Partition;
use super::{Graph, Groups, Table};
use crate::id::{Id, StateId};
use crate::letters::{Diagram, Letters, Split};
use crate::limits::Result;
use crate::workspace::Workspace;

/// Once one state in this many has changed class, a sweep over all beats visiting predecessors.
const SWEEP_FROM: usize = 8;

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

/// Groups the states that show the same labels and edges on every word. On a partial automaton
/// that means equal labels and safe languages. `labels` may cover just the first states of the
/// table, if no edge leaves them.
pub fn bisimilar<T: Arrow, L: Ord>(
    ws: &mut Workspace,
    table: &Table<T>,
    labels: &[L],
) -> Result<Classes> {
    let successors = |state| table[state].iter().filter_map(|cell: &T| cell.target());
    let graph = || StateId::all(labels.len()).map(successors).collect();
    let classes = refine(ws, labels, graph, |letters, state, class, cells| {
        cells.extend(table[state].iter().map(|cell| cell.merged(class)));
        letters.compress(table.split(state), cells)
    })?;
    Ok(classes.in_order())
}

/// The coarsest partition in which the states of a class have equal labels and signatures.
///
/// `sign` writes a state's signature, given the current classes. It must name the class of each
/// successor in `graph`, and depend on no other.
pub fn refine<L: Ord, S: Ord + Copy>(
    ws: &mut Workspace,
    labels: &[L],
    graph: impl FnOnce() -> Graph,
    mut sign: impl FnMut(&mut Letters, StateId, &[StateId], &mut Vec<S>) -> Result<Split>,
) -> Result<Classes> {
    let mut partition = Partition::by(labels);
    let predecessors = LazyCell::new(|| graph().reversed());
    let (mut cells, mut nearby, mut signature) = (Vec::new(), Vec::new(), Vec::new());
    let mut signatures: Vec<(Diagram, Range<u32>)> = Vec::new();
    let (mut signed, mut parts, mut moved) = (Vec::new(), Vec::new(), Vec::new());
    while !partition.stale_classes.is_empty() {
        signatures.resize(labels.len(), (Diagram::FALSE, 0..0));
        cells.clear();
        for state in partition.stale_states.drain(..) {
            let split = sign(&mut ws.letters, state, &partition.class_of, &mut signature)?;
            signatures[state] =
                (split.diagram()?, cells.len() as u32..(cells.len() + signature.len()) as u32);
            cells.append(&mut signature);
        }
        // Each class gets its signatures side by side, or sorting would miss the cache all the time.
        let stale_classes = std::mem::take(&mut partition.stale_classes);
        signed.clear();
        for &class in &stale_classes {
            signed.extend(partition.stale(class).iter().map(|&q| (q, signatures[q].clone())));
        }
        nearby.clear();
        for (_, (_, range)) in &mut signed {
            let start = nearby.len() as u32;
            nearby.extend_from_slice(&cells[range.start as usize..range.end as usize]);
            *range = start..nearby.len() as u32;
        }
        let diagrams = &ws.letters.diagrams;
        let row = |range: &Range<u32>| &nearby[range.start as usize..range.end as usize];
        let order = |(_, a): &(StateId, (Diagram, Range<u32>)),
                     (_, b): &(StateId, (Diagram, Range<u32>))| {
            row(&a.1).cmp(row(&b.1)).then_with(|| diagrams.compare(a.0, b.0))
        };
        let mut rest = &mut signed[..];
        for class in stale_classes {
            let signed;
            (signed, rest) = rest.split_at_mut(partition.stale(class).len());
            signed.sort_unstable_by(order);
            parts.clear();
            parts.extend(signed.chunk_by(|a, b| order(a, b).is_eq()).map(|part| part.len() as u32));
            partition.split(class, signed.iter().map(|entry| entry.0), &parts, &mut moved);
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
