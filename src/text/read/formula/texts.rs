//! Texts that hold one formula or word, and nothing else.

use nom::combinator::eof;

use super::dialects;
use super::doubts::Words;
use super::infix::{self, Dialect};
use super::outline::Outline;
use super::word::{boolean, lasso};
use crate::given::finite::Traces;
use crate::given::formula::{Expression, Node, SplitWord, Temporal};
use crate::ground::error::{Error, Location, Warning};
use crate::ground::letters::Lasso;
use crate::text::read::fault::{Fault, Input, Parsed, Problem};
use crate::text::read::place::{advance, explain};
use crate::text::read::token::{blank, expect};

/// More would only hide the results.
const MOST_WARNINGS: usize = 16;

/// What stands above a column of formulas in a table.
const HEADINGS: [&str; 6] = ["formula", "formulas", "ltl", "property", "properties", "spec"];

/// A formula in Spot's syntax, and what is doubtful about it.
pub struct Reading {
    pub expression: Expression<Temporal>,
    pub splits: Vec<SplitWord>,
    pub warnings: Vec<Warning>,
}

pub fn word(text: &str) -> Result<Lasso<Expression>, Error> {
    whole(text, "nothing after the cycle", lasso).map_err(|fault| error(text, fault))
}

pub fn label(text: &str) -> Result<Expression, Error> {
    whole(text, "an operator", boolean).map_err(|fault| error(text, fault))
}

pub fn ltl(text: &str, traces: Traces) -> Result<Reading, Error> {
    let (expression, words, _) = infix(text, traces)
        .map_err(|fault| error(text, dialects::diagnose(text, &fault).unwrap_or(fault)))?;
    let (splits, mut doubts) = words.judge();
    doubts.extend(words.endings.judge(traces).map_err(|fault| error(text, fault))?);
    if is_quoted_formula(text, &expression) {
        let message = "the quotes make all of this one proposition; a formula needs none";
        doubts.push((text.trim_start().as_bytes(), message.to_owned()));
    }
    if HEADINGS.iter().any(|heading| text.trim().eq_ignore_ascii_case(heading)) {
        let message = "this looks like a heading, but is read as a formula; `#` makes it a comment";
        doubts = vec![(text.trim_start().as_bytes(), message.to_owned())];
    }
    let warning = |(place, message): (Input, String)| {
        let before = &text.as_bytes()[..text.len() - place.len()];
        Warning { location: Some(advance(Location::START, before)), message }
    };
    let warnings = doubts.into_iter().take(MOST_WARNINGS).map(warning).collect();
    Ok(Reading { expression, splits, warnings })
}

/// The texts of a formula's assumptions and of its guarantees, each with its place.
pub fn sections(text: &str, traces: Traces) -> Result<[Vec<(&str, Location)>; 2], Error> {
    let (_, _, outline) = infix(text, traces).map_err(|fault| error(text, fault))?;
    let (mut location, mut at) = (Location::START, 0);
    let mut placed = |span: [usize; 2]| {
        let [start, end] = span.map(|rest| text.len() - rest);
        (location, at) = (advance(location, &text.as_bytes()[at..start]), start);
        (text[start..end].trim_end(), location)
    };
    Ok(outline.sections().map(|spans| spans.into_iter().map(&mut placed).collect()))
}

pub fn lbt(text: &str, traces: Traces) -> Result<Expression<Temporal>, Error> {
    whole(text, "nothing after the formula", |input| super::lbt::formula(input, traces))
        .map_err(|fault| error(text, fault))
}

fn infix(text: &str, traces: Traces) -> Result<(Expression<Temporal>, Words<'_>, Outline), Fault> {
    whole(text, "an operator", |input| infix::formula(input, Dialect::Ltl(traces)))
}

/// Whether the text is a formula in quotes, as a spreadsheet saves one. `"Fault"` is not.
fn is_quoted_formula(text: &str, expression: &Expression<Temporal>) -> bool {
    let ([Node::Atom(_)], [name]) = (&expression.nodes[..], &expression.names[..]) else {
        return false;
    };
    let has_operators = |(inner, words, _): (Expression<Temporal>, Words, _)| {
        let is_name = words.judge().0.iter().any(|word| word.is_doubtful && word.text == *name);
        inner.nodes.len() > 1 && !is_name
    };
    text.trim_start().starts_with('"') && infix(name, Traces::Infinite).is_ok_and(has_operators)
}

fn error(text: &str, fault: Fault) -> Error {
    explain(text.as_bytes(), Location::START, fault)
}

fn whole<'a, T>(
    text: &'a str,
    at_end: &'static str,
    parser: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> Result<T, Fault> {
    let (input, ()) = blank(text.as_bytes())?;
    if input.starts_with(b"HOA:") {
        let advice = "this is HOA; give its file without -f or -F";
        return Err(Problem::Foreign(advice).at(input).into());
    }
    let (rest, value) = parser(input)?;
    expect(at_end, eof)(rest)?;
    Ok(value)
}
