//! Going through all of a stored formula: listing its parts, replacing them, and copying it.

use rustc_hash::FxHashMap;

use super::store::Formulas;
use super::view::{Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::letters::Import;
use crate::ground::limits::Result;
use crate::ground::walk::bottom_up;

impl Formulas {
    /// All that occur in `formula`, without their signs, and the outer ones first.
    pub fn subformulas(&self, formula: Ltl) -> Vec<Ltl> {
        let operands =
            |outer| self.view(outer).operands().into_iter().map(|inner| inner.unsigned().0);
        Interner::<Ltl>::reached([formula.unsigned().0], operands).into_keys()
    }

    /// The variables that `formula` tests, in ascending order.
    pub fn variables(&self, formula: Ltl) -> Vec<u32> {
        let sets = self.subformulas(formula).into_iter().filter_map(|inner| self.letters_of(inner));
        self.diagrams.support(sets.collect())
    }

    /// `formula` with the subformulas replaced for which `new` has something.
    pub fn replace(
        &mut self,
        formula: Ltl,
        known: &mut FxHashMap<Ltl, Ltl>,
        new: impl Fn(&mut Self, Ltl) -> Result<Option<Ltl>>,
    ) -> Result<Ltl> {
        let plan = |formulas: &mut Self, inner: Ltl| {
            let (unsigned, is_negated) = inner.unsigned();
            let given = new(formulas, unsigned)?.map(|given| given.negated_if(is_negated));
            Ok((given, if given.is_some() { Vec::new() } else { formulas.view(inner).operands() }))
        };
        let build = |formulas: &mut Self, inner, given: Option<Ltl>, operands| match given {
            Some(given) => Ok(given),
            None => formulas.remake(&formulas.view(inner), operands),
        };
        bottom_up(self, known, formula, plan, build)
    }

    /// A formula of `other`, with its variables kept.
    pub fn copy(&mut self, other: &Self, formula: Ltl) -> Result<Ltl> {
        self.renamed_copy(other, formula, None)
    }

    /// As [`Self::copy`], with new `numbers` for the variables.
    pub fn renamed_copy(
        &mut self,
        other: &Self,
        formula: Ltl,
        numbers: Option<&[u32]>,
    ) -> Result<Ltl> {
        let context = &mut (self, Import::new(&other.diagrams, numbers));
        let plan = |_: &mut _, formula| Ok(((), other.view(formula).operands()));
        let build = |(formulas, import): &mut (&mut Self, Import), formula, (), operands| {
            let view = match other.view(formula) {
                View::Letters(set) => View::Letters(import.copy(&mut formulas.diagrams, set)?),
                view => view,
            };
            formulas.remake(&view, operands)
        };
        bottom_up(context, &mut FxHashMap::default(), formula, plan, build)
    }
}
