//! Small deterministic parity automata.

mod budget;
mod machine;
mod memory;
mod pursuit;
mod resolve;
mod search;
mod shrink;
mod verify;

pub use budget::Budget;
pub use resolve::determinize;
