//! From an LTL formula to its minimal forest.
//!
//! `pieces` cuts a formula into a Boolean tree, `single` translates each piece, and `compose`
//! multiplies the tree out.

mod breakpoint;
mod compose;
mod countdowns;
mod derivatives;
mod finite;
mod past;
mod pieces;
mod single;
mod split;
mod unfold;
mod untangle;

pub use compose::{Translator, translate};
pub use finite::translate_finite;
pub use pieces::{Cut, Pieces};
