//! Minimizing in two passes of the paper's `RecurseBuild` (Figure 6).
//!
//! A [`Source`] describes the language: it supplies the candidates for each component's children.
//! `RecurseBuild` also needs the tracker with one state per residual language, which seldom comes
//! with a source. So the first pass nests the components in whatever tracker there is. That forest
//! tells which states have one language, and the second pass merges them.

use super::recurse_build::{merge, recurse_build};
use super::residuals::residual_classes;
use crate::given::automaton::{Branching, Deterministic};
use crate::ground::graph::Partial;
use crate::ground::graph::refine::Classes;
use crate::ground::id::{Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::{AlternatingCycles, Quotient, Source, rerailing};
use crate::paper::forest::Forest;

/// The minimal forest for the language of `forest`. `None` if `forest` is minimal already.
pub fn minimized_if_needed(ws: &mut Workspace, forest: &Forest) -> Result<Option<Forest>> {
    let classes = residual_classes(ws, forest)?;
    (!classes.is_discrete()).then(|| merge(ws, forest, &classes)).transpose()
}

/// The minimal forest for a source and its tracker.
pub fn from_source(
    ws: &mut Workspace,
    tracker: Partial,
    mut source: impl Source,
) -> Result<Forest> {
    let forest = recurse_build(ws, tracker, &mut source)?;
    drop(source);
    Ok(minimized_if_needed(ws, &forest)?.unwrap_or(forest))
}

/// Corollary 1: the minimal forest for `automaton`, provided that it is a rerailing automaton
/// (Definition 1).
pub fn from_rerailing(ws: &mut Workspace, automaton: &Branching) -> Result<Forest> {
    let (tracker, chain) = rerailing::decompose(ws, automaton)?;
    from_source(ws, tracker, chain)
}

/// The minimal forest for a `tracker` whose SCCs get their verdicts from `automaton`.
///
/// `tracker_states` has the tracker's state for each state of `automaton` but the last. That is a
/// sink for the letters that leave an SCC of the tracker. For each SCC of the tracker, `automaton`
/// must have an SCC that can read all its paths. Its states need not be reachable from state 0.
pub fn from_cycles(
    ws: &mut Workspace,
    tracker: Partial,
    automaton: &Deterministic,
    mut tracker_states: Vec<StateId>,
) -> Result<Forest> {
    tracker_states.push(StateId::new(tracker.len()));
    let (forest, classes) =
        (cycle_forest(ws, automaton)?, Classes { of: tracker_states, count: tracker.len() + 1 });
    from_source(ws, tracker, Quotient::new(&forest, &classes))
}

/// As [`cycle_forest`], after merging the bisimilar states. Others may still share a residual.
pub fn bisimulation_cycle_forest(ws: &mut Workspace, automaton: Deterministic) -> Result<Forest> {
    let reduced = automaton.merge_bisimilar(ws)?;
    cycle_forest(ws, &reduced)
}

/// The alternating cycle decomposition of `automaton`, as a forest with it as the tracker.
pub fn cycle_forest(ws: &mut Workspace, automaton: &Deterministic) -> Result<Forest> {
    recurse_build(ws, automaton.tracker(), &mut AlternatingCycles::of(automaton))
}
