//! Finite traces, against their definition, and their games against a plain search.

use std::collections::{BTreeSet, HashMap, HashSet};

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{
    Formula, Language, Minimized, Next, Options, Route, Semantics, Signal, Style, Traces, Word,
};

use crate::support::condition::inf;
use crate::support::controller::Aiger;
use crate::support::explicit::{Edge, Explicit};
use crate::support::ltl::Ltl;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{body, hoa_of, language, options};
use crate::symbolic::signals;

const LETTERS: usize = 8;

fn names() -> [String; 3] {
    ["p0", "p1", "p2"].map(String::from)
}

/// With any spelling of the nexts and the bounds that has the meaning of [`Ltl::holds_on`].
fn spelled(formula: &Ltl, rng: &mut Rng, next: Next) -> String {
    let is_weak = next == Next::Weak;
    let text = match formula {
        Ltl::Constant(value) => value.to_string(),
        Ltl::Atom(index) => format!("p{index}"),
        Ltl::Unary('X', inner) => {
            let bare = if is_weak { "X" } else { "!X!" };
            let operator =
                rng.choice([bare, bare, "WX", "wX", "N", "!X[!]!", "LAST | X[!]"]).unwrap();
            format!("{operator} {}", spelled(inner, rng, next))
        }
        Ltl::Unary(operator, inner) => format!("{operator} {}", spelled(inner, rng, next)),
        Ltl::Bounded(operator, [from, to], inner) => {
            let operator = match operator {
                'X' if is_weak => format!("X[{to}]"),
                'X' => format!("!X[{to}]!"),
                'F' if is_weak || rng.bool() => format!("F[{from}:{to}!]"),
                _ => format!("{operator}[{from}:{to}]"),
            };
            format!("{operator} {}", spelled(inner, rng, next))
        }
        Ltl::Binary(operator, sides) | Ltl::Timed(operator, _, sides) => {
            let operator = match (formula, operator) {
                (Ltl::Timed(_, [from, to], _), _) => format!("{operator}[{from}:{to}]"),
                (_, 'i') => "->".to_owned(),
                (_, 'e') => "<->".to_owned(),
                _ => operator.to_string(),
            };
            sides.iter().map(|side| spelled(side, rng, next)).join(&format!(" {operator} "))
        }
    };
    format!("({text})")
}

/// A formula, and the same as the library reads it, over all three propositions in their order.
pub fn random(rng: &mut Rng, most: usize) -> (Ltl, Formula) {
    let size = rng.usize(2..=most);
    let formula = if rng.bool() {
        Ltl::random(rng, size, 3)
    } else {
        Ltl::random_timed(rng, size.min(6), 3, 6)
    };
    let next = if rng.bool() { Next::Weak } else { Next::Strong };
    let text = format!("(p0 | p1 | p2 | true) & {}", spelled(&formula, rng, next));
    let read = Formula::parse_for(&text, Traces::Finite(Some(next)));
    (formula, read.unwrap_or_else(|error| panic!("{text}: {error}")))
}

/// By state and letter, the target and whether the trace may end there. The sink is the last state.
struct Dfa(Vec<Vec<(usize, bool)>>);

impl Dfa {
    fn of(automaton: &Minimized) -> Self {
        let text = automaton.to_hoa().unwrap();
        let explicit = read(&text).over(&names());
        assert!(explicit.is_deterministic());
        let is_final = |state: usize| text.contains(&format!("State: {state} {{0}}"));
        let step = |edges: &Vec<Edge>| match edges.first() {
            None => (explicit.states(), false),
            Some(edge) if text.contains("final-states") => {
                (edge.targets[0], is_final(edge.targets[0]))
            }
            Some(edge) => (edge.targets[0], !edge.marks.is_empty()),
        };
        let rows = explicit.edges.iter().map(|row| row.iter().map(step).collect());
        Self(rows.chain([vec![(explicit.states(), false); LETTERS]]).collect())
    }

    fn accepts(&self, trace: &[usize]) -> bool {
        trace.iter().fold((0, false), |(state, _), &letter| self.0[state][letter]).1
    }

    /// How many of its states but the sink differ, by Moore's refinement from these `classes`.
    fn class_count(&self, mut classes: Vec<usize>) -> usize {
        for _ in &self.0 {
            let mut numbers = HashMap::new();
            let number = |(state, row): (usize, &Vec<(usize, bool)>)| {
                let key =
                    row.iter().map(|&(target, accepts)| (classes[target], accepts)).collect_vec();
                let fresh = numbers.len();
                *numbers.entry((classes[state], key)).or_insert(fresh)
            };
            classes = self.0.iter().enumerate().map(number).collect();
        }
        classes[..self.0.len() - 1].iter().unique().count()
    }

    fn distance(&self, from: usize) -> Option<usize> {
        let mut states = BTreeSet::from([from]);
        (1..=self.0.len()).find(|_| {
            let steps = states.iter().flat_map(|&state| &self.0[state]).collect_vec();
            states = steps.iter().map(|step| step.0).collect();
            steps.iter().any(|step| step.1)
        })
    }

    /// Whether the system, which sets `p2`, can force an accepted prefix, from a set of possible states.
    fn is_won(&self, is_moore: bool, hides: bool) -> bool {
        let views = if hides {
            vec![vec![0, 1], vec![2, 3]]
        } else {
            (0..4).map(|view| vec![view]).collect()
        };
        let after = |known: &BTreeSet<usize>, view: &[usize], output: usize| {
            let steps = known
                .iter()
                .cartesian_product(view)
                .map(|(&state, input)| self.0[state][input | output]);
            (
                steps.clone().map(|step| step.0).collect::<BTreeSet<_>>(),
                steps.clone().all(|step| step.1),
            )
        };
        let mut all = vec![BTreeSet::from([0])];
        let mut visited = 0;
        while let Some(known) = all.get(visited).cloned() {
            let next = views
                .iter()
                .cartesian_product([0, 4])
                .map(|(view, output)| after(&known, view, output).0);
            all = all.into_iter().chain(next).unique().collect();
            visited += 1;
        }
        let mut won = HashSet::new();
        loop {
            let wins = |known: &&BTreeSet<usize>| {
                let good = |view: &Vec<usize>, output| {
                    let (next, accepts) = after(known, view, output);
                    accepts || won.contains(&next)
                };
                match is_moore {
                    true => {
                        [0, 4].into_iter().any(|output| views.iter().all(|view| good(view, output)))
                    }
                    false => views.iter().all(|view| good(view, 0) || good(view, 4)),
                }
            };
            let grown: HashSet<_> = all.iter().filter(wins).cloned().collect();
            if grown.len() == won.len() {
                return won.contains(&all[0]);
            }
            won = grown;
        }
    }
}

pub fn traces(rng: &mut Rng) -> Vec<Vec<usize>> {
    let short =
        (1..=2).flat_map(|length| vec![0..LETTERS; length].into_iter().multi_cartesian_product());
    let mut runs = || {
        (0..rng.usize(1..5))
            .map(|_| vec![rng.usize(..LETTERS); rng.usize(1..5).pow(2) / 2 + 1])
            .concat()
    };
    short.chain((0..60).map(|_| runs())).collect()
}

pub fn word(trace: &[usize]) -> Word {
    let letter =
        |letter: &usize| (0..3).map(|at| format!("{}p{at}", ["!", ""][letter >> at & 1])).join("&");
    trace.iter().map(letter).join("; ").parse().unwrap()
}

pub fn trace_of(word: &Word) -> Vec<usize> {
    assert!(word.cycle().is_empty(), "{word}");
    let fits = |label: &rerail_hoa::Label, letter: usize| {
        label.holds(|name| {
            names().iter().position(|other| other == name).is_some_and(|at| letter >> at & 1 == 1)
        })
    };
    word.prefix()
        .iter()
        .map(|label| (0..LETTERS).find(|&letter| fits(label, letter)).unwrap())
        .collect()
}

fn with_final_states(language: &Language, options: &Options) -> Minimized {
    let mut style = Style::default();
    style.state_based = true;
    language.deterministic(&style, options).unwrap()
}

#[test]
fn dfas_meet_the_definition_and_are_minimal_and_canonical() {
    let (plain, complete) = (Options::default(), options(|options| options.complete = true));
    let tally = for_seeds(600, |rng, tally| {
        let (formula, parsed) = random(rng, 10);
        let Ok(found) = parsed.language(&options(|options| options.max_states = 200)) else {
            return;
        };
        let (traces, text) = (traces(rng), hoa_of(&found));
        let shown = [
            found.minimal(&plain),
            found.minimal(&complete),
            with_final_states(&found, &plain),
            with_final_states(&found, &complete),
        ];
        for (automaton, has_final_states) in shown.iter().zip([false, false, true, true]) {
            let dfa = Dfa::of(automaton);
            for trace in &traces {
                assert_eq!(dfa.accepts(trace), formula.holds_on(trace), "{parsed} on {trace:?}");
            }
            let hoa = automaton.to_hoa().unwrap();
            let is_final =
                |state| has_final_states && hoa.contains(&format!("State: {state} {{0}}"));
            let classes = (0..dfa.0.len()).map(|state| is_final(state).into()).collect();
            assert_eq!(dfa.class_count(classes), automaton.state_count(), "{parsed}");
            let distance = |state| if is_final(state) { Some(0) } else { dfa.distance(state) };
            assert_eq!(
                automaton.distances().unwrap(),
                (0..automaton.state_count()).map(distance).collect_vec()
            );
            assert_eq!(body(&hoa_of(&language(&hoa))), body(&text), "{parsed}");
        }
        let strained = parsed.language(&options(|options| options.strained = true)).unwrap();
        assert_eq!(hoa_of(&strained), text);
        let again = Formula::parse_for(&parsed.to_spot().unwrap(), Traces::Finite(None)).unwrap();
        assert!(
            again.language(&plain).unwrap().distinguish(&found, &plain).unwrap().is_none(),
            "{parsed}"
        );
        let example = found.example(&plain).unwrap().map(|word| trace_of(&word));
        assert_eq!(example.as_ref().map(Vec::len), Dfa::of(&shown[0]).distance(0), "{parsed}");
        assert!(example.is_none_or(|trace| formula.holds_on(&trace)), "{parsed}");
        tally.note("several states", shown[0].state_count() > 3);
        tally.note("the past", parsed.has_past());
    });
    tally.assert_each_at_least(50);
}

#[test]
fn operations_words_and_watches_meet_the_definition() {
    let plain = Options::default();
    for_seeds(200, |rng, _| {
        let [(left, first), (right, second)] = [(); 2].map(|()| random(rng, 5));
        let [first, second] = [first, second].map(|formula| formula.language(&plain).unwrap());
        let both = Language::intersection([first.clone(), second.clone()], &plain).unwrap();
        let either = Language::union([first.clone(), second.clone()], &plain).unwrap();
        let results = [both, either, first.complement(&plain).unwrap()]
            .map(|result| Dfa::of(&result.minimal(&plain)));
        let outside = first.example_outside(&second, &plain).unwrap().map(|word| trace_of(&word));
        assert!(outside.iter().all(|trace| left.holds_on(trace) && !right.holds_on(trace)));
        for trace in traces(rng) {
            let (a, b) = (left.holds_on(&trace), right.holds_on(&trace));
            assert_eq!(results.each_ref().map(|dfa| dfa.accepts(&trace)), [a && b, a || b, !a]);
            assert!(
                !a || b || outside.as_ref().is_some_and(|shortest| shortest.len() <= trace.len())
            );
            assert_eq!(first.contains(&word(&trace), &plain).unwrap(), a);
            let (mut watch, mut twin) = (first.watch(), first.watch());
            for letter in &trace {
                let verdict = watch.step(&[0, 1, 2].map(|at| letter >> at & 1 == 1)).unwrap();
                assert!(verdict != Some(!a));
            }
            watch.summary(&plain).unwrap().iter().for_each(|letter| _ = twin.step(letter).unwrap());
            assert_eq!(
                (watch.end().unwrap(), twin.end().unwrap(), twin.verdict()),
                (a, a, watch.verdict())
            );
        }
    });
}

#[test]
fn branching_automata_accept_if_some_last_edge_is_marked() {
    for_seeds(200, |rng, _| {
        let states = rng.usize(1..5);
        let edges = |_, _| {
            (0..rng.usize(..3))
                .map(|_| Edge::new(rng.usize(..states), (rng.usize(..3) == 0).then_some(0)))
                .collect()
        };
        let given =
            Explicit::from_fn(states, 3, 1, inf(0), edges).with_header("acc-extension: finite");
        let dfa = Dfa::of(&language(&given).minimal(&Options::default()));
        for trace in traces(rng) {
            let step = |last: Vec<Edge>, &letter: &usize| {
                last.iter()
                    .map(|edge| edge.targets[0])
                    .unique()
                    .flat_map(|state| given.edges[state][letter].clone())
                    .collect()
            };
            let last = trace.iter().fold(vec![Edge::new(0, [])], step);
            assert_eq!(
                dfa.accepts(&trace),
                last.iter().any(|edge| !edge.marks.is_empty()),
                "{given}"
            );
        }
    });
}

/// Whatever the inputs are, the circuit ends the trace, at a point where it is accepted.
fn assert_ends_well(circuit: &Aiger, dfa: &Dfa) {
    let mut plays = BTreeSet::from([(vec![false; circuit.latches.len()], (0, false))]);
    let mut seen = HashSet::new();
    while !plays.is_empty() {
        assert!(seen.insert(plays.clone()), "a play never ends");
        for ((latches, (state, accepts)), input) in
            std::mem::take(&mut plays).into_iter().cartesian_product(0..4_usize)
        {
            let value = |name: &String| input >> usize::from(name == "p1") & 1 == 1;
            let (outputs, next) =
                circuit.step(&latches, &circuit.inputs.iter().map(value).collect_vec());
            let output = |name: &str| {
                outputs[circuit.outputs.iter().position(|port| port.0 == name).unwrap()]
            };
            if output("__SigAlive__") {
                plays.insert((next, dfa.0[state][input | usize::from(output("p2")) << 2]));
            } else {
                assert!(accepts, "it ends too early");
            }
        }
    }
}

#[test]
fn all_routes_find_the_winner_and_circuits_end_the_trace() {
    let plain = Options::default();
    let tally = for_seeds(300, |rng, tally| {
        let (_, mut formula) = random(rng, 8);
        if let Some(delay) =
            rng.choice(["X[2!]", "X[!] true &", "F(p2 & X[!] !p2) &"]).filter(|_| rng.bool())
        {
            formula =
                Formula::parse_for(&format!("{delay} ({formula})"), formula.traces()).unwrap();
        }
        let Ok(language) = formula.language(&options(|options| options.max_states = 40)) else {
            return;
        };
        let (dfa, is_moore, hides) =
            (Dfa::of(&language.minimal(&plain)), rng.bool(), rng.usize(..3) == 0);
        let mut signals = signals("p2", if is_moore { Semantics::Moore } else { Semantics::Mealy });
        signals =
            signals.with_unobservable(hides.then(|| Signal::named("p0")).into_iter().collect());
        let expected = dfa.is_won(is_moore, hides);
        assert_eq!(language.has_controller(&signals, &plain).unwrap(), expected, "{formula}");
        for (route, strained) in
            [(None, false), (Some(Route::Symbolic), true), (Some(Route::Explicit), false)]
        {
            let options = options(|options| {
                (options.route, options.strained, options.budget) = (route, strained, 50_000)
            });
            let synthesis = formula.synthesize(&signals, &options).unwrap();
            assert_eq!(
                synthesis.is_realizable(),
                expected,
                "{formula} {is_moore} {hides} {route:?}"
            );
            let controller =
                synthesis.controller(&options).unwrap_or_else(|error| panic!("{formula}: {error}"));
            if !expected {
                continue;
            }
            assert_ends_well(&Aiger::read(controller.to_aag().unwrap().as_bytes()), &dfa);
            assert!(
                formula.verify(&controller, &signals, &options).unwrap().is_none(),
                "{formula}"
            );
            let opposite =
                language.complement(&plain).unwrap().verify(&controller, &signals, &options);
            assert!(dfa.accepts(&trace_of(&opposite.unwrap().unwrap())), "{formula}");
        }
        tally.note("realizable", expected);
        tally.note("unrealizable", !expected);
        tally.note("after several steps", expected && dfa.distance(0) > Some(1));
    });
    tally.assert_each_at_least(10);
}
