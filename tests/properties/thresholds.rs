//! The methods meant for large inputs give the same bytes on small ones.

use rerail_hoa::{Language, Monitor, Options};

use crate::support::condition::{Condition, Style};
use crate::support::evaluate::judge;
use crate::support::explicit::{Edge, Explicit};
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{hoa_of, language, min, options, parse, try_min};

#[test]
fn lowered_thresholds_change_no_result() {
    let strained = options(|options| options.strained = true);
    let tally = for_seeds(1500, |rng, tally| {
        let small = random::deterministic(rng);
        let input = random::inflated(rng, &small, 3);
        let minimal = try_min(&input, &strained).unwrap();
        assert_eq!(minimal, min(&small), "{input}");
        let dpw = parse(&input).to_dpw(&[], &strained).unwrap();
        assert!(
            parse(dpw.to_hoa().unwrap())
                .difference(&parse(&small), &Options::default())
                .unwrap()
                .is_none()
        );
        tally.note("branching", !parse(&minimal).minimize(&strained).unwrap().is_deterministic());
    });
    tally.assert_each_at_least(100);
}

/// No two runs ever meet, so the products are as large as can be, and are searched without storing.
#[test]
fn lowered_thresholds_change_no_result_on_permutations() {
    let strained = options(|options| (options.strained, options.threads) = (true, 2));
    let tally = for_seeds(400, |rng, tally| {
        let states = rng.usize(2..12);
        let mut orders = [(); 4].map(|()| (0..states).collect::<Vec<_>>());
        orders.iter_mut().for_each(|order| rng.shuffle(order));
        // Most letters have one color everywhere, which leaves states with one language.
        let colors = [(); 4].map(|()| (rng.usize(..4) > 0).then(|| rng.usize(..4)));
        let resets = rng.bool();
        let input = Explicit::from_fn(
            states,
            2,
            4,
            Condition::parity(Style::MIN_EVEN, 4),
            |state, letter| {
                let edge = match letter {
                    0 if resets => Edge::new(0, [1 + usize::from(state == 0)]),
                    _ => {
                        Edge::new(orders[letter][state], [colors[letter].unwrap_or(2 + state % 2)])
                    }
                };
                vec![edge]
            },
        );
        let minimal = try_min(&input, &strained).unwrap();
        assert_eq!(minimal, min(&input), "{input}");
        let result = read(&minimal);
        judge(rng, &input, &result);
        tally.note("branches", !result.is_deterministic());
        tally.note("stays", result.is_deterministic() && result.states() == states);
    });
    tally.assert_each_at_least(20);
}

/// All states have one language, and all their pairs lie in one SCC.
fn permuting(states: usize) -> Explicit {
    let mut order: Vec<_> = (0..states).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    let condition = Condition::parity(Style::MIN_EVEN, 4);
    Explicit::from_fn(states, 2, 4, condition, |state, letter| match letter {
        0 => vec![Edge::new((state + 1) % states, [3])],
        1 => vec![Edge::new(order[state], [2])],
        _ => vec![Edge::new(0, [1 + usize::from(state == 0)])],
    })
}

#[test]
fn threads_change_no_result_at_the_usual_thresholds() {
    let input = permuting(400);
    let [alone, shared] = [1, 3]
        .map(|threads| try_min(&input, &options(|options| options.threads = threads)).unwrap());
    assert_eq!(alone, shared);
}

#[test]
fn a_product_too_large_to_store_is_searched_backwards() {
    let (monitor, input) = (Monitor::recording(), permuting(200));
    let watched = options(|options| {
        (options.strained, options.monitor) = (true, Some(monitor.clone()));
    });
    assert_eq!(try_min(&input, &watched).unwrap(), min(&input));
    assert!(monitor.take_records().iter().any(|record| record.route == "comparing all pairs"));
}

#[test]
fn threads_change_no_result() {
    let shared = options(|options| (options.strained, options.threads) = (true, 3));
    for_seeds(300, |rng, _| {
        let structure = random::forgetful(rng, 16, 2);
        let small = random::with_any_acceptance(rng, structure);
        let input = random::inflated(rng, &small, 2);
        assert_eq!(try_min(&input, &shared).unwrap(), min(&small), "{input}");
    });
}

/// In a product the components overlap, and several nodes of one lie under a state.
#[test]
fn lowered_thresholds_change_no_product() {
    let strained = options(|options| options.strained = true);
    for_seeds(500, |rng, _| {
        let [a, b] = [(); 2].map(|()| {
            let structure = random::structure(rng, 5, 2);
            random::with_any_acceptance(rng, structure).completed()
        });
        let both = Language::intersection([language(&a), language(&b)], &strained).unwrap();
        assert_eq!(hoa_of(&both), min(a.product(&b, Condition::and)), "{a}{b}");
    });
}
