//! Testing the classes by running each state side by side with the first of its class.
//!
//! That is quick if the runs soon meet, as two runs in one state need no more watching.
//!
//! `shift-register` of `cargo bench` needs this test: the layer test is quadratic on it.

use rustc_hash::FxHashSet;

use super::guess::{CONFLICT_STEPS, Conflict, Guess};
use crate::ground::graph::{Pair, Product};
use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::compare::{Comparison, DIFFERENT};

/// Whether about `steps` were enough to prove the classes or to split one.
pub fn test_pairs(ws: &mut Workspace, guess: &mut Guess, steps: usize) -> Result<bool> {
    let mut conflicts = Vec::new();
    let mut is_proved = false;
    if let Some((product, is_complete)) =
        ws.attempt("the pairs of the pair test", Allowance::steps(steps as u64), |ws| {
            pairs(ws, guess, steps)
        })?
    {
        // An incomplete product can show a conflict but prove nothing, so it gets few steps.
        let steps = if is_complete { steps } else { steps.min(guess.forest.nodes.cells().len()) };
        let search = |ws: &mut Workspace| find_conflicts(ws, guess, &product, &mut conflicts);
        is_proved = ws.attempt("the pair test", Allowance::steps(steps as u64), search)?.is_some()
            && is_complete;
    }
    guess.split_by_conflicts(ws, conflicts)?;
    Ok(is_proved || guess.is_split())
}

/// The pairs that are reached, as far as `steps` allow, and whether that is all of them.
fn pairs(ws: &mut Workspace, guess: &Guess, steps: usize) -> Result<(Product, bool)> {
    let Guess { forest, classes, members, is_open, .. } = guess;
    let open = members.iter().filter(|&(class, _)| is_open[class]);
    let seeds = open.flat_map(|(_, states)| states[1..].iter().map(|&q| [q, states[0]]));
    // A pair has about twice the edges of a state.
    let most = steps * forest.nodes.len() / forest.nodes.cells().len() / 2;
    let mut is_complete = true;
    let product = Product::with(ws, &forest.nodes, &forest.nodes, seeds, |&p, &q, pairs| {
        let pair = [p?, q?];
        if pair[0] == pair[1] || !is_open[classes.of[pair[0]]] {
            return None;
        }
        if pairs.len() < most {
            return Some(pairs.intern(pair));
        }
        let known = pairs.find(&pair);
        is_complete &= known.is_some();
        known
    })?;
    Ok((product, is_complete))
}

fn find_conflicts(
    ws: &mut Workspace,
    guess: &Guess,
    product: &Product,
    conflicts: &mut Vec<Conflict>,
) -> Result<()> {
    let comparison = Comparison::of(guess.forest, guess.forest);
    let mut mirrored: FxHashSet<Pair> = FxHashSet::default();
    // More conflicts than can be used in about linear time are not worth looking for.
    let mut effort = CONFLICT_STEPS * product.pairs.len();
    for cycle in product.cycles() {
        // The SCC with its sides swapped has the same conflicts.
        if cycle.pairs.iter().all(|pair| mirrored.contains(pair)) {
            continue;
        }
        mirrored.extend(cycle.pairs.iter().map(|&[p, q]| [q, p]));
        let Some(shared) = comparison.find(ws, cycle.into(), &DIFFERENT)? else { continue };
        let ([state, _], word) = comparison.loop_of(ws, &shared)?;
        let class = guess.classes.of[state];
        effort = effort.saturating_sub(guess.members[class].len() * word.len());
        conflicts.push((class, word));
        if effort == 0 {
            break;
        }
    }
    Ok(())
}
