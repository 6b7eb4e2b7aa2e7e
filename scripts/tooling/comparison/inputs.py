"""The formulas and automata to compare on."""

import argparse
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import spot.gen

from .. import hoa
from ..families import PATTERNS, pattern


@dataclass(frozen=True)
class Input:
    """A formula, or an automaton in HOA, or the reason why there is neither."""

    name: str
    formula: str = ""
    automaton: str = ""
    fault: str = ""


def family_members(text: str) -> list[Input]:
    """The argument of --pattern: `and-gf=1..4`, `and-gf=3`, or a finite family's name alone."""
    found = re.fullmatch(r"([\w-]+)(?:=(\d+)(?:\.\.(\d+))?)?", text)
    if not found or found[1] not in PATTERNS:
        raise argparse.ArgumentTypeError(
            f"expected NAME=N or NAME=N..M, with NAME one of {', '.join(sorted(PATTERNS))}"
        )
    family = found[1]
    count = spot.gen.ltl_pattern_max(PATTERNS[family])  # 0 if there is no last one.
    first, last = int(found[2] or 1), int(found[3] or found[2] or count)
    if not 1 <= first <= last <= (count or last):
        raise argparse.ArgumentTypeError(f"expected a range such as {family}=1..{count or 4}")
    return [Input(f"{family}-{n}", str(pattern(family, n))) for n in range(first, last + 1)]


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
    for members in args.pattern:
        yield from members
    for path in hoa.expand(args.files):
        try:
            yield from (Input(label, automaton=text) for label, text in hoa.load(path))
        except OSError as error:
            yield _unreadable(path, error)


def _unreadable(path: Path, error: OSError) -> Input:
    return Input(str(path), fault=error.strerror or str(error))
