//! `min` on deterministic automata: the language, the size and the colors.

use itertools::Itertools;

use crate::support::evaluate::{judge, judge_on};
use crate::support::families::one_state_rabin;
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, min, options, try_min};

#[test]
fn the_result_is_a_rerailing_automaton_for_the_same_language() {
    let tally = for_seeds(1200, |rng, tally| {
        let input = random::deterministic(rng);
        let result = read(&min(&input));
        tally.note("both verdicts", judge(rng, &input, &result));
        if result.is_deterministic() {
            assert!(result.is_equivalent_to(&input), "{input}");
        }
        tally.note("even branching", result.is_alternating());
        tally.note("odd branching", result.edges.iter().flatten().any(|edges| edges.len() > 1));
        tally.note("five colors", result.sets >= 5);
        tally.note("incomplete", !result.is_complete());
        tally.note("shrinks", (2..input.states()).contains(&result.states()));
        tally.note("grows", result.states() > input.states());
    });
    tally.assert_each_at_least(25);
}

#[test]
fn a_parity_automaton_never_grows() {
    let tally = for_seeds(3000, |rng, tally| {
        let input = random::dpw(rng);
        let states = read(&min(&input)).states();
        assert!(states <= input.states(), "{input}");
        tally.note("shrinks", (2..input.states()).contains(&states));
        tally.note("stays", states > 2 && states == input.states());
    });
    tally.assert_each_at_least(200);
}

#[test]
fn thousands_of_states_keep_their_language() {
    let tally = for_seeds(16, |rng, tally| {
        let (states, propositions) = (rng.usize(1000..3000), rng.usize(1..=2));
        let shape = [random::transition_system, random::layered][rng.usize(..2)];
        let structure = shape(rng, states, propositions);
        let input = random::with_parity(rng, structure);
        let hoa = min(&input);
        assert_eq!(body(&min(input.renumbered(rng))), body(&hoa));
        let result = read(&hoa);
        assert!(result.states() <= input.states());
        tally.note("both verdicts", judge(rng, &input, &result));
        tally.note("stays large", result.states() > 500);
    });
    tally.assert_each_at_least(4);
}

/// These results have quadratically many edges, so the evaluator can afford few words.
#[test]
fn hundreds_of_states_with_few_residuals_keep_their_language() {
    let tally = for_seeds(6, |rng, tally| {
        let structure = random::forgetful(rng, 200, 2);
        let input = random::colored(rng, structure, 5);
        let result = read(&min(&input));
        let words = Lasso::sample(rng, &[&input], 3);
        let accepted = judge_on(&words, &result, |word| input.accepts(word));
        tally.note("both verdicts", (1..words.len()).contains(&accepted));
        tally.note("large, branching", result.states() > 50 && result.is_alternating());
    });
    tally.assert_each_at_least(3);
}

#[test]
fn colors_span_the_fewest_values() {
    let complete = options(|options| options.complete = true);
    let tally = for_seeds(800, |rng, tally| {
        let input = random::deterministic(rng);
        let input = if rng.usize(..4) == 0 { random::or_its_complement(&input) } else { input };
        let result = read(&try_min(&input, &complete).unwrap());
        let colors = result.all_edges().map(|edge| edge.marks[0]);
        let (least, greatest) = colors.minmax().into_option().unwrap();
        // The outermost cycle takes the least color, so a tie costs one more.
        let [rejecting, accepting] = input.completed().alternations();
        let needed = rejecting.max(accepting) + usize::from(rejecting == accepting);
        assert_eq!(greatest - least + 1, needed, "{input}");
        assert!(least <= 1 && result.sets == greatest + 1, "{input}");
        tally.note("from 0", needed > 2 && accepting > rejecting);
        tally.note("from 1", needed > 2 && accepting < rejecting);
        tally.note("tie", needed > 2 && accepting == rejecting);
    });
    tally.assert_each_at_least(20);
}

#[test]
fn completing_adds_only_the_sink() {
    let complete = options(|options| options.complete = true);
    let tally = for_seeds(400, |rng, tally| {
        let input = random::deterministic(rng);
        let (partial, total) = (read(&min(&input)), read(&try_min(&input, &complete).unwrap()));
        assert!(total.is_complete());
        judge(rng, &input, &total);
        let is_empty = partial.all_edges().next().is_none();
        let gains_sink = !is_empty && !partial.is_complete();
        assert_eq!(total.states(), partial.states() + usize::from(gains_sink), "{input}");
        assert_eq!(is_empty, input.alternations()[1] == 0, "{input}");
        tally.note("empty", is_empty);
        tally.note("sink", gains_sink);
        tally.note("no sink", partial.is_complete());
    });
    tally.assert_each_at_least(30);
}

/// The Zielonka tree of n Rabin pairs has n! leaves, and no history-deterministic parity automaton
/// is smaller (Casares, Colcombet, Fijalkow).
#[test]
fn rabin_pairs_cost_a_factorial() {
    let rng = &mut fastrand::Rng::with_seed(0);
    for (pairs, states) in [(1, 1), (2, 2), (3, 6), (4, 24), (5, 120)] {
        let input = one_state_rabin(pairs);
        let result = read(&min(&input));
        assert_eq!(result.states(), states);
        assert!(judge(rng, &input, &result));
    }
}
