//! Intersection, union, complement, inclusion and emptiness.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Language, Options, Word};

use crate::support::condition::Condition;
use crate::support::evaluate::judge_on;
use crate::support::explicit::Explicit;
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, hoa_of, language, min, options, parse};

fn operand(rng: &mut Rng) -> Explicit {
    let states = rng.usize(1..=5);
    let structure = random::structure(rng, states, 2);
    random::with_any_acceptance(rng, structure)
}

fn and(a: &Language, b: &Language) -> Language {
    Language::intersection([a, b], &Options::default()).unwrap()
}

fn or(a: &Language, b: &Language) -> Language {
    Language::union([a, b], &Options::default()).unwrap()
}

fn not(a: &Language) -> Language {
    a.complement(&Options::default()).unwrap()
}

#[test]
fn the_operations_give_the_minimal_automaton_of_the_plain_product() {
    let tally = for_seeds(600, |rng, tally| {
        let (a, b) = (operand(rng).completed(), operand(rng).completed());
        let (left, right) = (language(&a), language(&b));
        for (result, product) in [
            (and(&left, &right), a.product(&b, Condition::and)),
            (or(&left, &right), a.product(&b, Condition::or)),
            (not(&left), Explicit { condition: a.condition.complement(), ..a.clone() }),
        ] {
            let printed = hoa_of(&result);
            let result = read(&printed);
            let words = Lasso::sample(rng, &[&product, &result], 8);
            judge_on(&words, &result, |word| product.accepts(word));
            assert_eq!(body(&printed), body(&min(&product)), "{a}{b}");
            tally.note("branching", !result.is_deterministic());
        }
    });
    tally.assert_each_at_least(200);
}

#[test]
fn the_laws_of_boolean_algebra_hold_byte_for_byte() {
    let hasher = RandomState::new();
    let tally = for_seeds(200, |rng, tally| {
        let [a, b, c] = [(); 3].map(|()| language(operand(rng)));
        for (left, right) in [
            (and(&a, &b), and(&b, &a)),
            (or(&or(&a, &b), &c), or(&a, &or(&b, &c))),
            (and(&a, &or(&b, &c)), or(&and(&a, &b), &and(&a, &c))),
            (not(&and(&a, &b)), or(&not(&a), &not(&b))),
            (or(&a, &and(&a, &b)), a.clone()),
            (and(&a, &a), not(&not(&a))),
            (and(&a, &not(&a)), not(&or(&b, &not(&b)))),
        ] {
            assert_eq!(hoa_of(&left), hoa_of(&right));
            assert!(left == right && hasher.hash_one(&left) == hasher.hash_one(&right));
        }
        assert_eq!(a == b, hoa_of(&a) == hoa_of(&b));
        tally.note("different", a != b && hasher.hash_one(&a) != hasher.hash_one(&b));
    });
    tally.assert_each_at_least(100);
}

#[test]
fn many_operands_join_their_propositions_by_name() {
    let strained = options(|options| options.strained = true);
    for_seeds(150, |rng, _| {
        let mut named = || {
            let mut names = ["a", "b", "c", "d"].map(String::from);
            rng.shuffle(&mut names);
            Explicit { propositions: names[..2].to_vec(), ..operand(rng) }
        };
        let operands = [named(), named(), named(), named()];
        let names =
            operands.iter().flat_map(|each| each.propositions.clone()).unique().collect_vec();
        let languages = operands.each_ref().map(language);
        let union = Language::union(&languages, &Options::default()).unwrap();
        assert_eq!(union, Language::union(&languages, &strained).unwrap());
        let (result, wide) = (read(&hoa_of(&union)), operands.map(|each| each.over(&names)));
        assert_eq!(result.propositions, names);
        let words = Lasso::sample(rng, &[&result, &wide[0], &wide[3]], 8);
        judge_on(&words, &result, |word| wide.iter().any(|each| each.accepts(word)));
    });
}

fn lasso(word: &Word, automaton: &Explicit) -> Lasso {
    Lasso::read(&word.to_string(), &automaton.propositions)
}

#[test]
fn inclusion_is_exact() {
    let tally = for_seeds(800, |rng, tally| {
        let a = operand(rng);
        let b = random::mutated(rng, &a);
        let word = language(&a).example_outside(&language(&b), &Options::default()).unwrap();
        assert_eq!(word.is_none(), a.is_within(&b), "{a}{b}");
        if let Some(word) = &word {
            assert!(a.accepts(&lasso(word, &a)) && !b.accepts(&lasso(word, &a)), "{word}\n{a}{b}");
        }
        tally.note("included", word.is_none());
        tally.note("not included", word.is_some());
    });
    tally.assert_each_at_least(100);
}

#[test]
fn emptiness_is_exact() {
    let tally = for_seeds(800, |rng, tally| {
        let structure =
            if rng.bool() { random::branching(rng, 4, 1) } else { random::small_structure(rng) };
        let input = random::with_any_acceptance(rng, structure);
        let nothing = Explicit { starts: Vec::new(), ..input.clone() };
        let mut answers = vec![parse(&input).example(&Options::default()).unwrap()];
        if input.is_deterministic() {
            answers.push(language(&input).example(&Options::default()).unwrap());
        }
        for word in answers {
            assert_eq!(word.is_none(), input.is_within(&nothing), "{input}");
            assert!(
                word.iter().all(|word| input.accepts(&lasso(word, &input))),
                "{word:?}\n{input}"
            );
            tally.note("empty", word.is_none());
            tally.note("not empty", word.is_some());
        }
    });
    tally.assert_each_at_least(100);
}
