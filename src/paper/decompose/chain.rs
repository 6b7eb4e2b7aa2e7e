//! A chain of floating co-Büchi automata (Definition 2) as a source: lines 2 to 10 of Figure 6.
//!
//! If i levels accept the generic word of a component, the words with the opposite verdict are
//! those whose last level is i + 1, i + 3 and so on. So the candidates are the SCCs of its product
//! with those levels, less the ones that the level after covers.

use super::{Context, Source};
use crate::ground::graph::cover::Chase;
use crate::ground::graph::{Cell, Partial, Product, Subgraph, Table};
use crate::ground::id::StateId;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Floating;

/// Levels with falling languages, all labelled by one tracker. A word's verdict flips with each
/// level that accepts it.
pub struct Chain {
    /// The verdict on the words that no level accepts.
    pub floor: bool,
    pub levels: Vec<Level>,
}

/// A minimal floating co-Büchi automaton.
pub struct Level {
    table: Partial,
    /// The pairs of a label and a state that has it, sorted.
    by_label: Vec<(StateId, StateId)>,
}

impl Level {
    pub fn new(ws: &mut Workspace, automaton: &Floating) -> Result<Self> {
        let sccs = Floating::minimize(ws, automaton.sccs().map(|scc| (scc, ())).collect())?;
        let Floating { table, labels } = Floating::union(sccs.into_iter().map(|scc| scc.quotient));
        let mut by_label: Vec<_> = labels.into_iter().zip(table.states()).collect();
        by_label.sort_unstable();
        Ok(Self { table, by_label })
    }

    fn labelled(&self, label: StateId) -> impl Iterator<Item = StateId> {
        let first = self.by_label.partition_point(|entry| entry.0 < label);
        self.by_label[first..].iter().take_while(move |entry| entry.0 == label).map(|entry| entry.1)
    }

    /// Whether the level accepts every path of a strongly connected `guide`, whose states have
    /// the given labels.
    pub fn covers<G: Cell>(
        &self,
        ws: &mut Workspace,
        guide: &Table<G>,
        label: impl Fn(StateId) -> StateId,
    ) -> Result<bool> {
        let Some(anchor) = guide.states().next() else { return Ok(true) };
        let chase = Chase { guide, follower: &self.table, anchor };
        Ok(chase.cover(ws, self.labelled(label(anchor)))?.is_some())
    }
}

impl Chain {
    pub fn new(
        ws: &mut Workspace,
        floor: bool,
        levels: impl IntoIterator<Item = Floating>,
    ) -> Result<Self> {
        let levels = levels.into_iter().map(|level| Level::new(ws, &level));
        Ok(Self { floor, levels: levels.collect::<Result<_>>()? })
    }
}

impl Source for Chain {
    /// How many levels accept the component's generic word.
    type Origin = usize;

    fn size(&self) -> usize {
        self.levels.iter().map(|level| level.table.len()).sum()
    }

    fn root(&mut self, ws: &mut Workspace, scc: Subgraph) -> Result<Context<usize>> {
        let mut height = 0;
        while let Some(level) = self.levels.get(height)
            && level.covers(ws, &scc.table, |state| scc.states[state])?
        {
            height += 1;
        }
        Ok(Context::root(scc, self.floor == height.is_multiple_of(2), height))
    }

    fn candidates(
        &mut self,
        ws: &mut Workspace,
        context: &Context<usize>,
    ) -> Result<Vec<(Floating, usize)>> {
        let mut candidates = Vec::new();
        for (index, level) in self.levels.iter().enumerate().skip(context.origin).step_by(2) {
            let with_level = |q| level.labelled(context.residuals[q]).map(move |other| [q, other]);
            let seeds = context.table.states().flat_map(with_level);
            let product = Product::of(ws, &context.table, &level.table, seeds)?;
            for Product { table, pairs } in product.cycles() {
                // The languages fall, so what any later level covers, the next one covers too.
                let covered = match self.levels.get(index + 1) {
                    Some(next) => next.covers(ws, &table, |q| context.residuals[pairs[q][0]])?,
                    None => false,
                };
                if !covered {
                    let labels = pairs.iter().map(|pair| pair[0]).collect();
                    candidates.push((Floating { table, labels }, index + 1));
                }
            }
        }
        Ok(candidates)
    }
}
