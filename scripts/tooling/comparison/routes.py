"""Spot's ways to a deterministic parity automaton. None of them is the best on all inputs."""

import time
from dataclasses import dataclass, field
from functools import partial

import spot

from .. import hoa, spot_commands
from ..isolate import Unfinished, first_message, isolate
from ..spotlib import read
from .timing import timed

# Each is a pipeline. `acd_transform` is a function of the bindings, for which there is no command.
TRANSLATE = "ltl2tgba -D -P"
FROM_FORMULA = [
    TRANSLATE,
    f"{TRANSLATE} | autfilt -D -P",
    "ltl2tgba -D -G | autfilt -D -P",
    "ltl2tgba -D -G --medium | acd_transform",
]
FROM_AUTOMATON = [
    "autfilt -D -P",
    "autfilt -D -G | autfilt -D -P",
    "autfilt -D -G --medium | acd_transform",
]
SAT_MINIMIZE = "autfilt --sat-minimize"
SAT_MINIMIZE_STATES = "autfilt -S --sat-minimize"


@dataclass(frozen=True)
class Built:
    automaton: str
    seconds: float
    """For all stages of the pipeline, without starting, reading and printing."""


@dataclass
class Pipelines:
    """Runs pipelines on one formula or automaton. A start that they share runs only once."""

    text: str
    timeout: float
    """For a whole pipeline."""
    outcomes: dict[str, Built | Unfinished] = field(default_factory=dict)

    def run(self, pipeline: str) -> Built | Unfinished:
        if pipeline not in self.outcomes:
            self.outcomes[pipeline] = self._run_last_stage(pipeline)
        return self.outcomes[pipeline]

    def _run_last_stage(self, pipeline: str) -> Built | Unfinished:
        start, _, stage = pipeline.rpartition(" | ")
        before = self.run(start) if start else Built(self.text, 0)
        if isinstance(before, Unfinished):
            return before
        remaining = self.timeout - before.seconds
        if remaining <= 0:
            return Unfinished.after(self.timeout)
        if stage == "acd_transform":
            after = isolate(partial(_acd_transform, before.automaton), remaining, cpu_time=True)
        else:
            after = _run_command(stage, before.automaton, remaining)
        if isinstance(after, Unfinished):
            return after
        return Built(after.automaton, before.seconds + after.seconds)


def _run_command(stage: str, text: str, timeout: float) -> Built | Unfinished:
    name, *flags = stage.split()
    # Spot puts the time of its step into the automaton's name.
    command = [spot_commands.command(name), *flags, "--name=%r", "-F", "-"]
    done = timed(command, text, timeout)
    run = done.run
    if run.status is None:
        return Unfinished.after(timeout)
    seconds = hoa.header(run.output, "name")
    if run.status != 0 or seconds is None:
        message = first_message(run.errors.replace(f"{command[0]}:", ""))
        return Unfinished(message or f"{name} ended with status {run.status} and no automaton")
    return Built(run.output, done.step_seconds(float(seconds.strip('"'))))


def _acd_transform(text: str) -> Built:
    automaton = read(text)
    start = time.process_time()
    result = spot.acd_transform(automaton)
    seconds = time.process_time() - start
    return Built(f"{result.to_str()}\n", seconds)
