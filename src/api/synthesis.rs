//! Whether a specification can be implemented, and the circuit of its winner.

use std::borrow::Cow;

use super::ports::with_alive;
use super::{Controller, Formula, Language, Options, Signals};
use crate::given::automaton::{About, Automaton};
use crate::ground::error::Error;
use crate::ground::game::Player;
use crate::ground::letters::Diagrams;
use crate::ground::rules::{Rules, Side};
use crate::routes::diagnosis::{Vacuity, vacuity};
use crate::routes::hidden::visible_language;
use crate::routes::specification::{Solved, Specification};
use crate::synthesis::circuit::{PortedCircuit, Ports};
use crate::synthesis::explicit::Arena;
use crate::text::print;

/// A specification whose game is solved.
///
/// ```
/// use rerail_hoa::{Formula, Options, Semantics, Signal, Signals};
///
/// let options = Options::default();
/// let signals = Signals::new(None, Some(vec![Signal::named("late")]), Semantics::Mealy)?;
/// let synthesis = "G(early <-> X late)".parse::<Formula>()?.synthesize(&signals, &options)?;
/// assert!(synthesis.is_realizable());
///
/// let controller = synthesis.controller(&options)?;
/// assert_eq!((controller.latch_count(), controller.gate_count()), (1, 0));
/// let mut run = controller.start();
/// run.step(&[true])?;
/// assert_eq!(run.step(&[false])?, [true]);
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone)]
pub struct Synthesis {
    solved: Solved<'static>,
    about: About,
    rules: Rules,
    /// Ports that the specification does not mention.
    unused: Vec<(String, Player)>,
}

impl Language {
    /// Whether a system that sets the outputs can keep every word in the language, whatever the
    /// environment does with the inputs.
    ///
    /// # Errors
    ///
    /// If neither `signals` nor its [roles](Self::roles) settle who sets each proposition and who
    /// moves first, or a limit is reached.
    pub fn has_controller(&self, signals: &Signals, options: &Options) -> Result<bool, Error> {
        Ok(self.synthesize(signals, options)?.is_realizable())
    }

    /// Solves the game of [`Self::has_controller`], to build a circuit from it.
    ///
    /// # Errors
    ///
    /// As for [`Self::has_controller`].
    pub fn synthesize(&self, signals: &Signals, options: &Options) -> Result<Synthesis, Error> {
        let rules = signals.rules_of_language(&self.about, options)?;
        let specification = Specification::Language(self.for_game(options)?);
        let solved = specification.solve(&mut options.workspace(Diagrams::default()), &rules)?;
        // In a mix the system has moved first. A win then holds for either order, but not a loss.
        if solved.winner == Player::Odd {
            signals.check_first_mover(&self.about)?;
        }
        Synthesis::new(solved, rules, &self.about, signals)
    }

    /// The parity game behind [`Self::has_controller`], in PGSolver's format. The system is player
    /// 0, and play starts in vertex 0.
    ///
    /// # Errors
    ///
    /// As for [`Self::has_controller`].
    pub fn to_pgsolver(&self, signals: &Signals, options: &Options) -> Result<String, Error> {
        signals.check_first_mover(&self.about)?;
        self.game_text(&signals.rules_of_language(&self.about, options)?, options)
    }

    fn game_text(&self, rules: &Rules, options: &Options) -> Result<String, Error> {
        let ws = &mut options.workspace(Diagrams::default());
        let minimal = visible_language(ws, self.for_game(options)?, rules)?;
        ws.use_diagrams(Diagrams::clone(&minimal.stored.diagrams));
        Ok(print::pgsolver(&Arena::new(ws, &minimal.flat.rows, rules)?.game))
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
        if self.is_finite() {
            return self.language(options)?.has_controller(signals, options);
        }
        Ok(self.solve(Cow::Borrowed(self), signals, options)?.0.winner == Player::Even)
    }

    /// As [`Language::synthesize`], but a deterministic parity automaton is taken as it is if it is
    /// slow to minimize.
    ///
    /// # Errors
    ///
    /// As for [`Language::has_controller`] and [`Self::language`].
    pub fn synthesize(&self, signals: &Signals, options: &Options) -> Result<Synthesis, Error> {
        if self.is_finite() {
            return self.language(options)?.synthesize(signals, options);
        }
        let (solved, rules) = self.solve(Cow::Owned(self.clone()), signals, options)?;
        Synthesis::new(solved, rules, &self.about, signals)
    }

    /// `same` is this automaton, to be kept in the result.
    fn solve<'a>(
        &self,
        same: Cow<'a, Self>,
        signals: &Signals,
        options: &Options,
    ) -> Result<(Solved<'a>, Rules), Error> {
        self.work(options, |ws| {
            let rules = signals.rules(&self.about, options)?;
            let specification =
                Specification::of(ws, same, &rules, options.trust).map_err(|e| self.worded(e))?;
            Ok((specification.solve(ws, &rules)?, rules))
        })
    }
}

impl Formula {
    /// As [`Language::has_controller`], but the language of the whole formula is not built unless
    /// that is quick.
    ///
    /// # Errors
    ///
    /// As for [`Language::has_controller`].
    pub fn has_controller(&self, signals: &Signals, options: &Options) -> Result<bool, Error> {
        Ok(self.synthesize(signals, options)?.is_realizable())
    }

    /// As [`Language::to_pgsolver`].
    ///
    /// # Errors
    ///
    /// As for [`Language::has_controller`] and [`Self::language`].
    pub fn to_pgsolver(&self, signals: &Signals, options: &Options) -> Result<String, Error> {
        let rules = signals.rules(&self.about(), options)?;
        self.under(&rules).language(options)?.game_text(&rules, options)
    }

    /// As [`Language::synthesize`], but the language of the whole formula is not built unless that
    /// is quick. The monitor gets a warning if the system can win by making the assumptions fail.
    ///
    /// # Errors
    ///
    /// As for [`Language::has_controller`] and [`Self::language`].
    pub fn synthesize(&self, signals: &Signals, options: &Options) -> Result<Synthesis, Error> {
        let (about, ws) = (self.about(), &mut options.workspace(Diagrams::default()));
        let rules = signals.rules(&about, options)?;
        let formula = self.under(&rules);
        let specification = Specification::Formula(
            Cow::Owned(formula.for_game(&formula.expression)?.into_owned()),
            options.route,
        );
        let solved = specification.solve(ws, &rules)?;
        if solved.winner == Player::Even && !self.premises.is_empty() && options.monitor.is_some() {
            let failure = formula.expression.failure_of(&formula.premises);
            let why = match vacuity(
                ws,
                &*formula.for_game(&failure)?,
                &rules,
                options.route,
                options.explain,
            )? {
                Some(Vacuity::Unsatisfiable) => Some("the assumptions can never hold"),
                Some(Vacuity::Breakable) => Some("the system can force the assumptions to fail"),
                None => None,
            };
            why.inspect(|why| {
                options.warn(format!("{why}, so a controller need not keep any guarantee"))
            });
        }
        Synthesis::new(solved, rules, &about, signals)
    }
}

impl Synthesis {
    fn new(
        solved: Solved<'static>,
        rules: Rules,
        about: &About,
        signals: &Signals,
    ) -> Result<Self, Error> {
        Ok(Self { solved, about: about.clone(), rules, unused: signals.unused(about)? })
    }

    /// Whether the system wins.
    pub fn is_realizable(&self) -> bool {
        self.solved.winner == Player::Even
    }

    /// A small circuit for the winner, checked against the specification. If that is the
    /// environment, the circuit reads the system's outputs and sets its inputs. The effort follows
    /// [`Options::budget`].
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn controller(&self, options: &Options) -> Result<Controller, Error> {
        // The ports that only the lists name come last on their side.
        let mut about = with_alive(&self.about)?;
        let mut rules = self.rules.clone();
        for (name, owner) in &self.unused {
            about.alphabet.names.push(name.clone());
            rules.owners.push(*owner);
        }
        let ws = &mut options.workspace(Diagrams::default());
        let circuit = self.solved.circuit(ws, &self.rules, &rules, options.budget)?;
        let ports = Ports::of(Side { rules: &rules, player: self.solved.winner });
        Ok(Controller::new(about, PortedCircuit { circuit, ports }))
    }
}

impl std::fmt::Debug for Synthesis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Synthesis")
            .field("is_realizable", &self.is_realizable())
            .finish_non_exhaustive()
    }
}
