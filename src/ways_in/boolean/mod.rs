//! Boolean combinations of many languages, minimized after each step.

mod growth;
mod pool;
mod unrelated;

pub use pool::{Pool, settles};
