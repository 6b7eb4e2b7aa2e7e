//! Calls that can be long or deep, and their errors and warnings.
//!
//! Each runs on a thread of its own, since a Python thread may have too little stack for the
//! recursion over diagrams. The caller waits without the GIL, and looks out for Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use rerail_hoa::{Error, ErrorKind, Location, Monitor, Next, Options, Traces, Warning};

/// Four times what the commands have. Pages that are never touched cost nothing.
const STACK: usize = 32 << 20;
/// How often Python's signal handlers get their turn.
const TICK: Duration = Duration::from_millis(50);
/// How long an interrupted call waits for its thread. Reading and printing cannot be cancelled, so
/// their thread is left to finish alone.
const GRACE: Duration = Duration::from_millis(250);

/// Read from `rerail._settings.Settings`.
#[derive(FromPyObject)]
pub struct Settings {
    max_states: usize,
    threads: usize,
    budget: u64,
    complete: bool,
    trust: bool,
    explain: bool,
    finite: bool,
    is_next_strong: Option<bool>,
    /// The file that messages are about.
    filename: Option<String>,
}

impl Settings {
    pub fn traces(&self) -> Traces {
        let next =
            self.is_next_strong.map(|is_strong| if is_strong { Next::Strong } else { Next::Weak });
        if self.finite { Traces::Finite(next) } else { Traces::Infinite }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.max_states, options.threads) = (self.max_states, self.threads);
        (options.budget, options.complete) = (self.budget, self.complete);
        (options.trust, options.explain) = (self.trust, self.explain);
        options
    }

    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (monitor, mut options) = (Monitor::default(), self.options());
        options.monitor = Some(monitor.clone());
        let result = wait(py, &monitor, move || work(&options))?;
        self.warn(py, &monitor.take_warnings())?;
        result.map_err(|error| raised(py, &error, self.filename.as_deref()))
    }

    pub fn warn(&self, py: Python, warnings: &[Warning]) -> PyResult<()> {
        warnings.iter().try_for_each(|warning| {
            let arguments = (&warning.message, &self.filename, warning.location.map(place));
            messages(py)?.call_method1("warn", arguments).map(drop)
        })
    }
}

/// As [`Settings::run`], for work that has no options.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    wait(py, &Monitor::default(), work)?.map_err(|error| raised(py, &error, None))
}

fn wait<T: Send + 'static>(
    py: Python,
    monitor: &Monitor,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    thread::Builder::new().stack_size(STACK).spawn(move || sender.send(work()).is_ok())?;
    let mut listen = |time| {
        // A receiver may move to another thread, but not be shared with one.
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match listen(TICK) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| {
                monitor.cancel();
                let _ = listen(GRACE);
            })?,
            Err(RecvTimeoutError::Disconnected) => {
                let message = "internal error, please report it with the input";
                return Err(exception(py, "InternalError", message));
            }
        }
    }
}

pub fn raised(py: Python, error: &Error, filename: Option<&str>) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Syntax => "ParseError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::Signals => "SignalError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Internal => return exception(py, "InternalError", error.message()),
        _ => "Error",
    };
    let excerpt = error.excerpt().map(|lines| lines.join("\n"));
    let arguments = (class, error.message(), filename, error.location().map(place), excerpt);
    let made = messages(py).and_then(|module| module.call_method1("reworded_error", arguments));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// An exception of a class in `rerail._messages`.
pub fn exception(py: Python, class: &str, message: &str) -> PyErr {
    let made = messages(py).and_then(|module| module.call_method1(class, (message,)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn warn(py: Python, message: &str) -> PyResult<()> {
    messages(py)?.call_method1("warn", (message,)).map(drop)
}

fn messages(py: Python) -> PyResult<Bound<PyModule>> {
    py.import("rerail._messages")
}

fn place(location: Location) -> (usize, usize) {
    (location.line, location.column)
}
