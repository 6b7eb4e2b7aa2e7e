//! The clauses about single edges, and about the number and the order of the extra states.

use itertools::{Itertools, iproduct, izip};

use super::skeleton::NodeId;
use super::variables::{Edge, State, Target, Variables, number};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::Result;
use crate::ground::sat::{Lit, Solver};
use crate::ground::workspace::Workspace;

pub fn constrain(ws: &mut Workspace, solver: &mut Solver, variables: &Variables) -> Result<()> {
    let no = solver.constant(false);
    let mut clauses = Clauses { ws, solver, variables, no };
    for state in &variables.states {
        clauses.have_edges(state)?;
        clauses.mark(state)?;
        if variables.extras > 0 {
            clauses.follow_copies(state)?;
            clauses.stay_within(state)?;
        }
    }
    clauses.count_extras()?;
    clauses.sort_extras()
}

struct Clauses<'a> {
    ws: &'a mut Workspace,
    solver: &'a mut Solver,
    variables: &'a Variables<'a>,
    no: Lit,
}

impl Clauses<'_> {
    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) -> Result<()> {
        self.solver.add(self.ws, clause)
    }

    /// Each literal implies the one before it.
    fn descend(&mut self, literals: &[Lit]) -> Result<()> {
        literals.windows(2).try_for_each(|pair| self.add([!pair[1], pair[0]]))
    }

    /// A used state has a used target for each letter.
    fn have_edges(&mut self, state: &State) -> Result<()> {
        let states = &self.variables.states;
        for Edge { targets, at_least } in &state.edges {
            self.descend(at_least)?;
            self.add(targets.iter().map(|target| target.is_chosen).chain([!state.is_used]))?;
            for (at, &Target { state: to, is_chosen }) in targets.iter().enumerate() {
                self.add([!is_chosen, state.is_used])?;
                self.add([!is_chosen, states[to].is_used])?;
                // A second target only makes more cycles. But it could get round the sorting.
                for other in targets[..at].iter().filter(|_| states[to].leaf.is_none()) {
                    self.add([!is_chosen, !other.is_chosen])?;
                }
            }
        }
        Ok(())
    }

    /// With marks on states, a state is as deep as its deepest edge (fact 7).
    fn mark(&mut self, state: &State) -> Result<()> {
        for (depth, &is_deep) in state.at_least.iter().enumerate().skip(1) {
            self.add(state.edges.iter().map(|edge| edge.at_least[depth]).chain([!is_deep]))?;
            state.edges.iter().try_for_each(|edge| self.add([!edge.at_least[depth], is_deep]))?;
        }
        for (node, &is_within) in self.variables.nodes(state).iter().zip(&state.within) {
            if let Some(&is_deep) = state.at_least.get(node.depth) {
                self.add([!is_within, is_deep])?;
            }
        }
        Ok(())
    }

    /// The copy of a component has all the edges of that component (fact 4).
    fn follow_copies(&mut self, state: &State) -> Result<()> {
        let (all, no, copies) = (self.variables, self.no, &state.copies);
        let nodes = izip!(all.nodes(state), copies, &state.within);
        for (node, &is_copy, &is_within) in nodes.filter(|node| *node.1 != no) {
            self.add([!is_copy, is_within])?;
            let below =
                node.below.iter().map(|&node| copies[node]).filter(|&literal| literal != no);
            for (at, is_deeper) in below.clone().enumerate() {
                self.add([!is_deeper, is_copy])?;
                below.clone().take(at).try_for_each(|other| self.add([!is_deeper, !other]))?;
            }
            for (edge, next) in state.edges.iter().zip(&node.next).filter(|_| node.depth > 0) {
                let Some(next) = *next else { continue };
                self.add([!is_copy, edge.at_least[node.depth]])?;
                for target in &edge.targets {
                    self.add([!is_copy, !target.is_chosen, all.states[target.state].copies[next]])?;
                }
            }
        }
        Ok(())
    }

    /// The paths of an SCC can be read by a component of the same depth (fact 3).
    fn stay_within(&mut self, state: &State) -> Result<()> {
        let (all, no, within) = (self.variables, self.no, &state.within);
        let nodes = all.nodes(state);
        for (depth, layer) in &NodeId::all(nodes.len()).skip(1).chunk_by(|&id| nodes[id].depth) {
            let layer = layer.filter(|&node| within[node] != no).collect_vec();
            let edges = state.edges.iter().enumerate();
            for (letter, edge) in edges.filter(|edge| edge.1.at_least[depth] != no) {
                let is_deep = edge.at_least[depth];
                self.add(layer.iter().map(|&node| within[node]).chain([!is_deep]))?;
                for &node in &layer {
                    let Some(next) = nodes[node].next[letter] else {
                        self.add([!within[node], !is_deep])?;
                        continue;
                    };
                    for target in &edge.targets {
                        let goes_on = all.states[target.state].within[next];
                        self.add([!within[node], !is_deep, !target.is_chosen, goes_on])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Each residual uses its first extra states, and all together use no more than one may.
    fn count_extras(&mut self) -> Result<()> {
        let all = self.variables;
        let mut before = vec![!self.no];
        for residual in all.skeleton.residual_ids() {
            let used = all.extra_states(residual).map(|state| all.states[state].is_used);
            let here = [!self.no].into_iter().chain(used).collect_vec();
            self.descend(&here)?;
            let sum = number(self.solver, all.extras, None);
            for (i, j) in iproduct!(0..before.len(), 0..here.len()) {
                self.add([!before[i], !here[j], *sum.get(i + j).unwrap_or(&self.no)])?;
            }
            before = sum;
        }
        Ok(())
    }

    /// The extra states of a residual come in descending order of a key that does not depend on
    /// their numbers (fact 6). That spares the solver most of their k! orders.
    fn sort_extras(&mut self) -> Result<()> {
        let all = self.variables;
        let key = |state: &State| {
            let depths = state.edges.iter().flat_map(|edge| &edge.at_least[1..]);
            [state.is_used].into_iter().chain(depths.copied()).collect_vec()
        };
        let mut keys: Vec<Vec<Lit>> = all.states.iter().map(key).collect();
        let given = all.states.iter().filter(|state| state.leaf.is_some());
        let edges = given.flat_map(|state| &state.edges).sorted_by_key(|edge| edge.targets.len());
        for target in edges.flat_map(|edge| &edge.targets) {
            keys[target.state].push(target.is_chosen);
        }
        for residual in all.skeleton.residual_ids() {
            for (first, second) in all.extra_states(residual).tuple_windows::<(StateId, _)>() {
                debug_assert_eq!(keys[first].len(), keys[second].len());
                let mut is_tied = !self.no;
                for (&greater, &lesser) in keys[first].iter().zip(&keys[second]) {
                    let stays_tied = self.solver.variable();
                    self.add([!is_tied, greater, !lesser])?;
                    self.add([!is_tied, greater, stays_tied])?;
                    self.add([!is_tied, !lesser, stays_tied])?;
                    is_tied = stays_tied;
                }
            }
        }
        Ok(())
    }
}
