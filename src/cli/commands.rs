//! What each command does with an automaton.

use std::path::{Path, PathBuf};
use std::time::Instant;

use itertools::Itertools;

use super::args::{Common, Dpw, Inputs, Printing, Synthesis};
use super::chains::{Chain, chains};
use super::inputs::{Item, Text, texts, texts_of};
use super::output::Output;
use super::pool::Pool;
use super::report::{Report, Status};
use super::stats::Run;
use crate::{Automaton, Error, Minimized, Options, Parity, print, read};

/// The exit status, or why the command could not begin.
type Outcome = Result<Status, Report>;

fn pool(common: &Common, options: Options, path: Option<&Path>) -> Result<Pool, Report> {
    Ok(Pool { threads: common.jobs, options, output: Output::open(path, common.quiet)? })
}

/// Runs `work` on each automaton of the inputs, given the name of its file.
fn each(
    inputs: &Inputs,
    pool: Pool,
    work: impl Fn(&str, Automaton, &Options, &mut Report) -> Result<(), Error> + Sync,
) -> Outcome {
    Ok(pool.run(texts(&inputs.files)?, |text: Text, options| {
        let (mut report, file) = (Report::default(), text.file.clone());
        let automaton = text.parse(&mut report);
        drop(text);
        if let Some(Err(error)) = automaton.map(|each| work(&file, each, options, &mut report)) {
            report.error(&file, &error);
        }
        report
    }))
}

/// As [`each`], for the commands that only answer a question.
fn ask(
    inputs: &Inputs,
    work: impl Fn(&str, Automaton, &Options, &mut Report) -> Result<(), Error> + Sync,
) -> Outcome {
    each(inputs, pool(&inputs.common, inputs.common.options(), None)?, work)
}

impl Printing {
    fn pool(&self, common: &Common) -> Result<Pool, Report> {
        pool(
            common,
            Options { complete: self.complete, ..common.options() },
            self.output.as_deref(),
        )
    }

    /// The text of all that `compute` gives, so that a refusal comes before any of it.
    fn render(
        &self,
        (file, inputs): (&str, &[Automaton]),
        quiet: bool,
        compute: impl FnOnce() -> Result<Vec<Minimized>, Error>,
    ) -> Result<String, Error> {
        let start = Instant::now();
        let results = compute()?;
        let time = start.elapsed();
        let mut all = String::new();
        for result in results.iter().filter(|_| !quiet) {
            let text = match &self.stats {
                Some(format) => Ok(format.line(&Run { file, inputs, result, time })),
                None if self.dot => result.to_dot(),
                None => result.to_hoa(),
            };
            let text = text.map_err(|error| error.at(inputs[0].location))?;
            if all.len() + text.len() > crate::limits::TEXT_BYTES {
                return Err(Error::from(crate::limits::Stop::Output).at(inputs[0].location));
            }
            all = if all.is_empty() { text } else { all + &text };
        }
        Ok(all)
    }
}

/// Prints what `compute` makes of each automaton.
fn filter(
    inputs: &Inputs,
    printing: &Printing,
    compute: impl Fn(&Automaton, &Options) -> Result<Vec<Minimized>, Error> + Sync,
) -> Outcome {
    each(inputs, printing.pool(&inputs.common)?, |file, automaton, options, report| {
        let input = (file, std::slice::from_ref(&automaton));
        report.results =
            printing.render(input, inputs.common.quiet, || compute(&automaton, options))?;
        Ok(())
    })
}

pub fn min(inputs: &Inputs, dpw: &Dpw, printing: &Printing) -> Outcome {
    let styles = dpw.parity.as_ref().map_or(&[Parity::MinEven][..], |styles| &styles.0);
    filter(inputs, printing, |automaton, options| {
        Ok(vec![match dpw.dpw {
            true => automaton.to_dpw(styles, &Options { budget: dpw.budget, ..options.clone() })?,
            false => automaton.minimize(options)?,
        }])
    })
}

pub fn decompose(inputs: &Inputs, printing: &Printing) -> Outcome {
    filter(inputs, printing, Automaton::decompose)
}

pub fn rebuild(inputs: &Inputs, printing: &Printing) -> Outcome {
    let pool = printing.pool(&inputs.common)?;
    Ok(pool.run(chains(&inputs.files)?, |Chain { file, levels }, options| {
        let compute = || Ok(vec![crate::rebuild(&levels, options)?]);
        match printing.render((&file, &levels), inputs.common.quiet, compute) {
            Ok(results) => Report { results, ..Report::default() },
            Err(error) => Report::of_error(&file, &error),
        }
    }))
}

pub fn check(inputs: &Inputs) -> Outcome {
    ask(inputs, |file, automaton, options, report| {
        match automaton.check(options)? {
            Some(violation) => report.answer(false, format_args!("not rerailing: {violation}")),
            None => report.answer(true, "rerailing"),
        }
        let body = &automaton.body;
        if report.status == Status::Yes
            && !body.claims_rerailing
            && body.canonical_colors().is_none()
        {
            let message =
                "without `acc-extension: rerailing`, its branching keeps the meaning it has in HOA";
            report.warn(file, automaton.location, message);
        }
        Ok(())
    })
}

pub fn accepts(word: &str, inputs: &Inputs) -> Outcome {
    let lasso = read::word(word).map_err(|error| Report::of_error("--word", &error))?;
    let named = lasso.prefix.iter().chain(&lasso.cycle).flat_map(|letter| &letter.names);
    let named = named.unique().collect_vec();
    ask(inputs, |file, automaton, options, report| {
        let alphabet = &automaton.about.alphabet;
        for name in named.iter().filter(|name| alphabet.position(name).is_none()) {
            report.warn(
                file,
                automaton.location,
                format!("the automaton has no proposition {name:?}"),
            );
        }
        let accepted = automaton.accepts(word, options)?;
        report.answer(accepted, if accepted { "accepted" } else { "rejected" });
        Ok(())
    })
}

pub fn realizable(inputs: &Inputs, synthesis: &Synthesis) -> Outcome {
    if let Some(name) = synthesis.contradiction() {
        return Err(Report::failure(format!(
            "the proposition {name:?} is in both --ins and --outs"
        )));
    }
    let pool = pool(&inputs.common, inputs.common.options(), synthesis.output.as_deref())?;
    each(inputs, pool, |file, automaton, options, report| {
        let outputs =
            synthesis.outputs(&automaton, |note| report.warn(file, automaton.location, note))?;
        let (outputs, semantics) = (outputs.as_deref(), synthesis.semantics.into());
        if synthesis.print_pg {
            report.results = print::pgsolver(&automaton.game(outputs, semantics, options)?);
        } else {
            let yes = automaton.is_realizable(outputs, semantics, options)?;
            report.answer(yes, if yes { "REALIZABLE" } else { "UNREALIZABLE" });
        }
        Ok(())
    })
}

pub fn equiv(a: PathBuf, b: PathBuf, common: &Common) -> Outcome {
    if a == b && a.as_os_str() == "-" {
        return Err(Report::failure("only one of A and B can be standard input"));
    }
    let (right, reports): (Vec<Text>, Vec<Report>) = texts_of(&b).partition_result();
    let has_gap = reports.iter().any(|report| report.is_gap);
    if reports.into_iter().map(Report::announce).max() == Some(Status::Error) {
        return Ok(Status::Error);
    }
    let gap = || Report::failure("with an automaton missing, the streams cannot be paired up");
    if has_gap {
        return Err(gap());
    }
    let mismatch = || Report::failure("B must hold one automaton, or as many as A");
    let stop_at_gap = |item: Item<Text>| match item {
        Err(report) if report.is_gap && right.len() > 1 => {
            vec![Some(Err(report)), Some(Err(gap())), None]
        }
        item => vec![Some(item)],
    };
    let (mut left, mut count) = (texts_of(&a).flat_map(stop_at_gap).while_some().fuse(), 0);
    let pairs = std::iter::from_fn(|| match left.next() {
        Some(Ok(text)) => {
            count += 1;
            let other = right.get(if right.len() == 1 { 0 } else { count - 1 });
            Some(other.map(|other| (text, other)).ok_or_else(mismatch))
        }
        Some(Err(report)) => Some(Err(report)),
        None => (1..right.len()).contains(&std::mem::take(&mut count)).then(|| Err(mismatch())),
    });
    Ok(pool(common, common.options(), None)?
        .run(pairs, |(a, b), options| compare([&a, b], options)))
}

fn compare(texts: [&Text; 2], options: &Options) -> Report {
    let mut report = Report::default();
    let [Some(a), Some(b)] = texts.map(|text| text.parse(&mut report)) else { return report };
    for (text, level) in texts.iter().zip([&a, &b]).filter(|side| side.1.chain_level.is_some()) {
        let message =
            "this level is compared on its own; `rebuild` gives the language of its chain";
        report.warn(&text.file, level.location, message);
    }
    match a.difference_blaming(&b, options) {
        Ok(None) => report.answer(true, "equivalent"),
        Ok(Some(difference)) => {
            let (side, place) = if difference.in_first { (0, a.location) } else { (1, b.location) };
            report.notes +=
                &format!("{}:{place}: only this automaton accepts the word\n", texts[side].file);
            report.answer(false, difference.word);
        }
        Err((side, error)) => report.error(&texts[side].file, &error),
    }
    report
}
