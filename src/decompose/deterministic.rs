//! Deterministic automata as a source: a component is a cycle, and its candidates are its largest
//! sub-cycles with the opposite verdict. No product is needed.

use super::cycles::{Cycle, Cycles, EdgeId, MarkedEdge};
use super::{Context, Source};
use crate::automaton::{Acceptance, Body, Edge};
use crate::graph::refine::{Arrow, bisimilar};
use crate::graph::{Floating, Partial, Piece, Table};
use crate::id::{Id, StateId};
use crate::letters::{Block, Split};
use crate::limits::Result;
use crate::workspace::{Stage, Workspace};

/// A complete deterministic automaton that starts in state 0 and reaches all its states.
pub struct Deterministic<'a> {
    pub rows: Table<Edge>,
    pub acceptance: &'a Acceptance,
}

/// Where an automaton branches.
#[derive(Clone, Copy, Debug)]
pub enum Fork {
    AtStart,
    At(StateId, Block),
}

impl Arrow for Edge {
    fn target(self) -> Option<StateId> {
        Some(self.target)
    }

    fn merged(self, class: &[StateId]) -> Self {
        Self { target: class[self.target], ..self }
    }
}

impl<'a> Deterministic<'a> {
    /// The reachable part of `body`, with a rejecting sink for its missing edges.
    pub fn of(body: &'a Body) -> std::result::Result<Self, Fork> {
        if body.initial.len() > 1 {
            return Err(Fork::AtStart);
        }
        let reachable = body.reachable();
        let dead = Edge { target: StateId::new(reachable.len()), marks: body.acceptance.dead };
        let mut names = vec![dead.target; body.rows.len()];
        let mut needs_sink = reachable.is_empty();
        for (index, &state) in reachable.iter().enumerate() {
            names[state] = StateId::new(index);
            for (block, choice) in (0..).zip(&body.rows[state]) {
                needs_sink |= choice.range().is_empty();
                if choice.range().len() > 1 {
                    return Err(Fork::At(state, (body.rows.split(state), block)));
                }
            }
        }
        let mut rows = body.rows.select(reachable, |_, &choice| match body.edges_of(choice) {
            [edge, ..] => Edge { target: names[edge.target], ..*edge },
            [] => dead,
        });
        if needs_sink {
            rows.push(Split::WHOLE, [dead]);
        }
        Ok(Self { rows, acceptance: &body.acceptance })
    }

    /// Merges the states that show the same marks on every word. That is cheap, and often leaves
    /// little for the comparison of languages.
    pub fn merge_bisimilar(self, ws: &mut Workspace) -> Result<Self> {
        ws.progress.enter(Stage::Merging);
        let classes = bisimilar(ws, &self.rows, &vec![(); self.rows.len()])?;
        if classes.is_discrete() {
            return Ok(self);
        }
        Ok(Self { rows: classes.quotient(&mut ws.letters, &self.rows)?, ..self })
    }

    /// The automaton tracks its own residuals, though it may have several states for one.
    pub fn tracker(&self) -> Partial {
        self.rows.map(|edge| Some(edge.target))
    }

    /// A source for that tracker.
    pub fn source(&self) -> impl Source {
        let rows = &self.rows;
        let leaving = |source| {
            rows[source].iter().map(move |&Edge { target, marks }| MarkedEdge {
                source,
                target,
                marks,
            })
        };
        let cycles =
            Cycles::new(rows.len(), rows.states().flat_map(leaving).collect(), self.acceptance);
        AlternatingCycles { rows, cycles, local: vec![StateId::first(); rows.len()] }
    }
}

struct AlternatingCycles<'a> {
    rows: &'a Table<Edge>,
    /// Its edges are numbered like the cells of `rows`.
    cycles: Cycles<'a>,
    /// Scratch space: the name of each state inside the component at hand.
    local: Vec<StateId>,
}

impl AlternatingCycles<'_> {
    fn name_locally(&mut self, states: &[StateId]) {
        for (index, &state) in states.iter().enumerate() {
            self.local[state] = StateId::new(index);
        }
    }

    /// The table of a cycle, given its states.
    fn cut_out(&mut self, cycle: &Cycle, states: &[StateId]) -> Partial {
        self.name_locally(states);
        let mut table = Partial::default();
        let mut edges = cycle.iter().peekable();
        for &state in states {
            let cells = self.rows.range(state).map(|cell| {
                let edge = edges.next_if(|edge| edge.index() == cell)?;
                Some(self.local[self.cycles.edges[*edge].target])
            });
            table.push(self.rows.split(state), cells);
        }
        table
    }
}

impl Source for AlternatingCycles<'_> {
    type Origin = Cycle;

    fn size(&self) -> usize {
        self.rows.len()
    }

    fn root(&mut self, _: &mut Workspace, scc: Piece) -> Result<Context<Cycle>> {
        let cells = scc.states.iter().flat_map(|&state| self.rows.range(state));
        let inside = cells.zip(scc.table.cells()).filter(|(_, target)| target.is_some());
        let cycle: Cycle = inside.map(|(cell, _)| EdgeId::new(cell)).collect();
        Ok(Context::root(scc, self.cycles.accepts(&cycle), cycle))
    }

    fn candidates(
        &mut self,
        ws: &mut Workspace,
        context: &Context<Cycle>,
    ) -> Result<Vec<(Floating, Cycle)>> {
        let cycles = self.cycles.maximal(ws, context.origin.clone(), !context.accepting)?;
        let sources = |cycle: &Cycle| self.cycles.by_source(cycle).map(|out| out.0).collect();
        let states: Vec<Vec<StateId>> = cycles.iter().map(sources).collect();
        self.name_locally(&context.residuals);
        let labels = |states: &Vec<StateId>| states.iter().map(|&q| self.local[q]).collect();
        let labels: Vec<Vec<StateId>> = states.iter().map(labels).collect();
        let candidates = itertools::izip!(cycles, states, labels).map(|(cycle, states, labels)| {
            (Floating { table: self.cut_out(&cycle, &states), labels }, cycle)
        });
        Ok(candidates.collect())
    }
}
