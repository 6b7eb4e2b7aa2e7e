//! Which of many labelled SCCs are covered by another.
//!
//! The *rivals* of an SCC are the states, in any SCC, that might follow all its paths. Testing
//! every pair is quadratic, so the rivals are thinned out first. Each SCC takes a walk, and the
//! states of all SCCs try to follow it. Walks that begin alike share that work. Only the few states
//! that survive a walk can cover its SCC, and get the exact test.
//!
//! `shift-register` of `cargo bench` needs the thinning.
//!
//! An exact test that is too large to store goes on [`Backwards`]. An SCC of 4,096 states that the
//! letters permute, and that a shift register of 12 bits covers, needs that: all their pairs lie in
//! one SCC. Minimizing then stays within 360 MB, and without it passes 1.3 GB.

use std::collections::hash_map::Entry;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::backwards::{Backwards, Factor, worth_storing};
use super::cover::Chase;
use super::{Bits, Pair, Partial};
use crate::ground::id::StateId;
use crate::ground::letters::{Block, Letter};
use crate::ground::limits::{OrBug, Result};
use crate::ground::parallel;
use crate::ground::workspace::{Allowance, Workspace};

/// So few rivals are not worth thinning.
const FEW: usize = 16;
/// A letter that loses no more than one rival in this many is a *stall*.
const STALL_RATIO: usize = 16;
/// A walk ends after this many stalls in a row. It would never lose a rival that covers.
const STALLS: usize = 4;
/// The backward search visits a pair twice: to see if it loses its token, and for its predecessors.
const VISITS: u64 = 2;

/// A strongly connected table, and the labels of its states.
type Labelled<'a> = (&'a Partial, &'a [StateId]);

/// An SCC by its position, and one of its states.
type Member = (usize, StateId);

#[derive(Clone, Copy)]
pub struct Cover {
    /// The position of the SCC that covers.
    pub by: usize,
    /// A state of the covered SCC, and a state of that one which can follow all its paths.
    pub pair: Pair,
}

/// A cover for each SCC that is not needed. Of equal SCCs the first is needed.
pub fn covers(ws: &mut Workspace, sccs: &[Labelled]) -> Result<Vec<Option<Cover>>> {
    if sccs.len() < 2 {
        return Ok(vec![None; sccs.len()]);
    }
    let (walks, covers) = (thinned(ws, sccs)?, vec![OnceLock::new(); sccs.len()]);
    // The first pass tests each SCC against the earlier ones, from the first on. Covering is
    // transitive, so the first of them that covers it has no earlier cover itself. Skipping the
    // rivals that are already known to be covered thus never changes the result, however far other
    // threads have come. The second pass does the same with the later ones, from the last on.
    let test = |ws: &mut Workspace, scc: usize, rivals: &mut dyn Iterator<Item = &[Member]>| {
        for tokens in rivals.take_while(|_| covers[scc].get().is_none()) {
            let (by, tokens) = (tokens[0].0, tokens.iter().map(|token| token.1));
            if covers[by].get().is_none()
                && let Some(pair) = cover(ws, [sccs[scc], sccs[by]], walks[scc].0, tokens)?
            {
                covers[scc].get_or_init(|| Cover { by, pair });
            }
        }
        Ok(())
    };
    let rivals = |scc: usize| walks[scc].1.chunk_by(|a, b| a.0 == b.0);
    let mut order = (0..sccs.len()).collect_vec();
    parallel::for_each(ws, &order, 0, |ws, &scc| {
        test(ws, scc, &mut rivals(scc).take_while(|tokens| tokens[0].0 < scc))
    })?;
    order.reverse();
    parallel::for_each(ws, &order, 0, |ws, &scc| {
        test(ws, scc, &mut rivals(scc).rev().take_while(|tokens| tokens[0].0 > scc))
    })?;
    Ok(covers.into_iter().map(OnceLock::into_inner).collect())
}

/// A state of the first SCC, and one of the second that can follow all its paths, if any of the
/// `tokens` can from the `anchor`.
fn cover(
    ws: &mut Workspace,
    sccs: [Labelled; 2],
    anchor: StateId,
    tokens: impl Iterator<Item = StateId> + Clone,
) -> Result<Option<Pair>> {
    let [guide, follower] = sccs.map(|scc| scc.0);
    let most = worth_storing(ws, guide.len() as u64 * follower.len() as u64) + guide.cells().len();
    let chase = Chase { guide, follower, anchor };
    if let Some(answer) = ws.attempt("storing a cover test", Allowance::edges(most), |ws| {
        chase.cover(ws, tokens.clone())
    })? {
        return Ok(answer);
    }
    let factors = sccs.map(|(table, labels)| Factor::new(table.clone(), labels.to_vec()));
    let plan = ws.monitor.plan(VISITS * factors[0].pair_count(&factors[1]));
    let product = Backwards::new(factors.each_ref(), &plan, VISITS);
    let all = Bits::full(product.space.len())?;
    let loses = |[i, j]: [usize; 2]| guide.cells()[i].is_some() && follower.cells()[j].is_none();
    let losing = product.having(ws, &all, loses)?;
    let lost = product.reaching(ws, losing, all)?;
    Ok(tokens.map(|token| [anchor, token]).find(|&pair| !lost.contains(product.space.number(pair))))
}

/// A word that some SCCs have all walked, from states with the same label.
struct Walk {
    walkers: Vec<Member>,
    /// Where the states with that label have come, if they could follow. Sorted.
    rivals: Arc<[Member]>,
    length: usize,
    stalls: usize,
}

/// For each SCC, the end of its walk and the rivals that have followed it there.
fn thinned(ws: &mut Workspace, sccs: &[Labelled]) -> Result<Vec<(StateId, Arc<[Member]>)>> {
    let mut walks = starts(sccs)?;
    let (mut ends, mut letters) = (vec![None; sccs.len()], FxHashMap::default());
    while let Some(Walk { walkers, rivals, length, stalls }) = walks.pop() {
        if rivals.len() <= ws.threshold(FEW) || stalls == STALLS {
            walkers.iter().for_each(|&(scc, state)| ends[scc] = Some((state, rivals.clone())));
            continue;
        }
        let mut by_letter: FxHashMap<Letter, Vec<Member>> = FxHashMap::default();
        for (scc, state) in walkers {
            let (block, next) = some_edge(sccs[scc].0, state, length)?;
            let letter: &Letter = match letters.entry(block) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(ws.letters.least_letter([block; 2])?),
            };
            by_letter.entry(letter.clone()).or_default().push((scc, next));
        }
        for (letter, walkers) in by_letter {
            let mut followers = Vec::new();
            for &(scc, state) in rivals.iter() {
                followers
                    .extend(sccs[scc].0.read(&ws.letters, state, &letter)?.map(|to| (scc, to)));
            }
            followers.sort_unstable();
            followers.dedup();
            ws.spend(rivals.len())?;
            ws.monitor.go_on()?;
            let stalls = if followers.len() + rivals.len() / STALL_RATIO < rivals.len() {
                0
            } else {
                stalls + 1
            };
            walks.push(Walk { walkers, rivals: followers.into(), length: length + 1, stalls });
        }
    }
    ends.into_iter().collect::<Option<_>>().or_bug("an SCC took no walk")
}

/// Each SCC starts its walk at the label that the fewest states have, and so with the fewest
/// rivals.
fn starts(sccs: &[Labelled]) -> Result<Vec<Walk>> {
    let mut holders: FxHashMap<StateId, (Vec<Member>, Vec<Member>)> = FxHashMap::default();
    for (scc, (table, labels)) in sccs.iter().enumerate() {
        table
            .states()
            .for_each(|state| holders.entry(labels[state]).or_default().0.push((scc, state)));
    }
    for (scc, (table, labels)) in sccs.iter().enumerate() {
        let rarest = table.states().min_by_key(|&state| holders[&labels[state]].0.len());
        let rarest = rarest.or_bug("an SCC is empty")?;
        holders.entry(labels[rarest]).or_default().1.push((scc, rarest));
    }
    let walks = holders.into_values().filter(|(_, walkers)| !walkers.is_empty());
    let walk = |(rivals, walkers): (Vec<_>, _)| Walk {
        walkers,
        rivals: rivals.into(),
        length: 0,
        stalls: 0,
    };
    Ok(walks.map(walk).collect())
}

/// The choice varies with the `length` of the walk, so that it does not circle in one loop.
fn some_edge(table: &Partial, state: StateId, length: usize) -> Result<(Block, StateId)> {
    let edges = (0..).zip(&table[state]).filter_map(|(block, next)| Some((block, (*next)?)));
    let edges = edges.collect_vec();
    let choice = (length * (length + 1) / 2).checked_rem(edges.len());
    let (block, next) = edges[choice.or_bug("a state of an SCC has no edge")?];
    Ok(((table.split(state), block), next))
}
