//! Finding the residual classes by guessing and refuting.
//!
//! Comparing all pairs is quadratic, so the classes start too coarse and are only ever split by
//! facts about languages: invariants, successors, and verdicts on words. Then they are put to an
//! exact test, and a failure gives a word that splits them further.
//!
//! There are two exact tests, each quadratic on some inputs where the other is not. The pair test
//! is tried first. The layer test always ends, and needs little memory.

use super::guess::Guess;
use super::invariants::invariants;
use super::layer_test::Layers;
use super::pair_test::test_pairs;
use super::samples::Samples;
use crate::forest::Forest;
use crate::graph::refine::{Classes, bisimilar};
use crate::limits::Result;
use crate::monitor::Stage;
use crate::workspace::Workspace;

/// How many steps the pair test gets for each edge of the forest, at first and at most.
const PAIR_STEPS: [usize; 2] = [4, 48];
/// The share of the layer test's steps that other attempts get first. Theirs are slower, too.
const SHARE: usize = 64;

pub fn residual_classes(ws: &mut Workspace, forest: &Forest) -> Result<Classes> {
    ws.monitor.enter(Stage::Residuals);
    let invariants = invariants(forest);
    let mut classes = bisimilar(ws, &forest.nodes, &invariants)?;
    let mut samples = Samples::new(forest);
    loop {
        let mut guess = Guess::new(forest, &invariants, classes);
        if !guess.is_proved() {
            refute(ws, &mut guess, &mut samples)?;
        }
        if !guess.is_split() {
            return Ok(guess.classes);
        }
        classes = bisimilar(ws, &forest.nodes, &guess.labels)?;
    }
}

/// Splits a class, unless all are right. The cheapest ways come first.
fn refute(ws: &mut Workspace, guess: &mut Guess, samples: &mut Samples) -> Result<()> {
    let [at_first, at_most] =
        PAIR_STEPS.map(|steps| ws.threshold(4096 + steps * guess.forest.nodes.cells().len()));
    samples.try_short_words(ws, guess)?;
    if guess.is_split() || test_pairs(ws, guess, at_first)? {
        return Ok(());
    }
    let layers = Layers::new(ws, guess)?;
    let share = layers.cost / SHARE;
    if share > at_first {
        samples.try_more_words(ws, guess, 4 * share)?;
        if guess.is_split() || test_pairs(ws, guess, share.min(at_most))? {
            return Ok(());
        }
    }
    let loops = layers.test(ws)?;
    guess.split_by_conflicts(ws, loops)
}
