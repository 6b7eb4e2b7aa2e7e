//! Equivalence and membership.

use super::Options;
use super::unify::Unified;
use crate::automaton::{Alphabet, Automaton, Body};
use crate::decompose::{Cycles, MarkedEdge};
use crate::error::{Error, ErrorKind};
use crate::formula::{Expression, NameId};
use crate::graph::{Interner, Partial, Product};
use crate::id::{Id, StateId};
use crate::letters::{Diagram, Diagrams, Label, Lasso, Letters};
use crate::limits;
use crate::print::word;
use crate::read;
use crate::rebuild::Forest;
use crate::rebuild::compare::{Comparison, DIFFERENT};
use crate::workspace::Workspace;

/// A word that just one of two automata accepts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The word in Spot's syntax, such as `a & !b; cycle{!a & b}`.
    pub word: String,
    /// Whether it is the first automaton that accepts it.
    pub in_first: bool,
}

impl Automaton {
    /// A word that tells the two languages apart, or `None` if they are equal. Propositions are
    /// matched by name.
    ///
    /// # Errors
    ///
    /// As for [`Self::minimize`], on either automaton.
    pub fn difference(&self, other: &Self, options: &Options) -> Result<Option<Difference>, Error> {
        self.difference_blaming(other, options).map_err(|(_, error)| error)
    }

    /// As [`Self::difference`], and tells which of the two an error is about.
    pub(crate) fn difference_blaming(
        &self,
        other: &Self,
        options: &Options,
    ) -> Result<Option<Difference>, (usize, Error)> {
        let mut ws = options.workspace(Letters::default());
        let unified = Unified::new(&mut ws.letters, [self, other]).map_err(|error| (1, error))?;
        let mut forest =
            |side| unified.subject(side).minimal_forest(&mut ws, options).map_err(|e| (side, e));
        let (left, right) = (forest(0)?, forest(1)?);
        let witness = Comparison::of(&left, &right)
            .witness(&mut ws, &[[StateId::first(); 2]], &DIFFERENT)
            .map_err(|stop| (0, Error::from(stop).at(self.location)))?;
        Ok(witness.map(|witness| Difference {
            word: word::lasso(&unified.alphabet, &witness.word),
            in_first: witness.verdicts[0],
        }))
    }

    /// Whether a word in Spot's syntax, such as `a & !b; cycle{b; !a}`, is accepted.
    ///
    /// As in Spot, a letter may leave propositions open, and then any values that lead to
    /// acceptance count.
    ///
    /// # Errors
    ///
    /// If the word is malformed, or the automaton is alternating and cannot be minimized.
    pub fn accepts(&self, word: &str, options: &Options) -> Result<bool, Error> {
        self.work(options, |mut ws, subject| {
            let word = bind(&read::word(word)?, subject.alphabet, &mut ws.letters.diagrams)?;
            let word = positions(&mut ws.letters, &word)?;
            if subject.body.claims_rerailing || subject.body.is_alternating() {
                let forest = subject.minimal_forest(&mut ws, options)?;
                return Ok(forest_accepts(&mut ws, &forest, &word)?);
            }
            Ok(has_accepting_run(&mut ws, subject.body, &word)?)
        })
    }
}

/// Each position of the word as a set of letters over `alphabet` and the names that it lacks.
fn bind(
    word: &Lasso<Expression>,
    alphabet: &Alphabet,
    diagrams: &mut Diagrams,
) -> Result<Lasso<Label>, Error> {
    let refuse = |message: String| Err(Error::new(ErrorKind::Syntax, message));
    let mut names: Interner<&str, NameId> = alphabet.names.iter().map(String::as_str).collect();
    let mut labels = Vec::new();
    for letter in word.prefix.iter().chain(&word.cycle) {
        let mut atoms = Vec::new();
        for name in &letter.names {
            if let Some(why) = names.find(name.as_str()).map_or(misread(name, alphabet), |_| None) {
                return refuse(format!("`{name}` in the word {why}"));
            }
            let index = names.intern(name).index();
            if index == limits::PROPOSITIONS {
                let message = format!("too many propositions; the limit is {index}");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            atoms.push(alphabet.atom(diagrams, index)?);
        }
        match letter.label(diagrams, &atoms)? {
            Diagram::FALSE => {
                return refuse(format!("no letter fits position {}", labels.len() + 1));
            }
            label => labels.push(label),
        }
    }
    Ok(Lasso { cycle: labels.split_off(word.prefix.len()), prefix: labels })
}

/// Why a name that `alphabet` lacks cannot be taken for one more proposition, free to take any
/// value. Doing so would silently answer another question than the one that was meant.
fn misread(name: &str, alphabet: &Alphabet) -> Option<&'static str> {
    let operators = name.len() - name.trim_start_matches(['F', 'G', 'X']).len();
    if alphabet.explicit {
        Some("is not a letter of the automaton's `Alphabet:`")
    } else if name.contains(|c: char| !c.is_ascii() && !c.is_alphanumeric()) {
        Some("is no proposition of the automaton, and its symbols are no operators")
    } else if (1..=operators).any(|skipped| alphabet.position(&name[skipped..]).is_some()) {
        Some("is no proposition of the automaton, and a letter can have no temporal operator")
    } else {
        None
    }
}

/// The word as an automaton with a state for each position.
fn positions(letters: &mut Letters, word: &Lasso<Label>) -> limits::Result<Partial> {
    let mut table = Partial::default();
    let successors = (1..word.prefix.len() + word.cycle.len()).chain([word.prefix.len()]);
    for (&label, next) in word.prefix.iter().chain(&word.cycle).zip(successors) {
        let (split, values) = letters.split_by(label)?;
        table.push(split, values.iter().map(|&value| (value == 1).then(|| StateId::new(next))));
    }
    Ok(table)
}

fn forest_accepts(ws: &mut Workspace, forest: &Forest, word: &Partial) -> limits::Result<bool> {
    for mut cycle in Product::of(ws, (word, &forest.nodes), [[StateId::first(); 2]])?.cycles() {
        cycle.pairs.iter_mut().for_each(|pair| pair[0] = pair[1]);
        if Comparison::of(forest, forest).conflict(ws, &cycle, [true; 2])?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Needs no minimization, so it serves nondeterministic automata with any acceptance.
fn has_accepting_run(ws: &mut Workspace, body: &Body, word: &Partial) -> limits::Result<bool> {
    let seeds = body.initial.iter().map(|&state| [state, StateId::first()]);
    let runs = Product::with(ws, (&body.rows, word), seeds, |&choice, &next, pairs| {
        let edges = body.edges_of(choice).iter();
        edges
            .filter_map(|edge| Some((pairs.intern([edge.target, next?]), edge.marks)))
            .collect::<Vec<_>>()
    })?;
    let leaving = |source| {
        runs.table[source].iter().flatten().map(move |&(target, marks)| MarkedEdge {
            source,
            target,
            marks,
        })
    };
    let edges = runs.table.states().flat_map(leaving).collect();
    Ok(!Cycles::new(runs.pairs.len(), edges, &body.acceptance).accepting(ws)?.is_empty())
}
