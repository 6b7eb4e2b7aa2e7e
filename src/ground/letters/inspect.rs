//! Questions about whole diagrams. None of them makes a node.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Diagram, Diagrams, NO_VARIABLE};

impl Diagrams {
    /// Whether a diagram of ours and one of `other` are the same function. `equal` holds pairs
    /// for which that is known.
    pub fn is_same(
        &self,
        other: &Self,
        pair: (Diagram, Diagram),
        equal: &mut FxHashSet<(Diagram, Diagram)>,
    ) -> bool {
        let variable = self.variable(pair.0);
        if variable != other.variable(pair.1) || variable == NO_VARIABLE {
            return variable == other.variable(pair.1) && pair.0 == pair.1;
        }
        let (ours, theirs) = (self.cofactors(pair.0, variable), other.cofactors(pair.1, variable));
        equal.contains(&pair)
            || ours.into_iter().zip(theirs).all(|children| self.is_same(other, children, equal))
                && equal.insert(pair)
    }

    /// A hash of the function, which is the same in every store.
    pub fn fingerprint(&self, diagram: Diagram, known: &mut FxHashMap<Diagram, u64>) -> u64 {
        let Some(node) = self.nodes.get(diagram.0 as usize) else { return diagram.0.into() };
        if let Some(&hash) = known.get(&diagram) {
            return hash;
        }
        let children = node.children.map(|child| self.fingerprint(child, known));
        *known.entry(diagram).or_insert(FxBuildHasher.hash_one((node.variable, children)))
    }

    /// The variables that the `roots` test, in ascending order.
    pub fn support(&self, mut roots: Vec<Diagram>) -> Vec<u32> {
        let (mut seen, mut variables) = (FxHashSet::default(), Vec::new());
        while let Some(diagram) = roots.pop() {
            if let Some(node) = self.nodes.get(diagram.0 as usize).filter(|_| seen.insert(diagram))
            {
                variables.push(node.variable);
                roots.extend(node.children);
            }
        }
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Orders diagrams by the functions they denote, whatever order they were built in.
    pub fn compare(&self, mut left: Diagram, mut right: Diagram) -> Ordering {
        while left != right {
            if let (Some(left), Some(right)) = (left.value(), right.value()) {
                return left.cmp(&right);
            }
            let (_, [low, high]) = self.descend(left, right);
            (left, right) = if low.0 == low.1 { high } else { low };
        }
        Ordering::Equal
    }
}
