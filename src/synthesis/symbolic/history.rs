//! The variables of a game, and the values of *local* formulas, whose only temporal operators are
//! `X` and those of the past.
//!
//! A formula that looks `k` steps ahead is known `k` steps later. So latches hold the last letters,
//! and all pieces share them. If it takes hardly more latches, they hold the values of whole
//! Boolean subformulas instead, which halves the time for `amba_case_study`.
//!
//! A past operator is a latch too, and a counter if it has a bound.
//!
//! A new variable goes right under the one that was used last, which keeps related ones together
//! (Fujii et al., ICCAD 1993). Sifting mends the rest.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::counter::Counter;
use crate::given::ltl::{Formulas, LONG, Ltl, View};
use crate::ground::bdd::{Bdd, Bdds, Insertion, Variable};
use crate::ground::graph::Interner;
use crate::ground::letters::Diagram;
use crate::ground::limits::{OrBug, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;

/// Latches for whole subformulas are used if they are at most so many percent of those for the
/// letters alone. That is "hardly more" above.
const FORMULA_LATCHES_PERCENT: usize = 125;

/// A local formula, at the position so many steps ago.
type Past = (Ltl, u32);

#[derive(Clone)]
pub struct History {
    pub bdds: Bdds,
    /// Each latch, with its value after a step.
    pub latches: Vec<(Variable, Bdd)>,
    /// For each proposition, its variable and those of its earlier values.
    signals: FxHashMap<u32, Vec<Variable>>,
    /// Entry `k` holds from step `k` on.
    begun: Vec<Bdd>,
    /// The last step that [`Self::begun`] is asked about.
    horizon: u32,
    /// Counts the steps up to there, if they are many.
    clock: Option<Counter>,
    values: FxHashMap<Past, Bdd>,
    cursor: Option<Variable>,
    /// Whether a Boolean subformula that is needed late gets a latch of its own.
    latches_formulas: bool,
}

impl History {
    /// For the values of some `atoms`, in pieces that have all begun by the step `horizon`.
    pub fn new(
        ws: &Workspace,
        formulas: &Formulas,
        atoms: impl IntoIterator<Item = Past>,
        horizon: u32,
    ) -> Self {
        let atoms = atoms.into_iter().map(unsigned).collect_vec();
        let count = |latches_formulas| {
            let is_stored =
                |(formula, age): Past| age > 0 && formulas.letters_of(formula).is_some();
            let next = |past: Past| {
                let earlier = is_stored(past).then(|| (past.0, past.1 - 1));
                needs(formulas, past, latches_formulas).into_iter().chain(earlier)
            };
            let all = Interner::<Past>::reached(atoms.clone(), next).into_keys().into_iter();
            all.filter(|&past| is_stored(past) || is_latched(formulas, past, latches_formulas))
                .count()
        };
        let latches_formulas = 100 * count(true) <= FORMULA_LATCHES_PERCENT * count(false);
        let (bdds, (latches, signals, values)) = (Bdds::new(ws), Default::default());
        Self {
            bdds,
            latches,
            signals,
            begun: vec![Bdd::TRUE],
            horizon,
            clock: None,
            values,
            cursor: None,
            latches_formulas,
        }
    }

    /// Goes on in the store of a finished game, which has these `signals`.
    pub fn resumed(ws: &Workspace, bdds: Bdds, signals: &[(u32, Variable)]) -> Self {
        let signals =
            signals.iter().map(|&(proposition, variable)| (proposition, vec![variable])).collect();
        Self { bdds, signals, ..Self::new(ws, &Formulas::default(), [], 0) }
    }

    /// Each proposition that was needed, with its variable.
    pub fn signals(&self) -> impl Iterator<Item = (u32, Variable)> {
        self.signals.iter().map(|(&proposition, variables)| (proposition, variables[0])).sorted()
    }

    pub fn variable(&mut self) -> Result<Variable> {
        let variable =
            self.bdds.add_variable(self.cursor.map_or(Insertion::Top, Insertion::Under))?;
        self.cursor = Some(variable);
        Ok(variable)
    }

    /// Puts the next variables near that of the `propositions` which got its variable last. The
    /// earlier ones tend to be those that everything depends on.
    pub fn move_to(&mut self, propositions: &[u32]) {
        let known =
            propositions.iter().filter_map(|proposition| Some(self.signals.get(proposition)?[0]));
        self.cursor = known.max().or(self.cursor);
    }

    /// The steps from number `step` on, counting from zero.
    pub fn begun(&mut self, ws: &mut Workspace, step: u32) -> Result<Bdd> {
        debug_assert!(step <= self.horizon);
        if step > LONG {
            if self.clock.is_none() {
                let bdds = &mut self.bdds;
                let mut clock = Counter::new(self.horizon, || bdds.add_variable(Insertion::Top))?;
                clock.0.reverse();
                let is_full = clock.at_least(ws, bdds, self.horizon)?;
                let next = clock.stepped(ws, bdds, &!&is_full, true)?;
                self.latches.extend(clock.0.iter().copied().zip(next));
                self.clock = Some(clock);
            }
            return self.clock.as_ref().or_bug("there is no clock")?.at_least(
                ws,
                &mut self.bdds,
                step,
            );
        }
        while self.begun.len() <= step as usize {
            let latch = self.bdds.add_variable(Insertion::Top)?;
            self.latches.push((latch, self.begun[self.begun.len() - 1].clone()));
            self.begun.push(self.bdds.literal(latch));
        }
        Ok(self.begun[step as usize].clone())
    }

    pub fn signal(&mut self, proposition: u32, age: u32) -> Result<Bdd> {
        if !self.signals.contains_key(&proposition) {
            let variable = self.variable()?;
            self.signals.insert(proposition, vec![variable]);
        }
        let variables = self.signals.get_mut(&proposition).or_bug("a signal has no variable")?;
        while let Some(&younger) = variables.last().filter(|_| variables.len() <= age as usize) {
            // Each step copies `younger` into the latch, which is cheap while they are neighbours.
            let place = if variables.len() == 1 { Insertion::GluedUnder } else { Insertion::Under };
            let latch = self.bdds.add_variable(place(younger))?;
            self.latches.push((latch, self.bdds.literal(younger)));
            variables.push(latch);
        }
        self.cursor = Some(variables[age as usize]);
        Ok(self.bdds.literal(variables[age as usize]))
    }

    /// The steps at which a formula held `age` steps before. It may look at most that far ahead.
    pub fn value(&mut self, ws: &mut Workspace, formulas: &Formulas, past: Past) -> Result<Bdd> {
        debug_assert!(formulas.lookahead(past.0).is_some_and(|ahead| ahead <= past.1));
        type Context<'a> = (&'a mut History, &'a mut Workspace);
        let plan = |(history, _): &mut Context, past: Past| {
            Ok((formulas.view(past.0), needs(formulas, past, history.latches_formulas)))
        };
        let build = |(history, ws): &mut Context, past: Past, view: View, values: Vec<Bdd>| {
            if is_latched(formulas, past, history.latches_formulas) {
                return history.latch(values[0].clone());
            }
            let signed = |(operand, value): (Ltl, Bdd)| value.negated_if(operand.unsigned().1);
            let values = view.operands().into_iter().zip(values).map(signed).collect_vec();
            match view {
                View::Letters(Diagram::FALSE) => Ok(Bdd::FALSE),
                View::Letters(literal) => {
                    history.signal(formulas.diagrams.variable(literal), past.1)
                }
                View::Xor(_) => history.bdds.xor(ws, &values[0], &values[1]),
                View::All(_) | View::Next(_) => history.bdds.all(ws, values),
                View::Yesterday { .. } => {
                    let begun = history.begun(ws, past.1)?;
                    let next = history.bdds.and(ws, &begun, &values[0])?;
                    history.latch(next)
                }
                View::Since { steps, .. } => {
                    history.since(ws, &values[0], &values[1], steps, past.1)
                }
                _ => None.or_bug("an atom is not local"),
            }
        };
        let mut values = std::mem::take(&mut self.values);
        let value = bottom_up(&mut (&mut *self, ws), &mut values, unsigned(past), plan, build);
        self.values = values;
        Ok(value?.negated_if(past.0.unsigned().1))
    }

    /// The steps before which `next` held.
    fn latch(&mut self, next: Bdd) -> Result<Bdd> {
        let latch = self.variable()?;
        self.latches.push((latch, next));
        Ok(self.bdds.literal(latch))
    }

    /// `hold S[0:steps] goal`, for operands that are known `age` steps late. A counter tells for how
    /// many more steps the last goal counts. Without a bound it stays at one.
    fn since(
        &mut self,
        ws: &mut Workspace,
        hold: &Bdd,
        goal: &Bdd,
        steps: Option<u32>,
        age: u32,
    ) -> Result<Bdd> {
        let (begun, full) = (self.begun(ws, age)?, steps.unwrap_or(1));
        let counter = Counter::new(full, || self.variable())?;
        let bdds = &mut self.bdds;
        let is_running = counter.at_least(ws, bdds, 1)?;
        let lasts = bdds.and(ws, hold, &is_running)?;
        let (value, restarts) = (bdds.or(ws, goal, &lasts)?, bdds.and(ws, goal, &begun)?);
        let mut next = counter.stepped(ws, bdds, &Bdd::constant(steps.is_some()), false)?;
        for (position, bit) in next.iter_mut().enumerate() {
            let kept = bdds.and(ws, bit, &lasts)?;
            *bit =
                bdds.choose(ws, &restarts, [&kept, &Bdd::constant(full >> position & 1 == 1)])?;
        }
        self.latches.extend(counter.0.into_iter().zip(next));
        Ok(value)
    }
}

fn unsigned((formula, age): Past) -> Past {
    (formula.unsigned().0, age)
}

/// Whether it is a latch that holds its own earlier value. A past operator is computed just once, as
/// soon as it can be.
fn is_latched(formulas: &Formulas, (formula, age): Past, latches_formulas: bool) -> bool {
    let ahead = formulas.lookahead(formula);
    if formulas.nesting(formula).has_past && formulas.view(formula).is_past() {
        return ahead < Some(age);
    }
    latches_formulas && age > 0 && ahead == Some(0) && formulas.letters_of(formula).is_none()
}

/// The values from which that of `past` follows.
fn needs(formulas: &Formulas, past @ (formula, age): Past, latches_formulas: bool) -> Vec<Past> {
    if is_latched(formulas, past, latches_formulas) {
        return vec![(formula, age - 1)];
    }
    let view = formulas.view(formula);
    let age = age - u32::from(matches!(view, View::Next(_)));
    view.operands().into_iter().map(|operand| unsigned((operand, age))).collect()
}
