//! Moving splits to another store, whose propositions may be in another order.

use rustc_hash::FxHashMap;

use super::{Diagram, Diagrams, Letters, NO_VARIABLE, Split};
use crate::ground::limits::{self, Result, Stop};

pub struct Import<'a> {
    from: &'a Diagrams,
    /// The new number of each variable, unless they all keep theirs.
    variables: Option<&'a [u32]>,
    copies: FxHashMap<Diagram, Diagram>,
    branches: FxHashMap<(u32, Diagram, Diagram), Diagram>,
    splits: FxHashMap<Split, (Split, Vec<u32>)>,
}

impl<'a> Import<'a> {
    pub fn new(from: &'a Diagrams, variables: Option<&'a [u32]>) -> Self {
        let (copies, branches, splits) = Default::default();
        Self { from, variables, copies, branches, splits }
    }

    /// The split in `into`, and the old number of each of its blocks.
    pub fn split(&mut self, into: &mut Letters, split: Split) -> Result<&(Split, Vec<u32>)> {
        if !self.splits.contains_key(&split) {
            self.branches = FxHashMap::default();
            let copy = self.copy(&mut into.diagrams, split.diagram()?)?;
            self.splits.insert(split, into.split_by(copy)?);
        }
        Ok(&self.splits[&split])
    }

    pub fn copy(&mut self, into: &mut Diagrams, diagram: Diagram) -> Result<Diagram> {
        let variable = self.from.variable(diagram);
        if variable == NO_VARIABLE {
            return Ok(diagram);
        }
        if let Some(&copy) = self.copies.get(&diagram) {
            return Ok(copy);
        }
        let [low, high] = self.from.cofactors(diagram, variable);
        let (low, high) = (self.copy(into, low)?, self.copy(into, high)?);
        let renamed = self.variables.map_or(variable, |variables| variables[variable as usize]);
        let copy = self.branch(into, renamed, low, high)?;
        self.copies.insert(diagram, copy);
        Ok(copy)
    }

    /// Tests a variable that the children lack, and that may belong below some of theirs.
    fn branch(
        &mut self,
        into: &mut Diagrams,
        variable: u32,
        low: Diagram,
        high: Diagram,
    ) -> Result<Diagram> {
        let (first, [(low0, high0), (low1, high1)]) = into.descend(low, high);
        if variable < first || low == high {
            return into.node(variable, [low, high]);
        }
        if let Some(&known) = self.branches.get(&(variable, low, high)) {
            return Ok(known);
        }
        if self.branches.len() > limits::DIAGRAM_STEPS {
            return Err(Stop::Diagram);
        }
        let children =
            [self.branch(into, variable, low0, high0)?, self.branch(into, variable, low1, high1)?];
        let result = into.node(first, children)?;
        self.branches.insert((variable, low, high), result);
        Ok(result)
    }
}
