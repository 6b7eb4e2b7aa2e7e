//! Trying to refute a guess at the residual classes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::invariants::Invariant;
use crate::compare::{Comparison, DIFFERENT, verdicts};
use crate::forest::{ComponentId, Forest};
use crate::graph::refine::Classes;
use crate::graph::{Groups, Pair, Product};
use crate::id::{Id, StateId};
use crate::letters::{Letter, Letters};
use crate::limits::{Result, Stop};
use crate::monitor::Stage;
use crate::rebuild::recurse_build::merge;
use crate::workspace::Workspace;

/// A sample costs its length times the number of states.
const SAMPLE_LENGTH: usize = 64;
/// How many pairs per state are explored before the cost of the other test is worked out.
const PAIRS_PER_STATE: usize = 3;

/// Classes that are closed under successors and never part two equal languages.
pub struct Guess<'a> {
    forest: &'a Forest,
    pub classes: Classes,
    members: Groups<StateId, StateId>,
    /// Whether each class may still hold different languages.
    is_open: Vec<bool>,
    /// The classes, as far as words have split them since.
    pub labels: Vec<StateId>,
    label_count: usize,
}

impl<'a> Guess<'a> {
    pub fn new(forest: &'a Forest, invariants: &[Invariant], classes: Classes) -> Self {
        let members = classes.members();
        let is_open = |states: &[StateId]| states.len() > 1 && !invariants[states[0]].is_complete();
        let is_open = members.iter().map(|class| is_open(class.1)).collect();
        let (labels, label_count) = (classes.of.clone(), classes.count);
        Self { forest, classes, members, is_open, labels, label_count }
    }

    pub fn is_proved(&self) -> bool {
        !self.is_open.contains(&true)
    }

    pub fn is_split(&self) -> bool {
        self.label_count > self.classes.count
    }

    /// Splits by a short word of `component`.
    pub fn sample(&mut self, ws: &mut Workspace, component: ComponentId) -> Result<()> {
        let table = self.forest.cut_out(component).table;
        let word = table.cycle_through(&mut ws.letters, StateId::first())?;
        if word.len() <= SAMPLE_LENGTH {
            let states: Vec<StateId> = self.forest.tracker_states().collect();
            self.split(&ws.letters, &states, &word)?;
        }
        Ok(())
    }

    /// Splits a class unless all are right. There are two exact tests, each quadratic on some
    /// inputs where the other is not, so the first runs for as long as the second would take.
    pub fn test(&mut self, ws: &mut Workspace) -> Result<()> {
        let allowance = ws.threshold(1024 + PAIRS_PER_STATE * self.forest.tracker_len());
        if self.test_pairs(ws, allowance)? || self.is_split() {
            return Ok(());
        }
        let merged = merge(ws, self.forest, &self.classes)?;
        ws.monitor.enter(Stage::Residuals);
        let leaves = merged.leaf_counts();
        // A pair costs several times as much here, as both its sides have all their cycles.
        let cost = self.classes.of.iter().map(|&class| leaves[class] as usize).sum::<usize>() / 8;
        if cost > allowance && (self.test_pairs(ws, cost)? || self.is_split()) {
            return Ok(());
        }
        self.test_against(ws, &merged)
    }

    /// Compares each state with the first of its class. That is quick if the states of a class
    /// soon run together. Returns whether `allowance` pairs were enough.
    fn test_pairs(&mut self, ws: &mut Workspace, allowance: usize) -> Result<bool> {
        let Self { forest, classes, members, is_open, .. } = &*self;
        let open = members.iter().filter(|&(class, _)| is_open[class]);
        let seeds = open.flat_map(|(_, states)| states[1..].iter().map(|&q| [q, states[0]]));
        let mut complete = true;
        let product = Product::with(ws, (&forest.nodes, &forest.nodes), seeds, |&p, &q, pairs| {
            let pair = [p?, q?];
            if pair[0] == pair[1] || !is_open[classes.of[pair[0]]] {
                return None;
            }
            if pairs.len() < allowance {
                return Some(pairs.intern(pair));
            }
            let known = pairs.find(&pair);
            complete &= known.is_some();
            known
        })?;
        self.refute(ws, Comparison::of(self.forest, self.forest), &product)?;
        Ok(complete)
    }

    /// Compares each state with the forest that the classes give. That is quick if it is small.
    ///
    /// A component of that forest is the quotient of one of ours, so a word on which a state
    /// contradicts it also tells that state from another in its class.
    fn test_against(&mut self, ws: &mut Workspace, merged: &Forest) -> Result<()> {
        let (of, is_open) = (&self.classes.of, &self.is_open);
        let seeds =
            self.forest.tracker_states().map(|q| [q, of[q]]).filter(|pair| is_open[pair[1]]);
        // Two runs that come to a closed class have the same language from there on.
        let product =
            Product::with(ws, (&self.forest.nodes, &merged.nodes), seeds, |&q, &class, pairs| {
                Some(pairs.intern([q?, class.filter(|&class| is_open[class])?]))
            })?;
        let comparison = Comparison { forests: [self.forest, merged], second_is_guess: true };
        self.refute(ws, comparison, &product)
    }

    /// Splits by a word from each SCC of `product` that has one with different verdicts.
    fn refute(
        &mut self,
        ws: &mut Workspace,
        comparison: Comparison,
        product: &Product,
    ) -> Result<()> {
        // Successors often spread one split far, so a round is not worth more than linear time.
        let mut effort = 8 * product.pairs.len();
        let mirrored: FxHashSet<Pair> = match comparison.second_is_guess {
            true => FxHashSet::default(),
            false => product.pairs.iter().map(|&[p, q]| [q, p]).collect(),
        };
        for cycle in product.cycles() {
            // If the SCC is also there with its sides swapped, each need only look one way.
            let ways = if mirrored.contains(&cycle.pairs[0]) { 1 } else { 2 };
            for &verdicts in &DIFFERENT[..ways] {
                let Some(conflict) = comparison.find(ws, cycle.clone().into(), &[verdicts])? else {
                    continue;
                };
                let ([state, _], word) = comparison.loop_of(ws, &conflict)?;
                let states = self.members[self.classes.of[state]].to_vec();
                self.split(&ws.letters, &states, &word)?;
                if !self.is_split() {
                    return Err(Stop::Unverified("a conflict did not split a residual class"));
                }
                effort = effort.saturating_sub(states.len() * word.len());
                break;
            }
            if effort == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Parts the `states` by their verdict on `word` repeated. It must lead from them to them.
    fn split(&mut self, letters: &Letters, states: &[StateId], word: &[Letter]) -> Result<()> {
        let mut parts: FxHashMap<StateId, (bool, Option<StateId>)> = FxHashMap::default();
        for (&state, verdict) in states.iter().zip(verdicts(letters, self.forest, states, word)?) {
            let (first_verdict, other) = parts.entry(self.labels[state]).or_insert((verdict, None));
            if verdict != *first_verdict {
                self.labels[state] = *other.get_or_insert_with(|| {
                    self.label_count += 1;
                    StateId::new(self.label_count - 1)
                });
            }
        }
        Ok(())
    }
}
