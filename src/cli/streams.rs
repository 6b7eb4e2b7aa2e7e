//! The files and formulas of a command line, as one stream of texts.

use std::io::BufReader;
use std::iter;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::inputs::{Content, Text};
use super::lines::Lines;
use super::origins::{Origin, Origins, Reading};
use super::report::{Item, Place, Report};
use super::source::Source;
use super::table::{Cell, Column, Table};
use crate::{Location, Reader};

const START: Option<Location> = Some(Location { line: 1, column: 1 });

pub type Texts = Box<dyn Iterator<Item = Item<Text>> + Send>;

pub fn texts(origins: &Origins) -> Result<Texts, Report> {
    let reading = origins.reading.clone();
    let all = texts_of(origins.or_standard_input()?, &reading);
    Ok(Box::new(all.chain(iter::once_with(move || reading.final_warning()).flatten().map(Err))))
}

/// With `--conjoin`, they are a single text.
pub fn texts_of(origins: Vec<Origin>, reading: &Arc<Reading>) -> Texts {
    let all = origins.into_iter().flat_map({
        let reading = reading.clone();
        move |origin| texts_in(&origin, &reading)
    });
    if !reading.conjoins() {
        return Box::new(all);
    }
    let reading = reading.clone();
    Box::new(iter::once_with(move || {
        let texts: Vec<Item<Text>> = all.collect();
        let place = Place::of(texts.iter().flatten().next().map_or("-", |first| &first.place.file));
        Ok(Text { place, content: Content::Conjoined(texts), reading })
    }))
}

fn texts_in(origin: &Origin, reading: &Arc<Reading>) -> Texts {
    let reading = reading.clone();
    let path = match origin {
        Origin::Automata(path)
        | Origin::Formulas(path)
        | Origin::Column(path, _)
        | Origin::Tlsf(path, _) => path,
        Origin::Formula(text) => {
            let content = Content::Formula(text.clone());
            return Box::new(iter::once(Ok(Text { place: Place::of("-f"), content, reading })));
        }
    };
    let place = Place::of(&path.to_string_lossy());
    let read = |mut source: Source| -> Result<Texts, String> {
        let tlsf = match origin {
            Origin::Tlsf(_, parameters) => Some(parameters.clone()),
            Origin::Column(..) => None,
            _ => source.is_tlsf()?.then(Vec::new),
        };
        if let Some(parameters) = tlsf {
            reading.has_met_tlsf.store(true, Ordering::Relaxed);
            let content = Content::Tlsf(source.text()?, parameters);
            return Ok(Box::new(iter::once(Ok(Text { place: place.clone(), content, reading }))));
        }
        Ok(match origin {
            Origin::Formulas(_) => {
                let is_ltlf =
                    path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("ltlf"));
                let hint = (is_ltlf && !reading.traces().are_finite()).then(|| {
                    let mut report = Report::default();
                    let message =
                        "this is read as LTL on infinite words; for finite traces, give --finite";
                    report.warn(&place.prefix(None), message);
                    Err(report)
                });
                let all = at_least_one("formula", &place, formulas(source, place.clone(), reading));
                Box::new(hint.into_iter().chain(all))
            }
            Origin::Column(_, column) => {
                at_least_one("formula", &place, cells(source, *column, place.clone(), reading))
            }
            _ => at_least_one("automaton", &place, automata(source, place.clone(), reading)),
        })
    };
    let texts = Source::open(path).and_then(read);
    texts.unwrap_or_else(|problem| Box::new(iter::once(failure(&place, None, problem))))
}

fn failure(place: &Place, spot: Option<Location>, message: String) -> Item<Text> {
    let mut report = Report::default();
    report.fail(&place.prefix(spot), message);
    Err(report)
}

/// Adds an error if the file at `place` holds no `what`.
fn at_least_one(what: &str, place: &Place, texts: Texts) -> Texts {
    let message = format!("no {what} in the input; did the tool that should write it fail?");
    let (mut error, mut texts) = (Some(failure(place, START, message)), texts.fuse());
    Box::new(iter::from_fn(move || {
        let Some(text) = texts.next() else { return error.take() };
        error.take_if(|_| !text.as_ref().is_err_and(|report| report.is_gap));
        Some(text)
    }))
}

fn automata(source: Source, place: Place, reading: Arc<Reading>) -> Texts {
    Box::new(Reader::new(source.bytes()).chunks().map(move |chunk| {
        let chunk = chunk.map_err(|error| Report::of_error(&place, &error))?;
        if let Some(location) = chunk.abort() {
            let mut report = Report { is_gap: true, ..Report::default() };
            report.warn(&place.prefix(Some(location)), "this automaton was aborted");
            return Err(report);
        }
        Ok(Text {
            place: place.clone(),
            content: Content::Automaton(chunk),
            reading: reading.clone(),
        })
    }))
}

fn formulas(source: Source, place: Place, reading: Arc<Reading>) -> Texts {
    let mut source = Some(Lines::new(BufReader::new(source.bytes())));
    Box::new(iter::from_fn(move || {
        let lines = source.as_mut()?;
        let formula = lines.content().transpose()?;
        let place = Place { lines_before: lines.count - 1, location: START, ..place.clone() };
        // The other lines of an automaton would only add noise to the error about the first.
        source.take_if(|_| formula.as_ref().map_or(true, |text| text.starts_with("HOA:")));
        Some(match formula {
            Ok(text) => {
                Ok(Text { place, content: Content::Formula(text), reading: reading.clone() })
            }
            Err(problem) => failure(&place, None, problem),
        })
    }))
}

fn cells(source: Source, column: Column, place: Place, reading: Arc<Reading>) -> Texts {
    let mut table = Table::new(Lines::new(BufReader::new(source.bytes())), column);
    Box::new(iter::from_fn(move || {
        let cell = table.cell()?;
        let mut place = Place { lines_before: table.line - 1, location: START, ..place.clone() };
        Some(match cell {
            Ok(Cell { text, neighbours }) => {
                place.neighbours = Some(neighbours.into());
                Ok(Text { place, content: Content::Formula(text), reading: reading.clone() })
            }
            Err(problem) => failure(&place, None, problem),
        })
    }))
}
