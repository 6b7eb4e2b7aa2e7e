//! Direct simulation between the states of a Büchi automaton (Dill, Hu and Wong-Toi, CAV 1991).
//!
//! A state *simulates* another if it can answer each of that one's edges with an edge on the same
//! letter, accepting if that one is, to a state that simulates its target. Wherever both are at
//! hand, the weaker can be dropped. We start from all pairs, and strike out those that fail.
//!
//! The automaton that guesses the `a` in `F(a & X[24]GFc)` needs this. Only the earliest guess
//! matters, but the plain subsets keep all 2²⁴ combinations. If the automaton then starts over, as
//! for `GF(a & X[24]Fc)`, the subsets and the trees must be pruned too.

use std::collections::BinaryHeap;

use itertools::Itertools;

use super::buchi::Buchi;
use crate::given::automaton::{Branch, Branching, ChoiceId};
use crate::ground::graph::{Graph, ones};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::Result;
use crate::ground::monitor::Stage;
use crate::ground::workspace::{Allowance, Workspace};

/// The relation is quadratic, so it is given up after this many steps.
const STEPS: usize = 1 << 26;
/// Those under lowered thresholds, which keep simulation in use on small automata.
const STRAINED_STEPS: usize = 1 << 10;
/// About the steps for one pair of states. Where that is too much for all pairs, it is not tried.
const STEPS_PER_PAIR: usize = 8;

/// For each state, a row with a bit for each that simulates it. Without rows, only a state itself
/// does.
#[derive(Default)]
pub struct Simulation(Vec<Vec<u64>>);

impl Simulation {
    /// About the steps that [`Self::of`] takes.
    pub fn cost(buchi: &Buchi) -> usize {
        STEPS.min(buchi.automaton.rows.len() * buchi.automaton.rows.cells().len())
    }

    /// `None` if it is too expensive.
    pub fn of(ws: &mut Workspace, buchi: &Buchi) -> Result<Option<Self>> {
        let steps = ws.threshold(STEPS).max(STRAINED_STEPS);
        if buchi.automaton.rows.len().pow(2) > steps / STEPS_PER_PAIR {
            return Ok(None);
        }
        ws.monitor.enter(Stage::Simulation);
        ws.attempt("direct simulation", Allowance::steps(steps as u64), |ws| {
            Self::refine(ws, buchi)
        })
    }

    fn refine(ws: &mut Workspace, Buchi { automaton, sccs, .. }: &Buchi) -> Result<Self> {
        let rows = &automaton.rows;
        let mut relation = Self(vec![vec![u64::MAX; rows.len().div_ceil(64)]; rows.len()]);
        let targets = |state| {
            rows[state].iter().flat_map(|&choice| automaton.targets(choice)).sorted().dedup()
        };
        let predecessors = rows.states().map(targets).collect::<Graph>().reversed();
        // The last SCCs come first, so that a state on no cycle is looked at once.
        let entry = |state: StateId| (std::cmp::Reverse(sccs.of[state]), state);
        let mut pending: BinaryHeap<_> = rows.states().map(entry).collect();
        let mut is_pending = vec![true; rows.len()];
        while let Some((_, low)) = pending.pop() {
            is_pending[low] = false;
            let mut has_changed = false;
            for high in
                relation.stronger(low).take_while(|high| high.index() < rows.len()).collect_vec()
            {
                if high != low && !relation.answers(ws, automaton, low, high)? {
                    relation.0[low][high.index() / 64] &= !(1 << (high.index() % 64));
                    has_changed = true;
                }
            }
            ws.spend(rows.len() / 64)?;
            ws.monitor.go_on()?;
            for &state in predecessors[low].iter().filter(|_| has_changed) {
                if !std::mem::replace(&mut is_pending[state], true) {
                    pending.push(entry(state));
                }
            }
        }
        Ok(relation)
    }

    fn answers(
        &self,
        ws: &mut Workspace,
        automaton: &Branching,
        low: StateId,
        high: StateId,
    ) -> Result<bool> {
        let Branching { rows, choices, .. } = automaton;
        let overlaps = ws.letters.overlaps(rows.split(low), rows.split(high))?;
        let mut steps = 1;
        let answers = overlaps.iter().all(|&(i, j)| {
            let (moves, replies) =
                (&choices[rows[low][i as usize]], &choices[rows[high][j as usize]]);
            steps += moves.len();
            moves.iter().all(|&branch| replies.iter().any(|&reply| self.beats(branch, reply)))
        });
        ws.spend(steps)?;
        Ok(answers)
    }

    fn beats(&self, branch: Branch, reply: Branch) -> bool {
        reply.color <= branch.color && self.holds(branch.target, reply.target)
    }

    fn stronger(&self, low: StateId) -> impl Iterator<Item = StateId> {
        let bits = |(index, &word)| ones(word).map(move |bit| StateId::new(64 * index + bit));
        self.0.get(low.index()).into_iter().flatten().enumerate().flat_map(bits)
    }

    pub fn is_trivial(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `high` simulates `low`.
    pub fn holds(&self, low: StateId, high: StateId) -> bool {
        let bit = |row: &Vec<u64>| row[high.index() / 64] >> (high.index() % 64) & 1 == 1;
        self.0.get(low.index()).map_or(low == high, bit)
    }

    /// Like [`Self::holds`], but of two that simulate each other only the first beats the second.
    pub fn makes_needless(&self, low: StateId, high: StateId) -> bool {
        self.holds(low, high) && (high < low || !self.holds(high, low))
    }

    /// Drops the states that others of the sorted set make needless, and returns the steps taken.
    pub fn prune(&self, states: &mut Vec<StateId>) -> usize {
        if self.is_trivial() || states.len() < 2 {
            return 0;
        }
        // The set as its words of bits, so that a state is tested against 64 others at once.
        let words = states.chunk_by(|a, b| a.index() / 64 == b.index() / 64).map(|same| {
            (same[0].index() / 64, same.iter().fold(0, |bits, q| bits | 1 << (q.index() % 64)))
        });
        let words: Vec<(usize, u64)> = words.collect();
        let steps = states.len() * (1 + words.len() / 2);
        states.retain(|&low| {
            let stronger = |&(word, bits): &(usize, u64)| {
                ones(bits & self.0[low][word]).map(move |bit| 64 * word + bit)
            };
            !words
                .iter()
                .flat_map(stronger)
                .any(|high| self.makes_needless(low, StateId::new(high)))
        });
        steps
    }

    /// The automaton with one state for those that simulate each other, and without the branches
    /// that another on the same letter beats.
    pub fn reduce(&self, ws: &mut Workspace, automaton: &Branching) -> Result<Branching> {
        let first_equal = |state: StateId| {
            self.stronger(state)
                .take_while(|&other| other < state)
                .find(|&other| self.holds(other, state))
                .unwrap_or(state)
        };
        let leaders = automaton.rows.states().map(first_equal).collect_vec();
        let best = |choice: ChoiceId| {
            let merged = automaton.choices[choice]
                .iter()
                .map(|b| Branch { target: leaders[b.target], ..*b });
            let all = merged.sorted_unstable().dedup().collect_vec();
            let is_beaten = |&branch: &Branch| {
                all.iter().any(|&other| other != branch && self.beats(branch, other))
            };
            all.iter()
                .filter(|branch| !is_beaten(branch))
                .map(|b| (b.target, b.color))
                .collect_vec()
        };
        let best = automaton.choice_ids().map(best).collect_vec();
        Ok(automaton
            .rebranched(ws, best[automaton.initial].clone(), |_, choice| best[choice].clone())?
            .0)
    }
}
