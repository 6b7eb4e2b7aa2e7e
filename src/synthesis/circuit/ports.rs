//! Connecting a circuit to the propositions of a specification.

use super::Circuit;
use crate::ground::rules::Side;

/// The proposition behind each input and each output of a circuit.
#[derive(Clone)]
pub struct Ports {
    pub inputs: Vec<u32>,
    pub outputs: Vec<u32>,
}

/// A circuit together with its ports, so that it reads and writes letters.
#[derive(Clone)]
pub struct PortedCircuit {
    pub circuit: Circuit,
    pub ports: Ports,
}

impl Ports {
    /// Those of a circuit that plays for one side. Neither has a port for a hidden input.
    pub fn of(Side { rules, player }: Side) -> Self {
        let is_output = |&proposition: &u32| rules.owners[proposition as usize] == player;
        let (outputs, inputs) = (0..rules.owners.len() as u32)
            .filter(|proposition| !rules.hidden.contains(proposition))
            .partition(is_output);
        Self { inputs, outputs }
    }
}
