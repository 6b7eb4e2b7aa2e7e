//! Partition refinement.
//!
//! Only states whose successors changed class are looked at again, and the largest part of a class
//! keeps its number, so a state changes class at most log n times. No choice depends on how the
//! states are numbered: the numbers of the classes are canonical if the labels are.

use std::collections::VecDeque;
use std::hash::Hash;
use std::ops::Range;

use super::{Graph, Groups, Partial, Table};
use crate::id::{Id, StateId};
use crate::letters::{Diagram, Letters, Split};
use crate::limits::Result;
use crate::workspace::Workspace;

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

    pub fn quotient(&self, letters: &mut Letters, table: &Partial) -> Result<Partial> {
        self.quotient_with(letters, table, |cell| cell.map(|target| self.of[target]))
    }
}

/// Groups states by equal label and equal safe language. `labels` may cover just the first states
/// of the table, if no edge leaves them.
pub fn safe_classes<L: Ord>(ws: &mut Workspace, table: &Partial, labels: &[L]) -> Result<Classes> {
    let graph = || StateId::all(labels.len()).map(|state| table.successors(state)).collect();
    let classes = refine(ws, labels, graph, |letters, state, class, cells| {
        cells.extend(table[state].iter().map(|cell| cell.map(|target| class[target])));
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
    if partition.queue.is_empty() {
        return Ok(partition.finish());
    }
    let predecessors = graph().reversed();
    let (mut cells, mut signature) = (Vec::new(), Vec::new());
    let mut signed: Vec<(StateId, Diagram, Range<u32>)> = Vec::new();
    let (mut parts, mut moved) = (Vec::new(), Vec::new());
    while let Some(class) = partition.queue.pop_front() {
        let Class { start, stale, end } = partition.classes[class];
        cells.clear();
        signed.clear();
        for &state in &partition.states[start as usize..stale as usize] {
            let split =
                sign(&mut ws.letters, state, &partition.class_of, &mut signature)?.diagram()?;
            signed.push((state, split, cells.len() as u32..(cells.len() + signature.len()) as u32));
            cells.append(&mut signature);
        }
        let row = |range: &Range<u32>| &cells[range.start as usize..range.end as usize];
        let diagrams = &ws.letters.diagrams;
        signed.sort_unstable_by(|a, b| {
            row(&a.2).cmp(row(&b.2)).then_with(|| diagrams.compare(a.1, b.1))
        });
        let mut next = start;
        for part in signed.chunk_by(|a, b| a.1 == b.1 && row(&a.2) == row(&b.2)) {
            parts.push(next..next + part.len() as u32);
            for &(state, ..) in part {
                partition.place(state, next);
                next += 1;
            }
        }
        // A stale state names a class that is newer than the others' signature.
        parts.extend((stale < end).then_some(stale..end));
        partition.split(class, &mut parts, &mut moved);
        partition.invalidate(moved.drain(..).flat_map(|state| &predecessors[state]).copied());
        ws.progress.count(partition.classes.len());
    }
    Ok(partition.finish())
}

/// A range of [`Partition::states`]. The states before `stale` need a new signature.
#[derive(Clone, Copy)]
struct Class {
    start: u32,
    stale: u32,
    end: u32,
}

struct Partition {
    states: Vec<StateId>,
    position: Vec<u32>,
    class_of: Vec<StateId>,
    classes: Vec<Class>,
    /// The classes with stale states.
    queue: VecDeque<StateId>,
}

impl Partition {
    fn by<L: Ord>(labels: &[L]) -> Self {
        let mut states: Vec<StateId> = StateId::all(labels.len()).collect();
        states.sort_by_key(|&state| &labels[state]);
        let (mut position, mut class_of) = (vec![0; states.len()], states.clone());
        let (mut classes, mut queue) = (Vec::new(), VecDeque::new());
        let mut start = 0;
        for part in states.chunk_by(|&a, &b| labels[a] == labels[b]) {
            let (class, end) = (StateId::new(classes.len()), start + part.len() as u32);
            for (place, &state) in (start..).zip(part) {
                (position[state], class_of[state]) = (place, class);
            }
            classes.push(Class { start, stale: end, end });
            queue.extend((part.len() > 1).then_some(class));
            start = end;
        }
        Self { states, position, class_of, classes, queue }
    }

    fn place(&mut self, state: StateId, position: u32) {
        (self.states[position as usize], self.position[state]) = (state, position);
    }

    /// Makes each part a class, and lists the states whose class number changed.
    fn split(&mut self, class: StateId, parts: &mut Vec<Range<u32>>, moved: &mut Vec<StateId>) {
        let largest = parts.iter().max_by_key(|part| part.len()).cloned();
        for part in parts.drain(..) {
            let fresh = Class { start: part.start, stale: part.start, end: part.end };
            if Some(&part) == largest.as_ref() {
                self.classes[class] = fresh;
                continue;
            }
            for &state in &self.states[part.start as usize..part.end as usize] {
                self.class_of[state] = StateId::new(self.classes.len());
                moved.push(state);
            }
            self.classes.push(fresh);
        }
    }

    fn invalidate(&mut self, states: impl Iterator<Item = StateId>) {
        let mut queued = Vec::new();
        for state in states {
            let class = self.class_of[state];
            let Class { start, stale, end } = self.classes[class];
            if end - start == 1 || self.position[state] < stale {
                continue;
            }
            queued.extend((stale == start).then_some(class));
            self.place(self.states[stale as usize], self.position[state]);
            self.place(state, stale);
            self.classes[class].stale += 1;
        }
        queued.sort_unstable();
        self.queue.extend(queued);
    }

    fn finish(self) -> Classes {
        Classes { of: self.class_of, count: self.classes.len() }
    }
}
