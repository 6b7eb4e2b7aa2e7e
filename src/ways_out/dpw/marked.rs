//! Deterministic parity automata with their colors on states.

use rustc_hash::FxHashMap;

use crate::given::automaton::{Acceptance, Deterministic, Edge};
use crate::ground::graph::refine::bisimilar;
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;
use crate::paper::rebuild;

/// It is complete, starts in state 0 and reaches all its states.
#[derive(Clone)]
pub struct Marked {
    pub rows: Table<StateId>,
    pub colors: Vec<Color>,
}

impl Marked {
    /// What is left in reach if all edges into `from` lead to `to` instead, and the old number of
    /// each state.
    pub fn redirected(&self, from: StateId, to: StateId) -> (Self, Vec<StateId>) {
        let moved = |state| if state == from { to } else { state };
        let mut kept: Interner<StateId> = [moved(StateId::first())].into_iter().collect();
        let mut rows = Table::default();
        while let Some(state) = kept.visit() {
            let targets = self.rows[state].iter().map(|&target| kept.intern(moved(target)));
            rows.push(self.rows.split(state), targets);
        }
        let kept = kept.into_keys();
        (Self { rows, colors: kept.iter().map(|&state| self.colors[state]).collect() }, kept)
    }

    /// The verdict on a word, if all edges into `from` lead to `to` instead.
    pub fn accepts_redirected(
        &self,
        ws: &mut Workspace,
        word: &Lasso,
        from: StateId,
        to: StateId,
    ) -> Result<bool> {
        let moved = |state| if state == from { to } else { state };
        // Where some letters lead, and the least color on the way.
        let mut read = |mut state, letters: &[Letter]| -> Result<(StateId, Color)> {
            ws.spend(letters.len())?;
            let mut least = self.colors[state];
            for letter in letters {
                state = moved(*self.rows.read(&ws.letters, state, letter)?);
                least = least.min(self.colors[state]);
            }
            Ok((state, least))
        };
        let (mut state, _) = read(moved(StateId::first()), &word.prefix)?;
        let (mut laps, mut colors) = (FxHashMap::default(), Vec::new());
        while !laps.contains_key(&state) {
            laps.insert(state, colors.len());
            let (next, least) = read(state, &word.cycle)?;
            colors.push(least);
            state = next;
        }
        Ok(colors[laps[&state]..].iter().min().is_some_and(|least| least.is_even()))
    }

    pub fn merge_bisimilar(self, ws: &mut Workspace) -> Result<Self> {
        let classes = bisimilar(ws, &self.rows.map(|&target| Some(target)), &self.colors)?;
        Ok(Self {
            rows: classes.quotient_with(&mut ws.letters, &self.rows, |&to| classes.of[to])?,
            colors: classes.representatives().iter().map(|&state| self.colors[state]).collect(),
        })
    }

    pub fn cycle_forest(&self, ws: &mut Workspace) -> Result<Forest> {
        let count = self.colors.iter().max().map_or(0, |color| color.0) + 2;
        let acceptance = &Acceptance::parity(count);
        let edge = |state, &target: &StateId| Edge {
            target,
            marks: acceptance.of_color(self.colors[state]),
        };
        let rows = self.rows.select(self.rows.states(), edge);
        rebuild::cycle_forest(ws, &Deterministic { rows, acceptance })
    }
}
