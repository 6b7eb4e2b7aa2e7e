"""The automata that a language can be given as."""

import operator
import re
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _drawing, _native, _spot
from ._messages import Error, LimitError, UnsupportedError
from ._snapshot import Snapshot, data_of
from ._word import Letter

if TYPE_CHECKING:
    from ._language import Language

_PICKLE_VERSION = 1
_Native: TypeAlias = _native.Automaton | Snapshot


class Transition:
    """What a state does on some letters. Get it from `Automaton.transitions`."""

    __slots__ = ("_place", "_sets", "_targets")

    def __init__(
        self, place: tuple[_Native, int, int], targets: list[int], sets: list[int]
    ) -> None:
        """Not for users. The place is the automaton, the state, and the position in its row."""
        self._place, self._targets, self._sets = place, tuple(targets), tuple(sets)

    @property
    def label(self) -> str:
        """The letters, in Spot's syntax. Past 4 MiB of text, this raises `LimitError`."""
        if (text := self._label()) is None:
            raise LimitError("this label is too long to write out; to_hoa() has it, with aliases")
        return text

    @property
    def targets(self) -> tuple[int, ...]:
        """The successors. `Automaton` says what several of them mean."""
        return self._targets

    @property
    def sets(self) -> tuple[int, ...]:
        """The acceptance sets, as in HOA. Marks on a state show on all its transitions."""
        return self._sets

    def _label(self) -> str | None:
        native, state, position = self._place
        return native.label(state, position)

    def __repr__(self) -> str:
        return (
            f"Transition(label={self._label() or '…'!r}, targets={self.targets}, sets={self.sets})"
        )

    def __deepcopy__(self, memo: object) -> "Transition":
        return self


class Automaton:
    """An automaton from `Language.minimal()`, `.deterministic()` or `.ldba()`. It never changes.

    Its states are `range(num_states)`, and it starts in 0. A letter without a transition rejects.
    `str` gives HOA, and `==` compares languages. What several successors mean depends on where it
    came from:

    - `minimal()`: each is a run. A transition's one set is its color, and a run's color is the
      least that it sees infinitely often. A word is accepted if the greatest color of its runs is
      even. A run that picks successors uniformly at random has such a color with probability 1.
    - `ldba()`: a choice. A word is accepted if some run sees set 0 infinitely often.

    For finite traces it is a DFA. That accepts a trace if its last transition is in set 0, or with
    marks on states if it ends at distance 0.
    """

    def __init__(self, native: _Native, language: "Language") -> None:
        """Not for users: ask a `Language` for one."""
        self._native = native
        self._language = language
        self._rows: dict[int, tuple[Transition, ...]] = {}

    @property
    def name(self) -> str | None:
        """The name of its language."""
        return self._native.name

    @property
    def propositions(self) -> tuple[str, ...]:
        """The names in `AP:`, in that order."""
        return tuple(self._native.propositions)

    @property
    def num_states(self) -> int:
        """The rejecting sink counts only if `complete=True` was asked for."""
        return self._native.num_states

    @property
    def num_edges(self) -> int:
        """The number of edges in HOA, where universal branching takes a single one."""
        return self._native.num_edges

    @property
    def num_sets(self) -> int:
        """The number of acceptance sets."""
        return self._native.num_sets

    @property
    def is_deterministic(self) -> bool:
        """Whether no letter has several successors."""
        return self._native.is_deterministic

    @property
    def lower_bound(self) -> int:
        """A result of `deterministic()` that has this many states is proven minimal."""
        return self._native.lower_bound

    @cached_property
    def distances(self) -> tuple[int | None, ...]:
        """For each state of a DFA, the fewest letters after which it accepts, or None if never.

        With marks on states, just the final states have 0. With marks on edges, none has.
        """
        if (distances := self._native.distances) is None:
            raise UnsupportedError("only a DFA has distances; for finite traces, give finite=True")
        return tuple(distances)

    @cached_property
    def acceptance(self) -> str:
        """The acceptance condition as HOA writes it, such as `Inf(0) | Fin(1)`."""
        # Users' names come before that line, and could hold its words.
        return str(re.findall(r"^Acceptance: \d+ (.*)$", self.to_hoa(), re.MULTILINE)[-1])

    def transitions(self, state: int, letter: Letter | None = None) -> tuple[Transition, ...]:
        """The transitions of a state that read a letter, or all of them, in the order of HOA.

        The letter is a set of the propositions that hold, or maps names to truth values. Only an
        automaton from `ldba()` can have several transitions for one.
        """
        state = self._checked(state)
        if state not in self._rows:
            self._rows[state] = tuple(
                Transition((self._native, state, position), targets, sets)
                for position, (targets, sets) in enumerate(self._native.transitions(state))
            )
        row = self._rows[state]
        return (
            row if letter is None else tuple([row[at] for at in self._native.find(state, letter)])
        )

    def successors(self, state: int, letter: Letter) -> list[int]:
        """The targets of `transitions(state, letter)`. There are none if the letter rejects."""
        if letter is None:
            raise TypeError("a letter is a set of names, and not None")
        return [
            target
            for transition in self.transitions(state, letter)
            for target in transition.targets
        ]

    def to_hoa(
        self, *, plain: bool = False, aliases: bool = True, implicit_labels: bool = False
    ) -> str:
        """The automaton in HOA.

        Args:
            plain: Leave out the headers that some parsers refuse.
            aliases: Write very long labels through `Alias:` lines, which PRISM cannot read.
            implicit_labels: List an edge for each letter, which Storm reads much faster. The
                automaton must be deterministic, and made with `complete=True`.
        """
        return self._native.to_hoa(bool(plain), not aliases, bool(implicit_labels))

    def to_dot(self) -> str:
        """The automaton in Graphviz's DOT."""
        return self._native.to_dot()

    def to_spot(self, dictionary: object = None) -> _spot.SpotAutomaton:
        """A `spot.twa_graph` with the same states and language, over Spot's default `bdd_dict`.

        A minimal automaton that branches under an even color becomes an alternating one, which
        few of Spot's algorithms take. `Language.deterministic()` gives one that all of them do.
        """
        if self._native.has_explicit_letters:
            raise UnsupportedError("Spot has no automata over the letters of an `Alphabet:`")
        return _spot.automaton_of(self.to_hoa(), dictionary)

    def _checked(self, state: int) -> int:
        if not 0 <= (state := operator.index(state)) < self._native.num_states:
            raise Error(f"there is no state {state}; the last is {self.num_states - 1}")
        return state

    def __eq__(self, other: object) -> bool:
        return self._language.__eq__(other)

    def __hash__(self) -> int:
        return hash(self._language)

    def __str__(self) -> str:
        return self.to_hoa()

    def __repr__(self) -> str:
        states, sets = _drawing.count(self.num_states, "state"), self.num_sets
        return f"<rerail.Automaton: {states}, {_drawing.count(sets, 'acceptance set')}>"

    def __copy__(self) -> "Automaton":
        return self

    def __deepcopy__(self, memo: object) -> "Automaton":
        return self

    def __getstate__(self) -> dict[str, Any]:
        """Later releases must read this."""
        return {"version": _PICKLE_VERSION, "language": self._language, **data_of(self._native)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("version") != _PICKLE_VERSION:
            raise UnsupportedError("this pickle is damaged, or comes from a later rerail")
        self._native, self._language, self._rows = Snapshot(state), state["language"], {}

    def _small_text(self, is_dot: bool) -> str | None:
        try:
            if self.num_states <= _drawing.MOST_STATES:
                return self.to_dot() if is_dot else self.to_hoa()
        except LimitError:
            pass
        return None

    def _repr_svg_(self) -> str | None:
        dot = self._small_text(is_dot=True)
        return dot and _drawing.svg(dot)

    def _repr_pretty_(self, printer: _drawing.Printer, cycle: bool) -> None:
        printer.text(_drawing.short(self._small_text(is_dot=False) or repr(self), repr(self)))
