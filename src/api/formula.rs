//! LTL formulas.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::language::Words;
use super::{Language, Options, Semantics};
use crate::given::automaton::{About, Alphabet};
use crate::given::finite::Traces;
use crate::given::formula::{Expression, NodeId, SplitWord, Temporal, Window};
use crate::given::roles::Roles;
use crate::given::subformulas::Subformulas;
use crate::ground::error::{Error, ErrorKind, Warning};
use crate::ground::game::Player;
use crate::ground::letters::Diagrams;
use crate::ground::limits;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::routes::language::{Minimal, dfa_of_formula};
use crate::text::{print, read};

/// A formula of linear temporal logic. It parses from Spot's syntax, and displays as it was given.
///
/// ```
/// use rerail_hoa::{Formula, Options};
///
/// let options = Options::default();
/// let language = "GFa -> GFb".parse::<Formula>()?.language(&options)?;
/// assert_eq!(language.minimal(&options).state_count(), 1);
/// assert_eq!(language, Formula::from_lbt("| F G ! a G F b")?.language(&options)?);
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula {
    /// `None` if it was put together from a specification.
    text: Option<String>,
    /// The name of its language.
    pub(super) name: Option<String>,
    pub(super) roles: Roles,
    pub(super) traces: Traces,
    /// The formula as it was written, if this one has its outputs delayed.
    undelayed: Option<Arc<Self>>,
    pub(super) expression: Expression<Temporal>,
    /// What a question has multiplied out, with the steps that took. One formula is often compared with many.
    pub(super) multiplied: Arc<OnceLock<(Words, u64)>>,
    /// The subformulas that are its assumptions.
    pub(super) premises: Vec<NodeId>,
    pub(super) splits: Vec<SplitWord>,
    warnings: Vec<Warning>,
}

impl Formula {
    pub(super) fn new(
        text: Option<&str>,
        expression: Expression<Temporal>,
        traces: Traces,
    ) -> Self {
        let text = text.map(|text| text.trim().to_owned());
        let (splits, warnings) = (Vec::new(), Vec::new());
        Self {
            name: text.clone(),
            text,
            roles: Roles::default(),
            traces,
            undelayed: None,
            multiplied: Arc::default(),
            premises: expression.premises(),
            expression,
            splits,
            warnings,
        }
    }

    /// Reads LBT's prefix syntax, such as `U p0 & p1 "a b"`.
    ///
    /// # Errors
    ///
    /// If the text is not one formula, or past a limit.
    pub fn from_lbt(text: &str) -> Result<Self, Error> {
        Self::from_lbt_for(text, Traces::Infinite)
    }

    /// As [`Self::from_lbt`], for any kind of traces.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn from_lbt_for(text: &str, traces: Traces) -> Result<Self, Error> {
        Ok(Self::new(Some(text), read::lbt(text, traces)?, traces))
    }

    /// Reads Spot's syntax, for any kind of traces. On finite ones `X[!]` is strong, `WX`, `wX` and `N` are
    /// weak, and `last` holds at the last step.
    ///
    /// ```
    /// use rerail_hoa::{Formula, Options, Traces};
    ///
    /// let options = Options::default();
    /// let done = Formula::parse_for("G(req -> X[!] ack)", Traces::Finite(None))?.language(&options)?;
    /// assert!(done.contains(&"req; ack & !req".parse()?, &options)?);
    /// assert!(!done.contains(&"req".parse()?, &options)?);
    /// # Ok::<(), rerail_hoa::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not one formula, or past a limit.
    pub fn parse_for(text: &str, traces: Traces) -> Result<Self, Error> {
        let read::Reading { expression, splits, warnings } = read::ltl(text, traces)?;
        Ok(Self { splits, warnings, ..Self::new(Some(text), expression, traces) })
    }

    /// What it is about.
    pub fn traces(&self) -> Traces {
        self.traces
    }

    /// The propositions, in the order of their first appearance.
    pub fn propositions(&self) -> &[String] {
        &self.expression.names
    }

    /// Where its text may not say what was meant, as in `Fault`, which is `F ault`.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether it has a past operator.
    pub fn has_past(&self) -> bool {
        self.expression.has_past()
    }

    /// One line that Spot reads with the same meaning, whichever syntax the formula came in. Spot has
    /// no past operators, so [those](Self::has_past) are in our syntax.
    ///
    /// # Errors
    ///
    /// If the line would be past the size limit, or a name has a line break.
    pub fn to_spot(&self) -> Result<String, Error> {
        if let Some(name) = self.propositions().iter().find(|name| name.contains(['\n', '\r'])) {
            let message = format!("the name {name:?} cannot be written on one line");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        print::spot(&self.expression, self.traces).ok_or_else(too_long)
    }

    /// The words that satisfy it. The name of the language is the text of the formula.
    ///
    /// # Errors
    ///
    /// If a step needs more than [`Options::max_states`] states, or another limit is reached.
    pub fn language(&self, options: &Options) -> Result<Language, Error> {
        Ok(self.language_in(&mut options.workspace(Diagrams::default()))?)
    }

    pub(super) fn language_in(&self, ws: &mut Workspace) -> limits::Result<Language> {
        if self.traces.are_finite() {
            let dfa = dfa_of_formula(ws, &self.expression)?;
            return Language::of_dfa(ws, self.about(), &dfa);
        }
        Ok(Language::new(self.about(), Minimal::of_formula(ws, &self.expression)?))
    }

    pub(super) fn about(&self) -> About {
        let alphabet = Alphabet { names: self.propositions().to_vec(), explicit: false };
        let (name, splits) = (self.name.clone(), self.splits.clone());
        About {
            name,
            alphabet,
            splits,
            roles: self.roles.clone(),
            is_finite: self.traces.are_finite(),
            ..About::default()
        }
    }

    /// It or one of its variants, as a formula about infinite words.
    pub(super) fn for_game<'a>(
        &self,
        expression: &'a Expression<Temporal>,
    ) -> limits::Result<Cow<'a, Expression<Temporal>>> {
        Ok(if self.traces.are_finite() {
            Cow::Owned(expression.with_end_mark()?)
        } else {
            Cow::Borrowed(expression)
        })
    }

    /// Puts an `X` before each of the `outputs`: a Moore machine can do what a Mealy machine does,
    /// one step later.
    pub(super) fn delay(self: Arc<Self>, outputs: &[String]) -> Self {
        let (mut nodes, mut copies) = (Subformulas::default(), FxHashMap::default());
        for name in self.propositions() {
            nodes.name(name.clone());
        }
        let delayed: FxHashSet<&str> = outputs.iter().map(String::as_str).collect();
        let root =
            nodes.import(&self.expression, self.expression.root, &mut copies, |nodes, name| {
                let atom = nodes.atom(name.to_owned());
                if delayed.contains(name) { nodes.window(Window::NEXT, atom) } else { atom }
            });
        Self {
            expression: nodes.finish(root),
            premises: self.premises.iter().map(|premise| copies[premise]).collect(),
            roles: Roles { has_delayed_outputs: true, ..self.roles.clone() },
            undelayed: Some(self.clone()),
            multiplied: Arc::default(),
            ..Self::clone(&self)
        }
    }

    /// The formula of the game with these rules. They may override the declarations, and so change
    /// what is delayed.
    pub(super) fn under(&self, rules: &Rules) -> Cow<'_, Self> {
        let Some(written) = &self.undelayed else { return Cow::Borrowed(self) };
        if rules.first == Player::Odd {
            return Cow::Borrowed(written);
        }
        let owned = self.propositions().iter().zip(&rules.owners);
        let outputs = owned.filter(|(_, owner)| **owner == Player::Even).map(|(name, _)| name);
        Cow::Owned(written.clone().delay(&outputs.cloned().collect::<Vec<_>>()))
    }

    /// As [`Self::under`], if only who moves first can differ from the declarations.
    pub(super) fn with_first_mover(&self, semantics: Semantics) -> &Self {
        self.undelayed.as_deref().filter(|_| semantics == Semantics::Mealy).unwrap_or(self)
    }
}

pub(super) fn too_long() -> Error {
    let message = format!("the formula would take more than {} bytes to print", limits::TEXT_BYTES);
    Error::new(ErrorKind::Limit, message)
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_for(text, Traces::Infinite)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.text {
            Some(text) => f.write_str(text),
            None => {
                f.write_str(print::spot(&self.expression, self.traces).as_deref().unwrap_or("…"))
            }
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}
