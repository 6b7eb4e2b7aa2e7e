//! Lasso words in Spot's syntax: `a & !b; cycle{b; !a}`. A finite word has no cycle.

use nom::Parser;
use nom::combinator::opt;

use super::infix::{Dialect, formula};
use crate::given::formula::Expression;
use crate::ground::letters::{Diagram, Diagrams, Lasso};
use crate::ground::limits::{self, OrBug};
use crate::text::read::fault::{Input, Parsed, Problem, within};
use crate::text::read::token::{expect, symbol};

pub fn boolean(input: Input) -> Parsed<Expression> {
    let (rest, (formula, ..)) = formula(input, Dialect::Boolean)?;
    Ok((rest, within(input, formula.into_boolean().or_bug("a letter has a temporal operator"))?))
}

pub fn lasso(mut input: Input) -> Parsed<Lasso<Expression>> {
    let mut lasso = Lasso { prefix: Vec::new(), cycle: Vec::new() };
    loop {
        if let (rest, Some(_)) = opt((symbol("cycle"), symbol("{"))).parse(input)? {
            input = rest;
            break;
        }
        let (rest, letter) = letter(input)?;
        lasso.prefix.push(letter);
        if rest.is_empty() {
            return Ok((rest, lasso));
        }
        (input, ()) = expect("an operator or `;`", symbol(";"))(rest)?;
    }
    loop {
        let (rest, letter) = letter(input)?;
        lasso.cycle.push(letter);
        match opt(symbol(";")).parse(rest)? {
            (rest, Some(())) => input = rest,
            (rest, None) => {
                let (rest, ()) = expect("`;` or `}`", symbol("}"))(rest)?;
                return Ok((rest, lasso));
            }
        }
    }
}

fn letter(input: Input) -> Parsed<Expression> {
    let (rest, letter) = boolean(input)?;
    let diagrams = &mut Diagrams::default();
    let atoms: limits::Result<Vec<_>> =
        (0..letter.names.len() as u32).map(|variable| diagrams.literal(variable)).collect();
    // A diagram that is too large here may be small in the automaton's order of propositions.
    match atoms.and_then(|atoms| letter.label(diagrams, &atoms)) {
        Ok(Diagram::FALSE) => Err(Problem::EmptyLetter.at(input)),
        _ => Ok((rest, letter)),
    }
}
