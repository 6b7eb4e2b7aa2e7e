//! Finite traces, as infinite ones with an end mark (De Giacomo and Vardi, IJCAI 2013).
//!
//! One more proposition, *alive*, holds at the steps of the trace, and never again after them. A formula
//! about finite traces then becomes one about infinite words, which all engines take.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::given::formula::{Expression, Node, NodeId, Temporal, Window};
use crate::given::subformulas::Subformulas;
use crate::ground::graph::Interner;
use crate::ground::limits::{self, Result, Stop};
use crate::ground::walk::bottom_up;

/// The port of a circuit for that proposition, as `ltlfsynt` calls it.
pub const ALIVE: &str = "__SigAlive__";

/// What a formula is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Traces {
    /// Infinite words.
    #[default]
    Infinite,
    /// Finite traces that are not empty, with what a bare `X` means. `None` makes it weak, but refuses a
    /// formula that also has `WX`, `wX` or `N`, since its author may have meant it to be strong.
    Finite(Option<Next>),
}

/// What `X` says at the last step of a finite trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// It holds, as in Spot and TLSF.
    Weak,
    /// It fails, as in LTLf2DFA and BLACK.
    Strong,
}

impl Traces {
    /// Whether they end.
    pub fn are_finite(self) -> bool {
        self != Self::Infinite
    }

    /// What a prefix operator means that was written as `window`. It `is_next` if its letter was `X`,
    /// and `is_marked` by a `!`.
    pub(crate) fn meaning(self, window: Window, is_next: bool, is_marked: bool) -> Window {
        let Self::Finite(next) = self else { return window };
        let is_strong = is_marked || next == Some(Next::Strong) && (is_next || !window.is_always);
        match window {
            _ if window.is_past || !window.is_bounded() => window,
            _ if is_next => Window { is_always: !is_strong, ..window },
            _ => Window { counts_end: is_strong == window.is_always, ..window },
        }
    }
}

/// A subformula, and whether its operators are to be weak. `None` leaves each its own strength.
type Task = (NodeId, Option<bool>);

struct Marking {
    nodes: Subformulas,
    alive: NodeId,
    dead: NodeId,
    /// How many more nodes [`Self::spread`] may look at. A shared one is looked at for each use.
    visits_left: usize,
    /// The value of each `U`, `W`, `R` and `M` after the end. They need no further mark, which would hide the
    /// chain in `a U (b U c)` from the translation.
    after_end: FxHashMap<NodeId, bool>,
}

impl Expression<Temporal> {
    /// The same formula for words in which the last proposition is *alive*. It is only right on words
    /// in which that holds at first, and then never again.
    pub fn while_alive(&self) -> Result<Self> {
        let (marking, root) = self.marking()?;
        Ok(marking.nodes.finish(root))
    }

    /// As [`Self::while_alive`], but all other words break it. A system that sets *alive* meets it just
    /// if it can end the trace at a point where the formula holds.
    pub fn with_end_mark(&self) -> Result<Self> {
        let (Marking { mut nodes, alive, dead, .. }, root) = self.marking()?;
        let stays_dead = nodes.window(Window::NEXT, dead);
        let stays_dead = nodes.add(Node::Any(vec![alive, stays_dead]));
        let frame = [(Window::ALWAYS, stays_dead), (Window::EVENTUALLY, dead)];
        let [never_revives, ends] = frame.map(|(window, operand)| nodes.window(window, operand));
        let root = nodes.all(vec![alive, never_revives, ends, root]);
        Ok(nodes.finish(root))
    }

    fn marking(&self) -> Result<(Marking, NodeId)> {
        if self.names.len() >= limits::PROPOSITIONS {
            return Err(Stop::Propositions);
        }
        let mut nodes = Subformulas::default();
        self.names.iter().for_each(|name| _ = nodes.name(name.clone()));
        // A formula may have a proposition called so, as long as no circuit is wanted.
        let is_free = |name: &String| !self.names.contains(name);
        let name = std::iter::successors(Some(ALIVE.to_owned()), |name| Some(format!("{name}_")));
        let alive = nodes.atom(name.into_iter().find(is_free).unwrap_or_default());
        let (dead, visits_left) = (nodes.add(Node::Not(alive)), limits::SUBFORMULAS);
        let mut marking =
            Marking { nodes, alive, dead, visits_left, after_end: FxHashMap::default() };
        let plan = |_: &mut Marking, (id, is_weak): Task| {
            let is_weak = match self.nodes[id] {
                Node::Not(_) => is_weak.map(|is_weak| !is_weak),
                Node::Temporal(Temporal::Until | Temporal::StrongRelease, _) => {
                    is_weak.or(Some(false))
                }
                Node::Temporal(Temporal::Release | Temporal::WeakUntil, _) => {
                    is_weak.or(Some(true))
                }
                _ => is_weak,
            };
            Ok((
                is_weak,
                self.nodes[id].operands().iter().map(|&operand| (operand, is_weak)).collect(),
            ))
        };
        let build = |marking: &mut Marking, (id, _): Task, is_weak, operands: Vec<NodeId>| {
            let mut node = self.nodes[id].clone();
            node.operands_mut().copy_from_slice(&operands);
            Ok(match node {
                Node::Temporal(operator, sides) => {
                    marking.temporal(operator, sides, is_weak == Some(true))
                }
                _ => marking.nodes.add(node),
            })
        };
        let root =
            bottom_up(&mut marking, &mut FxHashMap::default(), (self.root, None), plan, build)?;
        Ok((marking, root))
    }
}

impl Marking {
    /// Since the trace ends, each operator has a weak form and a strong one. Those inside a piece all
    /// take that of the outermost, so the piece is a safety condition or the negation of one, and its game
    /// needs no color.
    fn temporal(
        &mut self,
        operator: Temporal,
        [left, right]: [NodeId; 2],
        is_weak: bool,
    ) -> NodeId {
        use Temporal::{Next, Release, StrongRelease, Until, WeakUntil};
        let is_loop = !matches!(operator, Next | Temporal::Window(_));
        let after_end = is_loop.then_some(matches!(operator, Release | WeakUntil));
        let (operator, sides) = match (operator, is_weak) {
            (Next, _) => (Next, [self.or_dead(right); 2]),
            (Until, false) => (Until, [left, self.spread(right, false)]),
            (Until, true) => (WeakUntil, [self.and_alive(left), self.and_alive(right)]),
            (WeakUntil, true) => (WeakUntil, [self.or_dead(left), right]),
            (WeakUntil, false) => (Until, [left, self.or_dead(right)]),
            (Release, true) => (Release, [left, self.spread(right, true)]),
            (Release, false) => (StrongRelease, [self.or_dead(left), self.or_dead(right)]),
            (StrongRelease, false) => (StrongRelease, [self.and_alive(left), right]),
            (StrongRelease, true) => (Release, [left, self.and_alive(right)]),
            (Temporal::Window(window), _) if window.is_past => (operator, [left, right]),
            (Temporal::Window(window), _) => {
                let is_met_by_end = window.is_always != window.counts_end;
                let goal = if is_met_by_end { self.or_dead(right) } else { self.and_alive(right) };
                (Temporal::Window(Window { counts_end: false, ..window }), [left, goal])
            }
        };
        let marked = self.nodes.add(Node::Temporal(operator, sides));
        self.after_end.extend(after_end.map(|value| (marked, value)));
        marked
    }

    /// [`Self::or_dead`] for each operand of a conjunction, or else [`Self::and_alive`] for each of a
    /// disjunction. So games can still take `G(a & b)` apart.
    fn spread(&mut self, formula: NodeId, is_conjunction: bool) -> NodeId {
        let inner = |id: NodeId| match (self.nodes.node(id), is_conjunction) {
            (Node::All(operands), true) | (Node::Any(operands), false) if self.visits_left > 0 => {
                operands.clone()
            }
            _ => Vec::new(),
        };
        let mut operands = Interner::<NodeId>::reached([formula], inner).into_keys();
        let visits = operands.len();
        operands.retain(|&id| inner(id).is_empty());
        self.visits_left = self.visits_left.saturating_sub(visits);
        let mark = if is_conjunction { Self::or_dead } else { Self::and_alive };
        let marked = operands.into_iter().map(|operand| mark(self, operand)).collect_vec();
        match marked[..] {
            [only] => only,
            _ => self.nodes.add(if is_conjunction { Node::All(marked) } else { Node::Any(marked) }),
        }
    }

    fn and_alive(&mut self, formula: NodeId) -> NodeId {
        if self.after_end.get(&formula) == Some(&false) {
            return formula;
        }
        self.nodes.add(Node::All(vec![self.alive, formula]))
    }

    fn or_dead(&mut self, formula: NodeId) -> NodeId {
        if self.after_end.get(&formula) == Some(&true) {
            return formula;
        }
        self.nodes.add(Node::Any(vec![self.dead, formula]))
    }
}
