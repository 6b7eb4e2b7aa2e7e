//! Seeded property tests, judged by the plain evaluator in `tests/support`.

#[path = "../support/mod.rs"]
mod support;

mod alternating;
mod boolean;
mod building;
mod canonicity;
mod chains;
mod co_buchi;
mod consumers;
mod deterministic;
mod dpw;
mod evaluator;
mod exact;
mod finite;
mod formulas;
mod hidden;
mod names;
mod natural;
mod nondeterministic;
mod queries;
mod questions;
mod realizability;
mod rerailing;
mod shapes;
mod specifications;
mod symbolic;
mod synthesis;
mod thresholds;
mod timed;
mod verification;
mod watch;
