//! The commands that print automata: read languages, operate, print.

use std::time::Instant;

use super::chains::chains;
use super::flags::{Filter, Inputs, Printing, ShapeFlags};
use super::inputs::{Input, Text, Value};
use super::printer::Printer;
use super::report::{Item, Report, Status};
use super::stats::Summary;
use super::streams::texts;
use super::workers::{Outcome, Workers};
use crate::{Error, Language, Minimized, Options};

/// [`Language::intersection`] or [`Language::union`].
pub type Combine = fn(&mut dyn Iterator<Item = Language>, &Options) -> Result<Language, Error>;

fn open<'a>(
    inputs: &'a Inputs,
    shape: Option<&ShapeFlags>,
    printing: &'a Printing,
) -> Result<(Workers, Printer<'a>), Report> {
    shape.map(ShapeFlags::check).transpose()?;
    let mut workers = Workers::new(&inputs.common, printing.output.as_deref())?;
    workers.options.complete = printing.complete;
    let layout = shape.map(ShapeFlags::layout).unwrap_or_default();
    Ok((workers, Printer { common: &inputs.common, printing, layout }))
}

/// Prints what `compute` makes of the language of each input.
pub fn each(
    inputs: &Inputs,
    shape: Option<&ShapeFlags>,
    printing: &Printing,
    compute: impl Fn(Language, &Options) -> Result<Vec<Minimized>, Error> + Sync,
) -> Outcome {
    let (workers, printer) = open(inputs, shape, printing)?;
    Ok(workers.run(texts(&inputs.origins)?, |text, options, report| {
        let input = text.parse(report)?;
        drop(text);
        let (summary, start) = (Summary::of(&input), Instant::now());
        let results = input.language(options).and_then(|language| compute(language, options));
        printer.print(&summary, start, results, options, report)
    }))
}

/// Prints a language for each input.
pub fn map(
    Filter { inputs, shape, printing }: &Filter,
    operate: impl Fn(Language, &Options) -> Result<Language, Error> + Sync,
) -> Outcome {
    each(inputs, Some(shape), printing, |language, options| {
        Ok(vec![shape.automaton(&operate(language, options)?, options)?])
    })
}

pub fn rebuild(Filter { inputs, shape, printing }: &Filter) -> Outcome {
    let (workers, printer) = open(inputs, Some(shape), printing)?;
    Ok(workers.run(chains(&inputs.origins)?, |levels: Vec<Input>, options, report| {
        let summary = levels.iter().map(Summary::of).reduce(Summary::plus)?;
        let (start, mut automata, mut languages) = (Instant::now(), Vec::new(), Vec::new());
        for Input { place, value, .. } in levels {
            match value {
                Value::Automaton(automaton) => automata.push(*automaton),
                Value::Formula(formula) => {
                    languages.push(report.take(&place, options, formula.language(options))?)
                }
            }
        }
        let language = match languages[..] {
            [] => Language::of_chain(&automata, options),
            _ => Language::of_levels(&languages, options),
        };
        let result = language.and_then(|language| shape.automaton(&language, options));
        printer.print(&summary, start, result.map(|automaton| vec![automaton]), options, report)
    }))
}

/// Prints one language for all inputs together. Each is read only when its turn comes.
pub fn fold(Filter { inputs, shape, printing }: &Filter, combine: Combine) -> Outcome {
    let (workers, printer) = open(inputs, Some(shape), printing)?;
    let job = std::iter::once(Ok(texts(&inputs.origins)?));
    Ok(workers.run(job, |texts, options, report| {
        let (start, mut summary) = (Instant::now(), None::<Summary>);
        let mut languages = texts.map_while(|text| {
            let input = operand(text, report)?;
            summary = summary.take().into_iter().chain([Summary::of(&input)]).reduce(Summary::plus);
            report.take(&input.place, options, input.language(options))
        });
        let combined = combine(&mut languages, options);
        let summary = summary.filter(|_| report.status != Status::Error)?;
        // The next command could not tell from the automaton that there is something to settle.
        if combined.as_ref().is_ok_and(|language| language.roles().mixes_semantics()) {
            let message = "the specifications disagree on who moves first; choose with --semantics";
            report.absorb(Report::failure(message));
            return None;
        }
        let result = combined.and_then(|language| shape.automaton(&language, options));
        printer.print(&summary, start, result.map(|automaton| vec![automaton]), options, report)
    }))
}

fn operand(text: Item<Text>, report: &mut Report) -> Option<Input> {
    match text {
        Ok(text) => text.parse(report).inspect(|input| input.warn_if_level(report)),
        Err(note) => {
            let is_gap = note.is_gap;
            report.absorb(note);
            if is_gap {
                report.absorb(Report::failure(
                    "with an automaton missing, the result would be wrong",
                ));
            }
            None
        }
    }
}
