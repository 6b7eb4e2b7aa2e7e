//! What the player who moves first in a step can bring about.
//!
//! Their valuations differ only in which blocks of a split they leave open to the other player.
//! Such a set of blocks is an *opening*, so no valuation is ever listed.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::ground::graph::Interner;
use crate::ground::id::{Id, id};
use crate::ground::letters::{Diagram, Diagrams, Letters, Split};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::rules::Rules;

id! {
    /// A set of blocks.
    SetId
}

pub struct Openings<'a> {
    pub rules: &'a Rules,
    sets: Interner<Vec<u32>, SetId>,
    size: usize,
    known: FxHashMap<Diagram, Diagram>,
    lists: FxHashMap<Split, Rc<[Vec<u32>]>>,
}

impl<'a> Openings<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let (sets, size, known, lists) = Default::default();
        Self { rules, sets, size, known, lists }
    }

    pub fn of(&mut self, letters: &mut Letters, split: Split) -> Result<Rc<[Vec<u32>]>> {
        if !self.lists.contains_key(&split) {
            let by_valuation = self.open_blocks(&mut letters.diagrams, split.diagram()?)?;
            let sets = letters.split_by(by_valuation)?.1.into_iter();
            let list = sets.map(|set| self.sets[SetId::new(set as usize)].clone()).collect();
            self.lists.insert(split, list);
        }
        Ok(self.lists[&split].clone())
    }

    /// A diagram from the first player's propositions to the set of blocks still possible.
    fn open_blocks(&mut self, diagrams: &mut Diagrams, split: Diagram) -> Result<Diagram> {
        if let Some(&known) = self.known.get(&split) {
            return Ok(known);
        }
        let result = if let Some(block) = split.value() {
            Diagram::leaf(self.sets.intern(vec![block]).index() as u32)
        } else {
            let variable = diagrams.variable(split);
            let [low, high] = diagrams.cofactors(split, variable);
            let [low, high] = [self.open_blocks(diagrams, low)?, self.open_blocks(diagrams, high)?];
            if self.rules.owners[variable as usize] == self.rules.first {
                diagrams.node(variable, [low, high])?
            } else {
                diagrams.combine(low, high, |left, right| self.union(left, right))?
            }
        };
        if self.size > limits::EDGES {
            return Err(Stop::Diagram);
        }
        self.known.insert(split, result);
        Ok(result)
    }

    fn union(&mut self, left: u32, right: u32) -> u32 {
        let [left, right] = [left, right].map(|set| &self.sets[SetId::new(set as usize)]);
        let union: Vec<u32> = left.iter().merge(right).dedup().copied().collect();
        let (known, length) = (self.sets.len(), union.len());
        let set = self.sets.intern(union).index();
        self.size += if set == known { length } else { 0 };
        set as u32
    }
}
