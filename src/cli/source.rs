//! Opening a file, and telling TLSF by its first words.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::lines::{MOST_BYTES, decode};
use crate::Formula;

/// How many bytes of comments may come before `INFO`, unless `--tlsf` is given.
const LONGEST_OPENING: usize = 1 << 24;
/// How much is read at a time while looking for it. One block nearly always decides.
const BLOCK_BYTES: usize = 4096;

/// A file or standard input, with UTF-16 turned into UTF-8. Its errors are messages for users.
pub struct Source {
    /// What has been looked at.
    start: Vec<u8>,
    rest: Box<dyn Read + Send>,
}

fn unreadable(error: io::Error) -> String {
    format!("cannot read: {error}")
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, String> {
        let bytes: Box<dyn Read + Send> = if path.as_os_str() == "-" {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(|error| {
                let hint = if is_formula(&path.to_string_lossy()) {
                    "; a formula goes after -f"
                } else {
                    ""
                };
                format!("cannot open: {error}{hint}")
            })?)
        };
        let rest = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
        Ok(Self { start: Vec::new(), rest: Box::new(rest) })
    }

    /// Whether a section of TLSF follows the opening comments. It waits for no more input than it
    /// needs, since the writer of a pipe may be waiting for our answer.
    pub fn is_tlsf(&mut self) -> Result<bool, String> {
        let at = self.skip_blanks(0)?;
        for section in ["INFO", "GLOBAL", "MAIN"] {
            if self.has(at, section)? {
                let brace = self.skip_blanks(at + section.len())?;
                return self.has(brace, "{");
            }
        }
        Ok(false)
    }

    pub fn bytes(self) -> impl Read + Send {
        Cursor::new(self.start).chain(self.rest)
    }

    pub fn text(self) -> Result<String, String> {
        let mut all = Vec::new();
        self.bytes().take(MOST_BYTES as u64 + 1).read_to_end(&mut all).map_err(unreadable)?;
        if all.len() > MOST_BYTES {
            return Err(format!("this file has more than {MOST_BYTES} bytes"));
        }
        Ok(decode(all))
    }

    /// The offset after the blanks and comments that begin at `at`.
    fn skip_blanks(&mut self, mut at: usize) -> Result<usize, String> {
        let (mut depth, mut is_in_line_comment) = (0_usize, false);
        while let Some(byte) = self.byte(at)? {
            if is_in_line_comment {
                is_in_line_comment = !matches!(byte, b'\n' | b'\r');
            } else if self.has(at, "/*")? {
                (depth, at) = (depth + 1, at + 1);
            } else if depth > 0 {
                if self.has(at, "*/")? {
                    (depth, at) = (depth - 1, at + 1);
                }
            } else if self.has(at, "//")? {
                is_in_line_comment = true;
            } else if self.has(at, "\u{a0}")? {
                at += 1;
            } else if !byte.is_ascii_whitespace() {
                break;
            }
            at += 1;
        }
        Ok(at)
    }

    fn has(&mut self, at: usize, text: &str) -> Result<bool, String> {
        for (offset, byte) in text.bytes().enumerate() {
            if self.byte(at + offset)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn byte(&mut self, at: usize) -> Result<Option<u8>, String> {
        while self.start.len() <= at && at < LONGEST_OPENING {
            let mut block = [0; BLOCK_BYTES];
            match self.rest.read(&mut block) {
                Ok(0) => {
                    // A terminal would wait for more after its end.
                    self.rest = Box::new(io::empty());
                    break;
                }
                Ok(count) => self.start.extend(&block[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(error)),
            }
        }
        Ok(self.start.get(at).copied())
    }
}

/// Whether the name of a file that cannot be opened was probably meant for `-f`.
fn is_formula(name: &str) -> bool {
    let is_like_a_path = name.contains('.') && !name.contains(['(', '&', '|', '>', '!']);
    let has_operators = |formula: Formula| formula.propositions() != [name];
    !is_like_a_path && name.parse().is_ok_and(has_operators)
}
