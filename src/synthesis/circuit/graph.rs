//! And-inverter graphs.

use std::ops::{Not, Range};

use crate::ground::graph::Interner;
use crate::ground::id::{Id, id};

id! {
    /// A gate of a [`Wiring`].
    GateId
}

/// The value of a node, perhaps inverted. Its number is AIGER's literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(pub u32);

impl Wire {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn inverted_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    /// This wire, if `images` has one for each node.
    pub fn image(self, images: &[Self]) -> Self {
        images[self.node()].inverted_if(self.is_inverted())
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

/// The nodes are the constant false, the inputs, the latches and the gates, in this order. A gate
/// reads only earlier nodes. All latches start at false.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Circuit {
    pub inputs: usize,
    /// The next value of each latch.
    pub latches: Vec<Wire>,
    pub gates: Vec<[Wire; 2]>,
    pub outputs: Vec<Wire>,
}

/// Makes each gate once, and none that is trivial.
pub struct Wiring {
    inputs: usize,
    latches: usize,
    gates: Interner<[Wire; 2], GateId>,
}

impl Wiring {
    pub fn new(inputs: usize, latches: usize) -> Self {
        Self { inputs, latches, gates: Interner::default() }
    }

    /// It has the gates of `circuit`, under the same numbers.
    pub fn of(circuit: &Circuit) -> Self {
        Self {
            gates: circuit.gates.iter().copied().collect(),
            ..Self::new(circuit.inputs, circuit.latches.len())
        }
    }

    pub fn and(&mut self, left: Wire, right: Wire) -> Wire {
        let [high, low] = [left.max(right), left.min(right)];
        match low {
            _ if low == Wire::FALSE || low == !high => Wire::FALSE,
            _ if low == Wire::TRUE || low == high => high,
            _ => Wire::of(1 + self.inputs + self.latches + self.gates.intern([high, low]).index()),
        }
    }

    pub fn or(&mut self, left: Wire, right: Wire) -> Wire {
        !self.and(!left, !right)
    }

    /// `high` where `test` holds, and `low` elsewhere.
    pub fn choose(&mut self, test: Wire, [low, high]: [Wire; 2]) -> Wire {
        match (low, high) {
            (Wire::TRUE, _) => self.or(!test, high),
            (_, Wire::TRUE) => self.or(test, low),
            _ => {
                let terms = [self.and(!test, low), self.and(test, high)];
                self.or(terms[0], terms[1])
            }
        }
    }

    /// Copies what the outputs of `circuit` depend on, and returns the wire for each of its nodes.
    /// Its live latches become ours, from number `first` on.
    fn copy(&mut self, circuit: &Circuit, first: usize) -> Vec<Wire> {
        let (live, mut latch) = (circuit.live(), self.inputs + first);
        let mut images: Vec<Wire> = (0..=self.inputs).map(Wire::of).collect();
        for node in circuit.latch_nodes() {
            latch += usize::from(live[node]);
            images.push(if live[node] { Wire::of(latch) } else { Wire::FALSE });
        }
        for (node, [left, right]) in circuit.gate_nodes().zip(&circuit.gates) {
            let copy = live[node].then(|| self.and(left.image(&images), right.image(&images)));
            images.push(copy.unwrap_or(Wire::FALSE));
        }
        images
    }

    pub fn finish(self, outputs: Vec<Wire>, latches: Vec<Wire>) -> Circuit {
        Circuit { inputs: self.inputs, latches, gates: self.gates.into_keys(), outputs }
    }
}

impl Circuit {
    pub fn latch_nodes(&self) -> Range<usize> {
        1 + self.inputs..1 + self.inputs + self.latches.len()
    }

    pub fn gate_nodes(&self) -> Range<usize> {
        self.latch_nodes().end..self.latch_nodes().end + self.gates.len()
    }

    pub fn node_count(&self) -> usize {
        self.gate_nodes().end
    }

    /// What a node reads: a gate now, a latch for the next step.
    pub fn operands(&self, node: usize) -> &[Wire] {
        match node.checked_sub(1 + self.inputs) {
            None => &[],
            Some(latch) if latch < self.latches.len() => &self.latches[latch..=latch],
            Some(index) => &self.gates[index - self.latches.len()],
        }
    }

    /// Whether some output depends on each node, now or later.
    pub fn live(&self) -> Vec<bool> {
        let (mut live, mut pending) = (vec![false; self.node_count()], self.outputs.clone());
        while let Some(wire) = pending.pop() {
            if !std::mem::replace(&mut live[wire.node()], true) {
                pending.extend(self.operands(wire.node()));
            }
        }
        live
    }

    /// The nodes that are `first`, or read one in the same step.
    pub fn readers(&self, first: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut marks: Vec<bool> = (0..self.node_count()).map(first).collect();
        for (gate, [left, right]) in self.gate_nodes().zip(&self.gates) {
            marks[gate] |= marks[left.node()] || marks[right.node()];
        }
        marks
    }

    /// The position of an output that reads an input in the same step, with no latch between them.
    pub fn peeking_output(&self) -> Option<usize> {
        let sees_input = self.readers(|node| (1..=self.inputs).contains(&node));
        self.outputs.iter().position(|wire| sees_input[wire.node()])
    }

    /// The live latches and gates, which is how SYNTCOMP measures circuits.
    pub fn size(&self) -> usize {
        self.live()[1 + self.inputs..].iter().filter(|&&live| live).count()
    }

    /// Without dead gates. Dead latches keep their numbers, and stay false.
    pub fn swept(self) -> Self {
        let (live, first) = (self.live(), self.gate_nodes().start);
        let mut images: Vec<Wire> = (0..first).map(Wire::of).collect();
        let mut gates = Vec::with_capacity(self.gates.len());
        for (node, gate) in self.gate_nodes().zip(&self.gates) {
            images.push(Wire::of(first + gates.len()));
            gates.extend(live[node].then(|| gate.map(|wire| wire.image(&images))));
        }
        let next = |(node, wire): (usize, &Wire)| {
            if live[node] { wire.image(&images) } else { Wire::FALSE }
        };
        Self {
            inputs: self.inputs,
            latches: self.latch_nodes().zip(&self.latches).map(next).collect(),
            gates,
            outputs: self.outputs.iter().map(|wire| wire.image(&images)).collect(),
        }
    }

    /// The gates for some outputs, given by their positions. The others are false.
    pub fn only(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let kept = |(index, &wire)| if is_kept(index) { wire } else { Wire::FALSE };
        Self { outputs: self.outputs.iter().enumerate().map(kept).collect(), ..self.clone() }
            .swept()
    }

    /// The same circuit with unused inputs added, up to `count`.
    pub fn with_inputs(mut self, count: usize) -> Self {
        let wires =
            itertools::chain!(self.gates.as_flattened_mut(), &mut self.latches, &mut self.outputs);
        for wire in wires.filter(|wire| wire.node() > self.inputs) {
            *wire = Wire::of(wire.node() + count - self.inputs).inverted_if(wire.is_inverted());
        }
        Self { inputs: count, ..self }
    }

    /// The same circuit, in which one output stays off once it has been off.
    pub fn with_output_kept_off(&self, output: usize) -> Self {
        let mut wiring = Wiring::new(self.inputs, self.latches.len() + 1);
        let was_off = Wire::of(self.latch_nodes().end);
        let mut images: Vec<Wire> = (0..was_off.node()).map(Wire::of).collect();
        for [left, right] in &self.gates {
            images.push(wiring.and(left.image(&images), right.image(&images)));
        }
        let [mut outputs, mut latches] = [&self.outputs, &self.latches]
            .map(|wires| wires.iter().map(|wire| wire.image(&images)).collect::<Vec<_>>());
        outputs[output] = wiring.and(outputs[output], !was_off);
        latches.push(!outputs[output]);
        wiring.finish(outputs, latches)
    }

    /// Without dead latches and gates.
    pub fn compacted(&self) -> Self {
        Self::join(std::slice::from_ref(self), |_| Some(0))
    }

    /// Runs circuits with the same ports side by side, without their dead latches and gates. Each
    /// output is that of the circuit which `source` names for it, or false if it names none. So
    /// what a circuit does with the outputs of another cannot matter.
    pub fn join(circuits: &[Self], source: impl Fn(usize) -> Option<usize>) -> Self {
        let masked =
            |(index, circuit): (usize, &Self)| circuit.only(|output| source(output) == Some(index));
        let circuits: Vec<Self> = circuits.iter().enumerate().map(masked).collect();
        let live_latches = |circuit: &Self| {
            let live = circuit.live();
            circuit.latch_nodes().filter(move |&node| live[node])
        };
        let Some(first) = circuits.first() else { return Self::default() };
        let mut wiring = Wiring::new(first.inputs, circuits.iter().flat_map(live_latches).count());
        let (mut outputs, mut latches) = (vec![Wire::FALSE; first.outputs.len()], Vec::new());
        for (index, circuit) in circuits.iter().enumerate() {
            debug_assert_eq!(
                (circuit.inputs, circuit.outputs.len()),
                (first.inputs, outputs.len())
            );
            let images = wiring.copy(circuit, latches.len());
            latches
                .extend(live_latches(circuit).map(|node| circuit.operands(node)[0].image(&images)));
            for output in (0..outputs.len()).filter(|&output| source(output) == Some(index)) {
                outputs[output] = circuit.outputs[output].image(&images);
            }
        }
        wiring.finish(outputs, latches)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const INPUTS: usize = 3;
    const OUTPUTS: usize = 4;

    fn random_circuit(random: &mut fastrand::Rng) -> Circuit {
        let (latches, gates) = (random.usize(0..4), random.usize(0..12));
        let mut wire = |nodes: usize| Wire(random.u32(0..2 * nodes as u32));
        let nodes = 1 + INPUTS + latches + gates;
        Circuit {
            inputs: INPUTS,
            gates: (nodes - gates..nodes).map(|node| [wire(node), wire(node)]).collect(),
            latches: (0..latches).map(|_| wire(nodes)).collect(),
            outputs: (0..OUTPUTS).map(|_| wire(nodes)).collect(),
        }
    }

    #[test]
    fn each_joined_output_follows_its_source_whatever_the_others_do() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let circuits = [(); 3].map(|()| random_circuit(random));
            let sources = [(); OUTPUTS].map(|()| Some(random.usize(0..4)).filter(|&at| at < 3));
            let joined = Circuit::join(&circuits, |output| sources[output]);
            let mut joined_latches = vec![false; joined.latches.len()];
            let mut latches = circuits.each_ref().map(|part| vec![false; part.latches.len()]);
            for _ in 0..12 {
                let inputs = [(); INPUTS].map(|()| random.bool());
                let apart = [0, 1, 2].map(|at| circuits[at].step(&mut latches[at], &inputs));
                let expected = (0..OUTPUTS).map(|at| sources[at].is_some_and(|of| apart[of][at]));
                assert_eq!(joined.step(&mut joined_latches, &inputs), Vec::from_iter(expected));
            }
        }
    }
}
