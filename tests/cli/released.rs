//! Files that releases have written stay readable, and keep their languages.

use crate::support::tool::run;

fn assert_language(text: &str, original: &str) {
    let original = format!("fixtures/benchmarks/{original}.hoa");
    assert_eq!(run(&["equiv", "-", &original], text).success(), "equivalent\n");
}

#[test]
fn automata_of_version_0_1() {
    let text = crate::samples::fixture("released/0.1-automata.hoa");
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
