//! Watching and stopping a long call from another thread.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::ground::error::Warning;
use crate::ground::limits::{Result, Stop};
use crate::ground::record::Record;

/// Follows the calls that have it in their [`Options`](crate::Options). Clones share one state.
///
/// ```
/// use rerail_hoa::{Automaton, ErrorKind, Monitor, Options};
///
/// let (monitor, mut options) = (Monitor::default(), Options::default());
/// options.monitor = Some(monitor.clone());
/// monitor.cancel(); // Usually from another thread.
///
/// let all: Automaton = "HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--".parse()?;
/// assert_eq!(all.language(&options).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    stage: Mutex<Stage>,
    /// The size of what is being built.
    size: AtomicUsize,
    /// How much of the [`Plan`] that is shown is done, and its total. Zero if there is none.
    done: AtomicU64,
    total: AtomicU64,
    is_cancelled: AtomicBool,
    warnings: Mutex<Vec<Warning>>,
    /// `None` unless they are wanted.
    records: Option<Mutex<Vec<Record>>>,
}

/// How far a call has come. It displays as a short phrase, such as `nesting components, 512 built`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words that may change between versions.
    pub stage: &'static str,
    /// How much of it is done, in units of its own.
    pub count: usize,
    /// How much there is to do, if that is known. An estimate can grow.
    pub total: Option<usize>,
    /// During the exact search, the lower and the upper bound on the states.
    pub bounds: Option<[usize; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Reading,
    Merging,
    Nesting,
    Residuals,
    AllPairs,
    Simulation,
    Subsets,
    Determinizing,
    Comparing,
    Combining,
    Resolving,
    /// With the lower and the upper bound on the states.
    Proving([usize; 2]),
    Encoding,
    Solving,
    Controller,
    Numbering,
}

impl Stage {
    fn words(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Merging => "merging bisimilar states",
            Self::Nesting => "nesting components",
            Self::Residuals => "finding residuals",
            Self::AllPairs => "comparing all pairs",
            Self::Simulation => "simulation game",
            Self::Subsets => "subset construction",
            Self::Determinizing => "determinizing",
            Self::Comparing => "comparing languages",
            Self::Combining => "combining languages",
            Self::Resolving => "resolving branches",
            Self::Proving(_) => "exact search",
            Self::Controller => "shrinking the controller",
            Self::Encoding => "building the symbolic game",
            Self::Solving => "solving the game",
            Self::Numbering => "numbering states",
        }
    }
}

/// A panic in another thread is reported there, so its poison is ignored.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Monitor {
    /// A monitor that also keeps a [`Record`] of each route that a call takes or gives up.
    pub fn recording() -> Self {
        Self(Arc::new(Shared { records: Some(Mutex::default()), ..Shared::default() }))
    }

    /// The records since this was last asked. Only a [recording](Self::recording) monitor has any.
    pub fn take_records(&self) -> Vec<Record> {
        self.0.records.iter().flat_map(|records| std::mem::take(&mut *lock(records))).collect()
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.0.records.is_some()
    }

    pub(crate) fn record(&self, record: Record) {
        if let Some(records) = &self.0.records {
            record.add_to(&mut lock(records));
        }
    }

    /// What the latest call is doing now.
    pub fn progress(&self) -> Progress {
        let [done, total] = [&self.0.done, &self.0.total]
            .map(|count| usize::try_from(count.load(Ordering::Relaxed)).unwrap_or(usize::MAX));
        let count = if total > 0 { done.min(total) } else { self.0.size.load(Ordering::Relaxed) };
        let stage = *lock(&self.0.stage);
        let bounds = if let Stage::Proving(bounds) = stage { Some(bounds) } else { None };
        Progress { stage: stage.words(), count, total: (total > 0).then_some(total), bounds }
    }

    /// Makes the running calls, and all later ones, end soon with
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// The warnings of the calls since this was last asked. Those about the text of an automaton
    /// are its own: see [`Automaton::warnings`](crate::Automaton::warnings).
    pub fn take_warnings(&self) -> Vec<Warning> {
        std::mem::take(&mut lock(&self.0.warnings))
    }

    pub(crate) fn warn(&self, message: String) {
        lock(&self.0.warnings).push(Warning { location: None, message });
    }

    pub(crate) fn enter(&self, stage: Stage) {
        *lock(&self.0.stage) = stage;
        self.0.size.store(0, Ordering::Relaxed);
    }

    /// Announces an amount of work. Of plans inside one another, only the outermost is shown.
    pub(crate) fn plan(&self, total: u64) -> Plan {
        let order = Ordering::Relaxed;
        let is_shown = total > 0 && self.0.total.compare_exchange(0, total, order, order).is_ok();
        Plan { monitor: self.clone(), is_shown }
    }

    /// Records the size of what is being built, unless a plan is shown, which says more.
    pub(crate) fn count(&self, size: usize) -> Result<()> {
        if self.0.total.load(Ordering::Relaxed) == 0 {
            self.0.size.store(size, Ordering::Relaxed);
        }
        self.go_on()
    }

    /// Every long loop comes here, so that it can be cancelled.
    pub(crate) fn go_on(&self) -> Result<()> {
        if self.0.is_cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }
}

/// Work whose amount is known. Several threads may advance it.
pub struct Plan {
    monitor: Monitor,
    is_shown: bool,
}

impl Plan {
    /// Units that take only nanoseconds each are reported so many at a time.
    pub const BATCH: u64 = 1 << 12;

    /// To be called after each such unit, with the `count` that the caller has done.
    pub fn tick(&self, count: u64) -> Result<()> {
        if count.is_multiple_of(Self::BATCH) { self.advance(Self::BATCH) } else { Ok(()) }
    }

    pub fn extend(&self, amount: u64) {
        if self.is_shown {
            self.monitor.0.total.fetch_add(amount, Ordering::Relaxed);
        }
    }

    pub fn advance(&self, amount: u64) -> Result<()> {
        if self.is_shown {
            self.monitor.0.done.fetch_add(amount, Ordering::Relaxed);
        }
        self.monitor.go_on()
    }
}

impl Drop for Plan {
    fn drop(&mut self) {
        if self.is_shown {
            self.monitor.0.done.store(0, Ordering::Relaxed);
            self.monitor.0.total.store(0, Ordering::Relaxed);
        }
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { stage, bounds: Some([least, most]), .. } => {
                write!(f, "{stage}, {least} to {most} states")
            }
            Self { stage, count, total: Some(total), .. } => {
                write!(f, "{stage}, {count} of {total}")
            }
            Self { stage, count: 0, .. } => f.write_str(stage),
            Self { stage, count, .. } => write!(f, "{stage}, {count} built"),
        }
    }
}
