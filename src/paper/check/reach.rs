//! Deciding Definition 1 by subset constructions.
//!
//! It holds exactly if
//!
//! - (a) the states that one word reaches agree on every verdict, and
//! - (b) from each state, a word with a run of color at least c has a run to a point from which
//!   all runs stay at c or above.

use itertools::Itertools;

use crate::given::automaton::subsets::Subsets;
use crate::given::automaton::{Branch, Branching, ChoiceId};
use crate::ground::graph::cover::Chase;
use crate::ground::graph::{Pair, Partial, Product, StateSet, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::compare::{Comparison, DIFFERENT, Witness};
use crate::paper::decompose::Chain;
use crate::paper::decompose::rerailing::{levels, pruned};
use crate::paper::rebuild::recurse_build;

/// How Definition 1 fails on a word.
#[derive(Debug)]
pub enum Flaw {
    /// Condition (a): after `after` letters, the word can be in two states that disagree.
    Disagreement { after: usize, accepting: StateId, rejecting: StateId },
    /// Condition (b), for `color`, after a run has come to `state`.
    Derailment { state: StateId, color: Color },
}

/// Why `automaton` is no rerailing automaton, with a word that shows it.
pub fn flaw(ws: &mut Workspace, automaton: &Branching) -> Result<Option<(Flaw, Lasso)>> {
    let reach = Reach::of(ws, automaton)?;
    match reach.derailment(ws)? {
        None => reach.disagreement(ws),
        found => Ok(found),
    }
}

/// The subset construction, started from each single state. The set {q} has the number of q.
struct Reach<'a> {
    automaton: &'a Branching,
    all: Table<StateSet>,
    subsets: Subsets,
}

impl<'a> Reach<'a> {
    fn of(ws: &mut Workspace, automaton: &'a Branching) -> Result<Self> {
        let all = automaton.filter(|_, _| true);
        let subsets = Subsets::of(
            ws,
            &all,
            all.states().map(|state| vec![state]),
            |_| 0,
            Construction::Subsets,
        )?;
        Ok(Self { automaton, all, subsets })
    }

    /// Decides (b). Follow one run that stays at the color or above, together with the set of all
    /// runs. In each SCC of that product, some state of the set must keep all its own runs that
    /// high.
    fn derailment(&self, ws: &mut Workspace) -> Result<Option<(Flaw, Lasso)>> {
        let automaton = self.automaton;
        for color in automaton.colors().into_iter().skip(1) {
            let high = automaton.filter(|_, branch| branch.color >= color);
            let is_high =
                |choice: ChoiceId| automaton.choices[choice].iter().all(|b| b.color >= color);
            let all_high = automaton.choice_ids().map(is_high).collect_vec();
            let stays_high = automaton.filter(|choice, _| all_high[choice]);
            let seeds = high.states().map(|state| [state, state]);
            let runs = Product::of(ws, &high, &self.subsets.table, seeds)?;
            for scc in runs.table.subgraphs() {
                let chase =
                    Chase { guide: &scc.table, follower: &stays_high, anchor: StateId::first() };
                let points = &self.subsets.sets[runs.pairs[scc.states[0]][1]];
                if chase.cover(ws, points.iter().copied())?.is_none() {
                    let cycle = chase.escape(ws, points.clone())?;
                    let seeds = high.states().collect_vec();
                    let path = runs.table.path(&mut ws.letters, &seeds, scc.states[0])?;
                    let prefix = [self.word_to(ws, path.start)?, path.word].concat();
                    let flaw = Flaw::Derailment { state: path.start, color };
                    return Ok(Some((flaw, Lasso { prefix, cycle })));
                }
            }
        }
        Ok(None)
    }

    /// Decides (a), provided that (b) holds.
    fn disagreement(&self, ws: &mut Workspace) -> Result<Option<(Flaw, Lasso)>> {
        let (tracker, mut chain) = self.languages(ws)?;
        let forest = recurse_build(ws, tracker, &mut chain)?;
        let found =
            Comparison::of(&forest, &forest).witness_from(ws, &self.siblings(), &DIFFERENT)?;
        let Some(Witness { start, mut word, verdicts }) = found else { return Ok(None) };
        let prefix = self.word_to_siblings(ws, start)?;
        let [accepting, rejecting] =
            [true, false].map(|verdict| start[usize::from(verdicts[1] == verdict)]);
        let flaw = Flaw::Disagreement { after: prefix.len(), accepting, rejecting };
        word.prefix.splice(..0, prefix);
        Ok(Some((flaw, word)))
    }

    /// A tracker and a chain that give each state its own language, provided that (b) holds.
    fn languages(&self, ws: &mut Workspace) -> Result<(Partial, Chain)> {
        let Subsets { table, sets } = &self.subsets;
        let seeds = table.states().flat_map(|set| sets[set].iter().map(move |&state| [state, set]));
        let runs =
            Product::with(ws, &pruned(self.automaton), table, seeds, |branch, &set, pairs| {
                Some(Branch { target: pairs.intern([branch.target, set?]), ..*branch })
            })?;
        let labels = runs.pairs.iter().map(|pair| pair[1]).collect_vec();
        Ok((table.clone(), levels(ws, &runs.table.complete()?, &labels)?))
    }

    /// Pairs of states after the same state and letter. If each pair agrees, (a) follows by
    /// induction on the word.
    fn siblings(&self) -> Vec<Pair> {
        let choices = self.automaton.choice_ids().map(|choice| self.automaton.targets(choice));
        choices
            .flat_map(|set| set.into_iter().tuple_windows().map(|(p, q)| [p, q]))
            .unique()
            .collect()
    }

    /// A word that leads to both of two siblings.
    fn word_to_siblings(&self, ws: &mut Workspace, pair: Pair) -> Result<Vec<Letter>> {
        let has_both = |set: &[StateId]| pair.iter().all(|state| set.binary_search(state).is_ok());
        let fork = self.all.states().find_map(|state| {
            Some((state, self.all[state].iter().position(|set| has_both(set))? as u32))
        });
        if has_both(&self.initial()) {
            return Ok(Vec::new());
        }
        let (state, block) = fork.or_bug("two siblings have no common edge")?;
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
