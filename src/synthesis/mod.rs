//! Reactive synthesis: the game of a specification, and a small circuit for its winner.
//!
//! The steps are [`game`], [`choices`], [`memory`], [`codes`], [`gates`] and [`optimize`].
//! [`search`] tries each in several ways, and [`mod@verify`] checks the result.

mod choices;
mod classes;
mod codes;
mod game;
mod gates;
mod memory;
mod openings;
mod optimize;
mod relation;
mod search;
mod verify;

pub use game::Arena;
pub use openings::Rules;
pub use search::small_circuit;
pub use verify::verify;
