//! From labelled edges, one state after another, to a [`Body`].

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::body::MixtureId;
use super::{Acceptance, Body, Choice, Edge, Mark, MarksId, Spelling, Term, TermId};
use crate::ground::graph::{Groups, Interner, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagram, Diagrams, LetterSet, Overlay};
use crate::ground::limits::{self, Result, Stop};

/// The terms of an acceptance condition over numbered sets, as HOA has it.
#[derive(Default)]
pub struct SetFormula {
    pub set_count: usize,
    pub terms: Interner<Term, TermId>,
    /// The set behind each mark, and whether the mark is for the edges outside it.
    pub marks: Interner<(u32, bool), Mark>,
}

pub struct Assembler {
    acceptance: Acceptance,
    marks: Interner<(u32, bool), Mark>,
    /// The marks for the edges outside a set.
    negated: Vec<Mark>,
    rows: Table<Choice>,
    edges: Vec<Edge>,
    mixtures: Groups<MixtureId, Choice>,
    /// The edges of the current state.
    choices: Vec<Choice>,
    /// Whether two edges of some state share a letter.
    pub is_overlapping: bool,
    /// Whether some state has no edge for some letter.
    pub is_incomplete: bool,
    // Real automata repeat a few lists of labels and lists of sets over and over.
    known_overlays: FxHashMap<Vec<LetterSet>, Overlay>,
    known_sets: FxHashMap<Vec<u32>, MarksId>,
    /// The same for no set and for each single one, which most edges have.
    known_singles: Vec<Option<MarksId>>,
}

impl Assembler {
    pub fn new(SetFormula { set_count, terms, marks }: SetFormula, root: TermId) -> Self {
        Self {
            acceptance: Acceptance::new(terms.into_keys(), root, marks.len()),
            negated: Mark::all(marks.len()).filter(|&mark| marks[mark].1).collect(),
            marks,
            rows: Table::default(),
            edges: Vec::new(),
            mixtures: Groups::default(),
            choices: Vec::new(),
            is_overlapping: false,
            is_incomplete: false,
            known_overlays: FxHashMap::default(),
            known_sets: FxHashMap::default(),
            known_singles: vec![None; set_count + 1],
        }
    }

    /// Adds an edge to the current state. Several `targets` are universal branching.
    pub fn add_edge(&mut self, targets: impl Iterator<Item = StateId>, sets: &[u32]) {
        let (marks, start) = (self.marks_of(sets), self.edges.len());
        self.edges.extend(targets.map(|target| Edge { target, marks }));
        let mut choice = close_choice(&mut self.edges, start, Spelling::Existential);
        if choice.range().len() > 1 {
            choice.spelling = Spelling::Universal;
        }
        self.choices.push(choice);
    }

    /// Gives each edge the `sets` of its target, in place of its own.
    pub fn mark_by_targets(&mut self, sets: &[Vec<u32>]) {
        let marks = sets.iter().map(|sets| self.marks_of(sets)).collect_vec();
        self.edges.iter_mut().for_each(|edge| edge.marks = marks[edge.target]);
    }

    fn marks_of(&mut self, sets: &[u32]) -> MarksId {
        let single = (sets.len() < 2).then(|| sets.first().map_or(0, |&set| set as usize + 1));
        let known = match single.and_then(|index| self.known_singles.get(index)) {
            Some(&known) => known,
            None => self.known_sets.get(sets).copied(),
        };
        if let Some(known) = known {
            return known;
        }
        let sorted = sets.iter().copied().sorted().dedup().collect_vec();
        let inside = sorted.iter().filter_map(|&set| self.marks.find(&(set, false)));
        let outside = self.negated.iter().copied();
        let outside = outside.filter(|&mark| sorted.binary_search(&self.marks[mark].0).is_err());
        let marks = self.acceptance.intern(inside.chain(outside).sorted().collect());
        match single.and_then(|index| self.known_singles.get_mut(index)) {
            Some(known) => *known = Some(marks),
            None => _ = self.known_sets.insert(sets.to_vec(), marks),
        }
        marks
    }

    /// Ends the current state, given the label of each of its edges.
    pub fn end_state(&mut self, diagrams: &mut Diagrams, labels: &[LetterSet]) -> Result<()> {
        let overlay = match self.known_overlays.get(labels) {
            Some(known) => known,
            None => {
                let labels = self.join_parallel(diagrams, labels)?;
                let overlay = Overlay::of(diagrams, &labels)?;
                &*self.known_overlays.entry(labels).or_insert(overlay)
            }
        };
        let Self { choices, edges, mixtures, .. } = self;
        self.is_incomplete |= overlay.blocks().any(<[u32]>::is_empty);
        let mut room = limits::EDGES.saturating_sub(edges.len());
        for &edge in overlay.blocks().filter(|block| block.len() > 1).flatten() {
            self.is_overlapping = true;
            room = room.checked_sub(choices[edge as usize].range().len()).ok_or(Stop::Diagram)?;
        }
        let cells = overlay.blocks().map(|block| {
            if let [edge] = block[..] {
                return choices[edge as usize];
            }
            let (start, mut spelling) = (edges.len(), Spelling::Existential);
            let offered = block.iter().map(|&edge| choices[edge as usize]);
            offered.clone().for_each(|choice| edges.extend_from_within(choice.range()));
            if offered.clone().any(|choice| choice.spelling == Spelling::Universal) {
                spelling = Spelling::Mixed(MixtureId::new(mixtures.len()));
                mixtures.push(offered);
            }
            close_choice(edges, start, spelling)
        });
        self.rows.push(overlay.split, cells);
        choices.clear();
        Ok(())
    }

    /// The labels, after those of edges with the same targets and marks are joined where they
    /// overlap. Twenty such edges on a proposition each would else cut the letters into 2²⁰ blocks.
    fn join_parallel(
        &mut self,
        diagrams: &mut Diagrams,
        labels: &[LetterSet],
    ) -> Result<Vec<LetterSet>> {
        let edges_of = |index: usize| &self.edges[self.choices[index].range()];
        let order = (0..labels.len()).sorted_by_key(|&index| edges_of(index)).collect_vec();
        let mut joined = labels.to_vec();
        for parallel in order.chunk_by(|&a, &b| edges_of(a) == edges_of(b)) {
            let (mut union, mut overlap) = (Diagram::FALSE, false);
            for &index in parallel {
                overlap = overlap || diagrams.and(union, labels[index])? != Diagram::FALSE;
                union = diagrams.or(union, labels[index])?;
            }
            // Other labels stay as written, so that the next state finds their overlay.
            if overlap {
                parallel.iter().for_each(|&index| joined[index] = Diagram::FALSE);
                joined[parallel[0]] = union;
                self.is_overlapping = true;
            }
        }
        Ok(joined)
    }

    /// The targets of all edges, for a caller that learns their final names only in the end.
    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        self.edges.iter_mut().map(|edge| &mut edge.target)
    }

    /// `starts` has a list of states for each `Start:` line.
    pub fn finish(self, starts: &[Vec<StateId>], claims_rerailing: bool) -> Body {
        let Self { rows, edges, acceptance, mixtures, .. } = self;
        let initial = starts.iter().flatten().copied().unique().collect();
        Body {
            rows,
            edges,
            initial,
            acceptance,
            starts: starts.to_vec(),
            mixtures,
            claims_rerailing,
        }
    }
}

/// Makes a choice of the edges from `start` on, without repetitions.
fn close_choice(edges: &mut Vec<Edge>, start: usize, spelling: Spelling) -> Choice {
    if edges.len() - start > 1 {
        let distinct = edges.drain(start..).sorted_unstable().dedup();
        edges.extend(distinct);
    }
    Choice { start: start as u32, end: edges.len() as u32, spelling }
}
