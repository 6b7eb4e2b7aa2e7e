//! Files and formulas, in the order of the command line.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches, ValueHint};

use super::report::Report;

/// The syntax of formulas.
#[derive(Clone, Copy)]
pub enum Notation {
    Spot,
    Lbt,
}

#[derive(Clone)]
pub enum Origin {
    Automata(PathBuf),
    Formula(String, Notation),
    Formulas(PathBuf, Notation),
}

pub struct Origins(pub Vec<Origin>);

// What clap collects, each kind apart.
#[derive(Args)]
struct Unordered {
    /// HOA files, each a stream of automata; - or no input at all for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// An LTL formula, in Spot's syntax
    #[arg(short, long)]
    formula: Vec<String>,
    /// A file with a formula on each line; - for standard input
    #[arg(short = 'F', long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    formulas: Vec<PathBuf>,
    /// Formulas are in LBT's prefix syntax
    #[arg(long)]
    lbt: bool,
}

impl Origin {
    pub fn is_standard_input(&self) -> bool {
        matches!(self, Self::Automata(path) | Self::Formulas(path, _) if path.as_os_str() == "-")
    }
}

impl Origins {
    /// Without any, standard input, unless a person would have to type it.
    pub fn or_standard_input(&self) -> Result<Vec<Origin>, Report> {
        match self.0[..] {
            [] if io::stdin().is_terminal() => Err(Report::failure(
                "no input; name a HOA file, pipe one in, or give a formula as in `-f 'GFa'`\n\
                 (`-` reads from the terminal, and --help tells more)",
            )),
            [] => Ok(vec![Origin::Automata("-".into())]),
            _ => Ok(self.0.clone()),
        }
    }
}

impl FromArgMatches for Origins {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Unordered { files, formula, formulas, lbt } = Unordered::from_arg_matches(matches)?;
        let notation = if lbt { Notation::Lbt } else { Notation::Spot };
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut all: Vec<(usize, Origin)> = itertools::chain!(
            places("files").zip(files.into_iter().map(Origin::Automata)),
            places("formula").zip(formula.into_iter().map(|text| Origin::Formula(text, notation))),
            places("formulas")
                .zip(formulas.into_iter().map(|path| Origin::Formulas(path, notation))),
        )
        .collect();
        all.sort_by_key(|origin| origin.0);
        Ok(Self(all.into_iter().map(|origin| origin.1).collect()))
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
