"""The CSV file with a row for each run, from which an interrupted measurement goes on."""

import csv
from pathlib import Path

from ..errors import ScriptError
from .instances import Instance
from .solvers import Limits, Result, Solver

# Two runs that agree in these columns are the same experiment.
_KEY_COLUMNS = ["file", "tool", "version", "limit_seconds", "limit_gigabytes"]
_COLUMNS = [*_KEY_COLUMNS, "verdict", "failure", "seconds"]


class Records:
    def __init__(self, path: Path, limits: Limits) -> None:
        self.path = path
        self.limits = limits
        self.earlier: dict[tuple[str, ...], Result] = {}
        if path.exists() and path.stat().st_size:
            self._load()
        else:
            self._append(_COLUMNS)

    def find(self, instance: Instance, solver: Solver) -> Result | None:
        return self.earlier.get(tuple(self._key(instance, solver)))

    def add(self, instance: Instance, solver: Solver, result: Result) -> None:
        outcome = [result.verdict or "", result.failure, f"{result.seconds:.4f}"]
        self._append([*self._key(instance, solver), *outcome])

    def _key(self, instance: Instance, solver: Solver) -> list[str]:
        limits = [str(self.limits.seconds), str(self.limits.gigabytes)]
        # The dot keeps a spreadsheet from taking a name for a formula.
        return [f"./{instance.name}", solver.name, solver.version, *limits]

    def _append(self, row: list[str]) -> None:
        with self.path.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file).writerow(row)

    def _load(self) -> None:
        content = self.path.read_bytes()
        # A crash of the machine can leave half a row at the end.
        whole_rows = content[: content.rfind(b"\n") + 1]
        rows = list(csv.reader(whole_rows.decode(errors="replace").splitlines()))
        if rows[:1] != [_COLUMNS] or any(len(row) != len(_COLUMNS) for row in rows):
            raise ScriptError(f"{self.path}: expected the columns {','.join(_COLUMNS)}")
        for *key, verdict, failure, seconds in rows[1:]:
            self.earlier[tuple(key)] = Result(verdict or None, float(seconds), failure)
        if whole_rows != content:
            with self.path.open("r+b") as file:
                file.truncate(len(whole_rows))
