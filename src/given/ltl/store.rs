//! A store of formulas, in which each is kept once and negation is free.
//!
//! What has no temporal operator is a set of letters, however it was written. Of each pair of dual
//! operators only one is stored, and a sign on the reference gives the other.
//!
//! A set of letters can be exponential in the fixed order of the propositions. Games choose their
//! own order, so for them the formulas can also be kept [as written](Formulas::as_written).

use std::ops::Not;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::nesting::Nesting;
use crate::given::formula::{Expression, Node, NodeId, Temporal};
use crate::ground::graph::Interner;
use crate::ground::id::{Id, id};
use crate::ground::letters::{Diagram, Diagrams, LetterSet};
use crate::ground::limits::Result;
use crate::ground::walk::bottom_up;

id! {
    /// A position in [`Formulas::views`].
    ViewId
}

/// A stored formula, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ltl {
    id: ViewId,
    is_negated: bool,
}

/// The top of a formula, with its negation moved to the operands.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum View {
    Letters(LetterSet),
    All(Vec<Ltl>),
    Any(Vec<Ltl>),
    Xor([Ltl; 2]),
    Next(Ltl),
    /// `hold U goal`, or `hold W goal` if it is weak.
    Until {
        hold: Ltl,
        goal: Ltl,
        is_weak: bool,
    },
    /// `goal R hold`, or `goal M hold` if it is not weak.
    Release {
        hold: Ltl,
        goal: Ltl,
        is_weak: bool,
    },
}

pub struct Formulas {
    pub diagrams: Diagrams,
    /// None is `Any` or `Release`. Of a set of letters and its complement, the one that lacks the
    /// least letter is stored.
    views: Interner<View, ViewId>,
    complements: FxHashMap<LetterSet, LetterSet>,
    nestings: Vec<Nesting>,
    /// How far a local formula may look ahead, if formulas are kept as written.
    reach: Option<u32>,
    /// How many formulas were made since [`Self::take_work`].
    made: usize,
}

impl Not for Ltl {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

impl Ltl {
    pub fn constant(value: bool) -> Self {
        Self { id: ViewId::first(), is_negated: value }
    }

    /// The formula without its sign, and whether it had one.
    pub fn unsigned(self) -> (Self, bool) {
        (Self { is_negated: false, ..self }, self.is_negated)
    }

    pub fn negated_if(self, condition: bool) -> Self {
        if condition { !self } else { self }
    }
}

impl View {
    /// `None` unless it is `U`, `W`, `R` or `M`.
    pub fn is_weak(&self) -> Option<bool> {
        match *self {
            Self::Until { is_weak, .. } | Self::Release { is_weak, .. } => Some(is_weak),
            _ => None,
        }
    }

    /// The operands once all negations are moved inwards. `a xor b` is `a & !b | !a & b`.
    pub fn signed_operands(&self) -> Vec<Ltl> {
        match *self {
            Self::Xor([left, right]) => vec![left, !right, !left, right],
            _ => self.operands(),
        }
    }

    pub fn with_strength_flipped(mut self) -> Self {
        if let Self::Until { is_weak, .. } | Self::Release { is_weak, .. } = &mut self {
            *is_weak ^= true;
        }
        self
    }

    pub fn operands(&self) -> Vec<Ltl> {
        match *self {
            Self::Letters(_) => Vec::new(),
            Self::All(ref operands) | Self::Any(ref operands) => operands.clone(),
            Self::Xor(operands) => operands.to_vec(),
            Self::Next(operand) => vec![operand],
            Self::Until { hold, goal, .. } | Self::Release { hold, goal, .. } => vec![hold, goal],
        }
    }
}

impl Default for Formulas {
    fn default() -> Self {
        let views = [View::Letters(Diagram::FALSE)].into_iter().collect();
        let complements = [(Diagram::FALSE, Diagram::TRUE)].into_iter().collect();
        Self {
            diagrams: Diagrams::default(),
            views,
            complements,
            nestings: vec![Nesting::default()],
            reach: None,
            made: 0,
        }
    }
}

impl Formulas {
    /// About the steps that making or visiting one formula takes.
    pub const STEPS_PER_FORMULA: usize = 16;

    /// No set of letters is more than a literal. Formulas that look at most `reach` steps ahead
    /// count as local.
    pub fn as_written(reach: u32) -> Self {
        Self { reach: Some(reach), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.views.len()
    }

    /// About the steps spent on making formulas since the last call.
    pub fn take_work(&mut self) -> usize {
        Self::STEPS_PER_FORMULA * std::mem::take(&mut self.made) + self.diagrams.take_work()
    }

    /// How many letters after the first matter to it, if `X` is its only temporal operator.
    pub fn lookahead(&self, formula: Ltl) -> Option<u32> {
        let Nesting { has_strong, has_weak, next_depth, .. } = self.nestings[formula.id];
        (!has_strong && !has_weak).then_some(next_depth)
    }

    pub fn nesting(&self, formula: Ltl) -> Nesting {
        let unsigned = self.nestings[formula.id];
        if formula.is_negated { unsigned.negated() } else { unsigned }
    }

    /// Whether it needs no automaton, so that nothing is gained by cutting it. Unless formulas are
    /// kept as written, that is just a set of letters.
    pub fn is_local(&self, formula: Ltl) -> bool {
        self.lookahead(formula).is_some_and(|steps| steps <= self.reach.unwrap_or(0))
    }

    /// The set of letters of `formula`, if it may be joined with others.
    fn joinable(&self, formula: Ltl) -> Option<LetterSet> {
        self.letters_of(formula).filter(|set| self.reach.is_none() || set.value().is_some())
    }

    pub fn view(&self, Ltl { id, is_negated }: Ltl) -> View {
        match self.views[id] {
            ref view if !is_negated => view.clone(),
            View::Letters(set) => View::Letters(self.complements[&set]),
            View::All(ref operands) => {
                View::Any(operands.iter().map(|&operand| !operand).collect())
            }
            View::Any(ref operands) => {
                View::All(operands.iter().map(|&operand| !operand).collect())
            }
            View::Xor([left, right]) => View::Xor([!left, right]),
            View::Next(operand) => View::Next(!operand),
            View::Until { hold, goal, is_weak } => {
                View::Release { hold: !goal, goal: !hold, is_weak: !is_weak }
            }
            View::Release { hold, goal, is_weak } => {
                View::Until { hold: !goal, goal: !hold, is_weak: !is_weak }
            }
        }
    }

    pub fn letters_of(&self, formula: Ltl) -> Option<LetterSet> {
        let View::Letters(set) = self.views[formula.id] else { return None };
        Some(if formula.is_negated { self.complements[&set] } else { set })
    }

    /// The operand of `G`, if that is the top of `formula`.
    pub fn always_of(&self, formula: Ltl) -> Option<Ltl> {
        match self.views[formula.id] {
            View::Until { hold, goal, is_weak: false }
                if formula.is_negated && hold == Ltl::constant(true) =>
            {
                Some(!goal)
            }
            _ => None,
        }
    }

    pub fn eventually_of(&self, formula: Ltl) -> Option<Ltl> {
        self.always_of(!formula).map(Ltl::not)
    }

    /// Whether it is `GF` or `FG` of something. No prefix of a word matters to these.
    pub fn is_fairness(&self, formula: Ltl) -> bool {
        self.eventually_of(formula.unsigned().0).and_then(|inner| self.always_of(inner)).is_some()
    }

    fn store(&mut self, view: View) -> Ltl {
        let id = self.views.intern(view);
        if id.index() == self.nestings.len() {
            let view = &self.views[id];
            let operands = view.operands().into_iter().map(|operand| self.nesting(operand));
            let inner = operands.fold(Nesting::default(), Nesting::beside);
            self.nestings.push(match (view, view.is_weak()) {
                (View::Xor(_), _) => inner.beside(inner.negated()),
                (View::Next(_), _) => inner.under_next(),
                (_, Some(true)) => inner.under_weak(),
                (_, Some(false)) => inner.under_strong(),
                (_, None) => inner,
            });
        }
        Ltl { id, is_negated: false }
    }

    /// The formula for a view, simplified at its top.
    pub fn make(&mut self, view: View) -> Result<Ltl> {
        self.made += 1;
        Ok(match view {
            View::Letters(set) => self.letters(set)?,
            View::All(operands) => self.all(operands)?,
            View::Any(operands) => !self.all(operands.into_iter().map(Ltl::not).collect())?,
            View::Xor(operands) => self.xor(operands)?,
            View::Next(operand) if operand.id == ViewId::first() || self.is_fairness(operand) => {
                operand
            }
            View::Next(operand) => {
                self.store(View::Next(operand.unsigned().0)).negated_if(operand.is_negated)
            }
            View::Until { hold, goal, is_weak } => self.until(hold, goal, is_weak),
            View::Release { hold, goal, is_weak } => !self.until(!goal, !hold, !is_weak),
        })
    }

    /// The same operator on other operands.
    pub fn remake(&mut self, view: &View, operands: Vec<Ltl>) -> Result<Ltl> {
        self.make(match *view {
            View::Letters(set) => View::Letters(set),
            View::All(_) => View::All(operands),
            View::Any(_) => View::Any(operands),
            View::Xor(_) => View::Xor([operands[0], operands[1]]),
            View::Next(_) => View::Next(operands[0]),
            View::Until { is_weak, .. } => {
                View::Until { hold: operands[0], goal: operands[1], is_weak }
            }
            View::Release { is_weak, .. } => {
                View::Release { hold: operands[0], goal: operands[1], is_weak }
            }
        })
    }

    fn letters(&mut self, set: LetterSet) -> Result<Ltl> {
        let mut both = [set, self.diagrams.not(set)?];
        let is_negated = self.diagrams.evaluate(set, |_| false) == 1;
        both.rotate_left(is_negated.into());
        self.complements.insert(both[0], both[1]);
        Ok(self.store(View::Letters(both[0])).negated_if(is_negated))
    }

    fn all(&mut self, operands: Vec<Ltl>) -> Result<Ltl> {
        let mut sets = operands.iter().filter_map(|&operand| self.joinable(operand)).collect_vec();
        let set = self.diagrams.all(&mut sets)?;
        let letters = self.letters(set)?;
        let temporal = operands.into_iter().filter(|&operand| self.joinable(operand).is_none());
        let all = temporal
            .chain((set != Diagram::TRUE).then_some(letters))
            .sorted()
            .dedup()
            .collect_vec();
        Ok(match all[..] {
            _ if set == Diagram::FALSE || all.windows(2).any(|two| two[0] == !two[1]) => {
                Ltl::constant(false)
            }
            [] => letters,
            [only] => only,
            _ => self.store(View::All(all)),
        })
    }

    /// Writes the conjuncts `a W b` and `Fb` as `a U b`. So `(a U b) | Ga`, which is how tools
    /// without `W` spell it, becomes `a W b` and is one piece, a safety condition. This is only
    /// done to formulas as given, since it would undo the steps that translation takes towards its
    /// normal form.
    fn with_goals_joined(&mut self, mut conjuncts: Vec<Ltl>) -> Result<Vec<Ltl>> {
        let goals: FxHashSet<_> =
            conjuncts.iter().filter_map(|&conjunct| self.eventually_of(conjunct)).collect();
        if goals.is_empty() {
            return Ok(conjuncts);
        }
        let (mut joined, mut strong) = (FxHashSet::default(), Vec::new());
        for &conjunct in &conjuncts {
            let view = self.view(conjunct);
            if view.is_weak() == Some(true) && goals.contains(&view.operands()[1]) {
                joined.extend([conjunct, self.eventually(view.operands()[1])]);
                strong.push(self.make(view.with_strength_flipped())?);
            }
        }
        conjuncts.retain(|conjunct| !joined.contains(conjunct));
        Ok([conjuncts, strong].concat())
    }

    fn xor(&mut self, operands: [Ltl; 2]) -> Result<Ltl> {
        if let [Some(left), Some(right)] = operands.map(|operand| self.joinable(operand)) {
            let set = self.diagrams.xor(left, right)?;
            return self.letters(set);
        }
        let [left, right] = operands.map(|operand| operand.unsigned().0);
        let unsigned = match [left.min(right), left.max(right)] {
            _ if left == right => Ltl::constant(false),
            [first, other] if first == Ltl::constant(false) => other,
            sorted => self.store(View::Xor(sorted)),
        };
        Ok(unsigned.negated_if(operands[0].is_negated != operands[1].is_negated))
    }

    fn until(&mut self, hold: Ltl, goal: Ltl, is_weak: bool) -> Ltl {
        let [no, yes] = [false, true].map(Ltl::constant);
        match is_weak {
            _ if goal == yes || hold == no || hold == goal => goal,
            true if hold == yes => yes,
            true if goal == no => !self.eventually(!hold),
            false if goal == no || self.is_fairness(goal) || self.eventually_of(goal).is_some() => {
                goal
            }
            _ => self.store(View::Until { hold, goal, is_weak }),
        }
    }

    pub fn eventually(&mut self, goal: Ltl) -> Ltl {
        self.until(Ltl::constant(true), goal, false)
    }

    /// The stored form of a formula whose names are numbered like the variables.
    pub fn of(&mut self, expression: &Expression<Temporal>) -> Result<Ltl> {
        let mut uses = vec![0_usize; expression.nodes.len()];
        expression.nodes.iter().flat_map(Node::operands).for_each(|&operand| uses[operand] += 1);
        // Brackets inside one `&` or `|` are dropped, so that all its sets of letters are joined.
        let plan = |_: &mut Self, id: NodeId| {
            let (node, mut operands) = (&expression.nodes[id], Vec::new());
            let mut pending = node.operands().iter().rev().copied().collect_vec();
            while let Some(operand) = pending.pop() {
                match (node, &expression.nodes[operand]) {
                    (Node::All(_), Node::All(inner)) | (Node::Any(_), Node::Any(inner))
                        if uses[operand] == 1 =>
                    {
                        pending.extend(inner.iter().rev());
                    }
                    _ => operands.push(operand),
                }
            }
            Ok(((), operands))
        };
        let build = |formulas: &mut Self, id: NodeId, (), operands: Vec<Ltl>| {
            let view = match expression.nodes[id] {
                Node::Atom(name) => View::Letters(formulas.diagrams.literal(name.index() as u32)?),
                Node::Not(_) => return Ok(!operands[0]),
                Node::All(_) => View::All(formulas.with_goals_joined(operands)?),
                Node::Any(_) => {
                    let negated = operands.into_iter().map(Ltl::not).collect();
                    View::Any(
                        formulas.with_goals_joined(negated)?.into_iter().map(Ltl::not).collect(),
                    )
                }
                Node::Xor(_) => View::Xor([operands[0], operands[1]]),
                Node::Temporal(operator, _) => temporal(operator, [operands[0], operands[1]]),
            };
            formulas.make(view)
        };
        bottom_up(self, &mut FxHashMap::default(), expression.root, plan, build)
    }
}

fn temporal(operator: Temporal, [left, right]: [Ltl; 2]) -> View {
    match operator {
        Temporal::Next => View::Next(left),
        Temporal::Until => View::Until { hold: left, goal: right, is_weak: false },
        Temporal::WeakUntil => View::Until { hold: left, goal: right, is_weak: true },
        Temporal::Release => View::Release { hold: right, goal: left, is_weak: true },
        Temporal::StrongRelease => View::Release { hold: right, goal: left, is_weak: false },
    }
}
