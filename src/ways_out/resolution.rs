//! Deterministic automata for single components, and for a whole forest.

use crate::given::automaton::{Branch, Edge, MarksId};
use crate::ground::graph::refine::bisimilar;
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;

/// Reads the same words as a component, and gives each the language's verdict.
#[derive(Clone, Default)]
pub struct Resolution {
    pub rows: Table<Option<Branch>>,
    /// The component's node that each state is at.
    pub nodes: Vec<StateId>,
}

impl Resolution {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// An SCC that no edge leaves. It can still read all that the component can.
    pub fn last_scc(self, ws: &mut Workspace) -> Result<Self> {
        ws.spend(self.rows.cells().len())?;
        let targets = self.rows.map(|cell| cell.map(|step| step.target));
        let kept = targets.subgraphs().next().or_bug("a resolution has no cycle")?.states;
        let renamed = |step: Branch| Branch {
            target: StateId::new(kept.partition_point(|&state| state < step.target)),
            ..step
        };
        let rows = self.rows.select(kept.iter().copied(), |_, cell| cell.map(renamed));
        Ok(Self { rows, nodes: kept.iter().map(|&state| self.nodes[state]).collect() })
    }

    pub fn merge_bisimilar(self, ws: &mut Workspace) -> Result<Self> {
        let classes = bisimilar(ws, &self.rows, &self.nodes)?;
        Ok(Self {
            rows: classes.quotient(&mut ws.letters, &self.rows)?,
            nodes: classes.representatives().into_iter().map(|state| self.nodes[state]).collect(),
        })
    }
}

/// Joins the resolutions of all roots by the tracker's edges between SCCs, which get the color 0.
pub fn connect(
    ws: &mut Workspace,
    forest: &Forest,
    resolutions: &[Resolution],
    marks: impl Fn(Color) -> MarksId,
) -> Result<Table<Edge>> {
    /// A resolution and its state, or a tracker state on no cycle.
    type Place = (Option<usize>, StateId);
    let mut entries: Vec<Place> = forest.tracker_states().map(|state| (None, state)).collect();
    for (index, resolution) in resolutions.iter().enumerate() {
        resolution
            .rows
            .states()
            .rev()
            .for_each(|state| entries[resolution.nodes[state]] = (Some(index), state));
    }
    let mut places: Interner<Place> = [entries[0]].into_iter().collect();
    let (mut rows, mut cells) = (Table::default(), Vec::new());
    while let Some((index, state)) = places.visit() {
        let resolution = index.map(|index| &resolutions[index]);
        let node = resolution.map_or(state, |resolution| resolution.nodes[state]);
        let outer = forest.nodes.split(node);
        let (split, overlaps) = ws
            .letters
            .meet(resolution.map_or(outer, |resolution| resolution.rows.split(state)), outer)?;
        for &(i, j) in overlaps.iter() {
            let (place, color) = match resolution
                .and_then(|resolution| resolution.rows[state][i as usize])
            {
                Some(step) => ((index, step.target), step.color),
                None => {
                    let next = forest.nodes[node][j as usize].or_bug("a tracker lacks an edge")?;
                    (entries[next], Color(0))
                }
            };
            cells.push(Edge { target: places.intern(place), marks: marks(color) });
        }
        rows.push_compressed(&mut ws.letters, split, &mut cells)?;
    }
    Ok(rows)
}
