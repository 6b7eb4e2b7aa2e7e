//! Clauses for ever longer lassos, in one solver that keeps what it has learnt.
//!
//! What the last position claims about the next must be claimed at the start of the loop. What that start
//! claims about the one before must also be claimed at the last position. Both ends speak to one more set of
//! variables, the *joint*, so each new position takes the same number of clauses (Heljanko, Junttila and
//! Latvala, CAV 2005).

use std::collections::VecDeque;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::claims::{ClaimId, Claims, Reason};
use crate::given::ltl::{Formulas, Ltl};
use crate::ground::id::Id;
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::{OrBug, Result};
use crate::ground::sat::{Lit, Solver};
use crate::ground::workspace::Workspace;
use crate::synthesis::circuit::{PortedCircuit, Wire};

/// Timers up to this length are counted from the start. The horizon grows by the next factor, each time
/// with a new solver.
const FIRST_HORIZON: usize = 16;
const HORIZON_GROWTH: usize = 4;
/// A quick search makes its words longer by their length divided by this.
const GROWTH_DIVISOR: usize = 3;

/// Which lengths are tried. A longer lasso can spell any shorter one, so skipping loses no word.
#[derive(Clone, Copy)]
pub enum Growth {
    Quick,
    /// Each one below this.
    Below(usize),
}

pub struct Search {
    formula: Ltl,
    /// If there is one, only its words count.
    circuit: Option<Arc<PortedCircuit>>,
    growth: Growth,
    length: usize,
    unrolling: Option<Unrolling>,
}

impl Search {
    pub fn new(formula: Ltl, circuit: Option<Arc<PortedCircuit>>, growth: Growth) -> Self {
        Self { formula, circuit, growth, length: 1, unrolling: None }
    }

    /// A word of the formula. If the steps run out, the next call goes on from there. With a circuit, only the
    /// inputs of the word are right beyond its first turn.
    pub fn word(&mut self, ws: &mut Workspace, formulas: &Formulas) -> Result<Option<Lasso>> {
        loop {
            let growth = match self.growth {
                Growth::Quick => (self.length / GROWTH_DIVISOR).max(1),
                Growth::Below(limit) if self.length < limit => 1,
                Growth::Below(_) => return Ok(None),
            };
            let unrolling =
                match self.unrolling.take().filter(|kept| kept.claims.horizon >= self.length) {
                    Some(kept) => kept,
                    None => {
                        let horizon = ws
                            .threshold(FIRST_HORIZON)
                            .max(HORIZON_GROWTH * (self.length - 1))
                            .max(1);
                        Unrolling::new(
                            ws,
                            Claims::of(formulas, self.formula, horizon)?,
                            self.circuit.clone(),
                        )
                    }
                };
            if let Some(word) = self.unrolling.insert(unrolling).word(ws, self.length)? {
                return Ok(Some(word));
            }
            self.length += growth;
        }
    }
}

struct Position {
    claims: Vec<Lit>,
    signals: FxHashMap<u32, Lit>,
    starts_loop: Lit,
}

struct Unrolling {
    claims: Arc<Claims>,
    circuit: Option<Arc<PortedCircuit>>,
    solver: Solver,
    /// Clauses wait here, so that running out of steps leaves no position half made.
    pending: VecDeque<Vec<Lit>>,
    positions: Vec<Position>,
    /// The claims about the position after the last, and the latches there.
    ahead: FxHashMap<ClaimId, Lit>,
    latches: Vec<Lit>,
    /// At the joint: the claims about the start of the loop, those about its end, and the latches.
    joint_ahead: Vec<(ClaimId, Lit)>,
    joint_behind: FxHashMap<ClaimId, Lit>,
    joint_latches: Vec<Lit>,
    /// Whether the loop has begun, and for each eventuality whether its goal has come since.
    in_loop: Lit,
    met: Vec<Lit>,
    /// The assumption that the word has its present length.
    ends: Option<Lit>,
}

impl Unrolling {
    fn new(ws: &Workspace, claims: Claims, circuit: Option<Arc<PortedCircuit>>) -> Self {
        let mut solver = Solver::new(ws);
        let (no, yes) = (solver.constant(false), solver.constant(true));
        let (mut joint_ahead, mut joint_behind) = (FxHashMap::default(), FxHashMap::default());
        for reason in claims.rules.iter().flatten().flatten() {
            match *reason {
                Reason::Next(claim) => {
                    _ = joint_ahead.entry(claim).or_insert_with(|| solver.variable())
                }
                Reason::Previous(claim, _) => {
                    _ = joint_behind.entry(claim).or_insert_with(|| solver.variable())
                }
                _ => {}
            }
        }
        let latches = vec![no; circuit.as_ref().map_or(0, |ported| ported.circuit.latches.len())];
        Self {
            pending: VecDeque::new(),
            positions: Vec::new(),
            ahead: FxHashMap::from_iter([(ClaimId::first(), yes)]),
            joint_ahead: joint_ahead.into_iter().sorted_by_key(|pair| pair.0).collect(),
            joint_behind,
            joint_latches: latches.iter().map(|_| solver.variable()).collect(),
            latches,
            in_loop: no,
            met: vec![no; claims.eventualities.len()],
            ends: None,
            claims: claims.into(),
            circuit,
            solver,
        }
    }

    fn word(&mut self, ws: &mut Workspace, length: usize) -> Result<Option<Lasso>> {
        let ends = loop {
            while let Some(clause) = self.pending.front() {
                self.solver.add(ws, clause.iter().copied())?;
                self.pending.pop_front();
            }
            match self.ends {
                _ if self.positions.len() < length => self.extend(),
                None => self.close(),
                Some(ends) => break ends,
            }
        };
        if !self.solver.solve(ws, &[ends])? {
            return Ok(None);
        }
        let letter = |position: &Position| {
            let holding =
                position.signals.iter().filter(|&(_, &literal)| self.solver.value(literal));
            Letter::of(holding.map(|(&signal, _)| signal))
        };
        let start =
            self.positions.iter().position(|position| self.solver.value(position.starts_loop));
        let mut prefix = self.positions.iter().map(letter).collect_vec();
        let cycle = prefix.split_off(start.or_bug("a lasso has no loop")?);
        Ok(Some(Lasso { prefix, cycle }))
    }

    /// Adds a position.
    fn extend(&mut self) {
        self.pending.extend(self.ends.take().map(|ends| vec![!ends]));
        let (starts_loop, claims) = (self.solver.variable(), self.claims.clone());
        let (ids, mut ahead) = (ClaimId::all(claims.rules.len()), std::mem::take(&mut self.ahead));
        let variables =
            ids.clone().map(|claim| ahead.remove(&claim).unwrap_or_else(|| self.solver.variable()));
        let mut here =
            Position { claims: variables.collect(), signals: FxHashMap::default(), starts_loop };
        self.play(&mut here);
        for (claim, clause) in
            ids.flat_map(|claim| claims.rules[claim].iter().map(move |clause| (claim, clause)))
        {
            let mut literals = vec![!here.claims[claim]];
            for &reason in clause {
                literals.push(self.literal(&mut here, &mut ahead, reason));
            }
            self.pending.push_back(literals);
        }
        for &(claim, joint) in &self.joint_ahead {
            self.pending.push_back(vec![!starts_loop, !joint, here.claims[claim]]);
        }
        let (before, in_loop) = (self.in_loop, self.solver.variable());
        self.pending.push_back(vec![!in_loop, before, starts_loop]);
        for (at, &(_, goal)) in claims.eventualities.iter().enumerate() {
            let (before, met) = (self.met[at], self.solver.variable());
            let goal = self.literal(&mut here, &mut ahead, goal);
            self.pending.extend([vec![!met, before, in_loop], vec![!met, before, goal]]);
            self.met[at] = met;
        }
        (self.in_loop, self.ahead) = (in_loop, ahead);
        self.positions.push(here);
    }

    fn literal(
        &mut self,
        here: &mut Position,
        ahead: &mut FxHashMap<ClaimId, Lit>,
        reason: Reason,
    ) -> Lit {
        let solver = &mut self.solver;
        match reason {
            Reason::Constant(value) => solver.constant(value),
            Reason::Signal(signal, value) => {
                *here.signals.entry(signal).or_insert_with(|| solver.variable()) ^ !value
            }
            Reason::Now(claim) => here.claims[claim],
            Reason::Next(claim) => *ahead.entry(claim).or_insert_with(|| solver.variable()),
            Reason::Previous(claim, at_first) => {
                let used = solver.variable();
                let earlier = self
                    .positions
                    .last()
                    .map_or(solver.constant(at_first), |last| last.claims[claim]);
                let at_joint = vec![!used, !here.starts_loop, self.joint_behind[&claim]];
                self.pending.extend([vec![!used, earlier], at_joint]);
                used
            }
        }
    }

    /// Lets the circuit set its outputs.
    fn play(&mut self, here: &mut Position) {
        let Some(PortedCircuit { circuit, ports }) = self.circuit.as_deref() else { return };
        for (&latch, &joint) in self.latches.iter().zip(&self.joint_latches) {
            self.pending.extend(equal_if(here.starts_loop, latch, joint));
        }
        let mut nodes = vec![self.solver.constant(false)];
        nodes.extend(ports.inputs.iter().map(|_| self.solver.variable()));
        here.signals.extend(ports.inputs.iter().copied().zip(nodes[1..].iter().copied()));
        nodes.extend(&self.latches);
        let read = |nodes: &[Lit], wire: Wire| nodes[wire.node()] ^ wire.is_inverted();
        for gate in &circuit.gates {
            let ([left, right], both) =
                (gate.map(|wire| read(&nodes, wire)), self.solver.variable());
            self.pending.extend([vec![!both, left], vec![!both, right], vec![both, !left, !right]]);
            nodes.push(both);
        }
        here.signals.extend(
            ports
                .outputs
                .iter()
                .copied()
                .zip(circuit.outputs.iter().map(|&wire| read(&nodes, wire))),
        );
        self.latches = circuit.latches.iter().map(|&wire| read(&nodes, wire)).collect();
    }

    /// Leads the last position back into the loop. If it claims nothing more, any future will do, so a circuit
    /// need not come back to where it was.
    fn close(&mut self) {
        let (ends, repeats) = (self.solver.variable(), self.solver.variable());
        let ahead = &self.ahead;
        self.pending.push_back(vec![!ends, self.in_loop]);
        for (claim, joint) in &self.joint_ahead {
            self.pending
                .extend([vec![!ends, !ahead[claim], *joint], vec![!ends, !ahead[claim], repeats]]);
        }
        for ((claim, _), &met) in self.claims.eventualities.iter().zip(&self.met) {
            self.pending.push_back(vec![!repeats, !ahead[claim], met]);
        }
        if let Some(last) = self.positions.last() {
            let backed =
                |(&claim, &joint): (&ClaimId, &Lit)| vec![!repeats, !joint, last.claims[claim]];
            self.pending.extend(self.joint_behind.iter().map(backed));
        }
        for (&latch, &joint) in self.latches.iter().zip(&self.joint_latches) {
            self.pending.extend(equal_if(repeats, latch, joint));
        }
        self.ends = Some(ends);
    }
}

fn equal_if(condition: Lit, left: Lit, right: Lit) -> [Vec<Lit>; 2] {
    [vec![!condition, left, !right], vec![!condition, !left, right]]
}
