//! Settling a specification by a smaller one.
//!
//! If a few of its guarantees are unrealizable, so is the whole. If it is realizable under a few of
//! its assumptions, it is realizable under all. SYNTCOMP's `prioritized_arbiter_unreal2` for 100
//! clients has 5,000 guarantees that need a latch, and almost any one of them contradicts its
//! invariant.
//!
//! A piece that is slow to translate is *abstracted*: it becomes `F v`, `G v`, `GF v` or `FG v`,
//! for a new signal `v` of the player who is to lose. They could set `v` as the piece's automaton
//! would, so a win against them carries over. `ltl2dba_U1` needs this. It asks the system to tell
//! whether 50 nested `U` hold, and the system can do that whatever their automaton is.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::shapes::Shapes;
use super::solver::{Plugged, Solver};
use crate::given::ltl::{Formulas, Ltl, Nesting, View};
use crate::ground::game::Player;
use crate::ground::limits::Result;
use crate::ground::rules::Rules;
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::ways_in::translate::{Cut, Pieces};

/// The steps from which a piece counts as slow to translate.
const LARGE: usize = 1 << 17;
/// The first approximation keeps only the invariants of a conjunction, and the second so many
/// other demands.
const FIRST_KEPT: usize = 2;
/// Each later one keeps so many times more. Each is a new game, so there should be few.
const KEPT_GROWTH: usize = 4;

/// Ever closer specifications, all of which are harder for one player than the true one.
pub struct Approximations {
    formulas: Formulas,
    pieces: Pieces,
    rules: Rules,
    circuit: Plugged,
    /// The player for whom they are harder, so that a win carries over.
    harder_for: Player,
    /// How many demands of each conjunction the next one keeps, apart from the invariants.
    kept: usize,
    solver: Option<Solver>,
    /// The formula of the latest solver.
    latest: Ltl,
    /// What stands for each piece without its sign.
    abstractions: FxHashMap<Ltl, Ltl>,
}

impl Approximations {
    pub fn new(
        ws: &mut Workspace,
        given: &Formulas,
        formula: Ltl,
        rules: Rules,
        circuit: Plugged,
        harder_for: Player,
    ) -> Result<Self> {
        let mut formulas = Formulas::as_written(u32::MAX);
        let root = formulas.copy(given, formula)?;
        let pieces = Pieces::of(ws, &mut formulas, root)?;
        Ok(Self {
            formulas,
            pieces,
            rules,
            circuit,
            harder_for,
            kept: 0,
            solver: None,
            latest: root,
            abstractions: FxHashMap::default(),
        })
    }

    /// Whether they have signals that the true specification lacks.
    pub fn has_new_signals(&self) -> bool {
        self.abstractions.iter().any(|(piece, abstraction)| piece != abstraction)
    }

    pub fn node_count(&self) -> usize {
        self.solver.as_ref().map_or(0, Solver::node_count)
    }

    /// The solver of an approximation that is won by the player for whom it is harder, if one is
    /// found. If the steps run out, the next call goes on from there.
    pub fn won(&mut self, ws: &mut Workspace, shapes: &mut Shapes) -> Result<Option<Solver>> {
        loop {
            if let Some(solver) = &mut self.solver {
                if solver.winner(ws, shapes)? == self.harder_for {
                    return Ok(self.solver.take());
                }
                (self.solver, self.kept) = (None, (KEPT_GROWTH * self.kept).max(FIRST_KEPT));
            }
            let Some(formula) = self.next(ws, shapes)?.filter(|&next| next != self.latest) else {
                return Ok(None);
            };
            self.latest = formula;
            self.solver = Some(Solver::new(
                &self.formulas,
                formula,
                self.rules.clone(),
                self.circuit.clone(),
            )?);
        }
    }

    /// `None` if it would leave out too little to be worth a game of its own.
    fn next(&mut self, ws: &mut Workspace, shapes: &mut Shapes) -> Result<Option<Ltl>> {
        type Context<'a> = (&'a mut Approximations, &'a mut Workspace, &'a mut Shapes, bool);
        let plan = |(approximations, ws, _, has_changed): &mut Context,
                    (formula, weakens): Directed| {
            let all = approximations.pieces[formula].operands().to_vec();
            let (count, weakens) = match approximations.pieces[formula] {
                Cut::Piece(()) | Cut::Xor(_) => (all.len(), None),
                Cut::All(_) => (all.len(), weakens),
                Cut::NotAll(_) => (all.len(), weakens.map(|weakens| !weakens)),
            };
            let kept = if weakens == Some(true) { approximations.sample(all) } else { all };
            *has_changed |= kept.len() < count;
            ws.spend(Formulas::STEPS_PER_FORMULA * count)?;
            Ok(((), kept.into_iter().map(|operand| (operand, weakens)).collect()))
        };
        let build = |context: &mut Context, (formula, _): Directed, (), operands: Vec<Ltl>| {
            let (approximations, ws, shapes, has_changed) = context;
            match approximations.pieces[formula] {
                Cut::Piece(()) => approximations
                    .abstracted(ws, shapes, formula)
                    .inspect(|&new| *has_changed |= new != formula),
                Cut::Xor(_) => approximations.formulas.make(View::Xor([operands[0], operands[1]])),
                Cut::All(_) => approximations.formulas.make(View::All(operands)),
                Cut::NotAll(_) => Ok(!approximations.formulas.make(View::All(operands))?),
            }
        };
        let root = (self.pieces.root, Some(self.harder_for == Player::Odd));
        let context = &mut (self, ws, shapes, false);
        let formula = bottom_up(context, &mut FxHashMap::default(), root, plan, build)?;
        let &mut (.., has_changed) = context;
        Ok(has_changed.then_some(formula))
    }

    /// Some of the operands of a conjunction.
    fn sample(&self, operands: Vec<Ltl>) -> Vec<Ltl> {
        let Self { formulas, pieces, kept, .. } = self;
        // `F a` is as cheap as an invariant. On finite traces it says that the play must end.
        let is_invariant = |&operand: &Ltl| {
            let inner = formulas.always_of(operand).or_else(|| formulas.always_of(!operand));
            formulas.is_local(inner.unwrap_or(operand))
        };
        let (mut all, mut others): (Vec<_>, Vec<_>) = operands.into_iter().partition(is_invariant);
        // The largest is mostly the rest of the specification, as after `assumptions ->`.
        let inner = others.iter().positions(|&operand| !matches!(pieces[operand], Cut::Piece(())));
        let largest = inner.max_by_key(|&index| formulas.subformulas(others[index]).len());
        all.extend(largest.map(|index| others.remove(index)));
        // Leaving out less than half would not be worth a game of its own.
        if others.len() > 2 * kept {
            fastrand::Rng::with_seed(0).shuffle(&mut others);
            others.truncate(*kept);
        }
        [all, others].concat()
    }

    /// The piece itself, or else `F v`, `G v`, `GF v` or `FG v` for a new signal `v` of the
    /// opponent.
    fn abstracted(&mut self, ws: &mut Workspace, shapes: &mut Shapes, piece: Ltl) -> Result<Ltl> {
        let Self { formulas, rules, harder_for, abstractions, .. } = self;
        let ((unsigned, is_negated), nesting) = (piece.unsigned(), formulas.nesting(piece));
        if let Some(known) = abstractions.get(&unsigned) {
            return Ok(known.negated_if(is_negated));
        }
        let is_kept = formulas.is_local(piece)
            || nesting.is_tangled()
            || shapes.if_small(ws, formulas, piece, ws.threshold(LARGE) as u64)?.is_some();
        let mut new = piece;
        if !is_kept {
            let signal = View::Letters(formulas.diagrams.literal(rules.owners.len() as u32)?);
            rules.owners.push(harder_for.opponent());
            new = formulas.make(signal)?;
            // From the inside out, `true` is `G` and `false` is `F`.
            let operators: &[bool] = match nesting {
                Nesting { has_weak: false, .. } => &[false],
                Nesting { has_strong: false, .. } => &[true],
                Nesting { has_weak_under_strong: false, .. } => &[false, true],
                _ => &[true, false],
            };
            for &is_always in operators {
                let (hold, goal) = (Ltl::constant(true), new.negated_if(is_always));
                new = formulas
                    .make(View::Until { hold, goal, is_weak: false })?
                    .negated_if(is_always);
            }
        }
        abstractions.insert(unsigned, new.negated_if(is_negated));
        Ok(new)
    }
}

/// A formula, and whether it is to be made weaker or stronger. Under `xor` it must be neither.
type Directed = (Ltl, Option<bool>);
