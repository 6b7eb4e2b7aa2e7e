//! Files that releases have written stay readable, and keep their languages.

use itertools::{Itertools, iproduct};

use crate::samples::fixture;
use crate::support::controller::Aiger;
use crate::support::read::read;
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
fn automata_of_version_0_2() {
    let text = fixture("released/0.2-automata.hoa") + &fixture("released/0.2-plain.hoa");
    let originals = ["rabin", "rabin", "rabin", "arbiter", "arbiter", "arbiter"];
    for (automaton, original) in text.split_inclusive("--END--\n").zip_eq(originals) {
        assert_language(automaton, original);
    }
}

#[test]
fn a_controller_of_version_0_2() {
    let machine = fixture("released/0.2-controller.hoa");
    let arguments = ["included", "-", "fixtures/benchmarks/arbiter.hoa"];
    assert_eq!(run(&arguments, &machine).success(), "included\n");
    // The empty language is included too, so the words must be just these: grants in turn.
    let in_turn = "!g1 & G(g1 xor g2) & G(g1 xor X g1) & (r1 | r2 | 1)";
    assert_eq!(run(&["equiv", "-", "-f", in_turn], &machine).success(), "equivalent\n");

    let aiger = fixture("released/0.2-controller.aag");
    assert_eq!(run(&["verify", "-", "-f", in_turn], &aiger).success(), "correct\n");
    let circuit = Aiger::read(aiger.as_bytes());
    circuit.assert_wins(&read(&fixture("benchmarks/arbiter.hoa")), true, false);
}

#[test]
fn chains_of_every_version() {
    for version in ["0.1", "0.2"] {
        let chain = fixture(&format!("released/{version}-chain.hoa"));
        assert_language(&run(&["rebuild"], chain).success(), "rabin");
    }
}

/// The lines from each `--BODY--` to its `--END--`.
fn bodies(output: &str) -> String {
    let automata = output.split_inclusive("--END--\n");
    automata.map(|automaton| format!("--BODY--\n{}", body(automaton))).collect()
}

#[test]
fn the_canonical_bodies_of_every_version() {
    for ((version, count), command) in iproduct!([("0.1", 23), ("0.2", 2)], ["min", "decompose"]) {
        let recorded = fixture(&format!("released/{version}-{command}.bodies"));
        let entries: Vec<&str> = recorded.split("== ").skip(1).collect();
        assert_eq!(entries.len(), count);
        for entry in entries {
            let (file, expected) = entry.split_once('\n').unwrap();
            let printed = run(&[command], fixture(file)).success();
            assert!(bodies(&printed) == expected, "{command} {file} now gives\n{printed}");
        }
    }
}

#[test]
fn the_formulas_of_version_0_2_give_the_same_bytes() {
    let recorded = fixture("released/0.2-formulas.output");
    let entries: Vec<&str> = recorded.split("== ").skip(1).collect();
    assert_eq!(entries.len(), 42);
    for entry in entries {
        let (call, expected) = entry.split_once('\n').unwrap();
        let (command, formula) = call.split_once(' ').unwrap();
        assert_eq!(run(&[command, "-f", formula], "").success(), expected, "{call}");
    }
}
