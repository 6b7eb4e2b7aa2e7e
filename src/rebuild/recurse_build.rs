//! Figure 6 of the paper.

use std::collections::VecDeque;

use super::Forest;
use crate::decompose::{Context, Source};
use crate::graph::{Floating, Kept, Partial};
use crate::limits::{Construction, Result};
use crate::workspace::{Stage, Workspace};

/// Nests the components of `source` in the SCCs of `tracker`. The result is the minimal rerailing
/// automaton if the tracker has one state per residual language.
///
/// The figure's last lines, which add the states and transitions, are [`super::Flat`]. Its
/// recursion is a queue here, so a forest that explodes meets the limit near its top.
pub fn recurse_build<S: Source>(
    ws: &mut Workspace,
    tracker: Partial,
    source: &mut S,
) -> Result<Forest> {
    ws.progress.enter(Stage::Nesting);
    let given = tracker.len() + source.size();
    let mut state_count = tracker.len();
    let sccs = tracker.graph().sccs();
    let members = sccs.members();
    let roots: Vec<_> = tracker.pieces_of(sccs).collect();
    let mut forest = Forest::on(tracker, members);
    let mut contexts = VecDeque::new();
    for root in roots {
        let context = source.root(ws, root)?;
        let nodes = context.residuals.clone();
        contexts.push_back((forest.add_root(&nodes, context.accepting), nodes, context));
    }
    while let Some((id, nodes, context)) = contexts.pop_front() {
        let candidates = source.candidates(ws, &context)?;
        let mut has_child = vec![false; nodes.len()];
        for Kept { origin, quotient, image } in Floating::minimize(ws, candidates)? {
            for &label in &quotient.labels {
                // The first node under a leaf only takes its place.
                state_count += usize::from(std::mem::replace(&mut has_child[label], true));
            }
            let (child, child_nodes) = forest.add_child(id, &nodes, &quotient);
            let residuals = quotient.labels.iter().map(|&label| context.residuals[label]).collect();
            let accepting = !context.accepting;
            let inner = Context { table: quotient.table, residuals, accepting, origin, image };
            contexts.push_back((child, child_nodes, inner));
        }
        ws.check_edges(forest.nodes.cells().len())?;
        ws.check_states(Construction::Forest, state_count, given)?;
    }
    Ok(forest.index())
}
