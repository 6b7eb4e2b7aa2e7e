//! From any nondeterministic or alternating automaton to its minimal forest, by way of a Büchi
//! automaton. That can take exponential time.
//!
//! `emerson_lei` and `miyano_hayashi` make the Büchi automaton, `slices` cuts it up, and `safra`
//! determinizes each slice.

mod alternating;
mod buchi;
mod emerson_lei;
mod hide;
mod inside;
mod miyano_hayashi;
mod obligations;
mod safra;
mod simulation;
mod slices;
mod tree;

pub use alternating::from_alternating;
pub use hide::{hide, hide_determined};
pub use inside::InsideSccs;
pub use miyano_hayashi::Alternating;
pub use obligations::Obligations;
pub use slices::from_nondeterministic;
