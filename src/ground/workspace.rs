//! What every algorithm needs at hand: the letters, the limits, and a place to report progress.

use std::time::Instant;

use crate::ground::letters::{Diagrams, Letters};
use crate::ground::limits::{self, Construction, Result, Stop};
use crate::ground::monitor::Monitor;
use crate::ground::record::Record;

/// The limit on edges allows this many for each state, so that `--max-states` raises both.
const EDGES_PER_STATE: usize = 64;
/// Tables number their cells with 32 bits.
const MOST_EDGES: usize = 1 << 31;
/// In [`Workspace::check_work`], this many steps count as one edge.
const STEPS_PER_EDGE: u64 = 12;
/// What is charged for an operation on diagrams that has reached its limit, and so has not reported
/// its work: all the nodes that it may visit, at the weight that they have in a large store.
const FAILED_DIAGRAM_STEPS: usize = 4 * limits::DIAGRAM_STEPS;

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
    /// How many routes are under way.
    depth: usize,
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
        let max_edges = max_states.saturating_mul(EDGES_PER_STATE).clamp(limits::EDGES, MOST_EDGES);
        let (threads, steps, deadline, depth, is_strained) = (1, 0, u64::MAX, 0, false);
        Self {
            letters,
            max_states,
            max_edges,
            monitor,
            threads,
            steps,
            deadline,
            depth,
            is_strained,
        }
    }

    /// Starts on an empty store, and returns the old one.
    pub fn take_diagrams(&mut self) -> Diagrams {
        let old = std::mem::take(&mut self.letters).diagrams.at_rest();
        if self.is_strained {
            self.letters.strain();
        }
        old
    }

    /// Goes on in another store, and drops the present one.
    pub fn use_diagrams(&mut self, diagrams: Diagrams) {
        self.take_diagrams();
        self.letters.diagrams = diagrams;
    }

    /// Lowers all thresholds, so that small inputs take the routes meant for large ones.
    pub fn strain(&mut self) {
        self.is_strained = true;
        self.letters.strain();
    }

    /// A size at which an algorithm changes its method. No language or verdict may depend on it,
    /// and tests show that by lowering it to zero.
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

    /// Guards a construction whose states are so costly that counting them would stop it too late.
    /// Its steps since step `first` count towards the limit on edges, so it is refused within
    /// seconds.
    pub fn check_work(&self, first: u64) -> Result<()> {
        self.check_edges(
            usize::try_from((self.steps - first) / STEPS_PER_EDGE).unwrap_or(usize::MAX),
        )
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps > self.deadline { Err(Stop::Steps) } else { Ok(()) }
    }

    /// Does `work` on our diagrams, and spends its steps. It is broken off when they run out.
    pub fn on_diagrams<T>(&mut self, work: impl FnOnce(&mut Diagrams) -> Result<T>) -> Result<T> {
        let steps = self.steps_left(Allowance::ALL);
        self.letters.diagrams.bound_work(steps);
        let result = work(&mut self.letters.diagrams);
        let done = self.letters.diagrams.take_work();
        self.spend(done).and(result)
    }

    /// The steps that an attempt with this `allowance` would get now. For [`Allowance::ALL`], that
    /// is what the innermost attempt has left.
    pub fn steps_left(&self, allowance: Allowance) -> u64 {
        self.deadline_for(allowance).saturating_sub(self.steps)
    }

    fn deadline_for(&self, allowance: Allowance) -> u64 {
        self.deadline.min(allowance.end).min(self.steps.saturating_add(allowance.steps))
    }

    /// An allowance that ends `steps` from now. All attempts that get it share those steps.
    pub fn next_steps(&self, steps: u64) -> Allowance {
        Allowance::until(self.steps.saturating_add(steps))
    }

    /// Whether an attempt is under way that can run out of steps.
    pub fn is_attempting(&self) -> bool {
        self.deadline != u64::MAX
    }

    /// Tries something that we can do without. `None` if it goes past its `allowance` or reaches a
    /// limit on size, and then a record says why. Only an attempt makes [`Self::spend`] fail.
    pub fn attempt<T>(
        &mut self,
        route: &'static str,
        allowance: Allowance,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let (outer, began) = ((self.deadline, self.max_edges), self.now());
        self.deadline = self.deadline_for(allowance);
        self.max_edges = self.max_edges.min(allowance.edges);
        let result = work(self);
        (self.deadline, self.max_edges) = outer;
        let stop = match result {
            Ok(value) => return Ok(Some(value)),
            Err(stop) => stop,
        };
        let reason = stop.reason_to_give_up().ok_or(stop)?;
        let unreported = if stop == Stop::Diagram { FAILED_DIAGRAM_STEPS } else { 0 };
        // If an outer attempt is out of steps too, it is the one to be given up.
        self.spend(unreported)?;
        self.record(route, began, true, || reason);
        Ok(None)
    }

    /// Does `work`, and records that this route was taken, with what `outcome` says of the result.
    pub fn route<T, E>(
        &mut self,
        route: &'static str,
        work: impl FnOnce(&mut Self) -> std::result::Result<T, E>,
        outcome: impl FnOnce(&T) -> String,
    ) -> std::result::Result<T, E> {
        let began = self.now();
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result.inspect(|value| self.record(route, began, false, || outcome(value)))
    }

    fn now(&self) -> Moment {
        Moment { step: self.steps, time: self.monitor.is_recording().then(Instant::now) }
    }

    fn record(
        &self,
        route: &'static str,
        began: Moment,
        is_given_up: bool,
        outcome: impl FnOnce() -> String,
    ) {
        let Some(time) = began.time.map(|time| time.elapsed()) else { return };
        let (depth, steps, outcome) = (self.depth, self.steps - began.step, outcome());
        self.monitor.record(Record { route, depth, is_given_up, outcome, count: 1, steps, time });
    }
}

/// When a route began.
struct Moment {
    step: u64,
    /// Only read for a monitor that records it, as attempts can be very short.
    time: Option<Instant>,
}

/// What an attempt may use, within what the attempts around it have left.
#[derive(Clone, Copy)]
pub struct Allowance {
    steps: u64,
    /// The value of [`Workspace::steps`] at which it ends, no matter when the attempt began.
    end: u64,
    edges: usize,
}

impl Allowance {
    /// Only the limits on size end it.
    pub const ALL: Self = Self { steps: u64::MAX, end: u64::MAX, edges: usize::MAX };

    pub fn steps(steps: u64) -> Self {
        Self { steps, ..Self::ALL }
    }

    pub fn until(end: u64) -> Self {
        Self { end, ..Self::ALL }
    }

    /// For a construction that is quick, but may need much memory: the edges of any one graph.
    pub fn edges(edges: usize) -> Self {
        Self { edges, ..Self::ALL }
    }
}
