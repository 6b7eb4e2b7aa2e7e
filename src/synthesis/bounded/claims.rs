//! A formula as rules about neighbouring positions.
//!
//! A *claim* says that a subformula holds at a position. Negations are moved inwards, so a word meets the
//! formula just if its claims can be backed up: each by its rule, and each `U` by its goal in the end.

use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::id::{Id, id};
use crate::ground::limits::{OrBug, Result};

id! {
    /// A position in [`Claims::rules`]. The first is the whole formula.
    ClaimId
}

/// What can back a claim up.
#[derive(Clone, Copy)]
pub enum Reason {
    Constant(bool),
    Signal(u32, bool),
    Now(ClaimId),
    Next(ClaimId),
    /// The flag is its value at the first position.
    Previous(ClaimId, bool),
}

pub struct Claims {
    /// For each claim, its clauses.
    pub rules: Vec<Vec<Vec<Reason>>>,
    /// The claims that may not be put off for ever, each with its goal.
    pub eventualities: Vec<(ClaimId, Reason)>,
    /// Up to this length of words, they lose none by treating long timers as if they had no bound.
    pub horizon: usize,
}

/// A subformula, and for a timer how many steps it has left.
type Key = (Ltl, Option<u32>);

struct Listing<'a> {
    formulas: &'a Formulas,
    keys: Interner<Key, ClaimId>,
    horizon: u32,
    has_cut: bool,
}

impl Listing<'_> {
    /// On a word with at most `horizon` positions, a longer timer sees all of them. A window on the past
    /// that must hold a goal is made shorter instead, as the prefix drops out of it in the end.
    fn claim(&mut self, formula: Ltl) -> ClaimId {
        let (steps, cut) = match self.formulas.view(formula) {
            View::Within { steps, .. } => (Some(steps), None),
            View::Since { steps, is_dual, .. } => (steps, (!is_dual).then_some(self.horizon)),
            _ => (None, None),
        };
        let is_long = steps > Some(self.horizon);
        self.has_cut |= is_long;
        self.keys.intern((formula, if is_long { cut } else { steps }))
    }

    fn now(&mut self, formula: Ltl) -> Reason {
        let (unsigned, is_negated) = formula.unsigned();
        match self.formulas.letters_of(unsigned) {
            None => Reason::Now(self.claim(formula)),
            Some(set) if set.value().is_some() => Reason::Constant(formula == Ltl::constant(true)),
            Some(set) => Reason::Signal(self.formulas.diagrams.variable(set), !is_negated),
        }
    }

    /// The clauses, and the goal of an eventuality.
    fn rule(&mut self, (formula, steps): Key) -> Result<(Vec<Vec<Reason>>, Option<Reason>)> {
        let view = self.formulas.view(formula);
        let (hold, goal, is_dual, is_strong) = match view {
            View::Until { hold, goal, is_weak } => (hold, goal, false, !is_weak),
            View::Release { hold, goal, is_weak } => (goal, hold, true, !is_weak),
            View::Within { hold, goal, is_dual, .. } => {
                (hold, goal, is_dual, !is_dual && steps.is_none())
            }
            View::Since { hold, goal, is_dual, .. } => (hold, goal, is_dual, false),
            _ => return Ok((self.clauses(formula, view)?, None)),
        };
        let [hold, goal] = [hold, goal].map(|operand| self.now(operand));
        if steps == Some(0) {
            return Ok((vec![vec![goal]], None));
        }
        let rest = self.keys.intern((formula, steps.map(|steps| steps - 1)));
        let rest =
            if view.is_past() { Reason::Previous(rest, is_dual) } else { Reason::Next(rest) };
        Ok(match is_dual {
            true => (vec![vec![goal], vec![hold, rest]], is_strong.then_some(hold)),
            false => (vec![vec![goal, hold], vec![goal, rest]], is_strong.then_some(goal)),
        })
    }

    /// For the operators that do not refer to themselves.
    fn clauses(&mut self, formula: Ltl, view: View) -> Result<Vec<Vec<Reason>>> {
        let clauses = match view {
            View::Letters(_) => vec![vec![formula]],
            View::All(operands) => operands.into_iter().map(|operand| vec![operand]).collect(),
            View::Any(operands) => vec![operands],
            View::Xor([left, right]) => vec![vec![left, right], vec![!left, !right]],
            View::Next(operand) => return Ok(vec![vec![Reason::Next(self.claim(operand))]]),
            View::Yesterday { operand, is_dual } => {
                return Ok(vec![vec![Reason::Previous(self.claim(operand), is_dual)]]);
            }
            _ => None.or_bug("a quantifier is in the search for words")?,
        };
        let reasons =
            |clause: Vec<Ltl>| clause.into_iter().map(|operand| self.now(operand)).collect();
        Ok(clauses.into_iter().map(reasons).collect())
    }
}

impl Claims {
    /// `formulas` must come from [`Formulas::as_written`].
    pub fn of(formulas: &Formulas, formula: Ltl, horizon: usize) -> Result<Self> {
        let steps = u32::try_from(horizon).unwrap_or(u32::MAX);
        let mut listing =
            Listing { formulas, keys: Interner::default(), horizon: steps, has_cut: false };
        let (mut rules, mut eventualities) = (Vec::new(), Vec::new());
        listing.claim(formula);
        while let Some(key) = listing.keys.visit() {
            let (clauses, goal) = listing.rule(key)?;
            eventualities.extend(goal.map(|goal| (ClaimId::new(rules.len()), goal)));
            rules.push(clauses);
        }
        Ok(Self {
            rules,
            eventualities,
            horizon: if listing.has_cut { horizon } else { usize::MAX },
        })
    }
}
