//! Running two tables side by side.

use super::{Cell, Interner, Partial, Sccs, Subgraph, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;

pub type Pair = [StateId; 2];

/// A product, as far as it is reached from some pairs, the *seeds*. Those are its first states.
#[derive(Clone)]
pub struct Product<T = Option<StateId>> {
    pub table: Table<T>,
    pub pairs: Vec<Pair>,
}

impl<T> Product<T> {
    /// `cell` makes the product's cell from one of each side, and names the pairs that it leads to.
    pub fn with<L, R>(
        ws: &mut Workspace,
        left: &Table<L>,
        right: &Table<R>,
        seeds: impl IntoIterator<Item = Pair>,
        mut cell: impl FnMut(&L, &R, &mut Interner<Pair>) -> T,
    ) -> Result<Self> {
        let mut pairs = Interner::default();
        for seed in seeds {
            pairs.intern(seed);
            ws.spend(1)?;
            ws.check_edges(pairs.len())?;
        }
        let mut table = Table::default();
        while let Some([p, q]) = pairs.visit() {
            let (split, overlaps) = ws.letters.meet(left.split(p), right.split(q))?;
            let (left, right) = (&left[p], &right[q]);
            let cells = overlaps.iter().map(|&(i, j)| (&left[i as usize], &right[j as usize]));
            table.push(split, cells.map(|(left, right)| cell(left, right, &mut pairs)));
            let steps = overlaps.len();
            ws.spend(steps)?;
            ws.check_edges(table.cells().len())?;
        }
        Ok(Self { table, pairs: pairs.into_keys() })
    }
}

impl<T: Cell> Product<T> {
    /// The edges that both sides have.
    pub fn of(
        ws: &mut Workspace,
        left: &Table<T>,
        right: &Partial,
        seeds: impl IntoIterator<Item = Pair>,
    ) -> Result<Self> {
        Self::with(ws, left, right, seeds, |left, &right, pairs| {
            left.renamed(|left| Some(pairs.intern([left, right?])))
        })
    }

    /// The SCCs with an edge, each as a product of its own.
    pub fn cycles(&self) -> impl Iterator<Item = Self> {
        self.cycles_of(self.table.graph().sccs())
    }

    /// As [`Self::cycles`], if the SCCs are known.
    pub fn cycles_of(&self, sccs: Sccs) -> impl Iterator<Item = Self> {
        self.table.subgraphs_of(sccs).map(|Subgraph { table, states }| Self {
            table,
            pairs: states.iter().map(|&state| self.pairs[state]).collect(),
        })
    }
}

impl Product {
    /// For each of the first `count` states of `fine`, the state of `coarse` that the same words
    /// lead to. `coarse` must be a quotient of `fine`, so that there is just one.
    pub fn images(
        ws: &mut Workspace,
        fine: &Partial,
        count: usize,
        coarse: &Partial,
    ) -> Result<Vec<StateId>> {
        let mut images = vec![None; count];
        for [state, image] in Self::of(ws, fine, coarse, [[StateId::first(); 2]])?.pairs {
            images[state] = Some(image);
        }
        images.into_iter().collect::<Option<_>>().or_bug("a tracker has an unreachable state")
    }
}
