//! Reactive synthesis: the game of a specification, and a small circuit for its winner.
//!
//! The steps are [`game`], [`choices`], [`memory`], [`inputs`], [`codes`], [`gates`] and
//! [`optimize`]. [`search`] tries each in several ways, [`apart`] repeats that for independent
//! [`groups`] of outputs, and [`mod@verify`] checks the result.

mod apart;
mod choices;
mod classes;
mod codes;
mod game;
mod gates;
mod groups;
mod inputs;
mod memory;
mod openings;
mod optimize;
mod relation;
mod search;
mod verify;

pub use apart::winning_circuit;
pub use game::Arena;
pub use verify::{counterexample, verify, words};
