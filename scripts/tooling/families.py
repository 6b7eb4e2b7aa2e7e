"""Spot's families of formulas and automata.

Each automaton gets its own BDD dictionary, so that its text does not depend on those before it.
"""

import spot
import spot.gen

from .spotlib import Automaton, Formula

PATTERNS: dict[str, int] = {
    spot.gen.ltl_pattern_name(family): family
    for family in range(spot.gen.LTL_BEGIN, spot.gen.LTL_END)
    if spot.gen.ltl_pattern_argc(family) == 1
}


def pattern(family: str, n: int) -> Formula:
    """What `genltl --FAMILY=N` prints."""
    return spot.gen.ltl_pattern(PATTERNS[family], n)


def translate(formula: Formula, acceptance: str = "parity") -> Automaton:
    """What `ltl2tgba -D -P` prints, by default."""
    automaton = spot.translate(formula, acceptance, "deterministic", dict=spot.make_bdd_dict())
    automaton.set_name(str(formula))
    return automaton


def ks_history_deterministic(n: int) -> Automaton:
    """Kuperberg and Skrzypczak's co-Büchi automaton, exponentially smaller than any DPW."""
    return spot.gen.aut_pattern(spot.gen.AUT_KS_NCA, n, spot.make_bdd_dict())


def ks_deterministic(n: int) -> Automaton:
    return spot.to_dca(ks_history_deterministic(n))
