//! Finding the words on which two forests give chosen verdicts.
//!
//! This takes the place of the game of Lemma 11. Run a component of each forest side by side, and
//! take an SCC of the product. Its *generic word* takes each of its finite paths infinitely often.
//! If a child on either side covers the SCC, all its words lie deeper, and we move down to that
//! child. If none does, the generic word has the verdicts of the two components. Should those not
//! be the wanted ones, the wanted words can only lie in the SCCs of a product with some child.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::ground::graph::cover::Chase;
use crate::ground::graph::{Pair, Partial, Product};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;

/// A verdict for each of the two forests.
pub type Verdicts = [bool; 2];

pub const DIFFERENT: [Verdicts; 2] = [[true, false], [false, true]];

#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub forests: [&'a Forest; 2],
    /// Whether to leave out the words that stay in a child of the first forest's starting
    /// component.
    pub first_stays: bool,
}

/// An SCC in the product of a component from each forest.
#[derive(Clone)]
pub struct SharedCycle {
    pub table: Partial,
    /// The two nodes of each state.
    pub pairs: Vec<Pair>,
    /// For each state, the state that it came from in the shared cycle where the search began.
    pub labels: Vec<StateId>,
}

impl From<Product> for SharedCycle {
    fn from(Product { table, pairs }: Product) -> Self {
        Self { labels: table.states().collect(), table, pairs }
    }
}

impl<'a> Comparison<'a> {
    pub fn of(left: &'a Forest, right: &'a Forest) -> Self {
        Self { forests: [left, right], first_stays: false }
    }

    /// A shared cycle inside `start` whose generic word has one of the `wanted` pairs of verdicts.
    pub fn find(
        self,
        ws: &mut Workspace,
        start: SharedCycle,
        wanted: &[Verdicts],
    ) -> Result<Option<SharedCycle>> {
        self.search(ws, start, wanted, ControlFlow::Break)
    }

    /// Calls `visit` on shared cycles inside `start` whose generic words have `wanted` verdicts,
    /// until it returns `Break`. Together the shared cycles hold every path that has such verdicts.
    pub fn search<T>(
        self,
        ws: &mut Workspace,
        start: SharedCycle,
        wanted: &[Verdicts],
        mut visit: impl FnMut(SharedCycle) -> ControlFlow<T>,
    ) -> Result<Option<T>> {
        let mut pending = vec![(start, self.first_stays)];
        // Going down on the two sides in either order leads to the same shared cycle. Its least
        // state identifies it, as SCCs are disjoint.
        let mut seen = FxHashSet::default();
        while let Some((shared, first_stays)) = pending.pop() {
            let (inner, verdicts) = (Self { first_stays, ..self }, self.verdicts(&shared));
            let Some(must_change) = inner.sides_to_change(&shared, wanted) else { continue };
            let least_state = shared.pairs.iter().zip(&shared.labels).min();
            if !seen.insert((least_state.map(|(&pair, &label)| (pair, label)), first_stays)) {
                continue;
            }
            let mut add = |more: Vec<SharedCycle>, stays| {
                pending.extend(more.into_iter().map(|cycle| (cycle, stays)))
            };
            if let Some(deeper) = inner.covering_child(ws, &shared)? {
                add(deeper, first_stays);
            } else if wanted.contains(&verdicts) {
                if let ControlFlow::Break(result) = visit(shared) {
                    return Ok(Some(result));
                }
            } else if let Some(side) = must_change.iter().position(|&must| must) {
                add(self.with_all_children(ws, &shared, side)?, first_stays);
            } else {
                // Either side could change its verdict. The first list has all words that lie
                // deeper in the first forest, so the second can leave those out.
                add(self.with_all_children(ws, &shared, 0)?, false);
                add(self.with_all_children(ws, &shared, 1)?, true);
            }
        }
        Ok(None)
    }

    /// For each side, whether its verdict must change to give a `wanted` pair. `None` if no word of
    /// the shared cycle can have such a pair.
    fn sides_to_change(self, shared: &SharedCycle, wanted: &[Verdicts]) -> Option<[bool; 2]> {
        let (verdicts, nodes) = (self.verdicts(shared), shared.pairs[0]);
        let is_fixed =
            [self.first_stays || self.is_innermost(shared, 0), self.is_innermost(shared, 1)];
        let is_one_run = std::ptr::eq(self.forests[0], self.forests[1]) && nodes[0] == nodes[1];
        let possible = wanted.iter().filter(|want| {
            (0..2).all(|side| !is_fixed[side] || want[side] == verdicts[side])
                && (!is_one_run || want[0] == want[1])
        });
        possible.clone().next()?;
        Some([0, 1].map(|side| possible.clone().all(|want| want[side] != verdicts[side])))
    }

    /// The shared cycle with the same words at the deepest components that hold them all.
    pub fn settle(self, ws: &mut Workspace, mut shared: SharedCycle) -> Result<SharedCycle> {
        while let Some(mut deeper) = self.covering_child(ws, &shared)? {
            shared = deeper.pop().or_bug("a cover has no cycle")?;
        }
        Ok(shared)
    }

    /// The verdicts of the shared cycle's two components.
    pub fn verdicts(self, shared: &SharedCycle) -> Verdicts {
        [0, 1].map(|side| self.forests[side].is_accepting(shared.pairs[0][side]))
    }

    fn is_innermost(self, shared: &SharedCycle, side: usize) -> bool {
        let forest = self.forests[side];
        forest.component_of[shared.pairs[0][side]].is_none_or(|id| forest.children[id].is_empty())
    }

    /// Where to go on if a child holds all words of the shared cycle.
    fn covering_child(
        self,
        ws: &mut Workspace,
        shared: &SharedCycle,
    ) -> Result<Option<Vec<SharedCycle>>> {
        for side in 0..2 {
            let tokens = self.below(shared, StateId::first(), side).iter().copied();
            if let Some(pair) = self.chase(shared, side).cover(ws, tokens)? {
                return Ok(Some(match side == 0 && self.first_stays {
                    true => Vec::new(),
                    false => self.with_children(ws, shared, side, [pair])?,
                }));
            }
        }
        Ok(None)
    }

    fn with_all_children(
        self,
        ws: &mut Workspace,
        shared: &SharedCycle,
        side: usize,
    ) -> Result<Vec<SharedCycle>> {
        let under = |state| self.below(shared, state, side).iter().map(move |&node| [state, node]);
        self.with_children(ws, shared, side, shared.table.states().flat_map(under))
    }

    /// The shared cycles one level down on `side`. Each seed is a state of `shared`, and a node
    /// under that state's node.
    fn with_children(
        self,
        ws: &mut Workspace,
        shared: &SharedCycle,
        side: usize,
        seeds: impl IntoIterator<Item = Pair>,
    ) -> Result<Vec<SharedCycle>> {
        let product = Product::of(ws, &shared.table, &self.forests[side].nodes, seeds)?;
        let lowered = |&[outer, node]: &Pair| {
            let mut pair = shared.pairs[outer];
            pair[side] = node;
            (pair, shared.labels[outer])
        };
        let shared_cycle = |Product { table, pairs }| {
            let (pairs, labels) = pairs.iter().map(lowered).unzip();
            SharedCycle { table, pairs, labels }
        };
        // Often the whole product is one cycle, which then needs no copy.
        let sccs = product.table.graph().sccs();
        if sccs.is_cycle == [true] {
            return Ok(vec![shared_cycle(product)]);
        }
        Ok(product.cycles_of(sccs).map(shared_cycle).collect())
    }

    pub(super) fn below(self, shared: &SharedCycle, state: StateId, side: usize) -> &'a [StateId] {
        &self.forests[side].below[shared.pairs[state][side]]
    }

    pub(super) fn chase<'c>(
        self,
        shared: &'c SharedCycle,
        side: usize,
    ) -> Chase<'c, Option<StateId>, Option<StateId>>
    where
        'a: 'c,
    {
        Chase {
            guide: &shared.table,
            follower: &self.forests[side].nodes,
            anchor: StateId::first(),
        }
    }
}
