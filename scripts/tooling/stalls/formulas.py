"""The formulas to try: random ones, and families that grow with one number."""

import random
from collections.abc import Callable
from functools import partial

import spot.gen

Family = Callable[[int], str]

# Each operator is listed as often as it should be drawn. `GF` and `FG` count as two nodes.
UNARY = ["!", "X", "X", "X", "F", "F", "G", "G", "GF", "FG"]
BINARY = ["U", "U", "W", "W", "R", "R", "M", "M", "&", "&", "|", "|", "->", "<->", "xor"]
SIZES = [*range(1, 17), 18, 20, 24, 32, 48, 64]


def random_formulas(count: int, seed: int) -> list[str]:
    """Different formulas of 10 to 24 nodes over four propositions."""
    rng = random.Random(seed)
    distinct: dict[str, None] = {}
    while len(distinct) < count:
        distinct[_random(rng, rng.randint(10, 24))] = None
    return list(distinct)


def _random(rng: random.Random, size: int) -> str:
    if size == 1:
        return rng.choice("abcd")
    if size == 2 or rng.random() < 0.55:
        operator = rng.choice([unary for unary in UNARY if len(unary) < size])
        return f"{operator}({_random(rng, size - len(operator))})"
    left = rng.randint(1, size - 2)
    return f"({_random(rng, left)}) {rng.choice(BINARY)} ({_random(rng, size - 1 - left)})"


def families() -> dict[str, tuple[Family, list[int]]]:
    """Each family by its name, with the numbers to try in ascending order."""
    of_spot: dict[str, tuple[Family, list[int]]] = {}
    for pattern in range(spot.gen.LTL_BEGIN, spot.gen.LTL_END):
        if spot.gen.ltl_pattern_argc(pattern) == 1:
            # A family with a last member is a list of unrelated formulas.
            last = spot.gen.ltl_pattern_max(pattern)
            numbers = list(range(1, last + 1)) if last else SIZES
            of_spot[spot.gen.ltl_pattern_name(pattern)] = (partial(_pattern, pattern), numbers)
    beyond_spot: dict[str, Family] = {
        "fg-xor-xn": lambda n: f"FG(a xor X[{n}]a)",
        "patrol": partial(_nested, "GF", "& F"),
        "patrol-x": partial(_nested, "GF", "& XF"),
        "patrol-dual": partial(_nested, "FG", "| G"),
        "patrol-dual-x": partial(_nested, "FG", "| XG"),
    }
    return of_spot | {name: (family, SIZES) for name, family in beyond_spot.items()}


def _pattern(pattern: int, n: int) -> str:
    return str(spot.gen.ltl_pattern(pattern, n))


def _nested(outer: str, link: str, n: int) -> str:
    return outer + f" {link}".join(f"(p{place}" for place in range(1, n + 1)) + ")" * n
