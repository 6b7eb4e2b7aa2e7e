//! The text of each block of a split.

use std::iter::once;

use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use crate::given::automaton::Alphabet;
use crate::ground::letters::{
    BlockSets, Diagram, Diagrams, Isop, LetterSet, Literal, NO_VARIABLE, Split,
};
use crate::ground::limits::{self, Result, Stop};
use crate::ways_out::present::Minimized;

/// How a format writes a label.
pub struct Syntax {
    /// One for each proposition or explicit letter.
    pub names: Vec<String>,
    pub and: &'static str,
    pub or: &'static str,
    pub truth: &'static str,
    /// Whether a long sum of products may be replaced by aliases.
    pub has_aliases: bool,
}

/// The labels of all printed edges of an automaton.
pub struct LabelTexts {
    texts: Vec<String>,
    /// For each split, the text of each block that is printed.
    blocks: FxHashMap<Split, Vec<Option<u32>>>,
    /// The definitions of `@0`, `@1` and so on.
    pub aliases: Vec<String>,
}

struct Speller<'a> {
    alphabet: &'a Alphabet,
    syntax: &'a Syntax,
    sets: BlockSets<'a>,
    isop: Isop,
    /// For each proposition, `&!name` and `&name`.
    literals: Vec<[String; 2]>,
    /// Scratch space for the text of a label.
    text: String,
    known: FxHashMap<LetterSet, u32>,
    alias_of: FxHashMap<LetterSet, usize>,
    size: usize,
    labels: LabelTexts,
}

impl LabelTexts {
    pub fn of(automaton: &Minimized, syntax: &Syntax) -> Result<Self> {
        let row = |state| {
            let blocks = Either::Left(automaton.moves(state).map(|(block, _)| block));
            let jumps =
                automaton.jumps(state).map(|(split, block, _)| (split, Either::Right(once(block))));
            once((automaton.flat.rows.split(state), blocks)).chain(jumps)
        };
        Self::new(
            &automaton.diagrams,
            &automaton.about.alphabet,
            automaton.shown_states().flat_map(row),
            syntax,
        )
    }

    /// `rows` has each split with the blocks that are printed.
    pub fn new(
        diagrams: &Diagrams,
        alphabet: &Alphabet,
        rows: impl Iterator<Item = (Split, impl Iterator<Item = usize>)>,
        syntax: &Syntax,
    ) -> Result<Self> {
        let mut speller = Speller {
            alphabet,
            syntax,
            sets: BlockSets::new(diagrams),
            isop: if syntax.has_aliases {
                Isop::default()
            } else {
                Isop::up_to(limits::TEXT_BYTES as u32 / 2)
            },
            literals: (syntax.names.iter())
                .map(|name| ["!", ""].map(|sign| [syntax.and, sign, name].concat()))
                .collect(),
            text: String::new(),
            known: FxHashMap::default(),
            alias_of: FxHashMap::default(),
            size: 0,
            labels: Self { texts: Vec::new(), blocks: FxHashMap::default(), aliases: Vec::new() },
        };
        for (split, blocks) in rows {
            let known = speller.labels.blocks.entry(split).or_default();
            let new = blocks.filter(|&block| {
                known.resize(known.len().max(block + 1), None);
                known[block].is_none()
            });
            for block in new.collect_vec() {
                let label = speller.sets.of(split, block)?;
                let text = speller.text(label)?;
                speller.labels.blocks.entry(split).or_default()[block] = Some(text);
            }
        }
        Ok(speller.labels)
    }

    /// The texts of a split's blocks.
    pub fn row<'a>(&'a self, split: Split) -> impl Fn(usize) -> &'a str {
        let blocks = &self.blocks[&split];
        move |block| blocks[block].map_or("", |text| &self.texts[text as usize])
    }
}

impl Speller<'_> {
    fn text(&mut self, label: LetterSet) -> Result<u32> {
        if let Some(&known) = self.known.get(&label) {
            return Ok(known);
        }
        let (Syntax { names, and, or, truth, has_aliases }, alphabet) =
            (self.syntax, self.alphabet);
        let text = if label == Diagram::TRUE {
            (*truth).to_owned()
        } else if alphabet.explicit {
            alphabet.letters_in(&self.sets.scratch, label).map(|at| &names[at]).join(or)
        } else if let Some(sum) = self.isop.between(&mut self.sets.scratch, label, label)? {
            // Each product begins with the literals that it shares with the one before, and their
            // text is copied at once. `last` has those literals, each with the end of its text.
            let (text, mut last, mut start) = (&mut self.text, Vec::<(Literal, usize)>::new(), 0);
            text.clear();
            self.isop.products(sum, &mut |product| {
                last.truncate(last.iter().zip(product).take_while(|(a, b)| a.0 == **b).count());
                text.push_str(if text.is_empty() { "" } else { or });
                let before = std::mem::replace(&mut start, text.len());
                text.extend_from_within(before..before + last.last().map_or(0, |&(_, end)| end));
                for &literal in &product[last.len()..] {
                    let spelled =
                        &self.literals[literal.variable as usize][usize::from(literal.value)];
                    text.push_str(if last.is_empty() { &spelled[and.len()..] } else { spelled });
                    last.push((literal, text.len() - start));
                }
            });
            text.clone()
        } else if *has_aliases {
            self.alias(label)
        } else {
            return Err(Stop::Output);
        };
        self.size += text.len();
        if self.size > limits::TEXT_BYTES {
            return Err(Stop::Output);
        }
        self.known.insert(label, self.labels.texts.len() as u32);
        self.labels.texts.push(text);
        Ok(self.labels.texts.len() as u32 - 1)
    }

    /// Names every node of the label's diagram, which takes space linear in it.
    fn alias(&mut self, label: LetterSet) -> String {
        let variable = self.sets.scratch.variable(label);
        if variable == NO_VARIABLE {
            return self.syntax.truth.to_owned();
        }
        if !self.alias_of.contains_key(&label) {
            let Syntax { names, and, or, .. } = self.syntax;
            let branches = ["!", ""].into_iter().zip(self.sets.scratch.cofactors(label, variable));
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
