//! What the work on one automaton has to say.

use std::fmt::{Display, Write as _};
use std::io::{self, Write as _};

use crate::error::{Error, Location};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Yes = 0,
    No = 1,
    Error = 2,
}

#[derive(Default)]
pub struct Report {
    /// For standard output.
    pub results: String,
    /// For standard error.
    pub notes: String,
    pub status: Status,
    /// Whether this stands for an automaton that was aborted.
    pub is_gap: bool,
}

impl Report {
    /// An error that is about no one automaton.
    pub fn failure(message: impl Display) -> Self {
        Self { notes: format!("rerail-hoa: {message}\n"), status: Status::Error, ..Self::default() }
    }

    pub fn of_error(file: &str, error: &Error) -> Self {
        let mut report = Self::default();
        report.error(file, error);
        report
    }

    pub fn error(&mut self, file: &str, error: &Error) {
        self.status = Status::Error;
        let gap = if error.location.is_some() { "" } else { " " };
        let _ = writeln!(self.notes, "{file}:{gap}{error}");
        if let Some(excerpt) = &error.excerpt {
            let _ = writeln!(self.notes, "  {}\n  {}^", excerpt.text, " ".repeat(excerpt.caret));
        }
    }

    pub fn warn(&mut self, file: &str, location: Location, message: impl Display) {
        let _ = writeln!(self.notes, "{file}:{location}: warning: {message}");
    }

    pub fn answer(&mut self, yes: bool, line: impl Display) {
        self.status = self.status.max(if yes { Status::Yes } else { Status::No });
        let _ = writeln!(self.results, "{line}");
    }

    /// Prints the notes. If standard error is broken too, the status is all that is left.
    pub fn announce(self) -> Status {
        let _ = io::stderr().write_all(self.notes.as_bytes());
        self.status
    }
}
