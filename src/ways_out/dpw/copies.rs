//! When the colors move to the states: which states need a copy with the color of an outer
//! component.
//!
//! With marks on states, the automata for Spot's pattern formulas would have a tenth more states in
//! all if every possible copy were made.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::ground::graph::{Graph, Groups};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{ComponentId, Flat, Forest};

/// The states to copy, each with its color.
///
/// A component's *outer* edges are those in none of its children. Take the graph on the children,
/// with the outer edges between them. Each cycle of that graph must pass a copy, so this is a
/// greedy search for a small feedback arc set. All targets of outer edges start as copies, and one
/// is dropped if every cycle still passes a copy.
pub fn copies(
    ws: &mut Workspace,
    forest: &Forest,
    flat: &Flat,
    budget: Allowance,
) -> Result<FxHashSet<(StateId, Color)>> {
    let colors = forest.colors(Color(0));
    // The components around each state, from the outside in.
    let around = |&innermost: &Option<ComponentId>| {
        let chain = std::iter::successors(innermost, |&id| forest.components[id].parent);
        chain.collect_vec().into_iter().rev()
    };
    let around: Groups<StateId, ComponentId> = flat.components.iter().map(around).collect();
    let child = |state: StateId, color: Color| {
        let chain = &around[state];
        let depth = color.0.checked_sub(colors[*chain.first()?].0)? as usize;
        Some((chain.get(depth)?, *chain.get(depth + 1)?))
    };
    // For each possible copy, the child that it lies in, and those with an outer edge to it.
    let mut entries: BTreeMap<(StateId, Color), (ComponentId, Vec<ComponentId>)> = BTreeMap::new();
    for state in flat.rows.states() {
        for step in &flat.rows[state] {
            if let (Some(from), Some(to)) =
                (child(state, step.color), child(step.first, step.color))
                && from.0 == to.0
            {
                entries.entry((step.first, step.color)).or_insert((to.1, vec![])).1.push(from.1);
            }
        }
    }
    // An edge that is on no cycle of children needs no copy, whatever becomes of the others.
    let vertex = |child: ComponentId| StateId::new(child.index());
    let edges = entries
        .values()
        .flat_map(|(to, from)| from.iter().map(|&source| (vertex(source), vertex(*to))));
    let sccs = Graph::collect(forest.components.len(), edges).sccs();
    entries.retain(|_, (to, from)| {
        from.retain(|&source| sccs.of[vertex(source)] == sccs.of[vertex(*to)]);
        !from.is_empty()
    });
    let mut copies: FxHashSet<_> = entries.keys().copied().collect();
    // For each child, those that it has an edge to without a copy in between.
    let mut uncut: Vec<Vec<ComponentId>> = vec![Vec::new(); forest.components.len()];
    ws.attempt("sparing copies of states", budget, |ws| {
        for (copy, (to, sources)) in entries.into_iter().sorted_by_key(|entry| entry.1.1.len()) {
            let (mut reached, mut pending) = (FxHashSet::from_iter([to]), vec![to]);
            while let Some(next) = pending.pop() {
                ws.spend(uncut[next].len())?;
                pending.extend(uncut[next].iter().filter(|&&id| reached.insert(id)));
            }
            if !sources.iter().any(|source| reached.contains(source)) {
                copies.remove(&copy);
                sources.into_iter().unique().for_each(|source| uncut[source].push(to));
            }
        }
        Ok(())
    })?;
    Ok(copies)
}
