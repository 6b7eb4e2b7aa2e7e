//! The ground: what all algorithms stand on. It knows nothing of ω-automata, and uses no other
//! wing.

// Each module uses only those above it.
pub mod id;

pub mod limits;

pub mod walk;

pub mod error;

pub mod record;

pub mod monitor;

pub mod letters;

pub mod workspace;

pub mod turns;

pub mod bdd;

pub mod sat;

pub mod parallel;

pub mod graph;

pub mod game;

pub mod rules;
