//! Inputs that have been read but not minimized, and their games.

use std::sync::Arc;

use pyo3::prelude::*;
use rerail_hoa::{
    Automaton, Error, Formula, Operand, Options, Reader, Semantics, Signal, Signals, Specification,
};

use crate::call::{self, Settings};
use crate::controller::Controller;
use crate::language::{Language, Lasso, lasso};

#[pyclass(frozen, module = "rerail._native")]
pub struct Source(Arc<Value>);

enum Value {
    Automaton(Box<Automaton>),
    Language(rerail_hoa::Language),
    Formula(Formula),
    Specification(Specification),
}

/// What a call says about the game. Each `None` is left to the specification.
#[derive(FromPyObject)]
struct Game {
    inputs: Option<Vec<String>>,
    outputs: Option<Vec<String>>,
    unobservable: Vec<String>,
    is_moore: Option<bool>,
}

fn listed(names: Vec<String>) -> Result<Vec<Signal>, Error> {
    let signal = |name: String| match name.starts_with('/') && name.ends_with('/') {
        true => name.parse(),
        false => Ok(Signal::named(name)),
    };
    names.into_iter().map(signal).collect()
}

fn semantics(is_moore: bool) -> Semantics {
    if is_moore { Semantics::Moore } else { Semantics::Mealy }
}

impl Value {
    fn language(&self, options: &Options) -> Result<rerail_hoa::Language, Error> {
        match self {
            Self::Automaton(automaton) => automaton.language(options),
            Self::Language(language) => Ok(language.clone()),
            Self::Formula(formula) => formula.language(options),
            Self::Specification(specification) => specification.formula().language(options),
        }
    }

    fn formula(&self) -> Option<Formula> {
        match self {
            Self::Formula(formula) => Some(formula.clone()),
            Self::Specification(specification) => Some(specification.formula()),
            Self::Automaton(_) | Self::Language(_) => None,
        }
    }

    /// Lets `question` take it as a formula if it is one, and else as its language.
    fn as_operand<T>(
        &self,
        options: &Options,
        question: impl FnOnce(Operand) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self.formula() {
            Some(formula) => question(Operand::Formula(&formula)),
            None => question(Operand::Language(&self.language(options)?)),
        }
    }

    fn signals(
        &self,
        Game { inputs, outputs, unobservable, is_moore }: Game,
    ) -> Result<Signals, Error> {
        let [inputs, outputs] = [inputs, outputs].map(|names| names.map(listed).transpose());
        let signals = match (self, inputs?, outputs?, is_moore) {
            (Self::Specification(specification), None, None, _)
                if specification.declared().is_some() =>
            {
                specification.signals()
            }
            (_, inputs, outputs, Some(is_moore)) => {
                Signals::new(inputs, outputs, semantics(is_moore))
            }
            (_, inputs, outputs, None) => Signals::listed(inputs, outputs),
        };
        Ok(signals?.with_unobservable(listed(unobservable)?))
    }

    /// Whether it declares that the system moves first.
    fn is_moore(&self) -> bool {
        match self {
            Self::Language(language) => language.roles().is_moore,
            Self::Specification(specification) => specification.semantics() == Semantics::Moore,
            Self::Automaton(_) | Self::Formula(_) => false,
        }
    }
}

impl From<Value> for Source {
    fn from(value: Value) -> Self {
        Self(value.into())
    }
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn hoa(py: Python, data: &[u8], settings: Settings) -> PyResult<Self> {
        let data = data.to_owned();
        let read = move |_: &Options| Reader::new(&data[..]).take(2).collect::<Result<Vec<_>, _>>();
        let mut automata = settings.run(py, read)?;
        let message = match automata.pop() {
            Some(only) if automata.is_empty() => {
                settings.warn(py, only.warnings())?;
                let is_finite = settings.traces().are_finite();
                let only = if is_finite { only.into_finite() } else { only };
                return Ok(Value::Automaton(only.into()).into());
            }
            Some(_) => "the text holds several automata, and one was expected",
            None => "the text holds no automaton",
        };
        Err(call::exception(py, "ParseError", message))
    }

    #[staticmethod]
    fn ltl(py: Python, text: String, is_lbt: bool, settings: Settings) -> PyResult<Self> {
        let read = if is_lbt { Formula::from_lbt_for } else { Formula::parse_for };
        let traces = settings.traces();
        let formula = settings.run(py, move |_| read(&text, traces))?;
        settings.warn(py, formula.warnings())?;
        Ok(Value::Formula(formula).into())
    }

    #[staticmethod]
    fn tlsf(
        py: Python,
        text: String,
        parameters: Vec<(String, i64)>,
        is_moore: Option<bool>,
        settings: Settings,
    ) -> PyResult<Self> {
        let traces = settings.traces();
        let mut specification = settings.run(py, move |_| {
            let parameters: Vec<_> =
                parameters.iter().map(|(name, value)| (&**name, *value)).collect();
            Specification::from_tlsf_for(&text, &parameters, traces)
        })?;
        settings.warn(py, specification.warnings())?;
        if let Some(is_moore) = is_moore {
            specification = specification.with_semantics(semantics(is_moore));
        }
        Ok(Value::Specification(specification).into())
    }

    #[staticmethod]
    fn of_language(language: &Language) -> Self {
        Value::Language(language.0.clone()).into()
    }

    /// One specification of formulas, which are added to the TLSF among the `guarantees`, if any.
    #[staticmethod]
    fn conjoin(
        py: Python,
        guarantees: Vec<PyRef<Self>>,
        assumptions: Vec<PyRef<Self>>,
    ) -> PyResult<Self> {
        let (mut base, mut formulas) = (None, Vec::new());
        for (sources, is_assumed) in [(assumptions, true), (guarantees, false)] {
            for source in sources {
                match &*source.0 {
                    Value::Formula(formula) => formulas.push((formula.clone(), is_assumed)),
                    Value::Specification(specification) if !is_assumed && base.is_none() => {
                        base = Some(specification.clone());
                    }
                    _ => {
                        let message = "assume and a list of guarantees take only formulas, \
                                       beside at most one specification in TLSF";
                        return Err(call::exception(py, "UnsupportedError", message));
                    }
                }
            }
        }
        call::run(py, move || {
            let mut specification = base.unwrap_or_default();
            for (formula, is_assumed) in formulas {
                let add = if is_assumed { Specification::assume } else { Specification::guarantee };
                add(&mut specification, &formula, None)?;
            }
            Ok(Value::Specification(specification).into())
        })
    }

    #[getter]
    fn is_tlsf(&self) -> bool {
        matches!(&*self.0, Value::Specification(specification) if specification.declared().is_some())
    }

    #[getter]
    fn is_finite(&self) -> bool {
        match &*self.0 {
            Value::Automaton(automaton) => automaton.is_finite(),
            Value::Language(language) => language.is_finite(),
            Value::Formula(formula) => formula.traces().are_finite(),
            Value::Specification(specification) => specification.traces().are_finite(),
        }
    }

    fn language(&self, py: Python, settings: Settings) -> PyResult<Language> {
        let value = self.0.clone();
        settings.run(py, move |options| value.language(options)).map(Language)
    }

    fn example(&self, py: Python, settings: Settings) -> PyResult<Option<Lasso>> {
        let value = self.0.clone();
        settings.run(py, move |options| {
            let word = match (&*value, value.formula()) {
                (_, Some(formula)) => formula.example(options)?,
                (Value::Automaton(automaton), _) => automaton.example(options)?,
                _ => value.language(options)?.example(options)?,
            };
            Ok(word.as_ref().map(lasso))
        })
    }

    fn implies(&self, py: Python, other: &Self, settings: Settings) -> PyResult<bool> {
        let (premise, conclusion) = (self.0.clone(), other.0.clone());
        settings.run(py, move |options| {
            premise.as_operand(options, |first| {
                conclusion.as_operand(options, |second| first.is_subset(second, options))
            })
        })
    }

    fn synthesize(&self, py: Python, game: Game, settings: Settings) -> PyResult<Synthesis> {
        let value = self.0.clone();
        settings.run(py, move |options| {
            let signals = value.signals(game)?;
            let solved = match &*value {
                Value::Automaton(automaton) => automaton.synthesize(&signals, options),
                Value::Language(language) => language.synthesize(&signals, options),
                Value::Formula(formula) => formula.synthesize(&signals, options),
                Value::Specification(specification) => {
                    specification.formula().synthesize(&signals, options)
                }
            };
            Ok(Synthesis { solved: solved?.into(), value, signals })
        })
    }

    fn counterexample(
        &self,
        py: Python,
        controller: &Controller,
        game: Game,
        settings: Settings,
    ) -> PyResult<Option<Lasso>> {
        let is_moore = game.is_moore.unwrap_or_else(|| self.0.is_moore());
        let (value, controller, first) =
            (self.0.clone(), controller.0.clone(), semantics(is_moore));
        settings.run(py, move |options| {
            let signals =
                Signals::new(None, None, first)?.with_unobservable(listed(game.unobservable)?);
            let word = match value.formula() {
                Some(formula) => formula.verify(&controller, &signals, options)?,
                None => value.language(options)?.verify(&controller, &signals, options)?,
            };
            Ok(word.as_ref().map(lasso))
        })
    }
}

#[pyclass(frozen, module = "rerail._native")]
pub struct Synthesis {
    solved: Arc<rerail_hoa::Synthesis>,
    value: Arc<Value>,
    signals: Signals,
}

#[pymethods]
impl Synthesis {
    #[getter]
    fn realizable(&self) -> bool {
        self.solved.is_realizable()
    }

    /// The winner's circuit.
    fn controller(&self, py: Python, settings: Settings) -> PyResult<Controller> {
        let solved = self.solved.clone();
        settings.run(py, move |options| Ok(Controller(solved.controller(options)?.into())))
    }

    /// The guarantees that conflict, or `None` if the input is of a kind that has no guarantees.
    fn conflict(&self, py: Python, settings: Settings) -> PyResult<Option<Vec<String>>> {
        let (value, signals) = (self.value.clone(), self.signals.clone());
        settings.run(py, move |options| {
            let specification = match &*value {
                Value::Formula(formula) => &Specification::from_formula(formula)?,
                Value::Specification(specification) => specification,
                Value::Automaton(_) | Value::Language(_) => return Ok(None),
            };
            let positions = specification.conflict(&signals, options)?.into_iter().flatten();
            positions
                .map(|at| specification.guarantees()[at].to_line())
                .collect::<Result<_, _>>()
                .map(Some)
        })
    }
}
