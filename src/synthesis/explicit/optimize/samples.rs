//! Running a circuit on many states and inputs at once, with a bit for each such *sample*.

use fastrand::Rng;
use itertools::Itertools;

use crate::ground::graph::ones;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagram, LetterSet};
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{Circuit, Wire};
use crate::synthesis::explicit::codes::Code;
use crate::synthesis::explicit::relation::{Port, Relation};

/// Up to this many samples, all are taken. Then no move needs to be confirmed on diagrams.
const ALL: usize = 1 << 10;
/// Otherwise there are two for each state at first, within these bounds. Too few let many wrong
/// moves through, and each costs time in every move.
const FEWEST_AT_FIRST: usize = 1 << 8;
const MOST_AT_FIRST: usize = 1 << 12;
/// Bounds the memory for the first samples of a large circuit.
const MOST_BITS: usize = 1 << 26;

pub struct Samples {
    /// A state and the value of each input.
    list: Vec<(StateId, Vec<bool>)>,
    /// Whether what holds on them holds everywhere.
    pub is_exhaustive: bool,
    /// How many of the last samples are only there to fill a word.
    padding: usize,
    pub words: usize,
    /// A row of words for each node.
    values: Vec<u64>,
    flipped: Vec<u64>,
}

/// The live latches of a circuit, as a mask for codes.
pub fn live_latches(circuit: &Circuit, live: &[bool]) -> Code {
    circuit.latch_nodes().enumerate().map(|(latch, node)| Code::from(live[node]) << latch).sum()
}

fn mask(wire: Wire) -> u64 {
    if wire.is_inverted() { u64::MAX } else { 0 }
}

impl Samples {
    pub fn new(ws: &Workspace, relation: &Relation, circuit: &Circuit, random: &mut Rng) -> Self {
        let tested = relation.diagrams.support(relation.rows.clone());
        let used = relation.inputs.iter().positions(|input| tested.contains(input)).collect_vec();
        let states = relation.rows.len();
        let is_exhaustive =
            used.len() <= ALL.ilog2() as usize && states << used.len() <= ws.threshold(ALL);
        let count = if is_exhaustive {
            states << used.len()
        } else {
            (2 * states)
                .clamp(FEWEST_AT_FIRST, MOST_AT_FIRST)
                .min(1 + MOST_BITS / circuit.node_count())
        };
        let sample = |index: usize| {
            // With a bias for each sample, some have nearly all inputs true, or nearly none.
            let (mut inputs, bias) = (vec![false; relation.inputs.len()], random.u32(1..8));
            for (bit, &input) in used.iter().enumerate() {
                inputs[input] = if is_exhaustive {
                    (index / states) >> bit & 1 == 1
                } else {
                    random.u32(0..8) < bias
                };
            }
            (StateId::new(index % states), inputs)
        };
        let list = (0..count.next_multiple_of(64)).map(sample).collect_vec();
        let (words, values, flipped) = (list.len() / 64, Vec::new(), Vec::new());
        Self { list, is_exhaustive, padding: 0, words, values, flipped }
    }

    /// Adds one of some `inputs`. Call [`Self::run`] next.
    pub fn add(
        &mut self,
        relation: &Relation,
        state: StateId,
        mut inputs: LetterSet,
        random: &mut Rng,
    ) {
        let mut values = relation.inputs.iter().map(|_| random.bool()).collect_vec();
        while inputs.value().is_none() {
            let variable = relation.diagrams.variable(inputs);
            let children = relation.diagrams.cofactors(inputs, variable);
            let drawn = random.bool();
            let value = drawn != (children[usize::from(drawn)] == Diagram::FALSE);
            if let Port::Input(index) = relation.order[variable as usize] {
                values[index] = value;
            }
            inputs = children[usize::from(value)];
        }
        if self.padding == 0 {
            self.list.extend(vec![(state, values.clone()); 64]);
            (self.padding, self.words) = (64, self.words + 1);
        }
        self.list[64 * self.words - self.padding] = (state, values);
        self.padding -= 1;
        self.values.clear();
    }

    pub fn run(&mut self, relation: &Relation, circuit: &Circuit) {
        let words = self.words;
        if self.values.is_empty() {
            self.values = vec![0; circuit.latch_nodes().end * words];
            for (index, (state, inputs)) in self.list.iter().enumerate() {
                let latches =
                    (0..circuit.latches.len()).map(|at| relation.codes[*state] >> at & 1 == 1);
                for (node, value) in (1..).zip(inputs.iter().copied().chain(latches)) {
                    self.values[node * words + index / 64] |= u64::from(value) << (index % 64);
                }
            }
        }
        self.values.resize(circuit.node_count() * words, 0);
        for (node, &[left, right]) in circuit.gate_nodes().zip(&circuit.gates) {
            let (earlier, result) = self.values.split_at_mut(node * words);
            let row = |wire: Wire| &earlier[wire.node() * words..][..words];
            conjoin(&mut result[..words], [left, right], row);
        }
    }

    pub fn row(&self, node: usize) -> &[u64] {
        &self.values[node * self.words..][..self.words]
    }

    /// The samples on which the other value at `node` would be wrong, and for how many that had to
    /// be looked up in the relation. `is_after` marks the nodes that read it, itself included.
    pub fn care(
        &mut self,
        relation: &Relation,
        circuit: &Circuit,
        live: Code,
        node: usize,
        is_after: &[bool],
    ) -> (Vec<u64>, usize) {
        let (words, values) = (self.words, &self.values);
        self.flipped.resize(values.len(), 0);
        (node * words..(node + 1) * words).for_each(|at| self.flipped[at] = !values[at]);
        for (gate, &[left, right]) in circuit.gate_nodes().zip(&circuit.gates) {
            if is_after[gate] && gate != node {
                let (earlier, result) = self.flipped.split_at_mut(gate * words);
                let row = |wire: Wire| {
                    let all = if is_after[wire.node()] { &*earlier } else { values };
                    &all[wire.node() * words..][..words]
                };
                conjoin(&mut result[..words], [left, right], row);
            }
        }
        let (mut care, mut lookups) = (vec![0; words], 0);
        let mut outputs = vec![0; circuit.outputs.len()];
        for (word, care) in care.iter_mut().enumerate() {
            let old = |wire: Wire| values[wire.node() * words + word] ^ mask(wire);
            let new = |wire: Wire| match is_after[wire.node()] {
                true => self.flipped[wire.node() * words + word] ^ mask(wire),
                false => old(wire),
            };
            let changed =
                |wires: &[Wire]| wires.iter().fold(0, |any, &wire| any | old(wire) ^ new(wire));
            let moved = changed(&circuit.outputs);
            // With the same letter, the next code must stay as it is.
            *care = changed(&circuit.latches) & !moved;
            outputs
                .iter_mut()
                .zip(&circuit.outputs)
                .for_each(|(output, &wire)| *output = new(wire));
            for bit in ones(moved) {
                let (state, inputs) = &self.list[64 * word + bit];
                let wanted = relation.next_code(*state, |port| match port {
                    Port::Input(index) => inputs[index],
                    Port::Output(index) => outputs[index] >> bit & 1 == 1,
                    Port::Latch(_) => false,
                });
                let code = || {
                    circuit.latches.iter().rfold(0, |code, &wire| 2 * code + (new(wire) >> bit & 1))
                };
                *care |=
                    u64::from(wanted.is_none_or(|wanted| (wanted ^ code()) & live != 0)) << bit;
                lookups += 1;
            }
        }
        (care, lookups)
    }
}

/// The values of a gate, from the `row` of values at the node of each operand.
fn conjoin<'a>(result: &mut [u64], [left, right]: [Wire; 2], row: impl Fn(Wire) -> &'a [u64]) {
    for (word, left_word, right_word) in itertools::izip!(result, row(left), row(right)) {
        *word = (left_word ^ mask(left)) & (right_word ^ mask(right));
    }
}
