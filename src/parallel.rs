//! Sharing independent tasks among threads.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use crate::limits::Result;
use crate::workspace::Workspace;

/// Ample for the recursion over propositions.
const STACK: usize = 8 << 20;

/// The helpers of all calls in this process. A stream of large automata already keeps the cores
/// busy, and should not start helpers for each.
static HELPERS: AtomicUsize = AtomicUsize::new(0);

/// A place among the [`HELPERS`].
struct Seat;

impl Seat {
    fn take(most: usize) -> Option<Self> {
        let one_more = |count| (count < most).then_some(count + 1);
        HELPERS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_more).ok().map(|_| Self)
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Ordering::Relaxed);
    }
}

/// What the tasks find, in no fixed order. Once something is found, each thread ends as soon as it
/// has spent `patience` steps.
///
/// Each helper works on its own copy of the letters, so what a task finds must not refer to them.
/// Helpers are only started for work that has taken more than `patience` steps.
pub fn search<T: Sync, F: Send>(
    ws: &mut Workspace,
    tasks: &[T],
    patience: u64,
    work: impl Fn(&mut Workspace, &T) -> Result<Option<F>> + Sync,
) -> Result<Vec<F>> {
    let (next, has_result) = (AtomicUsize::new(0), AtomicBool::new(false));
    let end_of_patience = ws.steps().saturating_add(patience);
    let serve = |ws: &mut Workspace, is_alone: bool| -> Result<Vec<F>> {
        let mut found = Vec::new();
        while !(ws.steps() >= end_of_patience && (is_alone || has_result.load(Ordering::Relaxed))) {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = tasks.get(index) else { break };
            let result = ws.monitor.advance(index).and_then(|()| work(ws, task));
            has_result.fetch_or(!matches!(result, Ok(None)), Ordering::Relaxed);
            found.extend(result?);
        }
        Ok(found)
    };
    ws.monitor.expect(tasks.len());
    let mut found = serve(ws, true)?;
    let open = tasks.len().saturating_sub(next.load(Ordering::Relaxed));
    // The steps of an attempt must be counted alike on every run.
    let is_shared = found.is_empty() && !ws.is_attempting();
    let wanted = if is_shared { ws.threads.min(open).saturating_sub(1) } else { 0 };
    thread::scope(|scope| {
        let seats = (0..wanted).map_while(|_| Seat::take(ws.threads - 1));
        let start = |seat: Seat| {
            let (mut own, serve) = (ws.clone(), &serve);
            let help = move || (serve(&mut own, false), drop(seat)).0;
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, help).ok()
        };
        let helpers: Vec<_> = seats.map_while(start).collect();
        found.extend(serve(ws, false)?);
        for helper in helpers {
            found.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic))?);
        }
        ws.monitor.expect(0);
        Ok(found)
    })
}
