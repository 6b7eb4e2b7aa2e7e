//! A formula as a Boolean tree of small pieces.
//!
//! There are two things to do with it. Multiplying it out gives the language of the formula, and
//! keeping the pieces apart gives a symbolic game.

use std::cell::Cell;
use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::limits::{Construction, Result};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;

/// Cutting may make a store so many times larger, whatever the limit on states is. That is no
/// blow-up.
const HARMLESS_GROWTH: usize = 4;

/// How a formula follows from others. Each of those has a cut too. `P` is what is known of a piece.
#[derive(Clone)]
pub enum Cut<P = ()> {
    /// It cannot be taken apart.
    Piece(P),
    All(Vec<Ltl>),
    /// The negation of their conjunction.
    NotAll(Vec<Ltl>),
    Xor([Ltl; 2]),
}

/// The cut of each formula in the tree. One that occurs several times is there once.
pub struct Pieces {
    pub root: Ltl,
    cuts: FxHashMap<Ltl, Cut>,
}

impl<P> Cut<P> {
    pub fn operands(&self) -> &[Ltl] {
        match self {
            Self::Piece(_) => &[],
            Self::All(operands) | Self::NotAll(operands) => operands,
            Self::Xor(operands) => operands,
        }
    }
}

impl Cut {
    fn of(ws: &Workspace, formulas: &mut Formulas, formula: Ltl) -> Result<Self> {
        if formulas.is_local(formula) {
            return Ok(Self::Piece(()));
        }
        if let View::Xor(operands) = formulas.view(formula) {
            return Ok(Self::Xor(operands));
        }
        for (side, cut) in [(formula, Self::All as fn(_) -> _), (!formula, Self::NotAll)] {
            let conjuncts = formulas.conjuncts(ws, side)?;
            if conjuncts != [side] {
                return Ok(cut(conjuncts));
            }
        }
        Ok(formulas.by_fairness(formula)?.map_or(Self::Piece(()), Self::same_as))
    }

    fn same_as(formula: Ltl) -> Self {
        Self::All(vec![formula])
    }
}

impl Pieces {
    pub fn of(ws: &mut Workspace, formulas: &mut Formulas, root: Ltl) -> Result<Self> {
        Self::cutting(ws, formulas, root, Cut::of)
    }

    /// Cuts further, until no piece is tangled. The tree can be exponentially larger.
    pub fn untangled(ws: &mut Workspace, formulas: &mut Formulas, root: Ltl) -> Result<Self> {
        Self::cutting(ws, formulas, root, |ws, formulas, formula| {
            match Cut::of(ws, formulas, formula)? {
                Cut::Piece(()) => {
                    Ok(formulas.untangled(formula)?.map_or(Cut::Piece(()), Cut::same_as))
                }
                cut => Ok(cut),
            }
        })
    }

    fn cutting(
        ws: &mut Workspace,
        formulas: &mut Formulas,
        root: Ltl,
        cut_of: fn(&Workspace, &mut Formulas, Ltl) -> Result<Cut>,
    ) -> Result<Self> {
        let (given, mut cuts) = (formulas.len(), FxHashMap::default());
        let visits = Cell::new(0);
        let plan = |(ws, formulas): &mut (&mut Workspace, &mut Formulas), formula| {
            // Visits count towards the limit too, so that rewriting which goes in a circle ends.
            visits.set(visits.get() + 1);
            let size = formulas.len().max(visits.get() / 2);
            ws.check_states(Construction::Formula, size, HARMLESS_GROWTH * given)?;
            let cut = formulas.spending(ws, |formulas, ws| cut_of(ws, formulas, formula))?;
            let operands = cut.operands().to_vec();
            ws.spend(Formulas::STEPS_PER_FORMULA * (1 + operands.len()))?;
            Ok((cut, operands))
        };
        bottom_up(&mut (ws, formulas), &mut cuts, root, plan, |_, _, cut, _| Ok(cut))?;
        Ok(Self { root, cuts })
    }
}

impl Index<Ltl> for Pieces {
    type Output = Cut;

    fn index(&self, formula: Ltl) -> &Cut {
        &self.cuts[&formula]
    }
}
