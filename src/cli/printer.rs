//! The output layer of all commands that print automata.

use std::time::Instant;

use super::flags::{AcceptanceName, Common, Printing, ShapeFlags};
use super::report::Report;
use super::stats::{Figures, Summary};
use crate::{Error, Language, Layout, Minimized, Options, Parity, Style};

/// The levels of one chain together may be as long as one automaton.
const MOST_BYTES: usize = 1 << 30;

pub struct Printer<'a> {
    pub common: &'a Common,
    pub printing: &'a Printing,
    pub layout: Layout,
}

impl ShapeFlags {
    pub fn check(&self) -> Result<(), Report> {
        use AcceptanceName::{GeneralizedRabin, Rabin, Streett};
        match (self.acceptance, &self.parity) {
            (Some(name), Some(_)) if name != AcceptanceName::Parity => {
                Err(Report::failure("--parity only goes with --acceptance=parity"))
            }
            (Some(name), _) if self.ldba && name != AcceptanceName::Buchi => {
                Err(Report::failure("--ldba only goes with --acceptance=buchi"))
            }
            (Some(Rabin | GeneralizedRabin | Streett), _) if self.exact => Err(Report::failure(
                "--exact only goes with --acceptance=parity, buchi or co-buchi",
            )),
            _ => Ok(()),
        }
    }

    pub fn layout(&self) -> Layout {
        let mut layout = Layout::default();
        (layout.plain, layout.implicit_labels) = (self.plain, self.implicit_labels);
        layout
    }

    /// The automaton that the options ask for.
    pub fn automaton(&self, language: &Language, options: &Options) -> Result<Minimized, Error> {
        let name = language.name().filter(|_| !self.no_name).map(str::to_owned);
        let language = language.clone().with_name(name);
        let flags = [self.dpw, self.exact, self.ldba, self.state_based, self.implicit_labels];
        if !flags.contains(&true) && self.acceptance.is_none() {
            return Ok(language.minimal(options));
        }
        // A DFA has no parity condition, so the library is asked for one, and refuses.
        let wants_parity = language.is_finite() && (self.dpw || self.acceptance.is_some());
        let (mut style, mut options) = (Style::default(), options.clone());
        options.budget = self.budget;
        options.complete |= self.implicit_labels;
        if self.ldba {
            return language.ldba(self.state_based, &options);
        }
        (style.state_based, style.exact) = (self.state_based, self.exact);
        style.acceptance = self.acceptance.map(Into::into).unwrap_or_default();
        style.parities = self.parity.iter().flat_map(|styles| styles.0.clone()).collect();
        style.parities.extend(wants_parity.then_some(Parity::MinEven));
        language.deterministic(&style, &options)
    }
}

impl Printer<'_> {
    /// Puts the text of all `results` into `report`, or of none. The work began at `start`.
    pub fn print(
        &self,
        inputs: &Summary,
        start: Instant,
        results: Result<Vec<Minimized>, Error>,
        options: &Options,
        report: &mut Report,
    ) -> Option<()> {
        let (time, mut all) = (start.elapsed(), String::new());
        for mut result in report.take(&inputs.place, options, results)? {
            if let Some(format) = &self.printing.name {
                let name = format.text(&Figures { inputs, result: &result, time });
                result = result.with_name(Some(name));
            }
            let text = match &self.printing.stats {
                _ if self.common.quiet => continue,
                Some(format) => Ok(format.line(&Figures { inputs, result: &result, time })),
                None if self.printing.dot => result.to_dot(),
                None => result.to_hoa_with(&self.layout),
            };
            let text = report.take(&inputs.place, options, text)?;
            if all.len() + text.len() > MOST_BYTES {
                let message = format!("the chain would take more than {MOST_BYTES} bytes to print");
                report.fail(&inputs.place.prefix(None), message);
                return None;
            }
            all = if all.is_empty() { text } else { all + &text };
        }
        report.results = all.into_bytes();
        Some(())
    }
}
