//! Alphabets and acceptance conditions that are too large to enumerate.

use fastrand::Rng;
use itertools::Itertools;

use crate::samples::{infinitely_often, min, propositions};
use crate::support::condition::{Condition, Style, inf};
use crate::support::evaluate::judge;
use crate::support::explicit::{Edge, Explicit};
use crate::support::read::{Valuation, read, read_over};
use crate::support::tool::run;

#[test]
fn hundreds_and_thousands_of_propositions() {
    let rng = &mut Rng::with_seed(0);
    for count in [200, 2048] {
        // Infinitely often all of the even ones, and infinitely often all of the odd ones.
        let [even, odd] = [0, 1].map(|first| (first..count).step_by(2).join("&"));
        let input = format!(
            "HOA: v1 States: 1 Start: 0 {} Alias: @e {even} Alias: @o {odd}
             Acceptance: 2 Inf(0) & Inf(1) --BODY--
             State: 0 [@e&@o] 0 {{0 1}} [@e&!@o] 0 {{0}} [!@e&@o] 0 {{1}} [!@e&!@o] 0 --END--",
            propositions(count)
        );
        let gaps = [vec![], vec![0], vec![count - 1], vec![1, count - 2], vec![76, 98], vec![77]];
        let letters = gaps.map(|gaps| (0..count).map(|index| !gaps.contains(&index)).collect());
        let printed = min(&input);
        let result = read_over(&printed, &letters);
        assert_eq!(result.states(), 2);
        assert!(judge(rng, &read_over(&input, &letters), &result));
        assert_eq!(min(&printed), printed);
    }
}

#[test]
fn an_exclusive_or_is_printed_through_aliases() {
    let step = |i: usize| format!("Alias: @x{i} @x{0} & !{i} | !@x{0} & {i}", i - 1);
    let headers = format!("{}\nAlias: @x0 0\n{}", propositions(30), (1..30).map(step).join("\n"));
    let input = infinitely_often(&headers, "@x29");
    let printed = min(&input);
    assert!(printed.contains("\nAlias: @") && printed.len() < 10_000, "{printed}");
    assert_eq!(min(&printed), printed);

    let rng = &mut Rng::with_seed(0);
    let letters: Vec<Valuation> = (0..200).map(|_| (0..30).map(|_| rng.bool()).collect()).collect();
    for (letter, edges) in letters.iter().zip(&read_over(&printed, &letters).edges[0]) {
        let is_odd = letter.iter().fold(false, |sum, value| sum ^ value);
        assert_eq!(edges, &[Edge::new(0, [usize::from(!is_odd)])]);
    }
    assert!(run(&["min", "--dot"], &input).success().len() < 20_000);
}

/// One state, and a letter for each set.
fn flower(sets: usize, condition: Condition) -> Explicit {
    Explicit::from_fn(1, 8, sets, condition, |_, letter| vec![Edge::new(0, [letter % sets])])
}

#[test]
fn a_parity_condition_with_200_sets() {
    let input = flower(200, Condition::parity(Style::MIN_EVEN, 200));
    assert_eq!(read(&min(input.to_string())).edges, input.edges);
}

#[test]
fn generalized_buchi_with_130_sets() {
    let input = flower(130, (0..130).map(inf).reduce(Condition::and).unwrap());
    assert_eq!(run(&["min", "--stats=%A %s %a"], input.to_string()).success(), "130 130 2\n");
}

#[test]
fn rabin_and_streett_with_130_pairs_of_which_few_matter() {
    let rng = &mut Rng::with_seed(0);
    for condition in [Condition::rabin(130), Condition::streett(130)] {
        // Sets that are equal modulo 64 or 128 must not be confused.
        let sets = [0, 1, 128, 129, 256, 257, 65, 2];
        let input =
            Explicit::from_fn(1, 3, 260, condition, |_, letter| vec![Edge::new(0, [sets[letter]])]);
        assert!(judge(rng, &input, &read(&min(input.to_string()))));
    }
}
