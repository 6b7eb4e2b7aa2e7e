//! Runs on finite traces, with the three verdicts known as LTL₃: true, false, and not yet.
//!
//! The state of the tracker is the language of the continuations. So a verdict is certain exactly
//! when that state has all words or none.

use itertools::Itertools;

use super::Language;
use crate::ground::error::{Error, ErrorKind};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::OrBug;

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
}

impl Language {
    /// A run before the first letter of a trace.
    pub fn watch(&self) -> Watch {
        Watch { language: self.clone(), residual: StateId::first() }
    }
}

impl Watch {
    /// Whether the language has all words that begin with the trace so far, or none of them. `None`
    /// if it has some and lacks others. Once given, a verdict stays.
    pub fn verdict(&self) -> Option<bool> {
        // The forest is minimal, so a residual with one verdict is a loop without children.
        let (forest, residual) = (self.language.forest(), self.residual);
        let is_settled = forest.below[residual].is_empty()
            && forest.nodes[residual].iter().all(|&next| next == Some(residual));
        is_settled.then(|| forest.is_accepting(residual))
    }

    /// Reads a letter, which is a value for each of [`Language::propositions`], and gives the new
    /// [verdict](Self::verdict). Of the letters of an `Alphabet:`, just one must be true.
    ///
    /// # Errors
    ///
    /// If the values are no letter. The run then stays where it was.
    pub fn step(&mut self, letter: &[bool]) -> Result<Option<bool>, Error> {
        let (alphabet, nodes) = (&self.language.about.alphabet, &self.language.forest().nodes);
        let refuse = |message: String| Error::new(ErrorKind::Signals, message);
        let count = alphabet.names.len();
        if letter.len() != count {
            return Err(refuse(format!("there are {count} propositions, not {}", letter.len())));
        }
        let (diagrams, split) =
            (&self.language.minimal.stored.diagrams, nodes.split(self.residual).diagram()?);
        let block = if alphabet.explicit {
            let only = letter.iter().positions(|&holds| holds).exactly_one();
            let only = only.map_err(|_| refuse("a step takes one letter of `Alphabet:`".into()))?;
            diagrams.evaluate(split, |variable| alphabet.code_has(only, variable))
        } else {
            diagrams.evaluate(split, |variable| letter[variable as usize])
        };
        self.residual = nodes[self.residual][block as usize].or_bug("the tracker lacks an edge")?;
        Ok(self.verdict())
    }
}
