//! Solving groups of outputs apart, where no formula shows the parts.
//!
//! Let a winning circuit set all outputs but one group. What that leaves of the language is a
//! specification for the group alone, and any circuit for it can take over those outputs. If the
//! group is independent of the others, minimizing removes every trace of them. The result is always
//! right, and it is kept if it is smaller.
//!
//! The automaton for three copies of `F(a & X(b U c)) <-> GF g` needs this: its circuit has 21
//! latches and gates, and 53 without.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::groups::{Group, output_groups};
use super::search::small_circuit;
use crate::given::automaton::{Acceptance, Deterministic, Edge};
use crate::ground::game::Player;
use crate::ground::graph::{Interner, Pair, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Binding, Diagram, Diagrams, LetterSet};
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::rules::Side;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::compare::Comparison;
use crate::paper::forest::{Flat, Forest, Move};
use crate::paper::rebuild;
use crate::synthesis::circuit::{Circuit, MealyMachine, PortedCircuit, Ports};
use crate::ways_out::dpw;

/// The search for a small deterministic automaton gets the budget divided by this. It only prepares
/// the search for a circuit.
const DETERMINIZING_DIVISOR: u64 = 8;
/// Looking for groups gets the budget divided by this. There may be none.
const GROUPING_DIVISOR: u64 = 16;
/// The work on one group is given up after so many times its budget. The search may take all of
/// that once, and finding the group's language comes on top.
const GROUP_FACTOR: u64 = 2;

/// The whole specification, and the player whom the circuit is for.
struct Whole<'a> {
    minimal: &'a Forest,
    automaton: &'a Table<Move>,
    side: Side<'a>,
    ports: Ports,
}

/// A small circuit for the player of `side`, who wins on `minimal`. `given` is a larger forest for
/// the same language.
pub fn winning_circuit(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
    side: Side,
    budget: u64,
) -> Result<Circuit> {
    let automata = deterministic(ws, minimal, given, budget)?;
    let first = small_circuit(ws, minimal, &automata, side, budget)?;
    if first.size() <= 1 {
        return Ok(first);
    }
    let steps = Allowance::steps(budget / GROUPING_DIVISOR);
    let groups =
        ws.attempt("finding groups of outputs", steps, |ws| output_groups(ws, minimal, side))?;
    let Some(groups) = groups.filter(|groups| groups.len() > 1) else { return Ok(first) };
    let whole = Whole { minimal, automaton: &automata[0], side, ports: Ports::of(side) };
    let share = budget / groups.len() as u64;
    // Each circuit is the one before, with new gates for one more group.
    let mut circuits = vec![first];
    for group in groups {
        let replace = |ws: &mut _| whole.replaced(ws, &circuits[circuits.len() - 1], &group, share);
        let outcome = |circuit: &Option<_>| {
            (if circuit.is_some() { "solved" } else { "not separated" }).into()
        };
        circuits.extend(ws.route("a group of outputs on its own", replace, outcome)?);
    }
    circuits.into_iter().min_by_key(Circuit::size).or_bug("the first circuit is lost")
}

impl Whole<'_> {
    /// `circuit` with gates of its own for the `group`. `None` if that is not independent, or it
    /// takes too long.
    fn replaced(
        &self,
        ws: &mut Workspace,
        circuit: &Circuit,
        group: &Group,
        budget: u64,
    ) -> Result<Option<Circuit>> {
        let is_in_group = |output: usize| group.contains(&self.ports.outputs[output]);
        let circuit = circuit.only(|output| !is_in_group(output));
        let others = PortedCircuit { circuit, ports: self.ports.clone() };
        let search = |ws: &mut Workspace| {
            let rest = left_to(ws, group, self.automaton, &others)?;
            // The group is independent if the others spoil no word that is good for its player.
            let spoiled = [self.side.player == Player::Even, self.side.player == Player::Odd];
            if Comparison::of(self.minimal, &rest).witness(ws, &[spoiled])?.is_some() {
                return Ok(None);
            }
            let automata = deterministic(ws, &rest, None, budget)?;
            small_circuit(ws, &rest, &automata, self.side, budget).map(Some)
        };
        let steps = Allowance::steps(budget.saturating_mul(GROUP_FACTOR));
        let for_group = ws.attempt("a circuit for one group", steps, search)?.flatten();
        let source = |output| Some(is_in_group(output).into());
        Ok(for_group.map(|for_group| Circuit::join(&[others.circuit, for_group], source)))
    }
}

/// One or two deterministic automata for the language, the smaller first.
fn deterministic(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
    budget: u64,
) -> Result<Vec<Table<Move>>> {
    let small = dpw::small_dpw(ws, minimal, given, budget / DETERMINIZING_DIVISOR)?;
    // Now and then the automaton as it was given leads to the smaller circuit.
    let is_other =
        |given: &&Forest| !given.branches() && given.tracker_len() != small.tracker_len();
    let forests = [&small].into_iter().chain(given.filter(is_other));
    forests.map(|forest| Ok(Flat::of(ws, forest, Color(0))?.rows)).collect()
}

/// The minimal forest for what `automaton` accepts, if the circuit of the `others` sets all outputs
/// outside the `group`.
fn left_to(
    ws: &mut Workspace,
    group: &Group,
    automaton: &Table<Move>,
    others: &PortedCircuit,
) -> Result<Forest> {
    let (machine, ports) = (MealyMachine::of(ws, others, false)?, &others.ports);
    let highest = automaton.cells().iter().map(|step| step.color).max();
    let acceptance = &Acceptance::parity(highest.or_bug("an automaton has no edge")?.0 + 1);
    let mut pairs: Interner<Pair> = [[StateId::first(); 2]].into_iter().collect();
    let (mut rows, mut known) = (Table::default(), FxHashMap::default());
    while let Some([state, memory]) = pairs.visit() {
        let mut blocks = automaton.split(state).diagram()?;
        let functions = ports.outputs.iter().zip(&machine.outputs[memory]);
        for (&output, &function) in functions.filter(|(output, _)| !group.contains(output)) {
            blocks = match known.entry((blocks, output, function)) {
                Entry::Occupied(old) => *old.get(),
                Entry::Vacant(new) => {
                    *new.insert(substituted(&mut ws.letters.diagrams, blocks, output, function)?)
                }
            };
        }
        let (split, blocks) = ws.letters.split_by(blocks)?;
        let (split, overlaps) = ws.letters.meet(split, machine.rows.split(memory))?;
        let edge = |&(i, j): &(u32, u32)| {
            let step = automaton[state][blocks[i as usize] as usize];
            let target = pairs.intern([step.first, machine.rows[memory][j as usize].0]);
            Edge { target, marks: acceptance.of_color(step.color) }
        };
        let (mut edges, steps) = (overlaps.iter().map(edge).collect(), overlaps.len());
        rows.push_compressed(&mut ws.letters, split, &mut edges)?;
        let work = ws.letters.diagrams.take_work();
        ws.spend(work + ports.outputs.len() + steps)?;
        ws.check_states(Construction::Product, pairs.len(), automaton.len())?;
    }
    let forest = rebuild::bisimulation_cycle_forest(ws, Deterministic { rows, acceptance })?;
    Ok(rebuild::minimized_if_needed(ws, &forest)?.unwrap_or(forest))
}

/// The diagram with a function in the place of a variable. Its leaves may be any numbers.
fn substituted(
    diagrams: &mut Diagrams,
    diagram: Diagram,
    variable: u32,
    function: LetterSet,
) -> Result<Diagram> {
    let mut with = |value| {
        diagrams.bind(
            diagram,
            |tested| if tested == variable { Binding::To(value) } else { Binding::Kept },
        )
    };
    let [low, high] = [with(Diagram::FALSE)?, with(Diagram::TRUE)?];
    // The result is `high` where the function holds, and `low` elsewhere. `combine` takes only two
    // diagrams, so a first pass makes `low` 0 where the function holds, and adds 1 to it elsewhere.
    let low =
        diagrams.combine(function, low, |holds, leaf| if holds == 0 { leaf + 1 } else { 0 })?;
    diagrams.combine(low, high, |low, high| low.checked_sub(1).unwrap_or(high))
}
