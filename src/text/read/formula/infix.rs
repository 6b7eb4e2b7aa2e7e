//! Formulas in Spot's infix syntax.
//!
//! Operators wait on a stack until one that binds less tightly arrives, so deep nesting cannot
//! overflow the real stack.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cond, opt};

use super::doubts::Words;
use super::operators::{self, Infix, Prefix, name_length, one_of};
use super::outline::Outline;
use crate::given::finite::Traces;
use crate::given::formula::{Expression, NodeId, Temporal, Window};
use crate::given::subformulas::Subformulas;
use crate::ground::limits;
use crate::text::read::fault::{Checked, Input, Parsed, Problem};
use crate::text::read::token::{blank, decode, expect, string, symbol};

/// What begins a regular expression of PSL, or applies one.
const PSL: &[&str] = &[
    "{",
    "first_match",
    "[]->",
    "[]=>",
    "<>->",
    "<>=>",
    "|->",
    "|=>",
    "[*",
    "[+",
    "[=",
    "[->",
    "##",
];

const INFIX_WORDS: [&str; 6] = ["U", "R", "V", "W", "M", "xor"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// The letters of a word. With no temporal operators to keep apart, any name goes.
    Boolean,
    Ltl(Traces),
}

/// What is still missing its last operand.
#[derive(Clone, Copy)]
enum Pending {
    Parenthesis,
    Prefix(Prefix),
    /// With the position of its first operand.
    Infix(Infix, usize),
}

struct Stacks<'a> {
    dialect: Dialect,
    nodes: Subformulas,
    words: Words<'a>,
    outline: Outline,
    operands: Vec<NodeId>,
    /// Each with its place.
    pending: Vec<(Pending, Input<'a>)>,
}

/// Reads as far as the formula goes.
pub fn formula(
    mut input: Input,
    dialect: Dialect,
) -> Parsed<(Expression<Temporal>, Words, Outline)> {
    let (nodes, words, outline, operands, pending) = Default::default();
    let mut stacks = Stacks { dialect, nodes, words, outline, operands, pending };
    loop {
        let mut operand;
        (input, operand) = stacks.operand(input)?;
        let (rest, operator) = loop {
            let (rest, operator) = stacks.operator(input)?;
            operand = stacks.reduce(operand, operator)?;
            if let Some(operator) = operator {
                break (rest, operator);
            }
            let Some((_, opening)) = stacks.pending.pop() else {
                return Ok((input, (stacks.nodes.finish(operand), stacks.words, stacks.outline)));
            };
            (input, ()) = expect("an operator or `)`", symbol(")"))(input)?;
            stacks.outline.bracket(opening, input);
        };
        let continues_list = matches!(operator, Infix::And | Infix::Or)
            && matches!(stacks.pending.last(), Some(&(Pending::Infix(last, _), _)) if last == operator);
        if !continues_list {
            stacks.open(Pending::Infix(operator, stacks.operands.len()), input)?;
        }
        stacks.operands.push(operand);
        input = rest;
    }
}

impl<'a> Stacks<'a> {
    fn open(&mut self, pending: Pending, place: Input<'a>) -> Checked<()> {
        self.pending.push((pending, place));
        if self.pending.len() > limits::NESTING { Err(Problem::Nesting.at(place)) } else { Ok(()) }
    }

    fn refuse_psl(&self, input: Input) -> Checked<()> {
        let is_longer_name =
            input.starts_with(b"first_match") && name_length(input) > "first_match".len();
        match cond(self.dialect != Dialect::Boolean && !is_longer_name, opt(one_of(PSL)))
            .parse(input)?
        {
            (_, Some(Some(()))) => Err(Problem::Psl.at(input)),
            _ => Ok(()),
        }
    }

    fn operator(&self, input: Input<'a>) -> Parsed<'a, Option<Infix>> {
        self.refuse_psl(input)?;
        match self.dialect {
            Dialect::Boolean => opt(operators::connective).parse(input),
            Dialect::Ltl(_) => {
                opt(alt((operators::connective, operators::temporal_infix))).parse(input)
            }
        }
    }

    fn is_finite(&self) -> bool {
        matches!(self.dialect, Dialect::Ltl(Traces::Finite(_)))
    }

    /// A temporal prefix operator, if there is one.
    fn temporal(&mut self, input: Input<'a>) -> Parsed<'a, Option<Prefix>> {
        let Dialect::Ltl(traces) = self.dialect else { return Ok((input, None)) };
        if let (rest, Some(spelled)) = opt(operators::temporal_prefix).parse(input)? {
            self.words.endings.note(input, spelled, traces);
            return Ok((rest, Some(Prefix::Window(spelled.meaning(traces)))));
        }
        // These are good names too, but not right before an operand.
        let (word, rest) = input.split_at(name_length(input));
        match word {
            b"WX" | b"wX" | b"N" if self.is_finite() && self.is_operand(rest)? => {
                self.words.endings.weak_next.get_or_insert(input);
                Ok((blank(rest)?.0, Some(Prefix::Window(Window::NEXT))))
            }
            [b'Y' | b'Z' | b'O' | b'H', ..]
                if word.iter().all(|byte| b"YZOHXFG".contains(byte))
                    && self.is_operand(rest)? =>
            {
                operators::past_prefix.map(Some).parse(input)
            }
            _ => Ok((input, None)),
        }
    }

    /// Whether the text after a word cannot follow a name.
    fn is_operand(&self, rest: Input<'a>) -> Checked<bool> {
        let rest = blank(rest)?.0;
        if matches!(rest, [] | [b')' | b'=', ..] | [0xCC, ..]) {
            return Ok(false);
        }
        // Nobody means `N W X a` by `N WX a`.
        if self.is_finite() && rest[..name_length(rest)] == *b"WX" {
            return Ok(true);
        }
        Ok(match self.operator(rest)? {
            // In `Y S & a`, the operand is called `S`.
            (after, Some(_)) if matches!(rest, [b'S' | b'T', ..]) => {
                let is_closed = matches!(after, [] | [b')', ..]);
                is_closed || opt(operators::connective).parse(after)?.1.is_some()
            }
            (_, operator) => operator.is_none(),
        })
    }

    /// An atom, after any parentheses and prefix operators.
    fn operand(&mut self, mut input: Input<'a>) -> Parsed<'a, NodeId> {
        // The start of the operators that touch the atom, as in `GFa`.
        let mut word = input;
        loop {
            self.refuse_psl(input)?;
            let opening = match self.temporal(input)? {
                (rest, Some(prefix)) => (rest, Some(Pending::Prefix(prefix))),
                (_, None) => {
                    let parenthesis = symbol("(").map(|()| Pending::Parenthesis);
                    opt(alt((operators::negation.map(Pending::Prefix), parenthesis)))
                        .parse(input)?
                }
            };
            match opening {
                (rest, Some(pending)) => {
                    self.open(pending, input)?;
                    let is_letter = input[0].is_ascii_uppercase();
                    self.words.is_spaced |= is_letter && matches!(input, [_, b' ' | b'\t', ..]);
                    if !is_letter || rest.len() + 1 < input.len() {
                        word = rest;
                    }
                    input = rest;
                }
                (_, None) => break,
            }
        }
        let (rest, name) = match opt(string).parse(input)? {
            (rest, Some(quoted)) => (rest, quoted),
            (_, None) => {
                let (rest, name) = self.bare(input)?;
                if let Some(value) = constant(&name) {
                    self.outline.atom(input, rest);
                    return Ok((rest, self.nodes.constant(value)));
                }
                if self.dialect != Dialect::Boolean {
                    if self.is_finite() && name.eq_ignore_ascii_case("last") {
                        self.outline.atom(input, rest);
                        let never = self.nodes.constant(false);
                        return Ok((rest, self.nodes.window(Window::NEXT, never)));
                    }
                    let operators = word.len() - input.len();
                    self.words.note(word, operators, operators + name.len());
                }
                (rest, name)
            }
        };
        let atom = self.nodes.proposition(name, input)?;
        let (rest, is_negated) = operators::suffix(rest)?;
        self.outline.atom(input, rest);
        Ok((rest, if is_negated { self.nodes.prefix(Prefix::Not, atom, input)? } else { atom }))
    }

    /// A name or a constant without quotes.
    fn bare(&self, input: Input<'a>) -> Parsed<'a, String> {
        let is_ltl = self.dialect != Dialect::Boolean;
        let is_operator =
            |word: Input| INFIX_WORDS.iter().any(|operator| operator.as_bytes() == word);
        let length = match &input[..name_length(input)] {
            // As in `1U(a)`.
            [b'0' | b'1', rest @ ..] if is_ltl && is_operator(rest) => 1,
            name => name.len(),
        };
        let (bytes, rest) = input.split_at(length);
        let (name, rest) = (decode(bytes), blank(rest)?.0);
        if name.is_empty() || is_ltl && is_operator(bytes) {
            return Err(Problem::Expected(if is_ltl {
                "a formula"
            } else {
                "a proposition, `!` or `(`"
            })
            .at(input));
        }
        if is_ltl && let Some(at) = bytes.iter().position(|byte| !byte.is_ascii()) {
            return Err(Problem::Unquoted.at(&input[at..]));
        }
        if is_ltl && bytes[0].is_ascii_digit() && constant(&name).is_none() {
            return Err(Problem::Unquoted.at(input));
        }
        Ok((rest, name))
    }

    /// Applies the pending operators that bind `operand` more tightly than `next` would.
    fn reduce(&mut self, mut operand: NodeId, next: Option<Infix>) -> Checked<NodeId> {
        while let Some(&(pending, place)) = self.pending.last() {
            operand = match pending {
                Pending::Prefix(operator) => {
                    self.outline.prefix(place);
                    self.nodes.prefix(operator, operand, place)?
                }
                // Of equal operators the last binds first. For `xor` that makes no difference.
                Pending::Infix(last, first)
                    if next.is_none_or(|next| last.precedence() > next.precedence()) =>
                {
                    self.operands.push(operand);
                    self.outline.infix(last, self.operands.len() - first);
                    self.nodes.infix(last, self.operands.split_off(first), place)?
                }
                _ => break,
            };
            self.pending.pop();
        }
        Ok(operand)
    }
}

fn constant(name: &str) -> Option<bool> {
    let is = |digit: &str, word: &str| name == digit || name.eq_ignore_ascii_case(word);
    if is("1", "true") { Some(true) } else { is("0", "false").then_some(false) }
}
