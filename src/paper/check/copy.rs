//! Recognizing our own output in polynomial time.
//!
//! Minimize the automaton as if it were a rerailing automaton. The result is one in any case. If
//! the two are bisimilar, they show the same sequences of colors, so the input is one too.
//!
//! Edges between SCCs of the residual tracker are left out of the comparison. A run takes finitely
//! many, so they may have any color and lead to any state of their residual; which state we pick
//! depends on the order of the propositions.

use itertools::Itertools;

use crate::given::automaton::{Branching, ChoiceId};
use crate::ground::graph::refine::{hash_key, refine};
use crate::ground::graph::{Graph, Groups, Partial, Product, Sccs};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::forest::{Flat, Forest};
use crate::paper::rebuild;

/// The forest of `automaton` if it is a minimal rerailing automaton as we print them, up to
/// renaming and copying states.
pub fn recognize_minimal(ws: &mut Workspace, automaton: &Branching) -> Result<Option<Forest>> {
    // Minimizing never enlarges a rerailing automaton. So if the result grows, the input is none.
    let allowed = std::mem::replace(&mut ws.max_states, automaton.rows.len());
    let forest = rebuild::from_rerailing(ws, automaton);
    ws.max_states = allowed;
    let forest = match forest {
        Err(Stop::States(..) | Stop::Edges(_)) => return Ok(None),
        other => other?,
    };
    let flat = Flat::of(ws, &forest, forest.least_color())?;
    Ok(is_copy(ws, automaton, &flat.branching(), &forest.tracker())?.then_some(forest))
}

/// Both automata as one graph. Its vertices are their states and their *choices*, the sets of edges
/// that a state has for one letter.
#[derive(Default)]
struct BothGraphs {
    /// The residual of a state; `None` for a choice.
    residuals: Vec<Option<StateId>>,
    splits: Vec<Split>,
    edges: Groups<StateId, Option<(StateId, Color)>>,
}

impl BothGraphs {
    /// Returns the vertices of the states.
    fn add(
        &mut self,
        ws: &mut Workspace,
        automaton: &Branching,
        tracker: &Partial,
        sccs: &Sccs,
    ) -> Result<Vec<StateId>> {
        let Branching { rows, choices, .. } = automaton;
        let (fine_tracker, classes) = automaton.tracker(&mut ws.letters)?;
        let image = Product::images(ws, &fine_tracker, fine_tracker.len(), tracker)?;
        let residual = |state: StateId| image[classes[state]];
        let base = self.residuals.len();
        let of_state = |state: StateId| StateId::new(base + state.index());
        for state in rows.states() {
            let edge = |&choice: &ChoiceId| {
                let stays =
                    sccs.of[residual(choices[choice][0].target)] == sccs.of[residual(state)];
                stays.then(|| (StateId::new(base + rows.len() + choice.index()), Color(0)))
            };
            self.residuals.push(Some(residual(state)));
            self.splits.push(rows.split(state));
            self.edges.push(rows[state].iter().map(edge));
        }
        for branches in choices {
            self.residuals.push(None);
            self.splits.push(Split::WHOLE);
            self.edges
                .push(branches.iter().map(|branch| Some((of_state(branch.target), branch.color))));
        }
        Ok(rows.states().map(of_state).collect())
    }
}

/// Whether each state of `automaton` is bisimilar to one of `model`. `tracker` must be a quotient
/// of the trackers of both.
fn is_copy(
    ws: &mut Workspace,
    automaton: &Branching,
    model: &Branching,
    tracker: &Partial,
) -> Result<bool> {
    let (mut union, sccs) = (BothGraphs::default(), tracker.graph().sccs());
    let copies = union.add(ws, automaton, tracker, &sccs)?;
    let originals = union.add(ws, model, tracker, &sccs)?;
    let graph = || -> Graph {
        union.edges.iter().map(|(_, edges)| edges.iter().flatten().map(|edge| edge.0)).collect()
    };
    let classes =
        refine(ws, &union.residuals, graph, hash_key, |letters, vertex, class, cells| {
            let edges = union.edges[vertex]
                .iter()
                .map(|edge| edge.map(|(target, color)| (class[target], color)));
            if union.residuals[vertex].is_none() {
                cells.extend(edges.sorted_unstable().dedup());
                return Ok(Split::WHOLE);
            }
            cells.extend(edges);
            letters.compress(union.splits[vertex], cells)
        })?;
    let mut has_original = vec![false; classes.count];
    originals.into_iter().for_each(|state| has_original[classes.of[state]] = true);
    Ok(copies.into_iter().all(|state| has_original[classes.of[state]]))
}
