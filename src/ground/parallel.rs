//! Sharing independent tasks among threads.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use crate::ground::limits::Result;
use crate::ground::workspace::{Allowance, Workspace};

/// So many steps are worth starting a thread for.
pub const THREAD_STEPS: usize = 1 << 16;
/// Ample for the recursion over propositions.
const STACK: usize = 8 << 20;

/// The helpers of all calls in this process. A stream of large automata already keeps the cores
/// busy, and should not start helpers for each.
static HELPERS: AtomicUsize = AtomicUsize::new(0);

/// The right to be one of the [`HELPERS`].
struct Permit;

impl Permit {
    fn take(most: usize) -> Option<Self> {
        let one_more = |count| (count < most).then_some(count + 1);
        HELPERS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_more).ok().map(|_| Self)
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Does all the tasks, which take at least `least_steps` in all. Helpers join in as in [`search`],
/// once the work is known to outweigh copying the letters for them.
pub fn for_each<T: Sync>(
    ws: &mut Workspace,
    tasks: &[T],
    least_steps: u64,
    work: impl Fn(&mut Workspace, &T) -> Result<()> + Sync,
) -> Result<()> {
    let steps_alone =
        (ws.threshold(THREAD_STEPS + ws.letters.size()) as u64).saturating_sub(least_steps);
    search(ws, tasks, steps_alone, |ws, task| work(ws, task).map(|()| None::<()>)).map(drop)
}

/// What the tasks find, in no fixed order. For the first `steps_alone`, this thread works alone.
/// If it has found nothing by then, helpers join in, and all stop at the first find.
///
/// Each helper works on its own copy of the letters, so what a task finds must not refer to them.
pub fn search<T: Sync, F: Send>(
    ws: &mut Workspace,
    mut tasks: &[T],
    steps_alone: u64,
    work: impl Fn(&mut Workspace, &T) -> Result<Option<F>> + Sync,
) -> Result<Vec<F>> {
    let (mut found, alone_until) = (Vec::new(), ws.steps().saturating_add(steps_alone));
    while let [task, rest @ ..] = tasks
        && (ws.steps() < alone_until || rest.is_empty() && found.is_empty())
    {
        ws.monitor.go_on()?;
        // A long task is given up and begun again, so that the helpers need not wait for its end.
        let result = match helpers_wanted(ws, tasks.len()) {
            0 => Some(work(ws, task)?),
            _ => ws.attempt(
                "a task without helpers",
                Allowance::steps(alone_until - ws.steps()),
                |ws| work(ws, task),
            )?,
        };
        let Some(result) = result else { break };
        found.extend(result);
        tasks = rest;
    }
    if tasks.is_empty() || !found.is_empty() { Ok(found) } else { share(ws, tasks, work) }
}

fn helpers_wanted(ws: &Workspace, tasks: usize) -> usize {
    // The steps of an attempt must be counted alike on every run.
    if ws.is_attempting() { 0 } else { ws.threads.min(tasks).saturating_sub(1) }
}

/// Hands out the tasks until one finds something.
fn share<T: Sync, F: Send>(
    ws: &mut Workspace,
    tasks: &[T],
    work: impl Fn(&mut Workspace, &T) -> Result<Option<F>> + Sync,
) -> Result<Vec<F>> {
    let (next, has_result) = (AtomicUsize::new(0), AtomicBool::new(false));
    let plan = ws.monitor.plan(tasks.len() as u64);
    let serve = |ws: &mut Workspace| -> Result<Option<F>> {
        while !has_result.load(Ordering::Relaxed)
            && let Some(task) = tasks.get(next.fetch_add(1, Ordering::Relaxed))
        {
            let result = work(ws, task).and_then(|found| plan.advance(1).map(|()| found));
            if !matches!(result, Ok(None)) {
                has_result.store(true, Ordering::Relaxed);
                return result;
            }
        }
        Ok(None)
    };
    let wanted = helpers_wanted(ws, tasks.len());
    thread::scope(|scope| {
        let permits = (0..wanted).map_while(|_| Permit::take(ws.threads - 1));
        let start = |permit: Permit| {
            let (mut helper_ws, serve) = (ws.clone(), &serve);
            let help = move || (serve(&mut helper_ws), drop(permit)).0;
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, help).ok()
        };
        let helpers: Vec<_> = permits.map_while(start).collect();
        let mut found = Vec::from_iter(serve(ws)?);
        for helper in helpers {
            found.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic))?);
        }
        Ok(found)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_task_is_begun_again_only_if_helpers_can_join() {
        for (threads, first_begun) in [(1, 1), (2, 2)] {
            let ws = &mut Workspace::default();
            ws.threads = threads;
            let tasks: [[AtomicUsize; 2]; 3] = Default::default();
            for_each(ws, &tasks, 0, |ws, [begun, ended]| {
                begun.fetch_add(1, Ordering::Relaxed);
                ws.spend(2 * THREAD_STEPS)?;
                ended.fetch_add(1, Ordering::Relaxed);
                Ok(())
            })
            .unwrap();
            let counts = tasks.map(|task| task.map(AtomicUsize::into_inner));
            assert_eq!(counts, [[first_begun, 1], [1, 1], [1, 1]]);
        }
    }
}
