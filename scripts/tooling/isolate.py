"""Runs jobs in a child process, since a call into Spot cannot be interrupted, and may crash."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Unfinished:
    reason: str
    timed_out: bool = False

    @staticmethod
    def after(timeout: float) -> "Unfinished":
        return Unfinished(f"no answer in {timeout:g} s", timed_out=True)


def isolated(
    jobs: Sequence[Callable[[], T]], timeout: float, *, cpu_time: bool = False
) -> Iterator[T | Unfinished]:
    """Yields each job's result. They share one child, which is replaced if a job ends it."""
    timer = signal.ITIMER_PROF if cpu_time else signal.ITIMER_REAL
    done = 0
    while done < len(jobs):
        for result in _until_lost(jobs[done:], timeout, timer):
            done += 1
            yield result


def isolate(job: Callable[[], T], timeout: float, *, cpu_time: bool = False) -> T | Unfinished:
    [result] = isolated([job], timeout, cpu_time=cpu_time)
    return result


def _until_lost(
    jobs: Sequence[Callable[[], T]], timeout: float, timer: int
) -> Iterator[T | Unfinished]:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_work, args=(jobs, sender, timeout, timer), daemon=True)
    child.start()
    sender.close()
    try:
        for _ in jobs:
            yield receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode in (-signal.SIGALRM, -signal.SIGPROF):
            yield Unfinished.after(timeout)
        else:
            yield Unfinished(f"crashed with status {child.exitcode}")
    finally:
        child.kill()
        child.join()
        receiver.close()


def _work(jobs: Sequence[Callable[[], T]], sender: Connection, timeout: float, timer: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for job in jobs:
        # The alarm kills the child in the midst of C++, and even if the parent is gone.
        signal.setitimer(timer, timeout)
        result: T | Unfinished
        try:
            result = job()
        except Exception as error:
            result = Unfinished(describe(error))
        signal.setitimer(timer, 0)
        sender.send(result)


def describe(error: Exception) -> str:
    return first_message(str(error)) or type(error).__name__


def first_message(errors: str) -> str:
    """One line, or none. Spot's syntax errors start with a heading and an excerpt of the input."""
    lines = [line.strip() for line in errors.splitlines()]
    beyond_excerpt = (line for line in lines if line.strip("^") and not line.startswith(">>>"))
    return next((line for line in beyond_excerpt if not line.endswith("parse error:")), "")
