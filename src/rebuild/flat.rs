//! The states and transitions that a forest stands for.

use std::ops::Range;

use super::canonical::{self, Span};
use super::{ComponentId, Forest};
use crate::decompose::{Branch, Branching, ChoiceId};
use crate::graph::{Interner, Table};
use crate::id::{Color, Id, StateId};
use crate::letters::Split;
use crate::limits::Result;
use crate::workspace::Workspace;

/// The edges of a state for some letters. The leaves under a node are numbered consecutively, so
/// their number costs nothing until they are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub color: Color,
    pub first: StateId,
    pub count: u32,
}

/// A component, for drawing. Clusters come after their parents.
pub struct Cluster {
    pub parent: Option<usize>,
    pub color: Color,
    /// The states in it that are in none of its children.
    pub states: Vec<StateId>,
}

/// A complete automaton that starts in state 0, with its states in canonical order.
pub struct Flat {
    pub rows: Table<Move>,
    /// The rejecting sink. It is the last state.
    pub sink: Option<StateId>,
    /// The innermost component of each state.
    components: Vec<Option<ComponentId>>,
}

impl Move {
    pub fn targets(self) -> impl Iterator<Item = StateId> + Clone {
        (self.first.index()..self.first.index() + self.count as usize).map(StateId::new)
    }
}

impl Flat {
    /// A letter takes the color of the deepest ancestor that can read it, and leads to every state
    /// under that ancestor's successor.
    pub fn of(ws: &mut Workspace, forest: &Forest, least: Color) -> Result<Self> {
        let (spans, colors) = (canonical::spans(ws, forest)?, forest.colors(least));
        let to = |node: StateId, target: StateId| {
            let Span { first, count } = spans[target];
            let own = forest.component_of[node];
            match own
                .filter(|_| forest.parent[node].is_some() || forest.component_of[target] == own)
            {
                Some(id) => Move { color: colors[id], first, count },
                // A run takes an edge between SCCs once at most, so it needs no branching.
                None => Move { color: least, first, count: 1 },
            }
        };
        // Rows are made in the forest's own order, which keeps to nearby memory, and sorted last.
        let mut pending: Vec<StateId> = forest.tracker_states().rev().collect();
        let mut leaves = Vec::new();
        let mut rows = Table::default();
        // The rows of the current node's ancestors, each completed by those above it.
        let mut ancestors: Vec<(StateId, Split, Range<usize>)> = Vec::new();
        let (mut inherited, mut cells): (Vec<Move>, Vec<Move>) = Default::default();
        while let Some(node) = pending.pop() {
            pending.extend(&forest.below[node]);
            while let Some(done) = ancestors.pop_if(|last| Some(last.0) != forest.parent[node]) {
                inherited.truncate(done.2.start);
            }
            let (own, mut split) = (&forest.nodes[node], forest.nodes.split(node));
            if let Some((_, outer_split, outer)) = ancestors.last() {
                let (meet, overlaps) = ws.letters.meet(split, *outer_split)?;
                cells.extend(overlaps.iter().map(|&(i, j)| match own[i as usize] {
                    Some(target) => to(node, target),
                    None => inherited[outer.start + j as usize],
                }));
                split = meet;
            } else {
                cells.extend(own.iter().flatten().map(|&target| to(node, target)));
            }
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
        let mut order = vec![StateId::first(); leaves.len()];
        rows.states().for_each(|row| order[spans[leaves[row]].first] = row);
        Ok(Self {
            rows: rows.select(order.iter().copied(), |_, &step| step),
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

    /// The components, in the order of their first states.
    pub fn clusters(&self, forest: &Forest, least: Color) -> Vec<Cluster> {
        let colors = forest.colors(least);
        let mut clusters: Vec<Cluster> = Vec::new();
        let mut cluster_of: Vec<Option<usize>> = vec![None; forest.components.len()];
        for (state, &innermost) in self.rows.states().zip(&self.components) {
            let upward = |&id: &ComponentId| forest.components[id].parent;
            let ancestry = std::iter::successors(innermost, upward);
            let new: Vec<ComponentId> =
                ancestry.take_while(|&id| cluster_of[id].is_none()).collect();
            for &id in new.iter().rev() {
                cluster_of[id] = Some(clusters.len());
                let parent = upward(&id).and_then(|parent| cluster_of[parent]);
                clusters.push(Cluster { parent, color: colors[id], states: Vec::new() });
            }
            if let Some(cluster) = innermost.and_then(|id| cluster_of[id]) {
                clusters[cluster].states.push(state);
            }
        }
        clusters
    }
}
