//! Bringing languages onto one alphabet, with propositions matched by name.

use super::Language;
use super::language::{Words, mixed_traces};
use crate::given::automaton::{About, Alphabet};
use crate::ground::error::{Error, ErrorKind};
use crate::ground::limits;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;
use crate::ways_in::finite::Dfa;

/// The header for all languages so far. Propositions come in the order of their first appearance,
/// so the numbers given out stay valid.
#[derive(Default)]
pub struct Joint {
    pub about: About,
    count: usize,
}

impl Joint {
    /// Copies `language` into the workspace, over the joint propositions.
    pub fn load(&mut self, ws: &mut Workspace, language: &Language) -> Result<Forest, Error> {
        let variables = self.add(&language.about)?;
        Ok(language.infinite()?.stored.load(ws, variables.as_deref())?)
    }

    /// As [`Self::load`], for finite traces.
    pub fn load_dfa(&mut self, ws: &mut Workspace, language: &Language) -> Result<Dfa, Error> {
        let variables = self.add(&language.about)?;
        let Words::Finite(stored) = &language.words else { return Err(mixed_traces()) };
        Ok(stored.load(ws, variables.as_deref())?)
    }

    /// Takes in a header. Returns the joint position of each of its names, unless it is the first.
    pub fn add(&mut self, other: &About) -> Result<Option<Vec<u32>>, Error> {
        self.count += 1;
        if self.count == 1 {
            self.about = other.clone();
            return Ok(None);
        }
        if self.about.is_finite != other.is_finite {
            return Err(mixed_traces());
        }
        self.about.roles.join(&self.about.alphabet.names, &other.roles, &other.alphabet.names);
        self.about.name = None;
        self.about.is_arena |= other.is_arena;
        self.add_names(&other.alphabet).map(Some)
    }

    /// Returns the joint position of each name of `other`.
    fn add_names(&mut self, other: &Alphabet) -> Result<Vec<u32>, Error> {
        let ours = &mut self.about.alphabet;
        if (ours.explicit || other.explicit) && ours != other {
            let message =
                "automata with `Alphabet:` must all list the same letters in the same order";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let place = |name: &String| {
            ours.position(name).unwrap_or_else(|| {
                ours.names.push(name.clone());
                ours.names.len() - 1
            }) as u32
        };
        let variables = other.names.iter().map(place).collect();
        if ours.names.len() > limits::PROPOSITIONS {
            let message =
                format!("too many propositions together; the limit is {}", limits::PROPOSITIONS);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(variables)
    }
}
