//! Letting a circuit play for the system. Its latches join the game, and the only legal steps are
//! those with its outputs. Then the system has no choice left, and wins just if the circuit is
//! right.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::history::History;
use crate::ground::bdd::{Bdd, Variable};
use crate::ground::limits::Result;
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{PortedCircuit, Wire};

/// It keeps what it has built when the steps run out.
#[derive(Clone)]
pub struct Plug {
    ported: Arc<PortedCircuit>,
    /// The variables that its latches have in the game already, if they do.
    originals: Vec<Variable>,
    /// For each node, the outputs there that the specification reads.
    outputs_at: Option<HashMap<usize, Vec<(u32, Wire)>>>,
    values: FxHashMap<usize, Bdd>,
    /// The latches that have no next value yet.
    pending: Vec<(Variable, Wire)>,
    equations: Vec<Bdd>,
}

impl Plug {
    pub fn new(ported: Arc<PortedCircuit>, originals: Vec<Variable>) -> Self {
        let (outputs_at, values, pending, equations) = Default::default();
        Self { ported, originals, outputs_at, values, pending, equations }
    }

    /// The legal steps. Only the outputs that `history` reads join the game, with the latches that
    /// they depend on. Those are added to its latches.
    pub fn finish(&mut self, ws: &mut Workspace, history: &mut History) -> Result<Bdd> {
        let PortedCircuit { circuit, ports } = &*self.ported.clone();
        let read = history.signals().map(|(proposition, _)| proposition).collect_vec();
        let outputs = ports.outputs.iter().copied().zip(circuit.outputs.iter().copied());
        let outputs = outputs.filter(|(proposition, _)| read.contains(proposition)).collect_vec();
        self.outputs_at.get_or_insert_with(|| {
            outputs.iter().copied().into_group_map_by(|(_, wire)| wire.node())
        });
        for (proposition, wire) in outputs {
            history.move_to(&[proposition]);
            self.value(ws, history, wire)?;
            while let Some(&(latch, next)) = self.pending.first() {
                let next = self.value(ws, history, next)?;
                history.latches.push((latch, next));
                self.pending.remove(0);
            }
        }
        history.bdds.all(ws, self.equations.clone())
    }

    fn value(&mut self, ws: &mut Workspace, history: &mut History, wire: Wire) -> Result<Bdd> {
        let Self { ported, originals, outputs_at, values, pending, equations } = self;
        let PortedCircuit { circuit, ports } = &**ported;
        let is_gate = |node| circuit.gate_nodes().contains(&node);
        let input = |wire: Wire| ports.inputs.get(wire.node().checked_sub(1)?).copied();
        let plan = |_: &mut _, node| {
            let operands = if is_gate(node) { circuit.operands(node) } else { &[] };
            Ok(((), operands.iter().map(|operand| operand.node()).collect()))
        };
        type Context<'a> =
            (&'a mut Workspace, &'a mut History, &'a mut Vec<(Variable, Wire)>, &'a mut Vec<Bdd>);
        let build = |context: &mut Context, node: usize, (), inner: Vec<Bdd>| {
            let (ws, history, pending, equations) = context;
            let mut value = match *circuit.operands(node) {
                [left, right] => {
                    let left = inner[0].negated_if(left.is_inverted());
                    history.bdds.and(ws, &left, &inner[1].negated_if(right.is_inverted()))?
                }
                [next] => match (originals.get(node - circuit.latch_nodes().start), input(next)) {
                    // The game may remember this input already.
                    (None, Some(proposition)) if !next.is_inverted() => {
                        history.signal(proposition, 1)?
                    }
                    (original, _) => {
                        let latch =
                            original.map_or_else(|| history.variable(), |&latch| Ok(latch))?;
                        pending.push((latch, next));
                        history.bdds.literal(latch)
                    }
                },
                _ => input(Wire::of(node))
                    .map_or(Ok(Bdd::FALSE), |proposition| history.signal(proposition, 0))?,
            };
            let computed = value.clone();
            for &(proposition, wire) in outputs_at.iter().filter_map(|at| at.get(&node)).flatten() {
                let output = history.signal(proposition, 0)?.negated_if(wire.is_inverted());
                equations.push(!&history.bdds.xor(ws, &output, &computed)?);
                // What reads this gate can read the output instead, which is a smaller diagram.
                value = if is_gate(node) { output } else { value };
            }
            Ok(value)
        };
        let value =
            bottom_up(&mut (ws, history, pending, equations), values, wire.node(), plan, build)?;
        Ok(value.negated_if(wire.is_inverted()))
    }
}
