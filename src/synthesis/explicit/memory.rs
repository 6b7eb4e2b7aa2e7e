//! A machine with few states that keeps to the winning choices.
//!
//! It grows from the initial state, so states that it can avoid are never looked at. Where it lacks
//! a move, it tries to merge a possible successor with a class of states that it already has, and
//! else adds the successor as a new state.

use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::classes::{Merger, Need};
use crate::ground::graph::{Interner, Partial};
use crate::ground::id::{Id, StateId};
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::{Allowance, Workspace};

/// How many possible successors are tried before one is added. Each is tried with every class.
const SUCCESSORS: usize = 4;

struct Growth<'a, 'b> {
    classes: Merger<'a, 'b>,
    /// The classes that are states of the machine.
    kept: Vec<StateId>,
    is_kept: Vec<bool>,
}

/// The machine, which may still allow several outputs. Once the `allowance` is used up, it only
/// adds states.
pub fn small_machine(
    ws: &mut Workspace,
    classes: Merger,
    random: &mut Rng,
    allowance: Allowance,
) -> Result<Partial> {
    let mut growth = Growth { is_kept: vec![false; classes.rows.len()], kept: Vec::new(), classes };
    growth.keep(StateId::first());
    let (mut failed, shuffles) = (FxHashSet::default(), [random.bool(), random.bool()]);
    let merge = |ws: &mut Workspace, growth: &mut Growth, successors: &mut [StateId]| {
        let mut partners = growth.kept.clone();
        ws.spend(partners.len() / 8)?;
        ws.check_edges(failed.len())?;
        let lists = [&mut *successors, &mut partners].into_iter().zip(shuffles);
        lists.filter(|list| list.1).for_each(|list| random.shuffle(list.0));
        for (&new, old) in successors.iter().take(SUCCESSORS).cartesian_product(partners) {
            if failed.insert([old, new])
                && growth.classes.try_merge(ws, [old, new], &growth.is_kept)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    };
    if ws
        .attempt("merging states of a strategy", allowance, |ws| growth.close(ws, merge))?
        .is_some()
    {
        ws.attempt("dropping states of a strategy", allowance, |ws| growth.prune(ws))?;
    } else {
        growth.close(ws, |_, _, _| Ok(false))?;
    }
    growth.table(ws)
}

impl Growth<'_, '_> {
    /// Gives each kept class the moves that it lacks. Of the successors that would help, `merge`
    /// may join one to a kept class. If it does not, the first is kept too.
    fn close(
        &mut self,
        ws: &mut Workspace,
        mut merge: impl FnMut(&mut Workspace, &mut Self, &mut [StateId]) -> Result<bool>,
    ) -> Result<()> {
        // A merge can take moves from any class, so we end after a whole round without one.
        let (mut at, mut closed) = (0, 0);
        while closed < self.kept.len() {
            at %= self.kept.len();
            let Some(mut successors) = self.lacking(ws, self.kept[at])? else {
                (at, closed) = (at + 1, closed + 1);
                continue;
            };
            if merge(ws, self, &mut successors)? {
                self.kept.retain(|&class| self.classes.find(class) == class);
            } else {
                self.keep(successors[0]);
            }
            closed = 0;
        }
        Ok(())
    }

    fn keep(&mut self, class: StateId) {
        self.kept.push(class);
        self.is_kept[class] = true;
    }

    fn targets(&self, class: StateId) -> Vec<Option<StateId>> {
        self.classes.rows[class].1.iter().map(|cell| self.classes.target(cell)).collect()
    }

    /// `None` if the class can always move to a kept one. Else some classes of which one would
    /// help.
    fn lacking(&mut self, ws: &mut Workspace, class: StateId) -> Result<Option<Vec<StateId>>> {
        let targets = self.targets(class);
        let cost = |target: &Option<StateId>| target.map(|to| usize::from(!self.is_kept[to]));
        let costs = targets.iter().map(cost).collect_vec();
        match self.classes.need(ws, class, &costs)? {
            Need::Nothing => Ok(None),
            Need::OneOf(blocks) => Ok(Some(
                blocks.iter().filter_map(|&block| targets[block as usize]).unique().collect(),
            )),
            Need::Impossible => Err(Stop::Unverified("a winning state has no move")),
        }
    }

    /// Drops the classes that the others can do without.
    fn prune(&mut self, ws: &mut Workspace) -> Result<()> {
        let (initial, all) = (self.classes.find(StateId::first()), self.kept.clone());
        for &class in all.iter().rev().filter(|&&class| class != initial) {
            self.is_kept[class] = false;
            let mut others =
                all.iter().filter(|&&other| self.is_kept[other]).collect_vec().into_iter();
            let need = others.find_map(|&other| self.lacking(ws, other).transpose());
            // If the steps have run out, the class stays too.
            self.is_kept[class] = need.is_some();
            need.transpose()?;
        }
        Ok(())
    }

    fn table(&self, ws: &mut Workspace) -> Result<Partial> {
        let mut states: Interner<_> = [self.classes.find(StateId::first())].into_iter().collect();
        let mut table = Partial::default();
        while let Some(class) = states.visit() {
            let targets = self.targets(class).into_iter();
            let mut cells =
                targets.map(|to| Some(states.intern(to.filter(|&to| self.is_kept[to])?))).collect();
            table.push_compressed(&mut ws.letters, self.classes.rows[class].0, &mut cells)?;
        }
        Ok(table)
    }
}
