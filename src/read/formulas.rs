//! The two kinds of formula in HOA: labels and acceptance conditions.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::delimited;
use rustc_hash::FxHashMap;

use super::expression::Algebra;
use super::fault::{Input, Parsed, Problem, within};
use super::token::{alias_name, decode, expect, identifier, index, integer, symbol};
use crate::automaton::{Alphabet, Mark, Term, TermId};
use crate::graph::Interner;
use crate::id::Id;
use crate::letters::{Diagram, Diagrams, Label};
use crate::limits::Result;

const OPERAND: &str = "a proposition's number, an alias, `t`, `f`, `!` or `(`";

fn boolean(input: Input) -> Parsed<bool> {
    identifier.map_opt(|name| matches!(name, b"t" | b"f").then(|| name == b"t")).parse(input)
}

pub struct Labels<'t> {
    pub diagrams: &'t mut Diagrams,
    pub aliases: FxHashMap<&'t [u8], Label>,
    pub alphabet: &'t Alphabet,
    /// Each proposition and its negation, since most labels are sums of products of these.
    pub literals: Vec<[Label; 2]>,
}

impl<'t> Labels<'t> {
    pub fn new(diagrams: &'t mut Diagrams, alphabet: &'t Alphabet) -> Result<Self> {
        let mut literals = Vec::new();
        for index in 0..alphabet.names.len() {
            let atom = alphabet.atom(diagrams, index)?;
            literals.push([atom, diagrams.not(atom)?]);
        }
        Ok(Self { diagrams, aliases: FxHashMap::default(), alphabet, literals })
    }

    /// The label of the edge at `position` in a state whose edges have none.
    pub fn implicit(&mut self, position: usize) -> Result<Label> {
        if self.alphabet.explicit {
            return Ok(self.literals[position][0]);
        }
        let literals = self.literals.iter().enumerate();
        let mut cube: Vec<_> = literals.map(|(bit, both)| both[!(position >> bit) & 1]).collect();
        self.diagrams.all(&mut cube)
    }
}

impl Algebra for Labels<'_> {
    type Value = Label;

    fn atom<'a>(&mut self, input: Input<'a>) -> Parsed<'a, Label> {
        match input.first() {
            Some(b'0'..=b'9') => {
                let what = if self.alphabet.explicit { "letter" } else { "proposition" };
                let (rest, index) = index(what, self.literals.len())(input)?;
                Ok((rest, self.literals[index as usize][0]))
            }
            Some(b'@') => {
                let (rest, name) = expect(OPERAND, alias_name)(input)?;
                let unknown = || Problem::UnknownAlias(decode(name).into()).at(input);
                Ok((rest, *self.aliases.get(name).ok_or_else(unknown)?))
            }
            _ => expect(OPERAND, boolean.map(|value| Diagram::leaf(value.into())))(input),
        }
    }

    fn not(&mut self, label: Label) -> Result<Label> {
        match self.literals.get(self.diagrams.variable(label) as usize) {
            Some(&[atom, negation]) if atom == label => Ok(negation),
            _ => self.diagrams.not(label),
        }
    }

    fn all(&mut self, labels: &mut [Label]) -> Result<Label> {
        self.diagrams.all(labels)
    }

    fn any(&mut self, labels: &[Label]) -> Result<Label> {
        self.diagrams.any(labels)
    }
}

/// Finds the end of a label. An alias may come before the `AP:` line that gives it a meaning.
pub struct Skipped;

impl Algebra for Skipped {
    type Value = ();

    fn atom<'a>(&mut self, input: Input<'a>) -> Parsed<'a, ()> {
        expect(OPERAND, alt((integer.map(drop), alias_name.map(drop), boolean.map(drop))))(input)
    }

    fn not(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    fn all(&mut self, _: &mut [()]) -> Result<()> {
        Ok(())
    }

    fn any(&mut self, _: &[()]) -> Result<()> {
        Ok(())
    }
}

/// An acceptance condition under construction.
#[derive(Default)]
pub struct Condition {
    pub set_count: usize,
    pub terms: Vec<Term>,
    /// The set behind each mark, and whether the mark is for the edges outside it.
    pub marks: Interner<(u32, bool), Mark>,
}

impl Condition {
    fn add(&mut self, term: Term) -> Result<TermId> {
        self.terms.push(term);
        Ok(TermId::new(self.terms.len() - 1))
    }
}

impl Algebra for Condition {
    type Value = TermId;
    const NEGATION: bool = false;

    fn atom<'a>(&mut self, input: Input<'a>) -> Parsed<'a, TermId> {
        const ATOM: &str = "`Inf(…)`, `Fin(…)`, `t`, `f` or `(`";
        let (rest, name) = expect(ATOM, identifier)(input)?;
        let (rest, term) = match name {
            b"t" => (rest, Term::All(Vec::new())),
            b"f" => (rest, Term::Any(Vec::new())),
            b"Inf" | b"Fin" => {
                let set = expect("an acceptance set", index("acceptance set", self.set_count));
                let (open, close) = (expect("`(`", symbol("(")), expect("`)`", symbol(")")));
                let (rest, (negation, set)) =
                    delimited(open, (opt(symbol("!")), set), close).parse(rest)?;
                let mark = self.marks.intern((set, negation.is_some()));
                (rest, if name == b"Inf" { Term::Inf(mark) } else { Term::Fin(mark) })
            }
            _ => return Err(Problem::Expected(ATOM).at(input)),
        };
        Ok((rest, within(input, self.add(term))?))
    }

    /// Never called: see [`Algebra::NEGATION`].
    fn not(&mut self, term: TermId) -> Result<TermId> {
        Ok(term)
    }

    fn all(&mut self, terms: &mut [TermId]) -> Result<TermId> {
        if let [term] = *terms { Ok(term) } else { self.add(Term::All(terms.to_vec())) }
    }

    fn any(&mut self, terms: &[TermId]) -> Result<TermId> {
        if let [term] = *terms { Ok(term) } else { self.add(Term::Any(terms.to_vec())) }
    }
}
