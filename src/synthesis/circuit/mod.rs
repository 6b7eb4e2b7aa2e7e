//! Sequential circuits of AND gates, inverters and latches, as in AIGER.

mod expansion;
mod graph;
mod machine;
mod ports;
mod step;

pub use expansion::{Expansion, Function, Source};
pub use graph::{Circuit, Wire, Wiring};
pub use machine::MealyMachine;
pub use ports::{PortedCircuit, Ports};
