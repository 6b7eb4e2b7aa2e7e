//! What the work on one automaton has to say.

use std::fmt::{Display, Write as _};
use std::io::{self, Write as _};
use std::sync::Arc;

use super::table::Neighbours;
use crate::{Error, Location, Options};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Yes = 0,
    No = 1,
    Error = 2,
}

/// Where an input begins.
#[derive(Clone)]
pub struct Place {
    pub file: Arc<str>,
    pub location: Option<Location>,
    /// The lines before the text in which the library counts its locations.
    pub lines_before: usize,
    /// If it is in a table, the rest of its row.
    pub neighbours: Option<Arc<Neighbours>>,
}

impl Place {
    pub fn of(file: &str) -> Self {
        Self { file: file.into(), location: None, lines_before: 0, neighbours: None }
    }

    /// The start of a message about a spot in this input, or else about all of it.
    pub fn prefix(&self, spot: Option<Location>) -> String {
        match spot.or(self.location) {
            Some(Location { line, column }) => {
                format!("{}:{}.{column}:", self.file, self.lines_before + line)
            }
            None => format!("{}:", self.file),
        }
    }
}

#[derive(Clone, Default)]
pub struct Report {
    /// For standard output, even if the results go to a file.
    pub heading: String,
    /// For standard output.
    pub results: Vec<u8>,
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

    /// A warning that is about no one automaton.
    pub fn warning(message: impl Display) -> Self {
        let mut report = Self::default();
        report.warn("rerail-hoa:", message);
        report
    }

    pub fn of_error(place: &Place, error: &Error) -> Self {
        let mut report = Self::default();
        report.error(place, error);
        report
    }

    pub fn error(&mut self, place: &Place, error: &Error) {
        self.fail(&place.prefix(error.location()), error.message());
        for line in error.excerpt().into_iter().flatten() {
            let _ = writeln!(self.notes, "  {line}");
        }
    }

    pub fn fail(&mut self, prefix: &str, message: impl Display) {
        self.status = Status::Error;
        let _ = writeln!(self.notes, "{prefix} {message}");
    }

    pub fn warn(&mut self, prefix: &str, message: impl Display) {
        let _ = writeln!(self.notes, "{prefix} warning: {message}");
    }

    /// The value of a call to the library about the input at `place`. Its warnings and its error
    /// are noted.
    pub fn take<T>(
        &mut self,
        place: &Place,
        options: &Options,
        result: Result<T, Error>,
    ) -> Option<T> {
        for warning in options.monitor.iter().flat_map(|monitor| monitor.take_warnings()) {
            self.warn(&place.prefix(warning.location), warning.message);
        }
        result.map_err(|error| self.error(place, &error)).ok()
    }

    /// Adds what `other` has to say.
    pub fn absorb(&mut self, other: Self) {
        self.notes += &other.notes;
        self.status = self.status.max(other.status);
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

/// Something to work on, or something to say at this point of the stream.
pub type Item<T> = Result<T, Report>;
