//! The exact search: a resolution with a given number of states, or the proof that there is none.
//!
//! Theorem 1 says which states every deterministic automaton has: one for each leaf of the forest.
//! So a SAT solver only has to find the *extra* states, and the edges on which the minimal automaton
//! branches. A clause too many would make a false proof. `docs/dpw.md` shows that each holds for the
//! normal form of every resolution, and has the facts that these files cite by number.

// Each module uses only those above it.
mod skeleton;

mod variables;

mod structure;

mod cycles;

mod solve;

pub use skeleton::{Marks, Skeleton};
pub use solve::resolution_with;
