//! Every feature of HOA, each against a plain spelling of the same language.

use crate::samples::{FGA, GFA, min};
use crate::support::read::{read, read_all};
use crate::support::tool::{body, run};

#[track_caller]
fn assert_means(input: &str, plain: &str) {
    assert_eq!(body(&min(input)), body(&min(plain)), "{input}");
}

/// An automaton over `a` and `b`.
fn over_a_b(headers: &str, states: &str) -> String {
    format!("HOA: v1 AP: 2 \"a\" \"b\" {headers} --BODY-- {states} --END--")
}

/// "Infinitely often a and not b", which tells the two propositions apart.
fn plain() -> String {
    over_a_b("Start: 0 Acceptance: 1 Inf(0)", "State: 0 [0&!1] 0 {0} [!0|1] 0")
}

#[test]
fn a_whole_result() {
    let expected = "\
HOA: v1
name: \"GFa\"
States: 1
Start: 0
AP: 1 \"a\"
acc-name: parity min even 2
Acceptance: 2 Inf(0) | Fin(1)
acc-extension: rerailing
properties: trans-labels explicit-labels trans-acc colored complete deterministic
--BODY--
State: 0
[!0] 0 {1}
[0] 0 {0}
--END--
";
    assert_eq!(min(GFA.replace("States:", "name: \"GFa\" tool: \"x\" \"1\" States:")), expected);
}

#[test]
fn comments_nest_and_stand_anywhere() {
    let comment = " /* a /* nested \"*/ --END-- HOA: v1 --ABORT-- */ ";
    assert_means(&format!("{comment}{}", GFA.replace([' ', '\n'], comment)), GFA);
}

#[test]
fn white_space_is_optional() {
    let input = "HOA:v1 Start:0 AP:1\"a\"Acceptance:1Fin(0)--BODY--State:0[0]0[!0]0{0}--END--";
    assert_means(input, FGA);
}

#[test]
fn aliases_may_use_aliases_and_come_before_the_propositions() {
    let input = "HOA: v1 Alias: @x 0 Alias: @good-1 @x & !1 Alias: @bad !@good-1 Start: 0
        AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) --BODY-- State: 0 [@good-1] 0 {0} [@bad] 0 --END--";
    assert_means(input, &plain());
}

#[test]
fn negation_binds_tighter_than_and_and_that_tighter_than_or() {
    let headers = "Start: 0 Acceptance: 2 Fin(1) & f | t & Inf(0)";
    let states = "State: 0 [f & 1 | !1 & 0 & t] 0 {0} [!!1 | !(0) & !1] 0 {1} [f] 0 [0 & !0] 0 {0}";
    assert_means(&over_a_b(headers, states), &plain());
}

#[test]
fn implicit_labels_count_with_the_first_proposition_lowest() {
    assert_means(&over_a_b("Start: 0 Acceptance: 1 Inf(0)", "State: 0 0 0 {0} 0 0"), &plain());
}

#[test]
fn state_labels_with_several_initial_states() {
    let headers = "Start: 0 Start: 1 Acceptance: 1 Fin(0)";
    let input = over_a_b(headers, "State: [0] 0 \"a\" 0 1 State: [!0] 1 \"not a\" {0} 0 1");
    assert_means(&input, &over_a_b("Start: 0 Acceptance: 1 Fin(0)", "State: 0 [0] 0 [!0] 0 {0}"));
}

#[test]
fn state_marks_add_to_edge_marks() {
    let headers = "Start: 0 Acceptance: 2 Inf(0) & Inf(1)";
    assert_means(&over_a_b(headers, "State: 0 {1} [0&!1] 0 {0} [!0|1] 0 {}"), &plain());
}

#[test]
fn the_formula_decides_and_not_its_name() {
    let headers = "Start: 0 acc-name: co-Buchi 1 Acceptance: 1 Inf(!0)";
    assert_means(&over_a_b(headers, "State: 0 [0&!1] 0 [!0|1] 0 {0}"), &plain());
}

#[test]
fn states_may_come_in_any_order_and_unannounced() {
    let states = "State: 2 [t] 1 State: 0 [0&!1] 1 {0} [!0|1] 0 State: 1 [0&!1] 0 {0} [!0|1] 1";
    let headers = "owlArgs: \"x\" Acceptance: 1 Inf(0) properties: trans-label Start: 2";
    assert_means(&over_a_b(headers, states), &plain());
}

#[test]
fn the_empty_language_is_one_state_without_edges() {
    for (headers, states) in [
        ("Acceptance: 0 t", "State: 0 [t] 0"),
        ("States: 0 Acceptance: 0 t", ""),
        ("Start: 0 Acceptance: 0 f", "State: 0 [t] 0"),
        ("Start: 0 Acceptance: 0 t", "State: 0 [0] 1 State: 1"),
    ] {
        assert_eq!(body(&min(over_a_b(headers, states))), "State: 0\n--END--\n");
        let complete = run(&["min", "--complete"], over_a_b(headers, states)).success();
        assert_eq!(body(&complete), "State: 0\n[t] 0 {1}\n--END--\n");
    }
}

#[test]
fn propositions_are_optional() {
    let result = min("HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 1 State: 1 0 --END--");
    assert_eq!(body(&result), "State: 0\n[t] 0 {0}\n--END--\n");
}

#[test]
fn parallel_edges_are_a_choice() {
    assert_means(&FGA.replace("[!0] 0 {0}", "[t] 0 {0}"), FGA);
}

#[test]
fn the_extension_is_taken_with_a_capital_too() {
    let states = "State: 0 [0] 0 {2} [!0] 0&1 {1} State: 1 [0] 1 {2} [!0] 0 {1}";
    let headers = "Start: 0 Acceptance: 3 Inf(0) | (Fin(1) & Inf(2))";
    let fga = over_a_b("Start: 0 Acceptance: 1 Fin(0)", "State: 0 [0] 0 [!0] 0 {0}");
    for name in ["acc-extension", "Acc-extension"] {
        assert_means(&over_a_b(&format!("{headers} {name}: rerailing"), states), &fga);
    }
}

#[test]
fn version_1_1_has_dots_and_negated_properties() {
    let headers = "v1.1 spot.highlight.edges: 3 1 tool.x: a.b properties: !univ-branch complete";
    assert_means(&GFA.replace("v1", headers), GFA);
}

#[test]
fn version_1_1_has_explicit_alphabets() {
    let input = "HOA: v1.1 Start: 0 Alphabet: 3 \"x\" \"y\" \"z\" Acceptance: 1 Inf(0) --BODY--
        State: 0 [0] 1 {0} [!0] 0 State: 1 0 {0} 1 0 --END--";
    let result = min(input);
    assert!(
        result.starts_with("HOA: v1.1\n") && result.contains("Alphabet: 3 \"x\" \"y\" \"z\"\n")
    );
    assert_eq!(body(&result), "State: 0\n[0] 0 {0}\n[1 | 2] 0 {1}\n--END--\n");
    assert_eq!(min(&result), result);
    for (word, status) in [("z; cycle{x; z}", 0), ("x; cycle{y; z}", 1)] {
        assert_eq!(run(&["accepts", "--word", word], &result).status, Some(status));
    }
}

#[test]
fn name_propositions_and_outputs_carry_over() {
    let input = "HOA: v1 name: \"spec\" controllable-AP: 0 2 AP: 3 \"z\" \"unused\" \"a\" Start: 0
        Acceptance: 1 Inf(0) --BODY-- State: 0 [0&2] 0 {0} [!0] 0 --END--";
    let chain = run(&["decompose"], input).success();
    let rebuilt = run(&["rebuild"], &chain).success();
    let dpw = run(&["min", "--dpw"], input).success();
    for result in read_all(&[min(input), chain, rebuilt, dpw].concat()) {
        assert_eq!(result.propositions, ["z", "unused", "a"]);
        assert_eq!(result.header("name"), Some("\"spec\""));
        assert_eq!(result.header("controllable-AP"), Some("0 2"));
    }
}

#[test]
fn a_false_property_gets_a_warning_and_no_credit() {
    let input = FGA.replace("v1", "v1.1").replace("[!0] 0 {0}", "[0] 0 {0}");
    assert!(!read(&min(&input)).is_complete());
    for claim in ["deterministic", "complete", "colored", "state-acc", "!exist-branch"] {
        let claiming = input.replace("--BODY--", &format!("properties: {claim}\n--BODY--"));
        assert_eq!(run(&["min"], claiming).warning(claim), min(&input));
    }
}
