"""From a specification to its verdict, its controller or its conflict."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypeAlias, overload

from . import _drawing, _native, _sources, _spot, _word
from ._automaton import Automaton
from ._language import Language
from ._messages import LimitError, UnsupportedError, warn
from ._settings import Game, Settings, is_moore
from ._word import Word

# Also a formula or an automaton of Spot's, which has no types.
Specification: TypeAlias = _sources.Path | bytes | Language | Automaton | Sequence[str] | object


class Controller:
    """A strategy, as a circuit of AND gates and latches. It never changes. `str` gives AIGER."""

    def __init__(self, native: _native.Controller, settings: Settings) -> None:
        """Not for users: see `Synthesis.controller` and `Controller.from_aiger`."""
        self._native = native
        self._settings = settings.lasting()

    @staticmethod
    def from_aiger(source: _sources.Path | bytes) -> "Controller":
        """Reads ASCII or binary AIGER, from text, bytes or a path. Every port needs a name."""
        filename = None
        if not isinstance(source, bytes):
            if isinstance(source, str) and not _sources.is_path(source):
                source = source.encode()
            else:
                source, filename = _sources.load(source)
        settings = Settings(filename=filename)
        return Controller(_native.Controller.from_aiger(source, settings), settings)

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of what it reads."""
        return tuple(self._native.inputs)

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of what it sets."""
        return tuple(self._native.outputs)

    @property
    def num_latches(self) -> int:
        """The number of latches."""
        return self._native.num_latches

    @property
    def num_gates(self) -> int:
        """The number of AND gates."""
        return self._native.num_gates

    def start(self) -> _native.Run:
        """A run before its first step."""
        return self._native.start()

    def counterexample(
        self,
        specification: Specification,
        *,
        unobservable: Iterable[str] = (),
        assume: Iterable[str | _spot.SpotFormula] = (),
        semantics: str | None = None,
        finite: bool = False,
        next: str | None = None,
        parameters: Mapping[str, int] | None = None,
        max_states: int | None = None,
    ) -> Word | None:
        """A word that it allows and the specification rejects, or None if it is correct.

        The arguments are as for `synthesize`. The ports say which signals are outputs.
        """
        settings = self._settings.but(max_states).reading(finite, next)
        game = _game(None, None, unobservable, semantics)
        source = read_specification(specification, assume, game.is_moore, parameters, settings)
        return _word.from_lasso(source.counterexample(self._native, game, settings))

    @overload
    def to_aiger(self, *, binary: Literal[False] = False) -> str: ...
    @overload
    def to_aiger(self, *, binary: Literal[True]) -> bytes: ...
    def to_aiger(self, *, binary: bool = False) -> str | bytes:
        """The circuit in ASCII AIGER, or as the bytes of binary AIGER."""
        return self._native.to_aig() if binary else self._native.to_aag()

    def to_hoa(self, *, max_states: int | None = None) -> str:
        """Its Mealy machine in HOA, as `ltlsynt` prints one. That can be exponentially larger."""
        return self._native.to_hoa(self._settings.but(max_states))

    def to_dot(self, *, max_states: int | None = None) -> str:
        """Its Mealy machine in Graphviz's DOT."""
        return self._native.to_dot(self._settings.but(max_states))

    def to_spot(self, dictionary: object = None) -> _spot.SpotAutomaton:
        """Its Mealy machine as a `spot.twa_graph`, whose words are those that it allows."""
        return _spot.automaton_of(self.to_hoa(), dictionary)

    def __str__(self) -> str:
        return self.to_aiger()

    def __repr__(self) -> str:
        sizes = len(self.inputs), len(self.outputs), self.num_latches, self.num_gates
        counts = map(_drawing.count, sizes, ("input", "output", "latch", "gate"))
        return f"<rerail.Controller: {', '.join(counts)}>"

    def __copy__(self) -> "Controller":
        return self

    def __deepcopy__(self, memo: object) -> "Controller":
        return self

    def __getstate__(self) -> object:
        raise TypeError("a Controller cannot be pickled; keep to_aiger(), and use from_aiger()")

    def _repr_svg_(self) -> str | None:
        # A state of the machine has an edge for each value of the outputs that it can give.
        if min(len(self.inputs), len(self.outputs) + self.num_latches) > 12:
            return None
        try:
            return _drawing.svg(self.to_dot(max_states=_drawing.MOST_STATES))
        except LimitError:
            return None

    def _repr_pretty_(self, printer: _drawing.Printer, cycle: bool) -> None:
        printer.text(_drawing.short(self.to_aiger(), repr(self)))


class Synthesis:
    """A specification whose game is solved. It is true if the specification is realizable.

    The circuits and the conflict are made when they are first asked for, which can take longer
    than the verdict did.
    """

    def __init__(self, native: _native.Synthesis, settings: Settings) -> None:
        """Not for users: call `synthesize`."""
        self._native = native
        self._settings = settings
        self._circuit: Controller | None = None
        self._conflict: list[str] | None = None

    @property
    def realizable(self) -> bool:
        """Whether a system can meet the specification, whatever the environment does."""
        return self._native.realizable

    @property
    def controller(self) -> Controller | None:
        """A small circuit that is proven to meet the specification, or None if there is none."""
        return self._winner() if self.realizable else None

    @property
    def counter_strategy(self) -> Controller | None:
        """A circuit with which the environment wins, or None if the specification is realizable.

        It reads the system's outputs, and sets the system's inputs.
        """
        return None if self.realizable else self._winner()

    @property
    def conflict(self) -> list[str] | None:
        """Guarantees that cannot be kept together, or None if the specification is realizable.

        Each is a formula, and without any one of them the rest can be kept. A language or an
        automaton has no guarantees, and raises `UnsupportedError`.
        """
        if self.realizable:
            return None
        if self._conflict is None:
            self._conflict = self._native.conflict(self._settings)
        if self._conflict is None:
            raise UnsupportedError("a conflict names guarantees, so it needs formulas or TLSF")
        return list(self._conflict)

    def _winner(self) -> Controller:
        if self._circuit is None:
            self._circuit = Controller(self._native.controller(self._settings), self._settings)
        return self._circuit

    def __bool__(self) -> bool:
        return self.realizable

    def __repr__(self) -> str:
        return f"<rerail.Synthesis: {'realizable' if self.realizable else 'unrealizable'}>"


def synthesize(
    specification: Specification,
    *,
    inputs: Iterable[str] | None = None,
    outputs: Iterable[str] | None = None,
    unobservable: Iterable[str] = (),
    assume: Iterable[str | _spot.SpotFormula] = (),
    semantics: str | None = None,
    finite: bool = False,
    next: str | None = None,
    parameters: Mapping[str, int] | None = None,
    explain: bool = False,
    budget: int | None = None,
    max_states: int | None = None,
    threads: int | None = None,
) -> Synthesis:
    """Decides whether a system that sets the outputs can always meet the specification.

    Args:
        specification: A formula, a list of guarantees, TLSF or HOA as text or as a path, a
            `Language`, or a formula or automaton of Spot's.
        inputs: The environment's propositions: names, or `/regular expressions/`.
        outputs: The system's, likewise. A list that is not given takes what the other leaves.
            Without either, TLSF's `OUTPUTS` or HOA's `controllable-AP:` decides.
        unobservable: Inputs that the system cannot read. Its circuit has no port for them.
        assume: Formulas that the environment is assumed to keep.
        semantics: "mealy" if outputs may depend on the inputs of the same step, and "moore" if
            not. The default is what TLSF says, or else "mealy".
        finite: The specification is about finite traces, and the system must end the trace at a
            point where it holds. Its output `__SigAlive__` is on until then.
        next: As for `formula`.
        parameters: Other values for TLSF's parameters, as in `{"n": 3}`.
        explain: Take all the time that is needed to warn if the system wins only by making the
            assumptions fail. Otherwise that check gets a small share.
        budget: How many steps the search for a small circuit may take.
        max_states: As for `formula`.
        threads: As for `formula`.
    """
    settings = specification._settings if isinstance(specification, Language) else Settings()
    settings = settings.but(max_states, threads, budget)._replace(explain=bool(explain))
    settings = settings.reading(finite, next)
    game = _game(inputs, outputs, unobservable, semantics)
    source = read_specification(specification, assume, game.is_moore, parameters, settings)
    return Synthesis(source.synthesize(game, settings), settings)


def _game(
    inputs: Iterable[str] | None,
    outputs: Iterable[str] | None,
    unobservable: Iterable[str],
    semantics: str | None,
) -> Game:
    hidden = _names("unobservable", unobservable) or []
    return Game(_names("inputs", inputs), _names("outputs", outputs), hidden, is_moore(semantics))


def _names(keyword: str, names: Iterable[str] | None) -> list[str] | None:
    if names is None:
        return None
    if isinstance(names, str):
        raise TypeError(f"{keyword} takes a list of names, as in {keyword}={names.split(',')}")
    listed = [_spot.name(name) for name in names]
    # The order gives that of the ports which the specification lacks, and runs must repeat.
    return sorted(listed) if isinstance(names, set | frozenset) else listed


def read_specification(
    specification: Specification,
    assume: Iterable[object],
    moore: bool | None,
    parameters: Mapping[str, int] | None,
    settings: Settings,
) -> _native.Source:
    is_list = isinstance(specification, list | tuple)
    given = list(specification) if isinstance(specification, list | tuple) else [specification]
    guarantees = [entry._language if isinstance(entry, Automaton) else entry for entry in given]
    sources = []
    for guarantee in guarantees:
        if isinstance(guarantee, Language):
            _sources.check_traces(guarantee._native, settings)
            sources.append(_native.Source.of_language(guarantee._native))
        else:
            sources.append(_sources.read(guarantee, settings, "ltl", parameters, moore))
        # What TLSF's `Finite` says also holds for the formulas that are added to it.
        settings = settings._replace(finite=settings.finite or sources[-1].is_finite)
    if parameters and not any(source.is_tlsf for source in sources):
        warn("parameters does nothing, as the specification is not TLSF")
    assume = [assume] if isinstance(assume, str) or _spot.is_formula(assume) else assume
    assumptions = [_sources.formula(assumption, settings) for assumption in assume]
    return _native.Source.conjoin(sources, assumptions) if is_list or assumptions else sources[0]
