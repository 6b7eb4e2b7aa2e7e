//! Minimizes ω-automata as *rerailing automata* (Ehlers, arXiv 2503.08438).
//!
//! Rerailing automata generalize deterministic parity automata, are never larger, and have a
//! canonical minimal form that takes polynomial time to compute. That form is a [`Language`]. Every
//! way in ends in one, and every way out starts from one.
//!
//! ```
//! use rerail_hoa::{Automaton, Options};
//!
//! // "Infinitely often a", with one state more than it needs.
//! let automaton: Automaton = r#"
//!     HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY--
//!     State: 0     [0] 1 [!0] 0
//!     State: 1 {0} [0] 1 [!0] 0
//!     --END--"#
//!     .parse()?;
//!
//! let options = Options::default();
//! let language = automaton.language(&options)?;
//! assert!(language.contains(&"!a; cycle{a; !a}".parse()?, &options)?);
//!
//! let minimal = language.minimal(&options);
//! assert_eq!(minimal.state_count(), 1);
//! let again: Automaton = minimal.to_hoa()?.parse()?;
//! assert_eq!(again.language(&options)?, language);
//! # Ok::<(), rerail_hoa::Error>(())
//! ```
//!
//! A [`Reader`] takes streams of automata in the Hanoi Omega-Automata format (HOA), and a
//! [`Builder`] makes one without text. A [`Formula`] is LTL, and a [`Specification`] has
//! assumptions and guarantees, as in TLSF. [`Language::deterministic`] gives
//! automata for other tools, and [`Language::synthesize`] leads to a [`Controller`]. A [`Watch`]
//! gives verdicts on finite traces, and a [`Monitor`] follows and cancels long calls.
//!
//! The default feature `cli` is the command line. Turn it off to compile only the library.

// The wings. Each uses only those above it.
mod ground;

mod given;

mod paper;

mod ways_in;

mod ways_out;

mod synthesis;

mod text;

mod routes;

mod api;

#[cfg(feature = "cli")]
pub mod cli;

pub use api::{
    Builder, Condition, Controller, Difference, Formula, Label, Language, Operand, Options, Run,
    Semantics, Signal, Signals, Specification, State, Style, Synthesis, Transition, Violation,
    Watch, Word, rebuild,
};
pub use given::automaton::Automaton;
pub use given::finite::{Next, Traces};
pub use given::requirements::Requirement;
pub use given::roles::Roles;
pub use ground::error::{Error, ErrorKind, Location, Warning};
pub use ground::monitor::{Monitor, Progress};
pub use ground::record::Record;
#[doc(hidden)]
pub use routes::contest::Route;
pub use text::print::Layout;
pub use text::read::{Chunk, Reader};
pub use ways_out::present::{Acceptance, Minimized, Parity};
