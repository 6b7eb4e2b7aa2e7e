//! Hash-consed decision diagrams from letters to numbers: Bryant's reduced ordered diagrams (IEEE
//! Transactions on Computers, 1986), with any numbers as leaves.
//!
//! The Rust BDD crates are either Boolean only or cannot map leaves, hence this store. It never
//! frees a node: it lives for one operation, and the next copies only what it needs.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::memo::Memo;
use crate::ground::limits::{self, Result, Stop};

/// About so many nodes fit the processor's cache. For each such amount in a store, an operation on
/// it counts as one step more, up to [`MOST_WEIGHT`].
const CACHED_NODES: usize = 1 << 16;
const MOST_WEIGHT: usize = 4;
/// The cache of results grows with the store and the operation, from a size that is quick to set
/// up to one that bounds its memory.
const LEAST_RECENT: usize = 64;
const MOST_RECENT: usize = 1 << 21;
/// Room for the nodes of most splits, so that their list need not grow.
const USUAL_NODES: usize = 64;

/// A node of a [`Diagrams`] store, or a leaf. Equal functions have equal handles.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Diagram(pub(super) u32);

/// A diagram with the leaves 0 and 1: a set of letters.
pub type LetterSet = Diagram;

impl Diagram {
    const LEAF: u32 = 1 << 31;
    const NONE: Self = Self(u32::MAX);
    pub const FALSE: Self = Self::leaf(0);
    pub const TRUE: Self = Self::leaf(1);

    pub const fn leaf(value: u32) -> Self {
        Self(Self::LEAF | value)
    }

    pub fn value(self) -> Option<u32> {
        self.0.checked_sub(Self::LEAF)
    }
}

/// The variable of a leaf, which sorts after every real one.
pub const NO_VARIABLE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub variable: u32,
    pub children: [Diagram; 2],
}

impl Node {
    fn hash(self) -> u64 {
        let children = u64::from(self.children[0].0) << 32 | u64::from(self.children[1].0);
        FxBuildHasher.hash_one((self.variable, children))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    Without,
}

type Call = (Operation, LetterSet, LetterSet);

#[derive(Clone, Default)]
pub struct Diagrams {
    pub(super) nodes: Vec<Node>,
    /// Finds a node by its content, unless `first_parents` does.
    unique: HashTable<u32>,
    /// For each node, the first node that was made with it as the newer of its two children. A
    /// lookup tries this before the hash table, as it is likely to be in the processor's cache. 0
    /// means none, as node 0 has only leaves below.
    first_parents: Vec<u32>,
    /// Results of Boolean operations. A new entry overwrites an old one, which bounds the memory.
    recent: Vec<Option<(Call, LetterSet)>>,
    /// Scratch space for [`Self::combine`].
    combined: Memo,
    /// Scratch space for [`Self::relabel`]: the result for each node. All are `NONE` between calls.
    images: Vec<Diagram>,
    /// See [`Self::take_work`].
    pub(super) work: usize,
    /// See [`Self::bound_work`].
    most_work: Option<u64>,
}

impl Diagrams {
    /// The nodes that were asked for since the last call. In a store that has outgrown the
    /// processor's cache, each counts for several.
    pub fn take_work(&mut self) -> usize {
        let work = self.weighted_work();
        (self.work, self.most_work) = (0, None);
        work
    }

    fn weighted_work(&self) -> usize {
        self.work * (1 + self.nodes.len() / CACHED_NODES).min(MOST_WEIGHT)
    }

    /// Until the next [`Self::take_work`], Boolean operations stop once that would report more than
    /// so many `steps`. Otherwise a single one can outlast its attempt many times over.
    pub fn bound_work(&mut self, steps: u64) {
        self.most_work = Some(steps);
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.recent.len()
    }

    /// Frees what only speeds up operations, before the store is put aside.
    pub fn at_rest(self) -> Self {
        let (recent, combined, images, work, most_work) = Default::default();
        Self { recent, combined, images, work, most_work, ..self }
    }

    #[inline]
    pub fn variable(&self, diagram: Diagram) -> u32 {
        self.nodes.get(diagram.0 as usize).map_or(NO_VARIABLE, |node| node.variable)
    }

    /// The diagram with `variable` set to false and to true. No earlier variable may occur in it.
    #[inline]
    pub fn cofactors(&self, diagram: Diagram, variable: u32) -> [Diagram; 2] {
        debug_assert!(variable <= self.variable(diagram));
        match self.nodes.get(diagram.0 as usize) {
            Some(node) if node.variable == variable => node.children,
            _ => [diagram; 2],
        }
    }

    /// Tests `variable`, which must come before all variables of the children.
    #[inline(always)]
    pub fn node(&mut self, variable: u32, children: [Diagram; 2]) -> Result<Diagram> {
        self.work += 1;
        if children[0] == children[1] {
            return Ok(children[0]);
        }
        debug_assert!(
            children.iter().all(|&child| variable < self.variable(child)),
            "a node must test an earlier variable than its children"
        );
        if self.nodes.len() == limits::DIAGRAM_NODES {
            return Err(Stop::Diagram);
        }
        let (node, new) = (Node { variable, children }, self.nodes.len() as u32);
        // As signed numbers, leaves are less than all nodes.
        let younger = (children[0].0 as i32).max(children[1].0 as i32) as u32;
        let index = match self.first_parents.get_mut(younger as usize) {
            Some(parent @ 0) => (*parent = new, new).1,
            Some(&mut parent) if self.nodes[parent as usize] == node => parent,
            _ => self.hashed(node, new),
        };
        if index == new {
            self.nodes.push(node);
            self.first_parents.push(0);
        }
        Ok(Diagram(index))
    }

    /// The number of `node` in the hash table, which is `new` if it was not there.
    fn hashed(&mut self, node: Node, new: u32) -> u32 {
        let at = |index: &u32| self.nodes[*index as usize];
        let entry =
            self.unique.entry(node.hash(), |index| at(index) == node, |index| at(index).hash());
        *entry.or_insert(new).get()
    }

    /// None for a leaf.
    pub fn children(&self, diagram: Diagram) -> Vec<Diagram> {
        let both =
            diagram.value().is_none().then(|| self.cofactors(diagram, self.variable(diagram)));
        both.into_iter().flatten().collect()
    }

    pub fn literal(&mut self, variable: u32) -> Result<LetterSet> {
        self.node(variable, [Diagram::FALSE, Diagram::TRUE])
    }

    pub fn and(&mut self, left: LetterSet, right: LetterSet) -> Result<LetterSet> {
        self.boolean((Operation::And, left, right))
    }

    pub fn or(&mut self, left: LetterSet, right: LetterSet) -> Result<LetterSet> {
        self.boolean((Operation::Or, left, right))
    }

    pub fn without(&mut self, left: LetterSet, right: LetterSet) -> Result<LetterSet> {
        self.boolean((Operation::Without, left, right))
    }

    pub fn xor(&mut self, left: LetterSet, right: LetterSet) -> Result<LetterSet> {
        let only = [self.without(left, right)?, self.without(right, left)?];
        self.or(only[0], only[1])
    }

    pub fn not(&mut self, label: LetterSet) -> Result<LetterSet> {
        self.without(Diagram::TRUE, label)
    }

    /// The conjunction, built from the last variable up so that a product costs a node per literal.
    pub fn all(&mut self, labels: &mut [LetterSet]) -> Result<LetterSet> {
        labels.sort_unstable_by_key(|&label| self.variable(label));
        labels.iter().try_rfold(Diagram::TRUE, |rest, &label| self.and(label, rest))
    }

    /// The disjunction, as a balanced tree to keep the intermediate results small.
    pub fn any(&mut self, labels: &[LetterSet]) -> Result<LetterSet> {
        match *labels {
            [] => Ok(Diagram::FALSE),
            [label] => Ok(label),
            _ => {
                let (left, right) = labels.split_at(labels.len() / 2);
                let (left, right) = (self.any(left)?, self.any(right)?);
                self.or(left, right)
            }
        }
    }

    #[inline]
    fn boolean(&mut self, call: Call) -> Result<LetterSet> {
        self.boolean_within(call, &mut Steps::default())
    }

    /// Most calls end here, so this much is inlined.
    #[inline(always)]
    fn boolean_within(&mut self, call: Call, steps: &mut Steps) -> Result<LetterSet> {
        use Operation::{And, Or, Without};
        match call {
            (And, Diagram::FALSE, _) | (And, _, Diagram::FALSE) => Ok(Diagram::FALSE),
            (Or, Diagram::TRUE, _) | (Or, _, Diagram::TRUE) => Ok(Diagram::TRUE),
            (Without, Diagram::FALSE, _) | (Without, _, Diagram::TRUE) => Ok(Diagram::FALSE),
            (And, Diagram::TRUE, other)
            | (And, other, Diagram::TRUE)
            | (Or, Diagram::FALSE, other)
            | (Or | Without, other, Diagram::FALSE) => Ok(other),
            (Without, left, right) if left == right => Ok(Diagram::FALSE),
            (_, left, right) if left == right => Ok(left),
            _ => self.apply(call, steps),
        }
    }

    fn apply(&mut self, call: Call, steps: &mut Steps) -> Result<LetterSet> {
        let room = self.nodes.len().max(steps.0).clamp(LEAST_RECENT, MOST_RECENT);
        if self.recent.len() < room {
            self.recent = vec![None; room.next_power_of_two()];
        }
        let hash = FxBuildHasher.hash_one(call) as usize;
        if let Some((known, result)) = self.recent[hash & (self.recent.len() - 1)]
            && known == call
        {
            return Ok(result);
        }
        steps.take(1)?;
        if self.most_work.is_some_and(|most| self.weighted_work() as u64 > most) {
            return Err(Stop::Steps);
        }
        let (operation, left, right) = call;
        let (variable, pairs) = self.descend(left, right);
        let low = self.boolean_within((operation, pairs[0].0, pairs[0].1), steps)?;
        let high = self.boolean_within((operation, pairs[1].0, pairs[1].1), steps)?;
        let result = self.node(variable, [low, high])?;
        let slot = hash & (self.recent.len() - 1);
        self.recent[slot] = Some((call, result));
        Ok(result)
    }

    /// The first variable of two diagrams, and the pairs of their cofactors.
    #[inline]
    pub fn descend(&self, left: Diagram, right: Diagram) -> (u32, [(Diagram, Diagram); 2]) {
        let variable = self.variable(left).min(self.variable(right));
        let (left, right) = (self.cofactors(left, variable), self.cofactors(right, variable));
        (variable, [(left[0], right[0]), (left[1], right[1])])
    }

    /// Combines two diagrams leaf by leaf. `leaves` sees each pair of leaves once, in the order of
    /// the least letters that lead to them.
    pub fn combine(
        &mut self,
        left: Diagram,
        right: Diagram,
        mut leaves: impl FnMut(u32, u32) -> u32,
    ) -> Result<Diagram> {
        self.combined.clear();
        self.combine_within((left, right), &mut leaves)
    }

    #[inline(always)]
    fn combine_within(
        &mut self,
        pair: (Diagram, Diagram),
        leaves: &mut impl FnMut(u32, u32) -> u32,
    ) -> Result<Diagram> {
        self.combined
            .visit((pair.0.0, pair.1.0))
            .map(Diagram)
            .or_else(|entry| self.combine_new(pair, leaves, entry))
    }

    fn combine_new(
        &mut self,
        pair: (Diagram, Diagram),
        leaves: &mut impl FnMut(u32, u32) -> u32,
        entry: usize,
    ) -> Result<Diagram> {
        if entry > limits::DIAGRAM_STEPS {
            return Err(Stop::Diagram);
        }
        let result = if let (Some(left), Some(right)) = (pair.0.value(), pair.1.value()) {
            Diagram::leaf(leaves(left, right))
        } else {
            let (variable, [low, high]) = self.descend(pair.0, pair.1);
            let children = [self.combine_within(low, leaves)?, self.combine_within(high, leaves)?];
            self.node(variable, children)?
        };
        self.combined.entries[entry].1 = result.0;
        Ok(result)
    }

    /// The pairs of leaves that some letter leads to, in the order of their least letters.
    pub fn leaf_pairs(&mut self, left: Diagram, right: Diagram) -> Result<Vec<(u32, u32)>> {
        self.combined.clear();
        let (mut pairs, mut pending) =
            (Vec::with_capacity(limits::FIRST_ROOM), Vec::with_capacity(limits::FIRST_ROOM));
        let mut next = Some((left, right));
        while let Some(pair) = next.take().or_else(|| pending.pop()) {
            let Err(entry) = self.combined.visit((pair.0.0, pair.1.0)) else { continue };
            if entry > limits::DIAGRAM_STEPS {
                return Err(Stop::Diagram);
            }
            if let (Some(left), Some(right)) = (pair.0.value(), pair.1.value()) {
                pairs.push((left, right));
            } else {
                let [low, high] = self.descend(pair.0, pair.1).1;
                pending.push(high);
                next = Some(low);
            }
        }
        self.work += self.combined.entries.len() - pairs.len();
        Ok(pairs)
    }

    /// The diagram with `leaves[n]` in the place of each leaf n.
    pub fn relabel(&mut self, diagram: Diagram, leaves: &[u32]) -> Result<Diagram> {
        self.images.resize(self.nodes.len(), Diagram::NONE);
        let mut visited = Vec::with_capacity(USUAL_NODES);
        let result = self.image(diagram, leaves, &mut visited);
        visited.into_iter().for_each(|node| self.images[node] = Diagram::NONE);
        let is_full = self.nodes.len() == limits::DIAGRAM_NODES;
        result.ok_or(if is_full { Stop::Diagram } else { Stop::Unverified("a leaf has no image") })
    }

    /// `None` if the store is full, or `leaves` is too short.
    #[inline(always)]
    fn image(
        &mut self,
        diagram: Diagram,
        leaves: &[u32],
        visited: &mut Vec<usize>,
    ) -> Option<Diagram> {
        match self.images.get(diagram.0 as usize) {
            None => Some(Diagram::leaf(*leaves.get(diagram.value()? as usize)?)),
            Some(&Diagram::NONE) => self.new_image(diagram.0 as usize, leaves, visited),
            Some(&known) => Some(known),
        }
    }

    fn new_image(
        &mut self,
        node: usize,
        leaves: &[u32],
        visited: &mut Vec<usize>,
    ) -> Option<Diagram> {
        let Node { variable, children: [low, high] } = self.nodes[node];
        let children = [self.image(low, leaves, visited)?, self.image(high, leaves, visited)?];
        visited.push(node);
        self.images[node] = self.node(variable, children).ok()?;
        Some(self.images[node])
    }

    pub fn evaluate(&self, mut diagram: Diagram, holds: impl Fn(u32) -> bool) -> u32 {
        while let Some(node) = self.nodes.get(diagram.0 as usize) {
            diagram = node.children[usize::from(holds(node.variable))];
        }
        diagram.0 - Diagram::LEAF
    }
}

/// The work done so far by one operation.
#[derive(Default)]
pub(super) struct Steps(usize);

impl Steps {
    pub(super) fn take(&mut self, count: usize) -> Result<()> {
        self.0 += count;
        if self.0 > limits::DIAGRAM_STEPS {
            return Err(Stop::Diagram);
        }
        Ok(())
    }
}
