//! The symbolic route, against the explicit one. That is held against the definition elsewhere.

use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{
    ErrorKind, Formula, Monitor, Options, Progress, Record, Route, Semantics, Signals,
};

use crate::support::ltl::Ltl;
use crate::support::tally::for_seeds;
use crate::support::tool::options;

/// A demand of the kinds that specifications are made of, on `p0` to `p3`.
fn demand(rng: &mut Rng) -> String {
    let mut small = |most| {
        let size = rng.usize(1..=most);
        format!("({})", Ltl::random(rng, size, 4).infix(rng, 0))
    };
    let (one, other, large) = (small(3), small(3), small(9));
    let [left, right] = [(); 2].map(|()| format!("p{}", rng.usize(..4)));
    match rng.usize(..10) {
        0 => format!("G({one} -> X{other})"),
        1 => format!("G({left} -> F{other})"),
        2 => format!("GF{one}"),
        3 => format!("G({left} <-> {one})"),
        4 => format!("(GF{one} <-> GF{right})"),
        5 => format!("G({left} -> X(({one} U {right}) | G{one}))"),
        6 => format!("G({left} & X{one} -> XX{right})"),
        _ => large,
    }
}

/// Its lines are assumptions and guarantees.
pub fn demands(rng: &mut Rng) -> [Vec<String>; 2] {
    [0..=3, 1..=4].map(|counts| (0..rng.usize(counts)).map(|_| demand(rng)).collect())
}

pub fn implication([assumed, promised]: &[Vec<String>; 2]) -> String {
    let all =
        |demands: &[String]| demands.iter().map(|demand| format!("({demand}) & ")).join("") + "1";
    format!("({}) -> ({})", all(assumed), all(promised))
}

pub fn signals(outputs: &str, semantics: Semantics) -> Signals {
    Signals::new(None, Some(vec![outputs.parse().unwrap()]), semantics).unwrap()
}

/// The verdict, and what was done for it.
fn decided(formula: &str, signals: &Signals, mut options: Options) -> (bool, Vec<Record>) {
    let monitor = options.monitor.insert(Monitor::recording()).clone();
    let verdict = formula.parse::<Formula>().unwrap().has_controller(signals, &options);
    (verdict.unwrap_or_else(|error| panic!("{error}\n{formula}")), monitor.take_records())
}

fn has(records: &[Record], route: &str, outcome: &str) -> bool {
    records.iter().any(|record| record.route == route && record.outcome.starts_with(outcome))
}

/// The latches, colors and flags of each symbolic game that was built.
fn games(records: &[Record]) -> Vec<[usize; 3]> {
    let sizes = |record: &Record| {
        record.outcome.split(' ').filter_map(|word| word.parse().ok()).collect_array().unwrap()
    };
    let is_game = |record: &&Record| record.route == "putting the pieces into latches";
    records.iter().filter(is_game).map(sizes).collect()
}

#[test]
fn both_routes_agree_on_specifications_with_assumptions() {
    let tally = for_seeds(600, |rng, tally| {
        let mut formula = implication(&demands(rng));
        if rng.usize(..4) == 0 {
            formula = format!("{} & ({formula})", demand(rng));
        }
        let semantics = if rng.bool() { Semantics::Mealy } else { Semantics::Moore };
        let signals = signals(rng.choice(["/p[23]/", "/p[123]/", "p3"]).unwrap(), semantics);
        let (expected, _) =
            decided(&formula, &signals, options(|options| options.route = Some(Route::Explicit)));
        // Under strain, the solver is broken off again and again, and the diagrams are reordered.
        for (route, strained) in
            [(Some(Route::Symbolic), false), (Some(Route::Symbolic), true), (None, true)]
        {
            let options = options(|options| (options.route, options.strained) = (route, strained));
            let (verdict, records) = decided(&formula, &signals, options);
            assert_eq!(verdict, expected, "{formula} {semantics:?} {route:?} {strained}");
            assert!(route.is_none() || has(&records, "checking the proof", "correct"));
            tally.note("a weaker specification", has(&records, "weaker specifications", "unreal"));
            tally
                .note("a stronger specification", has(&records, "stronger specifications", "real"));
            tally.note("signals taken out", !has(&records, "simplifying", "0 "));
            let is_full = |sizes: &[usize; 3]| sizes.iter().all(|&size| size > 1);
            tally.note("several latches, colors and flags", games(&records).iter().any(is_full));
        }
        tally.note("realizable", expected);
        tally.note("unrealizable", !expected);
    });
    tally.assert_each_at_least(2);
}

fn mealy(formula: &str, outputs: &str) -> (bool, Vec<Record>) {
    decided(formula, &signals(outputs, Semantics::Mealy), Options::default())
}

#[test]
fn a_long_delay_takes_a_latch_per_step() {
    // The system echoes s, but cannot foretell it. A signal with one polarity would be simplified
    // away, so each formula has both signals in both.
    for (formula, delay, is_realizable) in [
        ("G(s <-> X[20] h)", 20_usize, true),
        ("G(s <-> X[40] h)", 40, true),
        ("G(h <-> X[40] s)", 40, false),
        ("G(s <-> X[20] h) & GF !h", 20, false),
        ("GF !s -> G(s <-> X[20] h) & GF !h", 20, true),
    ] {
        let (verdict, records) = mealy(formula, "h");
        assert_eq!(verdict, is_realizable, "{formula}");
        assert!(has(&records, "the symbolic route", ""), "{formula}");
        // One latch holds a value of the signal, and a counter tells that so many steps have passed.
        let [latches, ..] = games(&records)[0];
        assert_eq!(latches, delay + 1 + delay.ilog2() as usize, "{formula}");
    }
}

#[test]
fn signals_with_one_polarity_are_taken_out() {
    let (verdict, records) = mealy("G(s -> X[20] h)", "h");
    assert!(verdict && has(&records, "simplifying", "2 "));
    let (verdict, records) = mealy("G(s -> X[20] h) & GF !h", "h");
    assert!(!verdict && has(&records, "simplifying", "1 "));
}

#[test]
fn a_part_that_is_lost_settles_it_however_hard_the_others_are() {
    // The explicit route does not simplify, so the hard part stays hard.
    let (lost, hard) = ("G(g <-> X r)", "G(s -> X[30] h)");
    for [first, second] in [[lost, hard], [hard, lost]] {
        let options = options(|options| options.route = Some(Route::Explicit));
        let signals = signals("/[gh]/", Semantics::Mealy);
        let (verdict, records) = decided(&format!("{first} & {second}"), &signals, options);
        assert!(!verdict && has(&records, "splitting by outputs", "2 "));
        // If the hard part comes first, it must make way long before it reaches a limit.
        assert_eq!(has(&records, "the explicit route", "out of steps"), first == hard);
    }
}

#[test]
fn shared_assumptions_are_translated_once() {
    let assumed = "G(a -> X[6] b) & GF a";
    let promised = (0..3).map(|i| format!("GF(g{i} <-> b)")).join(" & ");
    let options = options(|options| options.route = Some(Route::Explicit));
    let signals = signals("/g.*/", Semantics::Mealy);
    let (_, records) = decided(&format!("{assumed} -> {promised}"), &signals, options);
    let each = records.into_iter().filter(|record| record.route == "multiplying out the pieces");
    let steps = each.map(|record| record.steps).collect_vec();
    assert!(2 * steps[1] < steps[0] && 2 * steps[2] < steps[0], "{steps:?}");
}

#[test]
fn a_few_guarantees_can_show_that_thousands_are_unrealizable() {
    let pairs = || (0..100).array_combinations::<2>();
    let exclusive = pairs().map(|[i, j]| format!("G!(g{i} & g{j})"));
    let together = pairs().map(|[i, j]| format!("G(r{i} & r{j} -> F(g{i} & g{j}))"));
    let formula = exclusive.chain(together).join(" & ") + " & G(r0 xor r1 -> F g0)";
    let formula =
        (0..100).map(|i| format!("(r{i} | X !r{i} | X g0)")).join(" & ") + " & " + &formula;
    let (verdict, records) = mealy(&formula, "/g.*/");
    assert!(!verdict && has(&records, "weaker specifications", "unrealizable"));
}

#[test]
fn a_piece_that_is_too_large_can_be_left_to_the_opponent() {
    let nested = (1..40).fold("p0".to_owned(), |inner, i| format!("({inner} U p{i})"));
    let (verdict, records) = mealy(&format!("{nested} <-> GF g"), "g");
    assert!(verdict && has(&records, "stronger specifications", "realizable"));
}

#[test]
fn too_many_latches_are_a_clear_refusal() {
    let formula = (0..5).map(|i| format!("G(r{i} <-> X[900] g)")).join(" xor ");
    let options = options(|options| options.route = Some(Route::Symbolic));
    let signals = signals("g", Semantics::Mealy);
    let error = formula.parse::<Formula>().unwrap().has_controller(&signals, &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().contains("4096 signals and latches"), "{error}");
}

#[test]
fn a_call_that_is_cancelled_beforehand_gives_no_verdict() {
    let monitor = Monitor::default();
    monitor.cancel();
    let options = options(|options| {
        (options.route, options.monitor) = (Some(Route::Symbolic), Some(monitor))
    });
    let formula = "G(s <-> X[9] h)".parse::<Formula>().unwrap();
    let error = formula.has_controller(&signals("h", Semantics::Mealy), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_call_can_be_cancelled_in_the_middle_of_its_game() {
    // The outputs must count up from zero, and never all be true. An attractor takes a round for
    // each value, so only cancelling ends this game.
    const BITS: usize = 40;
    const PATIENCE: Duration = Duration::from_secs(60);
    let all_below = |bit| (0..bit).map(|lower| format!("c{lower} & ")).join("") + "1";
    let counts = |bit| format!("!c{bit} & G(X c{bit} <-> (c{bit} xor ({})))", all_below(bit));
    let formula = format!("{} & G!({})", (0..BITS).map(counts).join(" & "), all_below(BITS));

    let (monitor, (sender, receiver)) = (Monitor::default(), mpsc::channel());
    let options = options(|options| {
        (options.route, options.monitor) = (Some(Route::Symbolic), Some(monitor.clone()));
    });
    thread::spawn(move || {
        let signals = signals("/c.*/", Semantics::Mealy);
        let verdict = formula.parse::<Formula>().unwrap().has_controller(&signals, &options);
        sender.send(verdict.map_err(|error| error.kind()))
    });
    let began = Instant::now();
    let is_solving =
        |progress: Progress| progress.stage == "solving the game" && progress.count > 0;
    while !is_solving(monitor.progress()) {
        assert!(began.elapsed() < PATIENCE, "the game never began");
        thread::sleep(Duration::from_millis(1));
    }
    monitor.cancel();
    assert_eq!(receiver.recv_timeout(PATIENCE), Ok(Err(ErrorKind::Cancelled)));
}
