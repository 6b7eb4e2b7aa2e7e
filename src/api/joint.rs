//! Bringing languages onto one alphabet, with propositions matched by name.

use super::Language;
use crate::given::automaton::{About, Alphabet};
use crate::ground::error::{Error, ErrorKind};
use crate::ground::limits;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Forest;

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
        let other = &*language.about;
        self.count += 1;
        if self.count == 1 {
            self.about = other.clone();
            return Ok(language.minimal.stored.load(ws, None)?);
        }
        self.about.roles.join(&self.about.alphabet.names, &other.roles, &other.alphabet.names);
        let variables = self.add_names(&other.alphabet)?;
        self.about.name = None;
        self.about.is_arena |= other.is_arena;
        Ok(language.minimal.stored.load(ws, Some(&variables))?)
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
