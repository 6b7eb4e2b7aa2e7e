"""Runs a command within a limit on its CPU time, so that other load cannot make it run out."""

import resource
import signal
import subprocess
from dataclasses import dataclass

from ..binary import Run


@dataclass(frozen=True)
class Timed:
    run: Run
    cpu_seconds: float
    """Of the whole process."""

    def step_seconds(self, reported: float) -> float:
        """What `%r` reports includes waiting for a core, and the CPU time reading and printing."""
        return min(reported, self.cpu_seconds)


def timed(command: list[str], text: str, limit: float) -> Timed:
    before = _cpu_of_children()
    done = subprocess.run(
        command,
        input=text,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, limit),
    )
    seconds = _cpu_of_children() - before
    if done.returncode == -signal.SIGPROF:
        return Timed(Run(None, "", ""), seconds)
    return Timed(Run(done.returncode, done.stdout, done.stderr), seconds)


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
