//! Files that releases have written stay readable, and keep their languages.

use crate::samples::fixture;
use crate::support::tool::{body, run};

fn assert_language(text: &str, original: &str) {
    let original = format!("fixtures/benchmarks/{original}.hoa");
    assert_eq!(run(&["equiv", "-", &original], text).success(), "equivalent\n");
}

#[test]
fn automata_of_version_0_1() {
    let text = fixture("released/0.1-automata.hoa");
    let automata: Vec<&str> = text.split_inclusive("--END--\n").collect();
    assert_eq!(automata.len(), 3);
    for (automaton, original) in automata.into_iter().zip(["rabin", "arbiter", "rabin"]) {
        assert_language(automaton, original);
    }
}

#[test]
fn a_chain_of_version_0_1() {
    assert_language(&run(&["rebuild", "fixtures/released/0.1-chain.hoa"], "").success(), "rabin");
}

/// The lines from each `--BODY--` to its `--END--`.
fn bodies(output: &str) -> String {
    let automata = output.split_inclusive("--END--\n");
    automata.map(|automaton| format!("--BODY--\n{}", body(automaton))).collect()
}

#[test]
fn the_canonical_bodies_of_version_0_1() {
    for command in ["min", "decompose"] {
        let recorded = fixture(&format!("released/0.1-{command}.bodies"));
        let entries: Vec<&str> = recorded.split("== ").skip(1).collect();
        assert_eq!(entries.len(), 23);
        for entry in entries {
            let (file, expected) = entry.split_once('\n').unwrap();
            let printed = run(&[command], fixture(file)).success();
            assert!(bodies(&printed) == expected, "{command} {file} now gives\n{printed}");
        }
    }
}
