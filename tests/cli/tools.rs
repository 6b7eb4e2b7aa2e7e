//! What model checkers need: `rerail-ltl2da`, and the options behind it.

use std::fs;
use std::path::Path;

use assert_cmd::Command;

use crate::support::read::read;
use crate::support::tool::{Run, run};

fn ltl2da(folder: &Path, arguments: [&str; 2]) -> Run {
    Run::of(Command::new(env!("CARGO_BIN_EXE_rerail-ltl2da")).current_dir(folder).args(arguments))
}

#[test]
fn the_translator_takes_the_calls_of_storm_and_prism() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("formula.ltl"), "| F G ! p0 G F p1\r\n").unwrap();
    for (source, formula, name) in [
        ("& G F \"p0\"  G \"p1\" ", "GFp0 & Gp1", "Buchi"),
        ("formula.ltl", "GFp0 -> GFp1", "Rabin 2"),
        ("FGa", "F G a", "Rabin 1"),
        ("G f", "0", "Buchi"),
    ] {
        assert_eq!(ltl2da(folder.path(), [source, "da.hoa"]).success(), "");
        let text = fs::read_to_string(folder.path().join("da.hoa")).unwrap();
        let automaton = read(&text);
        assert_eq!((automaton.header("acc-name"), automaton.header("name")), (Some(name), None));
        assert!(
            automaton.is_deterministic() && automaton.is_complete() && text.contains("state-acc")
        );
        assert_eq!(run(&["equiv", "-", "-f", formula], &text).success(), "equivalent\n");
    }
}

#[test]
fn a_failure_leaves_no_automaton_behind() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("empty.ltl"), "").unwrap();
    for source in ["& p0", "", "empty.ltl", "missing.ltl"] {
        ltl2da(folder.path(), ["G p0", "da.hoa"]).success();
        ltl2da(folder.path(), [source, "da.hoa"]).refusal(":");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "{source}");
    }
    ltl2da(folder.path(), ["empty.ltl", "./empty.ltl"]).refusal("replace the formula");
    assert!(folder.path().join("empty.ltl").exists());
}

#[test]
fn pairs_are_spelled_as_in_the_specification_and_bound_only_by_the_residuals() {
    let formula = "(FGa & GFb) | (FGc & GFd)";
    let rabin = run(&["min", "--acceptance=rabin", "-f", formula], "").success();
    assert!(rabin.contains("acc-name: Rabin 2\nAcceptance: 4 (Fin(0)&Inf(1))|(Fin(2)&Inf(3))\n"));
    // One state would do with these two pairs, though every parity automaton needs two.
    assert!(rabin.contains("States: 2\n") && rabin.contains("lower-bound: 1\nminimality: unknown"));
    let streett = run(&["complement", "--acceptance=streett", "-f", formula], "").success();
    assert!(streett.contains("Streett 2\nAcceptance: 4 (Fin(0)|Inf(1))&(Fin(2)|Inf(3))\n"));
}

#[test]
fn impossible_requests_are_refused() {
    run(&["min", "--acceptance=buchi", "-f", "FGa"], "").refusal("no deterministic Büchi");
    run(&["min", "-S", "--acceptance=co-buchi", "-f", "GFa"], "")
        .refusal("no deterministic co-Büchi");
    run(&["min", "--acceptance=rabin", "--parity=max", "-f", "GFa"], "").refusal("--parity");
}
