//! One question to the SAT solver.

use itertools::Itertools;

use super::skeleton::{Marks, Skeleton};
use super::variables::Variables;
use super::{cycles, structure};
use crate::given::automaton::Branch;
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{self, OrBug, Result, Stop};
use crate::ground::sat::{Lit, Solver};
use crate::ground::workspace::{Allowance, Workspace};
use crate::ways_out::resolution::Resolution;

/// A resolution with at most `extras` more states than the root has leaves, if there is one. This
/// can take exponential time.
pub fn resolution_with(
    ws: &mut Workspace,
    skeleton: &Skeleton,
    extras: usize,
    marks: Marks,
) -> Result<Option<Resolution>> {
    // What would be refused in the end is refused at once, so that it wastes no steps or memory.
    let literals = cycles::literals(skeleton, extras, marks);
    if literals > limits::SAT_LITERALS as u64 {
        return Err(Stop::Clauses);
    }
    if literals > ws.steps_left(Allowance::ALL) {
        return Err(Stop::Steps);
    }
    let solver = &mut Solver::for_refuting(ws);
    let variables = Variables::new(ws, solver, skeleton, extras, marks)?;
    structure::constrain(ws, solver, &variables)?;
    cycles::constrain(ws, solver, &variables)?;
    solver.solve(ws, &[])?.then(|| solution(ws, solver, &variables)).transpose()
}

fn solution(ws: &mut Workspace, solver: &Solver, variables: &Variables) -> Result<Resolution> {
    let Variables { skeleton, states, .. } = variables;
    let holds = |literal: &Lit| solver.value(*literal);
    let used = variables.state_ids().filter(|&state| holds(&states[state].is_used)).collect_vec();
    let mut resolution = Resolution::default();
    for state in used.iter().map(|&state| &states[state]) {
        let residual = &skeleton.residuals[state.residual];
        let mut cells = vec![None; residual.stays.len()];
        for (block, edge) in residual.stays.iter().positions(|&stays| stays).zip(&state.edges) {
            // If it has several targets, the clauses hold for each.
            let chosen = edge.targets.iter().find(|target| holds(&target.is_chosen));
            let place = chosen.and_then(|target| used.binary_search(&target.state).ok());
            let target = StateId::new(place.or_bug("an edge has no target")?);
            let depth = edge.at_least[1..].iter().copied().take_while(holds).count() as u32;
            cells[block] = Some(Branch { target, color: Color(skeleton.color.0 + depth) });
        }
        resolution.rows.push_compressed(&mut ws.letters, residual.split, &mut cells)?;
        resolution.nodes.push(residual.state);
    }
    resolution.last_scc(ws)
}
