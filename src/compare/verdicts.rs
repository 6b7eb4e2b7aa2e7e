//! The verdicts of many states on one periodic word.
//!
//! Reading the word once takes each state to another. Doing that again and again ends in a cycle,
//! and all states that lead into one cycle share its verdict.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::forest::Forest;
use crate::id::{Id, StateId};
use crate::letters::{Letter, Letters};
use crate::limits::{OrBug, Result};

/// Whether each of `states` accepts `word` repeated. They are sorted states of the tracker, and
/// the word leads from them to them.
pub fn verdicts(
    letters: &Letters,
    forest: &Forest,
    states: &[StateId],
    word: &[Letter],
) -> Result<Vec<bool>> {
    let step = |q, letter| forest.nodes.read(letters, q, letter)?.or_bug("a tracker lacks an edge");
    let ends: Vec<StateId> = if states.len() == forest.tracker_len() {
        // Composing from the end reads the table in order, which is much faster on large inputs.
        let prepend = |ends: Vec<StateId>, letter| -> Result<_> {
            let next: Vec<StateId> = states.iter().map(|&q| step(q, letter)).try_collect()?;
            Ok(next.into_iter().map(|q| ends[q]).collect())
        };
        word.iter().try_rfold(states.to_vec(), prepend)?
    } else {
        let position = |end| states.binary_search(&end).ok().or_bug("a loop leaves its class");
        let end = |&q| position(word.iter().try_fold(q, step)?).map(StateId::new);
        states.iter().map(end).try_collect()?
    };
    let mut verdicts: Vec<Option<bool>> = vec![None; states.len()];
    let mut visited = vec![false; states.len()];
    let mut walk = Vec::new();
    for mut at in 0..states.len() {
        while !std::mem::replace(&mut visited[at], true) {
            walk.push(at);
            at = ends[at].index();
        }
        let verdict = match verdicts[at] {
            Some(known) => known,
            None => periodic_verdict(letters, forest, states[at], word)?,
        };
        walk.drain(..).for_each(|at| verdicts[at] = Some(verdict));
    }
    verdicts.into_iter().collect::<Option<_>>().or_bug("a state got no verdict")
}

/// The verdict from a node to which some power of `word` returns: that of the deepest component
/// in which the word can go on for ever.
fn periodic_verdict(
    letters: &Letters,
    forest: &Forest,
    mut node: StateId,
    word: &[Letter],
) -> Result<bool> {
    let after = |from| {
        word.iter().try_fold(Some(from), |at, letter| match at {
            Some(at) => forest.nodes.read(letters, at, letter).copied(),
            None => Ok(None),
        })
    };
    // For each node, where the walk began that came to it. A walk that meets an earlier one dies
    // as that did, and one that meets itself has found a cycle.
    let mut walks: FxHashMap<StateId, StateId> = FxHashMap::default();
    'descent: loop {
        for &start in &forest.below[node] {
            let mut next = Some(start);
            while let Some(at) = next {
                match walks.insert(at, start) {
                    None => next = after(at)?,
                    Some(walk) if walk != start => break,
                    Some(_) => {
                        node = at;
                        continue 'descent;
                    }
                }
            }
        }
        return Ok(forest.is_accepting(node));
    }
}
