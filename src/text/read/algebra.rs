//! Boolean formulas, as HOA writes them in labels and acceptance conditions.
//!
//! Precedence is resolved on explicit stacks, so deep nesting cannot overflow the real one.

use super::fault::{Input, Parsed, Problem, within};
use super::token::blank;
use crate::ground::limits::{self, Result};

/// Room for the operands of most expressions, so that their stack need not grow.
const USUAL_OPERANDS: usize = 32;

/// What the atoms of an expression are, and what its operators compute.
pub trait Algebra {
    type Value: Copy;

    /// Whether `!` may stand before any operand.
    const NEGATION: bool = true;

    fn atom<'a>(&mut self, input: Input<'a>) -> Parsed<'a, Self::Value>;
    fn not(&mut self, value: Self::Value) -> Result<Self::Value>;
    fn all(&mut self, values: &mut [Self::Value]) -> Result<Self::Value>;
    fn any(&mut self, values: &[Self::Value]) -> Result<Self::Value>;
}

/// The whole expression or an open parenthesis: where its operands begin on the stack of values.
#[derive(Clone, Copy, Default)]
struct Bracket {
    negations: usize,
    disjuncts: usize,
    conjuncts: usize,
}

pub fn expression<'a, A: Algebra>(algebra: &mut A, start: Input<'a>) -> Parsed<'a, A::Value> {
    let mut input = start;
    let mut values: Vec<A::Value> = Vec::with_capacity(USUAL_OPERANDS);
    let (mut outer, mut group) = (Vec::new(), Bracket::default());
    let (mut negations, mut depth) = (0, 0);
    loop {
        while let [opener @ (b'(' | b'!'), rest @ ..] = input {
            if *opener == b'(' {
                let first = values.len();
                outer.push(group);
                group = Bracket { negations, disjuncts: first, conjuncts: first };
                negations = 0;
            } else if A::NEGATION {
                negations += 1;
            } else {
                break;
            }
            depth += 1;
            if depth > limits::NESTING {
                return Err(Problem::Nesting.at(input));
            }
            input = blank(rest)?.0;
        }
        let mut value;
        (input, value) = algebra.atom(input)?;
        // Closes every group that ends with this operand.
        loop {
            if negations % 2 == 1 {
                value = within(start, algebra.not(value))?;
            }
            depth -= std::mem::take(&mut negations);
            values.push(value);
            if input.first() == Some(&b'&') {
                break;
            }
            let conjunction = within(start, algebra.all(&mut values[group.conjuncts..]))?;
            values.truncate(group.conjuncts);
            values.push(conjunction);
            group.conjuncts = values.len();
            if input.first() == Some(&b'|') {
                break;
            }
            value = within(start, algebra.any(&values[group.disjuncts..]))?;
            values.truncate(group.disjuncts);
            let Some(enclosing) = outer.pop() else { return Ok((input, value)) };
            let [b')', rest @ ..] = input else {
                return Err(Problem::Expected("`&`, `|` or `)`").at(input));
            };
            (input, negations, group, depth) =
                (blank(rest)?.0, group.negations, enclosing, depth - 1);
        }
        input = blank(&input[1..])?.0;
    }
}
