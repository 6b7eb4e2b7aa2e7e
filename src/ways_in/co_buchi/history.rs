//! History-deterministic co-Büchi automata, after Kuperberg and Skrzypczak (ICALP 2015).
//!
//! Each step can only lose words, and loses none if the automaton is history-deterministic. The
//! last step checks that none was lost, so history-determinism is never assumed.

use itertools::Itertools;

use super::refute::simulation_unless_refuted;
use super::simulation::{FairSimulation, Moves};
use crate::given::automaton::{Branch, Branching, ChoiceId};
use crate::ground::graph::{Partial, Product};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Chain;
use crate::paper::forest::Floating;

/// A tracker and a chain for the language, in polynomial time. `None` proves that the automaton is
/// not history-deterministic.
pub fn history_deterministic(
    ws: &mut Workspace,
    automaton: &Branching,
) -> Result<Option<(Partial, Chain)>> {
    let Some(trimmed) = keep_greatest_successors(ws, automaton)? else { return Ok(None) };
    let (tracker, labels) = trimmed.tracker(&mut ws.letters)?;
    let level = safe_deterministic(ws, &trimmed, &labels)?;
    let chain = Chain::new(ws, false, [level])?;
    let seeds = automaton.targets(automaton.initial).into_iter().map(|q| [q, StateId::first()]);
    let runs = Product::of(ws, &automaton.filter(|_, _| true), &tracker, seeds)?;
    let safe = automaton.filter(|_, branch| branch.color == Color::SAFE);
    for cycle in Product::of(ws, &safe, &tracker, runs.pairs)?.cycles() {
        if !chain.levels[0].covers(ws, &cycle.table, |state| cycle.pairs[state][1])? {
            return Ok(None);
        }
    }
    Ok(Some((tracker, chain)))
}

/// Keeps the branches to states that simulate all their siblings, so that the states of one word
/// have the same language. `None` if that leaves a letter without a branch.
fn keep_greatest_successors(
    ws: &mut Workspace,
    automaton: &Branching,
) -> Result<Option<Branching>> {
    let Some(simulation) = simulation_unless_refuted(ws, automaton)? else { return Ok(None) };
    let greatest = |choice: ChoiceId| {
        let siblings = automaton.targets(choice);
        let top = simulation.greatest(&siblings);
        let exists = siblings.iter().all(|&other| simulation.holds(other, top));
        let kept =
            automaton.choices[choice].iter().filter(|b| exists && simulation.holds(top, b.target));
        kept.map(|branch| (branch.target, branch.color)).collect_vec()
    };
    let kept = automaton.choice_ids().map(greatest).collect_vec();
    let (trimmed, keys) =
        automaton
            .rebranched(ws, kept[automaton.initial].clone(), |_, choice| kept[choice].clone())?;
    Ok(keys.iter().all(Option::is_some).then_some(trimmed))
}

/// Keeps one safe edge per letter: to the successor that stays safe on the most words.
///
/// In a history-deterministic automaton, every safe cycle can be followed from some state at which
/// this choice is right at each step.
fn safe_deterministic(
    ws: &mut Workspace,
    automaton: &Branching,
    labels: &[StateId],
) -> Result<Floating> {
    let sccs = automaton.filter(|_, branch| branch.color == Color::SAFE).graph().sccs();
    // The edges on safe cycles, with a start for each state; the rest leads to a rejecting sink.
    let start = |state| (state, Color::SAFE);
    let mut starts = automaton.rows.states().map(start).collect_vec();
    starts.retain(|start| sccs.is_cycle[sccs.of[start.0]]);
    let (mut safe, keys) = automaton.rebranched(ws, starts, |state, choice| {
        let stays = |b: &&Branch| b.color == Color::SAFE && sccs.of[b.target] == sccs.of[state];
        automaton.choices[choice].iter().filter(stays).map(|b| (b.target, b.color)).collect()
    })?;
    if !safe.rows.cells().contains(&safe.initial) {
        // We listed the starts only to explore from them. Comparing them would be quadratic.
        safe.choices[safe.initial].truncate(1);
    }
    let simulation = FairSimulation::among_siblings(ws, &Moves::of(&safe), usize::MAX)?;
    let best =
        safe.choice_ids().map(|choice| simulation.greatest(&safe.targets(choice))).collect_vec();
    Ok(Floating {
        table: safe.rows.map(|&choice| keys[best[choice]].map(|_| best[choice])),
        // The sink has no edge here, so it is in no SCC and its label is never read.
        labels: keys
            .iter()
            .map(|key| key.map_or(StateId::first(), |state| labels[state]))
            .collect(),
    })
}
