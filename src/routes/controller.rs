//! The explicit search for a circuit, on a language.

use std::sync::Arc;

use super::language::{Given, Minimal};
use crate::given::automaton::Deterministic;
use crate::ground::limits::Result;
use crate::ground::rules::Side;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{Forest, Stored};
use crate::paper::rebuild;
use crate::synthesis::circuit::{Circuit, PortedCircuit};
use crate::synthesis::explicit::{self};

/// How many steps minimizing a deterministic parity automaton is worth.
const MINIMIZING: usize = 1 << 24;

/// A language, as the search for a circuit takes it.
pub struct SearchInput {
    /// The minimal forest, or else one without branching.
    stored: Stored,
    /// The cycle forest of the input, if that is deterministic and larger.
    given: Option<Arc<Forest>>,
}

impl From<Minimal> for SearchInput {
    fn from(Minimal { stored, given, .. }: Minimal) -> Self {
        Self { stored, given: if let Given::Larger(forest) = given { Some(forest) } else { None } }
    }
}

impl SearchInput {
    /// A parity automaton is taken as it is if it is slow to minimize, as SYNTCOMP's
    /// `rladdergame_940` is.
    pub fn of_parity(ws: &mut Workspace, automaton: Deterministic) -> Result<Self> {
        let given = rebuild::bisimulation_cycle_forest(ws, automaton)?;
        let allowance = Allowance::steps(ws.threshold(MINIMIZING) as u64);
        let minimal =
            ws.attempt("minimizing", allowance, |ws| rebuild::minimized_if_needed(ws, &given))?;
        let (forest, given) = match minimal.flatten() {
            Some(minimal) => (minimal, Some(given.into())),
            None => (given, None),
        };
        Ok(Self { stored: Stored::take(ws, forest)?, given })
    }

    /// The language of all that a circuit does. This uses up the workspace's store.
    pub fn of_circuit(ws: &mut Workspace, ported: &PortedCircuit) -> Result<Self> {
        ws.take_diagrams();
        let words = explicit::words(ws, ported)?;
        let minimal = rebuild::minimized_if_needed(ws, &words)?.unwrap_or(words);
        Ok(Self { stored: Stored::take(ws, minimal)?, given: None })
    }

    /// A checked circuit with which the player of `side` wins.
    pub fn circuit(&self, ws: &mut Workspace, side: Side, budget: u64) -> Result<Circuit> {
        // The budget counts work on diagrams, which depends on what else is in the store.
        ws.take_diagrams();
        let mut load = |forest: &Arc<Forest>| {
            Stored { forest: forest.clone(), ..self.stored.clone() }.load(ws, None)
        };
        let forest = load(&self.stored.forest)?;
        let given = self.given.as_ref().map(load).transpose()?;
        let search =
            |ws: &mut _| explicit::winning_circuit(ws, &forest, given.as_ref(), side, budget);
        let circuit = ws.route("the search for a small circuit", search, described)?;
        let circuit = circuit.compacted();
        let verify = |ws: &mut Workspace| {
            let forest = self.stored.clone().resume(ws);
            explicit::verify(ws, &circuit, &forest, side)
        };
        ws.route("checking the circuit", verify, |()| "correct".into())?;
        Ok(circuit)
    }
}

pub fn described(circuit: &Circuit) -> String {
    format!("{} latches and gates", circuit.size())
}
