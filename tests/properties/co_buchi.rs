//! `min` on co-Büchi automata.

use fastrand::Rng;
use rerail_hoa::{ErrorKind, Options};

use crate::support::condition::{Condition, fin, inf};
use crate::support::evaluate::judge;
use crate::support::explicit::{Edge, Explicit};
use crate::support::families::{guessed_distance, kuperberg_skrzypczak};
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, decompose, min, options, rebuild, try_min};

fn branching(rng: &mut Rng) -> Explicit {
    let (states, propositions) = (rng.usize(2..=5), rng.usize(1..=2));
    random::branching(rng, states, propositions)
}

fn assert_minimized(acceptance: impl Fn(&mut Rng, Explicit) -> Explicit) {
    let tally = for_seeds(300, |rng, tally| {
        let structure = branching(rng);
        let input = acceptance(rng, structure);
        let minimal = min(&input);
        let result = read(&minimal);
        tally.note("both verdicts", judge(rng, &input, &result));
        assert!(result.sets <= 3, "{input}");
        if result.is_deterministic() {
            assert!(input.is_within(&result), "{input}");
        }
        assert_eq!(body(&min(random::twinned(rng, &input).renumbered(rng))), body(&minimal));
        let rebuilt = rebuild(&decompose(&input), &Options::default()).unwrap();
        assert_eq!(body(&rebuilt), body(&minimal));
        tally.note("shrinks", result.states() < input.states());
        // Only an automaton that is not history-deterministic can do that.
        tally.note("grows", result.states() > input.states());
    });
    tally.assert_each_at_least(15);
}

#[test]
fn co_buchi_automata() {
    assert_minimized(|rng, structure| random::marked(rng, structure, 1, fin(0)));
}

#[test]
fn generalized_co_buchi_automata() {
    assert_minimized(|rng, structure| {
        let sets = rng.usize(2..=3);
        random::marked(rng, structure, sets, Condition::generalized_co_buchi(sets))
    });
}

#[test]
fn safety_automata() {
    assert_minimized(|_, structure| Explicit { condition: Condition::Constant(true), ..structure });
}

#[test]
fn weak_buchi_automata() {
    assert_minimized(|rng, mut automaton| {
        // No edge leads back from a pair of states, and every other pair accepts.
        let (accepting, states) = (rng.usize(..2), automaton.states());
        for (state, row) in automaton.edges.iter_mut().enumerate() {
            for edge in row.iter_mut().flatten() {
                let target = Some(edge.targets[0]).filter(|target| target / 2 >= state / 2);
                let target = target.unwrap_or(rng.usize(state..states));
                *edge = Edge::new(target, (state / 2 % 2 == accepting).then_some(0));
            }
        }
        Explicit { sets: 1, condition: inf(0), ..automaton }
    });
}

/// Adds edges into a copy that accepts less. A strategy can ignore them, but a pruning by chance
/// would not.
fn with_useless_branches(rng: &mut Rng, automaton: &Explicit) -> Explicit {
    let (mut result, states) = (automaton.bare(), automaton.states());
    result.edges.extend(automaton.edges.clone());
    for (state, row) in result.edges.iter_mut().enumerate() {
        for edges in row {
            let mut copies = edges.clone();
            copies.retain(|_| rng.usize(..4) > 0);
            for copy in &mut copies {
                copy.targets[0] += states;
                copy.marks.extend((rng.usize(..5) == 0).then_some(0));
            }
            edges.splice(if state < states { 0..0 } else { 0..edges.len() }, copies);
        }
    }
    result
}

/// The limit is the size of the result. It leaves no room for the breakpoint construction, which
/// is deterministic, and has more states for these languages.
fn assert_polynomial_route(rng: &mut Rng, automaton: &Explicit) {
    let minimal = min(automaton);
    let mut tight = options(|options| options.max_states = read(&minimal).states() + 1);
    let (twins, useless) = (random::twinned(rng, automaton), with_useless_branches(rng, automaton));
    let both = with_useless_branches(rng, &twins);
    for disguise in [twins, useless, both] {
        // Under strain, the simulation game is cut off twice before it is played in full.
        tight.strained = rng.bool();
        let result = try_min(disguise.renumbered(rng), &tight);
        let result = result.unwrap_or_else(|error| panic!("{error}\n{disguise}"));
        assert_eq!(body(&result), body(&minimal));
    }
}

#[test]
fn the_kuperberg_skrzypczak_family_needs_no_determinization() {
    let rng = &mut Rng::with_seed(0);
    for n in [2, 3, 5, 8, 20] {
        let input = kuperberg_skrzypczak(n);
        let result = read(&min(&input));
        assert_eq!(result.states(), 2 * n);
        judge(rng, &input, &result);
        assert_polynomial_route(rng, &input);
    }
}

#[test]
fn disguised_history_deterministic_automata_need_no_determinization() {
    let tally = for_seeds(300, |rng, tally| {
        let structure = random::small_structure(rng);
        // The levels of a chain are history-deterministic.
        for level in decompose(random::colored(rng, structure, 4)).iter().map(|text| read(text)) {
            assert_polynomial_route(rng, &level);
            tally.note("branches", !level.is_deterministic());
        }
    });
    tally.assert_each_at_least(30);
}

#[test]
fn the_limit_does_stop_determinization() {
    let input = guessed_distance(6);
    let error = try_min(&input, &options(|options| options.max_states = 30)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("determinization"), "{error}");
    let result = read(&min(&input));
    assert_eq!(result.states(), (1 << 6) + 1);
    assert!(judge(&mut Rng::with_seed(0), &input, &result));
}
