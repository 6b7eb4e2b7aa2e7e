//! The pairs of each root, and the acceptance sets that all roots share.

use std::cmp::Reverse;

use itertools::{Itertools, izip};

use crate::ground::graph::Interner;
use crate::ground::id::{Id, StateId, id};
use crate::ground::letters::Split;
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::{ComponentId, Forest};

id! {
    /// A position in [`Pairs::watched`].
    WatchId
}

/// Stay in one component, and leave some others again and again. The root needs no watching.
#[derive(Clone, PartialEq, Eq, Hash)]
struct RabinPair {
    stay: Option<WatchId>,
    leave: Vec<WatchId>,
}

/// The condition of one root.
pub struct Pairs {
    /// The components that it names. Of those that read the same words, only one is here.
    pub watched: Vec<ComponentId>,
    /// Once pruned, the longest come first, so that the pairs of different roots fit the same sets.
    pairs: Vec<RabinPair>,
}

/// The rows of a component with their residuals, no matter under which parent it hangs.
type Key = Vec<(StateId, Split, Vec<Option<StateId>>)>;

impl Pairs {
    pub fn of(ws: &mut Workspace, forest: &Forest, root: ComponentId) -> Result<Self> {
        let (mut keys, mut watched) = (Interner::<Key, WatchId>::default(), Vec::new());
        let (mut pairs, mut pending) = (Vec::new(), vec![(root, None)]);
        while let Some((component, stay)) = pending.pop() {
            let mut leave = Vec::new();
            for &child in &forest.children[component] {
                let key = key(forest, child);
                ws.spend(key.iter().map(|row| row.2.len()).sum())?;
                let id = keys.intern(key);
                watched.extend((id.index() == watched.len()).then_some(child));
                leave.push(id);
                pending.push((child, Some(id)));
            }
            if forest.components[component].accepting {
                pairs.push(RabinPair { stay, leave: leave.into_iter().sorted().dedup().collect() });
            }
        }
        Ok(Self { watched, pairs: pairs.into_iter().unique().collect() })
    }

    /// Drops the pairs that imply another, given which components each kind of edge `leaves`.
    /// Otherwise a Rabin condition with n pairs would come out with n · 2ⁿ⁻¹.
    pub fn prune(&mut self, ws: &mut Workspace, leaves: &[Vec<bool>]) -> Result<()> {
        // For each component, a bit for each kind of edge that does not leave it.
        let inside = |watch: Option<WatchId>| {
            let bit =
                |(at, left): (usize, &Vec<bool>)| u64::from(watch.is_none_or(|id| !left[id])) << at;
            leaves.chunks(64).map(|chunk| chunk.iter().enumerate().map(bit).sum()).collect_vec()
        };
        let (all, inside) = (inside(None), WatchId::all(self.watched.len()).map(Some).map(inside));
        let inside: Vec<Vec<u64>> = inside.collect();
        let none = vec![0; all.len()];
        let stay = |pair: &RabinPair| pair.stay.map_or(&all, |id| &inside[id]);
        // Whether the edges that are in both `a` and `b` are all in `c`.
        let is_within =
            |a: &[u64], b: &[u64], c: &[u64]| izip!(a, b, c).all(|(a, b, c)| a & b & !c == 0);
        let implies = |pair: &RabinPair, other: &RabinPair| {
            let is_left = |&theirs: &WatchId| {
                pair.leave.iter().any(|&ours| is_within(stay(pair), &inside[theirs], &inside[ours]))
                    || is_within(stay(pair), &inside[theirs], &none)
            };
            is_within(stay(pair), &all, stay(other)) && other.leave.iter().all(is_left)
        };
        let size = |pair: &RabinPair| {
            Reverse(stay(pair).iter().map(|word| word.count_ones()).sum::<u32>())
        };
        let mut kept: Vec<RabinPair> = Vec::new();
        for pair in std::mem::take(&mut self.pairs).into_iter().sorted_by_cached_key(size) {
            ws.spend(all.len() + kept.len())?;
            if !kept.iter().any(|other| implies(&pair, other)) {
                kept.push(pair);
            }
        }
        kept.sort_by_key(|pair| Reverse(pair.leave.len()));
        self.pairs = kept;
        Ok(())
    }

    /// Raises `lengths`, the number of `Inf` sets in each pair, so that our pairs fit.
    pub fn make_room(&self, lengths: &mut Vec<u32>) {
        lengths.resize(lengths.len().max(self.pairs.len()), 0);
        for (length, pair) in lengths.iter_mut().zip(&self.pairs) {
            *length = (*length).max(pair.leave.len() as u32);
        }
    }

    /// The sets of an edge, given which of the watched components it `leaves`.
    pub fn sets(&self, lengths: &[u32], leaves: &[bool]) -> Vec<u32> {
        let (mut sets, mut fin) = (Vec::new(), 0);
        for (index, &length) in lengths.iter().enumerate() {
            match self.pairs.get(index).filter(|pair| pair.stay.is_none_or(|id| !leaves[id])) {
                None => sets.push(fin),
                Some(pair) => {
                    let holds =
                        |&at: &u32| pair.leave.get(at as usize).is_none_or(|&id| leaves[id]);
                    sets.extend((0..length).filter(holds).map(|at| fin + 1 + at));
                }
            }
            fin += 1 + length;
        }
        sets
    }
}

fn key(forest: &Forest, component: ComponentId) -> Key {
    let members = &forest.members[component];
    let order = members.iter().copied().sorted_by_key(|&node| forest.residual[node]).collect_vec();
    let mut names = vec![StateId::first(); members.len()];
    // The nodes of a child are numbered consecutively.
    let local = |node: StateId| node.index() - members[0].index();
    order.iter().enumerate().for_each(|(at, &node)| names[local(node)] = StateId::new(at));
    let row = |node: StateId| {
        let cells = forest.nodes[node].iter().map(|cell| cell.map(|next| names[local(next)]));
        (forest.residual[node], forest.nodes.split(node), cells.collect())
    };
    order.into_iter().map(row).collect()
}
