//! Deterministic parity automata.

use crate::{Automaton, Error, ErrorKind, Minimized, Options, Parity};

impl Automaton {
    /// Not available yet.
    pub fn to_dpw(&self, _: &[Parity], _: &Options) -> Result<Minimized, Error> {
        Err(Error::new(ErrorKind::Unsupported, "--dpw is not available yet"))
    }
}
