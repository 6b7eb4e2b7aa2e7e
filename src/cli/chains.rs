//! Gathering the automata of a stream into chains.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::inputs::{self, Item, Text};
use super::report::{Report, Status};
use crate::Automaton;

pub struct Chain {
    pub file: Arc<str>,
    pub levels: Vec<Automaton>,
}

pub fn chains(
    files: &[PathBuf],
) -> Result<impl Iterator<Item = Item<Chain>> + Send + use<>, Report> {
    Ok(inputs::paths(files)?.into_iter().flat_map(|path| {
        let (mut texts, mut gatherer) = (inputs::texts_of(&path).fuse(), Gatherer::default());
        std::iter::from_fn(move || {
            while gatherer.ready.is_empty() {
                let Some(text) = texts.next() else {
                    gatherer.close();
                    break;
                };
                gatherer.take(text);
            }
            gatherer.ready.pop_front()
        })
    }))
}

/// Cuts a stream where `chain-level:` says so. Whether a chain is whole is for `rebuild` to tell.
#[derive(Default)]
struct Gatherer {
    open: Option<Chain>,
    /// A level of the current chain was malformed, and that has been reported.
    spoiled: bool,
    /// The last automaton was aborted.
    follows_gap: bool,
    ready: VecDeque<Item<Chain>>,
}

impl Gatherer {
    fn take(&mut self, text: Item<Text>) {
        let (level, report) = match text {
            Ok(text) => {
                let mut report = Report::default();
                (text.parse(&mut report).map(|level| (text.file, level)), report)
            }
            Err(report) => (None, report),
        };
        if report.status == Status::Error {
            (self.open, self.spoiled) = (None, true);
        }
        let beside_gap = std::mem::replace(&mut self.follows_gap, report.is_gap) || report.is_gap;
        if !report.notes.is_empty() {
            self.ready.push_back(Err(report));
        }
        if let Some((file, level)) = level {
            self.add(file, level);
        }
        if let Some(last) = self.open.as_ref().and_then(|chain| chain.levels.last()) {
            last.has_lost_neighbour.fetch_or(beside_gap, Ordering::Relaxed);
        }
    }

    fn add(&mut self, file: Arc<str>, level: Automaton) {
        let mark = level.chain_level;
        if mark.is_some_and(|mark| mark.index == 1) {
            self.close();
            self.spoiled = false;
        }
        if !self.spoiled {
            self.open.get_or_insert(Chain { file, levels: Vec::new() }).levels.push(level);
        }
        if mark.is_some_and(|mark| mark.index == mark.count) {
            self.close();
        }
    }

    fn close(&mut self) {
        self.ready.extend(self.open.take().map(Ok));
    }
}
