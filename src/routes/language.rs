//! From an automaton or a formula to its minimal forest.

use std::sync::Arc;

use crate::given::automaton::{Body, Branching, Deterministic};
use crate::given::formula::{Expression, Temporal};
use crate::ground::id::StateId;
use crate::ground::letters::Lasso;
use crate::ground::limits::{Result, Stop};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::check::{self, Flaw};
use crate::paper::forest::{Flat, Forest, Stored};
use crate::paper::rebuild;
use crate::ways_in::finite::Dfa;
use crate::ways_in::{co_buchi, determinize, translate};

/// A language in its minimal form, whatever it was made from. Cloning it is cheap.
#[derive(Clone)]
pub struct Minimal {
    pub stored: Stored,
    /// Canonical, so it is what gets compared.
    pub flat: Arc<Flat>,
    pub given: Given,
}

/// The cycle forest of the deterministic automaton that a language came from, in the same store. It
/// is kept so that a deterministic result need never be larger than the input.
#[derive(Clone)]
pub enum Given {
    Nothing,
    /// The minimal forest is that cycle forest.
    Itself,
    Larger(Arc<Forest>),
}

/// Why there is no answer for an automaton.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Stop(#[from] Stop),
    #[error(
        "this automaton is alternating, and neither weak, Büchi nor co-Büchi; have the tool that \
         made it print a nondeterministic automaton, or give its formula with -f"
    )]
    Alternating,
    #[error("this only claims to be a rerailing automaton")]
    FalseClaim(Breach),
}

/// How an automaton fails Definition 1.
#[derive(Debug)]
pub enum Breach {
    NoColors,
    /// With a word that shows it, and the given state behind each one that the flaw can name.
    Flaw(Flaw, Lasso, Vec<Option<StateId>>),
}

pub type Answer<T> = std::result::Result<T, Refusal>;

impl Minimal {
    /// Takes the store out of the workspace.
    pub fn new(ws: &mut Workspace, forest: Forest, given: Given) -> Result<Self> {
        let flat = Flat::of(ws, &forest, forest.least_color())?.into();
        Ok(Self { stored: Stored::take(ws, forest)?, flat, given })
    }

    pub fn of_stored(ws: &mut Workspace, stored: Stored) -> Result<Self> {
        let forest = stored.resume(ws);
        Self::new(ws, forest, Given::Nothing)
    }

    pub fn of_formula(ws: &mut Workspace, formula: &Expression<Temporal>) -> Result<Self> {
        let translate = |ws: &mut _| translate::translate(ws, formula);
        let stored =
            ws.route("multiplying out the pieces", translate, |stored| size(&stored.forest))?;
        Self::of_stored(ws, stored)
    }

    /// The workspace must have the store of `body`. A claim to be rerailing is proved, unless we
    /// `trust` it.
    pub fn of_automaton(ws: &mut Workspace, body: &Body, trust: bool) -> Answer<Self> {
        let Some(automaton) = Deterministic::of(body) else {
            let forest = from_branching(ws, body, trust)?;
            return Ok(Self::new(ws, forest, Given::Nothing)?);
        };
        let nest = |ws: &mut _| rebuild::bisimulation_cycle_forest(ws, automaton);
        let given = ws.route("nesting the cycles of a deterministic automaton", nest, size)?;
        let outcome = |minimal: &Option<_>| minimal.as_ref().map_or("none are equal".into(), size);
        Ok(
            match ws.route(
                "merging residuals",
                |ws| rebuild::minimized_if_needed(ws, &given),
                outcome,
            )? {
                Some(minimal) => Self::new(ws, minimal, Given::Larger(given.into()))?,
                None => Self::new(ws, given, Given::Itself)?,
            },
        )
    }

    pub fn given_forest(&self) -> Option<&Forest> {
        match &self.given {
            Given::Nothing => None,
            Given::Itself => Some(&self.stored.forest),
            Given::Larger(forest) => Some(forest),
        }
    }
}

/// For a formula about finite traces. The result is in the workspace's store.
pub fn dfa_of_formula(ws: &mut Workspace, formula: &Expression<Temporal>) -> Result<Dfa> {
    let translate = |ws: &mut _| translate::translate_finite(ws, formula);
    ws.route("multiplying out the pieces", translate, |dfa| format!("{} states", dfa.rows.len()))
}

pub fn size(forest: &Forest) -> String {
    format!("{} states in {} components", forest.state_count(), forest.components.len())
}

/// The polynomial routes come first.
fn from_branching(ws: &mut Workspace, body: &Body, trust: bool) -> Answer<Forest> {
    if body.claims_rerailing {
        return ws.route("the chain of a rerailing automaton", |ws| claimed(ws, body, trust), size);
    }
    // Our own output has the same language whether it is read as a rerailing automaton or as plain
    // HOA. So it can take this route even without the header that claims it.
    if let Some(colors) = body.canonical_colors() {
        let (automaton, _) = Branching::of(ws, body, &colors)?;
        let recognize = |ws: &mut _| check::recognize_minimal(ws, &automaton);
        if let Some(forest) = ws.route("recognizing our own output", recognize, size_if_any)? {
            return Ok(forest);
        }
    }
    if body.is_alternating() {
        let determinize = |ws: &mut Workspace| {
            Ok(determinize::from_alternating(ws, body)?.ok_or(Refusal::Alternating)?.resume(ws))
        };
        return ws.route("removing alternation, and determinizing", determinize, size);
    }
    let left = |merged: &Body| format!("{} states", merged.rows.len());
    let body = &ws.route("merging bisimilar states", |ws| body.merged(ws), left)?;
    if let Some(forest) = ws.route(CO_BUCHI, |ws| history_deterministic(ws, body), size_if_any)? {
        return Ok(forest);
    }
    let determinize =
        |ws: &mut Workspace| Ok(determinize::from_nondeterministic(ws, body)?.resume(ws));
    ws.route("determinizing", determinize, size)
}

fn size_if_any(forest: &Option<Forest>) -> String {
    forest.as_ref().map_or("it does not apply".into(), size)
}

const CO_BUCHI: &str = "the route for history-deterministic co-Büchi automata";

fn history_deterministic(ws: &mut Workspace, body: &Body) -> Result<Option<Forest>> {
    let chain = |ws: &mut Workspace| match co_buchi::recognize(ws, body)? {
        Some(automaton) => co_buchi::history_deterministic(ws, &automaton),
        None => Ok(None),
    };
    // If this fails we determinize, which can fail too. With only half the limit on edges here, the
    // refusal still comes within seconds.
    let chain = ws.attempt("the simulation game", Allowance::edges(ws.max_edges / 2), chain)?;
    chain.flatten().map(|(tracker, chain)| rebuild::from_source(ws, tracker, chain)).transpose()
}

fn claimed(ws: &mut Workspace, body: &Body, trust: bool) -> Answer<Forest> {
    let colors = body.acceptance.colors().ok_or(Refusal::FalseClaim(Breach::NoColors))?;
    let (automaton, states) = Branching::of(ws, body, &colors)?;
    if !trust {
        if let Some(forest) = check::recognize_minimal(ws, &automaton)? {
            return Ok(forest);
        }
        if let Some((flaw, word)) = check::flaw(ws, &automaton)? {
            return Err(Refusal::FalseClaim(Breach::Flaw(flaw, word, states)));
        }
    }
    Ok(rebuild::from_rerailing(ws, &automaton)?)
}

/// Decides Definition 1, with every branch taken as a run.
pub fn breach(ws: &mut Workspace, body: &Body) -> Result<Option<Breach>> {
    let Some(colors) = body.acceptance.colors() else { return Ok(Some(Breach::NoColors)) };
    if Deterministic::of(body).is_some() {
        return Ok(None);
    }
    let (automaton, states) = Branching::of(ws, body, &colors)?;
    if check::recognize_minimal(ws, &automaton)?.is_some() {
        return Ok(None);
    }
    Ok(check::flaw(ws, &automaton)?.map(|(flaw, word)| Breach::Flaw(flaw, word, states)))
}
