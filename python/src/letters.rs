//! Python's sets and mappings of names, as letters.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyList, PyMapping, PySet, PyString, PyTuple};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::call;

/// A log can hold any number of different names, and only so many get a warning.
const MOST_WARNINGS: usize = 20;

/// The names that a letter gives values to.
pub struct Names {
    positions: FxHashMap<String, usize>,
    count: usize,
    /// The other names that a warning has been given for. `None` if none are wanted.
    reported: Option<Mutex<FxHashSet<String>>>,
}

/// The usual collections are ruled out first, since asking for the abstract class is slow.
pub fn as_mapping<'a, 'py>(letter: &'a Bound<'py, PyAny>) -> Option<&'a Bound<'py, PyMapping>> {
    let is_plain = letter.is_exact_instance_of::<PySet>()
        || letter.is_exact_instance_of::<PyFrozenSet>()
        || letter.is_exact_instance_of::<PyList>()
        || letter.is_exact_instance_of::<PyTuple>();
    if is_plain { None } else { letter.cast().ok() }
}

impl Names {
    pub fn new(names: &[String], warns: bool) -> Self {
        let positions = names.iter().cloned().zip(0..).collect();
        Self { positions, count: names.len(), reported: warns.then(Mutex::default) }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn warns(&self) -> bool {
        self.reported.is_some()
    }

    /// A value for each name. Other names are passed over, each with one warning.
    pub fn letter(&self, letter: &Bound<PyAny>) -> PyResult<Vec<bool>> {
        self.values(letter, |name| {
            let is_new = self.reported.as_ref().is_some_and(|reported| {
                let mut all = reported.lock().unwrap_or_else(PoisonError::into_inner);
                all.len() < MOST_WARNINGS && !all.contains(name) && all.insert(name.to_owned())
            });
            let message = || format!("there is no proposition {name:?}, so it is ignored");
            if is_new { call::warn(letter.py(), &message()) } else { Ok(()) }
        })
    }

    /// `letter` holds the names that are true, or maps names to their values. `other` is called for
    /// each name that is not ours.
    pub fn values(
        &self,
        letter: &Bound<PyAny>,
        other: impl Fn(&str) -> PyResult<()>,
    ) -> PyResult<Vec<bool>> {
        let mut values = vec![false; self.count];
        each_name(letter, |name, value| {
            match self.position(name) {
                Some(at) => values[at] = value.map_or(Ok(true), |value| truth(name, value))?,
                None => other(name)?,
            }
            Ok(())
        })?;
        Ok(values)
    }
}

/// The names that are true in a letter.
#[pyfunction]
pub fn holding(letter: &Bound<PyAny>) -> PyResult<Vec<String>> {
    let mut names = Vec::new();
    each_name(letter, |name, value| {
        names.extend(value.map_or(Ok(true), |value| truth(name, value))?.then(|| name.to_owned()));
        Ok(())
    })?;
    Ok(names)
}

/// Visits each name of a letter, with its value if the letter is a mapping.
fn each_name(
    letter: &Bound<PyAny>,
    mut visit: impl FnMut(&str, Option<&Bound<PyAny>>) -> PyResult<()>,
) -> PyResult<()> {
    if letter.is_instance_of::<PyString>() {
        let message = "a letter is a set of names, as in {\"a\"}, and not a string";
        return Err(PyTypeError::new_err(message));
    }
    let mapping = as_mapping(letter);
    for key in letter.try_iter()? {
        let key = key?;
        let Ok(name) = key.cast::<PyString>() else {
            let message = format!("the names in a letter are strings, and {key:?} is none");
            return Err(PyTypeError::new_err(message));
        };
        visit(name.to_str()?, mapping.map(|all| all.get_item(&key)).transpose()?.as_ref())?;
    }
    Ok(())
}

/// The `"0"` and `"False"` of a CSV file would both count as true.
pub fn truth(name: &str, value: &Bound<PyAny>) -> PyResult<bool> {
    if value.is_instance_of::<PyString>() || value.is_none() {
        let message = format!("the value of {name:?} must be True or False, not {value:?}");
        return Err(PyTypeError::new_err(message));
    }
    value.is_truthy()
}
