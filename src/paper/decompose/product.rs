//! A Boolean combination of two forests as a source. Neither is made deterministic.
//!
//! The tracker is the product of the two trackers. A component is a shared cycle of two components,
//! and its candidates are the shared cycles inside it on which the connective has the other value.

use std::ops::ControlFlow;

use itertools::{Itertools, iproduct};

use super::{Context, Source};
use crate::ground::graph::{Interner, Pair, Partial, Product, Subgraph};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;
use crate::paper::compare::{Comparison, SharedCycle, Verdicts};
use crate::paper::forest::{Floating, Forest};

/// The steps for a state of the tracker and for each of its cells, which are built and then
/// compressed.
const STEPS_PER_STATE: usize = 8;
const STEPS_PER_CELL: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Xor,
}

impl Connective {
    pub fn of(self, [left, right]: Verdicts) -> bool {
        match self {
            Self::And => left && right,
            Self::Or => left || right,
            Self::Xor => left != right,
        }
    }

    /// The value with which one operand settles the result: false for `And`, and true for `Or`.
    pub fn dominant(self) -> Option<bool> {
        (self != Self::Xor).then_some(self == Self::Or)
    }
}

pub struct ForestProduct<'a> {
    comparison: Comparison<'a>,
    connective: Connective,
    /// For each state of the tracker, the states of the two operands. `None` stands for all pairs
    /// in which one side has settled the verdict, as it no longer matters what the other does.
    pairs: Vec<Option<Pair>>,
}

impl<'a> ForestProduct<'a> {
    /// The tracker, and a source for it.
    pub fn new(
        ws: &mut Workspace,
        connective: Connective,
        forests @ [left, right]: [&'a Forest; 2],
    ) -> Result<(Partial, Self)> {
        ws.monitor.enter(Stage::Combining);
        let settled = forests.map(|forest| forest.settled(connective.dominant()?));
        let key = |[p, q]: Pair| (settled[0] != Some(p) && settled[1] != Some(q)).then_some([p, q]);
        let mut pairs: Interner<_> = [key([StateId::first(); 2])].into_iter().collect();
        let (mut tracker, mut cells) = (Partial::default(), Vec::new());
        while let Some(pair) = pairs.visit() {
            let Some([p, q]) = pair else {
                tracker.push(Split::WHOLE, [Some(pairs.intern(None))]);
                continue;
            };
            let (split, overlaps) = ws.letters.meet(left.nodes.split(p), right.nodes.split(q))?;
            for &(i, j) in overlaps.iter() {
                let next = left.nodes[p][i as usize].zip(right.nodes[q][j as usize]);
                cells.push(Some(pairs.intern(key(next.or_bug("a tracker lacks an edge")?.into()))));
            }
            ws.spend(STEPS_PER_STATE + STEPS_PER_CELL * cells.len())?;
            tracker.push_compressed(&mut ws.letters, split, &mut cells)?;
            ws.check_edges(tracker.cells().len())?;
            ws.check_states(
                Construction::Product,
                pairs.len(),
                left.nodes.len() + right.nodes.len(),
            )?;
        }
        let comparison = Comparison::of(left, right);
        Ok((tracker, Self { comparison, connective, pairs: pairs.into_keys() }))
    }
}

impl Source for ForestProduct<'_> {
    /// `None` where the verdict is settled.
    type Origin = Option<Product>;

    fn size(&self) -> usize {
        self.comparison.forests.iter().map(|forest| forest.nodes.len()).sum()
    }

    fn root(&mut self, ws: &mut Workspace, scc: Subgraph) -> Result<Context<Self::Origin>> {
        let Some(pairs) = scc.states.iter().map(|&state| self.pairs[state]).collect() else {
            let verdict = self.connective.dominant().or_bug("nothing can settle the verdict")?;
            return Ok(Context::root(scc, verdict, None));
        };
        let shared =
            self.comparison.settle(ws, Product { table: scc.table.clone(), pairs }.into())?;
        let accepting = self.connective.of(self.comparison.verdicts(&shared));
        let SharedCycle { table, pairs, labels: image } = shared;
        Ok(Context { image, ..Context::root(scc, accepting, Some(Product { table, pairs })) })
    }

    fn candidates(
        &mut self,
        ws: &mut Workspace,
        context: &Context<Self::Origin>,
    ) -> Result<Vec<(Floating, Self::Origin)>> {
        let Some(Product { table, pairs }) = context.origin.clone() else { return Ok(Vec::new()) };
        let wanted = iproduct!([false, true], [false, true]).map(Verdicts::from);
        let wanted = wanted.filter(|&pair| self.connective.of(pair) != context.accepting);
        let mut candidates = Vec::new();
        let start = SharedCycle { table, pairs, labels: context.image.clone() };
        self.comparison.search(
            ws,
            start,
            &wanted.collect_vec(),
            |SharedCycle { table, pairs, labels }| {
                candidates.push((
                    Floating { table: table.clone(), labels },
                    Some(Product { table, pairs }),
                ));
                ControlFlow::<()>::Continue(())
            },
        )?;
        Ok(candidates)
    }
}
