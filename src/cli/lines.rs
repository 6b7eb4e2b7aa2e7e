//! The lines of a file of formulas or signals, without their comments.

use std::io::{self, BufRead, ErrorKind};

use encoding_rs::WINDOWS_1252;

/// A formula may be as long as an automaton.
pub const MOST_BYTES: usize = 1 << 30;

/// Gives each line that holds more than blanks and comments, as soon as it has ended.
pub struct Lines<R> {
    source: R,
    /// How many have been read.
    pub count: usize,
    /// The last one ended in CR, so an LF may still belong to it.
    is_after_return: bool,
    /// How many `/*` are open.
    depth: usize,
    /// The lines before the outermost of them.
    opened: usize,
}

/// UTF-8, or else Latin-1 as Windows extends it.
pub fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|not| WINDOWS_1252.decode(not.as_bytes()).0.into_owned())
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self { source, count: 0, is_after_return: false, depth: 0, opened: 0 }
    }

    /// The next such line. It, or the error, is in line [`Self::count`].
    pub fn content(&mut self) -> Result<Option<String>, String> {
        while let Some(line) = self.verbatim()? {
            if let Some(formula) = self.without_comments(line) {
                return Ok(Some(formula));
            }
        }
        if self.depth > 0 {
            self.count = self.opened + 1;
            return Err("a comment in this line is never closed".to_owned());
        }
        Ok(None)
    }

    /// The next line, whatever it holds.
    pub fn verbatim(&mut self) -> Result<Option<String>, String> {
        self.count += 1;
        match self.line().map_err(|error| format!("cannot read: {error}"))? {
            Some(line) if line.len() > MOST_BYTES => {
                Err(format!("this line has more than {MOST_BYTES} bytes"))
            }
            line => Ok(line.map(decode)),
        }
    }

    /// A line ends in LF, CR, or both.
    fn line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        while line.len() <= MOST_BYTES {
            let block = match self.source.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Ok([]) if line.is_empty() => return Ok(None),
                Ok([]) => break,
                block => block?,
            };
            if std::mem::take(&mut self.is_after_return) && block[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', block);
            line.extend(&block[..end.unwrap_or(block.len())]);
            self.is_after_return = end.is_some_and(|end| block[end] == b'\r');
            let used = end.map_or(block.len(), |end| end + 1);
            self.source.consume(used);
            if end.is_some() {
                break;
            }
        }
        Ok(Some(line))
    }

    /// `None` if nothing else is in the line. A `/* */` within the line is left to the parser, and
    /// the end of one from an earlier line becomes blanks, which keeps the columns.
    fn without_comments(&mut self, mut line: String) -> Option<String> {
        let bytes = line.as_bytes();
        let (mut start, mut end, mut at) = (0, line.len(), 0);
        let (mut is_inherited, mut is_quoted, mut has_formula) = (self.depth > 0, false, false);
        while at < bytes.len() {
            at += match &bytes[at..] {
                [b'/', b'*', ..] if !is_quoted => {
                    if self.depth == 0 {
                        (self.opened, end) = (self.count - 1, at);
                    }
                    self.depth += 1;
                    2
                }
                [b'*', b'/', ..] if self.depth > 0 => {
                    self.depth -= 1;
                    if self.depth == 0 {
                        end = bytes.len();
                        if std::mem::take(&mut is_inherited) {
                            start = at + 2;
                        }
                    }
                    2
                }
                _ if self.depth > 0 => 1,
                rest if !is_quoted && begins_comment(&bytes[..at], rest, has_formula) => {
                    end = at;
                    break;
                }
                // Joined files have byte-order marks between their lines.
                [0xEF, 0xBB, 0xBF, ..] => 3,
                rest => {
                    has_formula |= !rest[0].is_ascii_whitespace();
                    is_quoted ^= rest[0] == b'"';
                    // An escape in a string, or the operator `\/`.
                    let is_pair = rest[0] == b'\\' && (is_quoted || rest.get(1) == Some(&b'/'));
                    1 + usize::from(is_pair)
                }
            };
        }
        has_formula.then(|| {
            line.truncate(end);
            line.replace_range(..start, &" ".repeat(line[..start].chars().count()));
            line
        })
    }
}

/// Cutting `a#1` or PSL's `a ##1 b` short would silently leave another formula.
fn begins_comment(before: &[u8], rest: &[u8], has_formula: bool) -> bool {
    match rest {
        [b'/', b'/', ..] => true,
        [b'#', b'#', b'0'..=b'9' | b'[', ..] if has_formula => false,
        [b'#', after @ ..] => {
            let is_gap = |byte: Option<&u8>| byte.is_none_or(|byte| b" \t)".contains(byte));
            !has_formula || is_gap(before.last()) || is_gap(after.first())
        }
        _ => false,
    }
}
