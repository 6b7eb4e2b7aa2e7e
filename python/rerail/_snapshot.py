"""An automaton as plain data, for pickles.

A search may find another automaton in another release, so the pickle holds the result itself.
"""

from typing import Any

from . import _native
from ._messages import LimitError, UnsupportedError
from ._word import Letter

_ATTRIBUTES = (
    "name",
    "propositions",
    "has_explicit_letters",
    "num_states",
    "num_edges",
    "num_sets",
    "is_deterministic",
    "lower_bound",
    "distances",
)


class Snapshot:
    """Stands in for `_native.Automaton`. Later releases must read its `data`."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        labels = [[label for label, _, _ in row] for row in data["rows"]]
        self._labels = _native.Labels(data["propositions"], data["has_explicit_letters"], labels)

    def __getattr__(self, name: str) -> Any:
        if name not in _ATTRIBUTES:
            raise AttributeError(name)
        return self.data[name]

    def transitions(self, state: int) -> list[tuple[list[int], list[int]]]:
        return [(targets, sets) for _, targets, sets in self.data["rows"][state]]

    def label(self, state: int, position: int) -> str:
        return str(self.data["rows"][state][position][0])

    def find(self, state: int, letter: Letter) -> list[int]:
        return self._labels.find(state, letter)

    def to_hoa(self, plain: bool, without_aliases: bool, implicit_labels: bool) -> str:
        text = str(self.data["plain hoa" if plain else "hoa"])
        if implicit_labels or (without_aliases and "\nAlias: " in text):
            raise UnsupportedError("a pickle does not keep that layout; ask for it before pickling")
        return text

    def to_dot(self) -> str:
        return str(self.data["dot"])


def data_of(native: _native.Automaton | Snapshot) -> dict[str, Any]:
    if isinstance(native, Snapshot):
        return native.data

    def label(state: int, position: int) -> str:
        if (text := native.label(state, position)) is None:
            raise LimitError("a label is too long for a pickle; pickle the Language instead")
        return text

    return {
        **{name: getattr(native, name) for name in _ATTRIBUTES},
        "rows": [
            [(label(state, at), *rest) for at, rest in enumerate(native.transitions(state))]
            for state in range(native.num_states)
        ],
        "hoa": native.to_hoa(False, False, False),
        "plain hoa": native.to_hoa(True, False, False),
        "dot": native.to_dot(),
    }
