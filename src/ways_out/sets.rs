//! Deterministic automata whose edges are in any number of acceptance sets. Both the generalized
//! Rabin and the limit-deterministic automata are built in these.

use itertools::Itertools;

use crate::given::automaton::{Edge, MarksId};
use crate::ground::graph::refine::bisimilar;
use crate::ground::graph::{Graph, Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::{Flat, Move};

/// It is complete and deterministic.
#[derive(Default)]
pub struct WithSets {
    pub rows: Table<Edge>,
    /// The sets that the marks of an edge stand for, in ascending order.
    pub sets: Interner<Vec<u32>, MarksId>,
}

impl WithSets {
    pub fn is_in(&self, edge: Edge, set: u32) -> bool {
        self.sets[edge.marks].binary_search(&set).is_ok()
    }

    pub fn graph(&self) -> Graph {
        self.rows.states().map(|state| self.rows[state].iter().map(|edge| edge.target)).collect()
    }

    /// Merges the states with equal `labels` that show the same sets on every word, and returns
    /// the new name of each.
    pub fn merge_bisimilar(
        &mut self,
        ws: &mut Workspace,
        labels: &[impl Ord],
    ) -> Result<Vec<StateId>> {
        let classes = bisimilar(ws, &self.rows, labels)?;
        self.rows = classes.quotient(&mut ws.letters, &self.rows)?;
        Ok(classes.of)
    }

    /// Keeps what `start` reaches, then what the `others` do, in that order but with the `sink`
    /// last. Returns the new name of each state.
    pub fn put_in_order(
        &mut self,
        start: StateId,
        others: Vec<StateId>,
        sink: Option<StateId>,
    ) -> Vec<Option<StateId>> {
        let graph = self.graph();
        let reached = [vec![start], others].map(|starts| graph.breadth_first(starts)).concat();
        let order = reached.into_iter().unique().sorted_by_key(|&state| Some(state) == sink);
        let mut names = vec![None; self.rows.len()];
        let order = order.collect_vec();
        order.iter().enumerate().for_each(|(at, &state)| names[state] = Some(StateId::new(at)));
        let renamed =
            |_, &edge: &Edge| Edge { target: names[edge.target].unwrap_or(start), ..edge };
        self.rows = self.rows.select(order, renamed);
        names
    }

    /// The states must be in order.
    pub fn flat(&self, sink: Option<StateId>, color: impl Fn(MarksId) -> Color) -> Flat {
        let step = |edge: &Edge| Move { color: color(edge.marks), first: edge.target, count: 1 };
        Flat { rows: self.rows.map(step), sink, components: vec![None; self.rows.len()] }
    }
}
