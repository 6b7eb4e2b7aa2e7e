//! Minimizes ω-automata as *rerailing automata* (Ehlers, arXiv 2503.08438).
//!
//! Rerailing automata generalize deterministic parity automata, are never larger, and have a
//! canonical minimal form that takes polynomial time to compute. Input and output are in the Hanoi
//! Omega-Automata format (HOA).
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
//! let minimal = automaton.minimize(&options)?;
//! assert_eq!(minimal.state_count(), 1);
//!
//! let again: Automaton = minimal.to_hoa()?.parse()?;
//! assert!(again.difference(&automaton, &options)?.is_none());
//! assert!(again.accepts("!a; cycle{a; !a}", &options)?);
//! # Ok::<(), rerail_hoa::Error>(())
//! ```
//!
//! Use a [`Reader`] for streams. The other operations are methods of [`Automaton`], and
//! [`rebuild()`] for chains.

// Each module uses only those above it.
mod id;

mod limits;

mod error;

mod letters;

mod workspace;

mod graph;

mod game;

mod automaton;

mod formula;

mod read;

mod decompose;

mod rebuild;

mod dpw;

mod synthesis;

mod print;

mod pipeline;

pub mod cli;

pub use automaton::Automaton;
pub use error::{Error, ErrorKind, Location};
pub use pipeline::{Difference, Options, Semantics, Violation, rebuild};
pub use print::{Minimized, Parity};
pub use read::Reader;
