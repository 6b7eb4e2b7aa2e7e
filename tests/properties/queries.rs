//! `equiv` and `accepts`.

use fastrand::Rng;
use rerail_hoa::Options;

use crate::support::condition::fin;
use crate::support::explicit::Explicit;
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{min, parse};

/// The same language, perhaps as a rerailing automaton, with the propositions in a random order.
fn disguised(rng: &mut Rng, automaton: &Explicit) -> String {
    let mut names = automaton.propositions.clone();
    rng.shuffle(&mut names);
    let reordered = automaton.over(&names);
    if rng.bool() { min(reordered) } else { reordered.to_string() }
}

/// Whether `equiv` finds a word. If it does, the word must show what is said of it.
fn differ(rng: &mut Rng, a: &Explicit, b: &Explicit) -> bool {
    let (left, right) = (parse(disguised(rng, a)), parse(disguised(rng, b)));
    let Some(difference) = left.difference(&right, &Options::default()).unwrap() else {
        return false;
    };
    let mut names = [a.propositions.clone(), b.propositions.clone()].concat();
    names.sort();
    names.dedup();
    let word = Lasso::read(&difference.word, &names);
    let verdicts = [a, b].map(|automaton| automaton.over(&names).accepts(&word));
    assert_eq!(verdicts, [difference.in_first, !difference.in_first], "{difference:?}\n{a}{b}");
    true
}

#[test]
fn equiv_is_exact_on_automata_that_differ_in_one_edge() {
    let tally = for_seeds(1200, |rng, tally| {
        let a = random::deterministic(rng);
        let large = random::inflated(rng, &a, 2);
        let b = random::mutated(rng, &large);
        let is_equivalent = a.is_equivalent_to(&b);
        assert_eq!(differ(rng, &a, &b), !is_equivalent, "{a}{b}");
        tally.note("equal", is_equivalent);
        tally.note("different", !is_equivalent);
    });
    tally.assert_each_at_least(200);
}

#[test]
fn equiv_matches_propositions_by_name() {
    let all = ["a", "b", "c"].map(String::from);
    let tally = for_seeds(400, |rng, tally| {
        let [a, b] = [&all[..2], &all[1..]].map(|names| {
            let structure = random::structure(rng, 2, 2);
            Explicit { propositions: names.to_vec(), ..random::with_parity(rng, structure) }
        });
        assert!(!differ(rng, &a, &a.over(&all)));
        let is_equivalent = a.over(&all).is_equivalent_to(&b.over(&all));
        assert_eq!(differ(rng, &a, &b), !is_equivalent, "{a}{b}");
        tally.note("different", !is_equivalent);
    });
    tally.assert_each_at_least(200);
}

#[test]
fn equiv_on_nondeterministic_automata() {
    let tally = for_seeds(300, |rng, tally| {
        let structure = random::branching(rng, 4, 2);
        let a = random::marked(rng, structure, 1, fin(0));
        let b = random::mutated(rng, &a);
        let differ = differ(rng, &a, &b);
        let words = Lasso::sample(rng, &[&a, &b], 12);
        assert!(differ || words.iter().all(|word| a.accepts(word) == b.accepts(word)), "{a}{b}");
        tally.note("equal", !differ);
        tally.note("different", differ);
    });
    tally.assert_each_at_least(50);
}

#[test]
fn accepts_agrees_with_the_evaluator_on_every_kind_of_input() {
    let tally = for_seeds(600, |rng, tally| {
        let input = if rng.bool() {
            random::deterministic(rng)
        } else {
            let structure = random::branching(rng, 4, 2);
            random::with_any_acceptance(rng, structure)
        };
        let mut spellings = vec![parse(&input)];
        if input.is_deterministic() {
            let minimal = min(&input);
            spellings.extend([parse(&minimal), parse(read(&minimal).bare())]);
        }
        for word in Lasso::sample(rng, &[&input], 4) {
            let (text, expected) = (word.spelled(&input.propositions), input.accepts(&word));
            for automaton in &spellings {
                let accepted = automaton.accepts(&text, &Options::default()).unwrap();
                assert_eq!(accepted, expected, "{text}\n{input}");
            }
            tally.note("accepted", expected);
            tally.note("rejected", !expected);
        }
    });
    tally.assert_each_at_least(1000);
}

#[test]
fn a_proposition_that_the_word_leaves_open_may_take_any_values() {
    let tally = for_seeds(400, |rng, tally| {
        let structure = random::structure(rng, 8, 2);
        let input = random::with_any_acceptance(rng, structure);
        // With `p1` projected away, a run picks its values.
        let mut projected = Explicit { propositions: vec!["p0".into()], ..input.clone() };
        for row in &mut projected.edges {
            *row = [0, 1].map(|p0| [row[p0].clone(), row[p0 + 2].clone()].concat()).to_vec();
        }
        let spellings = [parse(&input), parse(min(&input))];
        for word in Lasso::sample(rng, &[&projected], 2) {
            let (text, expected) =
                (word.spelled(&projected.propositions), projected.accepts(&word));
            for automaton in &spellings {
                let accepted = automaton.accepts(&text, &Options::default()).unwrap();
                assert_eq!(accepted, expected, "{text}\n{input}");
            }
            tally.note("accepted", expected);
            tally.note("rejected", !expected);
        }
    });
    tally.assert_each_at_least(200);
}
