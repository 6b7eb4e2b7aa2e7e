//! A limit-deterministic automaton, and the jumps that make it one.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::given::automaton::Edge;
use crate::ground::id::{Color, StateId};
use crate::ground::letters::Diagram;
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::forest::{Flat, Forest};
use crate::ways_out::present::Jump;
use crate::ways_out::sets::WithSets;

/// It starts in state 0, and has one acceptance set.
pub struct Ldba {
    /// All edges but the jumps.
    pub(super) automaton: WithSets,
    pub(super) jumps: Vec<Vec<Jump>>,
    pub(super) sink: Option<StateId>,
    /// For each node of an accepting component, a state that goes on from there.
    pub(super) entries: Vec<Option<StateId>>,
}

impl Ldba {
    pub fn len(&self) -> usize {
        self.automaton.rows.len()
    }

    pub(super) fn is_marked(&self, edge: Edge) -> bool {
        self.automaton.is_in(edge, 0)
    }

    /// With the color 0 for marks, and the jumps of each state.
    pub fn into_flat(self) -> (Flat, Vec<Vec<Jump>>) {
        let color = |marks| Color(u32::from(self.automaton.sets[marks].is_empty()));
        (self.automaton.flat(self.sink, color), self.jumps)
    }

    /// The jumps for a state of the tracker: one for each state that some letter can enter.
    pub(super) fn jumps_at(
        &self,
        ws: &mut Workspace,
        forest: &Forest,
        residual: StateId,
    ) -> Result<Vec<Jump>> {
        let mut letters: BTreeMap<StateId, Diagram> = BTreeMap::new();
        for node in accepting_nodes(forest, residual) {
            let targets = self.entered(forest, node)?;
            for &target in targets.iter().flatten().unique() {
                let leaf =
                    |&entry: &_| if entry == Some(target) { Diagram::TRUE } else { Diagram::FALSE };
                let leaves = targets.iter().map(leaf).collect_vec();
                let more = ws.letters.with_leaves(forest.nodes.split(node), &leaves)?;
                let all = letters.entry(target).or_insert(Diagram::FALSE);
                *all = ws.letters.diagrams.or(*all, more)?;
                ws.spend(leaves.len())?;
            }
        }
        let jump = |(target, letters)| {
            let (split, values) = ws.letters.split_by(letters)?;
            let block = values.iter().position(|&value| Diagram::leaf(value) == Diagram::TRUE);
            Ok(Jump { split, block: block.or_bug("a jump has no letter")?, target })
        };
        letters.into_iter().map(jump).collect()
    }

    /// For each block of a node, the entry of its successor in the same component.
    pub(super) fn entered(&self, forest: &Forest, node: StateId) -> Result<Vec<Option<StateId>>> {
        let is_inside = |&next: &StateId| forest.component_of[next] == forest.component_of[node];
        let entry = |next: StateId| self.entries[next].or_bug("a node has no entry");
        forest.nodes[node]
            .iter()
            .map(|cell| cell.filter(is_inside).map(entry).transpose())
            .collect()
    }
}

/// The nodes with this residual in the accepting components.
pub(super) fn accepting_nodes(forest: &Forest, residual: StateId) -> Vec<StateId> {
    forest.family(residual).into_iter().filter(|&node| forest.is_accepting(node)).collect()
}
