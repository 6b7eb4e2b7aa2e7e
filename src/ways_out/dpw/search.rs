//! The order in which the ways to resolve a component are tried, and how they share the budget.

use itertools::Itertools;

use super::bounds::{Bounds, Root, Search};
use super::exact::Marks;
use super::inside_out::{ByRoot, inside_out, resolutions_of};
use super::memory::with_memory;
use super::pursuit::Pursuit;
use super::sat::at_lower_bound;
use super::shrink::Shrinking;
use crate::ground::id::Color;
use crate::ground::limits::{OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{ComponentId, Forest};
use crate::ways_out::rabin::GeneralizedRabin;
use crate::ways_out::resolution::Resolution;

/// How many orders of the children are tried. Which is best only shows after shrinking:
/// further orders save a state or two on one in ten of the random formulas `FG… | FG… | FG…` that the
/// exact search leaves open.
const ORDERS: usize = 16;
/// Shares of the budget that is left, in twelfths.
const QUARTER: u64 = 3;
const MOST: u64 = 8;
const SOLVING: &str = "the SAT search without memory";
const WATCHING: &str = "the cycles of a generalized Rabin automaton";

/// Past this size, a resolution will not catch up with one of `size` states by shrinking.
fn hopeless(size: usize) -> usize {
    256 + 2 * size
}

/// A further order is only shrunk up to this size. Larger ones seldom win, and would triple the time
/// on the co-Büchi automata that are published with Owl.
fn promising(size: usize) -> usize {
    size + size / 2
}

fn could_win(other: &Resolution, root: &Root) -> bool {
    !root.is_settled() && other.len() <= hopeless(root.best.len())
}

/// How hard to shrink.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// For an inner component: no wandering.
    Light,
    Thorough,
    /// For the smallest start of a root: most of the budget.
    Most,
}

/// The search for small resolutions of the roots of one forest.
pub struct Resolver<'a> {
    forest: &'a Forest,
    colors: Vec<Color>,
    leaves: Vec<u32>,
    budget: Allowance,
    /// Whether more steps might have brought the bounds closer.
    is_cut_short: bool,
    /// Seeded, so that runs repeat.
    random: fastrand::Rng,
}

impl<'a> Resolver<'a> {
    pub fn new(forest: &'a Forest, budget: Allowance) -> Self {
        let (colors, leaves) = (forest.colors(Color(0)), forest.leaf_counts());
        Self {
            forest,
            colors,
            leaves,
            budget,
            is_cut_short: false,
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// The bounds for each root, and in words how the search has ended.
    pub fn all_roots(
        &mut self,
        ws: &mut Workspace,
        mut fallbacks: ByRoot,
        search: Search,
    ) -> Result<(Bounds<'a>, String)> {
        ws.monitor.enter(Stage::Resolving);
        let (minimal, marks) = (self.forest, Marks::OnEdges);
        let (mut bounds, mut spares) =
            (Bounds { minimal, roots: Vec::new(), marks, search }, Vec::new());
        // The small roots go first, so that a hopeless one cannot starve them.
        for id in minimal.roots().sorted_by_cached_key(|&root| self.bound(root)) {
            let (leaves, mut starts) =
                (self.bound(id), self.starts(ws, id, fallbacks.remove(&id), false)?);
            bounds.roots.push(Root { id, leaves, least: leaves, best: starts.remove(0) });
            spares.push(starts);
        }
        self.is_cut_short |= bounds.narrow_within_budget(ws)?;
        if bounds.gap() > 0 {
            self.try_heuristics(ws, &mut bounds.roots, spares)?;
        }
        let reason = if self.is_cut_short { "budget" } else { "choices" };
        let outcome = match bounds.gap() {
            0 => "it met the lower bound".to_owned(),
            gap => format!("it ran out of {reason}, {gap} above the lower bound"),
        };
        Ok((bounds, outcome))
    }

    /// `spares` has the other starts of each root.
    fn try_heuristics(
        &mut self,
        ws: &mut Workspace,
        roots: &mut [Root],
        spares: Vec<Vec<Resolution>>,
    ) -> Result<()> {
        // The generalized Rabin automaton never forgets the last letters. That takes more states at
        // first, but lets each round begin on the right node. `GF(a <-> X[10]b)` gets half the
        // states from its cycles.
        let forest = self.forest;
        let watch = |ws: &mut _| GeneralizedRabin::of(ws, forest)?.cycle_forest(ws);
        let cycles = self.attempt(ws, WATCHING, QUARTER, watch)?;
        let mut others = self.in_some_order(ws, cycles.as_ref())?;
        for (root, more) in roots.iter_mut().zip(spares).filter(|own| !own.0.is_settled()) {
            let all = [std::mem::take(&mut root.best)]
                .into_iter()
                .chain(more)
                .chain(others.remove(&root.id));
            self.best_from(ws, root, all.sorted_by_key(Resolution::len).collect())?;
        }
        self.try_further_orders(ws, cycles.as_ref(), roots)
    }

    /// Gives the root the best that can be made of the `starts`, of which the smallest comes first.
    fn best_from(
        &mut self,
        ws: &mut Workspace,
        root: &mut Root,
        mut starts: Vec<Resolution>,
    ) -> Result<()> {
        // If the exact search has ruled out the leaves alone, only inner components are left to solve.
        let children = &self.forest.children;
        let may_solve = root.least == root.leaves
            || children[root.id].iter().any(|&id| !children[id].is_empty());
        let mut solved = self.starts(ws, root.id, Some(starts.remove(0)), may_solve)?;
        solved.dedup_by(|a, b| a.rows == b.rows);
        root.best = self.shrunk(ws, root.id, root.least, solved.remove(0), Effort::Most)?;
        solved.into_iter().chain(starts).try_for_each(|other| self.challenge(ws, root, other))
    }

    /// Ends early once an order gives nothing that could win.
    fn try_further_orders(
        &mut self,
        ws: &mut Workspace,
        cycles: Option<&Forest>,
        roots: &mut [Root],
    ) -> Result<()> {
        for _ in 1..ORDERS {
            if roots.iter().all(Root::is_settled) {
                break;
            }
            let (mut others, mut has_hope) = (self.in_some_order(ws, cycles)?, false);
            for root in &mut *roots {
                let Some(other) = others.remove(&root.id) else { continue };
                has_hope |= could_win(&other, root);
                if other.len() <= promising(root.best.len()) {
                    self.challenge(ws, root, other)?;
                }
            }
            if !has_hope {
                break;
            }
        }
        Ok(())
    }

    /// Resolutions from the `cycles` of a deterministic automaton, with the children shuffled.
    fn in_some_order(&mut self, ws: &mut Workspace, cycles: Option<&Forest>) -> Result<ByRoot> {
        let Some(cycles) = cycles else { return Ok(ByRoot::default()) };
        let (forest, mut random) = (self.forest, self.random.fork());
        let shuffle = |children: &mut [Resolution]| random.shuffle(children);
        let take_turns = |ws: &mut _| resolutions_of(ws, cycles, forest, shuffle);
        Ok(self.attempt(ws, WATCHING, QUARTER, take_turns)?.unwrap_or_default())
    }

    /// Replaces the best of the root if `other` shrinks to fewer states.
    fn challenge(&mut self, ws: &mut Workspace, root: &mut Root, other: Resolution) -> Result<()> {
        if could_win(&other, root) {
            let other = self.shrunk(ws, root.id, root.least, other, Effort::Thorough)?;
            root.best =
                std::cmp::min_by_key(std::mem::take(&mut root.best), other, Resolution::len);
        }
        Ok(())
    }

    fn bound(&self, component: ComponentId) -> usize {
        self.forest.members[component].iter().map(|&node| self.leaves[node] as usize).sum()
    }

    /// The `fallback` and a resolution of our own, or one of them. The smaller comes first.
    fn starts(
        &mut self,
        ws: &mut Workspace,
        root: ComponentId,
        fallback: Option<Resolution>,
        may_solve: bool,
    ) -> Result<Vec<Resolution>> {
        let (forest, top) = (self.forest, (root, self.colors[root]));
        let (bound, most) = (self.bound(root), fallback.as_ref().map(Resolution::len));
        let resolve =
            |ws: &mut _, id, pursuit: &Pursuit| self.resolve(ws, id, pursuit, (most, may_solve));
        let own = match most == Some(bound) {
            true => None,
            false => inside_out(ws, forest, top, |_| {}, resolve)?,
        };
        let all = fallback.into_iter().chain(own).sorted_by_key(Resolution::len).collect_vec();
        (!all.is_empty()).then_some(all).or_bug("a root has no resolution")
    }

    /// A resolution of one component, cheapest attempt first. It is only sure to find one if there
    /// is no fallback, whose size is `most`.
    fn resolve(
        &mut self,
        ws: &mut Workspace,
        component: ComponentId,
        pursuit: &Pursuit,
        (most, may_solve): (Option<usize>, bool),
    ) -> Result<Option<Resolution>> {
        let round_robin = pursuit.round_robin();
        if pursuit.round_robin_wins(ws, &round_robin, self.budget)? {
            return Ok(Some(round_robin));
        }
        let solve = |ws: &mut _| at_lower_bound(ws, pursuit, &round_robin);
        if may_solve && let Some(Some(found)) = self.attempt(ws, SOLVING, MOST, solve)? {
            return Ok(Some(found));
        }
        let memory = |ws: &mut _| with_memory(ws, pursuit, most.map(hopeless));
        let size = |own: &Resolution| format!("{} states", own.len());
        let own = match most {
            Some(_) => self.attempt(ws, "remembering the prey", QUARTER, memory)?,
            None => Some(ws.route("remembering the prey", memory, size)?),
        };
        // A root is shrunk later, once it is clear which start is best.
        match own {
            Some(own) if self.forest.components[component].parent.is_some() => {
                self.shrunk(ws, component, self.bound(component), own, Effort::Light).map(Some)
            }
            own => Ok(own),
        }
    }

    fn shrunk(
        &mut self,
        ws: &mut Workspace,
        component: ComponentId,
        bound: usize,
        mut own: Resolution,
        effort: Effort,
    ) -> Result<Resolution> {
        let place = (self.forest, self.colors[component]);
        if own.len() <= bound {
            return Ok(own);
        }
        let share = if effort == Effort::Most { MOST } else { QUARTER };
        let random = self.random.fork();
        self.attempt(ws, "removing states", share, |ws| {
            let mut shrinking = Shrinking::new(ws, place, &mut own, bound, random)?;
            shrinking.merge(ws)?;
            if effort == Effort::Light { Ok(()) } else { shrinking.wander(ws) }
        })?;
        own.merge_bisimilar(ws)
    }

    fn attempt<T>(
        &mut self,
        ws: &mut Workspace,
        route: &'static str,
        twelfths: u64,
        work: impl FnOnce(&mut Workspace) -> Result<T>,
    ) -> Result<Option<T>> {
        let steps = ws.steps_left(self.budget) / 12 * twelfths;
        let end = ws.steps().saturating_add(steps);
        let result = ws.attempt(route, Allowance::steps(steps), work)?;
        self.is_cut_short |= result.is_none() && ws.steps() >= end;
        Ok(result)
    }
}
