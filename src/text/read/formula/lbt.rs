//! Formulas in LBT's prefix syntax, as Storm and PRISM write them.

use nom::Parser;
use nom::bytes::complete::{take, take_while1};
use nom::combinator::opt;
use nom::sequence::terminated;

use super::operators::{Infix, Prefix, Spelled, TEMPORAL_INFIXES, from_table};
use crate::given::finite::Traces;
use crate::given::formula::{Expression, NodeId, Temporal, Window};
use crate::given::subformulas::Subformulas;
use crate::ground::limits;
use crate::text::read::fault::{Input, Parsed, Problem};
use crate::text::read::token::{blank, decode, expect, string};

enum Token {
    Formula(NodeId),
    Prefix(Prefix),
    /// With its first operand, once that has come.
    Infix(Infix, Option<NodeId>),
}

pub fn formula(mut input: Input, traces: Traces) -> Parsed<Expression<Temporal>> {
    let (mut nodes, mut pending) = (Subformulas::default(), Vec::new());
    loop {
        let (rest, mut token) = token(&mut nodes, input, traces)?;
        let mut place = std::mem::replace(&mut input, rest);
        while let Token::Formula(last) = token {
            let Some((operator, at)) = pending.pop() else {
                return Ok((input, nodes.finish(last)));
            };
            place = at;
            token = match operator {
                Token::Prefix(operator) => Token::Formula(nodes.prefix(operator, last, at)?),
                Token::Infix(operator, None) => Token::Infix(operator, Some(last)),
                Token::Infix(operator, Some(first)) => {
                    Token::Formula(nodes.infix(operator, vec![first, last], at)?)
                }
                whole @ Token::Formula(_) => whole,
            };
        }
        pending.push((token, place));
        if pending.len() > limits::NESTING {
            return Err(Problem::Nesting.at(place));
        }
    }
}

fn token<'a>(nodes: &mut Subformulas, input: Input<'a>, traces: Traces) -> Parsed<'a, Token> {
    if let (rest, Some(name)) = opt(string).parse(input)? {
        return Ok((rest, Token::Formula(nodes.proposition(name, input)?)));
    }
    let word = take_while1(|byte: u8| byte.is_ascii_alphanumeric() || b"_.".contains(&byte))
        .or(take(1_usize));
    let (rest, word) = expect("a formula", terminated(word, blank))(input)?;
    let prefix = |window| Token::Prefix(Prefix::Window(Spelled::plain(window).meaning(traces)));
    let infix = |operator| Token::Infix(operator, None);
    let token = match word {
        b"t" | b"f" => Token::Formula(nodes.constant(word == b"t")),
        b"!" => Token::Prefix(Prefix::Not),
        b"X" => prefix(Window::NEXT),
        b"F" => prefix(Window::EVENTUALLY),
        b"G" => prefix(Window::ALWAYS),
        b"&" => infix(Infix::And),
        b"|" => infix(Infix::Or),
        b"i" => infix(Infix::Implies),
        b"e" => infix(Infix::Equivalent),
        b"^" => infix(Infix::Xor),
        b"U" | b"R" | b"V" | b"W" | b"M" => infix(from_table(TEMPORAL_INFIXES)(word)?.1),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
            Token::Formula(nodes.proposition(decode(word), input)?)
        }
        _ => {
            return Err(Problem::Expected("an operator or a proposition of LBT's syntax").at(input));
        }
    };
    Ok((rest, token))
}
