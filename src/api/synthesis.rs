//! From a specification to the circuit of its winner.

use super::{Controller, Formula, Language, Options, Signals};
use crate::automaton::About;
use crate::circuit::{Circuit, Wire};
use crate::dpw::{self, Budget};
use crate::error::Error;
use crate::forest::{Flat, Forest};
use crate::game::Player;
use crate::id::Color;
use crate::limits::{self, OrBug, Stop};
use crate::synthesis::{self, Rules};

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
    /// All parts if the system wins, and else one that it loses.
    parts: Vec<Language>,
    rules: Rules,
    winner: Player,
    /// Ports that the specification does not mention.
    unused: Vec<(String, Player)>,
}

impl Language {
    /// Solves the game of [`Self::has_controller`], to build a circuit from it.
    ///
    /// # Errors
    ///
    /// As for [`Self::has_controller`].
    pub fn synthesize(&self, signals: &Signals, options: &Options) -> Result<Synthesis, Error> {
        Synthesis::new(&self.about, signals, options, |_| Ok(vec![self.clone()]))
    }
}

impl Formula {
    /// As [`Language::synthesize`], but conjuncts that share no output are solved apart.
    ///
    /// # Errors
    ///
    /// As for [`Language::has_controller`] and [`Self::language`].
    pub fn synthesize(&self, signals: &Signals, options: &Options) -> Result<Synthesis, Error> {
        Synthesis::new(&self.about(), signals, options, |rules| {
            let is_output: Vec<bool> =
                rules.owners.iter().map(|&own| own == Player::Even).collect();
            self.parts(&is_output, options)
        })
    }
}

impl Synthesis {
    fn new(
        about: &About,
        signals: &Signals,
        options: &Options,
        parts: impl FnOnce(&Rules) -> Result<Vec<Language>, Error>,
    ) -> Result<Self, Error> {
        let (rules, unused) = (signals.rules(about, options)?, signals.unused(about)?);
        let parts = parts(&rules)?;
        for part in &parts {
            if part.winner(&rules, options)? == Player::Odd {
                return Ok(Self { parts: vec![part.clone()], rules, winner: Player::Odd, unused });
            }
        }
        Ok(Self { parts, rules, winner: Player::Even, unused })
    }

    /// Whether the system wins.
    pub fn is_realizable(&self) -> bool {
        self.winner == Player::Even
    }

    /// A small circuit for the winner, checked against the specification. If that is the
    /// environment, the circuit reads the system's outputs and sets its inputs. The effort follows
    /// [`Options::budget`].
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn controller(&self, options: &Options) -> Result<Controller, Error> {
        let side = (&self.rules, self.winner);
        let budget = options.budget / self.parts.len() as u64;
        let circuits = self.parts.iter().map(|part| circuit(part, side, budget, options));
        let circuit = Circuit::join(&circuits.collect::<Result<Vec<_>, _>>()?);
        // The ports that only the lists name come last on their side.
        let mut about = About::clone(&self.parts.first().or_bug("no part")?.about);
        let mut rules = self.rules.clone();
        for (name, owner) in &self.unused {
            about.alphabet.names.push(name.clone());
            rules.owners.push(*owner);
        }
        let ports = rules.ports(self.winner);
        let mut circuit = circuit.with_inputs(ports.inputs.len());
        circuit.outputs.resize(ports.outputs.len(), Wire::FALSE);
        for part in &self.parts {
            let ws = &mut part.workspace(options);
            synthesis::verify(ws, &circuit, part.forest(), (&rules, self.winner))?;
        }
        Ok(Controller::new(about, circuit, ports))
    }
}

fn circuit(
    part: &Language,
    side: (&Rules, Player),
    budget: u64,
    options: &Options,
) -> Result<Circuit, Stop> {
    let (ws, given) = (&mut part.workspace(options), part.given_forest());
    let small = dpw::determinize(ws, part.forest(), given, Budget(budget / 8))?;
    // Now and then the automaton as it was given leads to the smaller circuit.
    let is_other = |given: &&Forest| {
        given.state_count() == given.tracker_len() && given.tracker_len() != small.tracker_len()
    };
    let forests = [&small].into_iter().chain(given.filter(is_other));
    let automata = forests.map(|forest| Ok(Flat::of(ws, forest, Color(0))?.rows));
    let automata = automata.collect::<limits::Result<Vec<_>>>()?;
    synthesis::small_circuit(ws, &automata, side, budget)
}

impl std::fmt::Debug for Synthesis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Synthesis")
            .field("is_realizable", &self.is_realizable())
            .finish_non_exhaustive()
    }
}
