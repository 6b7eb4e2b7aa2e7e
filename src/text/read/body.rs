//! Everything from `--BODY--` to `--END--`.

use itertools::Itertools;
use nom::Parser;
use nom::combinator::opt;
use rustc_hash::FxHashMap;

use super::fault::{Checked, Fault, Input, Parsed, Problem, within};
use super::header::{AcceptanceLine, Header};
use super::labels::LabelReader;
use super::properties::Facts;
use super::token::{blank, decode, expect, index, string, symbol};
use crate::given::automaton::{Assembler, Body};
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagrams, LetterSet};
use crate::ground::limits::{self, OrBug};

/// A body, with what else reading it has shown.
pub struct Reading {
    pub body: Body,
    pub numbers: Vec<u32>,
    pub edge_count: usize,
    pub set_count: usize,
    pub facts: Facts,
}

/// A state number, and its place as in [`Fault::rest`].
type Mention = (u32, u32);

struct States<'a, 't> {
    labels: LabelReader<'t>,
    /// Until the end, the targets of its edges are the file's numbers.
    assembler: Assembler,
    set_count: usize,
    state_bound: usize,
    defined: Vec<Mention>,
    used: Vec<Mention>,
    edge_count: usize,
    /// Under `final-states`, the sets of each state.
    final_sets: Option<Vec<Vec<u32>>>,
    facts: Facts,
    /// The labels of the current state's edges, and the sets of the current edge.
    edge_labels: Vec<LetterSet>,
    sets: Vec<u32>,
    /// Real automata repeat a few labels over and over.
    known_labels: FxHashMap<Input<'a>, LetterSet>,
}

pub fn body<'a>(
    header: &Header<'a>,
    (formula, root): AcceptanceLine,
    diagrams: &mut Diagrams,
    mut input: Input<'a>,
) -> Parsed<'a, Reading> {
    let mut labels = LabelReader::new(diagrams, &header.about.alphabet);
    for &(definition, name) in &header.aliases {
        let (_, label) = labels.label(definition)?;
        if labels.aliases.insert(name, label).is_some() {
            return Err(Problem::Repeated(format!("@{}", decode(name)).into()).at(definition));
        }
    }
    let mut states = States {
        labels,
        set_count: formula.set_count,
        assembler: Assembler::new(formula, root),
        state_bound: header.states.map_or(usize::MAX, |states| states.1 as usize),
        defined: Vec::new(),
        used: Vec::new(),
        edge_count: 0,
        final_sets: header.has_final_states.then(Vec::new),
        facts: Facts::default(),
        edge_labels: Vec::new(),
        sets: Vec::new(),
        known_labels: FxHashMap::default(),
    };
    while let (rest, Some(())) = opt(symbol("State:")).parse(input)? {
        (input, ()) = states.state(rest)?;
    }
    let (input, ()) = expect("an edge, `State:` or `--END--`", symbol("--END--"))(input)?;
    Ok((input, states.finish(header)?))
}

impl<'a> States<'a, '_> {
    fn state(&mut self, start: Input<'a>) -> Parsed<'a, ()> {
        let (input, state_label) = self.label(start)?;
        let (input, number) = self.state_number(input)?;
        self.defined.push(number);
        if self.defined.len() > limits::INPUT_STATES {
            return Err(Problem::TooMany("states", limits::INPUT_STATES).at(start));
        }
        let (input, _name) = opt(string).parse(input)?;
        self.sets.clear();
        let (mut input, ()) = self.signature(input)?;
        let state_sets = self.sets.len();
        self.facts.state_marks |= state_sets > 0;
        self.final_sets.iter_mut().for_each(|all| all.push(self.sets.clone()));
        self.facts.state_labels |= state_label.is_some();
        self.edge_labels.clear();
        let (first_edge, mut edges) = (input, 0);
        while let Some(b'[' | b'0'..=b'9') = input.first() {
            let (rest, label) = self.label(input)?;
            match (state_label, label) {
                (Some(_), Some(_)) => return Err(Problem::TwoLabels.at(input)),
                (None, Some(_)) if self.edge_labels.len() < edges => {
                    return Err(Problem::Epsilon.at(first_edge));
                }
                (None, None) if !self.edge_labels.is_empty() => {
                    return Err(Problem::Epsilon.at(input));
                }
                _ => {}
            }
            self.facts.edge_labels |= label.is_some();
            self.edge_labels.extend(label.or(state_label));
            self.sets.truncate(state_sets);
            (input, ()) = self.edge(rest)?;
            if self.final_sets.is_some() && self.sets.len() > state_sets {
                return Err(
                    Problem::Foreign("under `final-states`, only states have marks").at(rest)
                );
            }
            edges += 1;
        }
        if self.edge_labels.len() < edges {
            self.add_implicit_labels(start, edges)?;
        }
        self.edge_count += edges;
        within(start, self.assembler.end_state(self.labels.diagrams, &self.edge_labels))?;
        Ok((input, ()))
    }

    fn label(&mut self, input: Input<'a>) -> Parsed<'a, Option<LetterSet>> {
        let [b'[', inside @ ..] = input else { return Ok((input, None)) };
        let length = memchr::memchr(b']', inside).unwrap_or(inside.len());
        let (text, end) = inside.split_at(length);
        let (rest, label) = match self.known_labels.get(text) {
            Some(&label) => (end, label),
            None => {
                let (rest, label) = match self.labels.plain(text) {
                    Some(label) => (end, label),
                    None => self.labels.label(blank(inside)?.0)?,
                };
                // If the label went on past the first `]`, that was in a comment.
                if rest.len() == end.len() {
                    self.known_labels.insert(text, label);
                }
                (rest, label)
            }
        };
        let [b']', rest @ ..] = rest else {
            return Err(Problem::Expected("`&`, `|` or `]`").at(rest));
        };
        Ok((blank(rest)?.0, Some(label)))
    }

    fn state_number(&self, input: Input<'a>) -> Parsed<'a, Mention> {
        let (rest, number) = expect("a state number", index("state", self.state_bound))(input)?;
        Ok((rest, (number, input.len() as u32)))
    }

    /// Adds the sets in braces, if there are any, to `self.sets`.
    fn signature(&mut self, input: Input<'a>) -> Parsed<'a, ()> {
        let [b'{', inside @ ..] = input else { return Ok((input, ())) };
        let mut input = blank(inside)?.0;
        while input.first().is_some_and(u8::is_ascii_digit) {
            let (rest, set) = index("acceptance set", self.set_count)(input)?;
            self.sets.push(set);
            input = rest;
        }
        expect("an acceptance set or `}`", symbol("}"))(input)
    }

    /// The targets and sets of an edge.
    fn edge(&mut self, mut input: Input<'a>) -> Parsed<'a, ()> {
        let (first, state_sets) = (self.used.len(), self.sets.len());
        loop {
            let (rest, target) = self.state_number(input)?;
            self.used.push(target);
            input = rest;
            let [b'&', rest @ ..] = input else { break };
            input = blank(rest)?.0;
        }
        let (input, ()) = self.signature(input)?;
        self.facts.edge_marks |= self.sets.len() > state_sets;
        self.facts.uncolored |= self.sets.iter().all_equal_value().is_err();
        let targets = &self.used[first..];
        self.facts.universal |= targets.len() > 1;
        self.assembler.add_edge(targets.iter().map(|to| StateId::new(to.0 as usize)), &self.sets);
        Ok((input, ()))
    }

    fn add_implicit_labels(&mut self, place: Input, edges: usize) -> Checked<()> {
        if self.labels.alphabet.letter_count() != Some(edges) {
            return Err(Problem::ImplicitCount(edges).at(place));
        }
        self.facts.implicit_labels = true;
        for position in 0..edges {
            self.edge_labels.push(within(place, self.labels.implicit(position))?);
        }
        Ok(())
    }

    /// Checks that the states used are the states defined, and names them by position.
    fn finish(mut self, header: &Header) -> Checked<Reading> {
        let fail =
            |(_, rest): Mention, problem| nom::Err::Failure(Fault { rest: rest as usize, problem });
        let mut sorted: Vec<StateId> = StateId::all(self.defined.len()).collect();
        sorted.sort_by_key(|&state| self.defined[state].0);
        let numbers: Vec<u32> = self.defined.iter().map(|mention| mention.0).collect();
        if let Some(twice) = sorted.windows(2).find(|pair| numbers[pair[0]] == numbers[pair[1]]) {
            let problem = Problem::Repeated(format!("state {}", numbers[twice[1]]).into());
            return Err(fail(self.defined[twice[1]], problem));
        }
        let in_order = numbers.iter().copied().eq(0..numbers.len() as u32);
        let find = |number: u32| match in_order {
            true => (number < numbers.len() as u32).then(|| StateId::new(number as usize)),
            false => {
                sorted.binary_search_by_key(&number, |&q| numbers[q]).ok().map(|at| sorted[at])
            }
        };
        let known =
            |used: Mention| find(used.0).ok_or_else(|| fail(used, Problem::Undefined(used.0)));
        let start = |states: &Vec<(Input, u32)>| -> Checked<Vec<StateId>> {
            states.iter().map(|&(place, number)| known((number, place.len() as u32))).collect()
        };
        let starts: Vec<Vec<StateId>> = header.starts.iter().map(start).try_collect()?;
        self.used.into_iter().try_for_each(|used| known(used).map(drop))?;
        for target in self.assembler.targets_mut() {
            *target = within(&[], find(target.index() as u32).or_bug("a target was not checked"))?;
        }
        self.final_sets.iter().for_each(|sets| self.assembler.mark_by_targets(sets));
        let facts = Facts {
            start_count: starts.len(),
            universal: self.facts.universal || starts.iter().any(|start| start.len() > 1),
            overlapping: self.assembler.is_overlapping,
            incomplete: self.assembler.is_incomplete,
            ..self.facts
        };
        let body = self.assembler.finish(&starts, header.claims_rerailing);
        Ok(Reading { body, numbers, edge_count: self.edge_count, set_count: self.set_count, facts })
    }
}
