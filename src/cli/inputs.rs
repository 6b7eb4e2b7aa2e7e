//! The files of a command line, as one stream.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::report::Report;
use crate::Automaton;
use crate::error::{Error, ErrorKind};
use crate::read::{Chunk, Chunks, Ending};

/// The text of one automaton, and the name of its file.
pub struct Text {
    pub file: Arc<str>,
    pub chunk: Chunk,
}

/// Something to work on, or something to say at this point of the stream.
pub type Item<T> = Result<T, Report>;

impl Text {
    /// The automaton. Its warnings, or the error, go into `report`.
    pub fn parse(&self, report: &mut Report) -> Option<Automaton> {
        let automaton =
            self.chunk.parse().map_err(|error| report.error(&self.file, &error)).ok()?;
        for warning in &automaton.warnings {
            report.warn(&self.file, warning.location, &warning.message);
        }
        Some(automaton)
    }
}

/// The files to read. Without any, standard input, unless a person would have to type it.
pub fn paths(files: &[PathBuf]) -> Result<Vec<PathBuf>, Report> {
    match files {
        [] if io::stdin().is_terminal() => Err(Report::failure(
            "no input; name a HOA file, or pipe one in, as in `ltl2tgba -D -P 'GFa' | rerail-hoa min`\n\
             (`-` reads from the terminal, and --help tells more)",
        )),
        [] => Ok(vec!["-".into()]),
        _ => Ok(files.to_vec()),
    }
}

pub fn texts(files: &[PathBuf]) -> Result<impl Iterator<Item = Item<Text>> + Send + use<>, Report> {
    Ok(paths(files)?.into_iter().flat_map(|path| texts_of(&path)))
}

pub fn texts_of(path: &Path) -> impl Iterator<Item = Item<Text>> + Send + use<> {
    let file: Arc<str> = path.to_string_lossy().into();
    let source: io::Result<Box<dyn Read + Send>> = match &*file {
        "-" => Ok(Box::new(io::stdin())),
        _ => File::open(path).map(|file| Box::new(file) as _),
    };
    // What to say at the end if no automaton has come.
    let (mut chunks, mut complaint) = match source {
        Ok(source) => {
            let message = "no automaton in the input; did the tool that should write it fail?";
            let error = Error::new(ErrorKind::Syntax, message).at(crate::Location::START);
            (Some(Chunks::new(source)), Some(error))
        }
        Err(error) => (None, Some(Error::new(ErrorKind::Io, format!("cannot open: {error}")))),
    };
    std::iter::from_fn(move || {
        let Some(chunk) = chunks.as_mut().and_then(Iterator::next) else {
            return complaint.take().map(|error| Err(Report::of_error(&file, &error)));
        };
        if let Ok(chunk) = &chunk
            && chunk.ending == Ending::Abort
        {
            let mut report = Report { is_gap: true, ..Report::default() };
            report.warn(&file, chunk.locate("--ABORT--".len()), "this automaton was aborted");
            return Some(Err(report));
        }
        complaint = None;
        let text = chunk.map(|chunk| Text { file: file.clone(), chunk });
        Some(text.map_err(|error| Report::of_error(&file, &error)))
    })
}
