//! Questions about formulas whose automata are far too large.

use itertools::Itertools;

use crate::support::tool::run;

fn conjunction(spelling: fn(usize) -> String) -> String {
    (0..20).map(spelling).join(" & ")
}

#[test]
fn words_are_found_and_evaluated() {
    let rabin = (0..9).map(|k| format!("(FG a{k} & GF b{k})")).join(" | ");
    for formula in [
        "F(a & X[18] b) & G(b -> Y[18] a) & !b U[20:90] a",
        &rabin,
        &conjunction(|k| format!("G(a{k} -> F b{k})")),
    ] {
        let found = run(&["empty", "-f", formula], "");
        assert_eq!(found.status, Some(1), "{found:?}");
        assert_eq!(
            run(&["accepts", "-f", formula, "--word", found.stdout.trim()], "").success(),
            "accepted\n"
        );
    }
    let accepts = |word| run(&["accepts", "-f", "F(a & X[31] b)", "--word", word], "").status;
    assert_eq!([accepts("cycle{a & b; !a & !b}"), accepts("cycle{a & b; !a}")], [Some(1), Some(0)]);
}

#[test]
fn spellings_are_compared_conjunct_by_conjunct() {
    let first = conjunction(|k| format!("G(a{k} -> F b{k})"));
    let second = conjunction(|k| format!("(GF b{k} | G!a{k} | F(b{k} & XG!a{k}))"));
    assert_eq!(run(&["equiv", "-f", &first, "-f", &second], "").success(), "equivalent\n");
    let differing = run(&["equiv", "-f", &first, "-f", &second.replace("XG!a7", "XXG!a7")], "");
    assert!(differing.stderr.contains("only the second formula"), "{differing:?}");
    let fair = format!("{first} & G(a & b -> a0) & GF(a & b)");
    assert_eq!(run(&["included", "-f", &fair, "fixtures/example.hoa"], "").success(), "included\n");
}

#[test]
fn requirements_that_contradict_each_other_are_named() {
    let lines = "G(a -> F b)\nGF c\nF a\nG(c -> X !c)\nG !b\n";
    let explained = run(&["empty", "--explain", "--conjoin", "-F", "-"], lines);
    assert_eq!(
        (explained.status, &*explained.stdout),
        (Some(0), "empty\nG(a -> F b)\nF a\nG !b\n")
    );
    assert!(explained.stderr.contains("-:3.1: in conflict: F a"), "{explained:?}");
    assert_eq!(run(&["empty", "--explain", "-f", "a"], "").stdout.lines().count(), 1);
}
