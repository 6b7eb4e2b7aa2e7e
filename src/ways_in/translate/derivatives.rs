//! The derivative of a formula by a letter: what the rest of the word must then satisfy.
//!
//! This is the function *af* of Esparza, Křetínský and Sickert (JACM 2020), for all letters at
//! once. A derivative is a decision diagram, so two that agree as Boolean formulas are one state.
//! Its variables say that a proposition, or a formula with `U`, `W`, `R` or `M` at its top, holds a
//! number of steps from now. `X` only adds to that *delay*. For example, `a U XXb` becomes
//! `b@2 | a@0 & (a U XXb)@1`. The variables with delay 0 are the letter, and stand on top.
//! Timers have variables of their own, in [`Countdowns`].

use rustc_hash::FxHashMap;

use super::countdowns::{Countdown, Countdowns};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Binding, Diagram, Diagrams, Import, Split};
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;

/// A proposition's variable is `delay * STRIDE + proposition`. All of those come before the ones
/// for formulas, which are `FORMULAS + number * STRIDE + delay`.
const STRIDE: u32 = limits::PROPOSITIONS as u32;
const FORMULAS: u32 = STRIDE * STRIDE;

/// What to put in the place of each variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Replacement {
    /// The same fact, one step later in the word.
    Step,
    /// See [`Derivatives::safe_core`].
    SafeCore,
}

/// A formula that holds after a delay.
type Delayed = (Ltl, u32);

/// All its diagrams are in the workspace's store. None depends negatively on a formula's variable:
/// a formula and its negation have one each.
pub struct Derivatives<'a> {
    formulas: &'a Formulas,
    import: Import<'a>,
    /// The formulas that have variables.
    numbers: Interner<Ltl>,
    /// For each first variable of a proposition or formula, how many delays are in use.
    delays: FxHashMap<u32, u32>,
    variable_count: usize,
    countdowns: Countdowns,
    encoded: FxHashMap<Delayed, Diagram>,
    substituted: FxHashMap<(Replacement, Diagram), Diagram>,
    first_step: u64,
    /// A proposition that holds in each letter that is read.
    alive: Option<u32>,
}

impl<'a> Derivatives<'a> {
    /// The formulas must have no past.
    pub fn new(ws: &Workspace, formulas: &'a Formulas) -> Self {
        let (numbers, delays, variable_count, countdowns, encoded, substituted) =
            Default::default();
        let (import, first_step) = (Import::new(&formulas.diagrams, None), ws.steps());
        Self {
            formulas,
            import,
            numbers,
            delays,
            variable_count,
            countdowns,
            encoded,
            substituted,
            first_step,
            alive: None,
        }
    }

    /// For the letters in which `alive` holds. Each state must then go through [`Self::if_alive`].
    pub fn while_alive(self, alive: u32) -> Self {
        Self { alive: Some(alive), ..self }
    }

    /// What is left of `state` if the trace goes on.
    pub fn if_alive(&self, ws: &mut Workspace, state: Diagram) -> Result<Diagram> {
        with_true(&mut ws.letters.diagrams, state, self.alive.map(|alive| STRIDE + alive))
    }

    /// Whether `state` holds on the word without any proposition, given which formulas do.
    pub fn holds_without_propositions(
        &self,
        ws: &Workspace,
        mut state: Diagram,
        mut holds: impl FnMut(Ltl) -> Result<bool>,
    ) -> Result<bool> {
        while state.value().is_none() {
            let variable = ws.letters.diagrams.variable(state);
            let value = match self.countdowns.of(variable) {
                Some(countdown) => holds(countdown.goal)?,
                None => variable >= FORMULAS && holds(self.formula_of(variable))?,
            };
            state = ws.letters.diagrams.cofactors(state, variable)[usize::from(value)];
        }
        Ok(state == Diagram::TRUE)
    }

    fn formula_of(&self, variable: u32) -> Ltl {
        self.numbers[StateId::new(((variable - FORMULAS) / STRIDE) as usize)]
    }

    /// The state before the first letter.
    pub fn initial(&mut self, ws: &mut Workspace, formula: Ltl) -> Result<Diagram> {
        let state = self.encode(ws, (formula, 1))?;
        self.countdowns.reduced(ws, state, self.variable_count)
    }

    /// The derivatives of `state`, for each block of a split.
    pub fn row(&mut self, ws: &mut Workspace, state: Diagram) -> Result<(Split, Vec<Diagram>)> {
        let row = self.substitute(ws, state, Replacement::Step)?;
        let (top, rests) = cut(&mut ws.letters.diagrams, row, STRIDE, |variable| variable)?;
        let (split, leaves) = ws.letters.split_by(top)?;
        let reduced = |leaf| self.countdowns.reduced(ws, rests[leaf as usize], self.variable_count);
        let targets = leaves.into_iter().map(reduced).collect::<Result<_>>()?;
        self.pay(ws).map(|()| (split, targets))
    }

    /// A safety condition that implies `state`: each `FGφ` in it becomes `Gφ`, and whatever else
    /// has a strong operator becomes false.
    pub fn safe_core(&mut self, ws: &mut Workspace, state: Diagram) -> Result<Diagram> {
        let core = self.substitute(ws, state, Replacement::SafeCore)?;
        self.countdowns.reduced(ws, core, self.variable_count)
    }

    fn substitute(
        &mut self,
        ws: &mut Workspace,
        state: Diagram,
        how: Replacement,
    ) -> Result<Diagram> {
        // The propositions keep their order, so it is enough to rename them.
        let earlier = if how == Replacement::Step { STRIDE } else { 0 };
        let (top, rests) = cut(&mut ws.letters.diagrams, state, FORMULAS, |old| old - earlier)?;
        let mut cases = Vec::new();
        for (leaf, rest) in (0..).zip(rests).skip(1) {
            let rest = self.substitute_formulas(ws, rest, how)?;
            let diagrams = &mut ws.letters.diagrams;
            let guard =
                diagrams.combine(top, Diagram::FALSE, |reached, _| (reached == leaf).into())?;
            cases.push(diagrams.and(guard, rest)?);
        }
        ws.letters.diagrams.any(&cases)
    }

    /// Recurses once per variable.
    fn substitute_formulas(
        &mut self,
        ws: &mut Workspace,
        rest: Diagram,
        how: Replacement,
    ) -> Result<Diagram> {
        if let Some(known) = rest.value().map(Diagram::leaf) {
            return Ok(known);
        }
        if let Some(&known) = self.substituted.get(&(how, rest)) {
            return Ok(known);
        }
        let variable = ws.letters.diagrams.variable(rest);
        let [low, high] = ws.letters.diagrams.cofactors(rest, variable);
        let low = self.substitute_formulas(ws, low, how)?;
        let high = self.substitute_formulas(ws, high, how)?;
        let image = self.image(ws, variable, how)?;
        let high = ws.letters.diagrams.and(image, high)?;
        let result = ws.letters.diagrams.or(low, high)?;
        self.substituted.insert((how, rest), result);
        self.pay(ws).map(|()| result)
    }

    fn image(&mut self, ws: &mut Workspace, variable: u32, how: Replacement) -> Result<Diagram> {
        if let Some(countdown) = self.countdowns.of(variable) {
            let Countdown { hold, goal, .. } = countdown;
            return match how {
                Replacement::Step => {
                    self.counted(ws, Countdown { delay: countdown.delay - 1, ..countdown })
                }
                _ if [hold, goal].iter().any(|&side| self.formulas.nesting(side).has_strong) => {
                    Ok(Diagram::FALSE)
                }
                Replacement::SafeCore => ws.letters.diagrams.literal(variable),
            };
        }
        let formula = self.formula_of(variable);
        let delay = variable % STRIDE;
        match (how, self.formulas.eventually_of(formula)) {
            (Replacement::Step, _) => self.encode(ws, (formula, delay - 1)),
            (_, Some(always)) if self.formulas.is_fairness(formula) => self.encode(ws, (always, 1)),
            _ if self.formulas.nesting(formula).has_strong => Ok(Diagram::FALSE),
            _ => ws.letters.diagrams.literal(variable),
        }
    }

    /// The variable of a timer. Without a delay, it takes one step.
    fn counted(&mut self, ws: &mut Workspace, countdown: Countdown) -> Result<Diagram> {
        if countdown.delay > 0 {
            return ws.letters.diagrams.literal(self.countdowns.variable(countdown)?);
        }
        let sides = [self.encode(ws, (countdown.hold, 0))?, self.encode(ws, (countdown.goal, 0))?];
        self.countdowns.unfolded(&mut ws.letters.diagrams, countdown, sides)
    }

    fn encode(&mut self, ws: &mut Workspace, delayed: Delayed) -> Result<Diagram> {
        let mut known = std::mem::take(&mut self.encoded);
        let diagram = bottom_up(
            &mut (&mut *self, ws),
            &mut known,
            delayed,
            |(derivatives, _), key| Ok(derivatives.plan(key)),
            |(derivatives, ws), key, view, operands| derivatives.build(ws, key, view, operands),
        );
        self.encoded = known;
        diagram
    }

    fn plan(&mut self, (formula, delay): Delayed) -> (View, Vec<Delayed>) {
        let (formulas, view) = (self.formulas, self.formulas.view(formula));
        let alike =
            |operands: Vec<Ltl>| operands.into_iter().map(|operand| (operand, delay)).collect();
        let needs = match view {
            View::Next(operand) => vec![(operand, delay + 1)],
            View::Xor([left, right]) => alike(vec![left, !right, !left, right]),
            View::Letters(_) | View::All(_) | View::Any(_) => alike(view.operands()),
            View::Within { .. } if delay == 0 => alike(view.operands()),
            View::Within { .. }
            | View::Yesterday { .. }
            | View::Since { .. }
            | View::Exists { .. } => Vec::new(),
            // No prefix matters to these, so their variables never change.
            _ if formulas.is_fairness(formula) => Vec::new(),
            View::Until { hold, goal, .. } | View::Release { hold, goal, .. } if delay == 0 => {
                vec![(hold, 0), (goal, 0), (formula, 1)]
            }
            // `b U c` implies `a U (b U c)`. If the diagram shows that, a chain of n such operators
            // has n derivatives, and not one for each subset. Spot's `u-right` needs this.
            View::Until { goal, .. } => alike(loops_among(formulas, goal)),
            View::Release { hold, .. } => {
                alike(loops_among(formulas, !hold).into_iter().map(|operand| !operand).collect())
            }
        };
        if matches!(view, View::Until { .. } | View::Release { .. }) {
            // Outer formulas get the earlier variables.
            self.numbers.intern(formula);
        }
        (view, needs)
    }

    fn build(
        &mut self,
        ws: &mut Workspace,
        (formula, delay): Delayed,
        view: View,
        mut operands: Vec<Diagram>,
    ) -> Result<Diagram> {
        self.pay(ws)?;
        let diagrams = &mut ws.letters.diagrams;
        match view {
            View::Letters(set) => {
                for proposition in self.formulas.diagrams.support(vec![set]) {
                    self.reserve(proposition, delay)?;
                }
                let set = self.import.copy(diagrams, set)?;
                let set = with_true(diagrams, set, self.alive.filter(|_| delay == 0))?;
                Ok(cut(diagrams, set, STRIDE, |variable| variable + delay * STRIDE)?.0)
            }
            View::All(_) => diagrams.all(&mut operands),
            View::Any(_) | View::Next(_) => diagrams.any(&operands),
            View::Xor(_) => {
                let first = diagrams.all(&mut operands[..2])?;
                let second = diagrams.all(&mut operands[2..])?;
                diagrams.or(first, second)
            }
            View::Within { hold, goal, steps, is_dual } => {
                let countdown = Countdown { hold, goal, is_dual, delay, steps };
                match operands[..] {
                    [hold, goal] => self.countdowns.unfolded(diagrams, countdown, [hold, goal]),
                    _ => diagrams.literal(self.countdowns.variable(countdown)?),
                }
            }
            View::Yesterday { .. } | View::Since { .. } | View::Exists { .. } => {
                None.or_bug("this operator has no derivative")
            }
            _ if self.formulas.is_fairness(formula) => diagrams.literal(self.variable(formula, 1)?),
            // `a U b` is `b | a & X(a U b)`, and `b R a` is `a & (b | X(b R a))`.
            View::Until { .. } if delay == 0 => {
                let waiting = diagrams.and(operands[0], operands[2])?;
                diagrams.or(operands[1], waiting)
            }
            View::Release { .. } if delay == 0 => {
                let rest = diagrams.or(operands[1], operands[2])?;
                diagrams.and(operands[0], rest)
            }
            View::Until { .. } | View::Release { .. } => {
                operands.push(diagrams.literal(self.variable(formula, delay)?)?);
                let is_until = matches!(view, View::Until { .. });
                if is_until { diagrams.any(&operands) } else { diagrams.all(&mut operands) }
            }
        }
    }

    fn variable(&mut self, formula: Ltl, delay: u32) -> Result<u32> {
        let first = FORMULAS + self.numbers.intern(formula).index() as u32 * STRIDE;
        self.reserve(first, delay).map(|()| first + delay)
    }

    /// Operations on diagrams recurse once per variable, so we use no more than an input may.
    fn reserve(&mut self, first: u32, delay: u32) -> Result<()> {
        let used = self.delays.entry(first).or_default();
        self.variable_count += (delay + 1).saturating_sub(*used) as usize;
        *used = (delay + 1).max(*used);
        if self.variable_count > limits::PROPOSITIONS { Err(Stop::Diagram) } else { Ok(()) }
    }

    fn pay(&self, ws: &mut Workspace) -> Result<()> {
        let work = ws.letters.diagrams.take_work();
        ws.spend(16 + 2 * work)?;
        ws.check_edges((ws.steps() - self.first_step) as usize / 4)
    }
}

fn with_true(diagrams: &mut Diagrams, set: Diagram, variable: Option<u32>) -> Result<Diagram> {
    let Some(fixed) = variable else { return Ok(set) };
    diagrams
        .bind(set, |other| if other == fixed { Binding::To(Diagram::TRUE) } else { Binding::Kept })
}

/// The disjuncts of `formula` that have `U`, `W`, `R` or `M` at their top.
fn loops_among(formulas: &Formulas, formula: Ltl) -> Vec<Ltl> {
    let mut all = if let View::Any(all) = formulas.view(formula) { all } else { vec![formula] };
    all.retain(|&disjunct| {
        matches!(formulas.view(disjunct), View::Until { .. } | View::Release { .. })
    });
    all
}

/// Cuts `diagram` above the variable `boundary`. Returns the top with its variables renamed, and
/// what lies under each of its leaves. Leaves 0 and 1 stand for themselves.
fn cut(
    diagrams: &mut Diagrams,
    diagram: Diagram,
    boundary: u32,
    rename: impl Fn(u32) -> u32,
) -> Result<(Diagram, Vec<Diagram>)> {
    let mut cutter = Cutter {
        boundary,
        rename,
        rests: vec![Diagram::FALSE, Diagram::TRUE],
        done: FxHashMap::default(),
    };
    Ok((cutter.top(diagrams, diagram)?, cutter.rests))
}

struct Cutter<F> {
    boundary: u32,
    rename: F,
    rests: Vec<Diagram>,
    done: FxHashMap<Diagram, Diagram>,
}

impl<F: Fn(u32) -> u32> Cutter<F> {
    fn top(&mut self, diagrams: &mut Diagrams, diagram: Diagram) -> Result<Diagram> {
        if diagram.value().is_some() {
            return Ok(diagram);
        }
        if let Some(&known) = self.done.get(&diagram) {
            return Ok(known);
        }
        let variable = diagrams.variable(diagram);
        let top = if variable >= self.boundary {
            self.rests.push(diagram);
            Diagram::leaf(self.rests.len() as u32 - 1)
        } else {
            let [low, high] = diagrams.cofactors(diagram, variable);
            let children = [self.top(diagrams, low)?, self.top(diagrams, high)?];
            diagrams.node((self.rename)(variable), children)?
        };
        self.done.insert(diagram, top);
        Ok(top)
    }
}
