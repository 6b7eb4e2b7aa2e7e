//! The symbolic route: a game on the small automata of a formula's pieces, which are never
//! multiplied out.
//!
//! Each piece gets a minimal automaton ([`shapes`]), whose state goes into a few latches
//! ([`encode`]). The connectives become an Emerson-Lei [`condition`]. [`zielonka`] solves the
//! [`game`], and its [`proof`] is checked. The proof also gives a [`strategy`], which
//! [`controller`] turns into a circuit. [`replay`] checks that circuit in its own game, and
//! [`plug`] puts any circuit into a new game to check it.

mod approximate;
mod condition;
mod controller;
mod counter;
mod crowds;
mod encode;
mod game;
mod gates;
mod history;
mod image;
mod machine;
mod objective;
mod plan;
mod plug;
mod proof;
mod reachable;
mod replay;
mod shapes;
mod solver;
mod stages;
mod strategy;
mod zielonka;

pub use approximate::Approximations;
pub use shapes::Shapes;
pub use solver::{Plugged, Solver};
pub use stages::StagedGame;
