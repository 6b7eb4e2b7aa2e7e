//! The command that prints formulas, or the signals of specifications.

use super::flags::Inputs;
use super::inputs::Value;
use super::streams::texts;
use super::workers::{Outcome, Workers};
use crate::Specification;

pub fn print(inputs: &Inputs, wants_signals: bool) -> Outcome {
    let workers = Workers::new(&inputs.common, None)?;
    Ok(workers.run(texts(&inputs.origins)?, |text, options, report| {
        let input = text.parse(report)?;
        let declared = input.specification.as_ref().and_then(Specification::declared);
        match (&input.value, declared) {
            (_, Some(sides)) if wants_signals => {
                for (title, names) in [".inputs", ".outputs"].into_iter().zip(sides) {
                    report.answer(
                        true,
                        names.iter().fold(title.to_owned(), |line, name| line + " " + name),
                    );
                }
            }
            _ if wants_signals => {
                report.fail(&input.place.prefix(None), "--signals needs a TLSF file")
            }
            (Value::Formula(formula), _) => {
                let line = report.take(&input.place, options, formula.to_spot())?;
                if formula.has_past() {
                    let message = "Spot has no past operators, so this line is in our own syntax";
                    report.warn(&input.place.prefix(None), message);
                }
                report.answer(true, line);
            }
            (Value::Automaton(_), _) => {
                report.fail(
                    &input.place.prefix(None),
                    "this is an automaton; `ltl` takes formulas and TLSF",
                );
            }
        }
        Some(())
    }))
}
