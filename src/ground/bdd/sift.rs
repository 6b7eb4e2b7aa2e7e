//! Finding a better order of the variables, by Rudell's sifting (ICCAD 1993).
//!
//! One block of variables after the other is moved through the whole order, by swaps of
//! neighbouring levels, and left where the diagrams were smallest. A swap rewrites nodes in place,
//! so every edge keeps its meaning.
//!
//! The caller bounds the steps, so large diagrams can stay in a bad order. Take the equality of two
//! words, with one word before the other. For 30 bits it ends optimal. For 40 it stays at 200,000
//! nodes, and only nine million steps would bring it down to 119.

use std::cmp::Reverse;

use itertools::Itertools;

use super::table::{Edge, LEAST_BUCKETS, Node, UniqueTable, index};
use crate::ground::limits::Result;

/// A block turns back once the diagrams have grown by their least size divided by this. Going
/// further costs most symbolic games more steps than it saves.
const GROWTH_DIVISOR: usize = 8;
/// A layer with more buckets than this for each node is shrunk, as a swap scans them all.
const MOST_BUCKETS_PER_NODE: usize = 4;
/// In a swap, this many nodes that are only looked at count as one step.
const SCANNED_PER_STEP: usize = 3;
/// A node that is rewritten counts a step for each of its new children.
const STEPS_PER_REWRITE: usize = 2;

/// Neighbouring variables that move together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Block {
    first: u32,
    length: usize,
}

pub struct Sifter<'a> {
    table: &'a mut UniqueTable,
    /// How many edges and roots lead to each node.
    uses: Vec<u32>,
    /// From the top down.
    blocks: Vec<Block>,
    /// Scratch space: the nodes that the present swap must rewrite.
    moved: Vec<u32>,
    /// The steps taken so far.
    pub work: usize,
}

impl<'a> Sifter<'a> {
    /// The table must be freshly collected. A variable that `is_glued` stays under the one above
    /// it.
    pub fn new(table: &'a mut UniqueTable, uses: Vec<u32>, is_glued: &[bool]) -> Self {
        let blocks = table.order.chunk_by(|_, &lower| is_glued[lower as usize]);
        let blocks = blocks.map(|block| Block { first: block[0], length: block.len() }).collect();
        Self { table, uses, blocks, moved: Vec::new(), work: 0 }
    }

    /// The first variables of the blocks that are worth sifting, with the largest last.
    pub fn agenda(&self) -> Vec<u32> {
        let sizes = self.blocks.iter().map(|&block| (Reverse(self.size(block)), block)).sorted();
        let large = sizes.take_while(|(Reverse(size), block)| *size > block.length);
        large.map(|(_, block)| block.first).collect_vec().into_iter().rev().collect()
    }

    /// Takes blocks off the `agenda` and sifts them, until the work is past `most`. If `go_on` fails,
    /// the table is left in good repair, in whatever order it then has.
    pub fn sift(
        &mut self,
        agenda: &mut Vec<u32>,
        most: usize,
        mut go_on: impl FnMut() -> Result<()>,
    ) -> Result<()> {
        while self.work <= most
            && let Some(first) = agenda.pop()
        {
            let Some(mut at) = self.blocks.iter().position(|block| block.first == first) else {
                continue;
            };
            let block = self.blocks[at];
            let (start, mut best_place, mut fewest) = (at, at, self.table.count);
            let is_low = 2 * at > self.blocks.len();
            for goes_down in [is_low, !is_low] {
                self.shift(&mut at, start);
                let ahead = if goes_down { &self.blocks[at + 1..] } else { &self.blocks[..at] };
                // Only this block and those still to be passed can shrink, which bounds the gain.
                let mut most_gain: usize = ahead.iter().map(|&other| self.size(other)).sum();
                while let Some(next) = at.checked_add_signed(if goes_down { 1 } else { -1 })
                    && next < self.blocks.len()
                    && self.table.count < fewest + most_gain + self.size(block)
                    && self.table.count <= fewest + fewest / GROWTH_DIVISOR
                {
                    go_on()?;
                    most_gain -= self.size(self.blocks[next]);
                    self.shift(&mut at, next);
                    if self.table.count < fewest {
                        (best_place, fewest) = (at, self.table.count);
                    }
                }
            }
            self.shift(&mut at, best_place);
        }
        Ok(())
    }

    fn size(&self, Block { first, length }: Block) -> usize {
        let variables = &self.table.order[self.table.levels[first as usize] as usize..][..length];
        variables.iter().map(|&variable| self.table.layers[variable as usize].count).sum()
    }

    /// Moves the block `at` some place to another.
    fn shift(&mut self, at: &mut usize, place: usize) {
        while *at != place {
            let upper = if place > *at { *at } else { *at - 1 };
            let Block { first, length: above } = self.blocks[upper];
            let below = self.blocks[upper + 1].length;
            let top = self.table.levels[first as usize] as usize;
            for rising in 0..below {
                (top + rising..top + rising + above).rev().for_each(|level| self.swap(level));
            }
            self.blocks.swap(upper, upper + 1);
            *at = if place > *at { *at + 1 } else { upper };
        }
    }

    /// Exchanges the variable at `level` with the one under it.
    fn swap(&mut self, level: usize) {
        let [upper, lower] = [self.table.order[level], self.table.order[level + 1]];
        self.table.order.swap(level, level + 1);
        self.table.levels.swap(upper as usize, lower as usize);
        self.work += 1;
        if self.table.layers[lower as usize].count == 0 {
            return;
        }
        self.take_parents(upper, lower);
        while let Some(at) = self.moved.pop() {
            let old = self.table.nodes[at as usize].children;
            let (low, high) =
                (self.table.cofactors(old[0], lower), self.table.cofactors(old[1], lower));
            let children =
                [self.held(upper, [low[0], high[0]]), self.held(upper, [low[1], high[1]])];
            self.table.nodes[at as usize] = Node { variable: lower, children, next: 0 };
            self.table.link(at);
            old.into_iter().for_each(|child| self.release(child));
        }
    }

    /// Takes the nodes of `upper` that have a child testing `lower` out of their layer. Its other
    /// nodes move down a level unchanged.
    fn take_parents(&mut self, upper: u32, lower: u32) {
        let layer = &self.table.layers[upper as usize];
        if layer.buckets.len() > LEAST_BUCKETS + MOST_BUCKETS_PER_NODE * layer.count {
            self.table.resize(upper, layer.count);
        }
        let UniqueTable { nodes, layers, .. } = &mut *self.table;
        let layer = &mut layers[upper as usize];
        for bucket in &mut layer.buckets {
            let mut at = std::mem::take(bucket);
            while at != 0 {
                let Node { children, next, .. } = nodes[at as usize];
                match children.iter().any(|&child| nodes[index(child)].variable == lower) {
                    true => self.moved.push(at),
                    false => nodes[at as usize].next = std::mem::replace(bucket, at),
                }
                at = next;
            }
        }
        self.work += layer.count / SCANNED_PER_STEP + STEPS_PER_REWRITE * self.moved.len();
        layer.count -= self.moved.len();
    }

    /// A node with one more use.
    fn held(&mut self, variable: u32, children: [Edge; 2]) -> Edge {
        let edge = self.table.node(variable, children);
        if index(edge) >= self.uses.len() {
            self.uses.resize(2 * index(edge), 0);
        }
        if self.uses[index(edge)] == 0 {
            children.into_iter().for_each(|child| self.uses[index(child)] += 1);
        }
        self.uses[index(edge)] += 1;
        edge
    }

    /// The children of a node that goes are held by those that replace it, so they stay.
    fn release(&mut self, edge: Edge) {
        self.uses[index(edge)] -= 1;
        if self.uses[index(edge)] == 0 {
            for child in self.table.nodes[index(edge)].children {
                self.uses[index(child)] -= 1;
                debug_assert!(self.uses[index(child)] > 0);
            }
            self.table.remove(edge >> 1);
        }
    }
}
