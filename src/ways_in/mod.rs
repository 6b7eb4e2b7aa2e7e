//! Ways in: from formulas, and from automata that the paper does not take, to the minimal form.
//! These can be exponential. They use the paper and the wings above it.

// Each module uses only those above it.
pub mod co_buchi;

pub mod boolean;

pub mod determinize;

pub mod finite;

pub mod translate;
