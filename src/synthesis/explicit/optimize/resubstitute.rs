//! Computing one node anew from others, with a short cascade of gates.
//!
//! The new node need agree with the old only on the samples where its value matters. This is
//! simulation-guided resubstitution with don't-cares (Lee, Riener, Mishchenko, Brayton and
//! De Micheli, IEEE TCAD 2022).

use fastrand::Rng;
use itertools::Itertools;

use super::samples::{Samples, live_latches};
use crate::synthesis::circuit::{Circuit, Wire, Wiring};
use crate::synthesis::explicit::relation::Relation;

/// How many wires are tried as an operand of the last gate, in a cascade of one, two and three
/// gates. The tries of the gates multiply, so longer cascades get fewer.
const BREADTH: [usize; 3] = [24, 4, 3];
/// How many wires those are chosen from.
const CANDIDATES: usize = 4 * BREADTH[0];
/// How many nodes a new one may be made from. It bounds the cost of a move in a large circuit.
const MOST_SOURCES: usize = 400;

/// A wire, and gates on top of it, from the inside out. Each has another operand, and may invert.
type Cascade = (Wire, Vec<(Wire, bool)>);

struct CascadeSearch<'a> {
    samples: &'a Samples,
    sources: Vec<usize>,
    random: &'a mut Rng,
    /// The present operands of the node. Finding the same gate again would be no move.
    old: &'a [Wire],
    work: usize,
}

/// The circuit with another way to compute `node`, which takes at most `extra` more gates than it
/// frees, and the work that this took.
pub fn resubstitute(
    relation: &Relation,
    samples: &mut Samples,
    circuit: &Circuit,
    node: usize,
    extra: usize,
    random: &mut Rng,
) -> (Option<Circuit>, usize) {
    let live = circuit.live();
    let is_after = circuit.readers(|other| other == node);
    let (care, lookups) =
        samples.care(relation, circuit, live_latches(circuit, &live), node, &is_after);
    let is_freed = freed(circuit, node);
    let must_wait = relation.is_moore && circuit.outputs.iter().any(|wire| is_after[wire.node()]);
    let sees_input = circuit.readers(|other| must_wait && (1..=circuit.inputs).contains(&other));
    let is_source = |&other: &usize| {
        (live[other] || other <= circuit.inputs) && !is_after[other] && !sees_input[other]
    };
    let mut sources = (1..circuit.node_count()).filter(is_source).collect_vec();
    if sources.len() > MOST_SOURCES {
        // Gates that were made close together tend to be related.
        sources.sort_by_key(|&other| (other >= circuit.gate_nodes().start, other.abs_diff(node)));
        sources.truncate(MOST_SOURCES);
    }
    random.shuffle(&mut sources);
    sources.sort_by_key(|&other| is_freed[other]);
    let half = |flip: u64| {
        samples
            .row(node)
            .iter()
            .zip(&care)
            .map(|(values, care)| (values ^ flip) & care)
            .collect_vec()
    };
    let (on, off) = (half(0), half(u64::MAX));
    let after = is_after.iter().filter(|&&after| after).count();
    let work =
        8 * circuit.node_count() + after * samples.words + (32 + 2 * circuit.inputs) * lookups;
    let mut search = CascadeSearch { samples, sources, random, old: circuit.operands(node), work };
    let room = is_freed.iter().filter(|&&freed| freed).count() + extra;
    let fewest = if extra > 0 { search.random.u32(0..3) as usize } else { 0 };
    let cascade = (fewest..=room.min(BREADTH.len()))
        .find_map(|gates| search.cascade([&on, &off], gates, true));
    (cascade.map(|cascade| replaced(circuit, node, &is_after, cascade)), search.work)
}

/// The latches and gates that only `node` needs, itself included.
fn freed(circuit: &Circuit, node: usize) -> Vec<bool> {
    let mut uses = vec![0; circuit.node_count()];
    let wires = itertools::chain!(circuit.gates.as_flattened(), &circuit.outputs, &circuit.latches);
    wires.for_each(|wire| uses[wire.node()] += 1);
    let (mut is_freed, mut pending) = (vec![false; uses.len()], vec![node]);
    while let Some(next) = pending.pop() {
        if next > circuit.inputs && !std::mem::replace(&mut is_freed[next], true) {
            for wire in circuit.operands(next) {
                uses[wire.node()] -= 1;
                pending.extend((uses[wire.node()] == 0).then_some(wire.node()));
            }
        }
    }
    is_freed
}

impl CascadeSearch<'_> {
    /// Whether `wire` is true on all of `set`.
    fn covers(&self, wire: Wire, set: &[u64]) -> bool {
        let flip = if wire.is_inverted() { 0 } else { u64::MAX };
        self.samples
            .row(wire.node())
            .iter()
            .zip(set)
            .all(|(values, set)| (values ^ flip) & set == 0)
    }

    fn within(&self, wire: Wire, set: &[u64]) -> Vec<u64> {
        let flip = if wire.is_inverted() { u64::MAX } else { 0 };
        self.samples
            .row(wire.node())
            .iter()
            .zip(set)
            .map(|(values, set)| (values ^ flip) & set)
            .collect()
    }

    fn covering(&mut self, set: &[u64]) -> Vec<Wire> {
        self.work += self.sources.len() * (4 + self.samples.words / 4);
        let wires = self.sources.iter().flat_map(|&node| [Wire::of(node), !Wire::of(node)]);
        wires.filter(|&wire| self.covers(wire, set)).collect()
    }

    /// A cascade of `gates` that is true on the first of the `sets`, and false on the second.
    fn cascade(&mut self, sets: [&[u64]; 2], gates: usize, is_top: bool) -> Option<Cascade> {
        if gates == 0 {
            let mut wires = [Wire::FALSE, Wire::TRUE]
                .into_iter()
                .filter(|&constant| self.covers(constant, sets[0]))
                .collect_vec();
            wires.extend(self.covering(sets[0]));
            return Some((
                wires.into_iter().find(|&wire| self.covers(!wire, sets[1]))?,
                Vec::new(),
            ));
        }
        let first = self.random.bool();
        for inverts in [first, !first] {
            let [on, off] = if inverts { [sets[1], sets[0]] } else { sets };
            let wires = self.covering(on);
            // The best outer operands leave the fewest samples to rule out.
            let count = |set: &[u64]| set.iter().map(|word| word.count_ones()).sum::<u32>();
            let all = count(off);
            let rests = wires.iter().map(|&wire| (wire, self.within(wire, off)));
            let mut rests =
                rests.filter(|rest| count(&rest.1) < all).take(CANDIDATES).collect_vec();
            self.work += rests.len() * (16 + 3 * self.samples.words);
            if gates > 1 && self.random.bool() {
                rests.sort_by_cached_key(|rest| count(&rest.1));
            }
            for (outer, rest) in rests.iter().take(BREADTH[gates - 1]) {
                let inner = if gates == 1 {
                    self.work += rests.len() * (2 + self.samples.words / 8);
                    let is_old =
                        |wire| is_top && self.old.contains(outer) && self.old.contains(&wire);
                    let mut others = rests.iter().map(|&(wire, _)| wire);
                    others
                        .find(|&wire| self.covers(!wire, rest) && !is_old(wire))
                        .map(|wire| (wire, Vec::new()))
                } else {
                    self.cascade([on, rest], gates - 1, false)
                };
                if let Some(mut cascade) = inner {
                    cascade.1.push((*outer, inverts));
                    return Some(cascade);
                }
            }
        }
        None
    }
}

/// The circuit with `cascade` in the place of `node`, and without the gates that this leaves
/// unused.
fn replaced(circuit: &Circuit, node: usize, is_after: &[bool], (inner, gates): Cascade) -> Circuit {
    let mut builder = Wiring::new(circuit.inputs, circuit.latches.len());
    let mut images = (0..circuit.node_count()).map(Wire::of).collect_vec();
    for later in [false, true] {
        if later {
            let gate = |wire, &(other, inverts): &(Wire, bool)| {
                builder.and(wire, other.image(&images)).inverted_if(inverts)
            };
            images[node] = gates.iter().fold(inner.image(&images), gate);
        }
        for (gate, [left, right]) in circuit.gate_nodes().zip(&circuit.gates) {
            if is_after[gate] == later && gate != node {
                images[gate] = builder.and(left.image(&images), right.image(&images));
            }
        }
    }
    let mapped = |wires: &[Wire]| wires.iter().map(|wire| wire.image(&images)).collect();
    builder.finish(mapped(&circuit.outputs), mapped(&circuit.latches)).swept()
}
