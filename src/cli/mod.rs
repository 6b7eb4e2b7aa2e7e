//! The command-line tool.

mod args;
mod chains;
mod commands;
mod inputs;
mod manual;
mod output;
mod pool;
mod progress;
mod report;
mod signals;
mod stats;

use std::process::ExitCode;

use clap::Parser;

use args::{Cli, Command};

/// Runs `rerail-hoa` on the arguments of this process. It may end the process instead of returning.
pub fn main() -> ExitCode {
    let status = match Cli::parse().command {
        Command::Min { inputs, dpw, printing } => commands::min(&inputs, &dpw, &printing),
        Command::Decompose { inputs, printing } => commands::decompose(&inputs, &printing),
        Command::Rebuild { inputs, printing } => commands::rebuild(&inputs, &printing),
        Command::Check { inputs } => commands::check(&inputs),
        Command::Equiv { a, b, common } => commands::equiv(a, b, &common),
        Command::Accepts { word, inputs } => commands::accepts(&word, &inputs),
        Command::Realizable { inputs, synthesis } => commands::realizable(&inputs, &synthesis),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    };
    ExitCode::from(status.unwrap_or_else(report::Report::announce) as u8)
}
