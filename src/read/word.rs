//! Lasso words in Spot's syntax: `a & !b; cycle{b; !a}`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::combinator::{eof, opt};
use nom::sequence::terminated;

use super::chunk::{Chunk, Ending};
use super::expression::{Algebra, expression};
use super::fault::{Checked, Input, Parsed, Problem, within};
use super::token::{blank, decode, expect, string, symbol};
use crate::automaton::Alphabet;
use crate::error::{Error, Location};
use crate::letters::{Diagram, Diagrams, Label, Lasso};
use crate::limits::{self, Result};

/// Each position of the word as a set of letters. New propositions are added to `alphabet`.
pub fn word(
    text: &str,
    alphabet: &mut Alphabet,
    diagrams: &mut Diagrams,
) -> std::result::Result<Lasso<Label>, Error> {
    Names { alphabet, diagrams }.lasso(text.as_bytes()).map_err(|fault| {
        let chunk = Chunk { text: text.into(), origin: Location::START, ending: Ending::Cut };
        chunk.explain(fault.into())
    })
}

struct Names<'t> {
    alphabet: &'t mut Alphabet,
    diagrams: &'t mut Diagrams,
}

impl Names<'_> {
    fn lasso(&mut self, text: Input) -> Checked<Lasso<Label>> {
        let (mut input, ()) = blank(text)?;
        let mut lasso = Lasso { prefix: Vec::new(), cycle: Vec::new() };
        loop {
            if let (rest, Some(_)) = opt((symbol("cycle"), symbol("{"))).parse(input)? {
                input = rest;
                break;
            }
            let (rest, letter) = self.letter(input)?;
            lasso.prefix.push(letter);
            (input, ()) = expect("`;` and, in the end, `cycle{…}`", symbol(";"))(rest)?;
        }
        loop {
            let (rest, letter) = self.letter(input)?;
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

    fn letter<'a>(&mut self, input: Input<'a>) -> Parsed<'a, Label> {
        match expression(self, input)? {
            (_, Diagram::FALSE) => Err(Problem::EmptyLetter.at(input)),
            parsed => Ok(parsed),
        }
    }
}

impl Algebra for Names<'_> {
    type Value = Label;
    const DOUBLED_OPERATORS: bool = true;

    fn atom<'a>(&mut self, input: Input<'a>) -> Parsed<'a, Label> {
        let in_name =
            |byte: u8| byte.is_ascii_alphanumeric() || b"_.".contains(&byte) || byte > 127;
        let bare = terminated(take_while1(in_name), blank).map(|name| (decode(name), false));
        let quoted = string.map(|name| (name, true));
        let (rest, (name, quoted)) =
            expect("a proposition, `!` or `(`", alt((bare, quoted)))(input)?;
        let index = match (name.as_str(), self.alphabet.position(&name)) {
            ("1" | "true", _) if !quoted => return Ok((rest, Diagram::TRUE)),
            ("0" | "false", _) if !quoted => return Ok((rest, Diagram::FALSE)),
            (_, Some(index)) => index,
            _ if self.alphabet.explicit => {
                return Err(Problem::UnknownLetter(name.into()).at(input));
            }
            _ if self.alphabet.names.len() == limits::PROPOSITIONS => {
                return Err(Problem::TooMany("propositions", limits::PROPOSITIONS).at(input));
            }
            _ => {
                self.alphabet.names.push(name);
                self.alphabet.names.len() - 1
            }
        };
        Ok((rest, within(input, self.alphabet.atom(self.diagrams, index))?))
    }

    fn not(&mut self, label: Label) -> Result<Label> {
        self.diagrams.not(label)
    }

    fn all(&mut self, labels: &mut [Label]) -> Result<Label> {
        self.diagrams.all(labels)
    }

    fn any(&mut self, labels: &[Label]) -> Result<Label> {
        self.diagrams.any(labels)
    }
}
