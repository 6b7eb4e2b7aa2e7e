"""The size plot and the time plot."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, PercentFormatter

from .measure import Row, Status, Tool
from .table import contestants, sizes, tried
from .versions import Versions

# Okabe and Ito's palette, which color-blind readers can tell apart.
_COLORS = {
    Tool.FORMULA: "#CC79A7",
    Tool.SPOT: "#E69F00",
    Tool.SPOT_SAT: "#D55E00",
    Tool.MIN: "#0072B2",
    Tool.DPW: "#009E73",
    Tool.EXACT: "#000000",
    Tool.SPOT_SAT_STATES: "#D55E00",
    Tool.EXACT_STATES: "#000000",
}
_LINES = {
    Tool.SPOT_SAT: "--",
    Tool.DPW: "--",
    Tool.SPOT_SAT_STATES: ":",
    Tool.EXACT_STATES: ":",
}
# Most results tie, so the markers must show through each other.
_MARKERS = {
    Tool.FORMULA: ("o", 5),
    Tool.MIN: (".", 6),
    Tool.DPW: ("o", 7),
    Tool.SPOT_SAT: ("x", 11),
    Tool.EXACT: ("+", 11),
}
# From this many states on, three labels for each power of ten run into each other.
_CROWDED_AXIS = 2000


def draw_sizes(
    rows: list[Row], tools: list[Tool], count_sink: bool, versions: Versions, path: Path
) -> None:
    figure, axes = _canvas("States of the result: below the line is smaller than Spot's", versions)
    largest = 2
    for tool, (marker, marker_size) in _MARKERS.items():
        if tool not in tools:
            continue
        points = [(spots, states) for _, states, spots in sizes(rows, tool, Tool.SPOT)]
        largest = max([largest, *map(max, points)])
        axes.plot(
            [x for x, _ in points],
            [y for _, y in points],
            linestyle="none",
            marker=marker,
            markersize=marker_size,
            fillstyle="full" if tool is Tool.MIN else "none",
            color=_COLORS[tool],
            zorder=3 if tool is Tool.MIN else 2,
            label=f"{tool.value} ({len(points)} of {tried(rows, tool)})",
        )
    limits = (0.8, largest * 1.4)
    axes.plot(limits, limits, color="0.5", linewidth=0.8, zorder=1)
    axes.set(xscale="log", yscale="log", xlim=limits, ylim=limits)
    sink = "with" if count_sink else "without"
    axes.set(xlabel="states by Spot's best route", ylabel=f"states, {sink} the rejecting sink")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if largest < _CROWDED_AXIS else (1,)))
        axis.set_major_formatter("{x:,.0f}")
        axis.set_minor_formatter(NullFormatter())
    axes.legend(loc="upper left")
    _save(figure, path)


def draw_times(rows: list[Row], tools: list[Tool], versions: Versions, path: Path) -> None:
    figure, axes = _canvas("Inputs finished within a time each: further left is faster", versions)
    curves = {tool: _times(rows, tool) for tool in contestants(tools)}
    if Tool.MIN not in tools:
        # From formulas it runs only where Spot finishes, and would look quicker than it is.
        del curves[Tool.DPW]
    limits = [row.results[tool].seconds or 0 for row in rows for tool in curves]
    end = 1.5 * max([1e-3, *limits])
    for tool, times in curves.items():
        # Not every tool runs on every input, so counts would not compare.
        shares = [count / max(tried(rows, tool), 1) for count in range(len(times) + 1)]
        axes.step(
            [*times[:1], *times, end] if times else [],
            [*shares, shares[-1]] if times else [],
            where="post",
            color=_COLORS[tool],
            linestyle=_LINES.get(tool, "-"),
            label=f"{tool.value} ({len(times)} of {tried(rows, tool)})",
        )
    start = min([1e-4, *(times[0] for times in curves.values() if times)]) / 1.5
    axes.set(xscale="log", xlim=(start, end), ylim=(0, 1.04))
    axes.set(xlabel="time for one input, without reading and printing")
    axes.set(ylabel="finished, of the inputs that the tool ran on")
    axes.xaxis.set_major_formatter(FuncFormatter(_tick))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower right")
    _save(figure, path)


def _times(rows: list[Row], tool: Tool) -> list[float]:
    results = [row.results[tool] for row in rows]
    # A logarithmic axis has no zero.
    return sorted(max(r.seconds or 0, 1e-6) for r in results if r.status is Status.OK)


def _tick(seconds: float, _position: object) -> str:
    return f"{seconds:g} s" if seconds >= 1 else f"{seconds * 1e3:g} ms"


def _canvas(heading: str, versions: Versions) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7, 4.8), dpi=100, layout="constrained")
    figure.suptitle(heading)
    axes = figure.add_subplot()
    axes.set_title(str(versions), fontsize="small")
    axes.grid(color="0.92")
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _save(figure: Figure, path: Path) -> None:
    figure.savefig(path.with_suffix(".png"))
    # Publishers refuse the Type 3 fonts that matplotlib embeds by default.
    with rc_context({"pdf.fonttype": 42}):
        figure.savefig(path.with_suffix(".pdf"))
