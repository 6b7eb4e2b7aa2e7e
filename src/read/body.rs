//! Everything from `--BODY--` to `--END--`.

use itertools::Itertools;
use nom::Parser;
use nom::combinator::opt;
use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::fault::{Checked, Fault, Input, Parsed, Problem, within};
use super::header::{Formula, Header};
use super::labels::Labels;
use super::properties::Facts;
use super::token::{blank, decode, expect, index, string, symbol};
use crate::automaton::{Acceptance, Body, Choice, Edge, Mark, MarksId, Spelling};
use crate::graph::{Interner, Table};
use crate::id::{Id, StateId};
use crate::letters::{Diagrams, Label, Overlay, Split};
use crate::limits::{self, Stop};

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
    labels: Labels<'t>,
    acceptance: Acceptance,
    set_count: usize,
    marks: Interner<(u32, bool), Mark>,
    /// The marks for the edges outside a set.
    negated: Vec<Mark>,
    state_bound: usize,
    rows: Table<Choice>,
    /// Until the end, their targets are the file's numbers.
    edges: Vec<Edge>,
    defined: Vec<Mention>,
    used: Vec<Mention>,
    edge_count: usize,
    facts: Facts,
    /// The labels and edges of the current state, and the sets of the current edge.
    edge_labels: Vec<Label>,
    edge_choices: Vec<Choice>,
    sets: Vec<u32>,
    // Real automata repeat a few labels, lists of labels and lists of sets over and over.
    known_labels: FxHashMap<Input<'a>, Label>,
    known_overlays: FxHashMap<Vec<Label>, (Split, Vec<Vec<u32>>)>,
    known_sets: FxHashMap<Vec<u32>, MarksId>,
}

pub fn body<'a>(
    header: &Header<'a>,
    (Condition { set_count, terms, marks }, root): Formula,
    diagrams: &mut Diagrams,
    mut input: Input<'a>,
) -> Parsed<'a, Reading> {
    let mut labels = Labels::new(diagrams, &header.about.alphabet);
    for &(definition, name) in &header.aliases {
        let (_, label) = labels.label(definition)?;
        if labels.aliases.insert(name, label).is_some() {
            return Err(Problem::Repeated(format!("@{}", decode(name)).into()).at(definition));
        }
    }
    let mut states = States {
        labels,
        acceptance: Acceptance::new(terms.into_keys(), root, marks.len()),
        set_count,
        negated: Mark::all(marks.len()).filter(|&mark| marks[mark].1).collect(),
        marks,
        state_bound: header.states.map_or(usize::MAX, |states| states.1 as usize),
        rows: Table::default(),
        edges: Vec::new(),
        defined: Vec::new(),
        used: Vec::new(),
        edge_count: 0,
        facts: Facts::default(),
        edge_labels: Vec::new(),
        edge_choices: Vec::new(),
        sets: Vec::new(),
        known_labels: FxHashMap::default(),
        known_overlays: FxHashMap::default(),
        known_sets: FxHashMap::default(),
    };
    while let (rest, Some(())) = opt(symbol("State:")).parse(input)? {
        (input, ()) = states.state(rest)?;
    }
    let (input, ()) = expect("an edge, `State:` or `--END--`", symbol("--END--"))(input)?;
    Ok((input, states.finish(header)?))
}

impl<'a> States<'a, '_> {
    fn state(&mut self, start: Input<'a>) -> Parsed<'a, ()> {
        let (input, own_label) = self.label(start)?;
        let (input, number) = self.state_number(input)?;
        self.defined.push(number);
        if self.defined.len() > limits::INPUT_STATES {
            return Err(Problem::TooMany("states", limits::INPUT_STATES).at(start));
        }
        let (input, _name) = opt(string).parse(input)?;
        self.sets.clear();
        let (mut input, ()) = self.signature(input)?;
        let own_sets = self.sets.len();
        self.facts.state_marks |= own_sets > 0;
        self.facts.state_labels |= own_label.is_some();
        self.edge_labels.clear();
        self.edge_choices.clear();
        let first_edge = input;
        while let Some(b'[' | b'0'..=b'9') = input.first() {
            let (rest, label) = self.label(input)?;
            match (own_label, label) {
                (Some(_), Some(_)) => return Err(Problem::TwoLabels.at(input)),
                (None, Some(_)) if self.edge_labels.len() < self.edge_choices.len() => {
                    return Err(Problem::Epsilon.at(first_edge));
                }
                (None, None) if !self.edge_labels.is_empty() => {
                    return Err(Problem::Epsilon.at(input));
                }
                _ => {}
            }
            self.facts.edge_labels |= label.is_some();
            self.edge_labels.extend(label.or(own_label));
            self.sets.truncate(own_sets);
            (input, ()) = self.edge(rest)?;
        }
        if self.edge_labels.len() < self.edge_choices.len() {
            self.add_implicit_labels(start)?;
        }
        within(start, self.add_row())?;
        Ok((input, ()))
    }

    fn label(&mut self, input: Input<'a>) -> Parsed<'a, Option<Label>> {
        let [b'[', inside @ ..] = input else { return Ok((input, None)) };
        let length = memchr::memchr(b']', inside).unwrap_or(inside.len());
        let (text, end) = inside.split_at(length);
        let (rest, label) = match self.known_labels.get(text) {
            Some(&label) => (end, label),
            None => {
                let (rest, label) = self.labels.label(blank(inside)?.0)?;
                // Otherwise that bracket was in a comment.
                if rest.len() == end.len() {
                    self.known_labels.insert(text, label);
                }
                (rest, label)
            }
        };
        Ok((expect("`&`, `|` or `]`", symbol("]"))(rest)?.0, Some(label)))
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
        let (first, own_sets) = (self.used.len(), self.sets.len());
        loop {
            let (rest, target) = self.state_number(input)?;
            self.used.push(target);
            input = rest;
            let [b'&', rest @ ..] = input else { break };
            input = blank(rest)?.0;
        }
        let (input, ()) = self.signature(input)?;
        self.facts.edge_marks |= self.sets.len() > own_sets;
        self.facts.uncolored |= self.sets.iter().all_equal_value().is_err();
        let marks = self.intern_sets();
        let targets = &self.used[first..];
        let is_single = targets.iter().map(|target| target.0).all_equal();
        let spelling = if is_single { Spelling::Existential } else { Spelling::Universal };
        self.facts.universal |= targets.len() > 1;
        let start = self.edges.len();
        self.edges
            .extend(targets.iter().map(|to| Edge { target: StateId::new(to.0 as usize), marks }));
        self.edge_choices.push(close_choice(&mut self.edges, start, spelling));
        self.edge_count += 1;
        Ok((input, ()))
    }

    fn intern_sets(&mut self) -> MarksId {
        if let Some(&known) = self.known_sets.get(&self.sets) {
            return known;
        }
        let sets = self.sets.iter().copied().sorted().dedup().collect_vec();
        let inside = sets.iter().filter_map(|&set| self.marks.find(&(set, false)));
        let outside = self.negated.iter().copied();
        let outside = outside.filter(|&mark| sets.binary_search(&self.marks[mark].0).is_err());
        let marks = self.acceptance.intern(inside.chain(outside).sorted().collect());
        self.known_sets.insert(self.sets.clone(), marks);
        marks
    }

    fn add_implicit_labels(&mut self, place: Input) -> Checked<()> {
        let (alphabet, edges) = (self.labels.alphabet, self.edge_choices.len());
        let names = alphabet.names.len();
        let letters =
            if alphabet.explicit { Some(names) } else { 1_usize.checked_shl(names as u32) };
        if letters != Some(edges) {
            return Err(Problem::ImplicitCount(edges).at(place));
        }
        self.facts.implicit_labels = true;
        for position in 0..edges {
            self.edge_labels.push(within(place, self.labels.implicit(position))?);
        }
        Ok(())
    }

    /// Turns the current state's labelled edges into a choice for each block of letters.
    fn add_row(&mut self) -> Result<(), Stop> {
        let Self { known_overlays, edge_labels, edge_choices, edges, facts, .. } = self;
        let (split, blocks) = match known_overlays.get(edge_labels) {
            Some(known) => known,
            None => {
                let overlay = Overlay::of(self.labels.diagrams, edge_labels)?;
                &*known_overlays.entry(edge_labels.clone()).or_insert(overlay)
            }
        };
        facts.incomplete |= blocks.iter().any(Vec::is_empty);
        facts.overlapping |= blocks.iter().any(|block| block.len() > 1);
        let mut room = limits::EDGES.saturating_sub(edges.len());
        for &edge in blocks.iter().filter(|block| block.len() > 1).flatten() {
            let copies = edge_choices[edge as usize].range().len();
            room = room.checked_sub(copies).ok_or(Stop::Diagram)?;
        }
        let choices = blocks.iter().map(|block| {
            if let [edge] = block[..] {
                return edge_choices[edge as usize];
            }
            let (start, mut spelling) = (edges.len(), Spelling::Existential);
            for choice in block.iter().map(|&edge| edge_choices[edge as usize]) {
                edges.extend_from_within(choice.range());
                if choice.spelling != Spelling::Existential {
                    spelling = Spelling::Mixed;
                }
            }
            close_choice(edges, start, spelling)
        });
        self.rows.push(*split, choices);
        Ok(())
    }

    /// Checks that the states used are the states defined, and names them by position.
    fn finish(mut self, header: &Header) -> Checked<Reading> {
        let fail =
            |(_, rest): Mention, problem| nom::Err::Failure(Fault { rest: rest as usize, problem });
        let mut sorted: Vec<StateId> = self.rows.states().collect();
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
        let starts =
            header.starts.iter().flatten().map(|&(place, number)| (number, place.len() as u32));
        if let Some(mention) = starts.clone().chain(self.used).find(|used| find(used.0).is_none()) {
            return Err(fail(mention, Problem::Undefined(mention.0)));
        }
        for edge in &mut self.edges {
            edge.target = find(edge.target.index() as u32).unwrap_or(edge.target);
        }
        self.facts.universal |= header.starts.iter().any(|start| start.len() > 1);
        self.facts.start_count = header.starts.len();
        let body = Body {
            rows: self.rows,
            edges: self.edges,
            initial: starts.filter_map(|start| find(start.0)).unique().collect(),
            acceptance: self.acceptance,
            universal_start: header
                .starts
                .iter()
                .any(|start| !start.iter().map(|q| q.1).all_equal()),
            claims_rerailing: header.claims_rerailing,
        };
        let (edge_count, set_count, facts) = (self.edge_count, self.set_count, self.facts);
        Ok(Reading { body, numbers, edge_count, set_count, facts })
    }
}

/// Makes a choice of the edges from `start` on, without repetitions.
fn close_choice(edges: &mut Vec<Edge>, start: usize, spelling: Spelling) -> Choice {
    if edges.len() - start > 1 {
        let distinct = edges.drain(start..).sorted_unstable().dedup();
        edges.extend(distinct);
    }
    Choice { start: start as u32, end: edges.len() as u32, spelling }
}
