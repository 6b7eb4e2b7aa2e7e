//! The residual classes of a parity automaton, by comparing all pairs at a few bits each.
//!
//! In a forest without branching, a word has the verdict of a component if it stays in it, and
//! again and again takes a *key* edge: one that the child under it lacks. So take an accepting and
//! a rejecting component side by side, and drop the pairs that cannot reach a key edge of each,
//! until none is dropped. From each pair that is left, some word is accepted on one side and
//! rejected on the other. Two states differ just if some word leads them to such a pair.
//!
//! The dropping is the fixpoint of Emerson and Lei for fair cycles (LICS 1986).
//!
//! `permutations` of `cargo bench` needs this. With 2,000 states, the layer test takes five times
//! the memory.

use std::sync::{Mutex, PoisonError};

use itertools::{Itertools, iproduct};

use super::guess::Guess;
use crate::ground::graph::backwards::{Backwards, Factor};
use crate::ground::graph::{Bits, Partial};
use crate::ground::id::StateId;
use crate::ground::letters::Split;
use crate::ground::limits::Result;
use crate::ground::monitor::{Stage, lock};
use crate::ground::parallel;
use crate::ground::workspace::Workspace;
use crate::paper::forest::{ComponentId, Floating, Forest};

/// Into how many tasks the work for one accepting component is cut, so that threads can share it.
const TASKS: usize = 16;
/// How often a pair of nodes is usually visited: twice for the key edges of each side.
const VISITS: u64 = 4;

/// A component with its key edges. Its labels are the classes of its residuals.
struct Keyed {
    factor: Factor,
    /// For each cell of its table.
    is_key: Vec<bool>,
    residuals: Vec<StateId>,
}

/// How many pairs [`split_all_pairs`] looks at.
pub fn pair_count(Guess { forest, classes, .. }: &Guess) -> u64 {
    let mut counts = vec![[0; 2]; classes.count];
    for node in forest.nodes.states() {
        counts[classes.of[forest.residual[node]]][usize::from(forest.is_accepting(node))] += 1;
    }
    counts.iter().map(|count: &[u64; 2]| count[0] * count[1]).sum()
}

/// Splits the classes into the right ones. The forest must not branch.
pub fn split_all_pairs(ws: &mut Workspace, guess: &mut Guess) -> Result<()> {
    ws.monitor.enter(Stage::AllPairs);
    let Guess { forest, classes, .. } = &*guess;
    let (mut accepting, mut rejecting) = (Vec::new(), Vec::new());
    for id in forest.component_ids() {
        let side = if forest.components[id].accepting { &mut accepting } else { &mut rejecting };
        side.push(Keyed::new(ws, forest, id, &classes.of)?);
    }
    let tracker = Factor::new(forest.tracker(), classes.of.clone());
    let visits = pair_count(guess).saturating_mul(VISITS);
    let plan = ws.monitor.plan(visits.saturating_add(tracker.pair_count(&tracker)));
    let states = Backwards::new([&tracker; 2], &plan, 1);
    let space = &states.space;
    let differing = Mutex::new(Bits::empty(space.len())?);
    let chunks = rejecting.chunks(rejecting.len() / TASKS + 1);
    let tasks = iproduct!(&accepting, chunks).collect_vec();
    parallel::for_each(ws, &tasks, visits, |ws, &(left, chunk)| {
        for right in chunk {
            let product = Backwards::new([&left.factor, &right.factor], &plan, VISITS);
            let pairs = with_both_verdicts(ws, &product, [left, right])?;
            let mut differing = lock(&differing);
            for [p, q] in pairs.iter().map(product.space.finder()) {
                differing.insert(space.number([left.residuals[p], right.residuals[q]]));
            }
            product.finish()?;
        }
        Ok(())
    })?;
    let differing = differing.into_inner().unwrap_or_else(PoisonError::into_inner);
    // The first of such a pair accepts a word that the second rejects.
    let exceeds = states.reaching(ws, differing, Bits::full(space.len())?)?;
    let exceeds = |pair| exceeds.contains(space.number(pair));
    guess.split_exactly(|p, q| !exceeds([p, q]) && !exceeds([q, p]));
    Ok(())
}

/// The pairs from which some word takes key edges of both components for ever.
fn with_both_verdicts(ws: &mut Workspace, product: &Backwards, sides: [&Keyed; 2]) -> Result<Bits> {
    let (mut left, mut count) = (Bits::full(product.space.len())?, product.space.len());
    // How many passes in a row have dropped nothing.
    let mut idle = 0;
    for side in (0..2).cycle() {
        if idle == 2 || count == 0 {
            break;
        }
        let stays =
            |cells: [usize; 2]| match [0, 1].map(|s| sides[s].factor.table.cells()[cells[s]]) {
                [Some(p), Some(q)] => left.contains(product.space.number([p, q])),
                _ => false,
            };
        let keys =
            product.having(ws, &left, |cells| sides[side].is_key[cells[side]] && stays(cells))?;
        left = product.reaching(ws, keys, left)?;
        let before = std::mem::replace(&mut count, left.count());
        idle = if count == before { idle + 1 } else { 0 };
    }
    Ok(left)
}

impl Keyed {
    fn new(
        ws: &mut Workspace,
        forest: &Forest,
        id: ComponentId,
        class: &[StateId],
    ) -> Result<Self> {
        let Floating { table: component, labels: nodes } = forest.cut_out(id);
        let (mut table, mut is_key) = (Partial::default(), Vec::new());
        for (state, &node) in component.states().zip(&nodes) {
            let (inner_split, inner) = match forest.below[node].first() {
                Some(&inner) => (forest.nodes.split(inner), &forest.nodes[inner]),
                None => (Split::WHOLE, &[None][..]),
            };
            let (split, overlaps) = ws.letters.meet(component.split(state), inner_split)?;
            table.push(split, overlaps.iter().map(|&(i, _)| component[state][i as usize]));
            is_key.extend(overlaps.iter().map(|&(_, j)| inner[j as usize].is_none()));
        }
        let residuals = nodes.iter().map(|&node| forest.residual[node]).collect_vec();
        let factor = Factor::new(table, residuals.iter().map(|&state| class[state]).collect());
        Ok(Self { factor, is_key, residuals })
    }
}
