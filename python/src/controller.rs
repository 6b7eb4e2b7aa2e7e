//! Circuits, and their runs.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::{self, Settings};
use crate::letters::{self, Names};

#[pyclass(frozen, module = "rerail._native")]
pub struct Controller(pub Arc<rerail_hoa::Controller>);

#[pymethods]
impl Controller {
    #[staticmethod]
    fn from_aiger(py: Python, data: &[u8], settings: Settings) -> PyResult<Self> {
        let data = data.to_owned();
        settings.run(py, move |_| Ok(Self(rerail_hoa::Controller::from_aiger(&data)?.into())))
    }

    #[getter]
    fn inputs(&self) -> &[String] {
        self.0.inputs()
    }

    #[getter]
    fn outputs(&self) -> &[String] {
        self.0.outputs()
    }

    #[getter]
    fn num_latches(&self) -> usize {
        self.0.latch_count()
    }

    #[getter]
    fn num_gates(&self) -> usize {
        self.0.gate_count()
    }

    fn start(&self) -> Run {
        let inputs = Names::new(self.0.inputs(), false).into();
        Run { run: self.0.start().into_owned(), controller: self.0.clone(), inputs }
    }

    fn to_aag(&self, py: Python) -> PyResult<String> {
        let controller = self.0.clone();
        call::run(py, move || controller.to_aag())
    }

    fn to_aig(&self, py: Python) -> PyResult<Vec<u8>> {
        let controller = self.0.clone();
        call::run(py, move || controller.to_aig())
    }

    fn to_hoa(&self, py: Python, settings: Settings) -> PyResult<String> {
        let controller = self.0.clone();
        settings.run(py, move |options| controller.to_hoa(options))
    }

    fn to_dot(&self, py: Python, settings: Settings) -> PyResult<String> {
        let controller = self.0.clone();
        settings.run(py, move |options| controller.to_dot(options))
    }
}

/// A controller at some point in time, from `Controller.start()`. `copy.copy` gives one that goes
/// on by itself.
#[pyclass(module = "rerail")]
#[derive(Clone)]
pub struct Run {
    run: rerail_hoa::Run<'static>,
    controller: Arc<rerail_hoa::Controller>,
    inputs: Arc<Names>,
}

impl Run {
    /// Either way, a misspelt name is an error: it is missing from a mapping, or extra in a set.
    fn values(&self, inputs: &Bound<PyAny>) -> PyResult<Vec<bool>> {
        let refusal = |message: String| call::exception(inputs.py(), "SignalError", &message);
        let Some(mapping) = letters::as_mapping(inputs) else {
            let other = |name: &str| Err(refusal(format!("the controller has no input {name:?}")));
            return self.inputs.values(inputs, other);
        };
        let value = |name: &String| match mapping.contains(name)? {
            true => letters::truth(name, &mapping.get_item(name)?),
            false => Err(refusal(format!("the input {name:?} has no value"))),
        };
        self.controller.inputs().iter().map(value).collect()
    }
}

#[pymethods]
impl Run {
    /// Takes one step, and returns the value of each output.
    ///
    /// `inputs` maps every input to a truth value, or is the set of the inputs that are true. After
    /// an error, the run is where it was.
    fn step<'py>(&mut self, inputs: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
        let (py, values) = (inputs.py(), self.values(inputs)?);
        let outputs = self.run.step(&values).map_err(|error| call::raised(py, &error, None))?;
        let named = PyDict::new(py);
        for (name, value) in self.controller.outputs().iter().zip(outputs) {
            named.set_item(name, value)?;
        }
        Ok(named)
    }

    fn __copy__(&self) -> Self {
        self.clone()
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, _memo: &Bound<PyAny>) -> Self {
        self.clone()
    }
}
