//! Letting several tasks take turns, where nobody can tell which will be quick.
//!
//! In each round every task gets an attempt, with more steps than in the round before. So until a
//! task ends, each of the others takes at most a constant times the steps that it needs.

use std::collections::VecDeque;

use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::{Allowance, Workspace};

/// How a task takes its turns.
#[derive(Clone, Copy)]
pub struct Pace {
    /// What `-v` calls it.
    pub route: &'static str,
    /// The steps of its next turn.
    pub steps: u64,
    /// What they are multiplied by for the turn after that.
    pub growth: u64,
    /// Past this many steps, a turn lasts until the task ends or reaches a limit on size.
    pub most: u64,
}

impl Pace {
    pub fn doubling(route: &'static str, steps: u64) -> Self {
        Self { route, steps, growth: 2, most: u64::MAX }
    }
}

pub struct Turns<T> {
    waiting: VecDeque<(T, Pace)>,
    /// The limit at which the latest task was dropped.
    refusal: Option<Stop>,
}

impl<T> Turns<T> {
    pub fn new(tasks: impl IntoIterator<Item = (T, Pace)>) -> Self {
        Self { waiting: tasks.into_iter().collect(), refusal: None }
    }

    /// The result of the first task to end.
    pub fn first<R>(
        mut self,
        ws: &mut Workspace,
        work: impl FnMut(&mut Workspace, &mut T) -> Result<R>,
    ) -> Result<R> {
        self.next(ws, work)?.map(|(_, result)| result).ok_or_else(|| self.refusal())
    }

    /// The next task to end, with its result. One that reaches a limit on size is dropped.
    pub fn next<R>(
        &mut self,
        ws: &mut Workspace,
        mut work: impl FnMut(&mut Workspace, &mut T) -> Result<R>,
    ) -> Result<Option<(T, R)>> {
        while let Some((mut task, pace)) = self.waiting.pop_front() {
            // The last task has nobody to wait for, and without an allowance it can use threads.
            let allowance = match self.waiting.is_empty() || pace.steps > pace.most {
                true => Allowance::ALL,
                false => Allowance::steps(pace.steps),
            };
            let mut stop = Stop::Steps;
            let watched = |ws: &mut _| work(ws, &mut task).inspect_err(|&reason| stop = reason);
            match ws.attempt(pace.route, allowance, watched)? {
                Some(result) => return Ok(Some((task, result))),
                None if stop == Stop::Steps => {
                    let steps = pace.steps.max(1).saturating_mul(pace.growth);
                    self.waiting.push_back((task, Pace { steps, ..pace }));
                }
                None => self.refusal = Some(stop),
            }
        }
        Ok(None)
    }

    /// Drops the tasks that are no longer wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(&T) -> bool) {
        self.waiting.retain(|(task, _)| is_wanted(task));
    }

    /// Why a task never ended.
    pub fn refusal(&self) -> Stop {
        self.refusal.unwrap_or(Stop::Unverified("a task was lost"))
    }
}
