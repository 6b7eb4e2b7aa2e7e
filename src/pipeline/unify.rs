//! Bringing automata onto one alphabet, with propositions matched by name.

use super::Subject;
use crate::automaton::{Alphabet, Automaton, Body};
use crate::error::{Error, ErrorKind};
use crate::graph::Table;
use crate::letters::{Import, Letters};
use crate::limits;

pub struct Unified<'a> {
    /// The propositions in the order of their first appearance.
    pub alphabet: Alphabet,
    automata: Vec<(&'a Automaton, Body)>,
}

impl<'a> Unified<'a> {
    pub fn new(
        letters: &mut Letters,
        automata: impl IntoIterator<Item = &'a Automaton>,
    ) -> Result<Self, Error> {
        let mut unified = Self { alphabet: Alphabet::default(), automata: Vec::new() };
        for automaton in automata {
            let body =
                unified.import(letters, automaton).map_err(|error| error.at(automaton.location))?;
            unified.automata.push((automaton, body));
        }
        Ok(unified)
    }

    pub fn subject(&self, index: usize) -> Subject<'_> {
        let (automaton, body) = &self.automata[index];
        Subject { body, alphabet: &self.alphabet, ..automaton.subject() }
    }

    fn import(&mut self, letters: &mut Letters, automaton: &Automaton) -> Result<Body, Error> {
        let variables = self.variables(&automaton.about.alphabet)?;
        let mut import = Import::new(&automaton.letters.diagrams, &variables);
        let (old, mut rows) = (&automaton.body.rows, Table::default());
        for state in old.states() {
            let (split, blocks) = import.split(letters, old.split(state))?;
            rows.push(*split, blocks.iter().map(|&block| old[state][block as usize]));
        }
        Ok(Body { rows, ..automaton.body.clone() })
    }

    /// Adds the names of `other`, and returns the new number of each of its variables.
    fn variables(&mut self, other: &Alphabet) -> Result<Vec<u32>, Error> {
        if self.automata.is_empty() {
            self.alphabet = other.clone();
        }
        if self.alphabet == *other {
            return Ok((0..other.variable_count() as u32).collect());
        }
        if self.alphabet.explicit || other.explicit {
            let message =
                "automata with `Alphabet:` must all list the same letters in the same order";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let mut variables = Vec::new();
        for name in &other.names {
            variables.push(self.alphabet.position(name).unwrap_or_else(|| {
                self.alphabet.names.push(name.clone());
                self.alphabet.names.len() - 1
            }) as u32);
        }
        if self.alphabet.names.len() > limits::PROPOSITIONS {
            let message =
                format!("too many propositions together; the limit is {}", limits::PROPOSITIONS);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(variables)
    }
}
