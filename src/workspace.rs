//! What every algorithm needs at hand: the letters, the limits, and a place to report progress.

use crate::letters::{Diagrams, Letters};
use crate::limits::{self, Construction, Result, Stop};
use crate::monitor::Monitor;

#[derive(Clone)]
pub struct Workspace {
    pub letters: Letters,
    pub max_states: usize,
    pub max_edges: usize,
    pub monitor: Monitor,
    /// How many threads may share work that splits.
    pub threads: usize,
    /// The work done so far. A step is about one edge of a product. Counting steps, not time,
    /// makes runs repeat exactly.
    steps: u64,
    /// The step at which the innermost attempt is given up.
    deadline: u64,
    /// See [`Self::threshold`].
    is_strained: bool,
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new(Letters::default(), limits::DEFAULT_MAX_STATES, Monitor::default())
    }
}

impl Workspace {
    pub fn new(letters: Letters, max_states: usize, monitor: Monitor) -> Self {
        let max_edges = max_states.saturating_mul(64).clamp(limits::EDGES, 1 << 31);
        let (threads, steps, deadline, is_strained) = (1, 0, u64::MAX, false);
        Self { letters, max_states, max_edges, monitor, threads, steps, deadline, is_strained }
    }

    /// Starts on an empty arena, and returns the old one.
    pub fn take_diagrams(&mut self) -> Diagrams {
        let old = std::mem::take(&mut self.letters).diagrams.at_rest();
        if self.is_strained {
            self.letters.shrink_caches();
        }
        old
    }

    /// Lowers all thresholds, so that small inputs take the routes meant for large ones.
    pub fn strain(&mut self) {
        self.is_strained = true;
        self.letters.shrink_caches();
    }

    /// A size at which an algorithm changes its method. No result may depend on it, and tests
    /// show that by lowering it to zero.
    pub fn threshold(&self, usual: usize) -> usize {
        if self.is_strained { 0 } else { usual }
    }

    /// Guards a construction that can be exponential. Staying within the size of what was
    /// `given` is no blow-up, and always allowed.
    pub fn check_states(&self, what: Construction, states: usize, given: usize) -> Result<()> {
        self.monitor.count(states)?;
        if states > self.max_states.max(given).min(limits::INPUT_STATES) {
            return Err(Stop::States(what, self.max_states));
        }
        Ok(())
    }

    /// Guards a construction that is polynomial, but could still exhaust the memory.
    pub fn check_edges(&self, edges: usize) -> Result<()> {
        self.monitor.count(edges)?;
        if edges > self.max_edges {
            return Err(Stop::Edges(self.max_edges));
        }
        Ok(())
    }

    /// Guards a construction whose states can be large, and that began at step `first`. This keeps
    /// its refusal within seconds.
    pub fn check_work(&self, first: u64) -> Result<()> {
        self.check_edges(usize::try_from((self.steps - first) / 12).unwrap_or(usize::MAX))
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps > self.deadline { Err(Stop::Steps) } else { Ok(()) }
    }

    /// Whether an attempt is under way that [`Self::within`] may give up.
    pub fn is_attempting(&self) -> bool {
        self.deadline != u64::MAX
    }

    /// Tries a construction that is quick, but may need much memory. `None` if it builds a graph
    /// with more than `edges`, or past the limit.
    pub fn storing<T>(
        &mut self,
        edges: usize,
        attempt: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let outer = self.max_edges;
        self.max_edges = outer.min(edges);
        let result = self.within(u64::MAX, attempt);
        self.max_edges = outer;
        result
    }

    /// Tries something that we can do without. `None` if it takes more than `steps`, or builds a
    /// graph past the limit.
    pub fn within<T>(
        &mut self,
        steps: u64,
        attempt: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let outer = self.deadline;
        self.deadline = outer.min(self.steps.saturating_add(steps));
        let result = attempt(self);
        self.deadline = outer;
        match result {
            Err(Stop::Steps | Stop::Edges(_)) => self.spend(0).map(|()| None),
            other => other.map(Some),
        }
    }

    /// As [`Self::within`], but also `None` at the limits on states and diagrams.
    pub fn optional<T>(
        &mut self,
        steps: u64,
        attempt: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.within(steps, attempt) {
            Err(Stop::States(..) | Stop::Diagram) => Ok(None),
            other => other,
        }
    }
}
