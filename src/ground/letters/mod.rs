//! Symbolic letters: sets and partitions of the alphabet, without ever listing its letters.

mod blocks;
mod diagrams;
mod fold;
mod import;
mod inspect;
mod isop;
mod memo;
mod overlay;
mod splits;
mod sums;
mod word;

pub use blocks::BlockSets;
pub use diagrams::{Diagram, Diagrams, LetterSet, NO_VARIABLE};
pub use fold::Binding;
pub use import::Import;
pub use isop::Isop;
pub use overlay::Overlay;
pub use splits::{Block, Letters, Overlaps, Split};
pub use sums::Literal;
pub use word::{Lasso, Letter};
