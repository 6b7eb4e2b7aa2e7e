//! A DFA as it is shown, with its marks on edges or on states.

use std::sync::Arc;

use super::minimized::{Kind, Minimized};
use super::numbering::Numbering;
use crate::given::automaton::About;
use crate::ground::graph::{Interner, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::paper::forest::{Flat, Forest, Move};
use crate::ways_in::finite::{Step, StoredDfa};

impl Minimized {
    /// A state of the result is the edge that leads there. With marks on edges only its target matters,
    /// except that an accepting edge into the sink must stay when the sink is left out. It then leads to a
    /// state without edges, as in Spot's `ltlf2dfa`.
    pub(crate) fn of_dfa(
        about: About,
        stored: &StoredDfa,
        is_state_based: bool,
        is_complete: bool,
    ) -> Self {
        let (dfa, sink) = (&stored.dfa, stored.dfa.settled(false));
        let key = |step: Step| {
            let is_kept = is_state_based || !is_complete && Some(step.target) == sink;
            Step { accepts: step.accepts && is_kept, ..step }
        };
        let dead = sink.map(|target| Step { target, accepts: false });
        let successors = |from: Step| {
            dfa.rows[from.target].iter().map(|&step| key(step)).filter(|&next| Some(next) != dead)
        };
        let start = Step { target: StateId::first(), accepts: false };
        let mut states = Interner::<Step>::reached([start], successors);
        let sink = dead.map(|dead| states.intern(dead));
        let keys = states.clone().into_keys();
        let color = |accepts| if accepts { Color(0) } else { Color::REJECTING };
        let (mut rows, mut cells) = (Table::default(), Vec::new());
        for from in &keys {
            cells.extend(dfa.rows[from.target].iter().map(|&step| Move {
                color: color(if is_state_based { from.accepts } else { step.accepts }),
                first: states.intern(key(step)),
                count: 1,
            }));
            rows.push(dfa.rows.split(from.target), cells.drain(..));
        }
        let ahead = dfa.distances();
        let distance =
            |from: &Step| if is_state_based && from.accepts { Some(0) } else { ahead[from.target] };
        Self {
            about,
            diagrams: stored.diagrams.clone(),
            forest: Arc::new(Forest::constant(false)),
            flat: Arc::new(Flat { components: vec![None; rows.len()], rows, sink }),
            jumps: Vec::new(),
            least: Color(0),
            kind: Kind::Dfa { is_state_based },
            numbering: Numbering::BUCHI,
            hidden: sink.filter(|_| !is_complete),
            distances: keys.iter().map(distance).collect(),
        }
    }

    /// For a DFA, the fewest letters after which each state accepts, or `None` if it never does. With marks
    /// on states that is 0 for just the marked ones. Any other automaton has no distances.
    pub fn distances(&self) -> Option<&[Option<usize>]> {
        self.distances.get(..self.state_count())
    }
}
