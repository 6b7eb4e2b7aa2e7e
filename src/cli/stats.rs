//! `--stats`: a line for each result, with Spot's letters.

use std::str::FromStr;
use std::time::Duration;

use itertools::Itertools;

use super::inputs::{Input, Value};
use super::report::Place;
use crate::{Formula, Location, Minimized};

const LETTERS: &str = "SsEeAaDdMmXxboFLf<>r";
const SEPARATORS: [char; 3] = [',', ';', '\t'];

#[derive(Clone)]
pub struct Format(Vec<Segment>);

#[derive(Clone, Copy, PartialEq)]
enum Segment {
    Text(char),
    Field(char),
}

/// What a line can tell.
pub struct Figures<'a> {
    pub inputs: &'a Summary,
    pub result: &'a Minimized,
    pub time: Duration,
}

/// The inputs of one result. The place and the name are those of the first.
pub struct Summary {
    pub place: Place,
    name: String,
    formula: Option<Formula>,
    /// A formula has none.
    counts: Option<Counts>,
}

#[derive(Clone, Copy)]
struct Counts {
    states: usize,
    edges: usize,
    acceptance_sets: usize,
    is_deterministic: bool,
}

impl Summary {
    pub fn of(Input { place, value, specification, .. }: &Input) -> Self {
        let (name, counts) = match value {
            Value::Automaton(automaton) => {
                let counts = Counts {
                    states: automaton.state_count(),
                    edges: automaton.edge_count(),
                    acceptance_sets: automaton.acceptance_set_count(),
                    is_deterministic: automaton.is_deterministic(),
                };
                (automaton.name().unwrap_or_default().to_owned(), Some(counts))
            }
            Value::Formula(formula) => match specification {
                Some(specification) => (specification.title().to_owned(), None),
                None => (formula.to_string(), None),
            },
        };
        let formula =
            if let Value::Formula(formula) = value { Some(Formula::clone(formula)) } else { None };
        Self { place: place.clone(), name, formula, counts }
    }

    /// The line of a formula, or where an automaton begins.
    fn location(&self) -> String {
        match self.place.location {
            Some(_) if self.formula.is_some() => (self.place.lines_before + 1).to_string(),
            Some(Location { line, column }) => format!("{line}.{column}"),
            None => "0".to_owned(),
        }
    }

    pub fn plus(self, more: Self) -> Self {
        let counts = self.counts.zip(more.counts).map(|(left, right)| Counts {
            states: left.states + right.states,
            edges: left.edges + right.edges,
            acceptance_sets: left.acceptance_sets + right.acceptance_sets,
            is_deterministic: left.is_deterministic && right.is_deterministic,
        });
        Self { counts, ..self }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let segment = |chars: &mut std::str::Chars| {
            Some(match chars.next()? {
                '%' => match chars.next() {
                    Some('%') => Ok(Segment::Text('%')),
                    Some(letter) if LETTERS.contains(letter) => Ok(Segment::Field(letter)),
                    _ => Err(format!("after % comes one of {}, or %", LETTERS.chars().join(" "))),
                },
                other => Ok(Segment::Text(other)),
            })
        };
        text.chars().batching(segment).try_collect().map(Self)
    }
}

impl Format {
    /// With each field as it is.
    pub fn text(&self, figures: &Figures) -> String {
        let text = |segment: &Segment| match *segment {
            Segment::Text(text) => text.to_string(),
            Segment::Field(letter) => figures.field(letter),
        };
        self.0.iter().map(text).collect()
    }

    /// A name stays one field of CSV: its quotes are doubled between quotes, and between commas it
    /// gets quotes if it needs them. At the start of a field it also stays text in a spreadsheet.
    pub fn line(&self, figures: &Figures) -> String {
        let (mut line, mut in_quotes) = (String::new(), false);
        for (index, &segment) in self.0.iter().enumerate() {
            match segment {
                Segment::Text(text) => {
                    in_quotes ^= text == '"';
                    line.push(text);
                }
                // These are fields of a table already.
                Segment::Field(letter @ ('<' | '>')) => line += &figures.field(letter),
                Segment::Field(letter) => {
                    let mut value = figures.field(letter);
                    if is_spreadsheet_formula(&value) && self.begins_field(&line, in_quotes) {
                        value.insert(0, '\'');
                    }
                    if in_quotes {
                        line += &value.replace('"', "\"\"");
                    } else if self
                        .separator_around(index)
                        .is_some_and(|separator| value.contains([separator, '"', '\n', '\r']))
                    {
                        line.extend(["\"", &value.replace('"', "\"\""), "\""]);
                    } else {
                        line += &value;
                    }
                }
            }
        }
        line + "\n"
    }

    /// The separator, if the segment at `index` is a column of its own.
    fn separator_around(&self, index: usize) -> Option<char> {
        let sides = [index.checked_sub(1), Some(index + 1)].map(|at| self.0.get(at?));
        match sides.into_iter().flatten().all_equal_value() {
            Ok(&Segment::Text(separator)) if SEPARATORS.contains(&separator) => Some(separator),
            _ => None,
        }
    }

    /// Whether what follows `line` is the first text of a field. A format without separators or
    /// quotes is no table.
    fn begins_field(&self, line: &str, in_quotes: bool) -> bool {
        let before = if in_quotes { line.strip_suffix('"') } else { Some(line) };
        let is_table = in_quotes || SEPARATORS.iter().any(|&c| self.0.contains(&Segment::Text(c)));
        is_table && before.is_some_and(|text| text.is_empty() || text.ends_with(SEPARATORS))
    }
}

/// As it was given, unless that was in LBT's syntax.
fn in_spot_syntax(formula: &Formula) -> String {
    let (given, spelled) = (formula.to_string(), formula.to_spot().ok());
    let is_infix = given.parse::<Formula>().is_ok_and(|again| again.to_spot().ok() == spelled);
    spelled.filter(|_| !is_infix).unwrap_or(given)
}

/// Whether a spreadsheet would evaluate the text. The `-` of standard input is harmless.
fn is_spreadsheet_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) && text != "-"
}

impl Figures<'_> {
    fn field(&self, letter: char) -> String {
        let Self { inputs, result, .. } = self;
        let neighbours = inputs.place.neighbours.as_ref();
        let flag = |value: bool| u8::from(value).to_string();
        let count = |select: fn(Counts) -> usize| {
            inputs.counts.map(|counts| select(counts).to_string()).unwrap_or_default()
        };
        match letter {
            'S' => count(|counts| counts.states),
            's' => result.state_count().to_string(),
            'E' => count(|counts| counts.edges),
            'e' => result.edge_count().to_string(),
            'A' => count(|counts| counts.acceptance_sets),
            'a' => result.acceptance_set_count().to_string(),
            'D' => inputs.counts.map(|counts| flag(counts.is_deterministic)).unwrap_or_default(),
            'd' => flag(result.is_deterministic()),
            'M' => inputs.name.clone(),
            'm' => result.name().unwrap_or_default().to_owned(),
            'X' | 'x' => result.propositions().len().to_string(),
            'b' => result.lower_bound().to_string(),
            'o' => flag(result.lower_bound() == result.state_count()),
            'F' => inputs.place.file.to_string(),
            'L' => inputs.location(),
            'f' => inputs.formula.as_ref().map(in_spot_syntax).unwrap_or_default(),
            '<' => neighbours.map(|row| row.before.clone()).unwrap_or_default(),
            '>' => neighbours.map(|row| row.after.clone()).unwrap_or_default(),
            _ => format!("{:.6}", self.time.as_secs_f64()),
        }
    }
}
