//! The commands that answer a question about each input.

use std::path::Path;

use super::args::{Inputs, Synthesis};
use super::inputs::Input;
use super::pool::{Outcome, Pool};
use super::report::{Place, Report};
use super::streams::texts;
use crate::{Error, Options, Signals, Word};

/// Whether the answer is yes, and its text.
type Answer = (bool, String);

fn ask(
    inputs: &Inputs,
    output: Option<&Path>,
    question: impl Fn(&Input, &Options) -> Result<Answer, Error> + Sync,
) -> Outcome {
    let pool = Pool::new(&inputs.common, output)?;
    Ok(pool.run(texts(&inputs.origins)?, |text, options, report| {
        let input = text.parse(report)?;
        drop(text);
        let (yes, line) = report.take(&input.place, options, question(&input, options))?;
        report.answer(yes, line);
        Some(())
    }))
}

fn either(yes: bool, [no_line, yes_line]: [&str; 2]) -> Answer {
    (yes, if yes { yes_line } else { no_line }.to_owned())
}

pub fn check(inputs: &Inputs) -> Outcome {
    ask(inputs, None, |input, options| {
        // A formula stands for its minimal automaton, which is a rerailing automaton if it exists.
        let violation = match input.automaton() {
            Some(automaton) => automaton.check(options)?,
            None => input.language(options).map(|_| None)?,
        };
        Ok(match violation {
            Some(violation) => (false, format!("not rerailing: {violation}")),
            None => (true, "rerailing".to_owned()),
        })
    })
}

pub fn empty(inputs: &Inputs) -> Outcome {
    ask(inputs, None, |input, options| {
        Ok(match input.example(options)? {
            Some(word) => (false, word.to_string()),
            None => (true, "empty".to_owned()),
        })
    })
}

pub fn accepts(word: &str, inputs: &Inputs) -> Outcome {
    let place = Place::of("--word");
    let word: Word = word.parse().map_err(|error| Report::of_error(&place, &error))?;
    ask(inputs, None, |input, options| {
        Ok(either(input.contains(&word, options)?, ["rejected", "accepted"]))
    })
}

pub fn realizable(inputs: &Inputs, synthesis: &Synthesis) -> Outcome {
    let Synthesis { ins, outs, semantics, print_pg, output } = synthesis;
    let signals =
        Signals::new(ins.clone(), outs.clone(), (*semantics).into()).map_err(Report::failure)?;
    ask(inputs, output.as_deref(), |input, options| {
        if *print_pg {
            let game = input.language(options)?.to_pgsolver(&signals, options)?;
            return Ok((true, game.trim_end().to_owned()));
        }
        let yes = input.has_controller(&signals, options)?;
        Ok(either(yes, ["UNREALIZABLE", "REALIZABLE"]))
    })
}
