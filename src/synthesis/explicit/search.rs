//! The search for a small circuit.
//!
//! We cannot tell which machine gives the best first circuit, or which of those shrinks best. So we
//! try a few machines, many first circuits for the smaller ones, and ever longer walks from the
//! best of those. The choices are random, from a fixed seed, and effort is counted in steps, so
//! runs repeat.
//!
//! Each variation gives a smaller circuit for some automaton of SYNTCOMP: the automaton as it was
//! given on `ltl2dba17`, playing without a look at the opponent's move and random ranks on
//! `amba_decomposed_encode_16`, codes from features on `ltl2dba02`, binary codes on `Automata`, and
//! dropping states on `ltl2dpa22`.

use fastrand::Rng;
use itertools::Itertools;

use super::choices::winning_choices;
use super::classes::Merger;
use super::codes::{self, Code};
use super::game::{Arena, Strategy};
use super::gates::first_circuit;
use super::inputs::with_fewer_inputs;
use super::memory::small_machine;
use super::openings::Openings;
use super::optimize::Walk;
use super::relation::{Port, Relation, latch_count};
use crate::ground::game::Player;
use crate::ground::graph::{Partial, Table};
use crate::ground::limits::{OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::rules::{Rules, Side};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{Forest, Move};
use crate::synthesis::circuit::{Circuit, Ports};

/// How many machines are built at most. Small ones take few steps, and soon repeat.
const MOST_MACHINES: usize = 64;
/// How many circuits get a walk. They share the steps, so more would make each walk short.
const FINALISTS: usize = 8;
/// A circuit of this size gets the whole budget, and a smaller one its share.
const FULL_SIZE: u64 = 48;
/// Until there is a circuit, its size is guessed as so many latches and gates for each state.
const SIZE_PER_STATE: usize = 8;

// The phases end when the effort divided by these is spent, counted from the start of the search.
// So a quarter goes to machines, a quarter to first circuits, and the other half to the walks.
const MACHINES_DIVISOR: u64 = 4;
const FIRST_CIRCUITS_DIVISOR: u64 = 2;

/// Merging the states of a machine may take the budget divided by this, and so may ignoring its
/// inputs. That is much, since all later steps work on the machine.
const MERGING_DIVISOR: u64 = 2;
/// Each game but the first gets the budget divided by this. It only adds variety.
const OTHER_GAME_DIVISOR: u64 = 64;
/// Building a further first circuit gets at most the budget divided by this, and so does one
/// descent. So several fit into their phase.
const ONE_CIRCUIT_DIVISOR: u64 = 16;
/// A build that takes so many times the steps of the first has a bad order of variables.
const SLOW_BUILD_FACTOR: u64 = 4;
/// It gets the budget divided by this on top, in case the first took next to nothing.
const BUILD_MARGIN_DIVISOR: u64 = 1024;
/// What trying a first circuit costs, however small it is.
const STEPS_PER_TRY: usize = 256;

/// Up to this size, a first circuit gets a descent, if the smallest first circuit had `size`.
fn worth_a_descent(size: usize) -> usize {
    2 * size + 8
}

/// Up to this size, a circuit gets a walk, if the best has `size` after its descent.
fn worth_a_walk(size: usize) -> usize {
    size + size / 2 + 2
}

struct Search<'a> {
    ws: &'a mut Workspace,
    rules: &'a Rules,
    player: Player,
    ports: Ports,
    random: Rng,
    /// The step from which the budget counts.
    start: u64,
    budget: u64,
}

/// A circuit with which the player of `side` wins. The `automata` are deterministic, with the
/// language of `forest`.
pub fn small_circuit(
    ws: &mut Workspace,
    forest: &Forest,
    automata: &[Table<Move>],
    side @ Side { rules, player }: Side,
    budget: u64,
) -> Result<Circuit> {
    let (ports, random, start) = (Ports::of(side), Rng::with_seed(0), ws.steps());
    let mut search = Search { ws, rules, player, ports, random, start, budget };
    let mut machines = search.machines(automata)?;
    machines.splice(..0, search.simplified(&machines[0], forest)?);
    let mut walks = search.first_circuits(&machines)?;
    // Successive halving: the rounds share the steps equally, and each keeps the better half.
    for rounds in (1..=u64::from(walks.len().ilog2()) + 1).rev() {
        let left = search.ws.steps_left(search.allowance(walks[0].size, 1));
        let steps = left / rounds / walks.len() as u64;
        for walk in &mut walks {
            let share = search.ws.next_steps(steps);
            search.ws.attempt("a walk over circuits", Allowance::ALL, |ws| {
                walk.wander(ws, &mut search.random, share)
            })?;
        }
        walks.sort_by_key(|walk| walk.size);
        walks.truncate(walks.len().div_ceil(2));
    }
    Ok(walks.swap_remove(0).best)
}

impl Search<'_> {
    /// The steps that a circuit of this `size` is worth, divided by `divisor`.
    fn effort(&self, size: usize, divisor: u64) -> u64 {
        self.budget / FULL_SIZE * FULL_SIZE.min(size as u64) / divisor
    }

    /// That effort, counted from the start of the search.
    fn allowance(&self, size: usize, divisor: u64) -> Allowance {
        Allowance::until(self.start.saturating_add(self.effort(size, divisor)))
    }

    /// Different machines, the smallest first.
    fn machines(&mut self, automata: &[Table<Move>]) -> Result<Vec<Partial>> {
        let mut games: Vec<(&Table<Move>, Strategy)> = Vec::new();
        // A player who need not see the opponent's move often needs less logic.
        let blind = Rules { first: self.player, ..self.rules.clone() };
        let all_rules = [self.rules, &blind].into_iter().dedup_by(|a, b| a.first == b.first);
        for (rows, rules) in automata.iter().cartesian_product(all_rules.collect_vec()) {
            let solve = |ws: &mut Workspace| Arena::new(ws, rows, rules)?.strategy(ws, rows.len());
            let strategy = match games.is_empty() {
                true => Some(solve(self.ws)?),
                false => {
                    let steps = Allowance::steps(self.budget / OTHER_GAME_DIVISOR);
                    self.ws.attempt("another game", steps, solve)?
                }
            };
            games.extend(
                strategy.filter(|solved| solved.winner == self.player).map(|solved| (rows, solved)),
            );
        }
        games.first().or_bug("two games of one language have different winners")?;
        self.ws.monitor.enter(Stage::Controller);
        self.start = self.ws.steps();
        let (mut machines, mut openings) = (Vec::<Partial>::new(), Openings::new(self.rules));
        for (round, (rows, strategy)) in games.iter().cycle().take(MOST_MACHINES).enumerate() {
            let fewest = machines.iter().map(Partial::len).min();
            let phase = |states| self.allowance(SIZE_PER_STATE * states, MACHINES_DIVISOR);
            if fewest.is_some_and(|states| self.ws.steps_left(phase(states)) == 0) {
                break;
            }
            let is_varied = round >= games.len() && self.random.bool();
            let random = is_varied.then_some(&mut self.random);
            let choices = winning_choices(self.ws, rows, strategy, random)?;
            let classes = Merger::new(self.ws, &choices, &mut openings, self.player)?;
            let merging = self.allowance(usize::MAX, MERGING_DIVISOR);
            let machine = small_machine(self.ws, classes, &mut self.random, merging)?;
            if !machines.contains(&machine) {
                machines.push(machine);
            }
        }
        machines.sort_by_key(Partial::len);
        Ok(machines)
    }

    /// `machine` without the inputs that it can spare, and with the states merged that this allows.
    fn simplified(&mut self, machine: &Partial, forest: &Forest) -> Result<Option<Partial>> {
        let losses =
            if self.player == Player::Even { &forest.clone().complement() } else { forest };
        let before = self.ws.steps();
        let steps = self.effort(SIZE_PER_STATE * machine.len(), MERGING_DIVISOR);
        let (inputs, allowance) = (&self.ports.inputs, Allowance::steps(steps));
        let mut result = with_fewer_inputs(self.ws, machine, inputs, losses, allowance)?;
        if let Some(choices) = &result {
            let mut openings = Openings::new(self.rules);
            let merger = Merger::new(self.ws, choices, &mut openings, self.player)?;
            // Merging gets as many steps again, and those that are left over.
            let rest = Allowance::until(before.saturating_add(2 * steps));
            result = Some(small_machine(self.ws, merger, &mut self.random, rest)?);
        }
        // These steps are not taken from the budget, all of which a large circuit needs.
        self.start += self.ws.steps() - before;
        Ok(result)
    }

    /// The best few, after a quick descent from each. There is at least one.
    fn first_circuits(&mut self, machines: &[Partial]) -> Result<Vec<Walk>> {
        let (mut walks, mut features) = (Vec::<Walk>::new(), vec![None; machines.len()]);
        // How large a first circuit may be and still get its descent.
        let (mut promising, mut allowance) = (usize::MAX, None);
        for round in 0.. {
            let best_size = walks.first().map_or(usize::MAX, |best| best.size);
            let phase = self.allowance(best_size, FIRST_CIRCUITS_DIVISOR);
            if round > 0 && self.ws.steps_left(phase) == 0 {
                break;
            }
            // The smallest machine comes first, and later the smaller ones are more likely.
            let bound = if round < 2 { 1 } else { self.random.u32(1..=machines.len() as u32) };
            let index = self.random.u32(0..bound) as usize;
            let machine = &machines[index];
            let features = match &mut features[index] {
                Some(known) => known,
                unknown => unknown.insert(codes::features(self.ws, machine, &self.ports)?),
            };
            self.ws.spend(STEPS_PER_TRY + machine.len() * features.len())?;
            let codes = match round {
                0 => codes::by_features(machine.len(), features, &mut self.random),
                _ => codes::any(self.ws, machine.len(), features, &mut self.random),
            };
            let before = self.ws.steps();
            let Some(mut walk) = self.first_circuit(machine, codes, allowance)? else { continue };
            let build_steps = self.ws.steps() - before;
            allowance.get_or_insert(
                SLOW_BUILD_FACTOR * build_steps + self.budget / BUILD_MARGIN_DIVISOR,
            );
            if walk.size <= promising {
                promising = promising.min(worth_a_descent(walk.size));
                let steps = self.ws.steps_left(phase).min(self.budget / ONE_CIRCUIT_DIVISOR);
                let share = self.ws.next_steps(steps);
                self.ws.attempt("a descent over circuits", Allowance::ALL, |ws| {
                    walk.descend(ws, &mut self.random, share)
                })?;
            }
            walks.insert(walks.partition_point(|other| other.size <= walk.size), walk);
            walks.truncate(FINALISTS);
        }
        let best = walks[0].size;
        walks.retain(|walk| walk.size <= worth_a_walk(best));
        Ok(walks)
    }

    /// With an `allowance` of steps, the variables are in a random order, and it may be given up.
    fn first_circuit(
        &mut self,
        machine: &Partial,
        codes: Vec<Code>,
        allowance: Option<u64>,
    ) -> Result<Option<Walk>> {
        let Self { ws, ports, random, .. } = self;
        let inputs =
            ports.inputs.iter().enumerate().map(|(index, input)| (input, Port::Input(index)));
        let outputs =
            ports.outputs.iter().enumerate().map(|(index, output)| (output, Port::Output(index)));
        let propositions = inputs
            .chain(outputs)
            .sorted_by_key(|&(proposition, _)| proposition)
            .map(|(_, port)| port);
        let mut order = (0..latch_count(&codes)).map(Port::Latch).chain(propositions).collect_vec();
        let (latches, mut turns) = (latch_count(&codes), (0..ports.outputs.len()).collect_vec());
        if allowance.is_some() {
            random.shuffle(&mut turns);
            random.shuffle(&mut order[..latches]);
            if random.bool() {
                order[latches..].reverse();
            }
            match random.u32(0..4) {
                0 => order.rotate_left(latches),
                1 => random.shuffle(&mut order),
                _ => {}
            }
        }
        let is_moore = self.rules.first == self.player;
        let build = |ws: &mut Workspace| {
            let mut relation = Relation::new(ws, machine, codes, ports, order, is_moore)?;
            let circuit = first_circuit(ws, &mut relation, &turns)?;
            Ok(Walk::new(ws, relation, circuit, random))
        };
        match allowance {
            None => build(ws).map(Some),
            Some(steps) => ws.attempt(
                "another first circuit",
                Allowance::steps(steps.min(self.budget / ONE_CIRCUIT_DIVISOR)),
                build,
            ),
        }
    }
}
