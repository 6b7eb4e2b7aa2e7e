//! The operations that users call. Each picks its way through reading, decomposing, rebuilding
//! and printing, and puts what went wrong into words.

mod chain;
mod claim;
mod dpw;
mod minimize;
mod present;
mod queries;
mod realizability;
mod unify;

use std::sync::Arc;

use crate::automaton::{Alphabet, Automaton, Body};
use crate::error::{Error, Location};
use crate::letters::Letters;
use crate::limits;
use crate::workspace::{Progress, Workspace};
pub use chain::rebuild;
pub use claim::Violation;
pub use queries::Difference;
pub use realizability::Semantics;

/// Settings for all operations. Start from [`Options::default`].
#[derive(Clone, Debug)]
pub struct Options {
    /// Keep the rejecting sink in results.
    pub complete: bool,
    /// Believe `acc-extension: rerailing` without proof. If it is false, results can be wrong.
    pub trust: bool,
    /// How many states a construction that can be exponential may build.
    pub max_states: usize,
    /// How many steps [`Automaton::to_dpw`] may spend on searching.
    pub budget: u64,
    /// For our own tests: lowers the thresholds at which algorithms change their method.
    #[doc(hidden)]
    pub strained: bool,
    pub(crate) progress: Arc<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            complete: false,
            trust: false,
            max_states: limits::DEFAULT_MAX_STATES,
            budget: limits::DEFAULT_BUDGET,
            strained: false,
            progress: Arc::default(),
        }
    }
}

impl Options {
    fn workspace(&self, letters: Letters) -> Workspace {
        let mut ws = Workspace::new(letters, self.max_states, self.progress.clone());
        if self.strained {
            ws.strain();
        }
        ws
    }
}

/// An automaton over the letters of some workspace, with what a message about it needs.
#[derive(Clone, Copy)]
struct Subject<'a> {
    body: &'a Body,
    alphabet: &'a Alphabet,
    numbers: &'a [u32],
    location: Location,
}

impl Automaton {
    /// The `name:` header.
    pub fn name(&self) -> Option<&str> {
        self.about.name.as_deref()
    }

    /// The names in `AP:`, or in `Alphabet:`.
    pub fn propositions(&self) -> &[String] {
        &self.about.alphabet.names
    }

    /// The number of states that the file defines.
    pub fn state_count(&self) -> usize {
        self.numbers.len()
    }

    fn subject(&self) -> Subject<'_> {
        let Self { body, about, numbers, location, .. } = self;
        Subject { body, alphabet: &about.alphabet, numbers, location: *location }
    }

    /// Runs `operation` on this automaton, and places its errors here.
    fn work<T>(
        &self,
        options: &Options,
        operation: impl FnOnce(Workspace, Subject) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let ws = options.workspace(self.letters.clone());
        operation(ws, self.subject()).map_err(|error| error.at(self.location))
    }
}
