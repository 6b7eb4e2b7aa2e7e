//! The commands that compare two streams.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::flags::Inputs;
use super::inputs::{Text, Value};
use super::origins::Origin;
use super::report::{Item, Place, Report, Status};
use super::streams::texts_of;
use super::workers::{Outcome, Workers};
use crate::{Formula, Language, Operand, Options};

#[derive(Clone)]
struct Side {
    words: Words,
    place: Place,
}

#[derive(Clone)]
enum Words {
    Formula(Arc<Formula>),
    Language(Language),
}

impl Side {
    fn operand(&self) -> Operand<'_> {
        match &self.words {
            Words::Formula(formula) => Operand::Formula(formula),
            Words::Language(language) => Operand::Language(language),
        }
    }

    fn is_formula(&self) -> bool {
        matches!(self.words, Words::Formula(_))
    }
}

/// Under `-q` a formula needs no word, which can be exponentially long.
fn is_verdict_enough(inputs: &Inputs, a: &Side, b: &Side) -> bool {
    inputs.common.quiet && (a.is_formula() || b.is_formula())
}

pub fn equiv(inputs: &Inputs) -> Outcome {
    compare(inputs, |a, b, options, report| {
        if is_verdict_enough(inputs, a, b) {
            let is_yes =
                report.take(&a.place, options, a.operand().is_equivalent(b.operand(), options))?;
            report.answer(is_yes, "");
            return Some(is_yes);
        }
        let difference = a.operand().distinguish(b.operand(), options);
        let Some((word, in_first)) = report.take(&a.place, options, difference)? else {
            report.answer(true, "equivalent");
            return Some(true);
        };
        let accepting = if in_first { a } else { b };
        let who = match (&*a.place.file, &*b.place.file) {
            ("-f", "-f") if in_first => "the first formula",
            ("-f", "-f") => "the second formula",
            _ if accepting.is_formula() => "this formula",
            _ => "this automaton",
        };
        report.notes += &format!("{} only {who} accepts the word\n", accepting.place.prefix(None));
        report.answer(false, word);
        Some(false)
    })
}

pub fn included(inputs: &Inputs) -> Outcome {
    compare(inputs, |a, b, options, report| {
        if is_verdict_enough(inputs, a, b) {
            let is_yes =
                report.take(&a.place, options, a.operand().is_subset(b.operand(), options))?;
            report.answer(is_yes, "");
            return Some(is_yes);
        }
        let word =
            report.take(&a.place, options, a.operand().example_outside(b.operand(), options))?;
        match &word {
            None => report.answer(true, "included"),
            Some(word) => report.answer(false, word),
        }
        Some(word.is_none())
    })
}

/// Pairs each input of A with the one of B at its place, or with the only one of B. `question`
/// reports its answer, and returns whether that is yes.
fn compare(
    Inputs { origins, common }: &Inputs,
    question: impl Fn(&Side, &Side, &Options, &mut Report) -> Option<bool> + Sync,
) -> Outcome {
    let [a, b] = &origins.all[..] else {
        return Err(Report::failure(
            "two inputs are required: A and B are each a file, -f FORMULA or -F FILE",
        ));
    };
    if a.is_standard_input() && b.is_standard_input() {
        return Err(Report::failure("only one of A and B can be standard input"));
    }
    let texts = |side: &Origin| texts_of(vec![side.clone()], &origins.reading);
    let (right, reports): (Vec<Text>, Vec<Report>) = texts(b).partition_result();
    let has_gap = reports.iter().any(|report| report.is_gap);
    if reports.into_iter().map(Report::announce).max() == Some(Status::Error) {
        return Ok(Status::Error);
    }
    if has_gap {
        return Err(gap());
    }
    // An only B is read once, by whichever thread first needs it.
    let only = OnceLock::new();
    let jobs = pair_up(texts(a), &right);
    let status = Workers::new(common, None)?.run(jobs, |(a, b), options, report| {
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
        let (a, b) = (a?, b?);
        let is_yes = question(&a, &b, options, report)?;
        warn_of_misspellings(&a, &b, is_yes, report);
        Some(())
    });
    origins.reading.final_warning().map(Report::announce);
    Ok(status)
}

fn side(text: &Text, options: &Options, report: &mut Report) -> Option<Side> {
    let input = text.parse(report)?;
    input.warn_if_level(report);
    let words = match input.value {
        Value::Formula(formula) => Words::Formula(formula.into()),
        Value::Automaton(automaton) => {
            Words::Language(report.take(&input.place, options, automaton.language(options))?)
        }
    };
    Some(Side { words, place: input.place })
}

/// A proposition that only one side has may take any value, so a misspelt one turns a yes into a
/// no. After a yes, it is only suspect if the other side has one of its own too.
fn warn_of_misspellings(a: &Side, b: &Side, is_yes: bool, report: &mut Report) {
    let only_in = |side: &Side, other: &Side| {
        let theirs = other.operand().propositions();
        let names = side.operand().propositions().iter().filter(|name| !theirs.contains(name));
        names.map(|name| format!("{name:?}")).collect_vec()
    };
    if !a.is_formula() && !b.is_formula() {
        return;
    }
    let unshared = [only_in(a, b), only_in(b, a)];
    if is_yes && unshared.iter().any(Vec::is_empty) {
        return;
    }
    for (side, names) in [a, b].into_iter().zip(unshared) {
        if side.is_formula() && !names.is_empty() {
            let message = format!("the other side has no proposition {}", names.join(" or "));
            report.warn(&side.place.prefix(None), message);
        }
    }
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
