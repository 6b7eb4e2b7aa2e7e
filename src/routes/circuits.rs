//! From a decided formula to one circuit.
//!
//! Each part gets a circuit from the symbolic game, and one from the explicit search if its
//! language is small. The explicit search is also run on the Mealy machine of the first. The
//! smallest circuit is kept. A route gets a bounded attempt, unless no other is left.

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use super::contest::{Decision, Evidence, Route};
use super::controller::{SearchInput, described};
use super::parts::Part;
use crate::ground::game::Player;
use crate::ground::letters::Diagram;
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::turns::{Pace, Turns};
use crate::ground::workspace::{Allowance, Workspace};
use crate::synthesis::circuit::{Circuit, Ports, Wire, Wiring};
use crate::synthesis::explicit::Rules;
use crate::synthesis::symbolic::{Shapes, Solver};
use crate::ways_in::translate::{Formulas, Ltl, Translator, View, bottom_up};

struct PartCircuits<'a> {
    formulas: &'a Formulas,
    side: (&'a Rules, Player),
    only: Option<Route>,
    translator: Translator,
    shapes: Shapes,
    /// The budget for each part.
    budget: u64,
}

/// A circuit for the winner, from a checked one for each part.
pub fn circuit(
    ws: &mut Workspace,
    decision: &Decision,
    rules: &Rules,
    budget: u64,
) -> Result<Circuit> {
    let Decision { winner, formulas, definitions, parts, only } = decision;
    let (side, budget) = ((rules, *winner), budget / parts.len() as u64);
    let (translator, shapes) = Default::default();
    let mut builder = PartCircuits { formulas, side, only: *only, translator, shapes, budget };
    let circuits: Vec<_> =
        parts.iter().map(|(part, evidence)| builder.part(ws, *part, evidence)).try_collect()?;
    let ports = rules.ports(*winner);
    let mut part_of = FxHashMap::default();
    for (index, (part, _)) in parts.iter().enumerate() {
        for variable in formulas.variables(part.whole) {
            if rules.owners[variable as usize] == *winner
                && part_of.insert(variable, index).is_some()
            {
                return Err(Stop::Unverified("two parts share an output"));
            }
        }
    }
    let joined = Circuit::join(&circuits, |output| part_of.get(&ports.outputs[output]).copied());
    with_definitions(&joined, &ports, (formulas, definitions))
}

impl Route {
    /// What `-v` calls its start on a circuit.
    fn route(self) -> &'static str {
        match self {
            Self::Symbolic => "a circuit from the symbolic game",
            Self::Explicit => "the language of a part",
        }
    }
}

impl PartCircuits<'_> {
    fn part(&mut self, ws: &mut Workspace, part: Part, evidence: &Evidence) -> Result<Circuit> {
        let (side, budget) = (self.side, self.budget);
        let (symbolic, input) = match self.starts(ws, part, evidence)? {
            EitherOrBoth::Right(input) => return input.circuit(ws, side, budget),
            EitherOrBoth::Left(circuit) => (circuit, None),
            EitherOrBoth::Both(circuit, input) => (circuit, Some(input)),
        };
        let search = |ws: &mut Workspace, input: SearchInput, side, budget: u64| {
            // It takes the budget once for all outputs, and once more for groups of them.
            let allowance = Allowance::steps(budget.saturating_mul(3));
            ws.attempt("the explicit search", allowance, |ws| input.circuit(ws, side, budget))
        };
        let mut best = symbolic.clone();
        if let Some(input) = input.filter(|_| symbolic.size() > 0) {
            best = search(ws, input, side, budget)?
                .filter(|circuit| circuit.size() <= best.size())
                .unwrap_or(best);
        }
        // The explicit search can often give the symbolic circuit's machine better codes and gates.
        // That takes `simple_arbiter_enc` for 12 clients from 31 latches and gates to 17.
        let (words, rules) = (
            |ws: &mut _| SearchInput::of_circuit(ws, &symbolic, &side.0.ports(side.1)),
            as_system(side),
        );
        if (2..=4 * best.size()).contains(&symbolic.size())
            && self.only.is_none()
            && let Some(input) =
                ws.attempt("the machine of that circuit", Allowance::steps(budget / 64), words)?
        {
            let found = search(ws, input, (&rules, Player::Even), budget / 4)?;
            best = found.filter(|own| own.size() < best.size()).unwrap_or(best);
        }
        Ok(best)
    }

    /// A circuit from the symbolic game, the language for the explicit search, or both.
    fn starts(
        &mut self,
        ws: &mut Workspace,
        part: Part,
        evidence: &Evidence,
    ) -> Result<EitherOrBoth<Circuit, SearchInput>> {
        let routes = [Route::Symbolic, Route::Explicit].into_iter();
        let routes =
            routes.filter(|&route| self.only.is_none_or(|only| only == route)).collect_vec();
        let language = |builder: &mut Self, ws: &mut _| {
            part.language(ws, builder.formulas, &mut builder.translator)
        };
        let small = match evidence {
            Evidence::Language(minimal) => Some(minimal.clone()),
            _ if !routes.contains(&Route::Explicit) => None,
            _ => ws.attempt(Route::Explicit.route(), Allowance::steps(self.budget / 16), |ws| {
                language(self, ws)
            })?,
        };
        if let Some(input) = small.map(SearchInput::from) {
            let steps = Allowance::steps(self.budget / 2);
            let circuit = match routes.contains(&Route::Symbolic) {
                true => ws.attempt(Route::Symbolic.route(), steps, |ws| {
                    self.symbolic(ws, part, evidence)
                })?,
                false => None,
            };
            return Ok(match circuit {
                Some(circuit) => EitherOrBoth::Both(circuit, input),
                None => EitherOrBoth::Right(input),
            });
        }
        // The symbolic circuit starts anew in each turn, so the first is a long one.
        let steps = self.budget.max(limits::DEFAULT_BUDGET);
        let paced = |route: Route| {
            let share = if route == Route::Symbolic { 2 } else { 1 };
            (route, Pace::doubling(route.route(), steps.saturating_mul(share)))
        };
        Turns::new(routes.into_iter().map(paced)).first(ws, |ws, route| match route {
            Route::Symbolic => self.symbolic(ws, part, evidence).map(EitherOrBoth::Left),
            Route::Explicit => {
                language(self, ws).map(|minimal| EitherOrBoth::Right(minimal.into()))
            }
        })
    }

    fn symbolic(&mut self, ws: &mut Workspace, part: Part, evidence: &Evidence) -> Result<Circuit> {
        let (rules, winner) = self.side;
        let staged = match evidence {
            Evidence::Game(staged) => staged.as_ref().clone(),
            _ => {
                let mut solver = Solver::new(self.formulas, part.whole, (rules.clone(), None))?;
                let found = solver.winner(ws, &mut self.shapes)?;
                solver
                    .into_staged()
                    .filter(|_| found == winner)
                    .or_bug("two routes have different winners")?
            }
        };
        let circuit = |ws: &mut _| staged.circuit(ws, (winner, &rules.ports(winner)), self.budget);
        ws.route(Route::Symbolic.route(), circuit, described)
    }
}

/// The rules in which this player is called the system.
fn as_system((rules, player): (&Rules, Player)) -> Rules {
    let renamed = |owner: Player| if owner == player { Player::Even } else { Player::Odd };
    Rules {
        owners: rules.owners.iter().copied().map(renamed).collect(),
        first: renamed(rules.first),
    }
}

/// The circuit with gates for those of its outputs that were taken out of the formula.
fn with_definitions(
    circuit: &Circuit,
    ports: &Ports,
    (formulas, definitions): (&Formulas, &[(Ltl, Ltl)]),
) -> Result<Circuit> {
    let inputs = ports.inputs.iter().copied().zip((1..).map(Wire::of));
    let outputs = ports.outputs.iter().copied().zip(circuit.outputs.iter().copied());
    let mut wires: FxHashMap<u32, Wire> = inputs.chain(outputs).collect();
    let (mut wiring, mut known) = (Wiring::of(circuit), FxHashMap::default());
    for &(literal, value) in definitions.iter().rev() {
        let Some(&output) =
            formulas.variables(literal).first().filter(|variable| ports.outputs.contains(variable))
        else {
            continue;
        };
        let plan = |_: &mut _, formula: Ltl| Ok(((), formulas.view(formula).operands()));
        let build = |wiring: &mut Wiring, formula: Ltl, (), inner: Vec<Wire>| {
            Ok(match formulas.view(formula) {
                View::Letters(set) if set.value().is_some() => {
                    Wire::FALSE.inverted_if(set == Diagram::TRUE)
                }
                View::Letters(set) => {
                    wires[&formulas.diagrams.variable(set)].inverted_if(formula.unsigned().1)
                }
                View::All(_) => {
                    inner.into_iter().fold(Wire::TRUE, |all, wire| wiring.and(all, wire))
                }
                View::Any(_) => {
                    inner.into_iter().fold(Wire::FALSE, |any, wire| wiring.or(any, wire))
                }
                View::Xor(_) => wiring.choose(inner[0], [inner[1], !inner[1]]),
                _ => None.or_bug("a definition is not Boolean")?,
            })
        };
        let wire = bottom_up(&mut wiring, &mut known, value, plan, build)?;
        wires.insert(output, wire);
    }
    let outputs = ports.outputs.iter().map(|output| wires[output]).collect();
    Ok(wiring.finish(outputs, circuit.latches.clone()).compacted())
}
