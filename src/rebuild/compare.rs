//! Finding a word on which two forests give chosen verdicts.
//!
//! This takes the place of the game of Lemma 11. Take an SCC in the product of two components. If
//! no child on either side covers it, its generic word has the verdicts of those two components.

use crate::graph::cover::Chase;
use crate::graph::{Pair, Partial, Product};
use crate::id::{Id, StateId};
use crate::letters::{Lasso, Letter};
use crate::limits::Result;
use crate::workspace::{Stage, Workspace};

use super::Forest;

/// A verdict for each of the two forests.
pub type Verdicts = [bool; 2];

pub const DIFFERENT: [Verdicts; 2] = [[true, false], [false, true]];

#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub forests: [&'a Forest; 2],
    /// Whether the second forest is a guess, in which a word may end in several components with
    /// different verdicts. The search then follows all of them.
    pub second_is_guess: bool,
}

/// An SCC whose generic word has the verdicts sought. Its pairs are nodes of the two forests.
pub struct Conflict(Product);

/// A word with the given `verdicts`, when the forests read it from the states `start`.
pub struct Witness {
    pub start: Pair,
    pub word: Lasso,
    pub verdicts: Verdicts,
}

impl<'a> Comparison<'a> {
    pub fn of(left: &'a Forest, right: &'a Forest) -> Self {
        Self { forests: [left, right], second_is_guess: false }
    }

    /// A word with one of the `wanted` pairs of verdicts, from one of the pairs of tracker states.
    pub fn witness(
        self,
        ws: &mut Workspace,
        starts: &[Pair],
        wanted: &[Verdicts],
    ) -> Result<Option<Witness>> {
        ws.progress.enter(Stage::Comparing);
        let [left, right] = self.forests;
        let product = Product::of(ws, (&left.nodes, &right.nodes), starts.iter().copied())?;
        // The SCCs near the start come last, and give the shortest words.
        for cycle in product.cycles().collect::<Vec<_>>().iter().rev() {
            for &verdicts in wanted {
                let Some(conflict) = self.conflict(ws, cycle, verdicts)? else { continue };
                let (at, cycle) = self.cycle_of(ws, &conflict)?;
                let end = product.pairs.iter().position(|&pair| pair == at).unwrap_or_default();
                let seeds: Vec<StateId> = StateId::all(starts.len()).collect();
                let path = product.table.path(&mut ws.letters, &seeds, StateId::new(end))?;
                let word = Lasso { prefix: path.word, cycle };
                return Ok(Some(Witness { start: product.pairs[path.start], word, verdicts }));
            }
        }
        Ok(None)
    }

    /// Looks inside an SCC of pairs of tracker states.
    pub fn conflict(
        self,
        ws: &mut Workspace,
        cycle: &Product,
        wanted: Verdicts,
    ) -> Result<Option<Conflict>> {
        let mut pending = Vec::new();
        let mut current: Option<Product> = None;
        loop {
            let cycle = current.as_ref().unwrap_or(cycle);
            let Some((side, seeds)) = self.way_down(ws, cycle, wanted)? else {
                let (table, pairs) = (cycle.table.clone(), cycle.pairs.clone());
                return Ok(Some(Conflict(Product { table, pairs })));
            };
            if !seeds.is_empty() {
                let lower = Product::of(ws, (&cycle.table, &self.forests[side].nodes), seeds)?;
                for mut inner in lower.cycles() {
                    for pair in &mut inner.pairs {
                        let [outer, node] = *pair;
                        *pair = cycle.pairs[outer];
                        pair[side] = node;
                    }
                    pending.push(inner);
                }
            }
            let Some(next) = pending.pop() else { return Ok(None) };
            current = Some(next);
        }
    }

    /// The side on which the wanted words of `cycle` must lie deeper, and the pairs of a state of
    /// the cycle and a child node where they can be. `None` if the generic word is one of them.
    fn way_down(
        self,
        ws: &mut Workspace,
        cycle: &Product,
        wanted: Verdicts,
    ) -> Result<Option<(usize, Vec<Pair>)>> {
        let all = |side: usize| {
            let under = |q| self.below(cycle, q, side).iter().map(move |&node| [q, node]);
            Some((side, cycle.table.states().flat_map(under).collect()))
        };
        let is_wrong =
            |&side: &usize| self.forests[side].is_accepting(cycle.pairs[0][side]) != wanted[side];
        let is_bare = |&side: &usize| {
            let forest = self.forests[side];
            forest.component_of[cycle.pairs[0][side]]
                .is_none_or(|id| forest.children[id].is_empty())
        };
        // A side that cannot go down ends the search at once.
        if let Some(side) = (0..2).filter(is_wrong).max_by_key(is_bare) {
            return Ok(all(side));
        }
        for side in 0..2 {
            let tokens = self.below(cycle, StateId::first(), side).iter().copied();
            if let Some(pair) = self.chase(&cycle.table, side).cover(ws, tokens)? {
                return Ok(if side == 1 && self.second_is_guess {
                    all(side)
                } else {
                    Some((side, vec![pair]))
                });
            }
        }
        Ok(None)
    }

    /// Two tracker states, and a loop on them whose repetition has the conflict's verdicts.
    pub fn cycle_of(
        self,
        ws: &mut Workspace,
        Conflict(cycle): &Conflict,
    ) -> Result<(Pair, Vec<Letter>)> {
        let mut word = Vec::new();
        for side in 0..2 {
            let tokens = self.below(cycle, StateId::first(), side).to_vec();
            word.extend(self.chase(&cycle.table, side).escape(&mut ws.letters, tokens)?);
        }
        if word.is_empty() {
            word = cycle.table.cycle_through(&mut ws.letters, StateId::first())?;
        }
        Ok(([0, 1].map(|side| self.forests[side].residual[cycle.pairs[0][side]]), word))
    }

    fn below(self, cycle: &Product, state: StateId, side: usize) -> &'a [StateId] {
        &self.forests[side].below[cycle.pairs[state][side]]
    }

    fn chase<'c>(
        self,
        guide: &'c Partial,
        side: usize,
    ) -> Chase<'c, Option<StateId>, Option<StateId>>
    where
        'a: 'c,
    {
        Chase { guide, follower: &self.forests[side].nodes, anchor: StateId::first() }
    }
}
