//! Foreseeing that a product of languages without shared propositions is past the limits.
//!
//! Such languages read their letters independently. So if words of one length lead each to some
//! state, one word leads to all of those at once, and no two such tuples have the same residual.
//! Twenty conjuncts `G(rN -> F gN)` have two states each after one letter, and so 2²⁰ together.
//! Building the product until it met the limit would take seconds and gigabytes.

use itertools::Itertools;

use crate::ground::id::{Id, StateId};
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::paper::forest::Forest;

/// How many lengths of words are looked at. Each takes a pass over all forests, and a product that
/// is missed here still meets the limit later.
const LENGTHS: usize = 32;

/// Refuses if the tracker of the result must be past a limit. The `forests` are minimal.
pub fn check_product<'a>(
    ws: &Workspace,
    connective: Connective,
    forests: impl Iterator<Item = &'a Forest> + Clone,
) -> Result<()> {
    let Some(dominant) = connective.dominant() else { return Ok(()) };
    let most =
        forests.clone().map(|forest| forest.nodes.cells().len()).fold(1, usize::saturating_mul);
    if most <= ws.max_states.min(ws.max_edges) {
        return Ok(());
    }
    let given = forests.clone().map(|forest| forest.nodes.len()).sum();
    let mut sizes = [[1_usize; 2]; LENGTHS];
    for forest in forests {
        // All tuples with a state that settles the verdict are one state, so we leave them out.
        let settled = forest.settled(dominant);
        let mut reached = vec![StateId::first()];
        for [states, edges] in &mut sizes {
            let targets = reached.iter().flat_map(|&state| forest.nodes.successors(state).unique());
            let targets = targets.filter(|&target| Some(target) != settled).collect_vec();
            *states = states.saturating_mul(reached.len());
            *edges = edges.saturating_mul(targets.len());
            reached = targets.into_iter().sorted_unstable().dedup().collect();
        }
    }
    sizes.iter().try_for_each(|size| ws.check_states(Construction::Product, size[0], given))?;
    sizes.iter().try_for_each(|size| ws.check_edges(size[1]))
}
