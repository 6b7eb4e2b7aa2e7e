//! From text to automata, labels and words. `grammar/` states what is accepted.

mod algebra;
mod body;
mod chunk;
mod condition;
mod fault;
mod foreign;
mod formula;
mod header;
mod labels;
mod place;
mod properties;
mod reader;
mod stream;
mod token;
mod word;

pub use chunk::Chunk;
pub use reader::Reader;
pub use word::{label, word};
