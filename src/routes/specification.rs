//! The one way from a specification to its winner, and on to a circuit.

use std::borrow::Cow;
use std::sync::Arc;

use super::circuits;
use super::contest::{self, Decision, Route, explicit};
use super::controller::SearchInput;
use super::hidden::visible_language;
use super::language::{Answer, Minimal};
use super::verification::against_formula;
use crate::given::automaton::{Automaton, Deterministic};
use crate::given::formula::{Expression, Temporal};
use crate::ground::game::Player;
use crate::ground::graph::Table;
use crate::ground::id::Color;
use crate::ground::limits::{OrBug, Result, Stop};
use crate::ground::rules::{Rules, Side};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::Move;
use crate::synthesis::circuit::{Circuit, PortedCircuit, Ports, Wire};

/// The steps for checking a whole circuit once more: about a second. Its parts are checked already,
/// so this may be given up.
const RECHECKING: u64 = 1 << 22;

const UNCHECKED: &str = "each part of this circuit is proven correct, but the check of the whole \
                         took too long and was given up; `verify` does that without a bound";

/// The words that the system must keep to.
#[derive(Clone)]
pub enum Specification<'a> {
    Language(Minimal),
    /// A deterministic parity automaton, whose own game is quicker to solve than it is to minimize:
    /// thirty times for SYNTCOMP's `rladdergame_120`.
    Parity(Box<Cow<'a, Automaton>>),
    /// With a route, only that one is tried. Tests use this.
    Formula(Cow<'a, Expression<Temporal>>, Option<Route>),
}

/// Who wins, and what a circuit for them starts from.
#[derive(Clone)]
pub struct Solved<'a> {
    pub winner: Player,
    specification: Specification<'a>,
    /// For a formula.
    decision: Option<Arc<Decision>>,
}

impl<'a> Specification<'a> {
    /// The workspace must have the store of `automaton`.
    pub fn of(
        ws: &mut Workspace,
        automaton: Cow<'a, Automaton>,
        rules: &Rules,
        trust: bool,
    ) -> Answer<Self> {
        let body = &automaton.body;
        let is_parity = body.acceptance.colors().is_some() && Deterministic::of(body).is_some();
        Ok(match is_parity && rules.hidden.is_empty() {
            true => Self::Parity(automaton.into()),
            false => Self::Language(Minimal::of_automaton(ws, body, trust)?),
        })
    }

    pub fn solve(mut self, ws: &mut Workspace, rules: &Rules) -> Result<Solved<'a>> {
        if let Self::Language(minimal) = self {
            self = Self::Language(visible_language(ws, minimal, rules)?);
        }
        let (winner, decision) = match &self {
            Self::Language(minimal) => {
                (explicit(ws, &minimal.flat.rows, &minimal.stored.diagrams, rules)?, None)
            }
            Self::Parity(automaton) => {
                (explicit(ws, &parity_moves(automaton)?, &automaton.diagrams, rules)?, None)
            }
            Self::Formula(expression, only) => {
                let decision = contest::decide_formula(ws, expression, rules, *only)?;
                (decision.winner, Some(decision.into()))
            }
        };
        Ok(Solved { winner, specification: self, decision })
    }
}

impl Solved<'_> {
    /// A checked circuit for the winner. It gets the ports of `wide`. Those are the `rules`,
    /// perhaps with further propositions at the end that the specification ignores.
    pub fn circuit(
        &self,
        ws: &mut Workspace,
        rules: &Rules,
        wide: &Rules,
        budget: u64,
    ) -> Result<Circuit> {
        let side = Side { rules, player: self.winner };
        let ports = Ports::of(Side { rules: wide, ..side });
        let widened = |circuit: Circuit| {
            let mut circuit = circuit.with_inputs(ports.inputs.len());
            circuit.outputs.resize(ports.outputs.len(), Wire::FALSE);
            circuit
        };
        let input = match &self.specification {
            Specification::Language(minimal) => SearchInput::from(minimal.clone()),
            Specification::Parity(automaton) => {
                ws.use_diagrams(automaton.diagrams.clone());
                let parity =
                    Deterministic::of(&automaton.body).or_bug("a parity automaton branches")?;
                SearchInput::of_parity(ws, parity)?
            }
            Specification::Formula(expression, only) => {
                ws.threads = 1;
                let decision = self.decision.as_ref().or_bug("a formula was not decided")?;
                let circuit = widened(circuits::circuit(ws, decision, rules, budget)?);
                let ported = PortedCircuit { circuit, ports };
                let is_checked = recheck(ws, &ported, expression, side, *only)?;
                if !is_checked && (decision.parts.len() > 1 || !decision.definitions.is_empty()) {
                    ws.monitor.warn(UNCHECKED.to_owned());
                }
                return Ok(ported.circuit);
            }
        };
        // With threads, the store's contents differ from run to run, and so would the steps spent.
        ws.threads = 1;
        input.circuit(ws, side, budget).map(widened)
    }
}

/// Each part's circuit is checked already. This also covers simplifying and putting them together.
/// Returns whether it came to an end.
fn recheck(
    ws: &mut Workspace,
    ported: &PortedCircuit,
    expression: &Expression<Temporal>,
    side: Side,
    only: Option<Route>,
) -> Result<bool> {
    let route = "checking the circuit against the formula as it was given";
    let check = |ws: &mut _| {
        against_formula(
            ws,
            ported,
            expression,
            (side.player == Player::Odd).then_some(side.rules),
            only,
        )
    };
    let outcome = |word: &Option<_>| (if word.is_none() { "correct" } else { "wrong" }).into();
    let word =
        ws.attempt(route, Allowance::steps(RECHECKING), |ws| ws.route(route, check, outcome))?;
    let reads_too_early = side.moves_first() && ported.circuit.peeking_output().is_some();
    if matches!(word, Some(Some(_))) || reads_too_early {
        return Err(Stop::Unverified("the circuit does not meet the specification"));
    }
    Ok(word.is_some())
}

fn parity_moves(automaton: &Automaton) -> Result<Table<Move>> {
    let parity = Deterministic::of(&automaton.body).or_bug("a parity automaton branches")?;
    let colors = parity.acceptance.colors().or_bug("a parity automaton has no colors")?;
    Ok(parity.rows.map(|edge| {
        let is_dead = edge.marks == parity.acceptance.dead;
        let color = if is_dead { Color::REJECTING } else { colors[edge.marks] };
        Move { color, first: edge.target, count: 1 }
    }))
}
