//! From an alternating Büchi automaton to a nondeterministic one, after Miyano and Hayashi (1984).
//!
//! A state is a set of states that must all accept. Every path among them must see accepting edges
//! again and again, so the set also knows which of its states still *owe* one. When none does, the
//! step is accepting, and all owe anew.

use itertools::Itertools;

use super::buchi::color;
use super::obligations::{DemandId, Obligations};
use super::slices::from_buchi;
use crate::given::automaton::Branching;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Diagram;
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::monitor::Stage;
use crate::ground::workspace::Workspace;
use crate::paper::decompose::Connective;
use crate::paper::forest::{Forest, Stored};

/// An alternating Büchi automaton.
pub struct Alternating {
    pub obligations: Obligations,
    /// The transitions of each state.
    pub rows: Vec<Diagram>,
    /// The obligation at the start, as a leaf.
    pub initial: Diagram,
}

impl Alternating {
    /// This uses up the workspace's store.
    pub fn language(self, ws: &mut Workspace) -> Result<Stored> {
        let automaton = self.nondeterministic(ws)?;
        from_buchi(ws, automaton)
    }

    /// Also demands that the word is in the safety language `forest`, by running its tracker.
    pub fn confine(&mut self, ws: &mut Workspace, forest: &Forest) -> Result<()> {
        let (first, sink) = (self.rows.len(), forest.sink());
        let mut go_to = |state: Option<StateId>| match state.filter(|_| state != sink) {
            Some(state) => self.obligations.go_to(StateId::new(first + state.index()), false),
            None => Diagram::FALSE,
        };
        for state in forest.tracker_states() {
            let leaves = forest.nodes[state].iter().map(|&next| go_to(next)).collect_vec();
            self.rows.push(ws.letters.with_leaves(forest.nodes.split(state), &leaves)?);
        }
        let both = [self.initial, go_to(Some(StateId::first()))];
        self.initial = self.obligations.join(ws, Connective::And, both)?;
        Ok(())
    }

    fn nondeterministic(self, ws: &mut Workspace) -> Result<Branching> {
        ws.monitor.enter(Stage::Subsets);
        let Self { mut obligations, rows, initial } = self;
        let forgiven: Vec<Diagram> =
            rows.iter().map(|&row| obligations.forgiven(ws, row)).try_collect()?;
        let branches = |obligations: &Obligations, leaf: u32| {
            let owes = |demand: DemandId| obligations.demands[demand].iter().any(|duty| duty.owes);
            obligations
                .demands_of(leaf)
                .iter()
                .map(|&demand| (demand, color(!owes(demand))))
                .collect()
        };
        let initial = branches(&obligations, initial.value().or_bug("the start reads a letter")?);
        let mut count = 0;
        let explored = Branching::explore(ws, initial, |ws, demand| {
            count += 1;
            ws.check_states(Construction::Alternation, count, rows.len())?;
            let duties = obligations.demands[demand].clone();
            // Once nothing is owed, a new round begins. A state that is listed twice still owes.
            let all_owe = duties.iter().all(|duty| !duty.owes);
            let conjuncts = duties.chunk_by(|a, b| a.state == b.state).map(|same| {
                if all_owe || same.len() > 1 {
                    rows[same[0].state]
                } else {
                    forgiven[same[0].state]
                }
            });
            let row = obligations.join(ws, Connective::And, conjuncts)?;
            let (split, leaves) = ws.letters.split_by(row)?;
            Ok((split, leaves.into_iter().map(|leaf| branches(&obligations, leaf)).collect()))
        });
        Ok(explored?.0)
    }
}
