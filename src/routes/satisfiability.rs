//! Whether a [`Question`] has a word, without multiplying its formulas out.
//!
//! It is a game in which the system has all signals, so a [contest](super::contest) decides it. A comparison
//! also falls into *cases*, one for each conjunct that the word is to break. Two spellings of twenty
//! `G(a -> F b)` need that.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::contest::{self, Decision, Evidence, Purpose, Route};
use super::question::Question;
use crate::given::formula::{Expression, NodeId};
use crate::given::ltl::{Formulas, Ltl, View};
use crate::ground::game::Player;
use crate::ground::letters::{Lasso, Letter};
use crate::ground::limits::{Construction, OrBug, Result, Stop};
use crate::ground::rules::Rules;
use crate::ground::turns::{Pace, Turns};
use crate::ground::walk::bottom_up;
use crate::ground::workspace::{Allowance, Workspace};
use crate::synthesis::bounded::{Growth, Search};

/// The steps for the whole question in the first round. Its cases get twice as many, as those that are done
/// stay done.
const FIRST_ROUND: usize = 1 << 18;
/// A contest begins anew in each turn, so the turns grow quickly.
const ROUND_GROWTH: u64 = 4;
/// The search for a shorter word gets the steps so far, and at least so many.
const SHORTENING: u64 = 1 << 20;

pub enum Finding {
    NoWord,
    /// It may be left out if it was not wanted. The first propositions are those of the question.
    Word(Option<Lasso>),
}

struct Asking {
    formulas: Formulas,
    rules: Rules,
    wants_word: bool,
    only: Option<Route>,
}

pub fn answer(
    ws: &mut Workspace,
    question: &Question,
    wants_word: bool,
    only: Option<Route>,
) -> Result<Finding> {
    let (mut formulas, count) = (Formulas::as_written(0), question.expression.names.len());
    let mut stored = |root: NodeId, is_frame: bool| {
        let expression = Expression { root, ..question.expression.clone() };
        match (question.is_finite, is_frame) {
            (false, _) => formulas.of(&expression),
            (true, true) => formulas.of(&expression.with_end_mark()?),
            (true, false) => formulas.of(&expression.while_alive()?),
        }
    };
    let frame = stored(question.frame, true)?;
    let pairs =
        question.pairs.iter().map(|&[yes, no]| Ok([stored(yes, false)?, stored(no, false)?]));
    let (pairs, mut sides, mut cases) =
        (pairs.collect::<Result<Vec<_>>>()?, Vec::new(), Vec::new());
    for [yes, no] in pairs {
        sides.push(formulas.make(View::All(vec![yes, !no]))?);
        cases.extend(
            formulas.conjuncts(ws, no)?.into_iter().map(|conjunct| vec![frame, yes, !conjunct]),
        );
    }
    let any = formulas.make(View::Any(sides))?;
    let whole = formulas.make(View::All(vec![frame, any]))?;
    ws.spend(formulas.take_work())?;
    let rules =
        Rules::new(vec![Player::Even; count + usize::from(question.is_finite)], Player::Odd);
    let asking = Asking { formulas, rules, wants_word, only };
    let pace = |route, share: u64| Pace {
        growth: ROUND_GROWTH,
        ..Pace::doubling(route, share * ws.threshold(FIRST_ROUND) as u64)
    };
    let by_cases =
        (cases.len() > 1 && only != Some(Route::Bounded)).then(|| (cases, pace("its cases", 2)));
    let turns = Turns::new(
        [(vec![vec![whole]], pace("the whole question", 1))].into_iter().chain(by_cases),
    );
    let Finding::Word(word) = turns.first(ws, |ws, cases| asking.first_of(ws, cases))? else {
        return Ok(Finding::NoWord);
    };
    let Some(mut word) = word else { return Ok(Finding::Word(None)) };
    let alive = question.is_finite.then_some(count as u32);
    let end = |word: &Lasso| {
        alive.and_then(|alive| word.letters().position(|letter| !letter.holds(alive)))
    };
    if wants_word {
        let length = end(&word).map_or(word.letters().count(), |end| end + 1);
        let shorter =
            |ws: &mut _| Search::new(whole, None, Growth::Below(length)).word(ws, &asking.formulas);
        let steps = Allowance::steps(ws.steps().max(SHORTENING));
        word = ws.attempt("a shorter word", steps, shorter)?.flatten().unwrap_or(word);
    }
    if let Some(end) = end(&word) {
        word = Lasso::finite(word.letters().take(end).cloned().collect());
    }
    let has_its_kind = word.cycle.is_empty() == question.is_finite && word.letters().count() > 0;
    if !has_its_kind || !question.expression.holds_on(ws, &word)? {
        return Err(Stop::Unverified("the word does not meet the formula"));
    }
    Ok(Finding::Word(Some(word)))
}

impl Asking {
    /// Each case is a conjunction. Those without a word are taken off the list.
    fn first_of(&self, ws: &mut Workspace, cases: &mut Vec<Vec<Ltl>>) -> Result<Finding> {
        while let Some(case) = cases.last() {
            let mut formulas = Formulas::as_written(0);
            let conjuncts = case
                .iter()
                .map(|&conjunct| formulas.copy(&self.formulas, conjunct))
                .try_collect()?;
            let (formula, wants_word) = (formulas.make(View::All(conjuncts))?, self.wants_word);
            let decision = contest::decide(
                ws,
                formulas,
                formula,
                &self.rules,
                Purpose::Question { wants_word },
                self.only,
            )?;
            if decision.winner == Player::Even {
                return match word_of(ws, &decision) {
                    Err(Stop::States(..) | Stop::Edges(_)) if !wants_word => {
                        Ok(Finding::Word(None))
                    }
                    Ok(None) if wants_word => None.or_bug("a part has no word"),
                    word => word.map(Finding::Word),
                };
            }
            cases.pop();
        }
        Ok(Finding::NoWord)
    }
}

/// The words of the parts side by side, with the signals that were taken out.
fn word_of(
    ws: &mut Workspace,
    Decision { formulas, definitions, parts, .. }: &Decision,
) -> Result<Option<Lasso>> {
    let (mut words, mut start, mut period) = (Vec::new(), 0, 1);
    for (part, evidence) in parts {
        let Evidence::Word(word) = evidence else { return Ok(None) };
        let multiples = (1..=word.cycle.len()).map(|factor| factor * period);
        period = multiples
            .into_iter()
            .find(|multiple| multiple % word.cycle.len() == 0)
            .or_bug("a word has no cycle")?;
        start = start.max(word.prefix.len());
        ws.check_states(Construction::Machine, start + period, word.letters().count())?;
        words.push((word, formulas.variables(part.whole)));
    }
    let mut letters = Vec::new();
    for position in 0..start + period {
        let mut holding = FxHashSet::default();
        for (Lasso { prefix, cycle }, variables) in &words {
            let letter = prefix
                .get(position)
                .unwrap_or_else(|| &cycle[(position - prefix.len()) % cycle.len()]);
            holding.extend(variables.iter().copied().filter(|&variable| letter.holds(variable)));
        }
        for &(literal, value) in definitions.iter().rev() {
            let holds = value_of(formulas, value, &holding)?;
            holding.extend(formulas.variables(literal).into_iter().filter(|_| holds));
        }
        ws.spend(words.len() + definitions.len())?;
        ws.check_edges((position + 1) * holding.len())?;
        letters.push(Letter::of(holding));
    }
    let cycle = letters.split_off(start);
    Ok(Some(Lasso { prefix: letters, cycle }))
}

fn value_of(formulas: &Formulas, boolean: Ltl, holding: &FxHashSet<u32>) -> Result<bool> {
    let plan =
        |_: &mut (), formula| Ok((formulas.view(formula), formulas.view(formula).operands()));
    let build = |_: &mut (), _, view, values: Vec<bool>| match view {
        View::Letters(set) => {
            Ok(formulas.diagrams.evaluate(set, |variable| holding.contains(&variable)) == 1)
        }
        View::All(_) => Ok(!values.contains(&false)),
        View::Any(_) => Ok(values.contains(&true)),
        View::Xor(_) => Ok(values[0] != values[1]),
        _ => None.or_bug("a definition is not Boolean"),
    };
    bottom_up(&mut (), &mut Default::default(), boolean, plan, build)
}
