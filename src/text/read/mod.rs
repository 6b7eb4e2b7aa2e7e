//! From text to automata, formulas, specifications, words and circuits. `grammar/` states what is accepted.

mod aiger;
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
mod tlsf;
mod token;

pub use aiger::aiger;
pub use chunk::Chunk;
pub use formula::{Reading, glued_past, label, lbt, ltl, sections, word};
pub use reader::Reader;
pub use tlsf::{Tlsf, TlsfInfo, is_tlsf_name, tlsf};
