//! Numbers that depend on a state's language alone, and cost one pass over the forest.
//!
//! They settle weak languages without any test. On SYNTCOMP's `Includen=6`, finding the residual
//! classes takes over forty times the steps without them.

use crate::ground::id::Color;
use crate::paper::forest::Forest;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariant {
    /// No cycles with different verdicts are nested. The color counts how often the verdict can
    /// still change, as in Löding's minimization of weak automata (IPL 2001).
    Weak(Color),
    /// The lengths of the longest chains of nested cycles with alternating verdicts, whose
    /// outermost cycle rejects and accepts. These are Wagner's measures (Information and Control,
    /// 1979).
    Nested([u32; 2]),
}

impl Invariant {
    /// Whether states that agree on it after every word have the same language.
    pub fn is_complete(self) -> bool {
        matches!(self, Self::Weak(_))
    }
}

pub fn invariants(forest: &Forest) -> Vec<Invariant> {
    let heights = forest.heights();
    let mut measures = vec![(Color(0), [0, 0]); forest.tracker_len()];
    // Only edges into finished SCCs count. This small array tells them apart without a cache miss.
    let mut is_done = vec![false; forest.tracker_len()];
    // Each SCC comes after all that it reaches.
    for (_, states) in forest.tracker_sccs.iter() {
        let (mut color, mut chains) = (Color(0), [0, 0]);
        let successors = states.iter().flat_map(|&state| forest.nodes.successors(state));
        for next in successors.filter(|&next| is_done[next]) {
            color = color.max(measures[next].0);
            chains = [0, 1].map(|verdict| chains[verdict].max(measures[next].1[verdict]));
        }
        if let Some(root) = forest.component_of[states[0]] {
            let accepting = forest.components[root].accepting;
            color = color.rounded_up(accepting);
            let of_root = |verdict| heights[root] - u32::from(verdict != usize::from(accepting));
            chains = [0, 1].map(|verdict| chains[verdict].max(of_root(verdict)));
        }
        states
            .iter()
            .for_each(|&state| (measures[state], is_done[state]) = ((color, chains), true));
    }
    let invariant = |(color, chains): (Color, [u32; 2])| match chains {
        [0 | 1, 0 | 1] => Invariant::Weak(color),
        _ => Invariant::Nested(chains),
    };
    measures.into_iter().map(invariant).collect()
}
