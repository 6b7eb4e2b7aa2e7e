//! The commands of reactive synthesis.

use super::flags::{CircuitFormat, Circuits, GameFlags, Inputs};
use super::inputs::{Content, Input, Text};
use super::report::{Item, Place, Report, Status};
use super::sides::Sides;
use super::streams::{Texts, texts};
use super::workers::{Outcome, Workers};
use crate::{Controller, Error, Options, Signals};

/// Runs `solve` on each input, unless only the games are wanted.
fn play(
    inputs: &Inputs,
    flags: &GameFlags,
    solve: impl Fn(&Input, &Signals, &Options) -> Result<Report, Error> + Sync,
) -> Outcome {
    let sides = Sides::new(flags, inputs.origins.reading.semantics())?;
    let workers = Workers::new(&inputs.common, flags.output.as_deref())?;
    let status = workers.run(with_hint(texts(&inputs.origins)?), |text, options, report| {
        let input = text.parse(report)?;
        drop(text);
        let signals = report.take(&input.place, options, sides.of(&input))?;
        let answer = if flags.print_pg {
            let game = input.to_pgsolver(&signals, options);
            game.map(|game| Report { results: game.into(), ..Report::default() })
        } else {
            let mut options = options.clone();
            options.explain = flags.explain;
            solve(&input, &signals, &options)
        };
        sides.warn(&input, &signals, options, report);
        let answer = report.take(&input.place, options, answer)?;
        *report = Report { notes: std::mem::take(&mut report.notes) + &answer.notes, ..answer };
        Some(())
    });
    sides.final_warnings().announce();
    Ok(status)
}

/// Says once that the lines of a file are solved apart. Each may be realizable where their
/// conjunction is not.
fn with_hint(texts: Texts) -> impl Iterator<Item = Item<Text>> + Send {
    let (mut last, mut has_warned) = (None::<Place>, false);
    texts.flat_map(move |text| {
        let mut hint = None;
        if let Ok(Text { content: Content::Formula(_), place, .. }) = &text {
            let is_earlier_line =
                |last: Place| last.file == place.file && last.lines_before < place.lines_before;
            if last.replace(place.clone()).is_some_and(is_earlier_line) && !has_warned {
                has_warned = true;
                let message =
                    "each line is a specification of its own; --conjoin takes them together";
                hint.insert(Report::default()).warn(&format!("{}:", place.file), message);
            }
        }
        hint.map(Err).into_iter().chain([text])
    })
}

fn verdict(is_realizable: bool) -> (Status, &'static str) {
    if is_realizable { (Status::Yes, "REALIZABLE\n") } else { (Status::No, "UNREALIZABLE\n") }
}

/// The guarantees that conflict, a line each, if they are wanted.
fn explain(input: &Input, signals: &Signals, options: &Options, report: &mut Report) -> String {
    if !options.explain || report.status == Status::Yes {
        return String::new();
    }
    input.conflict(report, |specification| specification.conflict(signals, options))
}

pub fn realizable(inputs: &Inputs, game: &GameFlags) -> Outcome {
    play(inputs, game, |input, signals, options| {
        let (status, line) = verdict(input.has_controller(signals, options)?);
        let mut report = Report { status, ..Report::default() };
        let conflict = explain(input, signals, options, &mut report);
        Ok(Report { results: (line.to_owned() + &conflict).into(), ..report })
    })
}

pub fn synthesize(inputs: &Inputs, game: &GameFlags, circuits: &Circuits) -> Outcome {
    if game.print_pg && (circuits.format.is_some() || circuits.counter) {
        let message =
            "--print-pg prints a game and no circuit, so --format and --counter do nothing";
        Report::warning(message).announce();
    }
    let format = circuits.format.unwrap_or(CircuitFormat::Aag);
    play(inputs, game, |input, signals, options| {
        let mut options = options.clone();
        options.budget = circuits.budget;
        let synthesis = input.synthesize(signals, &options)?;
        let (status, line) = verdict(synthesis.is_realizable());
        let heading = if circuits.hide_status { "" } else { line };
        let mut report = Report { status, ..Report::default() };
        report.heading = heading.to_owned() + &explain(input, signals, &options, &mut report);
        if (synthesis.is_realizable() || circuits.counter) && !inputs.common.quiet {
            report.results = bytes(&synthesis.controller(&options)?, format, &options)?;
        }
        Ok(report)
    })
}

fn bytes(
    controller: &Controller,
    format: CircuitFormat,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    Ok(match format {
        CircuitFormat::Aag => controller.to_aag()?.into(),
        CircuitFormat::Aig => controller.to_aig()?,
        CircuitFormat::Hoa => controller.to_hoa(options)?.into(),
        CircuitFormat::Dot => controller.to_dot(options)?.into(),
    })
}
