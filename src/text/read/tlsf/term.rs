//! The expressions of TLSF, as they were written.

use crate::given::formula::{Temporal, Window};
use crate::ground::id::id;
use crate::text::read::fault::Input;

id! {
    /// A position among the terms of a file.
    TermId
}

pub struct Term<'a> {
    /// The text from its name or operator on.
    pub place: Input<'a>,
    pub kind: TermKind<'a>,
    pub operands: Vec<TermId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermKind<'a> {
    Number(i64),
    Name(&'a str),
    /// `name(operands)`.
    Call(&'a str),
    /// `bus[index]`.
    Index,
    /// `{operands}`.
    Set,
    /// `{first, second .. last}`.
    Range,
    /// The numbers from the first operand to the second. For each end, whether it is left out.
    Interval([bool; 2]),
    /// `formula ~ pattern`.
    Match,
    Ltl(Operator),
    /// `X[steps] formula`, `F[from:to] formula` and the like, and whether a `!` stands in the
    /// brackets.
    Bounded(Operator, bool),
    Static(Static),
    /// `&&[name IN set] body` and the like. The operands are the set and the body.
    Big(Fold, &'a str),
}

/// What formulas are made of. `And` and `Or` take any number of operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Constant(bool),
    Not,
    And,
    Or,
    Implies,
    Equivalent,
    Next,
    Eventually,
    Always,
    Binary(Temporal),
    /// Any other prefix operator, such as `Y`, `X[!]` or `O[1:3]`.
    Window(Window),
}

/// The operators on numbers, sets and buses, which are gone once the file is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Static {
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    Union,
    Intersection,
    Difference,
    Size,
    Least,
    Greatest,
    Width,
}

/// How a big operator joins its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Ltl(Operator),
    Static(Static),
}
