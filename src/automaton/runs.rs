//! Questions about the runs of a nondeterministic automaton. They need no minimization.

use itertools::Itertools;

use super::{Body, Cycles, Edge, EdgeId, MarkedEdge};
use crate::graph::{Groups, Partial, Product, path};
use crate::id::{Id, StateId};
use crate::letters::{Block, Lasso, Letters};
use crate::limits::{OrBug, Result};
use crate::workspace::Workspace;

impl Body {
    /// The edges that a run can take, grouped by their source, each with its letters.
    pub fn live_edges(&self, ws: &Workspace) -> Result<Vec<(MarkedEdge, Block)>> {
        let mut edges = Vec::new();
        for source in self.reachable() {
            for (block, &choice) in (0..).zip(&self.rows[source]) {
                edges.extend(self.edges_of(choice).iter().map(|&Edge { target, marks }| {
                    (MarkedEdge { source, target, marks }, (self.rows.split(source), block))
                }));
            }
            ws.check_edges(edges.len())?;
        }
        Ok(edges)
    }
}

/// Whether `body` accepts some word that is an infinite path of `word`.
pub fn has_accepting_run(ws: &mut Workspace, body: &Body, word: &Partial) -> Result<bool> {
    let seeds = body.initial.iter().map(|&state| [state, StateId::first()]);
    let runs = Product::with(ws, (&body.rows, word), seeds, |&choice, &next, pairs| {
        let edges = body.edges_of(choice).iter();
        edges
            .filter_map(|edge| Some((pairs.intern([edge.target, next?]), edge.marks)))
            .collect::<Vec<_>>()
    })?;
    let leaving = |source| {
        runs.table[source].iter().flatten().map(move |&(target, marks)| MarkedEdge {
            source,
            target,
            marks,
        })
    };
    let edges = runs.table.states().flat_map(leaving).collect();
    Ok(Cycles::new(runs.pairs.len(), edges, &body.acceptance).some_accepting(ws)?.is_some())
}

/// A word that `body` accepts. Its loop shows every mark of an accepting cycle, and no other.
pub fn accepted_word(ws: &mut Workspace, body: &Body) -> Result<Option<Lasso>> {
    let (edges, blocks): (Vec<MarkedEdge>, Vec<Block>) = body.live_edges(ws)?.into_iter().unzip();
    let all = Groups::collect(
        body.rows.len(),
        edges.iter().map(|e| e.source).zip(EdgeId::all(edges.len())),
    );
    let mut cycles = Cycles::new(body.rows.len(), edges, &body.acceptance);
    let Some(cycle) = cycles.some_accepting(ws)? else { return Ok(None) };
    let edges = &cycles.edges;
    let inside = Groups::collect(body.rows.len(), cycle.iter().map(|&id| (edges[id].source, id)));
    let walk = |letters: &mut Letters, along: &Groups<StateId, EdgeId>, from: &[StateId], to| {
        if from.contains(&to) {
            return Ok(Vec::new());
        }
        let path = path::search(
            letters,
            from.to_vec(),
            |state| state == to,
            |_, state, steps| {
                steps.extend(along[state].iter().map(|&id| ([blocks[id]; 2], edges[id].target)));
                Ok(())
            },
        )?;
        path.map(|path| path.word).or_bug("an accepting cycle is not connected")
    };
    let mut is_shown = vec![false; body.acceptance.mark_count()];
    let mut shows_more = |id: EdgeId| {
        let marks = body.acceptance.marks(edges[id].marks).iter();
        marks.filter(|&&mark| !std::mem::replace(&mut is_shown[mark], true)).count() > 0
    };
    let mut needed: Vec<EdgeId> = cycle.iter().copied().filter(|&id| shows_more(id)).collect();
    if needed.is_empty() {
        needed.push(cycle[0]);
    }
    let (letters, mut word) = (&mut ws.letters, Vec::new());
    for (id, next) in needed.iter().copied().circular_tuple_windows() {
        word.push(letters.least_letter([blocks[id]; 2])?);
        word.extend(walk(letters, &inside, &[edges[id].target], edges[next].source)?);
    }
    Ok(Some(Lasso {
        prefix: walk(letters, &all, &body.initial, edges[needed[0]].source)?,
        cycle: word,
    }))
}
