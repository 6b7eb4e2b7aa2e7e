//! The Boolean operations.

use std::borrow::Borrow;

use super::joint::Joint;
use super::language::Words;
use super::{Language, Options};
use crate::given::automaton::About;
use crate::ground::error::Error;
use crate::ground::letters::Diagrams;
use crate::paper::decompose::Connective;
use crate::paper::forest::{Forest, Stored};
use crate::routes::language::{Given, Minimal};
use crate::ways_in::boolean::Pool;
use crate::ways_in::finite::Dfa;

impl Language {
    /// The words that it lacks. The minimal automata differ only in their colors.
    ///
    /// # Errors
    ///
    /// If the call is cancelled, or the edges are past their limit.
    pub fn complement(&self, options: &Options) -> Result<Self, Error> {
        let about = About { name: None, ..About::clone(&self.about) };
        let minimal = match &self.words {
            Words::Infinite(minimal) => minimal,
            Words::Finite(stored) => {
                return Ok(Self::of_dfa(
                    &mut self.workspace(options),
                    about,
                    &stored.dfa.complement(),
                )?);
            }
        };
        let given = match &minimal.given {
            Given::Larger(forest) => Given::Larger(Forest::clone(forest).complement().into()),
            same => same.clone(),
        };
        let forest = Forest::clone(&minimal.stored.forest).complement();
        Ok(Self::new(about, Minimal::new(&mut self.workspace(options), forest, given)?))
    }

    /// The words that all `languages` have, over all their propositions in the order of their
    /// first appearance. Of no languages, that is every word.
    ///
    /// Languages of infinite words are combined as they come, so a long iterator needs no more memory than
    /// a short one.
    ///
    /// # Errors
    ///
    /// If a step needs more than [`Options::max_states`] states. The result can be exponential.
    /// Also if only some of the languages are [finite](Self::is_finite).
    pub fn intersection(
        languages: impl IntoIterator<Item = impl Borrow<Self>>,
        options: &Options,
    ) -> Result<Self, Error> {
        combine(Connective::And, languages, options)
    }

    /// The words that any of the `languages` has. See [`Self::intersection`].
    ///
    /// # Errors
    ///
    /// As for [`Self::intersection`].
    pub fn union(
        languages: impl IntoIterator<Item = impl Borrow<Self>>,
        options: &Options,
    ) -> Result<Self, Error> {
        combine(Connective::Or, languages, options)
    }
}

fn combine(
    connective: Connective,
    languages: impl IntoIterator<Item = impl Borrow<Language>>,
    options: &Options,
) -> Result<Language, Error> {
    let mut languages = languages.into_iter().fuse();
    let firsts = [languages.next(), languages.next()];
    if let [Some(only), None] = &firsts {
        return Ok(only.borrow().clone());
    }
    let ws = &mut options.workspace(Diagrams::default());
    let (mut joint, mut pool) = (Joint::default(), Pool::new(connective));
    if firsts[0].as_ref().is_some_and(|first| first.borrow().is_finite()) {
        let mut operands = Vec::new();
        for language in firsts.into_iter().flatten().chain(languages) {
            operands.push(joint.load_dfa(ws, language.borrow())?);
        }
        let all = Dfa::combined(ws, connective, operands)?;
        return Ok(Language::of_dfa(ws, joint.about, &all)?);
    }
    for language in firsts.into_iter().flatten().chain(languages) {
        let forest = joint.load(ws, language.borrow())?;
        let operand = Stored::take(ws, forest)?;
        pool.add(ws, operand)?;
    }
    let all = pool.finish(ws)?;
    Ok(Language::new(joint.about, Minimal::of_stored(ws, all)?))
}
