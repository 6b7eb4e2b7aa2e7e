//! Snapshots on automata that Spot wrote. Each is judged before it is compared.

use fastrand::Rng;
use insta::assert_snapshot;
use itertools::Itertools;

use crate::samples::{benchmarks, fixture, min};
use crate::support::evaluate::judge_on;
use crate::support::lasso::Lasso;
use crate::support::read::read;
use crate::support::tool::{body, run};

/// Longer results are not worth reading in a diff.
const MOST_LINES: usize = 70;

#[test]
fn minimal_automata() {
    let (rng, mut table) = (&mut Rng::with_seed(0), String::new());
    for (name, text) in benchmarks() {
        let printed = min(&text);
        let (input, result) = (read(&text), read(&printed));
        let words = Lasso::sample(rng, &[&input, &result], 60);
        let accepted = judge_on(&words, &result, |word| input.accepts(word));
        assert!((1..words.len()).contains(&accepted), "{name} showed only one verdict");
        if printed.lines().count() <= MOST_LINES {
            assert_snapshot!(name.as_str(), printed);
        }

        let format =
            "--stats=%S -> %s states, %E -> %e edges, %A -> %a sets, deterministic %D -> %d";
        let stats = run(&["min", format], &text).success();
        let edges = |hoa: &str| body(hoa).matches('[').count();
        let counted = [
            format!("{} -> {} states", input.states(), result.states()),
            format!("{} -> {} edges", edges(&text), edges(&printed)),
            format!("{} -> {} sets", input.sets, result.sets),
            format!(
                "deterministic {}",
                [input, result].map(|a| u8::from(a.is_deterministic())).iter().join(" -> ")
            ),
        ];
        assert_eq!(stats, counted.join(", ") + "\n", "{name}");
        table += &format!("{name}: {stats}");
    }
    assert_snapshot!("stats", table);
}

#[test]
fn every_route_prints_the_same() {
    let stream = benchmarks().into_iter().map(|(_, text)| text).join("");
    let minimal = min(&stream);
    assert_eq!(min(&minimal), minimal);
    assert_eq!(run(&["rebuild"], run(&["decompose"], &stream).success()).success(), minimal);
    assert_eq!(run(&["check"], &minimal).success(), "rerailing\n".repeat(benchmarks().len()));
}

#[test]
fn deterministic_parity_automata() {
    for (name, text) in benchmarks().into_iter().filter(|(name, _)| !name.starts_with("ks-")) {
        let (input, result) = (read(&text), read(&run(&["min", "--dpw"], &text).success()));
        assert!(result.is_deterministic() && input.is_within(&result), "{name}");
        assert!(!input.is_deterministic() || result.is_within(&input), "{name}");
        // The evaluator cannot decide inclusion in a nondeterministic input, so words must do.
        let words = Lasso::sample(&mut Rng::with_seed(0), &[&input, &result], 60);
        assert!(words.iter().all(|word| input.accepts(word) == result.accepts(word)), "{name}");
        assert_eq!(result.states(), read(&min(&text)).states(), "{name}");
        assert_eq!(result.header("minimality"), Some("proven"), "{name}");
    }
}

#[test]
fn known_sizes() {
    for (name, states) in [("ks-history-deterministic-40", "80\n"), ("lily-patterns-20", "16\n")] {
        let file = format!("fixtures/benchmarks/{name}.hoa");
        assert_eq!(run(&["min", "--stats=%s", &file], "").success(), states);
    }
    let [a, b] = ["ks-deterministic-3", "ks-history-deterministic-3"]
        .map(|name| min(fixture(&format!("benchmarks/{name}.hoa"))));
    assert_eq!((read(&a).states(), body(&a)), (6, body(&b)));
}

#[test]
fn drawing() {
    assert_snapshot!(run(&["rebuild", "--dot", "fixtures/paper/figure-2.hoa"], "").success());
}

#[test]
fn chain() {
    assert_snapshot!(run(&["decompose", "fixtures/benchmarks/gh-r-3.hoa"], "").success());
}
