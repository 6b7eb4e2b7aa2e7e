//! Resolving the components of a root, from the innermost ones out.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::pursuit::Pursuit;
use crate::ground::graph::Product;
use crate::ground::id::Color;
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::forest::{ComponentId, Forest};
use crate::ways_out::resolution::Resolution;

pub type ByRoot = FxHashMap<ComponentId, Resolution>;

/// For each root of `minimal`, the last SCC of a deterministic automaton that maps into it. `given`
/// is that automaton's cycle forest, and `order` may change the turns of a component's children.
pub fn resolutions_of(
    ws: &mut Workspace,
    given: &Forest,
    minimal: &Forest,
    mut order: impl FnMut(&mut [Resolution]),
) -> Result<ByRoot> {
    let residual = Product::images(ws, &given.nodes, given.tracker_len(), &minimal.nodes)?;
    let colors = given.colors(Color(0));
    let mut all = ByRoot::default();
    for root in given.roots() {
        let Some(image) = minimal.component_of[residual[given.members[root][0]]] else { continue };
        if let Entry::Vacant(place) = all.entry(image) {
            // On a cycle forest round robin always wins, as Casares, Colcombet and Fijalkow show.
            let resolution =
                inside_out(ws, given, root, colors[root], &mut order, |_, _, pursuit| {
                    Ok(Some(pursuit.round_robin()))
                })?;
            let mut resolution = resolution.or_bug("round robin gave up")?;
            resolution.nodes.iter_mut().for_each(|node| *node = residual[*node]);
            place.insert(resolution.merge_bisimilar(ws)?);
        }
    }
    Ok(all)
}

/// The resolution of a `root`. It is built from the innermost components out, unless `resolve`
/// gives up on one.
pub fn inside_out(
    ws: &mut Workspace,
    forest: &Forest,
    root: ComponentId,
    root_color: Color,
    mut order: impl FnMut(&mut [Resolution]),
    mut resolve: impl FnMut(&mut Workspace, ComponentId, &Pursuit) -> Result<Option<Resolution>>,
) -> Result<Option<Resolution>> {
    let (mut all, mut pending) = (Vec::new(), vec![(root, root_color)]);
    while let Some((component, color)) = pending.pop() {
        all.push((component, color));
        pending.extend(forest.children[component].iter().map(|&id| (id, Color(color.0 + 1))));
    }
    // Backwards, each component comes right after the subtrees of its children.
    let mut done: Vec<Resolution> = Vec::new();
    for (component, color) in all.into_iter().rev() {
        let mut children = done.split_off(done.len() - forest.children[component].len());
        order(&mut children);
        let pursuit = Pursuit::new(ws, forest, component, color, &children)?;
        let Some(resolution) = resolve(ws, component, &pursuit)? else { return Ok(None) };
        done.push(resolution);
    }
    Ok(done.pop())
}
