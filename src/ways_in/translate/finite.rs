//! From a formula about finite traces to its minimal DFA.
//!
//! The formula is cut at its outermost connectives. The derivatives of each piece are the states of its
//! DFA. An edge accepts if its derivative holds on what follows the end, which we take to be the letter
//! without any proposition, for ever.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::compose::Translator;
use super::derivatives::Derivatives;
use super::single::{may_write_out, maybe_written_out};
use crate::given::formula::{Expression, Temporal};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::{Interner, Table};
use crate::ground::letters::Diagram;
use crate::ground::limits::{Construction, Result};
use crate::ground::monitor::Stage;
use crate::ground::turns::{Pace, Turns};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::paper::forest::Stored;
use crate::ways_in::finite::{Dfa, Step};

/// The steps for each way to treat timers, in the first round.
const FIRST_ROUND: u64 = 1 << 18;
/// The steps for one edge, beyond the work on diagrams.
const EDGE_STEPS: usize = 4;

struct Translation<'a> {
    ws: &'a mut Workspace,
    formulas: Formulas,
    alive: u32,
    /// For the pieces with past operators.
    translator: Translator,
}

/// The names of `expression` are the variables, in their order. The result is in the workspace's store.
pub fn translate_finite(ws: &mut Workspace, expression: &Expression<Temporal>) -> Result<Dfa> {
    let mut formulas = Formulas::default();
    let root = formulas.spending(ws, |formulas, _| formulas.of(&expression.while_alive()?))?;
    let plan = |translation: &mut Translation, formula| {
        let view = translation.formulas.view(formula);
        let connective = match view {
            View::All(_) => Connective::And,
            View::Any(_) => Connective::Or,
            View::Xor(_) => Connective::Xor,
            _ => return Ok((None, Vec::new())),
        };
        Ok((Some(connective), view.operands()))
    };
    let build = |translation: &mut Translation, formula, connective, operands| match connective {
        Some(connective) => Dfa::combined(translation.ws, connective, operands),
        None => translation.piece(formula),
    };
    let (alive, translator) = (expression.names.len() as u32, Translator::default());
    let translation = &mut Translation { ws, formulas, alive, translator };
    bottom_up(translation, &mut FxHashMap::default(), root, plan, build)
}

impl Translation<'_> {
    fn piece(&mut self, piece: Ltl) -> Result<Dfa> {
        let (nesting, alive) = (self.formulas.nesting(piece), self.alive);
        if nesting.has_past {
            let language = self.marked_language(piece)?;
            let forest = language.load(self.ws, None)?;
            return Dfa::of_marked(self.ws, &forest, alive);
        }
        let has_choice = nesting.has_timer && may_write_out(&self.formulas, piece);
        let ways = [false].into_iter().chain(has_choice.then_some(true));
        let ways = ways.map(|writes_out| {
            (writes_out, Pace::doubling("the derivatives of a piece", FIRST_ROUND))
        });
        let derive = |ws: &mut _, formulas: &_, piece| derived(ws, formulas, piece, alive);
        Turns::new(ways).first(self.ws, |ws, &mut writes_out| {
            maybe_written_out(ws, &self.formulas, piece, writes_out, derive)
        })
    }

    /// The words that meet `piece`, end, and have no proposition after that.
    fn marked_language(&mut self, piece: Ltl) -> Result<Stored> {
        let formulas = &mut self.formulas;
        let (alive, mut revivals) = (formulas.proposition(self.alive)?, Vec::new());
        revivals.push(formulas.make(View::Next(alive))?);
        for variable in formulas.variables(piece) {
            revivals.push(formulas.proposition(variable)?);
        }
        let revives = formulas.make(View::Any(revivals))?;
        let revives = formulas.make(View::All(vec![!alive, revives]))?;
        let all = vec![piece, !formulas.eventually(revives), formulas.eventually(!alive)];
        let whole = formulas.make(View::All(all))?;
        // Translating uses up the store, and ours has the other pieces.
        let ours = std::mem::take(&mut self.ws.letters);
        let language = self.translator.language_of_copy(self.ws, formulas, whole);
        self.ws.letters = ours;
        language
    }
}

fn derived(ws: &mut Workspace, formulas: &Formulas, piece: Ltl, alive: u32) -> Result<Dfa> {
    ws.monitor.enter(Stage::Determinizing);
    let mut derivatives = Derivatives::new(ws, formulas).while_alive(alive);
    let initial = derivatives.initial(ws, piece)?;
    let mut states: Interner<Diagram> = [derivatives.if_alive(ws, initial)?].into_iter().collect();
    let (mut rows, mut cells) = (Table::default(), Vec::new());
    let (mut steps, mut at_end) = (FxHashMap::default(), FxHashMap::default());
    while let Some(state) = states.visit() {
        let (split, targets) = derivatives.row(ws, state)?;
        for target in targets {
            if let Entry::Vacant(entry) = steps.entry(target) {
                let holds = |formula| holds_after_end(formulas, &mut at_end, formula);
                let accepts = derivatives.holds_without_propositions(ws, target, holds)?;
                let next = states.intern(derivatives.if_alive(ws, target)?);
                entry.insert(Step { target: next, accepts });
            }
            cells.push(steps[&target]);
        }
        ws.spend(EDGE_STEPS * cells.len())?;
        rows.push_compressed(&mut ws.letters, split, &mut cells)?;
        ws.check_states(Construction::Safra, states.len(), 0)?;
    }
    Dfa::minimal(ws, &rows)
}

/// On a word that never changes, each operator has the value of one operand.
fn holds_after_end(
    formulas: &Formulas,
    known: &mut FxHashMap<Ltl, bool>,
    formula: Ltl,
) -> Result<bool> {
    let plan =
        |_: &mut (), formula| Ok((formulas.view(formula), formulas.view(formula).operands()));
    let build = |_: &mut (), _, view, values: Vec<bool>| {
        Ok(match view {
            View::Letters(set) => formulas.diagrams.evaluate(set, |_| false) == 1,
            View::All(_) | View::Release { is_weak: false, .. } => !values.contains(&false),
            View::Any(_) | View::Until { is_weak: true, .. } => values.contains(&true),
            View::Xor(_) => values[0] != values[1],
            View::Release { .. } => values[0],
            _ => values[values.len() - 1],
        })
    };
    bottom_up(&mut (), known, formula, plan, build)
}
