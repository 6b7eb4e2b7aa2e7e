"""Measures how many TLSF specifications rerail-hoa decides, as SYNTCOMP's LTL track does."""

import argparse
from pathlib import Path

from .. import binary
from ..arguments import positive

EPILOG = """\
Each file is played under plain Mealy semantics, with one thread, and CPU time counts. All tools
have the same limits. A family is a file's name up to its first parameter or number.

--finite plays each file as it declares, beside ltlfsynt. --dfa translates its formula instead,
beside ltlf2dfa, and it counts as a disagreement if our automaton has more states.

ltlsynt gets the formula and the signals that `rerail-hoa ltl` prints, so only our time includes
reading TLSF. It is no safe judge: settle a disagreement with a circuit and Spot's automata.

--skip-after reads the parameters from names such as chomp_pb_3_4_pe_ or nim_03_04. A skipped
run counts as undecided, and gets no row in the CSV file.

--resume keeps a row of the CSV file if its instance, limits and tool are the same. Our version
there includes a checksum, so after a new build only ltlsynt's rows are kept.

examples:
  scripts/track benchmarks/tlsf --ltlsynt --csv track.csv --resume --plot track.png
  scripts/track benchmarks/tlsf --only arbiter --ltlsynt --algo lar --algo acd
  scripts/track benchmarks/tlsf --only arbiter --baseline old/rerail-hoa

exit status: 0, or 1 if verdicts disagree, a file's `//STATUS` line among them, or 2 for an error
"""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("folder", type=Path, help="searched for .tlsf files, at any depth")
    binary.add_option(parser)
    add("--ltlsynt", action="store_true", help="run Spot's ltlsynt side by side")
    add(
        "--algo",
        action="append",
        default=[],
        choices=["sd", "ds", "ps", "lar", "acd"],
        help="for ltlsynt, instead of its default; if repeated, each is a tool",
    )
    add("--finite", action="store_true", help="the files are about finite traces; see below")
    add("--dfa", action="store_true", help="as --finite, but make their minimal DFAs")
    add("--satisfiable", action="store_true", help="ask that of each .ltl file, beside ltlfilt")
    add("--baseline", metavar="PATH", help="another rerail-hoa to run side by side, on formulas")
    add("--only", default="", metavar="REGEX", help="the names to take")
    add("--seconds", type=positive, default=10, metavar="N", help="(default: 10)")
    add("--gigabytes", type=positive, default=8, metavar="N", help="(default: 8)")
    add(
        "--skip-after",
        type=positive,
        metavar="N",
        help="a tool skips a file once it ran out of time on N with smaller parameters",
    )
    add("--csv", type=Path, metavar="FILE", help="write a row as soon as a run ends")
    add("--resume", action="store_true", help="skip the runs that the CSV file has already")
    add("--plot", type=Path, metavar="FILE", help="draw instances over time")
    args = parser.parse_args()
    if args.algo and not args.ltlsynt:
        parser.error("--algo needs --ltlsynt")
    if (args.finite or args.dfa or args.satisfiable) and (args.ltlsynt or args.baseline):
        parser.error("--finite, --dfa and --satisfiable have their own peers")
    if args.resume and not args.csv:
        parser.error("--resume needs --csv")
    if args.csv and args.csv.exists() and not args.resume:
        parser.error(f"{args.csv} exists; add --resume, or delete it")
    return args
