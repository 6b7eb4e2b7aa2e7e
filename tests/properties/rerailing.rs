//! `check` and `min` on automata that claim to be rerailing automata.

use fastrand::Rng;
use rerail_hoa::{ErrorKind, Options};

use crate::support::condition::{Condition, Style};
use crate::support::evaluate::judge_on;
use crate::support::explicit::{Edge, Explicit};
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, min, options, parse, try_min};

const CLAIM: &str = "acc-extension: rerailing";

fn branching_minimum(rng: &mut Rng) -> Explicit {
    loop {
        let (states, propositions) = (rng.usize(2..=6), rng.usize(1..=2));
        let structure = random::structure(rng, states, propositions);
        let result = read(&min(random::with_any_acceptance(rng, structure)));
        if result.states() <= 6 && !result.is_deterministic() {
            return result;
        }
    }
}

/// Spells some branching as universal, whatever its color. Under the header it means the same.
fn respelled(rng: &mut Rng, mut automaton: Explicit) -> Explicit {
    for edges in automaton.edges.iter_mut().flatten() {
        edges.dedup_by(|Edge { targets, marks }, kept| {
            let merge = *marks == kept.marks && rng.bool();
            kept.targets.extend(targets.iter().filter(|_| merge));
            merge
        });
    }
    automaton
}

fn assert_claims_are_decided(generate: impl Fn(&mut Rng) -> Explicit) {
    let (plain, trusting) = (Options::default(), options(|options| options.trust = true));
    let tally = for_seeds(600, |rng, tally| {
        let input = generate(rng);
        let input = respelled(rng, input).with_header(CLAIM);
        let violates = |word: &Lasso| !input.as_rerailing(word).has_rerailing_property;
        if let Some(violation) = parse(&input).check(&plain).unwrap() {
            let word = Lasso::read(violation.word.as_ref().unwrap(), &input.propositions);
            assert!(violates(&word), "{violation}\n{input}");
            let error = try_min(&input, &plain).expect_err("a false claim");
            assert_eq!(error.kind(), ErrorKind::NotRerailing);
            assert!(violates(&Lasso::in_message(&error.to_string(), &input.propositions)));
            // Trust promises no particular language here, but it must not end in a crash.
            match try_min(&input, &trusting) {
                Ok(result) => assert!(parse(&result).check(&plain).unwrap().is_none(), "{input}"),
                Err(error) => panic!("{error}\n{input}"),
            }
            tally.note("states disagree", violation.reason.contains("rejects"));
            tally.note("no rail", !violation.reason.contains("rejects"));
        } else {
            let minimal = min(&input);
            assert_eq!(try_min(&input, &trusting).unwrap(), minimal);
            let result = read(&minimal);
            assert!(result.states() <= input.states(), "{input}");
            let words = Lasso::sample(rng, &[&input, &result], 25);
            assert!(!words.iter().any(violates), "{input}");
            let accepted = judge_on(&words, &result, |word| input.as_rerailing(word).accepted);
            let is_telling = !input.is_deterministic() && (1..words.len()).contains(&accepted);
            tally.note("true claim, with branching and both verdicts", is_telling);
        }
    });
    tally.assert_each_at_least(15);
}

#[test]
fn claims_of_uniform_automata() {
    assert_claims_are_decided(|rng| {
        let (states, sets) = (rng.usize(1..=4), rng.usize(2..=4));
        let structure = random::branching(rng, states, 1);
        random::colored(rng, structure, sets)
    });
}

#[test]
fn claims_of_parity_automata_with_extra_edges() {
    assert_claims_are_decided(|rng| {
        let structure = random::structure(rng, 4, 2);
        let mut automaton = random::colored(rng, structure, 4);
        for _ in 0..rng.usize(1..=3) {
            let (states, color) = (automaton.states(), rng.usize(..3));
            let edge = Edge::new(rng.usize(..states), [color]);
            automaton.edges[rng.usize(..states)][rng.usize(..4)].push(edge);
        }
        automaton
    });
}

#[test]
fn claims_of_minimal_automata_with_one_change() {
    assert_claims_are_decided(|rng| {
        let minimum = branching_minimum(rng);
        let original = if rng.bool() { random::twinned(rng, &minimum) } else { minimum };
        random::mutated(rng, &original)
    });
}

#[test]
fn a_rerailing_automaton_that_is_not_minimal_gives_the_canonical_one() {
    for_seeds(300, |rng, _| {
        let minimum = branching_minimum(rng);
        let twins = random::twinned(rng, &minimum);
        let large = random::inflated(rng, &twins, 2);
        let mut input = respelled(rng, large);
        // Raising all colors keeps Definition 1, unless a missing edge pins color 1.
        if input.is_complete() {
            input.all_edges_mut().for_each(|edge| edge.marks[0] += 2);
            input.sets += 2;
            input.condition = Condition::parity(Style::MIN_EVEN, input.sets);
        }
        assert_eq!(body(&min(input.with_header(CLAIM))), body(&min(minimum)));
    });
}

#[test]
fn without_the_header_branching_keeps_its_meaning_in_hoa() {
    let tally = for_seeds(600, |rng, tally| {
        let minimum = branching_minimum(rng);
        let input = random::mutated(rng, &minimum);
        match try_min(&input, &Options::default()) {
            Ok(minimal) => {
                let words = Lasso::sample(rng, &[&input], 25);
                judge_on(&words, &read(&minimal), |word| input.accepts_as_alternating(word));
                tally.note("taken", true);
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
                assert!(input.is_alternating(), "{input}");
            }
        }
    });
    tally.assert_each_at_least(50);
}
