//! Miyano and Hayashi's breakpoint construction, which determinizes any co-Büchi automaton.

use crate::automaton::Branching;
use crate::automaton::subsets::successors;
use crate::decompose::Chain;
use crate::forest::Floating;
use crate::graph::{Interner, Partial};
use crate::id::{Color, Id, StateId};
use crate::limits::{Construction, Result};
use crate::monitor::Stage;
use crate::workspace::Workspace;

/// A tracker and a chain for the language. A state holds all states that runs can be in, and
/// those of the runs that have been safe since the last breakpoint.
pub fn breakpoint(ws: &mut Workspace, automaton: &Branching) -> Result<(Partial, Chain)> {
    ws.monitor.enter(Stage::Subsets);
    let all = automaton.filter(|_, _| true);
    let safe = automaton.filter(|_, branch| branch.color == Color::SAFE);
    // The first sets alone track the residuals, which spares comparing the larger automaton.
    let mut sets: Interner<Vec<StateId>> = Interner::default();
    let mut states: Interner<(StateId, Vec<StateId>)> = Interner::default();
    let (mut tracker, mut level) = (Partial::default(), Floating::default());
    let initial = automaton.targets(automaton.initial);
    states.intern((sets.intern(initial.clone()), initial));
    let mut members = 0;
    while let Some((set, survivors)) = states.visit() {
        while tracker.len() <= set.index()
            && let Some(unvisited) = sets.visit()
        {
            let (split, next) = successors(&mut ws.letters, &all, &unvisited)?;
            tracker.push(split, next.into_iter().map(|set| Some(sets.intern(set))));
        }
        let (split, next) = successors(&mut ws.letters, &safe, &survivors)?;
        let (split, overlaps) = ws.letters.meet(tracker.split(set), split)?;
        let cells = overlaps.iter().map(|&(i, j)| {
            let (set, survivors) = (tracker[set][i as usize]?, &next[j as usize]);
            members += sets[set].len();
            let watched = if survivors.is_empty() { &sets[set] } else { survivors };
            let target = states.intern((set, watched.clone()));
            (!survivors.is_empty()).then_some(target)
        });
        level.table.push(split, cells);
        level.labels.push(set);
        ws.check_states(Construction::Breakpoint, states.len(), 0)?;
        ws.check_edges(members / 4)?;
    }
    Ok((tracker, Chain::new(ws, false, [level])?))
}
