//! From a forest to the states of the automaton.

use itertools::Itertools;

use super::automaton::{Ldba, accepting_nodes};
use crate::given::automaton::{Branch, Edge};
use crate::ground::graph::{Partial, Product};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::{Construction, OrBug, Result};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{ComponentId, Flat, Forest};
use crate::paper::rebuild;
use crate::ways_out::dpw;
use crate::ways_out::resolution::Resolution;
use crate::ways_out::row::Row;
use crate::ways_out::sets::WithSets;

/// Each search gets the steps that are left divided by this, so that later ones get some too.
const SEARCH_SHARE: u64 = 2;

impl Ldba {
    /// It is compared with `forest` before it is returned.
    pub fn of(
        ws: &mut Workspace,
        forest: &Forest,
        is_state_based: bool,
        budget: Allowance,
    ) -> Result<Self> {
        let can_jump = can_jump(forest);
        let (mut automaton, entries) =
            without_jumps(ws, forest, &can_jump, is_state_based, budget)?;
        // States of the tracker that jump differ in their jumps, so none of them may be merged.
        let jumping = forest.tracker_states().filter(|&state| can_jump[state]).collect_vec();
        let mut labels = vec![None; automaton.rows.len()];
        jumping.iter().for_each(|&state| labels[state] = Some(state));
        let merged = automaton.merge_bisimilar(ws, &labels)?;
        let name = |state: StateId| merged[state];

        let (start, sink) = (StateId::first(), name(StateId::new(forest.tracker_len())));
        let start = entries[start].filter(|_| !can_jump[start]).unwrap_or(start);
        let targets = jumping.iter().flat_map(|&state| accepting_nodes(forest, state));
        let targets = targets.filter_map(|node| entries[node]).map(name).collect();
        let order = automaton.put_in_order(name(start), targets, Some(sink));
        let entries = entries.iter().map(|&entry| order[name(entry?)]).collect();
        let jumps = vec![Vec::new(); automaton.rows.len()];
        let mut ldba = Self { automaton, jumps, sink: order[sink], entries };
        for state in jumping {
            let final_name = order[name(state)].or_bug("a state of the tracker is not reached")?;
            ldba.jumps[final_name] = ldba.jumps_at(ws, forest, state)?;
        }
        ldba.check(ws, forest)?;
        Ok(ldba)
    }
}

/// For each state of the tracker, whether it reaches an accepting component other than a root.
/// Deterministic Büchi automata have none (Landweber, 1969).
fn can_jump(forest: &Forest) -> Vec<bool> {
    let is_inner = |&node: &StateId| forest.parent[node].is_some() && forest.is_accepting(node);
    let inner = forest.nodes.states().filter(is_inner).map(|node| forest.residual[node]);
    forest.tracker().graph().reversed().reached(inner.collect())
}

/// The tracker without marks, then a sink, then the states for each accepting component. Also
/// gives the entry of each node.
fn without_jumps(
    ws: &mut Workspace,
    forest: &Forest,
    can_jump: &[bool],
    is_state_based: bool,
    budget: Allowance,
) -> Result<(WithSets, Vec<Option<StateId>>)> {
    let (sink, positions) = (StateId::new(forest.tracker_len()), forest.positions());
    let (mut entries, mut resolutions) = (vec![None; forest.nodes.len()], Vec::new());
    let mut count = sink.index() + 1;
    for component in forest.component_ids().filter(|&id| forest.components[id].accepting) {
        let resolution =
            leaving_children(ws, forest, component, &positions, is_state_based, budget)?;
        for (at, &node) in resolution.nodes.iter().enumerate().rev() {
            entries[node] = Some(StateId::new(count + at));
        }
        let first = count;
        count += resolution.len();
        resolutions.push((first, resolution));
        ws.check_states(Construction::Dpw, count, 2 * forest.nodes.len())?;
    }
    let mut automaton = WithSets::default();
    let [plain, marked] = [vec![], vec![0]].map(|sets| automaton.sets.intern(sets));
    let marks = |color: Color| if color == Color(0) { marked } else { plain };
    let dead = Edge { target: sink, marks: plain };
    // Where nothing can jump any more, an accepting root takes the place of the tracker.
    let onward = |&next: &Option<StateId>| {
        let place = |next: StateId| entries[next].filter(|_| !can_jump[next]).unwrap_or(next);
        Edge { target: next.map_or(sink, place), marks: plain }
    };
    automaton.rows = forest.nodes.select(forest.tracker_states(), |_, next| onward(next));
    automaton.rows.push(Split::WHOLE, [dead]);
    for (first, resolution) in resolutions {
        for (state, &node) in resolution.rows.states().zip(&resolution.nodes) {
            let mut row = Row::of(&resolution.rows, state, |cell| {
                let target = StateId::new(first + (*cell)?.target.index());
                Some(Edge { target, marks: marks((*cell)?.color) })
            });
            if !can_jump[forest.residual[node]] {
                row.add_state(ws, &forest.nodes, node, |cell, next| {
                    *cell = cell.or(Some(onward(next)));
                })?;
            }
            // Marks on a state show on all its edges, also on those that leave the component.
            let inside = resolution.rows[state].iter().flatten().next().filter(|_| is_state_based);
            let of_state = inside.map(|step| marks(step.color));
            let cells = row.cells.iter().map(|cell| cell.unwrap_or(dead));
            let cells = cells.map(|edge| Edge { marks: of_state.unwrap_or(edge.marks), ..edge });
            automaton.rows.push(row.split, cells);
        }
        ws.check_edges(automaton.rows.cells().len())?;
    }
    Ok((automaton, entries))
}

/// Reads the words of an accepting component, and shows the color 0 again and again on those that
/// stay in no child. Those are a language with a deterministic Büchi automaton.
fn leaving_children(
    ws: &mut Workspace,
    forest: &Forest,
    component: ComponentId,
    positions: &[StateId],
    is_state_based: bool,
    budget: Allowance,
) -> Result<Resolution> {
    let table = forest.cut_out(component).table;
    let language = without_grandchildren(forest, component, positions, &table);
    let minimal = &rebuild::minimized_if_needed(ws, &language)?.unwrap_or(language);
    let steps = ws.steps_left(budget) / SEARCH_SHARE;
    let flat = if is_state_based {
        let small = dpw::state_based(ws, minimal, None, dpw::Search::within(steps))?;
        dpw::color_states(ws, minimal, &small.forest, Color(0))?
    } else {
        let small = dpw::small_dpw(ws, minimal, None, steps)?;
        Flat::of(ws, &small, Color(0))?
    };
    // The product tells at which node each state is.
    let start = [[StateId::first(); 2]];
    let Product { table: rows, pairs } =
        Product::with(ws, &flat.rows, &table, start, |step, &next, pairs| {
            Some(Branch { target: pairs.intern([step.first, next?]), color: step.color })
        })?;
    let nodes = pairs.iter().map(|pair| forest.members[component][pair[1]]).collect();
    Resolution { rows, nodes }.last_scc(ws)
}

/// The forest with the component as its accepting root, that one's children, and a sink. `table`
/// is the component on its own.
fn without_grandchildren(
    forest: &Forest,
    component: ComponentId,
    positions: &[StateId],
    table: &Partial,
) -> Forest {
    let (states, sink) = (table.states().collect_vec(), StateId::new(table.len()));
    let mut tracker = table.map(|cell| cell.or(Some(sink)));
    let has_sink = table.cells().contains(&None);
    if has_sink {
        tracker.push(Split::WHOLE, [Some(sink)]);
    }
    let sccs = tracker.graph().sccs().members();
    let mut shallow = Forest::on(tracker, sccs);
    if has_sink {
        shallow.add_root(&[sink], false);
    }
    let root = shallow.add_root(&states, true);
    for (child, _) in forest.children_under(component, &states, positions) {
        shallow.add_child(root, &states, &child);
    }
    shallow.index()
}
