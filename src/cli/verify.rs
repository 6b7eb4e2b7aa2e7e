//! The command that checks anyone's circuit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::flags::{Inputs, PartitionFlags};
use super::inputs::Value;
use super::lines::MOST_BYTES;
use super::lists::Lists;
use super::origins::Origin;
use super::questions::ask;
use super::report::{Place, Report};
use super::workers::Outcome;
use crate::{Controller, Signals, Specification};

pub fn verify(circuit: &Path, inputs: &Inputs, partition: &PartitionFlags) -> Outcome {
    let unobservable = partition.added_to(Lists::default())?.unobservable.unwrap_or_default();
    let (is_piped, origins) = (circuit.as_os_str() == "-", &inputs.origins);
    if is_piped && (origins.all.is_empty() || origins.all.iter().any(Origin::is_standard_input)) {
        return Err(Report::failure("only one of CIRCUIT and SPEC can be standard input"));
    }
    let (place, mut report) = (Place::of(&circuit.to_string_lossy()), Report::default());
    let bytes = read(circuit, is_piped).map_err(|error| {
        report.fail(&place.prefix(None), format!("cannot read: {error}"));
        report
    })?;
    let controller =
        Controller::from_aiger(&bytes).map_err(|error| Report::of_error(&place, &error))?;
    ask(inputs, |input, options| {
        let declared = input.specification.as_ref().map(Specification::semantics);
        let semantics = declared.or(origins.reading.semantics()).unwrap_or_default();
        let signals = Signals::new(None, None, semantics)?.with_unobservable(unobservable.clone());
        let word = match &input.value {
            Value::Formula(formula) => formula.verify(&controller, &signals, options)?,
            Value::Automaton(_) => {
                input.language(options)?.verify(&controller, &signals, options)?
            }
        };
        Ok(word.map_or((true, "correct".to_owned()), |word| (false, word.to_string())))
    })
}

fn read(path: &Path, is_piped: bool) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if is_piped { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    match source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)? {
        0..=MOST_BYTES => Ok(bytes),
        _ => Err(io::Error::other(format!("this file has more than {MOST_BYTES} bytes"))),
    }
}
