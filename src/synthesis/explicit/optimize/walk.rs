//! A random walk over the circuits for a relation, which remembers the smallest.
//!
//! Each move computes one node in another way. Most keep the size or lower it, and a few add a gate
//! to get out of a dead end. Moves are found on samples. Unless those are exhaustive, they are
//! confirmed on diagrams, and an input that refutes them becomes a sample.

use fastrand::Rng;

use super::resubstitute::resubstitute;
use super::samples::{Samples, live_latches};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Diagram;
use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};
use crate::synthesis::circuit::Circuit;
use crate::synthesis::explicit::relation::Relation;

/// About how many operations on words take the time of one step.
const WORDS_PER_STEP: usize = 16;
/// How many moves are confirmed together at first. One wrong move undoes them all.
const FIRST_BATCH: usize = 4;
/// A descent ends after so many tries for each node without a gain. Nodes are picked at random, so
/// most have had a try by then.
const TRIES_PER_NODE: usize = 2;
/// One try in so many may add a gate, so that the walk mostly goes down or sideways.
const UPHILL_ODDS: u32 = 8;
/// A wrong batch yields samples from at most so many states, since each sample slows every move.
const MOST_REFUTATIONS: usize = 16;
const SAMPLES_PER_REFUTATION: usize = 2;

pub struct Walk {
    relation: Relation,
    samples: Samples,
    pub best: Circuit,
    pub size: usize,
    /// Where the walk is, and where it last was known to be right.
    current: Circuit,
    confirmed: Circuit,
    /// How many moves are confirmed together. It grows while the samples prove reliable.
    batch: usize,
}

impl Walk {
    pub fn new(ws: &Workspace, relation: Relation, start: Circuit, random: &mut Rng) -> Self {
        let (mut samples, best) = (Samples::new(ws, &relation, &start, random), start.swept());
        samples.run(&relation, &best);
        let (size, current, confirmed) = (best.size(), best.clone(), best.clone());
        Self { relation, samples, best, size, current, confirmed, batch: FIRST_BATCH }
    }

    /// Only goes down or sideways, until that has stopped paying or the `allowance` is used up.
    pub fn descend(
        &mut self,
        ws: &mut Workspace,
        random: &mut Rng,
        allowance: Allowance,
    ) -> Result<()> {
        let (mut tries, mut record) = (0, self.size);
        while tries < TRIES_PER_NODE * self.size && ws.steps_left(allowance) > 0 {
            tries += self.advance(ws, random, 0, allowance)?;
            if self.size < record {
                (tries, record) = (0, self.size);
            }
        }
        Ok(())
    }

    /// Also goes up now and then.
    pub fn wander(
        &mut self,
        ws: &mut Workspace,
        random: &mut Rng,
        allowance: Allowance,
    ) -> Result<()> {
        while self.size > 0 && ws.steps_left(allowance) > 0 {
            // It stays near the best size, so that it can come back down.
            let slack = 2 + self.size / 16;
            self.advance(ws, random, slack, allowance)?;
        }
        Ok(())
    }

    /// Tries a batch of moves that stay within `slack` of the best size. Returns their number.
    fn advance(
        &mut self,
        ws: &mut Workspace,
        random: &mut Rng,
        slack: usize,
        allowance: Allowance,
    ) -> Result<usize> {
        let (mut size, mut tries, mut moves) = (self.current.size(), 0, 0);
        // The moves that were made are confirmed even if the steps run out.
        ws.attempt("a batch of moves", allowance, |ws| {
            while moves < self.batch && tries < self.size && size > 0 {
                let nodes =
                    self.current.latch_nodes().start as u32..self.current.node_count() as u32;
                let extra =
                    usize::from(size < self.size + slack && random.u32(0..UPHILL_ODDS) == 0);
                let node = random.u32(nodes) as usize;
                let Self { relation, samples, current, .. } = self;
                let (next, mut work) =
                    resubstitute(relation, samples, current, node, extra, random);
                if let Some((next_size, next)) = next.map(|next| (next.size(), next)) {
                    work += next.node_count() * (16 + self.samples.words);
                    if next_size <= size + extra {
                        (self.current, size, moves) = (next, next_size, moves + 1);
                        self.samples.run(&self.relation, &self.current);
                    }
                }
                tries += 1;
                ws.spend(16 + work / WORDS_PER_STEP)?;
                if self.samples.is_exhaustive && size < self.size {
                    break;
                }
            }
            Ok(())
        })?;
        if moves > 0 && self.confirm(ws, random)? && size < self.size {
            (self.best, self.size) = (self.current.clone(), size);
        }
        self.relation.charge(ws)?;
        Ok(tries.max(1))
    }

    /// Whether the current circuit is right. If not, the walk goes back.
    fn confirm(&mut self, ws: &mut Workspace, random: &mut Rng) -> Result<bool> {
        if self.samples.is_exhaustive {
            return Ok(true);
        }
        let (live, mut refutations) =
            (live_latches(&self.current, &self.current.live()), Vec::new());
        for state in StateId::all(self.relation.rows.len()) {
            let faults = self.relation.faults(&self.current, live, state)?;
            ws.spend(self.current.gates.len() / 4)?;
            refutations.extend((faults != Diagram::FALSE).then_some((state, faults)));
            if refutations.len() == MOST_REFUTATIONS {
                break;
            }
        }
        for &(state, faults) in &refutations {
            for _ in 0..SAMPLES_PER_REFUTATION {
                self.samples.add(&self.relation, state, faults, random);
            }
        }
        if refutations.is_empty() {
            self.confirmed = self.current.clone();
            self.batch += self.batch.div_ceil(4).min(self.size);
        } else {
            self.current = self.confirmed.clone();
            self.batch -= self.batch / 4;
            self.samples.run(&self.relation, &self.current);
            ws.spend(4 * self.samples.words * self.current.latch_nodes().end)?;
        }
        Ok(refutations.is_empty())
    }
}
