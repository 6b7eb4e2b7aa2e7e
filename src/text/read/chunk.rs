//! The text of one automaton.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::body::{Reading, body};
use super::fault::{Fault, Input, Problem};
use super::foreign;
use super::header::{Header, header};
use super::place::{advance, explain};
use super::token::{blank, decode, identifier};
use crate::given::automaton::Automaton;
use crate::ground::error::{Error, Location, Warning};
use crate::ground::letters::Diagrams;

/// More warnings about `properties:` would only hide the results.
const MOST_FALSE_CLAIMS: usize = 16;

/// The text of one automaton, from [`Reader::chunks`](crate::Reader::chunks).
///
/// Cutting a stream into chunks is cheap, so parsing them can be left to other threads.
pub struct Chunk {
    pub(super) text: Vec<u8>,
    /// Where the text begins in its file.
    pub(super) origin: Location,
    pub(super) ending: Ending,
    /// For the chunk before, this one and the next: whether a neighbour of it was lost.
    pub(super) losses: [Arc<AtomicBool>; 3],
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

    /// The place of its `--ABORT--`, if it ends with one. Then it holds no automaton.
    pub fn abort(&self) -> Option<Location> {
        (self.ending == Ending::Abort).then(|| self.locate("--ABORT--".len()))
    }

    /// The automaton.
    ///
    /// # Errors
    ///
    /// If the text is not valid HOA, or past a limit.
    pub fn parse(&self) -> Result<Automaton, Error> {
        self.automaton().map_err(|fault| {
            self.tell_neighbours_of_loss();
            explain(&self.text, self.origin, fault)
        })
    }

    pub(super) fn tell_neighbours_of_loss(&self) {
        let [before, _, after] = &self.losses;
        [before, after].into_iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    pub(super) fn automaton(&self) -> Result<Automaton, Fault> {
        let start = self.content();
        if !start.starts_with(b"HOA:")
            && let Some(format) = foreign::diagnose(start)
        {
            return Err(Problem::Foreign(format).at(start).into());
        }
        let mut diagrams = Diagrams::default();
        let (input, (header, acceptance)) = header(blank(start)?.0)?;
        let (input, reading) = body(&header, acceptance, &mut diagrams, input)?;
        if !input.is_empty() {
            return Err(Problem::Expected("nothing after `--END--`").at(input).into());
        }
        let warnings = self.warnings(&header, &reading);
        Ok(Automaton {
            about: header.about,
            diagrams: diagrams.at_rest(),
            body: reading.body,
            numbers: reading.numbers,
            chain_level: header.chain_level,
            edge_count: reading.edge_count,
            set_count: reading.set_count,
            location: Some(self.locate(start.len())),
            warnings,
            has_lost_neighbour: self.losses[1].clone(),
        })
    }

    fn warnings(&self, header: &Header, reading: &Reading) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let mut warn = |place: Input, message: String| {
            warnings.push(Warning { location: Some(self.locate(place.len())), message });
        };
        let found = reading.numbers.len();
        if let Some((place, declared)) = header.states.filter(|states| states.1 as usize != found) {
            warn(place, format!("`States:` announces {declared} states, but there are {found}"));
        }
        let false_claims = header.properties.iter().filter(|(_, (name, claimed))| {
            reading.facts.refute(name, *claimed, header.is_first_version)
        });
        for &(place, (name, claimed)) in false_claims.take(MOST_FALSE_CLAIMS) {
            let claim = format!("{}{}", if claimed { "" } else { "!" }, decode(name));
            warn(place, format!("`properties:` claims `{claim}`, which is false"));
        }
        if let Some(place) = header.arena {
            warn(place, "this is a game arena; its language ignores who owns the states".into());
        }
        warnings
    }

    /// The place that lies `rest` bytes before the end.
    fn locate(&self, rest: usize) -> Location {
        advance(self.origin, &self.text[..self.text.len() - rest])
    }
}
