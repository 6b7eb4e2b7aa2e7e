//! Looking into a function. None of this makes a node.

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{self, Edge};
use super::{Bdd, Bdds, Variable};
use crate::ground::letters::{Diagram, Diagrams};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// The diagram for each function that was exported. The next operation on the [`Bdds`] may free or
/// reorder nodes, and so makes this invalid.
pub type Copies = FxHashMap<Edge, Diagram>;

impl Bdds {
    /// Its place in the present order.
    pub fn level(&self, variable: Variable) -> u32 {
        self.table.levels[variable.number()]
    }

    pub fn size(&self, ws: &mut Workspace, function: &Bdd) -> Result<usize> {
        Ok(self.nodes(ws, function)?.len())
    }

    pub fn smaller(&self, ws: &mut Workspace, [first, second]: [Bdd; 2]) -> Result<Bdd> {
        let is_second = first != second && self.size(ws, &second)? < self.size(ws, &first)?;
        Ok(if is_second { second } else { first })
    }

    /// The variables that it depends on.
    pub fn support(&self, ws: &mut Workspace, function: &Bdd) -> Result<FxHashSet<Variable>> {
        let nodes = self.nodes(ws, function)?.into_iter();
        Ok(nodes.map(|node| Variable::of(self.table.nodes[node].variable)).collect())
    }

    fn nodes(&self, ws: &mut Workspace, function: &Bdd) -> Result<FxHashSet<usize>> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![self.edge(function)]);
        while let Some(node) = pending.pop().map(table::index) {
            if node != 0 && seen.insert(node) {
                pending.extend(self.table.nodes[node].children);
            }
        }
        ws.spend(1 + seen.len()).map(|()| seen)
    }

    pub fn evaluate(&self, function: &Bdd, holds: impl Fn(Variable) -> bool) -> bool {
        let mut edge = self.edge(function);
        while edge > table::TRUE {
            let number = self.table.variable(edge);
            edge = self.table.cofactors(edge, number)[usize::from(holds(Variable::of(number)))];
        }
        edge == table::TRUE
    }

    /// The true variables of an assignment that satisfies it, with few of them.
    pub fn least(&self, function: &Bdd) -> Option<FxHashSet<Variable>> {
        let (mut edge, mut holding) = (self.edge(function), FxHashSet::default());
        while edge > table::TRUE {
            let number = self.table.variable(edge);
            let [low, high] = self.table.cofactors(edge, number);
            holding.extend((low == table::FALSE).then(|| Variable::of(number)));
            edge = if low == table::FALSE { high } else { low };
        }
        (edge == table::TRUE).then_some(holding)
    }

    /// A copy in a store of `letters`, in which each variable has the number of its level.
    pub fn export(
        &self,
        ws: &mut Workspace,
        function: &Bdd,
        into: &mut Diagrams,
        copies: &mut Copies,
    ) -> Result<Diagram> {
        copies.extend([(table::FALSE, Diagram::FALSE), (table::TRUE, Diagram::TRUE)]);
        let mut pending = vec![self.edge(function)];
        while let Some(edge) = pending.pop() {
            if copies.contains_key(&edge) {
                continue;
            }
            ws.spend(1)?;
            let children = self.table.cofactors(edge, self.table.variable(edge));
            match children.map(|child| copies.get(&child).copied()) {
                [Some(low), Some(high)] => {
                    copies.insert(edge, into.node(self.table.level(edge), [low, high])?);
                }
                _ => pending.extend([edge, children[0], children[1]]),
            }
        }
        Ok(copies[&function.edge])
    }
}
