//! An automaton that we have computed.

use std::fmt;
use std::sync::Arc;

use super::Numbering;
use crate::given::automaton::{About, ChainLevel};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Diagrams, Split};
use crate::paper::forest::{Flat, Forest, Move};

/// An automaton that this crate has computed, ready to be measured, walked or printed.
pub struct Minimized {
    pub(crate) about: About,
    pub(crate) diagrams: Arc<Diagrams>,
    /// Only its components are needed, for drawing.
    pub(crate) forest: Arc<Forest>,
    pub(crate) flat: Arc<Flat>,
    /// The further edges of each state, if it is limit-deterministic.
    pub(crate) jumps: Vec<Vec<Jump>>,
    /// The color from which those of `flat` count.
    pub(crate) least: Color,
    pub(crate) kind: Kind,
    pub(crate) numbering: Numbering,
    /// The rejecting sink, if there is one and it is to be left out.
    pub(crate) hidden: Option<StateId>,
    /// Empty unless it is a DFA.
    pub(crate) distances: Vec<Option<usize>>,
}

impl fmt::Debug for Minimized {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Minimized")
            .field("name", &self.about.name)
            .field("states", &self.state_count())
            .finish_non_exhaustive()
    }
}

/// An edge without marks into the deterministic part, on the letters of one block.
#[derive(Clone, Copy)]
pub struct Jump {
    pub split: Split,
    pub block: usize,
    pub target: StateId,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Rerailing,
    Dpw {
        lower_bound: usize,
        /// Whether all edges of a state have one color, which is printed on the state.
        is_state_based: bool,
    },
    Ldba {
        is_state_based: bool,
    },
    Level(ChainLevel),
    /// With marks on states, a trace is accepted if it ends in a marked one.
    Dfa {
        is_state_based: bool,
    },
}

impl Minimized {
    /// The `name:` of the input.
    pub fn name(&self) -> Option<&str> {
        self.about.name.as_deref()
    }

    /// The names in `AP:`, or in `Alphabet:`.
    pub fn propositions(&self) -> &[String] {
        &self.about.alphabet.names
    }

    /// The number of states. The empty language has one, with or without its sink.
    pub fn state_count(&self) -> usize {
        self.shown_states().len()
    }

    /// The number of edges in HOA, where universal branching takes a single one.
    pub fn edge_count(&self) -> u64 {
        let edges = |step: Move| if self.is_one_edge(step) { 1 } else { step.count.into() };
        self.all_moves().map(edges).sum::<u64>() + self.jumps.iter().flatten().count() as u64
    }

    /// The number of acceptance sets in HOA.
    pub fn acceptance_set_count(&self) -> usize {
        self.numbering.count as usize
    }

    /// Whether no letter has several successors.
    pub fn is_deterministic(&self) -> bool {
        self.all_moves().all(|step| step.count == 1) && self.jumps.iter().all(Vec::is_empty)
    }

    /// No deterministic parity automaton with its marks in the same place has fewer states, so one
    /// of this size is provably minimal. It is the size of the minimal rerailing automaton, or more
    /// if the search has proven that. An automaton with several Rabin or Streett pairs can be
    /// smaller, so for those the bound is the number of residual languages. For a
    /// limit-deterministic automaton we know no bound but 1.
    pub fn lower_bound(&self) -> usize {
        match self.kind {
            Kind::Dpw { lower_bound, .. } => lower_bound,
            Kind::Ldba { .. } => 1,
            Kind::Rerailing | Kind::Level(_) | Kind::Dfa { .. } => self.state_count(),
        }
    }

    pub(crate) fn is_state_based(&self) -> bool {
        matches!(
            self.kind,
            Kind::Dpw { is_state_based: true, .. }
                | Kind::Ldba { is_state_based: true }
                | Kind::Dfa { is_state_based: true }
        )
    }

    /// The color to print on a state, if marks are on states and it has an edge.
    pub(crate) fn state_color(&self, state: StateId) -> Option<Color> {
        if let Kind::Dfa { is_state_based: true } = self.kind {
            return Some(self.flat.rows[state][0].color);
        }
        self.is_state_based().then(|| self.moves(state).next())?.map(|(_, step)| step.color)
    }

    /// The color to print on an edge, unless marks are on states.
    pub(crate) fn edge_color(&self, step: Move) -> Option<Color> {
        (!self.is_state_based()).then_some(step.color)
    }

    pub(crate) fn shown_states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        StateId::all((self.flat.rows.len() - usize::from(self.hidden.is_some())).max(1))
    }

    /// The moves that are printed, each with the number of its block.
    pub(crate) fn moves(&self, state: StateId) -> impl Iterator<Item = (usize, Move)> {
        let row = self.flat.rows[state].iter().copied().enumerate();
        row.filter(|(_, step)| Some(step.first) != self.hidden)
    }

    /// The jumps of a state, each with its split and block.
    pub(crate) fn jumps(&self, state: StateId) -> impl Iterator<Item = (Split, usize, Move)> {
        self.jumps.get(state.index()).into_iter().flatten().map(|&Jump { split, block, target }| {
            (split, block, Move { color: Color::REJECTING, first: target, count: 1 })
        })
    }

    /// The moves and then the jumps.
    pub(crate) fn edges(&self, state: StateId) -> impl Iterator<Item = (Split, usize, Move)> {
        let split = self.flat.rows.split(state);
        self.moves(state).map(move |(block, step)| (split, block, step)).chain(self.jumps(state))
    }

    pub(crate) fn all_moves(&self) -> impl Iterator<Item = Move> {
        self.shown_states().flat_map(|state| self.moves(state)).map(|(_, step)| step)
    }

    pub(crate) fn is_one_edge(&self, step: Move) -> bool {
        step.count == 1 || step.color.is_even()
    }
}
