//! Letting several tasks take turns, where nobody can tell which will be quick.
//!
//! In each round every task gets an attempt, with more steps than in the round before. So until a
//! task ends, each of the others takes at most a constant times the steps that it needs. A task that
//! cannot stop in time pays that back in its next turns.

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

struct Waiting<T> {
    task: T,
    pace: Pace,
    /// The steps that it has taken beyond its allowances.
    debt: u64,
}

pub struct Turns<T> {
    waiting: VecDeque<Waiting<T>>,
    /// The limit at which the latest task was dropped.
    refusal: Option<Stop>,
}

impl<T> Turns<T> {
    pub fn new(tasks: impl IntoIterator<Item = (T, Pace)>) -> Self {
        let waiting = tasks.into_iter().map(|(task, pace)| Waiting { task, pace, debt: 0 });
        Self { waiting: waiting.collect(), refusal: None }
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
        while let Some(Waiting { mut task, pace, debt }) = self.waiting.pop_front() {
            // The last task has nobody to wait for, and without an allowance it can use threads.
            let is_last = self.waiting.is_empty() || pace.steps > pace.most;
            let allowance = if is_last { Allowance::ALL } else { Allowance::steps(pace.steps) };
            let (mut stop, first) = (Stop::Steps, ws.steps());
            let watched = |ws: &mut _| work(ws, &mut task).inspect_err(|&reason| stop = reason);
            let sits_out = !is_last && debt > pace.steps;
            match if sits_out { None } else { ws.attempt(pace.route, allowance, watched)? } {
                Some(result) => return Ok(Some((task, result))),
                None if stop == Stop::Steps => {
                    let steps = pace.steps.max(1).saturating_mul(pace.growth);
                    let debt = (debt + ws.steps() - first).saturating_sub(pace.steps);
                    self.waiting.push_back(Waiting { task, pace: Pace { steps, ..pace }, debt });
                }
                None => self.refusal = Some(stop),
            }
        }
        Ok(None)
    }

    /// Drops the tasks that are no longer wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(&T) -> bool) {
        self.waiting.retain(|waiting| is_wanted(&waiting.task));
    }

    /// Why a task never ended.
    pub fn refusal(&self) -> Stop {
        self.refusal.unwrap_or(Stop::Unverified("a task was lost"))
    }
}
