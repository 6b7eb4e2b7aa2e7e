//! Runs on finite traces, with the three verdicts known as LTL₃: true, false, and not yet.
//!
//! The state of the tracker is the language of the continuations. So a verdict is certain exactly
//! when that state has all words or none.

use itertools::Itertools;

use super::language::Words;
use super::{Language, Options};
use crate::ground::error::{Error, ErrorKind};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Letter, Split};
use crate::ground::limits::OrBug;
use crate::ways_in::finite::{Step, shortest_path};

/// A run of a [`Language`] on a finite trace. Cloning it is cheap.
///
/// ```
/// use rerail_hoa::{Formula, Options};
///
/// let language = "a U b".parse::<Formula>()?.language(&Options::default())?;
/// let mut watch = language.watch();
/// assert_eq!(watch.step(&[true, false])?, None);
/// assert_eq!(watch.clone().step(&[false, false])?, Some(false));
/// assert_eq!(watch.step(&[false, true])?, Some(true));
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Watch {
    language: Language,
    residual: StateId,
    /// On finite traces, whether the one so far is accepted. `None` while it is empty.
    is_accepted: Option<bool>,
}

impl Language {
    /// A run before the first letter of a trace.
    pub fn watch(&self) -> Watch {
        Watch { language: self.clone(), residual: StateId::first(), is_accepted: None }
    }
}

impl Watch {
    /// Whether the language has all words that begin with the trace so far, or none of them. `None`
    /// if it has some and lacks others. Once given, a verdict stays. A finite trace also begins with itself.
    pub fn verdict(&self) -> Option<bool> {
        let residual = self.residual;
        match &self.language.words {
            Words::Infinite(minimal) => {
                // The forest is minimal, so a residual with one verdict is a loop without children.
                let forest = &minimal.stored.forest;
                let is_settled = forest.below[residual].is_empty()
                    && forest.nodes[residual].iter().all(|&next| next == Some(residual));
                is_settled.then(|| forest.is_accepting(residual))
            }
            Words::Finite(stored) => [false, true].into_iter().find(|&verdict| {
                stored.dfa.is_settled(residual, verdict) && self.is_accepted != Some(!verdict)
            }),
        }
    }

    /// Whether a finite language has the trace so far. It never has the empty one.
    ///
    /// # Errors
    ///
    /// If the language is one of infinite words.
    pub fn end(&self) -> Result<bool, Error> {
        if !self.language.is_finite() {
            let message = "an infinite word has no end; for finite traces, give --finite";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(self.is_accepted == Some(true))
    }

    /// Reads a letter, which is a value for each of [`Language::propositions`], and gives the new
    /// [verdict](Self::verdict). Of the letters of an `Alphabet:`, just one must be true.
    ///
    /// # Errors
    ///
    /// If the values are no letter. The run then stays where it was.
    pub fn step(&mut self, letter: &[bool]) -> Result<Option<bool>, Error> {
        let count = self.language.propositions().len();
        if letter.len() != count {
            let message = format!("there are {count} propositions, not {}", letter.len());
            return Err(Error::new(ErrorKind::Signals, message));
        }
        self.advance(|proposition| letter[proposition]).map(|()| self.verdict())
    }

    /// As [`Self::step`], but it asks for just the values that it needs, and gives no verdict.
    ///
    /// # Errors
    ///
    /// As for that.
    #[inline]
    pub fn advance(&mut self, holds: impl Fn(usize) -> bool) -> Result<(), Error> {
        let (alphabet, diagrams) = (&self.language.about.alphabet, self.language.diagrams());
        let block = |split: Split| -> Result<usize, Error> {
            if !alphabet.explicit {
                return Ok(
                    diagrams.evaluate(split.diagram()?, |variable| holds(variable as usize))
                        as usize,
                );
            }
            let only = (0..alphabet.names.len()).filter(|&letter| holds(letter)).exactly_one();
            let only = only.map_err(|_| {
                Error::new(ErrorKind::Signals, "a step takes one letter of `Alphabet:`")
            })?;
            Ok(diagrams.evaluate(split.diagram()?, |variable| alphabet.code_has(only, variable))
                as usize)
        };
        match &self.language.words {
            Words::Infinite(minimal) => {
                let nodes = &minimal.stored.forest.nodes;
                let next = nodes[self.residual][block(nodes.split(self.residual))?];
                self.residual = next.or_bug("the tracker lacks an edge")?;
            }
            Words::Finite(stored) => {
                let rows = &stored.dfa.rows;
                let step = rows[self.residual][block(rows.split(self.residual))?];
                (self.residual, self.is_accepted) = (step.target, Some(step.accepts));
            }
        }
        Ok(())
    }

    /// A shortest trace that takes a new watch to the same point. It can be stored in place of the watch.
    ///
    /// # Errors
    ///
    /// If the call is cancelled.
    pub fn summary(&self, options: &Options) -> Result<Vec<Vec<bool>>, Error> {
        let (ws, target) = (&mut self.language.workspace(options), self.residual);
        let letters = match (&self.language.words, self.is_accepted) {
            (Words::Finite(stored), Some(accepts)) => {
                let is_last = |step: &Step| *step == Step { target, accepts };
                shortest_path(ws, &stored.dfa.rows, |step| Some(step.target), is_last)?
            }
            (Words::Infinite(minimal), _) if target != StateId::first() => shortest_path(
                ws,
                &minimal.stored.forest.nodes,
                |&next| next,
                |&next| next == Some(target),
            )?,
            _ => Some(Vec::new()),
        };
        let alphabet = &self.language.about.alphabet;
        let values = |letter: Letter| {
            let holds = |at: usize| match alphabet.explicit {
                true => alphabet.decode(|bit| letter.holds(bit)) == at,
                false => letter.holds(at as u32),
            };
            (0..alphabet.names.len()).map(holds).collect()
        };
        Ok(letters
            .or_bug("a watch is in a state that cannot be reached")?
            .into_iter()
            .map(values)
            .collect())
    }
}
