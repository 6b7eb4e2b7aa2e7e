//! Transition tables: for each state, a split of the alphabet and a cell per block.

use std::hash::Hash;
use std::ops::Index;
use std::sync::Arc;

use super::{Graph, Groups, SccId, Sccs};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagrams, Import, Letter, Letters, Split};
use crate::ground::limits::{FIRST_ROOM, OrBug, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<T> {
    splits: Vec<Split>,
    rows: Groups<StateId, T>,
}

/// A deterministic automaton structure, in which a letter may have no successor.
pub type Partial = Table<Option<StateId>>;

/// A sorted set of successors. It is shared, since many edges may lead to the same large set.
pub type StateSet = Arc<[StateId]>;

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { splits: Vec::new(), rows: Groups::default() }
    }
}

impl<T> Table<T> {
    pub fn push(&mut self, split: Split, cells: impl IntoIterator<Item = T>) {
        if self.splits.capacity() == 0 {
            *self = Self {
                splits: Vec::with_capacity(FIRST_ROOM / 2),
                rows: Groups::with_capacity(FIRST_ROOM / 2, FIRST_ROOM),
            };
        }
        self.splits.push(split);
        self.rows.push(cells);
    }

    /// Adds a row with equal cells merged, and leaves `cells` empty for the next one.
    pub fn push_compressed(
        &mut self,
        letters: &mut Letters,
        split: Split,
        cells: &mut Vec<T>,
    ) -> Result<()>
    where
        T: Clone + Eq + Hash,
    {
        let split = letters.compress(split, cells)?;
        self.push(split, cells.drain(..));
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.splits.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<T> {
        StateId::all(self.len())
    }

    pub fn split(&self, state: StateId) -> Split {
        self.splits[state]
    }

    /// The cells of all rows.
    pub fn cells(&self) -> &[T] {
        self.rows.items()
    }

    /// Where a state's row lies in [`Self::cells`].
    pub fn range(&self, state: StateId) -> std::ops::Range<usize> {
        self.rows.range(state)
    }

    pub fn read(&self, letters: &Letters, state: StateId, letter: &Letter) -> Result<&T> {
        Ok(&self[state][letters.block_of(self.split(state), letter)?])
    }

    /// What each of the first `count` states has for a letter.
    pub fn column(&self, letters: &Letters, count: usize, letter: &Letter) -> Result<Vec<T>>
    where
        T: Copy,
    {
        let mut column = Vec::with_capacity(count);
        // States often have the split of the one before, and then also its block.
        for run in self.splits[..count].chunk_by(|a, b| a == b) {
            let block = letters.block_of(run[0], letter)?;
            let states = column.len()..column.len() + run.len();
            column.extend(states.map(|state| self[StateId::new(state)][block]));
        }
        Ok(column)
    }

    /// The variables that some row tests, in ascending order. All rows must be compressed.
    pub fn support(&self, diagrams: &Diagrams) -> Result<Vec<u32>> {
        let roots = self.splits.iter().map(|split| split.diagram());
        Ok(diagrams.support(roots.collect::<Result<_>>()?))
    }

    /// The same table over the letters `into`.
    pub fn imported(&self, import: &mut Import, into: &mut Letters) -> Result<Self>
    where
        T: Clone,
    {
        let mut table = Self::default();
        for state in self.states() {
            let (split, blocks) = import.split(into, self.split(state))?;
            table.push(*split, blocks.iter().map(|&block| self[state][block as usize].clone()));
        }
        Ok(table)
    }

    /// The same table, with a diagram built for each split.
    pub fn with_diagrams(self, letters: &mut Letters) -> Result<Self>
    where
        T: Clone + Eq + Hash,
    {
        if self.splits.iter().all(|split| split.diagram().is_ok()) {
            return Ok(self);
        }
        let (mut table, mut cells) = (Self::default(), Vec::new());
        for state in self.states() {
            cells.extend_from_slice(&self[state]);
            table.push_compressed(letters, self.split(state), &mut cells)?;
        }
        Ok(table)
    }

    pub fn map<U>(&self, cell: impl FnMut(&T) -> U) -> Table<U> {
        Table { splits: self.splits.clone(), rows: self.rows.map(cell) }
    }

    /// The rows of `states`, in that order, with their cells mapped.
    pub fn select<U>(
        &self,
        states: impl IntoIterator<Item = StateId>,
        mut cell: impl FnMut(StateId, &T) -> U,
    ) -> Table<U> {
        // All rows are found first, so that the processor can wait for many cache misses at once.
        let old_rows: Vec<_> = states.into_iter().map(|state| (state, &self[state])).collect();
        let splits = old_rows.iter().map(|&(state, _)| self.split(state)).collect();
        let mut rows =
            Groups::with_capacity(old_rows.len(), old_rows.iter().map(|row| row.1.len()).sum());
        for (state, row) in old_rows {
            rows.push(row.iter().map(|old| cell(state, old)));
        }
        Table { splits, rows }
    }
}

impl<T> Index<StateId> for Table<T> {
    type Output = [T];

    fn index(&self, state: StateId) -> &[T] {
        &self.rows[state]
    }
}

/// What a block of letters leads to: some states, or none.
pub trait Cell {
    fn targets(&self) -> &[StateId];

    /// Renames the targets, and drops those without a new name.
    fn renamed(&self, name: impl FnMut(StateId) -> Option<StateId>) -> Self;
}

impl Cell for Option<StateId> {
    fn targets(&self) -> &[StateId] {
        self.as_slice()
    }

    fn renamed(&self, name: impl FnMut(StateId) -> Option<StateId>) -> Self {
        self.and_then(name)
    }
}

impl Cell for StateSet {
    fn targets(&self) -> &[StateId] {
        self
    }

    fn renamed(&self, name: impl FnMut(StateId) -> Option<StateId>) -> Self {
        let mut targets: Vec<StateId> = self.iter().copied().filter_map(name).collect();
        targets.sort_unstable();
        targets.into()
    }
}

/// An SCC with at least one edge, cut out of a table.
pub struct Subgraph<T = Option<StateId>> {
    pub table: Table<T>,
    /// What each state was called in the whole table, in ascending order.
    pub states: Vec<StateId>,
}

impl<T: Cell> Table<T> {
    pub fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> + Clone {
        self[state].iter().flat_map(|cell| cell.targets().iter().copied())
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::with_capacity(self.len(), self.cells().len());
        self.states().for_each(|state| graph.push(self.successors(state)));
        graph
    }

    /// The SCCs with an edge, each before those that can reach it.
    pub fn subgraphs(&self) -> impl Iterator<Item = Subgraph<T>> {
        self.subgraphs_of(self.graph().sccs())
    }

    /// As [`Self::subgraphs`], given the table's SCCs.
    pub fn subgraphs_of(&self, sccs: Sccs) -> impl Iterator<Item = Subgraph<T>> {
        let members = sccs.members();
        let Sccs { of, is_cycle } = sccs;
        // The SCC of each state and its name in there, side by side for the cache.
        let mut places: Vec<_> = of.into_iter().map(|scc| (scc, StateId::first())).collect();
        for (_, states) in members.iter() {
            for (index, &state) in states.iter().enumerate() {
                places[state].1 = StateId::new(index);
            }
        }
        SccId::all(members.len()).filter(move |&scc| is_cycle[scc]).map(move |scc| {
            let states = members[scc].to_vec();
            let inside = |target: StateId| (places[target].0 == scc).then_some(places[target].1);
            let table = self.select(states.iter().copied(), |_, cell| cell.renamed(inside));
            Subgraph { table, states }
        })
    }
}

impl<T: Copy> Table<Option<T>> {
    /// The table, which must have an edge for every letter.
    pub fn complete(&self) -> Result<Table<T>> {
        let mut table = Table::default();
        for state in self.states() {
            let row: Option<Vec<T>> = self[state].iter().copied().collect();
            table.push(self.split(state), row.or_bug("a complete table lacks an edge")?);
        }
        Ok(table)
    }
}

impl Partial {
    /// Adds the states of `other` after our own.
    pub fn append(&mut self, other: &Self) {
        let offset = self.len();
        let shifted = |cell: &Option<StateId>| cell.map(|to| StateId::new(offset + to.index()));
        other.states().for_each(|q| self.push(other.split(q), other[q].iter().map(shifted)));
    }
}
