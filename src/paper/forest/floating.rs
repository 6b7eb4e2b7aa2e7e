//! Floating co-Büchi automata (Definition 3) and their minimization (Lemma 5).
//!
//! A floating automaton has no initial state and no marks. It accepts a word if, from some point
//! on, a run can go on for ever. Each state is labelled by a state of an outer automaton, and a run
//! may begin only where the labels agree. So only its SCCs matter. It is minimal once the states
//! that read the same words are merged, and no SCC covers another.

use std::sync::OnceLock;

use itertools::Itertools;

use crate::ground::graph::refine::bisimilar;
use crate::ground::graph::rivals::{Cover, covers};
use crate::ground::graph::{Partial, Subgraph};
use crate::ground::id::StateId;
use crate::ground::limits::{OrBug, Result};
use crate::ground::parallel;
use crate::ground::workspace::Workspace;

#[derive(Clone, Default)]
pub struct Floating {
    pub table: Partial,
    pub labels: Vec<StateId>,
}

/// An SCC with the states merged that have one label and read the same words.
pub struct Reduced<O> {
    /// The value that the caller passed with the SCC.
    pub origin: O,
    pub quotient: Floating,
    /// Where each of its states went in the quotient.
    pub image: Vec<StateId>,
}

/// For each SCC, the one that covers it, or `None` if it is needed.
type Covers = Vec<Option<Cover>>;

impl Floating {
    /// The SCCs with an edge. The other states accept nothing.
    pub fn sccs(&self) -> impl Iterator<Item = Self> {
        self.table.subgraphs().map(|Subgraph { table, states }| Self {
            table,
            labels: states.iter().map(|&state| self.labels[state]).collect(),
        })
    }

    pub fn union(automata: impl IntoIterator<Item = Self>) -> Self {
        let mut union = Self::default();
        for automaton in automata {
            union.table.append(&automaton.table);
            union.labels.extend(automaton.labels);
        }
        union
    }

    /// Lemma 5: the fewest, smallest SCCs with the same labelled infinite paths as `sccs`.
    pub fn minimize<O>(ws: &mut Workspace, sccs: Vec<(Self, O)>) -> Result<Vec<Reduced<O>>> {
        let (reduced, covers) = Self::reduce(ws, sccs)?;
        Ok(reduced.into_iter().zip(covers).filter(|scc| scc.1.is_none()).map(|scc| scc.0).collect())
    }

    /// As [`Self::minimize`], but the covered SCCs are kept. The second list says what covers each.
    pub fn reduce<O>(
        ws: &mut Workspace,
        sccs: Vec<(Self, O)>,
    ) -> Result<(Vec<Reduced<O>>, Covers)> {
        let tasks = sccs.iter().map(|(scc, _)| (scc, OnceLock::new())).collect_vec();
        let edges = sccs.iter().map(|(scc, _)| scc.table.cells().len() as u64).sum();
        parallel::for_each(ws, &tasks, edges, |ws, (scc, classes)| {
            bisimilar(ws, &scc.table, &scc.labels).map(|computed| _ = classes.set(computed))
        })?;
        let all_classes = tasks.into_iter().map(|task| task.1.into_inner()).collect_vec();
        let mut reduced = Vec::with_capacity(sccs.len());
        for ((scc, origin), classes) in sccs.into_iter().zip(all_classes) {
            let classes = classes.or_bug("an SCC was not refined")?;
            let quotient = if classes.is_discrete() {
                scc
            } else {
                let labels = classes.representatives().iter().map(|&q| scc.labels[q]).collect();
                Self { table: classes.quotient(&mut ws.letters, &scc.table)?, labels }
            };
            reduced.push(Reduced { origin, quotient, image: classes.of });
        }
        let tables = reduced.iter().map(|scc| (&scc.quotient.table, &scc.quotient.labels[..]));
        let covers = covers(ws, &tables.collect::<Vec<_>>())?;
        Ok((reduced, covers))
    }
}
