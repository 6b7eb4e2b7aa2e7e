//! Hiding propositions: the words that are in a language for some values of them.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::buchi::color;
use super::slices::from_buchi;
use crate::given::automaton::{Branches, Branching};
use crate::ground::graph::refine::Classes;
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagram, Split};
use crate::ground::limits::{Construction, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Quotient;
use crate::paper::forest::{Forest, Stored};
use crate::paper::rebuild;

/// A state of a Büchi automaton for a forest. A word is accepted if it stays in an accepting
/// component, and in none of its children. So a run guesses the component, and then waits for the
/// runs in one child after the other to end, as in the breakpoint construction.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Watcher {
    node: StateId,
    /// The position of the child, among those of the node's component.
    child: usize,
    runs: Vec<StateId>,
}

/// This can take exponential time, and uses up the workspace's store.
pub fn hide(ws: &mut Workspace, language: Stored, hidden: &[u32]) -> Result<Stored> {
    let support = language.forest.nodes.support(&language.diagrams)?;
    if !support.iter().any(|variable| hidden.contains(variable)) {
        return Ok(language);
    }
    let (forest, mut projection) = (language.resume(ws), Projection::new(hidden));
    let mut watchers = Interner::<Watcher>::default();
    let start = watchers.intern(Watcher::at(StateId::first()));
    let (automaton, _) = Branching::explore(ws, vec![(start, color(false))], |ws, id| {
        ws.check_states(Construction::Hiding, watchers.len(), 2 * forest.nodes.len())?;
        let (split, blocks) = watchers[id].clone().row(ws, &forest, &mut watchers)?;
        let (split, sets) = projection.of(ws, split, blocks.len())?;
        let joined = |set: &Vec<usize>| set.iter().flat_map(|&at| blocks[at].clone()).collect();
        Ok((split, sets.iter().map(joined).collect()))
    })?;
    from_buchi(ws, automaton)
}

/// As [`hide`], where the letters up to each step fix the `variable`: with the other value, the word
/// comes to the sink. Then all rows stay deterministic, and no state is added.
pub fn hide_determined(ws: &mut Workspace, language: Stored, variable: u32) -> Result<Stored> {
    let hidden = [variable];
    let (forest, mut projection) = (language.resume(ws), Projection::new(&hidden));
    let (sink, mut nodes) = (forest.sink(), Table::default());
    for node in forest.nodes.states() {
        let (split, sets) =
            projection.of(ws, forest.nodes.split(node), forest.nodes[node].len())?;
        let alive = |set: &Vec<usize>| {
            let targets = set.iter().filter_map(|&block| forest.nodes[node][block]);
            targets.min_by_key(|&target| Some(target) == sink)
        };
        ws.spend(sets.len())?;
        nodes.push_compressed(&mut ws.letters, split, &mut sets.iter().map(alive).collect())?;
    }
    // The sink may no longer be reachable, and a tracker has only states that are.
    let forest = Forest { nodes, ..forest };
    let reached =
        Interner::<StateId>::reached([StateId::first()], |state| forest.nodes.successors(state));
    let number = |state| reached.find(&state).unwrap_or(StateId::new(reached.len()));
    let classes =
        Classes { of: forest.tracker_states().map(number).collect(), count: reached.len() + 1 };
    let tracker =
        forest.nodes.select(reached.into_keys(), |_, cell| cell.map(|next| classes.of[next]));
    let forest = rebuild::from_source(ws, tracker, Quotient::new(&forest, &classes))?;
    Stored::take(ws, forest)
}

impl Watcher {
    fn at(node: StateId) -> Self {
        Self { node, child: 0, runs: Vec::new() }
    }

    fn row(
        self,
        ws: &mut Workspace,
        forest: &Forest,
        watchers: &mut Interner<Self>,
    ) -> Result<(Split, Vec<Branches<StateId>>)> {
        // For each block, the successors of the node and of the runs.
        let mut split = forest.nodes.split(self.node);
        let mut blocks =
            forest.nodes[self.node].iter().map(|&next| (next, Vec::new())).collect_vec();
        for &run in &self.runs {
            let (meet, overlaps) = ws.letters.meet(split, forest.nodes.split(run))?;
            let extended = |&(i, j): &(u32, u32)| {
                let (next, mut runs) = blocks[i as usize].clone();
                runs.extend(forest.nodes[run][j as usize]);
                (next, runs)
            };
            (split, blocks) = (meet, overlaps.iter().map(extended).collect());
            ws.spend(blocks.len() * self.runs.len())?;
        }
        let branches = |(next, runs): (Option<StateId>, Vec<StateId>)| {
            let steps = next.map(|next| self.steps(forest, next, runs)).unwrap_or_default();
            steps
                .into_iter()
                .map(|(watcher, is_done)| (watchers.intern(watcher), color(is_done)))
                .collect()
        };
        Ok((split, blocks.into_iter().map(branches).collect()))
    }

    /// The successors at the node `next`, each with whether it has seen all children through.
    fn steps(&self, forest: &Forest, next: StateId, runs: Vec<StateId>) -> Vec<(Self, bool)> {
        let component = forest.component_of[next].filter(|&id| {
            forest.component_of[self.node] == Some(id) && forest.components[id].accepting
        });
        let mut steps = vec![match component.map(|id| &forest.children[id]) {
            None => (Self::at(next), false),
            Some([]) => (Self::at(next), true),
            Some(_) if !runs.is_empty() => (
                Self { node: next, runs: runs.into_iter().sorted().dedup().collect(), ..*self },
                false,
            ),
            Some(children) => {
                let child = (self.child + 1) % children.len();
                let is_inside =
                    |&node: &StateId| forest.component_of[node] == Some(children[child]);
                let runs = forest.below[next].iter().copied().filter(is_inside).collect();
                (Self { node: next, child, runs }, child == 0)
            }
        }];
        if forest.parent[next].is_none() {
            let inner =
                forest.family(next).into_iter().skip(1).filter(|&node| forest.is_accepting(node));
            steps.extend(inner.map(|node| (Self::at(node), false)));
        }
        steps
    }
}

/// Takes the hidden propositions out of splits.
struct Projection<'a> {
    hidden: &'a [u32],
    /// The leaves of a projected diagram stand for sets of blocks.
    sets: Interner<BTreeSet<u32>>,
    known: FxHashMap<Diagram, Diagram>,
}

impl<'a> Projection<'a> {
    fn new(hidden: &'a [u32]) -> Self {
        Self { hidden, sets: Interner::default(), known: FxHashMap::default() }
    }

    /// A split of the other propositions, and for each of its blocks those of `split` that it meets.
    fn of(
        &mut self,
        ws: &mut Workspace,
        split: Split,
        block_count: usize,
    ) -> Result<(Split, Vec<Vec<usize>>)> {
        let Self { hidden, sets, known } = self;
        let diagram = ws
            .letters
            .with_leaves(split, &(0..block_count as u32).map(Diagram::leaf).collect_vec())?;
        type Context<'a> = (&'a mut Workspace, &'a mut Interner<BTreeSet<u32>>);
        let plan = |(ws, _): &mut Context, node| Ok(((), ws.letters.diagrams.children(node)));
        let build = |(ws, sets): &mut Context, node: Diagram, (), sides: Vec<Diagram>| {
            let [low, high] = sides[..] else {
                return Ok(Diagram::leaf(
                    sets.intern(node.value().into_iter().collect()).index() as u32
                ));
            };
            ws.on_diagrams(|diagrams| match diagrams.variable(node) {
                variable if hidden.contains(&variable) => {
                    diagrams.combine(low, high, |low, high| {
                        let [low, high] = [low, high].map(|set| &sets[StateId::new(set as usize)]);
                        let union = low | high;
                        sets.intern(union).index() as u32
                    })
                }
                variable => diagrams.node(variable, [low, high]),
            })
        };
        let projected = bottom_up(&mut (&mut *ws, &mut *sets), known, diagram, plan, build)?;
        let (split, leaves) = ws.letters.split_by(projected)?;
        let blocks = |leaf: u32| {
            sets[StateId::new(leaf as usize)].iter().map(|&block| block as usize).collect()
        };
        Ok((split, leaves.into_iter().map(blocks).collect()))
    }
}
