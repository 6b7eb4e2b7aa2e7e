//! Proofs that a player wins, and checking them.
//!
//! The check searches for nothing. It computes attractors, and compares sets. It does not trust the
//! solver's tree of color sets, nor its claim that some colors cannot occur.

use super::condition::{Colors, Condition};
use super::game::{Game, Region, Subgame};
use crate::ground::bdd::Bdd;
use crate::ground::game::Player;
use crate::ground::letters::Diagram;
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::Workspace;

/// A list of sets of states, the *rungs*. From each, the player can force the play to stay on it or
/// go to an earlier one.
pub type Proof = Vec<Rung>;

/// On these `states`, the player can keep to these `colors`, and wins if the play stays for ever.
#[derive(Clone)]
pub struct Rung {
    pub states: Bdd,
    pub colors: Colors,
    /// Each subset of the colors with which the player would lose is within one of these.
    pub subgoals: Vec<Subgoal>,
}

/// The player can force a step with a color outside `colors`, or else wins by `proof` in the
/// subgame without such steps. They pursue the subgoals of a rung in turn, again and again. So the
/// colors that recur lie within no subgoal, unless that subgoal's proof wins the play.
#[derive(Clone)]
pub struct Subgoal {
    pub colors: Colors,
    pub proof: Proof,
}

/// The region that `proof` shows to be won in `subgame`, given that `won` is won. If it
/// `stops_at_start`, attractors end once they have the start. The recursion drops a color at each
/// level, and their number is bounded.
pub fn check(
    ws: &mut Workspace,
    game: &mut Game,
    stage: Condition,
    subgame: &Subgame,
    proof: &Proof,
    mut won: Region,
    stops_at_start: bool,
) -> Result<Region> {
    game.attract(ws, subgame, &mut won, stops_at_start)?;
    for rung in proof {
        let claim = Region { states: game.bdds.or(ws, &won.states, &rung.states)?, ..won };
        let inside = game.narrowed(ws, subgame, &rung.colors, &won)?;
        require(is_covered(game, stage, rung, won.player)?)?;
        if rung.subgoals.is_empty() {
            let staying = game.forced(ws, &inside, &claim)?;
            let staying = game.bdds.or(ws, &staying, &won.states)?;
            require(!game.bdds.meets(ws, &claim.states, &!&staying)?)?;
        }
        for subgoal in &rung.subgoals {
            let without = game.narrowed(ws, &inside, &subgoal.colors, &claim)?;
            let done = check(ws, game, stage, &without, &subgoal.proof, won.clone(), false)?;
            require(!game.bdds.meets(ws, &claim.states, &!&done.states)?)?;
        }
        won = claim;
        game.attract(ws, subgame, &mut won, stops_at_start)?;
    }
    Ok(won)
}

/// Whether each subset of the rung's colors with which `player` loses lies within a subgoal.
fn is_covered(game: &mut Game, stage: Condition, rung: &Rung, player: Player) -> Result<bool> {
    let mut losing = game.conditions.losing(stage, &rung.colors, player)?;
    for subgoal in &rung.subgoals {
        losing = game.conditions.beyond(losing, &rung.colors, &subgoal.colors)?;
    }
    Ok(losing == Diagram::FALSE)
}

pub fn require(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(Stop::Unverified("the proof of a symbolic verdict is wrong")) }
}
