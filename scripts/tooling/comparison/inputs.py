"""The formulas and automata to compare on."""

import argparse
import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import spot.gen

from .. import hoa
from ..errors import ScriptError
from ..families import (
    AUTOMATON_FAMILIES,
    FORMULA_FAMILIES,
    PATTERN_SET,
    automaton_pattern,
    pattern,
    persistence,
)
from ..isolate import Unfinished, isolated
from . import options
from .options import Pattern


@dataclass(frozen=True)
class Input:
    """A formula, or an automaton in HOA, or the reason why there is neither."""

    name: str
    formula: str = ""
    automaton: str = ""
    fault: str = ""


def family_members(given: Pattern, timeout: float) -> Iterator[Input]:
    """What genltl or genaut would print. A member that Spot cannot make has a fault."""
    members = list(itertools.product(*_ranges(given)))
    is_formula = given.family in FORMULA_FAMILIES

    def text(*numbers: int) -> str:
        if is_formula:
            return str(pattern(given.family, *numbers))
        return f"{automaton_pattern(given.family, *numbers).to_str()}\n"

    # Spot crashes on some parameters, such as rv-counter=0.
    texts = isolated([partial(text, *numbers) for numbers in members], timeout)
    for numbers, made in zip(members, texts, strict=True):
        name = "-".join([given.family, *map(str, numbers)])
        if isinstance(made, Unfinished):
            yield Input(name, fault=f"Spot cannot make it: {made.reason}")
        else:
            yield Input(name, formula=made) if is_formula else Input(name, automaton=made)


def _ranges(given: Pattern) -> list[range]:
    """One for each parameter. As in genltl, the first also serves for a second that is missing."""
    family, ranges = given.family, given.ranges
    count: int
    last = 0
    if family in FORMULA_FAMILIES:
        count = spot.gen.ltl_pattern_argc(FORMULA_FAMILIES[family])
        last = spot.gen.ltl_pattern_max(FORMULA_FAMILIES[family])  # 0 if there is no last one.
    elif family in AUTOMATON_FAMILIES:
        count = spot.gen.aut_pattern_argc(AUTOMATON_FAMILIES[family])
    else:
        known = ", ".join(sorted(FORMULA_FAMILIES | AUTOMATON_FAMILIES))
        raise ScriptError(f"--pattern: Spot has no family {family!r}, but these: {known}")
    if last and not ranges:
        return [range(1, last + 1)]
    if not 1 <= len(ranges) <= count or (last and not 1 <= ranges[0][0] <= ranges[0][-1] <= last):
        example = ",".join([f"1..{last or 4}"] * count)
        raise ScriptError(f"--pattern: expected a range such as {family}={example}")
    return (ranges * count)[:count]


def gather(args: argparse.Namespace) -> Iterator[Input]:
    yield from (Input(formula, formula) for formula in args.formula)
    for path in args.formulas:
        try:
            lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
        except OSError as error:
            yield _unreadable(path, error)
            continue
        formulas = (line.strip() for line in lines)
        yield from (Input(text, text) for text in formulas if text and not text.startswith("#"))
    pattern_set = [options.pattern(option.removeprefix("--")) for option in PATTERN_SET]
    for given in args.pattern + pattern_set * args.pattern_set:
        yield from family_members(given, args.step_timeout)
    rng = random.Random(args.seed)
    for formula in (persistence(rng) for _ in range(args.persistence)):
        yield Input(formula, formula)
    for path in hoa.expand(args.files):
        try:
            yield from (Input(label, automaton=text) for label, text in hoa.load(path))
        except OSError as error:
            yield _unreadable(path, error)


def _unreadable(path: Path, error: OSError) -> Input:
    return Input(str(path), fault=error.strerror or str(error))
