//! The states and transitions that a forest stands for: the last lines of Figure 6.
//!
//! The states are the leaves. A letter takes the color of the deepest ancestor that can read it,
//! and leads to every leaf under that ancestor's successor.

use std::ops::Range;

use super::canonical::{self, Span};
use super::{ComponentId, Forest};
use crate::given::automaton::{Branch, Branching, ChoiceId};
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::Result;
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;

/// The edges of a state for some letters. The leaves under a node are numbered consecutively, so
/// their number costs nothing until they are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub color: Color,
    pub first: StateId,
    pub count: u32,
}

/// A complete automaton that starts in state 0, with its states in canonical order.
pub struct Flat {
    pub rows: Table<Move>,
    /// The rejecting sink. It is the last state.
    pub sink: Option<StateId>,
    /// The innermost component of each state.
    pub components: Vec<Option<ComponentId>>,
}

impl Move {
    pub fn targets(self) -> impl Iterator<Item = StateId> + Clone {
        (self.first.index()..self.first.index() + self.count as usize).map(StateId::new)
    }
}

impl Flat {
    /// Colors count from `least`.
    pub fn of(ws: &mut Workspace, forest: &Forest, least: Color) -> Result<Self> {
        ws.monitor.enter(Stage::Numbering);
        let (spans, colors) = (canonical::spans(ws, forest)?, forest.colors(least));
        let (leaves, edges) = edges_of_leaves(ws, forest)?;
        let mut order = vec![StateId::first(); leaves.len()];
        edges.states().for_each(|row| order[spans[leaves[row]].first] = row);
        let sorted = edges.select(order.iter().copied(), |_, &edge| edge);
        drop(edges);
        let rows = sorted.map(|&(component, target)| {
            let Span { first, count } = spans[target];
            match component.filter(|_| forest.component_of[target] == component) {
                Some(id) => Move { color: colors[id], first, count },
                // A run takes an edge between SCCs once at most, so it needs no branching.
                None => Move { color: least, first, count: 1 },
            }
        });
        Ok(Self {
            rows,
            sink: forest.sink().map(|sink| spans[sink].first),
            components: order.iter().map(|&row| forest.component_of[leaves[row]]).collect(),
        })
    }

    /// The same automaton with its successors listed.
    pub fn branching(&self) -> Branching {
        let mut moves: Interner<Move, ChoiceId> = Interner::default();
        let rows = self.rows.map(|&step| moves.intern(step));
        let initial = moves.intern(Move { color: Color(0), first: StateId::first(), count: 1 });
        let branches = |step: Move| {
            step.targets().map(|target| Branch { target, color: step.color }).collect()
        };
        Branching { rows, choices: moves.into_keys().into_iter().map(branches).collect(), initial }
    }
}

/// An edge of the forest: the component of its source, and its target.
type NodeEdge = (Option<ComponentId>, StateId);

/// The leaves, each with the edges of the deepest ancestors that can read its letters. They come
/// in the forest's own order, which keeps to nearby memory.
fn edges_of_leaves(ws: &mut Workspace, forest: &Forest) -> Result<(Vec<StateId>, Table<NodeEdge>)> {
    let mut pending: Vec<StateId> = forest.tracker_states().rev().collect();
    let (mut leaves, mut rows) = (Vec::new(), Table::default());
    // The rows of the current node's ancestors, each completed by those above it.
    let mut ancestors: Vec<(StateId, Split, Range<usize>)> = Vec::new();
    let (mut inherited, mut cells): (Vec<NodeEdge>, Vec<NodeEdge>) = Default::default();
    while let Some(node) = pending.pop() {
        pending.extend(&forest.below[node]);
        while let Some(done) = ancestors.pop_if(|last| Some(last.0) != forest.parent[node]) {
            inherited.truncate(done.2.start);
        }
        let (row, mut split) = (&forest.nodes[node], forest.nodes.split(node));
        let component = forest.component_of[node];
        if let Some((_, outer_split, outer)) = ancestors.last() {
            let (meet, overlaps) = ws.letters.meet(split, *outer_split)?;
            cells.extend(overlaps.iter().map(|&(i, j)| match row[i as usize] {
                Some(target) => (component, target),
                None => inherited[outer.start + j as usize],
            }));
            split = meet;
        } else {
            debug_assert!(row.iter().all(Option::is_some), "the tracker must be complete");
            cells.extend(row.iter().flatten().map(|&target| (component, target)));
        }
        ws.spend(cells.len())?;
        let split = ws.letters.compress(split, &mut cells)?;
        if forest.below[node].is_empty() {
            rows.push(split, cells.drain(..));
            leaves.push(node);
            ws.check_edges(rows.cells().len())?;
        } else {
            ancestors.push((node, split, inherited.len()..inherited.len() + cells.len()));
            inherited.append(&mut cells);
        }
    }
    Ok((leaves, rows))
}
