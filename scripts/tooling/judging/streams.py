"""Runs a command on many automata as one stream, and tells which result belongs to which."""

import bisect
import itertools
import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from .. import hoa
from ..binary import Binary, Run

T = TypeVar("T")

_ERROR = re.compile(r"^(.+?):(\d+)\.\d+: (?!warning|only this automaton)(.*)", re.MULTILINE)


@dataclass(frozen=True)
class Streams:
    """Each input gets its output, or a run that stands for its failure."""

    binary: Binary
    timeout: float
    max_states: int

    def _run(self, arguments: list[str], texts: list[str]) -> Run:
        limit = f"--max-states={self.max_states}"
        return self.binary.run([*arguments, limit], "".join(texts), self.timeout)

    def automata(self, arguments: list[str], texts: list[str]) -> list[str | Run]:
        def attempt(batch: list[str]) -> list[str | Run] | Run:
            run = self._run(arguments, batch)
            return _align(run, 0, _results(run.output), {"-": batch})

        return _together_or_apart(attempt, texts)

    def single(self, arguments: list[str], text: str) -> str | Run:
        run = self._run(arguments, [text])
        return run.output if run.status == 0 else run

    def answers(self, command: str, texts: list[str]) -> list[str | Run]:
        def attempt(batch: list[str]) -> list[str | Run] | Run:
            return _align_lines(self._run([command], batch), {"-": batch})

        return _together_or_apart(attempt, texts)

    def verdicts(self, pairs: list[tuple[str, str]], command: str = "equiv") -> list[str | Run]:
        def attempt(batch: list[tuple[str, str]]) -> list[str | Run] | Run:
            firsts, seconds = [first for first, _ in batch], [second for _, second in batch]
            with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".hoa") as file:
                file.writelines(seconds)
                file.flush()
                run = self._run([command, "-", file.name], firsts)
            return _align_lines(run, {"-": firsts, file.name: seconds})

        return _together_or_apart(attempt, pairs)


def _align_lines(run: Run, files: dict[str, list[str]]) -> list[str | Run] | Run:
    """For the commands whose no is a word."""
    lines = run.output.splitlines()
    return _align(run, int(any("cycle{" in line for line in lines)), lines, files)


def _align(
    run: Run, status: int, results: list[str], files: dict[str, list[str]]
) -> list[str | Run] | Run:
    """Finds the refused inputs by the lines that the errors name, since refusing can be slow.

    Returns the run itself if its results, errors and exit status do not add up.
    """
    refused = {}
    for name, line, message in _ERROR.findall(run.errors):
        ends = list(itertools.accumulate(text.count("\n") for text in files.get(name, [])))
        refused[bisect.bisect_left(ends, int(line))] = Run(2, "", message)
    count = len(files["-"])
    answered = [index for index in range(count) if index not in refused]
    if run.status != (2 if refused else status) or len(results) != len(answered):
        return run
    outputs: dict[int, str | Run] = {**dict(zip(answered, results, strict=True)), **refused}
    return [outputs[index] for index in range(count)]


def _together_or_apart(
    attempt: Callable[[list[T]], list[str | Run] | Run], items: list[T]
) -> list[str | Run]:
    outcome = attempt(items) if items else []
    if not isinstance(outcome, Run):
        return outcome
    if len(items) == 1:
        return [outcome]
    return [result for item in items for result in _together_or_apart(attempt, [item])]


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
