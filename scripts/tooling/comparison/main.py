"""Compares the sizes and times of rerail-hoa with those of Spot, on formulas or automata."""

import argparse
import os
from functools import partial
from pathlib import Path

from .. import binary
from ..arguments import seconds
from ..launch import ROOT
from ..progress import Progress
from . import inputs, plots, spreadsheet
from .measure import Bench, Row, Status, Tool
from .table import Table, summary

EPILOG = """\
columns:
  input           the automaton as given, or a formula's translation (ltl2tgba -D -P)
  Spot reduce     Spot's deterministic parity post-processing at level high (autfilt -D -P --high)
  Spot SAT        Spot's SAT minimization of that result, keeping its acceptance condition
  rerail-hoa min  the minimal rerailing automaton: no deterministic parity automaton is smaller
  min --dpw       a deterministic parity automaton; * if it meets that bound, and so is minimal
  min -f          the same as min, straight from the formula; its time competes with the input's

The automata may be nondeterministic or alternating. Spot reduce then determinizes them.

All are counted alike. States that accept nothing are left out, or with --count-sink count as one.
Colors are those that occur on cycles outside the sink, and in a parity automaton "no mark" is one
of them. For any other acceptance they are the acceptance sets.

Each time is the wall time of that step alone, on one thread in a fresh process. None includes
starting the process, reading or printing. The input's time is that of the translation. Spot SAT's
leaves out Spot reduce, and that of min --dpw includes min. A timeout counts as its limit. A step
of Spot's that takes under 0.2 s runs twice and the better time counts; rerail-hoa gets one try.

examples:
  scripts/compare-spot -f 'GFa -> GFb' -f 'G(a -> Fb) & FGc'
  scripts/compare-spot --pattern gf-equiv=1..4 --pattern lily-patterns --timeout 1
  scripts/compare-spot --end-to-end --step-timeout 10 -F specifications.ltl
  scripts/compare-spot --no-sat --out results fixtures/benchmarks

exit status: 0, or 1 if a step failed (a timeout is no failure), or 2 for an error
"""

LEGEND = """\
States are counted {} the rejecting sink; col is the number of colors on cycles.
Times cover the step alone, without reading or printing; the input's is its translation.\
"""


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
        type=inputs.family_members,
        metavar="NAME[=N..M]",
        help="formulas from one of genltl's families",
    )
    add = parser.add_argument
    add(
        "--out",
        type=Path,
        default=Path(os.path.relpath(ROOT / "target" / "compare-spot")),
        metavar="DIR",
        help="for results.csv, sizes.png and times.png (default: target/compare-spot)",
    )
    add("--timeout", type=seconds, default=5, metavar="SECONDS", help="for SAT (default: 5)")
    add(
        "--step-timeout",
        type=seconds,
        default=60,
        metavar="SECONDS",
        help="for each other step (default: 60)",
    )
    add(
        "--end-to-end",
        action="store_true",
        help="on formulas, compare only min -f with ltl2tgba -D -P",
    )
    add("--no-sat", action="store_true", help="skip Spot's SAT minimization")
    add("--count-sink", action="store_true", help="count the rejecting sink, on all sides")
    binary.add_option(parser)
    return parser


def main() -> int:
    parser = make_parser()
    args = parser.parse_intermixed_args()
    sources = list(inputs.gather(args))
    if not sources:
        parser.error("nothing to compare; try --pattern gf-equiv=1..4, or see --help")
    # Before the long work, in case it cannot be made.
    args.out.mkdir(parents=True, exist_ok=True)
    tools = [tool for tool in Tool if not (args.no_sat and tool is Tool.SPOT_SAT)]
    if args.end_to_end:
        tools = [Tool.INPUT, Tool.FORMULA]
    elif not any(source.formula for source in sources):
        tools.remove(Tool.FORMULA)
    bench = Bench(binary.find(args.binary), tools, args.count_sink, args.timeout, args.step_timeout)
    table, progress = Table(sources, tools), Progress(len(sources))

    def announce(number: int, source: inputs.Input, tool: Tool) -> None:
        progress.show(number, f"{tool.value}: {table.short(source)}")

    progress.print(table.head())
    rows: list[Row] = []
    try:
        for number, source in enumerate(sources, 1):
            rows.append(bench.row(source, partial(announce, number, source)))
            progress.print(table.row(rows[-1]))
    except KeyboardInterrupt:
        # What took an hour so far is worth keeping.
        progress.print(f"\nInterrupted after {len(rows)} of {len(sources)} inputs.")
        if rows:
            conclude(rows, table, args)
        raise
    conclude(rows, table, args)
    return int(any(r.status is Status.FAILED for row in rows for r in row.results.values()))


def conclude(rows: list[Row], table: Table, args: argparse.Namespace) -> None:
    files = [args.out / name for name in ("results.csv", "sizes.png", "times.png")]
    spreadsheet.write(rows, files[0])
    plots.draw_sizes(rows, table.tools, args.count_sink, files[1])
    plots.draw_times(rows, table.tools, files[2])
    paragraphs = [
        "\n".join(table.faults(rows)),
        "\n".join(summary(rows, table.tools)),
        LEGEND.format("with" if args.count_sink else "without"),
        f"Wrote {', '.join(map(str, files))}",
    ]
    print("", "\n\n".join(filter(None, paragraphs)), sep="\n")
