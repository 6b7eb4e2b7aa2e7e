//! The value in which all ways in and out meet.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use crate::given::automaton::{About, Automaton};
use crate::given::roles::Roles;
use crate::ground::error::{Error, ErrorKind};
use crate::ground::graph::Table;
use crate::ground::letters::Diagrams;
use crate::ground::workspace::Workspace;
use crate::routes::language::{Given, Minimal};
use crate::ways_in::finite::{Dfa, StoredDfa, has_plain_marks};

/// A set of infinite words over some propositions, held as its minimal rerailing automaton. Or else a set
/// of [finite traces](Self::is_finite), held as its minimal DFA.
///
/// Get one from [`Automaton::language`](crate::Automaton::language). Cloning it is cheap.
///
/// Two languages are equal if they have the same words, and the same propositions in the same
/// order. [`Self::distinguish`] also compares those whose propositions differ.
#[derive(Clone)]
pub struct Language {
    pub(super) about: Arc<About>,
    pub(super) words: Words,
}

#[derive(Clone)]
pub(super) enum Words {
    Infinite(Minimal),
    Finite(StoredDfa),
}

/// For two things of which just one is about finite traces.
pub(super) fn mixed_traces() -> Error {
    let message = "finite traces and infinite words cannot be mixed; \
                   a formula is about finite ones only with --finite";
    Error::new(ErrorKind::Unsupported, message)
}

pub(super) fn only_infinite() -> Error {
    let message = "this is only for infinite words; finite traces just have their minimal DFA";
    Error::new(ErrorKind::Unsupported, message)
}

impl Automaton {
    /// The words that it accepts.
    ///
    /// # Errors
    ///
    /// If a limit is reached, a claim to be rerailing is false, or the automaton is alternating and
    /// neither weak, Büchi nor co-Büchi.
    pub fn language(&self, options: &Options) -> Result<Language, Error> {
        self.work(options, |ws| self.language_in(ws, options))
    }

    /// The workspace must have our store.
    pub(super) fn language_in(
        &self,
        ws: &mut Workspace,
        options: &Options,
    ) -> Result<Language, Error> {
        if self.about.is_finite {
            let refuse = |message| Err(Error::new(ErrorKind::Unsupported, message));
            if self.body.claims_rerailing || self.chain_level.is_some() {
                return refuse(
                    "this automaton is for infinite words, so it cannot be read on finite traces",
                );
            }
            if self.body.is_alternating() || !has_plain_marks(&self.body) {
                return refuse(
                    "an automaton for finite traces needs the acceptance `Inf(0)`, and no universal branching",
                );
            }
            let dfa = Dfa::of_automaton(ws, &self.body)?;
            return Ok(Language::of_dfa(ws, self.about.clone(), &dfa)?);
        }
        let minimal = Minimal::of_automaton(ws, &self.body, options.trust);
        Ok(Language::new(self.about.clone(), minimal.map_err(|refusal| self.worded(refusal))?))
    }
}

impl Language {
    pub(super) fn new(about: About, minimal: Minimal) -> Self {
        Self { about: about.into(), words: Words::Infinite(minimal) }
    }

    /// This uses up the workspace's store.
    pub(super) fn of_dfa(
        ws: &mut Workspace,
        about: About,
        dfa: &Dfa,
    ) -> crate::ground::limits::Result<Self> {
        Ok(Self { about: about.into(), words: Words::Finite(StoredDfa::take(ws, dfa)?) })
    }

    /// Whether its words are finite traces. None of those is empty.
    pub fn is_finite(&self) -> bool {
        self.about.is_finite
    }

    /// The `name:` of the automaton that it came from.
    pub fn name(&self) -> Option<&str> {
        self.about.name.as_deref()
    }

    /// The same language with another `name:`, or without one.
    pub fn with_name(mut self, name: Option<String>) -> Self {
        Arc::make_mut(&mut self.about).name = name;
        self
    }

    /// Who sets which proposition, and who moves first, as far as its sources declare that.
    pub fn roles(&self) -> &Roles {
        &self.about.roles
    }

    /// The same words with other declarations.
    pub fn with_roles(mut self, roles: Roles) -> Self {
        Arc::make_mut(&mut self.about).roles = roles;
        self
    }

    /// The names of the propositions, or of the letters of an `Alphabet:`.
    pub fn propositions(&self) -> &[String] {
        &self.about.alphabet.names
    }

    /// Whether those names are the letters of an `Alphabet:`, so that one holds at a time.
    pub fn has_explicit_letters(&self) -> bool {
        self.about.alphabet.explicit
    }

    /// Its minimal form, for what makes no sense on finite traces.
    pub(super) fn infinite(&self) -> Result<&Minimal, Error> {
        match &self.words {
            Words::Infinite(minimal) => Ok(minimal),
            Words::Finite(_) => Err(only_infinite()),
        }
    }

    /// Its minimal form as infinite words. For finite traces, those have one more proposition.
    pub(super) fn for_game(&self, options: &Options) -> Result<Minimal, Error> {
        let Words::Finite(stored) = &self.words else { return self.infinite().cloned() };
        let ws = &mut self.workspace(options);
        let forest = stored.dfa.with_end_mark(ws, self.propositions().len() as u32)?;
        Ok(Minimal::new(ws, forest, Given::Nothing)?)
    }

    pub(super) fn diagrams(&self) -> &Diagrams {
        match &self.words {
            Words::Infinite(minimal) => &minimal.stored.diagrams,
            Words::Finite(stored) => &stored.diagrams,
        }
    }

    /// A workspace in which its words are valid as they are.
    pub(super) fn workspace(&self, options: &Options) -> Workspace {
        options.workspace(self.diagrams().clone())
    }

    fn has_same_rows<T: PartialEq>(
        &self,
        ours: &Table<T>,
        other: &Self,
        theirs: &Table<T>,
    ) -> bool {
        let equal = &mut FxHashSet::default();
        let mut have_same_split = |state| {
            let pair = ours.split(state).diagram().ok().zip(theirs.split(state).diagram().ok());
            pair.is_some_and(|pair| self.diagrams().is_same(other.diagrams(), pair, equal))
        };
        ours.len() == theirs.len()
            && ours.states().all(|state| ours[state] == theirs[state] && have_same_split(state))
    }

    fn hash_rows<T: Hash>(&self, rows: &Table<T>, hasher: &mut impl Hasher) {
        (&self.about.alphabet, rows.cells()).hash(hasher);
        let known = &mut FxHashMap::default();
        for split in rows.states().flat_map(|state| rows.split(state).diagram()) {
            self.diagrams().fingerprint(split, known).hash(hasher);
        }
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.about.alphabet == other.about.alphabet
            && match (&self.words, &other.words) {
                (Words::Infinite(ours), Words::Infinite(theirs)) => {
                    self.has_same_rows(&ours.flat.rows, other, &theirs.flat.rows)
                }
                (Words::Finite(ours), Words::Finite(theirs)) => {
                    self.has_same_rows(&ours.dfa.rows, other, &theirs.dfa.rows)
                }
                _ => false,
            }
    }
}

impl Eq for Language {}

impl Hash for Language {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match &self.words {
            Words::Infinite(minimal) => self.hash_rows(&minimal.flat.rows, hasher),
            Words::Finite(stored) => self.hash_rows(&stored.dfa.rows, hasher),
        }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let states = match &self.words {
            Words::Infinite(minimal) => minimal.flat.rows.len(),
            Words::Finite(stored) => stored.dfa.rows.len(),
        };
        f.debug_struct("Language")
            .field("name", &self.name())
            .field("propositions", &self.propositions())
            .field("states", &states)
            .finish_non_exhaustive()
    }
}
