//! A tracker with components nested in it.
//!
//! The *tracker* is a complete deterministic automaton whose state fixes the residual language.
//! Each of its SCCs is a root *component*, and each component may have children: floating automata
//! that are labelled by its states. A word gets the verdict of the deepest component in which it
//! stays for ever, and that verdict alternates with the depth.

use itertools::Itertools;

use super::Floating;
use crate::ground::graph::{Groups, Partial, SccId};
use crate::ground::id::{Color, Id, StateId, id};
use crate::ground::letters::Split;

id! {
    /// A component. Parents come before their children, and a root before the roots that reach it.
    ComponentId
}

/// A strongly connected, deterministic, partial automaton.
#[derive(Clone, Copy)]
pub struct Component {
    pub parent: Option<ComponentId>,
    /// The verdict on the words that stay in it, but in none of its children.
    pub accepting: bool,
}

/// The states of the tracker and of all components are *nodes* of one table. The tracker's come
/// first, are all reachable from node 0, and keep their edges between SCCs. Every other node hangs
/// under the node that labels it. The nodes with nothing under them, the *leaves*, are the states
/// of the automaton.
#[derive(Clone)]
pub struct Forest {
    pub nodes: Partial,
    pub components: Vec<Component>,
    /// Only a tracker state on no cycle has none.
    pub component_of: Vec<Option<ComponentId>>,
    pub parent: Vec<Option<StateId>>,
    /// For each node, the tracker's state that it lies under, or is.
    pub residual: Vec<StateId>,
    pub tracker_sccs: Groups<SccId, StateId>,
    /// The nodes directly under each node.
    pub below: Groups<StateId, StateId>,
    pub members: Groups<ComponentId, StateId>,
    pub children: Groups<ComponentId, ComponentId>,
}

impl Forest {
    /// The language of all words, or of none.
    pub fn constant(accepting: bool) -> Self {
        let (mut tracker, state) = (Partial::default(), StateId::first());
        tracker.push(Split::WHOLE, [Some(state)]);
        let mut forest = Self::on(tracker, [[state]].into_iter().collect());
        forest.add_root(&[state], accepting);
        forest.index()
    }

    /// The same nesting with all verdicts flipped. It is minimal if this one is.
    pub fn complement(mut self) -> Self {
        self.components.iter_mut().for_each(|component| component.accepting ^= true);
        self
    }

    /// A forest without components. Call [`Self::index`] after adding them.
    pub fn on(tracker: Partial, tracker_sccs: Groups<SccId, StateId>) -> Self {
        Self {
            components: Vec::new(),
            component_of: vec![None; tracker.len()],
            parent: vec![None; tracker.len()],
            residual: tracker.states().collect(),
            nodes: tracker,
            tracker_sccs,
            below: Groups::default(),
            members: Groups::default(),
            children: Groups::default(),
        }
    }

    pub fn add_root(&mut self, states: &[StateId], accepting: bool) -> ComponentId {
        debug_assert!(
            self.components.last().is_none_or(|last| last.parent.is_none()),
            "the roots come first"
        );
        debug_assert!(states.iter().all(|&state| self.component_of[state].is_none()));
        let id = ComponentId::new(self.components.len());
        self.components.push(Component { parent: None, accepting });
        states.iter().for_each(|&state| self.component_of[state] = Some(id));
        id
    }

    /// Adds `child`, whose labels are positions in `outer`, the nodes of `parent`.
    pub fn add_child(
        &mut self,
        parent: ComponentId,
        outer: &[StateId],
        child: &Floating,
    ) -> (ComponentId, Vec<StateId>) {
        debug_assert!(
            child.labels.iter().all(|&label| self.component_of[outer[label]] == Some(parent)),
            "a child must lie under the nodes of its parent"
        );
        let accepting = !self.components[parent].accepting;
        let (id, nodes) = self.add_loose(outer, child, accepting);
        self.components[id].parent = Some(parent);
        nodes
            .iter()
            .zip(&child.labels)
            .for_each(|(&node, &label)| self.parent[node] = Some(outer[label]));
        (id, nodes)
    }

    /// Adds a component that hangs under nothing, so no search from above finds it.
    pub fn add_loose(
        &mut self,
        outer: &[StateId],
        component: &Floating,
        accepting: bool,
    ) -> (ComponentId, Vec<StateId>) {
        debug_assert_eq!(component.labels.len(), component.table.len());
        debug_assert!(
            component.table.states().all(|state| component
                .table
                .successors(state)
                .next()
                .is_some()),
            "a component has no dead end"
        );
        let (id, first) = (ComponentId::new(self.components.len()), self.nodes.len());
        self.components.push(Component { parent: None, accepting });
        self.nodes.append(&component.table);
        for &label in &component.labels {
            self.component_of.push(Some(id));
            self.parent.push(None);
            self.residual.push(self.residual[outer[label]]);
        }
        (id, (first..self.nodes.len()).map(StateId::new).collect())
    }

    /// Fills in `below`, `members` and `children`.
    pub fn index(mut self) -> Self {
        fn invert<K: Id, V: Id>(
            count: usize,
            keys: impl Iterator<Item = Option<K>> + Clone,
        ) -> Groups<K, V> {
            Groups::collect(
                count,
                keys.enumerate().filter_map(|(at, key)| Some((key?, V::new(at)))),
            )
        }
        debug_assert!(
            self.nodes.states().all(|node| self.parent[node] < Some(node)),
            "a node comes after the one that it lies under"
        );
        self.below = invert(self.nodes.len(), self.parent.iter().copied());
        self.members = invert(self.components.len(), self.component_of.iter().copied());
        self.children =
            invert(self.components.len(), self.components.iter().map(|component| component.parent));
        self
    }

    pub fn tracker_len(&self) -> usize {
        self.tracker_sccs.items().len()
    }

    pub fn tracker_states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        StateId::all(self.tracker_len())
    }

    pub fn tracker(&self) -> Partial {
        self.nodes.select(self.tracker_states(), |_, &cell| cell)
    }

    pub fn component_ids(&self) -> impl DoubleEndedIterator<Item = ComponentId> + Clone + use<> {
        ComponentId::all(self.components.len())
    }

    pub fn roots(&self) -> impl Iterator<Item = ComponentId> {
        self.component_ids().take_while(|&id| self.components[id].parent.is_none())
    }

    /// The verdict of the node's component.
    pub fn is_accepting(&self, node: StateId) -> bool {
        self.component_of[node].is_some_and(|id| self.components[id].accepting)
    }

    /// A component on its own. Its labels are its nodes.
    pub fn cut_out(&self, id: ComponentId) -> Floating {
        debug_assert_eq!(self.members.len(), self.components.len(), "the forest must be indexed");
        let members = &self.members[id];
        // The nodes of a child are numbered consecutively, but those of a root need not be.
        let local = |node: StateId| match self.components[id].parent {
            Some(_) => Some(StateId::new(node.index() - members[0].index())),
            None => members.binary_search(&node).ok().map(StateId::new),
        };
        let table = self.nodes.select(members.iter().copied(), |_, cell| cell.and_then(local));
        Floating { table, labels: members.to_vec() }
    }

    /// Where each node stands among the members of its component.
    pub fn positions(&self) -> Vec<StateId> {
        let mut positions = vec![StateId::first(); self.nodes.len()];
        for (_, nodes) in self.members.iter() {
            nodes
                .iter()
                .zip(StateId::all(nodes.len()))
                .for_each(|(&node, at)| positions[node] = at);
        }
        positions
    }

    /// The children of a component, each labelled by the `image` of its nodes' parents. `image`
    /// is indexed by [`Self::positions`].
    pub fn children_under(
        &self,
        id: ComponentId,
        image: &[StateId],
        positions: &[StateId],
    ) -> Vec<(Floating, ComponentId)> {
        let relabelled = |&child: &ComponentId| {
            let Floating { table, labels: nodes } = self.cut_out(child);
            let parents = nodes.iter().filter_map(|&node| self.parent[node]);
            (
                Floating { table, labels: parents.map(|node| image[positions[node]]).collect() },
                child,
            )
        };
        self.children[id].iter().map(relabelled).collect()
    }

    /// A node with all those under it, at any depth.
    pub fn family(&self, node: StateId) -> Vec<StateId> {
        let (mut family, mut done) = (vec![node], 0);
        while let Some(&next) = family.get(done) {
            family.extend(&self.below[next]);
            done += 1;
        }
        family
    }

    /// Whether no component has two nodes with one residual, so that the tracker alone tells where
    /// a run in a component is.
    pub fn is_plain(&self) -> bool {
        let is_plain =
            |nodes: &[StateId]| nodes.iter().map(|&node| self.component_of[node]).all_unique();
        self.below.iter().all(|(_, below)| below.len() < 2 || is_plain(below))
    }

    /// The number of leaves under each node.
    pub fn leaf_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.nodes.len()];
        for node in self.nodes.states().rev() {
            counts[node] = counts[node].max(1);
            if let Some(parent) = self.parent[node] {
                counts[parent] += counts[node];
            }
        }
        counts
    }

    /// The length of the longest chain of components from each one down.
    pub fn heights(&self) -> Vec<u32> {
        let mut heights = vec![1; self.components.len()];
        for id in self.component_ids().rev() {
            if let Some(parent) = self.components[id].parent {
                heights[parent] = heights[parent].max(heights[id] + 1);
            }
        }
        heights
    }

    /// Whether to count colors from 0 or from 1, so that they span the fewest values.
    pub fn least_color(&self) -> Color {
        let heights = self.heights();
        let tallest = heights.iter().max();
        let accepts =
            |id: ComponentId| Some(&heights[id]) == tallest && self.components[id].accepting;
        Color(u32::from(!self.component_ids().any(accepts)))
    }

    pub fn colors(&self, least: Color) -> Vec<Color> {
        let mut colors: Vec<Color> = Vec::with_capacity(self.components.len());
        for component in &self.components {
            let floor = component.parent.map_or(least, |parent| colors[parent]);
            colors.push(floor.rounded_up(component.accepting));
        }
        colors
    }

    /// The number of states of the automaton.
    pub fn state_count(&self) -> usize {
        self.below.iter().filter(|(_, below)| below.is_empty()).count()
    }

    /// Whether some tracker state has several states of the automaton under it.
    pub fn branches(&self) -> bool {
        self.state_count() != self.tracker_len()
    }

    /// The tracker state that only loops, and has this `verdict` on all words.
    pub fn settled(&self, verdict: bool) -> Option<StateId> {
        self.tracker_states().find(|&state| {
            let only_loops = self.nodes[state].iter().all(|&target| target == Some(state));
            only_loops && self.below[state].is_empty() && self.is_accepting(state) == verdict
        })
    }

    /// Whether a word is only rejected by coming to the sink.
    pub fn is_safety(&self) -> bool {
        let sink = self.sink().and_then(|sink| self.component_of[sink]);
        self.component_ids().all(|id| Some(id) == sink || self.components[id].accepting)
            && self.nodes.len() == self.tracker_len()
    }

    /// The tracker's state for the empty language.
    pub fn sink(&self) -> Option<StateId> {
        self.settled(false)
    }
}
