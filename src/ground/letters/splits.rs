//! Partitions of the alphabet.
//!
//! A state reads a letter in two steps: its [`Split`] maps the letter to a block, and a flat row
//! maps the block to an edge. States share splits, and the operations on splits are cached, so
//! the algorithms mostly see small arrays, however many propositions there are.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagram, Diagrams, Letter, NO_VARIABLE};
use crate::ground::id::{Id, id};
use crate::ground::limits::{self, OrBug, Result, Stop};

/// A partition of the alphabet into blocks, which are numbered by their least letter.
///
/// Every state has one, so its [`Form`] is packed into the four bytes of a diagram. The only split
/// whose diagram is a leaf is [`Self::WHOLE`], leaf 0. So leaf n + 1 is free to mean meet n.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Split(Diagram);

enum Form {
    /// A diagram from letters to blocks. Equal partitions have equal diagrams.
    Built(Diagram),
    /// The common refinement of two diagrams. Products make many of these and seldom need more
    /// than their blocks, so the diagram is built only on demand.
    Meet(MeetId),
}

impl Split {
    /// All letters in one block.
    pub const WHOLE: Self = Self::built(Diagram::leaf(0));

    pub(super) const fn built(diagram: Diagram) -> Self {
        Self(diagram)
    }

    fn meet(id: MeetId) -> Self {
        Self(Diagram::leaf(id.index() as u32 + 1))
    }

    fn form(self) -> Form {
        match self.0.value() {
            None | Some(0) => Form::Built(self.0),
            Some(number) => Form::Meet(MeetId::new(number as usize - 1)),
        }
    }

    /// The diagram of a split that the reader or [`Letters::compress`] has made.
    pub fn diagram(self) -> Result<Diagram> {
        match self.form() {
            Form::Built(diagram) => Ok(diagram),
            Form::Meet(_) => Err(Stop::Unverified("a row was not compressed")),
        }
    }
}

id! {
    /// A position in [`Letters::meets`].
    MeetId
}

/// The pairs of blocks of two splits that share a letter, by their least shared letter.
pub type Overlaps = Arc<[(u32, u32)]>;

/// One block of a split.
pub type Block = (Split, u32);

/// The caches are emptied at this many entries, so that they never hold the most memory.
const CACHE_SIZE: usize = 1 << 24;
/// Takes its place in tests, so that the caches are emptied in the middle of operations.
const STRAINED_CACHE_SIZE: usize = 32;
/// What an entry of the caches takes besides its blocks, counted in blocks.
const ENTRY_OVERHEAD: usize = 8;
/// Up to this length, scanning a row for equal cells beats hashing them.
const SHORT_ROW: usize = 32;
/// A long row can have few different cells, so room is made for no more than this many at first.
const EXPECTED_CELLS: usize = 128;

/// What is known about two splits.
#[derive(Clone)]
struct Pairing {
    overlaps: Overlaps,
    meet: Option<Split>,
}

#[derive(Clone, Default)]
pub struct Letters {
    pub diagrams: Diagrams,
    meets: Vec<([Diagram; 2], Overlaps)>,
    meet_blocks: usize,
    /// Positions in `pairings`.
    known_pairings: FxHashMap<(Split, Split), usize>,
    pairings: Vec<Pairing>,
    known_merges: FxHashMap<Split, FxHashMap<Box<[u32]>, Diagram>>,
    cached_blocks: usize,
    is_strained: bool,
    /// Scratch space for [`Self::compress`].
    pattern: Vec<u32>,
}

impl Letters {
    /// Continues in an existing store.
    pub fn over(diagrams: Diagrams) -> Self {
        Self { diagrams, ..Self::default() }
    }

    /// Inner loops should borrow these: cloning an `Arc` is an atomic operation, which stalls on
    /// cache misses and on other threads.
    pub fn overlaps(&mut self, left: Split, right: Split) -> Result<&Overlaps> {
        let position = self.pairing(left, right)?;
        Ok(&self.pairings[position].overlaps)
    }

    /// The coarsest split that refines both. Its blocks are their overlaps.
    pub fn meet(&mut self, left: Split, right: Split) -> Result<(Split, &Overlaps)> {
        let position = self.pairing(left, right)?;
        match self.pairings[position].meet {
            Some(meet) => Ok((meet, &self.pairings[position].overlaps)),
            None => self.new_meet(left, right, self.pairings[position].overlaps.clone()),
        }
    }

    fn pairing(&mut self, left: Split, right: Split) -> Result<usize> {
        match self.known_pairings.get(&(left, right)) {
            Some(&position) => Ok(position),
            None => self.new_pairing(left, right),
        }
    }

    #[cold]
    fn new_pairing(&mut self, left: Split, right: Split) -> Result<usize> {
        let mut pairs = Vec::new();
        if let Form::Meet(meet) = left.form()
            && let (operands, blocks) = &self.meets[meet]
            && let Some(side) = operands.iter().position(|&operand| Split::built(operand) == right)
        {
            // Each block of a meet is a pair of blocks of its operands, so nothing need be walked.
            pairs.extend((0..).zip(blocks.iter().map(|&(i, j)| [i, j][side])));
        } else if let Some(&mirrored) = self.known_pairings.get(&(right, left)) {
            pairs.extend(self.pairings[mirrored].overlaps.iter().map(|&(j, i)| (i, j)));
        } else {
            let (left, right) = (self.build(left)?, self.build(right)?);
            pairs = self.diagrams.leaf_pairs(left, right)?;
        }
        self.make_room(pairs.len());
        self.known_pairings.insert((left, right), self.pairings.len());
        self.pairings.push(Pairing { overlaps: pairs.into(), meet: None });
        Ok(self.pairings.len() - 1)
    }

    #[cold]
    fn new_meet(
        &mut self,
        left: Split,
        right: Split,
        overlaps: Overlaps,
    ) -> Result<(Split, &Overlaps)> {
        // If there are no more overlaps than one side has blocks, that side already is the meet.
        // Its blocks then come in order, so the last overlap names its last block.
        let last = overlaps.len() as u32 - 1;
        let meet = match overlaps[last as usize] {
            (block, _) if block == last => left,
            (_, block) if block == last => right,
            _ => {
                self.meet_blocks += overlaps.len();
                if self.meet_blocks > limits::EDGES {
                    return Err(Stop::Diagram);
                }
                let operands = [self.build(left)?, self.build(right)?];
                self.meets.push((operands, overlaps));
                Split::meet(MeetId::new(self.meets.len() - 1))
            }
        };
        // Building the operands may have emptied the caches.
        let position = self.pairing(left, right)?;
        self.pairings[position].meet = Some(meet);
        Ok((meet, &self.pairings[position].overlaps))
    }

    /// About the steps that it takes to copy all this.
    pub fn size(&self) -> usize {
        self.diagrams.size() + self.meets.len() + self.cached_blocks
    }

    /// Lowers the thresholds of this file, as `Workspace::strain` does for all others.
    pub fn strain(&mut self) {
        self.is_strained = true;
    }

    fn make_room(&mut self, blocks: usize) {
        self.cached_blocks += blocks + ENTRY_OVERHEAD;
        if self.cached_blocks > if self.is_strained { STRAINED_CACHE_SIZE } else { CACHE_SIZE } {
            self.cached_blocks = 0;
            self.known_pairings.clear();
            self.pairings.clear();
            self.known_merges.clear();
        }
    }

    fn build(&mut self, split: Split) -> Result<Diagram> {
        match split.form() {
            Form::Built(diagram) => Ok(diagram),
            Form::Meet(meet) => {
                self.pattern.clear();
                self.pattern.extend(0..self.meets[meet].1.len() as u32);
                self.merge(split)
            }
        }
    }

    /// Merges the blocks whose cells are equal. Rows that agree on every letter become identical.
    pub fn compress<T: Clone + Eq + Hash>(
        &mut self,
        split: Split,
        cells: &mut Vec<T>,
    ) -> Result<Split> {
        let blocks = cells.len();
        deduplicate(cells, &mut self.pattern, if self.is_strained { 0 } else { SHORT_ROW });
        Ok(match split.form() {
            _ if cells.len() == 1 => Split::WHOLE,
            Form::Built(_) if cells.len() == blocks => split,
            _ => Split::built(self.merge(split)?),
        })
    }

    /// The diagram that sends each block of `split` where `self.pattern` says.
    fn merge(&mut self, split: Split) -> Result<Diagram> {
        if let Some(&known) = self.known_merges.get(&split).and_then(|by| by.get(&*self.pattern)) {
            return Ok(known);
        }
        self.make_room(self.pattern.len());
        let merged = match split.form() {
            Form::Built(diagram) => self.diagrams.relabel(diagram, &self.pattern)?,
            Form::Meet(meet) => {
                let ([left, right], blocks) = &self.meets[meet];
                if blocks.len() != self.pattern.len() {
                    return Err(Stop::Unverified("a row does not fit its split"));
                }
                // Pairs of leaves come by least letter, which is the order of the blocks.
                let mut pattern = self.pattern.iter().copied();
                self.diagrams.combine(*left, *right, |_, _| pattern.next().unwrap_or(0))?
            }
        };
        self.known_merges.entry(split).or_default().insert(self.pattern[..].into(), merged);
        Ok(merged)
    }

    /// Groups letters by their leaf in `diagram`. Returns the split and each block's leaf.
    pub fn split_by(&mut self, diagram: Diagram) -> Result<(Split, Vec<u32>)> {
        let mut values = Vec::new();
        let split = self.diagrams.combine(diagram, Diagram::FALSE, |value, _| {
            values.push(value);
            values.len() as u32 - 1
        })?;
        Ok((Split::built(split), values))
    }

    /// The reverse of [`Self::split_by`]: the diagram that has one of the `leaves` for each block.
    pub fn with_leaves(&mut self, split: Split, leaves: &[Diagram]) -> Result<Diagram> {
        let values: Option<Vec<u32>> = leaves.iter().map(|leaf| leaf.value()).collect();
        let (split, values) = (self.build(split)?, values.or_bug("a leaf tests a proposition")?);
        self.diagrams.relabel(split, &values)
    }

    pub fn block_of(&self, split: Split, letter: &Letter) -> Result<usize> {
        let block = |diagram| self.diagrams.evaluate(diagram, |variable| letter.holds(variable));
        match split.form() {
            Form::Built(diagram) => Ok(block(diagram) as usize),
            Form::Meet(meet) => {
                let ([left, right], blocks) = &self.meets[meet];
                let pair = (block(*left), block(*right));
                blocks.iter().position(|&overlap| overlap == pair).or_bug("a letter is in no block")
            }
        }
    }

    /// The least letter in two blocks, which must overlap.
    pub fn least_letter(&mut self, [left, right]: [Block; 2]) -> Result<Letter> {
        let mut letter = Letter::default();
        let start = (self.build(left.0)?, self.build(right.0)?);
        let goal = (Diagram::leaf(left.1), Diagram::leaf(right.1));
        let is_reached = self.reaches(start, goal, &mut letter.0, &mut FxHashSet::default());
        is_reached.then_some(letter).or_bug("two blocks share no letter")
    }

    /// Whether some valuation leads from `pair` to `goal`. If so, the least one is written down.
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
        let is_reached = self.reaches(high, goal, valuation, tried);
        if is_reached {
            valuation.resize(valuation.len().max(variable as usize + 1), false);
            valuation[variable as usize] = true;
        }
        is_reached
    }
}

/// Keeps the first of equal cells, and records in `pattern` where each cell went.
fn deduplicate<T: Clone + Eq + Hash>(cells: &mut Vec<T>, pattern: &mut Vec<u32>, short: usize) {
    pattern.clear();
    let mut places = FxHashMap::default();
    if cells.len() > short {
        places.reserve(cells.len().min(EXPECTED_CELLS));
    }
    let mut kept = 0;
    for index in 0..cells.len() {
        let place = if cells.len() <= short {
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
