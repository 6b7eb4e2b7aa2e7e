//! A status line for long work, on standard error if that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::Monitor;

pub const TICK: Duration = Duration::from_millis(200);
/// Work that is quicker than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

/// What one thread is doing.
#[derive(Default)]
pub struct Worker {
    /// The monitor of its current job, and when that began.
    job: Mutex<Option<(Monitor, Instant)>>,
}

impl Worker {
    pub fn start(&self) -> Monitor {
        let monitor = Monitor::default();
        self.set(Some((monitor.clone(), Instant::now())));
        monitor
    }

    pub fn stop(&self) {
        self.set(None);
    }

    fn set(&self, job: Option<(Monitor, Instant)>) {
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
    /// Shows the job that has been running longest, which is the one that output waits for.
    pub fn show(&mut self, done: usize, workers: &[Worker]) {
        if self.began.is_none_or(|began| began.elapsed() < PATIENCE) {
            return;
        }
        let busy = workers.iter().filter_map(|worker| worker.job.lock().ok()?.clone());
        let Some((monitor, since)) = busy.min_by_key(|job| job.1) else { return self.clear() };
        let seconds = since.elapsed().as_secs();
        let line = format!("automaton {}: {}, {seconds} s", done + 1, monitor.progress());
        self.is_drawn = write!(io::stderr(), "\r{line}\x1b[K").is_ok();
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
