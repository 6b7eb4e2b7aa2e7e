//! Names, letters and lasso words in Spot's syntax.

use itertools::Itertools;

use crate::automaton::{Alphabet, quoted};
use crate::letters::{Lasso, Letter};

/// A proposition, in quotes unless Spot would read it as one without them.
pub fn name(name: &str) -> String {
    let keyword = |word: &&str| name.to_ascii_lowercase().starts_with(word);
    let plain = name.starts_with(|c: char| c.is_ascii_lowercase() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !["true", "false", "xor", "cycle", "first_match"].iter().any(keyword);
    if plain { name.to_owned() } else { quoted(name) }
}

/// Gives every proposition a value, so that the text stands for one letter.
pub fn letter(alphabet: &Alphabet, letter: &Letter) -> String {
    if alphabet.explicit {
        return name(&alphabet.names[alphabet.decode(|variable| letter.holds(variable))]);
    }
    if alphabet.names.is_empty() {
        return "1".to_owned();
    }
    let sign = |variable| if letter.holds(variable) { "" } else { "!" };
    (0..)
        .zip(&alphabet.names)
        .map(|(variable, ap)| format!("{}{}", sign(variable), name(ap)))
        .join(" & ")
}

pub fn lasso(alphabet: &Alphabet, word: &Lasso) -> String {
    let prefix = word.prefix.iter().map(|each| letter(alphabet, each) + "; ").join("");
    format!("{prefix}cycle{{{}}}", word.cycle.iter().map(|each| letter(alphabet, each)).join("; "))
}
