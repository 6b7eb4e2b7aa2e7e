//! Runs on finite traces. Users get this class as it is, since a step must be quick.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyFrozenSet, PyList, PySet, PyString, PyTuple};

use crate::call;
use crate::language::Language;
use crate::letters::Names;

/// How many letters are read between two looks for Ctrl-C.
const LETTERS_PER_LOOK: usize = 1 << 16;

/// A log can hold any number of different names, and only so many are remembered.
const MOST_FAMILIAR: usize = 1 << 12;

/// How many of a list's sets are known by their address. A prime spreads them best.
const RECENT_SETS: usize = 251;

/// Asking a set for the few names that matter is twice as quick as going through it.
struct Lookup {
    propositions: Vec<Py<PyString>>,
    /// Names that have been seen, and so need no check and no warning.
    familiar: Py<PySet>,
}

/// A run on a finite trace, from `Language.watch()`. `copy.copy` gives one that goes on by itself.
#[pyclass(module = "rerail")]
#[derive(Clone)]
pub struct Watch {
    run: rerail_hoa::Watch,
    /// The `rerail.Language` that it came from, which knows how to be pickled.
    owner: Arc<Py<PyAny>>,
    language: rerail_hoa::Language,
    names: Arc<Names>,
    lookup: Arc<Lookup>,
    /// How many letters have been read.
    #[pyo3(get)]
    steps: u64,
}

impl Watch {
    pub fn of(Language(language): &Language, owner: Bound<PyAny>, warns: bool) -> PyResult<Self> {
        let py = owner.py();
        let propositions =
            language.propositions().iter().map(|name| PyString::intern(py, name).unbind());
        let lookup =
            Lookup { propositions: propositions.collect(), familiar: PySet::empty(py)?.unbind() };
        Ok(Self {
            run: language.watch(),
            owner: owner.unbind().into(),
            language: language.clone(),
            names: Names::new(language.propositions(), warns).into(),
            lookup: lookup.into(),
            steps: 0,
        })
    }

    fn read(&mut self, letter: &Bound<PyAny>) -> PyResult<()> {
        let Lookup { propositions, familiar } = &*self.lookup;
        let familiar = familiar.bind(letter.py());
        let (set, frozen) =
            (letter.cast_exact::<PySet>().ok(), letter.cast_exact::<PyFrozenSet>().ok());
        let is_set = set.is_some() || frozen.is_some();
        let outcome = if is_set && letter.le(familiar)? {
            self.run.advance(|at| {
                let name = &propositions[at];
                let found =
                    set.map(|set| set.contains(name)).or_else(|| Some(frozen?.contains(name)));
                matches!(found, Some(Ok(true)))
            })
        } else {
            let values = self.names.letter(letter)?;
            if is_set && familiar.len() < MOST_FAMILIAR {
                familiar.call_method1("update", (letter,))?;
            }
            self.run.advance(|at| values[at])
        };
        self.count(letter.py(), outcome)
    }

    fn count(&mut self, py: Python, outcome: Result<(), rerail_hoa::Error>) -> PyResult<()> {
        outcome.map(|()| self.steps += 1).map_err(|error| call::raised(py, &error, None))
    }

    /// A log often has the same few sets again and again. None changes while we go through a list.
    fn read_list(&mut self, letters: &Bound<PyList>) -> PyResult<()> {
        let mut recent = vec![(0, None); RECENT_SETS.min(letters.len())];
        for (count, letter) in letters.iter().enumerate() {
            let address = letter.as_ptr().addr();
            let is_set = letter.is_exact_instance_of::<PySet>()
                || letter.is_exact_instance_of::<PyFrozenSet>();
            match recent.get_mut(address % RECENT_SETS).filter(|_| is_set) {
                Some((known, values)) if *known == address => {
                    let values = match values {
                        Some(values) => values,
                        None => values.insert(self.names.letter(&letter)?),
                    };
                    let outcome = self.run.advance(|at| values[at]);
                    self.count(letters.py(), outcome)?;
                }
                slot => {
                    slot.into_iter().for_each(|slot| *slot = (address, None));
                    self.read(&letter)?;
                }
            }
            if count % LETTERS_PER_LOOK == 0 {
                letters.py().check_signals()?;
            }
        }
        Ok(())
    }
}

#[pymethods]
impl Watch {
    /// Reads a letter, and returns the new verdict.
    ///
    /// The letter is a set of the propositions that hold, or maps names to truth values.
    fn step(&mut self, letter: &Bound<PyAny>) -> PyResult<Option<bool>> {
        self.read(letter).map(|()| self.verdict())
    }

    /// Reads all the letters, and returns the verdict after the last.
    ///
    /// If one is no letter, the watch stays before it, and `steps` says where that is.
    fn run(watch: &Bound<Self>, events: &Bound<PyAny>) -> PyResult<Option<bool>> {
        if let Ok(letters) = events.cast_exact::<PyList>() {
            let mut watch = watch.try_borrow_mut()?;
            return watch.read_list(letters).map(|()| watch.verdict());
        }
        for (count, letter) in events.try_iter()?.enumerate() {
            // A generator may look at the watch, so it is borrowed for one step at a time.
            let letter = letter?;
            watch.try_borrow_mut()?.read(&letter)?;
            if count % LETTERS_PER_LOOK == 0 {
                events.py().check_signals()?;
            }
        }
        Ok(watch.try_borrow()?.verdict())
    }

    /// Whether a language of finite traces has the trace so far. It never has the empty one.
    ///
    /// The watch can go on afterwards.
    fn end(&self, py: Python) -> PyResult<bool> {
        self.run.end().map_err(|error| call::raised(py, &error, None))
    }

    /// Goes back to before the first letter.
    fn reset(&mut self) {
        (self.run, self.steps) = (self.language.watch(), 0);
    }

    /// True if every continuation of the trace is in the language, False if none is, else None.
    #[getter]
    fn verdict(&self) -> Option<bool> {
        self.run.verdict()
    }

    /// Later releases must read this. It holds a shortest trace to the same point, since the
    /// numbers of states are no promise.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let run = self.run.clone();
        let summary = call::run(py, move || run.summary(&rerail_hoa::Options::default()))?;
        let holding = |letter: Vec<bool>| -> Vec<&String> {
            let pairs = self.language.propositions().iter().zip(letter);
            pairs.filter_map(|(name, holds)| holds.then_some(name)).collect()
        };
        let trace: Vec<_> = summary.into_iter().map(holding).collect();
        let keywords = [("warn_unknown", self.names.warns())];
        let maker = py.import("operator")?.getattr("methodcaller")?;
        let maker = maker.call(("watch",), Some(&keywords.into_py_dict(py)?))?;
        (maker, (self.owner.bind(py),), (trace, self.steps)).into_pyobject(py)
    }

    fn __setstate__(&mut self, state: (Vec<Bound<PyAny>>, u64)) -> PyResult<()> {
        let (trace, steps) = state;
        trace.iter().try_for_each(|letter| self.read(letter))?;
        self.steps = steps;
        Ok(())
    }

    fn __copy__(&self) -> Self {
        self.clone()
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, _memo: &Bound<PyAny>) -> Self {
        self.clone()
    }

    fn __repr__(&self) -> String {
        let verdict = self.verdict().map_or("None", |holds| if holds { "True" } else { "False" });
        format!("<rerail.Watch: steps={}, verdict={verdict}>", self.steps)
    }
}
