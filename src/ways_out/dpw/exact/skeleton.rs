//! A root of the minimal forest with all that is nested in it, over numbered letters.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::ground::id::{Color, Id, StateId, id};
use crate::ground::letters::Split;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::{ComponentId, Forest};
use crate::ways_out::row::{common_split, spread};

id! {
    /// A node of the root.
    ResidualId
}

id! {
    /// A node of the root, or one under it. Each means something only together with its residual.
    NodeId
}

#[derive(Clone, Copy, PartialEq)]
pub enum Marks {
    OnEdges,
    OnStates,
}

pub struct Skeleton {
    pub residuals: Vec<Residual>,
    /// That of the root. A node at depth i stands for this color plus i.
    pub color: Color,
}

pub struct Residual {
    /// Its state in the forest's tracker.
    pub state: StateId,
    /// The coarsest split in whose blocks none of the `nodes` tells letters apart (fact 2).
    pub split: Split,
    /// For each block of the split, whether it stays in the root. Those that do are the *letters*.
    pub stays: Vec<bool>,
    /// Where each letter leads.
    pub next: Vec<ResidualId>,
    /// The root's own node, and then those under it, in the order of depth.
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub depth: usize,
    pub component: Option<ComponentId>,
    pub parent: Option<NodeId>,
    pub below: Vec<NodeId>,
    /// Where each letter leads, if the node can read it.
    pub next: Vec<Option<NodeId>>,
}

/// The edges that the minimal automaton has for a leaf and a letter.
#[derive(Clone, Copy)]
pub struct Step {
    pub depth: usize,
    /// They lead to all the leaves under this.
    pub node: NodeId,
}

impl Skeleton {
    pub fn of(ws: &mut Workspace, forest: &Forest, root: ComponentId) -> Result<Self> {
        let families = forest.members[root].iter().map(|&state| forest.family(state)).collect_vec();
        let mut places: FxHashMap<StateId, (ResidualId, NodeId)> = FxHashMap::default();
        for (residual, family) in ResidualId::all(families.len()).zip(&families) {
            let family_places = NodeId::all(family.len()).map(|node| (residual, node));
            places.extend(family.iter().copied().zip(family_places));
        }
        let (mut residuals, mut edges) = (Vec::new(), 0);
        for family in families {
            let split = common_split(ws, family.iter().map(|&node| forest.nodes.split(node)))?;
            let place = |cell: &Option<StateId>| places.get(&(*cell)?).copied();
            let targets = spread(ws, &forest.nodes, family[0], split)?;
            let stays = targets.iter().map(|cell| place(cell).is_some()).collect_vec();
            let next = targets.iter().filter_map(|cell| Some(place(cell)?.0)).collect();
            let mut nodes: Vec<Node> = Vec::new();
            for &node in &family {
                let row = spread(ws, &forest.nodes, node, split)?;
                let letters = row.iter().zip(&stays).filter(|block| *block.1);
                let parent = forest.parent[node].map(|parent| places[&parent].1);
                nodes.push(Node {
                    depth: parent.map_or(0, |parent| nodes[parent].depth + 1),
                    component: forest.component_of[node],
                    parent,
                    below: forest.below[node].iter().map(|node| places[node].1).collect(),
                    next: letters.map(|block| Some(place(block.0)?.1)).collect(),
                });
                edges += row.len();
                ws.check_edges(edges)?;
            }
            residuals.push(Residual { state: family[0], split, stays, next, nodes });
        }
        Ok(Self { residuals, color: Color(0).rounded_up(forest.components[root].accepting) })
    }

    pub fn residual_ids(&self) -> impl Iterator<Item = ResidualId> + use<> {
        ResidualId::all(self.residuals.len())
    }
}

impl Residual {
    /// The greatest depth of a node.
    pub fn height(&self) -> usize {
        self.nodes.last().map_or(0, |node| node.depth)
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + Clone + use<> {
        NodeId::all(self.nodes.len())
    }

    pub fn leaves(&self) -> impl Iterator<Item = NodeId> {
        self.node_ids().filter(|&node| self.nodes[node].below.is_empty())
    }

    /// A node and those that it lies under, the deepest first.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    pub fn step(&self, leaf: NodeId, letter: usize) -> Step {
        let nodes = self.ancestors(leaf).map(|node| &self.nodes[node]);
        let mut steps =
            nodes.filter_map(|node| Some(Step { depth: node.depth, node: node.next[letter]? }));
        // The root's own node reads every letter, and leads to the next one.
        steps.next().unwrap_or(Step { depth: 0, node: NodeId::first() })
    }
}
