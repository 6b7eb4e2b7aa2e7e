"""Runs a command on many automata as one stream, and tells which result belongs to which."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from .. import hoa
from ..binary import Binary, Run

T = TypeVar("T")


@dataclass(frozen=True)
class Streams:
    """Each input gets its output, or the run that failed on it alone."""

    binary: Binary
    timeout: float

    def automata(self, arguments: list[str], texts: list[str]) -> list[str | Run]:
        def attempt(batch: list[str]) -> list[str] | Run:
            run = self.binary.run(arguments, "".join(batch), self.timeout)
            results = _results(run.output)
            return results if run.status == 0 and len(results) == len(batch) else run

        return _bisect(attempt, texts)

    def verdicts(self, pairs: list[tuple[str, str]]) -> list[str | Run]:
        def attempt(batch: list[tuple[str, str]]) -> list[str] | Run:
            with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".hoa") as seconds:
                seconds.writelines(second for _, second in batch)
                seconds.flush()
                firsts = "".join(first for first, _ in batch)
                run = self.binary.run(["equiv", "-", seconds.name], firsts, self.timeout)
            lines = run.output.splitlines()
            status = 0 if set(lines) == {"equivalent"} else 1
            return lines if run.status == status and len(lines) == len(batch) else run

        return _bisect(attempt, pairs)


def _bisect(attempt: Callable[[list[T]], list[str] | Run], items: list[T]) -> list[str | Run]:
    if not items:
        return []
    outcome = attempt(items)
    if not isinstance(outcome, Run):
        return list(outcome)
    if len(items) == 1:
        return [outcome]
    # Halving would wait out the time limit again at every step.
    size = 1 if outcome.status is None else (len(items) + 1) // 2
    parts = [items[start : start + size] for start in range(0, len(items), size)]
    return [result for part in parts for result in _bisect(attempt, part)]


def _results(output: str) -> list[str]:
    """The automata of a stream, with the levels of each chain kept together."""
    results: list[str] = []
    for text in hoa.split(output):
        place = hoa.header(text, "chain-level")
        if results and place and not place.startswith("1 "):
            results[-1] += text
        else:
            results.append(text)
    return results
