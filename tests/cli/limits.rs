//! Small inputs that ask for huge work get a result or a refusal, within 2 GB and 10 seconds.

#![cfg(target_os = "linux")]

use itertools::Itertools;

use crate::samples::{GFA, infinitely_often, min, propositions};
use crate::support::condition::{Condition, Style, fin, inf};
use crate::support::explicit::{Edge, Explicit};
use crate::support::families::{guessed_distance, kuperberg_skrzypczak, one_state_rabin};
use crate::support::tool::{Run, body, run_in_shell};

/// The seconds are CPU time, so a busy machine fails nothing. Each thread reserves address space,
/// which the cap counts, so there is only one.
fn capped(arguments: &[&str], input: impl ToString) -> Run {
    let arguments = [arguments, &["-j1"]].concat();
    run_in_shell("ulimit -v 2000000 && ulimit -t 10", &arguments, &input.to_string())
}

#[test]
fn huge_numbers_in_a_tiny_file() {
    for (old, new, cause) in [
        ("AP: 1", "AP: 2000000000", "too many propositions"),
        ("Acceptance: 1", "Acceptance: 2000000000", "too many acceptance sets"),
    ] {
        capped(&["min"], GFA.replace(old, new)).refusal(cause);
    }
    let overstated = GFA.replace("States: 2", "States: 2000000000");
    assert_eq!(capped(&["min"], overstated).warning("announces"), min(GFA));
    let unannounced = GFA.replace("States: 2\n", "").replace("[0] 1\n", "[0] 2000000000\n");
    capped(&["min"], unannounced).refusal("2000000000");
    capped(&["min"], infinitely_often(&propositions(2049), "0")).refusal("the limit is 2048");
    let implicit =
        format!("HOA: v1 {} Acceptance: 0 t --BODY-- State: 0 0 --END--", propositions(64));
    capped(&["min"], implicit).refusal("one per letter");
}

/// [`GFA`] with each kind of nesting, to an even depth.
fn nested(depth: usize) -> [String; 4] {
    let wrap = |inner: &str| format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth));
    [
        GFA.replace("[0]", &format!("[{}]", wrap("0"))),
        GFA.replace("[0]", &format!("[{}0]", "!".repeat(depth))),
        GFA.replace("Inf(0)", &wrap("Inf(0)")),
        GFA.replace("Inf(0)", &wrap("t").replace('(', "(Inf(0) & ")),
    ]
}

#[test]
fn a_million_nested_parentheses_or_negations() {
    for input in nested(1_000_000) {
        let stderr = capped(&["min"], input).refusal("nested too deeply");
        assert!(stderr.len() < 1000, "the excerpt is not cut short");
    }
}

#[test]
fn nesting_within_the_limit_simply_works() {
    let comments = "/* ".repeat(1_000_000) + &"*/ ".repeat(1_000_000);
    for input in nested(50_000).into_iter().chain([comments + GFA]) {
        assert_eq!(capped(&["min"], input).success(), min(GFA));
    }
}

#[test]
fn aliases_that_double_200_times() {
    let double = |index| format!("Alias: @a{index} @a{0} & @a{0}", index - 1);
    let headers = format!("AP: 1 \"a\"\nAlias: @a0 0\n{}", (1..=200).map(double).join("\n"));
    let printed = capped(&["min"], infinitely_often(&headers, "@a200")).success();
    assert_eq!(body(&printed), body(&min(GFA)));
}

#[test]
fn a_label_whose_diagram_explodes() {
    let label = (0..40).map(|index| format!("{index}&{}", index + 40)).join(" | ");
    capped(&["min"], infinitely_often(&propositions(80), &label)).refusal("decision diagram");
}

#[test]
fn twelve_rabin_pairs() {
    capped(&["min"], one_state_rabin(12)).refusal("--max-states");
}

#[test]
fn a_result_too_large_to_print() {
    // From some point on, `p0` holds at every 15,000th step and no other. After a miss the minimal
    // automaton may go to any state.
    let period = 15_000;
    let input = Explicit::from_fn(period, 1, 1, fin(0), |state, letter| match (state, letter) {
        (0, 0) => vec![Edge::new(0, [0])],
        (_, 0) => vec![Edge::new((state + 1) % period, [])],
        _ => vec![Edge::new(1, (state > 0).then_some(0))],
    });
    capped(&["min"], &input).refusal("--stats");
    let stats = capped(&["min", "--stats=%s %e"], &input).success();
    assert_eq!(stats, format!("{period} {}\n", period * (period + 1)));
}

#[test]
fn exponential_constructions_stop_at_the_default_limit() {
    capped(&["min"], guessed_distance(40)).refusal("--max-states");
    capped(&["min", "--dpw"], kuperberg_skrzypczak(40)).refusal("--max-states");
}

#[test]
fn one_state_with_the_most_parity_sets() {
    let sets = 16_384;
    let open =
        |set| if set % 2 == 0 { format!("Inf({set}) | (") } else { format!("Fin({set}) & (") };
    let formula = format!("{}t{}", (0..sets).map(open).join(""), ")".repeat(sets));
    let edges = (0..sets).map(|set| format!("0 {{{set}}}")).join(" ");
    let names = propositions(14);
    let input = format!(
        "HOA: v1 Start: 0 {names} Acceptance: {sets} {formula} --BODY-- State: 0 {edges} --END--"
    );
    assert_eq!(capped(&["check"], input).success(), "rerailing\n");
}

/// Storing all pairs of states would take more than the cap.
#[test]
fn long_periods_need_no_quadratic_product() {
    let n = 20_000;
    let multiples = Explicit::from_fn(n, 1, 1, inf(0), |state, b| {
        vec![Edge::new((state + 1) % n, (state == 0 && b == 1).then_some(0))]
    });
    assert_eq!(capped(&["min", "--stats=%s"], multiples).success(), "20000\n");
    // From some point on b holds at exactly every n-th step, with one state too many.
    let pulses = Explicit::from_fn(n + 1, 1, 1, fin(0), |state, b| {
        let target = if b == 1 {
            1
        } else if state % n == 0 {
            n - state
        } else {
            (state + 1) % n
        };
        vec![Edge::new(target, (state == n || (state == 0) != (b == 1)).then_some(0))]
    });
    for budget in ["--budget=0", "--budget=50000000"] {
        assert_eq!(capped(&["min", "--dpw", budget, "--stats=%s"], &pulses).success(), "20000\n");
    }
}

/// Determinizing it would meet the limit, and so would giving up on the simulation game too soon.
#[test]
fn a_large_history_deterministic_automaton_is_not_determinized() {
    assert_eq!(capped(&["min", "--stats=%s"], kuperberg_skrzypczak(300)).success(), "600\n");
}

/// Two letters permute the states, so all pairs of states lie in one SCC of the product.
#[test]
fn a_product_with_one_large_scc_is_not_stored() {
    let n = 1500;
    let input =
        Explicit::from_fn(n, 2, 4, Condition::parity(Style::MIN_EVEN, 4), |state, letter| {
            vec![match letter {
                0 => Edge::new((state + 1) % n, [3]),
                1 => Edge::new(if state < 2 { 1 - state } else { state }, [2]),
                _ => Edge::new(0, [1 + usize::from(state == 0)]),
            }]
        });
    let run = run_in_shell("ulimit -v 300000", &["min", "-j1", "--stats=%s"], &input.to_string());
    assert_eq!(run.success(), format!("{n}\n"));
}

/// Friedmann's recursive ladder, on which Zielonka's algorithm takes exponential time. Each player
/// has two propositions, which pick the successor at their vertices.
#[test]
fn the_recursive_ladder_game() {
    let height = 60;
    let mut vertices = Vec::new();
    for row in 0..height {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|column| 5 * row + column);
        let (player, opponent) = (row % 2, 1 - row % 2);
        let [b_above, d_above] = if row + 1 < height { [b + 5, d + 5] } else { [d, e] };
        let d_below = (row > 0).then(|| d - 5);
        vertices.extend([
            (opponent, opponent, [b, b, d_below.unwrap_or(b)]),
            (player, opponent, [a, a, c]),
            (opponent, 3 * row + 5, [d, d, b_above]),
            (player, 3 * row + 4, [e, d_above, d_below.unwrap_or(e)]),
            (opponent, 3 * row + 3, [d, d, b_above]),
        ]);
    }
    let sets = 3 * height + 3;
    let condition = Condition::parity(Style { max: true, odd: false }, sets);
    let game = Explicit::from_fn(vertices.len(), 4, sets, condition, |vertex, letter| {
        let (owner, priority, successors) = vertices[vertex];
        vec![Edge::new(successors[(letter >> (2 * owner) & 3) % 3], [priority])]
    });
    // The game is turn-based, so exactly one player wins it, whoever moves first.
    let dual = Explicit { condition: game.condition.complement(), ..game.clone() };
    let verdicts = [(game, "--outs=p0,p1"), (dual, "--outs=p2,p3")]
        .map(|(game, outputs)| capped(&["realizable", outputs], game).stdout);
    assert_eq!(verdicts.iter().sorted().join(""), "REALIZABLE\nUNREALIZABLE\n");
}

#[test]
fn deep_formulas_get_a_result_or_a_refusal() {
    let size = |formula: String| capped(&["min", "--stats=%s", "-F", "-"], formula);
    let nested = |opening: &str, depth| format!("{}a{}", opening.repeat(depth), ")".repeat(depth));
    size(nested("(", 1_000_000)).refusal("nested too deeply");
    size(nested("F(", 20_000)).refusal("the limit is 10000");
    size("X[100000]".repeat(21) + "a").refusal("too many subformulas");
    size("G(a -> X[40]b)".into()).refusal("--max-states");
    assert_eq!(size(nested("b & (Fc | (", 20_000) + &")".repeat(20_000)).success(), "3\n");
    assert_eq!(size(nested("X(", 20_000)).success(), "20002\n");
    assert_eq!(size(nested("G(F(", 2000) + &")".repeat(2000)).success(), "1\n");
    assert_eq!(size("F[0:1000]a".into()).success(), "1002\n");
    assert_eq!(size("G(a -> F[0:200]b)".into()).success(), "201\n");
}

#[test]
fn a_product_that_keeps_doubling_is_refused_early() {
    capped(&["min", "--param=n=100", "fixtures/arbiter.tlsf"], "").refusal("--max-states");
    // With one request at a time and quick grants, as many conjuncts leave few states.
    let clients = (0..24).map(|n| format!("G(r{n} -> X g{n})"));
    let exclusive = (0..24).array_combinations().map(|[m, n]| format!("G!(r{m} & r{n})"));
    let formula = clients.chain(exclusive).join(" & ");
    assert_eq!(capped(&["min", "--stats=%s", "-f", &formula], "").success(), "25\n");
}
