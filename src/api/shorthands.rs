//! One call for the common ways from automata through their language to a result.

use super::{Language, Options, Semantics, Signal, Signals, Style};
use crate::given::automaton::Automaton;
use crate::ground::error::Error;
use crate::ways_out::present::{Minimized, Parity};

/// A word that just one of two automata accepts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The word in Spot's syntax, such as `a & !b; cycle{!a & b}`.
    pub word: String,
    /// Whether it is the first automaton that accepts it.
    pub in_first: bool,
}

impl Automaton {
    /// [`Language::minimal`] of its language.
    ///
    /// # Errors
    ///
    /// As for [`Self::language`].
    pub fn minimize(&self, options: &Options) -> Result<Minimized, Error> {
        Ok(self.language(options)?.minimal(options))
    }

    /// [`Language::deterministic`] of its language, with `styles` as the [`Style::parities`].
    ///
    /// # Errors
    ///
    /// As for that and [`Self::language`].
    pub fn to_dpw(&self, styles: &[Parity], options: &Options) -> Result<Minimized, Error> {
        let style = Style { parities: styles.to_vec(), ..Style::default() };
        self.language(options)?
            .deterministic(&style, options)
            .map_err(|error| error.at(self.location))
    }

    /// [`Language::decompose`] of its language.
    ///
    /// # Errors
    ///
    /// As for that and [`Self::language`].
    pub fn decompose(&self, options: &Options) -> Result<Vec<Minimized>, Error> {
        self.language(options)?.decompose(options).map_err(|error| error.at(self.location))
    }

    /// [`Language::distinguish`] of the two languages, with the word as text.
    ///
    /// # Errors
    ///
    /// As for that and [`Self::language`].
    pub fn difference(&self, other: &Self, options: &Options) -> Result<Option<Difference>, Error> {
        let difference = self.language(options)?.distinguish(&other.language(options)?, options);
        let difference = difference.map_err(|error| error.at(self.location))?;
        Ok(difference.map(|(word, in_first)| Difference { word: word.to_string(), in_first }))
    }

    /// [`Self::contains`] for a word in Spot's syntax, such as `a & !b; cycle{b; !a}`.
    ///
    /// # Errors
    ///
    /// As for that, and if the word is malformed.
    pub fn accepts(&self, word: &str, options: &Options) -> Result<bool, Error> {
        self.contains(&word.parse()?, options)
    }

    /// [`Self::has_controller`] with the names of the `outputs`. `None` takes them from
    /// `controllable-AP:`.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn is_realizable(
        &self,
        outputs: Option<&[&str]>,
        semantics: Semantics,
        options: &Options,
    ) -> Result<bool, Error> {
        let outputs = outputs.map(|names| names.iter().copied().map(Signal::named).collect());
        self.has_controller(&Signals::new(None, outputs, semantics)?, options)
    }
}

/// [`Language::minimal`] of [`Language::of_chain`].
///
/// # Errors
///
/// As for [`Language::of_chain`].
pub fn rebuild(chain: &[Automaton], options: &Options) -> Result<Minimized, Error> {
    Ok(Language::of_chain(chain, options)?.minimal(options))
}
