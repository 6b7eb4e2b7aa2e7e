//! From the minimal forest to an automaton for another tool.

use super::language::Minimal;
use crate::ground::graph::Graph;
use crate::ground::id::{Color, StateId};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{Flat, Forest, Move};
use crate::ways_out::dpw::{self, Proof, Search};
use crate::ways_out::ldba::Ldba;
use crate::ways_out::present::{Acceptance, Jump, Numbering, Parity};
use crate::ways_out::rabin::GeneralizedRabin;
use crate::ways_out::verify::verify;

/// The steps for reading the pairs off the minimal forest: for each of its edges, and besides. Past
/// that, a deterministic parity automaton is the better start. The Kuperberg-Skrzypczak family has
/// too many orders of its runs, and `GFp1 & … & GFp30` too many lists of marks.
const DIRECT_STEPS: [usize; 2] = [1 << 10, 1 << 22];

/// States that remember the last letters often cost a product nothing, as the model remembers them
/// too. That is worth risking a product this many times as large as the parity automaton's can be.
/// A bound of 13 steps under `FG` would have 16,384 such states, where 15 do.
const HISTORY_ALLOWANCE: usize = 2;

/// How a result is to be made.
#[derive(Clone, Copy)]
pub struct Request {
    pub is_state_based: bool,
    /// Whether the sink will be shown.
    pub is_complete: bool,
    /// The steps of the search for fewer states.
    pub budget: u64,
    /// Whether that search goes on until the size is proven.
    pub is_exact: bool,
}

impl Request {
    fn search(self) -> Search {
        let proof = if self.is_exact { Proof::Complete } else { Proof::WithinBudget };
        Search { budget: self.budget, proof, is_complete: self.is_complete }
    }
}

/// The states and edges of a result.
pub struct Built {
    pub flat: Flat,
    pub jumps: Vec<Vec<Jump>>,
    pub numbering: Numbering,
    /// The components to draw, and the color from which theirs count.
    pub nesting: (Forest, Color),
    /// How many more states than the minimal rerailing automaton a parity automaton is proven to
    /// need.
    pub proven_excess: usize,
}

impl Built {
    fn without_nesting(flat: Flat, jumps: Vec<Vec<Jump>>, numbering: Numbering) -> Self {
        Self {
            flat,
            jumps,
            numbering,
            nesting: (Forest::constant(false), Color(0)),
            proven_excess: 0,
        }
    }
}

/// `None` if the language has no deterministic automaton with that `acceptance`.
pub fn deterministic(
    ws: &mut Workspace,
    language: &Minimal,
    acceptance: Acceptance,
    styles: &[Parity],
    request: Request,
) -> Result<Option<Built>> {
    if acceptance == Acceptance::GeneralizedRabin {
        let (flat, numbering) = generalized_rabin(ws, language, request)?;
        return Ok(Some(Built::without_nesting(flat, Vec::new(), numbering)));
    }
    let (minimal, given) = (&*language.stored.forest, language.given_forest());
    let number = |forest| Numbering::of(forest, acceptance, styles, request.is_complete);
    if number(minimal).is_none() {
        return Ok(None);
    }
    let best = match request.is_state_based {
        true => dpw::state_based(ws, minimal, given, request.search())?,
        false => dpw::dpw_with_bound(ws, minimal, given, request.search())?,
    };
    let (proven_excess, forest) = (best.proven_excess(), best.forest);
    let (numbering, least) = number(&forest).or_bug("a language has gained colors")?;
    let mut flat = match request.is_state_based {
        true => dpw::color_states(ws, minimal, &forest, least)?,
        false => Flat::of(ws, &forest, least)?,
    };
    if acceptance == Acceptance::Buchi {
        unmark_transients(&mut flat, request.is_state_based);
    }
    Ok(Some(Built { flat, jumps: Vec::new(), numbering, nesting: (forest, least), proven_excess }))
}

/// Takes the Büchi marks off what lies on no cycle. That changes no verdict, but a learner is paid
/// for each mark, and must not be paid for a step that loses.
fn unmark_transients(flat: &mut Flat, is_state_based: bool) {
    let targets = |state: StateId| flat.rows[state].iter().map(|step| step.first);
    let sccs = flat.rows.states().map(targets).collect::<Graph>().sccs();
    flat.rows = flat.rows.select(flat.rows.states(), |state, &step| {
        let scc = sccs.of[state];
        let recurs = if is_state_based { sccs.is_cycle[scc] } else { scc == sccs.of[step.first] };
        if recurs { step } else { Move { color: Color(1), ..step } }
    });
}

/// With marks on edges this aims at few states. With marks on states it is for a model checker, and
/// aims at a small product.
fn generalized_rabin(
    ws: &mut Workspace,
    language: &Minimal,
    request: Request,
) -> Result<(Flat, Numbering)> {
    let minimal = &*language.stored.forest;
    let of = |ws: &mut Workspace, route, forest: &Forest| {
        let build = |ws: &mut Workspace| match GeneralizedRabin::of(ws, forest)? {
            automaton if request.is_state_based => automaton.with_marks_on_states(ws),
            automaton => Ok(automaton),
        };
        ws.route(route, build, |automaton| format!("{} states", automaton.len()))
    };
    let by_parity = |ws: &mut Workspace| {
        let forest = dpw::small_dpw(ws, minimal, language.given_forest(), request.budget)?;
        of(ws, "the cycles of a parity automaton as pairs", &forest)
    };
    const DIRECT: &str = "the components as generalized Rabin pairs";
    let steps = ws.threshold(DIRECT_STEPS[0] * minimal.nodes.cells().len() + DIRECT_STEPS[1]);
    let direct =
        ws.attempt(DIRECT, Allowance::steps(steps as u64), |ws| of(ws, DIRECT, minimal))?;
    let Some(direct) = direct else { return by_parity(ws)?.finish(ws, minimal) };
    // A parity automaton with fewer states than this is the better one.
    let break_even = match request.is_state_based {
        true => direct.states_per_letter(ws)?.div_ceil(HISTORY_ALLOWANCE),
        false => direct.len(),
    };
    let mut parity = None;
    if break_even > minimal.state_count() {
        parity = ws.attempt("a parity automaton", Allowance::ALL, by_parity)?;
    }
    parity.filter(|parity| parity.len() < break_even).unwrap_or(direct).finish(ws, minimal)
}

pub fn limit_deterministic(
    ws: &mut Workspace,
    language: &Minimal,
    request: Request,
) -> Result<Built> {
    if let Some(built) = deterministic(ws, language, Acceptance::Buchi, &[], request)? {
        return Ok(built);
    }
    let (flat, jumps) = with_jumps(ws, language, request)?.into_flat();
    Ok(Built::without_nesting(flat, jumps, Numbering::BUCHI))
}

fn with_jumps(ws: &mut Workspace, language: &Minimal, request: Request) -> Result<Ldba> {
    let (minimal, budget) = (&*language.stored.forest, ws.next_steps(request.budget));
    let of = |ws: &mut Workspace, route, forest: &Forest| {
        let build = |ws: &mut _| Ldba::of(ws, forest, request.is_state_based, budget);
        ws.route(route, build, |automaton| format!("{} states", automaton.len()))
    };
    const DIRECT: &str = "jumping into the components";
    // Only memory can make the result larger than one from a deterministic input.
    let Some(given) = language.given_forest().filter(|_| !minimal.is_plain()) else {
        return of(ws, DIRECT, minimal);
    };
    let other = of(ws, "jumping into the cycles of the input", given)?;
    let steps = Allowance::steps(request.budget.saturating_mul(2));
    match ws.attempt(DIRECT, steps, |ws| of(ws, DIRECT, minimal))? {
        Some(direct) if direct.len() <= other.len() => Ok(direct),
        _ => verify(ws, given, minimal).map(|()| other),
    }
}
