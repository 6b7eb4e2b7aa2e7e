//! What every algorithm needs at hand: the letters, the limits, and a place to report progress.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::letters::Letters;
use crate::limits::{self, Construction, Result, Stop};

pub struct Workspace {
    pub letters: Letters,
    pub max_states: usize,
    max_edges: usize,
    pub progress: Arc<Progress>,
    /// See [`Self::threshold`].
    is_strained: bool,
}

impl Default for Workspace {
    fn default() -> Self {
        Self::new(Letters::default(), limits::DEFAULT_MAX_STATES, Arc::default())
    }
}

impl Workspace {
    pub fn new(letters: Letters, max_states: usize, progress: Arc<Progress>) -> Self {
        let max_edges = max_states.saturating_mul(64).clamp(limits::EDGES, 1 << 31);
        Self { letters, max_states, max_edges, progress, is_strained: false }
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
        self.progress.count(states);
        if states > self.max_states.max(given).min(limits::INPUT_STATES) {
            return Err(Stop::States(what, self.max_states));
        }
        Ok(())
    }

    /// Guards a construction that is polynomial, but could still exhaust the memory.
    pub fn check_edges(&self, edges: usize) -> Result<()> {
        self.progress.count(edges);
        if edges > self.max_edges {
            return Err(Stop::Edges(self.max_edges));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Reading,
    Merging,
    Nesting,
    Residuals,
    Simulation,
    Subsets,
    Comparing,
    Determinizing,
    Solving,
    Printing,
}

/// Written by the thread that works, read by whoever wants to show it.
#[derive(Debug, Default)]
pub struct Progress {
    stage: Mutex<Stage>,
    count: AtomicUsize,
}

impl Progress {
    pub fn enter(&self, stage: Stage) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.count(0);
    }

    /// Records the size of whatever the current stage is building.
    pub fn count(&self, size: usize) {
        self.count.store(size, Ordering::Relaxed);
    }

    pub fn now(&self) -> (Stage, usize) {
        let stage = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        (stage, self.count.load(Ordering::Relaxed))
    }
}
