//! Automata whose minimal size is known from the literature.

use super::condition::{Condition, fin};
use super::explicit::{Edge, Explicit};

/// The history-deterministic co-Büchi automata of Kuperberg and Skrzypczak (ICALP 2015), as Spot
/// writes them. The minimal one has `2n` states, and a deterministic one at least `2^n / (2n + 1)`.
pub fn kuperberg_skrzypczak(n: usize) -> Explicit {
    Explicit::from_fn(2 * n + 1, 2, 1, fin(0), |state, letter| {
        let target = match (state, letter) {
            (0, _) => return (1..=2 * n).map(|target| Edge::new(target, [0])).collect(),
            (1, 0) => 0,
            (_, 1) => state % (2 * n) + 1,
            (1 | 2, 2) => 3 - state,
            _ => state,
        };
        vec![Edge::new(target, [])]
    })
}

/// One state, and a letter for each set. Its minimal automaton has `pairs!` states.
pub fn one_state_rabin(pairs: usize) -> Explicit {
    let propositions = (2 * pairs).next_power_of_two().ilog2() as usize;
    Explicit::from_fn(1, propositions, 2 * pairs, Condition::rabin(pairs), |_, letter| {
        vec![Edge::new(0, (letter < 2 * pairs).then_some(letter))]
    })
}

/// "Some `p0` is followed by another exactly `distance` steps later." It has to guess which, and
/// has more than `2^distance` residual languages.
pub fn guessed_distance(distance: usize) -> Explicit {
    let done = distance + 1;
    Explicit::from_fn(done + 1, 1, 1, fin(0), |state, letter| {
        let targets = match letter {
            1 if state == 0 => vec![0, 1],
            0 if state == 0 => vec![0],
            0 if state == distance => vec![],
            _ => vec![done.min(state + 1)],
        };
        targets.into_iter().map(|target| Edge::new(target, (state < done).then_some(0))).collect()
    })
}
