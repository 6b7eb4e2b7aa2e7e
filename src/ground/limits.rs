//! Every bound on size. `docs/limits.md` states them for users.

/// Operations on decision diagrams recurse once per proposition, so this also bounds the stack.
pub const PROPOSITIONS: usize = 2048;
pub const ACCEPTANCE_SETS: usize = 1 << 14;
pub const INPUT_STATES: usize = 100_000_000;
/// Open parentheses and negations in one formula.
pub const NESTING: usize = 100_000;
/// Temporal operators other than `X` inside one another.
pub const TEMPORAL_DEPTH: usize = 10_000;
/// A bound, as in `X[n]`, `F[n:m]` or `S[n:m]`.
pub const BOUND: usize = 100_000;
/// The different subformulas of one formula. Each step of a lower bound counts as one.
pub const SUBFORMULAS: usize = 1 << 21;
/// The names, numbers and operators in one TLSF file.
pub const TLSF_TERMS: usize = 1 << 23;
/// Steps of expanding its definitions and big operators.
pub const TLSF_STEPS: usize = 1 << 24;
/// Calls of its definitions inside one another.
pub const TLSF_CALLS: usize = 100_000;
/// The text of one automaton, read or printed.
pub const TEXT_BYTES: usize = 1 << 30;
pub const DIAGRAM_NODES: usize = 1 << 26;
/// Nodes that a single operation on diagrams may visit.
pub const DIAGRAM_STEPS: usize = 1 << 21;
/// Edges of one intermediate graph, unless `--max-states` asks for more.
pub const EDGES: usize = 1 << 26;
/// Signals and latches of a symbolic game. Operations recurse once for each.
pub const GAME_VARIABLES: usize = 4096;
/// Colors of a symbolic game. Checking a proof recurses once for each.
pub const GAME_COLORS: usize = 1024;
pub const GAME_NODES: usize = 1 << 26;
pub const PROOF_RUNGS: usize = 1 << 22;
/// Literals in all clauses of one SAT problem. That is about a gigabyte.
pub const SAT_LITERALS: usize = 1 << 26;
pub const DEFAULT_MAX_STATES: usize = 250_000;
/// Steps of the search for a small deterministic automaton or circuit.
pub const DEFAULT_BUDGET: u64 = 50_000_000;

/// How many items a work list has room for at first. Growing from nothing would take a good part of
/// the time on small automata.
pub const FIRST_ROOM: usize = 28;

/// Why an algorithm stopped: it reached a bound, was cancelled, or found a bug of ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("{0} needs more than {1} states; raise --max-states to go on")]
    States(Construction, usize),
    #[error("an intermediate graph needs more than {0} edges; raise --max-states to go on")]
    Edges(usize),
    #[error(
        "the labels need a decision diagram past the size limit; \
         listing related propositions side by side in `AP:` may help"
    )]
    Diagram,
    #[error(
        "too many propositions, with one for each past operator of a piece and one for the end of a trace; the limit is {PROPOSITIONS}"
    )]
    Propositions,
    #[error("the symbolic game needs more than {1} {0}")]
    Game(&'static str, usize),
    #[error(
        "the result would take more than {TEXT_BYTES} bytes to print; --stats still gives its size"
    )]
    Output,
    #[error(
        "the result would need more than {ACCEPTANCE_SETS} acceptance sets; parity needs far fewer"
    )]
    Sets,
    #[error("there is not enough memory for a bit per pair of states")]
    Memory,
    #[error("the SAT problem needs more than {SAT_LITERALS} literals")]
    Clauses,
    #[error(
        "the smallest deterministic automaton has {0} to {1} states, and the SAT problem for {0} \
         is too large; without --exact you get one with {1}"
    )]
    Unproven(usize, usize),
    /// Caught by the `Workspace::attempt` that set the allowance.
    #[error("an attempt ran out of steps")]
    Steps,
    #[error("the work was cancelled")]
    Cancelled,
    #[error("internal error, please report it with the input: {0}")]
    Unverified(&'static str),
}

impl Stop {
    /// Why an attempt that ends so is given up. `None` if no other way could do better.
    pub fn reason_to_give_up(self) -> Option<String> {
        Some(match self {
            Self::States(what, most) => format!("{what} needs more than {most} states"),
            Self::Edges(most) => format!("a graph needs more than {most} edges"),
            Self::Diagram => "a decision diagram is past its limit".to_owned(),
            Self::Game(..) | Self::Clauses | Self::Propositions | Self::Unproven(..) => {
                self.to_string()
            }
            Self::Steps => "out of steps".to_owned(),
            Self::Output | Self::Sets | Self::Memory | Self::Cancelled | Self::Unverified(_) => {
                return None;
            }
        })
    }
}

/// The constructions that can be exponential.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Construction {
    #[error("nesting the components")]
    Forest,
    #[error("unfolding the acceptance condition")]
    Cycles,
    #[error("the residual tracker of the chain")]
    Tracker,
    #[error("the product of the languages")]
    Product,
    #[error("removing the alternation")]
    Alternation,
    #[error("taking the formula apart")]
    Formula,
    #[error("hiding propositions")]
    Hiding,
    #[error("determinization")]
    Safra,
    #[error("proving the rerailing property, which --trust skips,")]
    Subsets,
    #[error("the deterministic automaton")]
    Dpw,
    #[error("the Mealy machine of the circuit")]
    Machine,
}

pub type Result<T> = std::result::Result<T, Stop>;

/// For a value that only a bug could leave missing. A default in its place could go unnoticed
/// and end in a wrong automaton.
pub trait OrBug<T> {
    fn or_bug(self, what: &'static str) -> Result<T>;
}

impl<T> OrBug<T> for Option<T> {
    fn or_bug(self, what: &'static str) -> Result<T> {
        self.ok_or(Stop::Unverified(what))
    }
}
