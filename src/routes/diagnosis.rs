//! Why a specification is unrealizable, and whether it is realizable for a bad reason.

use super::contest::{self, Route};
use crate::given::formula::{Expression, Temporal};
use crate::ground::game::Player;
use crate::ground::limits::Result;
use crate::ground::rules::Rules;
use crate::ground::workspace::{Allowance, Workspace};

/// Unless it was asked for, a game on the assumptions gets the steps of the verdict divided by
/// this. It only leads to a warning, so it must not add much to the time.
const VACUITY_DIVISOR: u64 = 16;
/// It gets at least so many steps, so that a quick verdict still gets its warning.
const LEAST_VACUITY_STEPS: u64 = 1 << 19;

/// What can be wrong with assumptions.
#[derive(Clone, Copy)]
pub enum Vacuity {
    Unsatisfiable,
    /// The system can force them to fail.
    Breakable,
}

/// A subset of `count` guarantees that `conflicts`, and from which none can be left out.
///
/// Ever shorter stretches of them are left out on trial, as in the delta debugging of Zeller and
/// Hildebrandt (IEEE TSE 2002). So a few among thousands take only some dozen games. The later ones
/// go first.
pub fn conflict<E>(
    count: usize,
    mut conflicts: impl FnMut(&[usize]) -> std::result::Result<bool, E>,
) -> std::result::Result<Option<Vec<usize>>, E> {
    let (mut kept, mut run): (Vec<usize>, _) = ((0..count).collect(), count.next_power_of_two());
    while run > 1 {
        run /= 2;
        for start in (0..kept.len()).step_by(run).rev() {
            let rest = [&kept[..start], &kept[kept.len().min(start + run)..]].concat();
            if !rest.is_empty() && conflicts(&rest)? {
                kept = rest;
            }
        }
    }
    // If any could be left out, the rest was seen to conflict.
    Ok((kept.len() < count || conflicts(&kept)?).then_some(kept))
}

/// `failure` says that the assumptions fail. Unless it `is_thorough`, this takes a share of the
/// steps that were spent so far, and says nothing if they are not enough.
pub fn vacuity(
    ws: &mut Workspace,
    failure: &Expression<Temporal>,
    rules: &Rules,
    only: Option<Route>,
    is_thorough: bool,
) -> Result<Option<Vacuity>> {
    let share = Allowance::steps(LEAST_VACUITY_STEPS.max(ws.steps() / VACUITY_DIVISOR));
    let wins = |ws: &mut Workspace, rules: &Rules| {
        let decide = |ws: &mut _| contest::decide_formula(ws, failure, rules, only);
        let outcome = |decision: &contest::Decision| {
            (if decision.winner == Player::Even { "yes" } else { "no" }).into()
        };
        let decide = |ws: &mut Workspace| ws.route(ROUTE, decide, outcome);
        let decision =
            if is_thorough { Some(decide(ws)?) } else { ws.attempt(ROUTE, share, decide)? };
        Ok(decision.is_some_and(|decision| decision.winner == Player::Even))
    };
    if !wins(ws, rules)? {
        return Ok(None);
    }
    let powerless = Rules::new(vec![Player::Odd; rules.owners.len()], rules.first);
    Ok(Some(if wins(ws, &powerless)? { Vacuity::Unsatisfiable } else { Vacuity::Breakable }))
}

const ROUTE: &str = "whether the assumptions can be made to fail";
