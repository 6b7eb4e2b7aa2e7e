//! From results to text.

mod dot;
mod hoa;
mod isop;
mod labels;
mod numbering;
mod pgsolver;
pub mod word;

use std::fmt;
use std::sync::Arc;

use crate::automaton::{About, ChainLevel};
use crate::error::Error;
use crate::id::{Id, StateId};
use crate::letters::Diagrams;
use crate::rebuild::{Cluster, Flat, Move};
pub use numbering::{Numbering, Parity};
pub use pgsolver::pgsolver;

/// An automaton that this crate has computed, ready to be measured or printed.
pub struct Minimized {
    pub(crate) about: About,
    pub(crate) diagrams: Arc<Diagrams>,
    pub(crate) flat: Flat,
    pub(crate) clusters: Vec<Cluster>,
    pub(crate) kind: Kind,
    pub(crate) numbering: Numbering,
    /// The rejecting sink, if there is one and it is to be left out.
    pub(crate) hidden: Option<StateId>,
}

impl fmt::Debug for Minimized {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Minimized")
            .field("name", &self.about.name)
            .field("states", &self.state_count())
            .finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
pub enum Kind {
    Rerailing,
    /// With the size of the minimal rerailing automaton.
    Dpw {
        lower_bound: usize,
    },
    Level(ChainLevel),
}

impl Minimized {
    /// The number of states. The empty language has one, with or without its sink.
    pub fn state_count(&self) -> usize {
        self.states().len()
    }

    /// The number of edges in HOA, where universal branching takes a single one.
    pub fn edge_count(&self) -> u64 {
        self.all_moves()
            .map(|step| if self.is_one_edge(step) { 1 } else { step.count.into() })
            .sum()
    }

    /// The number of acceptance sets in HOA.
    pub fn acceptance_set_count(&self) -> usize {
        self.numbering.count as usize
    }

    /// Whether no letter has several successors.
    pub fn is_deterministic(&self) -> bool {
        self.all_moves().all(|step| step.count == 1)
    }

    /// The size of the minimal rerailing automaton for the language. No deterministic parity
    /// automaton is smaller, so one of this size is provably minimal.
    pub fn lower_bound(&self) -> usize {
        match self.kind {
            Kind::Dpw { lower_bound } => lower_bound,
            Kind::Rerailing | Kind::Level(_) => self.state_count(),
        }
    }

    /// The automaton in HOA.
    ///
    /// # Errors
    ///
    /// If the text would exceed the size limit. Edges can be quadratic in the states.
    pub fn to_hoa(&self) -> Result<String, Error> {
        Ok(hoa::hoa(self)?)
    }

    /// The automaton in Graphviz's DOT, with nested components as nested clusters.
    ///
    /// # Errors
    ///
    /// If the text would exceed the size limit.
    pub fn to_dot(&self) -> Result<String, Error> {
        Ok(dot::dot(self)?)
    }

    fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        StateId::all((self.flat.rows.len() - usize::from(self.hidden.is_some())).max(1))
    }

    /// The moves that are printed, each with the number of its block.
    fn moves(&self, state: StateId) -> impl Iterator<Item = (usize, Move)> {
        let row = self.flat.rows[state].iter().copied().enumerate();
        row.filter(|(_, step)| Some(step.first) != self.hidden)
    }

    fn all_moves(&self) -> impl Iterator<Item = Move> {
        self.states().flat_map(|state| self.moves(state)).map(|(_, step)| step)
    }

    fn is_one_edge(&self, step: Move) -> bool {
        step.count == 1 || step.color.is_even()
    }
}
