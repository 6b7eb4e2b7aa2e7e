//! Merging the states of a strategy that can act alike.
//!
//! Renkin et al. (FORTE 2022) reduce such machines by bisimulation, or exactly with a SAT solver.
//! We merge greedily instead.
//!
//! A *class* of states allows the letters that all its states allow. Such a letter can lead its
//! states into several classes, and is *settled* if it leads into one. A merge succeeds if the
//! player can always bring about a settled letter, perhaps after further merges.

use std::rc::Rc;

use itertools::Itertools;

use super::openings::Openings;
use crate::ground::game::Player;
use crate::ground::graph::Partial;
use crate::ground::id::StateId;
use crate::ground::letters::Split;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// For each block the states that it leads to. A forbidden one has none.
pub type ClassRow = (Split, Rc<[Vec<StateId>]>);

pub struct Merger<'a, 'b> {
    openings: &'a mut Openings<'b>,
    player: Player,
    /// A union-find forest: following these leads to the state that stands for the class.
    leader: Vec<StateId>,
    pub rows: Vec<ClassRow>,
}

/// What a class lacks for its player to always have a move.
pub enum Need {
    Nothing,
    /// One of these blocks would help. The best comes first.
    OneOf(Vec<u32>),
    Impossible,
}

impl<'a, 'b> Merger<'a, 'b> {
    /// Each state on its own.
    pub fn new(
        ws: &mut Workspace,
        choices: &Partial,
        openings: &'a mut Openings<'b>,
        player: Player,
    ) -> Result<Self> {
        let row = |state| {
            let mut cells = choices[state].iter().map(|cell| cell.as_slice().to_vec()).collect();
            Ok((ws.letters.compress(choices.split(state), &mut cells)?, cells.into()))
        };
        let rows = choices.states().map(row).collect::<Result<_>>()?;
        ws.spend(2 * choices.cells().len())?;
        Ok(Self { openings, player, leader: choices.states().collect(), rows })
    }

    pub fn find(&self, mut state: StateId) -> StateId {
        while self.leader[state] != state {
            state = self.leader[state];
        }
        state
    }

    /// The class that a cell leads to, if it is settled.
    pub fn target(&self, cell: &[StateId]) -> Option<StateId> {
        cell.iter().map(|&state| self.find(state)).all_equal_value().ok()
    }

    /// What `class` lacks. `costs` has an entry for each block: 0 if the player can use it now,
    /// more if that would take some work, and `None` if it is forbidden.
    pub fn need(
        &mut self,
        ws: &mut Workspace,
        class: StateId,
        costs: &[Option<usize>],
    ) -> Result<Need> {
        let openings = self.openings.of(&mut ws.letters, self.rows[class].0)?;
        let work = openings.iter().map(Vec::len).sum::<usize>() / 4 + costs.len();
        let diagram_work = ws.letters.diagrams.take_work();
        ws.spend(4 + work + 2 * diagram_work)?;
        let cost = |&block: &u32| costs[block as usize];
        if self.openings.rules.first == self.player {
            // The player needs one opening in which the opponent finds nothing but usable blocks.
            let total = |blocks: &'_ Vec<u32>| blocks.iter().map(cost).sum::<Option<usize>>();
            let best = openings
                .iter()
                .filter(|opening| total(opening).is_some())
                .min_by_key(|opening| total(opening));
            let Some(blocks) = best else { return Ok(Need::Impossible) };
            let lacking = blocks.iter().find(|block| cost(block) != Some(0));
            return Ok(lacking.map_or(Need::Nothing, |&block| Need::OneOf(vec![block])));
        }
        // The player needs a usable block in every opening. We start where the choice is least.
        let (mut uses, mut tightest) = (vec![0; costs.len()], None::<Vec<u32>>);
        for blocks in
            openings.iter().filter(|opening| opening.iter().all(|block| cost(block) != Some(0)))
        {
            let possible =
                blocks.iter().copied().filter(|block| cost(block).is_some()).collect_vec();
            if possible.is_empty() {
                return Ok(Need::Impossible);
            }
            possible.iter().for_each(|&block| uses[block as usize] += 1);
            if tightest.as_ref().is_none_or(|old| possible.len() < old.len()) {
                tightest = Some(possible);
            }
        }
        Ok(tightest.map_or(Need::Nothing, |mut blocks| {
            blocks.sort_by_key(|block| (cost(block), -uses[*block as usize]));
            Need::OneOf(blocks)
        }))
    }

    /// Merges two classes and all that this calls for, or else changes nothing. Of two classes, one
    /// that `is_kept` goes on standing for both.
    pub fn try_merge(
        &mut self,
        ws: &mut Workspace,
        pair: [StateId; 2],
        is_kept: &[bool],
    ) -> Result<bool> {
        let mut undo = Vec::new();
        let result = self.merge(ws, pair, is_kept, &mut undo);
        if result != Ok(true) {
            for ([kept, merged], row) in undo.into_iter().rev() {
                (self.rows[kept], self.leader[merged]) = (row, merged);
            }
        }
        result
    }

    /// `undo` gets each pair that is merged, with the old row of the first.
    fn merge(
        &mut self,
        ws: &mut Workspace,
        pair: [StateId; 2],
        is_kept: &[bool],
        undo: &mut Vec<([StateId; 2], ClassRow)>,
    ) -> Result<bool> {
        let (mut unchecked, mut next) = (Vec::new(), Some(pair));
        loop {
            if let Some(mut pair) = next.take() {
                pair.sort_by_key(|&class| !is_kept[class]);
                let row = self.common_row(ws, pair)?;
                undo.push((pair, std::mem::replace(&mut self.rows[pair[0]], row)));
                self.leader[pair[1]] = pair[0];
                unchecked.push(pair[0]);
            }
            let Some(class) = unchecked.last().map(|&state| self.find(state)) else {
                return Ok(true);
            };
            let classes = |cell: &Vec<StateId>| {
                cell.iter().map(|&state| self.find(state)).sorted_unstable().dedup().collect_vec()
            };
            let cells = self.rows[class].1.iter().map(classes).collect_vec();
            let costs = cells.iter().map(|cell| cell.len().checked_sub(1)).collect_vec();
            match self.need(ws, class, &costs)? {
                Need::Nothing => _ = unchecked.pop(),
                Need::OneOf(blocks) => next = cells[blocks[0] as usize].first_chunk().copied(),
                Need::Impossible => return Ok(false),
            }
        }
    }

    fn common_row(&self, ws: &mut Workspace, pair: [StateId; 2]) -> Result<ClassRow> {
        let [left, right] = pair.map(|class| &self.rows[class]);
        let (split, overlaps) = ws.letters.meet(left.0, right.0)?;
        let class = |&state: &StateId| Some(self.find(state)).filter(|&class| class != pair[1]);
        let common = |&(i, j): &(u32, u32)| match (&left.1[i as usize], &right.1[j as usize]) {
            (left, right) if left.is_empty() || right.is_empty() => Vec::new(),
            (left, right) => {
                let classes = left.iter().chain(right).map(|state| class(state).unwrap_or(pair[0]));
                classes.sorted_unstable().dedup().collect()
            }
        };
        let mut cells = overlaps.iter().map(common).collect_vec();
        ws.spend(8 + 3 * cells.len())?;
        Ok((ws.letters.compress(split, &mut cells)?, cells.into()))
    }
}
