//! What model checkers and learners need: the two translators, and the options behind them.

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
fn storm_and_prism_get_generalized_rabin_with_implicit_labels() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("formula.ltl"), "& & G F p0 G F p1 F G p2").unwrap();
    let many = (0..17).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" & ");
    for (source, formula, name, is_implicit) in [
        ("formula.ltl", "GFp0 & GFp1 & FGp2", "generalized-Rabin 1 2", true),
        ("| F G \"p0\" F G \"p1\"", "FGp0 | FGp1", "generalized-Rabin 2 0 0", true),
        ("G f", "0", "generalized-Rabin 1 0", true),
        (&many, &many, "generalized-Rabin 1 0", false),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rerail-ltl2dgra"));
        let text = Run::of(command.current_dir(&folder).args([source, "-"])).success();
        assert!(
            text.contains(&format!("\nacc-name: {name}\n")) && !text.contains("\nname:"),
            "{text}"
        );
        assert!(text.contains("state-acc complete deterministic"), "{text}");
        assert_eq!(text.contains('['), !is_implicit, "{text}");
        assert_eq!(run(&["equiv", "-", "-f", formula], &text).success(), "equivalent\n");
    }
}

#[test]
fn every_command_that_prints_a_language_prints_an_ldba() {
    let chain = run(&["decompose", "-f", "FGa"], "").success();
    for (command, input) in [
        (&["min", "-f", "FGa"][..], ""),
        (&["complement", "-f", "GF!a"], ""),
        (&["intersect", "-f", "FGa", "-f", "GFa"], ""),
        (&["union", "-f", "FGa", "-f", "Ga"], ""),
        (&["rebuild"], &chain),
    ] {
        let text = run(&[command, &["--ldba"]].concat(), input).success();
        let result = read(&text);
        assert!(result.states() == 2 && result.is_limit_deterministic(), "{text}");
        assert_eq!(run(&["equiv", "-", "-f", "FGa"], &text).success(), "equivalent\n");
    }
    let dot = run(&["min", "--ldba", "--dot", "-f", "FGa"], "").success();
    assert!(dot.contains("0 -> 0 ") && dot.contains("0 -> 1 "), "{dot}");
    run(&["min", "--ldba", "--acceptance=rabin", "-f", "FGa"], "").refusal("--ldba");
    for flag in ["--dpw", "--implicit-labels", "--parity=max"] {
        assert_eq!(run(&["min", "--ldba", flag, "-f", "FGa"], "").status, Some(2));
    }
}

#[test]
fn implicit_labels_follow_an_alphabet_and_end_at_the_size_limit() {
    let given = "HOA: v1.1 Start: 0 Alphabet: 3 \"x\" \"y\" \"z\" Acceptance: 1 Inf(0) --BODY-- \
                 State: 0 0 0 0 {0} --END--";
    let text = run(&["min", "--implicit-labels", "--acceptance=buchi"], given).success();
    assert!(text.ends_with("State: 0\n0\n0\n0 {0}\n--END--\n"), "{text}");
    let wide = (0..70).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" & ");
    run(&["min", "--implicit-labels", "-f", &wide], "").refusal("bytes to print");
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

#[test]
fn prism_gets_no_aliases() {
    let formula =
        format!("G({})", (0..14).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" xor "))
            + " & G(q0 | q1 | q2)";
    assert!(run(&["min", "-f", &formula], "").success().contains("Alias:"));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("formula.ltl"), &formula).unwrap();
    let text = ltl2da(folder.path(), ["formula.ltl", "-"]).success();
    assert!(text.contains("explicit-labels"), "17 propositions are too many for implicit ones");
    assert!(!text.contains('@') && !text.split_once("--BODY--").unwrap().1.contains('('));
    assert_eq!(run(&["equiv", "-", "-f", &formula], &text).success(), "equivalent\n");
}

#[test]
fn the_translator_takes_its_limit_from_the_environment() {
    let with = |limit: &str, flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rerail-ltl2da"));
        Run::of(command.env("RERAIL_MAX_STATES", limit).args(flags).args(["G(a -> X[6]b)", "-"]))
    };
    with("5", &[]).refusal("RERAIL_MAX_STATES");
    with("many", &[]).refusal("must be a number");
    assert_eq!(with("1000", &[]).success(), with("5", &["--max-states=1000"]).success());
}

#[test]
fn the_name_can_be_left_out() {
    let named = run(&["min", "-D", "-f", "GF \"a\""], "").success();
    let unnamed = run(&["min", "-D", "--no-name", "-f", "GF \"a\""], "").success();
    assert_eq!(named.replace("name: \"GF \\\"a\\\"\"\n", ""), unnamed);
    assert!(!unnamed.contains('\\'));
}

#[test]
fn the_drawing_of_a_controller_has_a_short_title() {
    let formula = (0..40).map(|n| format!("G(g | r{n})")).collect::<Vec<_>>().join(" & ");
    let dot = run(&["synthesize", "--format=dot", "--outs=g", "-f", &formula], "").success();
    let title = dot.split('"').nth(1).unwrap().replace("&amp;", "&");
    assert!(title.starts_with("G(g | r0) & G(g | r1)") && title.ends_with('…'), "{title}");
    assert!(title.len() < 200 && title.split("\\n").all(|line| line.chars().count() <= 62));
}

#[test]
fn a_game_has_no_circuit_format() {
    let game = run(&["synthesize", "--print-pg", "--format=aig", "--outs=a", "-f", "GFa"], "");
    assert!(game.warning("--format").starts_with("parity "));
}
