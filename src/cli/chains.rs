//! Cutting a stream into chains where `chain-level:` says so. Whether each is whole is for the
//! library to tell.

use std::collections::VecDeque;

use super::inputs::{Input, Text};
use super::origins::{Origin, Origins};
use super::report::{Item, Report, Status};
use super::streams::texts_of;

/// No chain spans files, but formulas that follow each other on the command line are one.
pub fn chains(
    origins: &Origins,
) -> Result<impl Iterator<Item = Item<Vec<Input>>> + Send + use<>, Report> {
    let (reading, origins) = (origins.reading.clone(), origins.or_standard_input()?);
    let groups = origins.chunk_by(|a, b| {
        reading.conjoins() || matches!((a, b), (Origin::Formula(..), Origin::Formula(..)))
    });
    Ok(groups.map(<[Origin]>::to_vec).collect::<Vec<_>>().into_iter().flat_map(move |group| {
        let mut texts = texts_of(group, &reading).fuse();
        let mut splitter = ChainSplitter::default();
        std::iter::from_fn(move || {
            while splitter.ready.is_empty() {
                let Some(text) = texts.next() else {
                    splitter.close();
                    break;
                };
                splitter.take(text);
            }
            splitter.ready.pop_front()
        })
    }))
}

#[derive(Default)]
struct ChainSplitter {
    open: Option<Vec<Input>>,
    /// A level of the current chain was malformed, and that has been reported.
    is_malformed: bool,
    ready: VecDeque<Item<Vec<Input>>>,
}

impl ChainSplitter {
    fn take(&mut self, text: Item<Text>) {
        let (level, report) = match text {
            Ok(text) => {
                let mut report = Report::default();
                (text.parse(&mut report), report)
            }
            Err(report) => (None, report),
        };
        if report.status == Status::Error {
            (self.open, self.is_malformed) = (None, true);
        }
        if !report.notes.is_empty() {
            self.ready.push_back(Err(report));
        }
        level.into_iter().for_each(|level| self.add(level));
    }

    fn add(&mut self, level: Input) {
        let mark = level.chain_level();
        if matches!(mark, Some((1, _))) {
            self.close();
            self.is_malformed = false;
        }
        if !self.is_malformed {
            self.open.get_or_insert_default().push(level);
        }
        if mark.is_some_and(|(index, count)| index == count) {
            self.close();
        }
    }

    fn close(&mut self) {
        self.ready.extend(self.open.take().map(Ok));
    }
}
