//! Questions about formulas: all routes agree, and their words meet the definition.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Formula, Operand, Options, Route, Semantics, Word};

use crate::support::lasso::Lasso;
use crate::support::ltl::Ltl;
use crate::support::tally::for_seeds;
use crate::support::tool::options;
use crate::symbolic::signals;
use crate::{finite, timed};

fn names() -> [String; 3] {
    ["p0", "p1", "p2"].map(String::from)
}

/// The search for short words never ends on a formula that has none.
fn routes(has_word: bool) -> Vec<Options> {
    let routes = [None, Some(Route::Symbolic), Some(Route::Bounded)];
    let all = routes.into_iter().take(2 + usize::from(has_word)).cartesian_product([false, true]);
    all.map(|(route, strained)| {
        options(|options| (options.route, options.strained) = (route, strained))
    })
    .collect()
}

/// A conjunction, over all three propositions.
fn random(rng: &mut Rng, is_finite: bool) -> (Ltl, Formula) {
    if is_finite {
        return finite::random(rng, 8);
    }
    let conjunct =
        |rng: &mut Rng| if rng.bool() { timed::random(rng, 4) } else { Ltl::random(rng, 6, 3) };
    let conjuncts = (0..rng.usize(1..4)).map(|_| conjunct(rng));
    let formula = conjuncts.reduce(|left, right| Ltl::Binary('&', [left, right].into())).unwrap();
    let text = format!("(p0 | p1 | p2 | true) & ({})", formula.infix(rng, 0));
    (formula, text.parse().unwrap())
}

fn holds(formula: &Ltl, word: &Word) -> bool {
    match word.cycle() {
        [] => formula.holds_on(&finite::trace_of(word)),
        _ => formula.values(&Lasso::read(&word.to_string(), &names()))[0],
    }
}

fn small() -> Options {
    options(|options| options.max_states = 100)
}

#[test]
fn all_routes_find_a_word_or_none() {
    let tally = for_seeds(400, |rng, tally| {
        let is_finite = rng.usize(..3) == 0;
        let (formula, parsed) = random(rng, is_finite);
        let Ok(language) = parsed.language(&small()) else { return };
        let expected = language.example(&small()).unwrap();
        for options in routes(expected.is_some()) {
            let word = parsed.example(&options).unwrap_or_else(|error| panic!("{parsed}: {error}"));
            assert_eq!(word.is_some(), expected.is_some(), "{parsed}");
            assert_eq!(parsed.is_satisfiable(&options).unwrap(), expected.is_some(), "{parsed}");
            assert!(word.iter().all(|word| holds(&formula, word)), "{parsed}");
            let length = |word: &Option<Word>| word.as_ref().map(|word| word.prefix().len());
            assert!(!is_finite || length(&word) == length(&expected), "{parsed}");
        }
        tally.note("no word", expected.is_none());
        tally.note(
            "a long word",
            expected.is_some_and(|word| word.prefix().len() + word.cycle().len() > 2),
        );
    });
    tally.assert_each_at_least(20);
}

#[test]
fn comparisons_agree_with_those_of_the_languages() {
    let plain = Options::default();
    let tally = for_seeds(120, |rng, tally| {
        let is_finite = rng.usize(..3) == 0;
        let [(mut left, mut first), (right, second)] = [(); 2].map(|()| random(rng, is_finite));
        if !is_finite && rng.bool() {
            first = format!("({first}) & ({second})").parse().unwrap();
            left = Ltl::Binary('&', [left, right.clone()].into());
        }
        let tiny = options(|options| options.max_states = 30);
        let [Ok(a), Ok(b)] = [&first, &second].map(|formula| formula.language(&tiny)) else {
            return;
        };
        let (is_within, is_same) = (
            a.example_outside(&b, &plain).unwrap().is_none(),
            a.distinguish(&b, &plain).unwrap().is_none(),
        );
        let (formulas, languages) =
            ([&first, &second].map(Operand::Formula), [&a, &b].map(Operand::Language));
        let [x, y] = rng
            .choice([formulas, [formulas[0], languages[1]], [languages[0], formulas[1]]])
            .unwrap();
        for options in routes(!is_within) {
            let outside = x.example_outside(y, &options).unwrap();
            assert_eq!(
                (outside.is_none(), x.is_subset(y, &options).unwrap()),
                (is_within, is_within),
                "{first} {second}"
            );
            assert!(outside.is_none_or(|word| holds(&left, &word) && !holds(&right, &word)));
            let difference = x.distinguish(y, &options).unwrap();
            assert_eq!(difference.is_none(), is_same, "{first} {second}");
            assert!(
                difference
                    .is_none_or(|(word, in_first)| [holds(&left, &word), !holds(&right, &word)]
                        == [in_first; 2])
            );
        }
        for options in routes(false) {
            assert!(formulas[0].is_equivalent(languages[0], &options).unwrap(), "{first}");
        }
        tally.note("included", is_within);
        tally.note("not included", !is_within);
    });
    tally.assert_each_at_least(20);
}

#[test]
fn words_are_evaluated_and_open_letters_take_any_values() {
    let plain = Options::default();
    let tally = for_seeds(300, |rng, tally| {
        let is_finite = rng.usize(..3) == 0;
        let (formula, parsed) = random(rng, is_finite);
        for trace in finite::traces(rng).into_iter().step_by(7) {
            let word = if is_finite {
                finite::word(&trace)
            } else {
                timed::sluggish(rng).spelled(&names()).parse().unwrap()
            };
            assert_eq!(
                parsed.contains(&word, &plain).unwrap(),
                holds(&formula, &word),
                "{parsed} on {word}"
            );
        }
        let Ok(language) = parsed.language(&small()) else { return };
        let mut letters = || {
            (0..rng.usize(1..4))
                .map(|_| rng.choice(["1", "p0", "!p1 & p2", "p0 xor p2", "!p0 & !p2"]).unwrap())
                .join("; ")
        };
        let text =
            if is_finite { letters() } else { format!("{}; cycle{{{}}}", letters(), letters()) };
        let word = text.parse().unwrap();
        let expected = language.contains(&word, &plain).unwrap();
        for options in routes(expected) {
            assert_eq!(parsed.contains(&word, &options).unwrap(), expected, "{parsed} on {word}");
        }
        tally.note("accepted", expected);
        tally.note("rejected", !expected);
    });
    tally.assert_each_at_least(40);
}

#[test]
fn the_search_for_short_words_refutes_wrong_circuits() {
    let (plain, bounded) =
        (Options::default(), options(|options| options.route = Some(Route::Bounded)));
    let tally = for_seeds(200, |rng, tally| {
        let [(_, built), (formula, checked)] = [(); 2].map(|()| random(rng, false));
        let [Ok(_), Ok(language)] = [&built, &checked].map(|formula| formula.language(&small()))
        else {
            return;
        };
        let synthesis = built.synthesize(&signals("/p[12]/", Semantics::Mealy), &plain).unwrap();
        let circuit = synthesis.controller(&options(|options| options.budget = 0)).unwrap();
        if synthesis.is_realizable()
            && language.counterexample(&circuit, Semantics::Mealy, &plain).unwrap().is_some()
        {
            let word =
                checked.counterexample(&circuit, Semantics::Mealy, &bounded).unwrap().unwrap();
            assert!(!holds(&formula, &word), "{checked}");
            tally.note("with latches", circuit.latch_count() > 0);
        }
    });
    tally.assert_each_at_least(10);
}
