//! The values of TLSF, and what its operators make of them.

use itertools::Itertools;

use super::formulas::{Expanded, FormulaId};
use super::term::{Fold, Operator, Static};
use super::token::{complaint, overflow};
use crate::given::formula::{Temporal, Window};
use crate::ground::graph::Interner;
use crate::ground::id::id;
use crate::ground::limits;
use crate::text::read::fault::{Checked, Fault, Input, Problem};

id! {
    /// A position in [`Values::sets`].
    SetId
}

/// The steps that a set costs for each member, and a formula for each operator. They take memory,
/// which the limit on steps so bounds too.
const STORING: usize = 4;

/// Whatever has no fixed size is stored once in [`Values`], so equal values compare equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Number(i64),
    /// Also a signal, and a truth value.
    Formula(FormulaId),
    Set(SetId),
    /// A position in [`Values::buses`].
    Bus(usize),
    /// A value of an enumeration, as a position in [`Values::codes`].
    Code(usize),
}

pub struct Bus<'a> {
    pub name: &'a str,
    /// The index of its first signal.
    pub first: i64,
    pub signals: Vec<FormulaId>,
}

#[derive(Default)]
pub struct Values<'a> {
    pub formulas: Expanded,
    /// Each is sorted.
    sets: Interner<Vec<Value>, SetId>,
    pub buses: Vec<Bus<'a>>,
    pub codes: Vec<Vec<Input<'a>>>,
    steps: usize,
}

fn mismatch(wanted: &str, value: Value, place: Input) -> nom::Err<Fault> {
    let found = match value {
        Value::Number(_) => "a number",
        Value::Formula(_) => "a formula",
        Value::Set(_) => "a set",
        Value::Bus(_) => "a whole bus",
        Value::Code(_) => "a value of an enumeration",
    };
    complaint(place, format!("this needs {wanted}, but is given {found}"))
}

// In each of these, `place` is where to point if something is wrong.
impl Value {
    pub fn number(self, place: Input) -> Checked<i64> {
        if let Self::Number(number) = self {
            Ok(number)
        } else {
            Err(mismatch("a number", self, place))
        }
    }

    pub fn formula(self, place: Input) -> Checked<FormulaId> {
        if let Self::Formula(formula) = self {
            Ok(formula)
        } else {
            Err(mismatch("a formula", self, place))
        }
    }
}

impl Values<'_> {
    pub fn spend(&mut self, steps: usize, place: Input) -> Checked<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > limits::TLSF_STEPS {
            return Err(Problem::TooMany("steps to expand the file", limits::TLSF_STEPS).at(place));
        }
        Ok(())
    }

    pub fn members(&self, value: Value, place: Input) -> Checked<&[Value]> {
        if let Value::Set(set) = value {
            Ok(&self.sets[set])
        } else {
            Err(mismatch("a set", value, place))
        }
    }

    fn bus(&self, value: Value, place: Input) -> Checked<&Bus<'_>> {
        if let Value::Bus(bus) = value {
            Ok(&self.buses[bus])
        } else {
            Err(mismatch("a bus", value, place))
        }
    }

    pub fn make(
        &mut self,
        operator: Operator,
        operands: Vec<FormulaId>,
        place: Input,
    ) -> Checked<FormulaId> {
        self.spend(STORING, place)?;
        self.formulas.apply(operator, operands, place)
    }

    pub fn ltl(&mut self, operator: Operator, operands: &[Value], place: Input) -> Checked<Value> {
        let operands = operands.iter().map(|operand| operand.formula(place)).try_collect()?;
        self.make(self.formulas.meaning(operator), operands, place).map(Value::Formula)
    }

    pub fn truth(&mut self, value: bool, place: Input) -> Checked<Value> {
        self.ltl(Operator::Constant(value), &[], place)
    }

    pub fn set(&mut self, mut members: Vec<Value>, place: Input) -> Checked<Value> {
        self.spend(STORING * members.len(), place)?;
        members.sort();
        members.dedup();
        Ok(Value::Set(self.sets.intern(members)))
    }

    /// The numbers from `first` in steps of `step`, as far as `last`.
    pub fn range(&mut self, first: i128, step: i128, last: i128, place: Input) -> Checked<Value> {
        if step == 0 {
            return Err(complaint(place, "this range never ends, as it begins with equal numbers"));
        }
        let count =
            if (last - first).signum() == -step.signum() { 0 } else { (last - first) / step + 1 };
        self.spend(usize::try_from(count).unwrap_or(usize::MAX), place)?;
        self.set((0..count).map(|at| Value::Number((first + at * step) as i64)).collect(), place)
    }

    pub fn index(&self, bus: Value, index: Value, place: Input) -> Checked<Value> {
        let (Bus { name, first, signals }, index) = (self.bus(bus, place)?, index.number(place)?);
        let offset = index.checked_sub(*first).and_then(|offset| usize::try_from(offset).ok());
        let signal = offset.and_then(|offset| signals.get(offset));
        signal.map(|&signal| Value::Formula(signal)).ok_or_else(|| {
            let start = if *first == 0 { String::new() } else { format!(" and begins at {first}") };
            let extent = format!("`{name}` has width {}{start}", signals.len());
            complaint(place, format!("the index {index} is out of range, as {extent}"))
        })
    }

    /// An operator with bounds. They stand right before its last operand.
    pub fn bounded(
        &mut self,
        operator: Operator,
        is_marked: bool,
        operands: &[Value],
        place: Input,
    ) -> Checked<Value> {
        let count = operands.len();
        let first = usize::from(matches!(operator, Operator::Binary(_)));
        let (from, to) = (operands[first].number(place)?, operands[count - 2].number(place)?);
        let formula = operands[count - 1].formula(place)?;
        let plain = match operator {
            Operator::Window(window) | Operator::Binary(Temporal::Window(window)) => window,
            Operator::Eventually | Operator::Binary(Temporal::Until) => Window::EVENTUALLY,
            _ => Window::ALWAYS,
        };
        let connective = if plain.is_always { Operator::And } else { Operator::Or };
        if from < 0 {
            return Err(complaint(place, format!("the bound {from} is negative")));
        }
        // syfco makes an empty `F` true, and logic makes it false.
        if from > to && connective == Operator::Or {
            return Err(complaint(place, format!("there is no step from {from} to {to}")));
        }
        if from > to {
            return self.truth(true, place);
        }
        if to > limits::BOUND as i64 {
            return Err(Problem::TooMany("steps in a bound", limits::BOUND).at(place));
        }
        let bounded = Window { from: from as u32, to: Some(to as u32), ..plain };
        match operator {
            Operator::Binary(_) => {
                let sides = [operands[0], operands[count - 1]];
                return self.ltl(Operator::Binary(Temporal::Window(bounded)), &sides, place);
            }
            _ if bounded.is_past || self.formulas.traces.are_finite() => {
                let window =
                    self.formulas.traces.meaning(bounded, operator == Operator::Next, is_marked);
                return self
                    .make(Operator::Window(window), vec![formula], place)
                    .map(Value::Formula);
            }
            _ => {}
        }
        // On infinite words, a pattern sees `X`, `F` and `G` written out.
        let mut window = formula;
        for step in (0..to).rev() {
            window = self.make(Operator::Next, vec![window], place)?;
            if step >= from {
                window = self.make(connective, vec![formula, window], place)?;
            }
        }
        Ok(Value::Formula(window))
    }

    /// Joins the values of a big operator.
    pub fn fold(&mut self, fold: Fold, values: &[Value], place: Input) -> Checked<Value> {
        let operator = match fold {
            Fold::Ltl(operator) => return self.ltl(operator, values, place),
            Fold::Static(operator) => operator,
        };
        let start = match (operator, values.first()) {
            (Static::Plus, _) => Value::Number(0),
            (Static::Times, _) => Value::Number(1),
            (_, Some(&first)) => first,
            (Static::Union, None) => self.set(Vec::new(), place)?,
            (_, None) => return Err(complaint(place, "this is an intersection of no sets")),
        };
        values.iter().try_fold(start, |all, &value| self.binary(operator, all, value, place))
    }

    pub fn unary(&self, operator: Static, operand: Value, place: Input) -> Checked<Value> {
        if operator == Static::Width {
            return Ok(Value::Number(self.bus(operand, place)?.signals.len() as i64));
        }
        let members = self.members(operand, place)?;
        if operator == Static::Size {
            return Ok(Value::Number(members.len() as i64));
        }
        // Numbers are sorted before all else, so the last member tells whether all are numbers.
        let last = members.last().ok_or_else(|| complaint(place, "this set is empty"))?;
        last.number(place)?;
        Ok(if operator == Static::Least { members[0] } else { *last })
    }

    pub fn binary(
        &mut self,
        operator: Static,
        left: Value,
        right: Value,
        place: Input,
    ) -> Checked<Value> {
        match operator {
            Static::Equal => self.equal(left, right, place),
            Static::Unequal => {
                let equal = self.equal(left, right, place)?;
                self.ltl(Operator::Not, &[equal], place)
            }
            Static::In => {
                self.truth(self.members(right, place)?.binary_search(&left).is_ok(), place)
            }
            Static::Union | Static::Intersection | Static::Difference => {
                let (left, right) = (self.members(left, place)?, self.members(right, place)?);
                let stays = |member: &&Value| {
                    right.binary_search(member).is_ok() == (operator == Static::Intersection)
                };
                let mut members = left.iter().filter(stays).copied().collect_vec();
                members.extend(right.iter().filter(|_| operator == Static::Union));
                self.spend(left.len() + right.len(), place)?;
                self.set(members, place)
            }
            _ => self.arithmetic(operator, left.number(place)?, right.number(place)?, place),
        }
    }

    fn arithmetic(
        &mut self,
        operator: Static,
        left: i64,
        right: i64,
        place: Input,
    ) -> Checked<Value> {
        let result = match operator {
            Static::Less => return self.truth(left < right, place),
            Static::AtMost => return self.truth(left <= right, place),
            Static::Greater => return self.truth(left > right, place),
            Static::AtLeast => return self.truth(left >= right, place),
            Static::Plus => left.checked_add(right),
            Static::Minus => left.checked_sub(right),
            Static::Times => left.checked_mul(right),
            _ if right == 0 => return Err(complaint(place, "this is a division by zero")),
            // Division rounds down, so a remainder has the sign of the divisor.
            _ => left.checked_div(right).map(|quotient| {
                let is_too_high = left % right != 0 && (left < 0) != (right < 0);
                match operator {
                    Static::Divide => quotient - i64::from(is_too_high),
                    _ => left % right + if is_too_high { right } else { 0 },
                }
            }),
        };
        result.map(Value::Number).ok_or_else(|| overflow(place))
    }

    /// On buses this is a formula, and on numbers and sets a constant.
    fn equal(&mut self, left: Value, right: Value, place: Input) -> Checked<Value> {
        let is_constant = |formula| self.formulas.truth(formula).is_some();
        match (left, right) {
            (Value::Number(_), Value::Number(_))
            | (Value::Set(_), Value::Set(_))
            | (Value::Code(_), Value::Code(_)) => self.truth(left == right, place),
            (Value::Formula(a), Value::Formula(b)) if is_constant(a) && is_constant(b) => {
                self.truth(a == b, place)
            }
            (Value::Formula(_), Value::Formula(_)) => {
                Err(complaint(place, "formulas are compared with `<->`"))
            }
            (Value::Number(_), other) | (other, Value::Number(_)) => {
                Err(mismatch("two numbers", other, place))
            }
            (Value::Code(code), other) | (other, Value::Code(code)) => {
                let (signals, codes) = (self.bits(other, place)?, self.codes[code].clone());
                same_width(signals.len(), codes[0].len(), place)?;
                self.has_code(&signals, &codes, place).map(Value::Formula)
            }
            _ => {
                let (left, right) = (self.bits(left, place)?, self.bits(right, place)?);
                same_width(left.len(), right.len(), place)?;
                let agree = |(a, b)| self.make(Operator::Equivalent, vec![a, b], place);
                let all = left.into_iter().zip(right).map(agree).try_collect()?;
                self.make(Operator::And, all, place).map(Value::Formula)
            }
        }
    }

    /// A signal counts as a bus of width 1.
    fn bits(&self, value: Value, place: Input) -> Checked<Vec<FormulaId>> {
        match value {
            Value::Formula(signal) => Ok(vec![signal]),
            _ => Ok(self.bus(value, place)?.signals.clone()),
        }
    }

    /// That the signals spell one of the codes, whose first character is for signal 0.
    pub fn has_code(
        &mut self,
        signals: &[FormulaId],
        codes: &[Input],
        place: Input,
    ) -> Checked<FormulaId> {
        let mut cases = Vec::new();
        for code in codes {
            self.spend(code.len(), place)?;
            let mut literals = Vec::new();
            for (&signal, bit) in signals.iter().zip(*code) {
                match bit {
                    b'1' => literals.push(signal),
                    b'0' => literals.push(self.make(Operator::Not, vec![signal], place)?),
                    _ => {}
                }
            }
            cases.push(self.make(Operator::And, literals, place)?);
        }
        self.make(Operator::Or, cases, place)
    }
}

fn same_width(left: usize, right: usize, place: Input) -> Checked<()> {
    let message = || format!("the two sides have the widths {left} and {right}");
    if left == right { Ok(()) } else { Err(complaint(place, message())) }
}
