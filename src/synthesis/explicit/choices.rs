//! From one winning strategy to many: a set of edges on which every cycle is won.
//!
//! Whoever keeps to these edges wins, however they choose. The more there are, the more freedom the
//! later steps have. We start from all edges between winning states. In an SCC whose least color is
//! bad, the *rank* of a state is how often the strategy can still see that color. Edges that raise
//! the rank go, and so do those of that color that don't lower it. The ranks are a progress measure
//! (Jurdziński, STACS 2000).

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::game::Strategy;
use crate::ground::game::Player;
use crate::ground::graph::{Graph, Partial, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Move;

/// A random rank is up to so much higher than it need be. A little is enough to let other edges in.
const MOST_SLACK: u32 = 2;

#[derive(Clone, Copy)]
struct PossibleMove {
    from: StateId,
    step: Move,
    is_played: bool,
}

/// The automaton with only those edges. With `random`, some states get a higher rank than they
/// need, which gives another such set.
pub fn winning_choices(
    ws: &mut Workspace,
    rows: &Table<Move>,
    Strategy { winner, moves }: &Strategy,
    mut random: Option<&mut Rng>,
) -> Result<Partial> {
    let mut open = Vec::new();
    for from in rows.states().filter(|&state| !moves[state].is_empty()) {
        let played: FxHashSet<Move> = moves[from].iter().copied().collect();
        let winning = rows[from].iter().filter(|step| !moves[step.first].is_empty());
        open.extend(winning.map(|&step| PossibleMove {
            from,
            step,
            is_played: played.contains(&step),
        }));
    }
    let mut allowed: FxHashSet<(StateId, Move)> = FxHashSet::default();
    // Each round settles the least color of every SCC.
    while !open.is_empty() {
        ws.spend(4 * (open.len() + rows.len()))?;
        ws.check_edges(open.len())?;
        let sccs = graph(rows.len(), open.iter()).sccs();
        let is_inside = |edge: &PossibleMove| sccs.of[edge.from] == sccs.of[edge.step.first];
        allowed.extend(open.extract_if(.., |edge| !is_inside(edge)).map(|e| (e.from, e.step)));
        let mut least = vec![Color(u32::MAX); sccs.len()];
        for edge in &open {
            least[sccs.of[edge.from]] = least[sccs.of[edge.from]].min(edge.step.color);
        }
        let is_least = |edge: &PossibleMove| edge.step.color == least[sccs.of[edge.from]];
        let is_good =
            |edge: &PossibleMove| Player::favoured_by(least[sccs.of[edge.from]]) == *winner;
        let played: Vec<PossibleMove> =
            open.iter().filter(|e| e.is_played && !is_good(e)).copied().collect();
        let rank = ranks(rows.len(), &played, is_least, random.as_deref_mut());
        allowed.extend(open.iter().filter(|e| is_good(e) && is_least(e)).map(|e| (e.from, e.step)));
        open.retain(|edge| match is_good(edge) {
            true => !is_least(edge),
            false => rank[edge.step.first] + u32::from(is_least(edge)) <= rank[edge.from],
        });
    }
    let cell = |from, step: &Move| allowed.contains(&(from, *step)).then_some(step.first);
    Ok(rows.select(rows.states(), cell))
}

fn graph<'a>(count: usize, edges: impl Iterator<Item = &'a PossibleMove> + Clone) -> Graph {
    Graph::collect(count, edges.map(|edge| (edge.from, edge.step.first)))
}

/// For each state, a bound on how many edges that `counts` accepts lie on any `played` path from
/// it. The strategy wins, so no cycle has such an edge. With `random`, some bounds are too high.
fn ranks(
    count: usize,
    played: &[PossibleMove],
    counts: impl Fn(&PossibleMove) -> bool,
    mut random: Option<&mut Rng>,
) -> Vec<u32> {
    let sccs = graph(count, played.iter()).sccs();
    let mut slack = || random.as_mut().map_or(0, |random| random.u32(0..=MOST_SLACK));
    let mut rank: Vec<u32> = (0..sccs.len()).map(|_| slack()).collect();
    let mut edges: Vec<&PossibleMove> = played.iter().collect();
    edges.sort_by_key(|edge| sccs.of[edge.from].index());
    for edge in edges {
        let [from, to] = [edge.from, edge.step.first].map(|state| sccs.of[state]);
        rank[from] = rank[from].max(rank[to] + u32::from(counts(edge)));
    }
    sccs.of.iter().map(|&scc| rank[scc]).collect()
}
