//! A forest as the source for another with a smaller tracker.

use crate::decompose::{Context, Source};
use crate::graph::refine::Classes;
use crate::graph::{Floating, Piece};
use crate::id::{Id, StateId};
use crate::limits::Result;
use crate::rebuild::{ComponentId, Forest, recurse_build};
use crate::workspace::Workspace;

/// The forest whose tracker has the `classes` as its states.
pub fn merge(ws: &mut Workspace, forest: &Forest, classes: &Classes) -> Result<Forest> {
    let mut last_root: Vec<Option<ComponentId>> = vec![None; classes.count];
    for state in forest.tracker_states() {
        let known = &mut last_root[classes.of[state]];
        *known = known.iter().copied().chain(forest.component_of[state]).min();
    }
    let mut position = vec![StateId::first(); forest.nodes.len()];
    for (_, nodes) in forest.members.iter() {
        nodes.iter().enumerate().for_each(|(index, &node)| position[node] = StateId::new(index));
    }
    let tracker = classes.quotient(&mut ws.letters, &forest.nodes)?;
    recurse_build(ws, tracker, &mut Merged { forest, classes, last_root, position })
}

/// Each new component is the quotient of an old one, whose children are its candidates.
struct Merged<'a> {
    forest: &'a Forest,
    classes: &'a Classes,
    /// For each class, the root with a state in it that comes last in topological order.
    last_root: Vec<Option<ComponentId>>,
    /// Where each node stands in its component.
    position: Vec<StateId>,
}

impl Source for Merged<'_> {
    type Origin = ComponentId;

    fn size(&self) -> usize {
        self.forest.nodes.len()
    }

    /// Of the old roots that map into `scc`, the last can follow all its paths.
    fn root(&mut self, _: &mut Workspace, scc: Piece) -> Result<Context<ComponentId>> {
        let roots = scc.states.iter().filter_map(|&class| self.last_root[class]);
        let root = roots.min().unwrap_or(ComponentId::first());
        let local = |class| StateId::new(scc.states.partition_point(|&other| other < class));
        let image = self.forest.members[root].iter().map(|&q| local(self.classes.of[q])).collect();
        Ok(Context { image, ..Context::root(scc, self.forest.components[root].accepting, root) })
    }

    fn candidates(
        &mut self,
        _: &mut Workspace,
        context: &Context<ComponentId>,
    ) -> Result<Vec<(Floating, ComponentId)>> {
        let candidate = |&child: &ComponentId| {
            let Floating { table, labels: nodes } = self.forest.cut_out(child);
            let parents = nodes.iter().filter_map(|&node| self.forest.parent[node]);
            let labels = parents.map(|parent| context.image[self.position[parent]]).collect();
            (Floating { table, labels }, child)
        };
        Ok(self.forest.children[context.origin].iter().map(candidate).collect())
    }
}
