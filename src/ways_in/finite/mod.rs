//! Languages of finite traces, as minimal deterministic finite automata.

mod dfa;
mod marked;
mod subsets;
mod words;

pub use dfa::{Dfa, Step, StoredDfa};
pub use subsets::has_plain_marks;
pub use words::shortest_path;
