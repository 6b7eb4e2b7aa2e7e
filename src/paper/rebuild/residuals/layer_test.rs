//! Testing the classes one *layer* of the forest at a time: a component and its children.
//!
//! Merge each class, and then the states of each component as Lemma 5 does, but keep the components
//! that a sibling covers. If the classes are right, a word gets one verdict in this *merged* forest
//! whichever way it goes down, and that is its verdict from every state. By induction from the
//! innermost components out, three local checks prove it:
//!
//! 1. A covered component agrees with the one that covers it.
//! 2. Two siblings that are not covered agree on the words that they share. So do two runs in the
//!    same sibling.
//! 3. A word that stays in an *old* component, one from before the merging, but in none of its
//!    children, keeps its verdict if it stays in a merged child.
//!
//! Each check runs along only one layer of the old forest, and none needs the result of another. A
//! word on which one fails has different verdicts from two states of a class.
//!
//! This is the test for inputs whose runs do not soon meet, such as `michel` of `cargo bench`.

use std::collections::VecDeque;
use std::sync::OnceLock;

use itertools::Itertools;

use super::guess::{Conflict, Guess};
use crate::ground::graph::sweep::Sweep;
use crate::ground::graph::{Groups, Pair, Product};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::Result;
use crate::ground::parallel::{self, THREAD_STEPS};
use crate::ground::workspace::Workspace;
use crate::paper::compare::{Comparison, DIFFERENT, Verdicts};
use crate::paper::forest::{ComponentId, Floating, Forest, Reduced};

pub struct Layers<'a> {
    forest: &'a Forest,
    /// Its tracker is that of the classes. The roots and the covered components hang under nothing.
    merged: Forest,
    /// One for each component of `merged`.
    components: Vec<Merged>,
    checks: Vec<Check>,
    /// About how many steps the checks can take.
    pub cost: usize,
}

/// A merged component, and the old one that it comes from.
struct Merged {
    reduced: Reduced<ComponentId>,
    /// The merged and the old component, prepared for the many products of checks 2 and 3.
    merged_sweep: OnceLock<Sweep>,
    old_sweep: OnceLock<Sweep>,
}

/// One of the three checks. Its nodes and components are those of the merged forest.
enum Check {
    /// Check 1, for a covered node and a node that can follow all its paths.
    Covered(Pair),
    /// Check 2.
    Siblings(ComponentId, ComponentId),
    /// Check 3, for the old component that `parent` was merged from.
    Outside { parent: ComponentId, child: ComponentId },
}

impl<'a> Layers<'a> {
    pub fn new(ws: &mut Workspace, guess: &Guess<'a>) -> Result<Self> {
        let Guess { forest, classes, is_open, .. } = guess;
        let merged =
            Forest::on(classes.quotient(&mut ws.letters, &forest.nodes)?, Groups::default());
        let mut layers =
            Self { forest, merged, components: Vec::new(), checks: Vec::new(), cost: 0 };
        let is_open =
            |&root: &ComponentId| forest.members[root].iter().any(|&q| is_open[classes.of[q]]);
        let by_class = |root| {
            let Floating { table, labels } = forest.cut_out(root);
            (
                Floating { table, labels: labels.iter().map(|&state| classes.of[state]).collect() },
                root,
            )
        };
        let roots = forest.roots().filter(is_open).map(by_class).collect();
        let outer = StateId::all(classes.count).collect_vec();
        let mut pending = VecDeque::from(layers.add(ws, roots, None, &outer)?);
        let positions = forest.positions();
        while let Some((id, nodes)) = pending.pop_front() {
            let Reduced { origin, image, .. } = &layers.components[id].reduced;
            let children = forest.children_under(*origin, image, &positions);
            pending.extend(layers.add(ws, children, Some(id), &nodes)?);
        }
        Ok(Self { merged: layers.merged.index(), ..layers })
    }

    /// Merges the children of `parent`, whose nodes are `outer`, and plans their checks.
    fn add(
        &mut self,
        ws: &mut Workspace,
        children: Vec<(Floating, ComponentId)>,
        parent: Option<ComponentId>,
        outer: &[StateId],
    ) -> Result<Vec<(ComponentId, Vec<StateId>)>> {
        let (children, covers) = Floating::reduce(ws, children)?;
        let (mut added, mut needed) = (Vec::new(), Vec::new());
        for (reduced, cover) in children.into_iter().zip(&covers) {
            let accepting = self.forest.components[reduced.origin].accepting;
            let (id, nodes) = match parent.filter(|_| cover.is_none()) {
                Some(parent) => self.merged.add_child(parent, outer, &reduced.quotient),
                None => self.merged.add_loose(outer, &reduced.quotient, accepting),
            };
            needed.extend(cover.is_none().then_some(id));
            added.push((id, nodes));
            self.components.push(Merged {
                reduced,
                merged_sweep: OnceLock::new(),
                old_sweep: OnceLock::new(),
            });
        }
        for ((_, nodes), cover) in added.iter().zip(covers) {
            let pair = cover.map(|cover| [nodes[cover.pair[0]], added[cover.by].1[cover.pair[1]]]);
            self.checks.extend(pair.map(Check::Covered));
        }
        // Where no two states were merged, the children are the old ones, and those agree. Needed
        // roots share no words, as they lie in different SCCs of the classes.
        if let Some(parent) =
            parent.filter(|&parent| self.components[parent].reduced.image.len() > outer.len())
        {
            self.plan(parent, &needed);
        }
        Ok(added)
    }

    fn plan(&mut self, parent: ComponentId, children: &[ComponentId]) {
        let reduced = |id: ComponentId| &self.components[id].reduced;
        let edges = |id| reduced(id).quotient.table.cells().len();
        let per_state = |states: usize| states.div_ceil(reduced(parent).quotient.table.len());
        let (deep, flat): (Vec<_>, Vec<_>) =
            children.iter().partition(|&&id| !self.forest.children[reduced(id).origin].is_empty());
        for &child in children {
            self.cost += edges(child) * per_state(reduced(parent).image.len());
            self.checks.push(Check::Outside { parent, child });
        }
        // Two siblings without children give all their words the same verdict, so need no check.
        for (index, &first) in deep.iter().enumerate() {
            for &second in deep[index..].iter().chain(&flat) {
                self.cost += edges(second) * per_state(reduced(first).quotient.table.len());
                self.checks.push(Check::Siblings(first, second));
            }
        }
    }

    /// Some conflicts, unless the classes are right.
    pub fn test(&self, ws: &mut Workspace) -> Result<Vec<Conflict>> {
        let steps_alone = ws.threshold(self.forest.nodes.cells().len() + THREAD_STEPS);
        parallel::search(ws, &self.checks, steps_alone as u64, |ws, check| self.run(ws, check))
    }

    fn run(&self, ws: &mut Workspace, check: &Check) -> Result<Option<Conflict>> {
        let Self { forest, merged, .. } = self;
        let within_merged = Comparison::of(merged, merged);
        match *check {
            Check::Covered(pair) => {
                let product = Product::of(ws, &merged.nodes, &merged.nodes, [pair])?;
                let cycle = product.cycles().next();
                cycle.map_or(Ok(None), |cycle| conflict(ws, within_merged, cycle, &DIFFERENT))
            }
            Check::Siblings(first, second) => {
                let Merged { reduced: Reduced { quotient, .. }, merged_sweep, .. } =
                    &self.components[first];
                let sweep = merged_sweep
                    .get_or_init(|| Sweep::of_all_cycles(&quotient.table, &quotient.labels));
                self.sweep(ws, sweep, &merged.members[first], second, |ws, cycle| {
                    conflict(ws, within_merged, cycle, &DIFFERENT)
                })
            }
            Check::Outside { parent, child } => {
                let old = self.components[parent].reduced.origin;
                let comparison = Comparison { forests: [forest, merged], first_stays: true };
                let accepting = forest.components[old].accepting;
                let sweep = self.old_sweep(ws, parent)?;
                self.sweep(ws, sweep, &forest.members[old], child, |ws, cycle| {
                    conflict(ws, comparison, cycle, &[[accepting, !accepting]])
                })
            }
        }
    }

    /// Shows `visit` the SCCs in the product of `sweep`, whose nodes are `left`, and the merged
    /// component `right`.
    fn sweep(
        &self,
        ws: &mut Workspace,
        sweep: &Sweep,
        left: &[StateId],
        right: ComponentId,
        visit: impl Fn(&mut Workspace, Product) -> Result<Option<Conflict>>,
    ) -> Result<Option<Conflict>> {
        let (Floating { table, labels }, nodes) =
            (&self.components[right].reduced.quotient, &self.merged.members[right]);
        sweep.find(ws, table, labels, |ws, mut cycle| {
            cycle.pairs.iter_mut().for_each(|pair| *pair = [left[pair[0]], nodes[pair[1]]]);
            visit(ws, cycle)
        })
    }

    /// The old component that `id` was merged from. Check 3 is about words that stay in none of its
    /// children. Such a word again and again takes an edge that a node under its source cannot
    /// follow, or whose source has no node under it. Those edges are the keys.
    fn old_sweep(&self, ws: &mut Workspace, id: ComponentId) -> Result<&Sweep> {
        let (Merged { reduced, old_sweep, .. }, forest) = (&self.components[id], self.forest);
        if let Some(known) = old_sweep.get() {
            return Ok(known);
        }
        let Floating { table, labels: nodes } = forest.cut_out(reduced.origin);
        let mut is_key = Vec::new();
        for node in nodes {
            let first = is_key.len();
            is_key.resize(first + forest.nodes[node].len(), forest.below[node].is_empty());
            for &inner in &forest.below[node] {
                for &(i, j) in
                    ws.letters.overlaps(forest.nodes.split(node), forest.nodes.split(inner))?.iter()
                {
                    is_key[first + i as usize] |= forest.nodes[inner][j as usize].is_none();
                }
            }
        }
        let mut is_key = is_key.into_iter();
        let table = table.map(|cell| cell.zip(is_key.next()));
        Ok(old_sweep.get_or_init(|| Sweep::new(table, &reduced.image)))
    }
}

/// The second forest of `comparison` must be the merged one.
fn conflict(
    ws: &mut Workspace,
    comparison: Comparison,
    cycle: Product,
    wanted: &[Verdicts],
) -> Result<Option<Conflict>> {
    let Some(shared) = comparison.find(ws, cycle.into(), wanted)? else { return Ok(None) };
    let ([_, class], word) = comparison.loop_of(ws, &shared)?;
    Ok(Some((class, word)))
}
