//! Between forests and chains of co-Büchi automata. Each level is given by its minimal forest.

use super::residuals::residual_classes;
use super::{from_source, recurse_build};
use crate::ground::graph::{Groups, Partial, Product};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Chain;
use crate::paper::forest::{ComponentId, Floating, Forest};

/// Whether nothing is nested in an accepting component.
pub fn is_co_buchi(forest: &Forest) -> bool {
    forest
        .component_ids()
        .all(|id| !forest.components[id].accepting || forest.children[id].is_empty())
}

/// The chain whose level i accepts the words that the minimal automaton gives a color of at least
/// i, if its colors count from `least`. Counted from 0, they are the natural colors.
pub fn into_levels(ws: &mut Workspace, forest: &Forest, least: Color) -> Result<Vec<Forest>> {
    let colors = forest.colors(least);
    let highest = colors.iter().max().map_or(1, |color| color.0.max(1));
    let level = |least| {
        let is_high = |id: ComponentId| colors[id] >= Color(least);
        let topmost = |id| is_high(id) && !forest.components[id].parent.is_some_and(is_high);
        let chain = Chain::new(ws, false, [floating(forest, topmost)])?;
        from_source(ws, forest.tracker(), chain)
    };
    (1..=highest).map(level).collect()
}

/// The minimal forest for a chain of co-Büchi languages that fall: Figure 5, then Figure 6.
pub fn from_levels(ws: &mut Workspace, levels: &[Forest]) -> Result<Forest> {
    let tracker = residual_automaton_computation(ws, levels)?;
    let mut chain = residualize(ws, levels, &tracker)?;
    recurse_build(ws, tracker, &mut chain)
}

/// Figure 5: the residual tracker of a chain, in time polynomial in the chain and the result.
///
/// The product of all the levels' trackers can be exponential, so they are multiplied in from the
/// last, and the product is minimized whenever it outgrows the input. Let L be the language of the
/// chain, and A_i that of level i. Up to complement, the levels from i on describe L ∩ A_i or A_i \
/// L, which have at most as many residuals as L times those of A_i.
fn residual_automaton_computation(ws: &mut Workspace, levels: &[Forest]) -> Result<Partial> {
    let given = levels.iter().map(Forest::tracker_len).sum();
    let mut tracker = Forest::constant(true).nodes;
    for (index, level) in levels.iter().enumerate().rev() {
        tracker = Product::of(ws, &tracker, &level.nodes, [[StateId::first(); 2]])?.table;
        if tracker.len() > given || index == 0 {
            let mut chain = residualize(ws, &levels[index..], &tracker)?;
            let forest = recurse_build(ws, tracker, &mut chain)?;
            tracker = residual_classes(ws, &forest)?.quotient(&mut ws.letters, &forest.nodes)?;
            ws.check_states(Construction::Tracker, tracker.len(), given)?;
        }
    }
    Ok(tracker)
}

/// Definition 4: the levels as floating automata that are labelled by `tracker`.
fn residualize(ws: &mut Workspace, levels: &[Forest], tracker: &Partial) -> Result<Chain> {
    let mut floating_levels = Vec::new();
    for level in levels {
        let together = Product::of(ws, &level.nodes, tracker, [[StateId::first(); 2]])?.pairs;
        let safe = floating(level, |id| level.components[id].accepting);
        let by_residual = Groups::collect(
            level.tracker_len(),
            safe.labels.iter().copied().zip(safe.table.states()),
        );
        let seeds = together.iter().flat_map(|&[residual, label]| {
            by_residual[residual].iter().map(move |&state| [state, label])
        });
        let Product { table, pairs } = Product::of(ws, &safe.table, tracker, seeds)?;
        floating_levels
            .push(Floating { table, labels: pairs.iter().map(|pair| pair[1]).collect() });
    }
    Chain::new(ws, true, floating_levels)
}

/// Some components of a forest as one floating automaton, labelled by the forest's tracker.
fn floating(forest: &Forest, chosen: impl Fn(ComponentId) -> bool) -> Floating {
    let components = forest.component_ids().filter(|&id| chosen(id));
    let mut union = Floating::union(components.map(|id| forest.cut_out(id)));
    union.labels.iter_mut().for_each(|node| *node = forest.residual[*node]);
    union
}
