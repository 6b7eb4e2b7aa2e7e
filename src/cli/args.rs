//! The commands. The help texts, the man page and the completions all come from their comments.

use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueHint};

use super::flags::{Circuits, Filter, GameFlags, Inputs, PartitionFlags, Printing};

/// Turn omega-automata, LTL and TLSF into minimal automata, verdicts and controllers
#[derive(Parser)]
#[command(
    name = "rerail-hoa",
    version,
    after_help = "\
Example:
  ltl2tgba -D -P 'GFa -> GFb' | rerail-hoa min

Exit status: 0 for success or yes, 1 for a no, 2 for an error."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

// Setting up the flags of every command would take longer than minimizing a small automaton.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print the minimal rerailing automaton of each input
    #[command(after_help = "\
Examples:
  ltl2tgba -D -P 'GFa -> GFb' | rerail-hoa min
  rerail-hoa min -f 'GFa -> GFb'
  rerail-hoa min --stats='%F: %S -> %s states' *.hoa
  rerail-hoa min --dpw --parity='max even' -o small.hoa large.hoa
  rerail-hoa min -S -C --acceptance=rabin -f 'GFa -> GFb'")]
    Min(Filter),
    /// Print the automaton for the words that all inputs accept
    #[command(after_help = "Example:\n  rerail-hoa intersect assumption.hoa guarantees.hoa")]
    Intersect(Filter),
    /// Print the automaton for the words that some input accepts
    #[command(after_help = "Example:\n  rerail-hoa union --dpw a.hoa b.hoa")]
    Union(Filter),
    /// Print, for each input, the automaton for the words that it rejects
    #[command(after_help = "Example:\n  rerail-hoa complement spec.hoa")]
    Complement(Filter),
    /// Print each input as a chain of minimal history-deterministic co-Büchi automata
    #[command(after_help = "Example:\n  ltl2tgba -D -P 'GFa -> GFb' | rerail-hoa decompose")]
    Decompose {
        /// Level i accepts the words whose natural color is at least i
        #[arg(long)]
        natural: bool,
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        printing: Printing,
    },
    /// Turn each chain of co-Büchi automata into the minimal rerailing automaton
    #[command(after_help = "\
A file without `chain-level:` headers is one chain, with the largest language first.

Example:
  rerail-hoa decompose spec.hoa | rerail-hoa rebuild")]
    Rebuild(Filter),
    /// Tell whether each input is a rerailing automaton, and if not, why
    #[command(after_help = "Example:\n  rerail-hoa min spec.hoa | rerail-hoa check")]
    Check {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Tell whether two languages are equal, and if not, print a word in just one
    #[command(
        override_usage = "rerail-hoa equiv [OPTIONS] <A> <B>",
        after_help = "\
A and B are each a file, -f FORMULA or -F FILE. If B holds one automaton, each of A is compared with
it. Otherwise they are compared in pairs.

Example:
  rerail-hoa min spec.hoa | rerail-hoa equiv - spec.hoa"
    )]
    Equiv(Inputs),
    /// Tell whether B accepts all words of A, and if not, print one that it lacks
    #[command(
        override_usage = "rerail-hoa included [OPTIONS] <A> <B>",
        after_help = "\
A and B are as for equiv.

Example:
  rerail-hoa included system.hoa spec.hoa"
    )]
    Included(Inputs),
    /// Tell whether each input accepts no word, and if it does, print one
    #[command(after_help = "Example:\n  rerail-hoa intersect a.hoa b.hoa | rerail-hoa empty")]
    Empty {
        #[command(flatten)]
        inputs: Inputs,
        /// After `empty`, print requirements that conflict, none of which can be left out
        #[arg(long)]
        explain: bool,
    },
    /// Tell whether each input accepts a word
    #[command(
        after_help = "Example:\n  rerail-hoa accepts --word 'a & !b; cycle{!a & b}' spec.hoa"
    )]
    Accepts {
        /// The word, in Spot's syntax; a proposition that a letter leaves open may take any value
        #[arg(long)]
        word: String,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Tell whether a system can satisfy each input, whatever its environment does
    #[command(after_help = "\
Without --ins and --outs, the header `controllable-AP:` or the TLSF file names the outputs.

Examples:
  rerail-hoa realizable -f 'G(request -> F grant)' --outs=grant
  rerail-hoa realizable --param n=3 arbiter.tlsf
  rerail-hoa realizable --conjoin -F requirements.ltl --assume 'GF !request' --outs=grant")]
    Realizable {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        game: GameFlags,
    },
    /// Print a small verified circuit that satisfies each input, if there is one
    #[command(after_help = "\
The verdict goes to standard output, and with -o the circuit alone to FILE.

Examples:
  rerail-hoa synthesize -f 'G(request -> F grant)' --outs=grant
  rerail-hoa synthesize --format=aig -o controller.aig spec.ehoa")]
    Synthesize {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        game: GameFlags,
        #[command(flatten)]
        circuits: Circuits,
    },
    /// Tell whether a circuit satisfies each input, and if not, print a word that shows it
    #[command(
        override_usage = "rerail-hoa verify [OPTIONS] <CIRCUIT> <SPEC>",
        after_help = "\
SPEC is a TLSF or HOA file, -f FORMULA or -F FILE. The circuit's ports say which signals are outputs.

Examples:
  rerail-hoa verify controller.aig arbiter.tlsf
  rerail-hoa synthesize -f 'G(r -> X g)' --outs=g | rerail-hoa verify - -f 'G(r -> F g)'"
    )]
    Verify {
        /// The circuit, in ASCII or binary AIGER; - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        circuit: PathBuf,
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        partition: PartitionFlags,
    },
    /// Print each formula or TLSF specification as one line in Spot's syntax
    #[command(after_help = "\
A FILE must be TLSF here.

Examples:
  rerail-hoa ltl --param n=3 arbiter.tlsf
  rerail-hoa ltl --signals arbiter.tlsf > arbiter.part")]
    Ltl {
        #[command(flatten)]
        inputs: Inputs,
        /// Print the lines .inputs and .outputs instead, unused signals included
        #[arg(long)]
        signals: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(rerail-hoa completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  rerail-hoa man | man -l -")]
    Man,
}
