//! The text of one automaton, and places in it.

use super::body::{Reading, body};
use super::fault::{Fault, Input, Problem};
use super::foreign;
use super::header::{Header, header};
use super::token::{blank, decode, identifier};
use crate::automaton::Automaton;
use crate::error::{Error, Excerpt, Location, Warning};
use crate::letters::Letters;

/// Cutting a stream into chunks is cheap, so parsing them can be left to other threads.
pub struct Chunk {
    pub text: Vec<u8>,
    /// Where the text begins in its file.
    pub origin: Location,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    End,
    Abort,
    /// The input ran out, or the next automaton began.
    Cut,
}

impl Chunk {
    /// The text from its first token on, less the verdict that synthesis tools print above it.
    pub(super) fn content(&self) -> Input<'_> {
        let mut input = &self.text[..];
        while let Ok((rest, ())) = blank(input) {
            match identifier(rest) {
                Ok((after, b"REALIZABLE" | b"UNREALIZABLE")) => input = after,
                _ => return rest,
            }
        }
        input
    }

    pub fn parse(&self) -> Result<Automaton, Error> {
        self.automaton().map_err(|fault| self.explain(fault))
    }

    fn automaton(&self) -> Result<Automaton, Fault> {
        let start = self.content();
        if !start.starts_with(b"HOA:")
            && let Some(format) = foreign::diagnose(start)
        {
            return Err(Problem::Foreign(format).at(start).into());
        }
        let mut letters = Letters::default();
        let (input, (header, acceptance)) = header(blank(start)?.0)?;
        let (input, reading) = body(&header, acceptance, &mut letters.diagrams, input)?;
        if !input.is_empty() {
            return Err(Problem::Expected("nothing after `--END--`").at(input).into());
        }
        let warnings = self.warnings(&header, &reading);
        Ok(Automaton {
            about: header.about,
            letters,
            body: reading.body,
            numbers: reading.numbers,
            chain_level: header.chain_level,
            edge_count: reading.edge_count,
            set_count: reading.set_count,
            location: self.locate(start.len()),
            warnings,
            has_lost_neighbour: Default::default(),
        })
    }

    fn warnings(&self, header: &Header, reading: &Reading) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let mut warn = |place: Input, message: String| {
            warnings.push(Warning { location: self.locate(place.len()), message });
        };
        let found = reading.numbers.len();
        if let Some((place, declared)) = header.states.filter(|states| states.1 as usize != found) {
            warn(place, format!("`States:` announces {declared} states, but there are {found}"));
        }
        let false_claims = header.properties.iter().filter(|(_, (name, claimed))| {
            reading.facts.refute(name, *claimed, header.is_first_version)
        });
        for &(place, (name, claimed)) in false_claims.take(16) {
            let claim = format!("{}{}", if claimed { "" } else { "!" }, decode(name));
            warn(place, format!("`properties:` claims `{claim}`, which is false"));
        }
        if let Some(place) = header.arena {
            warn(place, "this is a game arena; its language ignores who owns the states".into());
        }
        warnings
    }

    /// The place that lies `rest` bytes before the end.
    pub fn locate(&self, rest: usize) -> Location {
        advance(self.origin, &self.text[..self.text.len() - rest])
    }

    pub(super) fn explain(&self, Fault { mut rest, problem }: Fault) -> Error {
        let message = match problem {
            Problem::Expected(_) if rest == 0 => {
                rest = self.text.len() - self.text.trim_ascii_end().len();
                format!("{problem}, but the text ends here")
            }
            _ => problem.to_string(),
        };
        let mut error = Error::new(problem.kind(), message).at(self.locate(rest));
        if !matches!(problem, Problem::Foreign(_)) {
            error.excerpt = Some(excerpt(self.text.split_at(self.text.len() - rest)));
        }
        error
    }
}

/// The place after `text`, which begins at `from`.
pub fn advance(from: Location, text: &[u8]) -> Location {
    let width = |line: &[u8]| str::from_utf8(line).map_or(line.len(), |line| line.chars().count());
    match memchr::memrchr(b'\n', text) {
        None => Location { column: from.column + width(text), ..from },
        Some(last) => Location {
            line: from.line + memchr::memchr_iter(b'\n', text).count(),
            column: 1 + width(&text[last + 1..]),
        },
    }
}

fn excerpt((before, after): (&[u8], &[u8])) -> Excerpt {
    /// Characters shown on either side: a label can fill megabytes.
    const MARGIN: usize = 50;
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let shown = |c: char| if c.is_control() { ' ' } else { c };
    let before = decode(before.rsplit(is_break).next().unwrap_or_default());
    let after = decode(after.split(is_break).next().unwrap_or_default());
    let hidden = before.chars().count().saturating_sub(MARGIN);
    let mut text = String::from(if hidden > 0 { "…" } else { "" });
    text.extend(before.chars().skip(hidden).map(shown));
    let caret = text.chars().count();
    text.extend(after.chars().take(MARGIN).map(shown));
    text.extend(after.chars().nth(MARGIN).map(|_| '…'));
    Excerpt { text, caret }
}
