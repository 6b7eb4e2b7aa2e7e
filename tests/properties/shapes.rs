//! `--state-based` and `--acceptance`.

use itertools::iproduct;
use rerail_hoa::{Acceptance, ErrorKind, Style};

use crate::support::condition::{Condition, fin, inf};
use crate::support::evaluate::assert_true_properties;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{language, options};

const KINDS: [Acceptance; 5] = [
    Acceptance::Parity,
    Acceptance::Rabin,
    Acceptance::Streett,
    Acceptance::Buchi,
    Acceptance::CoBuchi,
];

fn style(acceptance: Acceptance, state_based: bool) -> Style {
    let mut style = Style::default();
    (style.acceptance, style.state_based) = (acceptance, state_based);
    style
}

#[test]
fn every_acceptance_keeps_the_language_with_the_fewest_sets() {
    let tally = for_seeds(300, |rng, tally| {
        let input = random::deterministic(rng);
        let (language, budget) = (language(&input), rng.u64(..2) * 400_000);
        let options = options(|options| (options.complete, options.budget) = (true, budget));
        // The longest chains of nested cycles with alternating verdicts, by the outermost verdict.
        let [rejecting, accepting] = input.completed().alternations();
        for (kind, on_states) in iproduct!(KINDS, [false, true]) {
            let expected = match kind {
                Acceptance::Rabin => {
                    Some(Condition::rabin((rejecting / 2).max(accepting.div_ceil(2))))
                }
                Acceptance::Streett => {
                    Some(Condition::streett((accepting / 2).max(rejecting.div_ceil(2))))
                }
                Acceptance::Buchi => (rejecting < 2).then(|| inf(0)),
                _ => (accepting < 2).then(|| fin(0)),
            };
            let result = language.deterministic(&style(kind, on_states), &options);
            if kind != Acceptance::Parity && expected.is_none() {
                assert_eq!(result.unwrap_err().kind(), ErrorKind::Unsupported);
                tally.note("refused", true);
                continue;
            }
            let text = result.unwrap().to_hoa().unwrap();
            let result = read(&text);
            assert!(result.is_deterministic() && result.is_complete(), "{input}");
            assert!(result.is_equivalent_to(&input), "{input}\n{text}");
            let flat = |condition: &Condition| condition.to_string().replace(['(', ')'], "");
            let is_expected = Some(flat(&result.condition)) == expected.as_ref().map(flat);
            assert!(kind == Acceptance::Parity || is_expected, "{text}");
            assert_true_properties(&result);
            let marks_an_edge =
                text.lines().any(|line| line.starts_with('[') && line.contains('{'));
            assert!(!on_states || !marks_an_edge, "{text}");
            tally.note("several pairs", kind == Acceptance::Rabin && result.sets > 2);
        }
    });
    tally.assert_each_at_least(10);
}

#[test]
fn a_state_based_automaton_never_grows_and_is_only_called_minimal_at_the_bound() {
    let tally = for_seeds(400, |rng, tally| {
        let (style, hasty) =
            (style(Acceptance::Parity, true), options(|options| options.budget = 0));
        let input = random::dpw(rng);
        let patient = options(|options| options.budget = 800_000);
        let first = language(&input).deterministic(&style, &patient).unwrap();
        let text = first.to_hoa().unwrap();
        let second = language(&text).deterministic(&style, &hasty).unwrap();
        assert!(second.state_count() <= first.state_count(), "{text}");
        let bound = language(&input).minimal(&hasty).state_count();
        assert!((bound..=first.state_count()).contains(&first.lower_bound()), "{text}");
        assert!(first.lower_bound() <= second.state_count(), "{text}");
        assert_eq!(text.contains("minimality: proven"), first.state_count() == first.lower_bound());
        let quick = language(&input).deterministic(&style, &hasty).unwrap();
        let is_proven = quick.to_hoa().unwrap().contains("minimality: proven");
        assert_eq!(is_proven, quick.state_count() == quick.lower_bound(), "{text}");
        assert!(quick.lower_bound() <= first.state_count(), "{text}");
        tally.note("proven", is_proven);
        tally.note("unknown", !is_proven);
    });
    tally.assert_each_at_least(20);
}
