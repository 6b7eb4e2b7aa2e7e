//! A deterministic automaton straight from the derivatives of a formula that is not tangled.
//!
//! The derivatives are a tracker. Let no strong operator stand under a weak one, or else take the
//! negation. Then a word satisfies the formula just if, from some point on, the rest satisfies the
//! *safe core* of the derivative. So we follow one safe core at a time. When it fails, that is a
//! breakpoint, and we take the one of the current derivative. A word is accepted if it has finitely
//! many breakpoints. This is the construction of Sickert and Esparza (LICS 2020).
//!
//! `FG(a xor X[12]a)` needs this: its tracker has one state, and its 4,096 safe cores are the
//! result.

use rustc_hash::FxHashMap;

use super::derivatives::Derivatives;
use crate::given::automaton::Branch;
use crate::given::ltl::{Formulas, Ltl};
use crate::ground::graph::{Interner, Partial, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Diagram, Split};
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{Forest, Stored};
use crate::ways_in::determinize::InsideSccs;

/// The steps for one edge, beyond the work on diagrams.
const EDGE_STEPS: usize = 8;
/// A state costs as much as so many edges.
const STATE_EDGES: usize = 4;
/// The safe cores of a combination may take so many times the steps of the tracker. Past that, the
/// operands are likely cheaper one by one.
const CORES_FACTOR: u64 = 2;

const NARROW: &str = "all conjuncts at once";

/// A derivative, and the state of the context for as long as that matters.
type TrackerKey = (Diagram, Option<StateId>);

pub struct Breakpoints<'a> {
    derivatives: Derivatives<'a>,
    is_dual: bool,
    context: Option<Forest>,
    keys: Interner<TrackerKey>,
    tracker: Partial,
    rows: FxHashMap<Diagram, (Split, Vec<Diagram>)>,
}

impl<'a> Breakpoints<'a> {
    /// Given a `context`, the result is only right on the words of that safety language.
    pub fn new(
        ws: &mut Workspace,
        formulas: &'a Formulas,
        formula: Ltl,
        context: Option<&Stored>,
    ) -> Result<Self> {
        ws.monitor.enter(Stage::Determinizing);
        let is_dual = formulas.nesting(formula).prefers_negation();
        let mut derivatives = Derivatives::new(ws, formulas);
        let initial = derivatives.initial(ws, formula.negated_if(is_dual))?;
        let context = context.map(|context| context.load(ws, None)).transpose()?;
        let keys = [(initial, context.as_ref().map(|_| StateId::first()))].into_iter().collect();
        let (tracker, rows) = Default::default();
        Ok(Self { derivatives, is_dual, context, keys, tracker, rows })
    }

    /// This uses up the workspace's store.
    pub fn language(mut self, ws: &mut Workspace) -> Result<Stored> {
        while self.advance(ws)? {}
        let inside = self.inside_sccs(ws)?;
        self.minimized(ws, inside)
    }

    /// The language of `formula`, unless the tracker's states at some distance from the start take
    /// more than `steps`. If it `is_combination` of formulas that each may have few safe cores, we
    /// also give up once those take much longer than the tracker. This uses up the workspace's
    /// store.
    pub fn if_narrow(
        ws: &mut Workspace,
        formulas: &'a Formulas,
        formula: Ltl,
        steps: u64,
        is_combination: bool,
    ) -> Result<Option<Stored>> {
        let (first, each) = (ws.steps(), Allowance::steps(steps));
        let start = |ws: &mut Workspace| Self::new(ws, formulas, formula, None);
        let Some(mut breakpoints) = ws.attempt(NARROW, each, start)? else { return Ok(None) };
        while let Some(goes_on) = ws.attempt(NARROW, each, |ws| breakpoints.advance(ws))? {
            if !goes_on {
                let cores = match is_combination {
                    true => Allowance::steps(steps + CORES_FACTOR * (ws.steps() - first)),
                    false => Allowance::ALL,
                };
                let inside = ws.attempt(NARROW, cores, |ws| breakpoints.inside_sccs(ws))?;
                let Some(inside) = inside else { break };
                return ws.attempt(NARROW, Allowance::ALL, |ws| breakpoints.minimized(ws, inside));
            }
        }
        Ok(None)
    }

    fn minimized(self, ws: &mut Workspace, inside: InsideSccs) -> Result<Stored> {
        let Self { tracker, is_dual, .. } = self;
        let forest = inside.forest(ws, tracker)?;
        Stored::take(ws, if is_dual { forest.complement() } else { forest })
    }

    /// Adds the rows of the tracker's states that are known so far. False if there was none.
    fn advance(&mut self, ws: &mut Workspace) -> Result<bool> {
        let (level, mut cells) = (self.tracker.len()..self.keys.len(), Vec::new());
        for state in level.clone().map(StateId::new) {
            let (derivative, place) = self.keys[state];
            self.find_row(ws, derivative)?;
            let (row_split, targets) = &self.rows[&derivative];
            let split = match self.context.as_ref().zip(place) {
                None => {
                    cells.extend(targets.iter().map(|&next| Some(self.keys.intern((next, None)))));
                    *row_split
                }
                Some((context, place)) => {
                    let (split, overlaps) =
                        ws.letters.meet(*row_split, context.nodes.split(place))?;
                    for &(i, j) in overlaps.iter() {
                        let next = context.nodes[place][j as usize];
                        // The context is minimal, so only its sink rejects.
                        let is_sink = |state: StateId| {
                            context.component_of[state].is_some() && !context.is_accepting(state)
                        };
                        let key = match targets[i as usize] {
                            _ if next.is_some_and(is_sink) => (Diagram::FALSE, None),
                            target => (target, next.filter(|_| target.value().is_none())),
                        };
                        cells.push(Some(self.keys.intern(key)));
                    }
                    split
                }
            };
            ws.spend(EDGE_STEPS * (STATE_EDGES + cells.len()))?;
            self.tracker.push_compressed(&mut ws.letters, split, &mut cells)?;
            ws.check_states(Construction::Safra, self.keys.len(), 0)?;
        }
        Ok(!level.is_empty())
    }

    fn find_row(&mut self, ws: &mut Workspace, derivative: Diagram) -> Result<()> {
        if !self.rows.contains_key(&derivative) {
            self.rows.insert(derivative, self.derivatives.row(ws, derivative)?);
        }
        Ok(())
    }

    /// Follows the safe cores through each SCC of the tracker, from any one of its states.
    fn inside_sccs(&mut self, ws: &mut Workspace) -> Result<InsideSccs> {
        let sccs = self.tracker.graph().sccs();
        let mut cores = vec![None; self.tracker.len()];
        let mut afresh =
            |breakpoints: &mut Self, ws: &mut Workspace, state: StateId| -> Result<_> {
                let core = match cores[state] {
                    Some(core) => core,
                    None => breakpoints.derivatives.safe_core(ws, breakpoints.keys[state].0)?,
                };
                Ok((state, *cores[state].insert(core)))
            };
        let members = sccs.members();
        let cycles = members.iter().filter(|scc| sccs.is_cycle[scc.0]);
        let mut positions: Interner<(StateId, Diagram)> =
            cycles.map(|(_, states)| afresh(self, ws, states[0])).collect::<Result<_>>()?;
        let (mut rows, mut cells) = (Table::default(), Vec::new());
        while let Some((state, core)) = positions.visit() {
            self.find_row(ws, core)?;
            let (split, overlaps) =
                ws.letters.meet(self.tracker.split(state), self.rows[&core].0)?;
            for &(i, j) in overlaps.clone().iter() {
                let next = self.tracker[state][i as usize].or_bug("a tracker lacks an edge")?;
                let (position, color) = match self.rows[&core].1[j as usize] {
                    _ if sccs.of[next] != sccs.of[state] => {
                        cells.push(None);
                        continue;
                    }
                    Diagram::FALSE => (afresh(self, ws, next)?, Color::REJECTING),
                    core => ((next, core), Color::SAFE),
                };
                cells.push(Some(Branch { target: positions.intern(position), color }));
            }
            ws.spend(EDGE_STEPS * (STATE_EDGES + cells.len()))?;
            rows.push_compressed(&mut ws.letters, split, &mut cells)?;
            ws.check_states(Construction::Safra, positions.len(), 0)?;
            ws.check_edges(rows.cells().len())?;
        }
        Ok(InsideSccs {
            rows,
            labels: positions.into_keys().into_iter().map(|key| key.0).collect(),
        })
    }
}
