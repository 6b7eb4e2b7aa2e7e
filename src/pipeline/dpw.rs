//! Deterministic parity automata.

use super::Options;
use super::present::Draft;
use crate::automaton::Automaton;
use crate::decompose::Deterministic;
use crate::dpw::{self, Budget};
use crate::error::Error;
use crate::print::{Kind, Minimized, Parity};
use crate::rebuild;

impl Automaton {
    /// A small deterministic parity automaton for the language, never larger than this automaton
    /// if that is one. It is provably minimal if it meets its [`Minimized::lower_bound`].
    ///
    /// It has the first of the `styles` that needs the fewest acceptance sets, or `min even` if
    /// none is given.
    ///
    /// # Errors
    ///
    /// As for [`Self::minimize`]. A deterministic automaton can be exponentially larger.
    pub fn to_dpw(&self, styles: &[Parity], options: &Options) -> Result<Minimized, Error> {
        self.work(options, |mut ws, subject| {
            let (minimal, given) = match Deterministic::of(subject.body) {
                Ok(automaton) => {
                    let given = rebuild::input_forest(&mut ws, automaton)?;
                    (rebuild::minimize(&mut ws, given.clone())?, Some(given))
                }
                Err(_) => (subject.minimal_forest(&mut ws, options)?, None),
            };
            let leaves = minimal.leaf_counts();
            let states: usize = minimal.tracker_states().map(|state| leaves[state] as usize).sum();
            let hidden = usize::from(minimal.sink().is_some() && !options.complete);
            let kind = Kind::Dpw { lower_bound: (states - hidden).max(1) };
            let forest = if states == minimal.tracker_len() {
                dpw::verify_against_input(&mut ws, &minimal, given.as_ref())?;
                minimal
            } else {
                dpw::determinize(&mut ws, &minimal, given.as_ref(), Budget(options.budget))?
            };
            let draft = Draft::new(&mut ws, (&self.about, &forest), kind, styles, options)?;
            Ok(draft.finish(ws.letters.diagrams))
        })
    }
}
