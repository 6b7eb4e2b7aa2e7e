//! Determinizing a Büchi automaton in slices.
//!
//! An accepting run ends in one SCC, so the language is a union with a *slice* for each accepting
//! SCC. A slice needs only the states that can reach its SCC. Each is determinized and minimized on
//! its own, and so is each step of the union. The automaton for the whole is never built.
//!
//! Each slice costs a pass over the automaton, so weak SCCs share one while that stays cheap. A
//! chain of 400 accepting loops needs this. A slice is first tried without its own simulation,
//! which spares a third of the time on large automata that are almost deterministic.

use itertools::Itertools;

use super::buchi::{Buchi, SccKind};
use super::emerson_lei::to_buchi;
use super::safra::Safra;
use super::simulation::Simulation;
use crate::given::automaton::{Body, Branching};
use crate::ground::graph::SccId;
use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::decompose::Connective;
use crate::paper::forest::{Forest, Stored};
use crate::ways_in::boolean::Pool;

/// The steps that the trees of several weak SCCs may take together, beyond a multiple of those for
/// the subsets. Past that, the SCCs multiply each other's states and are better taken apart.
const TOGETHER: usize = 1 << 15;
/// That multiple.
const TOGETHER_FACTOR: usize = 6;

/// `body` must have no universal branching. This uses up the workspace's store.
pub fn from_nondeterministic(ws: &mut Workspace, body: &Body) -> Result<Stored> {
    let automaton = to_buchi(ws, body)?;
    from_buchi(ws, automaton)
}

pub fn from_buchi(ws: &mut Workspace, automaton: Branching) -> Result<Stored> {
    let (whole, may_simulate) = reduced(ws, Buchi::new(automaton))?;
    let (weak, others): (Vec<_>, Vec<_>) =
        whole.accepting_sccs().partition(|&scc| whole.kinds[scc] == SccKind::Weak);
    let mut groups = others.into_iter().map(|scc| vec![scc]).collect_vec();
    groups.extend((!weak.is_empty()).then_some(weak));
    let mut slices = Vec::new();
    while let Some(mut group) = groups.pop() {
        match slice(ws, &whole, &group, may_simulate)? {
            Some(forest) => slices.push(forest),
            None => groups.extend([group.split_off(group.len() / 2), group]),
        }
    }
    let mut union = Pool::new(Connective::Or);
    for slice in Stored::take_all(ws, slices)? {
        union.add(ws, slice)?;
    }
    union.finish(ws)
}

/// Without useless states, and smaller by simulation. Also tells whether that is worth trying on
/// the slices.
fn reduced(ws: &mut Workspace, buchi: Buchi) -> Result<(Buchi, bool)> {
    let trimmed = buchi.towards(ws, &buchi.accepting_sccs().collect_vec())?;
    if trimmed.automaton.choices.iter().all(|branches| branches.len() == 1) {
        return Ok((trimmed, false));
    }
    Ok(match Simulation::of(ws, &trimmed)? {
        Some(simulation) => (Buchi::new(simulation.reduce(ws, &trimmed.automaton)?), true),
        None => (trimmed, false),
    })
}

/// The minimal forest for the runs that end in a `group` of SCCs. `None` if they are better taken
/// apart.
fn slice(
    ws: &mut Workspace,
    whole: &Buchi,
    group: &[SccId],
    may_simulate: bool,
) -> Result<Option<Forest>> {
    let slice = whole.towards(ws, group)?;
    let determinized = |ws: &mut Workspace, simulation| {
        let first = ws.steps();
        let safra = Safra::new(ws, &slice, simulation)?;
        let trees = if group.len() > 1 {
            let subset_steps = (ws.steps() - first) as usize;
            let steps = ws.threshold(TOGETHER + TOGETHER_FACTOR * subset_steps) as u64;
            ws.attempt("weak SCCs together", Allowance::steps(steps), |ws| safra.trees(ws))?
        } else {
            Some(safra.trees(ws)?)
        };
        Ok(trees.map(|trees| (safra, trees)))
    };
    let trivial = Simulation::default();
    let simulation;
    // We do without the simulation for as long as computing it would take.
    let steps = if may_simulate { ws.threshold(Simulation::cost(&slice)) as u64 } else { 0 };
    let result =
        match ws.attempt("determinizing without simulation", Allowance::steps(steps), |ws| {
            determinized(ws, &trivial)
        })? {
            Some(result) => result,
            None => {
                simulation = if may_simulate { Simulation::of(ws, &slice)? } else { None };
                determinized(ws, simulation.as_ref().unwrap_or(&trivial))?
            }
        };
    result.map(|(safra, trees)| trees.forest(ws, safra.subsets.table)).transpose()
}
