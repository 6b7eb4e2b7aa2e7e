//! Whether a specification can be implemented.

use super::Options;
use crate::automaton::Automaton;
use crate::error::{Error, ErrorKind};
use crate::game::{Game, Player};
use crate::limits::Stop;
use crate::rebuild::Flat;
use crate::synthesis;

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
    /// `None` takes the outputs from `controllable-AP:`. Names that the automaton lacks are ignored.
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
        let game = self.game(outputs, semantics, options)?;
        let solution = game.solve();
        if !game.verify(&solution) {
            let stop = Stop::Unverified("the solution of the game failed its check");
            return Err(Error::from(stop).at(self.location));
        }
        Ok(solution.winners[0] == Player::Even)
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
            let forest = subject.minimal_forest(&mut ws, options)?;
            let flat = Flat::of(&mut ws, &forest, forest.least_color())?;
            let first = if semantics == Semantics::Mealy { Player::Odd } else { Player::Even };
            Ok(synthesis::game(&mut ws, &flat, &owners, first)?)
        })
    }

    /// Who sets each proposition.
    fn owners(&self, outputs: Option<&[&str]>) -> Result<Vec<Player>, Error> {
        let refuse = |message| Err(Error::new(ErrorKind::Signals, message));
        if self.about.alphabet.explicit {
            return refuse("the letters of `Alphabet:` cannot be divided into inputs and outputs");
        }
        let outputs = match (outputs, &self.about.controllable) {
            (Some(names), _) => {
                names.iter().filter_map(|name| self.about.alphabet.position(name)).collect()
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
}
