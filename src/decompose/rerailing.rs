//! Rerailing automata: their chains (Lemma 3), and the subset constructions behind Definition 1.
//!
//! Definition 1 holds exactly if (a) the states that one word reaches agree on every verdict, and
//! (b) from each state, a word with a run of color at least c has a run to a point from which all
//! runs stay at c or above.

use itertools::Itertools;

use super::subsets::Subsets;
use super::{Branch, Branching, Chain, ChoiceId};
use crate::graph::cover::Chase;
use crate::graph::{Floating, Pair, Partial, Product, StateSet, Table};
use crate::id::{Color, Id, StateId};
use crate::letters::{Lasso, Letter};
use crate::limits::Result;
use crate::workspace::Workspace;

/// Keeps any one branch per state and letter. By (b), a word with a run of color at least c has
/// a suffix on which all runs from some state stay that high, so the choice does not matter.
fn pruned(automaton: &Branching) -> Table<Branch> {
    automaton.rows.map(|&choice| automaton.choices[choice][0])
}

/// The chain whose levels are the edges of at least each color.
fn levels(ws: &mut Workspace, edges: &Table<Branch>, labels: &[StateId]) -> Result<Chain> {
    let colors = edges.cells().iter().map(|branch| branch.color).unique().sorted_unstable();
    // Neighbouring colors with the same verdict need no level between them.
    let colors = colors.dedup_by(|a, b| a.is_even() == b.is_even()).collect_vec();
    let level = |&least: &Color| Floating {
        table: edges.map(|branch| (branch.color >= least).then_some(branch.target)),
        labels: labels.to_vec(),
    };
    Chain::new(ws, colors[0].is_even(), colors[1..].iter().map(level))
}

/// Lemma 3: a tracker and a chain for the language, provided that Definition 1 holds.
pub fn decompose(ws: &mut Workspace, automaton: &Branching) -> Result<(Partial, Chain)> {
    let (tracker, labels) = automaton.tracker(&mut ws.letters)?;
    Ok((tracker, levels(ws, &pruned(automaton), &labels)?))
}

/// The sets of states that a word leads to from any single state. State q is the set {q}.
pub struct Reach<'a> {
    automaton: &'a Branching,
    all: Table<StateSet>,
    subsets: Subsets,
}

/// A word on which (b) fails for `color`, after a run has come to `state`.
pub struct Derailment {
    pub state: StateId,
    pub color: Color,
    pub word: Lasso,
}

impl<'a> Reach<'a> {
    pub fn of(ws: &mut Workspace, automaton: &'a Branching) -> Result<Self> {
        let all = automaton.filter(|_, _| true);
        let subsets = Subsets::of(ws, &all, all.states().map(|state| vec![state]))?;
        Ok(Self { automaton, all, subsets })
    }

    /// Decides (b). It fails exactly if, in the product of one high run with the set of all runs,
    /// some SCC has no point that keeps all its runs high for as long as the SCC goes on.
    pub fn derailment(&self, ws: &mut Workspace) -> Result<Option<Derailment>> {
        let automaton = self.automaton;
        for color in automaton.colors().into_iter().skip(1) {
            let high = automaton.filter(|_, branch| branch.color >= color);
            let is_high =
                |choice: ChoiceId| automaton.choices[choice].iter().all(|b| b.color >= color);
            let all_high = automaton.choice_ids().map(is_high).collect_vec();
            let rails = automaton.filter(|choice, _| all_high[choice]);
            let seeds = high.states().map(|state| [state, state]);
            let runs = Product::of(ws, (&high, &self.subsets.table), seeds)?;
            for scc in runs.table.pieces() {
                let chase = Chase { guide: &scc.table, follower: &rails, anchor: StateId::first() };
                let points = &self.subsets.sets[runs.pairs[scc.states[0]][1]];
                if chase.cover(ws, points.iter().copied())?.is_none() {
                    let cycle = chase.escape(&mut ws.letters, points.clone())?;
                    let seeds = high.states().collect_vec();
                    let path = runs.table.path(&mut ws.letters, &seeds, scc.states[0])?;
                    let prefix = [self.word_to(ws, path.start)?, path.word].concat();
                    return Ok(Some(Derailment {
                        state: path.start,
                        color,
                        word: Lasso { prefix, cycle },
                    }));
                }
            }
        }
        Ok(None)
    }

    /// A tracker and a chain that give each state its own language, provided that (b) holds.
    pub fn languages(&self, ws: &mut Workspace) -> Result<(Partial, Chain)> {
        let Subsets { table, sets } = &self.subsets;
        let seeds = table.states().flat_map(|set| sets[set].iter().map(move |&state| [state, set]));
        let runs =
            Product::with(ws, (&pruned(self.automaton), table), seeds, |branch, set, pairs| {
                let target = set.map_or(branch.target, |set| pairs.intern([branch.target, set]));
                Branch { target, ..*branch }
            })?;
        let labels = runs.pairs.iter().map(|pair| pair[1]).collect_vec();
        Ok((table.clone(), levels(ws, &runs.table, &labels)?))
    }

    /// Pairs of states after the same state and letter. If each pair agrees, (a) follows by
    /// induction on the word.
    pub fn siblings(&self) -> Vec<Pair> {
        let choices = self.automaton.choice_ids().map(|choice| self.automaton.targets(choice));
        choices
            .flat_map(|set| set.into_iter().tuple_windows().map(|(p, q)| [p, q]))
            .unique()
            .collect()
    }

    /// A word that leads to both of two siblings.
    pub fn word_to_siblings(&self, ws: &mut Workspace, pair: Pair) -> Result<Vec<Letter>> {
        let has_both = |set: &[StateId]| pair.iter().all(|state| set.binary_search(state).is_ok());
        let fork = self.all.states().find_map(|state| {
            Some((state, self.all[state].iter().position(|set| has_both(set))? as u32))
        });
        let Some((state, block)) = fork.filter(|_| !has_both(&self.initial())) else {
            return Ok(Vec::new());
        };
        let mut word = self.word_to(ws, state)?;
        word.push(ws.letters.least_letter([(self.all.split(state), block); 2])?);
        Ok(word)
    }

    fn initial(&self) -> Vec<StateId> {
        self.automaton.targets(self.automaton.initial)
    }

    fn word_to(&self, ws: &mut Workspace, state: StateId) -> Result<Vec<Letter>> {
        Ok(self.all.path(&mut ws.letters, &self.initial(), state)?.word)
    }
}
