//! Complete automata with colors, in which a letter may have several successors.

use std::hash::Hash;

use itertools::Itertools;

use super::{Body, Choice};
use crate::ground::graph::refine::{Arrow, Classes};
use crate::ground::graph::{Interner, Partial, StateSet, Table};
use crate::ground::id::{Color, Id, StateId, id};
use crate::ground::letters::{Letters, Split};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// The steps for a state and for a block, besides one for each branch. Both allocate and hash.
const STEPS_PER_STATE: usize = 16;
const STEPS_PER_BLOCK: usize = 8;

id! {
    /// A set of branches. Sharing these keeps the quadratic edges of minimal automata linear.
    ChoiceId
}

/// An edge with a color.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Branch {
    pub target: StateId,
    pub color: Color,
}

impl Arrow for Option<Branch> {
    fn target(self) -> Option<StateId> {
        self.map(|branch| branch.target)
    }

    fn merged(self, class: &[StateId]) -> Self {
        self.map(|branch| Branch { target: class[branch.target], ..branch })
    }
}

/// All its states are reachable.
pub struct Branching {
    pub rows: Table<ChoiceId>,
    /// Sorted, and never empty.
    pub choices: Vec<Vec<Branch>>,
    pub initial: ChoiceId,
}

/// Branches to states that are not numbered yet.
pub type Branches<K> = Vec<(K, Color)>;

impl Branching {
    /// The automaton whose states are the keys that `row` reaches. Where there is no branch, one
    /// leads to a rejecting sink. Also returns each state's key, which the sink lacks.
    pub fn explore<K: Copy + Eq + Hash>(
        ws: &mut Workspace,
        initial: Branches<K>,
        mut row: impl FnMut(&mut Workspace, K) -> Result<(Split, Vec<Branches<K>>)>,
    ) -> Result<(Self, Vec<Option<K>>)> {
        let mut states: Interner<Option<K>> = Interner::default();
        let mut choices: Interner<Vec<Branch>, ChoiceId> = Interner::default();
        let mut size = 0;
        let mut choice =
            |states: &mut Interner<Option<K>>, branches: Branches<K>, size: &mut usize| {
                let sink = branches.is_empty().then_some((None, Color::REJECTING));
                let keyed = branches.into_iter().map(|(key, color)| (Some(key), color)).chain(sink);
                let named = keyed.map(|(key, color)| Branch { target: states.intern(key), color });
                let branches = named.sorted_unstable().dedup().collect_vec();
                *size += if choices.find(&branches).is_some() { 1 } else { branches.len() };
                choices.intern(branches)
            };
        let initial = choice(&mut states, initial, &mut size);
        let (mut rows, mut cells) = (Table::default(), Vec::new());
        while let Some(key) = states.visit() {
            let (split, blocks) = match key {
                Some(key) => row(ws, key)?,
                None => (Split::WHOLE, vec![Vec::new()]),
            };
            ws.spend(
                STEPS_PER_STATE
                    + blocks.iter().map(|block| STEPS_PER_BLOCK + block.len()).sum::<usize>(),
            )?;
            cells.extend(blocks.into_iter().map(|block| choice(&mut states, block, &mut size)));
            rows.push_compressed(&mut ws.letters, split, &mut cells)?;
            ws.check_edges(size)?;
        }
        Ok((Self { rows, choices: choices.into_keys(), initial }, states.into_keys()))
    }

    /// `body` with both spellings of branching taken as runs, given the color of each set of marks.
    pub fn of(
        ws: &mut Workspace,
        body: &Body,
        colors: &[Color],
    ) -> Result<(Self, Vec<Option<StateId>>)> {
        let branches = |&choice: &Choice| {
            body.edges_of(choice).iter().map(|edge| (edge.target, colors[edge.marks])).collect()
        };
        let initial = body.initial.iter().map(|&state| (state, Color(0))).collect();
        Self::explore(ws, initial, |_, q| {
            Ok((body.rows.split(q), body.rows[q].iter().map(branches).collect()))
        })
    }

    /// What the `starts` reach if each choice is replaced by some branches.
    pub fn rebranched(
        &self,
        ws: &mut Workspace,
        starts: Branches<StateId>,
        branches: impl Fn(StateId, ChoiceId) -> Branches<StateId>,
    ) -> Result<(Self, Vec<Option<StateId>>)> {
        Self::explore(ws, starts, |_, state| {
            let row = self.rows[state].iter().map(|&choice| branches(state, choice));
            Ok((self.rows.split(state), row.collect()))
        })
    }

    pub fn choice_ids(&self) -> impl Iterator<Item = ChoiceId> + Clone + use<> {
        ChoiceId::all(self.choices.len())
    }

    pub fn targets(&self, choice: ChoiceId) -> Vec<StateId> {
        self.choices[choice].iter().map(|branch| branch.target).dedup().collect()
    }

    /// The colors in use, ascending.
    pub fn colors(&self) -> Vec<Color> {
        let used = self.rows.cells().iter().unique().flat_map(|&choice| &self.choices[choice]);
        used.map(|branch| branch.color).sorted_unstable().dedup().collect()
    }

    /// The table of the branches that `keep` picks from each choice.
    pub fn filter(&self, keep: impl Fn(ChoiceId, Branch) -> bool) -> Table<StateSet> {
        let targets = |choice: ChoiceId| {
            let kept = self.choices[choice].iter().filter(|&&branch| keep(choice, branch));
            kept.map(|branch| branch.target).dedup().collect()
        };
        let sets: Vec<StateSet> = self.choice_ids().map(targets).collect();
        self.rows.map(|&choice| sets[choice].clone())
    }

    /// A deterministic tracker, and the tracker's state for each of ours. Two states that one word
    /// can lead to are merged, and so are their successors: that is Lemma 3's relation C, closed
    /// transitively by union-find. State 0 must be initial.
    pub fn tracker(&self, letters: &mut Letters) -> Result<(Partial, Vec<StateId>)> {
        let first = |choice: ChoiceId| self.choices[choice][0].target;
        let mut leaders: Vec<StateId> = self.rows.states().collect();
        let leader = |leaders: &mut Vec<StateId>, mut state: StateId| {
            while leaders[state] != state {
                leaders[state] = leaders[leaders[state]];
                state = leaders[state];
            }
            state
        };
        let siblings =
            |choice: ChoiceId| self.choices[choice].iter().map(move |b| (first(choice), b.target));
        let mut pending = self.choice_ids().flat_map(siblings).collect_vec();
        while let Some((p, q)) = pending.pop() {
            let (p, q) = (leader(&mut leaders, p), leader(&mut leaders, q));
            if p != q {
                leaders[p.max(q)] = p.min(q);
                let overlaps = letters.overlaps(self.rows.split(p), self.rows.split(q))?;
                let next = |state, block: u32| first(self.rows[state][block as usize]);
                pending.extend(overlaps.iter().map(|&(i, j)| (next(p, i), next(q, j))));
            }
        }
        let of = self.rows.states().map(|state| leader(&mut leaders, state)).collect();
        let classes = Classes { of, count: self.rows.len() }.in_order();
        let next = |&choice: &ChoiceId| Some(classes.of[first(choice)]);
        Ok((classes.quotient_with(letters, &self.rows, next)?, classes.of))
    }
}
