//! LTL formulas in the form that algorithms work on.
//!
//! A reader gives an [`Expression`](super::formula::Expression). [`Formulas::of`] stores that and
//! returns an [`Ltl`], a handle whose top operator is a [`View`].

mod nesting;
mod store;
mod traverse;

pub use nesting::Nesting;
pub use store::{Formulas, Ltl, View};
