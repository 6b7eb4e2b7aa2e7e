//! The operators of TLSF, their spellings and how tightly they bind. The order is syfco's.

use nom::Parser;
use nom::combinator::fail;

use super::term::Operator::{Always, And, Binary, Equivalent, Eventually, Implies, Next, Not, Or};
use super::term::Static::{
    AtLeast, AtMost, Difference, Divide, Equal, Greater, Greatest, In, Intersection, Least, Less,
    Minus, Modulo, Plus, Size, Times, Unequal, Union, Width,
};
use super::term::{Fold, Operator, TermKind};
use super::token::{blank, is_word_byte, word};
use crate::given::formula::Temporal::{self, Release, Until, WeakUntil};
use crate::given::formula::Window;
use crate::text::read::fault::{Input, Parsed};

/// How many bytes we look ahead for the end of a bracket, so that deep nesting costs no more.
const LONGEST_BOUNDS: usize = 256;

const SINCE: Operator = Binary(Temporal::Window(Window::ONCE));
const TRIGGER: Operator = Binary(Temporal::Window(Window::HISTORICALLY));

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Match,
    Trigger,
    Since,
    Release,
    Until,
    WeakUntil,
    Implication,
    Or,
    And,
    LtlPrefix,
    Element,
    Comparison,
    Union,
    Intersection,
    Difference,
    SetPrefix,
    Sum,
    Quotient,
    Product,
    NumberPrefix,
}

impl Precedence {
    pub fn groups_to_the_right(self) -> bool {
        matches!(
            self,
            Self::Since
                | Self::Until
                | Self::WeakUntil
                | Self::Implication
                | Self::Difference
                | Self::Quotient
        )
    }
}

/// A symbol comes before those that it begins with.
type Operators<T> = &'static [(T, Precedence, &'static [&'static str])];

pub const INFIXES: Operators<TermKind> = &[
    (TermKind::Ltl(And), Precedence::And, &["&&", "&", "AND"]),
    (TermKind::Ltl(Or), Precedence::Or, &["||", "|", "OR"]),
    (TermKind::Ltl(Implies), Precedence::Implication, &["->", "IMPLIES"]),
    (TermKind::Ltl(Equivalent), Precedence::Implication, &["<->", "EQUIV"]),
    (TermKind::Ltl(Binary(WeakUntil)), Precedence::WeakUntil, &["W"]),
    (TermKind::Ltl(Binary(Until)), Precedence::Until, &["U"]),
    (TermKind::Ltl(Binary(Release)), Precedence::Release, &["R"]),
    (TermKind::Match, Precedence::Match, &["~"]),
    (TermKind::Static(In), Precedence::Element, &["<-", "IN", "ELEM"]),
    (TermKind::Static(Equal), Precedence::Comparison, &["==", "EQ"]),
    (TermKind::Static(Unequal), Precedence::Comparison, &["!=", "/=", "NEQ"]),
    (TermKind::Static(AtMost), Precedence::Comparison, &["<=", "LEQ"]),
    (TermKind::Static(Less), Precedence::Comparison, &["<", "LE"]),
    (TermKind::Static(AtLeast), Precedence::Comparison, &[">=", "GEQ"]),
    (TermKind::Static(Greater), Precedence::Comparison, &[">", "GE"]),
    (TermKind::Static(Union), Precedence::Union, &["(+)", "CUP"]),
    (TermKind::Static(Intersection), Precedence::Intersection, &["(*)", "CAP"]),
    (TermKind::Static(Difference), Precedence::Difference, &["(\\)", "(-)", "SETMINUS"]),
    (TermKind::Static(Plus), Precedence::Sum, &["+", "PLUS"]),
    (TermKind::Static(Minus), Precedence::Sum, &["-", "MINUS"]),
    (TermKind::Static(Divide), Precedence::Quotient, &["/", "DIV"]),
    (TermKind::Static(Modulo), Precedence::Quotient, &["%", "MOD"]),
    (TermKind::Static(Times), Precedence::Product, &["*", "MUL"]),
];

/// These are good names too, so they are operators only before an operand.
pub const PAST_INFIXES: Operators<TermKind> = &[
    (TermKind::Ltl(SINCE), Precedence::Since, &["S"]),
    (TermKind::Ltl(TRIGGER), Precedence::Trigger, &["T"]),
];

const PREFIXES: Operators<TermKind> = &[
    (TermKind::Ltl(Not), Precedence::LtlPrefix, &["!", "NOT"]),
    (TermKind::Ltl(Next), Precedence::LtlPrefix, &["X"]),
    (TermKind::Ltl(Eventually), Precedence::LtlPrefix, &["F"]),
    (TermKind::Ltl(Always), Precedence::LtlPrefix, &["G"]),
    (TermKind::Static(Width), Precedence::NumberPrefix, &["SIZEOF"]),
    (TermKind::Static(Size), Precedence::NumberPrefix, &["SIZE"]),
    (TermKind::Static(Least), Precedence::NumberPrefix, &["MIN"]),
    (TermKind::Static(Greatest), Precedence::NumberPrefix, &["MAX"]),
];

/// Each is followed by `[`.
pub const BIG: Operators<Fold> = &[
    (Fold::Ltl(And), Precedence::LtlPrefix, &["&&", "&", "AND", "FORALL"]),
    (Fold::Ltl(Or), Precedence::LtlPrefix, &["||", "|", "OR", "EXISTS"]),
    (Fold::Static(Plus), Precedence::NumberPrefix, &["+", "SUM"]),
    (Fold::Static(Times), Precedence::NumberPrefix, &["*", "PROD"]),
    (Fold::Static(Union), Precedence::SetPrefix, &["(+)", "CUP"]),
    (Fold::Static(Intersection), Precedence::SetPrefix, &["(*)", "CAP"]),
];

pub fn from_table<'a, T: Copy>(
    table: Operators<T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, (T, Precedence)> {
    move |input| {
        let length = input.iter().take_while(|&&byte| is_word_byte(byte)).count();
        let fits = |spelling: &&&str| {
            input.first() == spelling.as_bytes().first()
                && input.starts_with(spelling.as_bytes())
                && (length == 0 || length == spelling.len())
        };
        for &(operator, level, spellings) in table {
            if let Some(spelling) = spellings.iter().find(fits) {
                return Ok((blank(&input[spelling.len()..])?.0, (operator, level)));
            }
        }
        fail().parse(input)
    }
}

/// The prefix operator of the past that is called `name`.
pub fn past_named(name: &str) -> Option<Operator> {
    Some(Operator::Window(match name {
        "Y" => Window::YESTERDAY,
        "Z" => Window::WEAK_YESTERDAY,
        "O" => Window::ONCE,
        "H" => Window::HISTORICALLY,
        _ => return None,
    }))
}

/// `Y`, `Z`, `O` or `H`, where it cannot be a name. `Y(a)` is read as a call, and becomes the
/// operator if nothing has that name.
pub fn past_prefix(input: Input<'_>) -> Option<(Input<'_>, Operator)> {
    let (rest, name) = word(input).ok()?;
    let operator = past_named(name)?;
    let is_operand = |rest: Input, openings: &[u8]| {
        rest.first().is_some_and(|&byte| is_word_byte(byte) || openings.contains(&byte))
            && from_table(INFIXES)(rest).is_err()
    };
    let is_followed = match bracket(rest) {
        Some((after, _)) => is_operand(blank(after).ok()?.0, b"(!"),
        None => is_operand(rest, b"!"),
    };
    is_followed.then_some((rest, operator))
}

/// What follows the bracket that opens here, and whether that has two bounds, as `[1:n]` has.
pub fn bracket(input: Input<'_>) -> Option<(Input<'_>, bool)> {
    let (inside, mut depth, mut has_colon) = (input.strip_prefix(b"[")?, 0_usize, false);
    for (at, byte) in inside.iter().take(LONGEST_BOUNDS).enumerate() {
        match (byte, depth) {
            (b']', 0) => return Some((&inside[at + 1..], has_colon)),
            (b']', _) => depth -= 1,
            (b'[', _) => depth += 1,
            (b':', 0) => has_colon = true,
            _ => {}
        }
    }
    None
}

/// A prefix operator. One that is a word, such as `MAX` or `G`, is a name where no operand follows.
pub fn prefix(input: Input<'_>) -> Parsed<'_, (TermKind<'_>, Precedence)> {
    let (rest, operator) = from_table(PREFIXES)(input)?;
    let is_followed = match rest {
        [b'!', b'=', ..] | [] => false,
        [byte, ..] if is_word_byte(*byte) || b"([{!".contains(byte) => true,
        [b'|', next, ..] if *next != b'|' => true,
        _ => from_table(BIG)(rest).is_ok_and(|(rest, _)| rest.starts_with(b"[")),
    };
    if is_followed || !is_word_byte(input[0]) { Ok((rest, operator)) } else { fail().parse(input) }
}

/// The words that can never be names.
pub const RESERVED: [&str; 4] = ["true", "false", "otherwise", "_"];

/// Whether it is read as a name wherever it stands.
pub fn is_name(text: &str) -> bool {
    let spellings = INFIXES.iter().chain(PREFIXES).flat_map(|entry| entry.2);
    let mut keywords = spellings.chain(&RESERVED);
    word(text.as_bytes()).is_ok_and(|(_, word)| word == text)
        && !keywords.any(|keyword| *keyword == text)
}
