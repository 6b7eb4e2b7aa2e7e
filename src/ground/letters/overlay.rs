//! From the labels of a state's edges to its split.
//!
//! Two letters belong to one block if they satisfy the same labels. All labels are walked down
//! together, one proposition at a time, and those that turn false are dropped on the way.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::diagrams::Steps;
use super::{Diagram, Diagrams, LetterSet, NO_VARIABLE, Split};
use crate::ground::limits::Result;

/// How many entries and lists to make room for, per label, so that most descents need no more.
const ENTRIES_PER_LABEL: usize = 32;
const LISTS_PER_LABEL: usize = 8;
/// An entry is only scanned, so this many count as one step.
const ENTRIES_PER_STEP: usize = 8;

/// The letters, grouped by which of some labels they satisfy.
pub struct Overlay {
    pub split: Split,
    /// The positions of the labels that hold on each block, one block after another.
    holding: Vec<u32>,
    /// Where each block begins in there, and where the last one ends.
    starts: Vec<u32>,
}

/// The position of a label, and what is left of it.
type Entry = (u32, LetterSet);

struct Descent<'a> {
    diagrams: &'a mut Diagrams,
    overlay: Overlay,
    /// Lists of entries, one after another.
    lists: Vec<Entry>,
    /// Each list that was seen: where it lies, its hash, and its diagram.
    done: HashTable<(Range<u32>, u64, Diagram)>,
    /// For each label, the block on which it alone holds. Most blocks are of this kind.
    alone: Vec<Option<Diagram>>,
    steps: Steps,
}

impl Overlay {
    /// Descends all labels at once, so that no node is built but those of the result.
    pub fn of(diagrams: &mut Diagrams, labels: &[LetterSet]) -> Result<Self> {
        let mut overlay = Self {
            split: Split::WHOLE,
            holding: Vec::with_capacity(labels.len()),
            starts: Vec::with_capacity(labels.len() + 2),
        };
        overlay.starts.push(0);
        let mut lists = Vec::with_capacity(ENTRIES_PER_LABEL * labels.len());
        lists.extend((0..).zip(labels.iter().copied()).filter(|entry| entry.1 != Diagram::FALSE));
        let done = HashTable::with_capacity(LISTS_PER_LABEL * labels.len());
        let (alone, steps) = (vec![None; labels.len()], Steps::default());
        let mut descent = Descent { diagrams, overlay, lists, done, alone, steps };
        let split = Split::built(descent.descend(0)?);
        Ok(Self { split, ..descent.overlay })
    }

    fn add_block(&mut self, holding: impl IntoIterator<Item = u32>) -> Diagram {
        self.holding.extend(holding);
        self.starts.push(self.holding.len() as u32);
        Diagram::leaf(self.starts.len() as u32 - 2)
    }

    /// For each block, the positions of the labels that hold on it.
    pub fn blocks(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|ends| &self.holding[ends[0] as usize..ends[1] as usize])
    }
}

impl Descent<'_> {
    /// The diagram for the last list, which begins at `start`.
    #[inline(always)]
    fn descend(&mut self, start: usize) -> Result<Diagram> {
        let [(position, Diagram::TRUE)] = self.lists[start..] else { return self.look_up(start) };
        self.lists.truncate(start);
        Ok(*self.alone[position as usize].get_or_insert_with(|| self.overlay.add_block([position])))
    }

    fn look_up(&mut self, start: usize) -> Result<Diagram> {
        let (range, list) = (start..self.lists.len(), &self.lists[start..]);
        let (mut hasher, mut variable) = (FxHasher::default(), NO_VARIABLE);
        for &(position, label) in list {
            hasher.write_u64(u64::from(position) << 32 | u64::from(label.0));
            variable = variable.min(self.diagrams.variable(label));
        }
        let hash = hasher.finish();
        let at = |range: &Range<u32>| &self.lists[range.start as usize..range.end as usize];
        if let Some(known) = self.done.find(hash, |known| known.1 == hash && at(&known.0) == list) {
            self.lists.truncate(start);
            return Ok(known.2);
        }
        self.steps.take(1 + list.len() / ENTRIES_PER_STEP)?;
        let result = if variable == NO_VARIABLE {
            self.overlay.add_block(list.iter().map(|entry| entry.0))
        } else {
            let low = self.push_cofactors(range.clone(), variable, false);
            let low = self.descend(low)?;
            let high = self.push_cofactors(range.clone(), variable, true);
            let high = self.descend(high)?;
            self.diagrams.node(variable, [low, high])?
        };
        let known = (range.start as u32..range.end as u32, hash, result);
        self.done.insert_unique(hash, known, |known| known.1);
        Ok(result)
    }

    /// Appends what is left of a list once `variable` has a value, and returns where that begins.
    #[inline(always)]
    fn push_cofactors(&mut self, list: Range<usize>, variable: u32, value: bool) -> usize {
        let start = self.lists.len();
        self.lists.resize(start + list.len(), (0, Diagram::FALSE));
        let ((old, new), mut kept) = (self.lists.split_at_mut(start), 0);
        // Counting is quicker than a branch that cannot be predicted.
        for &(position, label) in &old[list] {
            let rest = self.diagrams.cofactors(label, variable)[usize::from(value)];
            new[kept] = (position, rest);
            kept += usize::from(rest != Diagram::FALSE);
        }
        self.lists.truncate(start + kept);
        start
    }
}
