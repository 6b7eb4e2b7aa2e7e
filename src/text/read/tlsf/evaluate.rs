//! Evaluating terms, with a stack of tasks and a stack of values in place of recursion.

use rustc_hash::FxHashMap;

use super::file::{Definition, File, Name};
use super::formulas::{FormulaId, Top};
use super::operators::past_named;
use super::term::{Operator, Term, TermId, TermKind};
use super::token::complaint;
use super::values::{Value, Values};
use crate::ground::limits;
use crate::text::read::fault::{Checked, Fault, Input, Problem};

/// What a name means outside all definitions.
#[derive(Clone, Copy)]
pub enum Global<'a> {
    Value(Value),
    /// One without arguments is replaced by its value when that is first needed.
    Definition(&'a Definition<'a>),
}

#[derive(Clone, Copy)]
enum Task {
    /// Leaves the value of the term on the stack.
    Evaluate(TermId, Mode),
    /// Replaces the values of the term's operands by its own.
    Apply(TermId, Mode),
    /// Goes on with a lazy connective. The values of so many operands are on the stack.
    Connect(TermId, usize),
    /// Goes on with a big operator. Its set, and the values for so many members, are on the stack.
    Iterate(TermId, usize),
    /// Drops all local names but so many.
    Forget(usize),
    /// Tries a case of the definition that was called last.
    Try(usize),
    /// The value of that case's guard is on the stack.
    Decide(usize),
    /// The value of that case is on the stack, and the later cases are still to be tried.
    Compare(usize),
    /// Ends that call.
    Return,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Strict,
    /// In a guard, `&&`, `||` and `->` skip the operands that cannot change their value.
    Lazy,
}

/// A guard that holds after an earlier one, and whose value syfco may prefer.
pub struct Overlap<'a> {
    /// Of the definition.
    pub name: &'a str,
    pub guard: Input<'a>,
}

/// More would only hide the results.
const MOST_OVERLAPS: usize = 16;
/// Many variables and long names make looking up a name slow, so it costs a step for this many
/// compared bytes.
const BYTES_PER_STEP: usize = 64;
/// What comparing two names costs besides, counted in bytes.
const BYTES_PER_COMPARISON: usize = 8;

/// A call that is being evaluated.
#[derive(Clone, Copy)]
struct Frame<'a> {
    definition: &'a Definition<'a>,
    place: Input<'a>,
    /// Where its local names begin.
    first_local: usize,
    mode: Mode,
    /// The value of the first case that fits, while later ones are compared with it.
    chosen: Option<Value>,
}

pub struct Evaluator<'a> {
    terms: &'a [Term<'a>],
    pub values: Values<'a>,
    pub globals: FxHashMap<&'a str, Global<'a>>,
    /// If this is given, the cases after the first that fits are tried too, to fill it.
    pub overlaps: Option<Vec<Overlap<'a>>>,
    /// Arguments, and the variables of big operators and patterns. The innermost is last.
    locals: Vec<(&'a str, Value)>,
    frames: Vec<Frame<'a>>,
    tasks: Vec<Task>,
    stack: Vec<Value>,
}

impl<'a> Evaluator<'a> {
    pub fn new(file: &'a File<'a>) -> Self {
        let mut values = Values::default();
        values.formulas.traces = file.info.traces;
        Self {
            terms: &file.terms,
            values,
            globals: FxHashMap::default(),
            overlaps: None,
            locals: Vec::new(),
            frames: Vec::new(),
            tasks: Vec::new(),
            stack: Vec::new(),
        }
    }

    pub fn declare(&mut self, name: Name<'a>, meaning: Global<'a>) -> Checked<()> {
        match self.globals.insert(name.text, meaning) {
            Some(_) => Err(complaint(name.place, format!("`{}` is declared twice", name.text))),
            None => Ok(()),
        }
    }

    pub fn evaluate(&mut self, term: TermId) -> Checked<Value> {
        self.tasks.push(Task::Evaluate(term, Mode::Strict));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Evaluate(term, mode) => self.begin(term, mode)?,
                Task::Apply(term, mode) => self.apply(&self.terms[term], mode)?,
                Task::Connect(term, done) => self.connect(term, done)?,
                Task::Iterate(term, done) => self.iterate(term, done)?,
                Task::Forget(count) => self.locals.truncate(count),
                Task::Try(case) => self.try_case(case)?,
                Task::Decide(case) => self.decide(case)?,
                Task::Compare(case) => self.compare(case),
                Task::Return => self.leave(),
            }
        }
        self.locals.clear();
        Ok(self.stack.remove(0))
    }

    fn begin(&mut self, id: TermId, mode: Mode) -> Checked<()> {
        let Term { place, kind, operands } = &self.terms[id];
        self.values.spend(1 + operands.len(), place)?;
        let (task, needed, inner_mode) = match kind {
            TermKind::Big(..) => (Task::Iterate(id, 0), &operands[..1], Mode::Strict),
            // The second operand is a pattern, which has no value.
            TermKind::Match => (Task::Apply(id, mode), &operands[..1], Mode::Strict),
            TermKind::Ltl(Operator::And | Operator::Or | Operator::Implies)
                if mode == Mode::Lazy =>
            {
                (Task::Connect(id, 1), &operands[..1], mode)
            }
            TermKind::Ltl(_) => (Task::Apply(id, mode), &operands[..], mode),
            _ => (Task::Apply(id, mode), &operands[..], Mode::Strict),
        };
        self.tasks.push(task);
        self.tasks.extend(needed.iter().rev().map(|&operand| Task::Evaluate(operand, inner_mode)));
        Ok(())
    }

    fn connect(&mut self, id: TermId, done: usize) -> Checked<()> {
        let Term { place, kind, ref operands } = self.terms[id];
        let Some(&next) = operands.get(done) else {
            return self.apply(&self.terms[id], Mode::Lazy);
        };
        let settling = kind == TermKind::Ltl(Operator::Or);
        if self.truth(self.stack.last().copied()) == Some(settling) {
            self.stack.truncate(self.stack.len() - done);
            self.stack.push(self.values.truth(kind != TermKind::Ltl(Operator::And), place)?);
        } else {
            self.tasks.extend([Task::Connect(id, done + 1), Task::Evaluate(next, Mode::Lazy)]);
        }
        Ok(())
    }

    fn truth(&self, value: Option<Value>) -> Option<bool> {
        match value? {
            Value::Formula(formula) => self.values.formulas.truth(formula),
            _ => None,
        }
    }

    fn apply(
        &mut self,
        &Term { place, kind, ref operands }: &'a Term<'a>,
        mode: Mode,
    ) -> Checked<()> {
        let count = if kind == TermKind::Match { 1 } else { operands.len() };
        let first = self.stack.len() - count;
        let (values, given) = (&mut self.values, &self.stack[first..]);
        let number = |at: usize| given[at].number(place).map(i128::from);
        let value = match kind {
            TermKind::Number(value) => Value::Number(value),
            // The value of a name is remembered for all its uses, so it must be whole.
            TermKind::Name(name) => return self.call(name, first, place, Mode::Strict),
            TermKind::Call(name) => match past_named(name) {
                Some(past) if count == 1 && !self.globals.contains_key(name) => {
                    values.ltl(past, given, place)?
                }
                _ => return self.call(name, first, place, mode),
            },
            TermKind::Index => values.index(given[0], given[1], place)?,
            TermKind::Set => values.set(given.to_vec(), place)?,
            TermKind::Range => {
                values.range(number(0)?, number(1)? - number(0)?, number(2)?, place)?
            }
            TermKind::Interval(is_open) => {
                let [low, high] = is_open.map(i128::from);
                values.range(number(0)? + low, 1, number(1)? - high, place)?
            }
            TermKind::Match => {
                let formula = given[0].formula(place)?;
                let fits = self.fits(formula, operands[1])?;
                self.values.truth(fits, place)?
            }
            TermKind::Ltl(operator) => values.ltl(operator, given, place)?,
            TermKind::Bounded(operator, is_marked) => {
                values.bounded(operator, is_marked, given, place)?
            }
            TermKind::Static(operator) if count == 1 => values.unary(operator, given[0], place)?,
            TermKind::Static(operator) => values.binary(operator, given[0], given[1], place)?,
            TermKind::Big(fold, _) => values.fold(fold, given, place)?,
        };
        self.stack.truncate(first);
        self.stack.push(value);
        Ok(())
    }

    fn iterate(&mut self, id: TermId, done: usize) -> Checked<()> {
        let Term { place, kind: TermKind::Big(fold, name), ref operands } = self.terms[id] else {
            return Ok(());
        };
        let set = self.stack.len() - done - 1;
        if let Some(&member) = self.values.members(self.stack[set], place)?.get(done) {
            let forget = Task::Forget(self.locals.len());
            self.locals.push((name, member));
            let body = Task::Evaluate(operands[1], Mode::Strict);
            self.tasks.extend([Task::Iterate(id, done + 1), forget, body]);
        } else {
            self.stack[set] = self.values.fold(fold, &self.stack[set + 1..], place)?;
            self.stack.truncate(set + 1);
        }
        Ok(())
    }

    /// Looks a name up. Its arguments are on the stack from `first` on.
    fn call(&mut self, name: &str, first: usize, place: Input<'a>, mode: Mode) -> Checked<()> {
        let visible = &self.locals[self.frames.last().map_or(0, |frame| frame.first_local)..];
        self.values.spend(
            (1 + visible.len()) * (BYTES_PER_COMPARISON + name.len()) / BYTES_PER_STEP,
            place,
        )?;
        let count = self.stack.len() - first;
        let local = visible.iter().rfind(|local| count == 0 && local.0 == name);
        let meaning = local.map(|local| Global::Value(local.1));
        match meaning.or_else(|| self.globals.get(name).copied()) {
            Some(Global::Value(value)) if count == 0 => self.stack.push(value),
            Some(Global::Definition(definition)) if definition.arguments.len() == count => {
                if self.frames.len() == limits::TLSF_CALLS {
                    let what = "calls inside one another, as in an endless recursion";
                    return Err(Problem::TooMany(what, limits::TLSF_CALLS).at(place));
                }
                let first_local = self.locals.len();
                self.frames.push(Frame { definition, place, first_local, mode, chosen: None });
                self.locals
                    .extend(definition.arguments.iter().copied().zip(self.stack.drain(first..)));
                self.tasks.extend([Task::Return, Task::Try(0)]);
            }
            Some(other) => {
                let wanted = if let Global::Definition(definition) = other {
                    definition.arguments.len()
                } else {
                    0
                };
                return Err(complaint(
                    place,
                    format!("`{name}` takes {wanted} argument(s), not {count}"),
                ));
            }
            None => return Err(self.undeclared(name, place)),
        }
        Ok(())
    }

    fn undeclared(&self, name: &str, place: Input) -> nom::Err<Fault> {
        let rest = name.trim_start_matches(['F', 'G', 'X']);
        let alike = self.globals.keys().filter(|known| known.eq_ignore_ascii_case(name)).min();
        let hint = match alike {
            Some(alike) => format!("; `{alike}` is"),
            None if rest.is_empty() && name.len() == 1 => {
                ", and as an operator it lacks its operand".to_owned()
            }
            None if rest.is_empty() || self.globals.contains_key(rest) => {
                "; TLSF needs a blank after each `F`, `G` and `X`".to_owned()
            }
            None => String::new(),
        };
        complaint(place, format!("`{name}` is not declared{hint}"))
    }

    fn try_case(&mut self, case: usize) -> Checked<()> {
        let Frame { definition, place, first_local, mode, chosen } =
            self.frames[self.frames.len() - 1];
        // The variables of a pattern that did not fit are dropped.
        self.locals.truncate(first_local + definition.arguments.len());
        match (definition.cases.get(case), chosen) {
            (Some(&(Some(guard), _)), _) => {
                self.tasks.extend([Task::Decide(case), Task::Evaluate(guard, Mode::Lazy)])
            }
            (_, Some(value)) => self.stack.push(value),
            (Some(&(None, value)), None) => self.tasks.push(Task::Evaluate(value, mode)),
            (None, None) => {
                let message = format!("no case of `{}` fits this call", definition.name.text);
                return Err(complaint(place, message));
            }
        }
        Ok(())
    }

    fn decide(&mut self, case: usize) -> Checked<()> {
        let Frame { definition, place, mode, .. } = self.frames[self.frames.len() - 1];
        let ((guard, value), outcome) = (definition.cases[case], self.stack.pop());
        let place = guard.map_or(place, |guard| self.terms[guard].place);
        let message = "a guard must be true or false, whatever the signals do";
        if self.truth(outcome).ok_or_else(|| complaint(place, message))? {
            self.tasks.extend(self.overlaps.is_some().then_some(Task::Compare(case)));
            self.tasks.push(Task::Evaluate(value, mode));
        } else {
            self.tasks.push(Task::Try(case + 1));
        }
        Ok(())
    }

    fn compare(&mut self, case: usize) {
        self.tasks.push(Task::Try(case + 1));
        let (Some(frame), Some(value)) = (self.frames.last_mut(), self.stack.pop()) else { return };
        let may_be_less = match (value, *frame.chosen.get_or_insert(value)) {
            (Value::Number(later), Value::Number(first)) => later < first,
            // How syfco orders formulas and sets is its own affair.
            (later, first) => later != first,
        };
        let (name, (guard, _)) = (frame.definition.name.text, frame.definition.cases[case]);
        if let (Some(overlaps), Some(guard)) = (&mut self.overlaps, guard)
            && may_be_less
            && overlaps.len() < MOST_OVERLAPS
            && overlaps.iter().all(|known| known.name != name)
        {
            overlaps.push(Overlap { name, guard: self.terms[guard].place });
        }
    }

    fn leave(&mut self) {
        let Some(Frame { definition, first_local, .. }) = self.frames.pop() else { return };
        self.locals.truncate(first_local);
        if let Some(&value) = self.stack.last().filter(|_| definition.arguments.is_empty()) {
            self.globals.insert(definition.name.text, Global::Value(value));
        }
    }

    /// Whether the formula has the top of the pattern, whose names then stand for its operands.
    fn fits(&mut self, formula: FormulaId, pattern: TermId) -> Checked<bool> {
        let mut pairs = vec![(formula, pattern)];
        while let Some((formula, pattern)) = pairs.pop() {
            let Term { place, kind, ref operands } = self.terms[pattern];
            match (kind, self.values.formulas.top(formula)) {
                (TermKind::Name("_"), _) => {}
                (TermKind::Name(name), _) => self.locals.push((name, Value::Formula(formula))),
                (TermKind::Ltl(wanted), &Top::Applied(operator, ref inner))
                    if self.values.formulas.meaning(wanted) == operator =>
                {
                    let mut inner = inner.clone();
                    self.values.spend(1 + inner.len(), place)?;
                    if inner.len() < operands.len() {
                        return Ok(false);
                    }
                    // `a && b && c` is `(a && b) && c`, so the first name takes all that is over.
                    if matches!(operator, Operator::And | Operator::Or) {
                        let front = inner.drain(..=inner.len() - operands.len()).collect();
                        inner.insert(0, self.values.make(operator, front, place)?);
                    }
                    pairs.extend(inner.into_iter().zip(operands.iter().copied()));
                }
                (TermKind::Ltl(_), _) => return Ok(false),
                _ => {
                    return Err(complaint(
                        place,
                        "a pattern has only names, `_` and operators of LTL",
                    ));
                }
            }
        }
        Ok(true)
    }
}
