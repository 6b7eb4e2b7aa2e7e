//! Past operators and long bounds, against their definition.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{ErrorKind, Formula, Options, Route, Semantics, Specification};

use crate::support::controller::Aiger;
use crate::support::evaluate::judge_on;
use crate::support::lasso::Lasso;
use crate::support::ltl::Ltl;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{hoa_of, options};
use crate::symbolic::signals;

/// Just long enough to be counted, and not written out.
const LONG: usize = 6;

fn always(inner: Ltl) -> Ltl {
    Ltl::Unary('G', inner.into())
}

pub fn random(rng: &mut Rng, most: usize) -> Ltl {
    let size = rng.usize(2..=most);
    let formula = Ltl::random_timed(rng, size, 3, LONG);
    match rng.usize(..4) {
        0 => formula,
        1 => always(Ltl::Unary('F', formula.into())),
        _ => always(Ltl::Binary(
            if rng.bool() { 'i' } else { 'e' },
            [Ltl::Atom(rng.usize(..3)), formula].into(),
        )),
    }
}

/// Words whose letters tend to stay, so that timers run out.
pub fn sluggish(rng: &mut Rng) -> Lasso {
    let runs = (0..rng.usize(1..5)).map(|_| vec![rng.usize(..8); rng.usize(1..LONG + 4)]);
    let letters = runs.concat();
    Lasso { loop_start: rng.usize(..letters.len()), letters }
}

#[test]
fn languages_meet_the_definition() {
    let names = ["p0", "p1", "p2"].map(String::from);
    let small = options(|options| options.max_states = 2000);
    let strained = options(|options| (options.strained, options.max_states) = (true, 2000));
    let tally = for_seeds(400, |rng, tally| {
        let formula = random(rng, 6);
        let text = formula.infix(rng, 0);
        let parsed: Formula = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        let language = match parsed.language(&small) {
            Err(error) if error.kind() == ErrorKind::Limit => return,
            language => language.unwrap_or_else(|error| panic!("{text}: {error}")),
        };
        // Printing writes the bounds on the future out, and reading finds them again.
        let again: Formula = parsed.to_spot().unwrap().parse().unwrap();
        if let Ok(other) = again.language(&strained) {
            assert!(other.distinguish(&language, &small).unwrap().is_none(), "{text}");
            tally.note("read back", true);
        }
        let result = read(&hoa_of(&language)).over(&names);
        let mut words = Lasso::sample(rng, &[&result], 6);
        words.extend((0..12).map(|_| sluggish(rng)));
        let accepted = judge_on(&words, &result, |word| formula.values(word)[0]);
        tally.note("both verdicts", (1..words.len()).contains(&accepted));
        tally.note("the past", parsed.has_past());
        tally.note("a counter", result.states() > LONG);
    });
    tally.assert_each_at_least(50);
}

#[test]
fn both_routes_agree_and_their_circuits_win() {
    let tally = for_seeds(200, |rng, tally| {
        let mut conjunction = |counts| {
            let conjuncts = (0..rng.usize(counts)).map(|_| random(rng, 4).infix(rng, 4));
            conjuncts.chain(["1".to_owned()]).join(" & ")
        };
        let text = format!("{} -> {}", conjunction(0..2), conjunction(1..3));
        let formula: Formula = text.parse().unwrap();
        let small = options(|options| options.max_states = 300);
        let Ok(language) = formula.language(&small) else { return };
        let semantics = if rng.bool() { Semantics::Mealy } else { Semantics::Moore };
        let signals = signals("/p[12]/", semantics);
        let expected = language.has_controller(&signals, &small).unwrap();
        for strained in [false, true] {
            let options = options(|options| {
                (options.route, options.strained, options.budget) =
                    (Some(Route::Symbolic), strained, 100_000)
            });
            let synthesis = formula.synthesize(&signals, &options).unwrap();
            assert_eq!(synthesis.is_realizable(), expected, "{text} {semantics:?}");
            let controller =
                synthesis.controller(&options).unwrap_or_else(|error| panic!("{text}: {error}"));
            let word = language.counterexample(&controller, Semantics::Mealy, &Options::default());
            assert!(!expected || word.unwrap().is_none(), "{text} {semantics:?}");
        }
        tally.note("realizable", expected);
        tally.note("unrealizable", !expected);
    });
    tally.assert_each_at_least(30);
}

#[test]
fn tlsf_reads_what_it_prints() {
    let small = options(|options| options.max_states = 300);
    let tally = for_seeds(150, |rng, tally| {
        let formula: Formula = random(rng, 5).infix(rng, 0).parse().unwrap();
        let names = ["p0", "p1", "p2"].map(String::from);
        let mut specification =
            Specification::default().with_signals(&names[..1], &names[1..]).unwrap();
        specification.guarantee(&formula, None).unwrap();
        let text = specification.to_tlsf().unwrap();
        let again =
            Specification::from_tlsf(&text, &[]).unwrap_or_else(|error| panic!("{text}: {error}"));
        if let [Ok(ours), Ok(theirs)] = [formula, again.formula()].map(|side| side.language(&small))
        {
            assert!(ours.distinguish(&theirs, &small).unwrap().is_none(), "{text}");
            tally.note("compared", true);
        }
    });
    tally.assert_each_at_least(100);
}

#[test]
fn a_bound_takes_a_counter() {
    for (text, latches) in
        [("G(r -> F[0:1000] g) & G(g -> X !g)", 11), ("G(g <-> O[0:1000] r)", 10)]
    {
        let options =
            options(|options| (options.route, options.budget) = (Some(Route::Symbolic), 0));
        let synthesis =
            text.parse::<Formula>().unwrap().synthesize(&signals("g", Semantics::Mealy), &options);
        let controller = synthesis.unwrap().controller(&options).unwrap();
        assert!(controller.latch_count() <= latches + 1, "{text}: {}", controller.latch_count());
        // After a single request, `g` comes in time, and in the second case stays just so long.
        let circuit = Aiger::read(controller.to_aag().unwrap().as_bytes());
        let mut state = vec![false; circuit.latches.len()];
        let step = |at| {
            let outputs;
            (outputs, state) = circuit.step(&state, &[at == 3]);
            outputs[0]
        };
        let grants = (0..1100).map(step).positions(|holds| holds).collect_vec();
        assert!(grants.iter().any(|at| (3..=1003).contains(at)), "{text}");
        assert!(text.contains('F') || grants == (3..=1003).collect_vec());
    }
}
