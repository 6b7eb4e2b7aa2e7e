//! Acceptance conditions: positive Boolean formulas over `Inf` and `Fin`.

use crate::graph::Interner;
use crate::id::{Color, Id, id};

id! {
    /// Something that an edge can show: being in an acceptance set, or being outside one.
    Mark
}

id! {
    /// The set of marks of an edge.
    MarksId
}

id! {
    /// A subformula. Its operands have smaller ids, so no walk needs recursion.
    TermId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Inf(Mark),
    Fin(Mark),
    All(Vec<TermId>),
    Any(Vec<TermId>),
}

#[derive(Clone)]
pub struct Acceptance {
    terms: Vec<Term>,
    /// The formula as given. The last term adds that the sink rejects.
    given: TermId,
    mark_count: usize,
    mark_sets: Interner<Vec<Mark>, MarksId>,
    /// The marks of the edges that replace missing ones.
    pub dead: MarksId,
}

impl Acceptance {
    /// `terms` uses marks below `mark_count`, and `given` is its root.
    pub fn new(mut terms: Vec<Term>, given: TermId, mark_count: usize) -> Self {
        let sink = Mark::new(mark_count);
        terms.push(Term::Fin(sink));
        terms.push(Term::All(vec![given, TermId::new(terms.len() - 1)]));
        let mut mark_sets = Interner::default();
        let dead = mark_sets.intern(vec![sink]);
        Self { terms, given, mark_count: mark_count + 1, mark_sets, dead }
    }

    /// Min-even parity on the colors below `count`. See [`Self::of_color`].
    pub fn parity(count: u32) -> Self {
        let mut terms = vec![Term::All(Vec::new())];
        for color in (0..count).rev().map(Color) {
            let mark = Mark::new(color.0 as usize);
            let operands = vec![TermId::new(terms.len()), TermId::new(terms.len() - 1)];
            terms.extend(match color.is_even() {
                true => [Term::Inf(mark), Term::Any(operands)],
                false => [Term::Fin(mark), Term::All(operands)],
            });
        }
        let root = TermId::new(terms.len() - 1);
        let mut acceptance = Self::new(terms, root, count as usize);
        for mark in Mark::all(count as usize) {
            acceptance.intern(vec![mark]);
        }
        acceptance
    }

    /// The marks for a color, in a condition made by [`Self::parity`].
    pub fn of_color(&self, color: Color) -> MarksId {
        MarksId::new(self.dead.index() + 1 + color.0 as usize)
    }

    /// `marks` must be sorted.
    pub fn intern(&mut self, marks: Vec<Mark>) -> MarksId {
        self.mark_sets.intern(marks)
    }

    pub fn marks(&self, id: MarksId) -> &[Mark] {
        &self.mark_sets[id]
    }

    pub fn mark_count(&self) -> usize {
        self.mark_count
    }

    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id]
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub fn root(&self) -> TermId {
        TermId::new(self.terms.len() - 1)
    }

    /// The value of every term, given those of `Inf(mark)` and `Fin(mark)`.
    pub fn evaluate(&self, inf: impl Fn(Mark) -> bool, fin: impl Fn(Mark) -> bool) -> Vec<bool> {
        let mut values: Vec<bool> = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            values.push(match term {
                Term::Inf(mark) => inf(*mark),
                Term::Fin(mark) => fin(*mark),
                Term::All(operands) => operands.iter().all(|&operand| values[operand]),
                Term::Any(operands) => operands.iter().any(|&operand| values[operand]),
            });
        }
        values
    }

    /// The min-even color of each set of marks, if the formula is a parity condition.
    ///
    /// It is one if, again and again, some mark settles the verdict once the earlier ones are
    /// absent. That covers the four styles, and formulas that are not written the usual way.
    pub fn colors(&self) -> Option<Vec<Color>> {
        let mut colors: Vec<Option<Color>> = vec![None; self.mark_count];
        let (marks, mut next) = (self.marks_outermost_first(), Color(0));
        // The verdict when the marks with a color are absent, if the others leave it no choice.
        let verdict = |colors: &[Option<Color>], seen: Option<Mark>| {
            let (open, is_seen) = (|mark: Mark| colors[mark].is_none(), |mark| Some(mark) == seen);
            let surely = self.evaluate(is_seen, |mark: Mark| !open(mark))[self.given];
            let maybe = self.evaluate(open, |mark| !is_seen(mark))[self.given];
            (surely == maybe).then_some(surely)
        };
        let unmarked = loop {
            if let Some(accepting) = verdict(&colors, None) {
                break next.rounded_up(accepting);
            }
            let mut open = marks.iter().copied().filter(|&mark| colors[mark].is_none());
            let (mark, accepting) = open.find_map(|m| Some((m, verdict(&colors, Some(m))?)))?;
            let color = next.rounded_up(accepting);
            (colors[mark], next) = (Some(color), Color(color.0 + 1));
        };
        let color = |id| self.marks(id).iter().filter_map(|&mark| colors[mark]).min();
        Some(MarksId::all(self.mark_sets.len()).map(|id| color(id).unwrap_or(unmarked)).collect())
    }

    /// In a parity formula, this is the order in which they settle the verdict.
    fn marks_outermost_first(&self) -> Vec<Mark> {
        let mut terms: Interner<TermId> = [self.given].into_iter().collect();
        let mut marks = Vec::new();
        while let Some(term) = terms.visit() {
            match &self.terms[term] {
                Term::Inf(mark) | Term::Fin(mark) => marks.push(*mark),
                Term::All(operands) | Term::Any(operands) => {
                    operands.iter().for_each(|&operand| _ = terms.intern(operand));
                }
            }
        }
        marks
    }
}
