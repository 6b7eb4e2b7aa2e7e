//! Taking states out of a resolution by trial and error.
//!
//! Two states at one node are *twins*. A trial leads some edges to a twin of their target, and is
//! kept if the result can be colored anew. A state is gone once no edge leads to it.
//!
//! `FG(a xor XXa) | FG(b <-> XXb)` needs the merging, which moves all edges into a state at once.
//! *Wandering* moves single edges at random. It takes longer and gains less: about one state in a
//! hundred, on random formulas of that kind.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::coloring::Coloring;
use crate::given::automaton::Branch;
use crate::ground::graph::{Partial, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;
use crate::ways_out::resolution::Resolution;
use crate::ways_out::row::{common_split, spread};

/// After so many rounds of [`Shrinking::wander`] without a gain, it is out of choices.
const PATIENCE: usize = 2;

/// Makes `best` smaller for as long as the attempt around it lasts, or down to `lower_bound`.
/// It is right after each change, so it can be used when the steps run out.
pub struct Shrinking<'a> {
    best: &'a mut Resolution,
    lower_bound: usize,
    coloring: Coloring<'a>,
    /// The edges of `best`. Twins have the same split.
    table: Partial,
    random: fastrand::Rng,
}

impl<'a> Shrinking<'a> {
    /// `color` is that of the component which `best` resolves.
    pub fn new(
        ws: &mut Workspace,
        forest: &'a Forest,
        color: Color,
        best: &'a mut Resolution,
        lower_bound: usize,
        random: fastrand::Rng,
    ) -> Result<Self> {
        let mut splits = FxHashMap::default();
        let twins = best.nodes.iter().copied().zip(best.rows.states()).into_group_map();
        for (&node, states) in twins.iter().sorted() {
            let twin_splits = states.iter().map(|&state| best.rows.split(state));
            let all = forest
                .family(node)
                .into_iter()
                .map(|node| forest.nodes.split(node))
                .chain(twin_splits);
            splits.insert(node, common_split(ws, all.unique())?);
        }
        let mut table = Partial::default();
        for (state, node) in best.rows.states().zip(&best.nodes) {
            let cells = spread(ws, &best.rows, state, splits[node])?;
            table.push(splits[node], cells.into_iter().map(|cell| Some(cell?.target)));
            ws.check_edges(table.cells().len())?;
        }
        Ok(Self { best, lower_bound, coloring: Coloring::new(forest, color), table, random })
    }

    /// Leads all edges into one state to one twin, for as long as that works anywhere.
    pub fn merge(&mut self, ws: &mut Workspace) -> Result<()> {
        let (mut state, mut failures) = (StateId::first(), 0);
        while failures < self.table.len() && self.table.len() > self.lower_bound {
            state = StateId::new(state.index().wrapping_sub(1).min(self.table.len() - 1));
            failures += 1;
            for twin in self.twins(ws, state)? {
                let moved = |&cell: &_| if cell == Some(state) { Some(twin) } else { cell };
                if self.try_out(ws, self.table.map(moved))? {
                    failures = 0;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Leads the edges into a state away one at a time, each to any twin that will do. Even where
    /// some must stay, the others have moved, and so the next round starts from another automaton.
    pub fn wander(&mut self, ws: &mut Workspace) -> Result<()> {
        let mut rounds = 0;
        while rounds < PATIENCE && self.table.len() > self.lower_bound {
            let (size, mut states) = (self.table.len(), self.table.states().collect_vec());
            self.random.shuffle(&mut states);
            rounds += 1;
            for state in states {
                self.drain(ws, state)?;
                if self.table.len() < size {
                    rounds = 0;
                    break;
                }
            }
        }
        Ok(())
    }

    fn drain(&mut self, ws: &mut Workspace, state: StateId) -> Result<()> {
        let (size, leaving) = (self.table.len(), self.table.range(state));
        let mut twins = self.twins(ws, state)?;
        let entering = self.table.cells().iter().positions(|&cell| cell == Some(state));
        let mut entering = entering.filter(|edge| !leaving.contains(edge)).collect_vec();
        self.random.shuffle(&mut entering);
        for edge in entering {
            self.random.shuffle(&mut twins);
            let mut has_moved = false;
            for &twin in &twins {
                let mut cells = 0..;
                let moved = |&cell: &_| if cells.next() == Some(edge) { Some(twin) } else { cell };
                has_moved = has_moved || self.try_out(ws, self.table.map(moved))?;
            }
            if !has_moved || self.table.len() < size {
                break;
            }
        }
        Ok(())
    }

    /// Those that share the most edges with `state` come first.
    fn twins(&self, ws: &mut Workspace, state: StateId) -> Result<Vec<StateId>> {
        let (table, nodes) = (&self.table, &self.best.nodes);
        let twins = table.states().filter(|&twin| twin != state && nodes[twin] == nodes[state]);
        let differences =
            |&twin: &StateId| table[twin].iter().zip(&table[state]).filter(|(a, b)| a != b).count();
        let twins = twins.sorted_by_cached_key(differences).collect_vec();
        ws.spend(table.len() / 8 + twins.len() * table[state].len())?;
        Ok(twins)
    }

    /// Whether it has gone on with `table`.
    fn try_out(&mut self, ws: &mut Workspace, table: Partial) -> Result<bool> {
        ws.monitor.go_on()?;
        // An SCC that no edge leaves can still read all that the component can.
        let last = table.subgraphs().next().or_bug("a resolution has no cycle")?;
        let nodes = last.states.iter().map(|&state| self.best.nodes[state]).collect_vec();
        let first = ws.steps();
        let colors = self.coloring.of(ws, &last.table, &nodes)?;
        // A trial builds many small tables, so its steps take twice as long as others.
        ws.spend((ws.steps() - first) as usize)?;
        let Some(colors) = colors else { return Ok(false) };
        let mut colors = colors.into_iter();
        let rows: Table<_> = last
            .table
            .map(|&cell| colors.next().zip(cell).map(|(color, target)| Branch { target, color }));
        (*self.best, self.table) = (Resolution { rows, nodes }, last.table);
        Ok(true)
    }
}
