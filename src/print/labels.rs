//! The text of each block of a split.

use std::rc::Rc;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashMap;

use super::Minimized;
use super::isop::Isop;
use crate::letters::{Diagram, Diagrams, Label, NO_VARIABLE, Split};
use crate::limits::{self, Result, Stop};

/// How a format writes a label.
pub struct Syntax {
    /// One for each proposition or explicit letter.
    pub names: Vec<String>,
    pub and: &'static str,
    pub or: &'static str,
    pub truth: &'static str,
}

/// The labels of all printed edges of an automaton.
pub struct Labels {
    texts: Vec<String>,
    /// For each split, the text of each block that is printed.
    blocks: FxHashMap<Split, Vec<Option<u32>>>,
    /// The definitions of `@0`, `@1` and so on.
    pub aliases: Vec<String>,
}

struct Builder<'a> {
    automaton: &'a Minimized,
    syntax: &'a Syntax,
    /// An arena of its own leaves the automaton untouched.
    scratch: Diagrams,
    isop: Isop,
    /// For each node of a split, the letters that lead from it to each block.
    paths: FxHashMap<Diagram, Rc<[(u32, Label)]>>,
    path_count: usize,
    known: FxHashMap<Label, u32>,
    alias_of: FxHashMap<Label, usize>,
    size: usize,
    labels: Labels,
}

impl Labels {
    pub fn of(automaton: &Minimized, syntax: &Syntax) -> Result<Self> {
        let mut builder = Builder {
            automaton,
            syntax,
            scratch: Diagrams::default(),
            isop: Isop::default(),
            paths: FxHashMap::default(),
            path_count: 0,
            known: FxHashMap::default(),
            alias_of: FxHashMap::default(),
            size: 0,
            labels: Self { texts: Vec::new(), blocks: FxHashMap::default(), aliases: Vec::new() },
        };
        let rows = &automaton.flat.rows;
        for state in automaton.states() {
            let split = rows.split(state);
            let known =
                builder.labels.blocks.entry(split).or_insert_with(|| vec![None; rows[state].len()]);
            let new =
                automaton.moves(state).map(|step| step.0).filter(|&block| known[block].is_none());
            for block in new.collect_vec() {
                let label = builder.paths(split.diagram()?)?[block].1;
                let text = builder.text(label)?;
                builder.labels.blocks.entry(split).or_default()[block] = Some(text);
            }
        }
        Ok(builder.labels)
    }

    /// The texts of a split's blocks.
    pub fn row<'a>(&'a self, split: Split) -> impl Fn(usize) -> &'a str {
        let blocks = &self.blocks[&split];
        move |block| blocks[block].map_or("", |text| &self.texts[text as usize])
    }
}

impl Builder<'_> {
    fn paths(&mut self, diagram: Diagram) -> Result<Rc<[(u32, Label)]>> {
        if let Some(known) = self.paths.get(&diagram) {
            return Ok(known.clone());
        }
        let paths: Rc<[_]> = if let Some(block) = diagram.value() {
            Rc::new([(block, Diagram::TRUE)])
        } else {
            let variable = self.automaton.diagrams.variable(diagram);
            let [low, high] = self.automaton.diagrams.cofactors(diagram, variable);
            let (low, high) = (self.paths(low)?, self.paths(high)?);
            let merged = low.iter().merge_join_by(high.iter(), |a, b| a.0.cmp(&b.0)).map(|entry| {
                let (block, children) = match entry {
                    EitherOrBoth::Left(low) => (low.0, [low.1, Diagram::FALSE]),
                    EitherOrBoth::Right(high) => (high.0, [Diagram::FALSE, high.1]),
                    EitherOrBoth::Both(low, high) => (low.0, [low.1, high.1]),
                };
                Ok((block, self.scratch.node(variable, children)?))
            });
            merged.collect::<Result<_>>()?
        };
        self.path_count += paths.len();
        if self.path_count > limits::EDGES {
            return Err(Stop::Diagram);
        }
        self.paths.insert(diagram, paths.clone());
        Ok(paths)
    }

    fn text(&mut self, label: Label) -> Result<u32> {
        if let Some(&known) = self.known.get(&label) {
            return Ok(known);
        }
        let (Syntax { names, or, truth, .. }, alphabet) =
            (self.syntax, &self.automaton.about.alphabet);
        let mut text = String::new();
        if label == Diagram::TRUE {
            text += truth;
        } else if alphabet.explicit {
            let holds =
                |&at: &usize| self.scratch.evaluate(label, |v| alphabet.code_has(at, v)) == 1;
            text = (0..names.len()).filter(holds).map(|letter| &names[letter]).join(or);
        } else if let Some(sum) = self.isop.between(&mut self.scratch, label, label)? {
            self.isop.spell(sum, self.syntax, &mut String::new(), &mut text);
        } else {
            text = self.alias(label);
        }
        self.size += text.len();
        if self.size > limits::TEXT_BYTES {
            return Err(Stop::Output);
        }
        self.known.insert(label, self.labels.texts.len() as u32);
        self.labels.texts.push(text);
        Ok(self.labels.texts.len() as u32 - 1)
    }

    /// Names every node of the label's diagram, which takes space linear in it.
    fn alias(&mut self, label: Label) -> String {
        let variable = self.scratch.variable(label);
        if variable == NO_VARIABLE {
            return self.syntax.truth.to_owned();
        }
        if !self.alias_of.contains_key(&label) {
            let Syntax { names, and, or, .. } = self.syntax;
            let branches = ["!", ""].into_iter().zip(self.scratch.cofactors(label, variable));
            let mut products =
                branches.filter(|branch| branch.1 != Diagram::FALSE).map(|(sign, rest)| {
                    format!("{sign}{}{and}{}", names[variable as usize], self.alias(rest))
                });
            let definition = products.join(or);
            self.size += definition.len();
            self.alias_of.insert(label, self.labels.aliases.len());
            self.labels.aliases.push(definition);
        }
        format!("@{}", self.alias_of[&label])
    }
}
