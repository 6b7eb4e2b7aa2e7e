//! A formula as a very weak alternating automaton, after Gastin and Oddoux (CAV 2001).
//!
//! Its temporal subformulas are the states. Each says what must hold of the current letter, and
//! what of the rest of the word.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::letters::{Diagram, Import};
use crate::ground::limits::{OrBug, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::ways_in::determinize::{Alternating, Obligations};

/// What is being computed for a formula.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Moment {
    /// Its transitions.
    Now,
    /// What it demands of the word from the next letter on.
    Later,
}

/// A formula, and what is being computed for it.
type Task = (Ltl, Moment);

struct Unfolding<'a> {
    ws: &'a mut Workspace,
    formulas: &'a Formulas,
    import: Import<'a>,
    obligations: Obligations,
    states: Interner<Ltl>,
}

/// `formula` must have no timers and no past.
pub fn alternating(ws: &mut Workspace, formulas: &Formulas, formula: Ltl) -> Result<Alternating> {
    let import = Import::new(&formulas.diagrams, None);
    let mut unfolding = Unfolding {
        ws,
        formulas,
        import,
        obligations: Obligations::default(),
        states: Interner::default(),
    };
    let known = &mut FxHashMap::default();
    let mut row = |unfolding: &mut Unfolding, key| {
        bottom_up(unfolding, known, key, Unfolding::plan, Unfolding::build)
    };
    let (initial, mut rows) = (row(&mut unfolding, (formula, Moment::Later))?, Vec::new());
    while let Some(state) = unfolding.states.visit() {
        rows.push(row(&mut unfolding, (state, Moment::Now))?);
    }
    Ok(Alternating { obligations: unfolding.obligations, rows, initial })
}

impl Unfolding<'_> {
    fn plan(&mut self, (formula, moment): Task) -> Result<(View, Vec<Task>)> {
        let view = self.formulas.view(formula);
        let needs = match (&view, moment) {
            (View::Next(operand), Moment::Now) => vec![(*operand, Moment::Later)],
            // A choice is put off as long as can be, which keeps the automaton more deterministic.
            (View::All(_), Moment::Later) | (_, Moment::Now) => {
                view.signed_operands().into_iter().map(|operand| (operand, moment)).collect()
            }
            (_, Moment::Later) => Vec::new(),
        };
        Ok((view, needs))
    }

    fn build(
        &mut self,
        (formula, moment): Task,
        view: View,
        rows: Vec<Diagram>,
    ) -> Result<Diagram> {
        use Connective::{And, Or};
        let Self { ws, obligations, states, import, .. } = self;
        let (outer, inner, is_weak) = match (view, moment) {
            (View::Letters(set @ (Diagram::FALSE | Diagram::TRUE)), _) => return Ok(set),
            (View::All(_), _) => return obligations.join(ws, And, rows),
            (_, Moment::Later) => return Ok(obligations.go_to(states.intern(formula), false)),
            (View::Letters(set), _) => return import.copy(&mut ws.letters.diagrams, set),
            (View::Any(_) | View::Next(_), _) => return obligations.join(ws, Or, rows),
            (View::Xor(_), _) => {
                let cases: Vec<_> = rows
                    .chunks(2)
                    .map(|case| obligations.join(ws, And, case.to_vec()))
                    .try_collect()?;
                return obligations.join(ws, Or, cases);
            }
            // `a U b` is `b | a & X(a U b)`, and `b R a` is `a & (b | X(b R a))`.
            (View::Until { is_weak, .. }, _) => ((Or, rows[1]), (And, rows[0]), is_weak),
            (View::Release { is_weak, .. }, _) => ((And, rows[0]), (Or, rows[1]), is_weak),
            _ => None.or_bug("an alternating automaton cannot have this operator")?,
        };
        let again = obligations.go_to(states.intern(formula), !is_weak);
        let rest = obligations.join(ws, inner.0, [inner.1, again])?;
        obligations.join(ws, outer.0, [outer.1, rest])
    }
}
