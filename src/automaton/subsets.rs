//! The subset construction, on symbolic letters.

use crate::graph::{Interner, Partial, StateSet, Table};
use crate::id::StateId;
use crate::letters::{Letters, Split};
use crate::limits::{Construction, Result};
use crate::monitor::Stage;
use crate::workspace::Workspace;

/// The successors of a set of states, for each block of a split.
pub fn successors(
    letters: &mut Letters,
    table: &Table<StateSet>,
    states: &[StateId],
) -> Result<(Split, Vec<Vec<StateId>>)> {
    let tidy = |letters: &mut Letters, split, sets: &mut Vec<Vec<StateId>>| {
        for set in sets.iter_mut() {
            set.sort_unstable();
            set.dedup();
        }
        letters.compress(split, sets)
    };
    let (mut split, mut sets) = (Split::WHOLE, vec![Vec::new()]);
    // Blocks with equal sets are merged now and then. Doing it after each state would take time
    // quadratic in the set, and never doing it could make the blocks exponential.
    let (mut untidy, mut allowance) = (0, 1024);
    for &state in states {
        let (meet, overlaps) = letters.meet(split, table.split(state))?;
        if meet != split {
            sets = overlaps.iter().map(|&(old, _)| sets[old as usize].clone()).collect();
            split = meet;
        }
        for (set, &(_, block)) in sets.iter_mut().zip(overlaps.iter()) {
            set.extend_from_slice(&table[state][block as usize]);
            untidy += 1 + table[state][block as usize].len();
        }
        if untidy > allowance {
            split = tidy(letters, split, &mut sets)?;
            (untidy, allowance) = (0, 1024 + sets.iter().map(Vec::len).sum::<usize>());
        }
    }
    Ok((tidy(letters, split, &mut sets)?, sets))
}

/// The deterministic automaton on the sets that some seeds reach. The seeds come first.
pub struct Subsets {
    pub table: Partial,
    pub sets: Interner<Vec<StateId>>,
}

impl Subsets {
    pub fn of(
        ws: &mut Workspace,
        table: &Table<StateSet>,
        seeds: impl IntoIterator<Item = Vec<StateId>>,
    ) -> Result<Self> {
        ws.monitor.enter(Stage::Subsets);
        let mut subsets = Self { table: Partial::default(), sets: seeds.into_iter().collect() };
        let (seeds, mut members) = (subsets.sets.len(), 0);
        while let Some(set) = subsets.sets.visit() {
            let (split, next) = successors(&mut ws.letters, table, &set)?;
            members += next.iter().map(Vec::len).sum::<usize>();
            subsets.table.push(split, next.into_iter().map(|set| Some(subsets.sets.intern(set))));
            ws.check_edges(members)?;
            ws.check_states(Construction::Subsets, subsets.sets.len() - seeds, 0)?;
        }
        Ok(subsets)
    }
}
