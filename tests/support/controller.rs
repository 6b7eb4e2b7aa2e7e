//! What a controller can do, found by stepping it.

use std::collections::HashMap;

use itertools::Itertools;

use super::condition::Condition;
use super::explicit::{Edge, Explicit};

/// A circuit, as read from AIGER.
#[derive(Debug, PartialEq)]
pub struct Aiger {
    pub inputs: Vec<String>,
    pub outputs: Vec<(String, usize)>,
    pub latches: Vec<usize>,
    pub gates: Vec<[usize; 2]>,
}

impl Aiger {
    /// ASCII or binary. Variables must be numbered as the binary format demands.
    pub fn read(bytes: &[u8]) -> Self {
        let mut bytes = bytes.iter().copied();
        let line = |bytes: &mut dyn Iterator<Item = u8>| {
            String::from_utf8(bytes.take_while(|&byte| byte != b'\n').collect()).unwrap()
        };
        let numbers =
            |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<usize>>();
        let header = line(&mut bytes);
        let [top, inputs, latches, outputs, gates] = numbers(&header[4..])[..] else {
            panic!("{header}")
        };
        let is_ascii = header.starts_with("aag ");
        assert!((is_ascii || header.starts_with("aig ")) && top == inputs + latches + gates);
        for variable in (1..=inputs).filter(|_| is_ascii) {
            assert_eq!(numbers(&line(&mut bytes)), [2 * variable]);
        }
        let mut last = || *numbers(&line(&mut bytes)).last().unwrap();
        let [latches, outputs] =
            [latches, outputs].map(|count| (0..count).map(|_| last()).collect_vec());
        let gate = |variable: usize| {
            if is_ascii {
                let [defined, left, right] = numbers(&line(&mut bytes))[..] else {
                    panic!("a gate")
                };
                assert_eq!(defined, 2 * variable);
                return [left.max(right), left.min(right)];
            }
            let mut literal = 2 * variable;
            [0; 2].map(|_| {
                let groups = bytes.by_ref().take_while_inclusive(|&byte| byte >= 0x80);
                literal -= groups
                    .enumerate()
                    .map(|(at, byte)| usize::from(byte & 0x7f) << (7 * at))
                    .sum::<usize>();
                literal
            })
        };
        let gates = (top - gates + 1..=top).map(gate).collect();
        let mut name = |port: String| line(&mut bytes).strip_prefix(&port).unwrap().to_owned();
        let inputs = (0..inputs).map(|index| name(format!("i{index} "))).collect();
        let outputs = outputs
            .into_iter()
            .enumerate()
            .map(|(index, literal)| (name(format!("o{index} ")), literal))
            .collect();
        assert_eq!(bytes.next(), None);
        Self { inputs, outputs, latches, gates }
    }

    pub fn step(&self, latches: &[bool], inputs: &[bool]) -> (Vec<bool>, Vec<bool>) {
        let mut values = [&[false], inputs, latches].concat();
        let read = |values: &[bool], literal: usize| values[literal / 2] != (literal % 2 == 1);
        for gate in &self.gates {
            values.push(gate.iter().all(|&literal| read(&values, literal)));
        }
        let outputs = self.outputs.iter().map(|output| read(&values, output.1)).collect();
        (outputs, self.latches.iter().map(|&literal| read(&values, literal)).collect())
    }

    /// All its words, and whether no output depends on the inputs of its step.
    pub fn behaviour(&self, propositions: &[String]) -> (Explicit, bool) {
        let bit = |letter: usize, name| {
            letter >> propositions.iter().position(|proposition| proposition == name).unwrap() & 1
                == 1
        };
        let mut states = vec![vec![false; self.latches.len()]];
        let (mut numbers, mut rows) = (HashMap::from([(states[0].clone(), 0)]), Vec::new());
        let mut is_moore = true;
        while let Some(state) = states.get(rows.len()).cloned() {
            let usual = self.step(&state, &vec![false; self.inputs.len()]).0;
            let edges = |letter: usize| {
                let inputs = self.inputs.iter().map(|name| bit(letter, name)).collect_vec();
                let (outputs, next) = self.step(&state, &inputs);
                is_moore &= outputs == usual;
                let target = *numbers.entry(next.clone()).or_insert_with(|| {
                    states.push(next);
                    states.len() - 1
                });
                let fits = self.outputs.iter().map(|output| bit(letter, &output.0)).eq(outputs);
                fits.then(|| Edge::new(target, [])).into_iter().collect_vec()
            };
            rows.push((0..1 << propositions.len()).map(edges).collect_vec());
        }
        let condition = Condition::Constant(true);
        let words = Explicit::from_fn(rows.len(), propositions.len(), 0, condition, |q, letter| {
            rows[q][letter].clone()
        });
        (Explicit { propositions: propositions.to_vec(), ..words }, is_moore)
    }

    /// Checks that it wins for the system, or else for the environment.
    #[track_caller]
    pub fn assert_wins(&self, specification: &Explicit, is_system: bool, moves_first: bool) {
        let (words, is_moore) = self.behaviour(&specification.propositions);
        let mut wanted = specification.completed();
        if !is_system {
            wanted.condition = wanted.condition.complement();
        }
        assert!(
            words.is_within(&wanted) && (is_moore || !moves_first),
            "{self:?}\n{specification}"
        );
    }
}
