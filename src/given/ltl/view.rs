//! A reference to a stored formula, and the top operator of that.

use std::ops::Not;

use crate::ground::id::{Id, id};
use crate::ground::letters::LetterSet;

id! {
    /// A position in the store.
    ViewId
}

/// A stored formula, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ltl {
    pub(super) id: ViewId,
    pub(super) is_negated: bool,
}

impl Not for Ltl {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

impl Ltl {
    pub fn constant(value: bool) -> Self {
        Self { id: ViewId::first(), is_negated: value }
    }

    /// The formula without its sign, and whether it had one.
    pub fn unsigned(self) -> (Self, bool) {
        (Self { is_negated: false, ..self }, self.is_negated)
    }

    pub fn negated_if(self, condition: bool) -> Self {
        if condition { !self } else { self }
    }
}

/// The top of a formula, with its negation moved to the operands.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum View {
    Letters(LetterSet),
    All(Vec<Ltl>),
    Any(Vec<Ltl>),
    Xor([Ltl; 2]),
    Next(Ltl),
    /// `hold U goal`, or `hold W goal` if it is weak.
    Until {
        hold: Ltl,
        goal: Ltl,
        is_weak: bool,
    },
    /// `goal R hold`, or `goal M hold` if it is not weak.
    Release {
        hold: Ltl,
        goal: Ltl,
        is_weak: bool,
    },
    /// `hold U[0:steps] goal`, or `hold R[0:steps] goal` if it is the dual. This is a *timer*.
    Within {
        hold: Ltl,
        goal: Ltl,
        steps: u32,
        is_dual: bool,
    },
    /// `Y operand`, or `Z operand` if it is the dual.
    Yesterday {
        operand: Ltl,
        is_dual: bool,
    },
    /// `hold S goal`, or `hold T goal` if it is the dual, perhaps with the bounds `[0:steps]`.
    Since {
        hold: Ltl,
        goal: Ltl,
        steps: Option<u32>,
        is_dual: bool,
    },
    /// For some values of the propositions that `hidden` tests, at all steps, `body` holds. The dual
    /// says that for all values. It stands under no temporal operator.
    Exists {
        hidden: Ltl,
        body: Ltl,
        is_dual: bool,
    },
}

impl View {
    /// `None` unless it is `U`, `W`, `R` or `M`.
    pub fn is_weak(&self) -> Option<bool> {
        match *self {
            Self::Until { is_weak, .. } | Self::Release { is_weak, .. } => Some(is_weak),
            _ => None,
        }
    }

    /// The operands once all negations are moved inwards. `a xor b` is `a & !b | !a & b`.
    pub fn signed_operands(&self) -> Vec<Ltl> {
        match *self {
            Self::Xor([left, right]) => vec![left, !right, !left, right],
            _ => self.operands(),
        }
    }

    pub fn with_strength_flipped(mut self) -> Self {
        if let Self::Until { is_weak, .. } | Self::Release { is_weak, .. } = &mut self {
            *is_weak ^= true;
        }
        self
    }

    pub fn operands(&self) -> Vec<Ltl> {
        match *self {
            Self::Letters(_) => Vec::new(),
            Self::All(ref operands) | Self::Any(ref operands) => operands.clone(),
            Self::Xor(operands) => operands.to_vec(),
            Self::Next(operand) | Self::Yesterday { operand, .. } => vec![operand],
            Self::Until { hold, goal, .. }
            | Self::Release { hold, goal, .. }
            | Self::Within { hold, goal, .. }
            | Self::Since { hold, goal, .. } => vec![hold, goal],
            Self::Exists { hidden, body, .. } => vec![hidden, body],
        }
    }

    /// The same operator on other operands.
    pub fn with_operands(&self, operands: Vec<Ltl>) -> Self {
        let pair = || [operands[0], operands[1]];
        let mut view = match self {
            Self::All(_) => return Self::All(operands),
            Self::Any(_) => return Self::Any(operands),
            other => other.clone(),
        };
        match &mut view {
            Self::Letters(_) | Self::All(_) | Self::Any(_) => {}
            Self::Xor(sides) => *sides = pair(),
            Self::Next(operand) | Self::Yesterday { operand, .. } => *operand = operands[0],
            Self::Until { hold, goal, .. }
            | Self::Release { hold, goal, .. }
            | Self::Within { hold, goal, .. }
            | Self::Since { hold, goal, .. } => [*hold, *goal] = pair(),
            Self::Exists { hidden, body, .. } => [*hidden, *body] = pair(),
        }
        view
    }

    pub fn is_past(&self) -> bool {
        matches!(self, Self::Yesterday { .. } | Self::Since { .. })
    }

    /// The view of the negation. `complement` gives that of a set of letters.
    pub(super) fn negated(&self, complement: impl FnOnce(LetterSet) -> LetterSet) -> Self {
        let negated = |operands: &[Ltl]| operands.iter().map(|&operand| !operand).collect();
        match *self {
            Self::Letters(set) => Self::Letters(complement(set)),
            Self::All(ref operands) => Self::Any(negated(operands)),
            Self::Any(ref operands) => Self::All(negated(operands)),
            Self::Xor([left, right]) => Self::Xor([!left, right]),
            Self::Next(operand) => Self::Next(!operand),
            Self::Until { hold, goal, is_weak } => {
                Self::Release { hold: !goal, goal: !hold, is_weak: !is_weak }
            }
            Self::Release { hold, goal, is_weak } => {
                Self::Until { hold: !goal, goal: !hold, is_weak: !is_weak }
            }
            Self::Within { hold, goal, steps, is_dual } => {
                Self::Within { hold: !hold, goal: !goal, steps, is_dual: !is_dual }
            }
            Self::Yesterday { operand, is_dual } => {
                Self::Yesterday { operand: !operand, is_dual: !is_dual }
            }
            Self::Since { hold, goal, steps, is_dual } => {
                Self::Since { hold: !hold, goal: !goal, steps, is_dual: !is_dual }
            }
            Self::Exists { hidden, body, is_dual } => {
                Self::Exists { hidden, body: !body, is_dual: !is_dual }
            }
        }
    }
}
