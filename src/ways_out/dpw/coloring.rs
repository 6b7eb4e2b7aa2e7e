//! Whether given states and edges can be colored so that they get the verdicts right.
//!
//! The least color of an SCC must fit the verdict of its generic word. An edge can have that color
//! unless it lies on a word with the other verdict. Those edges form the SCCs for the next color.
//! So the colors are forced from the outside in, and there are none if one of those SCCs has the
//! old verdict again.

use std::ops::ControlFlow;

use crate::ground::graph::{Partial, Product, Subgraph};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::compare::Comparison;
use crate::paper::forest::Forest;

/// Colors for tables that read the words of one component.
pub struct Coloring<'a> {
    forest: &'a Forest,
    /// That of the component.
    least: Color,
    /// A comparison takes two forests, and we only ask about one.
    nothing: Forest,
}

impl<'a> Coloring<'a> {
    pub fn new(forest: &'a Forest, least: Color) -> Self {
        Self { forest, least, nothing: Forest::constant(false) }
    }

    /// A color for each cell of `table`, whose states are at the `nodes`. It must be strongly
    /// connected, and its splits must refine those of all nodes below.
    pub fn of(
        &self,
        ws: &mut Workspace,
        table: &Partial,
        nodes: &[StateId],
    ) -> Result<Option<Vec<Color>>> {
        let comparison = Comparison::of(self.forest, &self.nothing);
        let mut colors = vec![self.least; table.cells().len()];
        let whole = Subgraph { table: table.clone(), states: table.states().collect() };
        let mut pending = vec![(whole, self.least)];
        while let Some((scc, color)) = pending.pop() {
            ws.spend(16 + scc.table.cells().len())?;
            let pairs = scc.states.iter().map(|&state| [nodes[state], StateId::first()]).collect();
            let mut words = Product { table: scc.table.clone(), pairs }.into();
            if color != self.least {
                words = comparison.settle(ws, words)?;
                if comparison.verdicts(&words)[0] != color.is_even() {
                    return Ok(None);
                }
            }
            let mut is_inner = vec![false; scc.table.cells().len()];
            comparison.search(ws, words, &[[!color.is_even(), false]], |other| {
                for (state, &in_scc) in other.table.states().zip(&other.labels) {
                    let flags = is_inner[scc.table.range(in_scc)].iter_mut();
                    flags.zip(&other.table[state]).for_each(|(flag, cell)| *flag |= cell.is_some());
                }
                ControlFlow::<()>::Continue(())
            })?;
            for (state, &in_table) in scc.table.states().zip(&scc.states) {
                let cells = colors[table.range(in_table)].iter_mut().zip(&scc.table[state]);
                cells.filter(|cell| cell.1.is_some()).for_each(|cell| *cell.0 = color);
            }
            let mut is_inner = is_inner.into_iter();
            let inner = scc.table.map(|&cell| is_inner.next().filter(|&flag| flag).and(cell));
            pending.extend(inner.subgraphs().map(|Subgraph { table, states }| {
                let states = states.into_iter().map(|state| scc.states[state]).collect();
                (Subgraph { table, states }, Color(color.0 + 1))
            }));
        }
        Ok(Some(colors))
    }
}
