//! A status line for long work, on standard error if that is a terminal, and the records of `-v`.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::Monitor;

/// How often the status line is drawn: often enough to look alive, at no noticeable cost.
pub const TICK: Duration = Duration::from_millis(200);
/// Work that is quicker than this shows nothing.
const DISPLAY_DELAY: Duration = Duration::from_millis(500);

/// What one thread is doing.
#[derive(Default)]
pub struct Worker {
    job: Mutex<Option<Job>>,
}

#[derive(Clone)]
struct Job {
    /// Its place in the stream, counted from 0.
    position: usize,
    monitor: Monitor,
    began: Instant,
}

impl Worker {
    pub fn start(&self, position: usize, is_verbose: bool) -> Monitor {
        let monitor = if is_verbose { Monitor::recording() } else { Monitor::default() };
        self.set(Some(Job { position, monitor: monitor.clone(), began: Instant::now() }));
        monitor
    }

    pub fn stop(&self) {
        self.set(None);
    }

    fn job(&self) -> Option<Job> {
        self.job.lock().ok()?.clone()
    }

    fn set(&self, job: Option<Job>) {
        if let Ok(mut current) = self.job.lock() {
            *current = job;
        }
    }
}

pub struct Display {
    /// `None` if there is no terminal to draw on.
    began: Option<Instant>,
    is_drawn: bool,
}

impl Default for Display {
    fn default() -> Self {
        Self { began: io::stderr().is_terminal().then(Instant::now), is_drawn: false }
    }
}

impl Display {
    /// Prints the new records of a worker at once, since the run may be interrupted.
    pub fn print_records(&mut self, worker: &Worker) {
        let Some(Job { position, monitor, .. }) = worker.job() else { return };
        for record in monitor.take_records() {
            self.clear();
            let _ = writeln!(io::stderr(), "input {}: {record}", position + 1);
        }
    }

    /// Shows the job that has been running longest, which is the one that output waits for.
    pub fn show(&mut self, done: usize, workers: &[Worker]) {
        workers.iter().for_each(|worker| self.print_records(worker));
        if self.began.is_none_or(|began| began.elapsed() < DISPLAY_DELAY) {
            return;
        }
        let oldest = workers.iter().filter_map(Worker::job).min_by_key(|job| job.began);
        let Some(Job { monitor, began, .. }) = oldest else { return self.clear() };
        let seconds = began.elapsed().as_secs();
        let line = format!("automaton {}: {}, {seconds} s", done + 1, monitor.progress());
        self.is_drawn = write!(io::stderr(), "\r{line}\x1b[K").is_ok();
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
