//! Proving or refuting that an automaton meets Definition 1.

use std::fmt;

use super::{Options, Subject};
use crate::automaton::Automaton;
use crate::decompose::rerailing::{self, Derailment, Reach};
use crate::decompose::{Branching, Deterministic, is_copy};
use crate::error::{Error, ErrorKind};
use crate::id::StateId;
use crate::limits::{self, Stop};
use crate::print::word;
use crate::rebuild::compare::{Comparison, DIFFERENT};
use crate::rebuild::{self, Flat, Forest};
use crate::workspace::Workspace;

/// Why an automaton is not a rerailing automaton.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violation {
    /// The reason, in words.
    pub reason: String,
    /// A word that shows it, in Spot's syntax. An automaton without colors needs none.
    pub word: Option<String>,
}

impl Violation {
    fn no_colors() -> Self {
        let reason = "its acceptance is not a parity condition, so its edges have no colors";
        Self { reason: reason.to_owned(), word: None }
    }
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
        self.work(options, |mut ws, subject| {
            let Some(colors) = subject.body.acceptance.colors() else {
                return Ok(Some(Violation::no_colors()));
            };
            if Deterministic::of(subject.body).is_ok() {
                return Ok(None);
            }
            let (automaton, states) = Branching::of(&mut ws, subject.body, &colors)?;
            if recognize_minimal(&mut ws, &automaton)?.is_some() {
                return Ok(None);
            }
            Ok(subject.violation(&mut ws, &automaton, &states)?)
        })
    }
}

impl Subject<'_> {
    pub(super) fn minimize_claimed(self, ws: &mut Workspace, trust: bool) -> Result<Forest, Error> {
        let colors = self.body.acceptance.colors().ok_or_else(Violation::no_colors)?;
        let (automaton, states) = Branching::of(ws, self.body, &colors)?;
        if !trust {
            if let Some(forest) = recognize_minimal(ws, &automaton)? {
                return Ok(forest);
            }
            if let Some(violation) = self.violation(ws, &automaton, &states)? {
                return Err(violation.into());
            }
        }
        Ok(minimize_pruned(ws, &automaton)?)
    }

    /// Decides Definition 1 by subset constructions. `states` names the automaton's states.
    fn violation(
        self,
        ws: &mut Workspace,
        automaton: &Branching,
        states: &[Option<StateId>],
    ) -> limits::Result<Option<Violation>> {
        let name = |state: StateId| match states[state] {
            Some(state) => format!("state {}", self.numbers[state]),
            None => "the sink of the missing edges".to_owned(),
        };
        let reach = Reach::of(ws, automaton)?;
        if let Some(Derailment { state, color, word }) = reach.derailment(ws)? {
            let (state, color) = (name(state), color.0);
            let reason = format!(
                "a run from {state} stays at color {color} or above, \
                 but none comes to a point from which all runs do"
            );
            return Ok(Some(Violation { reason, word: Some(word::lasso(self.alphabet, &word)) }));
        }
        let (tracker, mut chain) = reach.languages(ws)?;
        let forest = rebuild::recurse_build(ws, tracker, &mut chain)?;
        let Some(mut witness) =
            Comparison::of(&forest, &forest).witness(ws, &reach.siblings(), &DIFFERENT)?
        else {
            return Ok(None);
        };
        let prefix = reach.word_to_siblings(ws, witness.start)?;
        let [accepting, rejecting] = [true, false]
            .map(|verdict| name(witness.start[usize::from(witness.verdicts[1] == verdict)]));
        let reason = format!(
            "after {} letter(s), {accepting} accepts the rest and {rejecting} rejects it",
            prefix.len()
        );
        witness.word.prefix.splice(..0, prefix);
        Ok(Some(Violation { reason, word: Some(word::lasso(self.alphabet, &witness.word)) }))
    }
}

/// The minimal forest for `automaton`, provided that it meets Definition 1.
fn minimize_pruned(ws: &mut Workspace, automaton: &Branching) -> limits::Result<Forest> {
    let chain = rerailing::decompose(ws, automaton)?;
    rebuild::from_chain(ws, chain)
}

/// The forest of `automaton` if it is a minimal rerailing automaton as we print them, up to
/// renaming. That proves Definition 1 in polynomial time.
pub(super) fn recognize_minimal(
    ws: &mut Workspace,
    automaton: &Branching,
) -> limits::Result<Option<Forest>> {
    // A true claim never makes anything larger, so a false one is given no room to.
    let allowed = std::mem::replace(&mut ws.max_states, automaton.rows.len());
    let forest = minimize_pruned(ws, automaton);
    ws.max_states = allowed;
    let forest = match forest {
        Err(Stop::States(..) | Stop::Edges(_)) => return Ok(None),
        other => other?,
    };
    let flat = Flat::of(ws, &forest, forest.least_color())?;
    Ok(is_copy(ws, automaton, &flat.branching(), &forest.tracker())?.then_some(forest))
}
