//! `synthesize`.

use std::fs;

use crate::samples::fixture;
use crate::support::controller::Aiger;
use crate::support::read::read;
use crate::support::tool::run;

fn circuit(printed: &str, verdict: &str) -> Aiger {
    Aiger::read(printed.strip_prefix(verdict).expect(printed).as_bytes())
}

#[test]
fn a_strategy_of_the_branching_automaton_is_not_mistaken_for_a_controller() {
    for name in ["controller-wanted", "starve"] {
        let text = fixture(&format!("faults/{name}.hoa"));
        for input in [text.clone(), run(&["min"], &text).success()] {
            let done = run(&["synthesize", "--counter", "--budget=500000"], &input);
            let is_realizable = run(&["realizable"], &text).status == Some(0);
            assert_eq!(done.status, Some((!is_realizable).into()));
            let verdict = if is_realizable { "REALIZABLE\n" } else { "UNREALIZABLE\n" };
            circuit(&done.stdout, verdict).assert_wins(&read(&text), is_realizable, !is_realizable);
        }
    }
}

#[test]
fn without_counter_a_no_is_only_the_verdict() {
    let done = run(&["synthesize", "-f", "G(g <-> Xr)", "--outs=g"], "");
    assert_eq!((done.status, &*done.stdout), (Some(1), "UNREALIZABLE\n"));
}

#[test]
fn listed_names_get_a_port_even_if_the_specification_lacks_them() {
    let arguments =
        ["synthesize", "-f", "G(r <-> Xg) & (h | !h)", "--ins=idle,r", "--outs=g,h,spare"];
    let circuit = circuit(&run(&arguments, "").warning("spare"), "REALIZABLE\n");
    assert_eq!(circuit.inputs, ["r", "idle"]);
    assert!(circuit.outputs.iter().map(|output| &output.0).eq(["g", "h", "spare"]));
    assert_eq!(circuit.step(&[false], &[true, false]).1, [true]);
}

#[test]
fn a_file_gets_the_circuit_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("controller.aig");
    let arguments = ["synthesize", "--format=aig", "--budget=500000", "-o", path.to_str().unwrap()];
    let text = fixture("benchmarks/arbiter.hoa");
    assert_eq!(run(&arguments, &text).success(), "REALIZABLE\n");
    Aiger::read(&fs::read(path).unwrap()).assert_wins(&read(&text), true, false);
}

#[test]
fn names_stay_text() {
    let with = |names: &str| {
        format!(
            "HOA: v1 States: 1 Start: 0 AP: 2 {names} controllable-AP: 1 Acceptance: 0 t --BODY-- \
                 State: 0 [0&1|!0&!1] 0 --END--"
        )
    };
    let text = with("\"a\nc\" \"o0 \\\"é\"");
    let circuit = circuit(&run(&["synthesize"], &text).success(), "REALIZABLE\n");
    assert_eq!((&*circuit.inputs[0], &*circuit.outputs[0].0), ("a\\nc", "o0 \"é"));
    let machine = run(&["synthesize", "--format=hoa", "--hide-status"], &text).success();
    assert_eq!(read(&machine).propositions, read(&text).propositions);
    run(&["synthesize"], with("\"a\n\" \"a\\\\n\"")).refusal("two ports");
}

#[test]
fn runs_repeat() {
    let arguments = ["synthesize", "--counter", "--budget=1000000", "--outs=/[bc]/"];
    let stream = fixture("benchmarks/gf-equiv-3.hoa") + &fixture("example.hoa");
    let [serial, parallel] =
        ["-j1", "-j2"].map(|jobs| run(&[&arguments[..], &[jobs]].concat(), &stream));
    assert!(serial.stdout.contains("aag ") && serial == parallel, "{serial:?}");
}

#[test]
fn a_check_of_the_whole_circuit_that_is_given_up_gets_a_warning() {
    let joined = |delay: usize| {
        let formula = format!("G(r <-> X[{delay}] g) & G(s <-> X[{delay}] h)");
        run(&["synthesize", "--budget=0", "--outs=g,h", "-f", &formula], "")
    };
    circuit(&joined(2).success(), "REALIZABLE\n");
    circuit(&joined(100).warning("the check of the whole took too long"), "REALIZABLE\n");
}

#[test]
fn the_verdict_alone_also_comes_from_the_parts() {
    // Together they have 4^30 states. The last part would have to see the future.
    let parts: String = (0..30).map(|part| format!("G(r{part} <-> XX g{part}) & ")).collect();
    for (last, verdict) in [("G(g <-> r)", "REALIZABLE\n"), ("G(g <-> Xr)", "UNREALIZABLE\n")] {
        let done = run(&["realizable", "--outs=/g.*/", "-f", &(parts.clone() + last)], "");
        assert_eq!(done.stdout, verdict);
    }
}
