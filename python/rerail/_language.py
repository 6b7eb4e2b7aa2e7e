"""Languages, and the ways to get one."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from . import _drawing, _native, _sources, _spot, _word
from ._automaton import Automaton
from ._messages import Error, UnsupportedError
from ._settings import Settings, choice, is_moore
from ._word import Letter, Word

_ACCEPTANCES = {
    name: name for name in ("parity", "rabin", "generalized-rabin", "streett", "buchi", "co-buchi")
}
# Whether the least set decides, and whether an even one accepts.
_STYLES = {
    "min even": (True, True),
    "min odd": (True, False),
    "max even": (False, True),
    "max odd": (False, False),
}
_PARITIES = {
    wanted: [style for name, style in _STYLES.items() if wanted in name or wanted == "any"]
    for wanted in (*_STYLES, "min", "max", "even", "odd", "any")
}
_DEFAULTS = Settings()
_PICKLE_VERSION = 1

# A `Language`, an `Automaton`, a `Controller`, or a formula or automaton of Spot's.
HasLanguage: TypeAlias = object


class Language:
    """A set of infinite words or of finite traces, held as its minimal automaton. It never changes.

    Get one from `formula`, `automaton` or `tlsf`. It works like a `frozenset`: `&`, `|`, `-` and
    `^` combine, `~` complements, `==` and `<=` compare the words, `in` tests one, and only the
    empty language is false. Propositions are matched by name. It can be hashed and pickled.
    The other operand may be an `Automaton`, a `Controller`, or a formula or automaton of Spot's.

    It keeps the `max_states` and `threads` that it was made with, for all calls on it. The result
    of an operator keeps the greater ones. It also keeps what TLSF or HOA declares for `synthesize`:
    the outputs, and who moves first.
    """

    def __init__(self, native: _native.Language, settings: Settings = _DEFAULTS) -> None:
        """Not for users: call `formula`, `automaton` or `tlsf`."""
        if not isinstance(native, _native.Language):
            raise TypeError("get a Language from rerail.formula(), automaton() or tlsf()")
        self._native = native
        self._settings = settings.lasting()

    @property
    def name(self) -> str | None:
        """Its formula, its `name:` in HOA, or its title in TLSF."""
        return self._native.name

    @property
    def propositions(self) -> tuple[str, ...]:
        """The names, in the order of their first appearance."""
        return tuple(self._native.propositions)

    @property
    def finite(self) -> bool:
        """Whether its words are finite traces. The two kinds cannot be combined."""
        return self._native.is_finite

    def minimal(self, *, complete: bool = False) -> Automaton:
        """The minimal rerailing automaton, which can branch. `complete` keeps the rejecting sink.

        It depends only on the words, and on the order of the propositions. For finite traces it is
        the minimal DFA that accepts a trace if its last transition is in set 0.
        """
        settings = self._settings._replace(complete=bool(complete))
        return Automaton(self._native.minimal(settings), self)

    def deterministic(
        self,
        *,
        acceptance: str = "parity",
        parity: str | None = None,
        state_based: bool = False,
        exact: bool = False,
        complete: bool = False,
        budget: int | None = None,
        max_states: int | None = None,
    ) -> Automaton:
        """A small deterministic automaton. It is proven minimal if it meets its `lower_bound`.

        For finite traces, `state_based=True` gives the textbook DFA, with final states.

        Args:
            acceptance: "parity", "rabin", "generalized-rabin", "streett", "buchi" or "co-buchi".
                Not every language has one of the last two, which raises `UnsupportedError`.
            parity: "min even" (the default), "min odd", "max even" or "max odd". One of those
                words, or "any", takes the style that needs the fewest sets.
            state_based: Put the marks on states. That can take more states.
            exact: Search on until the size is proven minimal, which can take exponential time.
                It goes with "parity", "buchi" and "co-buchi". If the proof is too large to
                attempt, a `LimitError` gives both bounds.
            complete: Keep the rejecting sink.
            budget: How many steps the search for fewer states may take.
            max_states: Raise `LimitError` past this many states.
        """
        kind = choice("acceptance", acceptance, _ACCEPTANCES)
        if parity is not None and kind != "parity":
            raise Error(f"parity needs acceptance='parity', not {acceptance!r}")
        styles = [] if parity is None else choice("parity", parity, _PARITIES)
        settings = self._settings.but(max_states, budget=budget)._replace(complete=bool(complete))
        return Automaton(
            self._native.deterministic(kind, styles, bool(state_based), bool(exact), settings), self
        )

    def ldba(
        self,
        *,
        state_based: bool = False,
        complete: bool = False,
        budget: int | None = None,
        max_states: int | None = None,
    ) -> Automaton:
        """A limit-deterministic Büchi automaton without ε-edges that is good for MDPs.

        Whoever picks the actions of an MDP may also pick its successors. The best probability of
        seeing set 0 infinitely often then is the best one for the language. The keywords are
        those of `deterministic`.
        """
        settings = self._settings.but(max_states, budget=budget)._replace(complete=bool(complete))
        return Automaton(self._native.ldba(bool(state_based), settings), self)

    def watch(self, *, warn_unknown: bool = True) -> _native.Watch:
        """A run on a finite trace, which gives its verdict as soon as all continuations agree.

        Names that are no propositions are ignored. Each gets a warning, unless `warn_unknown` is
        False.
        """
        return self._native.watch(self, bool(warn_unknown))

    def example(self) -> Word | None:
        """One of its words, or None if it is empty."""
        return _word.from_lasso(self._native.example(None, self._settings))

    def example_outside(self, other: HasLanguage) -> Word | None:
        """One of its words that `other` lacks, or None if `self <= other`."""
        outside = _required(other, self._settings)
        return _word.from_lasso(self._native.example(outside._native, _shared([self, outside])))

    def __contains__(self, word: Word | str | Iterable[Letter]) -> bool:
        """Text is in Spot's syntax. It may leave propositions open, and then any values count.

        A finite trace may also be a list of letters, as for `Watch.run`.
        """
        if isinstance(word, Word):
            word = _word.spelled(word, self.propositions)
        elif not isinstance(word, str) and not _spot.is_word(word):
            if not (self.finite and isinstance(word, Iterable)):
                hint = "" if self.finite else "; a list of letters needs finite=True"
                raise TypeError(f"a word is a rerail.Word or text, not {type(word).__name__}{hint}")
            watch = self.watch()
            watch.run(word)
            return watch.end()
        return self._native.contains(str(word), self._settings)

    def __bool__(self) -> bool:
        return self.watch().verdict is not False

    def __invert__(self) -> "Language":
        return Language(self._native.complement(self._settings), self._settings)

    def __and__(self, other: HasLanguage) -> "Language":
        right = language_of(other, self._settings)
        return NotImplemented if right is None else intersection([self, right])

    def __rand__(self, other: HasLanguage) -> "Language":
        left = language_of(other, self._settings)
        return NotImplemented if left is None else left & self

    def __or__(self, other: HasLanguage) -> "Language":
        right = language_of(other, self._settings)
        return NotImplemented if right is None else union([self, right])

    def __ror__(self, other: HasLanguage) -> "Language":
        left = language_of(other, self._settings)
        return NotImplemented if left is None else left | self

    def __sub__(self, other: HasLanguage) -> "Language":
        right = language_of(other, self._settings)
        return NotImplemented if right is None else self & ~right

    def __rsub__(self, other: HasLanguage) -> "Language":
        left = language_of(other, self._settings)
        return NotImplemented if left is None else left - self

    def __xor__(self, other: HasLanguage) -> "Language":
        right = language_of(other, self._settings)
        return NotImplemented if right is None else (self - right) | (right - self)

    def __rxor__(self, other: HasLanguage) -> "Language":
        left = language_of(other, self._settings)
        return NotImplemented if left is None else left ^ self

    def __eq__(self, other: object) -> bool:
        right = language_of(other, self._settings)
        if right is None:
            return NotImplemented
        try:
            return self._native.equals(right._native, _shared([self, right]))
        except UnsupportedError:
            # Their words are over different `Alphabet:` lines, or only one's are finite.
            return False

    def __hash__(self) -> int:
        # Neither number depends on the order of the propositions, or on those that do not matter.
        minimal = self.minimal(complete=True)
        return hash((minimal.num_states, minimal.num_sets))

    def __le__(self, other: HasLanguage) -> bool:
        right = language_of(other, self._settings)
        return NotImplemented if right is None else self.example_outside(right) is None

    def __lt__(self, other: HasLanguage) -> bool:
        right = language_of(other, self._settings)
        return NotImplemented if right is None else self <= right and self != right

    def __ge__(self, other: HasLanguage) -> bool:
        right = language_of(other, self._settings)
        return NotImplemented if right is None else right <= self

    def __gt__(self, other: HasLanguage) -> bool:
        right = language_of(other, self._settings)
        return NotImplemented if right is None else right < self

    def __copy__(self) -> "Language":
        return self

    def __deepcopy__(self, memo: object) -> "Language":
        return self

    def __getstate__(self) -> dict[str, object]:
        """Later releases must read this. It holds HOA, which they read anyway."""
        return {
            "version": _PICKLE_VERSION,
            "hoa": self.minimal().to_hoa(),
            "max_states": self._settings.max_states,
            "is_moore": self._native.roles["is_moore"],
            "roles": self._native.roles,
        }

    def __setstate__(self, state: Mapping[str, object]) -> None:
        hoa, max_states = state.get("hoa"), state.get("max_states")
        is_known = state.get("version") == _PICKLE_VERSION
        if not (is_known and isinstance(hoa, str) and isinstance(max_states, int)):
            raise UnsupportedError("this pickle is damaged, or comes from a later rerail")
        self._settings = Settings().but(max_states)
        # Whoever loads a pickle trusts it anyway, and no limit may stand in the way of loading.
        reading = Settings(trust=True).but(max(max_states, len(hoa)))
        native = _native.Source.hoa(hoa.encode(), reading).language(reading)
        # The pickles of 0.3 have no `roles`.
        roles = state.get("roles") or {**native.roles, "is_moore": bool(state.get("is_moore"))}
        self._native = native.with_roles(roles)

    def __repr__(self) -> str:
        name = self.name and (self.name if len(self.name) <= 60 else self.name[:59] + "…")
        states = _drawing.count(self.minimal().num_states, "state")
        return f"<rerail.Language{f' {name!r}' if name else ''}: {states}>"

    def _repr_svg_(self) -> str | None:
        return self.minimal()._repr_svg_()


def formula(
    source: str | _spot.SpotFormula,
    *,
    lbt: bool = False,
    finite: bool = False,
    next: str | None = None,
    max_states: int | None = None,
    threads: int | None = None,
) -> Language:
    """The words that satisfy an LTL formula.

    Args:
        source: Text in Spot's syntax, or a `spot.formula`.
        lbt: The text is in LBT's prefix syntax.
        finite: The formula is about finite traces that are not empty (LTLf).
        next: What a bare `X` says at the last step of a finite trace: "weak", the default, holds
            there, and "strong" fails.
        max_states: Raise `LimitError` when a step needs more states. The default is 250,000.
        threads: How many threads a call may use, 1 by default. Results do not depend on it.
    """
    settings = Settings().but(max_states, threads).reading(finite, next)
    return Language(_sources.formula(source, settings, bool(lbt)).language(settings), settings)


def automaton(
    source: _sources.Path | bytes | Automaton | _spot.SpotAutomaton,
    *,
    trust: bool = False,
    finite: bool = False,
    max_states: int | None = None,
    threads: int | None = None,
) -> Language:
    """The words that an automaton accepts. It may be nondeterministic, with any acceptance.

    Args:
        source: HOA text, the path of a file, or an automaton of Spot's or ours. TLSF is known by
            its content, and read as by `tlsf`.
        trust: Believe `acc-extension: rerailing` without proof. A false claim gives wrong results.
        finite: It accepts a finite trace whose last edge is marked, as those of `ltlf2dfa` do. Our
            own DFAs say so themselves.
        max_states: As for `formula`.
        threads: As for `formula`.
    """
    settings = Settings(trust=bool(trust)).but(max_states, threads).reading(finite)
    if isinstance(source, Automaton):
        _sources.check_traces(source._language._native, settings)
        return Language(source._language._native, settings)
    return Language(_sources.read(source, settings, "hoa").language(settings), settings)


def tlsf(
    source: _sources.Path | bytes,
    *,
    parameters: Mapping[str, int] | None = None,
    semantics: str | None = None,
    finite: bool = False,
    next: str | None = None,
    max_states: int | None = None,
    threads: int | None = None,
) -> Language:
    """The words that meet a TLSF specification. `synthesize` is quicker on the file itself.

    Args:
        source: TLSF text, or the path of a file.
        parameters: Other values for the file's parameters, as in `{"n": 3}`.
        semantics: "mealy" or "moore", in place of the file's `SEMANTICS` and `TARGET`.
        finite: It is about finite traces, even if its `SEMANTICS` lacks `Finite`.
        next: As for `formula`.
        max_states: As for `formula`.
        threads: As for `formula`.
    """
    settings = Settings().but(max_states, threads).reading(finite, next)
    read = _sources.read(source, settings, "tlsf", parameters, is_moore(semantics))
    return Language(read.language(settings), settings)


def intersection(languages: Iterable[HasLanguage], *, max_states: int | None = None) -> Language:
    """The words that all have. It picks the order of the products, so it beats a chain of `&`."""
    return _combined(list(languages), False, max_states)


def union(languages: Iterable[HasLanguage], *, max_states: int | None = None) -> Language:
    """The words that any of them has. It picks the order of the products, as `intersection`."""
    return _combined(list(languages), True, max_states)


def language_of(value: object, settings: Settings) -> Language | None:
    """The language of whatever has one. Text has none, as it could be a formula, HOA or a path."""
    if isinstance(value, Language):
        return value
    if isinstance(value, Automaton):
        return value._language
    if _spot.is_formula(value):
        return formula(value, max_states=settings.max_states, threads=settings.threads)
    if _spot.is_automaton(value):
        return automaton(value, max_states=settings.max_states, threads=settings.threads)
    if isinstance(circuit := getattr(value, "_native", None), _native.Controller):
        return automaton(circuit.to_hoa(settings), max_states=settings.max_states)
    return None


def _required(value: object, settings: Settings) -> Language:
    if (language := language_of(value, settings)) is None:
        raise TypeError(f"expected a rerail.Language, not {type(value).__name__}")
    return language


def _shared(languages: list[Language]) -> Settings:
    all_settings = [language._settings for language in languages] or [Settings()]
    return Settings(
        max(settings.max_states for settings in all_settings),
        max(settings.threads for settings in all_settings),
    )


def _combined(operands: list[HasLanguage], is_union: bool, max_states: int | None) -> Language:
    languages = [_required(operand, Settings().but(max_states)) for operand in operands]
    settings = _shared(languages).but(max_states)
    natives = [language._native for language in languages]
    return Language(_native.Language.combine(natives, is_union, settings), settings)
