"""`--dpw` against Spot, on languages that need more states than their minimal automaton has."""

import random
from collections.abc import Iterator
from functools import partial

import spot

from .. import hoa
from ..families import persistence
from ..spotlib import Automaton, read
from .languages import require, require_equal
from .streams import Streams
from .trials import Case, Trial, trial

# The README says that every deterministic parity automaton for this is larger than the minimal one.
GAP = "FGb | FG((u -> !d & X(!u W d)) & (d -> X(!d W u)))"


def trials(streams: Streams, count: int, seed: int) -> Iterator[Trial]:
    rng = random.Random(seed)
    texts = [persistence(rng) for _ in range(count)]
    for text, check in [(GAP, _has_gap), *((text, _is_no_larger) for text in texts)]:
        output = streams.single(["min", "--dpw", "-f", text], "")
        case = Case(text, spot.translate(text).to_str())
        yield trial("min --dpw, size", case, output, partial(check, text))


def _size(automaton: Automaton) -> int:
    """Without the states that accept nothing, as we count."""
    info = spot.scc_info(automaton)
    info.determine_unknown_acceptance()
    states = range(automaton.num_states())
    return max(1, sum(info.reachable_state(q) and info.is_useful_state(q) for q in states))


def _is_no_larger(formula: str, output: str) -> None:
    direct = spot.translate(formula, "parity", "deterministic")
    by_cycles = spot.acd_transform(spot.translate(formula, "generic", "deterministic", "medium"))
    generic = spot.translate(formula, "generic", "deterministic")
    by_generic = spot.postprocess(generic, "parity", "deterministic")
    result, best = read(output), min(map(_size, [direct, by_cycles, by_generic]))
    require(result.num_states() <= best, f"{result.num_states()} states, and Spot has {best}")
    require_equal(result, read(direct.to_str()))


def _has_gap(formula: str, output: str) -> None:
    """A parity automaton for a co-Büchi language can be marked as co-Büchi, so Spot tries those."""
    _is_no_larger(formula, output)
    sizes = (hoa.header(output, "lower-bound"), hoa.header(output, "States"))
    require(sizes == ("3", "4"), f"the bound and the states are {sizes}")
    given = spot.translate(formula, "cobuchi", "deterministic")
    minimized = [spot.sat_minimize(given, acc="co-Buchi", states=states) for states in (3, 4)]
    require(
        minimized[0] is None and minimized[1] is not None,
        "Spot's SAT search does not need 4 states",
    )
