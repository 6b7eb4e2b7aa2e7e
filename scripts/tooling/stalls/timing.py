"""The CPU time that each side takes for a formula."""

import math
import resource
import signal
import subprocess
import time
from dataclasses import dataclass
from functools import partial

import spot

from ..binary import Binary
from ..families import translate
from ..isolate import Unfinished, isolate

# The limit on CPU time is what counts. That on wall time must never come first on a busy machine.
WALL_SECONDS = 60
WALL_FACTOR = 20


@dataclass(frozen=True)
class Timing:
    seconds: float
    failure: str = ""
    """Why there is no result, if there is none."""

    def __str__(self) -> str:
        return (
            f"{self.failure} after {self.seconds:.2f} s"
            if self.failure
            else f"{self.seconds:.2f} s"
        )


def _children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _run(tool: Binary, formulas: list[str], limit: float) -> tuple[Timing, list[float]]:
    """The CPU time of one process for all `formulas`, and the wall time that it tells for each."""
    before, whole = _children(), math.ceil(limit)
    done = subprocess.run(
        [tool.path, "min", "-j1", "--stats=%r", "-F", "-"],
        input="\n".join(formulas),
        capture_output=True,
        text=True,
        preexec_fn=partial(resource.setrlimit, resource.RLIMIT_CPU, (whole, whole)),
    )
    failure = {0: "", 2: "refused", -signal.SIGKILL: "stopped"}.get(done.returncode, "crashed")
    return Timing(_children() - before, failure), [float(line) for line in done.stdout.split()]


def ours(tool: Binary, formula: str, limit: float) -> Timing:
    return _run(tool, [formula], limit)[0]


def slow_among(
    tool: Binary, formulas: list[str], quick: float, limit: float
) -> tuple[float, dict[str, Timing]]:
    """The time for all `formulas`, and those that take longer than `quick` or get no result."""
    whole, each = _run(tool, formulas, limit)
    if len(formulas) == 1:
        return whole.seconds, {formulas[0]: whole} if whole.failure or whole.seconds > quick else {}
    if whole.failure:
        middle = len(formulas) // 2
        halves = [formulas[:middle], formulas[middle:]]
        first, second = (slow_among(tool, half, quick, limit) for half in halves)
        return first[0] + second[0], first[1] | second[1]
    # Wall time is never less than CPU time, so it only picks those to be timed alone.
    alone = {
        f: ours(tool, f, limit) for f, wall in zip(formulas, each, strict=True) if wall > quick
    }
    return whole.seconds, {f: taken for f, taken in alone.items() if taken.seconds > quick}


def spots(formula: str, limit: float) -> Timing:
    """As `ltl2tgba -D -P`, without starting and printing."""

    def job() -> float:
        signal.setitimer(signal.ITIMER_PROF, limit)
        before = time.process_time()
        translate(spot.formula(formula))
        return time.process_time() - before

    taken = isolate(job, WALL_SECONDS + WALL_FACTOR * limit)
    if not isinstance(taken, Unfinished):
        return Timing(taken)
    return Timing(limit, "stopped") if taken.reason.startswith("crashed") else Timing(0, "refused")
