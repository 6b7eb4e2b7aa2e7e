//! The verdicts of many states on one periodic word.

use rustc_hash::FxHashMap;

use crate::id::{Id, StateId};
use crate::letters::{Letter, Letters};
use crate::rebuild::Forest;

/// Whether each of `states` accepts `word` repeated. They are sorted states of the tracker, and
/// the word leads from them to them.
pub fn verdicts(
    letters: &Letters,
    forest: &Forest,
    states: &[StateId],
    word: &[Letter],
) -> Vec<bool> {
    let step = |q: StateId, letter| forest.nodes.read(letters, q, letter).unwrap_or(q);
    let ends: Vec<StateId> = if states.len() == forest.tracker_len() {
        // Composing from the end reads the table in order, which is much faster on large inputs.
        let prepend = |ends: Vec<StateId>, letter| {
            let next: Vec<StateId> = states.iter().map(|&q| step(q, letter)).collect();
            next.into_iter().map(|q| ends[q]).collect()
        };
        word.iter().rfold(states.to_vec(), prepend)
    } else {
        let position = |end| StateId::new(states.partition_point(|&other| other < end));
        states.iter().map(|&q| position(word.iter().fold(q, step))).collect()
    };
    let mut verdicts: Vec<Option<bool>> = vec![None; states.len()];
    let mut visited = vec![false; states.len()];
    let mut walk = Vec::new();
    for mut at in 0..states.len() {
        while !std::mem::replace(&mut visited[at], true) {
            walk.push(at);
            at = ends[at].index();
        }
        let verdict =
            verdicts[at].unwrap_or_else(|| periodic_verdict(letters, forest, states[at], word));
        walk.drain(..).for_each(|at| verdicts[at] = Some(verdict));
    }
    verdicts.into_iter().flatten().collect()
}

/// The verdict from a node to which some power of `word` returns: that of the deepest component
/// in which the word can go on for ever.
fn periodic_verdict(
    letters: &Letters,
    forest: &Forest,
    mut node: StateId,
    word: &[Letter],
) -> bool {
    let after =
        |from| word.iter().try_fold(from, |at, letter| *forest.nodes.read(letters, at, letter));
    // The start of the walk that first came to each node. Earlier walks all ended.
    let mut walks: FxHashMap<StateId, StateId> = FxHashMap::default();
    let mut periodic = |start: StateId| {
        let mut at = start;
        loop {
            match walks.insert(at, start) {
                None => at = after(at)?,
                Some(walk) => return (walk == start).then_some(at),
            }
        }
    };
    while let Some(deeper) = forest.below[node].iter().find_map(|&child| periodic(child)) {
        node = deeper;
    }
    forest.is_accepting(node)
}
