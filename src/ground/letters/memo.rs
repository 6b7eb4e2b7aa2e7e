//! The pairs of nodes that one operation on two diagrams has visited, with their results.
//!
//! Minimizing takes thousands of short operations. A general hash map would look up each pair
//! twice, and be cleared in between, at a quarter of the time on SYNTCOMP's automata.

/// The size of a new table, which spares short operations from growing it.
const LEAST_SLOTS: usize = 256;
/// Linear probing is quick only in a sparse table, so it has at least so many slots per entry.
const LEAST_SLOTS_PER_ENTRY: usize = 4;
/// A table that is far too large would miss the processor's cache. So it is dropped if it has
/// more than [`KEPT_SLOTS`], and this many for each entry besides.
const MOST_SLOTS_PER_ENTRY: usize = 64;
const KEPT_SLOTS: usize = 1 << 16;

/// Diagrams are known here by their numbers.
type NodePair = (u32, u32);

#[derive(Clone, Default)]
pub struct Memo {
    pub entries: Vec<(NodePair, u32)>,
    /// A hash table with linear probing. It names entry i as `base + 1 + i`, so raising `base`
    /// empties it.
    slots: Vec<u32>,
    base: u32,
}

impl Memo {
    pub fn clear(&mut self) {
        self.base += self.entries.len() as u32;
        let is_too_large =
            self.slots.len() > KEPT_SLOTS + MOST_SLOTS_PER_ENTRY * self.entries.len();
        // `base` must not overflow.
        if is_too_large || self.base > 1 << 31 {
            *self = Self::default();
        }
        self.entries.clear();
    }

    /// The result for `pair`, or else the position of a new entry for the caller to fill in.
    #[inline(always)]
    pub fn visit(&mut self, pair: NodePair) -> Result<u32, usize> {
        if LEAST_SLOTS_PER_ENTRY * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let mut slot = self.slot(pair);
        while let Some(index) = self.slots[slot].checked_sub(self.base + 1) {
            match self.entries[index as usize] {
                (known, result) if known == pair => return Ok(result),
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
        self.entries.push((pair, 0));
        self.slots[slot] = self.base + self.entries.len() as u32;
        Err(self.entries.len() - 1)
    }

    /// Knuth's multiplicative hashing.
    fn slot(&self, (left, right): NodePair) -> usize {
        let key = u64::from(left) << 32 | u64::from(right);
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - self.slots.len().ilog2())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; (2 * self.slots.len()).max(LEAST_SLOTS)];
        for (pair, result) in std::mem::take(&mut self.entries) {
            if let Err(index) = self.visit(pair) {
                self.entries[index].1 = result;
            }
        }
    }
}
