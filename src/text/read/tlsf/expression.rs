//! Parsing an expression by the shunting-yard algorithm: operators and open brackets wait on a
//! stack until their operands are complete.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::terminated;

use super::operators::{
    BIG, INFIXES, PAST_INFIXES, Precedence, bracket, from_table, past_prefix, prefix,
};
use super::term::{Fold, Operator, Static, Term, TermId, TermKind};
use super::token::{complaint, is_word_byte, number, symbol, word};
use crate::given::formula::{Temporal, Window};
use crate::ground::id::Id;
use crate::ground::limits;
use crate::text::read::fault::{Checked, Input, Parsed, Problem};
use crate::text::read::token::expect;

#[derive(Clone, Copy, PartialEq)]
enum Open<'a> {
    /// An operator that lacks its last operand.
    Operator(TermKind<'a>, Precedence),
    /// A big operator that lacks its body. Its operands so far say what its variables run through.
    Big(Fold, Precedence),
    Parenthesis,
    /// A bracket whose contents become the operands of a term.
    Bracket(TermKind<'a>),
    /// The bracket after an operator of LTL, with the number of operands that it has up to the end of that.
    Bounds(TermKind<'a>, Precedence, usize),
    /// The bracket of a big operator.
    Variables(Fold, Precedence),
}

struct Pending<'a> {
    open: Open<'a>,
    place: Input<'a>,
    /// Where its operands begin on their stack.
    first: usize,
}

struct Stacks<'a, 't> {
    terms: &'t mut Vec<Term<'a>>,
    operands: Vec<TermId>,
    pending: Vec<Pending<'a>>,
    outer_bar: Bar,
}

/// What a single `|` means after an operand, outside all brackets.
#[derive(Clone, Copy, PartialEq)]
pub enum Bar {
    Or,
    /// The expression ends, and the next case of a definition begins with `|set|`.
    NextCase,
}

/// Reads as far as the expression goes, and adds its terms to `terms`.
pub fn expression<'a>(
    terms: &mut Vec<Term<'a>>,
    mut input: Input<'a>,
    outer_bar: Bar,
) -> Parsed<'a, TermId> {
    let mut stacks = Stacks { terms, operands: Vec::new(), pending: Vec::new(), outer_bar };
    loop {
        input = stacks.operand(input)?;
        input = loop {
            if let Some(rest) = stacks.infix(input)? {
                break rest;
            }
            stacks.reduce(None)?;
            let Some(bracket) = stacks.pending.pop() else {
                return Ok((input, stacks.operands[0]));
            };
            match stacks.go_on(bracket, input)? {
                (rest, true) => break rest,
                (rest, false) => input = rest,
            }
        };
    }
}

/// The input after `text`, if it begins so.
fn after<'a>(text: &'static str, input: Input<'a>) -> Checked<Option<Input<'a>>> {
    Ok(match opt(symbol(text)).parse(input)? {
        (rest, Some(())) => Some(rest),
        (_, None) => None,
    })
}

impl<'a> Stacks<'a, '_> {
    fn open(&mut self, open: Open<'a>, place: Input<'a>, operands: usize) -> Checked<()> {
        self.pending.push(Pending { open, place, first: self.operands.len() - operands });
        if self.pending.len() > limits::NESTING { Err(Problem::Nesting.at(place)) } else { Ok(()) }
    }

    fn add(
        &mut self,
        kind: TermKind<'a>,
        place: Input<'a>,
        operands: Vec<TermId>,
    ) -> Checked<TermId> {
        if self.terms.len() == limits::TLSF_TERMS {
            return Err(Problem::TooMany("names and operators", limits::TLSF_TERMS).at(place));
        }
        self.terms.push(Term { place, kind, operands });
        Ok(TermId::new(self.terms.len() - 1))
    }

    /// Replaces the operands from `first` on by one term.
    fn join(&mut self, kind: TermKind<'a>, place: Input<'a>, first: usize) -> Checked<()> {
        let operands = self.operands.split_off(first);
        let term = self.add(kind, place, operands)?;
        self.operands.push(term);
        Ok(())
    }

    fn leaf(&mut self, kind: TermKind<'a>, place: Input<'a>) -> Checked<()> {
        self.join(kind, place, self.operands.len())
    }

    /// Reads prefix operators and opening brackets up to a name, a constant or the empty set.
    fn operand(&mut self, mut input: Input<'a>) -> Checked<Input<'a>> {
        loop {
            if let Some((rest, open)) = opening(input)? {
                if open == Open::Bracket(TermKind::Set)
                    && let Some(rest) = after("}", rest)?
                {
                    return self.leaf(TermKind::Set, input).map(|()| rest);
                }
                self.open(open, input, 0)?;
                input = rest;
                continue;
            }
            if let (rest, Some(value)) = opt(number).parse(input)? {
                return self.leaf(TermKind::Number(value), input).map(|()| rest);
            }
            // Among cases, a name may well stand before another one. That reading comes first.
            if let Some((rest, operator)) = past_prefix(input).filter(|_| self.outer_bar == Bar::Or)
            {
                let (rest, open) = with_bounds(operator, rest)?;
                self.open(open, input, 0)?;
                input = rest;
                continue;
            }
            let (rest, name) = expect("an expression", word)(input)?;
            if let Ok(value) = name.parse() {
                return self.leaf(TermKind::Ltl(Operator::Constant(value)), input).map(|()| rest);
            }
            if let Some(rest) = after("[", rest)? {
                self.leaf(TermKind::Name(name), input)?;
                self.open(Open::Bracket(TermKind::Index), input, 1)?;
                input = rest;
                continue;
            }
            // `(+)` after a name is an operator, not its arguments.
            match after("(", rest)?.filter(|_| from_table(INFIXES)(rest).is_err()) {
                None => return self.leaf(TermKind::Name(name), input).map(|()| rest),
                Some(inside) => match after(")", inside)? {
                    Some(rest) => return self.leaf(TermKind::Name(name), input).map(|()| rest),
                    None => {
                        self.open(Open::Bracket(TermKind::Call(name)), input, 0)?;
                        input = inside;
                    }
                },
            }
        }
    }

    /// Reads a binary operator, if there is one.
    fn infix(&mut self, input: Input<'a>) -> Checked<Option<Input<'a>>> {
        let is_operand = |byte: &u8| is_word_byte(*byte) || b"(![&|".contains(byte);
        let (rest, operator) = match from_table(PAST_INFIXES)(input) {
            Ok((rest, operator))
                if rest.first().is_some_and(is_operand)
                    && !from_table(INFIXES)(rest)
                        .is_ok_and(|(after, _)| !after.starts_with(b"[")) =>
            {
                (rest, Some(operator))
            }
            _ => opt(from_table(INFIXES)).parse(input)?,
        };
        if let Some((TermKind::Ltl(operator @ Operator::Binary(temporal)), level)) = operator
            && temporal != Temporal::WeakUntil
            && let Some((_, true)) = bracket(rest)
        {
            self.reduce(Some(level))?;
            self.open(Open::Bounds(TermKind::Bounded(operator, false), level, 3), input, 1)?;
            return after("[", rest);
        }
        // With `[` it is a big operator, which begins the next case of a definition.
        let Some((kind, level)) = operator.filter(|_| !rest.starts_with(b"[")) else {
            return Ok(None);
        };
        self.reduce(Some(level))?;
        if input.starts_with(b"|") && !input.starts_with(b"||") && !self.is_bar_an_or() {
            return Ok(None);
        }
        let open = Open::Operator(kind, level);
        if !is_list(level) || self.pending.last().is_none_or(|last| last.open != open) {
            self.open(open, input, 1)?;
        }
        Ok(Some(rest))
    }

    /// Within `|set|`, a single `|` is the closing bracket.
    fn is_bar_an_or(&self) -> bool {
        let is_bracket = |open: &Open| !matches!(open, Open::Operator(..) | Open::Big(..));
        let mut opened = self.pending.iter().rev().map(|pending| pending.open);
        match opened.find(is_bracket) {
            Some(bracket) => bracket != Open::Bracket(TermKind::Static(Static::Size)),
            None => self.outer_bar == Bar::Or,
        }
    }

    /// Applies the pending operators that bind more tightly than one of the level `next`.
    fn reduce(&mut self, next: Option<Precedence>) -> Checked<()> {
        let binds = |level: Precedence| {
            let waits = level.groups_to_the_right() || is_list(level);
            next.is_none_or(|next| level > next || level == next && !waits)
        };
        while let Some(&Pending { open, place, first }) = self.pending.last() {
            match open {
                Open::Operator(kind, level) if binds(level) => self.join(kind, place, first)?,
                Open::Big(fold, level) if binds(level) => self.nest(fold, place, first)?,
                _ => break,
            }
            self.pending.pop();
        }
        Ok(())
    }

    /// Reads the separator or the end of a bracket. Returns whether an operand must follow.
    fn go_on(&mut self, mut bracket: Pending<'a>, input: Input<'a>) -> Parsed<'a, bool> {
        let Pending { open, place, first } = bracket;
        let count = self.operands.len() - first;
        let (separator, end, expected) = match open {
            Open::Bracket(TermKind::Call(_)) => (Some(","), ")", "an operator, `,` or `)`"),
            Open::Bracket(TermKind::Set) if count == 2 && input.starts_with(b"..") => {
                bracket.open = Open::Bracket(TermKind::Range);
                (Some(".."), "}", "`..`")
            }
            Open::Bracket(TermKind::Set) if input.starts_with(b"..") => {
                return Err(complaint(
                    input,
                    "a range begins with two numbers, as in `{0, 1 .. n}`",
                ));
            }
            Open::Bracket(TermKind::Set) => (Some(","), "}", "an operator, `,` or `}`"),
            Open::Bracket(TermKind::Range) => (None, "}", "an operator or `}`"),
            Open::Bracket(TermKind::Static(_)) => (None, "|", "an operator or `|`"),
            Open::Bounds(_, _, wanted) if count < wanted => {
                self.pending.push(bracket);
                return Ok((expect("`:`", symbol(":"))(input)?.0, true));
            }
            Open::Bracket(_) | Open::Bounds(..) => (None, "]", "an operator or `]`"),
            Open::Variables(..) => (Some(","), "]", "an operator, `,` or `]`"),
            _ => (None, ")", "an operator or `)`"),
        };
        if let Some(separator) = separator
            && let Some(rest) = after(separator, input)?
        {
            self.pending.push(bracket);
            return Ok((rest, true));
        }
        let is_bounded = matches!(open, Open::Bounds(..));
        let marked = after("!", input)?.filter(|_| is_bounded);
        let (rest, ()) = expect(expected, symbol(end))(marked.unwrap_or(input))?;
        bracket.open = match open {
            Open::Bounds(TermKind::Bounded(operator, is_marked), level, _) => {
                Open::Operator(TermKind::Bounded(operator, is_marked || marked.is_some()), level)
            }
            Open::Variables(fold, level) => Open::Big(fold, level),
            Open::Bracket(kind) => return self.join(kind, place, first).map(|()| (rest, false)),
            _ => return Ok((rest, false)),
        };
        self.pending.push(bracket);
        Ok((rest, true))
    }

    /// Turns `&&[i IN s, j IN t] body` into `&&[i IN s] &&[j IN t] body`.
    fn nest(&mut self, fold: Fold, place: Input<'a>, first: usize) -> Checked<()> {
        while self.operands.len() > first + 1 {
            let last = self.operands.len() - 2;
            let (name, set) = self.variable(self.operands[last])?;
            self.operands[last] = set;
            self.join(TermKind::Big(fold, name), place, last)?;
        }
        Ok(())
    }

    /// The name and the set in `i IN set` or `0 <= i < n`.
    fn variable(&mut self, id: TermId) -> Checked<(&'a str, TermId)> {
        let Term { place, kind, ref operands } = self.terms[id];
        let is_strict = |kind| match kind {
            TermKind::Static(Static::Less) => Some(true),
            TermKind::Static(Static::AtMost) => Some(false),
            _ => None,
        };
        if let [left, right] = operands[..] {
            let left = &self.terms[left];
            if let (TermKind::Static(Static::In), TermKind::Name(name)) = (kind, left.kind) {
                return Ok((name, right));
            }
            if let (Some(low), Some(high)) = (is_strict(left.kind), is_strict(kind))
                && let TermKind::Name(name) = self.terms[left.operands[1]].kind
            {
                let ends = vec![left.operands[0], right];
                return Ok((name, self.add(TermKind::Interval([low, high]), place, ends)?));
            }
        }
        Err(Problem::Expected("a variable with its values, as in `0 <= i < n` or `i IN s`")
            .at(place))
    }
}

/// `a && b && c` is one term, so that a long list does not count as deep nesting.
fn is_list(level: Precedence) -> bool {
    matches!(level, Precedence::And | Precedence::Or)
}

/// A prefix operator or an opening bracket.
fn opening(input: Input<'_>) -> Checked<Option<(Input<'_>, Open<'_>)>> {
    if let (rest, Some((fold, level))) =
        opt(terminated(from_table(BIG), symbol("["))).parse(input)?
    {
        return Ok(Some((rest, Open::Variables(fold, level))));
    }
    if let (rest, Some((kind, level))) = opt(prefix).parse(input)? {
        return Ok(Some(match kind {
            TermKind::Ltl(operator) if operator != Operator::Not => with_bounds(operator, rest)?,
            _ => (rest, Open::Operator(kind, level)),
        }));
    }
    let (text, open) = match input {
        [b'(', ..] => ("(", Open::Parenthesis),
        [b'{', ..] => ("{", Open::Bracket(TermKind::Set)),
        [b'|', ..] if !input.starts_with(b"||") => {
            ("|", Open::Bracket(TermKind::Static(Static::Size)))
        }
        _ => return Ok(None),
    };
    Ok(after(text, input)?.map(|rest| (rest, open)))
}

/// A temporal prefix operator, with the opening of its bounds if the `input` has that.
fn with_bounds(operator: Operator, input: Input<'_>) -> Checked<(Input<'_>, Open<'_>)> {
    let plain = Open::Operator(TermKind::Ltl(operator), Precedence::LtlPrefix);
    let Some(inside) = after("[", input)? else { return Ok((input, plain)) };
    let strong = after("!", inside)?;
    if let Some(strong) = strong.filter(|_| operator == Operator::Next)
        && let Some(rest) = after("]", strong)?
    {
        let kind = TermKind::Ltl(Operator::Window(Window::STRONG_NEXT));
        return Ok((rest, Open::Operator(kind, Precedence::LtlPrefix)));
    }
    let count = match operator {
        Operator::Next => 1,
        Operator::Window(window) if window.is_bounded() => 1,
        _ => 2,
    };
    Ok((
        strong.unwrap_or(inside),
        Open::Bounds(TermKind::Bounded(operator, strong.is_some()), Precedence::LtlPrefix, count),
    ))
}
