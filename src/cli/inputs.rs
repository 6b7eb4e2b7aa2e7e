//! The files of a command line, as one stream.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::report::{Item, Place, Report};
use crate::{Automaton, Chunk, Error, Language, Location, Options, Reader};

/// One input, not parsed yet.
pub struct Text {
    file: Arc<str>,
    chunk: Chunk,
}

pub struct Input {
    pub place: Place,
    pub automaton: Automaton,
}

impl Text {
    /// Its warnings, or the error, go into `report`.
    pub fn parse(&self, report: &mut Report) -> Option<Input> {
        let mut place = Place { file: self.file.clone(), location: None };
        let automaton = self.chunk.parse().map_err(|error| report.error(&place, &error)).ok()?;
        place.location = automaton.location();
        for warning in automaton.warnings() {
            report.warn(&place.prefix(warning.location), &warning.message);
        }
        Some(Input { place, automaton })
    }
}

impl Input {
    pub fn language(&self, options: &Options) -> Result<Language, Error> {
        self.automaton.language(options)
    }

    /// For the commands that put several inputs together, where a chain is easily mistaken for one.
    pub fn warn_if_level(&self, report: &mut Report) {
        if self.automaton.chain_level().is_some() {
            let message =
                "this level is taken on its own; `rebuild` gives the language of its chain";
            report.warn(&self.place.prefix(None), message);
        }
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
    let place = Place { file: path.to_string_lossy().into(), location: None };
    let source: io::Result<Box<dyn Read + Send>> = match &*place.file {
        "-" => Ok(Box::new(io::stdin())),
        _ => File::open(path).map(|file| Box::new(file) as _),
    };
    // What to say at the end if no automaton has come.
    let mut complaint = Report::default();
    match &source {
        Ok(_) => complaint.fail(
            &place.prefix(Some(Location { line: 1, column: 1 })),
            "no automaton in the input; did the tool that should write it fail?",
        ),
        Err(error) => complaint.fail(&place.prefix(None), format!("cannot open: {error}")),
    }
    let mut complaint = Some(complaint);
    let mut chunks = source.into_iter().flat_map(|source| Reader::new(source).chunks());
    std::iter::from_fn(move || {
        let Some(chunk) = chunks.next() else { return complaint.take().map(Err) };
        if let Some(location) = chunk.as_ref().ok().and_then(Chunk::abort) {
            let mut report = Report { is_gap: true, ..Report::default() };
            report.warn(&place.prefix(Some(location)), "this automaton was aborted");
            return Some(Err(report));
        }
        complaint = None;
        let text = chunk.map(|chunk| Text { file: place.file.clone(), chunk });
        Some(text.map_err(|error| Report::of_error(&place, &error)))
    })
}
