//! Gates for the functions of a controller.
//!
//! Multiplexers are always quick to build. An expansion that uses the don't-cares can be slow, but
//! takes SYNTCOMP's `KitchenTimerV3` from 116 latches and gates to 77.

use rustc_hash::FxHashMap;

use super::machine::Machine;
use crate::ground::bdd::{Bdd, Variable};
use crate::ground::letters::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::{OrBug, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::{Allowance, Workspace};
use crate::synthesis::circuit::{Circuit, Expansion, Ports, Source, Wire, Wiring};

/// An output or the next value of a latch. It must be `function` where `care` holds.
pub struct Driver {
    pub variable: Variable,
    pub function: Bdd,
    pub care: Bdd,
}

/// The `drivers` are the machine's outputs, and then the latches. Each optional step gets a
/// `share`.
pub fn gates(
    ws: &mut Workspace,
    machine: &Machine,
    mut drivers: Vec<Driver>,
    ports: &Ports,
    share: Allowance,
) -> Result<Circuit> {
    // In a store of their own, the order of the variables can suit just these functions.
    let (Machine { controlled, observed, .. }, mut bdds) = (machine, machine.game.bdds.clone());
    bdds.keep_only(drivers.iter_mut().flat_map(|driver| [&mut driver.function, &mut driver.care]));
    ws.attempt("reordering", share, |ws| bdds.reorder(ws))?;

    let (outputs, latches) = drivers.split_at(controlled.signals.len());
    debug_assert!(
        outputs.iter().zip(&controlled.signals).all(|(driver, signal)| driver.variable == signal.1)
    );
    let input = |&(proposition, variable): &(u32, Variable)| {
        Some((variable, Wire::of(1 + ports.inputs.iter().position(|&input| input == proposition)?)))
    };
    let first_latch = 1 + ports.inputs.len();
    let sources = latches
        .iter()
        .enumerate()
        .map(|(index, latch)| (latch.variable, Wire::of(first_latch + index)));
    let sources = sources.chain(observed.signals.iter().filter_map(input));
    let sources: FxHashMap<u32, Wire> =
        sources.map(|(variable, wire)| (bdds.level(variable), wire)).collect();
    let build = |ws: &mut Workspace, uses_freedom: bool| {
        let (mut diagrams, mut copies, mut sources) =
            (Diagrams::default(), FxHashMap::default(), sources.clone());
        let (mut expansion, mut known) =
            (Expansion::new(Wiring::new(ports.inputs.len(), latches.len())), FxHashMap::default());
        let mut wires = Vec::new();
        for Driver { variable, function, care } in &drivers {
            let function = bdds.export(ws, function, &mut diagrams, &mut copies)?;
            let source = |level| sources.get(&level).copied().or_bug("a function reads too much");
            let wire = if uses_freedom {
                let care = bdds.export(ws, care, &mut diagrams, &mut copies)?;
                let [on, off] = [diagrams.and(care, function)?, diagrams.without(care, function)?];
                expansion.between(ws, &mut diagrams, &source, [on, off])?.0
            } else {
                multiplexers(&mut expansion.wiring, &diagrams, &source, &mut known, function)?
            };
            sources.entry(bdds.level(*variable)).or_insert(wire);
            wires.push(wire);
        }
        let next = wires.split_off(outputs.len());
        let by_proposition: FxHashMap<_, _> =
            controlled.signals.iter().map(|&(proposition, _)| proposition).zip(wires).collect();
        let outputs = ports
            .outputs
            .iter()
            .map(|output| by_proposition.get(output).copied().unwrap_or(Wire::FALSE));
        Ok(expansion.wiring.finish(outputs.collect(), next).swept())
    };
    let plain = build(ws, false)?;
    let expanded = ws.attempt("gates with don't-cares", share, |ws| build(ws, true))?;
    Ok(expanded.filter(|circuit| circuit.size() < plain.size()).unwrap_or(plain))
}

/// A multiplexer for each node of a diagram. That takes three gates, or one if a child is constant.
fn multiplexers(
    wiring: &mut Wiring,
    diagrams: &Diagrams,
    source: Source,
    known: &mut FxHashMap<LetterSet, Wire>,
    function: LetterSet,
) -> Result<Wire> {
    let plan = |_: &mut _, set: LetterSet| Ok(((), diagrams.children(set)));
    let build = |wiring: &mut Wiring, set, (), sides: Vec<Wire>| {
        let [low, high] = sides[..] else {
            return Ok(Wire::FALSE.inverted_if(set == Diagram::TRUE));
        };
        Ok(wiring.choose(source(diagrams.variable(set))?, [low, high]))
    };
    bottom_up(wiring, known, function, plan, build)
}
