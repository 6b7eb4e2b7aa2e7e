//! The states and transitions that a forest stands for.

use std::ops::Range;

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
    /// The forest's node for each state.
    pub leaves: Vec<StateId>,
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
        let order = preorder(ws, forest)?;
        let (counts, colors) = (forest.leaf_counts(), forest.colors(least));
        let mut first = vec![StateId::first(); forest.nodes.len()];
        let mut leaves = Vec::new();
        for &node in &order {
            first[node] = StateId::new(leaves.len());
            leaves.extend(forest.below[node].is_empty().then_some(node));
        }
        let to = |node: StateId, target: StateId| match forest.component_of[node] {
            Some(id) if forest.component_of[target] == Some(id) => {
                Move { color: colors[id], first: first[target], count: counts[target] }
            }
            // A run takes an edge between SCCs once at most, so it needs no branching.
            _ => Move { color: least, first: first[target], count: 1 },
        };
        let mut rows = Table::default();
        // The rows of the current node's ancestors, each completed by those above it.
        let mut ancestors: Vec<(StateId, Split, Range<usize>)> = Vec::new();
        let (mut inherited, mut cells): (Vec<Move>, Vec<Move>) = Default::default();
        for node in order {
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
                ws.check_edges(rows.cells().len())?;
            } else {
                ancestors.push((node, split, inherited.len()..inherited.len() + cells.len()));
                inherited.append(&mut cells);
            }
        }
        Ok(Self { rows, sink: forest.sink().map(|sink| first[sink]), leaves })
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
        for (state, &leaf) in self.rows.states().zip(&self.leaves) {
            let upward = |&id: &ComponentId| forest.components[id].parent;
            let ancestry = std::iter::successors(forest.component_of[leaf], upward);
            let new: Vec<ComponentId> =
                ancestry.take_while(|&id| cluster_of[id].is_none()).collect();
            for &id in new.iter().rev() {
                cluster_of[id] = Some(clusters.len());
                let parent = upward(&id).and_then(|parent| cluster_of[parent]);
                clusters.push(Cluster { parent, color: colors[id], states: Vec::new() });
            }
            if let Some(cluster) = forest.component_of[leaf].and_then(|id| cluster_of[id]) {
                clusters[cluster].states.push(state);
            }
        }
        clusters
    }
}

/// Every node before those under it, and otherwise in canonical order.
fn preorder(ws: &mut Workspace, forest: &Forest) -> Result<Vec<StateId>> {
    let ranks = forest.canonical_ranks(ws)?;
    let mut pending: Vec<StateId> = forest.tracker_states().collect();
    pending.sort_unstable_by_key(|&node| std::cmp::Reverse(ranks[node]));
    let mut order = Vec::with_capacity(forest.nodes.len());
    while let Some(node) = pending.pop() {
        order.push(node);
        let siblings = pending.len();
        pending.extend(&forest.below[node]);
        pending[siblings..].sort_unstable_by_key(|&node| std::cmp::Reverse(ranks[node]));
    }
    Ok(order)
}
