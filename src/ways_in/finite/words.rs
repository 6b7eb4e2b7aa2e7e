//! The traces of a DFA.

use std::collections::VecDeque;

use itertools::Itertools;

use super::dfa::{Dfa, Step};
use crate::ground::graph::{Groups, Interner, Partial, Product, Table};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Letter, Split};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// The least of the shortest words from state 0 whose last edge `is_goal`.
pub fn shortest_path<T>(
    ws: &mut Workspace,
    rows: &Table<T>,
    target: impl Fn(&T) -> Option<StateId>,
    is_goal: impl Fn(&T) -> bool,
) -> Result<Option<Vec<Letter>>> {
    let (mut before, mut pending) = (vec![None; rows.len()], VecDeque::from([StateId::first()]));
    while let Some(state) = pending.pop_front() {
        ws.spend(rows[state].len())?;
        if let Some(block) = rows[state].iter().position(&is_goal) {
            let path = std::iter::successors(Some((state, block)), |&(state, _)| before[state]);
            let letter = |(state, block)| {
                ws.letters.least_letter([(rows.split(state), block as u32), (Split::WHOLE, 0)])
            };
            return path.collect_vec().into_iter().rev().map(letter).try_collect().map(Some);
        }
        for (block, cell) in rows[state].iter().enumerate() {
            if let Some(next) =
                target(cell).filter(|&next| next != StateId::first() && before[next].is_none())
            {
                before[next] = Some((state, block));
                pending.push_back(next);
            }
        }
    }
    Ok(None)
}

impl Dfa {
    /// A shortest trace that it accepts.
    pub fn example(&self, ws: &mut Workspace) -> Result<Option<Vec<Letter>>> {
        shortest_path(ws, &self.rows, |step| Some(step.target), |step| step.accepts)
    }

    /// A shortest trace on which this and the `other` have a `wanted` pair of verdicts, and ours.
    pub fn witness(
        &self,
        ws: &mut Workspace,
        other: &Self,
        wanted: &[[bool; 2]],
    ) -> Result<Option<(Vec<Letter>, bool)>> {
        let cell = |left: &Step, right: &Step, pairs: &mut Interner<_>| Step {
            target: pairs.intern([left.target, right.target]),
            accepts: wanted.contains(&[left.accepts, right.accepts]),
        };
        let rows = Product::with(ws, &self.rows, &other.rows, [[StateId::first(); 2]], cell)?.table;
        let Some(letters) =
            shortest_path(ws, &rows, |step| Some(step.target), |step| step.accepts)?
        else {
            return Ok(None);
        };
        let start = Step { target: StateId::first(), accepts: false };
        let read = |step: Step, letter| self.rows.read(&ws.letters, step.target, letter).copied();
        let accepts = letters.iter().try_fold(start, read)?.accepts;
        Ok(Some((letters, accepts)))
    }

    /// Whether it accepts one of the traces that take a letter from each row of `word`.
    pub fn accepts_a_path(&self, ws: &mut Workspace, word: &Partial) -> Result<bool> {
        let (mut states, mut accepts) = (vec![StateId::first()], false);
        for position in word.states() {
            let mut steps = Vec::new();
            for state in states {
                let overlaps = ws.letters.overlaps(self.rows.split(state), word.split(position))?;
                let allowed =
                    overlaps.iter().filter(|&&(_, j)| word[position][j as usize].is_some());
                steps.extend(allowed.map(|&(i, _)| self.rows[state][i as usize]));
            }
            ws.monitor.go_on()?;
            accepts = steps.iter().any(|step| step.accepts);
            states = steps.iter().map(|step| step.target).sorted_unstable().dedup().collect();
        }
        Ok(accepts)
    }

    /// For each state, the length of the shortest trace that it accepts.
    pub fn distances(&self) -> Vec<Option<usize>> {
        let rows = &self.rows;
        let edges = rows
            .states()
            .flat_map(|state| rows[state].iter().map(move |step| (step.target, state)));
        let sources: Groups<StateId, StateId> = Groups::collect(rows.len(), edges);
        let is_near = |state: StateId| rows[state].iter().any(|step| step.accepts);
        let mut distances = rows.states().map(|state| is_near(state).then_some(1)).collect_vec();
        let mut pending: VecDeque<_> = rows.states().filter(|&state| is_near(state)).collect();
        while let Some(state) = pending.pop_front() {
            for &source in &sources[state] {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    pending.push_back(source);
                }
            }
        }
        distances
    }
}
