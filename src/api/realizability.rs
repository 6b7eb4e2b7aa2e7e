//! Whether a specification can be implemented.

use super::{Language, Options, Signals};
use crate::automaton::{About, Automaton, Deterministic};
use crate::error::Error;
use crate::forest::Move;
use crate::game::{Game, Player};
use crate::graph::Table;
use crate::id::Color;
use crate::workspace::Workspace;
use crate::{print, synthesis};

impl Language {
    /// Whether a system that sets the outputs can keep every word in the language, whatever the
    /// environment does with the inputs.
    ///
    /// # Errors
    ///
    /// If `signals` does not divide the propositions, or a limit is reached.
    pub fn has_controller(&self, signals: &Signals, options: &Options) -> Result<bool, Error> {
        let ws = &mut self.workspace(options);
        let game = game(ws, (&self.about, &self.flat.rows), signals, options)?;
        system_wins(ws, &game)
    }

    /// The parity game behind [`Self::has_controller`], in PGSolver's format. The system is player
    /// 0, and play starts in vertex 0.
    ///
    /// # Errors
    ///
    /// As for [`Self::has_controller`].
    pub fn to_pgsolver(&self, signals: &Signals, options: &Options) -> Result<String, Error> {
        let ws = &mut self.workspace(options);
        Ok(print::pgsolver(&game(ws, (&self.about, &self.flat.rows), signals, options)?))
    }
}

impl Automaton {
    /// As [`Language::has_controller`], but a deterministic parity automaton is not minimized,
    /// which would take longer than solving its own game.
    ///
    /// # Errors
    ///
    /// As for [`Language::has_controller`] and [`Self::language`].
    pub fn has_controller(&self, signals: &Signals, options: &Options) -> Result<bool, Error> {
        self.work(options, |ws| {
            let (Some(automaton), Some(colors)) =
                (Deterministic::of(&self.body), self.body.acceptance.colors())
            else {
                // A fault in the lists should not wait for the minimization.
                signals.owners(&self.about, &Options::default())?;
                return self.language(options)?.has_controller(signals, options);
            };
            let rows = automaton.rows.map(|edge| {
                let is_dead = edge.marks == automaton.acceptance.dead;
                let color = if is_dead { Color::REJECTING } else { colors[edge.marks] };
                Move { color, first: edge.target, count: 1 }
            });
            let game = game(ws, (&self.about, &rows), signals, options)?;
            system_wins(ws, &game)
        })
    }
}

fn game(
    ws: &mut Workspace,
    (about, rows): (&About, &Table<Move>),
    signals: &Signals,
    options: &Options,
) -> Result<Game, Error> {
    Ok(synthesis::game(ws, rows, &signals.owners(about, options)?, signals.first_player())?)
}

fn system_wins(ws: &Workspace, game: &Game) -> Result<bool, Error> {
    Ok(game.verified(game.solve(ws)?)?.winners[0] == Player::Even)
}
