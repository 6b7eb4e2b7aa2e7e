//! From a source of components to the minimal rerailing automaton.

mod canonical;
mod chains;
pub mod compare;
mod flat;
mod forest;
mod recurse_build;
mod residuals;

use crate::decompose::{Chain, Deterministic};
use crate::graph::Partial;
use crate::limits::Result;
use crate::workspace::Workspace;
pub use chains::{from_levels, into_levels, is_co_buchi};
pub use flat::{Cluster, Flat, Move};
pub use forest::{ComponentId, Forest};
pub use recurse_build::recurse_build;

/// The minimal forest for the language of `forest`: Figure 6 on the true residual tracker.
pub fn minimize(ws: &mut Workspace, forest: Forest) -> Result<Forest> {
    let classes = residuals::residual_classes(ws, &forest)?;
    if classes.is_discrete() {
        return Ok(forest);
    }
    residuals::merge(ws, &forest, &classes)
}

/// The alternating cycle decomposition of `automaton`, as a forest with it as the tracker.
pub fn cycle_forest(ws: &mut Workspace, automaton: &Deterministic) -> Result<Forest> {
    recurse_build(ws, automaton.tracker(), &mut automaton.source())
}

/// The cycle forest of an input, once its bisimilar states are merged.
pub fn input_forest(ws: &mut Workspace, automaton: Deterministic) -> Result<Forest> {
    let merged = automaton.merge_bisimilar(ws)?;
    cycle_forest(ws, &merged)
}

pub fn from_deterministic(ws: &mut Workspace, automaton: Deterministic) -> Result<Forest> {
    let forest = input_forest(ws, automaton)?;
    minimize(ws, forest)
}

/// The minimal forest for a chain, whose `tracker` may have several states for one residual.
pub fn from_chain(ws: &mut Workspace, (tracker, mut chain): (Partial, Chain)) -> Result<Forest> {
    let forest = recurse_build(ws, tracker, &mut chain)?;
    minimize(ws, forest)
}
