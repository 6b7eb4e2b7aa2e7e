//! Alternating automata that are weak, Büchi or co-Büchi.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::ErrorKind;

use crate::support::condition::{Condition, Style};
use crate::support::evaluate::judge_on;
use crate::support::explicit::{Edge, Explicit};
use crate::support::lasso::Lasso;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{min, options, try_min};

/// Each edge has one min-even color. `lowest` gives the least target for a state.
fn alternating(
    rng: &mut Rng,
    most_states: usize,
    lowest: impl Fn(usize) -> usize,
    color: impl Fn(&mut Rng, usize) -> usize,
) -> Explicit {
    let (states, propositions) = (rng.usize(2..=most_states), rng.usize(1..=2));
    let condition = Condition::parity(Style::MIN_EVEN, 4);
    Explicit::from_fn(states, propositions, 4, condition, |state, _| {
        let count = [0, 1, 1, 1, 1, 1, 2, 2][rng.usize(..8)];
        let edge = |_| {
            let targets = (0..1 + rng.usize(..3) / 2).map(|_| rng.usize(lowest(state)..states));
            Edge { targets: targets.sorted().dedup().collect(), marks: vec![color(rng, state)] }
        };
        (0..count).map(edge).collect()
    })
}

fn assert_minimized(generate: impl Fn(&mut Rng) -> Explicit) {
    let [plain, strained] = [false, true].map(|strained| {
        options(|options| (options.strained, options.max_states) = (strained, 3000))
    });
    let tally = for_seeds(600, |rng, tally| {
        let input = generate(rng);
        // Even these sizes can be doubly exponential.
        let minimal = match [try_min(&input, &plain), try_min(&input, &strained)] {
            [Ok(minimal), Ok(again)] => [minimal, again].into_iter().all_equal_value().unwrap(),
            [Err(error), _] | [_, Err(error)] => return assert_eq!(error.kind(), ErrorKind::Limit),
        };
        let result = read(&minimal);
        let words = Lasso::sample(rng, &[&input, &result], 12);
        let accepted = judge_on(&words, &result, |word| input.accepts_as_alternating(word));
        tally.note("both verdicts", input.is_alternating() && (1..words.len()).contains(&accepted));
    });
    tally.assert_each_at_least(100);
}

#[test]
fn buchi_acceptance() {
    assert_minimized(|rng| alternating(rng, 3, |_| 0, |rng, _| rng.usize(0..=1)));
}

#[test]
fn co_buchi_acceptance() {
    assert_minimized(|rng| alternating(rng, 3, |_| 0, |rng, _| rng.usize(1..=3).min(2)));
}

#[test]
fn weak_automata_with_parity_acceptance() {
    assert_minimized(|rng| {
        let (block, colors) = (rng.usize(1..=2), [(); 4].map(|()| rng.usize(..4)));
        alternating(rng, 4, |state| state - state % block, |_, state| colors[state / block])
    });
}

#[test]
fn universal_starts_intersect_and_several_starts_unite() {
    let with = |starts: &str| {
        min(format!(
            "HOA: v1 {starts} AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) --BODY--
             State: 0 [0] 0 {{0}} [!0] 0 State: 1 [1] 1 {{0}} [!1] 1 State: 2 [0&1] 2 {{0}} --END--"
        ))
    };
    let example = min(include_str!("../../fixtures/example.hoa").replace("name:", "tool:"));
    assert_eq!(with("Start: 0&1"), example);
    assert_eq!(with("Start: 0&1 Start: 2"), example);
    assert_eq!(with("Start: 0&2 Start: 1"), with("Start: 1"));
}
