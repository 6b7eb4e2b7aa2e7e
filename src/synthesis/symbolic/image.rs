//! The states that one step leads to.
//!
//! The transitions are kept in clusters, and each variable is quantified after the last one that has
//! it (Burch, Clarke and Long, 1991).

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::ground::bdd::{Bdd, Bdds, Hidden, Insertion, Substitution, Variable};
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::Workspace;

/// The transitions are conjoined into diagrams of about so many nodes. One diagram for all can be
/// exponential, and one for each latch makes an image take many operations.
const CLUSTER: usize = 500;

/// For a latch, a variable for its next value.
pub type Primed = FxHashMap<Variable, Variable>;

pub struct Image {
    clusters: Vec<(Bdd, Hidden)>,
    renaming: Substitution,
}

impl Image {
    /// Only steps in all of `allowed` are taken. The `latches` come with their next values, and
    /// these read no other latch.
    pub fn new(
        ws: &mut Workspace,
        bdds: &mut Bdds,
        allowed: Vec<Bdd>,
        latches: &[(Variable, Bdd)],
        primed: &mut Primed,
    ) -> Result<Self> {
        let (mut clusters, mut renaming) = ([allowed, vec![Bdd::TRUE]].concat(), Vec::new());
        for &(latch, ref next) in latches {
            if let Entry::Vacant(entry) = primed.entry(latch) {
                entry.insert(bdds.add_variable(Insertion::GluedUnder(latch))?);
            }
            renaming.push((primed[&latch], bdds.literal(latch)));
            let equation = !&bdds.xor(ws, &bdds.literal(primed[&latch]), next)?;
            let last = clusters.last_mut().or_bug("there is no cluster")?;
            match bdds.size(ws, last)? + bdds.size(ws, &equation)? <= ws.threshold(CLUSTER) {
                true => *last = bdds.and(ws, last, &equation)?,
                false => clusters.push(equation),
            }
        }
        let mut last_use: FxHashMap<Variable, usize> =
            latches.iter().map(|&(latch, _)| (latch, 0)).collect();
        for (index, cluster) in clusters.iter().enumerate() {
            last_use
                .extend(bdds.support(ws, cluster)?.into_iter().map(|variable| (variable, index)));
        }
        renaming.iter().for_each(|(variable, _)| _ = last_use.remove(variable));
        let mut ending =
            last_use.into_iter().map(|(variable, index)| (index, variable)).into_group_map();
        let with_hidden =
            |(index, cluster)| (cluster, bdds.hidden(ending.remove(&index).unwrap_or_default()));
        let clusters = clusters.into_iter().enumerate().map(with_hidden).collect();
        Ok(Self { clusters, renaming: bdds.substitution(renaming) })
    }

    /// The states that follow the `frontier` and are not `reached` yet, perhaps with some that are. And
    /// all that are reached then.
    pub fn advance(
        &self,
        ws: &mut Workspace,
        bdds: &mut Bdds,
        frontier: &Bdd,
        reached: &Bdd,
    ) -> Result<[Bdd; 2]> {
        let mut image = frontier.clone();
        for (cluster, hidden) in &self.clusters {
            image = bdds.exists(ws, hidden, [&image, cluster])?;
        }
        let image = bdds.compose(ws, &image, &self.renaming)?;
        let new = bdds.and(ws, &image, &!reached)?;
        let frontier = if new == Bdd::FALSE { new } else { bdds.simplified(ws, &new, &!reached)? };
        Ok([frontier, bdds.or(ws, reached, &image)?])
    }
}
