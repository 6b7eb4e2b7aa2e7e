//! Controllers and counterstrategies, read back from AIGER and run against the input.

use fastrand::Rng;
use itertools::Itertools;
use rerail_hoa::{Controller, Formula, Monitor, Options, Record, Semantics, Signal, Signals};

use crate::realizability::{specification, system_wins};
use crate::support::condition::Condition;
use crate::support::controller::Aiger;
use crate::support::explicit::Explicit;
use crate::support::lasso::Lasso;
use crate::support::ltl::Ltl;
use crate::support::random;
use crate::support::read::read;
use crate::support::tally::for_seeds;
use crate::support::tool::{language, options, parse};

/// The circuit, once all its forms are seen to agree.
fn circuit(rng: &mut Rng, controller: &Controller) -> Aiger {
    let circuit = Aiger::read(controller.to_aag().unwrap().as_bytes());
    assert_eq!(circuit, Aiger::read(&controller.to_aig().unwrap()));
    let (mut run, mut latches) = (controller.start(), vec![false; circuit.latches.len()]);
    for _ in 0..20 {
        let inputs = circuit.inputs.iter().map(|_| rng.bool()).collect_vec();
        let (outputs, next) = circuit.step(&latches, &inputs);
        assert_eq!(run.step(&inputs).unwrap(), outputs);
        latches = next;
    }
    assert!(run.step(&vec![false; circuit.inputs.len() + 1]).is_err());
    circuit
}

#[test]
fn the_winner_gets_a_circuit_that_wins_whatever_the_budget() {
    let tally = for_seeds(1200, |rng, tally| {
        let specification = specification(rng);
        let semantics = if rng.bool() { Semantics::Mealy } else { Semantics::Moore };
        let budget = rng.u64(..2) * 300_000;
        let (options, input) = (
            options(|options| (options.budget, options.strained) = (budget, rng.bool())),
            &specification.dpw,
        );
        let signals = Signals::new(None, None, semantics).unwrap();
        let synthesis = match rng.bool() {
            true => language(input).synthesize(&signals, &options).unwrap(),
            false => parse(input).synthesize(&signals, &options).unwrap(),
        };
        let is_system = synthesis.is_realizable();
        assert_eq!(is_system, system_wins(&specification, semantics), "{input}");

        let controller = synthesis.controller(&options).unwrap();
        let circuit = circuit(rng, &controller);
        circuit.assert_wins(input, is_system, is_system == (semantics == Semantics::Moore));
        let machine = read(&controller.to_hoa(&options).unwrap());
        assert!(machine.is_equivalent_to(&circuit.behaviour(&input.propositions).0), "{input}");
        tally.note("a controller with memory", is_system && !circuit.latches.is_empty());
        tally.note("a counterstrategy with memory", !is_system && !circuit.latches.is_empty());
    });
    tally.assert_each_at_least(30);
}

/// The word that `circuit` makes of a random lasso of inputs. Proposition `pN` is bit N.
fn play(rng: &mut Rng, circuit: &Aiger) -> Lasso {
    let length = rng.usize(1..=5);
    let letters = (0..length).map(|_| rng.usize(..8)).collect();
    let given = Lasso { letters, loop_start: rng.usize(..length) };
    let bit = |name: &String| 1 << name[1..].parse::<usize>().unwrap();
    let (mut places, mut letters) = (Vec::new(), Vec::new());
    let mut place = (0, vec![false; circuit.latches.len()]);
    while !places.contains(&place) {
        let mut letter = given.letters[place.0];
        let inputs = circuit.inputs.iter().map(|name| letter & bit(name) != 0).collect_vec();
        let (outputs, latches) = circuit.step(&place.1, &inputs);
        for ((name, _), value) in circuit.outputs.iter().zip(outputs) {
            letter = if value { letter | bit(name) } else { letter & !bit(name) };
        }
        letters.push(letter);
        let next = (given.after(place.0), latches);
        places.push(std::mem::replace(&mut place, next));
    }
    Lasso { letters, loop_start: places.iter().position(|earlier| *earlier == place).unwrap() }
}

/// The winner's circuit proves the verdict, and the definition of LTL judges its words.
#[test]
fn random_formulas_get_a_circuit_that_wins() {
    let names = ["p0", "p1", "p2"].map(String::from);
    let tally = for_seeds(1000, |rng, tally| {
        let [left, right] = [2..=9, 1..=6].map(|sizes| {
            let size = rng.usize(sizes);
            Ltl::random(rng, size, 3)
        });
        let formula = Ltl::Binary(rng.choice(['&', 'e', 'i']).unwrap(), [left, right].into());
        let text = formula.infix(rng, 0);
        let semantics = if rng.bool() { Semantics::Mealy } else { Semantics::Moore };
        let outputs = names[rng.usize(1..=2)..].iter().map(Signal::named).collect();
        let signals = Signals::new(None, Some(outputs), semantics).unwrap();
        let options = options(|options| (options.budget, options.strained) = (100_000, rng.bool()));
        let synthesis = text.parse::<Formula>().unwrap().synthesize(&signals, &options).unwrap();
        let is_system = synthesis.is_realizable();
        let circuit = circuit(rng, &synthesis.controller(&options).unwrap());
        for _ in 0..30 {
            let word = play(rng, &circuit);
            assert_eq!(formula.values(&word)[0], is_system, "{text}\n{circuit:?}\n{word:?}");
        }
        let moves_first = is_system == (semantics == Semantics::Moore);
        assert!(!moves_first || circuit.behaviour(&names).1, "{text}\n{circuit:?}");
        tally.note("a controller with memory", is_system && !circuit.latches.is_empty());
        tally.note("a counterstrategy with memory", !is_system && !circuit.latches.is_empty());
    });
    tally.assert_each_at_least(20);
}

fn controller(formula: &str, outputs: &str, options: &Options) -> Controller {
    let outputs = vec![outputs.parse::<Signal>().unwrap()];
    let signals = Signals::new(None, Some(outputs), Semantics::Mealy).unwrap();
    let synthesis = formula.parse::<Formula>().unwrap().synthesize(&signals, options).unwrap();
    assert!(synthesis.is_realizable(), "{formula}");
    synthesis.controller(options).unwrap()
}

#[test]
fn parts_with_separate_outputs_never_meet_in_one_automaton() {
    // Together they have 4^30 states.
    let parts = (0..30).map(|part| format!("G(r{part} <-> XX g{part})")).join(" & ");
    for formula in [parts.clone(), format!("GF r0 -> ({parts})")] {
        let controller =
            controller(&formula, "/g.*/", &options(|options| options.budget = 30_000_000));
        assert_eq!((controller.latch_count(), controller.gate_count()), (60, 0));
        let (mut run, rng) = (controller.start(), &mut Rng::with_seed(0));
        let word = (0..9).map(|_| (0..30).map(|_| rng.bool()).collect_vec()).collect_vec();
        let answers = word.iter().map(|letter| run.step(letter).unwrap()).collect_vec();
        assert_eq!(answers[2..], word[..7]);
    }
}

#[test]
fn with_too_many_inputs_to_sample_rare_ones_still_count() {
    let all = (0..24).map(|input| format!("r{input}")).join(" & ");
    let formula = format!("G(X g <-> (({all}) | (g & !r0)))");
    let controller = controller(&formula, "g", &options(|options| options.budget = 2_000_000));
    let circuit = circuit(&mut Rng::with_seed(0), &controller);
    for missing in 0..=24 {
        let inputs = (0..24).map(|input| input != missing).collect_vec();
        let (first, latches) = circuit.step(&vec![false; circuit.latches.len()], &inputs);
        assert_eq!(circuit.step(&latches, &inputs).0, [missing == 24 || first[0] && missing == 0]);
    }
}

/// Two specifications side by side, each with an output of its own. They share their input.
fn side_by_side(rng: &mut Rng) -> (Explicit, [Explicit; 2]) {
    let parts = [1, 2].map(|output| {
        let (structure, colors) = (random::transition_system(rng, 3, 2), rng.usize(2..=3));
        let factor = random::colored(rng, structure, colors);
        let mut part =
            Explicit::from_fn(3, 3, factor.sets, factor.condition.clone(), |state, letter| {
                factor.edges[state][letter & 1 | (letter >> output & 1) << 1].clone()
            });
        part.propositions = ["r", "g", "h"].map(String::from).into();
        part
    });
    (parts[0].product(&parts[1], Condition::and), parts)
}

#[test]
fn an_automaton_is_taken_apart_by_its_outputs() {
    let monitor = Monitor::recording();
    let options =
        options(|options| (options.budget, options.monitor) = (2_000_000, Some(monitor.clone())));
    let tally = for_seeds(300, |rng, tally| {
        let (both, parts) = side_by_side(rng);
        let semantics = if rng.bool() { Semantics::Mealy } else { Semantics::Moore };
        let signals = Signals::new(Some(vec![Signal::named("r")]), None, semantics).unwrap();
        let solved = |input: &Explicit| parse(input).synthesize(&signals, &options).unwrap();
        let synthesis = solved(&both);
        let is_system = synthesis.is_realizable();
        assert_eq!(is_system, parts.iter().all(|part| solved(part).is_realizable()), "{both}");
        let circuit = circuit(rng, &synthesis.controller(&options).unwrap());
        circuit.assert_wins(&both, is_system, is_system == (semantics == Semantics::Moore));
        let is_apart = |record: &Record| {
            record.route == "a group of outputs on its own" && record.outcome == "solved"
        };
        let groups = monitor.take_records().into_iter().filter(is_apart).map(|record| record.count);
        let is_taken_apart = groups.sum::<usize>() == 2;
        tally.note(
            "both outputs on their own, with memory",
            is_taken_apart && circuit.latches.len() > 1,
        );
    });
    tally.assert_each_at_least(10);
}

#[test]
fn an_automaton_gets_as_small_a_circuit_as_its_parts() {
    let options = options(|options| options.budget = 20_000_000);
    let size = |controller: Controller| controller.latch_count() + controller.gate_count();
    let parts = (0..3).map(|i| format!("(F(a{i} & X(b{i} U c{i})) <-> GF g{i})")).collect_vec();
    let whole = parts.join(" & ").parse::<Formula>().unwrap().language(&options).unwrap();
    let signals = Signals::new(None, Some(vec!["/g.*/".parse().unwrap()]), Semantics::Mealy);
    let synthesis = whole.synthesize(&signals.unwrap(), &options).unwrap();
    let part_size = size(controller(&parts[0], "g0", &options));
    assert!(size(synthesis.controller(&options).unwrap()) <= 3 * part_size);
}

#[test]
fn an_arbiter_needs_only_a_counter() {
    let requests = (0..6).map(|i| format!("G(r{i} -> F g{i})"));
    let exclusions = (0..6).array_combinations().map(|[i, j]| format!("G!(g{i} & g{j})"));
    let formula = requests.chain(exclusions).join(" & ");
    let controller = controller(&formula, "/g.*/", &options(|options| options.budget = 20_000_000));
    assert!(controller.latch_count() + controller.gate_count() <= 14);
    let (mut run, rng) = (controller.start(), &mut Rng::with_seed(0));
    let steps = (0..60).map(|_| run.step(&[(); 6].map(|()| rng.bool())).unwrap()).collect_vec();
    let granted =
        steps.iter().map(|grants| grants.iter().positions(|&g| g).exactly_one().ok().unwrap());
    assert!(granted.collect_vec().windows(6).all(|round| round.iter().all_unique()));
}
