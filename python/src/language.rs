//! Languages, and their words.

use std::collections::HashSet;

use pyo3::prelude::*;
use rerail_hoa::{Acceptance, Label, Parity, Roles, Style, Word};

use crate::automaton::Automaton;
use crate::call::{self, Settings};
use crate::watch::Watch;

#[pyclass(frozen, module = "rerail._native")]
pub struct Language(pub rerail_hoa::Language);

/// [`Roles`] as a dictionary, for pickles.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct StoredRoles {
    inputs: Option<Vec<String>>,
    outputs: Option<Vec<String>>,
    is_mealy: bool,
    is_moore: bool,
    has_delayed_outputs: bool,
}

/// The prefix and the cycle, with the names that hold in each letter, and then the text.
pub type Lasso = (Vec<Vec<String>>, Vec<Vec<String>>, String);

/// The words that the library finds leave no proposition open, so each label is a conjunction.
pub fn lasso(word: &Word) -> Lasso {
    let letters = |labels: &[Label]| labels.iter().map(holding).collect();
    (letters(word.prefix()), letters(word.cycle()), word.to_string())
}

fn holding(label: &Label) -> Vec<String> {
    let literals = label.literals().into_iter().flatten();
    literals.filter(|&(_, holds)| holds).map(|(name, _)| name.to_owned()).collect()
}

/// The word in Spot's syntax, with a value for each of the `names`.
#[pyfunction]
pub fn spell_word(
    py: Python,
    prefix: Vec<HashSet<String>>,
    cycle: Vec<HashSet<String>>,
    names: Vec<String>,
) -> PyResult<String> {
    let label = |letter: &HashSet<String>| {
        let literal = |name: &String| match letter.contains(name) {
            true => Label::proposition(name),
            false => !Label::proposition(name),
        };
        names
            .iter()
            .map(literal)
            .reduce(|left, right| left & right)
            .unwrap_or(Label::constant(true))
    };
    let [prefix, cycle] = [prefix, cycle].map(|part| part.iter().map(label).collect::<Vec<_>>());
    let word = if cycle.is_empty() { Word::finite(prefix) } else { Word::new(prefix, cycle) };
    Ok(word.ok_or_else(|| call::exception(py, "Error", "a word needs a letter"))?.to_string())
}

#[pymethods]
impl Language {
    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.name()
    }

    #[getter]
    fn propositions(&self) -> &[String] {
        self.0.propositions()
    }

    #[getter]
    fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    #[getter]
    fn roles(&self) -> StoredRoles {
        let Roles { inputs, outputs, is_mealy, is_moore, has_delayed_outputs, .. } =
            self.0.roles().clone();
        StoredRoles { inputs, outputs, is_mealy, is_moore, has_delayed_outputs }
    }

    fn with_roles(&self, stored: StoredRoles) -> Self {
        let mut roles = Roles::default();
        (roles.inputs, roles.outputs) = (stored.inputs, stored.outputs);
        (roles.is_mealy, roles.is_moore) = (stored.is_mealy, stored.is_moore);
        roles.has_delayed_outputs = stored.has_delayed_outputs;
        Self(self.0.clone().with_roles(roles))
    }

    #[staticmethod]
    fn combine(
        py: Python,
        languages: Vec<PyRef<Self>>,
        is_union: bool,
        settings: Settings,
    ) -> PyResult<Self> {
        let all: Vec<_> = languages.iter().map(|language| language.0.clone()).collect();
        let result = settings.run(py, move |options| match is_union {
            true => rerail_hoa::Language::union(all, options),
            false => rerail_hoa::Language::intersection(all, options),
        });
        result.map(Self)
    }

    fn complement(&self, py: Python, settings: Settings) -> PyResult<Self> {
        let language = self.0.clone();
        settings.run(py, move |options| language.complement(options)).map(Self)
    }

    fn contains(&self, py: Python, word: String, settings: Settings) -> PyResult<bool> {
        let language = self.0.clone();
        settings.run(py, move |options| language.contains(&word.parse()?, options))
    }

    fn example(
        &self,
        py: Python,
        outside: Option<&Self>,
        settings: Settings,
    ) -> PyResult<Option<Lasso>> {
        let (language, outside) = (self.0.clone(), outside.map(|other| other.0.clone()));
        settings.run(py, move |options| {
            let word = match outside {
                Some(other) => language.example_outside(&other, options)?,
                None => language.example(options)?,
            };
            Ok(word.as_ref().map(lasso))
        })
    }

    fn equals(&self, py: Python, other: &Self, settings: Settings) -> PyResult<bool> {
        let (language, other) = (self.0.clone(), other.0.clone());
        settings.run(py, move |options| Ok(language.distinguish(&other, options)?.is_none()))
    }

    fn watch(&self, owner: Bound<PyAny>, warns: bool) -> PyResult<Watch> {
        Watch::of(self, owner, warns)
    }

    fn minimal(&self, settings: Settings) -> Automaton {
        Automaton::new(self.0.minimal(&settings.options()), &self.0)
    }

    fn ldba(&self, py: Python, state_based: bool, settings: Settings) -> PyResult<Automaton> {
        let language = self.0.clone();
        settings.run(py, move |options| {
            Ok(Automaton::new(language.ldba(state_based, options)?, &language))
        })
    }

    fn deterministic(
        &self,
        py: Python,
        acceptance: &str,
        parities: Vec<(bool, bool)>,
        state_based: bool,
        exact: bool,
        settings: Settings,
    ) -> PyResult<Automaton> {
        let (language, mut style) = (self.0.clone(), Style::default());
        (style.state_based, style.exact) = (state_based, exact);
        style.acceptance = match acceptance {
            "parity" => Acceptance::Parity,
            "rabin" => Acceptance::Rabin,
            "generalized-rabin" => Acceptance::GeneralizedRabin,
            "streett" => Acceptance::Streett,
            "buchi" => Acceptance::Buchi,
            "co-buchi" => Acceptance::CoBuchi,
            _ => return Err(call::exception(py, "InternalError", "the acceptance has no name")),
        };
        let parity = |(is_min, is_even)| match (is_min, is_even) {
            (true, true) => Parity::MinEven,
            (true, false) => Parity::MinOdd,
            (false, true) => Parity::MaxEven,
            (false, false) => Parity::MaxOdd,
        };
        style.parities = parities.into_iter().map(parity).collect();
        settings.run(py, move |options| {
            Ok(Automaton::new(language.deterministic(&style, options)?, &language))
        })
    }
}
