//! From any automaton that is read on finite traces to its DFA, by the subset construction.

use itertools::Itertools;

use super::dfa::{Dfa, Step};
use crate::given::automaton::{Body, Term};
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;

/// Whether it is clear which edges are marked: the acceptance is Büchi, or a constant.
pub fn has_plain_marks(body: &Body) -> bool {
    let acceptance = &body.acceptance;
    let terms = (0..acceptance.term_count()).map(|term| acceptance.term(Id::new(term)));
    // One `Fin` is for the sink.
    acceptance.mark_count() <= 2 && terms.filter(|term| matches!(term, Term::Fin(_))).count() == 1
}

impl Dfa {
    /// The traces with a run whose last edge is marked. `body` must have no universal branching.
    pub fn of_automaton(ws: &mut Workspace, body: &Body) -> Result<Self> {
        let acceptance = &body.acceptance;
        let is_marked = |marks| {
            let has = |mark| acceptance.marks(marks).contains(&mark);
            acceptance.evaluate(has, |mark| !has(mark))[acceptance.root()]
        };
        let marked =
            body.edges.iter().map(|edge| edge.marks).unique().filter(|&marks| is_marked(marks));
        let marked = marked.collect_vec();
        let mut subsets: Interner<Vec<StateId>> = [body.initial.clone()].into_iter().collect();
        let mut rows = Table::default();
        while let Some(subset) = subsets.visit() {
            let (mut split, mut blocks) = (Split::WHOLE, vec![(Vec::new(), false)]);
            for state in subset {
                let (meet, overlaps) = ws.letters.meet(split, body.rows.split(state))?;
                let extended = |&(i, j): &(u32, u32)| {
                    let (mut targets, accepts) = blocks[i as usize].clone();
                    let edges = body.edges_of(body.rows[state][j as usize]);
                    targets.extend(edges.iter().map(|edge| edge.target));
                    (targets, accepts || edges.iter().any(|edge| marked.contains(&edge.marks)))
                };
                (split, blocks) = (meet, overlaps.iter().map(extended).collect());
                ws.check_edges(
                    rows.cells().len() + blocks.iter().map(|block| block.0.len()).sum::<usize>(),
                )?;
            }
            let step = |(targets, accepts): (Vec<StateId>, bool)| Step {
                target: subsets.intern(targets.into_iter().sorted_unstable().dedup().collect()),
                accepts,
            };
            ws.spend(blocks.len())?;
            rows.push_compressed(
                &mut ws.letters,
                split,
                &mut blocks.into_iter().map(step).collect(),
            )?;
            ws.check_states(Construction::Safra, subsets.len(), body.rows.len() + 1)?;
        }
        Self::minimal(ws, &rows)
    }
}
