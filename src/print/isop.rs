//! Irredundant sums of products, by the algorithm of Minato and Morreale.

use rustc_hash::FxHashMap;

use super::labels::Syntax;
use crate::letters::{Diagram, Diagrams, Label};
use crate::limits::Result;

/// A label with more literals than this is printed through aliases.
const MOST_LITERALS: u64 = 1 << 16;

/// A sum of products. Its parts are shared, so it is measured before it is spelled out.
#[derive(Clone, Copy)]
pub struct Sum {
    label: Label,
    products: u64,
    literals: u64,
    /// `None` for the two constants.
    node: Option<usize>,
}

#[derive(Default)]
pub struct Isop {
    /// A variable, and the products that have it negated, plain, and not at all.
    nodes: Vec<(u32, [Sum; 3])>,
    known: FxHashMap<(Label, Label), Option<Sum>>,
}

impl Isop {
    /// A sum that includes `lower` and lies in `upper`, or `None` if it is too long. That depends
    /// on the labels alone, which keeps the output canonical.
    pub fn between(
        &mut self,
        diagrams: &mut Diagrams,
        lower: Label,
        upper: Label,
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
        lower: Label,
        upper: Label,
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
        let parts = [negated, plain, free];
        let literals =
            negated.products + plain.products + parts.iter().map(|p| p.literals).sum::<u64>();
        if literals > MOST_LITERALS {
            return Ok(None);
        }
        let label = if lower == upper {
            lower
        } else {
            let halves =
                [diagrams.or(negated.label, free.label)?, diagrams.or(plain.label, free.label)?];
            diagrams.node(variable, halves)?
        };
        self.nodes.push((variable, parts));
        let products = parts.iter().map(|part| part.products).sum();
        Ok(Some(Sum { label, products, literals, node: Some(self.nodes.len() - 1) }))
    }

    /// Appends the products of `sum` to `text`. Each begins with `prefix`.
    pub fn spell(&self, sum: Sum, syntax: &Syntax, prefix: &mut String, text: &mut String) {
        let Some(node) = sum.node else {
            if sum.products > 0 {
                text.extend([if text.is_empty() { "" } else { syntax.or }, prefix]);
            }
            return;
        };
        let (variable, [negated, plain, free]) = self.nodes[node];
        let length = prefix.len();
        for (sign, part) in [("!", negated), ("", plain)] {
            if part.products > 0 {
                prefix.extend([
                    if length == 0 { "" } else { syntax.and },
                    sign,
                    &syntax.names[variable as usize],
                ]);
                self.spell(part, syntax, prefix, text);
                prefix.truncate(length);
            }
        }
        self.spell(free, syntax, prefix, text);
    }
}
