//! The automata that the library has computed.

use std::fmt::{self, Write};
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use rerail_hoa::{Label, Language, Layout, Minimized, State, Transition, Word};

use crate::call;
use crate::letters::Names;

/// Bounds the text of one label; see [`Bounded`].
const LABEL_BYTES: usize = 1 << 22;

#[pyclass(frozen, module = "rerail._native")]
pub struct Automaton {
    inner: Arc<Minimized>,
    #[pyo3(get)]
    has_explicit_letters: bool,
    /// Made by the first walk.
    walk: OnceLock<Walk>,
}

struct Walk {
    names: Names,
    /// Each state's transitions are kept from their first use on.
    rows: Vec<(State, OnceLock<Vec<Transition>>)>,
}

/// A label shares its subformulas, so its text can be exponentially longer than it is.
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        if self.0.len() > LABEL_BYTES { Err(fmt::Error) } else { Ok(()) }
    }
}

/// The positions of the labels that hold on a letter.
fn fitting<'a>(
    names: &Names,
    has_explicit_letters: bool,
    labels: impl Iterator<Item = &'a Label>,
    letter: &Bound<PyAny>,
) -> PyResult<Vec<usize>> {
    let values = names.letter(letter)?;
    if has_explicit_letters && values.iter().filter(|&&holds| holds).count() != 1 {
        let message = "a step takes one letter of `Alphabet:`";
        return Err(call::exception(letter.py(), "SignalError", message));
    }
    let is_true = |name: &str| names.position(name).is_some_and(|at| values[at]);
    Ok(labels.enumerate().filter_map(|(at, label)| label.holds(is_true).then_some(at)).collect())
}

/// The labels of an automaton that comes from a pickle.
#[pyclass(frozen, module = "rerail._native")]
pub struct Labels {
    names: Names,
    has_explicit_letters: bool,
    rows: Vec<Vec<Label>>,
}

#[pymethods]
impl Labels {
    #[new]
    fn new(
        py: Python,
        names: Vec<String>,
        has_explicit_letters: bool,
        rows: Vec<Vec<String>>,
    ) -> PyResult<Self> {
        let read = |row: &Vec<String>| match row.is_empty() {
            true => Ok(Vec::new()),
            false => row.join("; ").parse().map(|word: Word| word.prefix().to_vec()),
        };
        let rows = call::run(py, move || rows.iter().map(read).collect())?;
        Ok(Self { names: Names::new(&names, true), has_explicit_letters, rows })
    }

    fn find(&self, state: usize, letter: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        let labels = self.rows.get(state).into_iter().flatten();
        fitting(&self.names, self.has_explicit_letters, labels, letter)
    }
}

impl Automaton {
    pub fn new(inner: Minimized, language: &Language) -> Self {
        let has_explicit_letters = language.has_explicit_letters();
        Self { inner: inner.into(), has_explicit_letters, walk: OnceLock::new() }
    }

    fn walk(&self) -> &Walk {
        self.walk.get_or_init(|| Walk {
            names: Names::new(self.inner.propositions(), true),
            rows: self.inner.states().map(|state| (state, OnceLock::new())).collect(),
        })
    }

    fn row(&self, py: Python, index: usize) -> PyResult<&[Transition]> {
        let missing = || call::exception(py, "Error", &format!("there is no state {index}"));
        let (state, kept) = self.walk().rows.get(index).ok_or_else(missing)?;
        if let Some(row) = kept.get() {
            return Ok(row);
        }
        let (inner, state) = (self.inner.clone(), *state);
        let row = call::run(py, move || inner.transitions(state))?;
        Ok(kept.get_or_init(|| row))
    }
}

#[pymethods]
impl Automaton {
    #[getter]
    fn name(&self) -> Option<&str> {
        self.inner.name()
    }

    #[getter]
    fn propositions(&self) -> &[String] {
        self.inner.propositions()
    }

    #[getter]
    fn num_states(&self) -> usize {
        self.inner.state_count()
    }

    #[getter]
    fn num_edges(&self) -> u64 {
        self.inner.edge_count()
    }

    #[getter]
    fn num_sets(&self) -> usize {
        self.inner.acceptance_set_count()
    }

    #[getter]
    fn is_deterministic(&self) -> bool {
        self.inner.is_deterministic()
    }

    #[getter]
    fn lower_bound(&self) -> usize {
        self.inner.lower_bound()
    }

    #[getter]
    fn distances(&self) -> Option<Vec<Option<usize>>> {
        self.inner.distances().map(<[_]>::to_vec)
    }

    /// The targets and the sets of each.
    fn transitions(&self, py: Python, state: usize) -> PyResult<Vec<(Vec<usize>, Vec<u32>)>> {
        let plain = |transition: &Transition| {
            (
                transition.targets.iter().map(|target| target.index()).collect(),
                transition.sets.clone(),
            )
        };
        Ok(self.row(py, state)?.iter().map(plain).collect())
    }

    /// `None` if the text would be too long.
    fn label(&self, py: Python, state: usize, position: usize) -> PyResult<Option<String>> {
        let missing = || call::exception(py, "InternalError", "there is no such transition");
        let label = &self.row(py, state)?.get(position).ok_or_else(missing)?.label;
        let mut text = Bounded(String::new());
        Ok(py.detach(|| write!(text, "{label}")).ok().map(|()| text.0))
    }

    /// Which of the state's transitions read the letter.
    fn find(&self, state: usize, letter: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        let labels = self.row(letter.py(), state)?.iter().map(|transition| &transition.label);
        fitting(&self.walk().names, self.has_explicit_letters, labels, letter)
    }

    fn to_hoa(
        &self,
        py: Python,
        plain: bool,
        without_aliases: bool,
        implicit_labels: bool,
    ) -> PyResult<String> {
        let (inner, mut layout) = (self.inner.clone(), Layout::default());
        layout.plain = plain;
        layout.without_aliases = without_aliases;
        layout.implicit_labels = implicit_labels;
        call::run(py, move || inner.to_hoa_with(&layout))
    }

    fn to_dot(&self, py: Python) -> PyResult<String> {
        let inner = self.inner.clone();
        call::run(py, move || inner.to_dot())
    }
}
