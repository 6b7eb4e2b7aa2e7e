//! The language of a piece, by whichever route finishes first.
//!
//! Each route has formulas that need it:
//!
//! - Derivatives, for a piece that is not tangled: `FG(a xor X[12]a)`.
//! - The normal form, for one that is: `a W F(XX(G(a | Gc) R d) U GXGb)`.
//! - Determinizing its alternating automaton, where simulation helps: `F(a & X[300]Fb)`.
//! - Derivatives with timers written out, where their windows overlap: `G(a -> G[20:40] b)`.
//! - Derivatives in a context: Spot's `kr-n` for 2.
//! - Determinizing in a context: `G(p -> X[30]F(q & Gr)) & G(p -> XG!p)`.
//!
//! Pieces that differ only in their propositions share the result, since specifications repeat a
//! few patterns many times. Ten conjuncts `G(sN -> X[20]hN)` are found to be large only once.

use rustc_hash::FxHashMap;

use super::breakpoint::Breakpoints;
use super::past;
use super::unfold::alternating;
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::limits::{self, Result};
use crate::ground::turns::{Pace, Turns};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::Stored;
use crate::ways_in::determinize::hide;

/// The steps for each route in the first round.
const FIRST_ROUND: usize = 1 << 16;
/// The steps that all routes together may take for a piece to count as small.
const SMALL: usize = 1 << 20;
/// Past this many steps the routes run to their limits one by one, or a refusal would take long.
const LAST_ROUND: usize = 1 << 26;
/// That under lowered thresholds, so that the routes still take some turns.
const STRAINED_LAST_ROUND: usize = 1 << 12;
/// Each round has so many times the steps of the one before. A route begins anew in each, so slow
/// growth would repeat much work.
const ROUND_GROWTH: u64 = 4;

#[derive(Clone, Copy)]
enum PieceRoute<'a> {
    /// The context, if any, is a safety language. Nothing is built for the words outside it.
    Derivatives {
        context: Option<&'a Stored>,
        writes_out: bool,
    },
    /// Determinizing the alternating automaton of the piece, or of its negation.
    Alternating {
        context: Option<&'a Stored>,
        is_dual: bool,
    },
    NormalForm,
}

/// Translates the formulas that a piece leads to.
pub trait Inner {
    fn language(&mut self, ws: &mut Workspace, formulas: &Formulas, formula: Ltl)
    -> Result<Stored>;
    /// Multiplies out the normal form of a tangled piece.
    fn untangled(&mut self, ws: &mut Workspace, formulas: &Formulas, piece: Ltl) -> Result<Stored>;
}

#[derive(Default)]
pub struct Singles<I> {
    /// The pieces so far, each with its propositions renumbered from zero.
    patterns: Formulas,
    languages: FxHashMap<Ltl, Option<Stored>>,
    inner: I,
}

impl<I: Inner> Singles<I> {
    /// `None` if that takes more than a moment. This uses up the workspace's store.
    pub fn if_small(
        &mut self,
        ws: &mut Workspace,
        formulas: &Formulas,
        piece: Ltl,
    ) -> Result<Option<Stored>> {
        let (pattern, variables) = self.pattern(formulas, piece)?;
        let (pattern, is_negated) = pattern.unsigned();
        if !self.languages.contains_key(&pattern) {
            let steps = ws.threshold(SMALL) as u64;
            let language = ws.attempt("a piece on its own", Allowance::steps(steps), |ws| {
                race(ws, &mut self.inner, &self.patterns, pattern, None, FIRST_ROUND)
            })?;
            ws.take_diagrams();
            self.languages.insert(pattern, language);
        }
        let Some(language) = &self.languages[&pattern] else { return Ok(None) };
        let forest = language.load(ws, Some(&variables))?;
        Stored::take(ws, if is_negated { forest.complement() } else { forest }).map(Some)
    }

    /// For a piece that is not small. Given a `context`, which is a safety language, the result is
    /// only right on its words. This uses up the workspace's store.
    pub fn large(
        &mut self,
        ws: &mut Workspace,
        formulas: &Formulas,
        piece: Ltl,
        context: Option<&Stored>,
    ) -> Result<Stored> {
        race(ws, &mut self.inner, formulas, piece, context, SMALL)
    }

    /// The pattern, and the variable of `formula` behind each of the pattern's. Their order stays,
    /// so that no diagram changes its size.
    fn pattern(&mut self, formulas: &Formulas, formula: Ltl) -> Result<(Ltl, Vec<u32>)> {
        let variables = formulas.variables(formula);
        let mut ranks = vec![0; limits::PROPOSITIONS];
        (0..).zip(&variables).for_each(|(rank, &variable)| ranks[variable as usize] = rank);
        Ok((self.patterns.renamed_copy(formulas, formula, Some(&ranks))?, variables))
    }
}

/// Lets the routes take turns, the first time with so many `steps` each. Each is exponential on
/// some formulas where another is quick, and we cannot tell beforehand.
fn race(
    ws: &mut Workspace,
    inner: &mut impl Inner,
    formulas: &Formulas,
    piece: Ltl,
    context: Option<&Stored>,
    steps: usize,
) -> Result<Stored> {
    if let View::Exists { hidden, body, is_dual } = formulas.view(piece) {
        let language = inner.language(ws, formulas, body.negated_if(is_dual))?;
        let language = hide(ws, language, &formulas.variables(hidden))?;
        return Ok(if is_dual { language.complement() } else { language });
    }
    if formulas.nesting(piece).has_past {
        let mut future = |ws: &mut _, formulas: &_, formula| inner.language(ws, formulas, formula);
        return past::language(ws, formulas, piece, &mut future);
    }
    let (routes, steps) = (routes_for(formulas, piece, context), ws.threshold(steps) as u64);
    let mut follow = |ws: &mut Workspace, route| match route {
        PieceRoute::Derivatives { context, writes_out } => {
            maybe_written_out(ws, formulas, piece, writes_out, |ws, formulas, piece| {
                Breakpoints::new(ws, formulas, piece, context)?.language(ws)
            })
        }
        PieceRoute::Alternating { context, is_dual } => {
            let mut automaton =
                maybe_written_out(ws, formulas, piece.negated_if(is_dual), true, alternating)?;
            if let Some(context) = context {
                let forest = context.load(ws, None)?;
                automaton.confine(ws, &forest)?;
            }
            let language = automaton.language(ws)?;
            Ok(if is_dual { language.complement() } else { language })
        }
        PieceRoute::NormalForm => inner.untangled(ws, formulas, piece),
    };
    let most = ws.threshold(LAST_ROUND).max(STRAINED_LAST_ROUND) as u64;
    let paced = |(name, route)| (route, Pace { route: name, steps, growth: ROUND_GROWTH, most });
    Turns::new(routes.into_iter().map(paced))
        .first(ws, |ws, &mut route| follow(ws, route).inspect_err(|_| drop(ws.take_diagrams())))
}

/// Does `work` on `formula`, and if it `writes_out`, on a copy without timers.
pub fn maybe_written_out<T>(
    ws: &mut Workspace,
    formulas: &Formulas,
    formula: Ltl,
    writes_out: bool,
    work: impl FnOnce(&mut Workspace, &Formulas, Ltl) -> Result<T>,
) -> Result<T> {
    if !writes_out || !formulas.nesting(formula).has_timer {
        return work(ws, formulas, formula);
    }
    let mut plain = Formulas::default();
    let copy = plain.copy(formulas, formula)?;
    let copy = plain.written_out(ws, copy)?;
    work(ws, &plain, copy)
}

/// Whether the derivatives have enough variables for its timers to be written out.
pub fn may_write_out(formulas: &Formulas, formula: Ltl) -> bool {
    (formulas.nesting(formula).next_depth as usize) < limits::PROPOSITIONS
}

/// The most promising comes first.
fn routes_for<'a>(
    formulas: &Formulas,
    piece: Ltl,
    context: Option<&'a Stored>,
) -> Vec<(&'static str, PieceRoute<'a>)> {
    let nesting = formulas.nesting(piece);
    let is_dual = determinizes_negation(formulas, piece);
    let mut routes = Vec::new();
    if nesting.is_tangled() {
        routes.push(("the normal form of a piece", PieceRoute::NormalForm));
    } else {
        // The context may spare a lot, or only multiply the states. So both ways get a turn.
        let contexts = context.map(|_| ("derivatives in a context", context));
        for (name, context) in contexts.into_iter().chain([("the derivatives of a piece", None)]) {
            routes.push((name, PieceRoute::Derivatives { context, writes_out: false }));
            if nesting.has_timer && may_write_out(formulas, piece) {
                routes.push((name, PieceRoute::Derivatives { context, writes_out: true }));
            }
        }
    }
    if context.is_some() && nesting.is_tangled() {
        routes.push(("determinizing a piece", PieceRoute::Alternating { context: None, is_dual }));
    }
    routes.push(("determinizing a piece", PieceRoute::Alternating { context, is_dual }));
    routes
}

/// Best is the side that needs no Safra trees. Next comes one with strong operators, whose
/// automaton guesses a single position: `F(a & X[40]!b)` has 42 states, and `G(a -> X[40]b)` has
/// 2⁴⁰. Last, a strong operator at the top leaves fewer accepting SCCs.
fn determinizes_negation(formulas: &Formulas, piece: Ltl) -> bool {
    let cost = |side| {
        let nesting = formulas.nesting(side);
        (nesting.has_strong_under_weak, !nesting.has_strong, formulas.view(side).is_weak())
    };
    cost(!piece) < cost(piece)
}
