//! Sequential circuits of AND gates, inverters and latches, as in AIGER.

mod graph;
mod machine;
mod step;

pub use graph::{Builder, Circuit, Wire};
pub use machine::{Machine, Ports};
