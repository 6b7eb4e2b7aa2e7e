//! What users call. Each operation makes one workspace, hands it to a route, and puts what went
//! wrong into words. It may use all other wings.

mod builder;
mod chain;
mod claim;
mod condition;
mod controller;
mod explanation;
mod formula;
#[cfg(feature = "hoars")]
mod hoars;
mod joint;
mod label;
mod language;
mod operations;
mod options;
mod outputs;
mod ports;
mod queries;
mod shorthands;
mod signals;
mod specification;
mod synthesis;
mod verification;
mod walk;
mod watch;
mod word;

pub use builder::Builder;
pub use claim::Violation;
pub use condition::Condition;
pub use controller::{Controller, Run};
pub use formula::Formula;
pub use label::Label;
pub use language::Language;
pub use options::Options;
pub use outputs::Style;
pub use shorthands::{Difference, rebuild};
pub use signals::{Semantics, Signal, Signals};
pub use specification::Specification;
pub use synthesis::Synthesis;
pub use walk::{State, Transition};
pub use watch::Watch;
pub use word::Word;
