//! The subset construction, on symbolic letters.
//!
//! The states of a set that share a split are handled together. Then the splits are met one by one,
//! and blocks that lead to the same set are merged in between, so that they stay few. Sixteen
//! states that each test a proposition of their own, and have one successor, need that.

use itertools::Itertools;

use crate::ground::graph::{Interner, Partial, StateSet, Table, ones};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::{Construction, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;

/// Up to this many blocks, merging equal ones costs more than it saves.
const FEW_BLOCKS: usize = 128;
/// The steps for a block of the result, whose set the caller goes on to hash and store.
const STEPS_PER_BLOCK: usize = 96;
/// The steps for a union besides one for each state, as it allocates and sorts.
const STEPS_PER_UNION: usize = 16;

/// The deterministic automaton on the sets that some seeds reach. The seeds come first.
pub struct Subsets {
    pub table: Partial,
    pub sets: Interner<Vec<StateId>>,
}

impl Subsets {
    /// `prune` may drop states from a sorted set, if the others accept all their words. It returns
    /// the steps that it took.
    pub fn of(
        ws: &mut Workspace,
        table: &Table<StateSet>,
        seeds: impl IntoIterator<Item = Vec<StateId>>,
        prune: impl Fn(&mut Vec<StateId>) -> usize,
        purpose: Construction,
    ) -> Result<Self> {
        ws.monitor.enter(Stage::Subsets);
        let mut subsets = Self { table: Partial::default(), sets: seeds.into_iter().collect() };
        let (seeds, first_step) = (subsets.sets.len(), ws.steps());
        let mut union = Marker(vec![0; table.len().div_ceil(64)]);
        while let Some(set) = subsets.sets.visit() {
            let (split, mut next) = successors(ws, table, set, &mut union)?;
            ws.spend(next.iter_mut().map(&prune).sum())?;
            let mut cells = next.into_iter().map(|set| Some(subsets.sets.intern(set))).collect();
            subsets.table.push_compressed(&mut ws.letters, split, &mut cells)?;
            ws.check_work(first_step)?;
            ws.check_states(purpose, subsets.sets.len() - seeds, 0)?;
        }
        Ok(subsets)
    }
}

/// The successors of a set of states, for each block of a split.
fn successors(
    ws: &mut Workspace,
    table: &Table<StateSet>,
    states: Vec<StateId>,
    union: &mut Marker,
) -> Result<(Split, Vec<Vec<StateId>>)> {
    let mut splits: Interner<Split> = Interner::default();
    let keyed = states.into_iter().map(|state| (splits.intern(table.split(state)), state));
    let keyed = keyed.sorted_unstable().collect_vec();
    // For each block, the sets whose union is its successor, as positions in `shares`.
    let (mut split, mut blocks) = (Split::WHOLE, vec![Vec::new()]);
    let (mut shares, mut steps): (Interner<Vec<StateId>>, usize) = Default::default();
    for group in keyed.chunk_by(|a, b| a.0 == b.0) {
        let share = |block: usize| {
            let lists = group.iter().map(|&(_, state)| &table[state][block][..]);
            shares.intern(union.of(lists, &mut steps))
        };
        let of_group = (0..table[group[0].1].len()).map(share).collect_vec();
        let (meet, overlaps) = ws.letters.meet(split, splits[group[0].0])?;
        if meet != split {
            blocks = overlaps.iter().map(|&(old, _)| blocks[old as usize].clone()).collect();
        }
        blocks
            .iter_mut()
            .zip(overlaps.iter())
            .for_each(|(list, &(_, j))| list.push(of_group[j as usize]));
        (split, steps) = (meet, steps + blocks.len());
        if blocks.len() > ws.threshold(FEW_BLOCKS) {
            for list in &mut blocks {
                let set = union.of(list.iter().map(|&share| &shares[share][..]), &mut steps);
                *list = vec![shares.intern(set)];
            }
            split = ws.letters.compress(split, &mut blocks)?;
        }
    }
    let whole =
        |list: &Vec<StateId>| union.of(list.iter().map(|&share| &shares[share][..]), &mut steps);
    let sets = blocks.iter().map(whole).collect();
    ws.spend(steps + STEPS_PER_BLOCK * blocks.len())?;
    Ok((split, sets))
}

/// Scratch space with a bit for each state, all clear between uses.
struct Marker(Vec<u64>);

impl Marker {
    /// The sorted union of some lists.
    fn of<'a>(
        &mut self,
        lists: impl Iterator<Item = &'a [StateId]>,
        steps: &mut usize,
    ) -> Vec<StateId> {
        let mut words = Vec::new();
        for list in lists {
            *steps += 1 + list.len();
            for state in list {
                let word = &mut self.0[state.index() / 64];
                words.extend((*word == 0).then_some(state.index() / 64));
                *word |= 1 << (state.index() % 64);
            }
        }
        words.sort_unstable();
        let mut set =
            Vec::with_capacity(words.iter().map(|&word| self.0[word].count_ones() as usize).sum());
        for word in words {
            set.extend(
                ones(std::mem::take(&mut self.0[word])).map(|bit| StateId::new(64 * word + bit)),
            );
        }
        *steps += STEPS_PER_UNION + set.len();
        set
    }
}
