//! Multiplying out the tree of a formula's pieces, which gives its language.
//!
//! Each distinct piece is translated once, and each combination is minimized before the next. A
//! conjunction can be much smaller than its conjuncts, and three things make use of that:
//!
//! - Conjuncts that look far ahead are first tried all at once. Together they may leave few words,
//!   as those that describe a binary counter do (Spot's `rv-counter-carry`), and as the two halves
//!   of `FG(a xor X[12]a)` do.
//! - A large piece is skipped if the small ones contradict each other, as in
//!   `GF(a & b) & FG!a & G(s -> X[20]h)`.
//! - Otherwise it is translated in a *context*: only for the words that the safety conditions
//!   beside it allow. SYNTCOMP's `amba_decomposed_arbiter` for 10 needs this.

use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use super::breakpoint::Breakpoints;
use super::pieces::{Cut, Pieces};
use super::single::{Inner, Singles, may_write_out, maybe_written_out};
use crate::given::formula::{Expression, Temporal};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::limits::Result;
use crate::ground::walk::bottom_up;
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::decompose::Connective;
use crate::paper::forest::Stored;
use crate::ways_in::boolean::{Pool, settles};

/// From this many nested `X` on, a conjunction is tried all at once. Each can double the states of
/// a conjunct on its own.
const FAR_AHEAD: usize = 6;
/// The steps that this try may take for the tracker's states at each distance from the start.
const NARROW: usize = 1 << 18;
/// Those under lowered thresholds. Tiny formulas still succeed, and the others give up.
const STRAINED_NARROW: usize = 1 << 10;
/// The steps for finding that the small conjuncts contradict each other, so that the large ones
/// need no translation.
const SETTLING: usize = 1 << 18;

#[derive(Clone)]
enum Translated {
    Done(Stored),
    /// A piece that is put off.
    Large(Ltl),
}

/// Remembers the language of every formula that it has met, also in an attempt that was given up.
#[derive(Default)]
pub struct Translator {
    pub formulas: Formulas,
    singles: Singles<InnerTranslators>,
    known: FxHashMap<Ltl, Translated>,
    /// Whether it cuts until no piece is tangled.
    untangles: bool,
}

/// They keep what they have built from one turn to the next. One level takes out the quantifiers, one
/// the past, and one what is tangled, so translators nest only that deep.
#[derive(Default)]
struct InnerTranslators {
    plain: Option<Box<Translator>>,
    untangling: Option<Box<Translator>>,
}

struct Translation<'a> {
    ws: &'a mut Workspace,
    formulas: &'a Formulas,
    pieces: &'a Pieces,
    singles: &'a mut Singles<InnerTranslators>,
    /// For formulas with a temporal operator at the top, and with a connective. A failure can be
    /// dear, so after one no other of its kind is tried all at once.
    may_try_at_once: [bool; 2],
}

/// The names of `expression` are the variables, in their order.
pub fn translate(ws: &mut Workspace, expression: &Expression<Temporal>) -> Result<Stored> {
    let mut translator = Translator::default();
    let formula = translator.formulas.spending(ws, |formulas, _| formulas.of(expression))?;
    translator.language(ws, formula)
}

impl Translator {
    /// As [`Self::language`], for a formula in another store. If that keeps it as written, its
    /// sets of letters are only built here, which can be most of the work.
    pub fn language_of_copy(
        &mut self,
        ws: &mut Workspace,
        formulas: &Formulas,
        formula: Ltl,
    ) -> Result<Stored> {
        let copy = self.formulas.spending(ws, |ours, _| ours.copy(formulas, formula))?;
        self.language(ws, copy)
    }

    /// This uses up the workspace's store.
    pub fn language(&mut self, ws: &mut Workspace, formula: Ltl) -> Result<Stored> {
        let Self { formulas, singles, known, untangles } = self;
        let cut = if *untangles { Pieces::untangled } else { Pieces::of };
        let pieces = &cut(ws, formulas, formula)?;
        let translation =
            &mut Translation { ws, formulas, pieces, singles, may_try_at_once: [true; 2] };
        let whole =
            bottom_up(translation, known, pieces.root, Translation::plan, Translation::build)?;
        let language = translation.finished(whole)?;
        known.insert(formula, Translated::Done(language.clone()));
        Ok(language)
    }
}

impl Inner for InnerTranslators {
    fn language(
        &mut self,
        ws: &mut Workspace,
        formulas: &Formulas,
        formula: Ltl,
    ) -> Result<Stored> {
        self.plain.get_or_insert_default().language_of_copy(ws, formulas, formula)
    }

    fn untangled(&mut self, ws: &mut Workspace, formulas: &Formulas, piece: Ltl) -> Result<Stored> {
        let translator = self.untangling.get_or_insert_default();
        translator.untangles = true;
        translator.language_of_copy(ws, formulas, piece)
    }
}

impl Translation<'_> {
    /// The language of `formula` if it can be had at once, and else the operands that it needs.
    fn plan(&mut self, formula: Ltl) -> Result<(Option<Stored>, Vec<Ltl>)> {
        let (operands, nesting) = (self.pieces[formula].operands(), self.formulas.nesting(formula));
        let looks_far = nesting.next_depth as usize >= self.ws.threshold(FAR_AHEAD).max(2);
        let is_combination =
            matches!(self.formulas.view(formula), View::All(_) | View::Any(_) | View::Xor(_));
        let may_try = &mut self.may_try_at_once[usize::from(is_combination)];
        if *may_try
            && looks_far
            && operands.len() > 1
            && !nesting.is_tangled()
            && nesting.is_future()
        {
            let steps = self.ws.threshold(NARROW).max(STRAINED_NARROW) as u64;
            let narrow = |ws: &mut _, formulas: &_, formula| {
                Breakpoints::if_narrow(ws, formulas, formula, steps, is_combination)
            };
            let writes_out = may_write_out(self.formulas, formula);
            let language = maybe_written_out(self.ws, self.formulas, formula, writes_out, narrow)?;
            if language.is_some() {
                return Ok((language, Vec::new()));
            }
            self.ws.take_diagrams();
            *may_try = false;
        }
        Ok((None, operands.to_vec()))
    }

    fn build(
        &mut self,
        formula: Ltl,
        at_once: Option<Stored>,
        operands: Vec<Translated>,
    ) -> Result<Translated> {
        Ok(Translated::Done(match (at_once, &self.pieces[formula]) {
            (Some(language), _) => language,
            (_, Cut::Piece(())) => match self.singles.if_small(self.ws, self.formulas, formula)? {
                Some(language) => language,
                None => return Ok(Translated::Large(formula)),
            },
            (_, Cut::All(_)) => self.intersection(operands)?,
            (_, Cut::NotAll(_)) => self.intersection(operands)?.complement(),
            (_, Cut::Xor(_)) => {
                let sides = operands.into_iter().map(|side| self.finished(side)).try_collect()?;
                Pool::of(self.ws, Connective::Xor, sides)?
            }
        }))
    }

    fn intersection(&mut self, operands: Vec<Translated>) -> Result<Stored> {
        let (done, mut large): (Vec<_>, Vec<_>) =
            operands.into_iter().partition_map(|operand| match operand {
                Translated::Done(language) => Either::Left(language),
                Translated::Large(piece) => Either::Right(piece),
            });
        if large.is_empty() {
            return Pool::of(self.ws, Connective::And, done);
        }
        let (safety, mut others) =
            done.into_iter().partition::<Vec<_>, _>(|language| language.forest.is_safety());
        let mut context = Pool::of(self.ws, Connective::And, safety)?;
        let small = others.iter().chain([&context]).cloned().collect();
        let steps = Allowance::steps(self.ws.threshold(SETTLING) as u64);
        let settling = |ws: &mut Workspace| Pool::of(ws, Connective::And, small);
        match self.ws.attempt("the small conjuncts alone", steps, settling)? {
            Some(all) if settles(&all, Connective::And) => return Ok(all),
            _ => drop(self.ws.take_diagrams()),
        }
        large.sort_by_cached_key(|&piece| self.formulas.subformulas(piece).len());
        for piece in large {
            let restricts = context.forest.sink().is_some();
            let language =
                self.singles.large(self.ws, self.formulas, piece, restricts.then_some(&context))?;
            let within = Pool::of(self.ws, Connective::And, vec![context.clone(), language])?;
            if within.forest.is_safety() { context = within } else { others.push(within) }
        }
        others.push(context);
        Pool::of(self.ws, Connective::And, others)
    }

    fn finished(&mut self, operand: Translated) -> Result<Stored> {
        match operand {
            Translated::Done(language) => Ok(language),
            Translated::Large(piece) => self.singles.large(self.ws, self.formulas, piece, None),
        }
    }
}
