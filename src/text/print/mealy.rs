//! Mealy machines, in HOA and in DOT.

use itertools::Itertools;

use super::dot::{escaped, string};
use super::hoa::{aliases, preamble};
use super::labels::{LabelTexts, Syntax};
use super::{dot, hoa};
use crate::given::automaton::About;
use crate::ground::graph::Table;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::Diagrams;
use crate::ground::limits::{self, Result, Stop};

pub struct Mealy<'a> {
    pub about: &'a About,
    pub outputs: &'a [u32],
    /// For each block of inputs, the target and the value of each output.
    pub rows: Table<(StateId, Vec<bool>)>,
    pub diagrams: Diagrams,
}

impl Mealy<'_> {
    pub fn hoa(&self) -> Result<String> {
        let syntax = hoa::syntax(self.about);
        let (labels, mut text) = (self.labels(&syntax)?, preamble(self.about, self.rows.len()));
        text += "acc-name: all\nAcceptance: 0 t\n";
        text += "properties: trans-labels explicit-labels state-acc deterministic\n";
        let outputs = self.outputs.iter().map(|output| format!(" {output}")).join("");
        text += &format!("controllable-AP:{outputs}\n{}--BODY--\n", aliases(&labels));
        for state in self.rows.states() {
            text += &format!("State: {}\n", state.index());
            self.edges(&mut text, state, &labels, &syntax, |inputs, outputs, target| {
                format!("[({inputs})&({outputs})] {target}\n")
            })?;
        }
        Ok(text + "--END--\n")
    }

    pub fn dot(&self) -> Result<String> {
        let syntax = dot::syntax(self.about);
        let labels = self.labels(&syntax)?;
        let title = title(self.about.name.as_deref().unwrap_or_default());
        let mut text = dot::preamble(title.iter().map(|line| escaped(line)), &labels);
        for state in self.rows.states() {
            self.edges(&mut text, state, &labels, &syntax, |inputs, outputs, target| {
                let label = string(&format!("{inputs} / {outputs}"));
                format!("  {} -> {target} [label={label}]\n", state.index())
            })?;
        }
        Ok(text + "}\n")
    }

    fn labels(&self, syntax: &Syntax) -> Result<LabelTexts> {
        let row = |state| (self.rows.split(state), 0..self.rows[state].len());
        LabelTexts::new(&self.diagrams, &self.about.alphabet, self.rows.states().map(row), syntax)
    }

    fn edges(
        &self,
        text: &mut String,
        state: StateId,
        labels: &LabelTexts,
        syntax: &Syntax,
        line: impl Fn(&str, &str, usize) -> String,
    ) -> Result<()> {
        let label = labels.row(self.rows.split(state));
        let literal = |(&output, &value): (&u32, &bool)| {
            format!("{}{}", if value { "" } else { "!" }, syntax.names[output as usize])
        };
        for (block, (target, values)) in self.rows[state].iter().enumerate() {
            let outputs = self.outputs.iter().zip(values).map(literal).join(syntax.and);
            let outputs = if values.is_empty() { syntax.truth } else { &outputs };
            *text += &line(label(block), outputs, target.index());
            if text.len() > limits::TEXT_BYTES {
                return Err(Stop::Output);
            }
        }
        Ok(())
    }
}

/// The start of a name, in a few short lines. Graphviz makes a drawing as wide as its title.
fn title(name: &str) -> Vec<String> {
    const WIDTH: usize = 60;
    const LINES: usize = 3;
    let (mut lines, mut rest) = (Vec::new(), name.trim());
    while !rest.is_empty() && lines.len() < LINES {
        let end = match rest.char_indices().nth(WIDTH) {
            Some((full, _)) => rest[..full].rfind(' ').unwrap_or(full),
            None => rest.len(),
        };
        let is_cut = lines.len() + 1 == LINES && end < rest.len();
        lines.push(format!("{}{}", &rest[..end], if is_cut { " …" } else { "" }));
        rest = rest[end..].trim_start();
    }
    lines
}
