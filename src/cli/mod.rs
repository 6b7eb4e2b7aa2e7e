//! The command-line tool. It uses only the public API of the library.

// Each module uses only those above it.
mod lists;

mod lines;

mod table;

mod report;

mod origins;

mod inputs;

mod stats;

mod flags;

mod args;

mod source;

mod streams;

mod chains;

mod printer;

mod output;

mod progress;

mod workers;

mod filters;

mod partition;

mod sides;

mod games;

mod ltl;

mod ltl2da;

mod manual;

mod pairs;

mod questions;

mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use crate::Language;
use args::{Cli, Command};

/// The programs of this crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Program {
    /// `rerail-hoa`
    Main,
    /// `rerail-ltl2da`
    Ltl2da,
    /// `rerail-ltl2dgra`
    Ltl2dgra,
}

impl Program {
    /// Runs it, and returns its exit status. The first of the `arguments` is the name that it was
    /// called by. It uses the streams of this process, and may end the process instead of returning.
    pub fn run(self, arguments: impl IntoIterator<Item = OsString>) -> u8 {
        let status = match self {
            Self::Main => dispatch(Cli::parse_from(arguments).command),
            Self::Ltl2da => ltl2da::Ltl2da::parse_from(arguments).run(),
            Self::Ltl2dgra => ltl2da::Ltl2dgra::parse_from(arguments).run(),
        };
        status.unwrap_or_else(report::Report::announce) as u8
    }
}

/// Runs `rerail-hoa` on the arguments of this process. It may end the process instead of returning.
pub fn main() -> ExitCode {
    Program::Main.run(std::env::args_os()).into()
}

/// Runs `rerail-ltl2da` on the arguments of this process.
pub fn ltl2da() -> ExitCode {
    Program::Ltl2da.run(std::env::args_os()).into()
}

/// Runs `rerail-ltl2dgra` on the arguments of this process.
pub fn ltl2dgra() -> ExitCode {
    Program::Ltl2dgra.run(std::env::args_os()).into()
}

fn dispatch(command: Command) -> workers::Outcome {
    match command {
        Command::Min(filter) => filters::map(&filter, |language, _| Ok(language)),
        Command::Complement(filter) => {
            filters::map(&filter, |language, options| language.complement(options))
        }
        Command::Intersect(filter) => {
            filters::fold(&filter, |all, options| Language::intersection(all, options))
        }
        Command::Union(filter) => {
            filters::fold(&filter, |all, options| Language::union(all, options))
        }
        Command::Decompose { natural, inputs, printing } => {
            filters::each(&inputs, None, &printing, |language, options| match natural {
                true => language.decompose_natural(options),
                false => language.decompose(options),
            })
        }
        Command::Rebuild(filter) => filters::rebuild(&filter),
        Command::Check { inputs } => questions::check(&inputs),
        Command::Equiv(inputs) => pairs::equiv(&inputs),
        Command::Included(inputs) => pairs::included(&inputs),
        Command::Empty { inputs, explain } => questions::empty(&inputs, explain),
        Command::Accepts { word, inputs } => questions::accepts(&word, &inputs),
        Command::Realizable { inputs, game } => games::realizable(&inputs, &game),
        Command::Synthesize { inputs, game, circuits } => {
            games::synthesize(&inputs, &game, &circuits)
        }
        Command::Verify { circuit, inputs, partition } => {
            verify::verify(&circuit, &inputs, &partition)
        }
        Command::Ltl { inputs, signals } => ltl::print(&inputs, signals),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    }
}
