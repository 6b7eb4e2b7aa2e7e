"""The table and its summary, for a terminal."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import PurePath

from .inputs import Input
from .measure import RIVALS, Result, Row, Status, Tool
from .size import Size

_NAME_WIDTH = 30
_CELL = "{:>6} {:>3} {:>8}"
_CELL_WIDTH = len(_CELL.format("", "", ""))


def duration(seconds: float) -> str:
    if seconds >= 0.9995:
        return f"{seconds:.{2 if seconds < 100 else 0}f} s"
    return f"{seconds * 1e3:.{2 if seconds < 0.01 else 0}f} ms"


def colors(size: Size) -> str:
    return "-" if size.colors is None else str(size.colors)


class Table:
    """Its widths are fixed in advance, so that each row can be printed when it is ready."""

    def __init__(self, sources: list[Input], tools: list[Tool]) -> None:
        self.tools = tools
        self.file_names = Counter(PurePath(name).name for name in {s.name for s in sources})
        self.width = min(_NAME_WIDTH, max(len("name"), *map(len, map(self.short, sources))))

    def short(self, source: Input) -> str:
        """The name on one line. A file goes without its directory, if that is unambiguous."""
        file = PurePath(source.name).name
        name = file if not source.formula and self.file_names[file] == 1 else source.name
        return re.sub(r"[\x00-\x20]+", " ", name)

    def head(self) -> str:
        titles = self._line("", [tool.value.center(_CELL_WIDTH) for tool in self.tools])
        columns = self._line("name", [_CELL.format("states", "col", "time")] * len(self.tools))
        return "\n".join([titles, columns, "-" * (len(columns) + 2)])

    def row(self, row: Row) -> str:
        line = self._line(self.short(row.source), map(_cell, row.results.values()))
        return line + " *" * bool(row.results[Tool.DPW].proven)

    def _line(self, name: str, cells: Iterable[str]) -> str:
        if len(name) > self.width:
            # Names in a family differ at the end.
            name = f"{name[: self.width - 13]}...{name[-10:]}"
        return " | ".join([name.ljust(self.width), *cells]).rstrip()

    def faults(self, rows: list[Row]) -> Iterator[str]:
        for row in rows:
            tools_by_message: dict[str, list[str]] = {}
            for tool, result in row.results.items():
                if result.message:
                    tools_by_message.setdefault(result.message, []).append(tool.value)
            for message, tools in tools_by_message.items():
                yield f"{self.short(row.source)} ({', '.join(tools)}): {message}"


def _cell(result: Result) -> str:
    time = "" if result.seconds is None else duration(result.seconds)
    if result.size:
        return _CELL.format(result.size.states, colors(result.size), time)
    if result.status is Status.TIMEOUT:
        return f"over {result.seconds:g} s".rjust(_CELL_WIDTH)
    return ("failed" if result.status is Status.FAILED else "-").rjust(_CELL_WIDTH)


def contestants(tools: list[Tool]) -> list[Tool]:
    return [tool for tool in tools if tool is not Tool.INPUT]


def tried(rows: list[Row], tool: Tool) -> int:
    return sum(row.results[tool].status is not Status.NOT_RUN for row in rows)


def summary(rows: list[Row], tools: list[Tool]) -> Iterator[str]:
    layout = "{:16}{:>12}{:>12}{:>12}   {}"
    yield layout.format("", "finished", "total time", "slowest", "states, against Spot's best")
    for tool in contestants(tools):
        results = [row.results[tool] for row in rows]
        times = [result.seconds for result in results if result.seconds is not None]
        finished = sum(result.status is Status.OK for result in results)
        more = "> " if any(result.status is Status.TIMEOUT for result in results) else ""
        yield layout.format(
            tool.value,
            f"{finished} of {tried(rows, tool)}",
            more + duration(sum(times)),
            more + duration(max(times, default=0)),
            "" if tool is Tool.SPOT else _against(rows, tool, Tool.SPOT),
        ).rstrip()
    yield ""
    if Tool.MIN not in tools:
        yield _times_where_both_finish(rows)
    dpws = [row.results[Tool.DPW] for row in rows if row.results[Tool.DPW].size]
    proven = sum(bool(result.proven) for result in dpws)
    bound = sum(result.lower_bound or 0 for result in dpws)
    yield f"min --dpw is proven minimal (*) on {proven} of {len(dpws)}; its bounds total {bound:,}."
    if Tool.SPOT_SAT in tools:
        yield f"min --dpw against Spot SAT: {_against(rows, Tool.DPW, Tool.SPOT_SAT)}."
    yield from (_exact_searches(rows, tool) for tool in RIVALS if tool in tools)
    yield "Spot's smallest result came first from:"
    winners = Counter(filter(None, (row.results[Tool.SPOT].route for row in rows)))
    yield from (f"{count:6}  {route}" for route, count in winners.most_common())


def _exact_searches(rows: list[Row], tool: Tool) -> str:
    rival = RIVALS[tool]
    both = [row.results for row, _, _ in sizes(rows, tool, rival)]
    finished = sum(row.results[rival].status is Status.OK for row in rows)
    ours, spots = (sum(results[own].seconds or 0 for results in both) for own in (tool, rival))
    return (
        f"{tool.value} finishes {len(both)} of the {finished} that {rival.value} finishes, in "
        f"{duration(ours)} against {duration(spots)}: {_against(rows, tool, rival)}."
    )


def _times_where_both_finish(rows: list[Row]) -> str:
    both = [row.results for row, _, _ in sizes(rows, Tool.FORMULA, Tool.SPOT)]

    def times(tool: Tool) -> str:
        seconds = [results[tool].seconds or 0 for results in both]
        return f"{duration(sum(seconds))} (at most {duration(max(seconds, default=0))})"

    ours, spots = times(Tool.FORMULA), times(Tool.SPOT)
    return f"On the {len(both)} that both finish, min -f takes {ours}, and Spot {spots}."


def sizes(rows: list[Row], tool: Tool, other: Tool) -> Iterator[tuple[Row, int, int]]:
    """The states of two tools' results, wherever both have one."""
    for row in rows:
        first, second = row.results[tool].size, row.results[other].size
        if first and second:
            yield row, first.states, second.states


def _against(rows: list[Row], tool: Tool, other: Tool) -> str:
    pairs = [(states, others) for _, states, others in sizes(rows, tool, other)]
    fewer, more = sum(a < b for a, b in pairs), sum(a > b for a, b in pairs)
    totals = f"{sum(a for a, _ in pairs):,} against {sum(b for _, b in pairs):,} in all"
    return f"fewer on {fewer}, equal on {len(pairs) - fewer - more}, more on {more}; {totals}"
