//! A result in its final shape: with acceptance sets for its colors, and perhaps without its sink.

mod finite;
mod minimized;
mod numbering;

pub use minimized::{Jump, Kind, Minimized};
pub use numbering::{Acceptance, Numbering, Parity};
