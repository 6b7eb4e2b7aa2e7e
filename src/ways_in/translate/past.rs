//! The language of a piece with past operators.
//!
//! Each outermost past subformula `ψ` becomes a new proposition `p`, which leaves a formula about the
//! future. The *tester* of `ψ` is the language of `G(p <-> ψ)`. Intersecting with it and hiding `p`
//! puts `ψ` back. Testers are built in the same way from the inside out, and minimized at each step.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::given::automaton::{Acceptance, Deterministic, Edge};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Diagram, Split};
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::paper::forest::Stored;
use crate::paper::rebuild;
use crate::ways_in::boolean::Pool;
use crate::ways_in::determinize::{hide, hide_determined};

/// Gives the language of a formula about the future.
pub type Translate<'a> = &'a mut dyn FnMut(&mut Workspace, &Formulas, Ltl) -> Result<Stored>;

struct Testers<'a> {
    ws: &'a mut Workspace,
    formulas: Formulas,
    translate: Translate<'a>,
    /// The proposition `p` of each tester. The other new ones follow it.
    output: u32,
}

/// This uses up the workspace's store.
pub fn language(
    ws: &mut Workspace,
    given: &Formulas,
    piece: Ltl,
    translate: Translate,
) -> Result<Stored> {
    let mut formulas = Formulas::default();
    let piece = formulas.copy(given, piece)?;
    let output = formulas.variables(piece).last().map_or(0, |last| last + 1);
    // A formula comes with whether its tester is wanted, or else its language.
    let plan = |testers: &mut Testers, (formula, is_tester): (Ltl, bool)| {
        let view = testers.formulas.view(formula);
        let is_operator = is_tester && view.is_past();
        let inner = if is_operator { view.operands() } else { testers.outermost_past(formula) };
        Ok(((is_operator, inner.clone()), inner.into_iter().map(|inner| (inner, true)).collect()))
    };
    let build = |testers: &mut Testers, (formula, is_tester), how, of_inner: Vec<Stored>| {
        let (is_operator, inner): (bool, Vec<Ltl>) = how;
        if testers.output as usize + inner.len() >= limits::PROPOSITIONS {
            return Err(Stop::Propositions);
        }
        let mut language = match is_operator {
            true => testers.of_operator(formula)?,
            false => testers.of_future(formula, &inner, is_tester)?,
        };
        for ((variable, inner), tester) in (output + 1..).zip(inner).zip(of_inner) {
            language = testers.substituted(language, variable, inner, &tester)?;
        }
        Ok(language)
    };
    let testers = &mut Testers { ws, formulas, translate, output };
    bottom_up(testers, &mut FxHashMap::default(), (piece, false), plan, build)
}

impl Testers<'_> {
    /// Without their signs.
    fn outermost_past(&self, formula: Ltl) -> Vec<Ltl> {
        let operands = |outer: Ltl| {
            let view = self.formulas.view(outer);
            let operands = if view.is_past() { Vec::new() } else { view.operands() };
            operands.into_iter().map(|inner| inner.unsigned().0)
        };
        let reached = Interner::<Ltl>::reached([formula.unsigned().0], operands).into_keys();
        reached.into_iter().filter(|&inner| self.formulas.view(inner).is_past()).collect()
    }

    /// The language or the tester of `formula`, with a new proposition for each of `past`.
    fn of_future(&mut self, formula: Ltl, past: &[Ltl], is_tester: bool) -> Result<Stored> {
        let formulas = &mut self.formulas;
        let variables: FxHashMap<_, _> = past.iter().copied().zip(self.output + 1..).collect();
        let new = |formulas: &mut Formulas, inner| {
            variables.get(&inner).map(|&variable| formulas.proposition(variable)).transpose()
        };
        let mut future = formulas.replace(formula, &mut FxHashMap::default(), new)?;
        if is_tester {
            let output = formulas.proposition(self.output)?;
            let differs = formulas.make(View::Xor([output, future]))?;
            future = !formulas.eventually(differs);
        }
        (self.translate)(self.ws, formulas, future)
    }

    /// The tester of the operator at the top of `formula`, on a new proposition for each operand.
    fn of_operator(&mut self, formula: Ltl) -> Result<Stored> {
        // A dual is the same operator with all signs flipped. The state says for how many more steps
        // the last goal counts.
        let (is_dual, span, is_since) = match self.formulas.view(formula) {
            View::Yesterday { is_dual, .. } => (is_dual, Some(1), false),
            View::Since { steps, is_dual, .. } => (is_dual, steps, true),
            _ => None.or_bug("this is no past operator")?,
        };
        let (ws, count) = (&mut *self.ws, span.unwrap_or(1) as usize + 1);
        ws.take_diagrams();
        // A block for each value of the output and the operands, as a binary number.
        let mut layer = (0..if is_since { 8 } else { 4 }).map(Diagram::leaf).collect_vec();
        for variable in (self.output..self.output + layer.len().ilog2()).rev() {
            let node = |two: &[Diagram]| ws.letters.diagrams.node(variable, [two[0], two[1]]);
            layer = layer.chunks(2).map(node).try_collect()?;
        }
        let (split, blocks) = ws.letters.split_by(layer[0])?;
        let (acceptance, mut rows) = (&Acceptance::parity(2), Table::default());
        let edge = |target, color| Edge {
            target: StateId::new(target),
            marks: acceptance.of_color(color),
        };
        for left in 0..count {
            let step = |&block: &u32| {
                let [goal, hold, output] = [0, 1, 2].map(|bit| (block >> bit & 1 == 1) != is_dual);
                let (claimed, value, next) = match (is_since, goal, hold && left > 0) {
                    (false, ..) => (hold, left > 0, usize::from(goal)),
                    (true, true, _) => (output, true, count - 1),
                    (true, false, true) => (output, true, left - usize::from(span.is_some())),
                    (true, false, false) => (output, false, 0),
                };
                if claimed == value { edge(next, Color(0)) } else { edge(count, Color::REJECTING) }
            };
            rows.push_compressed(&mut ws.letters, split, &mut blocks.iter().map(step).collect())?;
        }
        rows.push(Split::WHOLE, [edge(count, Color::REJECTING)]);
        let forest = rebuild::cycle_forest(ws, &Deterministic { rows, acceptance })?;
        let forest = rebuild::minimized_if_needed(ws, &forest)?.unwrap_or(forest);
        Stored::take(ws, forest)
    }

    /// `language` with `formula` in the place of `variable`.
    fn substituted(
        &mut self,
        language: Stored,
        variable: u32,
        formula: Ltl,
        tester: &Stored,
    ) -> Result<Stored> {
        let numbers = (0..self.output).chain([variable]).collect_vec();
        self.ws.take_diagrams();
        let renamed = tester.load(self.ws, Some(&numbers))?;
        let renamed = Stored::take(self.ws, renamed)?;
        let both = Pool::of(self.ws, Connective::And, vec![language, renamed])?;
        match self.formulas.lookahead(formula) {
            Some(0) => hide_determined(self.ws, both, variable),
            _ => hide(self.ws, both, &[variable]),
        }
    }
}
