//! Who sets which signal in each input of a run, and what is odd about that.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::flags::GameFlags;
use super::inputs::{Input, Value};
use super::lists::{Lists, joined};
use super::report::Report;
use crate::{Error, Options, Semantics, Signals};

pub struct Sides {
    lists: Lists,
    semantics: Semantics,
    /// For each file of formulas, the warnings about missing signals that all its lines have got.
    missing: Mutex<BTreeMap<Arc<str>, Vec<String>>>,
}

impl Sides {
    pub fn new(flags: &GameFlags, semantics: Option<Semantics>) -> Result<Self, Report> {
        let (inputs, outputs) = (joined(&flags.ins), joined(&flags.outs));
        let lists = flags.partition.added_to(Lists { inputs, outputs, unobservable: None })?;
        let sides =
            Self { lists, semantics: semantics.unwrap_or_default(), missing: Mutex::default() };
        sides.listed(sides.semantics).map_err(Report::failure)?;
        Ok(sides)
    }

    pub fn of(&self, input: &Input) -> Result<Signals, Error> {
        let is_listed = self.lists.inputs.is_some() || self.lists.outputs.is_some();
        let signals = match &input.specification {
            Some(specification) if specification.declared().is_some() && !is_listed => {
                specification.signals()
            }
            Some(specification) => self.listed(specification.semantics()),
            None => self.listed(self.semantics),
        };
        Ok(signals?.with_unobservable(self.lists.unobservable.clone().unwrap_or_default()))
    }

    fn listed(&self, semantics: Semantics) -> Result<Signals, Error> {
        let Lists { inputs, outputs, .. } = self.lists.clone();
        Signals::new(inputs, outputs, semantics)
    }

    /// Reports the warnings of the work on `input`. One that a formula lacks a signal is held back,
    /// since another line of its file may have it.
    pub fn warn(&self, input: &Input, signals: &Signals, options: &Options, report: &mut Report) {
        let mut held = Vec::new();
        if let (Value::Formula(formula), None) = (&input.value, &input.specification) {
            held = signals.missing(formula.propositions());
            let mut files = self.missing.lock().unwrap_or_else(PoisonError::into_inner);
            let common = files.entry(input.place.file.clone()).or_insert_with(|| held.clone());
            common.retain(|message| held.contains(message));
        }
        for warning in options.monitor.iter().flat_map(|monitor| monitor.take_warnings()) {
            if !held.contains(&warning.message) {
                report.warn(&input.place.prefix(warning.location), warning.message);
            }
        }
    }

    /// The warnings that were held back, and that no line has refuted.
    pub fn final_warnings(self) -> Report {
        let mut report = Report::default();
        for (file, messages) in self.missing.into_inner().unwrap_or_else(PoisonError::into_inner) {
            messages.iter().for_each(|message| report.warn(&format!("{file}:"), message));
        }
        report
    }
}
