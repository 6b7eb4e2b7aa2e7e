"""To and from Spot's objects. Spot is GPL and optional, so only `to_spot()` imports it."""

import sys
from typing import Any, TypeAlias

from ._messages import UnsupportedError

# Spot has no stubs.
SpotFormula: TypeAlias = Any
SpotAutomaton: TypeAlias = Any


def _is_instance(value: object, name: str) -> bool:
    # Whoever has one of its objects has imported it.
    return isinstance(value, getattr(sys.modules.get("spot"), name, ()))


def is_formula(value: object) -> bool:
    return _is_instance(value, "formula")


def is_automaton(value: object) -> bool:
    return _is_instance(value, "twa")


def is_word(value: object) -> bool:
    return _is_instance(value, "twa_word")


def name(proposition: str | SpotFormula) -> str:
    """Spot lists propositions as formulas."""
    if isinstance(proposition, str):
        return proposition
    if not (is_formula(proposition) and proposition.kindstr() == "ap"):
        raise TypeError(f"the name of a signal is a string, and {proposition!r} is none")
    return str(proposition.ap_name())


def hoa_text(automaton: SpotAutomaton) -> str:
    return str(automaton.to_str("hoa"))


def automaton_of(hoa: str, dictionary: object) -> SpotAutomaton:
    try:
        import spot
    except ImportError as error:
        message = "to_spot() needs Spot's Python package, which conda-forge has as `spot`"
        raise ImportError(message, name="spot") from error
    options = spot.automaton_parser_options()
    options.raise_errors = True
    # Not spot.automaton, which takes some texts for file names or shell commands.
    parser = spot.automaton_stream_parser(hoa, "<rerail>", options)
    try:
        return parser.parse(spot._bdd_dict if dictionary is None else dictionary).aut
    except SyntaxError as error:
        raise UnsupportedError(f"Spot cannot read this automaton: {error}".strip()) from None
