//! From a source of components to the minimal forest.

mod levels;
mod minimize;
mod recurse_build;
mod residuals;

pub use levels::{from_levels, into_levels, is_co_buchi};
pub use minimize::{
    bisimulation_cycle_forest, cycle_forest, from_cycles, from_rerailing, from_source,
    minimized_if_needed,
};
pub use recurse_build::recurse_build;
