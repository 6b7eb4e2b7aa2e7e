//! The variables for timers in a derivative.
//!
//! `F[0:5] b` implies `F[0:9] b`, so together they are just the first. If a derivative knows that, it
//! holds one variable for all requests that wait. `G(a -> F[0:20000] b)` then takes linear time, where
//! writing the bound out takes quadratic time and a variable for each step.

use rustc_hash::FxHashMap;

use crate::given::ltl::Ltl;
use crate::ground::graph::Interner;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagram, Diagrams};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::workspace::Workspace;

/// The first of these variables. They come after all others of a derivative.
const FIRST: u32 = 1 << 24;
/// Timers that differ only in their steps are a *family*. It has so many variables, and each of them
/// implies the later ones.
const FAMILY: u32 = limits::SUBFORMULAS as u32 / 2;

/// A timer with so many `steps` left, which begins after a `delay`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Countdown {
    pub hold: Ltl,
    pub goal: Ltl,
    pub is_dual: bool,
    pub delay: u32,
    pub steps: u32,
}

#[derive(Default)]
pub struct Countdowns {
    /// Each with no steps left.
    families: Interner<Countdown>,
    reduced: FxHashMap<Diagram, Diagram>,
}

/// The place of a timer in its family, from its steps, and the other way round.
fn rank(is_dual: bool, steps: u32) -> u32 {
    if is_dual { FAMILY - 1 - steps } else { steps }
}

fn family_of(variable: u32) -> Option<u32> {
    Some(variable.checked_sub(FIRST)? / FAMILY)
}

impl Countdowns {
    pub fn variable(&mut self, countdown: Countdown) -> Result<u32> {
        let family = self.families.intern(Countdown { steps: 0, ..countdown }).index();
        if family >= limits::PROPOSITIONS || countdown.steps >= FAMILY {
            return Err(Stop::Diagram);
        }
        Ok(FIRST + family as u32 * FAMILY + rank(countdown.is_dual, countdown.steps))
    }

    pub fn of(&self, variable: u32) -> Option<Countdown> {
        let family = self.families[StateId::new(family_of(variable)? as usize)];
        Some(Countdown { steps: rank(family.is_dual, (variable - FIRST) % FAMILY), ..family })
    }

    /// `a U[0:n] b` is `b | a & X(a U[0:n-1] b)`, given what `a` and `b` are now.
    pub fn unfolded(
        &mut self,
        diagrams: &mut Diagrams,
        countdown: Countdown,
        [hold, goal]: [Diagram; 2],
    ) -> Result<Diagram> {
        let Some(steps) = countdown.steps.checked_sub(1) else { return Ok(goal) };
        let rest =
            diagrams.literal(self.variable(Countdown { delay: 1, steps, ..countdown })?)?;
        if countdown.is_dual {
            let waiting = diagrams.or(hold, rest)?;
            diagrams.and(goal, waiting)
        } else {
            let waiting = diagrams.and(hold, rest)?;
            diagrams.or(goal, waiting)
        }
    }

    /// The one diagram for all that agree with `state` wherever each family keeps to its order.
    /// There are so many `other_variables`, and operations recurse once for each variable.
    pub fn reduced(
        &mut self,
        ws: &mut Workspace,
        state: Diagram,
        other_variables: usize,
    ) -> Result<Diagram> {
        if self.families.len() == 0 {
            return Ok(state);
        }
        let reduced = self.reduce(&mut ws.letters.diagrams, state)?;
        let support = ws.letters.diagrams.support(vec![reduced]);
        let timers = support.iter().filter(|&&variable| variable >= FIRST).count();
        ws.spend(2 * support.len())?;
        if timers + other_variables > limits::PROPOSITIONS {
            Err(Stop::Diagram)
        } else {
            Ok(reduced)
        }
    }

    /// Recurses once per variable.
    fn reduce(&mut self, diagrams: &mut Diagrams, state: Diagram) -> Result<Diagram> {
        if state.value().is_some() {
            return Ok(state);
        }
        if let Some(&known) = self.reduced.get(&state) {
            return Ok(known);
        }
        let variable = diagrams.variable(state);
        let [low, high] = diagrams.cofactors(state, variable);
        let low = self.reduce(diagrams, low)?;
        let high = self.reduce(diagrams, with_family_true(diagrams, high, variable))?;
        let result = match with_family_true(diagrams, low, variable) == high {
            true => low,
            false => diagrams.node(variable, [low, high])?,
        };
        self.reduced.insert(state, result);
        Ok(result)
    }
}

/// What is left of `rest` if the variables at its top hold that `variable` implies.
fn with_family_true(diagrams: &Diagrams, mut rest: Diagram, variable: u32) -> Diagram {
    while rest.value().is_none()
        && variable >= FIRST
        && family_of(diagrams.variable(rest)) == family_of(variable)
    {
        rest = diagrams.cofactors(rest, diagrams.variable(rest))[1];
    }
    rest
}
