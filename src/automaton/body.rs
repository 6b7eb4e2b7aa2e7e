//! The states and edges of an automaton as it was given: any branching, any acceptance.

use std::ops::Range;

use itertools::Itertools;

use super::{Acceptance, MarksId};
use crate::graph::{Graph, Table};
use crate::id::{Color, StateId};

/// All that decides the language.
#[derive(Clone)]
pub struct Body {
    pub rows: Table<Choice>,
    pub edges: Vec<Edge>,
    pub initial: Vec<StateId>,
    pub acceptance: Acceptance,
    /// Whether some `Start:` line joins several states by `&`.
    pub universal_start: bool,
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
    Mixed,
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

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1 && self.rows.cells().iter().all(|cell| cell.range().len() <= 1)
    }

    /// Whether a run can meet universal branching.
    pub fn is_alternating(&self) -> bool {
        self.universal_start || self.live_choices().any(|c| c.spelling != Spelling::Existential)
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
                Spelling::Mixed => false,
            };
            choice.range().len() <= 1 || colors.all_equal_value().is_ok_and(fits)
        };
        (self.initial.len() <= 1 && self.live_choices().all(canonical)).then_some(colors)
    }

    /// The states that a run can reach: the initial ones, then the others in their own order.
    pub fn reachable(&self) -> Vec<StateId> {
        // A compact copy of the edges is quicker to build and walk than the rows are to walk.
        let targets = |state| self.rows[state].iter().flat_map(|&choice| self.edges_of(choice));
        let graph: Graph = self.rows.states().map(|q| targets(q).map(|edge| edge.target)).collect();
        let mut seen = vec![false; self.rows.len()];
        let mut pending = self.initial.clone();
        let mut next = Vec::new();
        while !pending.is_empty() {
            pending.retain(|&state| !std::mem::replace(&mut seen[state], true));
            next.extend(pending.drain(..).flat_map(|state| &graph[state]));
            std::mem::swap(&mut pending, &mut next);
        }
        self.initial.iter().for_each(|&state| seen[state] = false);
        self.initial
            .iter()
            .copied()
            .chain(self.rows.states().filter(|&state| seen[state]))
            .collect()
    }
}
