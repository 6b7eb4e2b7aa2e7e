//! Choosing the order in which many languages are combined.
//!
//! The result is canonical, so the order decides only the cost, but by orders of magnitude.
//! Languages that share propositions constrain each other, and their product often shrinks. That of
//! unrelated ones never does, so it is put off. SYNTCOMP's `full_arbiter` for 6 needs this order.
//! Only a bounded number of operands wait at a time.
//!
//! One operand can settle the result, as the empty language does for an intersection. So a step
//! that meets a limit is only reported in the end, and only if no operand has settled it.

use itertools::Itertools;

use super::growth::check_first_letter;
use super::unrelated::check_product;
use crate::ground::id::{Id, StateId};
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::workspace::Workspace;
use crate::paper::decompose::{Connective, ForestProduct};
use crate::paper::forest::{Forest, Stored};
use crate::paper::rebuild;

/// How many operands may wait. More give more choice, and take more memory.
const WAITING: usize = 128;
/// The steps for combining two languages, however small.
const STEP: usize = 512;

/// From this size on, a step takes a good part of a second, so it pays to look where the growth leads.
const COSTLY_EDGES: usize = 1 << 15;

/// Operands over one numbering of the propositions, on their way to a single language.
pub struct Pool {
    connective: Connective,
    operands: Vec<Pooled>,
    /// The result, once no further operand can change it.
    settled: Option<Stored>,
    /// The limit that a step has met.
    refusal: Option<Stop>,
}

struct Pooled {
    language: Stored,
    /// A bit for each proposition that matters to it.
    support: [u64; limits::PROPOSITIONS / 64],
}

/// Whether a minimal `language` is the result, whatever the other operands are.
pub fn settles(language: &Stored, connective: Connective) -> bool {
    let forest = &language.forest;
    forest.nodes.len() == 1 && connective.dominant() == Some(forest.is_accepting(StateId::first()))
}

impl Pool {
    pub fn new(connective: Connective) -> Self {
        Self { connective, operands: Vec::new(), settled: None, refusal: None }
    }

    /// The combination of minimal `languages`. This may use up the workspace's store.
    pub fn of(
        ws: &mut Workspace,
        connective: Connective,
        languages: Vec<Stored>,
    ) -> Result<Stored> {
        if let Some(result) = languages.iter().find(|language| settles(language, connective)) {
            return Ok(result.clone());
        }
        let mut pool = Self::new(connective);
        languages.into_iter().try_for_each(|language| pool.add(ws, language))?;
        pool.finish(ws)
    }

    /// `language` must be minimal. This may use up the workspace's store.
    pub fn add(&mut self, ws: &mut Workspace, language: Stored) -> Result<()> {
        self.keep(language)?;
        if self.operands.len() > ws.threshold(WAITING).max(2) {
            // Emptying half the pool at once lets the newcomers meet each other.
            while self.operands.len() > ws.threshold(WAITING / 2).max(1) {
                match self.step(ws, false) {
                    Err(stop @ (Stop::States(..) | Stop::Edges(_) | Stop::Diagram)) => {
                        self.refusal = Some(stop);
                        self.operands.clear();
                        ws.take_diagrams();
                    }
                    other => other?,
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self, ws: &mut Workspace) -> Result<Stored> {
        while self.operands.len() > 1 {
            self.step(ws, true)?;
        }
        match (self.settled, self.refusal, self.operands.pop()) {
            (Some(result), ..) => Ok(result),
            (_, Some(stop), _) => Err(stop),
            (.., Some(operand)) => Ok(operand.language),
            _ => Stored::take(ws, Forest::constant(self.connective == Connective::And)),
        }
    }

    fn keep(&mut self, language: Stored) -> Result<()> {
        if settles(&language, self.connective) {
            self.operands.clear();
            self.settled = Some(language);
        } else if self.settled.is_none() && self.refusal.is_none() {
            self.operands.push(Pooled::new(language)?);
        }
        Ok(())
    }

    /// Combines the pair that promises to be cheapest. If the pool `is_complete`, no other operand
    /// will come.
    fn step(&mut self, ws: &mut Workspace, is_complete: bool) -> Result<()> {
        let cost = |&[i, j]: &[usize; 2]| self.operands[i].cost_with(&self.operands[j]);
        let pairs = (0..self.operands.len()).array_combinations();
        let pair @ [first, second] =
            pairs.min_by_key(cost).or_bug("there is nothing to combine")?;
        let (are_all_unrelated, _) = cost(&pair);
        if is_complete && are_all_unrelated {
            let forests = self.operands.iter().map(|operand| &*operand.language.forest);
            check_product(ws, self.connective, forests)?;
        }
        ws.spend(STEP + self.operands.len().pow(2) / 4)?;
        let [right, left] = [second, first].map(|index| self.operands.remove(index).language);
        let forests = [left.load(ws, None)?, right.load(ws, None)?];
        drop((left, right));
        let larger = forests[0].tracker_len().max(forests[1].tracker_len());
        let (tracker, product) = ForestProduct::new(ws, self.connective, forests.each_ref())?;
        let forest = rebuild::from_source(ws, tracker, product)?;
        // By half or more.
        let is_growing = 2 * forest.tracker_len() >= 3 * larger;
        let is_costly = forest.nodes.cells().len() > COSTLY_EDGES;
        self.keep(Stored::take(ws, forest)?)?;
        if is_growing && is_costly && self.operands.len() > 2 {
            let languages = self.operands.iter().map(|operand| &operand.language).collect_vec();
            check_first_letter(ws, self.connective, &languages)?;
        }
        Ok(())
    }
}

impl Pooled {
    fn new(language: Stored) -> Result<Self> {
        let mut support = [0; limits::PROPOSITIONS / 64];
        for bit in language.forest.nodes.support(&language.diagrams)? {
            support[bit as usize / 64] |= 1 << (bit % 64);
        }
        Ok(Self { language, support })
    }

    /// Whether they share no proposition, and a bound on the edges of their product.
    fn cost_with(&self, other: &Self) -> (bool, u64) {
        let are_unrelated = self.support.iter().zip(&other.support).all(|(a, b)| a & b == 0);
        let size = |operand: &Self| operand.language.forest.nodes.cells().len() as u64;
        (are_unrelated, size(self) * size(other))
    }
}
