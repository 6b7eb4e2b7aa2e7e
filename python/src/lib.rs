//! `rerail._native`: the public API of `rerail_hoa`, with Python's types.
//!
//! Keywords, defaults, docstrings and the wording of errors are in `../rerail`. The types of this
//! module are in `../rerail/_native.pyi`.

mod automaton;
mod call;
mod controller;
mod language;
mod letters;
mod source;
mod watch;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::{self, Write};

    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;
    use rerail_hoa::Options;
    use rerail_hoa::cli::Program;

    #[pymodule_export]
    use super::{
        automaton::{Automaton, Labels},
        controller::{Controller, Run},
        language::{Language, spell_word},
        letters::holding,
        source::{Source, Synthesis},
        watch::Watch,
    };

    #[pymodule_init]
    fn constants(module: &Bound<PyModule>) -> PyResult<()> {
        module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
        module.add("MAX_STATES", Options::default().max_states)?;
        module.add("BUDGET", Options::default().budget)
    }

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> PyResult<u8> {
        let program = match arguments.first().and_then(|name| name.to_str()) {
            Some("rerail-hoa") => Program::Main,
            Some("rerail-ltl2da") => Program::Ltl2da,
            Some("rerail-ltl2dgra") => Program::Ltl2dgra,
            name => return Err(PyValueError::new_err(format!("there is no command {name:?}"))),
        };
        let status = py.detach(|| program.run(arguments));
        // Only a Rust program does this by itself when it ends.
        let _ = io::stdout().flush();
        Ok(status)
    }
}
