//! Small inputs on which a plain construction is exponential or quadratic. A low `--max-states`
//! shows that no such construction is needed.

use itertools::Itertools;

use crate::samples::GFA;
use crate::support::tool::{body, run};

fn states(formula: &str, limit: &str) -> usize {
    let printed = run(&["min", "--stats=%s", "--max-states", limit, "-f", formula], "").success();
    printed.trim().parse().unwrap()
}

fn assert_equivalent(formula: &str, plain: &str) {
    let answer = run(&["equiv", "--max-states=2000", "-f", formula, "-f", plain], "");
    assert_eq!(answer.success(), "equivalent\n", "{formula}");
}

/// The sizes are those that `min` gives for Spot's deterministic automata.
#[test]
fn tangled_formulas() {
    for (formula, size) in [
        ("G(a -> FXXFc) U G(d -> Fb)", 6),
        ("a W F(XX(GF[0:2]Gc R d) U GXGF[0:2]Gb)", 2),
        ("a W F(XX(G(a | Gc) R d) U GXGb)", 2),
        ("GF(F(!a M ((XG!a & XG(XFc xor (c R a))) <-> ((!c -> !a) U (b & c)))) <-> (b | c))", 5),
    ] {
        assert_eq!(states(formula, "2000"), size, "{formula}");
    }
}

#[test]
fn a_patrol_of_24_places() {
    let places = || (1..=24).map(|place| format!("p{place}"));
    for (outer, connective, inner) in
        [("GF", "&", "F"), ("GF", "&", "XF"), ("FG", "|", "G"), ("FG", "|", "XG")]
    {
        let nested = places().join(&format!(" {connective} {inner}(")) + &")".repeat(23);
        let plain = places().join(&format!(" {connective} {outer} "));
        assert_equivalent(&format!("{outer}({nested})"), &format!("{outer} {plain}"));
    }
}

/// Only the first `a` matters. Derivatives remember them all, and a Büchi automaton need not.
#[test]
fn a_long_delay_before_a_goal() {
    assert_eq!(states("F(a & X[300]Fb)", "2000"), 302);
}

/// Both must remember the last 14 letters, and nothing else.
#[test]
fn comparing_distant_letters_needs_few_more_states_than_the_result() {
    assert_eq!(states("GF(a <-> X[14]a)", "40000"), 1 << 14);
    assert_eq!(states("FG(a xor X[14]a)", "40000"), 1 << 14);
}

#[test]
fn goals_under_one_premise_are_cut_apart() {
    let each = |text: &str, connective| {
        (0..16).map(|index| text.replace('#', &index.to_string())).join(connective)
    };
    // The second conjunct keeps the result small.
    let same = each("G(f# <-> f0)", " & ");
    let all_finish = format!("G(Fd -> {}) & {same}", each("Ff#", " & "));
    assert_equivalent(&all_finish, &format!("G(Fd -> Ff0) & {same}"));
}

#[test]
fn overlapping_edges_that_differ_only_in_their_labels() {
    let names = (0..40).map(|index| format!("p{index}")).collect_vec();
    let edges = (0..40).map(|index| format!("[{index}] 0 {{0}}")).join(" ");
    let header = format!("HOA: v1 Start: 0 AP: 40 \"{}\"", names.join("\" \""));
    let input = format!("{header} Acceptance: 1 Inf(0) --BODY-- State: 0 {edges} --END--");
    let answer = run(&["equiv", "-", "-f", &format!("G({})", names.join(" | "))], input);
    assert_eq!(answer.success(), "equivalent\n");
}

fn assert_is_gfa(header: &str, states: &str) {
    let input = format!("HOA: v1 AP: 1 \"a\" {header} --BODY-- {states} --END--");
    let printed = run(&["min", "--max-states=10"], input).success();
    assert_eq!(body(&printed), body(&run(&["min"], GFA).success()));
}

#[test]
fn ten_thousand_equivalent_initial_states() {
    let starts = (0..10_000).map(|state| format!("Start: {state}")).join(" ");
    let row = |state| format!("State: {state} [0] {} {{0}} [!0] {state}", (state + 1) % 10_000);
    assert_is_gfa(&format!("{starts} Acceptance: 1 Inf(0)"), &(0..10_000).map(row).join(" "));
}

#[test]
fn a_loop_for_each_of_many_buchi_sets() {
    let formula = (0..1000).map(|set| format!("Inf({set})")).join("&");
    let loops = (0..1000).map(|set| format!("[0] 0 {{{set}}}")).join(" ");
    let header = format!("Start: 0 Acceptance: 1000 {formula}");
    assert_is_gfa(&header, &format!("State: 0 {loops} [!0] 0"));
}

#[test]
fn one_operand_settles_a_result_whose_other_operands_are_too_many() {
    let [left, right] = ["F(a & X[7](b|e))", "F(c & X[7](d|e))"];
    let limit = "--max-states=1000";
    run(&["union", limit, "-f", left, "-f", right], "").refusal("--max-states");
    for (command, settling, result) in [("union", "1", "1"), ("intersect", "Ga & F!a", "0")] {
        let printed = run(&[command, limit, "-f", left, "-f", settling, "-f", right], "").success();
        assert_eq!(run(&["equiv", "-", "-f", result], printed).success(), "equivalent\n");
    }
}

/// Unrelated conjuncts with two residuals each need 2ⁿ states.
#[test]
fn a_product_is_foreseen_to_be_too_large_only_if_it_is() {
    let responses = |count| (0..count).map(|index| format!("G(r{index} -> Fg{index})")).join("&");
    // Were the product built, it would first meet the limit on edges.
    run(&["min", "-f", &responses(40)], "").refusal("needs more than 250000 states");
    let goals = (0..6).map(|index| format!("Fp{index}")).join("&");
    assert_eq!(states(&goals, "64"), 64);
    run(&["min", "--max-states=63", "-f", &goals], "").refusal("more than 63 states");
}

/// The steps of all outermost routes that `-v` has reported.
fn steps(report: &str) -> u64 {
    let outermost =
        report.lines().filter(|line| line.starts_with("input") && !line.contains(":  "));
    let count = |line: &str| {
        let before = line.rsplit_once(" steps, ").unwrap().0;
        before.rsplit(['(', ' ']).next().unwrap().parse::<u64>().unwrap()
    };
    let total = outermost.map(count).sum();
    assert!(total > 0, "no route is reported, so every bound would hold: {report}");
    total
}

fn deadlines(count: usize, more: [&str; 2]) -> String {
    let assumed = (0..count).map(|n| format!("G(a{n} -> F[0:4] b{n})")).join(" & ");
    let promised = (0..count).map(|n| format!("G(a{n} -> F o{n}) & G(o{n} -> b{n})")).join(" & ");
    format!("({assumed} & {}) -> ({promised} & {})", more[0], more[1])
}

#[test]
fn a_part_takes_only_the_assumptions_about_its_signals() {
    for (more, verdict) in [
        (["1", "1"], "REALIZABLE\n"),
        (["1", "G(o7 <-> X a7)"], "UNREALIZABLE\n"),
        // An assumption about other signals still counts if it cannot hold.
        (["G(c <-> X !c) & FG c", "G(o7 <-> X a7)"], "REALIZABLE\n"),
    ] {
        let done = run(&["realizable", "-v", "--outs=/^o/", "-f", &deadlines(32, more)], "");
        assert_eq!(done.stdout, verdict);
        assert!((1..5_000_000).contains(&steps(&done.stderr)), "{}", done.stderr);
    }
}

#[test]
fn circuits_heed_the_assumptions_that_a_part_leaves_out() {
    let formula = deadlines(3, ["G(c <-> X !c)", "G(o1 <-> X a1)"]);
    let counter = ["synthesize", "--counter", "--hide-status", "--outs=/^o/", "-f", &formula];
    let (circuit, negation) = (run(&counter, "").stdout, format!("!({formula})"));
    assert_eq!(run(&["verify", "-", "-f", &negation], circuit).success(), "correct\n");
    // This circuit is right only because of an assumption that shares no signal with its guarantee.
    let wire = "aag 1 1 0 1 0\n2\n2\ni0 c\no0 o\n";
    assert_eq!(run(&["verify", "-", "-f", "GF c -> GF o"], wire).success(), "correct\n");
    assert_eq!(run(&["verify", "-", "-f", "F c -> GF o"], wire).status, Some(1));
}

#[test]
fn an_attempt_ends_within_an_operation_on_diagrams() {
    let [left, right] = ["a", "b"].map(|bus| (0..32).map(|n| format!("{bus}{n}")).join(" | "));
    let equal = (0..32).map(|n| format!("(a{n} <-> b{n})")).join(" & ");
    let formula = format!("G({left} | {right} | o1) & G(X o0 <-> ({equal}))");
    let done = run(&["synthesize", "-v", "--budget=5000000", "--outs=/^o/", "-f", &formula], "");
    assert!(done.status == Some(0) && steps(&done.stderr) < 1_000_000, "{}", done.stderr);
}

#[test]
fn a_low_limit_does_not_leave_the_slow_route_alone() {
    let formula =
        "(((x U b) | Fx) <-> FGa) U ((Fx U (a xor x)) <-> ((!a & !x) W (X(!a xor !b) xor x)))";
    let done = run(&["realizable", "-v", "--max-states=30", "--outs=x", "-f", formula], "");
    assert!(done.stdout.ends_with("REALIZABLE\n"), "{done:?}");
    assert_eq!(
        done.stdout,
        run(&["realizable", "--route=explicit", "--outs=x", "-f", formula], "").stdout
    );
    assert!(steps(&done.stderr) < 5_000_000, "{}", done.stderr);
}

#[test]
fn a_bound_is_counted_and_not_remembered_letter_by_letter() {
    let bounded = (0..13).fold("c".to_owned(), |rest, _| format!("c | b & X({rest})"));
    let formula = format!("!FG(a | {bounded})");
    let size = |flag| run(&["min", "-S", "-C", flag, "--stats=%s", "-f", &formula], "").success();
    assert_eq!(size("--acceptance=generalized-rabin"), size("--acceptance=rabin"));
}
