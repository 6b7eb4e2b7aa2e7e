//! Who wins the game of a formula. All ways to tell take turns, for all its parts, in a *contest*.
//!
//! So a part that is lost settles the question however hard the others are, and no route's bad case
//! costs much.
//!
//! Most specifications need the symbolic game. SYNTCOMP's `amba_decomposed_tburst4` is ten times as
//! quick on the explicit one.

use std::sync::Arc;

use itertools::Itertools;

use super::hidden::visible_formula;
use super::language::Minimal;
use super::parts::{Decomposition, Part};
use super::words;
use crate::given::formula::{Expression, Temporal};
use crate::given::ltl::{Formulas, Ltl};
use crate::ground::game::Player;
use crate::ground::graph::Table;
use crate::ground::letters::{Diagrams, Lasso};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::rules::Rules;
use crate::ground::turns::{Pace, Turns};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::Move;
use crate::synthesis::bounded::{Growth, Search};
use crate::synthesis::circuit::PortedCircuit;
use crate::synthesis::explicit::{Arena, counterexample};
use crate::synthesis::simplify::{Definitions, simplified};
use crate::synthesis::symbolic::{Approximations, Plugged, Shapes, Solver, StagedGame};
use crate::ways_in::translate::Translator;

/// The steps of the symbolic game in the first round: some hundredths of a second.
const FIRST_ROUND: usize = 1 << 18;

/// Most specifications need the symbolic game, so it gets so many times the steps of each other way.
/// More would make a specification that needs another way wait too long.
const SYMBOLIC_LEAD: usize = 4;

/// A question can have hundreds of easy cases, so its first round is shorter by this factor. There the search
/// for short words has the lead too.
const QUESTION_DIVISOR: usize = 16;

/// In so many steps, the symbolic game takes far more memory than a state does.
const STEPS_PER_STATE: u64 = 1 << 10;

/// Which solver decides a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The game of the minimal automaton.
    Explicit,
    /// The game on the pieces.
    Symbolic,
    /// The search for short words. It can only refute a circuit or satisfy a formula, so games ignore it.
    Bounded,
}

/// What a contest is for.
#[derive(Clone)]
pub enum Purpose {
    Game,
    /// The circuit plays for the system, which so wins just if the circuit is right.
    Check(Arc<PortedCircuit>),
    /// The system has all signals, and so wins just if the formula has a word.
    Question {
        wants_word: bool,
    },
}

impl Purpose {
    fn circuit(&self) -> Plugged {
        if let Self::Check(circuit) = self { Some(circuit.clone()) } else { None }
    }
}

/// One way to decide one part.
struct Entrant {
    part: usize,
    way: Way,
}

/// The symbolic ways hold their work so far, to go on with it in the next round.
enum Way {
    Symbolic(Variant, Option<Box<Solver>>),
    /// It can only show that this player wins.
    Approximate(Player, Option<Box<Approximations>>),
    Explicit,
    Bounded(Option<Box<Search>>),
}

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Plain,
    /// The reachable states are found first.
    Forwards,
    /// Long conjunctions of invariants decide the order. Without any, it does not take part.
    Crowds,
}

/// How a part was decided.
pub enum Evidence {
    Language(Minimal),
    Game(Box<StagedGame>),
    /// A word of the formula, or one on which the circuit that is being checked loses.
    Word(Lasso),
    /// It was too large to keep, or is of no use for a circuit.
    Nothing,
}

/// Who wins the game of a formula, and what a circuit for them starts from.
pub struct Decision {
    pub winner: Player,
    pub formulas: Formulas,
    pub definitions: Definitions,
    /// Parts that the winner wins, with no signal of theirs in common. A circuit needs one for each.
    pub parts: Vec<(Part, Evidence)>,
    pub only: Option<Route>,
}

/// The winner, and the parts that show it.
type Outcome = (Player, Vec<(Part, Evidence)>);

struct Contest<'a> {
    formulas: Formulas,
    rules: &'a Rules,
    purpose: Purpose,
    only: Option<Route>,
    translator: Translator,
    shapes: Shapes,
    /// How many diagram nodes an entrant may keep while it waits. With more, it begins anew.
    max_kept_nodes: usize,
}

impl Evidence {
    /// From a win of the system with all signals. A game can have a very long word, so it only gives one
    /// that `is_wanted`.
    fn into_word(self, ws: &mut Workspace, is_wanted: bool) -> Result<Self> {
        Ok(match self {
            Self::Game(staged) if is_wanted => Self::Word(staged.word(ws, Player::Even)?),
            Self::Language(minimal) if is_wanted => {
                let forest = minimal.stored.resume(ws);
                words::example(ws, &forest)?.map_or(Self::Nothing, Self::Word)
            }
            Self::Word(word) => Self::Word(word),
            _ => Self::Nothing,
        })
    }
}

impl Entrant {
    fn route(&self) -> &'static str {
        match self.way {
            Way::Symbolic(Variant::Plain, _) => "the symbolic route",
            Way::Symbolic(Variant::Forwards, _) => "the symbolic route, forwards",
            Way::Symbolic(Variant::Crowds, _) => "the symbolic route, ordered by the invariants",
            Way::Approximate(Player::Odd, _) => "weaker specifications",
            Way::Approximate(Player::Even, _) => "stronger specifications",
            Way::Explicit => "the explicit route",
            Way::Bounded(_) => "the search for short words",
        }
    }

    fn pace(&self, ws: &Workspace, purpose: &Purpose) -> Pace {
        let divisor = match (&self.way, purpose) {
            (Way::Symbolic(Variant::Plain, _) | Way::Bounded(_), Purpose::Question { .. }) => {
                QUESTION_DIVISOR
            }
            (_, Purpose::Question { .. }) => QUESTION_DIVISOR * SYMBOLIC_LEAD,
            (Way::Symbolic(..), _) => 1,
            _ => SYMBOLIC_LEAD,
        };
        Pace::doubling(self.route(), (ws.threshold(FIRST_ROUND) / divisor) as u64)
    }
}

pub fn decide_formula(
    ws: &mut Workspace,
    expression: &Expression<Temporal>,
    rules: &Rules,
    only: Option<Route>,
) -> Result<Decision> {
    let mut formulas = Formulas::as_written(0);
    let formula = formulas.of(expression)?;
    ws.spend(formulas.take_work())?;
    decide(ws, formulas, formula, rules, Purpose::Game, only)
}

/// `only` rules out the other routes.
pub fn decide(
    ws: &mut Workspace,
    mut formulas: Formulas,
    mut whole: Ltl,
    rules: &Rules,
    purpose: Purpose,
    only: Option<Route>,
) -> Result<Decision> {
    let only = only.filter(|&route| route != Route::Bounded || !matches!(purpose, Purpose::Game));
    let mut definitions = Definitions::new();
    if only != Some(Route::Explicit) && purpose.circuit().is_none() {
        let simplify = |ws: &mut _| simplified(ws, &mut formulas, whole, rules);
        let outcome = |(_, all): &(_, Vec<_>)| format!("{} signal(s) taken out", all.len());
        (whole, definitions) = ws.route("simplifying", simplify, outcome)?;
    }
    whole = visible_formula(ws, &mut formulas, whole, rules)?;
    let split = |ws: &mut _| Decomposition::of(ws, &mut formulas, whole, rules);
    let count = |decomposition: &Decomposition| format!("{} part(s)", decomposition.parts.len());
    let decomposition = ws.route("splitting by outputs", split, count)?;
    let (translator, shapes) = Default::default();
    let mut contest =
        Contest { formulas, rules, purpose, only, translator, shapes, max_kept_nodes: 0 };
    let (winner, parts) = contest.settle(ws, &decomposition)?;
    Ok(Decision { winner, formulas: contest.formulas, definitions, parts, only })
}

impl Contest<'_> {
    fn settle(&mut self, ws: &mut Workspace, decomposition: &Decomposition) -> Result<Outcome> {
        let (winner, mut decided) = self.run(ws, &decomposition.parts, Player::Even)?;
        let left_out = match winner {
            Player::Even => return Ok((winner, decided)),
            Player::Odd => decomposition.left_out_of(&mut self.formulas, decided[0].0)?,
        };
        if left_out.is_empty() {
            return Ok((winner, decided));
        }
        if self.purpose.circuit().is_some() {
            // The circuit may read the inputs of those assumptions, and rely on them.
            let parts = decomposition.with_all_assumptions(&mut self.formulas)?;
            return self.run(ws, &parts, Player::Even);
        }
        let (winner, mut others) = self.run(ws, &left_out, Player::Odd)?;
        if winner == Player::Odd {
            others.append(&mut decided);
        }
        Ok((winner, others))
    }

    fn entrants(&self, part_count: usize) -> Vec<Entrant> {
        let mut ways: Vec<(Route, fn() -> Way)> = vec![
            (Route::Symbolic, || Way::Symbolic(Variant::Plain, None)),
            (Route::Explicit, || Way::Explicit),
        ];
        let is_question = matches!(self.purpose, Purpose::Question { .. });
        if !is_question {
            ways.push((Route::Symbolic, || Way::Approximate(Player::Even, None)));
        }
        // Weaker specifications are left out for a circuit. If it is wrong we want a word that shows
        // it, and theirs can rest on signals that the true specification lacks.
        if self.purpose.circuit().is_none() {
            ways.push((Route::Symbolic, || Way::Approximate(Player::Odd, None)));
        }
        if !matches!(self.purpose, Purpose::Game) {
            ways.push((Route::Symbolic, || Way::Symbolic(Variant::Forwards, None)));
            ways.insert(
                if is_question { 0 } else { ways.len() },
                (Route::Bounded, || Way::Bounded(None)),
            );
        }
        if matches!(self.purpose, Purpose::Game) {
            ways.push((Route::Symbolic, || Way::Symbolic(Variant::Crowds, None)));
        }
        ways.retain(|&(route, _)| self.only.is_none_or(|only| only == route));
        let entrants = ways.into_iter().cartesian_product(0..part_count);
        entrants.map(|((_, way), part)| Entrant { part, way: way() }).collect()
    }

    /// The `defender` must win all `parts`, and the other player only one.
    fn run(&mut self, ws: &mut Workspace, parts: &[Part], defender: Player) -> Result<Outcome> {
        let entrants = self.entrants(parts.len());
        self.max_kept_nodes = limits::GAME_NODES / entrants.len();
        let paces = entrants.iter().map(|entrant| entrant.pace(ws, &self.purpose)).collect_vec();
        let mut turns = Turns::new(entrants.into_iter().zip(paces));
        let mut won = parts.iter().map(|_| None).collect_vec();
        while let Some((Entrant { part, way }, result)) =
            turns.next(ws, |ws, entrant| self.turn(ws, parts[entrant.part], entrant))?
        {
            let Some((winner, mut evidence)) = result else { continue };
            turns.retain(|other| other.part != part && winner == defender);
            if let Evidence::Game(staged) = &mut evidence {
                ws.route(
                    "checking the proof",
                    |ws| staged.check(ws, winner),
                    |()| "correct".into(),
                )?;
                // A strategy for an approximation may read signals that no circuit has.
                let has_new_signals = matches!(
                    way,
                    Way::Approximate(_, Some(approximations)) if approximations.has_new_signals()
                );
                let is_too_large = winner == defender && staged.node_count() > self.max_kept_nodes;
                let is_question = matches!(self.purpose, Purpose::Question { .. });
                if has_new_signals || is_too_large && !is_question {
                    evidence = Evidence::Nothing;
                }
            }
            if let (Purpose::Question { wants_word }, Player::Even) = (&self.purpose, winner) {
                evidence = evidence.into_word(ws, *wants_word)?;
            }
            if winner != defender {
                return Ok((winner, vec![(parts[part], evidence)]));
            }
            won[part] = Some((parts[part], evidence));
        }
        Ok((defender, won.into_iter().collect::<Option<_>>().ok_or_else(|| turns.refusal())?))
    }

    /// `None` if this way cannot tell.
    fn turn(
        &mut self,
        ws: &mut Workspace,
        part: Part,
        entrant: &mut Entrant,
    ) -> Result<Option<(Player, Evidence)>> {
        let route = entrant.route();
        let outcome = |result: &Option<(_, _)>| match result {
            Some((winner, _)) => verdict(*winner).into(),
            None => "they do not settle it".into(),
        };
        let result = ws.route(route, |ws| self.go_on(ws, part, &mut entrant.way), outcome);
        if matches!(result, Err(Stop::Steps)) {
            // This bounds the memory of all entrants together.
            match &mut entrant.way {
                Way::Symbolic(_, kept) => {
                    drop(kept.take_if(|solver| solver.node_count() > self.max_kept_nodes))
                }
                Way::Approximate(_, kept) => {
                    drop(kept.take_if(|approximations| {
                        approximations.node_count() > self.max_kept_nodes
                    }))
                }
                Way::Explicit => drop(ws.take_diagrams()),
                Way::Bounded(_) => {}
            }
        }
        result
    }

    fn go_on(
        &mut self,
        ws: &mut Workspace,
        part: Part,
        way: &mut Way,
    ) -> Result<Option<(Player, Evidence)>> {
        let rules = self.rules;
        let (circuit, Self { formulas, translator, shapes, .. }) = (self.purpose.circuit(), self);
        let evidence =
            |solver: Solver| solver.into_staged().map(|staged| Evidence::Game(staged.into()));
        Ok(match way {
            Way::Symbolic(variant, kept) => {
                let solver = match kept {
                    Some(solver) => solver,
                    None => {
                        let solver =
                            Solver::new(formulas, part.whole, rules.clone(), circuit.clone())?;
                        kept.insert(solver.forwards(*variant == Variant::Forwards).into())
                    }
                };
                if *variant == Variant::Crowds && !solver.finds_crowds(ws, shapes)? {
                    return Ok(None);
                }
                Some(solver.winner(ws, shapes)?)
                    .zip(kept.take().and_then(|solver| evidence(*solver)))
            }
            Way::Approximate(harder_for, kept) => {
                let approximations = match kept {
                    Some(approximations) => approximations,
                    None => {
                        let (rules, circuit) = (rules.clone(), circuit.clone());
                        let new = Approximations::new(
                            ws,
                            formulas,
                            part.whole,
                            rules,
                            circuit,
                            *harder_for,
                        )?;
                        kept.insert(new.into())
                    }
                };
                Some(*harder_for).zip(approximations.won(ws, shapes)?.and_then(evidence))
            }
            Way::Bounded(kept) => {
                let winner = if circuit.is_some() { Player::Odd } else { Player::Even };
                let formula = part.whole.negated_if(winner == Player::Odd);
                let search =
                    kept.get_or_insert_with(|| Search::new(formula, circuit, Growth::Quick).into());
                search.word(ws, formulas)?.map(|word| (winner, Evidence::Word(word)))
            }
            Way::Explicit => {
                let minimal = with_room_to_grow(ws, |ws| part.language(ws, formulas, translator))?;
                let Some(ported) = circuit.as_deref() else {
                    let winner = explicit(ws, &minimal.flat.rows, &minimal.stored.diagrams, rules)?;
                    return Ok(Some((winner, Evidence::Language(minimal))));
                };
                let forest = minimal.stored.resume(ws);
                Some(match counterexample(ws, ported, &forest, Player::Even)? {
                    Some(word) => (Player::Odd, Evidence::Word(word)),
                    None => (Player::Even, Evidence::Nothing),
                })
            }
        })
    }
}

/// Lets a turn build as many states as its steps are worth, up to the default limit. A lower
/// `--max-states` would otherwise only drop the quick route, and leave the far larger symbolic game
/// to go on alone.
fn with_room_to_grow<T>(
    ws: &mut Workspace,
    work: impl FnOnce(&mut Workspace) -> Result<T>,
) -> Result<T> {
    let limit = ws.max_states;
    let earned = usize::try_from(ws.steps_left(Allowance::ALL) / STEPS_PER_STATE);
    let earned = earned.unwrap_or(usize::MAX).min(limits::DEFAULT_MAX_STATES);
    if !ws.is_attempting() || limit >= limits::DEFAULT_MAX_STATES {
        return work(ws);
    }
    ws.max_states = limit.max(earned);
    let result = work(ws);
    ws.max_states = limit;
    result.map_err(|stop| match stop {
        Stop::States(what, _) if earned == limits::DEFAULT_MAX_STATES => Stop::States(what, limit),
        Stop::States(..) => Stop::Steps,
        other => other,
    })
}

/// The winner of the game on an automaton.
pub fn explicit(
    ws: &mut Workspace,
    rows: &Table<Move>,
    diagrams: &Diagrams,
    rules: &Rules,
) -> Result<Player> {
    ws.use_diagrams(diagrams.clone());
    let solve = |ws: &mut _| {
        let arena = Arena::new(ws, rows, rules)?;
        Ok((arena.winner(ws)?, arena.game.owners.len()))
    };
    let outcome = |&(winner, size): &_| format!("{}, on {size} vertices", verdict(winner));
    ws.route("the explicit game", solve, outcome).map(|(winner, _)| winner)
}

pub fn verdict(winner: Player) -> &'static str {
    if winner == Player::Even { "realizable" } else { "unrealizable" }
}
