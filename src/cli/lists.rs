//! The lists of `--ins` and `--outs`.

use std::str::FromStr;

use crate::{Error, Signal};

#[derive(Clone)]
pub struct SignalList(pub Vec<Signal>);

impl FromStr for SignalList {
    type Err = Error;

    fn from_str(mut text: &str) -> Result<Self, Error> {
        let mut signals = Vec::new();
        loop {
            let (entry, rest) = text.split_at(entry_length(text));
            signals.push(entry.parse()?);
            match rest.strip_prefix(',') {
                Some(rest) => text = rest,
                None => return Ok(Self(signals)),
            }
        }
    }
}

/// An entry ends at a comma, but not at one in `/g{1,2}/`, `"a,b"` or `at(1,2)`.
fn entry_length(text: &str) -> usize {
    let is_whole = |entry: &str| match entry.trim().as_bytes() {
        [mark @ (b'/' | b'"'), rest @ ..] => rest.last() == Some(mark),
        _ => entry.matches(['(', '[']).count() == entry.matches([')', ']']).count(),
    };
    let mut ends = text.match_indices(',').map(|comma| comma.0).chain([text.len()]);
    let first = text.find(',').unwrap_or(text.len());
    ends.find(|&end| is_whole(&text[..end])).unwrap_or(first)
}

/// Each is `None` if nothing lists it.
#[derive(Clone, Default)]
pub struct Lists {
    pub inputs: Option<Vec<Signal>>,
    pub outputs: Option<Vec<Signal>>,
    pub unobservable: Option<Vec<Signal>>,
}

/// All lists of a flag that may be given several times.
pub fn joined(lists: &Option<Vec<SignalList>>) -> Option<Vec<Signal>> {
    Some(lists.as_ref()?.iter().flat_map(|list| list.0.clone()).collect())
}
