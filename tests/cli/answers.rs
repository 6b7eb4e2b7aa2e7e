//! `check`, `equiv` and `accepts`: their lines and their status. And `--max-states`.

use std::fs;

use crate::samples::{FGA, GFA, fixture, min};
use crate::support::condition::{Condition, Style};
use crate::support::explicit::{Edge, Explicit};
use crate::support::families::{guessed_distance, kuperberg_skrzypczak, one_state_rabin};
use crate::support::lasso::Lasso;
use crate::support::read::read;
use crate::support::tool::{Run, body, run};

/// On `a` forever, no run is safe from the edge of color 1.
const FALSE_CLAIM: &str = "HOA: v1 States: 1 Start: 0 AP: 1 \"a\" acc-extension: rerailing
    Acceptance: 3 Inf(0) | (Fin(1) & Inf(2)) --BODY-- State: 0 [0] 0 {2} [t] 0 {1} --END--\n";

fn equiv(a: &str, b: &str) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, b).unwrap();
    run(&["equiv", "-", file.path().to_str().unwrap()], a)
}

#[test]
fn check_answers_for_each_input() {
    let checked = run(&["check"], min(fixture("paper/figure-1.hoa")) + FALSE_CLAIM);
    let (yes, no) = checked.stdout.split_once('\n').unwrap();
    assert_eq!((checked.status, yes), (Some(1), "rerailing"));
    assert!(no.starts_with("not rerailing: "), "{no}");
    let automaton = read(FALSE_CLAIM);
    let word = Lasso::in_message(no, &automaton.propositions);
    assert!(!automaton.as_rerailing(&word).has_rerailing_property);
}

#[test]
fn a_false_claim_is_refused_unless_it_is_trusted() {
    run(&["min"], FALSE_CLAIM).refusal("only claims to be a rerailing automaton");
    assert_eq!(read(&run(&["min", "--trust"], FALSE_CLAIM).success()).states(), 1);
}

#[test]
fn equiv_prints_just_the_word() {
    assert_eq!(equiv(GFA, &min(GFA)).success(), "equivalent\n");
    let answer = equiv(GFA, FGA);
    assert_eq!(answer.status, Some(1));
    assert!(answer.stderr.starts_with("-:1.1: only this automaton accepts"), "{answer:?}");
    let word = Lasso::read(&answer.stdout, &read(GFA).propositions);
    assert!(read(GFA).accepts(&word) && !read(FGA).accepts(&word));

    let verdicts = run(&["accepts", "--word", answer.stdout.trim()], [GFA, FGA].concat());
    assert_eq!((verdicts.status, &*verdicts.stdout), (Some(1), "accepted\nrejected\n"));
}

#[test]
fn equiv_compares_streams_in_pairs_or_with_one_automaton() {
    let both = [GFA, FGA].concat();
    assert_eq!(equiv(&both, &min(&both)).success(), "equivalent\n".repeat(2));
    assert_eq!(equiv(&(min(GFA) + GFA), GFA).success(), "equivalent\n".repeat(2));
    for a in [GFA, &both.repeat(2)] {
        let answer = equiv(a, &both);
        assert!(answer.status == Some(2) && answer.stderr.contains("as many as A"), "{answer:?}");
    }
    run(&["equiv", "-", "-"], &both).refusal("standard input");
}

#[test]
fn an_error_outranks_a_no() {
    let answer = run(&["accepts", "--word=cycle{!a}"], format!("HOA: v1 oops\n{GFA}"));
    assert_eq!((answer.status, &*answer.stdout), (Some(2), "rejected\n"));
}

#[test]
fn words_are_checked() {
    for word in ["", "a;", "a; cycle{}", "cycle{a", "cycle{a} a", "cycle{a &}", "cycle{a & !a}"] {
        run(&["accepts", "--word", word], GFA).refusal("--word:1.");
    }
    run(&["accepts", "--word", "a"], GFA).refusal("ends in `cycle{…}`");
    assert_eq!(run(&["accepts", "--word=cycle{a & b}"], GFA).warning("\"b\""), "accepted\n");
}

#[test]
fn max_states_bounds_each_exponential_construction() {
    let cases: [(&[&str], Explicit); 4] = [
        (&["min"], one_state_rabin(5)),
        (&["decompose"], guessed_distance(7)),
        (&["realizable", "--outs=p0"], guessed_distance(7)),
        (&["min", "--dpw", "--budget=0"], kuperberg_skrzypczak(3)),
    ];
    for (command, input) in cases {
        let limited = |limit| run(&[command, &[limit]].concat(), input.to_string());
        limited("--max-states=30").refusal("more than 30 states; raise --max-states");
        assert!(!limited("--max-states=100000").success().is_empty());
    }
}

#[test]
fn trust_skips_the_proof_and_its_limit() {
    // A true claim, as every run has color 0. Each `p0` starts another run around the ring.
    let condition = Condition::parity(Style::MIN_EVEN, 3);
    let ring = Explicit::from_fn(10, 1, 3, condition, |state, letter| match state {
        0 => (0..=letter).map(|target| Edge::new(target, [0])).collect(),
        _ => vec![Edge::new((state + 1) % 10, [2])],
    });
    let input = ring.with_header("acc-extension: rerailing").to_string();
    let stderr = run(&["min", "--max-states=30"], &input).refusal("--max-states");
    assert!(stderr.contains("--trust"), "{stderr}");
    let trusted = run(&["min", "--max-states=30", "--trust"], &input).success();
    assert_eq!(body(&trusted), "State: 0\n[t] 0 {0}\n--END--\n");
    assert_eq!(trusted, min(&input));
}

#[test]
fn our_own_output_is_recognized_under_any_order_of_the_propositions() {
    let original = fixture("example.hoa");
    let printed = min(&original).replace("acc-extension: rerailing\n", "");
    // The language is symmetric in the two, but the printed start state is not.
    let swapped = printed.replace("\"a\" \"b\"", "\"b\" \"a\"");
    let arguments = ["equiv", "--max-states=0", "fixtures/example.hoa", "-"];
    assert_eq!(run(&arguments, swapped).success(), "equivalent\n");
    assert_eq!(min(printed.replace("Start: 0", "Start: 1")), min(original));
}

#[test]
fn a_long_parity_formula_may_be_written_innermost_first() {
    let wrap = |inner: String, set: usize| match set % 2 {
        0 => format!("({inner}) | Inf({set})"),
        _ => format!("({inner}) & Fin({set})"),
    };
    let formula = (0..2000).rfold("t".to_owned(), wrap);
    let input =
        format!("HOA: v1 Start: 0 Acceptance: 2000 {formula} --BODY-- State: 0 [t] 0 --END--");
    assert_eq!(run(&["check"], input).success(), "rerailing\n");
}
