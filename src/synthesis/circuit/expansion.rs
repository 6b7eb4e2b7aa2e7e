//! Gates for a function that is given by where it must be true and where false.
//!
//! It is split at its first variable in the cheapest way that this allows: with no gate if one
//! function serves both sides, with two if one side can imply the other, and else with three, as in
//! Shannon's expansion.

use rustc_hash::FxHashMap;

use super::{Wire, Wiring};
use crate::ground::letters::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// A wire, and where it is true.
pub type Function = (Wire, LetterSet);

/// The wire for each variable of the diagrams.
pub type Source<'a> = &'a dyn Fn(u32) -> Result<Wire>;

/// How many edges of a plain graph take the memory of one function that is remembered.
const FUNCTION_WEIGHT: usize = 64;

pub struct Expansion {
    pub wiring: Wiring,
    known: FxHashMap<[LetterSet; 2], Function>,
    wires: FxHashMap<LetterSet, Wire>,
}

impl Expansion {
    pub fn new(wiring: Wiring) -> Self {
        Self { wiring, known: FxHashMap::default(), wires: FxHashMap::default() }
    }

    /// A function that is true `on` some letters, and false on those that are `off`.
    pub fn between(
        &mut self,
        ws: &mut Workspace,
        diagrams: &mut Diagrams,
        source: Source,
        [on, off]: [LetterSet; 2],
    ) -> Result<Function> {
        if on == Diagram::FALSE {
            return Ok((Wire::FALSE, Diagram::FALSE));
        }
        if off == Diagram::FALSE {
            return Ok((Wire::TRUE, Diagram::TRUE));
        }
        if let Some(&known) = self.known.get(&[on, off]) {
            return Ok(known);
        }
        ws.spend(diagrams.take_work())?;
        ws.monitor.go_on()?;
        ws.check_edges(FUNCTION_WEIGHT * self.known.len())?;
        let (wire, set) = self.split(ws, diagrams, source, [on, off])?;
        let opposite = diagrams.not(set)?;
        let wire = *self.wires.entry(set).or_insert(wire);
        self.wires.insert(opposite, !wire);
        self.known.extend([([on, off], (wire, set)), ([off, on], (!wire, opposite))]);
        Ok((wire, set))
    }

    fn split(
        &mut self,
        ws: &mut Workspace,
        diagrams: &mut Diagrams,
        source: Source,
        [on, off]: [LetterSet; 2],
    ) -> Result<Function> {
        let (variable, halves) = diagrams.descend(on, off);
        let (any_on, any_off) =
            (diagrams.or(halves[0].0, halves[1].0)?, diagrams.or(halves[0].1, halves[1].1)?);
        // Whether the function on each side can lie within that on the other.
        let is_within =
            [diagrams.and(halves[0].0, halves[1].1)?, diagrams.and(halves[1].0, halves[0].1)?]
                .map(|clash| clash == Diagram::FALSE);
        let Some(less) = is_within.iter().position(|&within| within) else {
            let low = self.between(ws, diagrams, source, halves[0].into())?;
            let high = self.between(ws, diagrams, source, halves[1].into())?;
            let set = diagrams.node(variable, [low.1, high.1])?;
            return Ok((self.wiring.choose(source(variable)?, [low.0, high.0]), set));
        };
        if is_within == [true; 2] {
            return self.between(ws, diagrams, source, [any_on, any_off]);
        }
        // One function serves both sides, and a second adds what only one of them needs.
        let both = self.between(ws, diagrams, source, [halves[less].0, any_off])?;
        let more = 1 - less;
        let rest = diagrams.without(halves[more].0, both.1)?;
        let extra = self.between(ws, diagrams, source, [rest, halves[more].1])?;
        let mut sets = [both.1; 2];
        sets[more] = diagrams.or(both.1, extra.1)?;
        let term = self.wiring.and(source(variable)?.inverted_if(more == 0), extra.0);
        Ok((self.wiring.or(both.0, term), diagrams.node(variable, sets)?))
    }
}
