//! From a parsed file to its signals and requirements.

use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::evaluate::{Evaluator, Global, Overlap};
use super::file::{Case, Enumeration, File, Info, Name, Stated, Statement, Width, file};
use super::formulas::FormulaId;
use super::term::{Operator, Term, TermKind};
use super::token::complaint;
use super::values::{Bus, Value};
use crate::given::finite::{Next, Traces};
use crate::given::formula::{NodeId, Window};
use crate::given::requirements::{Requirement, Section};
use crate::ground::error::{Error, Location, Warning};
use crate::ground::limits;
use crate::text::read::fault::{Checked, Problem};
use crate::text::read::formula::endings;
use crate::text::read::place::{advance, explain};
use crate::text::read::token::decode;

pub struct Tlsf {
    pub info: Info,
    /// The inputs and the outputs, as they are declared.
    pub signals: [Vec<String>; 2],
    pub requirements: Vec<Requirement>,
    pub warnings: Vec<Warning>,
}

/// `parameters` replace the values in the text. Finite `traces` count even if the text does not say so.
pub fn tlsf(text: &str, parameters: &[(&str, i64)], traces: Traces) -> Result<Tlsf, Error> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let text = text.as_bytes();
    let explained = |fault: nom::Err<_>| explain(text, Location::START, fault.into());
    let mut file = file(text).map_err(explained)?;
    if traces.are_finite() {
        file.info.traces = traces;
    }
    let declared = file.definitions.iter().filter(|definition| definition.is_parameter);
    let declared = declared.map(|parameter| parameter.name.text);
    if let Some((name, _)) = parameters.iter().find(|given| !declared.clone().contains(given.0)) {
        let names = declared.map(|name| format!("`{name}`")).join(", ");
        let names = if names.is_empty() { "none" } else { &names };
        return Err(Error::invalid(format!(
            "there is no parameter `{name}`; the file has {names}"
        )));
    }
    let tlsf = expand(text, &file, parameters).map_err(explained)?;
    let warnings =
        [overlapping_guards(text, &file, parameters), doubtful_endings(text, &file)].concat();
    Ok(Tlsf { warnings, ..tlsf })
}

/// What may not mean what its author meant, given whether the traces end.
fn doubtful_endings(text: &[u8], file: &File) -> Vec<Warning> {
    let traces = file.info.traces;
    let doubt = |term: &Term| match term.kind {
        TermKind::Ltl(Operator::Window(Window::STRONG_NEXT)) | TermKind::Bounded(_, true) => {
            (!traces.are_finite()).then(endings::strong_on_infinite)
        }
        TermKind::Bounded(Operator::Eventually, false) => {
            matches!(traces, Traces::Finite(None | Some(Next::Weak))).then(endings::weak_deadline)
        }
        _ => None,
    };
    let first = file.terms.iter().find_map(|term| {
        let message = doubt(term)?;
        let before = &text[..text.len() - term.place.len()];
        Some(Warning { location: Some(advance(Location::START, before)), message })
    });
    let is_delayed = file.info.has_moore_target && !file.info.is_moore && traces.are_finite();
    let message =
        "on finite traces, `TARGET: Moore` lets the system move first, but delays no output";
    let undelayed = is_delayed.then(|| Warning { location: None, message: message.to_owned() });
    first.into_iter().chain(undelayed).collect()
}

/// syfco tries all guards of a definition, and takes the least of their values. Finding out where
/// that differs takes a run of its own, since the cases that we never need may fail or never end.
fn overlapping_guards<'a>(
    text: &[u8],
    file: &'a File<'a>,
    parameters: &[(&'a str, i64)],
) -> Vec<Warning> {
    let has_several_guards =
        |cases: &[Case]| cases.iter().filter(|case| case.0.is_some()).count() > 1;
    if !file.definitions.iter().any(|definition| has_several_guards(&definition.cases)) {
        return Vec::new();
    }
    let Ok(mut scope) = Scope::new(file, parameters) else { return Vec::new() };
    scope.evaluator.overlaps = Some(Vec::new());
    // What was found up to a failure still holds.
    let _ = scope.requirements();
    let warning = |Overlap { name, guard }| Warning {
        location: Some(advance(Location::START, &text[..text.len() - guard.len()])),
        message: format!(
            "this guard of `{name}` holds as well as an earlier one; we take the first value, \
             but syfco takes the least, and so may read another specification"
        ),
    };
    scope.evaluator.overlaps.into_iter().flatten().map(warning).collect()
}

fn expand<'a>(text: &[u8], file: &'a File<'a>, parameters: &[(&'a str, i64)]) -> Checked<Tlsf> {
    let mut scope = Scope::new(file, parameters)?;
    let requirements = scope.requirements()?;
    let mut nodes = scope.evaluator.values.formulas.nodes;
    let unused_root = nodes.constant(true);
    let source = Arc::new(nodes.finish(unused_root));
    let (mut location, mut passed) = (Location::START, 0);
    let requirement = |(statement, section, root): (&Statement, Section, NodeId)| {
        let start = text.len() - statement.place.len();
        (location, passed) = (advance(location, &text[passed..start]), start);
        let text = decode(statement.place[..statement.length].trim_ascii_end());
        Requirement {
            section,
            text,
            location: Some(location),
            source: source.clone(),
            root,
            traces: file.info.traces,
        }
    };
    let requirements = requirements.into_iter().map(requirement).collect();
    Ok(Tlsf { info: file.info.clone(), signals: scope.signals, requirements, warnings: Vec::new() })
}

struct Scope<'a> {
    file: &'a File<'a>,
    evaluator: Evaluator<'a>,
    signals: [Vec<String>; 2],
    /// Those of `signals`.
    taken: FxHashSet<String>,
}

impl<'a> Scope<'a> {
    fn new(file: &'a File<'a>, parameters: &[(&'a str, i64)]) -> Checked<Self> {
        let mut evaluator = Evaluator::new(file);
        for definition in &file.definitions {
            evaluator.declare(definition.name, Global::Definition(definition))?;
        }
        for (name, codes) in file.enumerations.iter().flat_map(|enumeration| &enumeration.values) {
            evaluator.declare(*name, Global::Value(Value::Code(evaluator.values.codes.len())))?;
            evaluator.values.codes.push(codes.clone());
        }
        for &(name, value) in parameters {
            evaluator.globals.insert(name, Global::Value(Value::Number(value)));
        }
        Ok(Self { file, evaluator, signals: Default::default(), taken: FxHashSet::default() })
    }

    /// Declares the signals, and evaluates the statements that require something.
    fn requirements(&mut self) -> Checked<Vec<(&'a Statement<'a>, Section, NodeId)>> {
        let statements = &self.file.statements;
        // A section may use signals that a later one declares.
        let declared: Vec<_> =
            statements.iter().map(|statement| self.signal(statement)).try_collect()?;
        let mut requirements = Vec::new();
        for (statement, of_signal) in statements.iter().zip(declared) {
            let required = match statement.content {
                Stated::Requirement(section, term) => {
                    Some((section, self.evaluator.evaluate(term)?.formula(statement.place)?))
                }
                Stated::Signal { .. } => of_signal,
            };
            if let Some((section, formula)) = required {
                requirements.push((
                    statement,
                    section,
                    self.evaluator.values.formulas.node(formula),
                ));
            }
        }
        Ok(requirements)
    }

    /// Declares the signal or bus of the statement, if it has one. With an enumeration comes the
    /// invariant that its owner keeps to the listed codes.
    fn signal(&mut self, statement: &Statement<'a>) -> Checked<Option<(Section, FormulaId)>> {
        let Stated::Signal { name, is_output, width } = statement.content else { return Ok(None) };
        match width {
            Width::Single => {
                let signal = self.proposition(name.text.to_owned(), name, is_output)?;
                self.evaluator.declare(name, Global::Value(Value::Formula(signal)))?;
            }
            Width::Bus(term) => {
                let width = self.evaluator.evaluate(term)?.number(name.place)?;
                if width < 0 {
                    return Err(complaint(name.place, format!("the width {width} is negative")));
                }
                self.bus(name, 0..=width - 1, is_output)?;
            }
            Width::Range([first, last]) => {
                let first = self.evaluator.evaluate(first)?.number(name.place)?;
                let last = self.evaluator.evaluate(last)?.number(name.place)?;
                if !(0..=last).contains(&first) {
                    let message =
                        format!("the indices must go up from 0 or more, unlike {first}..{last}");
                    return Err(complaint(name.place, message));
                }
                self.bus(name, first..=last, is_output)?;
            }
            Width::Enumeration(kind) => {
                let Enumeration { width, values, .. } = self.enumeration(kind)?;
                let signals = self.bus(name, 0..=*width as i64 - 1, is_output)?;
                let codes = values.iter().flat_map(|value| value.1.clone()).collect_vec();
                let invariant = self.evaluator.values.has_code(&signals, &codes, name.place)?;
                let section = if is_output { Section::Assert } else { Section::Require };
                return Ok(Some((section, invariant)));
            }
        }
        Ok(None)
    }

    fn enumeration(&self, name: Name) -> Checked<&'a Enumeration<'a>> {
        let mut all = self.file.enumerations.iter().filter(|known| known.name.text == name.text);
        match (all.next(), all.next()) {
            (Some(only), None) => Ok(only),
            (_, Some(again)) => {
                Err(complaint(again.name.place, format!("`{}` is declared twice", name.text)))
            }
            _ => Err(complaint(
                name.place,
                format!("`{}` is no enumeration; is a `;` missing after it?", name.text),
            )),
        }
    }

    fn bus(
        &mut self,
        name: Name<'a>,
        indices: RangeInclusive<i64>,
        is_output: bool,
    ) -> Checked<Vec<FormulaId>> {
        let first = *indices.start();
        let signal = |index| self.proposition(format!("{}_{index}", name.text), name, is_output);
        let signals: Vec<FormulaId> = indices.map(signal).try_collect()?;
        let bus = Value::Bus(self.evaluator.values.buses.len());
        self.evaluator.values.buses.push(Bus { name: name.text, first, signals: signals.clone() });
        self.evaluator.declare(name, Global::Value(bus)).map(|()| signals)
    }

    fn proposition(&mut self, text: String, name: Name, is_output: bool) -> Checked<FormulaId> {
        if self.taken.len() == limits::PROPOSITIONS {
            return Err(Problem::TooMany("signals", limits::PROPOSITIONS).at(name.place));
        }
        if !self.taken.insert(text.clone()) {
            return Err(complaint(name.place, format!("`{text}` is declared twice")));
        }
        self.signals[usize::from(is_output)].push(text.clone());
        self.evaluator.values.formulas.signal(text, name.place)
    }
}
