//! Nondeterministic automata with any acceptance.

use fastrand::Rng;
use rerail_hoa::Options;

use crate::support::condition::inf;
use crate::support::evaluate::judge;
use crate::support::explicit::{Edge, Explicit};
use crate::support::families::guessed_distance;
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, min, options, parse, try_min};

fn assert_minimized(seeds: u64, generate: impl Fn(&mut Rng) -> Explicit) {
    let strained = options(|options| options.strained = true);
    let tally = for_seeds(seeds, |rng, tally| {
        let input = generate(rng);
        let minimal = min(&input);
        // The lowered thresholds use the simulation, and take weak SCCs apart.
        assert_eq!(try_min(&input, &strained).unwrap(), minimal, "{input}");
        assert_eq!(body(&min(input.renumbered(rng))), body(&minimal), "{input}");
        let result = read(&minimal);
        tally.note("both verdicts", judge(rng, &input, &result));
        tally.note("branching result", !result.is_deterministic());
        if result.states() < 12 {
            let dpw = parse(&minimal).to_dpw(&[], &Options::default()).unwrap();
            let dpw = read(&dpw.to_hoa().unwrap());
            assert!(input.is_within(&dpw), "{input}");
            // An automaton for all words would pass that, and the converse cannot be decided here.
            let words = Lasso::sample(rng, &[&dpw], 6);
            assert!(words.iter().all(|word| input.accepts(word) == dpw.accepts(word)), "{input}");
        }
    });
    tally.assert_each_at_least(seeds as usize / 40);
}

/// Blocks of states with edges only to later blocks, so that there are several SCCs.
fn with_several_sccs(rng: &mut Rng) -> Explicit {
    let (states, block) = (rng.usize(4..=8), rng.usize(1..=3));
    Explicit::from_fn(states, 2, 0, inf(0), |state, _| {
        let first = state - state % block;
        let within_block = rng.usize(first..states.min(first + block));
        let targets = [(within_block, 6), (rng.usize(first..states), 1)];
        targets
            .into_iter()
            .filter(|&(_, odds)| rng.usize(..=odds) > 0)
            .map(|(to, _)| Edge::new(to, []))
            .collect()
    })
}

#[test]
fn buchi_automata() {
    assert_minimized(600, |rng| {
        let (states, propositions) = (rng.usize(2..=5), rng.usize(1..=2));
        let structure = random::branching(rng, states, propositions);
        random::marked(rng, structure, 1, inf(0))
    });
}

#[test]
fn any_acceptance() {
    assert_minimized(500, |rng| {
        let structure = random::branching(rng, 3, 2);
        random::with_any_acceptance(rng, structure)
    });
}

/// Loops on one letter may be joined only if they agree on the marks under `Fin`.
#[test]
fn parallel_edges_with_any_acceptance() {
    assert_minimized(300, |rng| {
        let structure = Explicit::from_fn(2, 2, 0, inf(0), |_, _| {
            vec![Edge::new(rng.usize(..2), []); rng.usize(1..=3)]
        });
        random::with_any_acceptance(rng, structure)
    });
}

#[test]
fn several_sccs_with_any_acceptance() {
    assert_minimized(500, |rng| {
        let structure = with_several_sccs(rng);
        random::with_any_acceptance(rng, structure)
    });
}

#[test]
fn words_and_emptiness_need_no_determinization() {
    let (input, tight) = (parse(guessed_distance(30)), options(|options| options.max_states = 10));
    let word = input.example(&tight).unwrap().unwrap();
    assert!(input.contains(&word, &tight).unwrap() && input.language(&tight).is_err());
}

#[test]
fn copies_of_a_deterministic_automaton_give_its_minimal_one() {
    for_seeds(400, |rng, _| {
        let structure = random::structure(rng, 4, 2);
        let original = random::with_any_acceptance(rng, structure);
        assert_eq!(min(random::twinned(rng, &original)), min(&original), "{original}");
    });
}
