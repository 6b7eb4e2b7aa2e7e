//! A strategy on latches, which may still leave its player a choice.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::game::{Game, PlayerSignals};
use super::image::{Image, Primed};
use crate::ground::bdd::{Bdd, Variable};
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::workspace::Workspace;

pub struct Machine {
    pub game: Game,
    /// The value after a step, for its own latches and for those of the game.
    pub latches: FxHashMap<Variable, Bdd>,
    /// The signals that it sets.
    pub controlled: PlayerSignals,
    /// The signals that it reads.
    pub observed: PlayerSignals,
    /// In each state that it can come to, and for all that it reads, some move is among these.
    pub moves: Bdd,
    /// The steps after which the flags have not decided the game, so that its moves still matter.
    pub unsettled: Bdd,
    primed: Primed,
}

impl Machine {
    pub fn new(
        game: Game,
        latches: Vec<(Variable, Bdd)>,
        controlled: PlayerSignals,
        observed: PlayerSignals,
        unsettled: Bdd,
    ) -> Self {
        let (latches, primed) = (latches.into_iter().collect(), FxHashMap::default());
        Self { game, latches, controlled, observed, moves: Bdd::FALSE, unsettled, primed }
    }

    /// Sets its moves: legal ones that make `winning` steps, and `preferred` steps where it can.
    /// Afterwards, only the functions that the machine holds may be used: the store drops all
    /// others.
    pub fn allow(
        &mut self,
        ws: &mut Workspace,
        winning: &Bdd,
        preferred: &Bdd,
        moves_first: bool,
    ) -> Result<()> {
        let best = self.game.bdds.and(ws, winning, preferred)?;
        let mut moves = |steps: &Bdd| match moves_first {
            true => {
                let spoilt =
                    self.game.bdds.exists(ws, &self.observed.hidden, [&!steps, &Bdd::TRUE])?;
                self.game.bdds.and(ws, &self.game.legal, &!&spoilt)
            }
            false => Ok(steps.clone()),
        };
        let [any, best] = [moves(winning)?, moves(&best)?];
        let has_best = self.game.bdds.exists(ws, &self.controlled.hidden, [&best, &Bdd::TRUE])?;
        self.moves = self.game.bdds.choose(ws, &has_best, [&any, &best])?;
        let held = self.latches.values_mut().chain([&mut self.moves, &mut self.unsettled]);
        self.game.keep_only(held);
        Ok(())
    }

    /// The latches that some functions depend on, now or through other latches.
    pub fn cone(&self, ws: &mut Workspace, functions: &[&Bdd]) -> Result<Vec<Variable>> {
        let (mut cone, mut pending) = (FxHashSet::default(), functions.to_vec());
        while let Some(function) = pending.pop() {
            let support = self.game.bdds.support(ws, function)?.into_iter();
            pending.extend(support.filter_map(|variable| {
                self.latches.get(&variable).filter(|_| cone.insert(variable))
            }));
        }
        Ok(cone.into_iter().sorted_by_key(|&variable| self.game.bdds.level(variable)).collect())
    }

    /// The states that some `moves` reach from the start, by `unsettled` steps.
    pub fn reachable(&mut self, ws: &mut Workspace, moves: &Bdd) -> Result<Bdd> {
        let cone = self.cone(ws, &[moves, &self.unsettled])?;
        let Self { game: Game { bdds, .. }, latches, primed, unsettled, .. } = self;
        let latches = cone.iter().map(|latch| (*latch, latches[latch].clone())).collect_vec();
        let image = Image::new(ws, bdds, vec![unsettled.clone(), moves.clone()], &latches, primed)?;
        let mut reached =
            bdds.all(ws, cone.iter().map(|&latch| !&bdds.literal(latch)).collect())?;
        let mut frontier = reached.clone();
        while frontier != Bdd::FALSE {
            [frontier, reached] = image.advance(ws, bdds, &frontier, &reached)?;
        }
        Ok(reached)
    }

    /// One play of a machine that sets all signals.
    pub fn word(&mut self, ws: &mut Workspace) -> Result<Lasso> {
        let cone = self.cone(ws, &[&self.moves])?;
        let (mut states, mut letters) = (Interner::<Vec<bool>>::default(), Vec::new());
        let mut state = vec![false; cone.len()];
        while states.intern(state.clone()).index() == letters.len() {
            ws.check_states(Construction::Machine, states.len(), 0)?;
            let literals = cone
                .iter()
                .zip(state)
                .map(|(&latch, holds)| self.game.bdds.literal(latch).negated_if(!holds));
            let here = self.game.bdds.all(ws, literals.collect())?;
            let moves = self.game.bdds.and(ws, &here, &self.moves)?;
            let holding = self.game.bdds.least(&moves).or_bug("a strategy has no move")?;
            letters.push(Letter::of(
                self.controlled
                    .signals
                    .iter()
                    .filter(|(_, variable)| holding.contains(variable))
                    .map(|&(proposition, _)| proposition),
            ));
            let next = |latch| {
                self.game
                    .bdds
                    .evaluate(&self.latches[latch], |variable| holding.contains(&variable))
            };
            state = cone.iter().map(next).collect();
        }
        let cycle = letters.split_off(states.intern(state).index());
        Ok(Lasso { prefix: letters, cycle })
    }
}
