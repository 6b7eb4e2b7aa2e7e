"""`--dpw` and `--exact` against Spot, on languages that need more than the rerailing bound."""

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
# Each needs more states than its minimal automaton has, and is small enough for Spot's SAT search.
WITH_GAP = [GAP, f"!({GAP})"]
WITH_GAP_ON_STATES = ["GFa & GFb", "GFa -> GFb", "FGa | G(b -> Fc)"]
# Spot's search can take minutes for more states than this.
MOST_STATES = 3


def trials(streams: Streams, count: int, seed: int) -> Iterator[Trial]:
    rng = random.Random(seed)
    texts = [persistence(rng) for _ in range(count)]
    for text, check in [(GAP, _has_gap), *((text, _is_no_larger) for text in texts)]:
        output = streams.single(["min", "--dpw", "-f", text], "")
        case = Case(text, spot.translate(text).to_str())
        yield trial("min --dpw, size", case, output, partial(check, text))
    tiny = sorted({_tiny(rng) for _ in range(count // 10)})
    for flags, known in (([], WITH_GAP), (["-S"], WITH_GAP_ON_STATES)):
        for text in known + tiny:
            output = streams.single(["min", "--exact", "-C", *flags, "-f", text], "")
            case = Case(text, spot.translate(text).to_str())
            check = partial(_is_minimal, text, state_based=bool(flags))
            yield trial(" ".join(["min --exact", *flags]), case, output, check)


def _tiny(rng: random.Random) -> str:
    """A formula for up to three colors, whose automata have a few states."""
    bodies = ["a", "b", "!a", "(a xor Xa)", "(a | Xb)", "(a <-> b)"]
    left, right = (rng.choice(["FG", "GF"]) + body for body in rng.sample(bodies, 2))
    return f"{left} {rng.choice('&|')} {right}"


def _is_minimal(formula: str, output: str, *, state_based: bool) -> None:
    """Spot's SAT search finds no automaton with a state less, or with as many as it can try."""
    result = read(output)
    require(spot.is_deterministic(result) and spot.is_complete(result), "not a complete DPW")
    require(not state_based or bool(result.prop_state_acc()), "the marks are not on states")
    require_equal(result, read(spot.translate(formula, "parity", "deterministic").to_str()))
    require(hoa.header(output, "minimality") == "proven", "not proven minimal")

    def finds(states: int) -> bool:
        found = spot.sat_minimize(result, states=states, state_based=state_based, colored=True)
        # Spot may leave out the sink, which counts here.
        return bool(found) and spot.complete(found).num_states() <= states

    size = result.num_states()
    fewer = min(size - 1, MOST_STATES)
    require(fewer == 0 or not finds(fewer), f"Spot's SAT search does it with {fewer} states")
    require(size > MOST_STATES or finds(size), f"Spot's SAT search cannot do it with {size} states")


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
    require(sizes == ("4", "4"), f"the bound and the states are {sizes}")
    given = spot.translate(formula, "cobuchi", "deterministic")
    minimized = [spot.sat_minimize(given, acc="co-Buchi", states=states) for states in (3, 4)]
    require(
        minimized[0] is None and minimized[1] is not None,
        "Spot's SAT search does not need 4 states",
    )
