//! The value in which all ways in and out meet.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use crate::given::automaton::{About, Automaton};
use crate::given::roles::Roles;
use crate::ground::error::Error;
use crate::ground::letters::Diagrams;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;
use crate::routes::language::Minimal;

/// A set of infinite words over some propositions, held as its minimal rerailing automaton.
///
/// Get one from [`Automaton::language`](crate::Automaton::language). Cloning it is cheap.
///
/// Two languages are equal if they have the same words, and the same propositions in the same
/// order. [`Self::distinguish`] also compares those whose propositions differ.
#[derive(Clone)]
pub struct Language {
    pub(super) about: Arc<About>,
    pub(super) minimal: Minimal,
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
        let minimal = Minimal::of_automaton(ws, &self.body, options.trust);
        Ok(Language::new(self.about.clone(), minimal.map_err(|refusal| self.worded(refusal))?))
    }
}

impl Language {
    pub(super) fn new(about: About, minimal: Minimal) -> Self {
        Self { about: about.into(), minimal }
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

    pub(super) fn forest(&self) -> &Forest {
        &self.minimal.stored.forest
    }

    /// A workspace in which [`Self::forest`] is valid as it is.
    pub(super) fn workspace(&self, options: &Options) -> Workspace {
        options.workspace(Diagrams::clone(&self.minimal.stored.diagrams))
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.minimal.flat.rows, &other.minimal.flat.rows);
        let equal = &mut FxHashSet::default();
        let mut have_same_split = |state| {
            let pair = ours.split(state).diagram().ok().zip(theirs.split(state).diagram().ok());
            pair.is_some_and(|pair| {
                self.minimal.stored.diagrams.is_same(&other.minimal.stored.diagrams, pair, equal)
            })
        };
        self.about.alphabet == other.about.alphabet
            && ours.len() == theirs.len()
            && ours.states().all(|state| ours[state] == theirs[state] && have_same_split(state))
    }
}

impl Eq for Language {}

impl Hash for Language {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let (rows, diagrams) = (&self.minimal.flat.rows, &self.minimal.stored.diagrams);
        (&self.about.alphabet, rows.cells()).hash(hasher);
        let known = &mut FxHashMap::default();
        for split in rows.states().flat_map(|state| rows.split(state).diagram()) {
            diagrams.fingerprint(split, known).hash(hasher);
        }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Language")
            .field("name", &self.name())
            .field("propositions", &self.propositions())
            .field("states", &self.minimal.flat.rows.len())
            .finish_non_exhaustive()
    }
}
