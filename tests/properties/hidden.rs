//! Inputs that the system cannot read.

use itertools::Itertools;
use rerail_hoa::{Formula, Options, Route, Semantics, Signal};

use crate::support::controller::Aiger;
use crate::support::lasso::Lasso;
use crate::support::ltl::Ltl;
use crate::support::tally::for_seeds;
use crate::support::tool::options;
use crate::symbolic::{demands, implication, signals};

/// A win of the system is checked as a circuit without that port, against the plain language. A win of
/// the environment is checked on its plays: for each, some hidden values must break the formula.
#[test]
fn the_winner_has_a_circuit_without_the_hidden_port() {
    let plain = Options::default();
    let tally = for_seeds(700, |rng, tally| {
        let mut lines = demands(rng);
        if rng.bool() {
            // The input p1 gives the hidden p0 away, sooner or later.
            lines[0].push(
                rng.choice(["G(p0 <-> p1)", "G(p0 <-> X p1)", "G(p1 <-> O p0)"])
                    .unwrap()
                    .to_owned(),
            );
            lines[1] = vec![format!("G(p2 <-> {})", Ltl::random_timed(rng, 2, 2, 2).infix(rng, 5))];
        }
        let text = implication(&lines);
        let formula: Formula = text.parse().unwrap();
        let Ok(language) = formula.language(&options(|options| options.max_states = 60)) else {
            return;
        };
        let semantics = if rng.usize(..4) > 0 { Semantics::Mealy } else { Semantics::Moore };
        let seeing = signals("/p[23]/", semantics);
        let blind = seeing.clone().with_unobservable(vec![Signal::named("p0")]);
        let expected = language.has_controller(&blind, &plain).unwrap();
        for route in [None, Some(Route::Symbolic), Some(Route::Explicit)] {
            let options = options(|options| (options.route, options.budget) = (route, 100_000));
            let synthesis = formula.synthesize(&blind, &options).unwrap();
            assert_eq!(synthesis.is_realizable(), expected, "{text} {semantics:?} {route:?}");
            let controller =
                synthesis.controller(&options).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert!(
                controller.inputs().iter().chain(controller.outputs()).all(|name| name != "p0")
            );
            if expected {
                assert!(
                    language.counterexample(&controller, semantics, &plain).unwrap().is_none(),
                    "{text}"
                );
                continue;
            }
            let visible =
                language.propositions().iter().filter(|name| *name != "p0").cloned().collect_vec();
            let (plays, _) =
                Aiger::read(controller.to_aag().unwrap().as_bytes()).behaviour(&visible);
            let broken = language.complement(&plain).unwrap();
            for play in (0..4).filter_map(|_| Lasso::walk(rng, &plays)) {
                assert!(
                    broken.contains(&play.spelled(&visible).parse().unwrap(), &plain).unwrap(),
                    "{text}"
                );
            }
        }
        tally.note("realizable", expected);
        tally
            .note("lost by hiding", !expected && language.has_controller(&seeing, &plain).unwrap());
    });
    tally.assert_each_at_least(20);
}
