"""Ultimately periodic words, and finite traces."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from . import _native
from ._messages import Error

Letter = Iterable[str] | Mapping[str, object]


class Word:
    """A prefix, and then a cycle for ever. Each letter is the set of the propositions that hold.

    `str` gives Spot's syntax, as in `a & !b; cycle{!a & b}`. `Word(letters)` is a finite trace,
    which has no cycle, and can be iterated.
    """

    __slots__ = ("_cycle", "_prefix", "_text")

    def __init__(self, prefix: Iterable[Letter], cycle: Iterable[Letter] | None = None) -> None:
        self._prefix = tuple(map(_holding, prefix))
        self._cycle = () if cycle is None else tuple(map(_holding, cycle))
        self._text: str | None = None
        if cycle is not None and not self._cycle:
            raise Error("the cycle of a word needs a letter")
        if not self._prefix and not self._cycle:
            raise Error("a finite trace needs a letter")

    @property
    def prefix(self) -> tuple[frozenset[str], ...]:
        """The letters that come once."""
        return self._prefix

    @property
    def cycle(self) -> tuple[frozenset[str], ...]:
        """The letters that repeat."""
        return self._cycle

    def __iter__(self) -> Iterator[frozenset[str]]:
        if self._cycle:
            raise TypeError("an infinite word cannot be iterated; take its prefix and its cycle")
        return iter(self._prefix)

    def __eq__(self, other: object) -> bool:
        """Whether the two are written alike. `a; cycle{a}` and `cycle{a}` are not."""
        if not isinstance(other, Word):
            return NotImplemented
        return (self._prefix, self._cycle) == (other._prefix, other._cycle)

    def __hash__(self) -> int:
        return hash((self._prefix, self._cycle))

    def __str__(self) -> str:
        return self._text or spelled(self, sorted(set().union(*self._prefix, *self._cycle)))

    def __repr__(self) -> str:
        return f"<rerail.Word: {self}>"


def _holding(letter: Letter) -> frozenset[str]:
    return frozenset(_native.holding(letter))


def spelled(word: Word, names: Sequence[str]) -> str:
    """With a value for each of the `names`, since Spot's syntax leaves the others open."""
    return _native.spell_word(list(map(set, word.prefix)), list(map(set, word.cycle)), names)


def from_lasso(lasso: tuple[list[list[str]], list[list[str]], str] | None) -> Word | None:
    if lasso is None:
        return None
    word = Word(lasso[0], lasso[1] or None)
    word._text = lasso[2]
    return word
