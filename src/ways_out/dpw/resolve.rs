//! From the minimal forest to a deterministic parity automaton.
//!
//! No such automaton has fewer states than the forest. So if keeping one successor for each state
//! and letter gives the right language, the result is minimal. To *resolve* a component is to make
//! it deterministic, with more states if need be. Each root is resolved on its own, from the
//! innermost components out.

use super::bounds::{Dpw, Search};
use super::inside_out::resolutions_of;
use super::search::Resolver;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;
use crate::ways_out::verify::verify;

/// A deterministic automaton for the language of `minimal`. `given` is the cycle forest of the
/// input, if that is deterministic.
pub fn small_dpw(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
    budget: u64,
) -> Result<Forest> {
    Ok(dpw_with_bound(ws, minimal, given, Search::within(budget))?.forest)
}

/// As [`small_dpw`], with what the search has proven.
pub fn dpw_with_bound(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
    search: Search,
) -> Result<Dpw> {
    if !minimal.branches() {
        // The forest is deterministic already, so it can only be checked against the input.
        given.map_or(Ok(()), |given| verify(ws, given, minimal))?;
        return Ok(Dpw { forest: minimal.clone(), extras: Default::default() });
    }
    let fallbacks = given.map(|given| resolutions_of(ws, given, minimal, |_| {})).transpose()?;
    let mut resolver = Resolver::new(minimal, ws.next_steps(search.budget));
    let all_roots = |ws: &mut _| resolver.all_roots(ws, fallbacks.unwrap_or_default(), search);
    let (mut bounds, _) =
        ws.route("searching for a small deterministic automaton", all_roots, |(_, outcome)| {
            outcome.clone()
        })?;
    bounds.finish(ws)?;
    let dpw = bounds.join(ws)?;
    verify(ws, &dpw.forest, minimal)?;
    Ok(dpw)
}
