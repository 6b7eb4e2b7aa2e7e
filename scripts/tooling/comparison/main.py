"""Runs the tools on all inputs, and writes the results."""

import argparse
from functools import partial

from .. import binary, spot_commands
from ..errors import ScriptError
from ..progress import Progress
from . import inputs, latex, options, plots, spreadsheet
from .measure import Bench, Row, Status, Tool
from .table import Table, summary
from .versions import Versions

LEGEND = """\
States are counted {} the rejecting sink; col is the number of colors on cycles.
Times cover the step alone, without reading or printing; the input's is its translation.
Spot's best has the size of its smallest route, and the time of its quickest.\
"""


def main() -> int:
    args = options.parse()
    sources = list(inputs.gather(args))
    if not sources:
        raise ScriptError("the inputs hold nothing to compare")
    if args.end_to_end and any(source.automaton for source in sources):
        raise ScriptError("--end-to-end takes only formulas")
    # Before the long work, in case it cannot be made.
    args.out.mkdir(parents=True, exist_ok=True)
    unwanted = {Tool.SPOT_SAT, Tool.EXACT} if args.no_sat else set()
    if not args.state_based:
        unwanted |= {Tool.SPOT_SAT_STATES, Tool.EXACT_STATES}
    tools = [tool for tool in Tool if tool not in unwanted]
    if args.end_to_end:
        tools = [Tool.SPOT, Tool.FORMULA, Tool.DPW]
    elif not any(source.formula for source in sources):
        tools.remove(Tool.FORMULA)
    ours = binary.find(args.binary)
    versions = Versions(ours.version(), spot_commands.version())
    bench = Bench(ours, tools, args.count_sink, args.timeout, args.step_timeout)
    table, progress = Table(sources, tools), Progress(len(sources))

    def announce(number: int, source: inputs.Input, tool: Tool) -> None:
        progress.show(number, f"{tool.value}: {table.short(source)}")

    progress.print(f"{versions}\n\n{table.head()}")
    rows: list[Row] = []
    try:
        for number, source in enumerate(sources, 1):
            with_sat = (number - 1) % args.sat_every == 0
            rows.append(bench.row(source, partial(announce, number, source), with_sat=with_sat))
            progress.print(table.row(rows[-1]))
    except KeyboardInterrupt:
        # What took an hour so far is worth keeping.
        progress.print(f"\nInterrupted after {len(rows)} of {len(sources)} inputs.")
        if rows:
            conclude(rows, table, versions, args)
        raise
    conclude(rows, table, versions, args)
    return int(any(r.status is Status.FAILED for row in rows for r in row.results.values()))


def conclude(rows: list[Row], table: Table, versions: Versions, args: argparse.Namespace) -> None:
    spreadsheet.write(rows, versions, args.out / "results.csv")
    latex.write(rows, table, versions, args.out / "results.tex")
    plots.draw_sizes(rows, table.tools, args.count_sink, versions, args.out / "sizes")
    plots.draw_times(rows, table.tools, versions, args.out / "times")
    paragraphs = [
        "\n".join(table.faults(rows)),
        "\n".join(summary(rows, table.tools)),
        LEGEND.format("with" if args.count_sink else "without"),
        f"Wrote results.csv, results.tex, and sizes and times as .png and .pdf, to {args.out}",
    ]
    print("", "\n\n".join(filter(None, paragraphs)), sep="\n")
