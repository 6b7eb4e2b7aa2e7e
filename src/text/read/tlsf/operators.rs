//! The operators of TLSF, their spellings and how tightly they bind. The order is syfco's.

use nom::Parser;
use nom::combinator::{fail, opt};

use super::term::Operator::{Always, And, Binary, Equivalent, Eventually, Implies, Next, Not, Or};
use super::term::Static::{
    AtLeast, AtMost, Difference, Divide, Equal, Greater, Greatest, In, Intersection, Least, Less,
    Minus, Modulo, Plus, Size, Times, Unequal, Union, Width,
};
use super::term::{Fold, TermKind};
use super::token::{blank, is_word_byte, word};
use crate::given::formula::Temporal::{Release, Until, WeakUntil};
use crate::text::read::fault::{Input, Parsed};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Match,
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
            Self::Until | Self::WeakUntil | Self::Implication | Self::Difference | Self::Quotient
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

/// The letter of the past operator among `letters` that stands here. These letters are good names
/// too, but not right before an operand.
pub fn past(input: Input, letters: &[u8]) -> Option<char> {
    let letter = *input.first().filter(|letter| letters.contains(letter))?;
    let (rest, name) = word(input).ok()?;
    let is_operand = rest.first().is_some_and(|&byte| is_word_byte(byte) || b"(!".contains(&byte));
    let is_infix = matches!(opt(from_table(INFIXES)).parse(rest), Ok((_, Some(_))));
    (name.len() == 1 && is_operand && !is_infix).then_some(letter.into())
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
