"""The results as CSV."""

import csv
from pathlib import Path

from .measure import Row, Tool
from .versions import Versions


def write(rows: list[Row], versions: Versions, path: Path) -> None:
    measured = {"rerail_version": versions.rerail, "spot_version": versions.spot}
    records = [_record(row) | measured for row in rows]
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list(records[0]), quoting=csv.QUOTE_NONNUMERIC)
        writer.writeheader()
        writer.writerows(records)


def _record(row: Row) -> dict[str, object]:
    record: dict[str, object] = {
        "name": _text(row.source.name),
        "formula": _text(row.source.formula),
    }
    for tool, result in row.results.items():
        fields = {
            "states": result.size and result.size.states,
            "colors": result.size and result.size.colors,
            "seconds": result.seconds and round(result.seconds, 6),
            "status": result.status.value,
        }
        if tool is Tool.SPOT:
            fields["route"] = result.route
        if tool is Tool.DPW:
            fields["lower_bound"] = result.lower_bound
            fields["proven"] = None if result.proven is None else int(result.proven)
        record |= {f"{tool.name.lower()}_{field}": value for field, value in fields.items()}
    notes = [f"{tool.value}: {r.message}" for tool, r in row.results.items() if r.message]
    return record | {"notes": "; ".join(notes)}


def _text(text: str) -> str:
    """Quotes do not stop a spreadsheet from evaluating a cell that starts like this."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
