//! From results to text.

mod clusters;
mod dot;
mod formula;
mod hoa;
mod labels;
mod names;
mod pgsolver;

pub use dot::dot;
pub use formula::{formula, lasso};
pub use hoa::hoa;
pub use pgsolver::pgsolver;
