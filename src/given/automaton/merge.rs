//! Merging the bisimilar states and the parallel edges of a nondeterministic automaton.
//!
//! This is about linear, and what follows it is quadratic or worse: the simulations in the states,
//! and the counter for Büchi sets in the edges. Ten thousand initial states that are copies of one
//! need it, and so does one state with a loop for each of 3,000 Büchi sets.

use itertools::Itertools;

use super::{Acceptance, Body, Choice, Edge, Mark, Spelling, Term, TermId};
use crate::ground::graph::refine::{hash_key, refine};
use crate::ground::graph::{Groups, Interner, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Letters, Split};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

struct RowMerger<'a> {
    body: &'a Body,
    acceptance: Acceptance,
    /// For each mark, whether it occurs under `Fin`.
    is_fin: Vec<bool>,
    /// Sets of edges to classes.
    choices: Interner<Vec<Edge>>,
}

impl Body {
    /// An automaton with the same language. There must be no universal branching.
    pub fn merged(&self, ws: &mut Workspace) -> Result<Self> {
        let mut merger = RowMerger::new(self);
        ws.spend(self.rows.cells().len() + self.edges.len())?;
        let sign = |letters: &mut _, state, class: &_, cells: &mut _| {
            merger.row(letters, state, class, cells)
        };
        let classes = refine(ws, &vec![(); self.rows.len()], || self.graph(), hash_key, sign)?;
        let classes = classes.in_order();
        merger.choices = Interner::default();
        let (mut rows, mut cells) = (Table::default(), Vec::new());
        for state in classes.representatives() {
            let split = merger.row(&mut ws.letters, state, &classes.of, &mut cells)?;
            rows.push(split, cells.drain(..));
        }
        let mut edges = Vec::new();
        let place = |choice: Vec<Edge>| {
            let start = edges.len() as u32;
            edges.extend(choice);
            Choice { start, end: edges.len() as u32, spelling: Spelling::Existential }
        };
        let choices = merger.choices.into_keys().into_iter().map(place).collect_vec();
        let initial = self.initial.iter().map(|&state| classes.of[state]).unique().collect_vec();
        Ok(Self {
            rows: rows.map(|&choice| choices[choice]),
            edges,
            starts: initial.iter().map(|&state| vec![state]).collect(),
            initial,
            acceptance: merger.acceptance,
            mixtures: Groups::default(),
            claims_rerailing: false,
        })
    }
}

impl<'a> RowMerger<'a> {
    fn new(body: &'a Body) -> Self {
        let acceptance = body.acceptance.clone();
        let mut is_fin = vec![false; acceptance.mark_count()];
        for term in TermId::all(acceptance.term_count()) {
            if let &Term::Fin(mark) = acceptance.term(term) {
                is_fin[mark] = true;
            }
        }
        Self { body, acceptance, is_fin, choices: Interner::default() }
    }

    /// Writes the row of `state` into `cells`, with each target replaced by its `class`.
    fn row(
        &mut self,
        letters: &mut Letters,
        state: StateId,
        class: &[StateId],
        cells: &mut Vec<StateId>,
    ) -> Result<Split> {
        let body = self.body;
        for &choice in &body.rows[state] {
            let edges = body.edges_of(choice).iter();
            let edges = edges.map(|edge| Edge { target: class[edge.target], ..*edge });
            let edges = edges.sorted_unstable().dedup().collect_vec();
            let mut joined = Vec::new();
            for parallel in edges.chunk_by(|a, b| a.target == b.target) {
                self.join(parallel, &mut joined);
            }
            joined.sort_unstable();
            cells.push(self.choices.intern(joined));
        }
        letters.compress(body.rows.split(state), cells)
    }

    /// A run can take `parallel` edges in turn. So those that agree on the marks under `Fin`
    /// are as good as one edge with all their marks.
    fn join(&mut self, parallel: &[Edge], joined: &mut Vec<Edge>) {
        if let [only] = parallel {
            return joined.push(*only);
        }
        let with_fin_marks = |edge: &Edge| {
            let marks = self.acceptance.marks(edge.marks).iter().copied();
            (marks.filter(|&mark| self.is_fin[mark]).collect::<Vec<Mark>>(), edge.marks)
        };
        let sorted = parallel.iter().map(with_fin_marks).sorted_unstable().collect_vec();
        for alike in sorted.chunk_by(|a, b| a.0 == b.0) {
            let marks = alike.iter().flat_map(|&(_, marks)| self.acceptance.marks(marks)).copied();
            let marks = self.acceptance.intern(marks.sorted_unstable().dedup().collect());
            joined.push(Edge { marks, ..parallel[0] });
        }
    }
}
