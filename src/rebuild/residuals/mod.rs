//! Which states of a tracker have the same language.
//!
//! Comparing all pairs is quadratic, so the classes start too coarse and are only ever split by
//! facts about languages: invariants, successors, and verdicts on words. Then they are put to an
//! exact test, and a failure gives a word that splits them further.

mod guess;
mod invariants;

use itertools::Itertools;

use crate::forest::Forest;
use crate::graph::refine::{Classes, bisimilar};
use crate::id::Color;
use crate::limits::Result;
use crate::monitor::Stage;
use crate::workspace::Workspace;
use guess::Guess;

/// How many components lend a word before the first test.
const SAMPLES: usize = 4;

pub fn residual_classes(ws: &mut Workspace, forest: &Forest) -> Result<Classes> {
    ws.monitor.enter(Stage::Residuals);
    let invariants = invariants::invariants(forest);
    let mut classes = bisimilar(ws, &forest.nodes, &invariants)?;
    // The words of the deepest components are the least likely to have one verdict everywhere.
    let colors = forest.colors(Color(0));
    let mut samples =
        forest.component_ids().rev().unique_by(|&id| colors[id]).take(ws.threshold(SAMPLES));
    loop {
        let mut guess = Guess::new(forest, &invariants, classes);
        if !guess.is_proved() {
            while !guess.is_split()
                && let Some(component) = samples.next()
            {
                guess.sample(ws, component)?;
            }
            if !guess.is_split() {
                guess.test(ws)?;
            }
        }
        if !guess.is_split() {
            return Ok(guess.classes);
        }
        classes = bisimilar(ws, &forest.nodes, &guess.labels)?;
    }
}
