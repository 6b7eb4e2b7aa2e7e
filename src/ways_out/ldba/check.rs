//! Checking the automaton against the forest, without determinizing it.

use std::ops::ControlFlow;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::automaton::{Ldba, accepting_nodes};
use crate::ground::graph::{Pair, Partial, Product};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::compare::{Comparison, SharedCycle};
use crate::paper::forest::Forest;

const WRONG: Stop = Stop::Unverified("the limit-deterministic automaton has another language");

impl Ldba {
    /// Shows more than that the languages are equal: whatever has been read, a run can go on from
    /// each accepting node. That is what makes the automaton good for MDPs.
    pub(super) fn check(&self, ws: &mut Workspace, forest: &Forest) -> Result<()> {
        let rows = &self.automaton.rows;
        let marked = rows.cells().iter().filter(|&&edge| self.is_marked(edge));
        let is_late = self.automaton.graph().reached(marked.map(|edge| edge.target).collect());
        if is_late.iter().zip(&self.jumps).any(|(&is_late, jumps)| is_late && !jumps.is_empty()) {
            return Err(Stop::Unverified("a jump can follow a mark"));
        }
        let edges = rows.map(|edge| Some(edge.target));
        let waiting = Product::of(ws, &forest.nodes, &edges, [[StateId::first(); 2]])?.pairs;
        let (mut reached, mut entered) = (waiting.clone(), Vec::new());
        for &[residual, state] in &waiting {
            for jump in &self.jumps[state] {
                let overlaps = ws.letters.overlaps(jump.split, forest.nodes.split(residual))?;
                let taken = overlaps.iter().filter(|pair| pair.0 as usize == jump.block);
                let next = taken.filter_map(|pair| forest.nodes[residual][pair.1 as usize]);
                reached.extend(next.map(|next| [next, jump.target]));
            }
            entered.extend(self.continuations(ws, forest, [residual, state])?);
        }
        self.accepts_no_more(ws, forest, &edges, reached)?;
        self.accepts_no_less(ws, forest, entered)
    }

    /// Pairs of an accepting node and a state that must accept that node's words, so that `state`
    /// can take up every word that now begins to stay in an accepting component.
    fn continuations(&self, ws: &mut Workspace, forest: &Forest, pair: Pair) -> Result<Vec<Pair>> {
        let (nodes, state) = (accepting_nodes(forest, pair[0]), pair[1]);
        if self.jumps[state].is_empty() {
            return Ok(nodes.into_iter().map(|node| [node, state]).collect());
        }
        let jumps: FxHashMap<_, _> =
            self.jumps[state].iter().map(|jump| (jump.target, jump)).collect();
        let mut pairs = Vec::new();
        for node in nodes {
            let targets = self.entered(forest, node)?;
            for &target in targets.iter().flatten().unique() {
                let jump = jumps.get(&target).ok_or(WRONG)?;
                for &(i, j) in ws.letters.overlaps(forest.nodes.split(node), jump.split)?.iter() {
                    if targets[i as usize] == Some(target) && j as usize != jump.block {
                        return Err(WRONG);
                    }
                }
            }
            let both = forest.nodes[node].iter().zip(targets);
            pairs.extend(both.filter_map(|(&next, target)| Some([next?, target?])));
        }
        Ok(pairs)
    }

    /// No rejected word sees marks for ever, from any pair of a residual and a state in `reached`.
    fn accepts_no_more(
        &self,
        ws: &mut Workspace,
        forest: &Forest,
        edges: &Partial,
        reached: Vec<Pair>,
    ) -> Result<()> {
        let (rows, nothing) = (&self.automaton.rows, Forest::constant(false));
        for cycle in Product::of(ws, &forest.nodes, edges, reached)?.cycles() {
            let mut rejected = Vec::new();
            let keep = |shared| {
                rejected.push(shared);
                ControlFlow::<()>::Continue(())
            };
            Comparison::of(forest, &nothing).search(ws, alone(&cycle), &[[false; 2]], keep)?;
            for SharedCycle { table, labels, .. } in rejected {
                for (source, &label) in table.states().zip(&labels) {
                    let state = cycle.pairs[label][1];
                    for &(i, j) in
                        ws.letters.overlaps(table.split(source), rows.split(state))?.iter()
                    {
                        if table[source][i as usize].is_some()
                            && self.is_marked(rows[state][j as usize])
                        {
                            return Err(WRONG);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// From each of the `entered` pairs, the words that stay in the component and in no child see
    /// marks for ever. The sink has none, so they do not come to it either.
    fn accepts_no_less(
        &self,
        ws: &mut Workspace,
        forest: &Forest,
        entered: Vec<Pair>,
    ) -> Result<()> {
        let inside = forest.nodes.select(forest.nodes.states(), |node, cell| {
            cell.filter(|&next| forest.component_of[next] == forest.component_of[node])
        });
        let unmarked =
            Product::with(ws, &inside, &self.automaton.rows, entered, |&next, &edge, pairs| {
                Some(pairs.intern([next?, edge.target])).filter(|_| !self.is_marked(edge))
            })?;
        let nothing = Forest::constant(false);
        let comparison = Comparison { first_stays: true, ..Comparison::of(forest, &nothing) };
        for cycle in unmarked.cycles() {
            if comparison.find(ws, alone(&cycle), &[[true, false]])?.is_some() {
                return Err(WRONG);
            }
        }
        Ok(())
    }
}

/// The cycle with just its nodes, for a comparison with a constant forest.
fn alone(cycle: &Product) -> SharedCycle {
    let pairs = cycle.pairs.iter().map(|pair| [pair[0], StateId::first()]).collect();
    Product { table: cycle.table.clone(), pairs }.into()
}
