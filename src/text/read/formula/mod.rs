//! Formulas and words, as Spot reads them.

mod dialects;
mod doubts;
pub mod endings;
mod infix;
mod lbt;
mod nodes;
mod operators;
mod outline;
mod texts;
mod word;

pub use doubts::glued_past;
pub use texts::{Reading, label, lbt, ltl, sections, word};
