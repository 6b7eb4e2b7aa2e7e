//! Complete deterministic automata for finite traces, and their Boolean operations.
//!
//! A trace is accepted if its last edge accepts. So no automaton says anything about the empty trace, and
//! each language has one minimal automaton.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::ground::graph::refine::{Arrow, bisimilar};
use crate::ground::graph::{Interner, Product, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagrams, Import, Split};
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub target: StateId,
    /// Whether a trace that ends with this edge is accepted.
    pub accepts: bool,
}

/// A minimal automaton that starts in state 0.
#[derive(Clone)]
pub struct Dfa {
    pub rows: Table<Step>,
}

/// One in canonical form, with a store of its own. Cloning it is cheap.
#[derive(Clone)]
pub struct StoredDfa {
    pub diagrams: Arc<Diagrams>,
    pub dfa: Arc<Dfa>,
}

impl Arrow for Step {
    fn target(self) -> Option<StateId> {
        Some(self.target)
    }

    fn merged(self, class: &[StateId]) -> Self {
        Self { target: class[self.target], ..self }
    }
}

impl Dfa {
    /// The automaton for `rows`, all of which can be reached.
    pub fn minimal(ws: &mut Workspace, rows: &Table<Step>) -> Result<Self> {
        let classes = bisimilar(ws, rows, &vec![(); rows.len()])?;
        Ok(Self { rows: classes.quotient(&mut ws.letters, rows)? })
    }

    /// All traces, or none.
    pub fn constant(accepts: bool) -> Self {
        let mut rows = Table::default();
        rows.push(Split::WHOLE, [Step { target: StateId::first(), accepts }]);
        Self { rows }
    }

    pub fn complement(&self) -> Self {
        Self { rows: self.rows.map(|&step| Step { accepts: !step.accepts, ..step }) }
    }

    /// Whether all traces from `state` on get this verdict.
    pub fn is_settled(&self, state: StateId, accepts: bool) -> bool {
        self.rows[state] == [Step { target: state, accepts }]
    }

    pub fn settled(&self, accepts: bool) -> Option<StateId> {
        self.rows.states().find(|&state| self.is_settled(state, accepts))
    }

    pub fn product(
        &self,
        ws: &mut Workspace,
        connective: Connective,
        other: &Self,
    ) -> Result<Self> {
        // Once one side has settled the verdict, the state of the other is of no interest.
        let [ours, theirs] = [self, other].map(|side| side.settled(connective.dominant()?));
        let first = StateId::first();
        let cell = |left: &Step, right: &Step, pairs: &mut Interner<_>| {
            let pair = match [left.target, right.target] {
                [state, _] if Some(state) == ours => [state, first],
                [_, state] if Some(state) == theirs => {
                    [ours.unwrap_or(first), ours.map_or(state, |_| first)]
                }
                pair => pair,
            };
            let accepts = match connective {
                Connective::And => left.accepts && right.accepts,
                Connective::Or => left.accepts || right.accepts,
                Connective::Xor => left.accepts != right.accepts,
            };
            Step { target: pairs.intern(pair), accepts }
        };
        let product = Product::with(ws, &self.rows, &other.rows, [[first; 2]], cell)?;
        let result = Self::minimal(ws, &product.table)?;
        ws.check_states(
            Construction::Product,
            result.rows.len(),
            self.rows.len() + other.rows.len(),
        )?;
        Ok(result)
    }

    /// Combines the two smallest, again and again.
    pub fn combined(
        ws: &mut Workspace,
        connective: Connective,
        operands: Vec<Self>,
    ) -> Result<Self> {
        let entry = |dfa: &Self, index| Reverse((dfa.rows.len(), dfa.rows.cells().len(), index));
        let mut waiting: BinaryHeap<_> =
            operands.iter().zip(0..).map(|(dfa, at)| entry(dfa, at)).collect();
        let mut operands: Vec<_> = operands.into_iter().map(Some).collect();
        let pop =
            |waiting: &mut BinaryHeap<Reverse<(usize, usize, usize)>>| Some(waiting.pop()?.0.2);
        while let Some(first) = pop(&mut waiting) {
            let left = operands[first].take().or_bug("an operand is lost")?;
            let is_final =
                connective.dominant().is_some_and(|all| left.is_settled(StateId::first(), all));
            let Some(second) = pop(&mut waiting).filter(|_| !is_final) else { return Ok(left) };
            let right = operands[second].take().or_bug("an operand is lost")?;
            let both = left.product(ws, connective, &right)?;
            waiting.push(entry(&both, first));
            operands[first] = Some(both);
        }
        Ok(Self::constant(connective == Connective::And))
    }
}

impl StoredDfa {
    /// Numbers the states breadth first, with the blocks of each in the order of their least letters, and
    /// the rejecting sink last. This uses up the workspace's store.
    pub fn take(ws: &mut Workspace, dfa: &Dfa) -> Result<Self> {
        let (rows, sink) = (&dfa.rows, dfa.settled(false));
        let successors = |state: StateId| {
            rows[state].iter().map(|step| step.target).filter(|&next| Some(next) != sink)
        };
        let mut order = Interner::<StateId>::reached([StateId::first()], successors);
        sink.into_iter().for_each(|sink| _ = order.intern(sink));
        let numbers = rows.states().map(|state| order.find(&state)).collect::<Option<Vec<_>>>();
        let numbers = numbers.or_bug("a state cannot be reached")?;
        let rows = rows.select(order.into_keys(), |_, step| step.merged(&numbers));
        // The products have left much behind in the store.
        let old = ws.take_diagrams();
        let rows = rows.imported(&mut Import::new(&old, None), &mut ws.letters)?;
        Ok(Self { diagrams: ws.take_diagrams().into(), dfa: Dfa { rows }.into() })
    }

    /// A copy in the workspace's store. `variables` gives the propositions new numbers.
    pub fn load(&self, ws: &mut Workspace, variables: Option<&[u32]>) -> Result<Dfa> {
        let import = &mut Import::new(&self.diagrams, variables);
        Ok(Dfa { rows: self.dfa.rows.imported(import, &mut ws.letters)? })
    }
}
