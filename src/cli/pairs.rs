//! The commands that compare two streams.

use std::sync::OnceLock;

use itertools::Itertools;

use super::flags::Inputs;
use super::inputs::Text;
use super::report::{Item, Place, Report, Status};
use super::streams::texts_of;
use super::workers::{Outcome, Workers};
use crate::{Language, Options};

/// A language, and where it came from.
type Side = (Language, Place);

pub fn equiv(inputs: &Inputs) -> Outcome {
    compare(inputs, |[a, b], options, report| {
        match report.take(&a.1, options, a.0.distinguish(&b.0, options))? {
            None => report.answer(true, "equivalent"),
            Some((word, in_first)) => {
                let prefix = if in_first { &a.1 } else { &b.1 }.prefix(None);
                let who = match (&*a.1.file, &*b.1.file) {
                    ("-f", "-f") if in_first => "the first formula",
                    ("-f", "-f") => "the second formula",
                    _ if prefix == "-f:" => "this formula",
                    _ => "this automaton",
                };
                report.notes += &format!("{prefix} only {who} accepts the word\n");
                report.answer(false, word);
            }
        }
        Some(())
    })
}

pub fn included(inputs: &Inputs) -> Outcome {
    compare(inputs, |[a, b], options, report| {
        match report.take(&a.1, options, a.0.example_outside(&b.0, options))? {
            None => report.answer(true, "included"),
            Some(word) => report.answer(false, word),
        }
        Some(())
    })
}

/// Pairs each input of A with the one of B at its place, or with the only one of B.
fn compare(
    Inputs { origins, common }: &Inputs,
    question: impl Fn([Side; 2], &Options, &mut Report) -> Option<()> + Sync,
) -> Outcome {
    let [a, b] = &origins.0[..] else {
        return Err(Report::failure(
            "two inputs are required: A and B are each a file, -f FORMULA or -F FILE",
        ));
    };
    if a.is_standard_input() && b.is_standard_input() {
        return Err(Report::failure("only one of A and B can be standard input"));
    }
    let (right, reports): (Vec<Text>, Vec<Report>) = texts_of(b).partition_result();
    let has_gap = reports.iter().any(|report| report.is_gap);
    if reports.into_iter().map(Report::announce).max() == Some(Status::Error) {
        return Ok(Status::Error);
    }
    if has_gap {
        return Err(gap());
    }
    // An only B is minimized once, by whichever thread first needs it.
    let only = OnceLock::new();
    let jobs = pair_up(texts_of(a), &right);
    Ok(Workers::new(common, None)?.run(jobs, |(a, b), options, report| {
        let a = side(&a, options, report);
        let b = match right.len() {
            1 => {
                let (side, notes) = only.get_or_init(|| {
                    let mut notes = Report::default();
                    (side(b, options, &mut notes), notes)
                });
                report.absorb(notes.clone());
                side.clone()
            }
            _ => side(b, options, report),
        };
        question([a?, b?], options, report)
    }))
}

fn side(text: &Text, options: &Options, report: &mut Report) -> Option<Side> {
    let input = text.parse(report)?;
    input.warn_if_level(report);
    Some((report.take(&input.place, options, input.language(options))?, input.place))
}

fn gap() -> Report {
    Report::failure("with an automaton missing, the streams cannot be paired up")
}

fn pair_up(
    left: impl Iterator<Item = Item<Text>> + Send,
    right: &[Text],
) -> impl Iterator<Item = Item<(Text, &Text)>> + Send {
    let (mut left, mut count, mut is_over) = (left.fuse(), 0, false);
    let mismatch = || Report::failure("B must hold one automaton, or as many as A");
    std::iter::from_fn(move || {
        if is_over {
            return None;
        }
        match left.next() {
            Some(Ok(text)) => {
                count += 1;
                let other = right.get(if right.len() == 1 { 0 } else { count - 1 });
                Some(other.map(|other| (text, other)).ok_or_else(mismatch))
            }
            Some(Err(mut report)) => {
                is_over = report.is_gap && right.len() > 1;
                if is_over {
                    report.absorb(gap());
                }
                Some(Err(report))
            }
            None => {
                is_over = true;
                (1..right.len()).contains(&count).then(|| Err(mismatch()))
            }
        }
    })
}
