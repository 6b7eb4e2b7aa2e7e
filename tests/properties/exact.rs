//! `--exact`, against a list of all smaller automata.

use std::collections::HashSet;

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use rerail_hoa::{Acceptance, ErrorKind, Monitor, Options, Style};

use crate::support::condition::{self, Condition, fin};
use crate::support::explicit::{Edge, Explicit};
use crate::support::families::kuperberg_skrzypczak;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{language, min, options, run};

fn style(state_based: bool) -> Style {
    let mut style = Style::default();
    (style.exact, style.state_based) = (true, state_based);
    style
}

fn hasty() -> Options {
    options(|options| (options.budget, options.complete) = (0, true))
}

/// The complete result, once its language and its claim are checked. It starts from the minimal
/// automaton and has no budget, so that the exact search must do all the work.
fn exact(input: &Explicit, state_based: bool) -> Explicit {
    let result = language(min(input)).deterministic(&style(state_based), &hasty()).unwrap();
    let result = read(&result.to_hoa().unwrap());
    assert!(result.is_deterministic() && result.is_equivalent_to(input), "{input}");
    assert_eq!(result.header("minimality"), Some("proven"), "{input}");
    assert_eq!(result.header("lower-bound").unwrap(), result.states().to_string());
    assert!(
        !state_based
            || result.edges.iter().all(|row| row
                .iter()
                .flatten()
                .map(|edge| &edge.marks)
                .all_equal())
    );
    result
}

fn parity(colors: usize) -> Condition {
    Condition::parity(condition::Style::MIN_EVEN, colors)
}

fn rerailing_size(input: &Explicit) -> usize {
    language(input).minimal(&hasty()).state_count()
}

/// Four colors can count from 0 or from 1.
const COLORS: usize = 5;
/// The list is for one proposition.
const LETTERS: usize = 2;

/// A prefix and a loop.
type Sample = [Vec<usize>; 2];

/// They only save time: they refute most candidates before an exact comparison has to.
fn samples() -> Vec<Sample> {
    let words = |length| (0..length).map(|_| 0..LETTERS).multi_cartesian_product();
    let mut all = iproduct!((1..=5).flat_map(words), (0..=2).flat_map(words))
        .map(|(cycle, prefix)| [prefix, cycle])
        .collect_vec();
    let mut rng = Rng::with_seed(0);
    let mut word = |most| (0..rng.usize(1..=most)).map(|_| rng.usize(..LETTERS)).collect();
    all.extend((0..2000).map(|_| [word(8), word(24)]));
    all
}

/// The edges that the run takes for ever, given the target of each edge.
fn recurring(targets: &[usize], [prefix, cycle]: &Sample) -> impl Iterator<Item = usize> {
    let laps = || cycle.iter().cycle().take(targets.len() / LETTERS * cycle.len());
    let mut state =
        prefix.iter().chain(laps()).fold(0, |state, letter| targets[state * LETTERS + letter]);
    laps().map(move |letter| {
        let edge = state * LETTERS + letter;
        state = targets[edge];
        edge
    })
}

/// Lists all complete automata with up to some number of states, each under one numbering, and all
/// their colorings. It knows nothing of the forest.
struct Enumeration<'a> {
    wanted: &'a Explicit,
    states: usize,
    state_based: bool,
    samples: Vec<(&'a Sample, bool)>,
}

impl<'a> Enumeration<'a> {
    fn new(wanted: &'a Explicit, states: usize, state_based: bool, samples: &'a [Sample]) -> Self {
        let (targets, colors): (Vec<_>, Vec<_>) =
            wanted.all_edges().map(|edge| (edge.targets[0], edge.marks[0])).unzip();
        let accepts =
            |sample| recurring(&targets, sample).map(|edge| colors[edge]).min().unwrap() % 2 == 0;
        let samples = samples.iter().map(|sample| (sample, accepts(sample))).collect();
        Self { wanted, states, state_based, samples }
    }

    /// Whether the `targets` so far can be completed. States are numbered as they are reached.
    fn finds(&self, targets: &mut Vec<usize>) -> bool {
        let reached = targets.iter().max().map_or(1, |most| most + 1);
        if targets.len() == reached * LETTERS {
            return self.has_coloring(targets);
        }
        (0..self.states.min(reached + 1)).any(|target| {
            targets.push(target);
            let is_found = self.finds(targets);
            targets.pop();
            is_found
        })
    }

    /// Where an edge's color is kept.
    fn place(&self, edge: usize) -> usize {
        if self.state_based { edge / LETTERS } else { edge }
    }

    fn has_coloring(&self, targets: &[usize]) -> bool {
        // The places that each sample passes for ever, as bits.
        let mut cycles: Vec<(u32, bool)> = Vec::new();
        for &(sample, verdict) in &self.samples {
            let places =
                recurring(targets, sample).fold(0, |bits, edge| bits | 1 << self.place(edge));
            if cycles.contains(&(places, !verdict)) {
                return false;
            }
            cycles.extend((!cycles.contains(&(places, verdict))).then_some((places, verdict)));
        }
        self.extends(targets, &cycles, &mut Vec::new())
    }

    /// Whether the `colors` so far can be completed.
    fn extends(&self, targets: &[usize], cycles: &[(u32, bool)], colors: &mut Vec<usize>) -> bool {
        let is_right = |&(places, verdict): &(u32, bool)| {
            let seen = (0..colors.len()).filter(|place| places >> place & 1 == 1);
            places >> colors.len() != 0
                || seen.map(|at| colors[at]).min().is_some_and(|least| (least % 2 == 0) == verdict)
        };
        if !cycles.iter().all(is_right) {
            return false;
        }
        if colors.len() > self.place(targets.len() - 1) {
            let edge = |state, letter| {
                let at = state * LETTERS + letter;
                vec![Edge::new(targets[at], [colors[self.place(at)]])]
            };
            let states = targets.len() / LETTERS;
            return Explicit::from_fn(states, 1, COLORS, parity(COLORS), edge)
                .is_equivalent_to(self.wanted);
        }
        (0..COLORS).any(|color| {
            colors.push(color);
            let is_found = self.extends(targets, cycles, colors);
            colors.pop();
            is_found
        })
    }
}

/// A small automaton for the words that end in a random partial automaton, or for the others.
/// Such languages often need more states than their rerailing automaton has.
fn first_with_gap(rng: &mut Rng, propositions: usize, most: usize, state_based: bool) -> Explicit {
    loop {
        let nodes = rng.usize(3..=4);
        // State 0 waits, and the others are the partial automaton.
        let guessing =
            Explicit::from_fn(nodes + 1, propositions, 1, fin(0), |state, _| match state {
                0 => (0..=nodes).map(|target| Edge::new(target, [0])).collect(),
                _ => Vec::from_iter(
                    (rng.usize(..4) > 0).then(|| Edge::new(rng.usize(1..=nodes), [])),
                ),
            });
        let (language, mut options, mut style) = (language(&guessing), hasty(), style(state_based));
        let bound = language.minimal(&options).state_count();
        if bound >= most || language.minimal(&options).is_deterministic() {
            continue;
        }
        (options.budget, style.exact) = (200_000, false);
        let found = language.deterministic(&style, &options).unwrap();
        if found.lower_bound() > bound && found.state_count() <= most {
            let mut found = read(&found.to_hoa().unwrap());
            let shift = rng.usize(..2);
            found.all_edges_mut().for_each(|edge| edge.marks[0] += shift);
            return Explicit { sets: COLORS, condition: parity(COLORS), ..found.bare() };
        }
    }
}

/// With one color or one target changed, and perhaps with a state doubled first.
fn mutant(rng: &mut Rng, automaton: &Explicit, most: usize, state_based: bool) -> Explicit {
    let mut mutant = automaton.clone();
    let (mut state, letter) = (rng.usize(..mutant.states()), rng.usize(..mutant.letters()));
    if mutant.states() < most && rng.bool() {
        let twin = mutant.states();
        let original = std::mem::replace(&mut mutant.edges[state][letter][0].targets[0], twin);
        mutant.edges.push(mutant.edges[original].clone());
        state = twin;
    }
    let letter = rng.usize(..mutant.letters());
    if rng.usize(..3) == 0 {
        mutant.edges[state][letter][0].targets[0] = rng.usize(..mutant.states());
    } else {
        let (color, letters) = (rng.usize(..COLORS), 0..mutant.letters());
        for letter in letters.filter(|&other| state_based || other == letter) {
            mutant.edges[state][letter][0].marks = vec![color];
        }
    }
    mutant
}

/// Random automata nearly always meet the rerailing bound. So this walks from mutant to mutant among
/// those that do not, and shows `judge` each that it tries, with the size that is claimed for it.
fn walk(
    rng: &mut Rng,
    propositions: usize,
    most: usize,
    state_based: bool,
    mut judge: impl FnMut(&Explicit, usize),
) {
    let mut current = first_with_gap(rng, propositions, most - 1, state_based);
    for _ in 0..STEPS {
        let next = mutant(rng, &current, most, state_based);
        let size = exact(&next, state_based).states();
        // The mutant itself is a witness against any bound above its size.
        assert!(size <= next.states(), "{next}");
        judge(&next, size);
        if size > rerailing_size(&next) && colors_needed(&next) >= colors_needed(&current) {
            current = next;
        }
    }
}

const STEPS: usize = 60;

fn colors_needed(automaton: &Explicit) -> usize {
    automaton.alternations().into_iter().max().unwrap()
}

#[test]
fn no_automaton_has_a_state_less() {
    let samples = samples();
    for state_based in [false, true] {
        let tally = for_seeds(8, |rng, tally| {
            let mut seen = HashSet::new();
            walk(rng, 1, 6, state_based, |input, size| {
                let (is_above, colors) = (size > rerailing_size(input), colors_needed(input));
                if size > 5 || !is_above && colors < 4 || !seen.insert(min(input)) {
                    return;
                }
                let finds = |states| {
                    Enumeration::new(input, states, state_based, &samples).finds(&mut Vec::new())
                };
                assert!(!finds(size - 1), "{input}");
                // The list must not be blind.
                assert!(size > 4 || finds(size), "{input}");
                tally.note("two colors, above the bound", is_above && colors == 2);
                tally.note("three colors, above the bound", is_above && colors == 3);
                tally.note("four colors", colors == 4);
            });
        });
        tally.assert_each_at_least(2);
    }
}

#[test]
fn no_automaton_that_exists_is_ruled_out() {
    for state_based in [false, true] {
        let tally = for_seeds(30, |rng, tally| {
            let propositions = rng.usize(1..=2);
            walk(rng, propositions, 7, state_based, |input, size| {
                let (extras, colors) = (size - rerailing_size(input), colors_needed(input));
                let is_tight = size == input.states();
                tally.note("several extra states", is_tight && extras > 1);
                tally.note("three colors, above the bound", is_tight && extras > 0 && colors == 3);
                tally.note("four colors, above the bound", is_tight && extras > 0 && colors > 3);
            });
        });
        tally.assert_each_at_least(3);
    }
}

#[test]
fn a_minimal_buchi_automaton_has_a_state_for_each_goal_and_one_more() {
    let formula = "GFa & GFb & GFc & GFd";
    let arguments =
        ["min", "--exact", "-S", "--acceptance=buchi", "--stats=%s %b %a", "-f", formula];
    assert_eq!(run(&arguments, "").success(), "5 5 1\n");
}

#[test]
fn a_problem_that_is_too_large_is_refused_with_both_bounds() {
    let formula = "FG(a xor X[7]a) | FGb";
    let quick = run(&["min", "--dpw", "--budget=0", "--stats=%b to %s states", "-f", formula], "")
        .success();
    run(&["min", "--exact", "--budget=0", "-f", formula], "").refusal(quick.trim());
}

#[test]
fn several_pairs_are_refused() {
    run(&["min", "--exact", "--acceptance=rabin", "-f", "GFa"], "")
        .refusal("--exact only goes with");
    let mut style = style(false);
    style.acceptance = Acceptance::Streett;
    let refusal = language(kuperberg_skrzypczak(2)).deterministic(&style, &Options::default());
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_long_search_shows_both_bounds_and_can_be_cancelled() {
    let (language, monitor) = (language(kuperberg_skrzypczak(4)), Monitor::default());
    let options = options(|options| (options.budget, options.monitor) = (0, Some(monitor.clone())));
    let leaves = language.minimal(&options).state_count();
    std::thread::scope(|scope| {
        let search = scope.spawn(|| language.deterministic(&style(false), &options));
        let mut progress = monitor.progress();
        while progress.bounds.is_none_or(|[least, _]| least == leaves) && !search.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            progress = monitor.progress();
        }
        monitor.cancel();
        assert_eq!(search.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
        let [least, most] = progress.bounds.unwrap();
        assert!(leaves < least && least < most);
        assert_eq!(progress.to_string(), format!("exact search, {least} to {most} states"));
    });
}
