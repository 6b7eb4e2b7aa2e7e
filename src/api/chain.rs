//! From a chain of co-Büchi automata to its language.

use std::sync::atomic::Ordering;

use super::joint::Joint;
use super::{Language, Options, Word};
use crate::given::automaton::{About, Automaton, ChainLevel};
use crate::ground::error::{Error, ErrorKind, Location};
use crate::ground::letters::Diagrams;
use crate::ground::workspace::Workspace;
use crate::paper::compare::Comparison;
use crate::paper::forest::Forest;
use crate::paper::rebuild::{from_levels, is_co_buchi};
use crate::routes::language::{Given, Minimal};

impl Language {
    /// The words that an even number of the levels of a chain accept. They are co-Büchi languages,
    /// given largest first. Propositions are matched by name.
    ///
    /// # Errors
    ///
    /// If a level is missing, has no [language](Automaton::language), is not a co-Büchi language,
    /// or accepts a word that the level before it rejects.
    pub fn of_chain(chain: &[Automaton], options: &Options) -> Result<Self, Error> {
        check_nothing_is_missing(chain)?;
        let ws = &mut options.workspace(Diagrams::default());
        let level = |level: &Automaton| {
            ws.use_diagrams(level.diagrams.clone());
            let language = level.language_in(ws, options);
            language
                .map(|language| (language, level.location))
                .map_err(|error| error.at(level.location))
        };
        let levels = chain.iter().map(level).collect::<Result<_, _>>()?;
        from_chain(ws, levels)
    }

    /// As [`Self::of_chain`], for levels that are languages already.
    ///
    /// # Errors
    ///
    /// If there is no level, or one is not a co-Büchi language or has a word that the one before it
    /// lacks.
    pub fn of_levels(chain: &[Self], options: &Options) -> Result<Self, Error> {
        let levels = chain.iter().map(|level| (level.clone(), None)).collect();
        from_chain(&mut options.workspace(Diagrams::default()), levels)
    }
}

/// Each level comes with the place for errors about it.
fn from_chain(
    ws: &mut Workspace,
    chain: Vec<(Language, Option<Location>)>,
) -> Result<Language, Error> {
    let (mut joint, mut levels, mut first) = (Joint::default(), Vec::new(), None);
    for (language, place) in chain {
        first.get_or_insert_with(|| (language.about.name.clone(), place));
        levels
            .push(next_level(ws, &mut joint, &levels, &language).map_err(|error| error.at(place))?);
    }
    let (name, place) =
        first.ok_or_else(|| Error::new(ErrorKind::NotAChain, "a chain needs a level"))?;
    let about = About { name, ..joint.about };
    let language = from_levels(ws, &levels).and_then(|all| Minimal::new(ws, all, Given::Nothing));
    language
        .map(|minimal| Language::new(about, minimal))
        .map_err(|stop| Error::from(stop).at(place))
}

/// The forest of `language`, if that may follow the `levels`.
fn next_level(
    ws: &mut Workspace,
    joint: &mut Joint,
    levels: &[Forest],
    language: &Language,
) -> Result<Forest, Error> {
    let (level, before) = (joint.load(ws, language)?, levels.len());
    let refuse = |why| Err(Error::new(ErrorKind::NotAChain, format!("level {} {why}", before + 1)));
    if !is_co_buchi(&level) {
        return refuse("is not a co-Büchi language".to_owned());
    }
    if let Some(previous) = levels.last()
        && let Some(witness) = Comparison::of(previous, &level).witness(ws, &[[false, true]])?
    {
        let word = Word::of_lasso(&joint.about.alphabet, &witness.word);
        return refuse(format!(
            "accepts what level {before} rejects, so the chain does not fall, on the word: {word}"
        ));
    }
    Ok(level)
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
            (Some(count), declared) if declared != Some(ChainLevel { index, count }) => {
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
