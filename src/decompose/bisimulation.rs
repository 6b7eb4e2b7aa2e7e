//! Whether two branching automata are the same but for renaming and copying states.
//!
//! Such automata show the same color sequences on every word, so if one is a rerailing automaton,
//! so is the other.

use itertools::Itertools;

use super::{Branching, ChoiceId};
use crate::graph::refine::refine;
use crate::graph::{Graph, Groups};
use crate::id::{Color, Id, StateId};
use crate::letters::Split;
use crate::limits::Result;
use crate::workspace::Workspace;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// With the color of its loop, if that is its only edge.
    State(Option<Color>),
    Choice,
}

/// The states and choices of both automata as the vertices of one graph.
#[derive(Default)]
struct Union {
    kinds: Vec<Kind>,
    splits: Vec<Split>,
    edges: Groups<StateId, (StateId, Option<Color>)>,
}

impl Union {
    /// Returns the vertex of the initial choice.
    fn add(&mut self, automaton: &Branching) -> StateId {
        let Branching { rows, choices, initial } = automaton;
        let base = self.kinds.len();
        let of_state = |state: StateId| StateId::new(base + state.index());
        let of_choice = |choice: ChoiceId| StateId::new(base + rows.len() + choice.index());
        let trap_color = |state: StateId| {
            let [choice] = rows[state] else { return None };
            let [branch] = choices[choice][..] else { return None };
            (branch.target == state).then_some(branch.color)
        };
        for state in rows.states() {
            self.kinds.push(Kind::State(trap_color(state)));
            self.splits.push(rows.split(state));
            self.edges.push(rows[state].iter().map(|&choice| (of_choice(choice), None)));
        }
        for branches in choices {
            self.kinds.push(Kind::Choice);
            self.splits.push(Split::WHOLE);
            // The color of an edge into a trap means nothing, and is lost when a sink is left out.
            self.edges.push(branches.iter().map(|branch| {
                (
                    of_state(branch.target),
                    trap_color(branch.target).is_none().then_some(branch.color),
                )
            }));
        }
        of_choice(*initial)
    }
}

pub fn are_bisimilar(ws: &mut Workspace, left: &Branching, right: &Branching) -> Result<bool> {
    let mut union = Union::default();
    let starts = [union.add(left), union.add(right)];
    let graph = || -> Graph { union.edges.map(|edge| edge.0) };
    let classes = refine(ws, &union.kinds, graph, |letters, vertex, class, cells| {
        let edges = union.edges[vertex].iter().map(|&(target, color)| (class[target], color));
        if union.kinds[vertex] == Kind::Choice {
            cells.extend(edges.sorted_unstable().dedup());
            return Ok(Split::WHOLE);
        }
        cells.extend(edges);
        letters.compress(union.splits[vertex], cells)
    })?;
    Ok(classes.of[starts[0]] == classes.of[starts[1]])
}
