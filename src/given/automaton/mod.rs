//! The kinds of automata that we work on, and the plain constructions on them.

mod acceptance;
mod alphabet;
mod assemble;
mod body;
mod branching;
mod cycles;
mod deterministic;
mod given;
mod merge;
mod parity;
pub mod runs;
pub mod subsets;

pub use acceptance::{Acceptance, Mark, MarksId, Term, TermId};
pub use alphabet::Alphabet;
pub use assemble::{Assembler, SetFormula};
pub use body::{Body, Choice, Edge, Spelling};
pub use branching::{Branch, Branches, Branching, ChoiceId};
pub use cycles::{Cycle, Cycles, EdgeId, MarkedEdge};
pub use deterministic::Deterministic;
pub use given::{About, Automaton, ChainLevel};
