//! A store of formulas, in which each is kept once and negation is free.
//!
//! What has no temporal operator is a set of letters, however it was written. Of each pair of dual
//! operators only one is stored, and a sign on the reference gives the other.
//!
//! A set of letters can be exponential in the fixed order of the propositions. Games choose their
//! own order, so for them the formulas can also be kept [as written](Formulas::as_written).

use std::ops::Not;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::nesting::Nesting;
use super::view::{Ltl, View, ViewId};
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::letters::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};

pub struct Formulas {
    pub diagrams: Diagrams,
    /// None is `Any`, `Release` or a dual. Of a set of letters and its complement, the one that lacks the
    /// least letter is stored.
    views: Interner<View, ViewId>,
    complements: FxHashMap<LetterSet, LetterSet>,
    nestings: Vec<Nesting>,
    /// How far a local formula may look ahead, if formulas are kept as written.
    reach: Option<u32>,
    /// How many formulas were made since [`Self::take_work`].
    made: usize,
}

impl Default for Formulas {
    fn default() -> Self {
        let views = [View::Letters(Diagram::FALSE)].into_iter().collect();
        let complements = [(Diagram::FALSE, Diagram::TRUE)].into_iter().collect();
        Self {
            diagrams: Diagrams::default(),
            views,
            complements,
            nestings: vec![Nesting::default()],
            reach: None,
            made: 0,
        }
    }
}

impl Formulas {
    /// About the steps that making or visiting one formula takes.
    pub const STEPS_PER_FORMULA: usize = 16;

    /// No set of letters is more than a literal. Formulas that look at most `reach` steps ahead
    /// count as local.
    pub fn as_written(reach: u32) -> Self {
        Self { reach: Some(reach), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.views.len()
    }

    /// Does `work`, and spends its steps. Its operations on letters are broken off when those run out.
    pub fn spending<T>(
        &mut self,
        ws: &mut Workspace,
        work: impl FnOnce(&mut Self, &Workspace) -> Result<T>,
    ) -> Result<T> {
        self.diagrams.bound_work(ws.steps_left(Allowance::ALL));
        let result = work(self, ws);
        ws.spend(self.take_work()).and(result)
    }

    /// About the steps spent on making formulas since the last call.
    pub fn take_work(&mut self) -> usize {
        Self::STEPS_PER_FORMULA * std::mem::take(&mut self.made) + self.diagrams.take_work()
    }

    /// How many letters after the first matter to it, if its only temporal operators are `X` and
    /// those of the past.
    pub fn lookahead(&self, formula: Ltl) -> Option<u32> {
        let Nesting { has_strong, has_weak, has_timer, next_depth, .. } = self.nestings[formula.id];
        (!has_strong && !has_weak && !has_timer).then_some(next_depth)
    }

    /// Whether it has no temporal operator.
    pub fn is_boolean(&self, formula: Ltl) -> bool {
        self.lookahead(formula) == Some(0) && !self.nestings[formula.id].has_past
    }

    pub fn nesting(&self, formula: Ltl) -> Nesting {
        let unsigned = self.nestings[formula.id];
        if formula.is_negated { unsigned.negated() } else { unsigned }
    }

    /// Whether it needs no automaton, so that nothing is gained by cutting it. Unless formulas are
    /// kept as written, that is just a set of letters.
    pub fn is_local(&self, formula: Ltl) -> bool {
        match self.reach {
            Some(reach) => self.lookahead(formula).is_some_and(|steps| steps <= reach),
            None => self.is_boolean(formula),
        }
    }

    /// The set of letters of `formula`, if it may be joined with others.
    fn joinable(&self, formula: Ltl) -> Option<LetterSet> {
        self.letters_of(formula).filter(|set| self.reach.is_none() || set.value().is_some())
    }

    pub fn view(&self, Ltl { id, is_negated }: Ltl) -> View {
        let view = &self.views[id];
        if is_negated { view.negated(|set| self.complements[&set]) } else { view.clone() }
    }

    pub fn letters_of(&self, formula: Ltl) -> Option<LetterSet> {
        let View::Letters(set) = self.views[formula.id] else { return None };
        Some(if formula.is_negated { self.complements[&set] } else { set })
    }

    /// The operand of `G`, if that is the top of `formula`.
    pub fn always_of(&self, formula: Ltl) -> Option<Ltl> {
        match self.views[formula.id] {
            View::Until { hold, goal, is_weak: false }
                if formula.is_negated && hold == Ltl::constant(true) =>
            {
                Some(!goal)
            }
            _ => None,
        }
    }

    pub fn eventually_of(&self, formula: Ltl) -> Option<Ltl> {
        self.always_of(!formula).map(Ltl::not)
    }

    /// Whether it is `GF` or `FG` of something. No prefix of a word matters to these.
    pub fn is_fairness(&self, formula: Ltl) -> bool {
        self.eventually_of(formula.unsigned().0).and_then(|inner| self.always_of(inner)).is_some()
    }

    fn store(&mut self, view: View) -> Ltl {
        let id = self.views.intern(view);
        if id.index() == self.nestings.len() {
            let view = &self.views[id];
            let operands = view.operands().into_iter().map(|operand| self.nesting(operand));
            let inner = operands.fold(Nesting::default(), Nesting::beside);
            self.nestings.push(match (view, view.is_weak()) {
                (View::Xor(_), _) => inner.beside(inner.negated()),
                (View::Next(_), _) => inner.later_by(1),
                (&View::Within { steps, .. }, _) => {
                    Nesting { has_timer: true, ..inner.later_by(steps) }
                }
                (View::Yesterday { .. } | View::Since { .. }, _) => {
                    Nesting { has_past: true, ..inner }
                }
                (View::Exists { .. }, _) => inner.under_quantifier(),
                (_, Some(true)) => inner.under_weak(),
                (_, Some(false)) => inner.under_strong(),
                (_, None) => inner,
            });
        }
        Ltl { id, is_negated: false }
    }

    /// The formula for a view, simplified at its top.
    pub fn make(&mut self, view: View) -> Result<Ltl> {
        self.made += 1;
        let [no, yes] = [false, true].map(Ltl::constant);
        Ok(match view {
            View::Letters(set) => self.letters(set)?,
            View::All(operands) => self.all(operands)?,
            View::Any(operands) => !self.all(operands.into_iter().map(Ltl::not).collect())?,
            View::Xor(operands) => self.xor(operands)?,
            View::Next(operand) if operand.id == ViewId::first() || self.is_fairness(operand) => {
                operand
            }
            View::Next(operand) => {
                self.store(View::Next(operand.unsigned().0)).negated_if(operand.is_negated)
            }
            View::Until { hold, goal, is_weak } => self.until(hold, goal, is_weak),
            View::Release { hold, goal, is_weak } => !self.until(!goal, !hold, !is_weak),
            View::Within { is_dual: true, .. }
            | View::Yesterday { is_dual: true, .. }
            | View::Since { is_dual: true, .. }
            | View::Exists { is_dual: true, .. } => !self.make(view.negated(|set| set))?,
            View::Within { goal, steps: 0, .. } | View::Since { goal, steps: Some(0), .. } => goal,
            View::Within { hold, goal, .. } | View::Since { hold, goal, .. }
                if [no, yes, hold].contains(&goal) || hold == no =>
            {
                goal
            }
            View::Yesterday { operand, .. } if operand == no => no,
            View::Exists { body, .. } if [no, yes].contains(&body) => body,
            _ => self.store(view),
        })
    }

    /// The same operator on other operands.
    pub fn remake(&mut self, view: &View, operands: Vec<Ltl>) -> Result<Ltl> {
        self.make(view.with_operands(operands))
    }

    pub fn proposition(&mut self, variable: u32) -> Result<Ltl> {
        let set = self.diagrams.literal(variable)?;
        self.make(View::Letters(set))
    }

    fn letters(&mut self, set: LetterSet) -> Result<Ltl> {
        let mut both = [set, self.diagrams.not(set)?];
        let is_negated = self.diagrams.evaluate(set, |_| false) == 1;
        both.rotate_left(is_negated.into());
        self.complements.insert(both[0], both[1]);
        Ok(self.store(View::Letters(both[0])).negated_if(is_negated))
    }

    fn all(&mut self, operands: Vec<Ltl>) -> Result<Ltl> {
        let mut sets = operands.iter().filter_map(|&operand| self.joinable(operand)).collect_vec();
        let set = self.diagrams.all(&mut sets)?;
        let letters = self.letters(set)?;
        let temporal = operands.into_iter().filter(|&operand| self.joinable(operand).is_none());
        let all = temporal
            .chain((set != Diagram::TRUE).then_some(letters))
            .sorted()
            .dedup()
            .collect_vec();
        Ok(match all[..] {
            _ if set == Diagram::FALSE || all.windows(2).any(|two| two[0] == !two[1]) => {
                Ltl::constant(false)
            }
            [] => letters,
            [only] => only,
            _ => self.store(View::All(all)),
        })
    }

    fn xor(&mut self, operands: [Ltl; 2]) -> Result<Ltl> {
        if let [Some(left), Some(right)] = operands.map(|operand| self.joinable(operand)) {
            let set = self.diagrams.xor(left, right)?;
            return self.letters(set);
        }
        let [left, right] = operands.map(|operand| operand.unsigned().0);
        let unsigned = match [left.min(right), left.max(right)] {
            _ if left == right => Ltl::constant(false),
            [first, other] if first == Ltl::constant(false) => other,
            sorted => self.store(View::Xor(sorted)),
        };
        Ok(unsigned.negated_if(operands[0].is_negated != operands[1].is_negated))
    }

    fn until(&mut self, hold: Ltl, goal: Ltl, is_weak: bool) -> Ltl {
        let [no, yes] = [false, true].map(Ltl::constant);
        match is_weak {
            _ if goal == yes || hold == no || hold == goal => goal,
            true if hold == yes => yes,
            true if goal == no => !self.eventually(!hold),
            false if goal == no || self.is_fairness(goal) || self.eventually_of(goal).is_some() => {
                goal
            }
            _ => self.store(View::Until { hold, goal, is_weak }),
        }
    }

    pub fn eventually(&mut self, goal: Ltl) -> Ltl {
        self.until(Ltl::constant(true), goal, false)
    }
}
