//! From a strategy on the latches of its game to a small circuit.
//!
//! The states that the strategy never comes to, the lost ones among them, are don't-cares
//! throughout. First we drop the moves that depend on some latch or input, wherever other moves are
//! left. Then the outputs are fixed one after the other. Last, each function drops the variables
//! that it can do without, and only the latches that are still read get gates. So the circuit keeps
//! the specification's own latches, and their next values.
//!
//! Dropping moves takes SYNTCOMP's `round_robin_arbiter` for 10 from 38 latches and gates to 25.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::gates::{Driver, gates};
use super::machine::Machine;
use crate::ground::bdd::{Bdd, Bdds, Variable};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::{Allowance, Workspace};
use crate::synthesis::circuit::{Circuit, Ports};

/// Each optional step gets the budget divided by this. There are up to seven, and they leave most
/// of the budget to the explicit search.
const STEP_DIVISOR: u64 = 32;
/// Dropping variables gets the budget divided by this, for all functions together.
const FITTING_DIVISOR: u64 = 16;
/// How often moves are dropped. With fewer moves the machine comes to fewer states, which may let
/// it drop more.
const DROPPING_ROUNDS: usize = 2;

/// A circuit, with what makes it quick to check.
pub struct Blueprint {
    pub circuit: Circuit,
    /// For each latch of the circuit, the latch of the machine that it copies.
    pub originals: Vec<Variable>,
    /// The machine's states stay among these.
    pub invariant: Bdd,
}

/// The optional work takes about `budget` steps at most.
pub fn blueprint(
    ws: &mut Workspace,
    machine: &mut Machine,
    ports: &Ports,
    budget: u64,
) -> Result<Blueprint> {
    let share = Allowance::steps(budget / STEP_DIVISOR);
    let mut states =
        machine.game.bdds.exists(ws, &machine.controlled.hidden, [&machine.moves, &Bdd::TRUE])?;
    states = !&machine.game.bdds.exists(ws, &machine.observed.hidden, [&!&states, &Bdd::TRUE])?;
    let mut invariants = vec![states.clone()];
    for _ in 0..DROPPING_ROUNDS {
        let moves = machine.moves.clone();
        let reached =
            ws.attempt("finding the reachable states", share, |ws| machine.reachable(ws, &moves))?;
        let is_exact = reached.is_some();
        states = reached.unwrap_or(states);
        invariants.push(states.clone());
        ws.attempt("dropping latches", share, |ws| machine.forget(ws, &states))?;
        if !is_exact {
            break;
        }
    }
    let (outputs, mut steps) = machine.outputs(ws, &states)?;
    let reached = ws.attempt("finding the reachable states", share, |ws| {
        let equations: Vec<_> =
            outputs.iter().map(|output| machine.equation(ws, output)).try_collect()?;
        let moves = machine.game.bdds.all(ws, equations)?;
        let reached = machine.reachable(ws, &moves)?;
        machine.game.bdds.and(ws, &reached, &moves).inspect(|_| invariants.push(reached))
    })?;
    steps = reached.unwrap_or(steps);
    let drivers = machine.drivers(ws, outputs, &steps, budget / FITTING_DIVISOR)?;
    let originals =
        drivers[machine.controlled.signals.len()..].iter().map(|latch| latch.variable).collect();
    let invariant = machine.game.bdds.all(ws, invariants)?;
    Ok(Blueprint { circuit: gates(ws, machine, drivers, ports, share)?, originals, invariant })
}

impl Machine {
    /// For one latch or input after the other, keeps only the moves that are allowed whatever its
    /// value is, if that leaves a move in all `states`.
    fn forget(&mut self, ws: &mut Workspace, states: &Bdd) -> Result<()> {
        let mut moves = self.game.bdds.or(ws, &self.moves, &!states)?;
        let read = self.game.bdds.support(ws, &moves)?.into_iter().sorted();
        let (latches, mut signals): (Vec<_>, Vec<_>) =
            read.partition(|variable| self.latches.contains_key(variable));
        signals.retain(|&variable| self.observed.signals.iter().any(|signal| signal.1 == variable));
        // The latches of the counters were made late, so they are tried late. They are the best to
        // keep.
        for variable in latches.into_iter().chain(signals) {
            let hidden = self.game.bdds.hidden(vec![variable]);
            let blind = !&self.game.bdds.exists(ws, &hidden, [&!&moves, &Bdd::TRUE])?;
            if self.game.bdds.exists(ws, &self.controlled.hidden, [&blind, &Bdd::TRUE])?
                == Bdd::TRUE
            {
                (self.moves, moves) = (blind.clone(), blind);
            }
        }
        Ok(())
    }

    /// A function for each output, which may read the earlier ones, and the steps that they make.
    fn outputs(&mut self, ws: &mut Workspace, states: &Bdd) -> Result<(Vec<Driver>, Bdd)> {
        // Each entry has one more output quantified, from the last one back.
        let mut possible = vec![self.moves.clone()];
        for &(_, variable) in self.controlled.signals.iter().skip(1).rev() {
            let hidden = self.game.bdds.hidden(vec![variable]);
            let last = &possible[possible.len() - 1];
            possible.push(self.game.bdds.exists(ws, &hidden, [last, &Bdd::TRUE])?);
        }
        let (mut steps, mut drivers) = (states.clone(), Vec::new());
        for (_, variable) in self.controlled.signals.clone() {
            let moves = possible.pop().or_bug("an output is lost")?;
            let hidden = self.game.bdds.hidden(vec![variable]);
            let literal = self.game.bdds.literal(variable);
            let [may_lack, may_hold] = [!&literal, literal]
                .map(|value| self.game.bdds.exists(ws, &hidden, [&moves, &value]));
            let (may_lack, may_hold) = (may_lack?, may_hold?);
            let is_forced = self.game.bdds.xor(ws, &may_lack, &may_hold)?;
            let care = self.game.bdds.and(ws, &is_forced, &steps)?;
            let [from_upper, from_lower] =
                [may_hold, !&may_lack].map(|bound| self.game.bdds.simplified(ws, &bound, &care));
            let function = self.game.bdds.smaller(ws, [from_upper?, from_lower?])?;
            let driver = Driver { variable, function, care: Bdd::TRUE };
            let equation = self.equation(ws, &driver)?;
            steps = self.game.bdds.and(ws, &steps, &equation)?;
            drivers.push(driver);
        }
        Ok((drivers, steps))
    }

    fn equation(&mut self, ws: &mut Workspace, output: &Driver) -> Result<Bdd> {
        Ok(!&self.game.bdds.xor(ws, &self.game.bdds.literal(output.variable), &output.function)?)
    }

    /// The outputs, and then the latches that they need. Every step that the circuit makes is among
    /// the `steps`.
    fn drivers(
        &mut self,
        ws: &mut Workspace,
        mut drivers: Vec<Driver>,
        steps: &Bdd,
        budget: u64,
    ) -> Result<Vec<Driver>> {
        let (outputs, allowance) = (drivers.len(), ws.next_steps(budget));
        let lasting = ws.attempt("don't-cares", allowance, |ws| {
            self.game.bdds.and(ws, steps, &self.unsettled)
        })?;
        let mut index = 0;
        while index < drivers.len() {
            let care = lasting.as_ref().filter(|_| index >= outputs).unwrap_or(steps);
            let is_needed = |latch| drivers.iter().any(|driver| driver.variable == latch);
            if let Some(new) = ws.attempt("don't-cares", allowance, |ws| {
                self.fitted(ws, &drivers[index], care, is_needed)
            })? {
                drivers[index] = new;
            }
            for variable in
                self.game.bdds.support(ws, &drivers[index].function)?.into_iter().sorted()
            {
                let next = self
                    .latches
                    .get(&variable)
                    .filter(|_| drivers.iter().all(|driver| driver.variable != variable));
                drivers.extend(next.map(|next| Driver {
                    variable,
                    function: next.clone(),
                    care: Bdd::TRUE,
                }));
            }
            index += 1;
        }
        Ok(drivers)
    }

    /// A driver that agrees with `driver` where `care` holds, and reads as few variables as we can
    /// find. We first try to drop the latches that no other driver needs, as `is_needed` tells.
    fn fitted(
        &mut self,
        ws: &mut Workspace,
        driver: &Driver,
        care: &Bdd,
        is_needed: impl Fn(Variable) -> bool,
    ) -> Result<Driver> {
        let (bdds, variable) = (&mut self.game.bdds, driver.variable);
        let read = bdds.support(ws, &driver.function)?;
        let care = projected(ws, bdds, care, &read)?;
        let mut sides =
            [bdds.and(ws, &care, &driver.function)?, bdds.and(ws, &care, &!&driver.function)?];
        let is_extra_latch =
            |source: &Variable| self.latches.contains_key(source) && !is_needed(*source);
        for source in read.into_iter().sorted_by_key(|source| (!is_extra_latch(source), *source)) {
            let hidden = bdds.hidden(vec![source]);
            let [on, off] =
                sides.each_ref().map(|side| bdds.exists(ws, &hidden, [side, &Bdd::TRUE]));
            let [on, off] = [on?, off?];
            if !bdds.meets(ws, &on, &off)? {
                sides = [on, off];
            }
        }
        let care = bdds.or(ws, &sides[0], &sides[1])?;
        let function = bdds.simplified(ws, &sides[0], &care)?;
        // Gates may read any variable of `care`, but only the latches that `function` reads get
        // built. So `care` must read no others.
        let read = bdds.support(ws, &function)?;
        Ok(Driver { variable, function, care: projected(ws, bdds, &care, &read)? })
    }
}

/// Where `set` holds for some values of the variables that are not `kept`.
fn projected(
    ws: &mut Workspace,
    bdds: &mut Bdds,
    set: &Bdd,
    kept: &FxHashSet<Variable>,
) -> Result<Bdd> {
    let others =
        bdds.support(ws, set)?.into_iter().filter(|variable| !kept.contains(variable)).collect();
    let others = bdds.hidden(others);
    bdds.exists(ws, &others, [set, &Bdd::TRUE])
}
