//! What an alternating automaton demands of the rest of a word: positive Boolean formulas over its
//! states, in disjunctive normal form.
//!
//! A *demand* is a set of states that must all accept, and an *obligation* offers a choice of
//! demands. A demand that includes another of the same choice is dropped. The transitions of a
//! state are a decision diagram whose leaves are obligations.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::ground::graph::Interner;
use crate::ground::id::{Id, StateId, id};
use crate::ground::letters::Diagram;
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;

id! {
    /// A set of duties.
    DemandId
}

id! {
    /// A set of demands.
    ObligationId
}

/// A state must accept. It *owes* an accepting edge if it was reached by another kind. A demand
/// then lists it twice, with and without the debt, so that it includes the demand in which it owes
/// none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty {
    pub state: StateId,
    pub owes: bool,
}

pub struct Obligations {
    /// All sorted.
    pub demands: Interner<Vec<Duty>, DemandId>,
    obligations: Interner<Vec<DemandId>, ObligationId>,
    known: FxHashMap<(Connective, [ObligationId; 2]), ObligationId>,
    work: usize,
}

impl Default for Obligations {
    /// Obligation 0 is false and 1 is true, so a set of letters already is a diagram of
    /// obligations.
    fn default() -> Self {
        let demands = [Vec::new()].into_iter().collect();
        let obligations = [Vec::new(), vec![DemandId::first()]].into_iter().collect();
        Self { demands, obligations, known: FxHashMap::default(), work: 0 }
    }
}

impl Obligations {
    pub fn demands_of(&self, leaf: u32) -> &[DemandId] {
        &self.obligations[ObligationId::new(leaf as usize)]
    }

    pub fn demand(&mut self, duties: Vec<Duty>) -> DemandId {
        self.work += duties.len();
        self.demands.intern(duties)
    }

    /// On every letter, go to `state`.
    pub fn go_to(&mut self, state: StateId, owes: bool) -> Diagram {
        let duties = [false, true].into_iter().take(1 + usize::from(owes));
        let demand = self.demand(duties.map(|owes| Duty { state, owes }).collect());
        Diagram::leaf(self.obligations.intern(vec![demand]).index() as u32)
    }

    /// All of the `rows`, or any of them.
    pub fn join(
        &mut self,
        ws: &mut Workspace,
        connective: Connective,
        rows: impl IntoIterator<Item = Diagram>,
    ) -> Result<Diagram> {
        let neutral = Diagram::leaf((connective == Connective::And).into());
        rows.into_iter().try_fold(neutral, |all, row| match all {
            _ if all == neutral => Ok(row),
            _ => self
                .on_leaves(ws, [all, row], |store, ws, pair| store.join_two(ws, connective, pair)),
        })
    }

    /// The same transitions, but nothing is owed after them.
    pub fn forgiven(&mut self, ws: &mut Workspace, row: Diagram) -> Result<Diagram> {
        self.on_leaves(ws, [row, Diagram::FALSE], |store, _, [obligation, _]| {
            let demands = store.obligations[obligation].clone();
            let forgiven = |demand| {
                store.demand(
                    store.demands[demand].iter().copied().filter(|duty| !duty.owes).collect(),
                )
            };
            let demands = demands.into_iter().map(forgiven).collect();
            Ok(store.weakest(demands))
        })
    }

    fn on_leaves(
        &mut self,
        ws: &mut Workspace,
        [left, right]: [Diagram; 2],
        leaves: impl Fn(&mut Self, &Workspace, [ObligationId; 2]) -> Result<ObligationId>,
    ) -> Result<Diagram> {
        let (mut diagrams, mut outcome) = (std::mem::take(&mut ws.letters.diagrams), Ok(()));
        let before = self.work;
        let result = diagrams.combine(left, right, |left, right| {
            let pair = [left, right].map(|leaf| ObligationId::new(leaf as usize));
            self.work += 4;
            let leaf = outcome.and_then(|()| leaves(self, ws, pair));
            outcome = leaf.map(drop);
            // After a failure the diagram is thrown away, so its leaves no longer matter.
            leaf.map_or(0, |obligation| obligation.index() as u32)
        });
        ws.letters.diagrams = diagrams;
        ws.spend(self.work - before).and(outcome).and(result)
    }

    fn join_two(
        &mut self,
        ws: &Workspace,
        connective: Connective,
        mut pair: [ObligationId; 2],
    ) -> Result<ObligationId> {
        pair.sort_unstable();
        match (pair[0].index(), connective) {
            (0, Connective::And) | (1, Connective::Or) => return Ok(pair[0]),
            (0 | 1, _) => return Ok(pair[1]),
            _ => {}
        }
        if let Some(&known) = self.known.get(&(connective, pair)) {
            return Ok(known);
        }
        let [left, right] = pair.map(|obligation| self.obligations[obligation].clone());
        let count = if connective == Connective::And {
            left.len() * right.len()
        } else {
            left.len() + right.len()
        };
        ws.check_states(Construction::Alternation, count, 0)?;
        self.work += 8 * count + count * count / 4;
        ws.check_edges(self.work / 2)?;
        let demands = if connective == Connective::And {
            let both = |(&first, &second)| {
                self.demand(
                    self.demands[first]
                        .iter()
                        .merge(&self.demands[second])
                        .dedup()
                        .copied()
                        .collect(),
                )
            };
            left.iter().cartesian_product(&right).map(both).collect()
        } else {
            [left, right].concat()
        };
        let result = self.weakest(demands);
        self.known.insert((connective, pair), result);
        Ok(result)
    }

    /// The obligation with those of the `demands` that include no other.
    fn weakest(&mut self, mut demands: Vec<DemandId>) -> ObligationId {
        demands.sort_unstable_by_key(|&demand| (self.demands[demand].len(), demand));
        let includes = |large: DemandId, small: DemandId| {
            let mut duties = self.demands[large].iter();
            self.demands[small].iter().all(|duty| duties.contains(duty))
        };
        let mut kept: Vec<DemandId> = Vec::new();
        for demand in demands {
            if !kept.iter().any(|&smaller| includes(demand, smaller)) {
                kept.push(demand);
            }
        }
        self.obligations.intern(kept)
    }
}
