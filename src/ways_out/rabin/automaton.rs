//! Putting the roots together, and checking the result.

use itertools::Itertools;

use super::on_states::{align, on_states};
use super::pairs::Pairs;
use super::watch::watching;
use crate::given::automaton::{
    Acceptance, Branch, Deterministic, Edge, Mark, MarksId, Term, TermId,
};
use crate::ground::graph::Interner;
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::forest::{Flat, Forest};
use crate::paper::rebuild;
use crate::ways_out::present::Numbering;
use crate::ways_out::resolution::{Resolution, connect};
use crate::ways_out::sets::WithSets;
use crate::ways_out::verify::verify;

/// Listing a set takes less than following an edge, so this many count as one step.
const SETS_PER_STEP: usize = 4;

/// It starts in state 0. Each pair is a `Fin` set, followed by its `Inf` sets.
pub struct GeneralizedRabin {
    automaton: WithSets,
    /// How many `Inf` sets each pair has.
    lengths: Vec<u32>,
    is_state_based: bool,
}

impl GeneralizedRabin {
    /// With its marks on edges. If no component of `forest` has two nodes with one residual, the
    /// states are those of the tracker.
    pub fn of(ws: &mut Workspace, forest: &Forest) -> Result<Self> {
        let mut roots = Vec::new();
        for root in forest.roots() {
            let mut pairs = Pairs::of(ws, forest, root)?;
            let (resolution, leaves) = watching(ws, forest, root, &pairs.watched)?;
            pairs.prune(ws, &leaves)?;
            roots.push((pairs, resolution, leaves));
        }
        // The empty language gets a pair too, so that no reader meets a condition without sets.
        let mut lengths = vec![0];
        roots.iter().for_each(|(pairs, ..)| pairs.make_room(&mut lengths));
        let count = lengths.len() + lengths.iter().sum::<u32>() as usize;
        if count > limits::ACCEPTANCE_SETS {
            return Err(Stop::Sets);
        }
        let mut sets: Interner<Vec<u32>, MarksId> = [Vec::new()].into_iter().collect();
        let mut resolutions = Vec::new();
        for (pairs, Resolution { rows, nodes }, leaves) in roots {
            ws.spend(leaves.len() * count / SETS_PER_STEP)?;
            let marks =
                leaves.iter().map(|left| sets.intern(pairs.sets(&lengths, left))).collect_vec();
            let color = |old: Color| Color(marks[old.0 as usize].index() as u32);
            let rows =
                rows.map(|cell| cell.map(|step| Branch { color: color(step.color), ..step }));
            resolutions.push(Resolution { rows, nodes }.merge_bisimilar(ws)?);
        }
        let rows = connect(ws, forest, &resolutions, |color| MarksId::new(color.0 as usize))?;
        Ok(Self { automaton: WithSets { rows, sets }, lengths, is_state_based: false })
    }

    pub fn len(&self) -> usize {
        self.automaton.rows.len()
    }

    /// The most states that one letter can lead to. Its product with a model has at most so many
    /// states for each of the model's.
    pub fn states_per_letter(&self, ws: &mut Workspace) -> Result<usize> {
        let mut rows = self.automaton.rows.clone();
        if !align(ws, &mut rows)? {
            return Ok(self.len());
        }
        let targets =
            |block: usize| rows.states().map(|state| rows[state][block].target).unique().count();
        Ok((0..rows[StateId::first()].len()).map(targets).max().unwrap_or(1))
    }

    /// Puts all edges of a state into the same sets.
    pub fn with_marks_on_states(mut self, ws: &mut Workspace) -> Result<Self> {
        let guard = |(fin, length): (u32, u32)| (0..=length).map(move |at| (at > 0).then_some(fin));
        let guards = self.pairs().flat_map(guard).collect_vec();
        let start = on_states(ws, &mut self.automaton, &guards)?;
        self.automaton.put_in_order(start, Vec::new(), None);
        Ok(Self { is_state_based: true, ..self })
    }

    /// The states in their final order, compared with `minimal`. A color is the number of a list
    /// of sets.
    pub fn finish(mut self, ws: &mut Workspace, minimal: &Forest) -> Result<(Flat, Numbering)> {
        let alike = vec![(); self.len()];
        let start = self.automaton.merge_bisimilar(ws, &alike)?[StateId::first()];
        let automaton = &self.automaton;
        let is_sink = |&state: &StateId| match automaton.rows[state] {
            [edge] => edge.target == state && automaton.is_in(edge, 0),
            _ => false,
        };
        let sink = automaton.rows.states().find(is_sink);
        let names = self.automaton.put_in_order(start, Vec::new(), sink);
        let forest = self.cycle_forest(ws)?;
        verify(ws, &forest, minimal)?;
        let sink = sink.and_then(|sink| names[sink]);
        let flat = self.automaton.flat(sink, |marks| Color(marks.index() as u32));
        Ok((flat, Numbering::generalized_rabin(self.lengths, self.automaton.sets.into_keys())))
    }

    /// The `Fin` set of each pair, and the number of its `Inf` sets.
    fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        let next =
            |fin: &mut u32, &length| Some((std::mem::replace(fin, *fin + 1 + length), length));
        self.lengths.iter().scan(0, next)
    }

    /// Its alternating cycle decomposition.
    pub fn cycle_forest(&self, ws: &mut Workspace) -> Result<Forest> {
        let (mut terms, mut pairs, mut count) = (Vec::new(), Vec::new(), 0);
        for (fin, length) in self.pairs() {
            let first = terms.len();
            terms.push(Term::Fin(Mark::new(fin as usize)));
            terms.extend((1..=length).map(|at| Term::Inf(Mark::new((fin + at) as usize))));
            terms.push(Term::All((first..terms.len()).map(TermId::new).collect()));
            pairs.push(TermId::new(terms.len() - 1));
            count += 1 + length as usize;
        }
        terms.push(Term::Any(pairs));
        let root = TermId::new(terms.len() - 1);
        let mut acceptance = Acceptance::new(terms, root, count);
        let WithSets { rows, sets } = &self.automaton;
        let as_marks = |id| sets[id].iter().map(|&set| Mark::new(set as usize)).collect();
        let marks =
            MarksId::all(sets.len()).map(|id| acceptance.intern(as_marks(id))).collect_vec();
        // A run sees the same sets if they sit on the edges into a state. Then the copies of a
        // state merge again, which saves most of the work.
        let seen =
            |edge: &Edge| if self.is_state_based { rows[edge.target][0] } else { *edge }.marks;
        let rows = rows.map(|edge| Edge { marks: marks[seen(edge)], ..*edge });
        rebuild::bisimulation_cycle_forest(ws, Deterministic { rows, acceptance: &acceptance })
    }
}
