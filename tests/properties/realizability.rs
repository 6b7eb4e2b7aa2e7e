//! `realizable`, against the textbook game on the input.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Options, Semantics};

use crate::support::explicit::Explicit;
use crate::support::game::{Game, priority_of};
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{min, parse, run};

pub struct Specification {
    /// A colored parity automaton.
    pub dpw: Explicit,
    /// As the bits of a letter.
    outputs: usize,
}

pub fn specification(rng: &mut Rng) -> Specification {
    let (states, propositions, sets) = (rng.usize(1..=12), rng.usize(2..=3), rng.usize(2..=6));
    let structure = random::structure(rng, states, propositions);
    let outputs = rng.usize(..1 << propositions);
    let indices = (0..propositions).filter(|index| outputs >> index & 1 == 1).join(" ");
    let automaton = random::colored(rng, structure, sets);
    Specification { dpw: automaton.with_header(format!("controllable-AP: {indices}")), outputs }
}

/// One player fixes its bits of the letter, and then the other one the rest.
pub fn system_wins(Specification { dpw, outputs }: &Specification, semantics: Semantics) -> bool {
    let (first, bits) = if semantics == Semantics::Moore { (0, *outputs) } else { (1, !outputs) };
    let mut game = Game::default();
    for _ in 0..dpw.states() {
        game.add(first, 0, Vec::new());
    }
    let sink = game.add(0, 1, vec![dpw.states()]);
    for (state, row) in dpw.edges.iter().enumerate() {
        for choice in (0..dpw.letters()).filter(|letter| letter & !bits == 0) {
            let step = |letter: usize| match row[letter].first() {
                Some(edge) => game.add(0, priority_of(edge.marks[0]), edge.targets.clone()),
                None => sink,
            };
            let steps = (0..dpw.letters()).filter(|l| l & bits == choice).map(step).collect();
            let reply = game.add(1 - first, 0, steps);
            game.vertices[state].successors.push(reply);
        }
    }
    game.even_wins(dpw.starts[0])
}

#[test]
fn the_verdict_is_that_of_the_game_on_the_input() {
    let tally = for_seeds(800, |rng, tally| {
        let specification = specification(rng);
        let (input, minimal) = (&specification.dpw, min(&specification.dpw));
        let outputs = input.propositions.iter().enumerate();
        let outputs = outputs.filter(|(index, _)| specification.outputs >> index & 1 == 1);
        let outputs = outputs.map(|(_, name)| name.as_str()).collect_vec();
        let [mealy, moore] = [Semantics::Mealy, Semantics::Moore].map(|semantics| {
            let expected = system_wins(&specification, semantics);
            let verdicts = [(parse(input.bare()), Some(&outputs[..])), (parse(&minimal), None)]
                .map(|(automaton, outputs)| {
                    automaton.is_realizable(outputs, semantics, &Options::default()).unwrap()
                });
            assert_eq!(verdicts, [expected; 2], "{semantics:?}\n{input}");
            expected
        });
        let result = read(&minimal);
        let odd_branching = result.edges.iter().flatten().any(|edges| edges.len() > 1);
        tally.note("even branching, realizable", result.is_alternating() && moore);
        tally.note("even branching, unrealizable", result.is_alternating() && !mealy);
        tally.note("odd branching, realizable", odd_branching && moore);
        tally.note("odd branching, unrealizable", odd_branching && !mealy);
        tally.note("branching, Mealy only", !result.is_deterministic() && mealy && !moore);
    });
    tally.assert_each_at_least(15);
}

#[test]
fn the_printed_game_and_the_printed_verdict_agree_with_it() {
    let rng = &mut Rng::with_seed(0);
    let specifications = (0..500).map(|_| specification(rng)).collect_vec();
    let stream = specifications.iter().map(|specification| &specification.dpw).join("");
    for (semantics, flag) in
        [(Semantics::Mealy, "--semantics=mealy"), (Semantics::Moore, "--semantics=moore")]
    {
        let expected = specifications
            .iter()
            .map(|specification| system_wins(specification, semantics))
            .collect_vec();
        assert!((100..400).contains(&expected.iter().filter(|&&wins| wins).count()));

        let games = Game::read_all(&run(&["realizable", flag, "--print-pg"], &stream).success());
        assert_eq!(games.iter().map(|game| game.even_wins(0)).collect_vec(), expected);

        let verdicts = run(&["realizable", flag], &stream);
        let line = |&wins: &bool| if wins { "REALIZABLE\n" } else { "UNREALIZABLE\n" };
        assert_eq!(
            (verdicts.status, verdicts.stdout),
            (Some(1), expected.iter().map(line).join(""))
        );
    }
}
