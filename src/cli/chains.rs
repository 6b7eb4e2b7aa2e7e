//! Gathering the automata of a stream into chains.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::inputs::{self, Item, Text};
use super::report::{Report, Status};
use crate::Automaton;
use crate::automaton::ChainLevel;
use crate::error::{Error, ErrorKind};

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

#[derive(Default)]
struct Gatherer {
    open: Option<Chain>,
    /// A level of the current chain was lost, so its others would give a wrong language.
    spoiled: bool,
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
        if !report.notes.is_empty() {
            self.ready.push_back(Err(report));
        }
        if let Some((file, level)) = level {
            self.add(file, level);
        }
    }

    fn add(&mut self, file: Arc<str>, level: Automaton) {
        let mark = level.chain_level;
        if mark.is_some_and(|mark| mark.index == 1) {
            self.close();
            self.spoiled = false;
        }
        if self.spoiled {
            return;
        }
        let mut chain = self.open.take().unwrap_or(Chain { file, levels: Vec::new() });
        let first = chain.levels.first().unwrap_or(&level).chain_level;
        let expected = first.map(|first| ChainLevel { index: chain.levels.len() + 1, ..first });
        if mark != expected {
            let message = match expected {
                Some(ChainLevel { index, count }) => {
                    format!("expected `chain-level: {index} {count}`")
                }
                None => "either all levels of a chain have `chain-level:`, or none".to_owned(),
            };
            return self.refuse(&chain.file, &level, message);
        }
        chain.levels.push(level);
        if mark.is_some_and(|mark| mark.index == mark.count) {
            self.ready.push_back(Ok(chain));
        } else {
            self.open = Some(chain);
        }
    }

    fn close(&mut self) {
        let Some(chain) = self.open.take() else { return };
        match chain.levels.last().and_then(|last| Some((last, last.chain_level?))) {
            None => self.ready.push_back(Ok(chain)),
            Some((last, ChainLevel { index, count })) => {
                self.refuse(
                    &chain.file,
                    last,
                    format!("the chain ends after level {index} of {count}"),
                );
            }
        }
    }

    fn refuse(&mut self, file: &str, level: &Automaton, message: String) {
        let error = Error::new(ErrorKind::NotAChain, message).at(level.location);
        self.ready.push_back(Err(Report::of_error(file, &error)));
        self.spoiled = true;
    }
}
