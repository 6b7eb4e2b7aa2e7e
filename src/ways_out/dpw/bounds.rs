//! The smallest resolution that is known for each root, and the size that is proven for it.
//!
//! The smallest deterministic automaton consists of the smallest resolution of each root, and a
//! state for each residual on no cycle. So the bounds of the roots add up.

use rustc_hash::FxHashMap;

use super::exact::{Marks, Skeleton, resolution_with};
use crate::given::automaton::{Acceptance, Deterministic};
use crate::ground::id::Color;
use crate::ground::limits::{Result, Stop};
use crate::ground::monitor::Stage;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{ComponentId, Forest};
use crate::paper::rebuild;
use crate::ways_out::resolution::{self, Resolution};

/// The exact search gets one step in so many of the budget. What it cannot settle with those it
/// seldom settles with all, as each further state costs about ten times as much.
const EXACT_SHARE: u64 = 8;

/// How far the exact search goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    None,
    WithinBudget,
    /// Until the bounds meet.
    Complete,
}

/// How far the search for fewer states goes.
#[derive(Clone, Copy)]
pub struct Search {
    pub budget: u64,
    pub proof: Proof,
    /// Whether the sink counts in the sizes that it reports.
    pub is_complete: bool,
}

impl Search {
    pub fn within(budget: u64) -> Self {
        Self { budget, proof: Proof::WithinBudget, is_complete: true }
    }
}

/// A deterministic automaton, as a forest without branching whose tracker it is.
pub struct Dpw {
    pub forest: Forest,
    /// For some roots of the minimal forest, how many more states than leaves they are proven to need.
    pub extras: FxHashMap<ComponentId, usize>,
}

impl Dpw {
    /// How many more states than the minimal rerailing automaton are proven to be needed.
    pub fn proven_excess(&self) -> usize {
        self.extras.values().sum()
    }
}

pub struct Root {
    pub id: ComponentId,
    pub leaves: usize,
    /// No resolution has fewer states.
    pub lower_bound: usize,
    pub best: Resolution,
}

impl Root {
    pub fn is_settled(&self) -> bool {
        self.best.len() <= self.lower_bound
    }
}

pub struct Bounds<'a> {
    pub minimal: &'a Forest,
    pub roots: Vec<Root>,
    pub marks: Marks,
    pub search: Search,
}

impl Bounds<'_> {
    /// How far the bounds are apart.
    pub fn gap(&self) -> usize {
        self.roots.iter().map(|root| root.best.len().saturating_sub(root.lower_bound)).sum()
    }

    /// The bounds on the states of the whole automaton.
    fn range(&self) -> [usize; 2] {
        let extras: usize = self.roots.iter().map(|root| root.lower_bound - root.leaves).sum();
        let hidden = usize::from(!self.search.is_complete && self.minimal.sink().is_some());
        let least = self.minimal.state_count() + extras - hidden;
        [least, least + self.gap()]
    }

    /// The exact search with its share of the budget. Tells whether that was too little.
    pub fn narrow_within_budget(&mut self, ws: &mut Workspace) -> Result<bool> {
        let allowance = ws.next_steps(self.search.budget / EXACT_SHARE);
        Ok(self.search.proof != Proof::None && self.narrow(ws, allowance)?)
    }

    /// If that is asked for, the exact search goes on until the bounds meet.
    pub fn finish(&mut self, ws: &mut Workspace) -> Result<()> {
        if self.search.proof == Proof::Complete {
            self.narrow(ws, Allowance::ALL)?;
            if let [least, most] = self.range()
                && least < most
            {
                return Err(Stop::Unproven(least, most));
            }
        }
        Ok(())
    }

    fn narrow(&mut self, ws: &mut Workspace, allowance: Allowance) -> Result<bool> {
        let mut is_cut_short = false;
        for index in 0..self.roots.len() {
            if !self.roots[index].is_settled() {
                ws.attempt("the exact search", allowance, |ws| {
                    self.settle(ws, index).inspect_err(|&stop| is_cut_short |= stop == Stop::Steps)
                })?;
            }
        }
        ws.monitor.enter(Stage::Resolving);
        Ok(is_cut_short)
    }

    /// Tries each size from the lower bound up.
    fn settle(&mut self, ws: &mut Workspace, index: usize) -> Result<()> {
        let skeleton = Skeleton::of(ws, self.minimal, self.roots[index].id)?;
        while !self.roots[index].is_settled() {
            ws.monitor.enter(Stage::Proving(self.range()));
            let Root { leaves, lower_bound, best, .. } = &mut self.roots[index];
            let solve =
                |ws: &mut _| resolution_with(ws, &skeleton, *lower_bound - *leaves, self.marks);
            let outcome = |found: &Option<_>| {
                let verdict = if found.is_some() { "enough" } else { "too few" };
                format!("{lower_bound} states are {verdict} for a root")
            };
            match ws.route("the exact search", solve, outcome)? {
                Some(found) => *best = found,
                None => *lower_bound += 1,
            }
        }
        Ok(())
    }

    /// The best resolutions as one automaton.
    pub fn join(self, ws: &mut Workspace) -> Result<Dpw> {
        let minimal = self.minimal;
        let extras =
            self.roots.iter().map(|root| (root.id, root.lower_bound - root.leaves)).collect();
        let all: Vec<Resolution> = self.roots.into_iter().map(|root| root.best).collect();
        let highest = minimal.colors(Color(0)).iter().max().map_or(0, |color| color.0);
        let acceptance = &Acceptance::parity(highest + 2);
        let rows = resolution::connect(ws, minimal, &all, |color| acceptance.of_color(color))?;
        let forest = rebuild::bisimulation_cycle_forest(ws, Deterministic { rows, acceptance })?;
        let dpw = Dpw { forest, extras };
        if dpw.forest.tracker_len() < minimal.state_count() + dpw.proven_excess() {
            return Err(Stop::Unverified("an automaton is smaller than its lower bound"));
        }
        Ok(dpw)
    }
}
