//! Choosing the route from an automaton to its language.

use super::language::Given;
use super::{Language, Options};
use crate::automaton::{Automaton, Body, Branching, Deterministic};
use crate::decompose::co_buchi;
use crate::error::{Error, ErrorKind};
use crate::forest::Forest;
use crate::limits::Stop;
use crate::workspace::Workspace;
use crate::{check, determinize, limits, rebuild};

const FIRST_TEST_STEPS: usize = 1 << 23;

const ALTERNATING: &str = "this automaton is alternating, and neither weak, Büchi nor co-Büchi; \
    have the tool that made it print a nondeterministic automaton, or give its formula with -f";

impl Automaton {
    /// The words that it accepts.
    ///
    /// # Errors
    ///
    /// If a limit is reached, a claim to be rerailing is false, or the automaton is alternating and
    /// neither weak, Büchi nor co-Büchi.
    pub fn language(&self, options: &Options) -> Result<Language, Error> {
        self.work(options, |ws| {
            let (minimal, given) = match Deterministic::of(&self.body) {
                Some(automaton) => from_deterministic(ws, automaton)?,
                None => (self.branching_route(ws, options)?, Given::Nothing),
            };
            Ok(Language::new(ws, self.about.clone(), minimal, given)?)
        })
    }

    fn branching_route(&self, ws: &mut Workspace, options: &Options) -> Result<Forest, Error> {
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
            let language = determinize::from_alternating(ws, body)?;
            return Ok(language
                .ok_or_else(|| Error::new(ErrorKind::Unsupported, ALTERNATING))?
                .resume(ws));
        }
        Ok(from_nondeterministic(ws, body)?)
    }
}

fn from_deterministic(
    ws: &mut Workspace,
    automaton: Deterministic,
) -> limits::Result<(Forest, Given)> {
    let given = rebuild::merged_cycle_forest(ws, automaton)?;
    Ok(match rebuild::minimized(ws, &given)? {
        Some(minimal) => (minimal, Given::Larger(given.into())),
        None => (given, Given::Itself),
    })
}

/// History-deterministic co-Büchi automata have a polynomial route, so they are looked for first.
/// That test is quadratic, though, and on a large automaton determinization often ends sooner. It
/// then gets its turn first, and the test runs in full if it meets `--max-states`.
fn from_nondeterministic(ws: &mut Workspace, body: &Body) -> limits::Result<Forest> {
    let co_buchi = ws.within(u64::MAX, |ws| co_buchi::recognize(ws, body))?.flatten();
    let test = |ws: &mut Workspace, steps| match &co_buchi {
        Some(automaton) => ws.within(steps, |ws| co_buchi::history_deterministic(ws, automaton)),
        None => Ok(Some(None)),
    };
    let chain = match test(ws, ws.threshold(FIRST_TEST_STEPS) as u64)? {
        Some(Some(chain)) => chain,
        Some(None) => return Ok(determinize::from_nondeterministic(ws, body)?.resume(ws)),
        None => match determinize::from_nondeterministic(&mut ws.clone(), body) {
            Err(stop @ Stop::States(..)) => test(ws, u64::MAX)?.flatten().ok_or(stop)?,
            result => return Ok(result?.resume(ws)),
        },
    };
    rebuild::from_source(ws, chain)
}
