//! The body of a result depends on the language alone, whichever route computed it.

use fastrand::Rng;
use rerail_hoa::Options;

use crate::support::condition::{Condition, Style};
use crate::support::explicit::{Edge, Explicit};
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, decompose, min, options, rebuild, try_min};

/// `other_route` gets a random input and its minimal automaton, and must come to the same body.
fn assert_same_body(other_route: impl Fn(&mut Rng, &Explicit, &str) -> String) {
    let tally = for_seeds(1000, |rng, tally| {
        let input = random::deterministic(rng);
        let minimal = min(&input);
        assert_eq!(body(&other_route(rng, &input, &minimal)), body(&minimal), "{input}");
        let result = read(&minimal);
        tally.note("branches", !result.is_deterministic());
        tally.note("alternates", result.is_alternating());
        tally.note("incomplete", result.states() > 1 && !result.is_complete());
    });
    tally.assert_each_at_least(40);
}

#[test]
fn renumbering_states() {
    assert_same_body(|rng, input, _| min(input.renumbered(rng)));
}

#[test]
fn a_product_with_a_transition_system() {
    assert_same_body(|rng, input, _| min(random::inflated(rng, input, 5)));
}

#[test]
fn an_explicit_sink() {
    assert_same_body(|_, input, _| min(input.completed()));
}

#[test]
fn minimizing_again() {
    assert_same_body(|_, _, minimal| min(minimal));
}

#[test]
fn minimizing_again_without_the_extension_header() {
    assert_same_body(|_, _, minimal| min(minimal.replace("acc-extension: rerailing\n", "")));
}

#[test]
fn minimizing_again_after_renumbering() {
    assert_same_body(|rng, _, minimal| {
        let renumbered = read(minimal).renumbered(rng);
        min(if rng.bool() { renumbered.bare() } else { renumbered })
    });
}

#[test]
fn minimizing_the_complete_result() {
    let complete = options(|options| options.complete = true);
    assert_same_body(|_, input, _| min(try_min(input, &complete).unwrap()));
}

#[test]
fn decomposing_and_rebuilding() {
    assert_same_body(|_, input, _| rebuild(&decompose(input), &Options::default()).unwrap());
}

#[test]
fn shifting_colors_into_any_style() {
    let tally = for_seeds(600, |rng, tally| {
        let structure = random::small_structure(rng);
        let input = random::colored(rng, structure, 5);
        let minimal = min(&input);
        for style in Style::ALL {
            let shift = 2 * rng.usize(..3) + usize::from(style.odd);
            let mut shifted = input.clone();
            for Edge { marks, .. } in shifted.all_edges_mut() {
                marks[0] = shift + if style.max { 4 - marks[0] } else { marks[0] };
            }
            shifted.sets = 5 + shift + rng.usize(..2);
            shifted.condition = Condition::parity(style, shifted.sets);
            assert_eq!(body(&min(&shifted)), body(&minimal), "{shifted}");
        }
        tally.note("branches", !read(&minimal).is_deterministic());
    });
    tally.assert_each_at_least(40);
}

#[test]
fn large_products_shrink_back() {
    let tally = for_seeds(40, |rng, tally| {
        let structure = random::structure(rng, 16, 2);
        let input = random::with_any_acceptance(rng, structure);
        let (large, minimal) = (random::inflated(rng, &input, 300), min(&input));
        assert_eq!(body(&min(&large)), body(&minimal), "{input}");
        tally.note("large", large.states() > 2000);
        tally.note("large, branching", large.states() > 500 && !read(&minimal).is_deterministic());
    });
    tally.assert_each_at_least(5);
}

#[test]
fn the_routes_agree_on_hundreds_of_states() {
    let tally = for_seeds(16, |rng, tally| {
        let structure = random::structure(rng, 256, 2);
        let minimal = min(random::colored(rng, structure, 5));
        assert_eq!(body(&min(&minimal)), body(&minimal));
        let rebuilt = rebuild(&decompose(&minimal), &Options::default()).unwrap();
        assert_eq!(body(&rebuilt), body(&minimal));
        let result = read(&minimal);
        tally.note("large, branching", result.states() > 50 && !result.is_deterministic());
    });
    tally.assert_each_at_least(3);
}
