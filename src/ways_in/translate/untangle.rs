//! Rewriting a tangled piece into a Boolean combination of simpler ones.
//!
//! Take a strong subformula `a U b` that stands under a weak operator. If `b` holds infinitely
//! often, it means the same as `a W b`. If not, it is false from some point on. In both cases it no
//! longer has to stand there, so repeating this ends in pieces that are not tangled. These are the
//! rules of Esparza, Rubio and Sickert (2022) for the normal form of Sickert and Esparza (LICS
//! 2020).
//!
//! There can be exponentially many cases, but they are minimized as they are combined.
//! `a W F(XX(G(a | Gc) R d) U GXGb)` needs this: Safra's trees for it are past the limit.

use rustc_hash::FxHashMap;

use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::limits::{OrBug, Result};
use crate::ground::walk::bottom_up;

/// What a formula becomes in each of the two cases for one strong subformula.
#[derive(Clone, Copy)]
struct Cases {
    /// With that subformula made weak. It is equivalent if the goal recurs.
    weakened: Ltl,
    /// With that subformula false. If the goal does not recur, it is equivalent from some point on.
    in_the_end: Ltl,
    /// With the weak operators around it made strong. It always implies the formula, and is
    /// equivalent if the goal does not recur.
    strengthened: Ltl,
    /// Whether the subformula occurs.
    is_inside: bool,
    /// Whether some weak operator has it on the side that must hold. If none has, `strengthened`
    /// is equivalent in both cases.
    is_held: bool,
}

impl Formulas {
    /// An equivalent formula, one step nearer to the normal form. `None` if it is not tangled.
    pub fn untangled(&mut self, formula: Ltl) -> Result<Option<Ltl>> {
        if !self.nesting(formula).is_tangled() {
            return Ok(None);
        }
        // It is enough if the formula or its negation has no strong operator left under a weak one.
        // So take the side with fewer.
        let [direct, dual] = [formula, !formula].map(|side| self.strong_under_weak(side));
        let is_dual = match self.is_fairness(formula) {
            true => self.always_of(formula).is_some(),
            false => dual.len() < direct.len(),
        };
        let strong = *if is_dual { dual } else { direct }.first().or_bug("nothing is tangled")?;
        let formula = formula.negated_if(is_dual);
        let cases = self.cases(formula, strong)?;
        let result = if self.is_fairness(formula) {
            self.if_recurring(strong, cases.weakened, cases.in_the_end)?
        } else if cases.is_held {
            self.if_recurring(strong, cases.weakened, cases.strengthened)?
        } else {
            cases.strengthened
        };
        Ok(Some(result.negated_if(is_dual)))
    }

    /// `GF goal & then | otherwise`, for the goal of `strong`.
    fn if_recurring(&mut self, strong: Ltl, then: Ltl, otherwise: Ltl) -> Result<Ltl> {
        let goal = self.view(strong).operands()[1];
        let eventually = !self.always(!goal)?;
        let recurs = self.always(eventually)?;
        let both = self.make(View::All(vec![recurs, then]))?;
        self.make(View::Any(vec![both, otherwise]))
    }

    fn always(&mut self, hold: Ltl) -> Result<Ltl> {
        self.make(View::Until { hold, goal: Ltl::constant(false), is_weak: true })
    }

    /// The strong subformulas under a weak operator, with their signs and the outer ones first.
    fn strong_under_weak(&self, formula: Ltl) -> Vec<Ltl> {
        let operands = |(formula, is_under_weak): (Ltl, bool)| {
            let view = self.view(formula);
            let is_under_weak = is_under_weak || view.is_weak() == Some(true);
            view.signed_operands().into_iter().map(move |operand| (operand, is_under_weak))
        };
        let all = Interner::<_>::reached([(formula, false)], operands).into_keys().into_iter();
        all.filter(|&(inner, is_under_weak)| {
            is_under_weak && self.view(inner).is_weak() == Some(false)
        })
        .map(|(inner, _)| inner)
        .collect()
    }

    fn cases(&mut self, formula: Ltl, strong: Ltl) -> Result<Cases> {
        let plan = |formulas: &mut Self, formula| {
            let view = formulas.view(formula);
            let may_have = formula != strong && formulas.nesting(formula).has_strong;
            let operands = if may_have { view.signed_operands() } else { Vec::new() };
            Ok((view, operands))
        };
        let build = |formulas: &mut Self, formula, view: View, inner: Vec<Cases>| {
            let same = Cases {
                weakened: formula,
                in_the_end: formula,
                strengthened: formula,
                is_inside: false,
                is_held: false,
            };
            if formula == strong {
                let weakened = formulas.make(view.with_strength_flipped())?;
                Ok(Cases { weakened, in_the_end: Ltl::constant(false), is_inside: true, ..same })
            } else if inner.iter().any(|cases| cases.is_inside) {
                formulas.cases_around(&view, &inner)
            } else {
                Ok(same)
            }
        };
        bottom_up(self, &mut FxHashMap::default(), formula, plan, build)
    }

    fn cases_around(&mut self, view: &View, inner: &[Cases]) -> Result<Cases> {
        let mut with =
            |case: fn(&Cases) -> Ltl| self.remake_signed(view, inner.iter().map(case).collect());
        let weakened = with(|cases| cases.weakened)?;
        let in_the_end = with(|cases| cases.in_the_end)?;
        let mut is_held = inner.iter().any(|cases| cases.is_held);
        let strengthened = match (view.is_weak(), inner) {
            // `hold W goal` is `hold U (goal | G hold)`, and `G hold` only matters in the end.
            (Some(true), [hold, goal]) => {
                is_held |= hold.is_inside;
                let for_ever = self.always(hold.in_the_end)?;
                let goal = self.make(View::Any(vec![goal.strengthened, for_ever]))?;
                self.remake(&view.clone().with_strength_flipped(), vec![hold.strengthened, goal])?
            }
            _ => with(|cases| cases.strengthened)?,
        };
        Ok(Cases { weakened, in_the_end, strengthened, is_inside: true, is_held })
    }

    /// As [`Self::remake`], for [`View::signed_operands`].
    fn remake_signed(&mut self, view: &View, operands: Vec<Ltl>) -> Result<Ltl> {
        let View::Xor(_) = view else { return self.remake(view, operands) };
        let cases = operands.chunks(2).map(|case| self.make(View::All(case.to_vec())));
        let cases = cases.collect::<Result<_>>()?;
        self.make(View::Any(cases))
    }
}
