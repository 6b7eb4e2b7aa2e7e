//! Cutting a stream of bytes into automata, without waiting for more than the one at hand.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use memchr::{memchr, memchr3};

use super::chunk::{Chunk, Ending};
use super::fault::Problem;
use super::place::advance;
use super::token::is_name_byte;
use crate::ground::error::{Error, ErrorKind, Location};
use crate::ground::limits;

/// Large enough that the calls to read cost little.
const READ_SIZE: usize = 1 << 16;
/// The search for special bytes is two searches. Stretches of this size keep the second from
/// running far ahead again and again.
const STRETCH: usize = 512;
/// After a chunk of this size the buffer is freed, so that no second copy stays in memory.
const LARGE_CHUNK: usize = 16 * READ_SIZE;
const HEADER: &[u8] = b"HOA:";

pub struct Chunks<R> {
    /// Turns UTF-16 into UTF-8 if a byte-order mark says so, and passes all else through.
    source: DecodeReaderBytes<R, Vec<u8>>,
    block: Vec<u8>,
    buffer: Vec<u8>,
    /// Where the next chunk begins, in `buffer` and in the file.
    start: usize,
    origin: Location,
    exhausted: bool,
    /// A comment has run to the end of the input. Later ones are not followed that far again.
    lost_comment: bool,
    /// For the next chunk.
    losses: [Arc<AtomicBool>; 3],
}

/// Where a chunk ends.
struct Boundary {
    length: usize,
    ending: Ending,
    /// A header that a stray quote or `/*` may have hidden in a string or comment.
    hidden_header: Option<usize>,
}

impl<R: Read> Chunks<R> {
    pub fn new(source: R) -> Self {
        let source =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source);
        let (block, buffer) = (vec![0; READ_SIZE], Vec::new());
        Self {
            source,
            block,
            buffer,
            start: 0,
            origin: Location::START,
            exhausted: false,
            lost_comment: false,
            losses: Default::default(),
        }
    }

    fn text(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Reads once. Returns false at the end of the input.
    fn fill(&mut self) -> Result<bool, Error> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        if self.buffer.len() + READ_SIZE > limits::TEXT_BYTES {
            let problem = Problem::TooMany("bytes in one automaton", limits::TEXT_BYTES);
            return Err(Error::new(problem.kind(), problem).at(self.origin));
        }
        while !self.exhausted {
            match self.source.read(&mut self.block) {
                Ok(0) => self.exhausted = true,
                Ok(count) => {
                    self.buffer.extend_from_slice(&self.block[..count]);
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Error::new(ErrorKind::Io, format!("cannot read: {error}")));
                }
            }
        }
        Ok(false)
    }

    /// The offset of what `find` looks for from `at` on, unless the input ends before.
    fn seek(
        &mut self,
        mut at: usize,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<Option<usize>, Error> {
        loop {
            let unseen = self.text().get(at..).unwrap_or_default();
            if let Some(distance) = find(unseen) {
                return Ok(Some(at + distance));
            }
            at += unseen.len();
            if !self.fill()? {
                return Ok(None);
            }
        }
    }

    /// Whether `token` stands at `at`. Waits for input only while that is undecided.
    fn sees(&mut self, at: usize, token: &[u8]) -> Result<bool, Error> {
        while token.starts_with(&self.text()[at..]) && self.text()[at..] != *token && self.fill()? {
        }
        Ok(self.text()[at..].starts_with(token))
    }

    /// Whether a header stands at `at` where an automaton would begin: first in its line, or after
    /// the end of another.
    fn begins_automaton(&mut self, at: usize) -> Result<bool, Error> {
        if !self.sees(at, HEADER)? {
            return Ok(false);
        }
        let before = self.text()[..at].trim_ascii_end();
        Ok(self.text()[before.len()..at].contains(&b'\n') || before.ends_with(b"--"))
    }

    fn find_boundary(&mut self) -> Result<Boundary, Error> {
        let (mut at, mut token_start, mut hidden_header) = (0, 0, None);
        let mut begun = false;
        let special = |text: &[u8]| {
            text.chunks(STRETCH).enumerate().find_map(|(index, stretch)| {
                let found = [memchr3(b'"', b'/', b'-', stretch), memchr(b'H', stretch)];
                Some(index * STRETCH + found.into_iter().flatten().min()?)
            })
        };
        let (length, ending) = loop {
            let Some(found) = self.seek(at, special)? else {
                break (self.text().len(), Ending::Cut);
            };
            let before = &self.text()[token_start..found];
            let mut name = before.iter().rev().take_while(|&&b| is_name_byte(b) || b == b'@');
            let in_name = name.any(|byte| !byte.is_ascii_digit());
            at = found + 1;
            let byte = self.text()[found];
            match byte {
                b'"' => at = self.skip_string(at, &mut hidden_header)?,
                b'/' if self.sees(found, b"/*")? => {
                    at = self.skip_comment(found, &mut hidden_header)?
                }
                b'-' | b'H' if in_name => {
                    at = self
                        .seek(at, |text| text.iter().position(|&byte| !is_name_byte(byte)))?
                        .unwrap_or(self.text().len());
                }
                b'H' if self.sees(found, HEADER)? => {
                    let preamble = || self.chunk(found, Ending::Cut);
                    if begun || !preamble().content().is_empty() {
                        break (found, Ending::Cut);
                    }
                    begun = true;
                }
                b'-' if self.sees(found, b"--END--")? => break (found + 7, Ending::End),
                b'-' if self.sees(found, b"--ABORT--")? => break (found + 9, Ending::Abort),
                b'-' if self.sees(found, b"--BODY--")? => at = found + 8,
                _ => {}
            }
            token_start = if byte == b'H' { found } else { at };
        };
        Ok(Boundary { length, ending, hidden_header })
    }

    /// The offset after the string whose content begins at `at`.
    fn skip_string(&mut self, mut at: usize, header: &mut Option<usize>) -> Result<usize, Error> {
        while let Some(found) = self.seek(at, |text| memchr3(b'"', b'\\', b'H', text))? {
            at = found + 1;
            let byte = self.text()[found];
            match byte {
                b'"' => return Ok(at),
                b'\\' => at += 1,
                _ if self.begins_automaton(found)? => *header = header.or(Some(found)),
                _ => {}
            }
        }
        Ok(self.text().len())
    }

    /// The offset after the comment that opens at `at`.
    fn skip_comment(&mut self, mut at: usize, header: &mut Option<usize>) -> Result<usize, Error> {
        let (mut depth, mut inside) = (0_usize, None);
        while let Some(found) = self.seek(at, |text| memchr3(b'/', b'*', b'H', text))? {
            at = found + 1;
            if self.sees(found, b"/*")? {
                (depth, at) = (depth + 1, found + 2);
            } else if self.sees(found, b"*/")? {
                (depth, at) = (depth - 1, found + 2);
                if depth == 0 {
                    return Ok(at);
                }
            } else if self.begins_automaton(found)? {
                if self.lost_comment {
                    return Ok(found);
                }
                inside = inside.or(Some(found));
            }
        }
        (*header, self.lost_comment) = (header.or(inside), true);
        Ok(self.text().len())
    }

    fn chunk(&self, length: usize, ending: Ending) -> Chunk {
        let (text, losses) = (self.text()[..length].to_vec(), self.losses.clone());
        Chunk { text, origin: self.origin, ending, losses }
    }

    fn next_chunk(&mut self) -> Result<Chunk, Error> {
        let Boundary { length, ending, hidden_header } = self.find_boundary()?;
        let mut chunk = self.chunk(length, ending);
        if let Some(header) = hidden_header
            && match ending {
                // An aborted automaton never parses, so that tells nothing.
                Ending::Abort => chunk.text[..header].trim_ascii_end().ends_with(b"--END--"),
                _ => chunk.automaton().is_err(),
            }
        {
            chunk = self.chunk(header, Ending::Cut);
        }
        if chunk.ending == Ending::Abort {
            chunk.tell_neighbours_of_loss();
        }
        self.losses.rotate_left(1);
        self.losses[2] = Arc::default();
        self.origin = advance(self.origin, &chunk.text);
        self.start += chunk.text.len();
        if chunk.text.len() > LARGE_CHUNK {
            self.buffer = self.buffer.split_off(std::mem::take(&mut self.start));
        }
        Ok(chunk)
    }
}

impl<R: Read> Iterator for Chunks<R> {
    type Item = Result<Chunk, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.next_chunk() {
            Ok(chunk) => (!chunk.content().is_empty()).then_some(Ok(chunk)),
            Err(error) => {
                self.chunk(0, Ending::Cut).tell_neighbours_of_loss();
                (self.buffer, self.start, self.exhausted) = (Vec::new(), 0, true);
                Some(Err(error))
            }
        }
    }
}
