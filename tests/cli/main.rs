//! The command line, as its users meet it.

#[path = "../support/mod.rs"]
mod support;

mod answers;
mod benchmarks;
mod boolean;
mod chains;
mod conjoin;
mod errors;
mod faults;
mod files;
mod finite;
mod formulas;
mod help;
mod hoa;
mod limits;
mod output;
mod paper;
mod questions;
mod released;
mod requirements;
mod roles;
mod samples;
mod second_parser;
mod signals;
mod stalls;
mod streams;
mod synthesize;
mod tables;
mod tlsf;
mod tools;
mod typed;
mod verify;
mod wide;
