//! The states and edges of an automaton as it was given: any branching, any acceptance.

use std::ops::Range;

use itertools::Itertools;

use super::{Acceptance, MarksId};
use crate::ground::graph::{Graph, Groups, Table};
use crate::ground::id::{Color, StateId, id};

id! {
    /// A position in [`Body::mixtures`].
    MixtureId
}

/// All that decides the language.
#[derive(Clone)]
pub struct Body {
    pub rows: Table<Choice>,
    pub edges: Vec<Edge>,
    pub initial: Vec<StateId>,
    pub acceptance: Acceptance,
    /// The states of each `Start:` line. `initial` has them all.
    pub starts: Vec<Vec<StateId>>,
    /// The edges that make up each mixed choice.
    pub mixtures: Groups<MixtureId, Choice>,
    /// Whether the file says `acc-extension: rerailing`.
    pub claims_rerailing: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub target: StateId,
    pub marks: MarksId,
}

/// The distinct edges that a state has for some letters, as a range of [`Body::edges`].
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub start: u32,
    pub end: u32,
    pub spelling: Spelling,
}

/// How the file wrote several successors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// An edge for each.
    Existential,
    /// One edge to `1&2&3`.
    Universal,
    /// Several edges, some of them universal.
    Mixed(MixtureId),
}

impl Choice {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Body {
    pub fn edges_of(&self, choice: Choice) -> &[Edge] {
        &self.edges[choice.range()]
    }

    /// The ways to go on. Each needs all its edges to accept.
    pub fn alternatives(&self, choice: Choice) -> Vec<&[Edge]> {
        match choice.spelling {
            Spelling::Existential => self.edges_of(choice).chunks(1).collect(),
            Spelling::Universal => vec![self.edges_of(choice)],
            Spelling::Mixed(id) => {
                self.mixtures[id].iter().map(|&part| self.edges_of(part)).collect()
            }
        }
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1 && self.rows.cells().iter().all(|cell| cell.range().len() <= 1)
    }

    /// Whether a run can meet universal branching.
    pub fn is_alternating(&self) -> bool {
        self.starts.iter().any(|start| !start.iter().all_equal())
            || self.live_choices().any(|choice| choice.spelling != Spelling::Existential)
    }

    /// The cells of the states that a run can reach.
    fn live_choices(&self) -> impl Iterator<Item = Choice> {
        self.reachable().into_iter().flat_map(|state| self.rows[state].iter().copied())
    }

    /// The color of each set of marks, if the branching is spelled as we print it: one color per
    /// letter, universal if that is even and existential if it is odd.
    pub fn canonical_colors(&self) -> Option<Vec<Color>> {
        let colors = self.acceptance.colors()?;
        let canonical = |choice: Choice| {
            let mut colors = self.edges_of(choice).iter().map(|edge| colors[edge.marks]);
            let fits = |color: Color| match choice.spelling {
                Spelling::Existential => !color.is_even(),
                Spelling::Universal => color.is_even(),
                Spelling::Mixed(_) => false,
            };
            choice.range().len() <= 1 || colors.all_equal_value().is_ok_and(fits)
        };
        (self.initial.len() <= 1 && self.live_choices().all(canonical)).then_some(colors)
    }

    pub fn graph(&self) -> Graph {
        let edges = |state| self.rows[state].iter().flat_map(|&choice| self.edges_of(choice));
        self.rows.states().map(|state| edges(state).map(|edge| edge.target)).collect()
    }

    /// The states that a run can reach: the initial ones, then the others in their own order.
    pub fn reachable(&self) -> Vec<StateId> {
        let mut seen = self.graph().reached(self.initial.clone());
        self.initial.iter().for_each(|&state| seen[state] = false);
        self.initial
            .iter()
            .copied()
            .chain(self.rows.states().filter(|&state| seen[state]))
            .collect()
    }
}
