//! Ultimately periodic words and finite traces, as users write and read them.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::{Label, Options};
use crate::given::automaton::{About, Alphabet};
use crate::given::formula::NameId;
use crate::ground::error::{Error, ErrorKind};
use crate::ground::graph::{Interner, Partial};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagram, Lasso, Letter, Letters};
use crate::ground::limits;
use crate::text::print;
use crate::text::read;

/// A prefix, followed by a cycle for ever. It displays and parses in Spot's syntax, as in
/// `a & !b; cycle{b; !a}`. A finite trace has no cycle, as in `a & !b; b`.
///
/// A letter may leave propositions open. The words that we find never do.
#[derive(Clone, Debug)]
pub struct Word(pub(super) Lasso<Label>);

impl Word {
    /// `None` if the cycle is empty.
    pub fn new(prefix: Vec<Label>, cycle: Vec<Label>) -> Option<Self> {
        (!cycle.is_empty()).then_some(Self(Lasso { prefix, cycle }))
    }

    /// A finite trace. `None` if there is no letter.
    pub fn finite(letters: Vec<Label>) -> Option<Self> {
        (!letters.is_empty()).then_some(Self(Lasso { prefix: letters, cycle: Vec::new() }))
    }

    /// The letters that come once.
    pub fn prefix(&self) -> &[Label] {
        &self.0.prefix
    }

    /// The letters that repeat. A finite trace has none.
    pub fn cycle(&self) -> &[Label] {
        &self.0.cycle
    }

    pub(super) fn of_lasso(alphabet: &Alphabet, word: &Lasso) -> Self {
        Self(word.map(|letter| Label::of_letter(alphabet, letter)))
    }

    /// Its letters over `names`, if each plainly gives a value to all of them.
    pub(super) fn fixed(&self, names: &[String]) -> Option<Lasso> {
        let letter = |label: &Label| {
            let values: FxHashMap<&str, bool> = label.literals()?.into_iter().collect();
            let values: Vec<bool> = names
                .iter()
                .map(|name| values.get(name.as_str()).copied())
                .collect::<Option<_>>()?;
            Some(Letter::of((0..).zip(values).filter_map(|(at, holds)| holds.then_some(at))))
        };
        let [prefix, cycle] = [self.prefix(), self.cycle()]
            .map(|labels| labels.iter().map(letter).collect::<Option<_>>());
        Some(Lasso { prefix: prefix?, cycle: cycle? })
    }

    pub(super) fn check_length(&self, is_finite: bool) -> Result<(), Error> {
        let message = match (self.cycle().is_empty(), is_finite) {
            (true, false) => {
                "an infinite word ends in `cycle{…}`; for finite traces, give --finite"
            }
            (false, true) => "a finite trace has no `cycle{…}`",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Syntax, message))
    }

    /// The word as a table with a state for each position. A name that `alphabet` lacks becomes
    /// one more proposition, with a warning.
    pub(super) fn positions(
        &self,
        about: &About,
        letters: &mut Letters,
        options: &Options,
    ) -> Result<Partial, Error> {
        let refuse = |message: String| Err(Error::invalid(message));
        self.check_length(about.is_finite)?;
        let alphabet = &about.alphabet;
        let mut names: Interner<&str, NameId> = alphabet.names.iter().map(String::as_str).collect();
        let mut table = Partial::default();
        let successors = (1..self.0.letters().count()).chain([self.prefix().len()]);
        for (Label(letter), next) in self.0.letters().zip(successors) {
            let mut atoms = Vec::new();
            for name in &letter.names {
                if names.find(name.as_str()).is_none() {
                    if let Some(why) = misread(name, alphabet) {
                        return refuse(format!("`{name}` in the word {why}"));
                    }
                    options.warn(format!("the automaton has no proposition {name:?}"));
                }
                let index = names.intern(name).index();
                if index == limits::PROPOSITIONS {
                    let message = format!("too many propositions; the limit is {index}");
                    return Err(Error::new(ErrorKind::Limit, message));
                }
                atoms.push(alphabet.atom(&mut letters.diagrams, index)?);
            }
            let set = letter.label(&mut letters.diagrams, &atoms)?;
            if set == Diagram::FALSE {
                return refuse(format!("no letter fits position {} of the word", table.len() + 1));
            }
            let (split, values) = letters.split_by(set)?;
            table.push(split, values.iter().map(|&value| (value == 1).then(|| StateId::new(next))));
        }
        Ok(table)
    }
}

/// Why a name that `alphabet` lacks cannot be taken for one more proposition, free to take any
/// value. Doing so would silently answer another question than the one that was meant.
fn misread(name: &str, alphabet: &Alphabet) -> Option<&'static str> {
    let operators = name.len() - name.trim_start_matches(['F', 'G', 'X']).len();
    if alphabet.explicit {
        Some("is not a letter of the automaton's `Alphabet:`")
    } else if name.contains(|c: char| !c.is_ascii() && !c.is_alphanumeric()) {
        Some("is no proposition of the automaton, and its symbols are no operators")
    } else if (1..=operators).any(|skipped| alphabet.position(&name[skipped..]).is_some()) {
        Some("is no proposition of the automaton, and a letter can have no temporal operator")
    } else {
        None
    }
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self(read::word(text)?.map(|letter| Label(letter.clone()))))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::lasso(f, &self.0)
    }
}
