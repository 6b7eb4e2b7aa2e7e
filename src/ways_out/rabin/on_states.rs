//! Moving acceptance sets from edges to states, with few copies of each state.
//!
//! A state is copied for each list of sets on the edges into it. But all that counts about a set is
//! which cycles avoid it, so many edges may be in it or not, as we like. Edges whose *constraints*
//! do not contradict each other share a copy.
//!
//! A model checker pairs each state of its model with the state that the label leads to. So the
//! edges on one letter get to share a copy first, and then the copies cost its product nothing.

use std::hash::Hash;

use itertools::Itertools;

use crate::given::automaton::Edge;
use crate::ground::graph::{Graph, Interner, Sccs, Table, ones};
use crate::ground::id::{Id, StateId, id};
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::{Allowance, Workspace};
use crate::ways_out::row::{common_split, spread};
use crate::ways_out::sets::WithSets;

/// Letters are compared across states only if that takes no more than this many cells.
const ALIGNED_CELLS: usize = 1 << 21;
/// Each set takes several passes over the edges, to find the SCCs that avoid it.
const STEPS_PER_EDGE_AND_SET: usize = 4;

id! {
    /// A [`Constraint`].
    ConstraintId
}

/// For each 64 sets, bits for those that an edge must be outside of, and those it must be in.
type Constraint = Vec<[u64; 2]>;

/// Puts all edges of a state into the same sets, and returns a copy of the first state. `guards`
/// has, for each `Inf` set of a pair, its `Fin` set: only the cycles that avoid that one matter.
pub fn on_states(
    ws: &mut Workspace,
    automaton: &mut WithSets,
    guards: &[Option<u32>],
) -> Result<StateId> {
    align(ws, &mut automaton.rows)?;
    let (rows, mut constraints) = (&automaton.rows, Interner::default());
    let mut wanted = constraints_of_edges(ws, automaton, guards, &mut constraints)?;
    let letters = rows.states().flat_map(|state| {
        (0..).zip(&rows[state]).map(move |(block, edge)| (edge.target, rows.split(state), block))
    });
    reconcile(ws, letters.collect::<Vec<(_, _, u32)>>(), &mut wanted, &mut constraints)?;
    let mut targets = rows.cells().iter().map(|edge| edge.target);
    reconcile(ws, targets.clone().collect(), &mut wanted, &mut constraints)?;

    let mut copies: Interner<(StateId, ConstraintId)> = Interner::default();
    let entered = targets.clone().zip(wanted).map(|copy| copies.intern(copy)).collect_vec();
    ws.check_states(Construction::Dpw, copies.len(), rows.len())?;
    let start = match targets.position(|target| target == StateId::first()) {
        Some(edge) => entered[edge],
        None => copies.intern((StateId::first(), constraints.intern(Vec::new()))),
    };
    let mut moved = WithSets::default();
    for (state, constraint) in copies.into_keys() {
        let words = (0..).zip(&constraints[constraint]);
        let sets =
            words.flat_map(|(word, bits)| ones(bits[1]).map(move |at| 64 * word + at as u32));
        let marks = moved.sets.intern(sets.collect());
        let cells = entered[rows.range(state)].iter().map(|&target| Edge { target, marks });
        ws.spend(cells.len())?;
        moved.rows.push_compressed(&mut ws.letters, rows.split(state), &mut cells.collect())?;
        ws.check_edges(moved.rows.cells().len())?;
    }
    *automaton = moved;
    Ok(start)
}

/// Gives all rows one split, so that a block means the same letters everywhere. Returns whether
/// there was room for that.
pub fn align(ws: &mut Workspace, rows: &mut Table<Edge>) -> Result<bool> {
    let blocks = Allowance::edges(ws.threshold(ALIGNED_CELLS) / rows.len());
    let splits = rows.states().map(|state| rows.split(state)).unique();
    let common = ws.attempt("one split for all states", blocks, |ws| common_split(ws, splits))?;
    let Some(split) = common else { return Ok(false) };
    let mut aligned = Table::default();
    for state in rows.states() {
        aligned.push(split, spread(ws, rows, state, split)?);
    }
    *rows = aligned;
    Ok(true)
}

fn constraints_of_edges(
    ws: &mut Workspace,
    automaton: &WithSets,
    guards: &[Option<u32>],
    constraints: &mut Interner<Constraint, ConstraintId>,
) -> Result<Vec<ConstraintId>> {
    let (rows, words) = (&automaton.rows, guards.len().div_ceil(64));
    let sources = rows.states().flat_map(|state| rows[state].iter().map(move |_| state));
    let edges = sources.zip(rows.cells().iter().copied()).collect_vec();
    ws.check_edges(edges.len() * words)?;
    // The SCCs of the edges that avoid some sets, and whether each edge is inside one.
    let cycles = |avoided: &[u32]| -> (Sccs, Vec<bool>) {
        let is_kept = |edge: Edge| avoided.iter().all(|&set| !automaton.is_in(edge, set));
        let kept = edges.iter().filter(|edge| is_kept(edge.1));
        let sccs = Graph::collect(rows.len(), kept.map(|&(from, edge)| (from, edge.target))).sccs();
        let is_inside =
            |&(q, edge): &(_, Edge)| is_kept(edge) && sccs.of[q] == sccs.of[edge.target];
        let inside = edges.iter().map(is_inside).collect();
        (sccs, inside)
    };
    let (mut bits, mut relevant) = (vec![[0; 2]; edges.len() * words], (None, cycles(&[]).1));
    for (set, &guard) in (0..).zip(guards) {
        ws.spend(STEPS_PER_EDGE_AND_SET * edges.len())?;
        ws.monitor.go_on()?;
        if relevant.0 != guard {
            relevant = (guard, cycles(guard.as_slice()).1);
        }
        let (sccs, avoids) = cycles(&[guard.unwrap_or(set), set]);
        // No cycle through such a state avoids the set, so the state itself can be in it.
        let is_forced = |state: StateId| !sccs.is_cycle[sccs.of[state]];
        for (at, &(source, edge)) in edges.iter().enumerate().filter(|edge| relevant.1[edge.0]) {
            let must = is_forced(edge.target) || !is_forced(source) && automaton.is_in(edge, set);
            if avoids[at] || must {
                bits[at * words + set as usize / 64][usize::from(must)] |= 1 << (set % 64);
            }
        }
    }
    Ok(bits
        .chunks(words.max(1))
        .map(|constraint| constraints.intern(constraint.to_vec()))
        .collect())
}

/// Among the edges with one of the `keys`, replaces constraints that agree by their union. Each
/// joins the first union that it fits, the strictest first.
fn reconcile<K: Hash + Eq>(
    ws: &mut Workspace,
    keys: Vec<K>,
    wanted: &mut [ConstraintId],
    constraints: &mut Interner<Constraint, ConstraintId>,
) -> Result<()> {
    let mut groups: Interner<K> = Interner::default();
    let edges = keys.into_iter().map(|key| groups.intern(key)).zip(0..).sorted().collect_vec();
    for group in edges.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let edges = group.iter().map(|&(_, edge): &(_, usize)| edge);
        let bits = |id: ConstraintId| {
            constraints[id].iter().map(|[a, b]| (a | b).count_zeros()).sum::<u32>()
        };
        let distinct = edges.clone().map(|edge| wanted[edge]).sorted().dedup().collect_vec();
        let (mut unions, mut places) = (Vec::<Constraint>::new(), vec![0; distinct.len()]);
        for (at, &id) in distinct.iter().enumerate().sorted_by_cached_key(|entry| bits(*entry.1)) {
            let agree = |(a, b): (&[u64; 2], &[u64; 2])| a[0] & b[1] == 0 && a[1] & b[0] == 0;
            let fitting =
                unions.iter().position(|union| union.iter().zip(&constraints[id]).all(agree));
            places[at] = fitting.unwrap_or(unions.len());
            unions.extend(fitting.is_none().then(|| constraints[id].clone()));
            for (union, more) in unions[places[at]].iter_mut().zip(&constraints[id]) {
                *union = [union[0] | more[0], union[1] | more[1]];
            }
            ws.spend(unions.len())?;
            ws.check_states(Construction::Dpw, unions.len(), 0)?;
        }
        let unions = unions.into_iter().map(|union| constraints.intern(union)).collect_vec();
        for edge in edges {
            wanted[edge] = unions[places[distinct.partition_point(|&id| id < wanted[edge])]];
        }
    }
    Ok(())
}
