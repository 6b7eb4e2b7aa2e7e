//! What every algorithm needs at hand: the letters, the limits, and a place to report progress.

use crate::letters::{Diagrams, Letters};
use crate::limits::{self, Construction, Result, Stop};
use crate::monitor::Monitor;

pub struct Workspace {
    pub letters: Letters,
    pub max_states: usize,
    max_edges: usize,
    pub monitor: Monitor,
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
        Self { letters, max_states, max_edges, monitor, is_strained: false }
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
}
