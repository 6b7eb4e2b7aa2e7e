//! Automata as tables from states and letters to edges. They display as HOA.

use std::collections::HashMap;
use std::fmt;

use fastrand::Rng;
use itertools::Itertools;

use super::condition::{Condition, fin};

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// Several targets are universal branching.
    pub targets: Vec<usize>,
    pub marks: Vec<usize>,
}

impl Edge {
    pub fn new(target: usize, marks: impl IntoIterator<Item = usize>) -> Self {
        Self { targets: vec![target], marks: marks.into_iter().collect() }
    }
}

#[derive(Clone, Debug)]
pub struct Explicit {
    pub propositions: Vec<String>,
    pub starts: Vec<usize>,
    pub sets: usize,
    pub condition: Condition,
    /// The remaining header lines, such as `acc-extension: rerailing`.
    pub headers: Vec<String>,
    /// By state and letter. Bit `i` of a letter is the value of proposition `i`.
    pub edges: Vec<Vec<Vec<Edge>>>,
}

pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

impl Explicit {
    /// An automaton over `p0`, `p1`, … that starts in state 0.
    pub fn from_fn(
        states: usize,
        propositions: usize,
        sets: usize,
        condition: Condition,
        mut edges: impl FnMut(usize, usize) -> Vec<Edge>,
    ) -> Self {
        let row = |state| (0..1 << propositions).map(|letter| edges(state, letter)).collect();
        Self {
            propositions: (0..propositions).map(|index| format!("p{index}")).collect(),
            starts: vec![0],
            sets,
            condition,
            headers: Vec::new(),
            edges: (0..states).map(row).collect(),
        }
    }

    pub fn states(&self) -> usize {
        self.edges.len()
    }

    pub fn letters(&self) -> usize {
        self.edges[0].len()
    }

    pub fn all_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().flatten().flatten()
    }

    pub fn all_edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        self.edges.iter_mut().flatten().flatten()
    }

    pub fn is_deterministic(&self) -> bool {
        self.starts.len() <= 1
            && self.edges.iter().flatten().all(|edges| edges.len() <= 1)
            && !self.is_alternating()
    }

    pub fn is_alternating(&self) -> bool {
        self.all_edges().any(|edge| edge.targets.len() > 1)
    }

    pub fn is_complete(&self) -> bool {
        !self.starts.is_empty() && self.edges.iter().flatten().all(|edges| !edges.is_empty())
    }

    /// What follows `name:` in the header.
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut lines = self.headers.iter();
        lines.find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
    }

    pub fn with_header(mut self, line: impl Into<String>) -> Self {
        self.headers.push(line.into());
        self
    }

    /// Without the headers that only describe it, which a change could make false.
    pub fn bare(&self) -> Self {
        Self { headers: Vec::new(), ..self.clone() }
    }

    /// With a rejecting sink for the missing edges, under an acceptance set of its own.
    pub fn completed(&self) -> Self {
        let (mut result, to_sink) = (self.bare(), Edge::new(self.states(), [self.sets]));
        result.edges.push(vec![Vec::new(); self.letters()]);
        for edges in result.edges.iter_mut().flatten().filter(|edges| edges.is_empty()) {
            edges.push(to_sink.clone());
        }
        if result.starts.is_empty() {
            result.starts.push(self.states());
        }
        Self { sets: self.sets + 1, condition: result.condition.and(fin(self.sets)), ..result }
    }

    pub fn renumbered(&self, rng: &mut Rng) -> Self {
        let mut number = (0..self.states()).collect_vec();
        rng.shuffle(&mut number);
        let mut result = self.clone();
        for (state, row) in self.edges.iter().enumerate() {
            result.edges[number[state]] = row.clone();
        }
        result.edges.iter_mut().flatten().for_each(|edges| rng.shuffle(edges));
        result.all_edges_mut().flat_map(|edge| &mut edge.targets).for_each(|to| *to = number[*to]);
        result.starts.iter_mut().for_each(|start| *start = number[*start]);
        result
    }

    /// The same language over `names`, which must include the automaton's own propositions.
    pub fn over(&self, names: &[String]) -> Self {
        let position = |proposition| names.iter().position(|name| name == proposition).unwrap();
        let positions = self.propositions.iter().map(position).collect_vec();
        let project = |letter: usize| -> usize {
            positions.iter().enumerate().map(|(bit, at)| (letter >> at & 1) << bit).sum()
        };
        let row = |row: &Vec<Vec<Edge>>| {
            (0..1 << names.len()).map(|letter| row[project(letter)].clone()).collect()
        };
        let edges = self.edges.iter().map(row).collect();
        Self { propositions: names.to_vec(), edges, ..self.clone() }
    }

    /// The reachable product. The sets of `other` come after ours, and `join` combines the two
    /// conditions.
    pub fn product(&self, other: &Self, join: impl Fn(Condition, Condition) -> Condition) -> Self {
        let mut pairs =
            itertools::iproduct!(self.starts.clone(), other.starts.clone()).collect_vec();
        let mut numbers: HashMap<_, _> = pairs.iter().copied().zip(0..).collect();
        let (starts, mut edges) = ((0..pairs.len()).collect(), Vec::new());
        while let Some(&(left, right)) = pairs.get(edges.len()) {
            let mut row = vec![Vec::new(); self.letters()];
            for (letter, cell) in row.iter_mut().enumerate() {
                let (ours, theirs) = (&self.edges[left][letter], &other.edges[right][letter]);
                for (a, b) in itertools::iproduct!(ours, theirs) {
                    let pair = (a.targets[0], b.targets[0]);
                    let target = *numbers.entry(pair).or_insert_with(|| {
                        pairs.push(pair);
                        pairs.len() - 1
                    });
                    let shifted = b.marks.iter().map(|set| set + self.sets);
                    cell.push(Edge::new(target, a.marks.iter().copied().chain(shifted)));
                }
            }
            edges.push(row);
        }
        let condition = join(self.condition.clone(), other.condition.shifted(self.sets));
        Self { starts, sets: self.sets + other.sets, condition, edges, ..self.bare() }
    }

    fn label(&self, letter: usize) -> String {
        let literal = |index| format!("{}{index}", ["!", ""][letter >> index & 1]);
        match self.propositions.len() {
            0 => "t".to_owned(),
            count => (0..count).map(literal).join("&"),
        }
    }
}

impl fmt::Display for Explicit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "HOA: v1\nStates: {}", self.states())?;
        self.starts.iter().try_for_each(|start| writeln!(f, "Start: {start}"))?;
        let names = self.propositions.iter().map(|name| quote(name)).join(" ");
        writeln!(f, "AP: {} {names}", self.propositions.len())?;
        writeln!(f, "Acceptance: {} {}", self.sets, self.condition)?;
        self.headers.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        writeln!(f, "--BODY--")?;
        for (state, row) in self.edges.iter().enumerate() {
            writeln!(f, "State: {state}")?;
            for (letter, edges) in row.iter().enumerate() {
                for Edge { targets, marks } in edges {
                    let (targets, marks) = (targets.iter().format("&"), marks.iter().format(" "));
                    writeln!(f, "[{}] {targets} {{{marks}}}", self.label(letter))?;
                }
            }
        }
        writeln!(f, "--END--")
    }
}
