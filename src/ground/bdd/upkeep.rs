//! When the garbage is collected, and when the variables are sifted.

use std::sync::Arc;

use super::apply::{Applying, Cache};
use super::sift::Sifter;
use super::table::Edge;
use super::{Bdd, Bdds, CACHE, SMALL};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::workspace::{Allowance, Workspace};

/// Sifting may take this many times the steps of all operations, so that it cannot swamp them.
const SIFTING_FACTOR: usize = 4;
/// Each sifting may take this many steps besides, so that a bad order can be mended early.
const FREE_SIFTING_STEPS: usize = 1 << 20;
/// Small diagrams are sifted too, once the operations since the last sifting have cost this many
/// times as much as a sifting does.
const RESIFT_FACTOR: usize = 4;
/// The next sifting waits until the diagrams have grown by this factor.
const GROWTH_AFTER_GAIN: usize = 2;
/// It waits longer if the last one saved less than a fifth of the nodes.
const GROWTH_AFTER_LITTLE_GAIN: usize = 3;
/// The next collection waits for this many times the live nodes, so that the new nodes pay for it.
const GROWTH_BEFORE_COLLECTING: usize = 3;
/// A collection only scans the nodes and the cache, so this many entries count as one step.
const SCANNED_PER_STEP: usize = 8;
/// One unused node may be kept for every so many steps of the operations.
const STEPS_PER_GARBAGE_NODE: usize = 16;
/// Collections come no later than this, which leaves the next operation room under the limit.
const LATEST_COLLECTION: usize = limits::GAME_NODES * 3 / 4;
/// The most unused nodes that are kept, so that the cached results about them stay valid.
const GARBAGE: usize = 1 << 19;

/// A pass of sifting that was broken off, and goes on before the next operation.
#[derive(Clone)]
pub struct Sifting {
    agenda: Vec<u32>,
    /// How many it has left.
    steps: usize,
    /// The nodes at its start.
    before: usize,
}

impl Bdds {
    /// Growth alone is no reason to sift before there are so many nodes.
    pub fn put_off_sifting(&mut self, nodes: usize) {
        self.sift_at = self.sift_at.max(nodes);
    }

    /// An operation that runs out of room is begun again, with more room and perhaps a better
    /// order.
    pub(super) fn run(
        &mut self,
        ws: &mut Workspace,
        operation: impl Fn(&mut Applying) -> Option<Edge>,
    ) -> Result<Bdd> {
        if self.table.count + self.pins.len() > self.collect_at || self.sifting.is_some() {
            self.tidy(ws, Vec::new(), 0)?;
        }
        loop {
            let most_nodes = limits::GAME_NODES.min(2 * self.collect_at);
            let (table, cache, finished) = (&mut self.table, &mut self.cache, Vec::new());
            let mut run = Applying { table, cache, ws, most_nodes, calls: 0, stop: None, finished };
            let result = operation(&mut run);
            let (uncounted, Applying { calls, stop, finished, .. }) = (run.uncounted_calls(), run);
            self.operation_steps += calls;
            stop.map_or(Ok(()), Err)?;
            if let Some(edge) = result {
                ws.spend(2 + uncounted)?;
                return Ok(self.pinned(edge));
            }
            if self.table.count >= limits::GAME_NODES {
                return Err(Stop::Game("decision diagram nodes", limits::GAME_NODES));
            }
            self.tidy(ws, finished, most_nodes)?;
        }
    }

    /// Collects the garbage, and sifts if much is left. The next collection waits for `room` nodes,
    /// as far as the limit allows.
    pub(super) fn tidy(
        &mut self,
        ws: &mut Workspace,
        mut roots: Vec<Edge>,
        room: usize,
    ) -> Result<()> {
        self.pins.retain(|pin| Arc::strong_count(pin) > 1);
        roots.extend(self.pins.iter().map(|pin| pin.edge));
        let mut steps = (self.table.nodes.len() + self.cache.room()) / SCANNED_PER_STEP;
        let uses = self.table.collect(roots);
        let before = self.table.count;
        let cost = self.latest_cost.max(before * self.variable_count());
        let is_sifting_due = self.operation_steps - self.sifted_at > RESIFT_FACTOR * cost;
        let mut sifted = Ok(());
        if before >= self.sift_at || is_sifting_due || self.sifting.is_some() {
            let mut sifter = Sifter::new(&mut self.table, uses, &self.is_glued);
            let mut sifting = self.sifting.take().unwrap_or_else(|| {
                let earned =
                    (SIFTING_FACTOR * self.operation_steps).saturating_sub(self.sifting_steps);
                (self.sifted_at, self.latest_cost) = (self.operation_steps, 0);
                Sifting { agenda: sifter.agenda(), steps: earned + FREE_SIFTING_STEPS, before }
            });
            // Sifting can take longer than all work so far. If it went on past the end of our turn,
            // a quicker route would have to wait for it.
            let left = usize::try_from(ws.steps_left(Allowance::ALL)).unwrap_or(usize::MAX);
            sifted =
                sifter.sift(&mut sifting.agenda, sifting.steps.min(left), || ws.monitor.go_on());
            self.latest_cost += sifter.work;
            self.sifting_steps += sifter.work;
            steps += sifter.work;
            let steps_left = sifting.steps.checked_sub(sifter.work);
            let after = self.table.count;
            let gained_little = 5 * after > 4 * sifting.before;
            let growth = if gained_little { GROWTH_AFTER_LITTLE_GAIN } else { GROWTH_AFTER_GAIN };
            self.sift_at = (growth * after).max(ws.threshold(SMALL));
            self.sifting = steps_left
                .filter(|_| !sifting.agenda.is_empty())
                .map(|steps| Sifting { steps, ..sifting });
            self.plan_collection(room);
            self.cache = Cache::with_room(self.collect_at.min(CACHE));
        } else {
            self.plan_collection(room);
            self.cache = self.cache.kept(&uses, self.collect_at.min(CACHE));
        }
        sifted.and(ws.spend(steps))
    }

    /// The longer the work has been going on, the more garbage is worth keeping for the cache's
    /// sake.
    fn plan_collection(&mut self, room: usize) {
        let worth_keeping = (self.operation_steps / STEPS_PER_GARBAGE_NODE).min(GARBAGE);
        let needed = GROWTH_BEFORE_COLLECTING * self.table.count + 2 * self.pins.len();
        self.collect_at =
            needed.max(worth_keeping).max(room).max(self.sift_at).min(LATEST_COLLECTION);
    }
}
