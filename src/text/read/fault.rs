//! What can be wrong with a text, and where.

use crate::ground::error::{Error, ErrorKind};
use crate::ground::limits::{self, Stop};

pub type Input<'a> = &'a [u8];
pub type Parsed<'a, T> = nom::IResult<Input<'a>, T, Fault>;
pub type Checked<T> = Result<T, nom::Err<Fault>>;

const LEFT_TO_SPOT: &str = "only LTL is supported, but Spot translates the rest: \
                            `ltl2tgba -D -P FORMULA | rerail-hoa min`";

#[derive(Debug)]
pub struct Fault {
    /// The place, as the number of bytes from there to the end.
    pub rest: usize,
    pub problem: Problem,
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    #[error("{0}")]
    Foreign(&'static str),
    #[error("{0}")]
    Said(Box<str>),
    #[error("numbers must be less than 2^31, and have no leading zero")]
    Number,
    #[error("HOA version {0} is not supported; v1 and v1.1 are")]
    Version(Box<str>),
    #[error("unknown header `{0}:`; its capital says that it changes the meaning of the automaton")]
    UnknownHeader(Box<str>),
    #[error("unknown extension `{0}`; `rerailing`, `finite` and `final-states` are supported")]
    UnknownExtension(Box<str>),
    #[error("{0} is given twice")]
    Repeated(Box<str>),
    #[error("the header `Acceptance:` is missing")]
    NoAcceptance,
    #[error("`AP:` and `Alphabet:` exclude each other")]
    TwoAlphabets,
    #[error("{declared} names are announced, but {found} follow")]
    NameCount { declared: u32, found: usize },
    #[error("{what} {index} is out of range, as the header declares {count}")]
    OutOfRange { what: &'static str, index: u32, count: usize },
    #[error("the alias @{0} is not defined before this point")]
    UnknownAlias(Box<str>),
    #[error("state {0} is never defined")]
    Undefined(u32),
    #[error("a state with a label of its own cannot have labels on its edges")]
    TwoLabels,
    #[error(
        "this edge has no label, but others of its state do; HOA has no ε-edges, \
         so give its state the edges of its target instead"
    )]
    Epsilon,
    #[error(
        "edges without labels must be one per letter, and this state has {0}; HOA has no ε-edges"
    )]
    ImplicitCount(usize),
    #[error("`chain-level: I N` needs 1 <= I <= N")]
    ChainLevel,
    #[error("no letter satisfies this")]
    EmptyLetter,
    #[error("this is PSL; {LEFT_TO_SPOT}")]
    Psl,
    #[error("this is a quantifier; {LEFT_TO_SPOT}")]
    Quantifier,
    #[error("this is no operator; a name that is not ASCII, or begins with a digit, needs quotes")]
    Unquoted,
    #[error("too many {0}; the limit is {1}")]
    TooMany(&'static str, usize),
    #[error("this formula is nested too deeply; the limit is {} levels", limits::NESTING)]
    Nesting,
    #[error(transparent)]
    Limit(#[from] Stop),
}

impl Problem {
    /// Ends the parse with this problem at the start of `input`.
    pub fn at(self, input: Input) -> nom::Err<Fault> {
        nom::Err::Failure(Fault { rest: input.len(), problem: self })
    }

    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::TooMany(..) | Self::Nesting => ErrorKind::Limit,
            Self::Psl | Self::Quantifier => ErrorKind::Unsupported,
            Self::Limit(stop) => Error::from(*stop).kind(),
            _ => ErrorKind::Syntax,
        }
    }
}

/// Places a limit that was reached while reading the start of `input`.
pub fn within<T>(input: Input, result: Result<T, Stop>) -> Checked<T> {
    result.map_err(|limit| Problem::from(limit).at(input))
}

impl nom::error::ParseError<Input<'_>> for Fault {
    fn from_error_kind(input: Input, _: nom::error::ErrorKind) -> Self {
        Self { rest: input.len(), problem: Problem::Expected("something else") }
    }

    fn append(_: Input, _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}

impl From<nom::Err<Self>> for Fault {
    fn from(error: nom::Err<Self>) -> Self {
        match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => Self { rest: 0, problem: Problem::Expected("more text") },
        }
    }
}
