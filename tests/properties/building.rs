//! Automata built and results walked without text.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use itertools::Itertools;
use rerail_hoa::{
    Builder, Condition, Error, ErrorKind, Label, Language, Monitor, Options, Progress, Word,
};

use crate::support::condition::{Condition as Plain, fin, inf};
use crate::support::families::{guessed_distance, kuperberg_skrzypczak, one_state_rabin};
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{hoa_of, language, options, parse};

fn letter(names: &[String], bits: usize) -> Label {
    let literal = |(at, name)| match bits >> at & 1 {
        1 => Label::proposition(name),
        _ => !Label::proposition(name),
    };
    names.iter().enumerate().map(literal).fold(Label::constant(true), |a, b| a & b)
}

#[test]
fn a_built_automaton_is_the_one_that_its_text_gives() {
    for_seeds(300, |rng, _| {
        let structure = random::small_structure(rng);
        let plain: Plain = fin(0).and(inf(1)).or(inf(2));
        let input = random::marked(rng, structure, 3, plain);
        let condition = Condition::fin(0) & Condition::inf(1) | Condition::inf(2);
        let mut builder = Builder::new(&input.propositions, condition);
        let states = (0..input.states()).map(|_| builder.state()).collect_vec();
        builder.start(&[states[input.starts[0]]]);
        for (bits, state) in itertools::iproduct!(0..input.letters(), 0..input.states()) {
            for edge in &input.edges[state][bits] {
                let sets = edge.marks.iter().map(|&set| set as u32).collect_vec();
                let label = letter(&input.propositions, bits);
                builder.edge(states[state], label, &[states[edge.targets[0]]], &sets);
            }
        }
        let built = builder.build().unwrap().language(&Options::default()).unwrap();
        assert_eq!(hoa_of(&built), hoa_of(&language(&input)));
    });
}

#[test]
fn a_builder_refuses_what_the_reader_would() {
    let attempt = |names: &[&str], change: &dyn Fn(&mut Builder)| {
        let mut builder = Builder::new(names.iter().copied(), Condition::constant(true));
        change(&mut builder);
        builder.build().unwrap_err().to_string()
    };
    let foreign = Builder::new(["a"], Condition::inf(0)).state();
    assert!(attempt(&["a", "a"], &|_| ()).contains("twice"));
    assert!(attempt(&[], &|builder| builder.start(&[foreign])).contains("never defined"));
    assert!(attempt(&[], &|builder| builder.start(&[])).contains("at least one"));
    let with_edge = |name: &'static str, set| {
        attempt(&["a"], &move |builder| {
            let state = builder.state();
            builder.edge(state, Label::proposition(name), &[state], &[set]);
        })
    };
    assert!(with_edge("b", 0).contains("not listed"));
    assert!(with_edge("a", u32::MAX).contains("too many acceptance sets"));
}

#[test]
fn walking_a_result_shows_what_its_text_does() {
    for_seeds(300, |rng, _| {
        let minimal = language(random::deterministic(rng)).minimal(&Options::default());
        let text = read(&minimal.to_hoa().unwrap());
        for (state, row) in minimal.states().zip_eq(&text.edges) {
            let transitions = minimal.transitions(state).unwrap();
            for (bits, edges) in row.iter().enumerate() {
                let is_true = |name: &str| bits >> name[1..].parse::<usize>().unwrap() & 1 == 1;
                let reparsed = |label: &Label| label.to_string().parse::<Label>().unwrap();
                let taken = transitions.iter().filter(|each| reparsed(&each.label).holds(is_true));
                let walked = taken.flat_map(|each| {
                    each.targets.iter().map(|to| (to.index(), each.sets[0] as usize))
                });
                let printed =
                    edges.iter().flat_map(|e| e.targets.iter().map(|&to| (to, e.marks[0])));
                assert_eq!(walked.collect_vec(), printed.collect_vec());
            }
        }
    });
}

#[test]
fn words_and_warnings_need_no_text() {
    let monitor = Monitor::default();
    let options = options(|options| options.monitor = Some(monitor.clone()));
    let gfa = language(include_str!("../../fixtures/benchmarks/and-gf-2.hoa"));
    let example = gfa.example(&options).unwrap().unwrap();
    let word = Word::new(vec![Label::proposition("other")], example.cycle().to_vec()).unwrap();
    assert!(gfa.contains(&word, &options).unwrap());
    assert!(monitor.take_warnings().iter().exactly_one().unwrap().message.contains("\"other\""));
    assert!(Word::new(example.cycle().to_vec(), Vec::new()).is_none());
}

/// Cancels `work`, which would never end, once it has built much in `stage`.
fn assert_cancelled_within(stage: &str, work: fn(&Options) -> Option<Error>) {
    /// Far more than the inputs have, so the construction is under way.
    const BUILT: usize = 20_000;
    /// Ample on a busy machine, and over before work that goes on has filled the memory.
    const TIME_TO_STOP: Duration = Duration::from_secs(10);

    let monitor = Monitor::default();
    let options = options(|options| {
        (options.monitor, options.max_states) = (Some(monitor.clone()), usize::MAX);
    });
    let (sender, outcome) = mpsc::channel();
    thread::spawn(move || sender.send(work(&options)));
    let is_under_way = |progress: Progress| progress.stage == stage && progress.count >= BUILT;
    while !is_under_way(monitor.progress()) {
        let early = outcome.recv_timeout(Duration::from_millis(1));
        assert!(matches!(early, Err(RecvTimeoutError::Timeout)), "{stage}: {early:?}");
    }
    monitor.cancel();
    let error = outcome.recv_timeout(TIME_TO_STOP).expect("the work goes on");
    assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::Cancelled), "{stage}");
    assert_eq!(monitor.progress().stage, stage);
}

#[test]
fn another_thread_can_follow_and_cancel_a_call() {
    fn shared<T: Send + Sync + Clone>() {}
    shared::<Language>();
    assert_cancelled_within("nesting components", |options| {
        parse(one_state_rabin(14)).language(options).err()
    });
    assert_cancelled_within("subset construction", |options| {
        parse(guessed_distance(40)).language(options).err()
    });
    assert_cancelled_within("resolving branches", |options| {
        parse(kuperberg_skrzypczak(40)).to_dpw(&[], options).err()
    });
}
