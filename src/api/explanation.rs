//! Why a specification has no controller, or no word.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Formula, Options, Signals, Specification};
use crate::given::finite::Traces;
use crate::given::requirements::Requirement;
use crate::ground::error::Error;
use crate::ground::game::Player;
use crate::ground::letters::Diagrams;
use crate::ground::monitor::Monitor;
use crate::ground::rules::Rules;
use crate::ground::workspace::Workspace;
use crate::routes::{contest, diagnosis};
use crate::text::read;

impl Specification {
    /// Takes a formula apart as it is written. The conjuncts before its outermost `->` are the
    /// assumptions, and the others the guarantees.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn from_formula(formula: &Formula) -> Result<Self, Error> {
        let (mut specification, given) = (Self::default(), formula.to_string());
        // A formula that did not come in Spot's syntax has no places to point to.
        let is_as_written = read::ltl(&given, formula.traces)
            .is_ok_and(|reading| reading.expression == formula.expression);
        let (text, traces) = match formula.traces {
            traces if is_as_written => (given, traces),
            Traces::Finite(_) => (formula.to_spot()?, Traces::Finite(None)),
            traces => (formula.to_spot()?, traces),
        };
        let [assumed, promised] = read::sections(&text, traces)?;
        for (section, add) in
            [(assumed, Self::assume as fn(&mut _, &_, _) -> _), (promised, Self::guarantee)]
        {
            for (conjunct, location) in section {
                add(
                    &mut specification,
                    &Formula::parse_for(conjunct, traces)?,
                    Some(location).filter(|_| is_as_written),
                )?;
            }
        }
        Ok(specification)
    }

    /// The positions of some [`Self::guarantees`] that are unrealizable under the assumptions, and
    /// are not once any of them is left out. `None` if the specification is realizable.
    ///
    /// ```
    /// use rerail_hoa::{Options, Semantics, Signal, Signals, Specification};
    ///
    /// let formula = "G(a -> X x) & GF y & G(b -> X !x)".parse()?;
    /// let specification = Specification::from_formula(&formula)?;
    /// let outputs = vec![Signal::named("x"), Signal::named("y")];
    /// let signals = Signals::new(None, Some(outputs), Semantics::Mealy)?;
    /// assert_eq!(specification.conflict(&signals, &Options::default())?, Some(vec![0, 2]));
    /// assert_eq!(specification.guarantees()[2].text(), "G(b -> X !x)");
    /// # Ok::<(), rerail_hoa::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Formula::has_controller`].
    pub fn conflict(
        &self,
        signals: &Signals,
        options: &Options,
    ) -> Result<Option<Vec<usize>>, Error> {
        let whole = self.formula();
        // The warnings about the signals belong to the verdict.
        let rules = signals.rules(
            &whole.about(),
            &Options { monitor: Some(Monitor::default()), ..options.clone() },
        )?;
        let places: FxHashMap<_, _> = whole.propositions().iter().zip(0_u32..).collect();
        let conflicts = |ws: &mut Workspace, kept: &[usize]| {
            let formula = self.formula_with(|index| kept.binary_search(&index).is_ok());
            let places = formula.propositions().iter().map(|name| places[name]);
            let owners = places.clone().map(|place| rules.owners[place as usize]);
            let owners =
                owners.chain(rules.owners[whole.propositions().len()..].iter().copied()).collect();
            let hidden = places.positions(|place| rules.hidden.contains(&place));
            let rules =
                Rules { owners, first: rules.first, hidden: hidden.map(|at| at as u32).collect() };
            let formula = formula.under(&rules);
            let expression = &formula.for_game(&formula.expression)?;
            let decide =
                |ws: &mut _| contest::decide_formula(ws, expression, &rules, options.route);
            let outcome = |decision: &contest::Decision| {
                format!("{} of them are {}", kept.len(), contest::verdict(decision.winner))
            };
            ws.route("some guarantees", decide, outcome)
                .map(|decision| decision.winner == Player::Odd)
        };
        let (ws, count) = (&mut options.workspace(Diagrams::default()), self.guarantees().len());
        Ok(diagnosis::conflict(count, |kept| conflicts(ws, kept))?)
    }

    /// As [`Self::conflict`], for guarantees that no word meets together. `None` if it has a word.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn contradiction(&self, options: &Options) -> Result<Option<Vec<usize>>, Error> {
        diagnosis::conflict(self.guarantees().len(), |kept| {
            Ok(!self
                .formula_with(|index| kept.binary_search(&index).is_ok())
                .is_satisfiable(options)?)
        })
    }
}

impl Requirement {
    /// One line that reads as its [formula](Self::formula). That is its own text, under `G` if it is
    /// an invariant, wherever Spot's syntax gives that the same meaning.
    ///
    /// # Errors
    ///
    /// As for [`Formula::to_spot`].
    pub fn to_line(&self) -> Result<String, Error> {
        let (spelled, written) =
            (self.formula().to_spot()?, self.text().lines().map(str::trim).join(" "));
        let means_it = |text: &String| {
            Formula::parse_for(text, self.traces)
                .and_then(|read| read.to_spot())
                .is_ok_and(|line| line == spelled)
        };
        Ok([format!("G({written})"), written].into_iter().rev().find(means_it).unwrap_or(spelled))
    }
}
