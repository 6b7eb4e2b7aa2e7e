//! LTL formulas in the form that algorithms work on.
//!
//! A reader gives an [`Expression`](super::formula::Expression). [`Formulas::of`] stores that and
//! returns an [`Ltl`], a handle whose top operator is a [`View`].

mod convert;
mod nesting;
mod store;
mod timers;
mod traverse;
mod view;

pub use nesting::Nesting;
pub use store::Formulas;
pub use timers::LONG;
pub use view::{Ltl, View};
