//! Synthesis: who wins the game of a specification, and a small circuit for the winner. It may use
//! all wings above it.

// Each module uses only those above it.
pub mod circuit;

pub mod bounded;

pub mod explicit;

pub mod simplify;

pub mod symbolic;
