//! Chains of co-Büchi automata, in both directions.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use itertools::Itertools;

use super::Options;
use super::present::Draft;
use super::unify::Unified;
use crate::automaton::{About, Automaton, ChainLevel};
use crate::error::{Error, ErrorKind};
use crate::id::{Id, StateId};
use crate::letters::Letters;
use crate::print::{Kind, Minimized, word};
use crate::rebuild::compare::Comparison;
use crate::rebuild::{Forest, from_levels, into_levels, is_co_buchi};

impl Automaton {
    /// The language as a chain of minimal history-deterministic co-Büchi automata, largest first.
    /// A word is in the language if an even number of them accept it.
    ///
    /// # Errors
    ///
    /// As for [`Self::minimize`].
    pub fn decompose(&self, options: &Options) -> Result<Vec<Minimized>, Error> {
        self.work(options, |mut ws, subject| {
            let forest = subject.minimal_forest(&mut ws, options)?;
            let levels = into_levels(&mut ws, &forest)?;
            let draft = |(index, level)| {
                let kind = Kind::Level(ChainLevel { index, count: levels.len() });
                Draft::new(&mut ws, (&self.about, level), kind, &[], options)
            };
            let drafts: Vec<Draft> = (1..).zip(&levels).map(draft).try_collect()?;
            let diagrams = Arc::new(ws.letters.diagrams);
            Ok(drafts.into_iter().map(|draft| draft.finish(diagrams.clone())).collect())
        })
    }
}

/// The minimal rerailing automaton for a chain of co-Büchi languages, given largest first.
/// Propositions are matched by name.
///
/// # Errors
///
/// If a level is missing, cannot be minimized, is not a co-Büchi language, or accepts a word that the level
/// before it rejects.
pub fn rebuild(chain: &[Automaton], options: &Options) -> Result<Minimized, Error> {
    let first =
        chain.first().ok_or_else(|| Error::new(ErrorKind::NotAChain, "a chain needs a level"))?;
    check_nothing_is_missing(chain)?;
    let mut ws = options.workspace(Letters::default());
    let unified = Unified::new(&mut ws.letters, chain)?;
    let mut levels: Vec<Forest> = Vec::new();
    for (index, automaton) in chain.iter().enumerate() {
        let refuse = |why| {
            Error::new(ErrorKind::NotAChain, format!("level {} {why}", index + 1))
                .at(automaton.location)
        };
        let level = unified.subject(index).minimal_forest(&mut ws, options)?;
        if !is_co_buchi(&level) {
            return Err(refuse("is not a co-Büchi language".to_owned()));
        }
        if let Some(previous) = levels.last()
            && let Some(witness) = Comparison::of(previous, &level)
                .witness(&mut ws, &[[StateId::first(); 2]], &[[false, true]])
                .map_err(|stop| Error::from(stop).at(automaton.location))?
        {
            let word = word::lasso(&unified.alphabet, &witness.word);
            return Err(refuse(format!(
                "accepts what level {index} rejects, so the chain does not fall, on the word: {word}"
            )));
        }
        levels.push(level);
    }
    let controllable = chain.iter().filter_map(|level| {
        let names = level.about.controllable.as_ref()?.iter().map(|&ap| &level.propositions()[ap]);
        Some(names.filter_map(|name| unified.alphabet.position(name)).collect_vec())
    });
    let about = About {
        name: first.about.name.clone(),
        controllable: controllable
            .reduce(|all, more| all.into_iter().chain(more).unique().collect()),
        alphabet: unified.alphabet.clone(),
        is_arena: chain.iter().any(|level| level.about.is_arena),
    };
    let draft = from_levels(&mut ws, &levels)
        .and_then(|forest| Draft::new(&mut ws, (&about, &forest), Kind::Rerailing, &[], options))
        .map_err(|stop| Error::from(stop).at(first.location))?;
    Ok(draft.finish(ws.letters.diagrams))
}

/// Without one of its levels, a chain would still give a language, but another.
fn check_nothing_is_missing(chain: &[Automaton]) -> Result<(), Error> {
    let count = chain.first().and_then(|first| first.chain_level).map(|level| level.count);
    for (index, level) in (1..).zip(chain) {
        let message = match (count, level.chain_level) {
            (None, None) if level.has_lost_neighbour.load(Ordering::Relaxed) => {
                "the level next to this one was aborted or malformed".to_owned()
            }
            (None, None) => continue,
            (None, Some(_)) => "either all levels of a chain have `chain-level:`, or none".into(),
            (Some(count), _) if index > count => format!("the chain has ended at level {count}"),
            (Some(count), own) if own != Some(ChainLevel { index, count }) => {
                format!("expected `chain-level: {index} {count}`")
            }
            (Some(count), _) if index == chain.len() && index < count => {
                format!("the chain ends after level {index} of {count}")
            }
            (Some(_), _) => continue,
        };
        return Err(Error::new(ErrorKind::NotAChain, message).at(level.location));
    }
    Ok(())
}
