//! `--stats`: a line for each result, with Spot's letters.

use std::str::FromStr;
use std::time::Duration;

use itertools::Itertools;

use crate::{Automaton, Minimized};

const LETTERS: &str = "SsEeAaDdMmXxboFr";

#[derive(Clone)]
pub struct Format(Vec<Part>);

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Text(char),
    Field(char),
}

/// What a line can tell.
pub struct Run<'a> {
    pub file: &'a str,
    /// One automaton, or the levels of a chain.
    pub inputs: &'a [Automaton],
    pub result: &'a Minimized,
    pub time: Duration,
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let part = |chars: &mut std::str::Chars| {
            Some(match chars.next()? {
                '%' => match chars.next() {
                    Some('%') => Ok(Part::Text('%')),
                    Some(letter) if LETTERS.contains(letter) => Ok(Part::Field(letter)),
                    _ => Err(format!("after % comes one of {}, or %", LETTERS.chars().join(" "))),
                },
                other => Ok(Part::Text(other)),
            })
        };
        text.chars().batching(part).try_collect().map(Self)
    }
}

impl Format {
    /// A name stays one field of CSV: its quotes are doubled between quotes, and between commas it
    /// gets quotes if it needs them.
    pub fn line(&self, run: &Run) -> String {
        let (mut line, mut in_quotes) = (String::new(), false);
        for (index, &part) in self.0.iter().enumerate() {
            match part {
                Part::Text(text) => {
                    in_quotes ^= text == '"';
                    line.push(text);
                }
                Part::Field(letter) => {
                    let value = run.field(letter);
                    let sides = [index.checked_sub(1), Some(index + 1)].map(|at| self.0.get(at?));
                    let is_column = self.0.len() > 1
                        && sides.iter().flatten().all(|&&side| side == Part::Text(','));
                    if in_quotes {
                        line += &value.replace('"', "\"\"");
                    } else if is_column && value.contains([',', '"', '\n', '\r']) {
                        line.extend(["\"", &value.replace('"', "\"\""), "\""]);
                    } else {
                        line += &value;
                    }
                }
            }
        }
        line + "\n"
    }
}

impl Run<'_> {
    fn field(&self, letter: char) -> String {
        let Self { inputs, result, .. } = self;
        let sum =
            |count: fn(&Automaton) -> usize| inputs.iter().map(count).sum::<usize>().to_string();
        let flag = |value: bool| u8::from(value).to_string();
        match letter {
            'S' => sum(Automaton::state_count),
            's' => result.state_count().to_string(),
            'E' => sum(|input| input.edge_count),
            'e' => result.edge_count().to_string(),
            'A' => sum(|input| input.set_count),
            'a' => result.acceptance_set_count().to_string(),
            'D' => flag(inputs.iter().all(|input| input.body.is_deterministic())),
            'd' => flag(result.is_deterministic()),
            // These carry over from the input.
            'M' | 'm' => result.about.name.clone().unwrap_or_default(),
            'X' | 'x' => result.about.alphabet.names.len().to_string(),
            'b' => result.lower_bound().to_string(),
            'o' => flag(result.lower_bound() == result.state_count()),
            'F' => self.file.to_owned(),
            _ => format!("{:.6}", self.time.as_secs_f64()),
        }
    }
}
