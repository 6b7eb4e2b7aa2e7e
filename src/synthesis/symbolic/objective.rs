//! What a formula asks of a play, its *objective*, and the Boolean operations on that.
//!
//! The cost of solving grows quickly with the number of colors. So an objective keeps its simple
//! demands as sets of steps for as long as it can. Then all safety pieces of a conjunction share
//! one latch for having failed, and all co-Büchi pieces one color.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::condition::{ColorId, Condition, Conditions, FLAGS, FlagId};
use super::history::History;
use crate::ground::bdd::Bdd;
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::letters::Diagram;
use crate::ground::limits::{self, Result, Stop};
use crate::ground::workspace::Workspace;

/// A conjunction of demands on the steps of a play.
#[derive(Clone)]
pub struct Objective {
    /// Every step is one of these.
    pub always: Bdd,
    /// Some step is one of these. A play that has come to them stays in them.
    pub reached: Bdd,
    /// All but finitely many steps are among these. No play goes in and out of them for ever, so
    /// this needs no color.
    pub settled: Bdd,
    /// All but finitely many steps are among these, as in a co-Büchi condition.
    pub persistent: Bdd,
    /// Infinitely many steps are in each of these sets.
    pub recurrent: Vec<Bdd>,
    pub condition: Condition,
}

/// Holds the latches, colors and flags that objectives speak of.
#[derive(Clone)]
pub struct ObjectiveStore {
    pub history: History,
    pub conditions: Conditions,
    pub colors: Interner<Bdd, ColorId>,
    pub flags: Interner<Bdd, FlagId>,
    /// For a set of steps, the latch that tells whether the play has taken a step outside it.
    failed: FxHashMap<Bdd, Bdd>,
}

impl Objective {
    pub const TRUE: Self = Self {
        always: Bdd::TRUE,
        reached: Bdd::TRUE,
        settled: Bdd::TRUE,
        persistent: Bdd::TRUE,
        recurrent: Vec::new(),
        condition: Diagram::TRUE,
    };

    /// Whether it is weak: on every play, it stops changing between met and not met. Then it needs
    /// no color.
    fn is_weak(&self) -> bool {
        self.persistent == Bdd::TRUE && self.recurrent.is_empty() && self.condition == Diagram::TRUE
    }
}

impl ObjectiveStore {
    pub fn new(history: History) -> Self {
        let (conditions, colors, flags, failed) = Default::default();
        Self { history, conditions, colors, flags, failed }
    }

    pub fn and(
        &mut self,
        ws: &mut Workspace,
        left: &Objective,
        right: &Objective,
    ) -> Result<Objective> {
        let bdds = &mut self.history.bdds;
        Ok(Objective {
            always: bdds.and(ws, &left.always, &right.always)?,
            reached: bdds.and(ws, &left.reached, &right.reached)?,
            settled: bdds.and(ws, &left.settled, &right.settled)?,
            persistent: bdds.and(ws, &left.persistent, &right.persistent)?,
            recurrent: left.recurrent.iter().chain(&right.recurrent).unique().cloned().collect(),
            condition: self.conditions.diagrams.and(left.condition, right.condition)?,
        })
    }

    pub fn not(&mut self, ws: &mut Workspace, objective: &Objective) -> Result<Objective> {
        let Objective { always, reached, settled, .. } = objective;
        if objective.is_weak() && *settled == Bdd::TRUE {
            if *always == Bdd::TRUE {
                return Ok(Objective { always: !reached, ..Objective::TRUE });
            }
            if *reached == Bdd::TRUE {
                return Ok(Objective { reached: self.has_left(ws, always)?, ..Objective::TRUE });
            }
        }
        let normal = self.normalized(ws, objective)?;
        let is_simple = normal.condition == Diagram::TRUE;
        Ok(match &normal.recurrent[..] {
            _ if normal.is_weak() => Objective { settled: !&normal.settled, ..Objective::TRUE },
            [] if is_simple => {
                Objective { recurrent: vec![!&normal.persistent], ..Objective::TRUE }
            }
            [only] if is_simple && normal.persistent == Bdd::TRUE => {
                Objective { persistent: !only, ..Objective::TRUE }
            }
            _ => {
                let condition = self.condition(ws, &normal)?;
                Objective { condition: self.conditions.diagrams.not(condition)?, ..Objective::TRUE }
            }
        })
    }

    pub fn xor(
        &mut self,
        ws: &mut Workspace,
        left: &Objective,
        right: &Objective,
    ) -> Result<Objective> {
        let [left, right] = [self.normalized(ws, left)?, self.normalized(ws, right)?];
        if left.is_weak() && right.is_weak() {
            let settled = self.history.bdds.xor(ws, &left.settled, &right.settled)?;
            return Ok(Objective { settled, ..Objective::TRUE });
        }
        let [left, right] = [self.condition(ws, &left)?, self.condition(ws, &right)?];
        Ok(Objective { condition: self.conditions.diagrams.xor(left, right)?, ..Objective::TRUE })
    }

    /// The same objective, with a flag for its safety demand, if there is one to spare.
    pub fn flagged(&mut self, objective: Objective) -> Result<Objective> {
        if objective.always == Bdd::TRUE || self.flags.len() == FLAGS {
            return Ok(objective);
        }
        let raised = self.conditions.is_raised(self.flags.intern(!&objective.always))?;
        let condition = self.conditions.diagrams.without(objective.condition, raised)?;
        Ok(Objective { always: Bdd::TRUE, condition, ..objective })
    }

    /// The whole objective as a condition on colors.
    pub fn condition(&mut self, ws: &mut Workspace, objective: &Objective) -> Result<Condition> {
        let normal = self.normalized(ws, objective)?;
        let staying = self.history.bdds.and(ws, &normal.settled, &normal.persistent)?;
        let leaves = self.recurs(&!&staying)?;
        let mut all: Vec<_> =
            normal.recurrent.iter().map(|steps| self.recurs(steps)).try_collect()?;
        all.push(self.conditions.diagrams.without(normal.condition, leaves)?);
        self.conditions.diagrams.all(&mut all)
    }

    pub fn recurs(&mut self, steps: &Bdd) -> Result<Condition> {
        if [Bdd::FALSE, Bdd::TRUE].contains(steps) {
            return Ok(Diagram::leaf(steps.holds_at_zero().into()));
        }
        match self.colors.intern(steps.clone()) {
            color if color.index() < limits::GAME_COLORS => self.conditions.recurs(color),
            _ => Err(Stop::Game("colors", limits::GAME_COLORS)),
        }
    }

    /// The same objective, with `always` and `reached` moved into `settled`. That in turn is moved
    /// into `persistent` or `recurrent`, if one of them needs a color anyway.
    fn normalized(&mut self, ws: &mut Workspace, objective: &Objective) -> Result<Objective> {
        let has_left = self.has_left(ws, &objective.always)?;
        let bdds = &mut self.history.bdds;
        let weak = vec![!&has_left, objective.reached.clone(), objective.settled.clone()];
        let settled = bdds.all(ws, weak)?;
        let mut normal = Objective { condition: objective.condition, ..Objective::TRUE };
        if objective.persistent != Bdd::TRUE {
            normal.persistent = bdds.and(ws, &objective.persistent, &settled)?;
            normal.recurrent.clone_from(&objective.recurrent);
        } else if objective.recurrent.is_empty() {
            normal.settled = settled;
        } else {
            let both = |steps| bdds.and(ws, steps, &settled);
            normal.recurrent = objective.recurrent.iter().map(both).try_collect()?;
        }
        Ok(normal)
    }

    /// The states after a step that was not one of `steps`.
    fn has_left(&mut self, ws: &mut Workspace, steps: &Bdd) -> Result<Bdd> {
        if [Bdd::FALSE, Bdd::TRUE].contains(steps) {
            return Ok(!steps);
        }
        if !self.failed.contains_key(steps) {
            let latch = self.history.variable()?;
            let failed = self.history.bdds.literal(latch);
            let next = self.history.bdds.or(ws, &failed, &!steps)?;
            self.history.latches.push((latch, next));
            self.failed.insert(steps.clone(), failed);
        }
        Ok(self.failed[steps].clone())
    }
}
