//! Whether a specification can be implemented.

use itertools::Itertools;

use super::{Options, Subject};
use crate::automaton::Automaton;
use crate::decompose::Deterministic;
use crate::error::{Error, ErrorKind};
use crate::game::{Game, Player};
use crate::graph::Table;
use crate::id::Color;
use crate::rebuild::{Flat, Move};
use crate::synthesis;
use crate::workspace::Workspace;

/// Who moves first in each step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Semantics {
    /// The environment: outputs may depend on the current inputs, as in SYNTCOMP.
    #[default]
    Mealy,
    /// The system: outputs depend on earlier inputs only, as in the paper.
    Moore,
}

impl Automaton {
    /// Whether a system that sets the `outputs` can keep every word in the language, whatever the
    /// environment does with the other propositions.
    ///
    /// `None` takes the outputs from `controllable-AP:`. A name that the automaton lacks stands for
    /// the proposition that differs only in case, and is ignored if there is none.
    ///
    /// # Errors
    ///
    /// If no outputs are given either way, and otherwise as for [`Self::minimize`].
    pub fn is_realizable(
        &self,
        outputs: Option<&[&str]>,
        semantics: Semantics,
        options: &Options,
    ) -> Result<bool, Error> {
        self.work(options, |mut ws, subject| {
            let owners = self.owners(outputs)?;
            // A deterministic parity automaton is solved sooner than it is minimized.
            let rows = match (Deterministic::of(subject.body), subject.body.acceptance.colors()) {
                (Ok(automaton), Some(colors)) => automaton.rows.map(|edge| {
                    let is_dead = edge.marks == automaton.acceptance.dead;
                    let color = if is_dead { Color::REJECTING } else { colors[edge.marks] };
                    Move { color, first: edge.target, count: 1 }
                }),
                _ => subject.minimal_rows(&mut ws, options)?,
            };
            let game = synthesis::game(&mut ws, &rows, &owners, semantics.first())?;
            Ok(game.verified(game.solve(&ws)?)?.winners[0] == Player::Even)
        })
    }

    /// The game of Theorem 4. The system is Even, and play starts in vertex 0.
    pub(crate) fn game(
        &self,
        outputs: Option<&[&str]>,
        semantics: Semantics,
        options: &Options,
    ) -> Result<Game, Error> {
        self.work(options, |mut ws, subject| {
            let owners = self.owners(outputs)?;
            let rows = subject.minimal_rows(&mut ws, options)?;
            Ok(synthesis::game(&mut ws, &rows, &owners, semantics.first())?)
        })
    }

    /// Who sets each proposition.
    fn owners(&self, outputs: Option<&[&str]>) -> Result<Vec<Player>, Error> {
        let refuse = |message| Err(Error::new(ErrorKind::Signals, message));
        if self.about.alphabet.explicit {
            return refuse("the letters of `Alphabet:` cannot be divided into inputs and outputs");
        }
        if self.about.is_arena {
            let message = "this is a game arena, in which the states have owners; \
                           give the specification that it was made from";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let outputs = match (outputs, &self.about.controllable) {
            (Some(names), _) => {
                let positions = names.iter().map(|name| self.signal(name, names));
                positions.filter_map(Result::transpose).collect::<Result<_, _>>()?
            }
            (None, Some(controllable)) => controllable.clone(),
            (None, None) => {
                return refuse(
                    "nothing says which propositions are outputs; \
                     give --outs or --ins, or add `controllable-AP:` to the header",
                );
            }
        };
        let mut owners = vec![Player::Odd; self.propositions().len()];
        outputs.into_iter().for_each(|output: usize| owners[output] = Player::Even);
        Ok(owners)
    }

    /// The proposition that a listed `name` stands for. syfco lowercases formulas but not signal
    /// lists, so a name that is missing may match in another case, unless that one is `listed` too.
    pub(crate) fn signal(&self, name: &str, listed: &[&str]) -> Result<Option<usize>, Error> {
        if let Some(exact) = self.about.alphabet.position(name) {
            return Ok(Some(exact));
        }
        let lowered = name.to_lowercase();
        let is_alike = |own: &String| own.to_lowercase() == lowered && !listed.contains(&&**own);
        self.propositions().iter().positions(is_alike).at_most_one().map_err(|several| {
            let several = several.map(|at| format!("{:?}", self.propositions()[at])).join(" or ");
            let message = format!("the listed name {name:?} could be {several}");
            Error::new(ErrorKind::Signals, message).at(self.location)
        })
    }
}

impl Semantics {
    fn first(self) -> Player {
        if self == Self::Mealy { Player::Odd } else { Player::Even }
    }
}

impl Subject<'_> {
    fn minimal_rows(self, ws: &mut Workspace, options: &Options) -> Result<Table<Move>, Error> {
        let forest = self.minimal_forest(ws, options)?;
        Ok(Flat::of(ws, &forest, forest.least_color())?.rows)
    }
}
