"""Shows that the judge can fail: it must reject an output with one edge changed."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import spot

from ..binary import Run
from ..spotlib import read
from . import checks
from .languages import require
from .streams import Streams
from .trials import Status, Trial, judge

# In these outputs each edge of the greatest color is a loop, and decides the word that stays on it.
# The last input is nondeterministic, so it takes the path through the simulation game.
_CASES = [
    ("GFa -> GFb", ("parity", "deterministic"), False),
    ("GFa & GFb", ("parity", "deterministic"), True),
    ("FGa | FGb", ("cobuchi", "small"), True),
]


def trials(streams: Streams) -> Iterator[Trial]:
    sources = [f"{spot.translate(formula, *how).to_str()}\n" for formula, how, _ in _CASES]
    outputs: list[str | Run] = streams.automata(["min"], sources)
    for (formula, _, branches), source, output in zip(_CASES, sources, outputs, strict=True):
        for check in (checks.minimized, checks.alternating):
            test = partial(_catches_changes, partial(check, source), branches)
            yield Trial("self-test", formula, partial(judge, test, source, output))


def _catches_changes(check: Callable[[str], None], branches: bool, output: str) -> None:
    check(output)
    require(spot.is_deterministic(read(output)) != branches, "the output has another shape")
    top = max(map(int, re.findall(r"\{(\d+)\}", output)))
    for mark in re.finditer(rf"\{{{top}\}}", output):
        changed = f"{output[: mark.start()]}{{{top - 1}}}{output[mark.end() :]}"
        outcome = judge(check, "", changed)
        require(outcome.status is Status.FAILED, f"the judge let this pass:\n{changed}")
        require("cannot read" not in outcome.reason, f"caught for its syntax: {outcome.reason}")
