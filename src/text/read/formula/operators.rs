//! The operators of formulas, in all their spellings.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{fail, opt, value};
use nom::sequence::terminated;

use crate::given::finite::Traces;
use crate::given::formula::{Temporal, Window};
use crate::ground::limits;
use crate::text::read::fault::{Input, Parsed, Problem};
use crate::text::read::token::{blank, expect, integer, symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Infix {
    Implies,
    Equivalent,
    Or,
    Xor,
    And,
    Temporal(Temporal),
    /// `U`, `R`, `S` or `T`.
    Window(Window),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Window(Window),
}

/// A temporal operator as it was written. What it means depends on the [`Traces`].
#[derive(Clone, Copy)]
pub struct Spelled {
    pub window: Window,
    /// Its letter is `X`.
    pub is_next: bool,
    /// It has a `!`, which asks for the strong next.
    pub is_marked: bool,
}

impl Spelled {
    pub fn plain(window: Window) -> Self {
        Self { window, is_next: window == Window::NEXT, is_marked: false }
    }

    pub fn meaning(self, traces: Traces) -> Window {
        traces.meaning(self.window, self.is_next, self.is_marked)
    }
}

/// A spelling comes before those that it begins with.
type Spellings<T> = &'static [(T, &'static [&'static str])];

const CONNECTIVES: Spellings<Infix> = &[
    (Infix::Implies, &["->", "=>", "-->", "→", "⟶", "⇒", "⟹"]),
    (Infix::Equivalent, &["<->", "<=>", "<-->", "↔", "⇔"]),
    (Infix::Or, &["||", "|", "\\/", "+", "∨", "∪"]),
    (Infix::Xor, &["xor", "^", "⊕"]),
    (Infix::And, &["&&", "&", "/\\", "*", "∧", "∩"]),
];
pub const TEMPORAL_INFIXES: Spellings<Infix> = &[
    (Infix::Window(Window::EVENTUALLY), &["U"]),
    (Infix::Window(Window::ALWAYS), &["R", "V"]),
    (Infix::Window(Window::ONCE), &["S"]),
    (Infix::Window(Window::HISTORICALLY), &["T"]),
    (Infix::Temporal(Temporal::WeakUntil), &["W"]),
    (Infix::Temporal(Temporal::StrongRelease), &["M"]),
];
const TEMPORAL_PREFIXES: Spellings<Window> = &[
    (Window::NEXT, &["X", "()", "○", "◯", "Ⓧ"]),
    (Window::EVENTUALLY, &["F", "<>", "◇", "⋄", "♢"]),
    (Window::ALWAYS, &["G", "[]", "□", "⬜", "◻"]),
];
const PAST_PREFIXES: Spellings<Window> = &[
    (Window::YESTERDAY, &["Y"]),
    (Window::WEAK_YESTERDAY, &["Z"]),
    (Window::ONCE, &["O"]),
    (Window::HISTORICALLY, &["H"]),
];
const NEGATIONS: &[&str] = &["!", "~", "¬"];
/// These follow a proposition. The last two are the combining overline and macron.
const NEGATING_SUFFIXES: &[&str] = &["=0", "\u{305}", "\u{304}"];

impl Infix {
    pub fn precedence(self) -> u8 {
        match self {
            Self::Implies | Self::Equivalent => 0,
            Self::Or => 1,
            Self::Xor => 2,
            Self::And => 3,
            Self::Temporal(_) | Self::Window(_) => 4,
        }
    }
}

pub fn one_of<'a>(spellings: &'static [&'static str]) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match spellings.iter().find(|spelling| input.starts_with(spelling.as_bytes())) {
        Some(spelling) => symbol(spelling)(input),
        None => fail().parse(input),
    }
}

pub fn from_table<'a, T: Copy>(table: Spellings<T>) -> impl Fn(Input<'a>) -> Parsed<'a, T> {
    move |input| {
        for &(operator, spellings) in table {
            if let (rest, Some(())) = opt(one_of(spellings)).parse(input)? {
                return Ok((rest, operator));
            }
        }
        fail().parse(input)
    }
}

pub fn connective(input: Input) -> Parsed<Infix> {
    if input.starts_with(b"xor") && name_length(input) > "xor".len() {
        return fail().parse(input);
    }
    from_table(CONNECTIVES)(input)
}

pub fn negation(input: Input) -> Parsed<Prefix> {
    value(Prefix::Not, one_of(NEGATIONS)).parse(input)
}

/// Whether what follows a proposition negates it.
pub fn suffix(input: Input) -> Parsed<bool> {
    let given = alt((value(true, one_of(NEGATING_SUFFIXES)), value(false, symbol("=1"))));
    opt(given).map(|negates| negates == Some(true)).parse(input)
}

/// `X`, `F` or `G`, perhaps with bounds. Before a digit, these letters begin a name, and `FALSE`
/// is a constant.
pub fn temporal_prefix(input: Input) -> Parsed<Spelled> {
    let is_false = input.get(..5).is_some_and(|word| word.eq_ignore_ascii_case(b"false"));
    if matches!(input, [b'X' | b'F' | b'G', b'0'..=b'9', ..]) || is_false && name_length(input) == 5
    {
        return fail().parse(input);
    }
    let (rest, operator) = from_table(TEMPORAL_PREFIXES)(input)?;
    if input[0].is_ascii_uppercase() {
        bounds(operator, rest)
    } else {
        Ok((rest, Spelled::plain(operator)))
    }
}

/// `Y`, `Z`, `O` or `H`, perhaps with bounds. Whether the letter is a name instead is for the caller
/// to tell.
pub fn past_prefix(input: Input) -> Parsed<Prefix> {
    let (rest, window) = from_table(PAST_PREFIXES)(input)?;
    bounds(window, rest).map(|(rest, spelled)| (rest, Prefix::Window(spelled.window)))
}

pub fn temporal_infix(input: Input) -> Parsed<Infix> {
    // As a name that follows a formula is an error anyway, only a whole word is `S` or `T`. Thus
    // `a SINCE b` is not `a S INCE`, and gets its hint.
    if matches!(input, [b'S' | b'T', ..]) && name_length(input) > 1 {
        return fail().parse(input);
    }
    match from_table(TEMPORAL_INFIXES)(input)? {
        (rest, Infix::Window(window)) => {
            bounds(window, rest).map(|(rest, spelled)| (rest, Infix::Window(spelled.window)))
        }
        other => Ok(other),
    }
}

/// The operator `plain` with the bounds that follow it, if any do.
fn bounds(plain: Window, input: Input) -> Parsed<Spelled> {
    // `[]` is `G`.
    let Some(inside) = input.strip_prefix(b"[").filter(|inside| !inside.starts_with(b"]")) else {
        return Ok((input, Spelled::plain(plain)));
    };
    let inside = blank(inside)?.0;
    let (rest, (from, to)) = match plain {
        Window::NEXT if inside.starts_with(b"!") => (inside, (1, Some(1))),
        _ if plain.is_bounded() => {
            expect("a number", bound).map(|steps| (steps, Some(steps))).parse(inside)?
        }
        _ => range(inside)?,
    };
    let (rest, mark) = expect("`]`", terminated(opt(symbol("!")), symbol("]")))(rest)?;
    let window = Window { from, to, ..plain };
    Ok((rest, Spelled { window, is_marked: mark.is_some(), ..Spelled::plain(plain) }))
}

fn range(input: Input) -> Parsed<(u32, Option<u32>)> {
    let (rest, first) = expect("a number", bound)(input)?;
    let (rest, ()) = expect("`:`", one_of(&[":", "..", ",", "to"]))(rest)?;
    let (rest, last) =
        opt(alt((bound.map(Some), value(None, one_of(&["$", "inf"]))))).parse(rest)?;
    // Spot takes the bounds in either order.
    Ok((
        rest,
        last.flatten().map_or((first, None), |last| (first.min(last), Some(first.max(last)))),
    ))
}

fn bound(input: Input) -> Parsed<u32> {
    // Unlike HOA, Spot allows leading zeros.
    let zeros = input.windows(2).take_while(|pair| matches!(pair, [b'0', b'0'..=b'9'])).count();
    match integer(&input[zeros..])? {
        (rest, bound) if bound as usize <= limits::BOUND => Ok((rest, bound)),
        _ => Err(Problem::TooMany("steps in a bound", limits::BOUND).at(input)),
    }
}

/// The length of the name without quotes that begins here. It ends at any Boolean operator.
pub fn name_length(input: Input) -> usize {
    let operators = CONNECTIVES.iter().map(|entry| entry.1).chain([NEGATIONS, NEGATING_SUFFIXES]);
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
