//! The unknowns of a resolution. What fact 5 says of the states of the leaves is constant.

use std::collections::VecDeque;
use std::iter::repeat_n;
use std::ops::Range;

use itertools::Itertools;

use super::skeleton::{Marks, Node, NodeId, ResidualId, Skeleton};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::Result;
use crate::ground::sat::{Lit, Solver};
use crate::ground::workspace::Workspace;

pub struct Variables<'a> {
    pub skeleton: &'a Skeleton,
    /// How many extra states each residual has on offer, and all together may use.
    pub extras: usize,
    pub states: Vec<State>,
    /// The states of each residual: one for each leaf, and then the extra ones.
    pools: Vec<Range<usize>>,
}

pub struct State {
    pub residual: ResidualId,
    /// The leaf that it stands for, unless it is an extra state.
    pub leaf: Option<NodeId>,
    pub is_used: Lit,
    /// For each node: whether the copy of its component maps the state to it.
    pub copies: Vec<Lit>,
    /// For each node: whether the state is in an SCC of its depth, and it can read all the paths
    /// that the state has there.
    pub within: Vec<Lit>,
    /// As for an edge. It is empty unless the marks are on states.
    pub at_least: Vec<Lit>,
    /// One for each letter.
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub targets: Vec<Target>,
    /// For each depth up to the residual's height: whether the edge has at least that depth.
    pub at_least: Vec<Lit>,
}

#[derive(Clone, Copy)]
pub struct Target {
    pub state: StateId,
    pub is_chosen: Lit,
}

impl<'a> Variables<'a> {
    pub fn new(
        ws: &mut Workspace,
        solver: &mut Solver,
        skeleton: &'a Skeleton,
        extras: usize,
        marks: Marks,
    ) -> Result<Self> {
        let mut all = Self { skeleton, extras, states: Vec::new(), pools: Vec::new() };
        for id in skeleton.residual_ids() {
            let (first, residual) = (all.states.len(), &skeleton.residuals[id]);
            for leaf in residual.leaves().map(Some).chain(repeat_n(None, extras)) {
                ws.spend(residual.nodes.len())?;
                all.add_state(solver, id, leaf, marks);
            }
            all.pools.push(first..all.states.len());
        }
        // The state of a leaf is chosen when an edge first needs it, so this goes breadth first.
        let (mut is_chosen, mut queue) = (vec![false; all.states.len()], VecDeque::new());
        let mut choose = |state: StateId| !std::mem::replace(&mut is_chosen[state], true);
        for start in all.state_ids() {
            queue.extend(choose(start).then_some(start));
            while let Some(state) = queue.pop_front() {
                all.add_edges(ws, solver, state, |leaf| {
                    let is_new = choose(leaf);
                    queue.extend(is_new.then_some(leaf));
                    is_new
                })?;
            }
        }
        Ok(all)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        StateId::all(self.states.len())
    }

    pub fn nodes(&self, state: &State) -> &'a [Node] {
        &self.skeleton.residuals[state.residual].nodes
    }

    pub fn extra_states(&self, residual: ResidualId) -> impl Iterator<Item = StateId> + use<> {
        let end = self.pools[residual].end;
        (end - self.extras..end).map(StateId::new)
    }

    fn add_state(
        &mut self,
        solver: &mut Solver,
        id: ResidualId,
        leaf: Option<NodeId>,
        marks: Marks,
    ) {
        let (residual, yes) = (&self.skeleton.residuals[id], solver.constant(true));
        let depth = leaf.map(|leaf| residual.nodes[leaf].depth);
        let mut copies = vec![!yes; residual.nodes.len()];
        residual.ancestors(leaf.unwrap_or(NodeId::first())).for_each(|node| copies[node] = yes);
        let mut within = copies.clone();
        // Without extra states, all SCCs are copies, and `within` has nothing to add.
        for node in residual.node_ids().skip(1).filter(|_| self.extras > 0) {
            if leaf.is_none() {
                copies[node] = solver.variable();
            }
            if copies[node] != yes && depth.is_none_or(|depth| residual.nodes[node].depth <= depth)
            {
                within[node] = solver.variable();
            }
        }
        let is_used = if leaf.is_some() { yes } else { solver.variable() };
        let at_least = match marks {
            Marks::OnStates => number(solver, residual.height(), depth),
            Marks::OnEdges => Vec::new(),
        };
        let edges = Vec::new();
        self.states.push(State { residual: id, leaf, is_used, copies, within, at_least, edges });
    }

    /// `choose` tells whether the state of a leaf was still free to be chosen.
    fn add_edges(
        &mut self,
        ws: &mut Workspace,
        solver: &mut Solver,
        state: StateId,
        mut choose: impl FnMut(StateId) -> bool,
    ) -> Result<()> {
        let (State { residual, leaf, .. }, yes) = (&self.states[state], solver.constant(true));
        let (residual, leaf) = (&self.skeleton.residuals[*residual], *leaf);
        for (letter, &next) in residual.next.iter().enumerate() {
            ws.spend(self.pools[next].len())?;
            let step = leaf.map(|leaf| residual.step(leaf, letter));
            let node = step.map_or(NodeId::first(), |step| step.node);
            let pool = self.pools[next].clone().map(StateId::new);
            let allowed = pool.filter(|&to| self.states[to].copies[node] != !yes).collect_vec();
            // Each node has a leaf under it, or is one, and the states of those come first.
            let first = allowed[0];
            let is_fixed = leaf.is_some()
                && (self.states[first].leaf == Some(node) && choose(first) || allowed.len() == 1);
            let open = |state| Target { state, is_chosen: solver.variable() };
            let targets = match is_fixed {
                true => vec![Target { state: first, is_chosen: yes }],
                false => allowed.into_iter().map(open).collect(),
            };
            let at_least = number(solver, residual.height(), step.map(|step| step.depth));
            self.states[state].edges.push(Edge { targets, at_least });
        }
        Ok(())
    }
}

/// A number from 0 to `most`, as a literal for each value that says that it is at least that.
pub fn number(solver: &mut Solver, most: usize, known: Option<usize>) -> Vec<Lit> {
    let literal = |value| match known {
        None if value > 0 => solver.variable(),
        _ => solver.constant(value <= known.unwrap_or(0)),
    };
    (0..=most).map(literal).collect()
}
