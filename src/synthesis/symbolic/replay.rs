//! Checking a circuit in the game that it was made from.
//!
//! Most of its latches are copies of the game's. Running both side by side can be far slower than
//! solving was, as for `prioritized_arbiter_enc` with 13 clients. So each copy is taken to be its
//! original, and the circuit loses if their next values ever differ while the play still matters.
//! It also loses outside of its invariant, which spares solving the states that it never comes to.
//! Nothing of the strategy is trusted: the game is solved anew, with no choice left to the winner.

use std::sync::Arc;

use itertools::Itertools;

use super::controller::Blueprint;
use super::game::{Game, PlayerSignals};
use super::history::History;
use super::machine::Machine;
use super::plug::Plug;
use crate::ground::game::Player;
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{PortedCircuit, Ports};

/// The game in which the circuit plays for `winner`.
pub fn played_by(
    ws: &mut Workspace,
    Machine { game, latches, .. }: Machine,
    Blueprint { circuit, originals, invariant }: &Blueprint,
    winner: Player,
    ports: &Ports,
) -> Result<Game> {
    let signals = game.signals.each_ref().map(|side| &side.signals[..]).concat();
    let mut history = History::resumed(ws, game.bdds, &signals);
    let ported = Arc::new(PortedCircuit { circuit: circuit.clone(), ports: ports.clone() });
    let legal = Plug::new(ported, originals.clone()).finish(ws, &mut history)?;
    if history.signals().count() > signals.len() {
        return Err(Stop::Unverified("a circuit reads too much"));
    }
    let (mut bdds, mut agreements) = (history.bdds, vec![invariant.clone()]);
    for (original, next) in history.latches {
        agreements.push(!&bdds.xor(ws, &latches[&original], &next)?);
    }
    // Only legal steps are made, and on those most latches agree.
    let agreements =
        agreements.iter().map(|agreement| bdds.simplified(ws, agreement, &legal)).try_collect()?;
    let legal_replies = bdds.all(ws, agreements)?;
    let signals = [signals, Vec::new()].map(|of_player| PlayerSignals::new(&mut bdds, of_player));
    let latches = bdds.substitution(latches.into_iter().collect());
    Ok(Game { bdds, first: winner.opponent(), signals, legal, legal_replies, latches, ..game })
}
