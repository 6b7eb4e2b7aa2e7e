"""Compares the sizes and times of rerail-hoa with those of Spot, on formulas or automata."""

# This file imports neither Spot nor matplotlib, so that --help needs no installation.

import argparse
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .. import binary
from ..arguments import positive, seconds
from ..paths import ROOT

EPILOG = """\
columns:
  input           the automaton as given, or a formula's translation (ltl2tgba -D -P)
  Spot's best     the smallest deterministic parity automaton that any route below gives
  Spot SAT        autfilt --sat-minimize on that result, keeping its acceptance condition
  rerail-hoa min  the minimal rerailing automaton: no deterministic parity automaton is smaller
  min --dpw       a deterministic parity automaton; * if it is proven minimal
  min --exact     the search for a proven minimum, from the same start as Spot SAT
  ... -S          with --state-based: both searches again, with marks on states
  min -f          the same as min, straight from the formula

Spot's routes, from a formula:                and from the input, which may branch:
  ltl2tgba -D -P                                autfilt -D -P
  ltl2tgba -D -P | autfilt -D -P                autfilt -D -G | autfilt -D -P
  ltl2tgba -D -G | autfilt -D -P                autfilt -D -G --medium | acd_transform
  ltl2tgba -D -G --medium | acd_transform       (a function of Spot's Python bindings)

All are counted alike. States that accept nothing are left out, or with --count-sink count as one.
Colors are those that occur on cycles outside the sink, and in a parity automaton "no mark" is one
of them. For any other acceptance they are the acceptance sets. They are left out (-) where the
result of min -f is too large for Spot to read in time.

Each time is that of the step alone, on one thread in a fresh process: the wall time without
starting, reading and printing, or the CPU time of the whole process if that is less. The input's
time is that of the translation. Spot's best has the time of its quickest route, even if another
gave the size. Spot SAT's time leaves that out, and that of min --dpw includes min. Limits are on
CPU time, and a timeout counts as its limit.

files, in --out:
  results.csv, results.tex (a tabular that needs no package), and sizes and times as .png and .pdf

examples:
  scripts/compare-spot -f 'GFa -> GFb' -f 'G(a -> Fb) & FGc'
  scripts/compare-spot --pattern gf-equiv=1..4 --pattern lily-patterns --timeout 1
  scripts/compare-spot --pattern ms-phi-r=0..2 --pattern sejk-f=0..1,1..2 --pattern ks-nca=1..3
  scripts/compare-spot --end-to-end --step-timeout 10 -F specifications.ltl
  scripts/compare-spot --no-sat --out results fixtures/benchmarks

exit status: 0, or 1 if a step failed (a timeout is no failure), or 2 for an error
"""


@dataclass(frozen=True)
class Pattern:
    """One of Spot's families, with a range for each of its parameters that was given."""

    family: str
    ranges: list[range]


def pattern(text: str) -> Pattern:
    """As genltl and genaut take it: `and-gf=1..4`, `and-gf=3`, `sejk-f=0..2,1`, or a name alone."""
    family, has_ranges, rest = text.partition("=")
    ranges = []
    for part in rest.split(",") if has_ranges else []:
        match = re.fullmatch(r"([0-9]{1,6})(?:\.\.([0-9]{1,6}))?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise argparse.ArgumentTypeError(f"expected a range such as {family}=1..4")
        ranges.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return Pattern(family, ranges)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument_group("inputs, any number of each").add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="a HOA file, or a directory of them")
    add("-f", "--formula", action="append", default=[], help="in Spot's syntax")
    add(
        "-F",
        "--formulas",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a formula on each line; # starts a comment line",
    )
    add(
        "--pattern",
        action="append",
        default=[],
        type=pattern,
        metavar="NAME[=N..M[,N..M]]",
        help="formulas or automata from a family of genltl or genaut",
    )
    add("--pattern-set", action="store_true", help="the formulas of scripts/pattern-set.txt")
    add(
        "--persistence",
        type=positive,
        default=0,
        metavar="N",
        help="random formulas FG… | FG… | FG…, whose bound is often out of reach",
    )
    add = parser.add_argument
    add("--seed", type=int, default=11, help="for --persistence (default: 11)")
    add(
        "--out",
        type=Path,
        default=Path(os.path.relpath(ROOT / "target" / "compare-spot")),
        metavar="DIR",
        help="for the CSV file, the LaTeX table and the plots (default: target/compare-spot)",
    )
    add("--timeout", type=seconds, default=5, metavar="SECONDS", help="for SAT (default: 5)")
    add(
        "--step-timeout",
        type=seconds,
        default=60,
        metavar="SECONDS",
        help="for each route and each other step (default: 60)",
    )
    add(
        "--end-to-end",
        action="store_true",
        help="start all tools from the formula; min --dpw then runs only where Spot finishes",
    )
    add("--no-sat", action="store_true", help="skip Spot's SAT minimization, and min --exact")
    add("--state-based", action="store_true", help="also run both with marks on states")
    add(
        "--sat-every",
        type=positive,
        default=1,
        metavar="N",
        help="run those only on every N-th input, from the first (default: 1)",
    )
    add("--count-sink", action="store_true", help="count the rejecting sink, on all sides")
    binary.add_option(parser)
    return parser


def parse() -> argparse.Namespace:
    parser = make_parser()
    args = parser.parse_intermixed_args()
    generated = args.pattern or args.pattern_set or args.persistence
    if not (args.files or args.formula or args.formulas or generated):
        parser.error("nothing to compare; try --pattern gf-equiv=1..4, or see --help")
    return args
