//! Inputs that once got a wrong answer, a needless refusal or unsafe text.

use itertools::Itertools;
use rerail_hoa::{ErrorKind, Options, Reader, Semantics, rebuild};

use crate::samples::{FGA, GFA, fixture, min};
use crate::support::tool::{Run, parse, run};

const ABORTED: &str = "HOA: v1 --ABORT--\n";

fn on(arguments: &[&str], name: &str) -> Run {
    run(arguments, fixture(&format!("faults/{name}.hoa")))
}

#[test]
fn a_chain_with_an_aborted_level_is_refused() {
    on(&["rebuild"], "chain-aborted-level").refusal("aborted");
    for levels in [[ABORTED, FGA, FGA], [FGA, ABORTED, FGA], [FGA, FGA, ABORTED]] {
        let text = levels.concat();
        run(&["rebuild"], &text).refusal("aborted");
        for text in [text.clone(), text.replace("--ABORT--", "oops")] {
            let levels = Reader::new(text.as_bytes()).flatten().collect_vec();
            let error = rebuild(&levels, &Options::default()).unwrap_err();
            assert_eq!((levels.len(), error.kind()), (2, ErrorKind::NotAChain));
        }
    }
}

#[test]
fn numbered_levels_tell_whether_one_is_missing() {
    let chain = run(&["decompose", "fixtures/benchmarks/rabin.hoa"], "").success();
    let whole = run(&["rebuild"], &chain).success();
    assert_eq!(run(&["rebuild"], format!("{ABORTED}{chain}{ABORTED}")).warning("aborted"), whole);
    let levels = Reader::new(chain.as_bytes()).flatten().collect_vec();
    for missing in 0..levels.len() {
        let rest = [&levels[..missing], &levels[missing + 1..]].concat();
        assert_eq!(rebuild(&rest, &Options::default()).unwrap_err().kind(), ErrorKind::NotAChain);
    }
}

#[test]
fn streams_with_a_gap_are_not_paired_up() {
    let [a, b] = ["fixtures/faults/pairs-a.hoa", "fixtures/faults/pairs-b.hoa"];
    run(&["equiv", a, b], "").refusal("missing");
    run(&["equiv", "-", a], format!("{ABORTED}{FGA}{FGA}")).refusal("missing");
    let late = run(&["equiv", b, a], "");
    assert_eq!((late.status, late.stdout.as_str()), (Some(2), "equivalent\n"));
}

#[test]
fn a_listed_name_may_differ_in_case() {
    for list in ["--outs=HGRANT", "--ins=HBUSREQ"] {
        assert_eq!(on(&["realizable", list], "grant").success(), "REALIZABLE\n");
    }
    let grant = fixture("faults/grant.hoa");
    let answer = parse(&grant).is_realizable(Some(&["HGRANT"]), Semantics::Mealy, &<_>::default());
    assert!(answer.unwrap());
    let taken = on(&["realizable", "--ins=hbusreq,hgrant", "--outs=HGRANT"], "grant");
    assert_eq!(taken.stdout, "UNREALIZABLE\n");
    run(&["realizable", "--outs=HGRANT"], grant.replace("hbusreq", "Hgrant")).refusal("could be");
}

#[test]
fn a_game_arena_is_no_specification() {
    let arena = fixture("faults/spot-arena.hoa");
    for text in [arena.replace("v1", "v1.1").replace("spot-", "spot."), arena] {
        run(&["realizable", "--outs="], &text).refusal("give the specification");
        run(&["min"], &text).warning("arena");
    }
}

#[test]
fn words_take_every_spelling_that_spot_reads() {
    // The automaton has only the letter a & !b.
    let holding = "¬b#~b#b=0#a=1#b̅#\"b\"̄#a∧¬b#a∩~b#a/\\!b#a*!b#a∨b#a∪b#a\\/b#a+b#TRUE#a xor b#a^b#\
        a⊕b#b->!a#b=>!a#b-->!a#b→!a#b⟶!a#b⇒!a#b⟹!a#a<->!b#a<=>!b#a<-->!b#a↔!b#a⇔!b#\
        a | a xor a#a xor a & b#b -> b -> b#b -> a <-> b";
    let failing = "¬a#a∧b#a̅#a=0#a*b#a->b#a<->b#a xor !b#FALSE | b#a | b -> b#(b -> b) -> b";
    for (letters, expected) in [(holding, "accepted\n"), (failing, "rejected\n")] {
        for letter in letters.split('#') {
            let answer = on(&["accepts", &format!("--word=cycle{{{letter}}}")], "always-a-never-b");
            assert_eq!((&*answer.stdout, &*answer.stderr), (expected, ""), "{letter}");
        }
    }
    for (letter, cause) in [
        ("FALSE", "no letter"),
        ("a⊻b", "no operators"),
        ("Gb", "temporal"),
        ("a xorb", "expected"),
    ] {
        on(&["accepts", &format!("--word=cycle{{{letter}}}")], "always-a-never-b").refusal(cause);
    }
}

#[test]
fn witnesses_quote_the_keywords_of_spot() {
    let other = "HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--";
    let answer = run(&["equiv", "-", "fixtures/faults/first-match.hoa"], other);
    assert!(answer.stdout.contains("!\"first_match\""), "{answer:?}");
}

#[test]
fn too_many_announced_states_get_a_warning() {
    let counted = fixture("faults/miscounted-states.hoa").replace("States: 5", "States: 2");
    assert_eq!(on(&["min"], "miscounted-states").warning("announces 5"), min(counted));
}

#[test]
fn universal_branching_that_no_run_meets_does_no_harm() {
    let text = fixture("faults/unreachable-universal.hoa");
    assert_eq!(min(&text), min(FGA));
    assert_eq!(min(text.replace("State: 2 [t] 0&1", "[f] 0&1 [0] 1&1")), min(FGA));
}

#[test]
fn limit_deterministic_and_alternating_automata_are_taken() {
    let gfp = GFA.replace("\"a\"", "\"p\"");
    assert_eq!(on(&["min"], "very-weak-alternating").success(), min(gfp));
    // Eventually always p, and infinitely often q.
    let fgp_and_gfq = "HOA: v1 Start: 0 AP: 2 \"p\" \"q\" Acceptance: 2 Fin(0) & Inf(1) --BODY--
        State: 0 [!0] 0 {0} [0&1] 0 {1} [0&!1] 0 --END--";
    assert_eq!(on(&["min"], "ldba").success(), min(fgp_and_gfq));
}

#[test]
fn deterministic_excludes_universal_branching_from_v1_1_on() {
    let text = fixture("faults/spot-v11-universal.hoa");
    let claimed = text.replace("!deterministic", "deterministic");
    assert_eq!(run(&["min"], &claimed).warning("`deterministic`"), min(text));
    min(claimed.replace("v1.1", "v1"));
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let stats = |format: &str| on(&["min", &format!("--stats={format}")], "csv-names").success();
    assert_eq!(stats("%m,%s"), "'=1+1,1\n'+1,1\n'-2+3,1\n'@SUM(1),1\n\"a,b\",1\n");
    assert!(stats("%F;\"%M\"").starts_with("-;\"'=1+1\"\n"));
    assert!(stats("%s\t%m.hoa").starts_with("1\t'=1+1.hoa\n"));
    assert!(stats("%m").starts_with("=1+1\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn output_to_a_descriptor_keeps_its_place_in_the_file() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("/dev/stdout", folder.path().join("link")).unwrap();
    for path in ["/dev/stdout", "/dev/stderr", "/dev/fd/3", "/proc/self/fd/1", "link"] {
        let script = format!("{{ echo a; \"$0\" min -o {path}; echo b; }} >f 2>&1 3>&1; cat f");
        let mut shell = assert_cmd::Command::new("sh");
        shell.args(["-c", &script, crate::support::tool::BINARY]).current_dir(&folder);
        assert_eq!(Run::of(shell.write_stdin(GFA)).success(), format!("a\n{}b\n", min(GFA)));
    }
}

#[test]
fn long_strings_in_dot_come_in_pieces() {
    let name = "é\\\\".repeat(17_000);
    let input = GFA.replace("States:", &format!("name: \"{name}\" States:"));
    let drawing = run(&["min", "-d"], input).success();
    assert!(drawing.split('"').all(|piece| piece.len() < 16_000));
    assert!(drawing.replace("\" + \"", "").contains(&name));
    assert!(!drawing.contains("é\\\""), "an escape was cut in two");
}

#[test]
fn an_edge_without_a_label_is_no_epsilon_edge() {
    assert!(on(&["min"], "epsilon-edges").refusal("HOA has no ε-edges").starts_with("-:8.1"));
    run(&["min"], GFA.replace("[!0] 0\n", "0\n")).refusal("HOA has no ε-edges");
}
