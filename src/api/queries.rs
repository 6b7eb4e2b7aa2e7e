//! Questions whose answer is a word, or is about one.

use super::joint::Joint;
use super::language::Words;
use super::{Language, Options, Word};
use crate::given::automaton::Automaton;
use crate::ground::error::Error;
use crate::ground::letters::{Diagrams, Lasso};
use crate::paper::compare::{self, Comparison, DIFFERENT, Verdicts};
use crate::routes::words::{self, Acceptor};

impl Language {
    /// Whether it has the word. As in Spot, a letter may leave propositions open, and then any
    /// values that lead to acceptance count.
    ///
    /// # Errors
    ///
    /// If a letter of the word is unsatisfiable, or names something that cannot be a proposition.
    pub fn contains(&self, word: &Word, options: &Options) -> Result<bool, Error> {
        let ws = &mut self.workspace(options);
        let word = word.positions(&self.about, &mut ws.letters, options)?;
        Ok(match &self.words {
            Words::Infinite(minimal) => compare::accepts_a_path(ws, &minimal.stored.forest, &word)?,
            Words::Finite(stored) => stored.dfa.accepts_a_path(ws, &word)?,
        })
    }

    /// One of its words, or `None` if it is empty. A finite trace is a shortest one, here and below.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn example(&self, options: &Options) -> Result<Option<Word>, Error> {
        let ws = &mut self.workspace(options);
        let word = match &self.words {
            Words::Infinite(minimal) => words::example(ws, &minimal.stored.forest)?,
            Words::Finite(stored) => stored.dfa.example(ws)?.map(Lasso::finite),
        };
        Ok(word.map(|word| Word::of_lasso(&self.about.alphabet, &word)))
    }

    /// One of its words that `other` lacks, or `None` if it is included in `other`. Propositions
    /// are matched by name.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the two have different `Alphabet:` lines.
    pub fn example_outside(&self, other: &Self, options: &Options) -> Result<Option<Word>, Error> {
        Ok(self.witness(other, &[[true, false]], options)?.map(|(word, _)| word))
    }

    /// A word that just one of the two has, and whether that is `self`. `None` if they have the
    /// same words. Propositions are matched by name.
    ///
    /// # Errors
    ///
    /// As for [`Self::example_outside`].
    pub fn distinguish(
        &self,
        other: &Self,
        options: &Options,
    ) -> Result<Option<(Word, bool)>, Error> {
        self.witness(other, &DIFFERENT, options)
    }

    pub(super) fn witness(
        &self,
        other: &Self,
        wanted: &[Verdicts],
        options: &Options,
    ) -> Result<Option<(Word, bool)>, Error> {
        if self == other {
            return Ok(None);
        }
        let (ws, mut joint) = (&mut options.workspace(Diagrams::default()), Joint::default());
        if self.is_finite() {
            let (left, right) = (joint.load_dfa(ws, self)?, joint.load_dfa(ws, other)?);
            let witness = left.witness(ws, &right, wanted)?;
            let word = |letters| Word::of_lasso(&joint.about.alphabet, &Lasso::finite(letters));
            return Ok(witness.map(|(letters, in_first)| (word(letters), in_first)));
        }
        let (left, right) = (joint.load(ws, self)?, joint.load(ws, other)?);
        let witness = Comparison::of(&left, &right).witness(ws, wanted)?;
        Ok(witness.map(|witness| {
            (Word::of_lasso(&joint.about.alphabet, &witness.word), witness.verdicts[0])
        }))
    }
}

impl Automaton {
    /// As [`Language::contains`], but a nondeterministic automaton is only run, not minimized.
    ///
    /// # Errors
    ///
    /// As for [`Language::contains`] and [`Self::language`].
    pub fn contains(&self, word: &Word, options: &Options) -> Result<bool, Error> {
        if self.is_finite() {
            return self.language(options)?.contains(word, options);
        }
        self.work(options, |ws| {
            let acceptor = Acceptor::of(ws, &self.body, options.trust)
                .map_err(|refusal| self.worded(refusal))?;
            let word = word.positions(&self.about, &mut ws.letters, options)?;
            Ok(acceptor.accepts(ws, &word)?)
        })
    }

    /// As [`Language::example`], but a nondeterministic automaton is only searched, not minimized.
    ///
    /// # Errors
    ///
    /// As for [`Self::language`].
    pub fn example(&self, options: &Options) -> Result<Option<Word>, Error> {
        if self.is_finite() {
            return self.language(options)?.example(options);
        }
        self.work(options, |ws| {
            let acceptor = Acceptor::of(ws, &self.body, options.trust)
                .map_err(|refusal| self.worded(refusal))?;
            Ok(acceptor.example(ws)?.map(|word| Word::of_lasso(&self.about.alphabet, &word)))
        })
    }
}
