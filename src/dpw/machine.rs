//! Deterministic automata for single components, and for a whole forest.

use super::pursuit::Pursuit;
use crate::automaton::{Acceptance, Edge};
use crate::graph::refine::{Arrow, bisimilar};
use crate::graph::{Interner, Table};
use crate::id::{Color, Id, StateId};
use crate::limits::Result;
use crate::rebuild::{ComponentId, Forest};
use crate::workspace::Workspace;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub target: StateId,
    pub color: Color,
}

impl Arrow for Option<Step> {
    fn target(self) -> Option<StateId> {
        self.map(|step| step.target)
    }

    fn merged(self, class: &[StateId]) -> Self {
        self.map(|step| Step { target: class[step.target], ..step })
    }
}

/// Reads the same words as a component, and gives each the language's verdict.
#[derive(Clone, Default)]
pub struct Machine {
    pub rows: Table<Option<Step>>,
    /// The component's node that each state is at.
    pub nodes: Vec<StateId>,
}

impl Machine {
    /// The machine for `root`, unless `resolve` gives up on a component.
    pub fn inside_out(
        ws: &mut Workspace,
        forest: &Forest,
        colors: &[Color],
        root: ComponentId,
        mut resolve: impl FnMut(&mut Workspace, &Pursuit) -> Result<Option<Self>>,
    ) -> Result<Option<Self>> {
        let mut order = Vec::new();
        let mut pending = vec![root];
        while let Some(component) = pending.pop() {
            order.push(component);
            pending.extend(&forest.children[component]);
        }
        // Backwards, each component comes right after the subtrees of its children.
        let mut done: Vec<Self> = Vec::new();
        for component in order.into_iter().rev() {
            let children = done.split_off(done.len() - forest.children[component].len());
            let pursuit = Pursuit::new(ws, forest, component, colors[component], &children)?;
            let Some(machine) = resolve(ws, &pursuit)? else { return Ok(None) };
            done.push(machine);
        }
        Ok(done.pop())
    }

    pub fn merge_bisimilar(self, ws: &mut Workspace) -> Result<Self> {
        let classes = bisimilar(ws, &self.rows, &self.nodes)?;
        Ok(Self {
            rows: classes.quotient(&mut ws.letters, &self.rows)?,
            nodes: classes.representatives().into_iter().map(|state| self.nodes[state]).collect(),
        })
    }
}

/// Joins the machines of all roots by the tracker's edges between SCCs.
pub fn connect(
    ws: &mut Workspace,
    forest: &Forest,
    machines: &[Machine],
    acceptance: &Acceptance,
) -> Result<Table<Edge>> {
    /// A machine and its state, or a tracker state on no cycle.
    type Place = (Option<usize>, StateId);
    let mut entries: Vec<Place> = forest.tracker_states().map(|state| (None, state)).collect();
    for (index, machine) in machines.iter().enumerate() {
        machine
            .rows
            .states()
            .rev()
            .for_each(|state| entries[machine.nodes[state]] = (Some(index), state));
    }
    let mut places: Interner<Place> = [entries[0]].into_iter().collect();
    let (mut rows, mut cells) = (Table::default(), Vec::new());
    while let Some((index, state)) = places.visit() {
        let machine = index.map(|index| &machines[index]);
        let node = machine.map_or(state, |machine| machine.nodes[state]);
        let outer = forest.nodes.split(node);
        let (split, overlaps) =
            ws.letters.meet(machine.map_or(outer, |machine| machine.rows.split(state)), outer)?;
        for &(i, j) in overlaps.iter() {
            let (place, color) = match machine.and_then(|machine| machine.rows[state][i as usize]) {
                Some(step) => ((index, step.target), step.color),
                None => {
                    (entries[forest.nodes[node][j as usize].unwrap_or(StateId::first())], Color(0))
                }
            };
            cells.push(Edge { target: places.intern(place), marks: acceptance.of_color(color) });
        }
        rows.push_compressed(&mut ws.letters, split, &mut cells)?;
    }
    Ok(rows)
}
