//! The minimal forest of one slice of a Büchi automaton.
//!
//! The set of states that a word reaches fixes the residual language, so the subset construction is
//! a tracker. Trees only have to tell the verdicts inside each of its SCCs. They start afresh at
//! any one state there, and the cycles that they give are the components for that SCC.

use itertools::Itertools;

use super::buchi::{ACCEPTING, Buchi, SccKind, color};
use super::inside::InsideSccs;
use super::simulation::Simulation;
use super::tree::{Stepper, Tree};
use crate::given::automaton::subsets::Subsets;
use crate::given::automaton::{Branch, ChoiceId};
use crate::ground::graph::{Interner, Sccs, Table};
use crate::ground::id::StateId;
use crate::ground::letters::Split;
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;

/// A slice whose accepting edges all lie in one SCC, or in weak ones.
pub struct Safra<'a> {
    slice: &'a Buchi,
    kind: SccKind,
    simulation: &'a Simulation,
    pub subsets: Subsets,
    /// Those of the subsets.
    sccs: Sccs,
}

type Position = (StateId, Tree);

impl<'a> Safra<'a> {
    pub fn new(ws: &mut Workspace, slice: &'a Buchi, simulation: &'a Simulation) -> Result<Self> {
        let automaton = &slice.automaton;
        let kind = slice.accepting_sccs().next().map_or(SccKind::Rejecting, |scc| slice.kinds[scc]);
        let is_sink = |state: StateId| slice.is_sink(state);
        let edges = automaton.filter(|_, branch| !is_sink(branch.target));
        let mut initial = automaton.targets(automaton.initial);
        initial.retain(|&state| !is_sink(state));
        simulation.prune(&mut initial);
        let subsets =
            Subsets::of(ws, &edges, [initial], |set| simulation.prune(set), Construction::Safra)?;
        Ok(Self { slice, kind, simulation, sccs: subsets.table.graph().sccs(), subsets })
    }

    pub fn trees(&self, ws: &mut Workspace) -> Result<InsideSccs> {
        ws.monitor.enter(Stage::Determinizing);
        if self.slice.is_safety() {
            return Ok(self.survival());
        }
        let members = self.sccs.members();
        let cycles = members.iter().filter(|scc| self.sccs.is_cycle[scc.0]);
        let mut positions: Interner<Position> =
            cycles.map(|(_, sets)| (sets[0], Tree::default())).collect();
        let (mut rows, first_step) = (Table::default(), ws.steps());
        while let Some(position) = positions.visit() {
            let (split, mut cells) = self.row(ws, &position, &mut positions)?;
            rows.push_compressed(&mut ws.letters, split, &mut cells)?;
            ws.check_states(Construction::Safra, positions.len(), self.slice.automaton.rows.len())?;
            ws.check_work(first_step)?;
        }
        Ok(InsideSccs {
            rows,
            labels: positions.into_keys().into_iter().map(|key| key.0).collect(),
        })
    }

    /// Where every infinite run accepts, a word only has to keep the set from getting empty.
    /// Sparing the trees halves the time for nondeterministic safety automata.
    fn survival(&self) -> InsideSccs {
        let Subsets { table, sets } = &self.subsets;
        let rows = table.select(table.states(), |set, next| {
            let target = next.filter(|&next| self.sccs.of[next] == self.sccs.of[set])?;
            Some(Branch { target, color: color(!sets[set].is_empty()) })
        });
        InsideSccs { rows, labels: table.states().collect() }
    }

    fn row(
        &self,
        ws: &mut Workspace,
        (set, tree): &Position,
        positions: &mut Interner<Position>,
    ) -> Result<(Split, Vec<Option<Branch>>)> {
        let (Buchi { automaton, sccs, kinds }, tracker) = (self.slice, &self.subsets.table);
        let watched =
            self.subsets.sets[*set].iter().filter(|&&q| kinds[sccs.of[q]] != SccKind::Rejecting);
        let states = tree.states.iter().map(|entry| entry.0).chain(watched.copied()).collect_vec();
        let mut split = tracker.split(*set);
        for of_state in states.iter().map(|&state| automaton.rows.split(state)).unique() {
            split = ws.letters.meet(split, of_state)?.0;
        }
        let in_tracker = ws.letters.overlaps(split, tracker.split(*set))?.clone();
        let in_states: Vec<_> = states
            .iter()
            .map(|&q| ws.letters.overlaps(split, automaton.rows.split(q)).cloned())
            .try_collect()?;
        let (mut stepper, mut entering) =
            (Stepper::new(tree, self.kind, self.simulation), Vec::new());
        let (mut cells, mut steps) = (Vec::new(), 0);
        for (block, &(_, tracker_block)) in in_tracker.iter().enumerate() {
            let next = tracker[*set][tracker_block as usize].or_bug("a tracker lacks an edge")?;
            if self.sccs.of[next] != self.sccs.of[*set] {
                cells.push(None);
                continue;
            }
            let branches = |index: usize| {
                let choice: ChoiceId =
                    automaton.rows[states[index]][in_states[index][block].1 as usize];
                let scc = sccs.of[states[index]];
                automaton.choices[choice].iter().copied().filter(move |b| sccs.of[b.target] == scc)
            };
            let accepting = (tree.states.len()..states.len())
                .flat_map(branches)
                .filter(|b| b.color == ACCEPTING);
            entering.clear();
            entering.extend(accepting.map(|branch| branch.target));
            entering.sort_unstable();
            entering.dedup();
            let (tree, color) = stepper.step(branches, &entering);
            let compared = if self.simulation.is_trivial() { 0 } else { tree.states.len() / 2 };
            steps += 128 + 4 * states.len() + tree.states.len() * (8 + compared);
            cells.push(Some(Branch { target: positions.intern((next, tree)), color }));
        }
        ws.spend(steps)?;
        Ok((split, cells))
    }
}
