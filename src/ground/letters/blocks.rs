//! From a split to the set of letters in each of its blocks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Diagram, Diagrams, LetterSet, Split};
use crate::ground::limits::{self, Result, Stop};

pub struct BlockSets<'a> {
    splits: &'a Diagrams,
    /// The sets live in a store of their own, which leaves that of the splits untouched.
    pub scratch: Diagrams,
    /// For each node of a split, a range of `paths`.
    known: FxHashMap<Diagram, Range<usize>>,
    /// The blocks that a node leads to, ascending, each with the letters on which it does.
    paths: Vec<(u32, LetterSet)>,
}

impl<'a> BlockSets<'a> {
    pub fn new(splits: &'a Diagrams) -> Self {
        Self {
            splits,
            scratch: Diagrams::default(),
            known: FxHashMap::default(),
            paths: Vec::new(),
        }
    }

    pub fn of(&mut self, split: Split, block: usize) -> Result<LetterSet> {
        let range = self.paths_from(split.diagram()?)?;
        Ok(self.paths[range][block].1)
    }

    #[inline(always)]
    fn paths_from(&mut self, diagram: Diagram) -> Result<Range<usize>> {
        if let Some(block) = diagram.value() {
            self.paths.push((block, Diagram::TRUE));
            return Ok(self.paths.len() - 1..self.paths.len());
        }
        self.known.get(&diagram).cloned().map_or_else(|| self.new_paths_from(diagram), Ok)
    }

    fn new_paths_from(&mut self, diagram: Diagram) -> Result<Range<usize>> {
        let variable = self.splits.variable(diagram);
        let [low, high] = self.splits.cofactors(diagram, variable);
        let mut sides = [self.paths_from(low)?, self.paths_from(high)?];
        let start = self.paths.len();
        // The two sorted lists are merged.
        while sides.iter().any(|side| side.start < side.end) {
            let next = |side: &Range<usize>| match side.start < side.end {
                true => self.paths[side.start],
                false => (u32::MAX, Diagram::FALSE),
            };
            let heads = [next(&sides[0]), next(&sides[1])];
            let (block, mut children) = (heads[0].0.min(heads[1].0), [Diagram::FALSE; 2]);
            for side in (0..2).filter(|&side| heads[side].0 == block) {
                children[side] = heads[side].1;
                sides[side].start += 1;
            }
            self.paths.push((block, self.scratch.node(variable, children)?));
        }
        if self.paths.len() > limits::EDGES {
            return Err(Stop::Diagram);
        }
        self.known.insert(diagram, start..self.paths.len());
        Ok(start..self.paths.len())
    }
}
