//! The methods meant for large inputs give the same bytes on small ones.

use rerail_hoa::Options;

use crate::support::random;
use crate::support::tally::for_seeds;
use crate::support::tool::{min, options, parse, try_min};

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
