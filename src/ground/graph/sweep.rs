//! The cycles of a product that is too large to store.
//!
//! The caller marks some edges of the left table as *keys*, and wants the SCCs of the product that
//! contain a key edge. The pairs that key edges lead to are the *seeds*. What they reach is built
//! in small *portions*, one at a time, and only a bit is kept for each pair that is done.
//!
//! `michel` of `cargo bench` has such products.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::pair_set::{ByLabel, PairSet, PairSpace};
use super::{Pair, Partial, Product, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Block, Letters, Split};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// A set of pairs may take 128 MiB as bits. Beyond that it lists those that are reached.
const MOST_BITS: usize = 1 << 30;
/// How many pairs a portion should have: enough to be worth setting up, in little memory. It is
/// larger if one seed reaches more.
const PORTION: usize = 1 << 12;

/// Some states for each block of a split.
type ByBlock = Vec<Vec<StateId>>;

/// The targets of key edges, by the label of their source, then by its split and the block.
#[derive(Default)]
pub struct KeyTargets(FxHashMap<StateId, Vec<(Split, ByBlock)>>);

impl KeyTargets {
    /// Each edge comes with the label of its source, its letters and its target.
    pub fn new(edges: impl Iterator<Item = (StateId, Block, StateId)>) -> Self {
        let mut grouped: FxHashMap<(StateId, Split), ByBlock> = FxHashMap::default();
        for (label, (split, block), target) in edges {
            let blocks = grouped.entry((label, split)).or_default();
            blocks.resize(blocks.len().max(block as usize + 1), Vec::new());
            blocks[block as usize].push(target);
        }
        let mut all = Self::default();
        for ((label, split), mut blocks) in grouped {
            for targets in &mut blocks {
                targets.sort_unstable();
                targets.dedup();
            }
            all.0.entry(label).or_default().push((split, blocks));
        }
        all
    }

    /// Takes the row of a right state with this `label`, and shows `reached` each pair of a key
    /// edge's target and the row's target on the same letter.
    pub fn with(
        &self,
        letters: &mut Letters,
        label: StateId,
        split: Split,
        row: &[Option<StateId>],
        mut reached: impl FnMut(Pair),
    ) -> Result<()> {
        for (key_split, blocks) in self.0.get(&label).into_iter().flatten() {
            for &(i, j) in letters.overlaps(*key_split, split)?.iter() {
                if let (Some(targets), Some(next)) = (blocks.get(i as usize), row[j as usize]) {
                    targets.iter().for_each(|&target| reached([target, next]));
                }
            }
        }
        Ok(())
    }
}

/// The left table, prepared for products with many right ones.
pub struct Sweep {
    /// Each edge tells whether it is a key.
    table: Table<Option<(StateId, bool)>>,
    by_label: ByLabel,
    key_targets: KeyTargets,
}

impl Sweep {
    pub fn new(table: Table<Option<(StateId, bool)>>, labels: &[StateId]) -> Self {
        let keys_of = |state: StateId| {
            let (label, split) = (labels[state], table.split(state));
            let keys = (0..)
                .zip(&table[state])
                .filter_map(|(block, cell)| Some((block, cell.filter(|edge| edge.1)?.0)));
            keys.map(move |(block, target)| (label, (split, block), target))
        };
        let key_targets = KeyTargets::new(table.states().flat_map(keys_of));
        Self { table, by_label: ByLabel::new(labels), key_targets }
    }

    /// A sweep that finds all SCCs. Its keys are the edges that lead back in breadth-first order,
    /// as every cycle has one. `table` must be strongly connected.
    pub fn of_all_cycles(table: &Partial, labels: &[StateId]) -> Self {
        let mut ranks = vec![0; table.len()];
        for (rank, state) in (0..).zip(table.graph().breadth_first(vec![StateId::first()])) {
            ranks[state] = rank;
        }
        let edge = |from: StateId, to: StateId| (to, ranks[to] <= ranks[from]);
        Self::new(table.select(table.states(), |from, cell| cell.map(|to| edge(from, to))), labels)
    }

    /// Shows `visit` the SCCs with a key edge in the product with `right`, on pairs with equal
    /// labels, until it finds something.
    pub fn find<T>(
        &self,
        ws: &mut Workspace,
        right: &Partial,
        labels: &[StateId],
        mut visit: impl FnMut(&mut Workspace, Product) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let space = PairSpace::new(&self.by_label, labels);
        let most_bits = ws.threshold(MOST_BITS);
        let mut seeds = PairSet::new(&space, most_bits)?;
        for state in right.states() {
            let (split, row, mut steps) = (right.split(state), &right[state], 1);
            self.key_targets.with(&mut ws.letters, labels[state], split, row, |pair| {
                seeds.insert(space.number(pair));
                steps += 1;
            })?;
            ws.spend(steps)?;
            ws.check_edges(seeds.listed())?;
        }
        let (mut done, mut batch) = (PairSet::new(&space, most_bits)?, 1);
        // No pair is built twice, so their number bounds the work.
        let (mut seeds, plan) = (seeds.iter(), ws.monitor.plan(space.len()));
        loop {
            let open = seeds.by_ref().filter(|&seed| !done.contains(seed)).take(batch);
            let open = open.map(space.finder()).collect_vec();
            if open.is_empty() {
                return Ok(None);
            }
            // A finished portion holds all that it reaches, so no new cycle passes through it.
            let portion = Product::with(ws, &self.table, right, open, |&edge, &next, pairs| {
                let pair = [edge?.0, next?];
                (!done.contains(space.number(pair))).then(|| pairs.intern(pair))
            })?;
            portion.pairs.iter().for_each(|&pair| _ = done.insert(space.number(pair)));
            ws.check_edges(done.listed())?;
            plan.advance(portion.pairs.len() as u64)?;
            let is_small = portion.pairs.len() < ws.threshold(PORTION);
            batch = if is_small { 2 * batch } else { batch.div_ceil(2) };
            for cycle in portion.cycles() {
                if self.has_key(&mut ws.letters, right, &cycle)?
                    && let Some(found) = visit(ws, cycle)?
                {
                    return Ok(Some(found));
                }
            }
        }
    }

    fn has_key(&self, letters: &mut Letters, right: &Partial, cycle: &Product) -> Result<bool> {
        for (state, &[p, q]) in cycle.table.states().zip(&cycle.pairs) {
            let overlaps = letters.overlaps(self.table.split(p), right.split(q))?;
            let is_key = |block: u32| self.table[p][block as usize].is_some_and(|edge| edge.1);
            let mut edges = overlaps.iter().zip(&cycle.table[state]);
            if edges.any(|(&(block, _), next)| next.is_some() && is_key(block)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
