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
/// The shares that an attempt can get of the budget that is left.
const SMALL_SHARE_TWELFTHS: u64 = 3;
const LARGE_SHARE_TWELFTHS: u64 = 8;
/// The names under which `-v` reports the routes.
const SAT_ROUTE: &str = "the SAT search without memory";
const RABIN_ROUTE: &str = "the cycles of a generalized Rabin automaton";
/// [`with_memory`]. The "prey" are the runs in the children that have yet to be tried.
const MEMORY_ROUTE: &str = "remembering the prey";

/// Past this size, a resolution will not catch up with one of `size` states by shrinking.
fn catch_up_limit(size: usize) -> usize {
    256 + 2 * size
}

/// A further order is only shrunk up to this size. Larger ones seldom win, and would triple the time
/// on the co-Büchi automata that are published with Owl.
fn further_order_limit(size: usize) -> usize {
    size + size / 2
}

fn could_win(other: &Resolution, root: &Root) -> bool {
    !root.is_settled() && other.len() <= catch_up_limit(root.best.len())
}

/// How hard to shrink.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// For an inner component: only [`Shrinking::merge`], which moves all edges into a state at
    /// once.
    Light,
    /// Also [`Shrinking::wander`], which moves single edges at random.
    Thorough,
    /// For the smallest start of a root: as `Thorough`, with most of the budget.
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
        // The small roots go first, so that a large one cannot use up their budget.
        for id in minimal.roots().sorted_by_cached_key(|&root| self.leaf_count(root)) {
            let (leaves, mut starts) =
                (self.leaf_count(id), self.starts(ws, id, fallbacks.remove(&id), false)?);
            bounds.roots.push(Root { id, leaves, lower_bound: leaves, best: starts.remove(0) });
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
        // first, but lets each round begin on the right node. `GF(a <-> X[10]b)` gets half as
        // many states from its cycles as from `with_memory`.
        let forest = self.forest;
        let rabin_cycles = |ws: &mut _| GeneralizedRabin::of(ws, forest)?.cycle_forest(ws);
        let cycles = self.attempt(ws, RABIN_ROUTE, SMALL_SHARE_TWELFTHS, rabin_cycles)?;
        let mut others = self.in_some_order(ws, cycles.as_ref())?;
        for (root, more) in roots.iter_mut().zip(spares).filter(|(root, _)| !root.is_settled()) {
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
        let may_use_sat = root.lower_bound == root.leaves
            || children[root.id].iter().any(|&id| !children[id].is_empty());
        let mut solved = self.starts(ws, root.id, Some(starts.remove(0)), may_use_sat)?;
        solved.dedup_by(|a, b| a.rows == b.rows);
        root.best = self.shrunk(ws, root.id, root.lower_bound, solved.remove(0), Effort::Most)?;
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
            let (mut others, mut any_could_win) = (self.in_some_order(ws, cycles)?, false);
            for root in &mut *roots {
                let Some(other) = others.remove(&root.id) else { continue };
                any_could_win |= could_win(&other, root);
                if other.len() <= further_order_limit(root.best.len()) {
                    self.challenge(ws, root, other)?;
                }
            }
            if !any_could_win {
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
        Ok(self.attempt(ws, RABIN_ROUTE, SMALL_SHARE_TWELFTHS, take_turns)?.unwrap_or_default())
    }

    /// Replaces the best of the root if `other` shrinks to fewer states.
    fn challenge(&mut self, ws: &mut Workspace, root: &mut Root, other: Resolution) -> Result<()> {
        if could_win(&other, root) {
            let other = self.shrunk(ws, root.id, root.lower_bound, other, Effort::Thorough)?;
            root.best =
                std::cmp::min_by_key(std::mem::take(&mut root.best), other, Resolution::len);
        }
        Ok(())
    }

    /// The leaves under a component. No resolution has fewer states, and the exact search may prove
    /// a higher [`Root::lower_bound`].
    fn leaf_count(&self, component: ComponentId) -> usize {
        self.forest.members[component].iter().map(|&node| self.leaves[node] as usize).sum()
    }

    /// The `fallback` and a resolution that is built from the inside out, or one of them. The
    /// smaller comes first.
    fn starts(
        &mut self,
        ws: &mut Workspace,
        root: ComponentId,
        fallback: Option<Resolution>,
        may_use_sat: bool,
    ) -> Result<Vec<Resolution>> {
        let (forest, color) = (self.forest, self.colors[root]);
        let (leaves, fallback_size) =
            (self.leaf_count(root), fallback.as_ref().map(Resolution::len));
        let resolve = |ws: &mut _, id, pursuit: &Pursuit| {
            self.resolve(ws, id, pursuit, fallback_size, may_use_sat)
        };
        let built = match fallback_size == Some(leaves) {
            true => None,
            false => inside_out(ws, forest, root, color, |_| {}, resolve)?,
        };
        let all = fallback.into_iter().chain(built).sorted_by_key(Resolution::len).collect_vec();
        (!all.is_empty()).then_some(all).or_bug("a root has no resolution")
    }

    /// A resolution of one component, cheapest attempt first. It is only sure to find one if there
    /// is no fallback.
    fn resolve(
        &mut self,
        ws: &mut Workspace,
        component: ComponentId,
        pursuit: &Pursuit,
        fallback_size: Option<usize>,
        may_use_sat: bool,
    ) -> Result<Option<Resolution>> {
        let round_robin = pursuit.round_robin();
        if pursuit.round_robin_wins(ws, &round_robin, self.budget)? {
            return Ok(Some(round_robin));
        }
        let solve = |ws: &mut _| at_lower_bound(ws, pursuit, &round_robin);
        if may_use_sat
            && let Some(Some(found)) = self.attempt(ws, SAT_ROUTE, LARGE_SHARE_TWELFTHS, solve)?
        {
            return Ok(Some(found));
        }
        let memory = |ws: &mut _| with_memory(ws, pursuit, fallback_size.map(catch_up_limit));
        let size = |resolution: &Resolution| format!("{} states", resolution.len());
        let found = match fallback_size {
            Some(_) => self.attempt(ws, MEMORY_ROUTE, SMALL_SHARE_TWELFTHS, memory)?,
            None => Some(ws.route(MEMORY_ROUTE, memory, size)?),
        };
        // A root is shrunk later, once it is clear which start is best.
        match found {
            Some(resolution) if self.forest.components[component].parent.is_some() => self
                .shrunk(ws, component, self.leaf_count(component), resolution, Effort::Light)
                .map(Some),
            found => Ok(found),
        }
    }

    fn shrunk(
        &mut self,
        ws: &mut Workspace,
        component: ComponentId,
        lower_bound: usize,
        mut resolution: Resolution,
        effort: Effort,
    ) -> Result<Resolution> {
        let (forest, color) = (self.forest, self.colors[component]);
        if resolution.len() <= lower_bound {
            return Ok(resolution);
        }
        let share =
            if effort == Effort::Most { LARGE_SHARE_TWELFTHS } else { SMALL_SHARE_TWELFTHS };
        let random = self.random.fork();
        self.attempt(ws, "removing states", share, |ws| {
            let mut shrinking =
                Shrinking::new(ws, forest, color, &mut resolution, lower_bound, random)?;
            shrinking.merge(ws)?;
            if effort == Effort::Light { Ok(()) } else { shrinking.wander(ws) }
        })?;
        resolution.merge_bisimilar(ws)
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
