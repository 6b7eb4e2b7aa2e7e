//! Checking circuits, explaining conflicts, and circuits from the symbolic game.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Controller, Formula, Monitor, Options, Route, Semantics, Specification};

use crate::support::controller::Aiger;
use crate::support::lasso::Lasso;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::options;
use crate::symbolic::{demands, implication, signals};

/// The formula of a random specification, over all of `p0` to `p3` in their order.
fn formula(lines: &[Vec<String>; 2]) -> Formula {
    format!("(p0 | p1 | p2 | p3 | 1) & ({})", implication(lines)).parse().unwrap()
}

fn semantics(rng: &mut Rng) -> Semantics {
    if rng.bool() { Semantics::Mealy } else { Semantics::Moore }
}

#[test]
fn the_symbolic_game_gives_the_winner_a_circuit_that_wins() {
    let tally = for_seeds(500, |rng, tally| {
        let (formula, semantics) = (formula(&demands(rng)), semantics(rng));
        let options = options(|options| {
            (options.route, options.strained) = (Some(Route::Symbolic), rng.bool());
            options.budget = rng.choice([0, 30_000, 10_000_000]).unwrap();
        });
        let synthesis = formula.synthesize(&signals("/p[23]/", semantics), &options).unwrap();
        let controller =
            synthesis.controller(&options).unwrap_or_else(|e| panic!("{e}\n{formula}"));
        let circuit = Aiger::read(controller.to_aag().unwrap().as_bytes());
        let plain = Options::default();
        let automaton =
            formula.language(&plain).unwrap().deterministic(&Default::default(), &plain).unwrap();
        let is_system = synthesis.is_realizable();
        let moves_first = is_system == (semantics == Semantics::Moore);
        circuit.assert_wins(&read(&automaton.to_hoa().unwrap()), is_system, moves_first);
        tally.note("a controller with memory", is_system && !circuit.latches.is_empty());
        tally.note("a counterstrategy with memory", !is_system && !circuit.latches.is_empty());
    });
    tally.assert_each_at_least(10);
}

/// ASCII AIGER as other tools may write it: with gaps in the numbers, gates in any order, and
/// latches that are negated and start at 1.
fn scrambled(rng: &mut Rng, Aiger { inputs, outputs, latches, gates }: &Aiger) -> String {
    let (first_latch, first_gate) = (1 + inputs.len(), 1 + inputs.len() + latches.len());
    let mut numbers = (1..2 * (first_gate + gates.len())).collect_vec();
    rng.shuffle(&mut numbers);
    numbers.insert(0, 0);
    let flips = (0..first_gate + gates.len())
        .map(|node| (first_latch..first_gate).contains(&node) && rng.bool());
    let flips = flips.map(usize::from).collect_vec();
    let literal = |old: usize| 2 * numbers[old / 2] + ((old % 2) ^ flips[old / 2]);
    let counts = [numbers.len(), inputs.len(), latches.len(), outputs.len(), gates.len()];
    let mut lines = vec![format!("aag {}", counts.iter().join(" "))];
    lines.extend((1..first_latch).map(|node| (2 * numbers[node]).to_string()));
    for (node, &next) in (first_latch..).zip(latches) {
        lines.push(format!(
            "{} {} {}",
            2 * numbers[node],
            literal(next) ^ flips[node],
            flips[node]
        ));
    }
    lines.extend(outputs.iter().map(|output| literal(output.1).to_string()));
    let gate = |(node, &[left, right]): (usize, &[usize; 2])| {
        format!("{} {} {}", 2 * numbers[node], literal(left), literal(right))
    };
    let mut gates = (first_gate..).zip(gates).map(gate).collect_vec();
    rng.shuffle(&mut gates);
    lines.extend(gates);
    lines.extend(inputs.iter().enumerate().map(|(index, name)| format!("i{index} {name}")));
    lines.extend(outputs.iter().enumerate().map(|(index, (name, _))| format!("o{index} {name}")));
    lines.join(if rng.bool() { "\n" } else { "\r\n" }) + "\nc\nanything\n"
}

/// Gives one gate, latch or output another operand.
fn change(rng: &mut Rng, circuit: &mut Aiger) {
    let first_gate = 1 + circuit.inputs.len() + circuit.latches.len();
    let any = rng.usize(..2 * (first_gate + circuit.gates.len()));
    match rng.usize(..circuit.gates.len() + circuit.latches.len() + 1) {
        gate if gate < circuit.gates.len() => {
            circuit.gates[gate][rng.usize(..2)] = rng.usize(..2 * (first_gate + gate))
        }
        latch if latch > circuit.gates.len() => {
            circuit.latches[latch - circuit.gates.len() - 1] = any
        }
        _ => circuit.outputs[rng.usize(..2)].1 = any,
    }
}

#[test]
fn verifying_agrees_with_the_plain_evaluator_on_circuits_with_one_change() {
    let tally = for_seeds(500, |rng, tally| {
        let (formula, plain) =
            (formula(&demands(rng)), options(|options| options.budget = 100_000));
        let synthesis = formula.synthesize(&signals("/p[23]/", Semantics::Mealy), &plain).unwrap();
        if !synthesis.is_realizable() {
            return;
        }
        let right = synthesis.controller(&plain).unwrap();
        assert_eq!(
            Controller::from_aiger(&right.to_aig().unwrap()).unwrap().to_aag().unwrap(),
            right.to_aag().unwrap()
        );
        let language = formula.language(&plain).unwrap();
        let automaton =
            read(&language.deterministic(&Default::default(), &plain).unwrap().to_hoa().unwrap())
                .completed();
        for _ in 0..3 {
            let mut circuit = Aiger::read(&right.to_aig().unwrap());
            change(rng, &mut circuit);
            let words = circuit.behaviour(&automaton.propositions).0;
            let is_right = words.is_within(&automaton);
            let changed = Controller::from_aiger(scrambled(rng, &circuit).as_bytes()).unwrap();
            let mut answers = vec![language.counterexample(&changed, Semantics::Mealy, &plain)];
            for route in [Route::Explicit, Route::Symbolic] {
                let options = options(|options| {
                    (options.route, options.strained) = (Some(route), rng.bool())
                });
                answers.push(formula.counterexample(&changed, Semantics::Mealy, &options));
            }
            for answer in answers.into_iter().map(Result::unwrap) {
                assert_eq!(answer.is_none(), is_right, "{formula}\n{circuit:?}");
                let word =
                    answer.map(|word| Lasso::read(&word.to_string(), &automaton.propositions));
                let shows_it = |word: &Lasso| words.accepts(word) && !automaton.accepts(word);
                assert!(word.iter().all(shows_it), "{formula}\n{circuit:?}\n{word:?}");
            }
            tally.note("still right", is_right);
            tally.note("wrong", !is_right);
            tally.note("wrong, with memory", !is_right && !circuit.latches.is_empty());
        }
    });
    tally.assert_each_at_least(10);
}

#[test]
fn each_explanation_is_unrealizable_and_minimal() {
    let explicit = options(|options| options.route = Some(Route::Explicit));
    let tally = for_seeds(400, |rng, tally| {
        let ([assumed, mut promised], signals) =
            (demands(rng), signals("/p[123]/", semantics(rng)));
        promised.extend(demands(rng)[1].clone());
        let whole: Formula = implication(&[assumed.clone(), promised]).parse().unwrap();
        let specification = Specification::from_formula(&whole).unwrap();
        let wins = |kept: &[usize]| {
            let lines =
                kept.iter().map(|&index| specification.guarantees()[index].to_line().unwrap());
            let formula: Formula =
                implication(&[assumed.clone(), lines.collect()]).parse().unwrap();
            formula.has_controller(&signals, &explicit).unwrap()
        };
        let conflict = specification.conflict(&signals, &Options::default()).unwrap();
        assert_eq!(
            conflict.is_none(),
            whole.has_controller(&signals, &explicit).unwrap(),
            "{whole}"
        );
        let Some(conflict) = conflict else { return };
        assert!(!wins(&conflict), "{whole}");
        for fewer in conflict.iter().copied().combinations(conflict.len() - 1) {
            assert!(wins(&fewer), "{whole}");
        }
        for guarantee in conflict.iter().map(|&index| &specification.guarantees()[index]) {
            let column = guarantee.location().unwrap().column;
            assert!(
                whole.to_string().chars().skip(column - 1).join("").starts_with(guarantee.text())
            );
        }
        tally.note("several guarantees", conflict.len() > 1);
    });
    tally.assert_each_at_least(10);
}

#[test]
fn assumptions_get_a_warning_just_if_the_system_can_make_them_fail() {
    let explicit = options(|options| options.route = Some(Route::Explicit));
    let tally = for_seeds(400, |rng, tally| {
        let (lines, signals) = (demands(rng), signals("/p[23]/", semantics(rng)));
        let monitor = Monitor::default();
        let options =
            options(|options| (options.monitor, options.explain) = (Some(monitor.clone()), true));
        // The guarantees end in `& 1`, so the formula has no further `->` at its top.
        let whole: Formula = implication(&lines).parse().unwrap();
        whole.has_controller(&signals, &options).unwrap();
        let warnings =
            monitor.take_warnings().into_iter().map(|warning| warning.message).join("\n");
        let failure: Formula = implication(&[lines[0].clone(), vec!["0".into()]]).parse().unwrap();
        let is_empty = failure
            .language(&explicit)
            .unwrap()
            .complement(&explicit)
            .unwrap()
            .example(&explicit)
            .unwrap()
            .is_none();
        let is_breakable = failure.has_controller(&signals, &explicit).unwrap() && !is_empty;
        assert_eq!(warnings.contains("can never hold"), is_empty, "{whole}");
        assert_eq!(warnings.contains("can force the assumptions"), is_breakable, "{whole}");
        tally.note("unsatisfiable", is_empty);
        tally.note("breakable", is_breakable);
    });
    tally.assert_each_at_least(5);
}
