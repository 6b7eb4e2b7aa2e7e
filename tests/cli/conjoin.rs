//! A requirement on each line: `--conjoin`, `--assume` and `--part-file`.

use std::fs;

use crate::samples::GFA;
use crate::support::tool::{Run, run};

const CROSSING: &str = "G(car -> X green)\nG(walker -> X walk)\nG!(green & walk)\n";

fn realizable(flags: &[&str], lines: &str) -> Run {
    run(&[&["realizable", "-F", "-"], flags].concat(), lines)
}

#[test]
fn lines_are_solved_apart_with_one_hint() {
    let apart = realizable(&["--outs=green,walk"], CROSSING);
    assert_eq!(apart.stderr.lines().count(), 1, "{apart:?}");
    assert_eq!(apart.warning("--conjoin"), "REALIZABLE\n".repeat(3));
    assert_eq!(realizable(&["--outs=g"], "# one line\nGFg\n").success(), "REALIZABLE\n");
    run(&["min", "-F", "-"], CROSSING).success();
}

#[test]
fn a_signal_is_missing_only_if_no_line_has_it() {
    for flags in [&["--outs=green,/^walk$/,spare"][..], &["--outs=green,walk,spare", "--conjoin"]] {
        let stderr = realizable(flags, CROSSING).stderr;
        let missing: Vec<_> =
            stderr.lines().filter(|line| line.contains("no proposition")).collect();
        assert_eq!(missing, ["-: warning: the specification has no proposition \"spare\""]);
    }
}

#[test]
fn the_conjunction_has_its_own_verdict() {
    let together = realizable(&["--outs=green,walk", "--conjoin"], CROSSING);
    assert_eq!(
        (together.status, &*together.stdout, &*together.stderr),
        (Some(1), "UNREALIZABLE\n", "")
    );
    let assumed = ["--outs=green,walk", "--assume", "G!(car & walker)"];
    assert_eq!(realizable(&assumed, CROSSING).success(), "REALIZABLE\n");
    let moore = realizable(&["--outs=g", "--conjoin", "--semantics=moore"], "G(r <-> g)");
    assert_eq!(moore.stdout, "UNREALIZABLE\n");
}

#[test]
fn the_formula_keeps_the_order_of_the_call() {
    let arguments = ["ltl", "-f", "a", "--assume", "p", "-F", "-", "--assume=q", "-f", "d"];
    assert_eq!(run(&arguments, "b\nc").success(), "(p & q) -> (a & b & c & d)\n");
    let sides = ["equiv", "--conjoin", "-F", "-", "-f", "G(a & b)"];
    assert_eq!(run(&sides, "Ga\nGb").success(), "equivalent\n");
}

#[test]
fn a_fault_anywhere_leaves_no_verdict() {
    let flags = ["--outs=g", "--conjoin"];
    let stderr = realizable(&flags, "Gg\na U\nFg\n(b").refusal("-:2.4:");
    assert!(stderr.contains("-:4.3:"), "{stderr}");
    realizable(&["--outs=g", "--assume", "G("], "Gg").refusal("--assume:1.3:");
    realizable(&["--outs=g", "--conjoin", "-F", "missing.ltl"], "Gg").refusal("missing.ltl");
    realizable(&["--outs=Grant", "--conjoin"], "Ga\nF Grant").refusal("a listed signal is missing");
    run(&["realizable", "--outs=a", "--assume=a"], GFA).refusal("take only formulas");
}

#[test]
fn formulas_can_be_added_to_a_tlsf_file() {
    let with = |more: &[&str]| run(&[&["realizable", "fixtures/arbiter.tlsf"], more].concat(), "");
    assert_eq!(with(&["--conjoin", "-f", "G!g_0"]).stdout, "UNREALIZABLE\n");
    assert_eq!(with(&["--assume", "G!r_0", "-f", "G!g_0"]).success(), "REALIZABLE\n");
    with(&["--assume", "G!r_3"]).refusal("declares no signal \"r_3\"");
    with(&["--conjoin", "fixtures/arbiter.tlsf"]).refusal("at most one TLSF file");
}

#[test]
fn a_part_file_lists_the_signals() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("signals.part");
    let with = |text: &str| {
        fs::write(&path, text).unwrap();
        realizable(&["--part-file", path.to_str().unwrap()], "G(r <-> g) & GF\"a b\"")
    };
    for text in
        [".inputs r\n.outputs g \"a b\"\n", "\u{feff}# ours\r\n.outputs\tG\r\n.outputs /b$/"]
    {
        assert_eq!(with(text).success(), "REALIZABLE\n", "{text}");
    }
    assert_eq!(with(".inputs r g").stdout, "UNREALIZABLE\n");
    with(".inputs r\n.outputs g\n").refusal("\"a b\" is in neither");
    with(".inputs r\noutputs g\n").refusal("signals.part:2.1: expected `.inputs` or `.outputs`");
    with("\n").refusal("no `.inputs` or `.outputs` line");
    with(".inputs r .output g").refusal("not `.output`");
    with("inputs r\nouputs g").refusal("not `ouputs`");
}

#[test]
fn each_form_of_a_partition_file_gives_the_same_sides() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // The first formula needs `g` as an output, and the second is lost unless `r` is one.
    let formulas = ["-f", "G(g <-> r)", "-f", "G(g <-> X r)"];
    for text in [
        ".outputs g .inputs r",
        ".inputs: r\n.outputs: g\n",
        ".outputs:g .inputs : r",
        ".outputs\ng\n.inputs\n  r",
        "inputs r\noutputs g\nunobservables\n",
        "outputs: g inputs: r",
    ] {
        fs::write(&file, text).unwrap();
        let flags = ["realizable", "--part-file", file.path().to_str().unwrap()];
        let done = run(&[&flags[..], &formulas].concat(), "");
        assert_eq!((&*done.stdout, &*done.stderr), ("REALIZABLE\nUNREALIZABLE\n", ""), "{text}");
    }
    let done = run(&[&["realizable", "--inputs=r", "--outputs=g"][..], &formulas].concat(), "");
    assert_eq!(done.stdout, "REALIZABLE\nUNREALIZABLE\n");
}
