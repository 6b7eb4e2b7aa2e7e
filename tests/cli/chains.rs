//! How `rebuild` finds the chains in a stream.

use crate::samples::{FGA, GFA, min};
use crate::support::tool::{body, run};

/// "Always a", which lies within [`FGA`].
fn always() -> String {
    FGA.replace("[!0] 0 {0}\n", "")
}

fn level(automaton: &str, mark: &str) -> String {
    automaton.replace("--BODY--", &format!("chain-level: {mark}\n--BODY--"))
}

fn rebuild(input: &str) -> String {
    run(&["rebuild"], input).success()
}

#[test]
fn an_unmarked_file_is_one_chain() {
    let marked = level(FGA, "1 2") + &level(&always(), "2 2");
    assert_eq!(rebuild(&(FGA.to_owned() + &always())), rebuild(&marked));
    let complement = FGA.replace("Fin", "Inf");
    assert_eq!(rebuild(&marked.repeat(2)), rebuild(&marked).repeat(2));
    assert_eq!(rebuild(FGA), min(complement));
}

#[test]
fn the_universal_language_has_one_level_that_accepts_nothing() {
    let chain = run(&["decompose"], GFA.replace("Inf(0)", "t")).success();
    assert!(chain.contains("chain-level: 1 1\n"), "{chain}");
    assert_eq!(body(&chain), "State: 0\n--END--\n");
    assert_eq!(body(&rebuild(&chain)), "State: 0\n[t] 0 {0}\n--END--\n");
}

#[test]
fn a_broken_chain_is_refused_and_costs_no_other() {
    let good = level(FGA, "1 1");
    for (broken, cause) in [
        (level(FGA, "1 2"), "ends after level 1 of 2"),
        (level(FGA, "2 2"), "chain-level: 1 2"),
        (level(FGA, "1 3") + &level(FGA, "3 3"), "chain-level: 2 3"),
        (level(FGA, "1 2") + &level(FGA, "2 3"), "chain-level: 2 2"),
        (level(FGA, "1 2") + FGA, "chain-level: 2 2"),
        (level(FGA, "0 1"), "1 <= I <= N"),
        (level(FGA, "2 1"), "1 <= I <= N"),
        (level(&FGA.replace("[0]", "[1]"), "1 2") + &level(FGA, "2 2"), "out of range"),
        (level(GFA, "1 1"), "level 1 is not a co-Büchi language"),
        (level(&always(), "1 2") + &level(FGA, "2 2"), "level 2 accepts what level 1 rejects"),
    ] {
        run(&["rebuild"], &broken).refusal(cause);
        let among_others = run(&["rebuild"], format!("{good}{broken}{good}"));
        assert_eq!((among_others.status, among_others.stdout), (Some(2), rebuild(&good).repeat(2)));
    }
}

#[test]
fn an_unmarked_chain_that_lost_a_level_gives_no_result() {
    run(&["rebuild"], format!("{FGA}HOA: v1 oops\n{FGA}")).refusal("-:11.");
}
