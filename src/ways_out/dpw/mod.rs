//! Small deterministic parity automata, with their colors on edges or on states.

mod bounds;
mod coloring;
mod copies;
mod exact;
mod inside_out;
mod marked;
mod memory;
mod pursuit;
mod resolve;
mod sat;
mod search;
mod shrink;
mod state_based;

pub use bounds::{Proof, Search};
pub use resolve::{dpw_with_bound, small_dpw};
pub use state_based::{color_states, state_based};
