"""Formulas with past operators and bounds, which Spot judges after a rewriting.

Each past subformula gets a new proposition, and a rule that gives its value at each step from that
at the step before. Removing those propositions from Spot's automaton leaves the language.
"""

import random
from collections.abc import Iterator
from functools import partial

import spot

from . import checks
from .streams import Streams
from .trials import Case, Trial, trial

_UNARY = ["!", "X", "F", "G", "G", "Y", "Y", "Z", "O", "H", "O[]", "H[]"]
_BINARY = ["&", "|", "->", "<->", "U", "S", "S", "T", "S[]", "U[]", "R[]"]


class Rewriting:
    """Draws a formula in our syntax, together with its twin for Spot."""

    def __init__(self, rng: random.Random) -> None:
        self._rng = rng
        self.rules: list[str] = []

    def draw(self, size: int) -> tuple[str, str]:
        if size == 1:
            name = self._rng.choice("abc")
            return name, name
        first = self._rng.randrange(2)
        bounds = first, first + self._rng.randrange(3)
        if size == 2 or self._rng.random() < 0.5:
            operator, left, left_twin = self._rng.choice(_UNARY), "", ""
            right, right_twin = self.draw(size - 1)
        else:
            operator, split = self._rng.choice(_BINARY), self._rng.randrange(1, size - 1)
            (left, left_twin), (right, right_twin) = self.draw(split), self.draw(size - 1 - split)
        spelled = operator.replace("[]", "[{}:{}]".format(*bounds))
        return f"({left} {spelled} {right})", self._twin(operator, bounds, left_twin, right_twin)

    def _twin(self, operator: str, bounds: tuple[int, int], left: str, right: str) -> str:
        duals = {"Z": "Y", "H": "O", "T": "S", "R": "U"}
        if operator[0] in duals:
            dual = duals[operator[0]] + operator[1:]
            return f"!{self._twin(dual, bounds, left and f'!{left}', f'!{right}')}"
        if operator.endswith("[]"):
            twin = right
            for step in reversed(range(bounds[1])):
                moved = f"X{twin}" if operator[0] == "U" else self._twin("Y", bounds, "", twin)
                twin = f"({right if step >= bounds[0] else 0} | {left or 1} & {moved})"
            return twin
        if operator not in ("Y", "O", "S"):
            return f"({left} {operator} {right})"
        before = f"p{len(self.rules)}"
        now = right if operator == "Y" else f"({right} | {left or 1} & {before})"
        self.rules.append(f"!{before} & G(X {before} <-> {now})")
        return f"({before})" if operator == "Y" else now


def trials(streams: Streams, count: int, seed: int) -> Iterator[Trial]:
    for index in range(count):
        rewriting = Rewriting(random.Random(f"{seed} {index}"))
        text, twin = rewriting.draw(2 + index % 4)
        frame = ["{}", "G(a -> {})", "G F {}", "G({} -> F c)", "G(b <-> {})"][index % 5]
        text, twin = frame.format(text), " & ".join([f"({frame.format(twin)})", *rewriting.rules])
        output = streams.single(["min", "-f", text], "")
        check = partial(_check, twin, len(rewriting.rules))
        yield trial(
            "min -f, past operators", Case(text, spot.translate("1").to_str()), output, check
        )


def _check(twin: str, count: int, output: str) -> None:
    remover = spot.remove_ap()
    for index in range(count):
        remover.add_ap(f"p{index}")
    checks.minimized(remover.strip(spot.translate(twin, "low")).to_str(), output)
