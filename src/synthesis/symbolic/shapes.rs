//! The automata of the pieces.
//!
//! What looks only a bounded way ahead needs no automaton. So each largest such subformula of a
//! piece is an *atom*, which the automaton reads as one proposition. What remains is the piece's
//! *shape*. Most pieces share a few shapes, and each shape is translated and minimized once.
//!
//! A timer is no atom, so that it becomes a counter in the automaton. Where that automaton is large,
//! more is left to the atoms, at a latch for each step:
//!
//! | atoms                      | an input that needs them          |
//! | -------------------------- | --------------------------------- |
//! | only what is near          | `G(G[0:50] !a -> F[50:52] b)`     |
//! | also the lower bounds      | `G(a -> F[50:100] b)`             |
//! | all of each timer          | `G(a <-> F[0:50](b & X[40] c))`   |

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::given::ltl::{Formulas, LONG, Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{Flat, Forest, Move};
use crate::ways_in::translate::Translator;
use crate::ways_out::dpw;

/// The steps of the search for a small deterministic automaton, where the minimal one branches.
const RESOLVING: u64 = 1 << 18;

/// The steps for the automaton of a piece with timers: so many, and so many for each step of its
/// bounds. That admits automata that grow with the bounds, but not with their square.
const TIMER_STEPS: [u64; 2] = [1 << 18, 1 << 12];

/// Which subformulas are atoms.
type AtomTest = fn(&Formulas, Ltl) -> bool;

fn is_near(formulas: &Formulas, formula: Ltl) -> bool {
    formulas.lookahead(formula).is_some_and(|steps| steps < LONG)
}

fn is_literal(formulas: &Formulas, formula: Ltl) -> bool {
    formulas.letters_of(formula).is_some()
}

/// A set of edges, as the letters that it has from each state.
pub type Edges = Vec<LetterSet>;

/// A deterministic automaton without its rejecting sink. It starts in state 0.
pub struct Shape {
    pub diagrams: Diagrams,
    /// For each bit of the states' numbers, the edges that set it.
    pub bits: Vec<Edges>,
    /// The edges into the sink.
    pub fails: Edges,
    pub aim: Aim,
}

/// What a word must do, apart from not failing.
pub enum Aim {
    /// Come to these edges, which it cannot leave again.
    Reach(Edges),
    /// Stay on these edges in the end. It cannot go in and out for ever.
    Settle(Edges),
    /// Min-even parity, with the edges of the colors from `least` on. The rest has the next color.
    Parity { least: Color, colors: Vec<Edges> },
}

/// Remembers the automaton of each shape.
#[derive(Default)]
pub struct Shapes {
    translator: Translator,
    known: FxHashMap<Ltl, Arc<Shape>>,
    /// Shapes, each with a number of steps that was not enough for it.
    large: FxHashSet<(Ltl, u64)>,
}

/// An automaton, and the atom behind each of its propositions.
pub type Instance = (Arc<Shape>, Vec<Ltl>);

impl Shapes {
    pub fn of(
        &mut self,
        ws: &mut Workspace,
        formulas: &mut Formulas,
        mut piece: Ltl,
    ) -> Result<Instance> {
        let nesting = formulas.nesting(piece);
        if nesting.has_timer && !nesting.has_quantifier {
            let steps = TIMER_STEPS[0] + TIMER_STEPS[1] * u64::from(nesting.next_depth);
            let steps = ws.threshold(steps as usize) as u64;
            if let Some(instance) = self.if_small(ws, formulas, piece, steps)? {
                return Ok(instance);
            }
            piece = formulas.written_out(ws, piece)?;
        }
        let (shape, atoms) = self.shape(ws, formulas, piece, Formulas::is_local)?;
        Ok((self.automaton(ws, shape)?, atoms))
    }

    /// `None` if it takes more than so many `steps`.
    pub fn if_small(
        &mut self,
        ws: &mut Workspace,
        formulas: &mut Formulas,
        piece: Ltl,
        steps: u64,
    ) -> Result<Option<Instance>> {
        if formulas.nesting(piece).has_timer {
            let shape = self.shape(ws, formulas, piece, is_near)?;
            if let Some(instance) = self.within(ws, shape, steps)? {
                return Ok(Some(instance));
            }
        }
        let piece = formulas.with_next_inside(piece)?;
        let shape = self.shape(ws, formulas, piece, Formulas::is_local)?;
        self.within(ws, shape, steps)
    }

    fn within(
        &mut self,
        ws: &mut Workspace,
        (shape, atoms): (Ltl, Vec<Ltl>),
        steps: u64,
    ) -> Result<Option<Instance>> {
        if self.large.contains(&(shape, steps)) {
            return Ok(None);
        }
        let translate = |ws: &mut _| self.automaton(ws, shape);
        let small =
            ws.attempt("a small automaton for a piece", Allowance::steps(steps), translate)?;
        self.large.extend(small.is_none().then_some((shape, steps)));
        Ok(small.map(|automaton| (automaton, atoms)))
    }

    fn automaton(&mut self, ws: &mut Workspace, shape: Ltl) -> Result<Arc<Shape>> {
        if !self.known.contains_key(&shape) {
            ws.take_diagrams();
            let minimal = self.translator.language(ws, shape)?.resume(ws);
            let deterministic = dpw::small_dpw(ws, &minimal, None, RESOLVING)?;
            self.known.insert(shape, Arc::new(Shape::of(ws, &deterministic)?));
        }
        Ok(self.known[&shape].clone())
    }

    fn shape(
        &mut self,
        ws: &mut Workspace,
        formulas: &mut Formulas,
        piece: Ltl,
        is_atom: AtomTest,
    ) -> Result<(Ltl, Vec<Ltl>)> {
        // An atom cannot be computed from signals that are hidden.
        if formulas.nesting(piece).has_quantifier {
            return self.cut_out(formulas, piece, is_literal);
        }
        let (shape, atoms) = self.cut_out(formulas, piece, is_atom)?;
        ws.spend(32 * atoms.len())?;
        // The automaton takes the atoms to be independent, though they may exclude each other. That
        // blows up `amba_decomposed_tburst4`. So if they outnumber the signals, it reads the
        // signals.
        let are_boolean = atoms.iter().all(|&atom| formulas.is_boolean(atom));
        if are_boolean && atoms.len() > 2 && atoms.len() > formulas.variables(piece).len() {
            return self.cut_out(formulas, piece, is_literal);
        }
        Ok((shape, atoms))
    }

    fn cut_out(
        &mut self,
        formulas: &mut Formulas,
        piece: Ltl,
        is_atom: AtomTest,
    ) -> Result<(Ltl, Vec<Ltl>)> {
        type Context<'a> = (&'a mut Formulas, &'a mut Formulas, Interner<Ltl>);
        let plan = |(formulas, ..): &mut Context, formula| {
            if is_atom(formulas, formula) {
                return Ok(((), Vec::new()));
            }
            let view = formulas.view(formula);
            if !matches!(view, View::All(_) | View::Any(_)) {
                return Ok(((), view.operands()));
            }
            let (near, mut far): (Vec<_>, Vec<_>) =
                view.operands().into_iter().partition(|&operand| is_atom(formulas, operand));
            let joined = formulas.remake(&view, near.clone())?;
            if is_atom(formulas, joined) {
                far.push(joined)
            } else {
                far.extend(near)
            }
            Ok(((), far))
        };
        let build = |(formulas, shapes, atoms): &mut Context, formula: Ltl, (), operands| {
            if formula.unsigned().0 == Ltl::constant(false) {
                return Ok(formula);
            }
            if !is_atom(formulas, formula) {
                return shapes.remake(&formulas.view(formula), operands);
            }
            // An atom keeps the sign that it first has, so that signs make no new shapes.
            let known = atoms.find(&!formula);
            let index = known.unwrap_or_else(|| atoms.intern(formula)).index();
            if index >= limits::PROPOSITIONS {
                return Err(Stop::Game("atoms in one piece", limits::PROPOSITIONS));
            }
            let letters = View::Letters(shapes.diagrams.literal(index as u32)?);
            Ok(shapes.make(letters)?.negated_if(known.is_some()))
        };
        let mut context = (formulas, &mut self.translator.formulas, Interner::default());
        let shape = bottom_up(&mut context, &mut FxHashMap::default(), piece, plan, build)?;
        let (_, _, atoms) = context;
        Ok((shape, atoms.into_keys()))
    }
}

impl Shape {
    /// `forest` must not branch. This takes the workspace's store.
    fn of(ws: &mut Workspace, forest: &Forest) -> Result<Self> {
        let least = forest.least_color();
        let Flat { rows, sink, components } = Flat::of(ws, forest, least)?;
        // The sink comes last. If it is all there is, it stays, as a state that always fails.
        let states = StateId::all((rows.len() - usize::from(sink.is_some())).max(1)).collect_vec();
        let mut edges = |has: &dyn Fn(StateId, &Move) -> bool| -> Result<Edges> {
            let letters = |&state: &StateId| {
                let leaves = rows[state].iter().map(|step| Diagram::leaf(has(state, step).into()));
                ws.spend(4 * rows[state].len())?;
                ws.letters.with_leaves(rows.split(state), &leaves.collect_vec())
            };
            states.iter().map(letters).collect()
        };
        let bits = (0..states.len().next_power_of_two().ilog2())
            .map(|bit| {
                edges(&|_, step| Some(step.first) != sink && step.first.index() >> bit & 1 == 1)
            })
            .try_collect()?;
        let fails = edges(&|_, step| Some(step.first) == sink)?;
        let verdict = |state: StateId| components[state].map(|id| forest.components[id].accepting);
        let is_final = |state: StateId| rows[state].iter().all(|step| step.first == state);
        let height = forest.heights().into_iter().max().unwrap_or(1);
        let aim = if height > 1 {
            let most = rows.cells().iter().map(|step| step.color.0).max().unwrap_or(least.0);
            let colors = (least.0..most).map(|color| edges(&|_, step| step.color.0 == color));
            Aim::Parity { least, colors: colors.try_collect()? }
        } else if states.iter().all(|&state| verdict(state) != Some(false)) {
            Aim::Reach(edges(&|_, _| true)?)
        } else {
            let accepting = edges(&|state, _| verdict(state) == Some(true))?;
            match states.iter().all(|&state| verdict(state) != Some(true) || is_final(state)) {
                true => Aim::Reach(accepting),
                false => Aim::Settle(accepting),
            }
        };
        Ok(Self { diagrams: ws.take_diagrams(), bits, fails, aim })
    }
}
