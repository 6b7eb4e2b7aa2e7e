//! Operations that rebuild a diagram from its leaves up: quantifying and substituting.

use rustc_hash::FxHashMap;

use super::diagrams::Steps;
use super::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::Result;

/// What a variable is replaced with.
#[derive(Clone, Copy)]
pub enum Binding {
    /// It stays, and must come before all variables of what lies below it.
    Kept,
    /// True on these letters.
    To(LetterSet),
    /// It is quantified existentially.
    Exists,
    /// It is quantified universally.
    Forall,
}

impl Diagrams {
    /// `high` where `condition` holds, and `low` elsewhere.
    pub fn choose(
        &mut self,
        condition: LetterSet,
        [low, high]: [LetterSet; 2],
    ) -> Result<LetterSet> {
        let halves = [self.without(low, condition)?, self.and(high, condition)?];
        self.or(halves[0], halves[1])
    }

    pub fn bind(&mut self, set: LetterSet, binding: impl Fn(u32) -> Binding) -> Result<LetterSet> {
        self.fold(set, |_, value| Ok(Diagram::leaf(value)), binding)
    }

    /// As [`Self::bind`], after putting a set of letters in the place of each leaf.
    pub fn fold(
        &mut self,
        diagram: Diagram,
        mut leaf: impl FnMut(&mut Self, u32) -> Result<LetterSet>,
        binding: impl Fn(u32) -> Binding,
    ) -> Result<LetterSet> {
        self.fold_within(
            diagram,
            &mut leaf,
            &binding,
            &mut FxHashMap::default(),
            &mut Steps::default(),
        )
    }

    fn fold_within(
        &mut self,
        diagram: Diagram,
        leaf: &mut impl FnMut(&mut Self, u32) -> Result<LetterSet>,
        binding: &impl Fn(u32) -> Binding,
        done: &mut FxHashMap<Diagram, Diagram>,
        steps: &mut Steps,
    ) -> Result<LetterSet> {
        if let Some(&known) = done.get(&diagram) {
            return Ok(known);
        }
        steps.take(1)?;
        self.work += 1;
        let result = if let Some(value) = diagram.value() {
            leaf(self, value)?
        } else {
            let variable = self.variable(diagram);
            let children = self.cofactors(diagram, variable);
            let mut child =
                |side: usize| self.fold_within(children[side], leaf, binding, done, steps);
            match binding(variable) {
                Binding::To(Diagram::FALSE) => child(0)?,
                Binding::To(Diagram::TRUE) => child(1)?,
                other => {
                    let [low, high] = [child(0)?, child(1)?];
                    match other {
                        Binding::Kept => self.node(variable, [low, high])?,
                        Binding::To(set) => self.choose(set, [low, high])?,
                        Binding::Exists => self.or(low, high)?,
                        Binding::Forall => self.and(low, high)?,
                    }
                }
            }
        };
        done.insert(diagram, result);
        Ok(result)
    }
}
