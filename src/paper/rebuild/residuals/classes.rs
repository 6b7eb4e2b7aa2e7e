//! Finding the residual classes by guessing and refuting.
//!
//! Comparing all pairs is quadratic, so the classes start too coarse and are only ever split by
//! facts about languages: invariants, successors, and verdicts on words. Then they are put to an
//! exact test, and a failure gives a word that splits them further.
//!
//! There are three exact tests. The pair test is tried first, and then the layer test. Each is
//! quadratic on some inputs where the other is not. The layer test stores one SCC of a product at a
//! time. If even that is too much and the forest does not branch, all pairs are compared after all,
//! which is slow but takes only a few bits for each.

use super::all_pairs::{pair_count, split_all_pairs};
use super::guess::Guess;
use super::invariants::invariants;
use super::layer_test::Layers;
use super::loops::Loops;
use super::pair_test::test_pairs;
use crate::ground::graph::backwards::worth_storing;
use crate::ground::graph::refine::{Classes, bisimilar};
use crate::ground::limits::Result;
use crate::ground::monitor::Stage;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::Forest;

/// The steps for each edge of the forest that the pair test gets at first. If runs soon meet, it
/// takes about linear time.
const FIRST_PAIR_STEPS: usize = 4;
/// The most that it gets when it is tried again, as it stores all the pairs that it reaches.
const MOST_PAIR_STEPS: usize = 48;
/// It gets this many besides, since setting up the layer test takes about as long.
const LEAST_PAIR_STEPS: usize = 512;
/// Before the layer test, the pair test gets its estimated steps divided by this, so that little is
/// lost if it fails.
const SHARE: usize = 64;
/// Loops get this many such shares, as they store nothing.
const LOOP_SHARES: usize = 4;

pub fn residual_classes(ws: &mut Workspace, forest: &Forest) -> Result<Classes> {
    ws.monitor.enter(Stage::Residuals);
    let invariants = invariants(forest);
    let mut classes = bisimilar(ws, &forest.nodes, &invariants)?;
    let mut loops = Loops::new(forest);
    loop {
        let mut guess = Guess::new(forest, &invariants, classes);
        if !guess.is_proved() {
            refute(ws, &mut guess, &mut loops)?;
        }
        if !guess.is_split() {
            return Ok(guess.classes);
        }
        classes = bisimilar(ws, &forest.nodes, &guess.labels)?;
        if guess.is_proved() {
            return Ok(classes);
        }
    }
}

/// Splits a class, unless all are right. The cheapest ways come first.
fn refute(ws: &mut Workspace, guess: &mut Guess, loops: &mut Loops) -> Result<()> {
    let [at_first, at_most] = [FIRST_PAIR_STEPS, MOST_PAIR_STEPS]
        .map(|steps| ws.threshold(LEAST_PAIR_STEPS + steps * guess.forest.nodes.cells().len()));
    loops.try_short_words(ws, guess)?;
    if guess.is_split() || test_pairs(ws, guess, at_first)? {
        return Ok(());
    }
    let layers = Layers::new(ws, guess)?;
    let share = layers.cost / SHARE;
    if share > at_first {
        loops.try_more_words(ws, guess, LOOP_SHARES * share)?;
        if guess.is_split() || test_pairs(ws, guess, share.min(at_most))? {
            return Ok(());
        }
    }
    if guess.forest.branches() {
        let conflicts = layers.test(ws)?;
        return guess.split_by_conflicts(ws, conflicts);
    }
    let most = worth_storing(ws, pair_count(guess)) + guess.forest.nodes.cells().len();
    match ws.attempt("storing the layer test", Allowance::edges(most), move |ws| layers.test(ws))? {
        Some(conflicts) => guess.split_by_conflicts(ws, conflicts),
        None => {
            let pairs = format!("{} pairs", pair_count(guess));
            ws.route("comparing all pairs", |ws| split_all_pairs(ws, guess), |()| pairs)
        }
    }
}
