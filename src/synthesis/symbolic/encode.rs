//! From the tree of pieces to the game. The state of each piece goes into latches, as a binary
//! number.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::condition::FLAGS;
use super::crowds::Crowds;
use super::game::{Game, PlayerSignals};
use super::history::History;
use super::objective::{Objective, ObjectiveStore};
use super::plan::{Piece, PieceTree};
use super::plug::Plug;
use super::shapes::{Aim, Edges, Shape};
use crate::given::ltl::{Formulas, Ltl};
use crate::ground::bdd::{Bdd, Bdds, Variable};
use crate::ground::game::Player;
use crate::ground::id::Color;
use crate::ground::letters::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::Result;
use crate::ground::rules::Rules;
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::ways_in::translate::Cut;

/// Up to this size, the order that the crowds suggest is not sifted.
const TRUSTED_NODES: usize = 1 << 20;
/// A batch of invariants may have so many nodes, or those of all so far divided by the next number.
const BATCH_NODES: usize = 64;
const BATCH_DIVISOR: usize = 16;

/// It keeps what it has built when the steps run out.
#[derive(Clone)]
pub struct Encoder {
    store: ObjectiveStore,
    root: Ltl,
    plug: Option<Plug>,
    /// The conjunctions that get a flag.
    spine: Vec<Ltl>,
    crowds: Crowds,
    objectives: FxHashMap<Ltl, Objective>,
    /// The latches of the piece under way, or the operands of the conjunction under way.
    bits: Vec<Variable>,
    queue: VecDeque<Objective>,
}

impl Encoder {
    pub fn new(
        ws: &Workspace,
        formulas: &Formulas,
        plan: &PieceTree,
        root: Ltl,
        plug: Option<Plug>,
        crowds: Crowds,
    ) -> Self {
        // Specifications mostly nest to one side, as in
        // `initially -> presets & (assumed -> promised)`. So the flags go to the root, its largest
        // operand that is no piece, and so on.
        let largest = |formula: &Ltl| {
            let operands = plan.nodes[formula].operands().iter().copied();
            let inner = operands.filter(|operand| !plan.nodes[operand].operands().is_empty());
            inner.max_by_key(|&operand| formulas.subformulas(operand).len())
        };
        let spine = std::iter::successors(Some(root), largest).take(ws.threshold(FLAGS)).collect();
        let (objectives, bits, queue) = Default::default();
        let atoms =
            plan.pieces(root).flat_map(|piece| piece.atoms.iter().map(|&atom| (atom, piece.delay)));
        let horizon =
            plan.pieces(root).map(|piece| piece.skipped + piece.delay + 1).max().unwrap_or(0);
        let store = ObjectiveStore::new(History::new(ws, formulas, atoms, horizon));
        Self { store, root, plug, spine, crowds, objectives, bits, queue }
    }

    pub fn node_count(&self) -> usize {
        self.store.history.bdds.node_count()
    }

    pub fn finish(
        &mut self,
        ws: &mut Workspace,
        formulas: &Formulas,
        plan: &PieceTree,
        rules: &Rules,
    ) -> Result<Game> {
        type Context<'a> = (&'a mut Encoder, &'a mut Workspace);
        for signal in std::mem::take(&mut self.crowds.order) {
            self.store.history.bdds.put_off_sifting(ws.threshold(TRUSTED_NODES));
            self.store.history.signal(signal, 0)?;
        }
        let operands = |(encoder, _): &mut Context, formula| {
            let of_crowd = encoder.crowds.operands.get(&formula).map(Vec::as_slice);
            Ok(((), of_crowd.unwrap_or(plan.nodes[&formula].operands()).to_vec()))
        };
        let build = |(encoder, ws): &mut Context, formula, (), operands: Vec<Objective>| {
            let objective = match &plan.nodes[&formula] {
                Cut::Piece(piece) => encoder.piece(ws, formulas, piece)?,
                Cut::Xor(_) => encoder.store.xor(ws, &operands[0], &operands[1])?,
                Cut::All(_) => encoder.conjunction(ws, formula, operands)?,
                Cut::NotAll(_) => {
                    let all = encoder.conjunction(ws, formula, operands)?;
                    encoder.store.not(ws, &all)?
                }
            };
            (encoder.bits, encoder.queue) = Default::default();
            Ok(objective)
        };
        let (root, mut objectives) = (self.root, std::mem::take(&mut self.objectives));
        let whole = bottom_up(&mut (&mut *self, &mut *ws), &mut objectives, root, operands, build);
        self.objectives = objectives;
        let whole = self.store.flagged(whole?)?;
        let condition = self.store.condition(ws, &whole)?;
        let plug = self.plug.as_mut().map(|plug| plug.finish(ws, &mut self.store.history));
        let legal = plug.unwrap_or(Ok(Bdd::TRUE))?;
        let ObjectiveStore { history, conditions, colors, flags, .. } = std::mem::replace(
            &mut self.store,
            ObjectiveStore::new(History::new(ws, formulas, [], 0)),
        );
        debug_assert!(
            history.latches.iter().map(|(latch, _)| latch).all_unique(),
            "work that was taken up again gave a latch a second next value"
        );
        let signals: (Vec<_>, Vec<_>) = match self.plug {
            Some(_) => (history.signals().collect(), Vec::new()),
            None => history
                .signals()
                .partition(|&(proposition, _)| rules.owners[proposition as usize] == rules.first),
        };
        let mut bdds = history.bdds;
        Ok(Game {
            signals: <[_; 2]>::from(signals)
                .map(|of_player| PlayerSignals::new(&mut bdds, of_player)),
            legal,
            legal_replies: Bdd::TRUE,
            latches: bdds.substitution(history.latches),
            bdds,
            first: if self.plug.is_some() { Player::Odd } else { rules.first },
            colors: colors.into_keys(),
            flags: flags.into_keys(),
            conditions,
            condition,
        })
    }

    /// Joins neighbours, then pairs of those, and so on.
    fn conjunction(
        &mut self,
        ws: &mut Workspace,
        formula: Ltl,
        all: Vec<Objective>,
    ) -> Result<Objective> {
        if self.queue.is_empty() {
            self.queue = all.into();
        }
        if self.crowds.operands.contains_key(&formula) {
            self.join_crowd(ws)?;
        }
        while self.queue.len() > 1 {
            let both = self.store.and(ws, &self.queue[0], &self.queue[1])?;
            self.queue.drain(..2);
            self.queue.push_back(both);
        }
        let all = self.queue.front().cloned().unwrap_or(Objective::TRUE);
        if self.spine.contains(&formula) { self.store.flagged(all) } else { Ok(all) }
    }

    /// The first in the queue is all so far. The second gathers a batch, to spare passes over the first.
    fn join_crowd(&mut self, ws: &mut Workspace) -> Result<()> {
        let mut most_nodes = BATCH_NODES;
        while self.queue.len() > 1 {
            let gathers = self.queue.len() > 2
                && self.store.history.bdds.size(ws, &self.queue[1].always)? < most_nodes;
            let at = usize::from(gathers);
            self.queue[at + 1] = self.store.and(ws, &self.queue[at], &self.queue[at + 1])?;
            self.queue.remove(at);
            if !gathers {
                let nodes = self.store.history.bdds.size(ws, &self.queue[0].always)?;
                most_nodes = BATCH_NODES.max(nodes / BATCH_DIVISOR);
            }
        }
        Ok(())
    }

    fn piece(
        &mut self,
        ws: &mut Workspace,
        formulas: &Formulas,
        piece: &Piece,
    ) -> Result<Objective> {
        let history = &mut self.store.history;
        if piece.latches() > 0 {
            history.move_to(
                &piece.atoms.iter().flat_map(|&atom| formulas.variables(atom)).collect_vec(),
            );
        }
        let value = |&atom: &Ltl| history.value(ws, formulas, (atom, piece.delay));
        let atoms: Vec<Bdd> = piece.atoms.iter().map(value).try_collect()?;
        let begin = piece.skipped + piece.delay;
        let Some(Shape { diagrams, bits, fails, aim }) = piece.shape.as_deref() else {
            let [begun, is_over] = [history.begun(ws, begin)?, history.begun(ws, begin + 1)?];
            let fails = history.bdds.all(ws, vec![begun, !&is_over, !&atoms[0]])?;
            return Ok(Objective { always: !&fails, ..Objective::TRUE });
        };
        while self.bits.len() < bits.len() {
            self.bits.push(history.variable()?);
        }
        debug_assert_eq!(self.bits.len(), bits.len(), "the latches are those of another piece");
        let state = self.bits.iter().map(|&bit| history.bdds.literal(bit)).collect();
        let mut reader = EdgeSteps { diagrams, atoms, state, known: FxHashMap::default() };
        let fails = reader.steps(ws, &mut history.bdds, fails)?;
        // A piece with one state that cannot fail ignores every prefix, so it may begin at once.
        let ignores_prefixes = bits.is_empty() && fails == Bdd::FALSE;
        let begun = history.begun(ws, if ignores_prefixes { 0 } else { begin })?;
        let (bdds, mut latches) = (&mut history.bdds, Vec::new());
        for (&latch, edges) in self.bits.iter().zip(bits) {
            let next = reader.steps(ws, bdds, edges)?;
            let next = bdds.simplified(ws, &next, &!&fails)?;
            latches.push((latch, bdds.and(ws, &begun, &next)?));
        }
        let mut objective =
            Objective { always: !&bdds.and(ws, &begun, &fails)?, ..Objective::TRUE };
        let mut steps = |edges| reader.steps(ws, bdds, edges);
        match aim {
            Aim::Reach(edges) => objective.reached = steps(edges)?,
            Aim::Settle(edges) => objective.settled = steps(edges)?,
            Aim::Parity { least, colors } => {
                let colors = colors.iter().map(steps).try_collect()?;
                objective = self.parity(*least, colors, objective)?;
            }
        }
        self.store.history.latches.extend(latches);
        Ok(objective)
    }

    fn parity(
        &mut self,
        least: Color,
        colors: Vec<Bdd>,
        mut objective: Objective,
    ) -> Result<Objective> {
        match &colors[..] {
            [_] if least.is_even() => objective.recurrent = colors,
            [only] => objective.persistent = !only,
            _ => {
                let is_even = |index: usize| Color(least.0 + index as u32).is_even();
                objective.condition = Diagram::leaf(is_even(colors.len()).into());
                for (index, steps) in colors.iter().enumerate().rev() {
                    let recurs = self.store.recurs(steps)?;
                    let cases = [objective.condition, Diagram::leaf(is_even(index).into())];
                    objective.condition = self.store.conditions.diagrams.choose(recurs, cases)?;
                }
            }
        }
        Ok(objective)
    }
}

/// Turns the edges of a shape into the steps at which one piece takes them.
struct EdgeSteps<'a> {
    diagrams: &'a Diagrams,
    atoms: Vec<Bdd>,
    /// The latches, from the lowest bit on.
    state: Vec<Bdd>,
    known: FxHashMap<LetterSet, Bdd>,
}

impl EdgeSteps<'_> {
    fn steps(&mut self, ws: &mut Workspace, bdds: &mut Bdds, edges: &Edges) -> Result<Bdd> {
        let cases = edges.iter().map(|&set| self.letters(ws, bdds, set)).try_collect()?;
        bdds.select(ws, &self.state, cases)
    }

    fn letters(&mut self, ws: &mut Workspace, bdds: &mut Bdds, set: LetterSet) -> Result<Bdd> {
        let Self { diagrams, atoms, known, .. } = self;
        let plan = |_: &mut _, set: LetterSet| Ok(((), diagrams.children(set)));
        let build = |(ws, bdds): &mut (&mut Workspace, &mut Bdds), set, (), sides: Vec<Bdd>| {
            let [low, high] = &sides[..] else { return Ok(Bdd::constant(set == Diagram::TRUE)) };
            bdds.choose(ws, &atoms[diagrams.variable(set) as usize], [low, high])
        };
        bottom_up(&mut (ws, bdds), known, set, plan, build)
    }
}
