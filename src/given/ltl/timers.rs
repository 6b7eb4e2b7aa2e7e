//! Bounds on time. A long one is a single formula, a *timer*, which the engines count down. A short
//! one is written out with `X`.
//!
//! Storm and TLSF write out all bounds, so long chains of `X` are made timers again.

use rustc_hash::FxHashMap;

use super::store::Formulas;
use super::view::{Ltl, View};
use crate::given::formula::Window;
use crate::ground::limits::{self, Construction, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;

/// A bound of so many steps is long. A counter for fewer would save next to no latch.
pub const LONG: u32 = 6;

/// `goal | hold & X(goal | hold & X … tail)`, with `goal` so many times.
struct Chain {
    hold: Ltl,
    goal: Ltl,
    length: u32,
    tail: Ltl,
}

impl Formulas {
    /// The operator of `window`, between two operands.
    pub fn window(&mut self, window: Window, left: Ltl, right: Ltl) -> Result<Ltl> {
        let Window { is_past, is_always, from, to, .. } = window;
        let [hold, goal] = [left, right].map(|operand| operand.negated_if(is_always));
        let reached = self.reaching(is_past, hold, goal, to.map(|to| to - from))?;
        Ok(self.after(is_past, hold, from, reached)?.negated_if(is_always))
    }

    /// `hold U[0:steps] goal`, or the same with `S`.
    fn reaching(&mut self, is_past: bool, hold: Ltl, goal: Ltl, steps: Option<u32>) -> Result<Ltl> {
        self.make(match steps {
            _ if is_past => View::Since { hold, goal, steps, is_dual: false },
            None => View::Until { hold, goal, is_weak: false },
            Some(steps @ LONG..) => View::Within { hold, goal, steps, is_dual: false },
            Some(steps) => return self.chain(hold, goal, steps),
        })
    }

    /// That `hold` holds on so many `steps`, and `then` on the one beyond.
    fn after(&mut self, is_past: bool, hold: Ltl, steps: u32, mut then: Ltl) -> Result<Ltl> {
        let Some(last) = steps.checked_sub(1) else { return Ok(then) };
        let fails = self.reaching(is_past, Ltl::constant(true), !hold, Some(last))?;
        for _ in 0..steps {
            then = self.make(match is_past {
                true => View::Yesterday { operand: then, is_dual: false },
                false => View::Next(then),
            })?;
        }
        self.make(View::All(vec![!fails, then]))
    }

    /// `hold U[0:steps] goal`, written out.
    fn chain(&mut self, hold: Ltl, goal: Ltl, steps: u32) -> Result<Ltl> {
        (0..steps).try_fold(goal, |rest, _| {
            let next = self.make(View::Next(rest))?;
            let waits = self.make(View::All(vec![hold, next]))?;
            self.make(View::Any(vec![goal, waits]))
        })
    }

    /// The same formula without timers.
    pub fn written_out(&mut self, ws: &mut Workspace, formula: Ltl) -> Result<Ltl> {
        let plan = |(formulas, _): &mut (&mut Self, &mut Workspace), inner: Ltl| {
            let (view, has_timer) = (formulas.view(inner), formulas.nesting(inner).has_timer);
            let operands = if has_timer { view.operands() } else { Vec::new() };
            Ok((view, operands))
        };
        let build = |(formulas, ws): &mut (&mut Self, &mut Workspace),
                     inner,
                     view,
                     operands: Vec<Ltl>| match view {
            _ if operands.is_empty() => Ok(inner),
            View::Within { steps, is_dual, .. } => {
                ws.spend(formulas.take_work() + 3 * Self::STEPS_PER_FORMULA * steps as usize)?;
                ws.check_states(Construction::Formula, formulas.len(), 3 * limits::BOUND)?;
                let [hold, goal] = [0, 1].map(|side| operands[side].negated_if(is_dual));
                Ok(formulas.chain(hold, goal, steps)?.negated_if(is_dual))
            }
            _ => formulas.remake(&view, operands),
        };
        bottom_up(&mut (self, ws), &mut FxHashMap::default(), formula, plan, build)
    }

    /// The same formula with a timer for each long chain.
    pub(super) fn with_timers(&mut self, formula: Ltl) -> Result<Ltl> {
        let plan = |formulas: &mut Self, inner: Ltl| {
            if formulas.nesting(inner).next_depth < LONG {
                return Ok((None, Vec::new()));
            }
            let is_dual = matches!(formulas.view(inner), View::All(_));
            Ok(match formulas.long_chain(inner.negated_if(is_dual))? {
                Some(Chain { hold, goal, length, tail }) => {
                    (Some((length, is_dual)), vec![hold, goal, tail])
                }
                None => (None, formulas.view(inner).operands()),
            })
        };
        let build = |formulas: &mut Self, inner, chain, operands: Vec<Ltl>| {
            let (Some((length, is_dual)), &[hold, goal, tail]) = (chain, &operands[..]) else {
                return match operands.is_empty() {
                    true => Ok(inner),
                    false => formulas.remake(&formulas.view(inner), operands),
                };
            };
            let timer = if tail == goal {
                formulas.reaching(false, hold, goal, Some(length))?
            } else {
                let early = formulas.reaching(false, hold, goal, Some(length - 1))?;
                let late = formulas.after(false, hold, length, tail)?;
                formulas.make(View::Any(vec![early, late]))?
            };
            Ok(timer.negated_if(is_dual))
        };
        bottom_up(self, &mut FxHashMap::default(), formula, plan, build)
    }

    fn long_chain(&mut self, formula: Ltl) -> Result<Option<Chain>> {
        let Some(mut chain) = self.link(formula)? else { return Ok(None) };
        while let Some(link) = self.link(chain.tail)?
            && (link.hold, link.goal) == (chain.hold, chain.goal)
        {
            (chain.length, chain.tail) = (chain.length + 1, link.tail);
        }
        Ok((chain.length >= LONG + u32::from(chain.tail != chain.goal)).then_some(chain))
    }

    /// `formula` as a chain of length one.
    fn link(&mut self, formula: Ltl) -> Result<Option<Chain>> {
        let View::Any(mut goals) = self.view(formula) else { return Ok(None) };
        let waits = self.take_deepest(&mut goals);
        let mut holds = if let View::All(all) = self.view(waits) { all } else { vec![waits] };
        let View::Next(tail) = self.view(self.take_deepest(&mut holds)) else { return Ok(None) };
        let (hold, goal) = (self.make(View::All(holds))?, self.make(View::Any(goals))?);
        Ok(Some(Chain { hold, goal, length: 1, tail }))
    }

    fn take_deepest(&self, operands: &mut Vec<Ltl>) -> Ltl {
        let deepest = (0..operands.len()).max_by_key(|&at| self.nesting(operands[at]).next_depth);
        deepest.map_or(Ltl::constant(true), |at| operands.remove(at))
    }

    /// The same formula with each `X` that stands above a timer moved down to the operands.
    pub fn with_next_inside(&mut self, formula: Ltl) -> Result<Ltl> {
        let plan = |formulas: &mut Self, (inner, delay): (Ltl, u32)| {
            let view = formulas.view(inner);
            let is_barrier = view.is_past() || matches!(view, View::Exists { .. });
            let operands = match view {
                _ if is_barrier || !formulas.nesting(inner).has_timer => Vec::new(),
                View::Next(operand) => vec![(operand, delay + 1)],
                _ => view.operands().into_iter().map(|operand| (operand, delay)).collect(),
            };
            Ok((view, operands))
        };
        let build = |formulas: &mut Self, (inner, delay), view, operands: Vec<Ltl>| match view {
            _ if operands.is_empty() => formulas.after(false, Ltl::constant(true), delay, inner),
            View::Next(_) => Ok(operands[0]),
            _ => formulas.remake(&view, operands),
        };
        bottom_up(self, &mut FxHashMap::default(), (formula, 0), plan, build)
    }
}
