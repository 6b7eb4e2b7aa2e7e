//! Files and formulas, in the order of the command line, and the flags that say how to read them.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::{ArgMatches, Args, Command, FromArgMatches, ValueEnum, ValueHint};
use itertools::Itertools;

use super::report::Report;
use super::table::Column;
use crate::{Next, Semantics, Traces};

#[derive(Clone)]
pub enum Origin {
    /// Or TLSF, as its content tells. The same holds for [`Self::Formulas`].
    Automata(PathBuf),
    Formula(String),
    Formulas(PathBuf),
    /// The formulas in a column of a table.
    Column(PathBuf, Column),
    /// With values for some of its parameters.
    Tlsf(PathBuf, Vec<Parameter>),
}

pub type Parameter = (String, i64);

pub struct Origins {
    pub all: Vec<Origin>,
    pub reading: Arc<Reading>,
}

// How texts are read.
#[derive(Args, Default)]
pub struct Reading {
    /// Formulas are in LBT's prefix syntax
    #[arg(long)]
    pub lbt: bool,
    /// Formulas and automata are about finite traces that are not empty
    #[arg(long)]
    finite: bool,
    /// With --finite: whether a bare X holds or fails at the last step [default: weak]
    #[arg(long, value_enum, ignore_case = true, requires = "finite")]
    next: Option<Strength>,
    /// Take all formulas together as one specification
    #[arg(long)]
    conjoin: bool,
    /// An assumption of that specification; implies --conjoin
    #[arg(long, value_name = "FORMULA")]
    pub assume: Vec<String>,
    /// Give a parameter of a TLSF file another value
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = parameter)]
    pub parameters: Vec<Parameter>,
    /// Who moves first in each step; replaces SEMANTICS and TARGET in TLSF [default: as the file
    /// says, or else mealy]
    #[arg(long, value_enum, ignore_case = true)]
    semantics: Option<FirstMover>,
    /// Some input has turned out to be TLSF.
    #[arg(skip)]
    pub has_met_tlsf: AtomicBool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FirstMover {
    /// The environment, as in SYNTCOMP and ltlsynt
    Mealy,
    /// The system, as in the paper
    Moore,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strength {
    /// It holds, as in Spot and TLSF
    Weak,
    /// It fails, as in LTLf2DFA and BLACK
    Strong,
}

// What clap collects, each kind apart.
#[derive(Args)]
struct Unordered {
    /// Files, each a stream of HOA automata or a TLSF specification; - or no input at all for
    /// standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// An LTL formula, in Spot's syntax
    #[arg(short, long)]
    formula: Vec<String>,
    /// A file with a formula on each line; - for standard input; FILE/COL takes a column of a CSV
    /// table, and FILE/-COL also skips its first row
    #[arg(short = 'F', long, value_name = "FILE[/COL]", value_hint = ValueHint::FilePath)]
    #[arg(allow_hyphen_values = true)]
    formulas: Vec<PathBuf>,
    /// A TLSF specification, as is the file named alone; FILE/n=2,m=3 sets parameters
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    tlsf: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

fn parameter(text: &str) -> Result<Parameter, &'static str> {
    let parsed = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    parsed.ok_or("expected a name and a whole number, as in n=3")
}

impl Reading {
    pub fn conjoins(&self) -> bool {
        self.conjoin || !self.assume.is_empty()
    }

    pub fn semantics(&self) -> Option<Semantics> {
        self.semantics.map(|first| match first {
            FirstMover::Mealy => Semantics::Mealy,
            FirstMover::Moore => Semantics::Moore,
        })
    }

    pub fn traces(&self) -> Traces {
        let next = self.next.map(|strength| match strength {
            Strength::Weak => Next::Weak,
            Strength::Strong => Next::Strong,
        });
        if self.finite { Traces::Finite(next) } else { Traces::Infinite }
    }

    /// What is left to say once all inputs are read.
    pub fn final_warning(&self) -> Option<Report> {
        let is_unused = !self.parameters.is_empty() && !self.has_met_tlsf.load(Ordering::Relaxed);
        is_unused.then(|| Report::warning("--param does nothing, as no input is TLSF"))
    }
}

/// Splits `FILE/SUFFIX`. A path that exists means itself.
fn split_suffix(path: &Path) -> Option<(PathBuf, &str)> {
    let (file, suffix) = (path.parent()?, path.file_name()?.to_str()?);
    let is_file = file.as_os_str() == "-" || file.exists() && !file.is_dir();
    is_file.then(|| (file.to_owned(), suffix))
}

impl Origin {
    /// `plain` is for a path without a suffix that sets parameters.
    fn of_file(path: PathBuf, plain: fn(PathBuf) -> Self) -> Self {
        let with_parameters = split_suffix(&path).and_then(|(file, suffix)| {
            Some(Self::Tlsf(file, suffix.split(',').map(parameter).try_collect().ok()?))
        });
        with_parameters.unwrap_or_else(|| plain(path))
    }

    fn of_formulas(path: PathBuf) -> Self {
        let column = split_suffix(&path)
            .and_then(|(file, suffix)| Some(Self::Column(file, Column::parse(suffix)?)));
        column.unwrap_or_else(|| Self::of_file(path, Self::Formulas))
    }

    pub fn is_standard_input(&self) -> bool {
        match self {
            Self::Automata(path)
            | Self::Formulas(path)
            | Self::Column(path, _)
            | Self::Tlsf(path, _) => path.as_os_str() == "-",
            Self::Formula(_) => false,
        }
    }
}

impl Origins {
    /// Without any, standard input, unless a person would have to type it.
    pub fn or_standard_input(&self) -> Result<Vec<Origin>, Report> {
        match self.all[..] {
            [] if io::stdin().is_terminal() => Err(Report::failure(
                "no input; name a HOA file, pipe one in, or give a formula as in `-f 'GFa'`\n\
                 (`-` reads from the terminal, and --help tells more)",
            )),
            [] => Ok(vec![Origin::Automata("-".into())]),
            _ => Ok(self.all.clone()),
        }
    }
}

impl FromArgMatches for Origins {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Unordered { files, formula, formulas, tlsf, reading } =
            Unordered::from_arg_matches(matches)?;
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let automata = |path| Origin::of_file(path, Origin::Automata);
        let specification = |path| Origin::of_file(path, |path| Origin::Tlsf(path, Vec::new()));
        let mut all: Vec<(usize, Origin)> = itertools::chain!(
            places("files").zip(files.into_iter().map(automata)),
            places("formula").zip(formula.into_iter().map(Origin::Formula)),
            places("formulas").zip(formulas.into_iter().map(Origin::of_formulas)),
            places("tlsf").zip(tlsf.into_iter().map(specification)),
        )
        .collect();
        all.sort_by_key(|&(position, _)| position);
        Ok(Self {
            all: all.into_iter().map(|(_, origin)| origin).collect(),
            reading: reading.into(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl Args for Origins {
    fn augment_args(command: Command) -> Command {
        Unordered::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Unordered::augment_args_for_update(command)
    }
}
