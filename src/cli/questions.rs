//! The commands that answer a question about each input.

use super::flags::Inputs;
use super::inputs::{Input, Value};
use super::report::{Place, Report};
use super::streams::texts;
use super::workers::{Outcome, Workers};
use crate::{Error, Options, Word};

/// Whether the answer is yes, and its text.
type Answer = (bool, String);

pub fn ask(
    inputs: &Inputs,
    question: impl Fn(&Input, &Options) -> Result<Answer, Error> + Sync,
) -> Outcome {
    ask_and_explain(inputs, question, |_, _, _| {})
}

/// `explain` adds to the report after a yes.
fn ask_and_explain(
    inputs: &Inputs,
    question: impl Fn(&Input, &Options) -> Result<Answer, Error> + Sync,
    explain: impl Fn(&Input, &Options, &mut Report) + Sync,
) -> Outcome {
    let workers = Workers::new(&inputs.common, None)?;
    Ok(workers.run(texts(&inputs.origins)?, |text, options, report| {
        let input = text.parse(report)?;
        drop(text);
        let (yes, line) = report.take(&input.place, options, question(&input, options))?;
        report.answer(yes, line);
        if yes {
            explain(&input, options, report);
        }
        Some(())
    }))
}

pub fn check(inputs: &Inputs) -> Outcome {
    ask(inputs, |input, options| {
        // A formula stands for its minimal automaton, which is a rerailing automaton if it exists.
        let violation = match input.automaton() {
            Some(automaton) => automaton.check(options)?,
            None => match input.language(options)?.is_finite() {
                true => {
                    return Ok((false, "not rerailing: its words are finite traces".to_owned()));
                }
                false => None,
            },
        };
        Ok(match violation {
            Some(violation) => (false, format!("not rerailing: {violation}")),
            None => (true, "rerailing".to_owned()),
        })
    })
}

pub fn empty(inputs: &Inputs, explains: bool) -> Outcome {
    let question = |input: &Input, options: &Options| {
        let word = match &input.value {
            Value::Formula(formula) if inputs.common.quiet => {
                formula.is_satisfiable(options)?.then(String::new)
            }
            _ => input.example(options)?.map(|word| word.to_string()),
        };
        Ok(word.map_or((true, "empty".to_owned()), |word| (false, word)))
    };
    ask_and_explain(inputs, question, |input, options, report| {
        if explains {
            let lines =
                input.conflict(report, |specification| specification.contradiction(options));
            report.results.extend(lines.into_bytes());
        }
    })
}

pub fn accepts(word: &str, inputs: &Inputs) -> Outcome {
    let place = Place::of("--word");
    let word: Word = word.parse().map_err(|error| Report::of_error(&place, &error))?;
    ask(inputs, |input, options| {
        let is_accepted = input.contains(&word, options)?;
        Ok((is_accepted, if is_accepted { "accepted" } else { "rejected" }.to_owned()))
    })
}
