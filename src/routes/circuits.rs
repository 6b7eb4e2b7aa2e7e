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
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::game::Player;
use crate::ground::letters::Diagram;
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::rules::{Rules, Side};
use crate::ground::turns::{Pace, Turns};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::{Allowance, Workspace};
use crate::synthesis::circuit::{Circuit, PortedCircuit, Ports, Wire, Wiring};
use crate::synthesis::symbolic::{Shapes, Solver};
use crate::ways_in::translate::Translator;

/// Finding a part's language gets the budget divided by this. A language that takes longer is
/// likely too large for the explicit search.
const LANGUAGE_DIVISOR: u64 = 16;
/// Where the language is at hand, the symbolic circuit gets the budget divided by this, since the
/// explicit search can take its place.
const SYMBOLIC_DIVISOR: u64 = 2;
/// The explicit search is given up after so many times its budget. It takes that once for all
/// outputs and once more for groups of them, and the third is for solving and checking.
const SEARCH_FACTOR: u64 = 3;
/// Listing the states of the symbolic circuit gets the budget divided by this. They can be
/// exponentially many, and only a small machine is of use.
const MACHINE_DIVISOR: u64 = 64;
/// The search on that machine gets the budget divided by this. The outputs are fixed there, so it
/// has less to try.
const RECODING_DIVISOR: u64 = 4;
/// That search is left out if the symbolic circuit is more than so many times the best one, which
/// new codes and gates are unlikely to make up for.
const RECODING_GAP: usize = 4;

struct PartCircuits<'a> {
    formulas: &'a Formulas,
    side: Side<'a>,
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
    let side = Side { rules, player: *winner };
    let budget = budget / parts.len() as u64;
    let (translator, shapes) = Default::default();
    let mut builder = PartCircuits { formulas, side, only: *only, translator, shapes, budget };
    let circuits: Vec<_> =
        parts.iter().map(|(part, evidence)| builder.part(ws, *part, evidence)).try_collect()?;
    let ports = Ports::of(side);
    let mut part_of = FxHashMap::default();
    for (index, (part, _)) in parts.iter().enumerate() {
        for variable in formulas.variables(part.whole) {
            if rules.owners[variable as usize] == *winner
                && !rules.hidden.contains(&variable)
                && part_of.insert(variable, index).is_some()
            {
                return Err(Stop::Unverified("two parts share an output"));
            }
        }
    }
    let joined = Circuit::join(&circuits, |output| part_of.get(&ports.outputs[output]).copied());
    with_definitions(&joined, &ports, formulas, definitions)
}

impl Route {
    /// What `-v` calls its start on a circuit.
    fn route(self) -> &'static str {
        match self {
            Self::Symbolic => "a circuit from the symbolic game",
            Self::Explicit | Self::Bounded => "the language of a part",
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
        let mut best = symbolic.clone();
        if let Some(input) = input.filter(|_| symbolic.size() > 0) {
            let searched = bounded_search(ws, &input, side, budget)?;
            best = searched.filter(|circuit| circuit.size() <= best.size()).unwrap_or(best);
        }
        if self.only.is_none() && (2..=RECODING_GAP * best.size()).contains(&symbolic.size()) {
            let recoded = self.recoded(ws, symbolic)?;
            best = recoded.filter(|circuit| circuit.size() < best.size()).unwrap_or(best);
        }
        Ok(best)
    }

    /// The explicit search on the Mealy machine of `circuit`, which can often give it better codes
    /// and gates. That takes `simple_arbiter_enc` for 12 clients from 31 latches and gates to 17.
    fn recoded(&self, ws: &mut Workspace, circuit: Circuit) -> Result<Option<Circuit>> {
        let ported = PortedCircuit { circuit, ports: Ports::of(self.side) };
        let steps = Allowance::steps(self.budget / MACHINE_DIVISOR);
        let words = |ws: &mut _| SearchInput::of_circuit(ws, &ported);
        let Some(input) = ws.attempt("the machine of that circuit", steps, words)? else {
            return Ok(None);
        };
        // Whoever the circuit plays for, the new one must keep to its words, as a system does.
        let side = Side { rules: &as_system(self.side), player: Player::Even };
        bounded_search(ws, &input, side, self.budget / RECODING_DIVISOR)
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
            _ => {
                let steps = Allowance::steps(self.budget / LANGUAGE_DIVISOR);
                ws.attempt(Route::Explicit.route(), steps, |ws| language(self, ws))?
            }
        };
        if let Some(input) = small.map(SearchInput::from) {
            let steps = Allowance::steps(self.budget / SYMBOLIC_DIVISOR);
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
            // Most specifications need the symbolic game, so it gets the larger share.
            let share = if route == Route::Symbolic { 2 } else { 1 };
            (route, Pace::doubling(route.route(), steps.saturating_mul(share)))
        };
        Turns::new(routes.into_iter().map(paced)).first(ws, |ws, route| match route {
            Route::Symbolic => self.symbolic(ws, part, evidence).map(EitherOrBoth::Left),
            Route::Explicit | Route::Bounded => {
                language(self, ws).map(|minimal| EitherOrBoth::Right(minimal.into()))
            }
        })
    }

    fn symbolic(&mut self, ws: &mut Workspace, part: Part, evidence: &Evidence) -> Result<Circuit> {
        let Side { rules, player: winner } = self.side;
        let staged = match evidence {
            Evidence::Game(staged) => staged.as_ref().clone(),
            _ => {
                let mut solver = Solver::new(self.formulas, part.whole, rules.clone(), None)?;
                let is_confirmed = solver.winner(ws, &mut self.shapes)? == winner;
                solver
                    .into_staged()
                    .filter(|_| is_confirmed)
                    .or_bug("two routes have different winners")?
            }
        };
        let circuit = |ws: &mut _| staged.circuit(ws, self.side, self.budget);
        ws.route(Route::Symbolic.route(), circuit, described)
    }
}

/// The explicit search, where we can do without its circuit.
fn bounded_search(
    ws: &mut Workspace,
    input: &SearchInput,
    side: Side,
    budget: u64,
) -> Result<Option<Circuit>> {
    let steps = Allowance::steps(budget.saturating_mul(SEARCH_FACTOR));
    ws.attempt("the explicit search", steps, |ws| input.circuit(ws, side, budget))
}

/// The rules in which this player is called the system.
fn as_system(Side { rules, player }: Side) -> Rules {
    let renamed = |owner: Player| if owner == player { Player::Even } else { Player::Odd };
    Rules {
        owners: rules.owners.iter().copied().map(renamed).collect(),
        first: renamed(rules.first),
        hidden: rules.hidden.clone(),
    }
}

/// The circuit with gates for those of its outputs that were taken out of the formula.
fn with_definitions(
    circuit: &Circuit,
    ports: &Ports,
    formulas: &Formulas,
    definitions: &[(Ltl, Ltl)],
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
