//! `verify` and `--explain`.

use std::fs;

use itertools::Itertools;

use crate::support::controller::Aiger;
use crate::support::tool::{Run, run};

/// g is r, one step late.
const DELAY: &str = "aag 2 1 1 1 0\n2\n4 2\n4\ni0 r\no0 g\n";

fn verify(circuit: impl AsRef<[u8]>, formula: &str) -> Run {
    run(&["verify", "-", "-f", formula], circuit)
}

#[test]
fn a_wrong_circuit_gets_a_word_that_the_specification_rejects() {
    assert_eq!(verify(DELAY, "!g & G(r <-> X g)").success(), "correct\n");
    let wrong = verify(DELAY, "G(r -> g)");
    assert_eq!(wrong.status, Some(1));
    let accepts =
        |formula| run(&["accepts", "--word", wrong.stdout.trim(), "-f", formula], "").status;
    assert_eq!((accepts("!g & G(r <-> X g)"), accepts("G(r -> g)")), (Some(0), Some(1)));
}

#[test]
fn a_latch_can_start_at_one() {
    let circuit = DELAY.replace("4 2\n", "4 2 1\n");
    assert_eq!(verify(&circuit, "g & G(r <-> X g)").success(), "correct\n");
    assert_eq!(verify(&circuit, "!g").status, Some(1));
}

#[test]
fn what_synthesize_prints_is_correct_for_each_kind_of_specification() {
    let folder = tempfile::tempdir().unwrap();
    let automaton = folder.path().join("arbiter.hoa");
    fs::write(&automaton, run(&["min", "fixtures/arbiter.tlsf"], "").success()).unwrap();
    let formula = run(&["ltl", "fixtures/arbiter.tlsf"], "").success();
    for format in ["--format=aag", "--format=aig"] {
        let arguments = ["synthesize", format, "--budget=100000", "fixtures/arbiter.tlsf"];
        let circuit = crate::support::tool::command(&arguments).output().unwrap().stdout;
        for specification in
            [&["fixtures/arbiter.tlsf"][..], &[automaton.to_str().unwrap()], &["-f", &formula]]
        {
            assert_eq!(
                run(&[&["verify", "-"], specification].concat(), &circuit).success(),
                "correct\n"
            );
        }
    }
}

#[test]
fn malformed_circuits_get_a_clear_error() {
    let cases = [
        ("", "begins with `aag` or `aig`"),
        ("UNREALIZABLE\n", "begins with `aag` or `aig`"),
        ("aag 2 1 1 1\n", "expected a number"),
        ("aag 2 1 1 1 0\n2\n4 2\n", "the text ends here"),
        ("aag 1 1 1 1 0\n2\n4 2\n4\n", "count all inputs"),
        ("aag 2 1 1 1 0 1\n2\n4 2\n4\n4\n", "no bad states"),
        ("aig 2 1 1 0 0 1 0\n2 1\n4\ni0 r\nb0 g\n", "ABC's command `zero`"),
        ("aag 2 1 1 1 0\n2\n4 2 4\n4\n", "must start at 0 or 1"),
        ("aag 2 1 1 1 0\n2\n4 9\n4\n", "past the maximum"),
        ("aag 3 1 1 1 0\n2\n4 6\n4\n", "no line defines"),
        ("aag 2 1 1 1 0\n2\n2 2\n2\n", "even, above 0, and new"),
        ("aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", "cycle"),
        ("aag 2 1 1 1 0\n2\n4 2\n4\ni0 r\n", "this output has no name"),
        ("aag 2 1 1 1 0\n2\n4 2\n4\ni0 r\no0 r\n", "two ports are called"),
        ("aag 2 1 1 1 0\n2\n4 2\n4\ni1 r\n", "no such port"),
        ("aig 2000000000 0 0 0 2000000000\n", "cut off"),
        ("aig 2 1 0 1 1\n4\n\x09\x00", "below 0"),
        ("aig 9000 9000 0 0 0\n", "too many ports"),
    ];
    for (circuit, cause) in cases {
        verify(circuit, "G(r -> X g)").refusal(cause);
    }
}

#[test]
fn ports_that_do_not_fit_are_no_verdict() {
    run(&["verify", "-", "fixtures/arbiter.tlsf"], DELAY).refusal("no port \"g_0\"");
    verify(DELAY.replace("i0 r", "i0 r s"), "G(r -> s)").refusal("are one input");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("swapped.hoa");
    let automaton = run(&["min", "-f", "G(r -> X g)"], "").success();
    fs::write(&path, automaton.replace("--BODY--", "controllable-AP: 0\n--BODY--")).unwrap();
    run(&["verify", "-", path.to_str().unwrap()], DELAY)
        .refusal("\"r\" is an input of the circuit");
    let wire = "aag 1 1 0 1 0\n2\n2\ni0 r\no0 g\n";
    run(&["verify", "--semantics=moore", "-", "-f", "G(r <-> g)"], wire)
        .refusal("the system moves first; with --semantics");
    run(&["verify", "-"], DELAY).refusal("only one of CIRCUIT and SPEC");
    // Spare ports are harmless, and syfco's formulas are in lower case.
    assert_eq!(verify(DELAY.replace(" g", " G"), "!g").success(), "correct\n");
}

#[test]
fn a_proposition_without_a_port_is_an_input_that_is_not_read() {
    assert_eq!(verify(DELAY, "G(r & s -> X g)").warning("no port \"s\""), "correct\n");
    let misspelt = verify(DELAY, "G(r -> X grant)");
    assert!(misspelt.status == Some(1) && misspelt.stderr.contains("no port \"grant\""));
    let accepts =
        ["accepts", "--word", misspelt.stdout.trim(), "-f", "!g & G(r <-> X g) & F(r & X !grant)"];
    assert_eq!(run(&accepts, "").success(), "accepted\n");
}

#[test]
fn circuits_are_read_as_yosys_and_abc_write_them() {
    let renamed = |input: &str, output: &str| {
        DELAY.replace("i0 r", &format!("i0 {input}")).replace("o0 g", &format!("o0 {output}"))
    };
    for (circuit, late) in [
        (renamed("r[0]", "G[1][2]"), "r_0 <-> X g_1_2"),
        (renamed("r_0", "g"), "\"r[0]\" <-> X g_0"),
        (renamed("r", "mem g"), "r <-> X g"),
        (renamed("r", "g h"), "r <-> X(g & h)"),
        (renamed("r", "g h"), "r <-> X \"g h\""),
        (format!("REALIZABLE\n{DELAY}").replace('\n', " \t\r\n"), "r <-> X g"),
        (DELAY.to_owned() + "cn\0\0\0\x02c\0\nby ABC\n", "r <-> X g"),
    ] {
        assert_eq!(verify(&circuit, &format!("G({late})")).success(), "correct\n", "{circuit}");
        assert_eq!(verify(&circuit, &format!("G({})", late.replace('X', ""))).status, Some(1));
    }
}

#[test]
fn a_large_multiplexer_takes_three_gates_for_each_choice() {
    let case = |input: usize| {
        let bits =
            (0..6).map(|bit| format!("{}s{bit}", if input >> bit & 1 == 1 { "" } else { "!" }));
        format!("G({} -> (o <-> i{input}))", bits.format(" & "))
    };
    let formula = (0..64).map(case).join(" & ");
    let printed =
        run(&["synthesize", "--hide-status", "--budget=4000000", "--outs=o", "-f", &formula], "")
            .success();
    let circuit = Aiger::read(printed.as_bytes());
    assert!(circuit.latches.is_empty() && circuit.gates.len() <= 3 * 63);
    // The chosen input differs from all others, so no constant and no other input will do.
    for (input, value) in (0..64).cartesian_product([false, true]) {
        let holds = |name: &String| match name.split_at(1) {
            ("s", bit) => input >> bit.parse::<usize>().unwrap() & 1 == 1,
            (_, number) => (number == input.to_string()) == value,
        };
        assert_eq!(circuit.step(&[], &circuit.inputs.iter().map(holds).collect_vec()).0, [value]);
    }
}

#[test]
fn the_guarantees_that_conflict_are_printed_as_they_were_written() {
    let formula = "G(a -> X x) & G(b -> X !x) & G(c -> F y)";
    for command in ["realizable", "synthesize"] {
        let done = run(
            &[command, "--explain", "--outs=x,y", "-F", "-"],
            format!("# a comment\n{formula}\n"),
        );
        assert_eq!(
            (done.status, &*done.stdout),
            (Some(1), "UNREALIZABLE\nG(a -> X x)\nG(b -> X !x)\n")
        );
        assert_eq!(
            done.stderr,
            "-:2.1: in conflict: G(a -> X x)\n-:2.15: in conflict: G(b -> X !x)\n"
        );
    }
    let lines = "GF y\nG(a -> X x)\n\n  G(b -> X !x)\n";
    let arguments = ["realizable", "--explain", "--outs=x,y", "--conjoin", "-f", "G y", "-F", "-"];
    assert!(run(&arguments, lines).stderr.starts_with("-:2.1: in conflict: G(a -> X x)\n-:4."));
    let assumed = run(&[&arguments[..], &["--assume", "G!(a & b)"]].concat(), lines);
    assert_eq!(assumed.success(), "REALIZABLE\n");
}

#[test]
fn an_invariant_of_tlsf_is_explained_under_its_g() {
    let text = "INFO { SEMANTICS: Mealy TARGET: Mealy } MAIN { INPUTS { r[2]; } OUTPUTS { g; h; }\n\
                ASSERT { r[0] -> g; h;\n g -> X !h; } }";
    let done = run(&["realizable", "--explain"], text);
    assert_eq!(done.stdout, "UNREALIZABLE\nG(r_0 -> g)\nG(h)\nG(g -> X !h)\n");
    assert!(done.stderr.starts_with("-:2.10: in conflict: r[0] -> g\n"), "{}", done.stderr);
}

#[test]
fn winning_by_the_assumptions_alone_gets_a_warning() {
    let arbiter = "(G(g0 -> X !r0) & G(g1 -> X !r1) & GF r0) -> (G!(g0 & g1) & G(r0 -> F g0) & G(r1 -> F g1))";
    run(&["synthesize", "--ins=r0,r1", "-f", arbiter], "")
        .warning("the system can force the assumptions to fail");
    run(&["realizable", "--outs=run", "-f", "(ready & !ready) -> G(run & !run)"], "")
        .warning("can never hold");
    run(&["realizable", "--outs=g", "--assume=G g", "-f", "G r"], "").warning("can force");
    run(&["realizable", "--outs=g", "-f", "GF r -> GF(r & g)"], "").success();
}
