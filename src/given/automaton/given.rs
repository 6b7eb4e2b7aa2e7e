//! An automaton as users hand it to us, with all that its header says.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Alphabet, Body};
use crate::given::formula::SplitWord;
use crate::given::roles::Roles;
use crate::ground::error::{Location, Warning};
use crate::ground::letters::Diagrams;

/// An ω-automaton as it was given.
///
/// Get one from a [`Reader`](crate::Reader), by parsing a string, or from a
/// [`Builder`](crate::Builder).
#[derive(Clone)]
pub struct Automaton {
    pub(crate) about: About,
    pub(crate) diagrams: Diagrams,
    pub(crate) body: Body,
    /// The number that each state has in the file.
    pub(crate) numbers: Vec<u32>,
    pub(crate) chain_level: Option<ChainLevel>,
    pub(crate) edge_count: usize,
    pub(crate) set_count: usize,
    pub(crate) location: Option<Location>,
    pub(crate) warnings: Vec<Warning>,
    /// Set once the stream is known to have lost the automaton before or after this one.
    pub(crate) has_lost_neighbour: Arc<AtomicBool>,
}

impl Automaton {
    /// The `name:` header.
    pub fn name(&self) -> Option<&str> {
        self.about.name.as_deref()
    }

    /// The names in `AP:`, or in `Alphabet:`.
    pub fn propositions(&self) -> &[String] {
        &self.about.alphabet.names
    }

    /// The number of states that are defined, reachable or not.
    pub fn state_count(&self) -> usize {
        self.numbers.len()
    }

    /// The number of edges, likewise. Universal branching is one edge.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The number of acceptance sets.
    pub fn acceptance_set_count(&self) -> usize {
        self.set_count
    }

    /// Whether it has at most one initial state, and no letter has several successors.
    pub fn is_deterministic(&self) -> bool {
        self.body.is_deterministic()
    }

    /// Whether it is read as accepting finite traces: those whose last edge is marked.
    pub fn is_finite(&self) -> bool {
        self.about.is_finite
    }

    /// The same automaton read in that way, as the header `acc-extension: finite` asks.
    pub fn into_finite(mut self) -> Self {
        self.about.is_finite = true;
        self
    }

    /// The two numbers of `chain-level:`: which level this is, counted from 1, and of how many.
    pub fn chain_level(&self) -> Option<(usize, usize)> {
        self.chain_level.map(|level| (level.index, level.count))
    }

    /// Where it begins in the text that it was read from.
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    /// What was odd about that text.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Automaton")
            .field("name", &self.about.name)
            .field("states", &self.numbers.len())
            .finish_non_exhaustive()
    }
}

/// What carries over from a header to the output.
#[derive(Clone, Default)]
pub struct About {
    pub name: Option<String>,
    pub alphabet: Alphabet,
    pub roles: Roles,
    /// Whether its words are finite traces.
    pub is_finite: bool,
    /// Whether the states have owners, as in Spot's games. The language then is no specification.
    pub is_arena: bool,
    /// The words of a formula that a list of signals might mistake for names.
    pub splits: Vec<SplitWord>,
}

/// `chain-level: index count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChainLevel {
    pub index: usize,
    pub count: usize,
}
