//! From a shared cycle with the wanted verdicts to a word that shows them.
//!
//! The generic word is not periodic, but a loop that no child can follow has the same verdicts.

use super::{Comparison, DIFFERENT, SharedCycle, Verdicts};
use crate::ground::graph::{Pair, Partial, Product};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::{OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;

/// A word with the given `verdicts`, when the forests read it from the states `start`.
pub struct Witness {
    pub start: Pair,
    pub word: Lasso,
    pub verdicts: Verdicts,
}

impl Comparison<'_> {
    /// A word with one of the `wanted` pairs of verdicts.
    pub fn witness(self, ws: &mut Workspace, wanted: &[Verdicts]) -> Result<Option<Witness>> {
        self.witness_from(ws, &[[StateId::first(); 2]], wanted)
    }

    /// Likewise, from one of some pairs of tracker states.
    pub fn witness_from(
        self,
        ws: &mut Workspace,
        starts: &[Pair],
        wanted: &[Verdicts],
    ) -> Result<Option<Witness>> {
        ws.monitor.enter(Stage::Comparing);
        let [left, right] = self.forests;
        let product = Product::of(ws, &left.nodes, &right.nodes, starts.iter().copied())?;
        // The SCCs near the start come last, and give the shortest words.
        for cycle in product.cycles().collect::<Vec<_>>().into_iter().rev() {
            let Some(shared) = self.find(ws, cycle.into(), wanted)? else { continue };
            let (at, cycle) = self.loop_of(ws, &shared)?;
            let end = product.pairs.iter().position(|&pair| pair == at);
            let end = StateId::new(end.or_bug("a shared cycle lies outside its product")?);
            let seeds: Vec<StateId> = StateId::all(starts.len()).collect();
            let path = product.table.path(&mut ws.letters, &seeds, end)?;
            let (word, verdicts) = (Lasso { prefix: path.word, cycle }, self.verdicts(&shared));
            return Ok(Some(Witness { start: product.pairs[path.start], word, verdicts }));
        }
        Ok(None)
    }

    /// Two tracker states, and a loop on them whose repetition has the verdicts of `shared`.
    pub fn loop_of(self, ws: &mut Workspace, shared: &SharedCycle) -> Result<(Pair, Vec<Letter>)> {
        let mut word = Vec::new();
        for side in 0..2 {
            let tokens = self.below(shared, StateId::first(), side).to_vec();
            word.extend(self.chase(shared, side).escape(ws, tokens)?);
        }
        if word.is_empty() {
            word = shared.table.cycle_through(&mut ws.letters, StateId::first())?;
        }
        Ok(([0, 1].map(|side| self.forests[side].residual[shared.pairs[0][side]]), word))
    }
}

/// Whether `forest` accepts some word that is an infinite path of `word`.
pub fn accepts_a_path(ws: &mut Workspace, forest: &Forest, word: &Partial) -> Result<bool> {
    let nothing = Forest::constant(false);
    for mut cycle in Product::of(ws, &forest.nodes, word, [[StateId::first(); 2]])?.cycles() {
        cycle.pairs.iter_mut().for_each(|pair| pair[1] = StateId::first());
        if Comparison::of(forest, &nothing).find(ws, cycle.into(), &DIFFERENT)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}
