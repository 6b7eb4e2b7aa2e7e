//! The cycles of a graph under any acceptance formula.
//!
//! A cycle here is any strongly connected set of edges, and its verdict is that of a run that takes
//! just those edges for ever. To find a sub-cycle with another verdict, some marks must go: drop
//! their edges, split the rest into SCCs, and look again. Where the formula leaves a choice of
//! marks, each is tried. This is the generic emptiness check of Baier et al. (ATVA 2019).

use itertools::Itertools;

use super::{Acceptance, Mark, MarksId, Term, TermId};
use crate::ground::graph::{Graph, Groups, SccId};
use crate::ground::id::{Id, StateId, id};
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;

/// Evaluating a term takes less than following an edge, so this many count as one step.
const TERMS_PER_STEP: usize = 2;

id! {
    /// A position in [`Cycles::edges`].
    EdgeId
}

#[derive(Clone, Copy)]
pub struct MarkedEdge {
    pub source: StateId,
    pub target: StateId,
    pub marks: MarksId,
}

/// A strongly connected set of edges, in ascending order.
pub type Cycle = Vec<EdgeId>;

pub struct Cycles<'a> {
    /// Grouped by source.
    pub edges: Vec<MarkedEdge>,
    pub acceptance: &'a Acceptance,
    /// Scratch space: all 0 between calls, so that a small cycle costs little.
    local: Vec<StateId>,
}

/// What a cycle must do to get the wanted verdict.
enum Demand {
    Nothing,
    Impossible,
    Avoid(Vec<Mark>),
    /// Get the verdict on one of these terms.
    Choose(Vec<TermId>),
}

impl<'a> Cycles<'a> {
    pub fn new(states: usize, edges: Vec<MarkedEdge>, acceptance: &'a Acceptance) -> Self {
        Self { edges, acceptance, local: vec![StateId::first(); states] }
    }

    pub fn accepts(&self, cycle: &[EdgeId]) -> bool {
        let seen = self.marks(cycle);
        self.acceptance.evaluate(|mark| seen[mark], |mark| !seen[mark])[self.acceptance.root()]
    }

    /// The SCCs of all edges, each before those that reach it.
    pub fn outermost(&mut self) -> Vec<Cycle> {
        self.sccs(EdgeId::all(self.edges.len()).collect())
    }

    /// The cycles with the `verdict` that lie in no other, and perhaps some that do.
    pub fn all_maximal(&mut self, ws: &mut Workspace, verdict: bool) -> Result<Vec<Cycle>> {
        let mut cycles = Vec::new();
        for scc in self.outermost() {
            cycles.extend(self.maximal(ws, scc, verdict)?);
        }
        Ok(cycles)
    }

    pub fn some_accepting(&mut self, ws: &mut Workspace) -> Result<Option<Cycle>> {
        // The SCCs near the start come last, and give the shortest words.
        for scc in self.outermost().into_iter().rev() {
            if let Some(cycle) = self.sub_cycles(ws, scc, true, 1)?.pop() {
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }

    /// Sub-cycles with the `verdict`, such that every other one lies inside one of them. These are
    /// the children in the alternating cycle decomposition, perhaps with some redundant ones.
    pub fn maximal(
        &mut self,
        ws: &mut Workspace,
        cycle: Cycle,
        verdict: bool,
    ) -> Result<Vec<Cycle>> {
        self.sub_cycles(ws, cycle, verdict, usize::MAX)
    }

    fn sub_cycles(
        &mut self,
        ws: &mut Workspace,
        cycle: Cycle,
        verdict: bool,
        most: usize,
    ) -> Result<Vec<Cycle>> {
        let mut cycles = Vec::new();
        // Each entry has the terms that its sub-cycles must decide as wanted. A term that was
        // chosen stays among them, so a Rabin condition branches once per pair and not at every
        // depth.
        let mut pending = vec![(cycle, vec![self.acceptance.root()])];
        let (mut choices, mut edges) = (0, 0);
        while let Some((cycle, goals)) = pending.pop().filter(|_| cycles.len() < most) {
            ws.spend(cycle.len() + self.acceptance.term_count() / TERMS_PER_STEP)?;
            match self.demand(&cycle, &goals, verdict) {
                Demand::Nothing => cycles.push(cycle),
                Demand::Impossible => {}
                Demand::Avoid(marks) => {
                    let smaller = self.avoiding(cycle, &marks).into_iter();
                    pending.extend(smaller.map(|sub| (sub, goals.clone())));
                }
                Demand::Choose(terms) => {
                    choices += terms.len();
                    edges += terms.len() * (cycle.len() + self.acceptance.term_count());
                    ws.check_states(Construction::Cycles, choices, self.edges.len())?;
                    ws.check_edges(edges)?;
                    let with = |&term| (cycle.clone(), [&goals[..], &[term]].concat());
                    pending.extend(terms.iter().map(with));
                }
            }
        }
        Ok(cycles)
    }

    /// The largest sub-cycles without the `marks`, which are sorted.
    pub fn avoiding(&mut self, mut cycle: Cycle, marks: &[Mark]) -> Vec<Cycle> {
        let shown = |edge: &EdgeId| self.acceptance.marks(self.edges[*edge].marks);
        cycle.retain(|edge| shown(edge).iter().all(|mark| marks.binary_search(mark).is_err()));
        self.sccs(cycle)
    }

    /// Which marks the edges show.
    pub fn marks(&self, cycle: &[EdgeId]) -> Vec<bool> {
        let mut seen = vec![false; self.acceptance.mark_count()];
        for &edge in cycle {
            self.acceptance
                .marks(self.edges[edge].marks)
                .iter()
                .for_each(|&mark| seen[mark] = true);
        }
        seen
    }

    fn demand(&self, cycle: &[EdgeId], goals: &[TermId], verdict: bool) -> Demand {
        let seen = self.marks(cycle);
        let now = self.acceptance.evaluate(|mark| seen[mark], |mark| !seen[mark]);
        // Dropping edges can remove marks but never add one, which bounds what a term can become.
        let best =
            self.acceptance.evaluate(|mark| verdict && seen[mark], |mark| verdict || !seen[mark]);
        if goals.iter().any(|&goal| best[goal] != verdict) {
            return Demand::Impossible;
        }
        let (mut avoid, mut choice) = (Vec::new(), None);
        // The latest goal comes first, so that a choice once made is not offered again.
        let mut unmet = goals.to_vec();
        while let Some(term) = unmet.pop() {
            match self.acceptance.term(term) {
                _ if now[term] == verdict => {}
                Term::Inf(mark) | Term::Fin(mark) => avoid.push(*mark),
                Term::All(operands) if verdict => unmet.extend(operands),
                Term::Any(operands) if !verdict => unmet.extend(operands),
                _ => match self.options(term, verdict, &best)[..] {
                    [only] => unmet.push(only),
                    ref several => choice = choice.or_else(|| Some(several.to_vec())),
                },
            }
        }
        avoid.sort_unstable();
        match choice {
            _ if !avoid.is_empty() => Demand::Avoid(avoid),
            Some(options) => Demand::Choose(options),
            None => Demand::Nothing,
        }
    }

    /// The distinct terms that could each give `term` the verdict, however they are bracketed.
    pub fn options(&self, term: TermId, verdict: bool, best: &[bool]) -> Vec<TermId> {
        let (mut options, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            match (self.acceptance.term(term), verdict) {
                _ if best[term] != verdict => {}
                (Term::Any(operands), true) | (Term::All(operands), false) => {
                    pending.extend(operands)
                }
                _ => options.push(term),
            }
        }
        options.sort_unstable();
        options.dedup();
        options
    }

    /// The edges of a cycle, by the state that they leave.
    pub fn by_source<'c>(
        &self,
        edges: &'c [EdgeId],
    ) -> impl Iterator<Item = (StateId, &'c [EdgeId])> {
        let groups = edges.chunk_by(|&a, &b| self.edges[a].source == self.edges[b].source);
        groups.map(|group| (self.edges[group[0]].source, group))
    }

    /// For each of so many `states`, the positions of the `cycles` that pass through it.
    pub fn through<'c>(
        &self,
        states: usize,
        cycles: impl Iterator<Item = &'c Cycle>,
    ) -> Groups<StateId, usize> {
        let visits =
            |(index, cycle): (_, &'c Cycle)| self.by_source(cycle).map(move |out| (out.0, index));
        Groups::collect(states, cycles.enumerate().flat_map(visits).collect_vec().into_iter())
    }

    pub fn sccs(&mut self, edges: Vec<EdgeId>) -> Vec<Cycle> {
        // The graph has an edge for each of ours. Its state 0 stands for all states outside.
        let mut local = std::mem::take(&mut self.local);
        let sources = self.by_source(&edges).map(|out| out.0).collect_vec();
        for (index, &source) in sources.iter().enumerate() {
            local[source] = StateId::new(index + 1);
        }
        let mut graph = Graph::with_capacity(sources.len() + 1, edges.len());
        graph.push([]);
        for (_, out) in self.by_source(&edges) {
            graph.push(out.iter().map(|&edge| self.edges[edge].target));
        }
        // Scattered states are looked up in loops of their own, where the cache misses overlap.
        let graph = graph.map(|&target| local[target]);
        sources.into_iter().for_each(|source| local[source] = StateId::first());
        self.local = local;
        let sccs = graph.sccs();
        let entered = graph.map(|&target| sccs.of[target]);
        let inside = entered.iter().flat_map(|(source, entered_here)| {
            let (scc, out) = (sccs.of[source], &edges[entered.range(source)]);
            entered_here.iter().copied().zip(out.iter().copied()).filter(move |edge| edge.0 == scc)
        });
        let cycles: Groups<SccId, EdgeId> = Groups::collect(sccs.len(), inside);
        cycles.iter().filter(|cycle| !cycle.1.is_empty()).map(|cycle| cycle.1.to_vec()).collect()
    }
}
