//! Counterexample-guided search for the hunters' choices.
//!
//! A SAT solver proposes choices. Each cycle on which a run in a child escapes the hunter rules out
//! the choices along it.
//!
//! One of the Büchi automata published with COLA needs this to meet its lower bound of 15 states.
//! Memory and shrinking leave it 1,408.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::pursuit::{Pursuit, Trace, Turn};
use crate::given::automaton::Branch;
use crate::ground::graph::Table;
use crate::ground::id::StateId;
use crate::ground::limits::Result;
use crate::ground::sat::{Lit, Solver};
use crate::ground::workspace::Workspace;
use crate::ways_out::resolution::Resolution;
use crate::ways_out::row::{common_split, spread};

/// What a cell may be, each with the literal that picks it.
type Alternatives = Vec<(Branch, Lit)>;

/// Rough costs in steps, a step being one edge of a product.
const OPTION_COST: usize = 16;

/// Choices with which the hunters alone catch every run in a child, close to the `first` ones, if
/// there are any. This can take exponential time, so it belongs in an attempt.
pub fn at_lower_bound(
    ws: &mut Workspace,
    pursuit: &Pursuit,
    first: &Resolution,
) -> Result<Option<Resolution>> {
    let mut solver = Solver::new(ws);
    let options = encode(ws, pursuit, first, &mut solver)?;
    loop {
        if !solver.solve(ws, &[])? {
            return Ok(None);
        }
        let chosen = options.map(|cell| cell.iter().copied().find(|option| solver.value(option.1)));
        let choices = Resolution {
            rows: chosen.map(|option| option.map(|option| option.0)),
            nodes: pursuit.nodes.clone(),
        };
        let trace = pursuit.trace(ws, &choices)?;
        if trace.misses.is_empty() {
            return Ok(Some(choices));
        }
        for cycle in escapes(ws, &trace)? {
            let clause =
                cycle.iter().filter_map(|&cell| chosen.cells()[cell]).map(|option| !option.1);
            solver.add(ws, clause)?;
        }
    }
}

fn encode(
    ws: &mut Workspace,
    pursuit: &Pursuit,
    first: &Resolution,
    solver: &mut Solver,
) -> Result<Table<Alternatives>> {
    // A choice may differ between any two letters that some hunter at the same node tells apart.
    let mut splits = FxHashMap::default();
    for (&node, hunters) in pursuit.hunters_at.iter().sorted() {
        let hunter_splits = hunters.iter().map(|&hunter| pursuit.rows.split(hunter));
        splits.insert(node, common_split(ws, hunter_splits)?);
    }
    let always = solver.constant(true);
    let mut table = Table::default();
    for hunter in pursuit.rows.states() {
        let split = splits[&pursuit.nodes[hunter]];
        let turns = spread(ws, &pursuit.rows, hunter, split)?;
        let planned = spread(ws, &first.rows, hunter, split)?;
        ws.spend(turns.len() * OPTION_COST)?;
        let mut row = Vec::new();
        for (turn, planned) in turns.iter().zip(planned) {
            let (allowed, color) = match turn {
                None => (&[][..], pursuit.color),
                Some(Turn::Follow(step)) => (std::slice::from_ref(&step.target), step.color),
                Some(Turn::Miss(node)) => (&pursuit.hunters_at[node][..], pursuit.color),
            };
            let steps = allowed.iter().map(|&target| Branch { target, color }).collect_vec();
            ws.spend(steps.len() * OPTION_COST)?;
            // The solver starts from the first choices, and strays from them only where it must.
            let mut literal = |step| solver.variable_preferring(Some(step) == planned);
            let options: Alternatives = match steps[..] {
                [only] => vec![(only, always)],
                _ => steps.iter().map(|&step| (step, literal(step))).collect(),
            };
            if options.len() > 1 {
                solver.add(ws, options.iter().map(|option| option.1))?;
            }
            row.push(options);
        }
        table.push(split, row);
    }
    Ok(table)
}

/// Shortest cycles through misses, as lists of the hunters' cells.
fn escapes(ws: &mut Workspace, trace: &Trace) -> Result<Vec<Vec<usize>>> {
    let table = &trace.product.table;
    let mut cycles = Vec::new();
    // A few cycles are enough for the next proposal, so this stops after linear time.
    let mut allowance = 16 * table.cells().len();
    // One search from a miss's target serves all the misses that lead there.
    for (start, misses) in trace
        .misses
        .iter()
        .into_group_map_by(|miss| miss.2)
        .into_iter()
        .sorted_by_key(|group| group.0)
    {
        let mut came_from: FxHashMap<StateId, Option<(StateId, usize)>> =
            [(start, None)].into_iter().collect();
        let mut queue = VecDeque::from([start]);
        let mut work = 0;
        while let Some(state) = queue.pop_front() {
            work += table[state].len();
            for &(next, cell) in table[state]
                .iter()
                .flatten()
                .filter(|edge| trace.sccs.of[edge.0] == trace.sccs.of[start])
            {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some((state, cell))
                });
            }
        }
        let known = cycles.len();
        for &&(source, cell, _) in &misses {
            let way_back =
                std::iter::successors(Some((source, cell)), |&(state, _)| came_from[&state]);
            cycles.push(way_back.map(|step| step.1).collect());
        }
        ws.spend(work + cycles[known..].iter().map(Vec::len).sum::<usize>())?;
        let Some(left) = allowance.checked_sub(work) else { break };
        allowance = left;
    }
    Ok(cycles)
}
