//! Who sets which signal, and who moves first, on their way through the commands.

use std::fs;

use crate::support::tool::{Run, run};

fn tlsf([semantics, target]: [&str; 2], inputs: &str, outputs: &str, invariant: &str) -> String {
    format!(
        "INFO {{ SEMANTICS: {semantics} TARGET: {target} }} \
         MAIN {{ INPUTS {{ {inputs} }} OUTPUTS {{ {outputs} }} ASSERT {{ {invariant} }} }}"
    )
}

const MEALY: [&str; 2] = ["Mealy", "Mealy"];
const MOORE: [&str; 2] = ["Moore", "Moore"];

/// Runs `arguments` on two files, the first of which is standard input.
fn on_both(arguments: &[&str], first: &str, second: &str) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, second).unwrap();
    run(&[arguments, &["-", file.path().to_str().unwrap()]].concat(), first)
}

#[test]
fn specifications_that_disagree_on_who_moves_first_are_not_combined() {
    let (copy, anything) = (tlsf(MOORE, "r", "g", "r <-> g"), tlsf(MEALY, "r", "g", "true"));
    for command in ["intersect", "union"] {
        on_both(&[command], &copy, &anything).refusal("--semantics");
        on_both(&[command], &anything, &copy).refusal("--semantics");
    }
    let mealy = on_both(&["intersect", "--semantics=mealy"], &copy, &anything).success();
    assert_eq!(run(&["realizable"], mealy).success(), "REALIZABLE\n");
    assert_eq!(on_both(&["included"], &copy, &anything).success(), "included\n");
}

#[test]
fn a_header_of_outputs_never_hides_that_the_system_moves_first() {
    let anything = run(&["min"], tlsf(MEALY, "r", "g", "true")).success();
    let both = on_both(&["intersect"], &tlsf(MOORE, "r", "g", "r <-> g"), &anything).success();
    run(&["realizable"], &both).refusal("--semantics=moore");
    let verdict = run(&["realizable", "--outs=g", "--semantics=moore"], &both);
    assert_eq!(verdict.stdout, "UNREALIZABLE\n");
}

#[test]
fn outputs_carry_over_only_if_each_signal_has_one_owner() {
    let always_x = tlsf(MEALY, "r", "x", "x");
    let verdict = |combined: Run| run(&["realizable"], combined.success());
    let agreeing = on_both(&["intersect"], &always_x, &tlsf(MEALY, "r", "y", "y <-> r"));
    assert_eq!(verdict(agreeing).success(), "REALIZABLE\n");
    verdict(on_both(&["intersect"], &always_x, &tlsf(MEALY, "x", "y", "x"))).refusal("--outs");
    verdict(run(&["intersect", "-", "-f", "G z"], &always_x)).refusal("--outs");
    // `controllable-AP:` declares no inputs, so there is nothing to disagree with.
    let [first, second] =
        [&always_x, &tlsf(MEALY, "x", "y", "y")].map(|text| run(&["min"], text).success());
    assert_eq!(verdict(on_both(&["intersect"], &first, &second)).success(), "REALIZABLE\n");
}

#[test]
fn a_moore_target_delays_the_outputs_of_the_game_that_is_played() {
    let text = tlsf(["Mealy", "Moore"], "a; y", "x", "y <-> a");
    assert_eq!(run(&["realizable"], &text).stdout, "UNREALIZABLE\n");
    assert_eq!(run(&["realizable", "--outs=x,y"], &text).warning("overrides"), "REALIZABLE\n");
    let circuit = run(&["synthesize", "--outs=x,y"], &text).warning("overrides");
    assert_eq!(run(&["verify", "-", "-f", "G(a <-> X y)"], circuit).success(), "correct\n");
    let game = |flags: &[&str], text: &str| {
        run(&[&["realizable", "--print-pg"], flags].concat(), text).stdout
    };
    let declared = tlsf(["Mealy", "Moore"], "a", "x; y", "y <-> a");
    assert_eq!(game(&["--outs=x,y"], &text), game(&[], &declared));
    // An output that becomes an input must lose its delay, or the system would see it too late.
    let text = tlsf(["Mealy", "Moore"], "", "x; y", "y <-> x; x <-> y");
    assert_eq!(run(&["realizable", "--outs=x"], &text).warning("overrides"), "REALIZABLE\n");
    let text = tlsf(["Mealy", "Moore"], "a; y", "x", "y <-> a; x && !x");
    let conflict = run(&["realizable", "--explain", "--outs=x,y"], text).stdout;
    assert_eq!(conflict, "UNREALIZABLE\nG(x && !x)\n");
}
