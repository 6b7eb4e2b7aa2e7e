//! `--ins` and `--outs`, as in Spot's `ltlsynt`.

use std::str::FromStr;

use regex_lite::Regex;

use super::args::Synthesis;
use crate::Automaton;
use crate::error::{Error, ErrorKind};

#[derive(Clone)]
pub enum Pattern {
    Name(String),
    Expression(Regex),
}

impl FromStr for Pattern {
    type Err = regex_lite::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let between = |mark| text.strip_prefix(mark)?.strip_suffix(mark);
        match between('/') {
            Some(expression) => Regex::new(expression).map(Self::Expression),
            None => Ok(Self::Name(between('"').unwrap_or(text).to_owned())),
        }
    }
}

/// How firmly a list claims a proposition. Its name counts for more than a match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Unlisted,
    /// The list was not given, so it takes whatever the other leaves.
    Rest,
    Matched,
    Named,
}

/// `spellings` has the proposition first, then the listed names that stand for it.
fn claim(list: Option<&[Pattern]>, spellings: &[&str]) -> Claim {
    let of_pattern = |pattern: &Pattern| match pattern {
        Pattern::Name(name) if spellings.contains(&name.as_str()) => Claim::Named,
        Pattern::Expression(expression) if expression.is_match(spellings[0]) => Claim::Matched,
        _ => Claim::Unlisted,
    };
    list.map_or(Claim::Rest, |list| list.iter().map(of_pattern).max().unwrap_or(Claim::Unlisted))
}

impl Synthesis {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.ins.iter().chain(&self.outs).flatten().filter_map(|pattern| match pattern {
            Pattern::Name(name) if !name.is_empty() => Some(name.as_str()),
            _ => None,
        })
    }

    fn claims(&self, spellings: &[&str]) -> [Claim; 2] {
        [&self.ins, &self.outs].map(|list| claim(list.as_deref(), spellings))
    }

    /// A name that both lists have, whatever the automata are.
    pub fn contradiction(&self) -> Option<&str> {
        self.names().find(|name| self.claims(&[name]) == [Claim::Named; 2])
    }

    /// The automaton's outputs, unless neither list is given.
    pub fn outputs<'a>(
        &self,
        automaton: &'a Automaton,
        mut warn: impl FnMut(String),
    ) -> Result<Option<Vec<&'a str>>, Error> {
        if self.ins.is_none() && self.outs.is_none() {
            return Ok(None);
        }
        let alphabet = &automaton.about.alphabet;
        let listed: Vec<&str> = self.names().collect();
        let mut spellings: Vec<Vec<&str>> = alphabet.names.iter().map(|own| vec![&**own]).collect();
        for &name in listed.iter().filter(|name| alphabet.position(name).is_none()) {
            match automaton.signal(name, &listed)? {
                Some(index) => spellings[index].push(name),
                None => warn(format!("the automaton has no proposition {name:?}")),
            }
        }
        let mut outputs = Vec::new();
        for (index, name) in alphabet.names.iter().enumerate() {
            let [input, output] = self.claims(&spellings[index]);
            if input == output {
                let lists =
                    if input == Claim::Unlisted { "neither --ins nor" } else { "both --ins and" };
                let message = format!("the proposition {name:?} is in {lists} --outs");
                return Err(Error::new(ErrorKind::Signals, message).at(automaton.location));
            }
            outputs.extend((output > input).then_some(name.as_str()));
            let listed = automaton.about.controllable.as_ref().map(|list| list.contains(&index));
            if listed == Some(input > output) {
                warn(format!("the command line overrides `controllable-AP:` for {name:?}"));
            }
        }
        Ok(Some(outputs))
    }
}
