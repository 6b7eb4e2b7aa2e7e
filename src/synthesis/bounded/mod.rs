//! The search for short words with a SAT solver, as in bounded model checking (Biere et al., TACAS 1999).
//!
//! A formula becomes [`claims`] about single positions, and [`unrolling`] repeats those for ever longer
//! words. It can only show that there is a word. The `anzu` and `alaska` formulas of the benchmarks for
//! satisfiability need it, as their diagrams are large and their words short.

mod claims;
mod unrolling;

pub use unrolling::{Growth, Search};
