"""The results as a LaTeX table that needs no package."""

from pathlib import Path

from .measure import Result, Row, Status
from .table import Table, colors
from .versions import Versions


def write(rows: list[Row], table: Table, versions: Versions, path: Path) -> None:
    titles = [rf"\multicolumn{{3}}{{c}}{{{_text(tool.value)}}}" for tool in table.tools]
    lines = [
        f"% {versions}",
        "% Times are in seconds. A star marks a deterministic automaton that is proven minimal.",
        rf"\begin{{tabular}}{{l{'rrr' * len(table.tools)}}}",
        r"\hline",
        _line(["", *titles]),
        _line(["name", *["states & colors & time"] * len(table.tools)]),
        r"\hline",
        *(_line([_text(table.short(r.source)), *map(_cells, r.results.values())]) for r in rows),
        r"\hline",
        r"\end{tabular}",
    ]
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _cells(result: Result) -> str:
    if result.size:
        star = r"\rlap{$^*$}" if result.proven else ""
        time = "" if result.seconds is None else f"{result.seconds:.4f}"
        return f"{result.size.states}{star} & {colors(result.size)} & {time}"
    if result.status is Status.TIMEOUT:
        return f"-- & -- & $>{result.seconds:g}$"
    return "-- & -- & " + ("failed" if result.status is Status.FAILED else "--")


def _text(text: str) -> str:
    return rf"\texttt{{{''.join(map(_character, text))}}}"


def _character(character: str) -> str:
    if not " " <= character <= "~":
        # pdfLaTeX stops at most characters outside ASCII.
        return f"[U+{ord(character):04X}]"
    if character in '\\{}$&#^_%~"|':
        return rf"\symbol{{{ord(character)}}}"
    # The braces keep pairs such as -- from becoming one sign.
    return f"{{{character}}}" if character in "-<>`'," else character
