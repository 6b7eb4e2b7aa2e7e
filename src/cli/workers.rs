//! Working on several automata at once, with the results in input order.
//!
//! Each thread reads its next job itself, and prints whatever its result makes ready. So nothing
//! is read ahead, and no finished result waits for input.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

use super::flags::Common;
use super::output::Output;
use super::progress::{self, Display, Worker};
use super::report::{Item, Report, Status};
use crate::Options;

/// No job starts while results of this many bytes wait for a slow one before them.
const MOST_BACKLOG_BYTES: usize = 64 << 20;
/// Caps `--jobs`, since each thread reserves a stack.
const MOST_THREADS: usize = 256;
/// Ample for the recursion over propositions, also without optimization.
const STACK_BYTES: usize = 8 << 20;

/// The exit status, or why the command could not begin.
pub type Outcome = Result<Status, Report>;

pub struct Workers {
    pub options: Options,
    output: Output,
    is_verbose: bool,
}

/// Puts the reports back into input order.
struct Sequencer {
    output: Output,
    display: Display,
    /// The position of the first report that is not printed yet.
    next: usize,
    waiting: BTreeMap<usize, Report>,
    /// The bytes that the waiting reports hold.
    backlog: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn bytes_held(report: &Report) -> usize {
    size_of::<Report>() + report.results.capacity() + report.notes.capacity()
}

impl Sequencer {
    fn accept(&mut self, position: usize, report: Report) {
        debug_assert!(position >= self.next && !self.waiting.contains_key(&position));
        self.backlog += bytes_held(&report);
        self.waiting.insert(position, report);
        while let Some(report) = self.waiting.remove(&self.next) {
            self.next += 1;
            self.backlog -= bytes_held(&report);
            self.display.clear();
            if let Err(status) = self.output.deliver(report) {
                // Other threads may be blocked on input that never comes.
                std::process::exit(status as i32);
            }
        }
    }
}

impl Workers {
    /// Results go to `path`, or to standard output.
    pub fn new(common: &Common, path: Option<&Path>) -> Result<Self, Report> {
        let (mut options, jobs) = (common.options(), common.jobs);
        let threads = jobs.or_else(|| thread::available_parallelism().ok());
        options.threads = threads.map_or(1, NonZeroUsize::get).min(MOST_THREADS);
        Ok(Self { is_verbose: common.verbose, ..Self::writing(options, path, common.quiet)? })
    }

    pub fn writing(options: Options, path: Option<&Path>, quiet: bool) -> Result<Self, Report> {
        Ok(Self { options, output: Output::open(path, quiet)?, is_verbose: false })
    }

    /// `work` puts all it has to say into the report, and returns `None` only to end early.
    pub fn run<J>(
        self,
        jobs: impl Iterator<Item = Item<J>> + Send,
        work: impl Fn(J, &Options, &mut Report) -> Option<()> + Sync,
    ) -> Status {
        let workers: Vec<Worker> = (0..self.options.threads).map(|_| Worker::default()).collect();
        let jobs = Mutex::new(jobs.fuse().enumerate());
        let (output, display) = (self.output, Display::default());
        let sequencer = Mutex::new(Sequencer {
            output,
            display,
            next: 0,
            waiting: BTreeMap::new(),
            backlog: 0,
        });
        let has_room = Condvar::new();
        let serve = |worker: &Worker| {
            let mut options = self.options.clone();
            loop {
                drop(has_room.wait_while(lock(&sequencer), |sequencer| {
                    sequencer.backlog > MOST_BACKLOG_BYTES
                }));
                let Some((position, job)) = lock(&jobs).next() else { return };
                options.monitor = Some(worker.start(position, self.is_verbose));
                let attempt = |job| {
                    let mut report = Report::default();
                    catch_unwind(AssertUnwindSafe(|| work(job, &options, &mut report)))
                        .map(|_| report)
                };
                let report = job.map(attempt).unwrap_or_else(Ok).unwrap_or_else(|_| {
                    Report::failure("internal error, please report it with the input")
                });
                let mut sequencer = lock(&sequencer);
                sequencer.display.print_records(worker);
                worker.stop();
                // Waking costs a system call, even if nobody waits.
                let was_full = sequencer.backlog > MOST_BACKLOG_BYTES;
                sequencer.accept(position, report);
                if was_full {
                    has_room.notify_all();
                }
            }
        };
        thread::scope(|scope| {
            // Nothing is ever sent: the channel closes when the last thread ends.
            let (alive, ended) = mpsc::channel::<()>();
            let spawn = |worker| {
                let (alive, serve) = (alive.clone(), &serve);
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    serve(worker);
                    drop(alive);
                })
            };
            if workers.iter().map(spawn).take_while(Result::is_ok).count() == 0 {
                serve(&workers[0]);
            }
            drop(alive);
            while ended.recv_timeout(progress::TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
                let mut sequencer = lock(&sequencer);
                let done = sequencer.next;
                sequencer.display.show(done, &workers);
            }
        });
        let mut sequencer = lock(&sequencer);
        debug_assert!(sequencer.waiting.is_empty(), "a job has left no report");
        sequencer.display.clear();
        sequencer.output.finish()
    }
}
