//! A guess at the residual classes, and splitting it by words.

use rustc_hash::FxHashMap;

use super::invariants::Invariant;
use crate::ground::graph::Groups;
use crate::ground::graph::refine::Classes;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Letter;
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::compare::Period;
use crate::paper::forest::Forest;

/// Conflicts may take this many steps for each node or pair, which keeps their cost about linear.
pub const CONFLICT_STEPS: usize = 8;

/// A class, and a loop on it whose repetition some of its states accept and others reject.
pub type Conflict = (StateId, Vec<Letter>);

/// Classes that are closed under successors and never separate two equal languages.
pub struct Guess<'a> {
    pub forest: &'a Forest,
    pub classes: Classes,
    pub members: Groups<StateId, StateId>,
    /// Whether each class may still hold different languages.
    pub is_open: Vec<bool>,
    /// The classes, as far as words have split them since.
    pub labels: Vec<StateId>,
    label_count: usize,
}

impl<'a> Guess<'a> {
    pub fn new(forest: &'a Forest, invariants: &[Invariant], classes: Classes) -> Self {
        let members = classes.members();
        let is_open = |states: &[StateId]| states.len() > 1 && !invariants[states[0]].is_complete();
        let is_open = members.iter().map(|class| is_open(class.1)).collect();
        let (labels, label_count) = (classes.of.clone(), classes.count);
        Self { forest, classes, members, is_open, labels, label_count }
    }

    pub fn is_proved(&self) -> bool {
        !self.is_open.contains(&true)
    }

    pub fn is_split(&self) -> bool {
        self.label_count > self.classes.count
    }

    /// Uses only as many conflicts as take about linear time. Closing the classes under successors
    /// afterwards often makes the splits that the others would have made.
    pub fn split_by_conflicts(
        &mut self,
        ws: &mut Workspace,
        conflicts: Vec<Conflict>,
    ) -> Result<()> {
        let mut effort = CONFLICT_STEPS * self.forest.nodes.len();
        for (class, word) in conflicts {
            let states = self.members[class].to_vec();
            self.split(ws, &states, &word)?;
            if !self.is_split() {
                return Err(Stop::Unverified("a conflict did not split a residual class"));
            }
            let Some(left) = effort.checked_sub(Period::cost(self.forest, &word, states.len()))
            else {
                break;
            };
            effort = left;
        }
        Ok(())
    }

    /// Splits each class by an equivalence, which must be that of the languages. No class is open
    /// afterwards.
    pub fn split_exactly(&mut self, is_same: impl Fn(StateId, StateId) -> bool) {
        for (_, states) in self.members.iter() {
            let mut firsts = vec![states[0]];
            for &state in &states[1..] {
                if let Some(&first) = firsts.iter().find(|&&first| is_same(first, state)) {
                    self.labels[state] = self.labels[first];
                } else {
                    self.labels[state] = StateId::new(self.label_count);
                    self.label_count += 1;
                    firsts.push(state);
                }
            }
        }
        self.is_open.fill(false);
    }

    /// Splits the `states` by their verdict on `word` repeated. It must lead from each of them to
    /// one of them.
    pub fn split(&mut self, ws: &mut Workspace, states: &[StateId], word: &[Letter]) -> Result<()> {
        ws.spend(states.len() + Period::cost(self.forest, word, states.len()))?;
        let letters = &ws.letters;
        let verdicts =
            Period::new(letters, self.forest, word, states.len())?.verdicts(letters, states)?;
        // For each label, the verdict of its first state, and the new label for the others.
        let mut halves: FxHashMap<StateId, (bool, Option<StateId>)> = FxHashMap::default();
        for (&state, verdict) in states.iter().zip(verdicts) {
            let (first_verdict, other) =
                halves.entry(self.labels[state]).or_insert((verdict, None));
            if verdict != *first_verdict {
                self.labels[state] = *other.get_or_insert_with(|| {
                    self.label_count += 1;
                    StateId::new(self.label_count - 1)
                });
            }
        }
        Ok(())
    }
}
