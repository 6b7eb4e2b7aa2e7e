//! Small Markov decision processes, and their best probabilities by the textbook's method: find the
//! end components that win, then iterate the values of reaching them.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use itertools::Itertools;

use super::condition::Atom;
use super::explicit::Explicit;
use super::graph::{self, Arc};

/// The scheduler's choice. It shows its marks, and goes to each target with the same probability.
#[derive(Clone)]
struct Action {
    source: usize,
    targets: Vec<usize>,
    marks: Vec<usize>,
}

/// It starts in state 0.
#[derive(Debug)]
pub struct Mdp {
    letters: Vec<usize>,
    /// For each state, the targets of each action.
    actions: Vec<Vec<Vec<usize>>>,
}

impl Mdp {
    /// The first states lead into two closed parts, so that chance matters.
    pub fn random(rng: &mut Rng, letters: usize) -> Self {
        let part = |state: usize| [0..8, 2..5, 5..8][(state + 1) / 3].clone();
        let mut actions = |state: usize| {
            let action = |_| (0..rng.usize(1..=3)).map(|_| rng.usize(part(state))).collect();
            (0..1 + state % 2).map(action).collect()
        };
        let actions = (0..8).map(&mut actions).collect();
        Self { actions, letters: (0..8).map(|_| rng.usize(..letters)).collect() }
    }

    /// The best probability of acceptance, if the scheduler also picks the automaton's edges. It
    /// must pick them before chance has its say.
    pub fn best_probability(&self, automaton: &Explicit) -> f64 {
        let mut pairs = vec![(0, automaton.starts[0])];
        let (mut numbers, mut actions) = (HashMap::from([(pairs[0], 0)]), Vec::new());
        let mut source = 0;
        while let Some(&(state, automaton_state)) = pairs.get(source) {
            let edges = &automaton.edges[automaton_state][self.letters[state]];
            for (edge, targets) in edges.iter().cartesian_product(&self.actions[state]) {
                let number = |&target: &usize| {
                    *numbers.entry((target, edge.targets[0])).or_insert_with(|| {
                        pairs.push((target, edge.targets[0]));
                        pairs.len() - 1
                    })
                };
                let targets = targets.iter().map(number).collect();
                actions.push(Action { source, targets, marks: edge.marks.clone() });
            }
            source += 1;
        }
        let mut values = vec![0.0; pairs.len()];
        winning(actions.clone(), automaton).into_iter().for_each(|state| values[state] = 1.0);
        loop {
            let before: f64 = values.iter().sum();
            for Action { source, targets, .. } in &actions {
                let mean = targets.iter().map(|&to| values[to]).sum::<f64>() / targets.len() as f64;
                values[*source] = values[*source].max(mean);
            }
            if values.iter().sum::<f64>() - before < 1e-12 {
                return values[0];
            }
        }
    }
}

/// The states of the end components that the automaton's condition accepts.
fn winning(actions: Vec<Action>, automaton: &Explicit) -> HashSet<usize> {
    let (mut won, mut open) = (HashSet::new(), end_components(actions));
    while let Some(component) = open.pop() {
        let meets = |atom: Atom| component.iter().any(|action| atom.holds(&action.marks));
        if automaton.condition.holds(&meets) {
            won.extend(component.iter().map(|action| action.source));
            continue;
        }
        for atom in automaton.condition.finite_atoms().into_iter().filter(|&atom| meets(atom)) {
            let others = component.iter().filter(|action| !atom.holds(&action.marks));
            open.extend(end_components(others.cloned().collect()));
        }
    }
    won
}

/// The largest sets of actions that are strongly connected, and that chance cannot leave.
fn end_components(mut actions: Vec<Action>) -> Vec<Vec<Action>> {
    loop {
        let arcs = actions.iter().flat_map(|Action { source, targets, .. }| {
            targets.iter().map(|&target| Arc { source: *source, target, marks: &[] })
        });
        let components = graph::components(&arcs.collect_vec()).into_iter().enumerate();
        let of: HashMap<_, _> = components
            .flat_map(|(index, arcs)| arcs.into_iter().map(move |arc| (arc.source, index)))
            .collect();
        let count = actions.len();
        actions.retain(|Action { source, targets, .. }| {
            of.contains_key(source) && targets.iter().all(|to| of.get(to) == of.get(source))
        });
        if actions.len() == count {
            let groups = actions.into_iter().into_group_map_by(|action| of[&action.source]);
            return groups.into_values().collect();
        }
    }
}
