//! The cycles of a graph with marked edges.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::condition::{Atom, Condition};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Arc<'a> {
    pub source: usize,
    pub target: usize,
    pub marks: &'a [usize],
}

/// The arcs inside each strongly connected component that has any, by Kosaraju's algorithm.
pub fn components<'a>(arcs: &[Arc<'a>]) -> Vec<Vec<Arc<'a>>> {
    let size = arcs.iter().map(|arc| arc.source.max(arc.target) + 1).max().unwrap_or(0);
    let (mut forward, mut backward) = (vec![Vec::new(); size], vec![Vec::new(); size]);
    for arc in arcs {
        forward[arc.source].push(arc.target);
        backward[arc.target].push(arc.source);
    }
    let (mut seen, mut finished) = (vec![false; size], Vec::new());
    let mut stack = arcs.iter().map(|arc| (arc.source, false)).collect_vec();
    while let Some((vertex, done)) = stack.pop() {
        if done {
            finished.push(vertex);
        } else if !std::mem::replace(&mut seen[vertex], true) {
            stack.push((vertex, true));
            stack.extend(forward[vertex].iter().map(|&next| (next, false)));
        }
    }
    let mut root_of = vec![None; size];
    for &root in finished.iter().rev() {
        let mut stack = vec![root];
        while let Some(vertex) = stack.pop() {
            if root_of[vertex].is_none() {
                root_of[vertex] = Some(root);
                stack.extend(&backward[vertex]);
            }
        }
    }
    let mut inside = vec![Vec::new(); size];
    for arc in arcs.iter().filter(|arc| root_of[arc.source] == root_of[arc.target]) {
        inside[root_of[arc.source].unwrap()].push(*arc);
    }
    inside.retain(|arcs| !arcs.is_empty());
    inside
}

fn meets(cycle: &[Arc], atom: Atom) -> bool {
    cycle.iter().any(|arc| atom.holds(arc.marks))
}

/// The largest cycles within `cycle` that miss one more of the `atoms`.
fn subcycles<'a>(cycle: &[Arc<'a>], atoms: &[Atom]) -> Vec<Vec<Arc<'a>>> {
    let without = |atom: &Atom| {
        components(&cycle.iter().copied().filter(|arc| !atom.holds(arc.marks)).collect_vec())
    };
    atoms.iter().filter(|&&atom| meets(cycle, atom)).flat_map(without).collect()
}

pub fn has_accepting_cycle(arcs: &[Arc], condition: &Condition) -> bool {
    let (mut open, mut seen, atoms) = (components(arcs), HashSet::new(), condition.finite_atoms());
    while let Some(cycle) = open.pop() {
        if condition.holds(&|atom| meets(&cycle, atom)) {
            return true;
        }
        // Only losing a set under `Fin` can turn a rejecting cycle into an accepting one.
        if seen.insert(cycle.clone()) {
            open.extend(subcycles(&cycle, &atoms));
        }
    }
    false
}

/// The most cycles that nest with alternating verdicts, if the outermost rejects and if it accepts.
/// By Wagner's theorem, on a deterministic automaton these depend on the language alone.
pub fn alternations(arcs: &[Arc], condition: &Condition) -> [usize; 2] {
    let atoms = [condition.finite_atoms(), condition.complement().finite_atoms()].concat();
    deepest(components(arcs), condition, &atoms, &mut HashMap::new())
}

fn deepest<'a>(
    cycles: Vec<Vec<Arc<'a>>>,
    condition: &Condition,
    atoms: &[Atom],
    known: &mut HashMap<Vec<Arc<'a>>, [usize; 2]>,
) -> [usize; 2] {
    let mut best = [0, 0];
    for cycle in cycles {
        if !known.contains_key(&cycle) {
            let verdict = usize::from(condition.holds(&|atom| meets(&cycle, atom)));
            let mut depths = deepest(subcycles(&cycle, atoms), condition, atoms, known);
            depths[verdict] = depths[1 - verdict] + 1;
            known.insert(cycle.clone(), depths);
        }
        best = [0, 1].map(|verdict| best[verdict].max(known[&cycle][verdict]));
    }
    best
}
