//! Formulas in Spot's infix syntax, with every spelling that Spot reads.
//!
//! Operators wait on a stack until one that binds less tightly arrives, so deep nesting cannot
//! overflow the real stack.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};

use super::fault::{Checked, Input, Parsed, Problem};
use super::token::{blank, decode, expect, string, symbol};
use crate::formula::{Expression, NameId, Node, NodeId};
use crate::graph::Interner;
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Infix {
    Implies,
    Equivalent,
    Or,
    Xor,
    And,
}

/// A spelling comes before those that it begins with.
const INFIXES: &[(Infix, &[&str])] = &[
    (Infix::Implies, &["->", "=>", "-->", "→", "⟶", "⇒", "⟹"]),
    (Infix::Equivalent, &["<->", "<=>", "<-->", "↔", "⇔"]),
    (Infix::Or, &["||", "|", "\\/", "+", "∨", "∪"]),
    (Infix::Xor, &["xor", "^", "⊕"]),
    (Infix::And, &["&&", "&", "/\\", "*", "∧", "∩"]),
];
const NEGATIONS: &[&str] = &["!", "~", "¬"];
/// These follow a proposition. The last two are the combining overline and macron.
const NEGATING_SUFFIXES: &[&str] = &["=0", "\u{305}", "\u{304}"];

impl Infix {
    fn precedence(self) -> u8 {
        match self {
            Self::Implies | Self::Equivalent => 0,
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
        }
    }
}

/// What is still missing its last operand.
#[derive(Clone, Copy)]
enum Pending {
    Parenthesis,
    Not,
    /// With the position of its first operand. `&` and `|` take any number.
    Infix(Infix, usize),
}

#[derive(Default)]
struct Stacks {
    names: Interner<String, NameId>,
    nodes: Interner<Node, NodeId>,
    operands: Vec<NodeId>,
    pending: Vec<Pending>,
}

/// Reads as far as the formula goes.
pub fn formula(mut input: Input) -> Parsed<Expression> {
    let mut stacks = Stacks::default();
    loop {
        let mut operand;
        (input, operand) = stacks.operand(input)?;
        let operator = loop {
            let operator;
            (input, operator) = opt(infix).parse(input)?;
            operand = stacks.reduce(operand, operator);
            if let Some(operator) = operator {
                break operator;
            }
            if stacks.pending.pop().is_none() {
                let (names, nodes) = (stacks.names.into_keys(), stacks.nodes.into_keys());
                return Ok((input, Expression { names, nodes, root: operand }));
            }
            (input, ()) = expect("an operator or `)`", symbol(")"))(input)?;
        };
        let continues_list = matches!(operator, Infix::And | Infix::Or)
            && matches!(stacks.pending.last(), Some(&Pending::Infix(last, _)) if last == operator);
        if !continues_list {
            stacks.open(Pending::Infix(operator, stacks.operands.len()), input)?;
        }
        stacks.operands.push(operand);
    }
}

impl Stacks {
    fn open(&mut self, pending: Pending, place: Input) -> Checked<()> {
        self.pending.push(pending);
        if self.pending.len() > limits::NESTING { Err(Problem::Nesting.at(place)) } else { Ok(()) }
    }

    /// An atom, after any parentheses and prefix operators.
    fn operand<'a>(&mut self, mut input: Input<'a>) -> Parsed<'a, NodeId> {
        let opener = |input| {
            alt((value(Pending::Parenthesis, symbol("(")), value(Pending::Not, one_of(NEGATIONS))))
                .parse(input)
        };
        while let (rest, Some(pending)) = opt(opener).parse(input)? {
            self.open(pending, input)?;
            input = rest;
        }
        let name = alt((string.map(|name| (name, true)), bare.map(|name| (name, false))));
        let (rest, (name, is_quoted)) = expect("a proposition, `!` or `(`", name)(input)?;
        let constant = match name.to_ascii_lowercase().as_str() {
            "1" | "true" if !is_quoted => Node::All(Vec::new()),
            "0" | "false" if !is_quoted => Node::Any(Vec::new()),
            _ => return self.proposition(name, input, rest),
        };
        Ok((rest, self.nodes.intern(constant)))
    }

    fn proposition<'a>(&mut self, name: String, at: Input, rest: Input<'a>) -> Parsed<'a, NodeId> {
        let atom = self.nodes.intern(Node::Atom(self.names.intern(name)));
        if self.names.len() > limits::PROPOSITIONS {
            return Err(Problem::TooMany("propositions", limits::PROPOSITIONS).at(at));
        }
        let suffix = alt((value(true, one_of(NEGATING_SUFFIXES)), value(false, symbol("=1"))));
        let (rest, is_negated) = opt(suffix).parse(rest)?;
        Ok((rest, if is_negated == Some(true) { self.nodes.intern(Node::Not(atom)) } else { atom }))
    }

    /// Applies the pending operators that bind `operand` more tightly than `next` would.
    fn reduce(&mut self, mut operand: NodeId, next: Option<Infix>) -> NodeId {
        let binds = |pending: &mut Pending| match (*pending, next) {
            (Pending::Parenthesis, _) => false,
            // Of equal operators the last binds first. For `xor` that makes no difference.
            (Pending::Infix(last, _), Some(next)) => last.precedence() > next.precedence(),
            _ => true,
        };
        while let Some(pending) = self.pending.pop_if(binds) {
            let node = match pending {
                Pending::Infix(operator, first) => self.apply(operator, first, operand),
                _ => Node::Not(operand),
            };
            operand = self.nodes.intern(node);
        }
        operand
    }

    fn apply(&mut self, operator: Infix, first: usize, last: NodeId) -> Node {
        let mut operands = self.operands.split_off(first);
        let pair = [operands[0], last];
        operands.push(last);
        match operator {
            Infix::And => Node::All(operands),
            Infix::Or => Node::Any(operands),
            Infix::Xor => Node::Xor(pair),
            Infix::Equivalent => Node::Not(self.nodes.intern(Node::Xor(pair))),
            Infix::Implies => Node::Any(vec![self.nodes.intern(Node::Not(pair[0])), last]),
        }
    }
}

fn one_of<'a>(spellings: &'static [&'static str]) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match spellings.iter().find(|spelling| input.starts_with(spelling.as_bytes())) {
        Some(spelling) => symbol(spelling)(input),
        None => nom::combinator::fail().parse(input),
    }
}

fn infix(input: Input) -> Parsed<Infix> {
    let is_name = input.starts_with(b"xor") && name_length(input) > "xor".len();
    for &(operator, spellings) in INFIXES.iter().filter(|_| !is_name) {
        if let (rest, Some(())) = opt(one_of(spellings)).parse(input)? {
            return Ok((rest, operator));
        }
    }
    nom::combinator::fail().parse(input)
}

/// A name or a constant without quotes.
fn bare(input: Input) -> Parsed<String> {
    match input.split_at(name_length(input)) {
        ([], _) => nom::combinator::fail().parse(input),
        (name, rest) => Ok((blank(rest)?.0, decode(name))),
    }
}

/// Spot allows only ASCII in a name. We also allow any other character that is no operator.
fn name_length(input: Input) -> usize {
    let operators = INFIXES.iter().map(|entry| entry.1).chain([NEGATIONS, NEGATING_SUFFIXES]);
    let is_operator = |rest: Input| {
        operators.clone().flatten().any(|spelling| rest.starts_with(spelling.as_bytes()))
    };
    let goes_on = |at: &usize| match input[*at] {
        b'_' | b'.' => true,
        byte if byte.is_ascii() => byte.is_ascii_alphanumeric(),
        _ => !is_operator(&input[*at..]),
    };
    (0..input.len()).take_while(goes_on).count()
}
