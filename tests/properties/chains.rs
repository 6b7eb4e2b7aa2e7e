//! `decompose` and `rebuild`.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{ErrorKind, Options};

use crate::support::condition::{Condition, fin};
use crate::support::evaluate::{assert_true_properties, judge_on};
use crate::support::explicit::{Edge, Explicit};
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, decompose, min, options, rebuild};

/// For a falling chain, the last level that accepts a word is the number of those that do.
fn chain_accepts(levels: &[Explicit], word: &Lasso) -> bool {
    levels.iter().filter(|level| level.accepts(word)).count() % 2 == 0
}

fn random_level(rng: &mut Rng) -> Explicit {
    let states = rng.usize(1..=4);
    let structure = random::structure(rng, states, 2);
    random::marked(rng, structure, 1, fin(0))
}

fn intersection(a: &Explicit, b: &Explicit) -> Explicit {
    let mut product = a.product(b, Condition::and);
    product.all_edges_mut().for_each(|edge| edge.marks = edge.marks.iter().map(|_| 0).collect());
    Explicit { sets: 1, condition: fin(0), ..product }
}

/// The same chain, with the propositions of all levels but the first in a random order.
fn reordered(rng: &mut Rng, levels: &[Explicit]) -> Vec<Explicit> {
    let mut levels = levels.to_vec();
    for level in &mut levels[1..] {
        let mut names = level.propositions.clone();
        rng.shuffle(&mut names);
        *level = level.over(&names);
    }
    levels
}

fn judge_chain(rng: &mut Rng, levels: &[Explicit], result: &Explicit) -> bool {
    let words = Lasso::sample(rng, &levels.iter().chain([result]).collect_vec(), 8);
    (1..words.len()).contains(&judge_on(&words, result, |word| chain_accepts(levels, word)))
}

#[test]
fn decompose_gives_a_falling_chain_of_minimal_levels() {
    let tally = for_seeds(500, |rng, tally| {
        let input = random::deterministic(rng);
        let texts = decompose(&input);
        assert_eq!(decompose(random::inflated(rng, &input, 3)), texts);
        let levels = texts.iter().map(|text| read(text)).collect_vec();
        for (index, level) in (1..).zip(&levels) {
            assert_eq!(level.header("chain-level").unwrap(), format!("{index} {}", levels.len()));
            assert_eq!((level.header("acc-name"), &level.condition), (Some("co-Buchi"), &fin(0)));
            assert!(!level.is_alternating());
            assert_true_properties(level);
            assert_eq!(read(&min(level)).states(), level.states());
        }
        for word in Lasso::sample(rng, &[&input], 12) {
            assert!(levels.iter().map(|level| !level.accepts(&word)).is_sorted(), "{input}");
            assert_eq!(chain_accepts(&levels, &word), input.accepts(&word), "{word:?}\n{input}");
        }
        tally.note("four levels", levels.len() >= 4);
        tally.note("branches", levels.iter().any(|level| !level.is_deterministic()));
    });
    tally.assert_each_at_least(20);
}

#[test]
fn a_redundant_chain_of_a_parity_automaton_rebuilds_to_its_minimum() {
    let tally = for_seeds(500, |rng, tally| {
        let structure = random::small_structure(rng);
        let dpw = random::colored(rng, structure, 5);
        // A missing edge has color 1, so the first level has to accept there.
        let mut total = dpw.completed();
        total.all_edges_mut().filter(|edge| edge.marks == [5]).for_each(|edge| edge.marks[0] = 1);
        let mut levels = Vec::new();
        for least in 1..=rng.usize(4..=5) {
            let mut level = Explicit { sets: 1, condition: fin(0), ..total.clone() };
            for Edge { marks, .. } in level.all_edges_mut() {
                *marks = Vec::from_iter((marks[0] < least).then_some(0));
            }
            // Two more copies of a level change no word's parity.
            for _ in 0..[1, 1, 1, 3][rng.usize(..4)] {
                let copy = random::inflated(rng, &level, 2);
                levels.push(if rng.usize(..4) == 0 { random::twinned(rng, &copy) } else { copy });
            }
        }
        let rebuilt = rebuild(&reordered(rng, &levels), &Options::default()).unwrap();
        assert_eq!(body(&rebuilt), body(&min(&dpw)), "{dpw}");
        tally.note("branches", !read(&rebuilt).is_deterministic());
    });
    tally.assert_each_at_least(30);
}

#[test]
fn a_chain_of_intersections_rebuilds_to_its_language() {
    let tally = for_seeds(500, |rng, tally| {
        let mut levels = vec![random_level(rng)];
        for _ in 0..rng.usize(1..=3) {
            levels.push(intersection(levels.last().unwrap(), &random_level(rng)));
        }
        let rebuilt = rebuild(&reordered(rng, &levels), &Options::default()).unwrap();
        assert_eq!(body(&min(&rebuilt)), body(&rebuilt));
        let result = read(&rebuilt);
        tally.note("both verdicts", judge_chain(rng, &levels, &result));
        tally.note("branches", !result.is_deterministic());
        tally.note("four colors", result.sets >= 4);
    });
    tally.assert_each_at_least(30);
}

#[test]
fn a_chain_is_refused_exactly_if_it_does_not_fall() {
    let tally = for_seeds(1000, |rng, tally| {
        let mut levels = vec![random_level(rng), random_level(rng)];
        if rng.bool() {
            let inner = intersection(&levels[0], &levels[1]);
            levels = vec![levels[0].clone(), inner.clone(), random::mutated(rng, &inner)];
        }
        let falls = levels.iter().tuple_windows().all(|(outer, inner)| inner.is_within(outer));
        tally.note("falls", falls);
        match rebuild(&reordered(rng, &levels), &Options::default()) {
            Ok(rebuilt) => {
                assert!(falls, "{}", levels.iter().format(""));
                judge_chain(rng, &levels, &read(&rebuilt));
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::NotAChain);
                let (message, last) = (error.to_string(), levels.len() - 1);
                assert!(message.contains(&format!("level {} accepts", last + 1)), "{message}");
                let word = Lasso::in_message(&message, &levels[0].propositions);
                assert!(levels[last].accepts(&word) && !levels[last - 1].accepts(&word));
                tally.note("rises at level 2", last == 1);
                tally.note("rises at level 3", last == 2);
            }
        }
    });
    tally.assert_each_at_least(30);
}

#[test]
fn levels_may_have_different_propositions() {
    let names = |names: [&str; 2]| names.map(String::from).to_vec();
    let tally = for_seeds(200, |rng, tally| {
        let outer = Explicit { propositions: names(["b", "a"]), ..random_level(rng) };
        let other = Explicit { propositions: names(["c", "b"]), ..random_level(rng) };
        let all = ["c", "a", "b"].map(String::from);
        let levels = [outer.clone(), intersection(&outer.over(&all), &other.over(&all))];
        let result = read(&rebuild(&levels, &Options::default()).unwrap());
        let levels = levels.map(|level| level.over(&result.propositions));
        tally.note("both verdicts", judge_chain(rng, &levels, &result));
    });
    tally.assert_each_at_least(50);
}

/// Level k counts modulo the k-th prime, so the product of the trackers has 6·10⁹ states. Each
/// level comes twice, so only the last one matters.
#[test]
fn the_product_of_the_trackers_is_never_built() {
    let level = |k: usize, period: usize| {
        Explicit::from_fn(period, 4, 1, fin(0), |state, letter| {
            let is_safe = letter > k || (letter == k && state == 0);
            vec![Edge::new((state + 1) % period, (!is_safe).then_some(0))]
        })
    };
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29].into_iter().enumerate();
    let mut levels = primes.flat_map(|(k, prime)| vec![level(k, prime); 2]).collect_vec();
    levels.push(level(12, 2));
    let result = read(&rebuild(&levels, &options(|options| options.max_states = 200)).unwrap());
    assert_eq!(result.states(), 2);
    let expected = Explicit { condition: fin(0).complement(), ..level(12, 2) };
    assert!(result.is_equivalent_to(&expected));
}
