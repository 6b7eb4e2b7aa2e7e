//! Questions about formulas, which are only multiplied out if that is quick.

use itertools::Itertools;

use super::joint::Joint;
use super::language::Words;
use super::{Formula, Language, Options, Word};
use crate::given::automaton::About;
use crate::ground::error::Error;
use crate::ground::letters::Diagrams;
use crate::ground::limits::{self, Stop};
use crate::ground::monitor::Monitor;
use crate::ground::turns::{Pace, Turns};
use crate::ground::workspace::{Allowance, Workspace};
use crate::paper::compare::{DIFFERENT, Verdicts};
use crate::routes::contest::Route;
use crate::routes::question::{Builder, Question};
use crate::routes::satisfiability::{self, Finding};

/// The steps in which a formula counts as quick to multiply out: about a hundredth of a second.
const QUICK: usize = 1 << 17;
const MULTIPLYING: &str = "the minimal automata";
const OUTSIDE: [Verdicts; 1] = [[true, false]];

/// One side of a comparison. Propositions are matched by name.
///
/// ```
/// use rerail_hoa::{Formula, Operand, Options};
///
/// let (late, some): (Formula, Formula) = ("F(a & X[30] b)".parse()?, "F b".parse()?);
/// let (late, some) = (Operand::Formula(&late), Operand::Formula(&some));
/// assert!(late.is_subset(some, &Options::default())?);
/// assert!(some.example_outside(late, &Options::default())?.is_some());
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Operand<'a> {
    /// It is not multiplied out, unless that is the quickest way.
    Formula(&'a Formula),
    /// An automaton, in its minimal form.
    Language(&'a Language),
}

/// `None` if there is no word. If one was wanted, it is there, with whether the first side has it.
type Answer = Option<Option<(Word, bool)>>;

enum Progress {
    Multiplied(Vec<Language>),
    Found(Finding),
}

impl<'a> Operand<'a> {
    /// The names of its propositions.
    pub fn propositions(self) -> &'a [String] {
        match self {
            Self::Formula(formula) => formula.propositions(),
            Self::Language(language) => language.propositions(),
        }
    }

    /// As [`Language::example_outside`]. A word is short, but need not be a shortest one.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the two have different kinds of words.
    pub fn example_outside(self, other: Self, options: &Options) -> Result<Option<Word>, Error> {
        Ok(ask(&[self, other], &OUTSIDE, true, options)?.flatten().map(|(word, _)| word))
    }

    /// As [`Language::distinguish`].
    ///
    /// # Errors
    ///
    /// As for [`Self::example_outside`].
    pub fn distinguish(
        self,
        other: Self,
        options: &Options,
    ) -> Result<Option<(Word, bool)>, Error> {
        Ok(ask(&[self, other], &DIFFERENT, true, options)?.flatten())
    }

    /// Whether `other` has all its words. This builds no word, which can be exponentially long.
    ///
    /// # Errors
    ///
    /// As for [`Self::example_outside`].
    pub fn is_subset(self, other: Self, options: &Options) -> Result<bool, Error> {
        Ok(ask(&[self, other], &OUTSIDE, false, options)?.is_none())
    }

    /// Whether the two have the same words, likewise.
    ///
    /// # Errors
    ///
    /// As for [`Self::example_outside`].
    pub fn is_equivalent(self, other: Self, options: &Options) -> Result<bool, Error> {
        Ok(ask(&[self, other], &DIFFERENT, false, options)?.is_none())
    }

    fn about(self) -> About {
        match self {
            Self::Formula(formula) => formula.about(),
            Self::Language(language) => About::clone(&language.about),
        }
    }

    fn multiplied(self, ws: &mut Workspace) -> limits::Result<Language> {
        let formula = match self {
            Self::Formula(formula) => formula,
            Self::Language(language) => return Ok(language.clone()),
        };
        if let Some((words, steps)) = formula.multiplied.get() {
            // The steps count again, so that no answer depends on which question came first.
            ws.spend(usize::try_from(*steps).unwrap_or(usize::MAX))?;
            return Ok(Language { about: formula.about().into(), words: words.clone() });
        }
        ws.take_diagrams();
        let before = ws.steps();
        let language = formula.language_in(ws)?;
        formula.multiplied.get_or_init(|| (language.words.clone(), ws.steps() - before));
        Ok(language)
    }

    /// For a word over the propositions of both sides, which leaves none open.
    fn has(self, word: &Word, options: &Options) -> Result<bool, Error> {
        match self {
            Self::Formula(formula) => {
                let letters = word
                    .fixed(formula.propositions())
                    .ok_or(Stop::Unverified("a word leaves a proposition open"))?;
                Ok(formula
                    .expression
                    .holds_on(&mut options.workspace(Diagrams::default()), &letters)?)
            }
            Self::Language(language) => language.contains(word, &muted(options)),
        }
    }
}

impl Formula {
    /// A short word that satisfies it, or `None` if there is none. The word is checked by evaluation.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn example(&self, options: &Options) -> Result<Option<Word>, Error> {
        Ok(ask(&[Operand::Formula(self)], &OUTSIDE, true, options)?.flatten().map(|(word, _)| word))
    }

    /// Whether [`Self::example`] has a word. This does not build one, which can be exponentially long.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn is_satisfiable(&self, options: &Options) -> Result<bool, Error> {
        Ok(ask(&[Operand::Formula(self)], &OUTSIDE, false, options)?.is_some())
    }

    /// Whether all its words satisfy `other`.
    ///
    /// # Errors
    ///
    /// As for [`Operand::is_subset`].
    pub fn implies(&self, other: &Self, options: &Options) -> Result<bool, Error> {
        Operand::Formula(self).is_subset(Operand::Formula(other), options)
    }

    /// As [`Language::contains`]. A word that leaves no proposition open is just evaluated.
    ///
    /// # Errors
    ///
    /// As for that, and if a limit is reached.
    pub fn contains(&self, word: &Word, options: &Options) -> Result<bool, Error> {
        let ws = &mut options.workspace(Diagrams::default());
        word.positions(&self.about(), &mut ws.letters, options)?;
        if let Some(letters) = word.fixed(self.propositions()) {
            return Ok(self.expression.holds_on(ws, &letters)?);
        }
        let question = || {
            let names = self
                .propositions()
                .iter()
                .chain(word.0.letters().flat_map(|letter| &letter.0.names));
            let mut builder =
                Builder::new(&names.unique().cloned().collect_vec(), self.traces.are_finite());
            let (meets, fits) = (
                builder.formula(&self.expression),
                builder.word(&word.0.map(|letter| letter.0.to_temporal())),
            );
            let (both, never) = (builder.both(meets, fits), builder.constant(false));
            builder.finish(vec![[both, never]])
        };
        match race(ws, &[Operand::Formula(self)], true, options.route, |ws| {
            satisfiability::answer(ws, &question()?, false, options.route)
        })? {
            Progress::Multiplied(languages) => languages[0].contains(word, &muted(options)),
            Progress::Found(finding) => Ok(matches!(finding, Finding::Word(_))),
        }
    }
}

fn muted(options: &Options) -> Options {
    Options { monitor: Some(Monitor::default()), ..options.clone() }
}

/// A word with one of the `wanted` verdicts from the two `sides`. A missing second side has no word.
fn ask(
    sides: &[Operand],
    wanted: &[Verdicts],
    wants_word: bool,
    options: &Options,
) -> Result<Answer, Error> {
    let (ws, mut joint) = (&mut options.workspace(Diagrams::default()), Joint::default());
    let variables: Vec<_> = sides.iter().map(|side| joint.add(&side.about())).try_collect()?;
    let about = &joint.about;
    let question = |ws: &mut Workspace| -> limits::Result<Question> {
        let mut builder = Builder::new(&about.alphabet.names, about.is_finite);
        let mut roots = [builder.constant(false); 2];
        for ((side, variables), root) in sides.iter().zip(&variables).zip(&mut roots) {
            *root = match side {
                Operand::Formula(formula) => builder.formula(&formula.expression),
                Operand::Language(language) => match &language.words {
                    Words::Infinite(minimal) => {
                        builder.language(ws, minimal, variables.as_deref())?
                    }
                    Words::Finite(stored) => builder.dfa(ws, stored, variables.as_deref())?,
                },
            };
        }
        let pair = |&[in_first, _]: &Verdicts| if in_first { roots } else { [roots[1], roots[0]] };
        builder.finish(wanted.iter().map(pair).collect())
    };
    let has_automaton = sides.iter().any(|side| matches!(side, Operand::Language(_)));
    let solve = |ws: &mut Workspace| {
        question(ws)
            .and_then(|question| satisfiability::answer(ws, &question, wants_word, options.route))
    };
    let word = match race(ws, sides, has_automaton, options.route, solve)? {
        Progress::Found(Finding::NoWord) => None,
        Progress::Found(Finding::Word(word)) => match word.filter(|_| wants_word) {
            Some(word) => Some(Word::of_lasso(&about.alphabet, &word)),
            None => return Ok(Some(None)),
        },
        Progress::Multiplied(languages) => match &languages[..] {
            [first, second] => {
                let witness = first.witness(second, wanted, options)?;
                if sides.iter().all(|side| matches!(side, Operand::Language(_))) {
                    return Ok(witness.map(Some));
                }
                witness.map(|(word, _)| word)
            }
            _ => languages[0].example(options)?,
        },
    };
    let Some(word) = word else { return Ok(None) };
    let mut verdicts = [false; 2];
    for (side, verdict) in sides.iter().zip(&mut verdicts) {
        *verdict = side.has(&word, options)?;
    }
    if !wanted.contains(&verdicts) {
        return Err(Stop::Unverified("the word does not answer the question").into());
    }
    Ok(Some(Some((word, verdicts[0]))))
}

/// Multiplies the sides out if that is quick, and else lets `solve` answer. That has an explicit route too,
/// but a poor one for automata and words. So if the question `has_run` of one, multiplying keeps its turns.
fn race(
    ws: &mut Workspace,
    sides: &[Operand],
    has_run: bool,
    only: Option<Route>,
    solve: impl Fn(&mut Workspace) -> limits::Result<Finding>,
) -> limits::Result<Progress> {
    let mut languages = Vec::new();
    let mut multiply = |ws: &mut Workspace| {
        while let Some(side) = sides.get(languages.len()) {
            languages.push(side.multiplied(ws)?);
        }
        Ok(Progress::Multiplied(std::mem::take(&mut languages)))
    };
    let (quick, is_done) =
        (ws.threshold(QUICK) as u64, sides.iter().all(|side| matches!(side, Operand::Language(_))));
    match only {
        _ if is_done || only == Some(Route::Explicit) => multiply(ws),
        Some(_) => solve(ws).map(Progress::Found),
        None if has_run => {
            let ways = [(true, MULTIPLYING), (false, "one formula for the question")];
            Turns::new(ways.map(|(multiplies, route)| (multiplies, Pace::doubling(route, quick))))
                .first(
                    ws,
                    |ws, &mut multiplies| {
                        if multiplies { multiply(ws) } else { solve(ws).map(Progress::Found) }
                    },
                )
        }
        None => match ws.attempt(MULTIPLYING, Allowance::steps(quick), multiply)? {
            Some(progress) => Ok(progress),
            None => solve(ws).map(Progress::Found),
        },
    }
}
