//! Specifications whose assumptions and guarantees are kept apart.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::formula::too_long;
use super::language::mixed_traces;
use super::{Formula, Semantics, Signal, Signals};
use crate::given::finite::Traces;
use crate::given::formula::SplitWord;
use crate::given::requirements::{Assembly, Requirement, Section};
use crate::given::roles::Roles;
use crate::ground::error::{Error, ErrorKind, Location, Warning};
use crate::ground::limits;
use crate::text::print;
use crate::text::read::{self, Tlsf, TlsfInfo};

/// What a system must guarantee, if its environment keeps to some assumptions.
///
/// Read one from TLSF, or add formulas to the default, which is empty and declares no signals.
///
/// ```
/// use rerail_hoa::{Options, Specification};
///
/// let text = "INFO { SEMANTICS: Mealy TARGET: Mealy }
///     GLOBAL { PARAMETERS { n = 1; } }
///     MAIN {
///       INPUTS { r[n]; }
///       OUTPUTS { g[n]; }
///       ASSERT { &&[0 <= i < n] (r[i] -> g[i]); !(g[0] && g[1]); }
///     }";
/// let specification = Specification::from_tlsf(text, &[("n", 2)])?;
/// assert_eq!(specification.guarantees()[1].text(), "!(g[0] && g[1])");
///
/// let (signals, options) = (specification.signals()?, Options::default());
/// assert!(!specification.formula().has_controller(&signals, &options)?);
/// let first = specification.formula_with(|guarantee| guarantee == 0);
/// assert_eq!(first.to_spot()?, "G((r_0 -> g_0) & (r_1 -> g_1))");
/// assert!(first.has_controller(&signals, &options)?);
/// # Ok::<(), rerail_hoa::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Specification {
    info: TlsfInfo,
    assumptions: Vec<Requirement>,
    guarantees: Vec<Requirement>,
    /// The declared signals, inputs first. Without any declaration, the propositions so far.
    names: Vec<String>,
    /// How many of them are inputs, if they are declared.
    input_count: Option<usize>,
    /// At least the number of different subformulas.
    size: usize,
    splits: Vec<SplitWord>,
    warnings: Vec<Warning>,
}

fn undeclared() -> Error {
    Error::new(ErrorKind::Signals, "the specification declares no signals")
}

impl Specification {
    /// Reads basic or full TLSF. `parameters` replace the values that the text gives them.
    ///
    /// # Errors
    ///
    /// If the text is not valid, lacks one of the parameters, or is past a limit.
    pub fn from_tlsf(text: &str, parameters: &[(&str, i64)]) -> Result<Self, Error> {
        Self::from_tlsf_for(text, parameters, Traces::Infinite)
    }

    /// As [`Self::from_tlsf`]. Finite `traces` count even if the text lacks `Finite`.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn from_tlsf_for(
        text: &str,
        parameters: &[(&str, i64)],
        traces: Traces,
    ) -> Result<Self, Error> {
        let Tlsf { info, signals, requirements, warnings } = read::tlsf(text, parameters, traces)?;
        let size = requirements.first().map_or(1, |first| first.source.nodes.len());
        let (assumptions, guarantees) =
            requirements.into_iter().partition(|requirement| requirement.section.is_assumed());
        let (input_count, names) = (Some(signals[0].len()), signals.concat());
        Ok(Self {
            info,
            assumptions,
            guarantees,
            names,
            input_count,
            size,
            splits: Vec::new(),
            warnings,
        })
    }

    /// Where other tools may read its text in another way, or it may not say what was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Declares the signals, among which all its propositions must be.
    ///
    /// # Errors
    ///
    /// If a name is given twice, a proposition is not among them, or they are too many.
    pub fn with_signals(mut self, inputs: &[String], outputs: &[String]) -> Result<Self, Error> {
        let names = [inputs, outputs].concat();
        within("signals", names.len(), limits::PROPOSITIONS)?;
        if let Some(name) = names.iter().duplicates().next() {
            return Err(Error::new(ErrorKind::Signals, format!("{name:?} is declared twice")));
        }
        let old = std::mem::replace(&mut self.names, names);
        self.input_count = Some(inputs.len());
        self.admit(&old).map(|()| self)
    }

    /// The same requirements, with `semantics` in place of TLSF's `SEMANTICS` and `TARGET`. The
    /// result is not strict.
    pub fn with_semantics(mut self, semantics: Semantics) -> Self {
        let is_moore = semantics == Semantics::Moore;
        self.info =
            TlsfInfo { is_moore, has_moore_target: is_moore, is_strict: false, ..self.info };
        self
    }

    /// Adds a formula as if it stood in `ASSUME`. `location` is where it came from.
    ///
    /// # Errors
    ///
    /// If signals are declared and the formula has another, it is about other traces, or a limit is
    /// reached.
    pub fn assume(&mut self, formula: &Formula, location: Option<Location>) -> Result<(), Error> {
        self.requirement(Section::Assume, formula, location).map(|new| self.assumptions.push(new))
    }

    /// Adds a formula as if it stood in `GUARANTEE`.
    ///
    /// # Errors
    ///
    /// As for [`Self::assume`].
    pub fn guarantee(
        &mut self,
        formula: &Formula,
        location: Option<Location>,
    ) -> Result<(), Error> {
        self.requirement(Section::Guarantee, formula, location).map(|new| self.guarantees.push(new))
    }

    /// The `TITLE`, which is also the name of its language. It may be empty.
    pub fn title(&self) -> &str {
        &self.info.title
    }

    /// The entries of `INITIALLY`, `REQUIRE` and `ASSUME` in the order written, and the inputs of
    /// an enumeration's type, which must keep to its codes.
    pub fn assumptions(&self) -> &[Requirement] {
        &self.assumptions
    }

    /// Likewise, those of `PRESET`, `ASSERT` and `GUARANTEE`, and such outputs.
    pub fn guarantees(&self) -> &[Requirement] {
        &self.guarantees
    }

    /// The inputs and the outputs, if it declares any. `r[0]` is called `r_0`.
    pub fn declared(&self) -> Option<[&[String]; 2]> {
        Some(self.names.split_at(self.input_count?).into())
    }

    /// What it is about. Without TLSF, its first formula decides that.
    pub fn traces(&self) -> Traces {
        self.info.traces
    }

    /// Who moves first in the game of [`Self::formula`].
    pub fn semantics(&self) -> Semantics {
        if self.info.is_moore || self.info.has_moore_target {
            Semantics::Moore
        } else {
            Semantics::Mealy
        }
    }

    /// What to solve [`Self::formula`] with.
    ///
    /// # Errors
    ///
    /// If it declares no signals.
    pub fn signals(&self) -> Result<Signals, Error> {
        let list = |names: &[String]| Some(names.iter().map(Signal::named).collect());
        let [inputs, outputs] = self.declared().ok_or_else(undeclared)?.map(list);
        Signals::new(inputs, outputs, self.semantics())
    }

    /// The one formula that it stands for. Unused signals are its last propositions.
    pub fn formula(&self) -> Formula {
        self.formula_with(|_| true)
    }

    /// As [`Self::formula`], with all assumptions and propositions, but only the guarantees at
    /// those positions of [`Self::guarantees`] that `is_kept`.
    pub fn formula_with(&self, mut is_kept: impl FnMut(usize) -> bool) -> Formula {
        let kept = self.guarantees.iter().enumerate().filter(|&(index, _)| is_kept(index));
        let all = self.assumptions.iter().chain(kept.map(|(_, guarantee)| guarantee)).collect_vec();
        let mut assembly = Assembly::default();
        assembly.is_strict = self.info.is_strict;
        let (expression, premises) = assembly.whole(&all, &self.names);
        let mut formula = Formula::new(None, expression, self.info.traces);
        formula.premises.extend(premises);
        formula.roles = self.roles(formula.propositions());
        formula.name = Some(self.info.title.clone()).filter(|title| !title.is_empty());
        formula.splits = self.splits.clone();
        match self.declared() {
            Some([_, outputs])
                if self.info.has_moore_target
                    && !self.info.is_moore
                    && !self.traces().are_finite() =>
            {
                Arc::new(formula).delay(outputs)
            }
            _ => formula,
        }
    }

    /// The outputs come in the order of the `propositions`, as `controllable-AP:` lists them.
    fn roles(&self, propositions: &[String]) -> Roles {
        let is_moore = self.semantics() == Semantics::Moore;
        let Some([inputs, outputs]) = self.declared() else {
            return Roles { is_moore, ..Roles::default() };
        };
        let declared: FxHashSet<&String> = outputs.iter().collect();
        let outputs = propositions.iter().filter(|name| declared.contains(name)).cloned().collect();
        Roles {
            inputs: Some(inputs.to_vec()),
            outputs: Some(outputs),
            is_mealy: !is_moore,
            is_moore,
            has_delayed_outputs: false,
        }
    }

    /// The specification in basic TLSF, with its definitions and buses written out.
    ///
    /// # Errors
    ///
    /// If it declares no signals, TLSF cannot spell one, or the text is past the size limit.
    pub fn to_tlsf(&self) -> Result<String, Error> {
        let signals = self.declared().ok_or_else(undeclared)?;
        if let Some(name) = self.names.iter().find(|name| !read::is_tlsf_name(name)) {
            return Err(Error::new(ErrorKind::Unsupported, format!("{name:?} is no name in TLSF")));
        }
        let all = self.assumptions.iter().chain(&self.guarantees).collect_vec();
        print::tlsf(&self.info, signals, &all).ok_or_else(too_long)
    }

    fn requirement(
        &mut self,
        section: Section,
        formula: &Formula,
        location: Option<Location>,
    ) -> Result<Requirement, Error> {
        let size = self.size + formula.expression.nodes.len();
        within("subformulas", size, limits::SUBFORMULAS)?;
        let is_blank = self.size == 0 && !self.traces().are_finite();
        if !is_blank && self.traces().are_finite() != formula.traces.are_finite() {
            return Err(mixed_traces());
        }
        self.admit(formula.propositions())?;
        if is_blank {
            self.info.traces = formula.traces;
        }
        self.size = size;
        self.splits.extend_from_slice(&formula.splits);
        let (source, root) = (Arc::new(formula.expression.clone()), formula.expression.root);
        Ok(Requirement {
            section,
            text: formula.to_string(),
            location,
            source,
            root,
            traces: formula.traces,
        })
    }

    /// Takes in the propositions of a formula, or changes nothing.
    fn admit(&mut self, propositions: &[String]) -> Result<(), Error> {
        let new = propositions.iter().filter(|name| !self.names.contains(name)).collect_vec();
        if let Some(name) = new.first().filter(|_| self.input_count.is_some()) {
            let message = format!("the specification declares no signal {name:?}");
            return Err(Error::new(ErrorKind::Signals, message));
        }
        within("propositions", self.names.len() + new.len(), limits::PROPOSITIONS)?;
        let known = self.names.len();
        self.names.extend(new.into_iter().cloned());
        // A formula on its own has been warned of already.
        let (old, new) = self.names.split_at(known);
        for (names, others) in [(old, new), (new, old)] {
            let doubt = |name: &String| {
                let is_signal = |rest: &str| others.iter().any(|other| other == rest);
                read::glued_past(name, is_signal)
                    .filter(|_| read::glued_past(name, |_| false).is_none())
            };
            let doubts =
                names.iter().filter_map(doubt).map(|message| Warning { location: None, message });
            self.warnings.extend(doubts);
        }
        Ok(())
    }
}

fn within(what: &str, count: usize, limit: usize) -> Result<(), Error> {
    let message = || format!("too many {what} together; the limit is {limit}");
    if count > limit { Err(Error::new(ErrorKind::Limit, message())) } else { Ok(()) }
}

impl Requirement {
    /// As it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where its text begins.
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    /// What it asks for, with definitions written out, and under `G` if it is an invariant.
    pub fn formula(&self) -> Formula {
        Formula::new(None, Assembly::default().alone(self), self.traces)
    }
}

impl fmt::Debug for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({})", self.section, self.text)
    }
}

impl fmt::Debug for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Specification")
            .field("assumptions", &self.assumptions)
            .field("guarantees", &self.guarantees)
            .finish_non_exhaustive()
    }
}
