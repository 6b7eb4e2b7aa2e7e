//! Acceptance conditions.

use std::fmt;

use itertools::Itertools;

/// An acceptance set, or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub set: usize,
    pub negated: bool,
}

impl Atom {
    pub fn holds(self, marks: &[usize]) -> bool {
        marks.contains(&self.set) != self.negated
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Constant(bool),
    Inf(Atom),
    Fin(Atom),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

/// One of the four ways to read colors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub max: bool,
    pub odd: bool,
}

impl Style {
    pub const MIN_EVEN: Self = Self { max: false, odd: false };
    pub const ALL: [Self; 4] = [
        Self::MIN_EVEN,
        Self { max: false, odd: true },
        Self { max: true, odd: false },
        Self { max: true, odd: true },
    ];

    pub fn name(self) -> String {
        let (order, parity) = (["min", "max"], ["even", "odd"]);
        format!("{} {}", order[usize::from(self.max)], parity[usize::from(self.odd)])
    }
}

pub fn inf(set: usize) -> Condition {
    Condition::Inf(Atom { set, negated: false })
}

pub fn fin(set: usize) -> Condition {
    Condition::Fin(Atom { set, negated: false })
}

impl Condition {
    pub fn and(self, other: Self) -> Self {
        Self::And(self.into(), other.into())
    }

    pub fn or(self, other: Self) -> Self {
        Self::Or(self.into(), other.into())
    }

    /// The formula that the HOA specification gives for `acc-name: parity`.
    pub fn parity(style: Style, sets: usize) -> Self {
        let accepts = |set: usize| (set % 2 == 1) == style.odd;
        let mut weakest_first = (0..sets).map(|set| if style.max { set } else { sets - 1 - set });
        let Some(weakest) = weakest_first.next() else {
            return Self::Constant(style.max == style.odd);
        };
        let innermost = if accepts(weakest) { inf(weakest) } else { fin(weakest) };
        weakest_first.fold(innermost, |rest, set| match accepts(set) {
            true => inf(set).or(rest),
            false => fin(set).and(rest),
        })
    }

    pub fn rabin(pairs: usize) -> Self {
        let pairs = (0..pairs).map(|pair| fin(2 * pair).and(inf(2 * pair + 1)));
        pairs.reduce(Self::or).unwrap_or(Self::Constant(false))
    }

    pub fn streett(pairs: usize) -> Self {
        let pairs = (0..pairs).map(|pair| fin(2 * pair).or(inf(2 * pair + 1)));
        pairs.reduce(Self::and).unwrap_or(Self::Constant(true))
    }

    pub fn generalized_co_buchi(sets: usize) -> Self {
        (0..sets).map(fin).reduce(Self::or).unwrap_or(Self::Constant(false))
    }

    /// The verdict on a run that meets just the atoms in `recurs` infinitely often.
    pub fn holds(&self, recurs: &impl Fn(Atom) -> bool) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Inf(atom) => recurs(*atom),
            Self::Fin(atom) => !recurs(*atom),
            Self::And(a, b) => a.holds(recurs) && b.holds(recurs),
            Self::Or(a, b) => a.holds(recurs) || b.holds(recurs),
        }
    }

    pub fn complement(&self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Inf(atom) => Self::Fin(*atom),
            Self::Fin(atom) => Self::Inf(*atom),
            Self::And(a, b) => a.complement().or(b.complement()),
            Self::Or(a, b) => a.complement().and(b.complement()),
        }
    }

    pub fn shifted(&self, by: usize) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(*value),
            Self::Inf(atom) => Self::Inf(Atom { set: atom.set + by, ..*atom }),
            Self::Fin(atom) => Self::Fin(Atom { set: atom.set + by, ..*atom }),
            Self::And(a, b) => a.shifted(by).and(b.shifted(by)),
            Self::Or(a, b) => a.shifted(by).or(b.shifted(by)),
        }
    }

    /// The atoms under `Fin`.
    pub fn finite_atoms(&self) -> Vec<Atom> {
        match self {
            Self::Constant(_) | Self::Inf(_) => Vec::new(),
            Self::Fin(atom) => vec![*atom],
            Self::And(a, b) | Self::Or(a, b) => {
                a.finite_atoms().into_iter().chain(b.finite_atoms()).unique().collect()
            }
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |atom: &Atom| if atom.negated { "!" } else { "" };
        match self {
            Self::Constant(value) => f.write_str(if *value { "t" } else { "f" }),
            Self::Inf(atom) => write!(f, "Inf({}{})", sign(atom), atom.set),
            Self::Fin(atom) => write!(f, "Fin({}{})", sign(atom), atom.set),
            Self::And(a, b) => write!(f, "({a} & {b})"),
            Self::Or(a, b) => write!(f, "({a} | {b})"),
        }
    }
}
