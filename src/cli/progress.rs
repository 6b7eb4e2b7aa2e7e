//! A status line for long work, on standard error if that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::workspace::{Progress, Stage};

pub const TICK: Duration = Duration::from_millis(200);
/// Work that is quicker than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);

/// What one thread is doing.
#[derive(Default)]
pub struct Worker {
    pub progress: Arc<Progress>,
    busy_since: Mutex<Option<Instant>>,
}

impl Worker {
    pub fn start(&self) {
        self.progress.enter(Stage::Reading);
        self.set_busy(Some(Instant::now()));
    }

    pub fn stop(&self) {
        self.set_busy(None);
    }

    fn set_busy(&self, since: Option<Instant>) {
        if let Ok(mut busy_since) = self.busy_since.lock() {
            *busy_since = since;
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
        let busy =
            workers.iter().filter_map(|worker| Some(((*worker.busy_since.lock().ok()?)?, worker)));
        let Some((since, worker)) = busy.min_by_key(|job| job.0) else { return self.clear() };
        let (stage, size) = worker.progress.now();
        let size = if size > 0 { format!(", {size} built") } else { String::new() };
        let seconds = since.elapsed().as_secs();
        let line = format!("automaton {}: {}{size}, {seconds} s", done + 1, describe(stage));
        self.is_drawn = write!(io::stderr(), "\r{line}\x1b[K").is_ok();
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

fn describe(stage: Stage) -> &'static str {
    match stage {
        Stage::Reading => "reading",
        Stage::Merging => "merging bisimilar states",
        Stage::Nesting => "nesting components",
        Stage::Residuals => "finding residuals",
        Stage::Simulation => "simulation game",
        Stage::Subsets => "subset construction",
        Stage::Comparing => "comparing languages",
        Stage::Determinizing => "resolving branches",
        Stage::Solving => "solving the game",
        Stage::Printing => "printing",
    }
}
