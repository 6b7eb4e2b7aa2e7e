//! Small deterministic parity automata.
//!
//! The minimal forest bounds every such automaton from below, so one that only resolves its
//! branching is minimal. Components are resolved from the innermost out, each root apart.

mod machine;
mod memory;
mod pursuit;
mod search;
mod shrink;

use crate::automaton::Acceptance;
use crate::decompose::Deterministic;
use crate::graph::Product;
use crate::id::{Color, Id, StateId};
use crate::limits::{Result, Stop};
use crate::rebuild::compare::{Comparison, DIFFERENT};
use crate::rebuild::{self, ComponentId, Flat, Forest};
use crate::workspace::{Stage, Workspace};
use machine::Machine;
use pursuit::{Plan, Pursuit};

const WRONG: Stop = Stop::Unverified("the deterministic automaton has another language");

/// The steps that the search may still take. Counting steps, not time, makes runs repeat exactly.
pub struct Budget(pub u64);

impl Budget {
    /// Whether there was anything left.
    fn spend(&mut self, steps: usize) -> bool {
        let had_some = self.0 > 0;
        self.0 = self.0.saturating_sub(steps as u64);
        had_some
    }

    /// Runs `work` on at most `steps` of this budget.
    fn lend<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = Self(steps.min(self.0));
        self.0 -= part.0;
        let result = work(&mut part);
        self.0 += part.0;
        result
    }
}

/// A deterministic automaton for the language of `minimal`, as a forest without branching whose
/// tracker it is. `given` is the cycle forest of the input, if that is deterministic.
pub fn determinize(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
    mut budget: Budget,
) -> Result<Forest> {
    let mut fallbacks = match given {
        Some(given) => machines_of_input(ws, given, minimal)?,
        None => vec![None; minimal.components.len()],
    };
    ws.progress.enter(Stage::Determinizing);
    let (colors, leaves) = (minimal.colors(Color(0)), minimal.leaf_counts());
    let bound = |root: ComponentId| {
        minimal.members[root].iter().map(|&q| leaves[q] as usize).sum::<usize>()
    };
    let mut roots: Vec<ComponentId> = minimal.roots().collect();
    // The small roots go first, so that a hopeless one cannot starve them.
    roots.sort_by_key(|&root| bound(root));
    let mut machines = Vec::new();
    for root in roots {
        let fallback = fallbacks[root].take();
        let spare = fallback.as_ref().map(|machine| machine.rows.len() - bound(root));
        let own = match spare {
            Some(0) => None,
            _ => {
                let mut spare = spare.map(|spare| spare - 1);
                Machine::inside_out(ws, minimal, &colors, root, |ws, pursuit| {
                    resolve(ws, pursuit, &mut spare, &mut budget)
                })?
            }
        };
        machines.extend(own.or(fallback));
    }
    let acceptance = Acceptance::parity(colors.iter().max().map_or(0, |color| color.0) + 2);
    let rows = machine::connect(ws, minimal, &machines, &acceptance)?;
    let automaton = Deterministic { rows, acceptance: &acceptance }.merge_bisimilar(ws)?;
    verify(ws, &automaton, minimal)?;
    rebuild::cycle_forest(ws, &automaton)
}

/// A machine for one component, cheapest attempt first. It may add `spare` states, or any number
/// if that is `None`.
fn resolve(
    ws: &mut Workspace,
    pursuit: &Pursuit,
    spare: &mut Option<usize>,
    budget: &mut Budget,
) -> Result<Option<Machine>> {
    let round_robin = pursuit.round_robin();
    if pursuit.round_robin_wins(ws, &round_robin)? {
        return Ok(Some(round_robin));
    }
    let size = round_robin.rows.len();
    let start = Plan { hunters: round_robin.rows.states().collect(), machine: round_robin };
    // Half is kept back, in case the bound cannot be met.
    let steps = budget.0 / 2;
    if let Some(plan) = budget.lend(steps, |budget| search::repair(ws, pursuit, &start, budget))? {
        return Ok(Some(plan.machine));
    }
    let most = spare.map(|spare| size + spare);
    let best = memory::smallest(ws, pursuit, most, budget)?;
    let best = best.filter(|machine| most.is_none_or(|most| machine.rows.len() <= most));
    if let (Some(spare), Some(best)) = (spare, &best) {
        *spare -= best.rows.len().saturating_sub(size);
    }
    Ok(best)
}

/// For each root of `minimal`, the last SCC of the input that maps into it.
fn machines_of_input(
    ws: &mut Workspace,
    given: &Forest,
    minimal: &Forest,
) -> Result<Vec<Option<Machine>>> {
    let residual = Product::images(ws, &given.nodes, &minimal.nodes)?;
    let colors = given.colors(Color(0));
    let mut machines = vec![None; minimal.components.len()];
    for root in given.roots() {
        let Some(image) = minimal.component_of[residual[given.members[root][0]]] else { continue };
        if machines[image].is_none() {
            // On a cycle forest round robin always wins, as Casares, Colcombet and Fijalkow show.
            let machine = Machine::inside_out(ws, given, &colors, root, |_, pursuit| {
                Ok(Some(pursuit.round_robin()))
            })?;
            let Some(mut machine) = machine else { continue };
            machine.nodes.iter_mut().for_each(|node| *node = residual[*node]);
            machines[image] = Some(machine.merge_bisimilar(ws)?);
        }
    }
    Ok(machines)
}

/// Minimal automata are canonical, so two languages are equal exactly if theirs are identical.
fn verify(ws: &mut Workspace, automaton: &Deterministic, minimal: &Forest) -> Result<()> {
    let again =
        rebuild::cycle_forest(ws, automaton).and_then(|forest| rebuild::minimize(ws, forest))?;
    if Flat::of(ws, &again, Color(0))?.rows != Flat::of(ws, minimal, Color(0))?.rows {
        return Err(WRONG);
    }
    Ok(())
}

/// A minimal automaton without branching is its own result, so [`verify`] would say nothing about
/// it. It is compared with the input instead, if that is deterministic.
pub fn verify_against_input(
    ws: &mut Workspace,
    minimal: &Forest,
    given: Option<&Forest>,
) -> Result<()> {
    let Some(given) = given else { return Ok(()) };
    let witness =
        Comparison::of(given, minimal).witness(ws, &[[StateId::first(); 2]], &DIFFERENT)?;
    witness.map_or(Ok(()), |_| Err(WRONG))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::Edge;
    use crate::error::{Error, ErrorKind};
    use crate::graph::Table;
    use crate::letters::Split;

    #[test]
    fn a_result_with_another_language_is_an_internal_error() {
        let (ws, acceptance) = (&mut Workspace::default(), &Acceptance::parity(2));
        let [everything, nothing] = [Color(0), Color(1)].map(|color| {
            let (mut rows, marks) = (Table::default(), acceptance.of_color(color));
            rows.push(Split::WHOLE, [Edge { target: StateId::first(), marks }]);
            Deterministic { rows, acceptance }
        });
        let [right, wrong] = [&everything, &nothing].map(|a| rebuild::cycle_forest(ws, a).unwrap());
        assert_eq!(verify(ws, &everything, &right), Ok(()));
        assert_eq!(verify(ws, &everything, &wrong), Err(WRONG));
        assert_eq!(verify_against_input(ws, &right, Some(&wrong)), Err(WRONG));
        assert_eq!(Error::from(WRONG).kind(), ErrorKind::Internal);
    }
}
