//! The clauses that give each cycle the right verdict.
//!
//! The automaton runs beside the nodes of the forest. For each *pair* of a state and a node, there
//! are variables for the pairs that it reaches. An edge from one of those back to it is on a cycle.
//!
//! These are nearly all the clauses. Adding one for each wrong cycle that the solver proposes takes
//! far fewer at first, but ten times as long on the co-Büchi automata that are published with Owl.

use rustc_hash::FxHashMap;

use super::skeleton::{Marks, Node, NodeId, Skeleton};
use super::variables::Variables;
use crate::ground::id::{Id, StateId};
use crate::ground::limits::Result;
use crate::ground::sat::{Lit, Solver};
use crate::ground::workspace::Workspace;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    state: StateId,
    node: NodeId,
}

/// The cycles that need a constraint.
#[derive(Clone, Copy)]
enum Cycles {
    /// Those whose edges have at least this depth, which has not the verdict of their component.
    /// An edge of exactly this depth is only right if a child can follow.
    OfEdges(usize),
    /// Those whose states have at least this depth. So must their edges (fact 7).
    OfStates(usize),
}

pub fn constrain(ws: &mut Workspace, solver: &mut Solver, variables: &Variables) -> Result<()> {
    let mut paths = Paths { ws, solver, variables, followers: FxHashMap::default() };
    for (state, unknowns) in variables.state_ids().zip(&variables.states) {
        for depth in 1..unknowns.at_least.len() {
            paths.from(Pair { state, node: NodeId::first() }, Cycles::OfStates(depth))?;
        }
        let nodes = variables.nodes(unknowns);
        for node in NodeId::all(nodes.len()) {
            for depth in (0..nodes[node].depth).rev().step_by(2) {
                paths.from(Pair { state, node }, Cycles::OfEdges(depth))?;
            }
        }
    }
    Ok(())
}

/// About how many literals the clauses have: one for each pair, each edge between pairs of its
/// component, and each depth. A clause has three, but two in three such edges are ruled out.
pub fn literals(skeleton: &Skeleton, extras: usize, marks: Marks) -> u64 {
    let pools: Vec<u64> = skeleton
        .residuals
        .iter()
        .map(|residual| (residual.leaves().count() + extras) as u64)
        .collect();
    // For each component: its pairs times their depths, and the edges between its pairs.
    let mut sizes: FxHashMap<_, [u64; 2]> = FxHashMap::default();
    for (residual, &pool) in skeleton.residuals.iter().zip(&pools) {
        let state_depths = if marks == Marks::OnStates { residual.height() } else { 0 };
        for node in &residual.nodes {
            let [starts, edges] = sizes.entry(node.component).or_default();
            let depths = if node.depth == 0 { state_depths } else { node.depth.div_ceil(2) };
            let letters = residual.next.iter().zip(&node.next).filter(|next| next.1.is_some());
            let targets: u64 = letters.map(|(&next, _)| pools[next]).sum();
            *starts = starts.saturating_add(pool * depths as u64);
            *edges = edges.saturating_add(pool.saturating_mul(targets));
        }
    }
    // Each edge also has clauses of its own, and more for each extra state.
    let literals = |&[starts, edges]: &[u64; 2]| {
        starts.saturating_add(4 + extras as u64).saturating_mul(edges)
    };
    sizes.values().map(literals).fold(0, u64::saturating_add)
}

struct Paths<'a> {
    ws: &'a mut Workspace,
    solver: &'a mut Solver,
    variables: &'a Variables<'a>,
    /// For a pair and a depth: whether the node can follow all paths in the SCC of the state and
    /// the node's parent, among the edges of at least that depth.
    followers: FxHashMap<(Pair, usize), Lit>,
}

impl<'a> Paths<'a> {
    fn node(&self, pair: Pair) -> &'a Node {
        &self.variables.nodes(&self.variables.states[pair.state])[pair.node]
    }

    /// Whether no wrong cycle can pass the pair, as far as is known beforehand.
    fn is_harmless(&self, pair: Pair, cycles: Cycles) -> bool {
        let (state, yes) = (&self.variables.states[pair.state], self.solver.constant(true));
        match cycles {
            // From there on, the edges are at least as deep as the component.
            Cycles::OfEdges(_) => state.copies[pair.node] == yes,
            Cycles::OfStates(depth) => state.at_least.get(depth).is_none_or(|&deep| deep == !yes),
        }
    }

    fn from(&mut self, start: Pair, cycles: Cycles) -> Result<()> {
        let (states, yes) = (&self.variables.states, self.solver.constant(true));
        let mut reached: FxHashMap<Pair, Lit> = FxHashMap::default();
        let mut pending =
            Vec::from_iter((!self.is_harmless(start, cycles)).then_some((start, yes)));
        while let Some((pair, is_reached)) = pending.pop() {
            let state = &states[pair.state];
            self.ws.spend(state.edges.len())?;
            for (letter, edge) in state.edges.iter().enumerate() {
                let Some(next) = self.node(pair).next[letter] else { continue };
                let (counts, is_deep) = match cycles {
                    Cycles::OfEdges(depth) => (edge.at_least[depth], edge.at_least[depth + 1]),
                    Cycles::OfStates(depth) => (state.at_least[depth], edge.at_least[depth]),
                };
                for target in edge.targets.iter().filter(|_| counts != !yes) {
                    let to = Pair { state: target.state, node: next };
                    let not_taken = [!is_reached, !counts, !target.is_chosen];
                    if to == start {
                        let mut clauses = vec![vec![is_deep]];
                        if let Cycles::OfEdges(depth) = cycles {
                            for &node in &self.node(pair).below {
                                let follower = Pair { node, ..pair };
                                let after = self.node(follower).next[letter];
                                let after =
                                    after.map(|node| self.follows(Pair { node, ..to }, depth));
                                let before = self.follows(follower, depth);
                                clauses[0].push(before);
                                clauses.push(vec![!before, after.unwrap_or(!yes)]);
                            }
                        }
                        for clause in clauses {
                            self.solver.add(self.ws, not_taken.into_iter().chain(clause))?;
                        }
                    } else if to != pair && !self.is_harmless(to, cycles) {
                        let arrives = *reached.entry(to).or_insert_with(|| {
                            // A path that is only guessed can do nothing but harm.
                            let arrives = self.solver.variable_preferring(false);
                            pending.push((to, arrives));
                            arrives
                        });
                        self.solver.add(self.ws, not_taken.into_iter().chain([arrives]))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn follows(&mut self, pair: Pair, depth: usize) -> Lit {
        *self.followers.entry((pair, depth)).or_insert_with(|| self.solver.variable())
    }
}
