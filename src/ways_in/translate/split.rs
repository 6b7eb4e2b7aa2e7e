//! Taking a formula apart into conjuncts. Disjuncts are the conjuncts of the negation.
//!
//! The smaller the pieces that get an automaton of their own, the more of the work is done on
//! minimal ones. So conjunctions are pulled out of the operators that allow it: `G(a & Fb)` has
//! the *factors* `Ga` and `GFb`.
//!
//! SYNTCOMP's `full_arbiter_unreal1` needs that and `under_invariant`, `collector_v1`
//! needs `separate_goals`, and `collector_v3` needs `operand_to_open`.
//! `GF!GF(a W Fc) R FXGXGd` needs [`Formulas::by_fairness`].

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::letters::{Diagram, LetterSet};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// How many operators deep we look for a conjunction. It bounds the recursion.
const DEPTH: usize = 8;

impl Formulas {
    /// Formulas whose conjunction is `formula`.
    pub fn conjuncts(&mut self, ws: &Workspace, formula: Ltl) -> Result<Vec<Ltl>> {
        let (mut pending, mut seen, mut conjuncts) =
            (vec![formula], FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop() {
            if seen.insert(formula) {
                // `Cut` takes these apart as they are. Under a temporal operator it cannot, so only
                // there do we look for conjuncts in them.
                let depth = match self.view(formula) {
                    View::Xor(_) | View::Any(_) => 0,
                    _ => ws.threshold(DEPTH).max(1),
                };
                match self.factors(formula, depth, true)? {
                    Some(factors) => pending.extend(factors.into_iter().rev()),
                    None => conjuncts.push(formula),
                }
            }
        }
        self.under_invariant(conjuncts)
    }

    /// One step of [`Self::conjuncts`], if there is any to take. Local conjuncts are only separated
    /// where that `is_free`: `G(a & b)` gives two invariants, which need no state, but
    /// `(a & b) U c` would give two automata in place of one.
    fn factors(&mut self, formula: Ltl, depth: usize, is_free: bool) -> Result<Option<Vec<Ltl>>> {
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        let view = self.view(formula);
        // The operand whose factors give those of the formula.
        let inner = match view {
            View::All(operands) if is_free => return Ok(Some(operands)),
            _ if self.is_local(formula) => None,
            View::All(operands) => {
                let (local, mut far): (Vec<_>, Vec<_>) =
                    operands.into_iter().partition(|&operand| self.is_local(operand));
                if !local.is_empty() {
                    far.push(self.make(View::All(local))?);
                }
                return Ok(Some(far.into_iter().sorted().collect()));
            }
            // A timer is cheap as it is, and the past is left to latches.
            View::Letters(_)
            | View::Within { .. }
            | View::Yesterday { .. }
            | View::Since { .. }
            | View::Exists { .. } => None,
            View::Xor([left, right]) => {
                let cases = [[left, right], [!left, !right]]
                    .map(|either| self.make(View::Any(either.to_vec())));
                return cases.into_iter().try_collect().map(Some);
            }
            View::Any(ref operands) => self.operand_to_open(operands),
            View::Until { goal, .. } if self.eventually_of(formula).is_some() => {
                if let Some(factors) = self.separate_goals(goal)? {
                    return Ok(Some(factors));
                }
                self.always_of(goal).map(|_| 1)
            }
            View::Next(_) | View::Until { .. } | View::Release { .. } => Some(0),
        };
        let (Some(inner), mut operands) = (inner, view.operands()) else { return Ok(None) };
        let is_free = is_free && self.always_of(formula).or(self.eventually_of(formula)).is_some();
        let Some(factors) = self.factors(operands[inner], depth, is_free)? else { return Ok(None) };
        let with = |factor| {
            operands[inner] = factor;
            self.remake(&view, operands.clone())
        };
        factors.into_iter().map(with).try_collect().map(Some)
    }

    /// Which disjunct to split, as in `a | (b & c)`, which is `(a | b) & (a | c)`. Each factor
    /// repeats the other disjuncts, so those must be local, or else the gain must be clear.
    fn operand_to_open(&self, disjuncts: &[Ltl]) -> Option<usize> {
        let is_wide = |&disjunct: &Ltl| {
            let View::All(conjuncts) = self.view(disjunct) else { return false };
            conjuncts.into_iter().filter(|&conjunct| self.lookahead(conjunct).is_none()).count() > 1
        };
        let far =
            disjuncts.iter().positions(|&disjunct| !self.is_local(disjunct)).exactly_one().ok();
        far.or_else(|| disjuncts.iter().positions(is_wide).exactly_one().ok())
    }

    /// The factors of `F goal`, if it is like `F(Ga & Fb & Fc)`. That is `F(Ga & Fb) & F(Ga & Fc)`,
    /// since the first position with `Ga` serves for all.
    fn separate_goals(&mut self, goal: Ltl) -> Result<Option<Vec<Ltl>>> {
        let View::All(operands) = self.view(goal) else { return Ok(None) };
        let (lasting, awaited): (Vec<_>, Vec<_>) =
            operands.into_iter().partition(|&operand| self.always_of(operand).is_some());
        if awaited.len() < 2 || awaited.iter().any(|&operand| self.eventually_of(operand).is_none())
        {
            return Ok(None);
        }
        let factor = |eventuality| {
            let both = self.make(View::All([&lasting[..], &[eventuality]].concat()))?;
            Ok(self.eventually(both))
        };
        awaited.into_iter().map(factor).try_collect().map(Some)
    }

    /// Joins the conjuncts that only restrict the letters, and simplifies the others by them. A
    /// demand that such an invariant rules out then need not be remembered.
    fn under_invariant(&mut self, conjuncts: Vec<Ltl>) -> Result<Vec<Ltl>> {
        let invariant_of =
            |formulas: &Self, formula| formulas.letters_of(formulas.always_of(formula)?);
        let mut sets =
            conjuncts.iter().filter_map(|&conjunct| invariant_of(self, conjunct)).collect_vec();
        if sets.is_empty() || conjuncts.len() == 1 {
            return Ok(conjuncts);
        }
        let (allowed, mut known) = (self.diagrams.all(&mut sets)?, FxHashMap::default());
        let simplified = |formula| match invariant_of(self, formula) {
            Some(_) => Ok(formula),
            None => self.replace(formula, &mut known, |formulas, inner| {
                formulas.settled_by(allowed, inner)
            }),
        };
        conjuncts.into_iter().map(simplified).try_collect()
    }

    fn settled_by(&mut self, allowed: LetterSet, formula: Ltl) -> Result<Option<Ltl>> {
        let Some(set) = self.letters_of(formula) else { return Ok(None) };
        Ok(match self.diagrams.and(set, allowed)? {
            Diagram::FALSE => Some(Ltl::constant(false)),
            both => (both == allowed).then(|| Ltl::constant(true)),
        })
    }

    /// A fairness condition holds at all positions of a word or at none. So a formula with one
    /// inside falls into two simpler cases.
    pub fn by_fairness(&mut self, formula: Ltl) -> Result<Option<Ltl>> {
        let inside =
            self.subformulas(formula).into_iter().skip(1).find(|&inner| self.is_fairness(inner));
        let Some(fairness) = inside.filter(|_| !self.nesting(formula).has_quantifier) else {
            return Ok(None);
        };
        let mut case = |value: bool| {
            let assumed =
                |_: &mut Self, inner| Ok((inner == fairness).then(|| Ltl::constant(value)));
            let rest = self.replace(formula, &mut FxHashMap::default(), assumed)?;
            self.make(View::All(vec![fairness.negated_if(!value), rest]))
        };
        let cases = vec![case(true)?, case(false)?];
        self.make(View::Any(cases)).map(Some)
    }
}
