//! Choosing the route from an automaton to its language.

use super::language::Given;
use super::{Label, Language, Options};
use crate::automaton::{Automaton, Branching, Deterministic, Fork};
use crate::decompose::co_buchi;
use crate::error::{Error, ErrorKind};
use crate::forest::Forest;
use crate::limits::{self, Stop};
use crate::workspace::Workspace;
use crate::{check, rebuild};

const REMEDY: &str =
    "make it deterministic with `ltl2tgba -D -P`, `autfilt -D -P` or `owl ltl2dpa`";

impl Automaton {
    /// The words that it accepts.
    ///
    /// # Errors
    ///
    /// If the automaton is not deterministic, co-Büchi or rerailing, or a limit is reached.
    pub fn language(&self, options: &Options) -> Result<Language, Error> {
        self.work(options, |ws| {
            let (minimal, given) = match Deterministic::of(&self.body) {
                Ok(automaton) => from_deterministic(ws, automaton)?,
                Err(fork) => (self.branching_route(ws, fork, options)?, Given::Nothing),
            };
            Ok(Language::new(ws, self.about.clone(), minimal, given)?)
        })
    }

    fn branching_route(
        &self,
        ws: &mut Workspace,
        fork: Fork,
        options: &Options,
    ) -> Result<Forest, Error> {
        let body = &self.body;
        if body.claims_rerailing {
            return self.minimize_claimed(ws, options.trust);
        }
        // Our own output keeps its meaning in plain HOA, so it needs no header.
        if let Some(colors) = body.canonical_colors() {
            let (automaton, _) = Branching::of(ws, body, &colors)?;
            if let Some(forest) = check::recognize_minimal(ws, &automaton)? {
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

    fn refuse(&self, ws: &mut Workspace, fork: Fork, kind: &str) -> Result<Forest, Error> {
        let place = match fork {
            Fork::AtStart => "it has several initial states".to_owned(),
            Fork::At(state, block) => {
                let letter = ws.letters.least_letter([block; 2])?;
                let letter = Label::of_letter(&self.about.alphabet, &letter);
                format!("state {} branches on the letter {letter}", self.numbers[state])
            }
        };
        let message =
            format!("this kind of automaton is not supported: {kind} ({place}); {REMEDY}");
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

fn from_deterministic(
    ws: &mut Workspace,
    automaton: Deterministic,
) -> limits::Result<(Forest, Given)> {
    let merged = automaton.merge_bisimilar(ws)?;
    let given = rebuild::cycle_forest(ws, &merged)?;
    drop(merged);
    Ok(match rebuild::minimized(ws, &given)? {
        Some(minimal) => (minimal, Given::Larger(given.into())),
        None => (given, Given::Itself),
    })
}

fn from_co_buchi(ws: &mut Workspace, automaton: &Branching) -> limits::Result<Forest> {
    let chain = match co_buchi::history_deterministic(ws, automaton) {
        Ok(Some(chain)) => chain,
        // The simulation is quadratic, and the breakpoint construction may still be small.
        Ok(None) | Err(Stop::Edges(_)) => co_buchi::breakpoint(ws, automaton)?,
        Err(stop) => return Err(stop),
    };
    rebuild::from_source(ws, chain)
}
