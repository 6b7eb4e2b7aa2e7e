//! The order in which a long conjunction of invariants, a *crowd*, is put together.
//!
//! Hundreds of small invariants mostly describe a structure: signals of which at most one holds, and rules
//! that rely on that. Any half of the rules has a far larger diagram than all have together. So the
//! invariants with the fewest signals come first, and the others are added to them one after the other. They
//! also tell which signals belong together, and sooner than sifting finds out. SYNTCOMP's Nim with five
//! heaps of five needs both. A counter of 40 bits needs sifting instead, so this is a way of its own.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::plan::PieceTree;
use crate::given::ltl::{Formulas, Ltl};
use crate::ground::graph::Interner;
use crate::ground::workspace::Workspace;
use crate::ways_in::translate::Cut;

/// So many invariants make a crowd.
const MANY: usize = 64;
/// An invariant with more signals tells little about which belong together.
const NARROW: usize = 6;
/// A signal in so many times more rules than the average goes to the top.
const HUB: usize = 3;
/// What is left of a signal's pull on its neighbours, after each further one is placed.
const FADING: f64 = 0.8;

#[derive(Clone, Default)]
pub struct Crowds {
    /// The operands of each, in their new order. An operand of just one conjunction also gets the invariants
    /// of that, since it only matters while they hold. So guarantees can rely on their assumptions.
    pub operands: FxHashMap<Ltl, Vec<Ltl>>,
    /// Their signals, from the top of the diagrams down.
    pub order: Vec<u32>,
}

impl Crowds {
    pub fn of(ws: &Workspace, formulas: &Formulas, plan: &PieceTree, root: Ltl) -> Self {
        let (mut crowds, mut rules) = (Self::default(), FxHashMap::default());
        // With colors, solving takes most of the time, and sifting serves that better.
        if plan.pieces(root).any(|piece| piece.colors() > 0) {
            return crowds;
        }
        let operands = |formula: Ltl| plan.nodes[&formula].operands().iter().copied();
        let nodes = Interner::<Ltl>::reached([root], operands).into_keys();
        let parents =
            nodes.iter().flat_map(|&node| operands(node).map(move |operand| (operand, node)));
        let parents = parents.into_group_map();
        let is_conjunction = |node: &Ltl| matches!(plan.nodes[node], Cut::All(_) | Cut::NotAll(_));
        let is_invariant =
            |node: &Ltl| matches!(&plan.nodes[node], Cut::Piece(piece) if piece.latches() == 0);
        for node in nodes.into_iter().filter(is_conjunction) {
            if operands(node).filter(is_invariant).count() < ws.threshold(MANY) {
                continue;
            }
            let parent = parents.get(&node).and_then(|all| all.iter().copied().exactly_one().ok());
            let context =
                parent.filter(is_conjunction).into_iter().flat_map(operands).filter(is_invariant);
            let (invariants, others): (Vec<_>, Vec<_>) =
                context.chain(operands(node)).unique().partition(is_invariant);
            let invariants =
                invariants.into_iter().map(|invariant| (invariant, formulas.variables(invariant)));
            let invariants = invariants.sorted_by_key(|(_, signals)| signals.len()).collect_vec();
            crowds
                .operands
                .insert(node, invariants.iter().map(|pair| pair.0).chain(others).collect());
            rules.extend(invariants.into_iter().filter(|(_, signals)| signals.len() <= NARROW));
        }
        crowds.order = arranged(&rules.into_values().sorted().collect_vec());
        crowds
    }
}

/// An order in which the signals of each rule are close. After the hubs comes always the signal that has
/// the largest share of its rules in common with the latest ones.
fn arranged(rules: &[Vec<u32>]) -> Vec<u32> {
    let rules_of = rules
        .iter()
        .enumerate()
        .flat_map(|(at, rule)| rule.iter().map(move |&signal| (signal, at)));
    let rules_of: FxHashMap<u32, Vec<usize>> = rules_of.into_group_map().into_iter().collect();
    let total: usize = rules.iter().map(Vec::len).sum();
    let is_hub = |signal: u32| rules_of[&signal].len() * rules_of.len() >= HUB * total;
    let mut waiting = rules_of.keys().copied().sorted().collect_vec();
    let mut pulls = vec![0.0; waiting.last().map_or(0, |&last| last as usize + 1)];
    waiting
        .iter()
        .filter(|&&signal| is_hub(signal))
        .for_each(|&hub| pulls[hub as usize] = f64::INFINITY);
    let (mut missing, mut order) = (rules.iter().map(Vec::len).collect_vec(), Vec::new());
    while let Some(at) =
        waiting.iter().position_min_by(|&&a, &&b| pulls[b as usize].total_cmp(&pulls[a as usize]))
    {
        let placed = waiting.remove(at);
        pulls.iter_mut().for_each(|pull| *pull *= FADING);
        for &rule in &rules_of[&placed] {
            missing[rule] -= 1;
            for signal in rules[rule].iter().filter(|_| missing[rule] > 0 && !is_hub(placed)) {
                pulls[*signal as usize] +=
                    1.0 / (missing[rule].pow(2) * rules_of[signal].len()) as f64;
            }
        }
        order.push(placed);
    }
    order
}
