//! Zielonka's algorithm for Muller games (TCS 200, 1998), on sets of states.
//!
//! The colors that can still occur *favour* the player who wins if all of them recur. For each
//! largest subset that favours the other, a *child*, the subgame with only the child's colors is
//! solved. What the other player wins there, they win in the whole. Once they win nothing in any
//! child, the favoured one has the rest.
//!
//! A player's proof is a list of *rungs*: sets of states, each with the reason why the player wins
//! a play that stays in it. A call adds one for the rest that the favoured player has. See
//! [`Rung`].
//!
//! The stack is explicit, and is only changed once the diagrams for the change are computed. So the
//! search can go on after its steps have run out.

use super::condition::{Colors, Condition};
use super::game::{Game, Region, Subgame};
use super::proof::{Proof, Rung, Subgoal};
use crate::ground::bdd::Bdd;
use crate::ground::game::Player;
use crate::ground::letters::Diagram;
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::workspace::Workspace;

/// What each player wins, and why. Both are indexed by the player.
#[derive(Clone)]
pub struct Solution {
    pub regions: [Region; 2],
    pub proofs: [Proof; 2],
    /// How many rungs were made for the proofs.
    rung_count: usize,
}

#[derive(Clone)]
pub struct Zielonka {
    stage: Condition,
    /// Whether only the winner of the start is wanted.
    stops_at_start: bool,
    stack: Vec<Call>,
}

#[derive(Clone)]
struct Call {
    subgame: Subgame,
    solution: Solution,
    /// The players whose regions have yet to be closed under attraction.
    to_attract: Vec<Player>,
    /// Whether colors may have gone since `round` was made.
    is_stale: bool,
    round: Option<Round>,
}

/// Going round the children of one set of colors.
#[derive(Clone)]
struct Round {
    colors: Colors,
    favoured: Player,
    /// There can be exponentially many, so they are listed as they are needed.
    children: Vec<Colors>,
    /// The subsets of `colors` that favour the other player, and lie within no child listed so far.
    unlisted: Diagram,
    next: usize,
    /// The latest children in a row in which the other player won nothing.
    subgoals: Vec<Subgoal>,
    /// How many rungs were made for the proofs of the `subgoals`.
    rung_count: usize,
}

impl Zielonka {
    pub fn new(stage: Condition, subgame: Subgame, stops_at_start: bool) -> Self {
        let players = [Player::Even, Player::Odd];
        let stack = vec![Call::new(subgame, players.map(Region::empty), players.to_vec())];
        Self { stage, stops_at_start, stack }
    }

    /// Goes on until the game is solved. If the steps run out first, it can be called again.
    pub fn resume(&mut self, ws: &mut Workspace, game: &mut Game) -> Result<Solution> {
        loop {
            // Inner calls must find their whole regions, since the outer ones build on them.
            let stops_at_start = self.stops_at_start && self.stack.len() == 1;
            let call = self.stack.last_mut().or_bug("a search has ended twice")?;
            if let Some(inner) = call.next_call(ws, game, self.stage, stops_at_start)? {
                self.stack.push(inner);
                continue;
            }
            let solution = self.stack.pop().or_bug("a call is lost")?.solution;
            if solution.rung_count > limits::PROOF_RUNGS {
                // The message calls the rungs steps, which are not those of the budget.
                return Err(Stop::Game("steps in its proof", limits::PROOF_RUNGS));
            }
            match self.stack.last_mut() {
                Some(outer) => outer.absorb_child(solution)?,
                None => return Ok(solution),
            }
        }
    }
}

impl Call {
    fn new(subgame: Subgame, regions: [Region; 2], to_attract: Vec<Player>) -> Self {
        debug_assert!(regions.iter().map(|region| region.player as usize).eq(0..2));
        let solution = Solution { regions, proofs: Default::default(), rung_count: 0 };
        Self { subgame, solution, to_attract, is_stale: true, round: None }
    }

    /// The call for the next child, or `None` if this one has its solution.
    fn next_call(
        &mut self,
        ws: &mut Workspace,
        game: &mut Game,
        stage: Condition,
        stops_at_start: bool,
    ) -> Result<Option<Self>> {
        while let Some(&player) = self.to_attract.last() {
            let region = &mut self.solution.regions[player as usize];
            game.attract(ws, &self.subgame, region, stops_at_start)?;
            if stops_at_start && region.has_start() {
                return Ok(None);
            }
            self.to_attract.pop();
        }
        if self.is_stale {
            let [even, odd] = self.solution.regions.each_ref().map(|region| !&region.states);
            let undecided = game.bdds.and(ws, &even, &odd)?;
            if undecided == Bdd::FALSE {
                return Ok(None);
            }
            self.subgame.colors = game.colors_among(ws, &self.subgame, &undecided)?;
            if self.round.as_ref().is_none_or(|round| round.colors != self.subgame.colors) {
                self.round = Some(Round::new(game, stage, self.subgame.colors.clone())?);
            }
            self.is_stale = false;
        }
        let round = self.round.as_mut().or_bug("a call has no round")?;
        let (player, regions) = (round.favoured, &mut self.solution.regions);
        let not_yet_lost = Region { player, states: !&regions[player.opponent() as usize].states };
        ws.spend(STEPS_PER_CALL + game.conditions.diagrams.take_work())?;
        if let Some(child) = round.child(game)? {
            let subgame = game.narrowed(ws, &self.subgame, child, &not_yet_lost)?;
            return Ok(Some(Self::new(subgame, regions.clone(), vec![player])));
        }
        let (colors, subgoals) = (round.colors.clone(), std::mem::take(&mut round.subgoals));
        self.solution.proofs[player as usize].push(Rung {
            states: not_yet_lost.states.clone(),
            colors,
            subgoals,
        });
        self.solution.rung_count += 1 + round.rung_count;
        regions[player as usize] = not_yet_lost;
        Ok(None)
    }

    /// Takes in the solution of a child.
    fn absorb_child(&mut self, mut inner: Solution) -> Result<()> {
        let round = self.round.as_mut().or_bug("a call has no round")?;
        debug_assert!(round.subgoals.len() < round.children.len(), "the round was over");
        let (favoured, other) = (round.favoured, round.favoured.opponent());
        let (outer, won) = (&mut self.solution, &inner.regions[other as usize]);
        if won.states == outer.regions[other as usize].states {
            let proof = std::mem::take(&mut inner.proofs[favoured as usize]);
            round.subgoals.push(Subgoal { colors: round.children[round.next].clone(), proof });
            round.rung_count += inner.rung_count;
        } else {
            outer.regions[other as usize] = won.clone();
            outer.proofs[other as usize].append(&mut inner.proofs[other as usize]);
            outer.rung_count += inner.rung_count;
            (round.subgoals, round.rung_count) = (Vec::new(), 0);
            (self.to_attract, self.is_stale) = (vec![other], true);
        }
        round.next += 1;
        Ok(())
    }
}

/// What a call costs apart from its diagrams.
const STEPS_PER_CALL: usize = 32;

impl Round {
    fn new(game: &mut Game, stage: Condition, colors: Colors) -> Result<Self> {
        let favoured = game.conditions.favoured(stage, &colors);
        let unlisted = game.conditions.losing(stage, &colors, favoured)?;
        let (children, subgoals) = Default::default();
        Ok(Self { colors, favoured, children, unlisted, next: 0, subgoals, rung_count: 0 })
    }

    /// The next child to solve. `None` once the other player has won nothing in all of them in a
    /// row.
    fn child(&mut self, game: &mut Game) -> Result<Option<&Colors>> {
        if self.next == self.children.len() {
            if self.unlisted == Diagram::FALSE {
                self.next = 0;
            } else {
                let child = game.conditions.largest(self.unlisted, &self.colors);
                debug_assert!(child.len() < self.colors.len(), "the recursion would not end");
                self.unlisted = game.conditions.beyond(self.unlisted, &self.colors, &child)?;
                self.children.push(child);
            }
        }
        Ok(self.children.get(self.next).filter(|_| self.subgoals.len() < self.children.len()))
    }
}
