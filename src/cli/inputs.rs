//! One automaton, formula or specification, before and after it is parsed.

use std::sync::Arc;

use itertools::Itertools;

use super::origins::{Parameter, Reading};
use super::report::{Item, Place, Report, Status};
use crate::{
    Automaton, Chunk, Error, Formula, Language, Location, Options, Signals, Specification,
    Synthesis, Traces, Warning, Word,
};

pub struct Text {
    pub place: Place,
    pub content: Content,
    pub reading: Arc<Reading>,
}

pub enum Content {
    Automaton(Chunk),
    Formula(String),
    /// With the parameters that are given for this file alone.
    Tlsf(String, Vec<Parameter>),
    /// The texts that `--conjoin` makes one specification of.
    Conjoined(Vec<Item<Text>>),
}

pub struct Input {
    pub place: Place,
    pub value: Value,
    /// What the formula was put together from, if anything.
    pub specification: Option<Specification>,
    /// If it was put together from several texts, the file of each guarantee.
    pub guarantee_files: Vec<Arc<str>>,
}

pub enum Value {
    Automaton(Box<Automaton>),
    Formula(Box<Formula>),
}

fn warn(warnings: &[Warning], place: &Place, report: &mut Report) {
    for warning in warnings {
        report.warn(&place.prefix(warning.location), &warning.message);
    }
}

// In each of these, the warnings or the error go into `report`.
impl Text {
    pub fn parse(&self, report: &mut Report) -> Option<Input> {
        let (mut place, mut guarantee_files) = (self.place.clone(), Vec::new());
        let specification = match &self.content {
            Content::Automaton(chunk) => {
                let automaton = chunk.parse().map_err(|error| report.error(&place, &error)).ok()?;
                let automaton = if self.reading.traces().are_finite() {
                    automaton.into_finite()
                } else {
                    automaton
                };
                place.location = automaton.location();
                warn(automaton.warnings(), &place, report);
                return Some(Input {
                    place,
                    value: Value::Automaton(automaton.into()),
                    specification: None,
                    guarantee_files,
                });
            }
            Content::Formula(text) => {
                let value = Value::Formula(
                    self.formula(text, self.reading.traces(), &place, report)?.into(),
                );
                return Some(Input { place, value, specification: None, guarantee_files });
            }
            Content::Tlsf(text, parameters) => self.tlsf(text, parameters, report)?,
            Content::Conjoined(texts) => self.conjoined(texts, &mut guarantee_files, report)?,
        };
        let specification = match self.reading.semantics() {
            Some(semantics) => specification.with_semantics(semantics),
            None => specification,
        };
        let value = Value::Formula(specification.formula().into());
        Some(Input { place, value, specification: Some(specification), guarantee_files })
    }

    fn formula(
        &self,
        text: &str,
        traces: Traces,
        place: &Place,
        report: &mut Report,
    ) -> Option<Formula> {
        let read = if self.reading.lbt { Formula::from_lbt_for } else { Formula::parse_for };
        let formula = read(text, traces).map_err(|error| report.error(place, &error)).ok()?;
        warn(formula.warnings(), place, report);
        Some(formula)
    }

    fn tlsf(
        &self,
        text: &str,
        parameters: &[Parameter],
        report: &mut Report,
    ) -> Option<Specification> {
        let all = self.reading.parameters.iter().chain(parameters);
        let all = all.map(|(name, value)| (&**name, *value)).collect_vec();
        let specification = Specification::from_tlsf_for(text, &all, self.reading.traces());
        let specification =
            specification.map_err(|error| report.error(&self.place, &error)).ok()?;
        warn(specification.warnings(), &self.place, report);
        Some(specification)
    }

    /// The formulas and assumptions are added to the TLSF file, if there is one. Without any one
    /// of them the answer would be about another specification, so each fault is fatal.
    fn conjoined(
        &self,
        texts: &[Item<Self>],
        files: &mut Vec<Arc<str>>,
        report: &mut Report,
    ) -> Option<Specification> {
        // Apart from `report`, so that its status tells of these texts alone.
        let mut local_report = Report::default();
        let (mut base, mut guarantees) = (None, Vec::new());
        for text in texts {
            match text {
                Err(note) => local_report.absorb(note.clone()),
                Ok(Self { content: Content::Formula(formula), place, .. }) => {
                    guarantees.push((formula, place, false))
                }
                Ok(file @ Self { content: Content::Tlsf(text, parameters), .. })
                    if base.is_none() =>
                {
                    let given: &Specification = base
                        .insert(file.tlsf(text, parameters, &mut local_report).unwrap_or_default());
                    files.resize(given.guarantees().len(), file.place.file.clone());
                }
                Ok(Self { place, .. }) => {
                    let message = "--conjoin and --assume take only formulas, given with -f or -F, \
                                   and at most one TLSF file";
                    local_report.fail(&place.prefix(None), message);
                    break;
                }
            }
        }
        let (mut specification, flag) = (base.unwrap_or_default(), Place::of("--assume"));
        let traces = if specification.traces().are_finite() {
            specification.traces()
        } else {
            self.reading.traces()
        };
        let warned = specification.warnings().len();
        let assumptions = self.reading.assume.iter().map(|text| (text, &flag, true));
        for (text, place, is_assumed) in assumptions.chain(guarantees) {
            let Some(formula) = self.formula(text, traces, place, &mut local_report) else {
                continue;
            };
            let location =
                place.location.map(|at| Location { line: place.lines_before + at.line, ..at });
            files.extend((!is_assumed).then(|| place.file.clone()));
            let add = if is_assumed { Specification::assume } else { Specification::guarantee };
            if let Err(error) = add(&mut specification, &formula, location) {
                local_report.error(place, &error);
            }
        }
        warn(&specification.warnings()[warned..], &self.place, &mut local_report);
        let is_whole = local_report.status != Status::Error;
        report.absorb(local_report);
        is_whole.then_some(specification)
    }
}

// Some questions need no minimal automaton.
impl Input {
    pub fn automaton(&self) -> Option<&Automaton> {
        if let Value::Automaton(automaton) = &self.value { Some(automaton) } else { None }
    }

    pub fn language(&self, options: &Options) -> Result<Language, Error> {
        match &self.value {
            Value::Automaton(automaton) => automaton.language(options),
            Value::Formula(formula) => formula.language(options),
        }
    }

    pub fn contains(&self, word: &Word, options: &Options) -> Result<bool, Error> {
        match &self.value {
            Value::Automaton(automaton) => automaton.contains(word, options),
            Value::Formula(formula) => formula.contains(word, options),
        }
    }

    pub fn example(&self, options: &Options) -> Result<Option<Word>, Error> {
        match &self.value {
            Value::Automaton(automaton) => automaton.example(options),
            Value::Formula(formula) => formula.example(options),
        }
    }

    pub fn has_controller(&self, signals: &Signals, options: &Options) -> Result<bool, Error> {
        match self.automaton() {
            Some(automaton) => automaton.has_controller(signals, options),
            // That solves the parts of a formula apart, and builds no circuit yet.
            None => Ok(self.synthesize(signals, options)?.is_realizable()),
        }
    }

    pub fn synthesize(&self, signals: &Signals, options: &Options) -> Result<Synthesis, Error> {
        match &self.value {
            Value::Automaton(automaton) => automaton.synthesize(signals, options),
            Value::Formula(formula) => formula.synthesize(signals, options),
        }
    }

    pub fn to_pgsolver(&self, signals: &Signals, options: &Options) -> Result<String, Error> {
        match &self.value {
            Value::Automaton(automaton) => {
                automaton.language(options)?.to_pgsolver(signals, options)
            }
            Value::Formula(formula) => formula.to_pgsolver(signals, options),
        }
    }

    /// The guarantees that `find` picks, a line each. Their places go into `report`, and so does an error,
    /// since the verdict still stands.
    pub fn conflict(
        &self,
        report: &mut Report,
        find: impl Fn(&Specification) -> Result<Option<Vec<usize>>, Error>,
    ) -> String {
        let Value::Formula(formula) = &self.value else {
            report.warn(
                &self.place.prefix(None),
                "an automaton has no guarantees that --explain could name",
            );
            return String::new();
        };
        let mut lines = || {
            let specification = self
                .specification
                .clone()
                .map_or_else(|| Specification::from_formula(formula), Ok)?;
            let mut lines = String::new();
            for index in find(&specification)?.into_iter().flatten() {
                let guarantee = &specification.guarantees()[index];
                let place = self
                    .guarantee_files
                    .get(index)
                    .map_or(self.place.clone(), |file| Place::of(file));
                let text = guarantee.text().lines().map(str::trim).join(" ");
                report.notes +=
                    &format!("{} in conflict: {text}\n", place.prefix(guarantee.location()));
                lines += &(guarantee.to_line()? + "\n");
            }
            Ok(lines)
        };
        lines().map_err(|error| report.error(&self.place, &error)).unwrap_or_default()
    }

    pub fn chain_level(&self) -> Option<(usize, usize)> {
        self.automaton()?.chain_level()
    }

    /// For the commands that put several inputs together, where a chain is easily mistaken for one.
    pub fn warn_if_level(&self, report: &mut Report) {
        if self.chain_level().is_some() {
            let message =
                "this level is taken on its own; `rebuild` gives the language of its chain";
            report.warn(&self.place.prefix(None), message);
        }
    }
}
