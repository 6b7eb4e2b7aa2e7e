"""Exact comparisons of languages. Nothing here samples.

Level i of a rerailing automaton holds the words with a run of dominating color i or more. It is
the same graph, read as a nondeterministic co-Büchi automaton. A word is accepted if its greatest
level is even, and the same goes for a chain. Falling levels L(0), L(1), ... thus give the language
R exactly if

    R is within L(0),
    L(i) less R is within L(i+1) for each even i, and
    L(i) and R together are within L(i+1) for each odd i,

with the empty language after the last level. An inclusion holds if the larger side wins the
simulation game. Otherwise Spot determinizes that side, which settles it either way. The game is
what makes the Kuperberg-Skrzypczak automata feasible: they have no small deterministic form.
"""

import functools
import itertools
import re

import buddy
import spot

from ..spotlib import Automaton, blank, copy, flatten, read
from .simulation import simulates

_EXTENSION = re.compile(r"^[Aa]cc-extension:\s*rerailing", re.MULTILINE)


class WrongError(Exception):
    """The output of rerail-hoa is not what it should be."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise WrongError(fault)


def claims_rerailing(text: str) -> bool:
    return _EXTENSION.search(text) is not None


def language(text: str) -> Automaton:
    """An ordinary automaton for an input. One that claims to be rerailing is determinized."""
    automaton = read(_EXTENSION.sub("", text))
    if not claims_rerailing(text):
        return automaton if automaton.is_existential() else _without_alternation(automaton)
    if spot.is_deterministic(automaton):
        return automaton
    chain = [*map(determinize, levels(automaton)), nothing(automaton)]
    bands = [
        spot.product(chain[i], spot.dualize(chain[i + 1])) for i in range(0, len(chain) - 1, 2)
    ]
    return functools.reduce(spot.product_or, bands)


def _without_alternation(automaton: Automaton) -> Automaton:
    spot.check_strength(automaton)
    return spot.remove_alternation(automaton)


def nothing(like: Automaton) -> Automaton:
    return blank(like, 1)


def everything(like: Automaton) -> Automaton:
    result = blank(like, 1)
    result.set_acceptance(0, spot.acc_code.t())
    result.new_edge(0, 0, buddy.bddtrue)
    return result


def levels(rerailing: Automaton) -> list[Automaton]:
    sets = rerailing.num_sets()
    if rerailing.get_acceptance() != spot.acc_code.parity_min_even(sets):
        raise ValueError("levels need the acceptance `parity min even`")
    flat = flatten(rerailing)
    # An unmarked edge is above all colors.
    colors = [min(edge.acc.sets(), default=sets) for edge in flat.edges()]
    rejecting, safe = spot.mark_t([0]), spot.mark_t([])
    result = []
    for least in range(max(colors, default=0) + 1):
        level = copy(flat)
        level.set_co_buchi()
        for edge, color in zip(level.edges(), colors, strict=True):
            edge.acc = rejecting if color < least else safe
        result.append(level)
    return result


def determinize(automaton: Automaton) -> Automaton:
    if spot.is_deterministic(automaton):
        return automaton
    if automaton.acc().is_co_buchi():
        result = spot.to_dca(automaton)
    else:
        result = spot.postprocess(automaton, "generic", "deterministic", "low")
    assert spot.is_deterministic(result)
    return result


def complement(automaton: Automaton) -> Automaton:
    return spot.dualize(determinize(automaton))


def word_outside(small: Automaton, large: Automaton) -> str | None:
    """A word of `small` that `large` rejects, if there is one."""
    if not spot.is_deterministic(large) and simulates(large, small):
        return None
    rest = spot.product(small, complement(large))
    return None if rest.is_empty() else _some_word(rest)


def _some_word(automaton: Automaton) -> str:
    word = automaton.accepting_word()
    word.simplify()
    return str(word)


def require_within(small: Automaton, large: Automaton, fault: str) -> None:
    word = word_outside(small, large)
    require(word is None, f"{fault} {word}")


def require_equal(output: Automaton, reference: Automaton) -> None:
    require_within(output, reference, "wrongly accepts")
    require_within(reference, output, "wrongly rejects")


def require_levels_give(chain: list[Automaton], reference: Automaton) -> None:
    """The inclusions of the module's docstring. `chain` starts at level 0, and falls."""
    require_within(reference, chain[0], "has no run on")
    for index, (level, above) in enumerate(itertools.pairwise(chain)):
        is_odd = index % 2 == 1
        # Two stronger claims come first. One spares a branching reference its complement, and the
        # other spares the game its third automaton.
        if not is_odd and not spot.is_deterministic(reference) and simulates(above, level):
            continue
        side = reference if is_odd else complement(reference)
        if not simulates(above, side):
            fault = "wrongly rejects" if is_odd else "wrongly accepts"
            require_within(spot.product(level, side), above, fault)
    if len(chain) % 2 == 1:
        require_within(chain[-1], reference, "wrongly accepts")
    else:
        require_within(spot.product(chain[-1], reference), nothing(reference), "wrongly rejects")


def require_alternating_equal(output: Automaton, reference: Automaton) -> None:
    """Reads an output as a tool does that ignores `acc-extension:`."""
    if output.is_existential():
        require_equal(output, reference)
        return
    # Spot cannot remove this alternation. But a minimal rerailing automaton and its dual are
    # history-deterministic, so a right output wins both games.
    require(simulates(output, reference), "does not simulate the input")
    require(
        simulates(spot.dualize(output), complement(reference)),
        "its dual does not simulate the input's complement",
    )
