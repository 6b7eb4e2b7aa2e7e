//! A circuit with named ports, to be run or printed.

use std::borrow::Cow;

use super::Options;
use crate::given::automaton::{About, Alphabet};
use crate::ground::error::{Error, ErrorKind};
use crate::ground::letters::Diagrams;
use crate::synthesis::circuit::{MealyMachine, PortedCircuit, Ports};
use crate::text::print::{self, Mealy};
use crate::text::read;

/// A strategy, as a circuit of AND gates and latches. Get one from
/// [`Synthesis::controller`](crate::Synthesis::controller), or from AIGER.
#[derive(Clone)]
pub struct Controller {
    about: About,
    pub(super) ported: PortedCircuit,
    /// Of the inputs and of the outputs.
    names: [Vec<String>; 2],
}

/// A [`Controller`] at some point in time.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    controller: Cow<'a, Controller>,
    latches: Vec<bool>,
}

impl Controller {
    pub(super) fn new(about: About, ported: PortedCircuit) -> Self {
        let ports = &ported.ports;
        let name = |&proposition: &u32| about.alphabet.names[proposition as usize].clone();
        let names = [&ports.inputs, &ports.outputs].map(|side| side.iter().map(name).collect());
        Self { about, ported, names }
    }

    /// Reads ASCII or binary AIGER, also after a line `REALIZABLE`. Latches may start at 0 or 1.
    ///
    /// # Errors
    ///
    /// If the bytes are not a valid circuit, or a port has no name.
    pub fn from_aiger(bytes: &[u8]) -> Result<Self, Error> {
        let (circuit, [inputs, outputs]) = read::aiger(bytes)?;
        let (first, end) = (inputs.len() as u32, (inputs.len() + outputs.len()) as u32);
        let ports = Ports { inputs: (0..first).collect(), outputs: (first..end).collect() };
        let alphabet = Alphabet { names: [inputs, outputs].concat(), explicit: false };
        Ok(Self::new(About { alphabet, ..About::default() }, PortedCircuit { circuit, ports }))
    }

    /// The names of what it reads.
    pub fn inputs(&self) -> &[String] {
        &self.names[0]
    }

    /// The names of what it sets.
    pub fn outputs(&self) -> &[String] {
        &self.names[1]
    }

    /// The number of latches.
    pub fn latch_count(&self) -> usize {
        self.ported.circuit.latches.len()
    }

    /// The number of AND gates.
    pub fn gate_count(&self) -> usize {
        self.ported.circuit.gates.len()
    }

    /// A run before its first step.
    pub fn start(&self) -> Run<'_> {
        Run { controller: Cow::Borrowed(self), latches: vec![false; self.latch_count()] }
    }

    /// The circuit in ASCII AIGER.
    ///
    /// # Errors
    ///
    /// If two names would look the same. AIGER has no line breaks in names, so they become `\n`.
    pub fn to_aag(&self) -> Result<String, Error> {
        Ok(print::aag(&self.ported.circuit) + &self.symbols()?)
    }

    /// The circuit in binary AIGER.
    ///
    /// # Errors
    ///
    /// As for [`Self::to_aag`].
    pub fn to_aig(&self) -> Result<Vec<u8>, Error> {
        Ok([print::aig(&self.ported.circuit), self.symbols()?.into_bytes()].concat())
    }

    /// The Mealy machine of the circuit in HOA, as Spot's `ltlsynt` prints one.
    ///
    /// # Errors
    ///
    /// If it needs more than [`Options::max_states`] states, or another limit is reached.
    pub fn to_hoa(&self, options: &Options) -> Result<String, Error> {
        Ok(self.mealy(options)?.hoa()?)
    }

    /// The Mealy machine of the circuit in Graphviz's DOT.
    ///
    /// # Errors
    ///
    /// As for [`Self::to_hoa`].
    pub fn to_dot(&self, options: &Options) -> Result<String, Error> {
        Ok(self.mealy(options)?.dot()?)
    }

    fn symbols(&self) -> Result<String, Error> {
        print::symbols(&self.names).map_err(|name| {
            Error::new(ErrorKind::Unsupported, format!("two ports would be called {name} in AIGER"))
        })
    }

    fn mealy(&self, options: &Options) -> Result<Mealy<'_>, Error> {
        let ws = &mut options.workspace(Diagrams::default());
        let rows = MealyMachine::of(ws, &self.ported, true)?.rows;
        Ok(Mealy {
            about: &self.about,
            outputs: &self.ported.ports.outputs,
            rows,
            diagrams: ws.take_diagrams(),
        })
    }
}

impl Run<'_> {
    /// The same run with its own copy of the controller, so that it can outlive that.
    pub fn into_owned(self) -> Run<'static> {
        Run { controller: Cow::Owned(self.controller.into_owned()), latches: self.latches }
    }

    /// Takes a value for each of [`Controller::inputs`], and gives one for each of
    /// [`Controller::outputs`].
    ///
    /// # Errors
    ///
    /// If the number of values is wrong. The run then stays where it was.
    pub fn step(&mut self, inputs: &[bool]) -> Result<Vec<bool>, Error> {
        let circuit = &self.controller.ported.circuit;
        if inputs.len() != circuit.inputs {
            let message =
                format!("the controller has {} inputs, not {}", circuit.inputs, inputs.len());
            return Err(Error::new(ErrorKind::Signals, message));
        }
        Ok(circuit.step(&mut self.latches, inputs))
    }
}

impl std::fmt::Debug for Controller {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Controller")
            .field("inputs", &self.inputs())
            .field("outputs", &self.outputs())
            .finish_non_exhaustive()
    }
}
