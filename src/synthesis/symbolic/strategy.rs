//! From the proof that a player wins to the moves with which they do.
//!
//! A move takes the play towards an earlier rung of the proof, or pursues the present subgoal of
//! its rung. A counter for each depth of the proof tells which subgoal that is, and moves on when
//! it is reached.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::condition::{self, Condition};
use super::game::{Game, Region, Subgame};
use super::machine::Machine;
use super::proof::{Proof, Rung};
use crate::ground::bdd::{self, Bdd, Insertion, Variable};
use crate::ground::game::Player;
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;

/// What to do in some states.
#[derive(Clone)]
struct Advice {
    moves: Bdd,
    /// The next bits of each counter, from some depth on. Deeper ones may do anything.
    counters: Vec<Vec<Bdd>>,
}

struct Adviser<'a> {
    ws: &'a mut Workspace,
    game: &'a mut Game,
    /// The latches of the counter at each depth.
    counters: Vec<Vec<Variable>>,
}

/// All that `winner` may do. This uses up the game.
/// Its `proofs` are one for each stage, after those that the stage leads to.
pub fn machine(
    ws: &mut Workspace,
    mut game: Game,
    proofs: &[(Condition, Proof)],
    winner: Player,
) -> Result<Machine> {
    let bits = counter_bits(proofs.iter().map(|(_, proof)| proof).collect());
    let mut latch = || game.bdds.add_variable(Insertion::Top);
    let mut latches = |count| (0..count).map(|_| latch()).collect::<Result<Vec<_>>>();
    let counters = bits.into_iter().map(&mut latches).try_collect()?;
    let flags = latches(game.flags.len())?;
    let mut adviser = Adviser { ws, game: &mut game, counters };
    let mut known: FxHashMap<Condition, (Region, Advice)> = FxHashMap::default();
    for &(stage, ref proof) in proofs {
        let later =
            |later| known.get(&later).map(|(won, _)| won.clone()).or_bug("a stage is missing");
        let solved = adviser.stage(stage, proof, winner, later)?;
        known.insert(stage, solved);
    }
    // The flags become latches, which select the advice of a stage.
    let reached = adviser.game.stages_by_flags()?;
    let free = Advice { moves: Bdd::TRUE, counters: Vec::new() };
    let cases =
        reached.iter().map(|stage| known.get(stage).map_or(&free, |(_, advice)| advice).clone());
    let advice = adviser.select(&flags, cases.collect())?;
    let counters = adviser.counters;
    let Game { bdds, first, signals, latches, flags: raising, .. } = &mut game;
    let mut latches = latches.clone().into_functions();
    let (mut raised, mut raises_none) = (Vec::new(), Vec::new());
    for (&flag, steps) in flags.iter().zip(&*raising) {
        let was_raised = bdds.literal(flag);
        raised.push(bdds.or(ws, &was_raised, steps)?);
        raises_none.push(bdds.or(ws, &was_raised, &!steps)?);
    }
    let is_open = reached.iter().map(|&stage| Bdd::constant(condition::settled(stage).is_none()));
    let unsettled = bdds.select(ws, &raised, is_open.collect())?;
    let raises_none = bdds.all(ws, raises_none)?;
    let preferred = bdds.or(ws, &raises_none, &!&unsettled)?;
    latches.extend(flags.into_iter().zip(raised));
    let next_bits = advice.counters.into_iter().chain(std::iter::repeat(Vec::new()));
    for (counter, next) in counters.into_iter().zip(next_bits) {
        latches
            .extend(counter.into_iter().zip(next.into_iter().chain(std::iter::repeat(Bdd::FALSE))));
    }
    let moves_first = winner == *first;
    let side = |is_first: bool| signals[usize::from(!is_first)].clone();
    let (controlled, observed) = (side(moves_first), side(!moves_first));
    let mut machine = Machine::new(game, latches, controlled, observed, unsettled);
    machine.allow(ws, &advice.moves, &preferred, moves_first)?;
    Ok(machine)
}

/// For each depth, the bits that it takes to count the subgoals of any rung there.
fn counter_bits(mut proofs: Vec<&Proof>) -> Vec<usize> {
    let mut bits = Vec::new();
    while let Some(most) = proofs.iter().copied().flatten().map(|rung| rung.subgoals.len()).max() {
        bits.push(most.next_power_of_two().ilog2() as usize);
        proofs = proofs
            .into_iter()
            .flatten()
            .flat_map(|rung| &rung.subgoals)
            .map(|subgoal| &subgoal.proof)
            .collect();
    }
    bits
}

impl Adviser<'_> {
    fn stage(
        &mut self,
        stage: Condition,
        proof: &Proof,
        winner: Player,
        later: impl Fn(Condition) -> Result<Region>,
    ) -> Result<(Region, Advice)> {
        let subgame = self.game.stage(self.ws, stage, &later)?;
        let stops_at_start = stage == self.game.condition;
        let (won, inner) =
            self.follow_proof(&subgame, proof, Region::empty(winner), stops_at_start, 0)?;
        let mut moves = Bdd::FALSE;
        for (steps, reached) in self.game.exits(self.ws, stage, winner)? {
            let good = match condition::settled(reached) {
                Some(_) => Bdd::TRUE,
                None if reached == stage => inner.moves.clone(),
                None => self.arriving(&later(reached)?.states)?,
            };
            let good = self.game.bdds.and(self.ws, &steps, &good)?;
            moves = self.game.bdds.or(self.ws, &moves, &good)?;
        }
        Ok((won, Advice { moves, ..inner }))
    }

    /// Follows [`super::proof::check`], and advises the states that it adds to `won`. Steps that
    /// end the play in the subgame are left to the caller.
    fn follow_proof(
        &mut self,
        subgame: &Subgame,
        proof: &Proof,
        mut won: Region,
        stops_at_start: bool,
        depth: usize,
    ) -> Result<(Region, Advice)> {
        let (mut advice, mut rungs) =
            (Advice { moves: Bdd::FALSE, counters: Vec::new() }, proof.iter());
        while won.states != Bdd::TRUE && !(stops_at_start && won.has_start()) {
            let mut forced = self.game.forced(self.ws, subgame, &won)?;
            let mut added = Advice { moves: self.arriving(&won.states)?, counters: Vec::new() };
            if !self.game.bdds.meets(self.ws, &forced, &!&won.states)? {
                let Some(rung) = rungs.next() else { break };
                let staying = self.stay_on(subgame, rung, &won, depth)?;
                let moves = self.game.bdds.or(self.ws, &added.moves, &staying.moves)?;
                (forced, added) = (rung.states.clone(), Advice { moves, ..staying });
            }
            advice = self.choose(&won.states, [added, advice])?;
            won.states = self.game.bdds.or(self.ws, &won.states, &forced)?;
        }
        // The states outside `won` are lost, so they get no move.
        advice.moves = self.game.bdds.and(self.ws, &advice.moves, &won.states)?;
        Ok((won, advice))
    }

    /// How to stay on a rung, and win.
    fn stay_on(
        &mut self,
        subgame: &Subgame,
        rung: &Rung,
        won: &Region,
        depth: usize,
    ) -> Result<Advice> {
        let states = self.game.bdds.or(self.ws, &won.states, &rung.states)?;
        let (claim, staying) = (Region { states: states.clone(), ..*won }, self.arriving(&states)?);
        let inside = self.game.narrowed(self.ws, subgame, &rung.colors, won)?;
        let mut cases = Vec::new();
        for (index, subgoal) in rung.subgoals.iter().enumerate() {
            let without = self.game.narrowed(self.ws, &inside, &subgoal.colors, &claim)?;
            let (_, inner) =
                self.follow_proof(&without, &subgoal.proof, won.clone(), false, depth + 1)?;
            let is_pending = self.game.within(self.ws, &inside, &subgoal.colors)?;
            let moves = self.game.bdds.choose(self.ws, &is_pending, [&staying, &inner.moves])?;
            let numbers = [(index + 1) % rung.subgoals.len(), index];
            let bit = |bit| match numbers.map(|number| number >> bit & 1 == 1) {
                [done, pending] if done == pending => Bdd::constant(done),
                [done, _] => is_pending.negated_if(done),
            };
            let next_bits = (0..self.counters[depth].len()).map(bit).collect();
            cases.push(Advice { moves, counters: [vec![next_bits], inner.counters].concat() });
        }
        let mut advice = match cases.len() {
            0 => Advice { moves: staying, counters: Vec::new() },
            _ => self.select(&self.counters[depth].clone(), cases)?,
        };
        if rung.subgoals.len() == 1 {
            advice.counters[0].clear();
        }
        let allowed = self.game.within(self.ws, subgame, &rung.colors)?;
        advice.moves = self.game.bdds.and(self.ws, &advice.moves, &allowed)?;
        Ok(advice)
    }

    fn arriving(&mut self, states: &Bdd) -> Result<Bdd> {
        self.game.bdds.compose(self.ws, states, &self.game.latches)
    }

    /// The second advice where `test` holds, and the first elsewhere.
    fn choose(&mut self, test: &Bdd, [low, high]: [Advice; 2]) -> Result<Advice> {
        let Self { ws, game, .. } = self;
        let moves = game.bdds.choose(ws, test, [&low.moves, &high.moves])?;
        let mut counters = Vec::new();
        for both in low.counters.into_iter().zip_longest(high.counters) {
            counters.push(match both.or_default() {
                (low, high) if low.is_empty() || high.is_empty() => [low, high].concat(),
                (low, high) => {
                    let bits =
                        low.iter().zip(&high).map(|both| game.bdds.choose(ws, test, both.into()));
                    bits.try_collect()?
                }
            });
        }
        Ok(Advice { moves, counters })
    }

    /// The advice whose number some `latches` hold.
    fn select(&mut self, latches: &[Variable], cases: Vec<Advice>) -> Result<Advice> {
        debug_assert!(cases.len() <= 1 << latches.len(), "some advice has no number");
        let bits = latches.iter().map(|&latch| self.game.bdds.literal(latch)).collect_vec();
        bdd::select(&bits, cases, |bit, both| self.choose(bit, both))
    }
}
