//! The tree of a formula's pieces, with an automaton for each.
//!
//! Neighbouring pieces are joined where the minimal automaton of both takes fewer latches than they
//! do apart, and no more colors. That takes the game of `ltl2dba_C2_unreal` for 50 from 1,225
//! latches to 205, and the circuit of `amba_case_study` for 2 from 326 latches and gates to 232.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::shapes::{Aim, Instance, Shape, Shapes};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::graph::Interner;
use crate::ground::limits::{OrBug, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::ways_in::translate::{Cut, Pieces};

/// The most atoms of two pieces that are tried together. Each can double the joint automaton's
/// edges.
const JOINED_ATOMS: usize = 8;
/// The steps for one such try. They are few, since every pair of neighbours may get one.
const JOINING: usize = 1 << 14;

#[derive(Clone)]
pub struct Piece {
    /// None if the piece is just its one atom.
    pub shape: Option<Arc<Shape>>,
    pub atoms: Vec<Ltl>,
    /// How many letters it skips, as `X G a` skips one.
    pub skipped: u32,
    /// How far its atoms look ahead. It runs so many steps late.
    pub delay: u32,
}

/// The nodes that have been planned so far.
#[derive(Clone, Default)]
pub struct PieceTree {
    pub nodes: FxHashMap<Ltl, Cut<Piece>>,
}

impl Piece {
    /// With the automaton that `translate` gives for what follows the leading `X`.
    fn of(
        formulas: &mut Formulas,
        mut formula: Ltl,
        translate: impl FnOnce(&mut Formulas, Ltl) -> Result<Option<Instance>>,
    ) -> Result<Option<Self>> {
        let mut skipped = 0;
        // An automaton for the past must see the word from its start.
        while let View::Next(operand) = formulas.view(formula)
            && !formulas.nesting(formula).has_past
        {
            (formula, skipped) = (operand, skipped + 1);
        }
        let (shape, atoms) = match formulas.is_local(formula) {
            true => (None, vec![formula]),
            false => match translate(formulas, formula)? {
                Some((shape, atoms)) => (Some(shape), atoms),
                None => return Ok(None),
            },
        };
        let delay = atoms.iter().filter_map(|&atom| formulas.lookahead(atom)).max().unwrap_or(0);
        Ok(Some(Self { shape, atoms, skipped, delay }))
    }

    pub fn latches(&self) -> usize {
        self.shape.as_ref().map_or(0, |shape| shape.bits.len())
    }

    pub fn colors(&self) -> usize {
        match self.shape.as_ref().map(|shape| &shape.aim) {
            Some(Aim::Parity { colors, .. }) => colors.len(),
            _ => 0,
        }
    }

    /// Joining can only save latches if both pieces read a common atom with the same delay.
    fn may_join(&self, other: &Self) -> bool {
        let is_shared = |&atom: &Ltl| other.atoms.contains(&atom) || other.atoms.contains(&!atom);
        self.latches().min(other.latches()) > 0
            && self.atoms.len() + other.atoms.len() <= JOINED_ATOMS
            && self.delay == other.delay
            && self.atoms.iter().any(is_shared)
    }
}

struct Planner<'a> {
    ws: &'a mut Workspace,
    formulas: &'a mut Formulas,
    shapes: &'a mut Shapes,
    joined: Vec<(Ltl, Cut<Piece>)>,
}

impl PieceTree {
    /// Those in the tree of `root`.
    pub fn pieces(&self, root: Ltl) -> impl Iterator<Item = &Piece> {
        let reached =
            Interner::<Ltl>::reached([root], |formula| self.nodes[&formula].operands().to_vec());
        reached.into_keys().into_iter().filter_map(|formula| match &self.nodes[&formula] {
            Cut::Piece(piece) => Some(piece),
            _ => None,
        })
    }

    /// What it has planned stays if the steps run out.
    pub fn complete(
        &mut self,
        ws: &mut Workspace,
        formulas: &mut Formulas,
        shapes: &mut Shapes,
        pieces: &Pieces,
    ) -> Result<()> {
        let plan = |_: &mut _, formula| Ok((&pieces[formula], pieces[formula].operands().to_vec()));
        let mut planner = Planner { ws, formulas, shapes, joined: Vec::new() };
        let result = bottom_up(&mut planner, &mut self.nodes, pieces.root, plan, Planner::node);
        for (formula, node) in planner.joined {
            self.nodes.entry(formula).or_insert(node);
        }
        result.map(drop)
    }
}

impl Planner<'_> {
    fn node(&mut self, formula: Ltl, cut: &Cut, operands: Vec<Cut<Piece>>) -> Result<Cut<Piece>> {
        let as_one_piece = |planner: &mut Self| {
            let Self { ws, formulas, shapes, .. } = planner;
            let piece =
                Piece::of(formulas, formula, |store, body| shapes.of(ws, store, body).map(Some))?;
            piece.map(Cut::Piece).or_bug("a piece has no automaton")
        };
        let (all, node): (_, fn(_) -> _) = match cut {
            Cut::Piece(()) => return as_one_piece(self),
            Cut::Xor(sides) => return Ok(Cut::Xor(*sides)),
            Cut::All(all) => (all, Cut::All),
            Cut::NotAll(all) => (all, Cut::NotAll),
        };
        let fewer = self.fewer(all.iter().copied().zip(operands))?;
        if fewer.len() == 1 && all.len() > 1 { as_one_piece(self) } else { Ok(node(fewer)) }
    }

    /// The operands of a conjunction, with neighbours joined.
    fn fewer(&mut self, operands: impl Iterator<Item = (Ltl, Cut<Piece>)>) -> Result<Vec<Ltl>> {
        let mut kept: Vec<(Ltl, Cut<Piece>)> = Vec::new();
        for (formula, node) in operands {
            if let (Some((last, Cut::Piece(left))), Cut::Piece(right)) = (kept.last_mut(), &node)
                && left.may_join(right)
            {
                let Self { ws, formulas, shapes, joined } = self;
                let both = formulas.make(View::All(vec![*last, formula]))?;
                let steps = ws.threshold(JOINING) as u64;
                let small = |store: &mut _, body| shapes.if_small(ws, store, body, steps);
                if let Some(piece) = Piece::of(formulas, both, small)?
                    && piece.latches() < left.latches() + right.latches()
                    && piece.colors() <= left.colors() + right.colors()
                {
                    joined.push((both, Cut::Piece(piece.clone())));
                    (*last, *left) = (both, piece);
                    continue;
                }
            }
            kept.push((formula, node));
        }
        Ok(kept.into_iter().map(|(formula, _)| formula).collect())
    }
}
