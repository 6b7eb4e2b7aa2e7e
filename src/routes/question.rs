//! A question about formulas, automata and words, as one formula.
//!
//! An automaton or a word with open letters gets new propositions, which spell its state in binary. It is
//! deterministic, so they are fixed by the others, and its verdict can be negated like any formula.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::language::Minimal;
use crate::given::formula::{Expression, Node, NodeId, Temporal, Window};
use crate::given::ltl::Formulas;
use crate::given::subformulas::Subformulas;
use crate::ground::graph::Table;
use crate::ground::id::{Id, StateId};
use crate::ground::letters::{Diagram, Lasso, LetterSet};
use crate::ground::limits::{self, Result, Stop};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::Workspace;
use crate::paper::forest::Flat;
use crate::ways_in::finite::StoredDfa;
use crate::ways_out::dpw;

/// Is there a word that meets `frame`, and for some pair its first formula but not its second?
pub struct Question {
    /// Its root says just that.
    pub expression: Expression<Temporal>,
    pub frame: NodeId,
    pub pairs: Vec<[NodeId; 2]>,
    pub is_finite: bool,
}

pub struct Builder {
    nodes: Subformulas,
    /// The propositions that were named at the start.
    atoms: Vec<NodeId>,
    /// Longer than any other name, so that new ones are free.
    fresh_name: String,
    frame: Vec<NodeId>,
    is_finite: bool,
}

impl Builder {
    /// All names that will come must be among `names`.
    pub fn new(names: &[String], is_finite: bool) -> Self {
        let mut nodes = Subformulas::default();
        let atoms = names.iter().map(|name| nodes.atom(name.clone())).collect();
        let fresh_name = "_".repeat(names.iter().map(String::len).max().unwrap_or(0));
        Self { nodes, atoms, fresh_name, frame: Vec::new(), is_finite }
    }

    pub fn constant(&mut self, value: bool) -> NodeId {
        self.nodes.constant(value)
    }

    pub fn both(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.nodes.all(vec![left, right])
    }

    pub fn formula(&mut self, formula: &Expression<Temporal>) -> NodeId {
        let atom = |nodes: &mut Subformulas, name: &str| nodes.atom(name.to_owned());
        self.nodes.import(formula, formula.root, &mut FxHashMap::default(), atom)
    }

    /// `variables` has the place of each of its propositions among the names.
    pub fn language(
        &mut self,
        ws: &mut Workspace,
        minimal: &Minimal,
        variables: Option<&[u32]>,
    ) -> Result<NodeId> {
        ws.take_diagrams();
        let forest = minimal.stored.load(ws, variables)?;
        let forest = dpw::small_dpw(ws, &forest, None, 0)?;
        let rows = &Flat::of(ws, &forest, forest.least_color())?.rows;
        let bits = self.run(ws, rows, |step| step.first)?;
        let mut accepts = self.constant(false);
        for color in rows.cells().iter().map(|step| step.color).sorted().rev().dedup() {
            let steps = self.steps(ws, &bits, rows, |step| step.color == color)?;
            let once = self.nodes.window(Window::EVENTUALLY, steps);
            let recurs = self.nodes.window(Window::ALWAYS, once);
            let verdict = self.constant(color.is_even());
            accepts = self.choose(recurs, [accepts, verdict]);
        }
        Ok(accepts)
    }

    pub fn dfa(
        &mut self,
        ws: &mut Workspace,
        stored: &StoredDfa,
        variables: Option<&[u32]>,
    ) -> Result<NodeId> {
        ws.take_diagrams();
        let rows = &stored.load(ws, variables)?.rows;
        let bits = self.run(ws, rows, |step| step.target)?;
        let accepting = self.steps(ws, &bits, rows, |step| step.accepts)?;
        Ok(self.at_the_end(accepting))
    }

    /// The words that fit these letters.
    pub fn word(&mut self, word: &Lasso<Expression<Temporal>>) -> NodeId {
        let letters = word.letters().map(|letter| self.formula(letter)).collect_vec();
        // A finite word has one more state, in which no letter fits.
        let bits = self.bits(letters.len() + usize::from(self.is_finite));
        let targets = (1..letters.len()).chain([word.prefix.len()]);
        for (position, &bit) in bits.iter().enumerate() {
            let cases =
                targets.clone().map(|target| self.constant(target >> position & 1 == 1)).collect();
            let next = self.select(&bits, cases);
            self.latch(bit, next);
        }
        let is_last =
            (1..=letters.len()).map(|count| self.constant(count == letters.len())).collect();
        let [is_last, fits] = [is_last, letters].map(|cases| self.select(&bits, cases));
        let ends = if self.is_finite { self.at_the_end(is_last) } else { self.constant(true) };
        let fits = self.nodes.window(Window::ALWAYS, fits);
        self.nodes.all(vec![fits, ends])
    }

    pub fn finish(mut self, pairs: Vec<[NodeId; 2]>) -> Result<Question> {
        let frame = self.nodes.all(self.frame);
        let mut case = |&[yes, no]: &[NodeId; 2]| {
            let not = self.nodes.add(Node::Not(no));
            self.nodes.all(vec![yes, not])
        };
        let cases = pairs.iter().map(&mut case).collect();
        let any = self.nodes.add(Node::Any(cases));
        let root = self.nodes.all(vec![frame, any]);
        let expression = self.nodes.finish(root);
        if expression.names.len() > limits::PROPOSITIONS {
            return Err(Stop::Propositions);
        }
        Ok(Question { expression, frame, pairs, is_finite: self.is_finite })
    }

    /// New propositions that follow the run of a deterministic automaton.
    fn run<T>(
        &mut self,
        ws: &mut Workspace,
        rows: &Table<T>,
        target: impl Fn(&T) -> StateId,
    ) -> Result<Vec<NodeId>> {
        let bits = self.bits(rows.len());
        for (position, &bit) in bits.iter().enumerate() {
            let next =
                self.steps(ws, &bits, rows, |cell| target(cell).index() >> position & 1 == 1)?;
            self.latch(bit, next);
        }
        Ok(bits)
    }

    fn bits(&mut self, states: usize) -> Vec<NodeId> {
        let bit = |_| {
            self.fresh_name.push('_');
            self.nodes.atom(self.fresh_name.clone())
        };
        (0..states.next_power_of_two().ilog2()).map(bit).collect()
    }

    /// Makes `bit` false at first, and then what `next` was one step before.
    fn latch(&mut self, bit: NodeId, next: NodeId) {
        let off = self.nodes.add(Node::Not(bit));
        let cases = [off, bit].map(|value| self.nodes.window(Window::NEXT, value));
        let follows = self.choose(next, cases);
        self.frame.extend([off, self.nodes.window(Window::ALWAYS, follows)]);
    }

    /// The positions at which the run takes one of some edges.
    fn steps<T>(
        &mut self,
        ws: &mut Workspace,
        bits: &[NodeId],
        rows: &Table<T>,
        has: impl Fn(&T) -> bool,
    ) -> Result<NodeId> {
        let (mut cases, mut known) = (Vec::new(), FxHashMap::default());
        for state in rows.states() {
            let leaves =
                rows[state].iter().map(|cell| Diagram::leaf(has(cell).into())).collect_vec();
            let set = ws.letters.with_leaves(rows.split(state), &leaves)?;
            let (diagrams, before) = (&ws.letters.diagrams, self.nodes.len());
            let plan = |_: &mut Self, set: LetterSet| Ok(((), diagrams.children(set)));
            let build = |builder: &mut Self, set: LetterSet, (), sides: Vec<NodeId>| {
                let [low, high] = sides[..] else {
                    return Ok(builder.constant(set == Diagram::TRUE));
                };
                Ok(builder.choose(builder.atoms[diagrams.variable(set) as usize], [low, high]))
            };
            cases.push(bottom_up(self, &mut known, set, plan, build)?);
            ws.spend(Formulas::STEPS_PER_FORMULA * (1 + self.nodes.len() - before))?;
            ws.check_edges(self.nodes.len())?;
        }
        Ok(self.select(bits, cases))
    }

    /// The case whose number the `bits` spell, from the lowest on. Without one it is false.
    fn select(&mut self, bits: &[NodeId], mut cases: Vec<NodeId>) -> NodeId {
        cases.resize(1 << bits.len(), self.constant(false));
        for &bit in bits {
            cases = cases.chunks(2).map(|two| self.choose(bit, [two[0], two[1]])).collect();
        }
        cases[0]
    }

    fn choose(&mut self, test: NodeId, [low, high]: [NodeId; 2]) -> NodeId {
        if low == high {
            return low;
        }
        let not = self.nodes.add(Node::Not(test));
        let sides = [[not, low], [test, high]].map(|both| self.nodes.add(Node::All(both.to_vec())));
        self.nodes.add(Node::Any(sides.to_vec()))
    }

    fn at_the_end(&mut self, formula: NodeId) -> NodeId {
        let never = self.constant(false);
        let last = self.nodes.window(Window::NEXT, never);
        let both = self.nodes.all(vec![last, formula]);
        self.nodes.window(Window::EVENTUALLY, both)
    }
}
