"""Families of formulas and automata, most of them Spot's.

Each automaton gets a new BDD dictionary, so that its text does not depend on those before it.
"""

import random

import spot
import spot.gen

from .paths import ROOT
from .spotlib import Automaton, Formula

# Options of genltl: the members of its families that `ltl2tgba -D -P` translates quickly.
PATTERN_SET = (ROOT / "scripts" / "pattern-set.txt").read_text().split()

FORMULA_FAMILIES: dict[str, int] = {
    spot.gen.ltl_pattern_name(family): family
    for family in range(spot.gen.LTL_BEGIN, spot.gen.LTL_END)
}
AUTOMATON_FAMILIES: dict[str, int] = {
    spot.gen.aut_pattern_name(family): family
    for family in range(spot.gen.AUT_BEGIN, spot.gen.AUT_END)
}


def pattern(family: str, *numbers: int) -> Formula:
    """What `genltl --FAMILY=N` or `genltl --FAMILY=N,M` prints."""
    return spot.gen.ltl_pattern(FORMULA_FAMILIES[family], *numbers)


def automaton_pattern(family: str, *numbers: int) -> Automaton:
    """What `genaut --FAMILY=N` or `genaut --FAMILY=N,M` prints."""
    return spot.gen.aut_pattern(AUTOMATON_FAMILIES[family], *numbers, dict=spot.make_bdd_dict())


def translate(formula: Formula, acceptance: str = "parity") -> Automaton:
    """What `ltl2tgba -D -P` prints, by default."""
    automaton = spot.translate(formula, acceptance, "deterministic", dict=spot.make_bdd_dict())
    automaton.set_name(str(formula))
    return automaton


def ks_history_deterministic(n: int) -> Automaton:
    """Kuperberg and Skrzypczak's co-Büchi automaton, exponentially smaller than any DPW."""
    return automaton_pattern("ks-nca", n)


def ks_deterministic(n: int) -> Automaton:
    return spot.to_dca(ks_history_deterministic(n))


def persistence(rng: random.Random) -> str:
    """A random formula `FG… | FG… | FG…`, with X and xor inside."""
    names = rng.choice(["ab", "ab", "abc"])

    def inside(depth: int) -> str:
        if depth == 0 or rng.random() < 0.15:
            return rng.choice(["", "", "!"]) + rng.choice(["", "", "X", "XX"]) + rng.choice(names)
        operator = rng.choice(["X", "xor", "xor", "<->", "&", "|"])
        left = "" if operator == "X" else inside(depth - 1)
        return f"({left} {operator} {inside(depth - 1)})"

    return " | ".join(f"FG({inside(rng.choice([1, 1, 2]))})" for _ in range(3))
