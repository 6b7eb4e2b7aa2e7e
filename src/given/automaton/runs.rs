//! Questions about the runs of a nondeterministic automaton. They need no minimization.

use itertools::Itertools;

use super::{Body, Choice, Cycles, Edge, EdgeId, MarkedEdge};
use crate::ground::graph::{Groups, Partial, Product, path};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Block, Lasso, Letters};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;

impl Body {
    /// The edges that a run can take, and the first of each state. The others of a state follow in
    /// the order of its row.
    pub fn cycles(&self, ws: &mut Workspace) -> Result<(Cycles<'_>, Vec<EdgeId>)> {
        let (mut edges, mut first_edge) = (Vec::new(), vec![EdgeId::first(); self.rows.len()]);
        for source in self.reachable() {
            first_edge[source] = EdgeId::new(edges.len());
            let leaving = self.rows[source].iter().flat_map(|&choice| self.edges_of(choice));
            edges.extend(leaving.map(|&Edge { target, marks }| MarkedEdge {
                source,
                target,
                marks,
            }));
            ws.check_edges(edges.len())?;
        }
        ws.spend(edges.len())?;
        Ok((Cycles::new(self.rows.len(), edges, &self.acceptance), first_edge))
    }

    /// The letters of the edges of [`Self::cycles`].
    fn blocks(&self) -> Vec<Block> {
        let of_state = |state| {
            let repeated = move |(block, choice): (u32, &Choice)| {
                std::iter::repeat_n((self.rows.split(state), block), choice.range().len())
            };
            (0..).zip(&self.rows[state]).flat_map(repeated)
        };
        self.reachable().into_iter().flat_map(of_state).collect()
    }
}

/// Whether `body` accepts some word that is an infinite path of `word`.
pub fn has_accepting_run(ws: &mut Workspace, body: &Body, word: &Partial) -> Result<bool> {
    let seeds = body.initial.iter().map(|&state| [state, StateId::first()]);
    let runs = Product::with(ws, &body.rows, word, seeds, |&choice, &next, pairs| {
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
    let (mut cycles, blocks) = (body.cycles(ws)?.0, body.blocks());
    let Some(cycle) = cycles.some_accepting(ws)? else { return Ok(None) };
    let edges = &cycles.edges;
    let all = Groups::collect(
        body.rows.len(),
        edges.iter().map(|e| e.source).zip(EdgeId::all(edges.len())),
    );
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
