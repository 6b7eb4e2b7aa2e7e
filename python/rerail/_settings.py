"""The keywords that many calls share."""

import operator
import sys
from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from . import _native
from ._messages import Error

T = TypeVar("T")


class Game(NamedTuple):
    """What a call says about its game. Each None is left to the specification."""

    inputs: list[str] | None
    outputs: list[str] | None
    unobservable: list[str]
    is_moore: bool | None


class Settings(NamedTuple):
    """What the native module reads for a call."""

    max_states: int = _native.MAX_STATES
    threads: int = 1
    budget: int = _native.BUDGET
    complete: bool = False
    trust: bool = False
    explain: bool = False
    finite: bool = False
    is_next_strong: bool | None = None
    filename: str | None = None

    def reading(self, finite: bool, next: str | None = None) -> "Settings":
        """The same, for formulas about these traces."""
        if next is not None and not finite:
            raise Error("next needs finite=True, since an infinite word has no last step")
        meanings = {"weak": False, "strong": True}
        is_strong = None if next is None else choice("next", next, meanings)
        return self._replace(finite=bool(finite), is_next_strong=is_strong)

    def but(
        self, max_states: int | None = None, threads: int | None = None, budget: int | None = None
    ) -> "Settings":
        """The same, with those numbers that are given."""
        return self._replace(
            max_states=_count("max_states", max_states, self.max_states, least=0),
            threads=min(_count("threads", threads, self.threads, least=1), 256),
            budget=_count("budget", budget, self.budget, least=0),
        )

    def lasting(self) -> "Settings":
        """What a result keeps for the calls that are made on it."""
        return Settings(self.max_states, self.threads)


def _count(keyword: str, value: int | None, default: int, least: int) -> int:
    if value is None:
        return default
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{keyword} must be an integer, not {value!r}") from None
    if number < least:
        raise Error(f"{keyword} must be at least {least}, not {number}")
    return min(number, sys.maxsize)


def choice(keyword: str, value: str, meanings: Mapping[str, T]) -> T:
    """Case does not matter, nor whether words are joined by a blank, `-` or `_`."""

    def key(text: str) -> str:
        return "".join(filter(str.isalnum, text.lower().replace("ü", "u")))

    for name, meaning in meanings.items():
        if isinstance(value, str) and key(name) == key(value):
            return meaning
    raise Error(f"{keyword} must be one of {', '.join(map(repr, meanings))}, not {value!r}")


def is_moore(semantics: str | None) -> bool | None:
    if semantics is None:
        return None
    return choice("semantics", semantics, {"mealy": False, "moore": True})
