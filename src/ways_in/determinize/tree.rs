//! Safra's trees (FOCS 1988) in Piterman's compact form (LICS 2006), for the runs in one SCC.
//!
//! A *node* is a group of runs that have all seen an accepting edge since it was made. A run that
//! sees another moves on to a new child. Where runs meet, the older branch keeps the state. Once
//! all runs of a node are in its children, each has made progress: the node *succeeds*, and takes
//! them back. A word is accepted if some node lives for ever and succeeds again and again.
//!
//! Nodes are numbered by age. So the oldest node that succeeds or dies gives a parity color.
//!
//! Weak and deterministic SCCs get simpler trees, as in Li, Turrini, Feng, Vardi and Zhang (CAV
//! 2022). An SCC of eight states that the letters permute, and that runs keep entering, needs that.

use super::buchi::{ACCEPTING, SccKind};
use super::simulation::Simulation;
use crate::given::automaton::Branch;
use crate::ground::id::{Color, Id, StateId, id};

id! {
    /// A node, by its age. The oldest is the first.
    Age
}

/// The color of a step on which nothing happens. It is odd, and above all others.
pub const QUIET: Color = Color(u32::MAX);

/// Several trees side by side, since runs enter the SCC at different times.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Tree {
    parents: Vec<Option<Age>>,
    /// Each state with the deepest node that holds it, sorted.
    pub states: Vec<(StateId, Age)>,
}

/// A node that a run could be in after a step. Of those for one state, the least is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Placement {
    /// Children come before their parent, and older siblings first.
    rank: u32,
    node: Age,
}

/// Takes steps from one tree.
pub struct Stepper<'a> {
    tree: &'a Tree,
    kind: SccKind,
    simulation: &'a Simulation,
    ranks: Vec<u32>,
    placements: Vec<(StateId, Placement)>,
}

impl<'a> Stepper<'a> {
    pub fn new(tree: &'a Tree, kind: SccKind, simulation: &'a Simulation) -> Self {
        let count = tree.parents.len();
        let mut sizes = vec![1; count];
        for (node, parent) in tree.parents.iter().enumerate().rev() {
            parent.iter().for_each(|&parent| sizes[parent] += sizes[node]);
        }
        // The ranks number the nodes in post-order. `free` has the next rank under each node.
        let (mut ranks, mut free, mut free_for_roots) = (vec![0; count], vec![0; count], 0);
        for (node, parent) in tree.parents.iter().enumerate() {
            let next = parent.map_or(&mut free_for_roots, |parent| &mut free[parent]);
            let first = std::mem::replace(next, *next + sizes[node]);
            (free[node], ranks[node]) = (first, first + sizes[node] - 1);
        }
        Self { tree, kind, simulation, ranks, placements: Vec::new() }
    }

    /// The next tree and the color of the step. `branches` gives those of each state of the tree
    /// that stay in the SCC, and `entering` has the targets of accepting edges from anywhere.
    pub fn step<B: Iterator<Item = Branch>>(
        &mut self,
        branches: impl Fn(usize) -> B,
        entering: &[StateId],
    ) -> (Tree, Color) {
        // After the old nodes come a new child for each, and then the new roots.
        let old = self.tree.parents.len();
        self.placements.clear();
        for (index, &(_, node)) in self.tree.states.iter().enumerate() {
            let stay = Placement { rank: 2 * self.ranks[node] + 1, node };
            let descend = Placement { rank: stay.rank - 1, node: Age::new(old + node.index()) };
            let placement = |branch: Branch| {
                (branch.target, if branch.color == ACCEPTING { descend } else { stay })
            };
            self.placements.extend(branches(index).map(placement));
        }
        let roots = self.admit(entering);
        self.keep_least_placements();
        let children = Age::all(old).map(Some);
        let parents = self
            .tree
            .parents
            .iter()
            .copied()
            .chain(children)
            .chain(std::iter::repeat_n(None, roots));
        self.tidy(parents.collect())
    }

    /// Adds the placements of entering runs, and returns how many roots they need.
    fn admit(&mut self, entering: &[StateId]) -> usize {
        let roots = match self.kind {
            // Every run that stays in a weak SCC accepts, so new runs can wait until the one node
            // has died. That is the breakpoint construction of Miyano and Hayashi.
            SccKind::Weak if !self.placements.is_empty() => return 0,
            // Here a run never forks, so with a root of its own it needs no children.
            SccKind::Deterministic => entering.len(),
            _ => 1,
        };
        let first = 2 * self.tree.parents.len();
        for (index, &state) in entering.iter().enumerate() {
            let root = first + index % roots;
            self.placements.push((state, Placement { rank: root as u32, node: Age::new(root) }));
        }
        roots
    }

    fn keep_least_placements(&mut self) {
        self.placements.sort_unstable();
        self.placements.dedup_by_key(|placement| placement.0);
        if self.simulation.is_trivial() || self.placements.len() < 2 {
            return;
        }
        // Drop a run if another simulates it, and is in the same node or one that ranks before.
        let (all, simulation) = (self.placements.clone(), self.simulation);
        self.placements.retain(|&(low, placement)| {
            !all.iter().any(|&(high, other)| {
                other < placement && simulation.holds(low, high)
                    || other == placement && simulation.makes_needless(low, high)
            })
        });
    }

    /// Drops the nodes that are empty or under one that succeeds, and closes the gaps.
    fn tidy(&self, parents: Vec<Option<Age>>) -> (Tree, Color) {
        let mut holds_runs = vec![false; parents.len()];
        self.placements.iter().for_each(|(_, placement)| holds_runs[placement.node] = true);
        let mut is_alive = holds_runs.clone();
        for (node, parent) in parents.iter().enumerate().rev() {
            parent.iter().for_each(|&parent| is_alive[parent] |= is_alive[node]);
        }
        let (mut next, mut color) = (Tree::default(), QUIET);
        // The new name of each living node, or of the one that takes its runs back.
        let mut names = vec![Age::first(); parents.len()];
        let mut takes_back = vec![false; parents.len()];
        for (node, &parent) in parents.iter().enumerate() {
            // An old node with no runs outside its children has died, which is odd, or else
            // succeeds.
            if node < self.tree.parents.len() && !holds_runs[node] {
                color = color.min(Color(2 * node as u32 + 1 + u32::from(is_alive[node])));
            }
            if let Some(parent) = parent.filter(|&parent| takes_back[parent]) {
                (names[node], takes_back[node]) = (names[parent], true);
            } else if is_alive[node] {
                (names[node], takes_back[node]) = (Age::new(next.parents.len()), !holds_runs[node]);
                next.parents.push(parent.map(|parent| names[parent]));
            }
        }
        next.states = self
            .placements
            .iter()
            .map(|&(state, placement)| (state, names[placement.node]))
            .collect();
        (next, color)
    }
}
