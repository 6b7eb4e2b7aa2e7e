"""The tools that decide an instance, and one run of a tool within the limits."""

import os
import re
import resource
import signal
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .. import binary, spot_commands
from ..binary import Binary
from .instances import Instance, UnreadableError

# By exit status, which rerail-hoa shares with ltlsynt.
VERDICTS = {0: "realizable", 1: "unrealizable"}
OUT_OF_TIME = "out of time"
# An automaton's name, which is its formula, comes before its size.
_HEADER_BYTES = 1 << 24


@dataclass(frozen=True)
class Limits:
    seconds: int
    gigabytes: int

    def impose(self) -> None:
        # The soft limit sends SIGXCPU, which tells a timeout from a kill for lack of memory.
        resource.setrlimit(resource.RLIMIT_CPU, (self.seconds, self.seconds + 1))
        resource.setrlimit(resource.RLIMIT_AS, (self.gigabytes << 30, self.gigabytes << 30))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


@dataclass(frozen=True)
class Result:
    verdict: str | None
    seconds: float
    failure: str = ""
    """Why there is no verdict, if there is none."""


def _verdict(status: int, output: str) -> str | None:
    # A library that gives up may exit with 1 too, so the verdict must also be printed.
    verdict = VERDICTS.get(status)
    return verdict if verdict and verdict.upper() in output.split() else None


def _states(status: int, output: str) -> str | None:
    header = re.search(r"^States: (\d+)$", output, re.MULTILINE)
    return header[1] if header and status == 0 else None


@dataclass(frozen=True)
class Solver:
    name: str
    version: str
    command: Callable[[Instance, Path], list[str]]
    """It may write the formula to the given file."""
    answer: Callable[[int, str], str | None] = _verdict
    """From the exit status, and the start of the output."""

    def decide(self, instance: Instance, limits: Limits) -> Result:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                command = self.command(instance, Path(scratch, "formula.ltl"))
            except UnreadableError:
                return Result(None, 0, f"{binary.NAME} prints no formula for it")
            return _run(command, self.answer, limits, Path(scratch))


def rerail(tool: Binary) -> Solver:
    def command(instance: Instance, _formula_file: Path) -> list[str]:
        return [tool.path, "realizable", "-j1", *instance.semantics, str(instance.path)]

    return Solver(binary.NAME, tool.version(), command)


def questioners(tool: Binary) -> list[Solver]:
    """Ours and Spot's, which tell whether the formula in a file is satisfiable."""

    def solver(
        name: str, version: str, start: list[str], answers: dict[tuple[int, str], str]
    ) -> Solver:
        return Solver(
            name,
            version,
            lambda instance, _: [*start, "-F", str(instance.path)],
            lambda status, output: answers.get((status, output)),
        )

    yes, no = "satisfiable", "unsatisfiable"
    ltlfilt = [spot_commands.command("ltlfilt"), "--satisfiable", "--count"]
    return [
        solver(
            f"{binary.NAME} empty",
            tool.version(),
            [tool.path, "empty", "-j1", "-q"],
            {(1, ""): yes, (0, ""): no},
        ),
        solver("ltlfilt", spot_commands.version(), ltlfilt, {(0, "1\n"): yes, (1, "0\n"): no}),
    ]


def translators(tool: Binary) -> list[Solver]:
    """Ours and Spot's, which get the same formula and print its minimal DFA."""

    def solver(name: str, version: str, start: list[str]) -> Solver:
        def command(instance: Instance, formula_file: Path) -> list[str]:
            formula_file.write_text(instance.game.formula, encoding="utf-8")
            return [*start, "-F", str(formula_file)]

        return Solver(name, version, command, _states)

    return [
        solver(f"{binary.NAME} min", tool.version(), [tool.path, "min", "-j1", "--finite"]),
        solver("ltlf2dfa", spot_commands.version(), [spot_commands.command("ltlf2dfa")]),
    ]


def baseline(tool: Binary) -> Solver:
    return _on_formulas("baseline", tool.version(), [tool.path, "realizable", "-j1"])


def ltlsynt(algorithm: str | None) -> Solver:
    flags = [f"--algo={algorithm}"] if algorithm else []
    start = [spot_commands.command("ltlsynt"), "--realizability", *flags]
    return _on_formulas(" ".join(["ltlsynt", *flags]), spot_commands.version(), start)


def ltlfsynt() -> Solver:
    start = [spot_commands.command("ltlfsynt"), "--realizability"]
    return _on_formulas("ltlfsynt", spot_commands.version(), start)


def _on_formulas(name: str, version: str, start: list[str]) -> Solver:
    def command(instance: Instance, formula_file: Path) -> list[str]:
        game = instance.game
        formula_file.write_text(game.formula, encoding="utf-8")
        # With both lists, a name that escaped the renaming is an error, and not another game.
        signals = [f"--ins={','.join(game.inputs)}", f"--outs={','.join(game.outputs)}"]
        if instance.is_finite and instance.is_moore:
            signals.append("--semantics=moore")
        return [*start, *signals, "-F", str(formula_file)]

    return Solver(name, version, command)


def _run(
    command: list[str], answer: Callable[[int, str], str | None], limits: Limits, scratch: Path
) -> Result:
    output, errors = scratch / "output", scratch / "errors"
    with (
        output.open("w") as stdout,
        errors.open("w") as stderr,
        subprocess.Popen(command, stdout=stdout, stderr=stderr, preexec_fn=limits.impose) as child,
    ):
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    seconds = usage.ru_utime + usage.ru_stime
    if child.returncode == -signal.SIGXCPU or seconds > limits.seconds:
        return Result(None, seconds, OUT_OF_TIME)
    with output.open(errors="replace") as file:
        if verdict := answer(child.returncode, file.read(_HEADER_BYTES)):
            return Result(verdict, seconds)
    failed = binary.Run(child.returncode, "", errors.read_text(errors="replace"))
    return Result(None, seconds, failed.error_line.removeprefix(f"{command[0]}: "))
