//! Why an automaton does not meet Definition 1, in words.

use std::fmt;

use super::language::only_infinite;
use super::{Options, Word};
use crate::given::automaton::{Automaton, Deterministic};
use crate::ground::error::{Error, ErrorKind};
use crate::ground::id::StateId;
use crate::paper::check::Flaw;
use crate::routes::language::{self, Breach, Refusal};

const UNCLAIMED: &str =
    "without `acc-extension: rerailing`, its branching keeps the meaning it has in HOA";

/// Why an automaton is not a rerailing automaton.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violation {
    /// The reason, in words.
    pub reason: String,
    /// A word that shows it, in Spot's syntax. An automaton without colors needs none.
    pub word: Option<String>,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)?;
        self.word.iter().try_for_each(|word| write!(f, ", on the word: {word}"))
    }
}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        let message = format!("this only claims to be a rerailing automaton: {violation}");
        Self::new(ErrorKind::NotRerailing, message)
    }
}

impl Automaton {
    /// Decides whether this is a rerailing automaton (Definition 1 of the paper), with every
    /// branch taken as a run. Returns `None` if it is.
    ///
    /// # Errors
    ///
    /// If the proof needs more than [`Options::max_states`] states.
    pub fn check(&self, options: &Options) -> Result<Option<Violation>, Error> {
        if self.is_finite() {
            return Err(only_infinite().at(self.location));
        }
        self.work(options, |ws| {
            let (body, breach) = (&self.body, language::breach(ws, &self.body)?);
            let is_plain = Deterministic::of(body).is_some() || body.canonical_colors().is_some();
            if breach.is_none() && !body.claims_rerailing && !is_plain {
                options.warn(UNCLAIMED.to_owned());
            }
            Ok(breach.map(|breach| self.violation(breach)))
        })
    }

    pub(super) fn worded(&self, refusal: Refusal) -> Error {
        match refusal {
            Refusal::Stop(stop) => stop.into(),
            Refusal::Alternating => Error::new(ErrorKind::Unsupported, refusal),
            Refusal::FalseClaim(breach) => self.violation(breach).into(),
        }
    }

    fn violation(&self, breach: Breach) -> Violation {
        let Breach::Flaw(flaw, word, states) = breach else {
            let reason = "its acceptance is not a parity condition, so its edges have no colors";
            return Violation { reason: reason.to_owned(), word: None };
        };
        let name = |state: StateId| match states[state] {
            Some(state) => format!("state {}", self.numbers[state]),
            None => "the sink of the missing edges".to_owned(),
        };
        let reason = match flaw {
            Flaw::Derailment { state, color } => format!(
                "a run from {} stays at color {} or above, \
                 but none comes to a point from which all runs do",
                name(state),
                color.0
            ),
            Flaw::Disagreement { after, accepting, rejecting } => format!(
                "after {after} letter(s), {} accepts the rest and {} rejects it",
                name(accepting),
                name(rejecting)
            ),
        };
        let word = Word::of_lasso(&self.about.alphabet, &word).to_string();
        Violation { reason, word: Some(word) }
    }
}
