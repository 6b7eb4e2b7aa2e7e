//! What users call. Each operation makes one workspace, hands it to a route, and puts what went
//! wrong into words. It may use all other wings.

// Each module uses only those above it.
mod condition;

mod label;

mod walk;

mod builder;

mod options;

mod language;

mod joint;

mod word;

mod chain;

mod claim;

mod controller;

mod signals;

mod formula;

mod specification;

#[cfg(feature = "hoars")]
mod hoars;

mod operations;

mod outputs;

mod ports;

mod queries;

mod questions;

mod explanation;

mod shorthands;

mod synthesis;

mod verification;

mod watch;

pub use builder::Builder;
pub use claim::Violation;
pub use condition::Condition;
pub use controller::{Controller, Run};
pub use formula::Formula;
pub use label::Label;
pub use language::Language;
pub use options::Options;
pub use outputs::Style;
pub use questions::Operand;
pub use shorthands::{Difference, rebuild};
pub use signals::{Semantics, Signal, Signals};
pub use specification::Specification;
pub use synthesis::Synthesis;
pub use walk::{State, Transition};
pub use watch::Watch;
pub use word::Word;
