//! Questions whose answer is a word, or is about one.

use super::joint::Joint;
use super::{Language, Options, Word};
use crate::given::automaton::Automaton;
use crate::ground::error::Error;
use crate::ground::letters::Diagrams;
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
        let word = word.positions(&self.about.alphabet, &mut ws.letters, options)?;
        Ok(compare::accepts_a_path(ws, self.forest(), &word)?)
    }

    /// One of its words, or `None` if it is empty.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn example(&self, options: &Options) -> Result<Option<Word>, Error> {
        let word = words::example(&mut self.workspace(options), self.forest())?;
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

    fn witness(
        &self,
        other: &Self,
        wanted: &[Verdicts],
        options: &Options,
    ) -> Result<Option<(Word, bool)>, Error> {
        if self == other {
            return Ok(None);
        }
        let (ws, mut joint) = (&mut options.workspace(Diagrams::default()), Joint::default());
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
        self.work(options, |ws| {
            let acceptor = Acceptor::of(ws, &self.body, options.trust)
                .map_err(|refusal| self.worded(refusal))?;
            let word = word.positions(&self.about.alphabet, &mut ws.letters, options)?;
            Ok(acceptor.accepts(ws, &word)?)
        })
    }

    /// As [`Language::example`], but a nondeterministic automaton is only searched, not minimized.
    ///
    /// # Errors
    ///
    /// As for [`Self::language`].
    pub fn example(&self, options: &Options) -> Result<Option<Word>, Error> {
        self.work(options, |ws| {
            let acceptor = Acceptor::of(ws, &self.body, options.trust)
                .map_err(|refusal| self.worded(refusal))?;
            Ok(acceptor.example(ws)?.map(|word| Word::of_lasso(&self.about.alphabet, &word)))
        })
    }
}
