//! The groups of options that commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum, ValueHint};

use super::lists::SignalList;
use super::origins::Origins;
use super::stats::Format;
use crate::{Acceptance, Options, Parity, Route};

/// The groups of a flag that implies `--dpw`. `--parity` needs the first, and `--budget` the second.
const DETERMINISTIC: [&str; 2] = ["deterministic", "searching"];

// The arguments of a command that prints languages.
#[derive(Args)]
pub struct Filter {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub shape: ShapeFlags,
    #[command(flatten)]
    pub printing: Printing,
}

#[derive(Args)]
pub struct Inputs {
    #[command(flatten)]
    pub origins: Origins,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// Print no results; only set the exit status
    #[arg(short, long)]
    pub quiet: bool,
    /// Tell on standard error which routes were taken or given up, with sizes and times
    #[arg(short, long)]
    pub verbose: bool,
    /// Use N threads, on several automata at once or on one large one [default: the number of
    /// cores]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Refuse when a construction that can be exponential needs more than N states
    #[arg(long, value_name = "N", default_value_t = Options::default().max_states)]
    max_states: usize,
    /// Believe `acc-extension: rerailing` without proof; a false claim gives wrong results
    #[arg(long)]
    trust: bool,
    /// For tests and measurements: decide formulas by this solver alone
    #[arg(long, hide = true, value_parser = ["explicit", "symbolic", "bounded"])]
    route: Option<String>,
}

#[derive(Args)]
pub struct Printing {
    /// Write to FILE, and only if every automaton succeeds
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Keep the rejecting sink
    #[arg(short = 'C', long)]
    pub complete: bool,
    /// Print Graphviz's DOT instead of HOA
    #[arg(short, long, conflicts_with = "stats")]
    pub dot: bool,
    /// Print a line of statistics instead of each automaton
    ///
    /// Capitals describe the input: %S %s states, %E %e edges, %A %a acceptance sets,
    /// %D %d deterministic, %M %m name, %X %x propositions. Also %b the lower bound on the states,
    /// %o whether it is met, %F the file, %L the place in it, %f the formula, %< and %> the columns
    /// before and after it, %r seconds, and %% for a percent sign.
    #[arg(long, value_name = "FORMAT", allow_hyphen_values = true)]
    pub stats: Option<Format>,
    /// Set the name of each automaton; FORMAT has the letters of --stats
    #[arg(long, value_name = "FORMAT", allow_hyphen_values = true)]
    pub name: Option<Format>,
}

#[derive(Args)]
#[command(group = ArgGroup::new("deterministic").multiple(true))]
#[command(group = ArgGroup::new("searching").multiple(true))]
pub struct ShapeFlags {
    /// Print a small deterministic parity automaton, and whether it is provably minimal
    #[arg(short = 'D', visible_short_alias = 'P', long, groups = DETERMINISTIC)]
    #[arg(overrides_with = "dpw")]
    pub dpw: bool,
    /// As --dpw, but search on until the size is proven minimal; can take exponential time
    #[arg(long, groups = DETERMINISTIC, conflicts_with = "ldba")]
    pub exact: bool,
    /// Print a limit-deterministic Büchi automaton that is good for MDPs
    #[arg(long, group = "searching", conflicts_with_all = ["dpw", "parity", "implicit_labels"])]
    pub ldba: bool,
    /// Put the marks on states; implies --dpw, unless --ldba is given
    #[arg(short = 'S', long, groups = DETERMINISTIC)]
    pub state_based: bool,
    /// The acceptance condition; implies --dpw
    #[arg(long, value_name = "KIND", value_enum, ignore_case = true, groups = DETERMINISTIC)]
    pub acceptance: Option<AcceptanceName>,
    /// With --dpw: min or max, even or odd, both as in 'max even', or any [default: min even]
    #[arg(long, value_name = "STYLE", requires = "deterministic", value_parser = styles)]
    pub parity: Option<Styles>,
    /// With --dpw or --ldba: how many steps the search for fewer states may take
    #[arg(long, value_name = "STEPS", requires = "searching")]
    #[arg(default_value_t = Options::default().budget)]
    pub budget: u64,
    /// Print an edge for each letter, and no labels; implies --dpw and --complete
    #[arg(long, groups = DETERMINISTIC, conflicts_with = "dot")]
    pub implicit_labels: bool,
    /// Print only the headers of the HOA specification, for parsers that reject others
    #[arg(long)]
    pub plain: bool,
    /// Leave out `name:`, for parsers that fail on quotes in it, as Knor's does
    #[arg(long, conflicts_with = "name")]
    pub no_name: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum AcceptanceName {
    Parity,
    Rabin,
    #[value(aliases = ["generalised-rabin", "gen-rabin"])]
    GeneralizedRabin,
    Streett,
    #[value(alias = "büchi")]
    Buchi,
    #[value(aliases = ["co-büchi", "cobuchi"])]
    CoBuchi,
}

impl From<AcceptanceName> for Acceptance {
    fn from(name: AcceptanceName) -> Self {
        match name {
            AcceptanceName::Parity => Self::Parity,
            AcceptanceName::Rabin => Self::Rabin,
            AcceptanceName::GeneralizedRabin => Self::GeneralizedRabin,
            AcceptanceName::Streett => Self::Streett,
            AcceptanceName::Buchi => Self::Buchi,
            AcceptanceName::CoBuchi => Self::CoBuchi,
        }
    }
}

#[derive(Args)]
pub struct GameFlags {
    /// The environment's propositions: names or /regular expressions/, separated by commas
    #[arg(long, visible_alias = "inputs", value_name = "LIST")]
    pub ins: Option<Vec<SignalList>>,
    /// The system's propositions, likewise
    #[arg(long, visible_alias = "outputs", value_name = "LIST")]
    pub outs: Option<Vec<SignalList>>,
    #[command(flatten)]
    pub partition: PartitionFlags,
    /// After UNREALIZABLE, print guarantees that conflict; after REALIZABLE, check the assumptions
    /// however long that takes
    #[arg(long, conflicts_with = "print_pg")]
    pub explain: bool,
    /// Print the parity game in PGSolver format instead of solving it
    #[arg(long)]
    pub print_pg: bool,
    /// Write to FILE, and only if every automaton succeeds
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct PartitionFlags {
    /// The inputs that the system cannot read: names or /regular expressions/, separated by commas
    #[arg(long, value_name = "LIST")]
    pub unobservable_ins: Option<Vec<SignalList>>,
    /// A file that lists signals, after .inputs, .outputs and .unobservables
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub part_file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Circuits {
    /// How to print the controller [default: aag]
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<CircuitFormat>,
    /// After UNREALIZABLE, print a circuit with which the environment wins
    #[arg(long)]
    pub counter: bool,
    /// Leave out the line REALIZABLE or UNREALIZABLE
    #[arg(long)]
    pub hide_status: bool,
    /// How many steps the search for a small circuit may take
    #[arg(long, value_name = "STEPS", default_value_t = Options::default().budget)]
    pub budget: u64,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CircuitFormat {
    /// ASCII AIGER
    Aag,
    /// Binary AIGER
    Aig,
    /// The Mealy machine in HOA
    Hoa,
    /// The Mealy machine for Graphviz
    Dot,
}

#[derive(Clone)]
pub struct Styles(pub Vec<Parity>);

fn styles(text: &str) -> Result<Styles, &'static str> {
    let text = text.to_ascii_lowercase();
    let words = text.split([' ', '-', '_']).filter(|word| !matches!(*word, "" | "any"));
    let all = [
        (Parity::MinEven, ["min", "even"]),
        (Parity::MinOdd, ["min", "odd"]),
        (Parity::MaxEven, ["max", "even"]),
        (Parity::MaxOdd, ["max", "odd"]),
    ];
    let fitting =
        all.into_iter().filter(|(_, name)| words.clone().all(|word| name.contains(&word)));
    let styles: Vec<Parity> = fitting.map(|style| style.0).collect();
    if styles.is_empty() {
        return Err(
            "expected 'min even', 'min odd', 'max even', 'max odd', one of those words, or 'any'",
        );
    }
    Ok(Styles(styles))
}

impl Common {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.trust, options.max_states) = (self.trust, self.max_states);
        let route = |name| match name {
            "explicit" => Route::Explicit,
            "bounded" => Route::Bounded,
            _ => Route::Symbolic,
        };
        options.route = self.route.as_deref().map(route);
        options
    }
}
