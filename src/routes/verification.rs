//! Whether a circuit meets a specification.

use std::sync::Arc;

use super::contest::{self, Evidence, Purpose, Route};
use super::hidden::visible_formula;
use super::language::Minimal;
use crate::given::formula::{Expression, Temporal};
use crate::given::ltl::Formulas;
use crate::ground::game::Player;
use crate::ground::graph::Interner;
use crate::ground::id::Id;
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::{Construction, OrBug, Result, Stop};
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::PortedCircuit;
use crate::synthesis::explicit::{self};

/// A word on which the circuit loses. It plays for the system, or else for the environment in the game
/// of the rules that are `opposed`.
///
/// It starts from the formula as it was given, and reuses no game from which the circuit was made.
pub fn against_formula(
    ws: &mut Workspace,
    ported: &PortedCircuit,
    expression: &Expression<Temporal>,
    opposed: Option<&Rules>,
    only: Option<Route>,
) -> Result<Option<Lasso>> {
    let ports = &ported.ports;
    let mut formulas = Formulas::as_written(0);
    let mut formula = formulas.of(expression)?;
    if let Some(rules) = opposed {
        formula = !visible_formula(ws, &mut formulas, formula, rules)?;
    }
    let count = ports
        .inputs
        .iter()
        .chain(&ports.outputs)
        .map(|&proposition| proposition as usize + 1)
        .max();
    let mut owners = vec![Player::Odd; count.unwrap_or(0).max(expression.names.len())];
    ports.outputs.iter().for_each(|&output| owners[output as usize] = Player::Even);
    let (rules, purpose) =
        (Rules::new(owners, Player::Odd), Purpose::Check(Arc::new(ported.clone())));
    let mut decision = contest::decide(ws, formulas, formula, &rules, purpose, only)?;
    let word = match decision.parts.pop().or_bug("a formula has no part")?.1 {
        _ if decision.winner == Player::Even => return Ok(None),
        Evidence::Word(word) => word,
        Evidence::Game(staged) => staged.word(ws, Player::Odd)?,
        Evidence::Language(_) | Evidence::Nothing => None.or_bug("a wrong circuit has no word")?,
    };
    let word = played(ws, ported, &word)?;
    if opposed.is_none() && expression.holds_on(ws, &word)? {
        return Err(Stop::Unverified("the word against a circuit meets the formula"));
    }
    Ok(Some(word))
}

/// A word of the circuit that is not in the language.
pub fn against_language(
    ws: &mut Workspace,
    ported: &PortedCircuit,
    minimal: &Minimal,
) -> Result<Option<Lasso>> {
    let forest = minimal.stored.clone().resume(ws);
    let word = explicit::counterexample(ws, ported, &forest, Player::Even)?;
    word.map(|word| played(ws, ported, &word)).transpose()
}

/// The inputs of `word`, with all outputs of the circuit. The check that found `word` has only set
/// the outputs that it needed.
fn played(ws: &mut Workspace, ported: &PortedCircuit, word: &Lasso) -> Result<Lasso> {
    let PortedCircuit { circuit, ports } = ported;
    let (given, mut letters) = (word.letters().collect::<Vec<_>>(), Vec::new());
    let (mut places, mut at) = (Interner::<(usize, Vec<bool>)>::default(), 0);
    let mut latches = vec![false; circuit.latches.len()];
    while places.intern((at, latches.clone())).index() == letters.len() {
        ws.check_states(Construction::Machine, places.len(), given.len())?;
        ws.check_edges(
            places.len() * (latches.len() + ports.inputs.len() + ports.outputs.len()) / 8,
        )?;
        let inputs: Vec<bool> = ports.inputs.iter().map(|&input| given[at].holds(input)).collect();
        let values = inputs.iter().copied().chain(circuit.step(&mut latches, &inputs));
        let all = ports.inputs.iter().chain(&ports.outputs).zip(values);
        // An input of the specification need not be a port.
        let others = given[at].holding().filter(|proposition| {
            !ports.inputs.contains(proposition) && !ports.outputs.contains(proposition)
        });
        letters.push(Letter::of(
            all.filter(|&(_, holds)| holds).map(|(&proposition, _)| proposition).chain(others),
        ));
        at = if at + 1 == given.len() { word.prefix.len() } else { at + 1 };
    }
    let cycle = letters.split_off(places.intern((at, latches)).index());
    Ok(Lasso { prefix: letters, cycle })
}
