//! Seeing whether a word stays in a component.
//!
//! If the component has at most one node for each residual, that node cannot read a letter just
//! when the word leaves. Otherwise we keep, for each moment of the past, the set of nodes that the
//! runs begun then have come to. Older sets lie within younger ones, so few of them differ. The
//! word *leaves* when the oldest set dies, and it stays if and only if that happens finitely often.
//!
//! A breakpoint would forget the younger sets. By keeping them, the state for `GF(a & XXb)` depends
//! on the last two letters alone. A model's own state often tells those, and then its product with
//! the automaton does not grow.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::pairs::WatchId;
use crate::given::automaton::Branch;
use crate::ground::graph::{Groups, Interner};
use crate::ground::id::{Color, Id, StateId, id};
use crate::ground::letters::Split;
use crate::ground::limits::{Construction, Result};
use crate::ground::workspace::Workspace;
use crate::paper::forest::{ComponentId, Forest};
use crate::ways_out::resolution::Resolution;
use crate::ways_out::row::{common_split, spread};

/// The steps for an edge besides one for each of its sets, as it interns a state and a color.
const STEPS_PER_EDGE: usize = 4;
/// A flag takes only a byte, so this many count as one step, and this many as one stored edge.
const FLAGS_PER_STEP: usize = 4;
const FLAGS_PER_EDGE: usize = 8;

id! {
    /// Some nodes of one watched component, all with one residual.
    SubsetId
}

/// For each watched component in turn, its sets from the oldest on.
type Ages = Vec<(WatchId, SubsetId)>;

/// The subset construction on all watched components.
#[derive(Default)]
struct Subsets {
    /// For each residual, a split that refines those of its nodes.
    splits: FxHashMap<StateId, Split>,
    /// For each residual, all its nodes in each component: the runs that begin now.
    youngest: FxHashMap<StateId, Ages>,
    /// The row of each subset, over the split of its residual.
    rows: Groups<SubsetId, Option<SubsetId>>,
}

/// A resolution of `root`, whose colors are positions in the second list. That tells which of the
/// `watched` components an edge leaves.
pub fn watching(
    ws: &mut Workspace,
    forest: &Forest,
    root: ComponentId,
    watched: &[ComponentId],
) -> Result<(Resolution, Vec<Vec<bool>>)> {
    let (subsets, start) = (Subsets::of(ws, forest, root, watched)?, forest.members[root][0]);
    let mut states: Interner<_> = [(start, subsets.youngest[&start].clone())].into_iter().collect();
    let (mut all, mut colors, mut size) = (Resolution::default(), Interner::<_>::default(), 0);
    while let Some((residual, ages)) = states.visit() {
        let (split, mut cells) = (subsets.splits[&residual], Vec::new());
        for (block, next) in spread(ws, &forest.nodes, residual, split)?.into_iter().enumerate() {
            let Some(next) = next.filter(|&next| forest.component_of[next] == Some(root)) else {
                cells.push(None);
                continue;
            };
            let mut leaves = vec![true; watched.len()];
            for (watch, oldest) in ages.chunk_by(|a, b| a.0 == b.0).map(|sets| sets[0]) {
                leaves[watch] = subsets.rows[oldest][block].is_none();
            }
            let alive =
                ages.iter().filter_map(|&(watch, set)| Some((watch, subsets.rows[set][block]?)));
            let later = alive.merge_by(subsets.youngest[&next].iter().copied(), |a, b| a.0 <= b.0);
            let target = states.intern((next, later.dedup().collect()));
            ws.spend(STEPS_PER_EDGE + ages.len() + leaves.len() / FLAGS_PER_STEP)?;
            cells.push(Some(Branch { target, color: Color(colors.intern(leaves).index() as u32) }));
            ws.check_edges(colors.len() * watched.len() / FLAGS_PER_EDGE)?;
        }
        all.rows.push_compressed(&mut ws.letters, split, &mut cells)?;
        all.nodes.push(residual);
        size += ages.len() + all.rows[StateId::new(all.len() - 1)].len();
        ws.check_edges(size)?;
        ws.check_states(Construction::Dpw, states.len(), forest.members[root].len())?;
    }
    Ok((all.last_scc(ws)?, colors.into_keys()))
}

impl Subsets {
    fn of(
        ws: &mut Workspace,
        forest: &Forest,
        root: ComponentId,
        watched: &[ComponentId],
    ) -> Result<Self> {
        let (mut subsets, mut sets) = (Self::default(), Interner::<Vec<_>, SubsetId>::default());
        for (watch, &component) in WatchId::all(watched.len()).zip(watched) {
            let residual = |&node: &StateId| forest.residual[node];
            let nodes = forest.members[component].iter().copied().sorted_by_key(residual);
            for (residual, nodes) in &nodes.chunk_by(residual) {
                let all = (watch, sets.intern(nodes.collect()));
                subsets.youngest.entry(residual).or_default().push(all);
            }
        }
        let (mut rows, mut size) = (FxHashMap::default(), 0);
        for &residual in &forest.members[root] {
            let youngest = subsets.youngest.entry(residual).or_default();
            let nodes = youngest.iter().flat_map(|all| sets[all.1].iter().copied());
            let splits = nodes.clone().chain([residual]).map(|node| forest.nodes.split(node));
            let split = common_split(ws, splits.unique())?;
            subsets.splits.insert(residual, split);
            for node in nodes {
                size += rows.entry(node).or_insert(spread(ws, &forest.nodes, node, split)?).len();
                ws.check_edges(size)?;
            }
        }
        while let Some(nodes) = sets.visit() {
            let node_rows = nodes.iter().map(|node| &rows[node]).collect_vec();
            let next = |block: usize| {
                let next =
                    node_rows.iter().filter_map(|row| row[block]).sorted().dedup().collect_vec();
                (!next.is_empty()).then(|| sets.intern(next))
            };
            subsets.rows.push((0..node_rows[0].len()).map(next));
            size += node_rows.len() + node_rows[0].len();
            ws.spend(node_rows.len() * node_rows[0].len())?;
            ws.check_edges(size)?;
        }
        Ok(subsets)
    }
}
