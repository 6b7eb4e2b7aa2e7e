//! Random automata. Uniform ones are nearly always minimal already, so most have a shape.

use fastrand::Rng;
use itertools::Itertools;

use super::condition::{Atom, Condition, Style, fin, inf};
use super::explicit::{Edge, Explicit};

/// A complete deterministic automaton that accepts everything, with uniform edges.
pub fn transition_system(rng: &mut Rng, states: usize, propositions: usize) -> Explicit {
    shaped(states, propositions, |_, _| rng.usize(..states))
}

fn shaped(
    states: usize,
    propositions: usize,
    mut next: impl FnMut(usize, usize) -> usize,
) -> Explicit {
    let condition = Condition::Constant(true);
    Explicit::from_fn(states, propositions, 0, condition, |state, letter| {
        vec![Edge::new(next(state, letter), [])]
    })
}

/// Remembers the last few letters and counts up to a small period. Whatever the marks, it has at
/// most `period` residual languages, so minimizing it is all about nested components.
pub fn forgetful(rng: &mut Rng, states: usize, propositions: usize) -> Explicit {
    let period = [1, 1, 2, 3][rng.usize(..4)].min(states);
    let memory = 1 << (states / period).ilog2();
    shaped(memory * period, propositions, |state, letter| {
        let recent = ((state / period) << propositions | letter) % memory;
        recent * period + (state + 1) % period
    })
}

/// Blocks of states, with some edges to later blocks.
pub fn layered(rng: &mut Rng, states: usize, propositions: usize) -> Explicit {
    let block = rng.usize(1..=states.div_ceil(2));
    shaped(states, propositions, |state, _| {
        let first = state - state % block;
        let end = if rng.usize(..4) == 0 { states } else { states.min(first + block) };
        rng.usize(first..end)
    })
}

/// A deterministic automaton of any shape, perhaps incomplete, with at most `states` states.
pub fn structure(rng: &mut Rng, states: usize, propositions: usize) -> Explicit {
    let shape = [transition_system, forgetful, forgetful, layered][rng.usize(..4)];
    let mut automaton = shape(rng, states, propositions);
    if rng.usize(..4) == 0 {
        let cells = automaton.edges.iter_mut().flatten();
        cells.filter(|_| rng.usize(..8) == 0).for_each(Vec::clear);
    }
    automaton
}

pub fn small_structure(rng: &mut Rng) -> Explicit {
    let (states, propositions) = (rng.usize(1..=10), [0, 1, 1, 2, 2, 2, 2, 3][rng.usize(..8)]);
    structure(rng, states, propositions)
}

/// Puts each edge into each set with a small probability, which leaves room for inner cycles.
pub fn marked(
    rng: &mut Rng,
    mut automaton: Explicit,
    sets: usize,
    condition: Condition,
) -> Explicit {
    let rarity = rng.usize(2..=5);
    for edge in automaton.all_edges_mut() {
        edge.marks = (0..sets).filter(|_| rng.usize(..rarity) == 0).collect();
    }
    Explicit { sets, condition, ..automaton }
}

/// Gives each edge one min-even color, more often a high one.
pub fn colored(rng: &mut Rng, mut automaton: Explicit, sets: usize) -> Explicit {
    for edge in automaton.all_edges_mut() {
        edge.marks = vec![rng.usize(..sets).max(rng.usize(..sets))];
    }
    Explicit { sets, condition: Condition::parity(Style::MIN_EVEN, sets), ..automaton }
}

/// Any style. Half of the results have edges without a mark, or with several.
pub fn with_parity(rng: &mut Rng, structure: Explicit) -> Explicit {
    let (style, sets) = (Style::ALL[rng.usize(..4)], rng.usize(1..=6));
    let (mut automaton, is_untidy) = (colored(rng, structure, sets), rng.bool());
    for edge in automaton.all_edges_mut() {
        if style.max {
            edge.marks[0] = sets - 1 - edge.marks[0];
        }
        match rng.usize(..6) {
            0 if is_untidy => edge.marks.clear(),
            1 if is_untidy => edge.marks.push(rng.usize(..sets)),
            _ => {}
        }
    }
    Explicit { condition: Condition::parity(style, sets), ..automaton }
}

fn formula(rng: &mut Rng, sets: usize, depth: usize) -> Condition {
    let atom = Atom { set: rng.usize(..sets), negated: rng.usize(..4) == 0 };
    match rng.usize(..if depth == 0 { 21 } else { 100 }) {
        0 => Condition::Constant(rng.bool()),
        1..=10 => Condition::Inf(atom),
        11..=20 => Condition::Fin(atom),
        21..=60 => formula(rng, sets, depth - 1).and(formula(rng, sets, depth - 1)),
        _ => formula(rng, sets, depth - 1).or(formula(rng, sets, depth - 1)),
    }
}

/// Parity, Büchi, co-Büchi, Rabin, Streett or a random formula.
pub fn with_any_acceptance(rng: &mut Rng, structure: Explicit) -> Explicit {
    let pairs = rng.usize(1..=3);
    let (sets, condition) = match rng.usize(..9) {
        0 => (1, inf(0)),
        1 => (1, fin(0)),
        2 => (2 * pairs, Condition::rabin(pairs)),
        3 => (2 * pairs, Condition::streett(pairs)),
        4 | 5 => (4, formula(rng, 4, 3)),
        _ => return with_parity(rng, structure),
    };
    marked(rng, structure, sets, condition)
}

pub fn deterministic(rng: &mut Rng) -> Explicit {
    let structure = small_structure(rng);
    with_any_acceptance(rng, structure)
}

pub fn dpw(rng: &mut Rng) -> Explicit {
    let structure = small_structure(rng);
    with_parity(rng, structure)
}

/// The same language on more states: the product with a random transition system.
pub fn inflated(rng: &mut Rng, automaton: &Explicit, factor: usize) -> Explicit {
    let system = transition_system(rng, factor, automaton.propositions.len());
    automaton.product(&system, |condition, _| condition)
}

/// The first letter chooses between the language and its complement, so that neither verdict
/// nests deeper than the other.
pub fn or_its_complement(automaton: &Explicit) -> Explicit {
    let total = automaton.completed();
    let chooser = Explicit::from_fn(3, total.propositions.len(), 1, inf(0), |state, letter| {
        vec![Edge::new(if state == 0 { 1 + letter % 2 } else { state }, (state == 1).then_some(0))]
    });
    total.product(&chooser, |a, b| a.complement().and(b.complement()).or(a.and(b)))
}

/// No marks yet, and from none to three successors for a letter.
pub fn branching(rng: &mut Rng, states: usize, propositions: usize) -> Explicit {
    let mut automaton = Explicit::from_fn(states, propositions, 0, fin(0), |_, _| {
        let count = [0, 1, 1, 1, 1, 2, 2, 3][rng.usize(..8)];
        (0..count).map(|_| Edge::new(rng.usize(..states), [])).collect()
    });
    if rng.usize(..5) == 0 {
        automaton.starts = [0, rng.usize(..states)].into_iter().dedup().collect();
    }
    automaton
}

/// Two copies of each state, and each edge to one or both copies of its target. The runs keep
/// their marks, but even unmarked edges branch.
pub fn twinned(rng: &mut Rng, automaton: &Explicit) -> Explicit {
    let (mut result, states) = (automaton.bare(), automaton.states());
    result.edges.extend(automaton.edges.clone());
    for edges in result.edges.iter_mut().flatten() {
        for Edge { targets, marks } in std::mem::take(edges) {
            for target in targets {
                let copies = &[0, states][[0..1, 1..2, 0..2][rng.usize(..3)].clone()];
                edges.extend(copies.iter().map(|copy| Edge::new(target + copy, marks.clone())));
            }
        }
    }
    result
}

/// Changes the target or the marks of one edge, adds an edge, or drops one.
pub fn mutated(rng: &mut Rng, automaton: &Explicit) -> Explicit {
    let mut result = automaton.bare();
    let (target, set) = (rng.usize(..result.states()), rng.usize(..result.sets.max(1)));
    let marks = (set < result.sets).then_some(set);
    let edges =
        &mut result.edges[rng.usize(..automaton.states())][rng.usize(..automaton.letters())];
    let Some(at) = rng.choice(0..edges.len()) else {
        edges.push(Edge::new(target, marks));
        return result;
    };
    match rng.usize(..4) {
        0 => edges[at].targets[0] = target,
        1 => edges[at].marks = Vec::from_iter(marks),
        2 if !automaton.is_deterministic() => edges.push(Edge::new(target, marks)),
        _ => drop(edges.remove(at)),
    }
    result
}
