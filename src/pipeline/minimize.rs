//! Choosing the route from an automaton to its minimal forest.

use super::present::Draft;
use super::{Options, Subject, claim};
use crate::automaton::Automaton;
use crate::decompose::{Branching, Deterministic, Fork, co_buchi};
use crate::error::{Error, ErrorKind};
use crate::limits::{self, Stop};
use crate::print::{Kind, Minimized, word};
use crate::rebuild::{self, Forest};
use crate::workspace::Workspace;

const REMEDY: &str =
    "make it deterministic with `ltl2tgba -D -P`, `autfilt -D -P` or `owl ltl2dpa`";

impl Automaton {
    /// The minimal rerailing automaton for the language. It is canonical: it depends on the
    /// language and the order of the propositions alone.
    ///
    /// # Errors
    ///
    /// If the automaton is not deterministic, co-Büchi or rerailing, or a limit is reached.
    pub fn minimize(&self, options: &Options) -> Result<Minimized, Error> {
        self.work(options, |mut ws, subject| {
            let forest = subject.minimal_forest(&mut ws, options)?;
            let draft = Draft::new(&mut ws, (&self.about, &forest), Kind::Rerailing, &[], options)?;
            Ok(draft.finish(ws.letters.diagrams))
        })
    }
}

impl Subject<'_> {
    pub(super) fn minimal_forest(
        self,
        ws: &mut Workspace,
        options: &Options,
    ) -> Result<Forest, Error> {
        self.route(ws, options).map_err(|error| error.at(self.location))
    }

    fn route(self, ws: &mut Workspace, options: &Options) -> Result<Forest, Error> {
        let body = self.body;
        let fork = match Deterministic::of(body) {
            Ok(automaton) => return Ok(rebuild::from_deterministic(ws, automaton)?),
            Err(fork) => fork,
        };
        if body.claims_rerailing {
            return self.minimize_claimed(ws, options.trust);
        }
        // Our own output keeps its meaning in plain HOA, so it needs no header.
        if let Some(colors) = body.canonical_colors() {
            let (automaton, _) = Branching::of(ws, body, &colors)?;
            if let Some(forest) = claim::recognize_minimal(ws, &automaton)? {
                return Ok(forest);
            }
        }
        if body.is_alternating() {
            return self.refuse(ws, fork, "it is alternating, without `acc-extension: rerailing`");
        }
        match co_buchi::recognize(ws, body)? {
            Some(automaton) => Ok(from_co_buchi(ws, &automaton)?),
            None => self.refuse(ws, fork, "it is nondeterministic, and not co-Büchi"),
        }
    }

    fn refuse(self, ws: &mut Workspace, fork: Fork, kind: &str) -> Result<Forest, Error> {
        let place = match fork {
            Fork::AtStart => "it has several initial states".to_owned(),
            Fork::At(state, block) => {
                let letter = word::letter(self.alphabet, &ws.letters.least_letter([block; 2])?);
                format!("state {} branches on the letter {letter}", self.numbers[state])
            }
        };
        let message =
            format!("this kind of automaton is not supported: {kind} ({place}); {REMEDY}");
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

fn from_co_buchi(ws: &mut Workspace, automaton: &Branching) -> limits::Result<Forest> {
    let chain = match co_buchi::history_deterministic(ws, automaton) {
        Ok(Some(chain)) => chain,
        // The simulation is quadratic, and the breakpoint construction may still be small.
        Ok(None) | Err(Stop::Edges(_)) => co_buchi::breakpoint(ws, automaton)?,
        Err(stop) => return Err(stop),
    };
    rebuild::from_chain(ws, chain)
}
