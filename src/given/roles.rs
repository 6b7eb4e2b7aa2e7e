//! Who sets which signal, and who moves first.

use crate::ground::game::Player;

/// What the inputs behind a language declare about its game. It travels through all operations.
///
/// Combining languages only collects their declarations, since the words do not depend on them.
/// Where they disagree, a game is refused until [`Signals`](crate::Signals) settle the matter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Roles {
    /// The declared inputs. `None` stands for all that are no outputs, as in `controllable-AP:`.
    pub inputs: Option<Vec<String>>,
    /// The declared outputs. `None` if nothing is declared.
    pub outputs: Option<Vec<String>>,
    /// Some specification lets the environment move first.
    pub is_mealy: bool,
    /// Some specification lets the system move first.
    pub is_moore: bool,
    /// The outputs stand under an `X` that was not written, as TLSF's `TARGET: Moore` asks. So the
    /// words only fit a game with these outputs, in which the system moves first.
    pub has_delayed_outputs: bool,
}

impl Roles {
    /// Whether the specifications disagree on who moves first.
    pub fn mixes_semantics(&self) -> bool {
        self.is_mealy && self.is_moore
    }

    /// Who is declared to set `name`. `None` if nobody is, or both are.
    pub(crate) fn owner(&self, name: &String) -> Option<Player> {
        let is_output = self.outputs.as_ref()?.contains(name);
        let is_input = self.inputs.as_ref().map_or(!is_output, |inputs| inputs.contains(name));
        (is_input != is_output).then_some(if is_output { Player::Even } else { Player::Odd })
    }

    /// The outputs, if `controllable-AP:` would tell the whole game. It cannot say that the system
    /// moves first, and it makes an input of every other proposition.
    pub(crate) fn controllable(&self, propositions: &[String]) -> Option<Vec<usize>> {
        let outputs = self.outputs.as_ref().filter(|_| !self.is_moore)?;
        propositions.iter().try_for_each(|name| self.owner(name).map(drop))?;
        outputs.iter().map(|output| propositions.iter().position(|name| name == output)).collect()
    }

    /// Adds the declarations of `other`. Each side comes with its propositions.
    pub(crate) fn join(&mut self, names: &[String], other: &Self, other_names: &[String]) {
        if self.inputs.is_some() || other.inputs.is_some() {
            self.inputs = Some(union(self.inputs_among(names), &other.inputs_among(other_names)));
        }
        if let Some(outputs) = &other.outputs {
            self.outputs = Some(union(self.outputs.take().unwrap_or_default(), outputs));
        }
        self.is_mealy |= other.is_mealy;
        self.is_moore |= other.is_moore;
        self.has_delayed_outputs |= other.has_delayed_outputs;
    }

    fn inputs_among(&self, names: &[String]) -> Vec<String> {
        let is_input = |name: &&String| self.owner(name) == Some(Player::Odd);
        self.inputs.clone().unwrap_or_else(|| names.iter().filter(is_input).cloned().collect())
    }
}

fn union(mut names: Vec<String>, more: &[String]) -> Vec<String> {
    for name in more {
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    names
}
