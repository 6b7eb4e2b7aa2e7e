"""Random formulas in each of Spot's syntaxes, against Spot's own translation."""

from collections.abc import Iterator
from functools import partial

import spot

from . import checks
from .streams import Streams
from .trials import Case, Trial, trial

SYNTAXES = ["spot", "parenthesized", "spin", "utf8", "wring", "lbt"]
_PROPOSITIONS = ["a", "b2", "Fc", "d e"]


def trials(streams: Streams, count: int, seed: int) -> Iterator[Trial]:
    generator = spot.randltl(_PROPOSITIONS, count, seed=seed, tree_size=(6, 16), simplify=0)
    for index, formula in enumerate(generator):
        syntax = SYNTAXES[index % len(SYNTAXES)]
        # Neither has a way to quote a name.
        if syntax in ("spin", "wring"):
            formula = spot.relabel(formula, spot.Pnn)
        text = spell(formula, syntax)
        reference = spot.translate(formula, "generic", "deterministic").to_str()
        output = streams.single(["min", *["--lbt"] * (syntax == "lbt"), "-f", text], "")
        check = partial(checks.minimized, reference)
        yield trial(f"min -f, {syntax}", Case(text, reference), output, check)


def spell(formula: spot.formula, syntax: str) -> str:
    if syntax == "parenthesized":
        return str(formula.to_str("spot", True))
    return str(formula.to_str(syntax))
