//! Splitting classes by loops of the components, before an exact test looks for one.
//!
//! The loops of the deepest components are tried first. Their words are the least likely to have
//! the same verdict from every state.
//!
//! The exact tests alone are several times slower on a large random automaton, which the short
//! loops split, and over twenty times on `multiples` of `cargo bench`, which needs the long ones.

use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::guess::Guess;
use crate::ground::graph::Partial;
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::Letter;
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::compare::Period;
use crate::paper::forest::{ComponentId, Forest};

/// From how many components a short loop is tried. Each is read from all states, also where the
/// classes are right already, so they must be few and short.
const SHORT_WORDS: usize = 4;
/// The most letters in such a loop.
const SHORT_LENGTH: usize = 64;
/// How many more loops are tried before an expensive test.
const MORE_WORDS: usize = 16;
/// Those begin with up to this many random edges, so that they differ from the shortest loops.
const RANDOM_EDGES: usize = 8;

pub struct Loops {
    /// The components whose loops are tried. They have different colors, and the deepest is first.
    components: Vec<ComponentId>,
    short_words: usize,
    more_words: usize,
}

impl Loops {
    pub fn new(forest: &Forest) -> Self {
        let colors = forest.colors(Color(0));
        let components = forest.component_ids().rev().unique_by(|&id| colors[id]).take(SHORT_WORDS);
        Self { components: components.collect(), short_words: 0, more_words: 0 }
    }

    pub fn try_short_words(&mut self, ws: &mut Workspace, guess: &mut Guess) -> Result<()> {
        while !guess.is_split() && self.short_words < ws.threshold(self.components.len()) {
            let table = guess.forest.cut_out(self.components[self.short_words]).table;
            self.short_words += 1;
            let word = table.cycle_through(&mut ws.letters, StateId::first())?;
            if word.len() <= SHORT_LENGTH {
                split_all(ws, guess, &word)?;
            }
        }
        Ok(())
    }

    /// Tries loops through edges picked at random, for at most `steps`.
    pub fn try_more_words(
        &mut self,
        ws: &mut Workspace,
        guess: &mut Guess,
        mut steps: usize,
    ) -> Result<()> {
        let forest = guess.forest;
        for &component in self.components.iter().cycle().take(MORE_WORDS) {
            self.more_words += 1;
            let word = random_loop(ws, &forest.cut_out(component).table, self.more_words)?;
            let cost = forest.nodes.len() + Period::cost(forest, &word, forest.tracker_len());
            let Some(left) = steps.checked_sub(cost).filter(|_| !guess.is_split()) else { break };
            steps = left;
            split_all(ws, guess, &word)?;
        }
        Ok(())
    }
}

fn split_all(ws: &mut Workspace, guess: &mut Guess, word: &[Letter]) -> Result<()> {
    guess.split(ws, &guess.forest.tracker_states().collect_vec(), word)
}

/// A few random edges, and the shortest way back. The same `seed` gives the same loop.
fn random_loop(ws: &mut Workspace, table: &Partial, seed: usize) -> Result<Vec<Letter>> {
    let random = |draw: usize, count: usize| {
        (FxBuildHasher.hash_one((seed, draw)) >> 32) as usize % count.max(1)
    };
    let start = StateId::new(random(0, table.len()));
    let (mut at, mut word) = (start, Vec::new());
    for draw in 1..=1 + seed % RANDOM_EDGES {
        let edges =
            (0..).zip(&table[at]).filter_map(|(block, next)| Some((block, (*next)?))).collect_vec();
        let &(block, next) =
            edges.get(random(draw, edges.len())).or_bug("a component has a dead end")?;
        word.push(ws.letters.least_letter([(table.split(at), block); 2])?);
        at = next;
    }
    word.extend(table.path(&mut ws.letters, &[at], start)?.word);
    Ok(word)
}
