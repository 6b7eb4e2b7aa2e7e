//! Moving the colors from edges to states.
//!
//! A state takes the color of its innermost component. That is wrong for a cycle which uses a
//! component's *outer* edges, those in none of its children, but only states of the children. Such
//! a cycle must be led through a *copy* of a state that has the component's color. One copy can
//! serve many cycles, so few are made (Casares et al., TACAS 2022). Then states are merged on
//! trial, which gains a few states on 5 of 281 pattern formulas.

use fastrand::Rng;
use itertools::Itertools;

use super::bounds::{Bounds, Dpw, Proof, Root, Search};
use super::copies::copies;
use super::exact::Marks;
use super::inside_out::{ByRoot, resolutions_of};
use super::marked::Marked;
use super::resolve::dpw_with_bound;
use crate::ground::graph::{Interner, Product, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::compare::{Comparison, DIFFERENT, Witness};
use crate::paper::forest::{Flat, Forest, Move};
use crate::ways_out::verify::verify;

/// What a trial costs for each edge, besides its products.
const TRIAL_STEPS: usize = 24;

/// How many words that have refuted a trial are kept. Most trials fail on one of the latest, at a
/// fraction of the cost. SYNTCOMP's `full_arbiter_unreal3` needs that to get through its trials.
const REFUTATIONS: usize = 32;

/// In how many orders states are merged, if the first misses the bound. Together with the second
/// start, that takes SYNTCOMP's `ltl2dba21` from 40 states to 34.
const ORDERS: u64 = 8;

/// An automaton that [`color_states`] can color. `given` is the cycle forest of the input, if that is
/// deterministic.
pub fn state_based(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
    search: Search,
) -> Result<Dpw> {
    let on_edges =
        dpw_with_bound(ws, minimal, given, Search { proof: Proof::WithinBudget, ..search })?;
    let mut resolutions = by_heuristics(ws, minimal, &on_edges.forest, given, search.budget, 1)?;
    let (counts, mut roots) = (minimal.leaf_counts(), Vec::new());
    let leafless = leafless_components(minimal);
    for id in minimal.roots() {
        let leaves = minimal.members[id].iter().map(|&node| counts[node] as usize).sum();
        // Marks on states are a special case of marks on edges, so the bounds carry over.
        let lower_bound = leaves + leafless[id].max(*on_edges.extras.get(&id).unwrap_or(&0));
        let best = resolutions.remove(&id).or_bug("a root has no resolution")?;
        roots.push(Root { id, leaves, lower_bound, best });
    }
    roots.sort_by_key(|root| root.leaves);
    let mut bounds = Bounds { minimal, roots, marks: Marks::OnStates, search };
    bounds.narrow_within_budget(ws)?;
    // Two automata of one size can need different numbers of copies. That of the heuristics needs
    // fewer than that of the exact search on SYNTCOMP's `ltl2dba21`.
    if bounds.gap() > 0 {
        let other = dpw_with_bound(ws, minimal, given, Search { proof: Proof::None, ..search })?;
        let mut others = by_heuristics(ws, minimal, &other.forest, given, search.budget, ORDERS)?;
        for Root { id, best, .. } in &mut bounds.roots {
            if let Some(other) = others.remove(id).filter(|other| other.len() < best.len()) {
                *best = other;
            }
        }
    }
    bounds.finish(ws)?;
    bounds.join(ws)
}

/// Resolutions for marks on states, from the cycle forest of an automaton with marks on edges.
fn by_heuristics(
    ws: &mut Workspace,
    minimal: &Forest,
    on_edges: &Forest,
    given: Option<&Forest>,
    budget: u64,
    orders: u64,
) -> Result<ByRoot> {
    let budget = ws.next_steps(budget);
    let mut best = split(ws, on_edges, budget)?;
    // The input may have had its marks on states already.
    let can_win = |given: &&Forest| !given.branches() && given.tracker_len() < best.rows.len();
    if let Some(given) = given.filter(can_win) {
        let other = split(ws, given, budget)?;
        best = if other.rows.len() < best.rows.len() { other } else { best };
    }
    // Nearly all merges are found early, so a small share of the budget is enough.
    let (share, start) = (ws.next_steps(ws.steps_left(budget) / 16), best.clone());
    for order in 0..orders {
        let (mut merged, random) = (start.clone(), (order > 0).then(|| Rng::with_seed(order)));
        let merge = |ws: &mut _| merge_on_trial(ws, minimal, &mut merged, random);
        let has_ended = ws.attempt("merging states on trial", share, merge)?.is_some();
        best = std::cmp::min_by_key(best, merged, |marked| marked.rows.len());
        if !has_ended {
            break;
        }
    }
    let forest = best.cycle_forest(ws)?;
    resolutions_of(ws, &forest, minimal, |_| {})
}

/// How many components at or inside each one have no leaf. With marks on states, each of those needs
/// an extra state for its color (fact 7 of `docs/dpw.md`). That settles `GFp1 & … & GFpN`.
fn leafless_components(minimal: &Forest) -> Vec<usize> {
    let mut counts = vec![0; minimal.components.len()];
    for id in minimal.component_ids().rev() {
        let has_leaf = minimal.members[id].iter().any(|&node| minimal.below[node].is_empty());
        counts[id] += usize::from(!has_leaf);
        if let Some(parent) = minimal.components[id].parent {
            counts[parent] += counts[id];
        }
    }
    counts
}

/// The automaton of `forest` with one color on all edges of a state, checked against `minimal`.
pub fn color_states(
    ws: &mut Workspace,
    minimal: &Forest,
    forest: &Forest,
    least: Color,
) -> Result<Flat> {
    let flat = Flat::of(ws, forest, least)?;
    let colors = innermost_colors(forest, &flat, least);
    let marked = Marked { rows: flat.rows.map(|step| step.first), colors };
    let again = marked.cycle_forest(ws)?;
    verify(ws, &again, minimal)?;
    let (mut rows, mut cells) = (Table::default(), Vec::new());
    for (state, &color) in marked.rows.states().zip(&marked.colors) {
        cells.extend(marked.rows[state].iter().map(|&first| Move { color, first, count: 1 }));
        rows.push_compressed(&mut ws.letters, marked.rows.split(state), &mut cells)?;
    }
    Ok(Flat { rows, ..flat })
}

fn innermost_colors(forest: &Forest, flat: &Flat, least: Color) -> Vec<Color> {
    let colors = forest.colors(least);
    flat.components.iter().map(|innermost| innermost.map_or(least, |id| colors[id])).collect()
}

fn split(ws: &mut Workspace, forest: &Forest, budget: Allowance) -> Result<Marked> {
    let flat = Flat::of(ws, forest, Color(0))?;
    let state_colors = innermost_colors(forest, &flat, Color(0));
    let copies = copies(ws, forest, &flat, budget)?;
    let mut places: Interner<_> = [(StateId::first(), state_colors[0])].into_iter().collect();
    let mut marked = Marked { rows: Table::default(), colors: Vec::new() };
    while let Some((state, color)) = places.visit() {
        let place = |step: &Move| match copies.contains(&(step.first, step.color)) {
            true => (step.first, step.color),
            false => (step.first, state_colors[step.first]),
        };
        let targets = flat.rows[state].iter().map(|step| places.intern(place(step)));
        marked.rows.push(flat.rows.split(state), targets);
        marked.colors.push(color);
        ws.check_edges(marked.rows.cells().len())?;
    }
    marked.merge_bisimilar(ws)
}

/// Redirects all edges into one state to another state of the same residual, and keeps that if the
/// language stays the same. This is repeated until no state can go. `random` varies the order.
fn merge_on_trial(
    ws: &mut Workspace,
    minimal: &Forest,
    best: &mut Marked,
    mut random: Option<Rng>,
) -> Result<()> {
    let tracker = best.rows.map(|&target| Some(target));
    let mut residual = Product::images(ws, &tracker, tracker.len(), &minimal.nodes)?;
    let (bound, mut from, mut failures) = (minimal.state_count(), StateId::first(), 0);
    if let Some(random) = &mut random {
        from = StateId::new(random.usize(..best.rows.len()));
    }
    let mut refutations = Vec::new();
    while failures < best.rows.len() && best.rows.len() > bound {
        ws.spend(best.rows.len())?;
        from = StateId::new(from.index().wrapping_sub(1).min(best.rows.len() - 1));
        failures += 1;
        let twins = best.rows.states().filter(|&to| to != from && residual[to] == residual[from]);
        let mut twins = twins.collect_vec();
        random.iter_mut().for_each(|random| random.shuffle(&mut twins));
        for to in twins.into_iter().sorted_by_key(|&to| best.colors[to] != best.colors[from]) {
            if is_refuted(ws, best, &mut refutations, from, to)? {
                continue;
            }
            ws.spend(TRIAL_STEPS * best.rows.cells().len())?;
            let (smaller, kept) = best.redirected(from, to);
            let forest = smaller.cycle_forest(ws)?;
            let Some(witness) = Comparison::of(&forest, minimal).witness(ws, &DIFFERENT)? else {
                residual = kept.iter().map(|&state| residual[state]).collect();
                (*best, failures) = (smaller, 0);
                break;
            };
            refutations.insert(0, witness);
            refutations.truncate(REFUTATIONS);
        }
    }
    Ok(())
}

/// Whether the trial gets one of the words wrong. That one then moves to the front.
fn is_refuted(
    ws: &mut Workspace,
    best: &Marked,
    refutations: &mut [Witness],
    from: StateId,
    to: StateId,
) -> Result<bool> {
    for at in 0..refutations.len() {
        let Witness { word, verdicts: [_, wanted], .. } = &refutations[at];
        if best.accepts_redirected(ws, word, from, to)? != *wanted {
            refutations[..=at].rotate_right(1);
            return Ok(true);
        }
    }
    Ok(false)
}
