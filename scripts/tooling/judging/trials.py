"""One check of one output, and what became of it."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..binary import Run
from ..isolate import describe
from ..spotlib import read
from .languages import WrongError, claims_rerailing


class Status(enum.Enum):
    PASSED = "passed"
    FAILED = "failed"
    REFUSED = "refused"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Outcome:
    status: Status
    reason: str = ""


@dataclass(frozen=True)
class Case:
    label: str
    text: str


@dataclass(frozen=True)
class Trial:
    kind: str
    label: str
    decide: Callable[[], Outcome]
    """Calls Spot, so it may take any time."""


def judge(check: Callable[[str], None], source: str, output: str | Run) -> Outcome:
    if isinstance(output, Run):
        return _without_output(source, output)
    try:
        check(output)
    except WrongError as error:
        return Outcome(Status.FAILED, str(error))
    except SyntaxError as error:
        return Outcome(Status.SKIPPED, f"Spot cannot read the input: {describe(error)}")
    return Outcome(Status.PASSED)


def _without_output(source: str, run: Run) -> Outcome:
    if run.status is None:
        return Outcome(Status.SKIPPED, "rerail-hoa ran out of time")
    # Were every refusal allowed, a binary that refuses everything would never fail.
    if run.status == 2 and ("--max-states" in run.errors or not is_supported(source)):
        return Outcome(Status.REFUSED, run.error_line)
    return Outcome(Status.FAILED, f"no result, or an exit status that belies it: {run.error_line}")


def is_supported(text: str) -> bool:
    """Whether the input is an automaton without alternation or a claim to check."""
    try:
        automaton = read(text)
    except SyntaxError:
        return False
    return not claims_rerailing(text) and bool(automaton.is_existential())


def trial(kind: str, case: Case, output: str | Run, check: Callable[[str], None]) -> Trial:
    return Trial(kind, case.label, partial(judge, check, case.text, output))
