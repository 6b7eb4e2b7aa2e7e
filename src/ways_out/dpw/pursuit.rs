//! Resolving one component, given the resolutions of its children.
//!
//! The result runs one child's resolution at a time, and we call its states *hunters*. When a
//! hunter cannot read a letter it *misses*: the edge gets the component's own color, and we are
//! free to pick any hunter at the next node. Those picks are all there is to choose.
//!
//! A word that stays in some child for ever must not see that color again and again. The misses
//! end once a hunter *catches* its run in the child: it is on that run's node, or on one that can
//! follow it. So the picks are right if no cycle of a hunter beside a run in a child has a miss.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::given::automaton::Branch;
use crate::ground::graph::sweep::KeyTargets;
use crate::ground::graph::{Graph, Pair, Product, Sccs, Table};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::letters::Split;
use crate::ground::limits::{OrBug, Result};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::forest::{ComponentId, Forest};
use crate::ways_out::resolution::Resolution;

/// Testing round robin gets this many steps for each edge, even once the budget is used up.
const FREE_STEPS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Turn {
    /// The child's resolution reads the letter.
    Follow(Branch),
    /// It cannot, and the component goes to this node.
    Miss(StateId),
}

pub struct Pursuit<'a> {
    pub forest: &'a Forest,
    pub color: Color,
    pub rows: Table<Option<Turn>>,
    /// For each hunter, its node in the component. `tokens` has its node in a child, if any.
    pub nodes: Vec<StateId>,
    pub tokens: Vec<Option<StateId>>,
    /// The hunters at each node, child after child.
    pub hunters_at: FxHashMap<StateId, Vec<StateId>>,
}

/// The hunters beside the runs in the children. An edge keeps the position of the hunter's cell
/// that it comes from.
pub struct Trace {
    pub product: Product<Option<(StateId, usize)>>,
    pub sccs: Sccs,
    /// The misses on cycles, as source, cell and target.
    pub misses: Vec<(StateId, usize, StateId)>,
}

impl<'a> Pursuit<'a> {
    pub fn new(
        ws: &mut Workspace,
        forest: &'a Forest,
        component: ComponentId,
        color: Color,
        children: &[Resolution],
    ) -> Result<Self> {
        let (rows, nodes, tokens, hunters_at) = Default::default();
        let mut pursuit = Self { forest, color, rows, nodes, tokens, hunters_at };
        for child in children {
            let offset = pursuit.nodes.len();
            let shifted = |step: Branch| Branch {
                target: StateId::new(offset + step.target.index()),
                ..step
            };
            for (state, &token) in child.rows.states().zip(&child.nodes) {
                let row: Vec<_> = child.rows[state].iter().map(|cell| cell.map(shifted)).collect();
                pursuit.add(
                    ws,
                    forest.parent[token].or_bug("a child's node has no parent")?,
                    Some(token),
                    child.rows.split(state),
                    &row,
                )?;
            }
        }
        for &node in forest.members[component].iter().filter(|&&node| forest.below[node].is_empty())
        {
            pursuit.add(ws, node, None, Split::WHOLE, &[None])?;
        }
        Ok(pursuit)
    }

    fn add(
        &mut self,
        ws: &mut Workspace,
        node: StateId,
        token: Option<StateId>,
        split: Split,
        row: &[Option<Branch>],
    ) -> Result<()> {
        let forest = self.forest;
        let (split, overlaps) = ws.letters.meet(split, forest.nodes.split(node))?;
        let turn = |&(i, j): &(u32, u32)| {
            let next = forest.nodes[node][j as usize]
                .filter(|&next| forest.component_of[next] == forest.component_of[node]);
            row[i as usize].map(Turn::Follow).or(next.map(Turn::Miss))
        };
        self.hunters_at.entry(node).or_default().push(StateId::new(self.nodes.len()));
        self.nodes.push(node);
        self.tokens.push(token);
        let mut turns = overlaps.iter().map(turn).collect();
        self.rows.push_compressed(&mut ws.letters, split, &mut turns)
    }

    /// Where `hunter` goes on a miss if the children take turns, as in the automaton of a Zielonka
    /// tree (Dziembowski, Jurdziński and Walukiewicz, LICS 1997).
    fn next_in_turn(&self, hunter: StateId, node: StateId) -> StateId {
        let child =
            |hunter: StateId| self.tokens[hunter].and_then(|token| self.forest.component_of[token]);
        let hunters = &self.hunters_at[&node];
        let later =
            hunters.partition_point(|&other| other <= hunter || child(other) == child(hunter));
        *hunters.get(later).unwrap_or(&hunters[0])
    }

    pub fn round_robin(&self) -> Resolution {
        let rows = self.rows.select(self.rows.states(), |hunter, &turn| {
            Some(match turn? {
                Turn::Follow(step) => step,
                Turn::Miss(node) => {
                    Branch { target: self.next_in_turn(hunter, node), color: self.color }
                }
            })
        });
        Resolution { rows, nodes: self.nodes.clone() }
    }

    /// Whether `choices`, which must be [`Self::round_robin`], is known to catch every run in a
    /// child.
    pub fn round_robin_wins(
        &self,
        ws: &mut Workspace,
        choices: &Resolution,
        budget: Allowance,
    ) -> Result<bool> {
        // If each child has at most one node under each node, picking the child picks the run.
        // Every child has its turn, so there is nothing to test.
        let is_plain = |node: &StateId| {
            let mut children =
                self.forest.below[*node].iter().map(|&token| self.forest.component_of[token]);
            children.all_unique()
        };
        if self.hunters_at.keys().all(is_plain) {
            return Ok(true);
        }
        let free = (FREE_STEPS * choices.rows.cells().len()) as u64;
        let steps = Allowance::steps(ws.steps_left(budget).saturating_add(free));
        let trace = ws.attempt("testing round robin", steps, |ws| self.trace(ws, choices))?;
        Ok(trace.is_some_and(|trace| trace.misses.is_empty()))
    }

    /// Only cycles with a miss matter, so the product starts where the misses lead.
    pub fn trace(&self, ws: &mut Workspace, choices: &Resolution) -> Result<Trace> {
        let mut positions = 0..;
        let numbered = choices.rows.map(|cell| cell.map(|step| step.target).zip(positions.next()));
        let seeds = self.after_misses(ws, choices)?;
        let product = Product::with(
            ws,
            &numbered,
            &self.forest.nodes,
            seeds,
            |&cell, &next_token, pairs| {
                let (hunter, position) = cell?;
                Some((pairs.intern([hunter, next_token?]), position))
            },
        )?;
        let edges = |state: StateId| product.table[state].iter().flatten().copied();
        let graph: Graph =
            product.table.states().map(|state| edges(state).map(|edge| edge.0)).collect();
        let sccs = graph.sccs();
        let is_miss =
            |cell: usize| choices.rows.cells()[cell].is_some_and(|step| step.color == self.color);
        let all = product
            .table
            .states()
            .flat_map(|from| edges(from).map(move |(to, cell)| (from, cell, to)));
        let misses =
            all.filter(|&(from, cell, to)| sccs.of[from] == sccs.of[to] && is_miss(cell)).collect();
        Ok(Trace { product, sccs, misses })
    }

    fn after_misses(&self, ws: &mut Workspace, choices: &Resolution) -> Result<Vec<Pair>> {
        let Resolution { rows, nodes } = choices;
        let misses_of = |hunter: StateId| {
            let edges =
                (0..).zip(&rows[hunter]).filter_map(|(block, cell)| Some((block, (*cell)?)));
            let misses = edges.filter(|edge| edge.1.color == self.color);
            misses
                .map(move |(block, miss)| (nodes[hunter], (rows.split(hunter), block), miss.target))
        };
        let (targets, mut pairs) = (KeyTargets::new(rows.states().flat_map(misses_of)), Vec::new());
        for &node in self.hunters_at.keys().sorted() {
            for &token in &self.forest.below[node] {
                let (split, row) = (self.forest.nodes.split(token), &self.forest.nodes[token]);
                let known = pairs.len();
                targets.with(&mut ws.letters, node, split, row, |pair| pairs.push(pair))?;
                ws.spend(pairs.len() - known)?;
                ws.check_edges(pairs.len())?;
            }
        }
        pairs.sort_unstable();
        Ok(pairs)
    }
}
