//! Alternating automata as they are given: weak, Büchi or co-Büchi.
//!
//! The cycles decide the kind, not the acceptance formula. Call an edge *lingering* if it lies on a
//! rejecting cycle. If the lingering edges together form no accepting cycle, a path accepts exactly
//! if it takes other edges again and again, which is Büchi acceptance. For co-Büchi acceptance the
//! same holds of the dual automaton, whose language is the complement.
//!
//! A weak automaton is both, and we take the side that needs no Safra trees. The one for
//! `G(a -> F(p1 & XF(p2 & … XF p6)))` needs that.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::miyano_hayashi::Alternating;
use super::obligations::Obligations;
use crate::given::automaton::{Body, Cycles, Edge};
use crate::ground::id::StateId;
use crate::ground::letters::Diagram;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::paper::forest::Stored;

/// Edges with their sources.
type EdgeSet = FxHashSet<(StateId, Edge)>;

/// `None` if `body` is of none of the kinds. This uses up the workspace's store.
pub fn from_alternating(ws: &mut Workspace, body: &Body) -> Result<Option<Stored>> {
    let (mut cycles, _) = body.cycles(ws)?;
    let (edges, is_dual) =
        match [lingering(ws, &mut cycles, false)?, lingering(ws, &mut cycles, true)?] {
            [Some(rejecting), Some(accepting)] => {
                let is_dual = leads_to(body, &accepting, &rejecting)
                    && !leads_to(body, &rejecting, &accepting);
                (if is_dual { accepting } else { rejecting }, is_dual)
            }
            [Some(rejecting), None] => (rejecting, false),
            [None, Some(accepting)] => (accepting, true),
            [None, None] => return Ok(None),
        };
    let language = as_buchi(ws, body, &edges, is_dual)?.language(ws)?;
    Ok(Some(if is_dual { language.complement() } else { language }))
}

/// The edges on cycles with the `verdict`, unless they also form a cycle with the other.
fn lingering(ws: &mut Workspace, cycles: &mut Cycles, verdict: bool) -> Result<Option<EdgeSet>> {
    let ids = cycles.all_maximal(ws, verdict)?.concat().into_iter().sorted().dedup().collect_vec();
    for scc in cycles.sccs(ids.clone()) {
        if !cycles.maximal(ws, scc, !verdict)?.is_empty() {
            return Ok(None);
        }
    }
    let edges = ids.into_iter().map(|id| cycles.edges[id]);
    Ok(Some(
        edges.map(|edge| (edge.source, Edge { target: edge.target, marks: edge.marks })).collect(),
    ))
}

/// Whether a path leads from one set of edges to the other, sinks aside. A weak automaton needs no
/// trees if no path leads from its accepting to its rejecting cycles.
fn leads_to(body: &Body, from: &EdgeSet, to: &EdgeSet) -> bool {
    let reached = body.graph().reached(from.iter().map(|edge| edge.0).collect());
    to.iter().any(|&(state, _)| reached[state] && sink_loop(body, state).is_none())
}

/// The one edge of a state that only loops.
fn sink_loop(body: &Body, state: StateId) -> Option<Edge> {
    let edges = body.rows[state].iter().map(|&choice| body.edges_of(choice)).all_equal_value();
    edges.ok()?.iter().copied().exactly_one().ok().filter(|edge| edge.target == state)
}

/// The automaton, or its dual, in which the edges that are not `lingering` accept.
fn as_buchi(
    ws: &mut Workspace,
    body: &Body,
    lingering: &EdgeSet,
    is_dual: bool,
) -> Result<Alternating> {
    let [any, all] =
        if is_dual { [Connective::And, Connective::Or] } else { [Connective::Or, Connective::And] };
    let mut obligations = Obligations::default();
    let mut obligation = |ws: &mut Workspace, ways: Vec<Vec<(StateId, bool)>>| {
        let mut demands = Vec::new();
        for way in ways {
            let go_to = |(target, owes)| match sink_loop(body, target) {
                Some(edge) => Diagram::leaf((!lingering.contains(&(target, edge))).into()),
                None => obligations.go_to(target, owes),
            };
            let duties = way.into_iter().map(go_to).collect_vec();
            demands.push(obligations.join(ws, all, duties)?);
        }
        obligations.join(ws, any, demands)
    };
    let mut rows = vec![Diagram::FALSE; body.rows.len()];
    for state in body.reachable() {
        let duty = |&edge: &Edge| (edge.target, lingering.contains(&(state, edge)));
        let ways = |&choice| {
            body.alternatives(choice)
                .into_iter()
                .map(|way| way.iter().map(duty).collect())
                .collect()
        };
        let leaves: Vec<Diagram> =
            body.rows[state].iter().map(|choice| obligation(ws, ways(choice))).try_collect()?;
        rows[state] = ws.letters.with_leaves(body.rows.split(state), &leaves)?;
    }
    let starts =
        body.starts.iter().map(|start| start.iter().map(|&state| (state, false)).collect());
    let initial = obligation(ws, starts.collect())?;
    Ok(Alternating { obligations, rows, initial })
}
