//! Irredundant sums of products, by Morreale's algorithm (1970) in Minato's form for diagrams
//! (1992).
//!
//! The task is to cover all letters of a lower bound, and none outside an upper bound. The first
//! variable splits the products in three: those that need it false, those that need it true, and
//! those that cover the rest without it.

use rustc_hash::FxHashMap;

use super::{Diagram, Diagrams, LetterSet, Literal};
use crate::ground::limits::{FIRST_ROOM, Result};

/// A sum with more literals than this is of no use to a reader.
const MOST_LITERALS: u32 = 1 << 16;

/// A sum of products. It is made of smaller sums, which are shared, so its size is known before its
/// products are listed.
#[derive(Clone, Copy)]
pub struct Sum {
    label: LetterSet,
    products: u32,
    literals: u32,
    /// `None` for the two constants.
    node: Option<u32>,
}

#[derive(Default)]
pub struct Isop {
    /// A variable, and the products that have it negated, plain, and not at all.
    nodes: Vec<(u32, [Sum; 3])>,
    known: FxHashMap<(LetterSet, LetterSet), Option<Sum>>,
    /// Replaces [`MOST_LITERALS`]. Up to 2^29, the counts cannot overflow.
    most_literals: Option<u32>,
}

impl Isop {
    pub fn up_to(literals: u32) -> Self {
        Self { most_literals: Some(literals), ..Self::default() }
    }

    /// A sum that includes `lower` and lies in `upper`, or `None` if it is too long. That depends
    /// on the labels alone, which keeps the output canonical.
    #[inline(always)]
    pub fn between(
        &mut self,
        diagrams: &mut Diagrams,
        lower: LetterSet,
        upper: LetterSet,
    ) -> Result<Option<Sum>> {
        if lower == Diagram::FALSE {
            return Ok(Some(Sum { label: lower, products: 0, literals: 0, node: None }));
        }
        if upper == Diagram::TRUE {
            return Ok(Some(Sum { label: upper, products: 1, literals: 0, node: None }));
        }
        if let Some(&known) = self.known.get(&(lower, upper)) {
            return Ok(known);
        }
        let sum = self.expand(diagrams, lower, upper)?;
        self.known.insert((lower, upper), sum);
        Ok(sum)
    }

    fn expand(
        &mut self,
        diagrams: &mut Diagrams,
        lower: LetterSet,
        upper: LetterSet,
    ) -> Result<Option<Sum>> {
        let (variable, [(lower0, upper0), (lower1, upper1)]) = diagrams.descend(lower, upper);
        let only0 = diagrams.without(lower0, upper1)?;
        let Some(negated) = self.between(diagrams, only0, upper0)? else { return Ok(None) };
        let only1 = diagrams.without(lower1, upper0)?;
        let Some(plain) = self.between(diagrams, only1, upper1)? else { return Ok(None) };
        let left =
            [diagrams.without(lower0, negated.label)?, diagrams.without(lower1, plain.label)?];
        let left = diagrams.or(left[0], left[1])?;
        let both = if left == Diagram::FALSE { left } else { diagrams.and(upper0, upper1)? };
        let Some(free) = self.between(diagrams, left, both)? else { return Ok(None) };
        let sums = [negated, plain, free];
        let literals =
            negated.products + plain.products + sums.iter().map(|sum| sum.literals).sum::<u32>();
        if literals > self.most_literals.unwrap_or(MOST_LITERALS) {
            return Ok(None);
        }
        let label = if lower == upper {
            lower
        } else {
            let halves =
                [diagrams.or(negated.label, free.label)?, diagrams.or(plain.label, free.label)?];
            diagrams.node(variable, halves)?
        };
        self.nodes.push((variable, sums));
        let products = sums.iter().map(|sum| sum.products).sum();
        Ok(Some(Sum { label, products, literals, node: Some(self.nodes.len() as u32 - 1) }))
    }

    /// Shows each product of `sum` to `visit`.
    pub fn products(&self, sum: Sum, visit: &mut impl FnMut(&[Literal])) {
        self.products_after(&mut Vec::with_capacity(FIRST_ROOM), sum, visit);
    }

    fn products_after(
        &self,
        prefix: &mut Vec<Literal>,
        mut sum: Sum,
        visit: &mut impl FnMut(&[Literal]),
    ) {
        let length = prefix.len();
        // The last of a node's sums needs no recursion, so a single product takes none.
        while let Some(node) = sum.node {
            let (variable, sums) = &self.nodes[node as usize];
            let Some(last) = sums.iter().rposition(|sum| sum.products > 0) else { return };
            for side in (0..last).filter(|&side| sums[side].products > 0) {
                prefix.push(Literal { variable: *variable, value: side == 1 });
                self.products_after(prefix, sums[side], visit);
                prefix.pop();
            }
            if last < 2 {
                prefix.push(Literal { variable: *variable, value: last == 1 });
            }
            sum = sums[last];
        }
        if sum.products > 0 {
            visit(prefix);
        }
        prefix.truncate(length);
    }
}
