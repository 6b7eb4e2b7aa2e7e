//! Which states of a tracker have the same language.

mod classes;
mod guess;
mod invariants;
mod layer_test;
mod pair_test;
mod samples;

pub use classes::residual_classes;
