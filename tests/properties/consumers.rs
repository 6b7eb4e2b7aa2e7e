//! Generalized Rabin and limit-deterministic automata, and implicit labels.

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use rerail_hoa::{Acceptance, Formula, Language, Layout, Minimized, Options, Style};

use crate::support::condition::{Condition, fin, inf};
use crate::support::evaluate::assert_true_properties;
use crate::support::explicit::{Edge, Explicit};
use crate::support::lasso::Lasso;
use crate::support::mdp::Mdp;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{language, min, options};

fn style(acceptance: Acceptance, state_based: bool) -> Style {
    let mut style = Style::default();
    (style.acceptance, style.state_based) = (acceptance, state_based);
    style
}

fn some_options(rng: &mut Rng) -> Options {
    options(|options| {
        (options.complete, options.strained) = (rng.bool(), rng.usize(..4) == 0);
        options.budget = rng.u64(..2) * 100_000;
    })
}

/// A deterministic automaton and its language. That comes from the minimal automaton half of the
/// time, so that there is no input to fall back on.
fn sample(rng: &mut Rng) -> (Explicit, Language) {
    let input = random::deterministic(rng);
    let language = if rng.bool() { language(&input) } else { language(min(&input)) };
    (input, language)
}

/// The condition that the HOA specification gives for `acc-name: generalized-Rabin …`.
fn named(name: &str) -> Condition {
    let numbers = name.strip_prefix("generalized-Rabin ").unwrap().split(' ');
    let numbers = numbers.map(|number| number.parse::<usize>().unwrap()).collect_vec();
    assert_eq!(numbers[0], numbers.len() - 1);
    let mut sets = 0..;
    let pair = |&count: &usize| {
        let first = fin(sets.next().unwrap());
        sets.by_ref().take(count).map(inf).fold(first, Condition::and)
    };
    numbers[1..].iter().map(pair).collect_vec().into_iter().rev().reduce(|a, b| b.or(a)).unwrap()
}

#[test]
fn generalized_rabin_keeps_the_language_and_on_edges_needs_no_more_states_than_rabin() {
    let tally = for_seeds(500, |rng, tally| {
        let ((input, language), options) = (sample(rng), some_options(rng));
        let [on_edges, on_states] = [false, true].map(|on_states| {
            let result =
                language.deterministic(&style(Acceptance::GeneralizedRabin, on_states), &options);
            read(&result.unwrap().to_hoa().unwrap())
        });
        for result in [&on_edges, &on_states] {
            assert!(result.is_deterministic() && result.is_equivalent_to(&input), "{input}");
            assert!(result.is_complete() || !options.complete, "{input}");
            assert_eq!(result.condition, named(result.header("acc-name").unwrap()), "{result}");
            assert_true_properties(result);
        }
        assert!(on_states.header("properties").unwrap().contains("state-acc"));
        let rabin = language.deterministic(&style(Acceptance::Rabin, false), &options).unwrap();
        assert!(on_edges.states() <= rabin.state_count(), "{input}");
        tally.note("smaller", on_edges.states() < rabin.state_count());
        tally.note("as many states as residuals", on_edges.header("minimality") == Some("proven"));
        tally.note("more states", on_edges.header("minimality") == Some("unknown"));
    });
    tally.assert_each_at_least(10);
}

fn generalized_rabin(formula: &str, state_based: bool) -> (Language, Minimized) {
    let (options, style) = (Options::default(), style(Acceptance::GeneralizedRabin, state_based));
    let language = formula.parse::<Formula>().unwrap().language(&options).unwrap();
    let result = language.deterministic(&style, &options).unwrap();
    (language, result)
}

#[test]
fn the_marks_of_the_last_letter_cost_a_model_nothing() {
    let (_, result) = generalized_rabin("(GFp0 & GFp1 & FGp2) | (GF!p0 -> GFp2)", true);
    let result = read(&result.to_hoa().unwrap());
    assert!(result.states() > 1);
    for letter in 0..result.letters() {
        assert!(result.edges.iter().map(|row| &row[letter][0].targets).all_equal(), "{result}");
    }
}

#[test]
fn a_rabin_condition_keeps_its_number_of_pairs() {
    let text = (0..4).map(|n| format!("(FGa{n} & GFb{n})")).join(" | ");
    let (_, result) = generalized_rabin(&text, false);
    assert_eq!((result.state_count(), result.acceptance_set_count()), (1, 8));
}

#[test]
fn many_fairness_conditions_take_turns_instead_of_listing_all_letters() {
    let text = (0..24).map(|n| format!("GFp{n}")).join(" & ");
    let (given, result) = generalized_rabin(&text, true);
    assert!(result.state_count() <= 2 * 24);
    assert!(language(result.to_hoa().unwrap()) == given);
}

fn from(automaton: &Explicit, state: usize) -> Explicit {
    Explicit { starts: vec![state], ..automaton.bare() }
}

/// No mark is paid for a step into a state that accepts nothing.
fn assert_pays_for_no_loss(result: &Explicit) {
    let nothing = Explicit { starts: Vec::new(), ..result.bare() };
    let paid = result.all_edges().filter(|edge| !edge.marks.is_empty());
    for target in paid.map(|edge| edge.targets[0]).unique() {
        assert!(!from(result, target).is_within(&nothing), "{result}");
    }
}

#[test]
fn the_best_scheduler_of_the_product_with_an_ldba_gets_the_true_probability() {
    let tally = for_seeds(500, |rng, tally| {
        let ((input, language), options) = (sample(rng), some_options(rng));
        let on_states = rng.bool();
        let result = read(&language.ldba(on_states, &options).unwrap().to_hoa().unwrap());
        assert_eq!((result.sets, &result.condition), (1, &inf(0)));
        assert!(result.header("properties").unwrap().contains("semi-deterministic"));
        assert!(result.is_within(&input) && (result.is_complete() || !options.complete), "{input}");
        assert_true_properties(&result);
        assert_eq!(result.is_deterministic(), input.completed().alternations()[0] < 2, "{input}");
        if !(on_states && options.complete) {
            assert_pays_for_no_loss(&result);
        }
        for word in Lasso::sample(rng, &[&input], 8) {
            assert_eq!(result.accepts(&word), input.accepts(&word), "{word:?}\n{input}");
        }
        for _ in 0..4 {
            let mdp = Mdp::random(rng, input.letters());
            let truth = mdp.best_probability(&input);
            assert!((mdp.best_probability(&result) - truth).abs() < 1e-6, "{mdp:?}\n{input}");
            let is_open = (1e-3..0.999).contains(&truth);
            tally.note("jumps, and chance matters", is_open && !result.is_deterministic());
        }
    });
    tally.assert_each_at_least(30);
}

/// The test above would be idle if every automaton with the right language passed it.
#[test]
fn an_automaton_that_guesses_the_next_letter_is_not_good_for_mdps() {
    let guessing = Explicit::from_fn(3, 1, 1, inf(0), |state, letter| match state {
        0 => vec![Edge::new(1, []), Edge::new(2, [])],
        _ if state == letter + 1 => vec![Edge::new(1, [0]), Edge::new(2, [0])],
        _ => Vec::new(),
    });
    let tally = for_seeds(50, |rng, tally| {
        tally.note("loses", Mdp::random(rng, 2).best_probability(&guessing) < 0.9);
    });
    tally.assert_each_at_least(10);
}

#[test]
fn a_deterministic_buchi_automaton_pays_for_no_loss() {
    let tally = for_seeds(300, |rng, tally| {
        let options = options(|options| (options.complete, options.budget) = (true, 50_000));
        let Ok(result) = sample(rng).1.deterministic(&style(Acceptance::Buchi, false), &options)
        else {
            return;
        };
        let result = read(&result.to_hoa().unwrap());
        assert_pays_for_no_loss(&result);
        let nothing = Explicit { starts: Vec::new(), ..result.bare() };
        let last = result.states() - 1;
        tally.note("has a sink", last > 0 && from(&result, last).is_within(&nothing));
    });
    tally.assert_each_at_least(10);
}

#[test]
fn implicit_labels_give_the_same_edges() {
    let mut layout = Layout::default();
    layout.implicit_labels = true;
    let tally = for_seeds(100, |rng, tally| {
        let (language, kinds) = (sample(rng).1, [Acceptance::Parity, Acceptance::GeneralizedRabin]);
        let complete = options(|options| (options.complete, options.budget) = (true, 0));
        for (kind, on_states) in iproduct!(kinds, [false, true]) {
            let result = language.deterministic(&style(kind, on_states), &complete).unwrap();
            let text = result.to_hoa_with(&layout).unwrap();
            assert!(!text.contains('[') && text.contains("implicit-labels"), "{text}");
            assert_eq!(read(&text).edges, read(&result.to_hoa().unwrap()).edges, "{text}");
        }
        let minimal = language.minimal(&Options::default());
        let printed = read(&minimal.to_hoa().unwrap());
        let fits = printed.is_deterministic() && printed.is_complete();
        assert_eq!(minimal.to_hoa_with(&layout).is_ok(), fits, "{printed}");
        tally.note("refused", !fits);
    });
    tally.assert_each_at_least(10);
}

#[test]
fn walking_an_ldba_gives_the_edges_of_its_text() {
    let tally = for_seeds(100, |rng, tally| {
        let result = sample(rng).1.ldba(false, &some_options(rng)).unwrap();
        let text = result.to_hoa().unwrap();
        let edges = text.lines().filter_map(|line| Some(line.split_once("] ")?.1.to_owned()));
        let walked = result.states().flat_map(|state| result.transitions(state).unwrap());
        let walked = walked.map(|transition| {
            format!(
                "{}{}",
                transition.targets[0].index(),
                if transition.sets == [0] { " {0}" } else { "" }
            )
        });
        assert_eq!(walked.collect_vec(), edges.clone().collect_vec());
        assert_eq!(result.edge_count(), edges.count() as u64);
        tally.note("jumps", !result.is_deterministic());
    });
    tally.assert_each_at_least(10);
}
