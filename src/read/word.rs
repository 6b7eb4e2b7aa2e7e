//! Lasso words in Spot's syntax: `a & !b; cycle{b; !a}`.

use nom::Parser;
use nom::combinator::{eof, opt};

use super::fault::{Checked, Input, Parsed, Problem};
use super::formula::formula;
use super::place::explain;
use super::token::{blank, expect, symbol};
use crate::error::{Error, Location};
use crate::formula::Expression;
use crate::letters::{Diagram, Diagrams, Lasso};
use crate::limits;

pub fn word(text: &str) -> Result<Lasso<Expression>, Error> {
    whole(text, lasso)
}

pub fn label(text: &str) -> Result<Expression, Error> {
    whole(text, |input| {
        let (rest, label) = formula(blank(input)?.0)?;
        expect("an operator", eof)(rest).map(|_| label)
    })
}

fn whole<T>(text: &str, parser: impl Fn(Input) -> Checked<T>) -> Result<T, Error> {
    parser(text.as_bytes()).map_err(|fault| explain(text.as_bytes(), Location::START, fault.into()))
}

fn lasso(text: Input) -> Checked<Lasso<Expression>> {
    let (mut input, ()) = blank(text)?;
    let mut lasso = Lasso { prefix: Vec::new(), cycle: Vec::new() };
    loop {
        if let (rest, Some(_)) = opt((symbol("cycle"), symbol("{"))).parse(input)? {
            input = rest;
            break;
        }
        let (rest, letter) = letter(input)?;
        lasso.prefix.push(letter);
        (input, ()) = expect("`;` and, in the end, `cycle{…}`", symbol(";"))(rest)?;
    }
    loop {
        let (rest, letter) = letter(input)?;
        lasso.cycle.push(letter);
        match opt(symbol(";")).parse(rest)? {
            (rest, Some(())) => input = rest,
            (rest, None) => {
                let (rest, ()) = expect("`;` or `}`", symbol("}"))(rest)?;
                expect("nothing after the cycle", eof)(rest)?;
                return Ok(lasso);
            }
        }
    }
}

fn letter(input: Input) -> Parsed<Expression> {
    let (rest, letter) = formula(input)?;
    let diagrams = &mut Diagrams::default();
    let atoms: limits::Result<Vec<_>> =
        (0..letter.names.len() as u32).map(|variable| diagrams.literal(variable)).collect();
    // A diagram that is too large here may be small in the automaton's order of propositions.
    match atoms.and_then(|atoms| letter.label(diagrams, &atoms)) {
        Ok(Diagram::FALSE) => Err(Problem::EmptyLetter.at(input)),
        _ => Ok((rest, letter)),
    }
}
