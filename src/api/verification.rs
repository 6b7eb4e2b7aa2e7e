//! Whether anyone's circuit meets a specification.

use itertools::Itertools;

use super::signals::delayed_for_another_game;
use super::{Controller, Formula, Language, Options, Semantics, Signals, Word};
use crate::given::formula::Node;
use crate::ground::error::Error;
use crate::ground::id::Id;
use crate::ground::letters::Diagrams;
use crate::routes::verification::{against_formula, against_language};

impl Formula {
    /// A word that `controller` allows and the formula rejects, or `None` if it is correct. Its
    /// ports are matched with the propositions by name, and say which are outputs. A proposition
    /// without a port is an input that it does not read, and the monitor gets a warning.
    ///
    /// ```
    /// use rerail_hoa::{Controller, Formula, Options, Semantics};
    ///
    /// let wire = Controller::from_aiger(b"aag 1 1 0 1 0\n2\n2\ni0 r\no0 g\n")?;
    /// let check = |text: &str| {
    ///     text.parse::<Formula>()?.counterexample(&wire, Semantics::Mealy, &Options::default())
    /// };
    /// assert!(check("G(r -> F g)")?.is_none());
    /// assert!(check("G(r -> X g)")?.is_some());
    /// # Ok::<(), rerail_hoa::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ports do not fit, an output reads an input of the same step under Moore semantics, or
    /// a limit is reached.
    pub fn counterexample(
        &self,
        controller: &Controller,
        semantics: Semantics,
        options: &Options,
    ) -> Result<Option<Word>, Error> {
        self.verify(controller, &Signals::new(None, None, semantics)?, options)
    }

    /// As [`Self::counterexample`]. The `signals` tell who moves first, and which inputs are
    /// [unobservable](Signals::with_unobservable).
    ///
    /// # Errors
    ///
    /// As for that, and if an output depends on an unobservable input.
    pub fn verify(
        &self,
        controller: &Controller,
        signals: &Signals,
        options: &Options,
    ) -> Result<Option<Word>, Error> {
        let atoms = self.expression.nodes.iter().filter_map(|node| match node {
            Node::Atom(name) => Some(name.index() as u32),
            _ => None,
        });
        let about = self.about();
        let fitted = controller.fitted(&about, &atoms.collect_vec(), signals, options)?;
        let ws = &mut options.workspace(Diagrams::default());
        let expression =
            &self.for_game(&self.with_first_mover(signals.semantics(&about)).expression)?;
        let word = against_formula(ws, &fitted.ported, expression, None, options.route)?;
        Ok(word.map(|word| fitted.word(&word)))
    }
}

impl Language {
    /// As [`Formula::counterexample`]. This lists the states of the circuit.
    ///
    /// # Errors
    ///
    /// As for [`Formula::counterexample`].
    pub fn counterexample(
        &self,
        controller: &Controller,
        semantics: Semantics,
        options: &Options,
    ) -> Result<Option<Word>, Error> {
        self.verify(controller, &Signals::new(None, None, semantics)?, options)
    }

    /// As [`Formula::verify`].
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn verify(
        &self,
        controller: &Controller,
        signals: &Signals,
        options: &Options,
    ) -> Result<Option<Word>, Error> {
        signals.check_first_mover(&self.about)?;
        if self.roles().has_delayed_outputs && signals.semantics(&self.about) == Semantics::Mealy {
            return Err(delayed_for_another_game());
        }
        let minimal = self.for_game(options)?;
        let used = minimal.stored.forest.nodes.support(&minimal.stored.diagrams)?;
        let fitted = controller.fitted(&self.about, &used, signals, options)?;
        let ws = &mut options.workspace(Diagrams::default());
        let word = against_language(ws, &fitted.ported, &minimal)?;
        Ok(word.map(|word| fitted.word(&word)))
    }
}
