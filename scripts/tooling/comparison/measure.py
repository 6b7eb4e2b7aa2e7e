"""Runs each tool on one input."""

import enum
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..binary import Binary
from ..isolate import Unfinished, isolate
from ..spotlib import read
from . import routes
from .inputs import Input
from .routes import Built, Pipelines
from .size import Size, size
from .timing import timed


class Tool(enum.Enum):
    """The value is the title. The name, in lower case, starts the tool's columns in the CSV."""

    INPUT = "input"
    SPOT = "Spot's best"
    SPOT_SAT = "Spot SAT"
    MIN = "rerail-hoa min"
    FORMULA = "min -f"
    DPW = "min --dpw"
    EXACT = "min --exact"
    SPOT_SAT_STATES = "Spot SAT -S"
    EXACT_STATES = "min --exact -S"


# Each exact search of ours, with the search of Spot's that answers the same question.
RIVALS = {Tool.EXACT: Tool.SPOT_SAT, Tool.EXACT_STATES: Tool.SPOT_SAT_STATES}
_SAT_ROUTES = {Tool.SPOT_SAT: routes.SAT_MINIMIZE, Tool.SPOT_SAT_STATES: routes.SAT_MINIMIZE_STATES}
_FLAGS = {Tool.DPW: ["--dpw"], Tool.EXACT: ["--exact"], Tool.EXACT_STATES: ["--exact", "-S"]}


class Status(enum.Enum):
    OK = "ok"
    TIMEOUT = "timeout"
    FAILED = "failed"
    NOT_RUN = "not run"


@dataclass(frozen=True)
class Result:
    status: Status
    size: Size | None = None
    seconds: float | None = None
    """After a timeout, the limit."""
    message: str = ""
    lower_bound: int | None = None
    proven: bool | None = None
    route: str = ""
    """Which of Spot's routes gave the size."""


@dataclass(frozen=True)
class Row:
    source: Input
    results: dict[Tool, Result]


@dataclass(frozen=True)
class Bench:
    binary: Binary
    tools: list[Tool]
    count_sink: bool
    sat_timeout: float
    timeout: float

    def row(self, source: Input, announce: Callable[[Tool], None], *, with_sat: bool) -> Row:
        results = dict.fromkeys(self.tools, Result(Status.NOT_RUN))
        if source.fault:
            return Row(
                source, results | {self.tools[0]: Result(Status.FAILED, message=source.fault)}
            )
        # ltl2tgba reads a formula from each line.
        formula = " ".join(source.formula.splitlines())
        from_formula = Pipelines(formula, self.timeout)
        automaton, smallest = source.automaton, ""
        for tool in self.tools:
            announce(tool)
            if tool is Tool.INPUT and formula:
                translated = from_formula.run(routes.TRANSLATE)
                results[tool] = self._spot(translated, self.timeout)
                automaton = translated.automaton if isinstance(translated, Built) else ""
            elif tool is Tool.INPUT:
                # Even if Spot cannot read the file, rerail-hoa may.
                results[tool] = self._count(automaton)
            elif tool is Tool.SPOT and (automaton or formula):
                results[tool], smallest = self._best(self._routes(from_formula, automaton))
            elif tool in _SAT_ROUTES and smallest and with_sat:
                minimized = Pipelines(smallest, self.sat_timeout).run(_SAT_ROUTES[tool])
                results[tool] = self._spot(minimized, self.sat_timeout)
            elif tool in RIVALS and smallest and with_sat:
                # The same start and the same limit as Spot's search.
                bench = replace(self, timeout=self.sat_timeout)
                results[tool] = bench._rerail(smallest, tool, is_formula=False)
            elif tool is Tool.FORMULA and formula:
                results[tool] = self._rerail(formula, tool, is_formula=True)
            elif tool in (Tool.MIN, Tool.DPW) and automaton:
                results[tool] = self._rerail(automaton, tool, is_formula=False)
            elif tool is Tool.DPW and smallest:
                results[tool] = self._rerail(formula, tool, is_formula=True)
        return Row(source, results)

    def _routes(self, from_formula: Pipelines, automaton: str) -> dict[str, Built | Unfinished]:
        outcomes: dict[str, Built | Unfinished] = {}
        if automaton:
            from_automaton = Pipelines(automaton, self.timeout)
            outcomes |= {route: from_automaton.run(route) for route in routes.FROM_AUTOMATON}
        if from_formula.text:
            outcomes |= {route: from_formula.run(route) for route in routes.FROM_FORMULA}
        return outcomes

    def _best(self, outcomes: dict[str, Built | Unfinished]) -> tuple[Result, str]:
        """The smallest automaton, and as its time that of the quickest route. Both favour Spot."""
        results = {route: self._spot(outcome, self.timeout) for route, outcome in outcomes.items()}
        states = {route: result.size.states for route, result in results.items() if result.size}
        if not states:
            return min(results.values(), key=lambda result: result.status is Status.FAILED), ""
        built = {route: made for route, made in outcomes.items() if isinstance(made, Built)}
        best = min(states, key=states.__getitem__)
        quickest = min(made.seconds for made in built.values())
        return replace(results[best], seconds=quickest, route=best), built[best].automaton

    def _spot(self, outcome: Built | Unfinished, timeout: float) -> Result:
        if isinstance(outcome, Built):
            return replace(self._count(outcome.automaton), seconds=outcome.seconds)
        if outcome.timed_out:
            return Result(Status.TIMEOUT, seconds=timeout)
        return Result(Status.FAILED, message=outcome.reason)

    def _rerail(self, text: str, tool: Tool, *, is_formula: bool) -> Result:
        command = [self.binary.path, "min", "--jobs=1", *_FLAGS.get(tool, [])]
        command += ["-C"] * self.count_sink + ["-F", "-"] * is_formula
        # The statistics replace the automaton, whose colors must be counted, so it takes two runs.
        done = timed([*command, "--stats=%r %b %o %s"], text, self.timeout)
        run = done.run
        if run.status is None:
            return Result(Status.TIMEOUT, seconds=self.timeout)
        if run.status != 0 or not run.output:
            return Result(Status.FAILED, message=run.error_line)
        seconds, bound, met, states = run.output.split()[:4]
        result = self._count(timed(command, text, self.timeout).run.output)
        # From a formula, the text can be far larger than anything that Spot could read in time.
        if is_formula and result.status is not Status.OK:
            result = Result(Status.OK, Size(int(states), None))
        result = replace(result, seconds=done.step_seconds(float(seconds)))
        if tool in _FLAGS:
            return replace(result, lower_bound=int(bound), proven=met == "1")
        return result

    def _count(self, text: str) -> Result:
        counted = isolate(lambda: size(read(text), self.count_sink), self.timeout, cpu_time=True)
        if isinstance(counted, Unfinished):
            return Result(Status.FAILED, message=counted.reason)
        return Result(Status.OK, counted)
