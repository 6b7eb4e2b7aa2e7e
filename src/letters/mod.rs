//! Symbolic letters.
//!
//! A state reads a letter in two steps: its [`Split`] maps the letter to a block, and a flat row
//! maps the block to an edge. States share splits, and the operations on splits are cached, so
//! the algorithms mostly see small arrays, however many propositions there are.

mod diagrams;
mod import;
mod overlay;

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::Result;
pub use diagrams::{Diagram, Diagrams, Label, NO_VARIABLE};
pub use import::Import;
pub use overlay::Overlay;

/// A partition of the alphabet: a diagram whose leaves number the blocks by their least letter.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Split(Diagram);

impl Split {
    /// All letters in one block.
    pub const WHOLE: Self = Self(Diagram::leaf(0));

    pub fn diagram(self) -> Diagram {
        self.0
    }
}

/// The pairs of blocks of two splits that share a letter, by their least shared letter.
pub type Overlaps = Arc<[(u32, u32)]>;

/// One block of a split.
pub type Block = (Split, u32);

/// A valuation of the propositions. Those past its end are false.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Letter(Vec<bool>);

impl Letter {
    pub fn holds(&self, variable: u32) -> bool {
        self.0.get(variable as usize).copied().unwrap_or(false)
    }
}

/// The word `prefix` followed by `cycle` for ever.
#[derive(Clone, Debug)]
pub struct Lasso<L = Letter> {
    pub prefix: Vec<L>,
    pub cycle: Vec<L>,
}

/// The caches are emptied at this many entries, so that they never hold the most memory.
const CACHE_SIZE: usize = 1 << 24;

#[derive(Clone, Default)]
pub struct Letters {
    pub diagrams: Diagrams,
    overlaps: FxHashMap<(Split, Split), Overlaps>,
    meets: FxHashMap<(Split, Split), (Split, Overlaps)>,
    cached_blocks: usize,
    merges: FxHashMap<Split, FxHashMap<Box<[u32]>, Split>>,
    merge_pattern: Vec<u32>,
}

impl Letters {
    pub fn overlaps(&mut self, left: Split, right: Split) -> Result<Overlaps> {
        if let Some(known) = self.overlaps.get(&(left, right)) {
            return Ok(known.clone());
        }
        let mut pairs = Vec::new();
        // A constant leaf makes this a walk that builds no nodes.
        self.diagrams.combine(left.0, right.0, |left, right| {
            pairs.push((left, right));
            0
        })?;
        self.make_room(pairs.len());
        Ok(self.overlaps.entry((left, right)).or_insert(pairs.into()).clone())
    }

    /// The coarsest split that refines both, and the blocks that each of its blocks lies in.
    pub fn meet(&mut self, left: Split, right: Split) -> Result<(Split, Overlaps)> {
        if let Some(known) = self.meets.get(&(left, right)) {
            return Ok(known.clone());
        }
        let mut pairs = Vec::new();
        let meet = self.diagrams.combine(left.0, right.0, |left, right| {
            pairs.push((left, right));
            pairs.len() as u32 - 1
        })?;
        self.make_room(pairs.len());
        Ok(self.meets.entry((left, right)).or_insert((Split(meet), pairs.into())).clone())
    }

    fn make_room(&mut self, blocks: usize) {
        self.cached_blocks += blocks + 8;
        if self.cached_blocks > CACHE_SIZE {
            self.cached_blocks = 0;
            self.overlaps.clear();
            self.meets.clear();
            self.merges.clear();
        }
    }

    /// Merges the blocks whose cells are equal. Rows that agree on every letter become identical.
    pub fn compress<T: Clone + Eq + Hash>(
        &mut self,
        split: Split,
        cells: &mut Vec<T>,
    ) -> Result<Split> {
        let blocks = cells.len();
        deduplicate(cells, &mut self.merge_pattern);
        if cells.len() == blocks {
            return Ok(split);
        }
        if cells.len() == 1 {
            return Ok(Split::WHOLE);
        }
        if let Some(&known) = self.merges.get(&split).and_then(|by| by.get(&*self.merge_pattern)) {
            return Ok(known);
        }
        self.make_room(blocks);
        let pattern = &self.merge_pattern;
        let merged = Split(self.diagrams.map(split.0, |block| pattern[block as usize])?);
        self.merges.entry(split).or_default().insert(pattern[..].into(), merged);
        Ok(merged)
    }

    /// Groups letters by their leaf in `diagram`. Returns the split and each block's leaf.
    pub fn split_by(&mut self, diagram: Diagram) -> Result<(Split, Vec<u32>)> {
        let mut values = Vec::new();
        let split = self.diagrams.map(diagram, |value| {
            values.push(value);
            values.len() as u32 - 1
        })?;
        Ok((Split(split), values))
    }

    pub fn block_of(&self, split: Split, letter: &Letter) -> usize {
        self.diagrams.evaluate(split.0, |variable| letter.holds(variable)) as usize
    }

    /// The least letter in two blocks, which must overlap.
    pub fn least_letter(&self, [left, right]: [Block; 2]) -> Letter {
        let mut letter = Letter::default();
        let goal = (Diagram::leaf(left.1), Diagram::leaf(right.1));
        self.reaches((left.0.0, right.0.0), goal, &mut letter.0, &mut FxHashSet::default());
        letter
    }

    fn reaches(
        &self,
        pair: (Diagram, Diagram),
        goal: (Diagram, Diagram),
        valuation: &mut Vec<bool>,
        tried: &mut FxHashSet<(Diagram, Diagram)>,
    ) -> bool {
        let (variable, [low, high]) = self.diagrams.descend(pair.0, pair.1);
        if variable == NO_VARIABLE || !tried.insert(pair) {
            return pair == goal;
        }
        if self.reaches(low, goal, valuation, tried) {
            return true;
        }
        let found = self.reaches(high, goal, valuation, tried);
        if found {
            valuation.resize(valuation.len().max(variable as usize + 1), false);
            valuation[variable as usize] = true;
        }
        found
    }
}

/// Keeps the first of equal cells, and records in `pattern` where each cell went.
fn deduplicate<T: Clone + Eq + Hash>(cells: &mut Vec<T>, pattern: &mut Vec<u32>) {
    /// Up to this length, scanning beats hashing.
    const SHORT: usize = 32;
    pattern.clear();
    let mut places = FxHashMap::default();
    let mut kept = 0;
    for index in 0..cells.len() {
        let place = if cells.len() <= SHORT {
            cells[..kept].iter().position(|cell| *cell == cells[index]).unwrap_or(kept)
        } else {
            *places.entry(cells[index].clone()).or_insert(kept)
        };
        if place == kept {
            cells.swap(kept, index);
            kept += 1;
        }
        pattern.push(place as u32);
    }
    cells.truncate(kept);
}
