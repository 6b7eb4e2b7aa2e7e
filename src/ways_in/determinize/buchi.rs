//! Nondeterministic Büchi automata, as [`Branching`] automata with the colors 0 and 1.

use crate::given::automaton::{Branch, Branching, ChoiceId};
use crate::ground::graph::{Graph, SccId, Sccs};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::Result;
use crate::ground::workspace::Workspace;

/// The color that a run must see infinitely often.
pub const ACCEPTING: Color = Color(0);

pub fn color(is_accepting: bool) -> Color {
    if is_accepting { ACCEPTING } else { Color::REJECTING }
}

/// What the cycles of an SCC are like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SccKind {
    /// None accepts.
    Rejecting,
    /// All accept.
    Weak,
    /// Some accept, and no letter has two successors in the SCC.
    Deterministic,
    General,
}

/// A Büchi automaton with its SCCs.
pub struct Buchi {
    pub automaton: Branching,
    pub sccs: Sccs,
    pub kinds: Vec<SccKind>,
}

impl Buchi {
    pub fn new(automaton: Branching) -> Self {
        let sccs = graph(&automaton, |_| true).sccs();
        let plain = graph(&automaton, |branch| branch.color != ACCEPTING).sccs();
        // For each SCC, three facts: whether it has an accepting edge, a rejecting cycle, and
        // branching.
        let mut facts: Vec<[bool; 3]> = vec![[false; 3]; sccs.len()];
        for state in automaton.rows.states() {
            let facts: &mut [bool; 3] = &mut facts[sccs.of[state]];
            facts[1] |= plain.is_cycle[plain.of[state]];
            for &choice in &automaton.rows[state] {
                let inside = automaton.choices[choice]
                    .iter()
                    .filter(|b| sccs.of[b.target] == sccs.of[state]);
                facts[0] |= inside.clone().any(|branch| branch.color == ACCEPTING);
                facts[2] |= inside.count() > 1;
            }
        }
        let kind = |facts: [bool; 3]| match facts {
            [false, _, _] => SccKind::Rejecting,
            [true, false, _] => SccKind::Weak,
            [true, true, false] => SccKind::Deterministic,
            [true, true, true] => SccKind::General,
        };
        Self { kinds: facts.into_iter().map(kind).collect(), automaton, sccs }
    }

    /// Whether the state only loops, and rejects. After [`Self::towards`] only the sink does.
    pub fn is_sink(&self, state: StateId) -> bool {
        let Branching { rows, choices, .. } = &self.automaton;
        let only_loop = [Branch { target: state, color: Color::REJECTING }];
        rows[state].iter().all(|&choice| choices[choice] == only_loop)
    }

    /// Whether all cycles accept, except that of the sink.
    pub fn is_safety(&self) -> bool {
        self.automaton.rows.states().all(|state| {
            let scc = self.sccs.of[state];
            !self.sccs.is_cycle[scc] || self.kinds[scc] == SccKind::Weak || self.is_sink(state)
        })
    }

    pub fn accepting_sccs(&self) -> impl Iterator<Item = SccId> + Clone {
        SccId::all(self.sccs.len()).filter(|&scc| self.kinds[scc] != SccKind::Rejecting)
    }

    /// The automaton for the runs that end in one of the `chosen` SCCs, without the states that
    /// reach none. Only edges inside those SCCs accept, and in a weak one all do.
    pub fn towards(&self, ws: &mut Workspace, chosen: &[SccId]) -> Result<Self> {
        let Self { automaton, sccs, kinds } = self;
        let mut is_chosen = vec![false; sccs.len()];
        chosen.iter().for_each(|&scc| is_chosen[scc] = true);
        let mut is_useful = is_chosen.clone();
        for (scc, states) in sccs.members().iter() {
            let choices = states.iter().flat_map(|&state| &automaton.rows[state]);
            let mut branches = choices.flat_map(|&choice| &automaton.choices[choice]);
            is_useful[scc] =
                is_useful[scc] || branches.any(|branch| is_useful[sccs.of[branch.target]]);
        }
        let kept = |from: Option<SccId>, choice: ChoiceId| {
            let useful = automaton.choices[choice].iter().filter(|b| is_useful[sccs.of[b.target]]);
            let recolored = useful.map(|branch| {
                let scc = sccs.of[branch.target];
                let is_marked = branch.color == ACCEPTING || kinds[scc] == SccKind::Weak;
                (branch.target, color(is_marked && is_chosen[scc] && from == Some(scc)))
            });
            recolored.collect()
        };
        let starts = kept(None, automaton.initial);
        let (slice, _) =
            automaton.rebranched(ws, starts, |state, choice| kept(Some(sccs.of[state]), choice))?;
        Ok(Self::new(slice))
    }
}

fn graph(automaton: &Branching, keep: impl Fn(&&Branch) -> bool + Copy) -> Graph {
    let targets = |state: StateId| {
        let branches = automaton.rows[state].iter().flat_map(|&choice| &automaton.choices[choice]);
        branches.filter(keep).map(|branch| branch.target)
    };
    automaton.rows.states().map(targets).collect()
}
