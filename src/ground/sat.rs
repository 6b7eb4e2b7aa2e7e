//! The SAT solver: incremental, with assumptions, and on the workspace's clock.

use std::cell::Cell;

pub use batsat::Lit;
use batsat::{Callbacks, SolverInterface, SolverOpts, lbool};

use crate::ground::limits::{self, Result, Stop};
use crate::ground::monitor::Monitor;
use crate::ground::workspace::{Allowance, Workspace};

/// What the solver's work costs, so that its steps take about as long as those of a product.
const CLAUSE_STEPS: usize = 4;
const PROPAGATION_STEPS: u64 = 3;
const CONFLICT_STEPS: u64 = 64;
/// The solver tells its work only when it pauses, and a pause makes it restart. So it first pauses
/// after this many decisions, and then after twice as many each time.
const FIRST_PAUSE: u64 = 1 << 12;

/// In a long search, ten times MiniSat's conflicts between restarts, and a longer memory for the
/// variables in them, save a third on the co-Büchi automata that are published with Owl.
const FIRST_RESTART: i32 = 1000;
const DECAY: f64 = 0.99;

/// Asked before each decision whether to pause.
struct Pause {
    decisions_left: Cell<u64>,
    monitor: Monitor,
}

impl Callbacks for Pause {
    fn stop(&self) -> bool {
        let left = self.decisions_left.get();
        self.decisions_left.set(left.saturating_sub(1));
        left == 0 || self.monitor.go_on().is_err()
    }
}

/// After an error it can go on, and has kept its clauses and what it has learnt.
pub struct Solver {
    inner: batsat::Solver<Pause>,
    truth: Lit,
    /// The literals of all clauses that were added.
    size: usize,
    clause: Vec<Lit>,
}

impl Solver {
    /// For many short searches.
    pub fn new(ws: &Workspace) -> Self {
        Self::with(ws, SolverOpts::default())
    }

    /// For one long search that will probably show that there is no solution.
    pub fn for_refuting(ws: &Workspace) -> Self {
        Self::with(
            ws,
            SolverOpts { restart_first: FIRST_RESTART, var_decay: DECAY, ..SolverOpts::default() },
        )
    }

    fn with(ws: &Workspace, options: SolverOpts) -> Self {
        let pause = Pause { decisions_left: Cell::new(0), monitor: ws.monitor.clone() };
        let mut inner = batsat::Solver::new(options, pause);
        let truth = Lit::new(inner.new_var_default(), true);
        inner.add_clause_reuse(&mut vec![truth]);
        Self { inner, truth, size: 0, clause: Vec::new() }
    }

    /// A literal with a fixed value. It costs nothing in a clause.
    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// A new variable. The solver tries false first, and later the value that it had last.
    pub fn variable(&mut self) -> Lit {
        Lit::new(self.inner.new_var_default(), true)
    }

    /// A new variable, for which the solver always tries `value` first.
    pub fn variable_preferring(&mut self, value: bool) -> Lit {
        Lit::new(self.inner.new_var(lbool::new(value), true), true)
    }

    /// Requires that one of the literals holds.
    pub fn add(&mut self, ws: &mut Workspace, clause: impl IntoIterator<Item = Lit>) -> Result<()> {
        self.clause.clear();
        self.clause.extend(clause.into_iter().filter(|&literal| literal != !self.truth));
        if self.clause.contains(&self.truth) {
            return ws.spend(1);
        }
        self.size += self.clause.len();
        if self.size > limits::SAT_LITERALS {
            return Err(Stop::Clauses);
        }
        ws.monitor.go_on()?;
        ws.spend(CLAUSE_STEPS + self.clause.len())?;
        self.inner.add_clause_reuse(&mut self.clause);
        Ok(())
    }

    /// Whether the clauses and the `assumptions` can all hold. This can take exponential time.
    pub fn solve(&mut self, ws: &mut Workspace, assumptions: &[Lit]) -> Result<bool> {
        let mut decisions = FIRST_PAUSE;
        loop {
            let before = self.work();
            self.inner.cb().decisions_left.set(decisions);
            let outcome = self.inner.solve_limited(assumptions);
            let steps = self.work() - before + 1;
            ws.monitor.go_on()?;
            ws.spend(usize::try_from(steps).unwrap_or(usize::MAX))?;
            if outcome != lbool::UNDEF {
                return Ok(outcome == lbool::TRUE);
            }
            let affordable = ws.steps_left(Allowance::ALL) / steps.div_ceil(decisions);
            decisions = decisions.saturating_mul(2).min(affordable).max(FIRST_PAUSE);
        }
    }

    /// The value of a literal in the solution that [`Self::solve`] has just found.
    pub fn value(&self, literal: Lit) -> bool {
        self.inner.value_lit(literal) == lbool::TRUE
    }

    fn work(&self) -> u64 {
        PROPAGATION_STEPS * self.inner.num_propagations()
            + CONFLICT_STEPS * self.inner.num_conflicts()
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn it_agrees_with_a_truth_table_as_clauses_and_assumptions_come() {
        const VARIABLES: usize = 8;
        let (ws, mut rng) = (&mut Workspace::default(), fastrand::Rng::with_seed(1));
        for _ in 0..100 {
            let mut solver = Solver::new(ws);
            let variables = [(); VARIABLES].map(|()| solver.variable());
            let literal = |&(at, sign): &(usize, bool)| variables[at] ^ !sign;
            let mut rows = (0..1_u32 << VARIABLES).collect_vec();
            let holds = |row: u32, &(at, sign): &(usize, bool)| (row >> at & 1 == 1) == sign;
            while !rows.is_empty() {
                let mut draw = || (rng.usize(..VARIABLES), rng.bool());
                let (clause, assumed) = ([draw(), draw(), draw()], [draw(), draw()]);
                solver.add(ws, clause.iter().map(literal)).unwrap();
                rows.retain(|&row| clause.iter().any(|atom| holds(row, atom)));
                let fits = |row: u32| assumed.iter().all(|atom| holds(row, atom));
                let found = solver.solve(ws, &assumed.each_ref().map(literal)).unwrap();
                assert_eq!(found, rows.iter().any(|&row| fits(row)));
                let row =
                    (0..VARIABLES).map(|at| u32::from(solver.value(variables[at])) << at).sum();
                assert!(!found || fits(row) && rows.contains(&row));
            }
        }
    }

    #[test]
    fn it_stops_when_out_of_steps_or_cancelled_and_can_go_on() {
        const HOLES: usize = 8;
        let ws = &mut Workspace::default();
        let mut solver = Solver::new(ws);
        let pigeons = [(); HOLES + 1].map(|()| [(); HOLES].map(|()| solver.variable()));
        for (at, pigeon) in pigeons.iter().enumerate() {
            solver.add(ws, *pigeon).unwrap();
            for (other, hole) in pigeons[..at].iter().cartesian_product(0..HOLES) {
                solver.add(ws, [!pigeon[hole], !other[hole]]).unwrap();
            }
        }
        let short = ws.attempt("solving", Allowance::steps(1000), |ws| solver.solve(ws, &[]));
        assert_eq!(short, Ok(None));
        assert_eq!(solver.solve(ws, &[]), Ok(false));
        ws.monitor.cancel();
        assert_eq!(solver.solve(ws, &[]), Err(Stop::Cancelled));
    }
}
