//! Inputs that the system cannot read. It must meet the specification for all their values, which is
//! a specification over the other signals. So the solvers need not know of them.
//!
//! Hiding takes a determinization, so the quantifier is moved as far inwards as it can go.

use itertools::Itertools;

use super::language::Minimal;
use super::parts::linked;
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::limits::Result;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::ways_in::determinize::hide;

/// How many connectives deep the quantifier goes. That is enough for the sections of TLSF, and
/// bounds the recursion.
const DEPTH: usize = 8;

/// The words that are in the language for all values of the hidden inputs.
pub fn visible_language(ws: &mut Workspace, minimal: Minimal, rules: &Rules) -> Result<Minimal> {
    if rules.hidden.is_empty() {
        return Ok(minimal);
    }
    ws.take_diagrams();
    let spoilt = hide(ws, minimal.stored.complement(), &rules.hidden)?;
    Minimal::of_stored(ws, spoilt.complement())
}

/// That `formula` holds for all values of the hidden inputs.
pub fn visible_formula(
    ws: &mut Workspace,
    formulas: &mut Formulas,
    formula: Ltl,
    rules: &Rules,
) -> Result<Ltl> {
    if rules.hidden.is_empty() {
        return Ok(formula);
    }
    Quantifier { ws, formulas, rules }.over(formula, DEPTH, true)
}

struct Quantifier<'a> {
    ws: &'a mut Workspace,
    formulas: &'a mut Formulas,
    rules: &'a Rules,
}

impl Quantifier<'_> {
    /// If it `may_repeat`, assumptions are repeated for each group of guarantees, once.
    fn over(&mut self, formula: Ltl, depth: usize, may_repeat: bool) -> Result<Ltl> {
        let mut hidden = self.formulas.variables(formula);
        self.ws.spend(Formulas::STEPS_PER_FORMULA * hidden.len() + self.formulas.take_work())?;
        hidden.retain(|variable| self.rules.hidden.contains(variable));
        if hidden.is_empty() {
            return Ok(formula);
        }
        if let Some(depth) = depth.checked_sub(1)
            && let Some((view, may_repeat)) = self.apart(formula, may_repeat)?
        {
            let each = view.operands().into_iter().map(|inner| self.over(inner, depth, may_repeat));
            let each = each.try_collect()?;
            return self.formulas.remake(&view, each);
        }
        let literals = hidden.into_iter().map(|variable| self.formulas.proposition(variable));
        let literals = View::All(literals.try_collect()?);
        let hidden = self.formulas.make(literals)?;
        self.formulas.make(View::Exists { hidden, body: formula, is_dual: true })
    }

    /// `formula` as a connective whose operands can be quantified one by one, and whether those may
    /// still repeat their assumptions. That is any conjunction, and a disjunction whose operands share no
    /// hidden input.
    fn apart(&mut self, formula: Ltl, may_repeat: bool) -> Result<Option<(View, bool)>> {
        let conjuncts = self.formulas.conjuncts(self.ws, formula)?;
        if conjuncts != [formula] {
            return Ok(Some((View::All(conjuncts), may_repeat)));
        }
        let premises = self.formulas.conjuncts(self.ws, !formula)?;
        let groups = self.grouped(premises.clone())?;
        if groups.len() > 1 {
            return Ok(Some((View::Any(groups.into_iter().map(|all| !all).collect()), may_repeat)));
        }
        let size = |&premise: &Ltl| self.formulas.subformulas(premise).len();
        let Some(last) =
            premises.iter().position_max_by_key(|premise| size(premise)).filter(|_| may_repeat)
        else {
            return Ok(None);
        };
        let guarantees = self.formulas.conjuncts(self.ws, !premises[last])?;
        let under_premises = |formulas: &mut Formulas, guarantee: Ltl| {
            let mut all = premises.clone();
            all[last] = !guarantee;
            Ok(!formulas.make(View::All(all))?)
        };
        let groups = self.grouped(guarantees)?.into_iter();
        let each =
            groups.map(|group| under_premises(self.formulas, group)).collect::<Result<Vec<_>>>()?;
        Ok((each.len() > 1).then_some((View::All(each), false)))
    }

    /// The conjunctions of those that are linked by hidden inputs.
    fn grouped(&mut self, conjuncts: Vec<Ltl>) -> Result<Vec<Ltl>> {
        let is_hidden = |variable| self.rules.hidden.contains(&variable);
        let groups = linked(self.formulas, conjuncts, self.rules.owners.len(), is_hidden);
        groups.into_iter().map(|group| self.formulas.make(View::All(group.conjuncts))).collect()
    }
}
