//! Timers, the past and hidden inputs, as people type them.

use itertools::Itertools;

use crate::support::tool::run;

fn read_as(text: &str) -> (String, String) {
    let run = run(&["ltl", "-f", text], "");
    assert_eq!(run.status, Some(0), "{run:?}");
    (run.stdout.trim().to_owned(), run.stderr)
}

#[test]
fn the_letters_of_the_past_are_operators_only_where_no_name_can_stand() {
    for (text, read) in [
        ("Y a & Z(b) -> HF c", "(Y a & Z b) -> H F c"),
        ("a & b S c T d", "a & (b S (c T d))"),
        ("O[1..3] a S[2 to 4] H[5:] b", "O[1:3] a S[2:4] H[5:] b"),
        ("S S T", r#""S" S "T""#),
        ("O S & Y Sensor", r#"O "S" & Y "Sensor""#),
    ] {
        let (line, warnings) = read_as(text);
        assert_eq!(line, read);
        assert!(warnings.contains("our own syntax"), "{text}");
    }
    for (text, read) in
        [("O & H U Y", r#""O" & ("H" U "Y")"#), ("a U[1:2] b", "a & X(b | (a & X b))")]
    {
        assert_eq!(read_as(text), (read.to_owned(), String::new()));
    }
}

#[test]
fn a_name_that_looks_like_the_past_keeps_its_meaning_and_gets_a_warning() {
    for (text, advice) in
        [("G(r -> F g) & G(g -> Or)", "`O r`"), ("Yreq & req", "`Y req`"), ("O Req", "`O(Req)`")]
    {
        let (_, warnings) = read_as(text);
        assert!(warnings.contains(advice) && !warnings.contains("our own syntax"), "{warnings}");
    }
    assert_eq!(read_as("Open & Hot & On").1, "");
    run(&["ltl", "--conjoin", "-f", "F req", "-f", "G(g -> Oreq)"], "").warning("`O req`");
}

#[test]
fn other_spellings_get_ours() {
    for (text, ours) in [
        ("G(b -> prev(a))", "write `Y`"),
        ("once(a)", "write `O`"),
        ("a SINCE b", "write `S`"),
        ("WY a", "write `Z`"),
        ("G(rose(a) -> b)", "write `a & Y !a`"),
        ("G(a -> next_e[2 to 4] b)", "write `F[2:4]`"),
        ("a U<=3 b", "write `U[0:3]`"),
    ] {
        run(&["min", "-f", text], "").refusal(ours);
    }
}

#[test]
fn tlsf_has_the_past_and_keeps_its_names() {
    let file = |definitions: &str, guarantee: &str| {
        format!(
            "INFO {{ SEMANTICS: Mealy TARGET: Mealy }} GLOBAL {{ DEFINITIONS {{ {definitions} }} }}
             MAIN {{ INPUTS {{ a; O[2]; }} OUTPUTS {{ b; }} GUARANTEE {{ {guarantee}; }} }}"
        )
    };
    for (definitions, guarantee, read) in [
        ("", "b -> Y a S Z(a)", "(b -> Y a) S Z a"),
        ("", "O[1:2] O[1] && Y[3] a", r#"O[1:2] "O_1" & O[3:3] a"#),
        ("f(x) = Y[2] x;", "a S[0:4] f(b)", "a S[0:4] O[2:2] b"),
        ("Z(x) = !x;", "Z(a)", "!a"),
    ] {
        assert_eq!(run(&["ltl", "-"], file(definitions, guarantee)).stdout.trim(), read);
    }
}

#[test]
fn long_bounds_have_one_state_for_each_step() {
    let states = |flags: &[&str], text: &str| {
        run(&[&["min", "--stats=%s", "-F", "-"], flags].concat(), text).success()
    };
    assert_eq!(states(&[], "G(a -> F[0:20000] b)"), "20001\n");
    assert_eq!(states(&[], "G(b -> O[0:3000] a)"), "3001\n");
    // As Storm writes `p1 U<=5000 p2` and `p1 U>=5000 p2`.
    assert_eq!(states(&["--lbt"], &format!("G | p0 {}p2", "| p2 & p1 X ".repeat(5000))), "5001\n");
    assert_eq!(states(&["--lbt"], &format!("{}U p1 p2", "& p1 X ".repeat(5000))), "5002\n");
    run(&["min", "-f", "F[0:100001] a"], "").refusal("the limit is 100000");
}

#[test]
fn a_circuit_that_repeats_its_specification_is_verified_forwards() {
    let formula = "G(r -> G[40:80] g) & G(G[0:120] !r -> F[0:122] !g)";
    let circuit = run(&["synthesize", "--budget=0", "--outs=g", "-f", formula], "").success();
    let verified = run(&["verify", "-v", "--route=symbolic", "-", "-f", formula], &circuit);
    assert!(
        verified.stdout == "correct\n" && verified.stderr.contains("forwards: realizable"),
        "{verified:?}"
    );
    let wrong = run(&["verify", "--route=symbolic", "-", "-f", "G(r -> G[39:80] g)"], &circuit);
    assert_eq!(wrong.status, Some(1));
}

#[test]
fn forty_latches_of_the_past_get_a_circuit() {
    let formula = (0..40).map(|k| format!("G(o{k} <-> (!i{k} S i{}))", k + 1)).join(" & ");
    let circuit = run(&["synthesize", "--outs=/^o/", "-f", &formula], "").success();
    assert!(circuit.contains(" 41 40 40 "), "{circuit}");
}

#[test]
fn hidden_inputs_come_from_a_flag_or_a_partition_file() {
    let (formula, folder) = ("G(h <-> X r) -> G(g <-> h)", tempfile::tempdir().unwrap());
    let verdict = |flags: &[&str]| run(&[&["realizable", "-f", formula], flags].concat(), "");
    assert_eq!(verdict(&["--outs=g"]).success(), "REALIZABLE\n");
    assert_eq!(verdict(&["--ins=r", "--unobservable-ins=h"]).stdout, "UNREALIZABLE\n");
    let path = folder.path().join("signals.part");
    std::fs::write(&path, "inputs r\noutputs g\nunobservables h\n").unwrap();
    assert_eq!(verdict(&["--part-file", path.to_str().unwrap()]).stdout, "UNREALIZABLE\n");
    verdict(&["--outs=g", "--unobservable-ins=g"]).refusal("is an output");
    verdict(&["--outs=g", "--unobservable-ins=hh"]).warning("no proposition \"hh\"");
    let peeking = run(&["synthesize", "--outs=g", "-f", formula], "").success();
    run(&["verify", "-", "--unobservable-ins=h", "-f", formula], peeking).refusal("reads \"h\"");
}
