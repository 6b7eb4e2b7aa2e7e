//! `min --dpw`.

use std::fmt::Display;

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Options, Parity};

use crate::support::condition::{Condition, Style, fin};
use crate::support::evaluate::assert_true_properties;
use crate::support::explicit::Explicit;
use crate::support::families::kuperberg_skrzypczak;
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::{read, read_all};
use crate::support::tally::for_seeds;
use crate::support::tool::{min, options, parse, run, try_min};

/// In the order of [`Style::ALL`].
const PARITIES: [Parity; 4] = [Parity::MinEven, Parity::MinOdd, Parity::MaxEven, Parity::MaxOdd];

/// Enough for small automata, and a search in vain ends soon.
const BUDGET: u64 = 200_000;

fn with_budget(budget: u64) -> Options {
    options(|options| options.budget = budget)
}

/// The result, once its form and its claims are checked.
fn dpw(input: impl Display, styles: &[Parity], options: &Options) -> Explicit {
    let printed = parse(&input).to_dpw(styles, options).unwrap_or_else(|e| panic!("{e}\n{input}"));
    let result = read(&printed.to_hoa().unwrap());
    assert!(result.is_deterministic() && result.header("acc-extension").is_none(), "{input}");
    assert_true_properties(&result);
    assert_eq!(result.condition, Condition::parity(style_of(&result), result.sets));

    let bound: usize = result.header("lower-bound").unwrap().parse().unwrap();
    let rerailing = read(&try_min(&input, options).unwrap()).states();
    assert!(rerailing <= bound && bound <= result.states(), "{input}");
    assert!(options.budget > 0 || bound == rerailing, "{input}");
    let minimality = if result.states() == bound { "proven" } else { "unknown" };
    assert_eq!(result.header("minimality"), Some(minimality), "{input}");
    result
}

fn style_of(result: &Explicit) -> Style {
    let name = |style: &Style| format!("parity {} {}", style.name(), result.sets);
    Style::ALL.into_iter().find(|style| result.header("acc-name").unwrap() == name(style)).unwrap()
}

fn is_proven(result: &Explicit) -> bool {
    result.header("minimality") == Some("proven")
}

#[test]
fn a_parity_automaton_stays_equivalent_and_never_grows_whatever_the_budget() {
    let tally = for_seeds(800, |rng, tally| {
        let original = random::dpw(rng);
        let input = if rng.bool() { random::inflated(rng, &original, 3) } else { original };
        let [hasty, patient] = [0, BUDGET].map(|budget| dpw(&input, &[], &with_budget(budget)));
        for result in [&hasty, &patient] {
            assert!(result.is_equivalent_to(&input), "{input}");
            assert!(result.states() <= input.states(), "{input}");
        }
        let branches = !read(&min(&input)).is_deterministic();
        let shrinks = patient.states() < input.states();
        tally.note("branching resolved", branches && shrinks && is_proven(&patient));
    });
    tally.assert_each_at_least(50);
}

#[test]
fn any_acceptance_and_rerailing_input_give_an_equivalent_automaton() {
    let tally = for_seeds(600, |rng, tally| {
        let input = random::deterministic(rng);
        let minimal = min(&input);
        // From the minimal automaton, there are no deterministic edges to follow.
        let [hasty, patient] = [0, BUDGET].map(|budget| dpw(&minimal, &[], &with_budget(budget)));
        let direct = dpw(&input, &[], &with_budget(BUDGET));
        for result in [&hasty, &patient, &direct] {
            assert!(result.is_equivalent_to(&input), "{input}");
        }
        let branches = !read(&minimal).is_deterministic();
        tally.note("branching resolved", branches && is_proven(&patient));
        tally.note("the search helps", patient.states() < hasty.states());
    });
    tally.assert_each_at_least(10);
}

#[test]
fn nondeterministic_co_buchi_automata_are_determinized() {
    let tally = for_seeds(300, |rng, tally| {
        let structure = random::branching(rng, 4, 2);
        let input = random::marked(rng, structure, 1, fin(0));
        let result = dpw(&input, &[], &with_budget(BUDGET));
        assert!(input.is_within(&result), "{input}");
        for word in Lasso::sample(rng, &[&result], 12) {
            assert_eq!(result.accepts(&word), input.accepts(&word), "{word:?}\n{input}");
        }
        tally.note("branches", !read(&min(&input)).is_deterministic());
    });
    tally.assert_each_at_least(20);
}

/// The fewest sets that can hold the nested cycles, if every edge has a color. The cycle around
/// all others takes the deciding set, or the next one if that has the wrong verdict.
fn sets_needed(style: Style, alternations: [usize; 2]) -> usize {
    let suffices = |&sets: &usize| {
        let deciding = if style.max { sets.saturating_sub(1) } else { 0 };
        let verdict = usize::from((deciding % 2 == 1) == style.odd);
        alternations[verdict] <= sets && alternations[1 - verdict] <= sets.saturating_sub(1)
    };
    (0..).find(suffices).unwrap()
}

#[test]
fn every_style_has_the_fewest_sets() {
    let tally = for_seeds(250, |rng, tally| {
        let structure = random::structure(rng, 4, 2);
        let input = random::with_any_acceptance(rng, structure);
        let input = if rng.usize(..4) == 0 { random::or_its_complement(&input) } else { input };
        let mut options = with_budget(BUDGET);
        options.complete = rng.bool();
        let any = dpw(&input, &PARITIES, &options);
        assert!(any.is_equivalent_to(&input) && (any.is_complete() || !options.complete));
        let needed = Style::ALL.map(|style| sets_needed(style, any.alternations()));
        assert_eq!(Some(&any.sets), needed.iter().min(), "{input}");
        for (style, parity, sets) in itertools::izip!(Style::ALL, PARITIES, needed) {
            let result = dpw(&input, &[parity], &options);
            assert_eq!((style_of(&result), result.sets), (style, sets), "{input}");
            assert!(result.is_equivalent_to(&input), "{input}");
        }
        tally.note("min even costs a set", any.sets < needed[0]);
        tally.note("four sets", any.sets >= 4);
        tally.note("incomplete", !any.is_complete());
    });
    tally.assert_each_at_least(15);
}

#[test]
fn minimality_is_not_claimed_where_the_bound_is_out_of_reach() {
    let input = kuperberg_skrzypczak(3);
    let results = [0, BUDGET].map(|budget| dpw(&input, &[], &with_budget(budget)));
    assert!(results[0].is_equivalent_to(&results[1]));
    for result in results {
        assert!(!is_proven(&result) && input.is_within(&result));
        for word in Lasso::sample(&mut Rng::with_seed(0), &[&result], 200) {
            assert_eq!(result.accepts(&word), input.accepts(&word), "{word:?}");
        }
        assert!(dpw(&result, &[], &with_budget(0)).states() <= result.states());
    }
}

/// Spot gives the second number with `ltl2tgba -D -P`.
#[test]
fn languages_that_need_memory_take_no_more_states_than_with_spot() {
    for (formula, spot) in [
        ("FG(a xor X(a <-> Xa)) | FGb", 6),
        ("FG(X(a xor XXa)) | FG(b <-> XXb)", 14),
        ("FG!c | FG(!XXb <-> a)", 6),
        ("FG(XXb xor b) | FG(a xor Xc) | FG(a | !c)", 8),
    ] {
        let minimal = run(&["min", "-f", formula], "").success();
        let (result, hasty) = (dpw(&minimal, &[], &with_budget(5_000_000)), with_budget(0));
        assert!(result.states() <= spot, "{formula}");
        assert!(result.states() > read(&minimal).states(), "{formula}");
        assert!(result.is_equivalent_to(&dpw(&minimal, &[], &hasty)), "{formula}");
    }
}

#[test]
fn the_records_tell_why_the_search_has_ended() {
    for (formula, budget, reason) in [
        ("GF(a & XXb) & GF(!a & XXc)", "--budget=5000000", "met the lower bound"),
        ("FGa | FG(b <-> XXc)", "--budget=50000000", "5 states are too few"),
        ("FGa | FG(b <-> XXc)", "--budget=50000000", "met the lower bound"),
        ("FGa | FG(b <-> XXc)", "--budget=0", "ran out of budget"),
    ] {
        let told = run(&["min", "--dpw", "-v", budget, "-f", formula], "");
        assert!(told.status == Some(0) && told.stderr.contains(reason), "{told:?}");
    }
}

#[test]
fn each_run_prints_the_same_bytes() {
    let rng = &mut Rng::with_seed(0);
    let inputs = (0..300).map(|_| min(random::deterministic(rng)));
    let stream = inputs.chain([kuperberg_skrzypczak(3).to_string()]).join("");
    let budget = format!("--budget={BUDGET}");
    let runs = ["-j1", "-j3"].map(|jobs| run(&["min", "--dpw", &budget, jobs], &stream).success());
    assert!(runs[0] == runs[1]);

    let line = |result: &Explicit| {
        let bound = result.header("lower-bound").unwrap();
        format!("{} {bound} {} 1\n", result.states(), u8::from(is_proven(result)))
    };
    let stats = run(&["min", "--dpw", &budget, "--stats=%s %b %o %d"], &stream).success();
    assert_eq!(stats, read_all(&runs[0]).iter().map(line).join(""));
}
