//! Figure 6 of the paper.
//!
//! Each SCC of the tracker is a root. For each component, the source names candidates that hold
//! the words with the opposite verdict. Lemma 5 makes them as few and as small as can be, and those
//! that are left are its children.

use std::collections::VecDeque;

use crate::ground::graph::Partial;
use crate::ground::graph::refine::Classes;
use crate::ground::limits::{Construction, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::{Context, Quotient, Source};
use crate::paper::forest::{Floating, Forest, Reduced};

/// In a forest without branching, this many copies of the tracker do not count towards the limit on
/// edges.
const FREE_DEPTH: usize = 64;
/// The most edges that go uncounted so, since tables number their cells with 32 bits.
const MOST_FREE_EDGES: usize = 1 << 30;

/// Nests the components of `source` in the SCCs of `tracker`. The result is the minimal rerailing
/// automaton if the tracker has one state per residual language.
///
/// The figure's last lines, which add the states and transitions, are `Flat::of`. Its recursion is
/// a queue here, so a forest that is too large meets the limit before it is deep.
pub fn recurse_build<S: Source>(
    ws: &mut Workspace,
    tracker: Partial,
    source: &mut S,
) -> Result<Forest> {
    ws.monitor.enter(Stage::Nesting);
    let given = tracker.len() + source.size();
    let mut state_count = tracker.len();
    let free_edges = (FREE_DEPTH * tracker.cells().len()).min(MOST_FREE_EDGES);
    ws.spend(tracker.cells().len())?;
    let sccs = tracker.graph().sccs();
    let members = sccs.members();
    let roots: Vec<_> = tracker.subgraphs_of(sccs).collect();
    let mut forest = Forest::on(tracker, members);
    let mut contexts = VecDeque::new();
    for root in roots {
        let context = source.root(ws, root)?;
        let nodes = context.residuals.clone();
        contexts.push_back((forest.add_root(&nodes, context.accepting), nodes, context));
    }
    while let Some((id, nodes, context)) = contexts.pop_front() {
        ws.spend(context.table.cells().len())?;
        let candidates = source.candidates(ws, &context)?;
        let mut has_child = vec![false; nodes.len()];
        for Reduced { origin, quotient, image } in Floating::minimize(ws, candidates)? {
            for &label in &quotient.labels {
                // The states are the leaves. The first node under a leaf only takes its place, and
                // each further one adds a state.
                state_count += usize::from(std::mem::replace(&mut has_child[label], true));
            }
            let (child, child_nodes) = forest.add_child(id, &nodes, &quotient);
            let residuals = quotient.labels.iter().map(|&label| context.residuals[label]).collect();
            let accepting = !context.accepting;
            let inner = Context { table: quotient.table, residuals, accepting, origin, image };
            contexts.push_back((child, child_nodes, inner));
        }
        // Without branching the forest has a copy of the tracker for each color, which is no
        // blow-up.
        let free = if state_count == forest.tracker_len() { free_edges } else { 0 };
        ws.check_edges(forest.nodes.cells().len().saturating_sub(free))?;
        ws.check_states(Construction::Forest, state_count, given)?;
    }
    Ok(forest.index())
}

/// The figure once more, on the tracker whose states are the `classes`.
pub fn merge(ws: &mut Workspace, forest: &Forest, classes: &Classes) -> Result<Forest> {
    let tracker = classes.quotient(&mut ws.letters, &forest.nodes)?;
    recurse_build(ws, tracker, &mut Quotient::new(forest, classes))
}
