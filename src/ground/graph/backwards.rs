//! Searching a product backwards, without storing it.
//!
//! The edges into a pair are found from the edges into its two states, so a search needs only two
//! bits for each pair. It pays for all pairs, though, also those that do not matter. So it is the
//! last resort, for a product with an SCC that is too large to store.

use std::cell::Cell;

use super::pair_set::{ByLabel, PairSpace};
use super::{Bits, Groups, Interner, Pair, Partial};
use crate::ground::id::StateId;
use crate::ground::letters::{Letters, Overlaps, Split};
use crate::ground::limits::Result;
use crate::ground::monitor::Plan;
use crate::ground::workspace::Workspace;

/// The most pairs that wait in a list, to bound its memory. Others wait as bits, and are looked up
/// later.
const WAITING: usize = 1 << 16;
/// A pass that visits one pair in this many is likely to leave many waiting for the next.
const CROWDED: u64 = 256;
/// A product with this many edges takes little memory, so it is always worth storing.
const SMALL: usize = 1 << 22;
/// One more edge may be stored for every so many pairs. It takes as much memory as their bits would
/// in the backward search.
const SPARSE: u64 = 64;

/// How many edges of a product to store, before turning to a search through this many `pairs`.
pub fn worth_storing(ws: &Workspace, pairs: u64) -> usize {
    ws.threshold(SMALL).saturating_add(usize::try_from(pairs / SPARSE).unwrap_or(usize::MAX))
}

/// An edge, as its target sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    /// A number for the split of its source.
    split: StateId,
    block: u32,
    source: StateId,
}

/// One side of a product. A state's label and a letter must fix the label of the successor.
pub struct Factor {
    pub table: Partial,
    labels: Vec<StateId>,
    by_label: ByLabel,
    /// Sorted.
    arrivals: Groups<StateId, Arrival>,
}

impl Factor {
    pub fn new(table: Partial, labels: Vec<StateId>) -> Self {
        let (mut splits, mut edges) = (Interner::default(), Vec::new());
        for source in table.states() {
            let split = splits.intern(table.split(source));
            let edge = |(block, cell): (u32, &Option<StateId>)| {
                cell.map(|target| (target, Arrival { split, block, source }))
            };
            edges.extend((0..).zip(&table[source]).filter_map(edge));
        }
        edges.sort_unstable();
        let arrivals = Groups::collect(table.len(), edges.into_iter());
        Self { by_label: ByLabel::new(&labels), table, labels, arrivals }
    }

    pub fn pair_count(&self, other: &Self) -> u64 {
        PairSpace::new(&self.by_label, &other.labels).len()
    }
}

/// The product of two tables, on the pairs with equal labels. Sets of pairs hold their numbers.
pub struct Backwards<'a> {
    factors: [&'a Factor; 2],
    pub space: PairSpace<'a>,
    plan: &'a Plan,
    /// How many visits to pairs have been made, and how many the plan expects.
    visits: Cell<u64>,
    planned: Cell<u64>,
}

impl<'a> Backwards<'a> {
    /// The `plan` shows the progress, and expects this many `visits` to each pair. It grows if they
    /// are not enough.
    pub fn new(factors: [&'a Factor; 2], plan: &'a Plan, visits: u64) -> Self {
        let space = PairSpace::new(&factors[0].by_label, &factors[1].labels);
        Self {
            factors,
            planned: Cell::new(visits * space.len()),
            space,
            plan,
            visits: Cell::new(0),
        }
    }

    fn count_visit(&self) -> Result<()> {
        if self.visits.get() == self.planned.get() {
            self.planned.update(|planned| planned + self.space.len());
            self.plan.extend(self.space.len());
        }
        self.visits.update(|visits| visits + 1);
        self.plan.tick(self.visits.get())
    }

    /// Counts all that the plan expects as done.
    pub fn finish(self) -> Result<()> {
        self.plan.advance(self.planned.get() - self.visits.get() / Plan::BATCH * Plan::BATCH)
    }

    /// The pairs of `among` with a letter that `is_goal`. That function gets the positions of the
    /// letter's two cells in their tables.
    pub fn having(
        &self,
        ws: &mut Workspace,
        among: &Bits,
        is_goal: impl Fn([usize; 2]) -> bool,
    ) -> Result<Bits> {
        let [left, right] = self.factors.map(|factor| &factor.table);
        let mut having = Bits::empty(self.space.len())?;
        let mut latest = Latest::default();
        for [p, q] in among.iter().map(self.space.finder()) {
            let overlaps = latest.overlaps(&mut ws.letters, [left.split(p), right.split(q)])?;
            let starts = [left.range(p).start, right.range(q).start];
            if overlaps
                .iter()
                .any(|&(i, j)| is_goal([starts[0] + i as usize, starts[1] + j as usize]))
            {
                having.insert(self.space.number([p, q]));
            }
            ws.spend(overlaps.len())?;
            self.count_visit()?;
        }
        Ok(having)
    }

    /// The pairs with a path to `goals` that stays `within` a set. That set must include the goals.
    pub fn reaching(&self, ws: &mut Workspace, goals: Bits, within: Bits) -> Result<Bits> {
        // A pair is `open` until its predecessors have been visited. Each pass scans the bits for
        // pairs that are reached and open, which keeps to nearby memory. On a long path that would
        // take a pass for each pair, so new pairs also go on a stack and are visited at once,
        // unless the pass `is_crowded` with work anyway.
        let (mut reached, mut open) = (goals, within);
        let (mut waiting, mut latest, mut pair_of) =
            (Vec::new(), Latest::default(), self.space.finder());
        let (mut is_crowded, most) = (false, ws.threshold(WAITING));
        loop {
            let (first_visit, mut start) = (self.visits.get(), 0);
            while let Some(number) = reached.next_common(&open, start) {
                start = number;
                waiting.push(pair_of(number));
                while let Some(pair) = waiting.pop() {
                    open.remove(self.space.number(pair));
                    self.predecessors(ws, &mut latest, pair, |before| {
                        let number = self.space.number(before);
                        if open.contains(number) && reached.insert(number) && !is_crowded {
                            is_crowded = waiting.len() >= most;
                            waiting.push(before);
                        }
                    })?;
                }
            }
            match self.visits.get() - first_visit {
                0 => return Ok(reached),
                visits => is_crowded = visits > self.space.len() / CROWDED,
            }
        }
    }

    fn predecessors(
        &self,
        ws: &mut Workspace,
        latest: &mut Latest,
        [p, q]: Pair,
        mut visit: impl FnMut(Pair),
    ) -> Result<()> {
        let [left, right] = self.factors;
        let same_split = |a: &Arrival, b: &Arrival| a.split == b.split;
        for ours in left.arrivals[p].chunk_by(same_split) {
            for theirs in right.arrivals[q].chunk_by(same_split) {
                let splits =
                    [left.table.split(ours[0].source), right.table.split(theirs[0].source)];
                let overlaps = latest.overlaps(&mut ws.letters, splits)?;
                for &(i, j) in overlaps {
                    for edge in on_block(ours, i) {
                        let is_alike = |other: &&Arrival| {
                            right.labels[other.source] == left.labels[edge.source]
                        };
                        on_block(theirs, j)
                            .iter()
                            .filter(is_alike)
                            .for_each(|other| visit([edge.source, other.source]));
                    }
                }
                ws.spend(overlaps.len())?;
            }
        }
        self.count_visit()
    }
}

/// The edges for a block, among `arrivals` with one split.
fn on_block(arrivals: &[Arrival], block: u32) -> &[Arrival] {
    let rest = &arrivals[arrivals.partition_point(|edge| edge.block < block)..];
    &rest[..rest.iter().take_while(|edge| edge.block == block).count()]
}

/// The overlaps that were asked for last. Most pairs have the same ones as the pair before, and
/// even looking them up would take a fifth of the time.
#[derive(Default)]
struct Latest(Option<[Split; 2]>, Overlaps);

impl Latest {
    fn overlaps(&mut self, letters: &mut Letters, splits: [Split; 2]) -> Result<&[(u32, u32)]> {
        if self.0 != Some(splits) {
            *self = Self(Some(splits), letters.overlaps(splits[0], splits[1])?.clone());
        }
        Ok(&self.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ground::id::Id;
    use crate::ground::limits::Stop;

    #[test]
    fn a_search_shows_how_far_it_is_and_can_be_cancelled() {
        const STATES: usize = 256;
        let mut ring = Partial::default();
        (1..=STATES).for_each(|next| ring.push(Split::WHOLE, [Some(StateId::new(next % STATES))]));
        let ring = Factor::new(ring, vec![StateId::first(); STATES]);
        let (ws, seen) = (&mut Workspace::default(), Cell::new(0));
        let monitor = ws.monitor.clone();
        let plan = monitor.plan(ring.pair_count(&ring));
        let product = Backwards::new([&ring; 2], &plan, 1);
        let result = product.having(ws, &Bits::full(product.space.len()).unwrap(), |_| {
            let (progress, visits) = (monitor.progress(), seen.replace(seen.get() + 1));
            assert_eq!(progress.total, Some(STATES * STATES));
            assert_eq!(progress.count as u64, visits - visits % Plan::BATCH);
            if visits == 5 * Plan::BATCH {
                monitor.cancel();
            }
            false
        });
        assert_eq!((result.err(), seen.get()), (Some(Stop::Cancelled), 6 * Plan::BATCH));
    }
}
