//! A row of a table while it is being built from the rows of others.

use std::hash::Hash;

use crate::ground::graph::Table;
use crate::ground::id::StateId;
use crate::ground::letters::Split;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

#[derive(Clone)]
pub struct Row<T> {
    pub split: Split,
    pub cells: Vec<T>,
}

impl<T: Clone + Eq + Hash> Row<T> {
    pub fn constant(cell: T) -> Self {
        Self { split: Split::WHOLE, cells: vec![cell] }
    }

    pub fn of<U>(table: &Table<U>, state: StateId, cell: impl FnMut(&U) -> T) -> Self {
        Self { split: table.split(state), cells: table[state].iter().map(cell).collect() }
    }

    /// Lets each cell `take` what another row has for the same letters, and splits the cells where
    /// that row does.
    pub fn add<U>(
        &mut self,
        ws: &mut Workspace,
        split: Split,
        other: &[U],
        mut take: impl FnMut(&mut T, &U),
    ) -> Result<()> {
        let (meet, overlaps) = ws.letters.meet(self.split, split)?;
        let has_grown = overlaps.len() > self.cells.len();
        if has_grown {
            self.cells = overlaps.iter().map(|&(i, _)| self.cells[i as usize].clone()).collect();
        }
        for (cell, &(_, j)) in self.cells.iter_mut().zip(overlaps.iter()) {
            take(cell, &other[j as usize]);
        }
        ws.spend(self.cells.len())?;
        ws.check_edges(self.cells.len())?;
        if has_grown {
            self.split = ws.letters.compress(meet, &mut self.cells)?;
        }
        Ok(())
    }

    /// As [`Self::add`], for the row of a state.
    pub fn add_state<U>(
        &mut self,
        ws: &mut Workspace,
        table: &Table<U>,
        state: StateId,
        take: impl FnMut(&mut T, &U),
    ) -> Result<()> {
        self.add(ws, table.split(state), &table[state], take)
    }
}

/// The coarsest split that refines all `splits`.
pub fn common_split(ws: &mut Workspace, splits: impl IntoIterator<Item = Split>) -> Result<Split> {
    splits.into_iter().try_fold(Split::WHOLE, |common, split| {
        let (meet, overlaps) = ws.letters.meet(common, split)?;
        let blocks = overlaps.len();
        ws.spend(blocks)?;
        ws.check_edges(blocks)?;
        Ok(meet)
    })
}

/// The row of a state with a cell for each block of `split`, which must refine its own.
pub fn spread<T: Copy>(
    ws: &mut Workspace,
    table: &Table<T>,
    state: StateId,
    split: Split,
) -> Result<Vec<T>> {
    let overlaps = ws.letters.overlaps(split, table.split(state))?;
    let cells: Vec<T> = overlaps.iter().map(|&(_, j)| table[state][j as usize]).collect();
    ws.spend(cells.len())?;
    Ok(cells)
}
