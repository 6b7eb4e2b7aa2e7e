//! `rerail-ltl2da` and `rerail-ltl2dgra`: the external translators that Storm and PRISM call.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, Parser};

use super::inputs::Content;
use super::origins::Origin;
use super::output;
use super::report::{Place, Report};
use super::streams::texts_of;
use super::workers::{Outcome, Workers};
use crate::{Acceptance, Error, ErrorKind, Formula, Language, Layout, Minimized, Options, Style};

/// Labels are implicit up to this many propositions, and this many edges. Storm spends a call of its
/// SMT solver on each explicit label, and PRISM takes time 4ⁿ for n propositions.
const IMPLICIT_PROPOSITIONS: usize = 16;
const IMPLICIT_EDGES: usize = 1 << 22;

/// Picks the acceptance condition.
type Translate = fn(&Language, Style, &Options) -> Result<Minimized, Error>;

/// Translate an LTL formula into a deterministic automaton for Storm or PRISM
///
/// The automaton is complete and has its marks on states. It is a Büchi automaton if the language
/// has one, and a Rabin automaton otherwise.
#[derive(Parser)]
#[command(name = "rerail-ltl2da", version, after_help = examples("rerail-ltl2da"))]
pub struct Ltl2da {
    #[command(flatten)]
    call: Invocation,
}

/// Translate an LTL formula into a generalized Rabin automaton for Storm or PRISM
///
/// The automaton is deterministic and complete, and has its marks on states. It aims at a small
/// product with the model.
#[derive(Parser)]
#[command(name = "rerail-ltl2dgra", version, after_help = examples("rerail-ltl2dgra"))]
pub struct Ltl2dgra {
    #[command(flatten)]
    call: Invocation,
}

fn examples(name: &str) -> String {
    format!(
        "\
Examples:
  storm --prism model.nm --prop 'Pmax=? [ G F \"a\" ]' --ltl2datool {name}
  prism model.nm props.pctl -ltl2datool {name}

Exit status: 0 for success, 2 for an error. After an error there is no OUTPUT."
    )
}

#[derive(Args)]
struct Invocation {
    /// A formula in LBT's prefix syntax or in Spot's, or a file that holds one
    #[arg(value_name = "FORMULA-OR-FILE")]
    source: String,
    /// Where to write the automaton, in HOA; - for standard output
    output: PathBuf,
    /// Refuse when a construction that can be exponential needs more than N states [default: the
    /// environment variable RERAIL_MAX_STATES, or 250000]
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
}

/// Storm and PRISM run one program and give it no flags, so the limit must come another way.
fn limit_of_environment() -> Result<usize, Report> {
    match std::env::var_os("RERAIL_MAX_STATES").filter(|value| !value.is_empty()) {
        None => Ok(Options::default().max_states),
        Some(value) => value.to_string_lossy().trim().parse().map_err(|_| {
            Report::failure(format!("RERAIL_MAX_STATES must be a number, and is {value:?}"))
        }),
    }
}

impl Ltl2da {
    pub fn run(self) -> Outcome {
        self.call.run(|language, mut style, options| {
            style.acceptance = Acceptance::Buchi;
            language.deterministic(&style, options).or_else(|error| {
                style.acceptance = Acceptance::Rabin;
                match error.kind() {
                    ErrorKind::Unsupported => language.deterministic(&style, options),
                    _ => Err(error),
                }
            })
        })
    }
}

impl Ltl2dgra {
    pub fn run(self) -> Outcome {
        self.call.run(|language, mut style, options| {
            style.acceptance = Acceptance::GeneralizedRabin;
            language.deterministic(&style, options)
        })
    }
}

impl Invocation {
    fn run(self, translate: Translate) -> Outcome {
        let file = fs::canonicalize(&self.source).ok().filter(|path| !path.is_dir());
        if file.is_some() && file == fs::canonicalize(&self.output).ok() {
            return Err(Report::failure("the output would replace the formula"));
        }
        // Storm always names the same file, and would take an old one for this formula's.
        output::remove(&self.output)?;
        let (place, text) = match file.is_some() || is_path(&self.source) {
            true => (Place::of(&self.source), contents(self.source.into())?),
            false => (Place::of("formula"), self.source),
        };
        let max_states = self.max_states.map_or_else(limit_of_environment, Ok)?;
        let mut options = Options::default();
        (options.complete, options.max_states) = (true, max_states);
        let workers = Workers::writing(options, Some(&self.output), false)?;
        Ok(workers.run([Ok(text)].into_iter(), |text: String, options, report| {
            let formula = report.take(&place, options, parse(text.trim()))?;
            for warning in formula.warnings() {
                report.warn(&place.prefix(warning.location), &warning.message);
            }
            let automaton = text_for(&formula, translate, options);
            let is_refused =
                automaton.as_ref().is_err_and(|error| error.message().contains("--max-states"));
            let automaton = report.take(&place, options, automaton);
            if is_refused {
                report.notes +=
                    "(under Storm or PRISM, set the environment variable RERAIL_MAX_STATES)\n";
            }
            report.results = automaton?.into_bytes();
            Some(())
        }))
    }
}

fn text_for(formula: &Formula, translate: Translate, options: &Options) -> Result<String, Error> {
    // Storm cannot read a `name:` with quotes in it, as its own formulas have.
    let language = formula.language(options)?.with_name(None);
    let (mut style, mut layout) = (Style::default(), Layout::default());
    style.state_based = true;
    let (automaton, count) = (translate(&language, style, options)?, language.propositions().len());
    (layout.plain, layout.without_aliases) = (true, true);
    layout.implicit_labels =
        count <= IMPLICIT_PROPOSITIONS && automaton.state_count() <= IMPLICIT_EDGES >> count;
    automaton.to_hoa_with(&layout)
}

/// The name of a missing file must not pass for a proposition, which may have dots too.
fn is_path(text: &str) -> bool {
    text.contains(['.', '/']) && text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c))
}

fn contents(path: PathBuf) -> Result<String, Report> {
    let mut all = String::new();
    for line in texts_of(vec![Origin::Formulas(path)], &Arc::default()) {
        let Content::Formula(text) = line?.content else {
            return Err(Report::failure("this is TLSF; `rerail-hoa ltl` gives its formula"));
        };
        all.extend([&text, "\n"]);
    }
    Ok(all)
}

/// Only a chain of unary operators is valid in both syntaxes. There `GFa` is taken as in Spot's,
/// and a last `t` or `f` as in LBT's. In neither, the reader that came further tells the error.
fn parse(text: &str) -> Result<Formula, Error> {
    let last_word = text.rsplit(|c: char| c.is_whitespace() || c == '!').next();
    let reach = |error: &Error| error.location().map(|place| (place.line, place.column));
    match (Formula::from_lbt(text), text.parse()) {
        (Ok(prefix), Ok(_)) if matches!(last_word, Some("t" | "f")) => Ok(prefix),
        (_, Ok(formula)) | (Ok(formula), _) => Ok(formula),
        (Err(prefix), Err(infix)) => Err(std::cmp::max_by_key(infix, prefix, reach)),
    }
}
