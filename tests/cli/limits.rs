//! Small inputs that ask for huge work get a result or a refusal, within 2 GB and 10 seconds.

#![cfg(target_os = "linux")]

use itertools::Itertools;

use crate::samples::{GFA, infinitely_often, min, propositions};
use crate::support::condition::fin;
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
        ("States: 2", "States: 2000000000", "too many states"),
        ("States: 2", "States: 99000000", "announces"),
        ("AP: 1", "AP: 2000000000", "too many propositions"),
        ("Acceptance: 1", "Acceptance: 2000000000", "too many acceptance sets"),
    ] {
        capped(&["min"], GFA.replace(old, new)).refusal(cause);
    }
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
    let input =
        Explicit::from_fn((period, 1), (1, fin(0)), |state, letter| match (state, letter) {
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
