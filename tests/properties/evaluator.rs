//! The judge itself must be able to say no.

use crate::support::condition::{Condition, Style};
use crate::support::explicit::{Edge, Explicit};
use crate::support::lasso::Lasso;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;

/// An automaton over one letter, from the targets and colors of each state's edges.
fn unary(rows: &[&[(usize, usize)]]) -> Explicit {
    let condition = Condition::parity(Style::MIN_EVEN, 4);
    Explicit::from_fn(rows.len(), 0, 4, condition, |state, _| {
        rows[state].iter().map(|&(target, color)| Edge::new(target, [color])).collect()
    })
}

#[test]
fn definition_1_on_known_cases() {
    let reading = |rows| {
        let reading = unary(rows).as_rerailing(&Lasso { letters: vec![0], loop_start: 0 });
        (reading.accepted, reading.has_rerailing_property)
    };
    assert_eq!(reading(&[&[(0, 1), (1, 1)], &[(1, 2)]]), (true, true));
    assert_eq!(reading(&[&[(0, 2), (1, 2)], &[(1, 3)]]), (false, true));
    assert_eq!(reading(&[&[]]), (false, true));
    // The good run never gets on a rail.
    assert_eq!(reading(&[&[(0, 1), (0, 2)]]), (true, false));
    // The only rail is lower than the best run.
    assert_eq!(reading(&[&[(0, 2), (1, 2)], &[(1, 0)]]), (true, false));
    // One branch cannot be mended.
    assert_eq!(reading(&[&[(1, 1), (2, 1)], &[(1, 2)], &[]]), (true, false));
}

#[test]
fn all_readings_agree_on_deterministic_automata() {
    let tally = for_seeds(200, |rng, tally| {
        let structure = random::small_structure(rng);
        let automaton = random::colored(rng, structure, 5);
        assert_eq!(read(&automaton.to_string()).edges, automaton.edges);
        for word in Lasso::sample(rng, &[&automaton], 5) {
            let (accepted, reading) = (automaton.accepts(&word), automaton.as_rerailing(&word));
            assert!(reading.has_rerailing_property);
            assert_eq!([reading.accepted, automaton.accepts_as_alternating(&word)], [accepted; 2]);
            tally.note("accepted", accepted);
            tally.note("rejected", !accepted);
        }
    });
    tally.assert_each_at_least(500);
}

#[test]
fn the_sampled_words_show_most_changes_of_one_edge() {
    let (mut changed, mut shown) = (0, 0);
    for_seeds(500, |rng, _| {
        let original = random::dpw(rng);
        let mutant = random::mutated(rng, &original);
        let words = Lasso::sample(rng, &[&original, &mutant], 12);
        let differs = words.iter().any(|word| original.accepts(word) != mutant.accepts(word));
        let is_equivalent = original.is_equivalent_to(&mutant);
        assert!(!(differs && is_equivalent));
        changed += usize::from(!is_equivalent);
        shown += usize::from(differs);
    });
    assert!(changed > 100 && 4 * shown > 3 * changed, "{shown} of {changed}");
}
