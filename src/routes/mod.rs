//! Routes: the one place that chooses among the algorithms of the wings above it, and records its
//! choices for `-v`. It knows nothing of text.

// Each module uses only those above it.
pub mod language;

pub mod automata;

pub mod words;

pub mod parts;

pub mod hidden;

pub mod contest;

pub mod question;

pub mod satisfiability;

pub mod controller;

pub mod circuits;

pub mod verification;

pub mod diagnosis;

pub mod specification;
