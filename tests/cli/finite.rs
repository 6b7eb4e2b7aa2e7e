//! Finite traces, as people type them.

use itertools::Itertools;

use crate::samples::fixture;
use crate::support::tool::{body, run};

fn accepts(flags: &[&str], formula: &str, word: &str) -> bool {
    let run = run(&[&["accepts", "--finite", "-f", formula, "--word", word], flags].concat(), "");
    assert!(matches!(run.status, Some(0 | 1)), "{run:?}");
    run.status == Some(0)
}

#[test]
fn each_next_and_each_bound_has_its_meaning_at_the_end() {
    for (formula, if_weak, if_strong) in [
        ("X a", true, false),
        ("X[!] a", false, false),
        ("WX a & wX a & N a", true, true),
        ("X[2] a", true, false),
        ("F[1:9] a", true, false),
        ("F[1:9!] a", false, false),
        ("G[1:9] a", true, true),
        ("G[1:9!] a", false, false),
        ("!a U[1:9] a", false, false),
        ("Last & LAST V !a", true, true),
    ] {
        assert_eq!(accepts(&["--next=weak"], formula, "!a"), if_weak, "{formula}");
        assert_eq!(accepts(&["--next=strong"], formula, "!a"), if_strong, "{formula}");
    }
    run(&["min", "--finite", "-f", "X a | WX b"], "").refusal("--next=strong");
    run(&["min", "--finite", "-f", "F[1:2] a"], "").warning("ending early");
    run(&["min", "--next=strong", "-f", "X a"], "").refusal("--finite");
}

#[test]
fn a_chain_of_untils_has_a_state_for_each() {
    let chain = (0..16).map(|k| format!("p{k}")).join(" U ");
    assert_eq!(run(&["min", "--finite", "--stats=%s", "-f", &chain], "").success(), "16\n");
}

#[test]
fn without_the_flag_its_spellings_name_it() {
    for formula in ["G(a -> X[!] b)", "F(last & a)", "LAST V a"] {
        run(&["min", "-f", formula], "").warning("--finite");
    }
    for formula in ["WX(a)", "G(a -> N b)"] {
        run(&["min", "-f", formula], "").refusal("--finite");
    }
    run(&["accepts", "-f", "F a", "--word", "a; a"], "").refusal("--finite");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("task.ltlf");
    std::fs::write(&path, "F a\n").unwrap();
    run(&["min", "-F", path.to_str().unwrap()], "").warning("--finite");
}

#[test]
fn what_means_nothing_for_a_dfa_is_refused() {
    let dfa = run(&["min", "--finite", "-f", "a U b"], "").success();
    for arguments in [
        &["decompose"][..],
        &["decompose", "--natural"],
        &["rebuild"],
        &["check"],
        &["min", "--ldba"],
        &["min", "--exact"],
        &["min", "--acceptance=rabin"],
        &["min", "--dpw", "--parity=max"],
        &["equiv", "-", "-f", "a U b"],
        &["intersect", "-", "fixtures/example.hoa"],
        &["accepts", "--word", "cycle{b}"],
    ] {
        run(arguments, &dfa).refusal("finite");
    }
}

#[test]
fn tlsf_says_so_itself_and_conflicts_are_explained() {
    let file = |semantics: &str| {
        format!(
            "INFO {{ SEMANTICS: {semantics} TARGET: Mealy }}
             MAIN {{ INPUTS {{ ask; }} OUTPUTS {{ lamp; }} GUARANTEE {{ F lamp; G(ask -> X[!] lamp); }} }}"
        )
    };
    run(&["realizable"], file("Mealy")).warning("--finite");
    assert_eq!(run(&["realizable", "--finite"], file("Mealy")).stdout, "UNREALIZABLE\n");
    let explained = run(&["realizable", "--explain"], file("Finite,Mealy")).stdout;
    assert_eq!(explained, "UNREALIZABLE\nG(ask -> X[!] lamp)\n");
    let line = run(&["ltl"], file("Mealy,Finite")).stdout;
    assert_eq!(
        run(&["realizable", "--finite", "--outs=lamp", "-F", "-"], line).stdout,
        "UNREALIZABLE\n"
    );
}

/// Each of some tokens is on one of some fields, and stays there unless the environment moves it.
fn board(is_told_early: bool) -> String {
    let (tokens, fields) = (0..6, 0..6);
    let pairs = || fields.clone().array_combinations::<2>();
    let assumed = pairs()
        .map(|[a, b]| format!("!(in_to{a} & in_to{b}) & !(in_pick{a} & in_pick{b})"))
        .join(" & ");
    let next = if is_told_early { "X" } else { "" };
    let rules = |token| {
        let apart = pairs().map(move |[a, b]| format!("!(at{token}_{a} & at{token}_{b})"));
        let moves = fields
            .clone()
            .map(move |to| format!("(in_pick{token} & in_to{to} -> {next} at{token}_{to})"));
        apart.chain(moves)
    };
    format!("G({assumed}) -> G({}) & X[3!] true", tokens.flat_map(rules).join(" & "))
}

#[test]
fn hundreds_of_invariants_get_a_verdict_and_a_circuit() {
    let game = ["--finite", "--semantics=moore", "--ins=/^in_/", "-f"];
    let lost = run(&[&["realizable"], &game[..], &[&board(false)]].concat(), "");
    assert_eq!(lost.stdout, "UNREALIZABLE\n");
    let circuit =
        run(&[&["synthesize", "--budget=0"], &game[..], &[&board(true)]].concat(), "").stdout;
    assert_eq!(run(&["verify", "--finite", "-", "-f", &board(true)], circuit).stdout, "correct\n");
}

#[test]
fn a_circuit_must_end_the_trace() {
    let verify = |circuit: &str| run(&["verify", "--finite", "-", "-f", "G(a <-> b)"], circuit);
    // It copies `a`. The trace has one step, or goes on for ever, or has none.
    let circuit =
        |alive| format!("aag 2 1 1 2 0\n2\n4 1\n2\n{alive}\ni0 a\no0 b\no1 __SigAlive__\n");
    assert_eq!(verify(&circuit(5)).success(), "correct\n");
    assert_eq!((verify(&circuit(1)).status, verify(&circuit(0)).status), (Some(1), Some(1)));
    verify("aag 1 1 0 1 0\n2\n2\ni0 a\no0 b\n").refusal("__SigAlive__");
}

#[test]
fn released_dfas_keep_their_traces_and_their_bytes() {
    let formula = "G(a -> X[!] F b) & (!c W b)";
    let text = fixture("released/0.4-dfas.hoa");
    for (dfa, flags) in text.split_inclusive("--END--\n").zip_eq([&[][..], &["-C"], &["-S"]]) {
        assert_eq!(run(&["equiv", "--finite", "-", "-f", formula], dfa).success(), "equivalent\n");
        assert_eq!(body(&run(&[&["min"], flags].concat(), dfa).success()), body(dfa));
    }
}
