//! Floating co-Büchi automata (Definition 3) and their minimization (Lemma 5).
//!
//! A floating automaton has no initial state and no marks. It accepts a word if, from some point
//! on, a run can go on for ever. Each state is labelled by a state of an outer automaton, and a run
//! may begin only where the labels agree. So only its SCCs matter. It is minimal once the states
//! that read the same words are merged, and no SCC covers another.

use rustc_hash::FxHashMap;

use crate::graph::cover::Chase;
use crate::graph::refine::bisimilar;
use crate::graph::{Partial, Piece};
use crate::id::StateId;
use crate::limits::{OrBug, Result};
use crate::workspace::Workspace;

#[derive(Clone, Default)]
pub struct Floating {
    pub table: Partial,
    pub labels: Vec<StateId>,
}

/// An SCC that minimization kept.
pub struct Kept<O> {
    /// What came with it.
    pub origin: O,
    pub quotient: Floating,
    /// Where each of its states went in the quotient.
    pub image: Vec<StateId>,
}

impl Floating {
    /// The SCCs with an edge. The other states accept nothing.
    pub fn sccs(&self) -> impl Iterator<Item = Self> {
        self.table.pieces().map(|Piece { table, states }| Self {
            table,
            labels: states.iter().map(|&state| self.labels[state]).collect(),
        })
    }

    pub fn union(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut union = Self::default();
        for part in parts {
            union.table.append(&part.table);
            union.labels.extend(part.labels);
        }
        union
    }

    /// Lemma 5: the fewest, smallest SCCs with the same labelled infinite paths as `sccs`.
    pub fn minimize<O>(ws: &mut Workspace, sccs: Vec<(Self, O)>) -> Result<Vec<Kept<O>>> {
        let mut kept = Vec::with_capacity(sccs.len());
        for (scc, origin) in sccs {
            let classes = bisimilar(ws, &scc.table, &scc.labels)?;
            let quotient = if classes.is_discrete() {
                scc
            } else {
                let labels = classes.representatives().iter().map(|&q| scc.labels[q]).collect();
                Self { table: classes.quotient(&mut ws.letters, &scc.table)?, labels }
            };
            kept.push(Kept { origin, quotient, image: classes.of });
        }
        if kept.len() > 1 {
            // An SCC need only be tested against those that were kept, which are often few. One pass
            // finds the covers by earlier SCCs, and one more those by later ones.
            kept = drop_covered_by_earlier(ws, kept)?;
            kept.reverse();
            kept = drop_covered_by_earlier(ws, kept)?;
            kept.reverse();
        }
        Ok(kept)
    }
}

fn drop_covered_by_earlier<O>(ws: &mut Workspace, sccs: Vec<Kept<O>>) -> Result<Vec<Kept<O>>> {
    let mut kept: Vec<Kept<O>> = Vec::new();
    let mut holders: FxHashMap<StateId, Vec<(usize, StateId)>> = FxHashMap::default();
    let last = sccs.len().saturating_sub(1);
    'sccs: for (position, scc) in sccs.into_iter().enumerate() {
        let Floating { table: guide, labels } = &scc.quotient;
        let rivals = |state: StateId| holders.get(&labels[state]).map_or(&[][..], Vec::as_slice);
        let anchor = guide.states().min_by_key(|&q| rivals(q).len()).or_bug("an SCC is empty")?;
        for rival in rivals(anchor).chunk_by(|a, b| a.0 == b.0) {
            let chase = Chase { guide, follower: &kept[rival[0].0].quotient.table, anchor };
            if chase.cover(ws, rival.iter().map(|holder| holder.1))?.is_some() {
                continue 'sccs;
            }
        }
        if position < last {
            for state in guide.states() {
                holders.entry(labels[state]).or_default().push((kept.len(), state));
            }
        }
        kept.push(scc);
    }
    Ok(kept)
}
