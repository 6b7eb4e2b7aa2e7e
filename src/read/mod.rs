//! From text to [`Automaton`]. `grammar/` states what is accepted.

mod body;
mod chunk;
mod condition;
mod expression;
mod fault;
mod foreign;
mod formula;
mod header;
#[cfg(feature = "hoars")]
mod hoars;
mod labels;
mod properties;
mod stream;
mod token;
mod word;

use std::io::Read;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::automaton::Automaton;
use crate::error::{Error, ErrorKind};
pub use chunk::{Chunk, Ending};
pub use stream::Chunks;
pub use word::word;

/// Reads a stream of HOA automata.
///
/// Each automaton is returned as soon as its `--END--` has arrived. A bad one gives an error, and
/// reading goes on with the next. Those ended by `--ABORT--` are skipped. Either way,
/// [`rebuild`](crate::rebuild()) notices if that leaves a gap in a chain.
///
/// ```
/// let text = "HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--
///             HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 7 --END--";
/// let results: Vec<_> = rerail_hoa::Reader::new(text.as_bytes()).collect();
/// assert!(results[0].is_ok());
/// assert_eq!(results[1].as_ref().unwrap_err().location().unwrap().line, 2);
/// ```
pub struct Reader<R> {
    chunks: Chunks<R>,
    /// Tells the last automaton if the one after it is lost.
    last: Arc<AtomicBool>,
    follows_loss: bool,
}

impl<R: Read> Reader<R> {
    /// Reads from `source`, which needs no buffering.
    pub fn new(source: R) -> Self {
        Self { chunks: Chunks::new(source), last: Arc::default(), follows_loss: false }
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Automaton, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let result = match self.chunks.next()? {
                Ok(chunk) if chunk.ending == Ending::Abort => None,
                chunk => Some(chunk.and_then(|chunk| chunk.parse())),
            };
            if let Some(Ok(automaton)) = &result {
                self.last = automaton.has_lost_neighbour.clone();
                self.last.store(std::mem::take(&mut self.follows_loss), Ordering::Relaxed);
            } else {
                self.follows_loss = true;
                self.last.store(true, Ordering::Relaxed);
            }
            if result.is_some() {
                return result;
            }
        }
    }
}

impl FromStr for Automaton {
    type Err = Error;

    /// Reads a text that holds exactly one automaton.
    fn from_str(text: &str) -> Result<Self, Error> {
        let mut automata = Reader::new(text.as_bytes());
        let none = || Err(Error::new(ErrorKind::Syntax, "the text holds no automaton"));
        let first = automata.next().unwrap_or_else(none)?;
        match automata.next().transpose()? {
            None => Ok(first),
            Some(second) => {
                Err(Error::new(ErrorKind::Syntax, "expected one automaton only")
                    .at(second.location))
            }
        }
    }
}
