//! Foreseeing that a product which keeps growing will go past the limit on states.
//!
//! In an arbiter for 100 clients, one invariant links all conjuncts `G(rN -> F gN)`. Each step
//! doubles the states and takes four times as long, so the limit would be met only after hours.
//! But with the shared propositions fixed, each operand reads the first letter on its own, and the
//! tuples of states that it leads to can be counted. Minimizing might merge them, so we only ask
//! once a large product has shown that it does not.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ground::id::{Id, StateId};
use crate::ground::letters::Diagram;
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::paper::forest::Stored;

/// Values for some propositions.
type Assignment = FxHashMap<u32, bool>;

/// Refuses if the first letter alone leads to too many tuples of states that leave the verdict open.
pub fn check_first_letter(
    ws: &Workspace,
    connective: Connective,
    languages: &[&Stored],
) -> Result<()> {
    let Some(dominant) = connective.dominant() else { return Ok(()) };
    let supports =
        languages.iter().map(|language| language.forest.nodes.support(&language.diagrams));
    let shared: Vec<u32> =
        supports.flatten_ok().process_results(|all| all.duplicates().collect())?;
    let mut fixed = Assignment::default();
    for language in languages {
        let Some(values) = FirstLetters::of(language, dominant, &fixed)?.first else {
            return Ok(());
        };
        fixed.extend(values.into_iter().filter(|(variable, _)| shared.contains(variable)));
    }
    for variable in shared {
        fixed.entry(variable).or_insert(false);
    }
    let mut tuples: usize = 1;
    for language in languages {
        tuples = tuples.saturating_mul(FirstLetters::of(language, dominant, &fixed)?.targets.len());
    }
    let given = languages.iter().map(|language| language.forest.nodes.len()).sum();
    ws.check_states(Construction::Product, tuples, given)
}

/// The first letters that agree with an assignment, and do not settle the verdict.
struct FirstLetters {
    targets: FxHashSet<StateId>,
    /// The values that make the least of them.
    first: Option<Vec<(u32, bool)>>,
}

impl FirstLetters {
    fn of(
        Stored { diagrams, forest }: &Stored,
        dominant: bool,
        fixed: &Assignment,
    ) -> Result<Self> {
        let (start, settled) = (StateId::first(), forest.settled(dominant));
        let mut letters = Self { targets: FxHashSet::default(), first: None };
        let (mut seen, mut path) = (FxHashSet::<Diagram>::default(), Vec::new());
        // Each node comes with the length of the path to its parent, and the last step.
        let mut pending = vec![(forest.nodes.split(start).diagram()?, 0, None)];
        while let Some((node, depth, step)) = pending.pop() {
            path.truncate(depth);
            path.extend(step);
            if let Some(block) = node.value() {
                let target = forest.nodes[start][block as usize];
                if let Some(target) = target.filter(|&target| Some(target) != settled) {
                    letters.targets.insert(target);
                    letters.first.get_or_insert_with(|| path.clone());
                }
            } else if seen.insert(node) {
                let variable = diagrams.variable(node);
                let children = diagrams.cofactors(node, variable);
                for value in [true, false] {
                    if fixed.get(&variable) != Some(&!value) {
                        let child = children[usize::from(value)];
                        pending.push((child, path.len(), Some((variable, value))));
                    }
                }
            }
        }
        Ok(letters)
    }
}
