//! Taking signals out of a specification, without changing who wins.
//!
//! A signal that occurs with one polarity has a best value for its owner. An output that a
//! guarantee equates with other signals can be replaced by them. `ltlsynt` begins in the same way.
//!
//! SYNTCOMP's `jarvis_philippe_484face8` needs the first rule. The second is needed to copy 64
//! inputs to 64 outputs, if the formula first speaks of all the inputs and then of all the outputs.
//! In that order, the diagram of the equalities is exponential.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::game::Player;
use crate::ground::graph::Interner;
use crate::ground::limits::Result;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;

/// Each proposition that was taken out, as a literal, with the Boolean formula that it equals. That
/// may speak of those which come later.
pub type Definitions = Vec<(Ltl, Ltl)>;

/// `formulas` must come from [`Formulas::as_written`].
pub fn simplified(
    ws: &mut Workspace,
    formulas: &mut Formulas,
    mut formula: Ltl,
    rules: &Rules,
) -> Result<(Ltl, Definitions)> {
    let mut all = Definitions::new();
    loop {
        // The subformulas, with the signs that they have once all negations are moved inwards.
        let signed = Interner::reached([formula], |inner| formulas.view(inner).signed_operands());
        ws.spend(Formulas::STEPS_PER_FORMULA * signed.len())?;
        ws.monitor.go_on()?;
        let mut new = of_one_polarity(formulas, &signed, rules);
        if new.is_empty() {
            new = equated(ws, formulas, formula, rules)?;
        }
        if new.is_empty() {
            return Ok((formula, all));
        }
        let values: FxHashMap<Ltl, Ltl> = new.iter().copied().collect();
        let value = |_: &mut Formulas, literal| Ok(values.get(&literal).copied());
        formula = formulas.replace(formula, &mut FxHashMap::default(), value)?;
        all.extend(new);
    }
}

fn owner(formulas: &Formulas, literal: Ltl, rules: &Rules) -> Option<Player> {
    let set = formulas.letters_of(literal).filter(|set| set.value().is_none())?;
    Some(rules.owners[formulas.diagrams.variable(set) as usize])
}

/// From a literal and its value, the same for the literal without its sign.
fn unsigned(literal: Ltl, value: Ltl) -> (Ltl, Ltl) {
    let (literal, is_negated) = literal.unsigned();
    (literal, value.negated_if(is_negated))
}

fn of_one_polarity(formulas: &Formulas, signed: &Interner<Ltl>, rules: &Rules) -> Definitions {
    let best = |literal: Ltl| {
        let owner = owner(formulas, literal, rules).filter(|_| signed.find(&!literal).is_none())?;
        Some(unsigned(literal, Ltl::constant(owner == Player::Even)))
    };
    signed.clone().into_keys().into_iter().filter_map(best).collect()
}

/// The outputs with a guarantee `G(o <-> f)`. No assumption may speak of them. Otherwise the system
/// might win only with a value of `o` that breaks the assumption, and the guarantee with it.
fn equated(
    ws: &Workspace,
    formulas: &mut Formulas,
    formula: Ltl,
    rules: &Rules,
) -> Result<Definitions> {
    let sides = formulas.conjuncts(ws, !formula)?;
    let Some(&promised) = sides.iter().max_by_key(|&&side| formulas.subformulas(side).len()) else {
        return Ok(Vec::new());
    };
    let assumed =
        formulas.make(View::All(sides.into_iter().filter(|&side| side != promised).collect()))?;
    // So that all can be replaced at once, none may occur in the value of another.
    let mut kept: FxHashSet<u32> = formulas.variables(assumed).into_iter().collect();
    let (mut replaced, mut definitions) = (FxHashSet::default(), Vec::new());
    for guarantee in formulas.conjuncts(ws, !promised)? {
        let invariant = formulas.always_of(guarantee).filter(|&body| formulas.is_boolean(body));
        let Some(View::Xor(sides)) = invariant.map(|body| formulas.view(body)) else { continue };
        for [output, other] in [sides, [sides[1], sides[0]]] {
            let (defined, read) = (formulas.variables(output), formulas.variables(other));
            let is_known = |variable: &u32| {
                let is_seen =
                    rules.first == Player::Odd || rules.owners[*variable as usize] == Player::Even;
                is_seen
                    && !rules.hidden.contains(variable)
                    && !replaced.contains(variable)
                    && !defined.contains(variable)
            };
            if owner(formulas, output, rules) == Some(Player::Even)
                && !kept.contains(&defined[0])
                && read.iter().all(is_known)
                && replaced.insert(defined[0])
            {
                kept.extend(read);
                definitions.push(unsigned(output, !other));
                break;
            }
        }
    }
    Ok(definitions)
}
