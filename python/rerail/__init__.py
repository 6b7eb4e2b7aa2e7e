"""Small ω-automata, monitors and controllers, from LTL, TLSF, HOA and Spot.

>>> import rerail
>>> both = rerail.formula("GFa") & rerail.formula("GFb")
>>> both.minimal().num_states
2
>>> rerail.formula("a U b").watch().step({"b"})
True
>>> rerail.synthesize("G(r <-> X g)", outputs=["g"]).realizable
True
"""

from . import _native
from ._automaton import Automaton, Transition
from ._language import Language, automaton, formula, intersection, tlsf, union
from ._messages import (
    Error,
    InputWarning,
    InternalError,
    LimitError,
    ParseError,
    SignalError,
    UnsupportedError,
)
from ._native import Run, Watch
from ._questions import example, implies
from ._synthesis import Controller, Synthesis, synthesize
from ._word import Word

__all__ = [
    "Automaton",
    "Controller",
    "Error",
    "InputWarning",
    "InternalError",
    "Language",
    "LimitError",
    "ParseError",
    "Run",
    "SignalError",
    "Synthesis",
    "Transition",
    "UnsupportedError",
    "Watch",
    "Word",
    "automaton",
    "example",
    "formula",
    "implies",
    "intersection",
    "synthesize",
    "tlsf",
    "union",
]
__version__: str = _native.VERSION

# Pickles and tracebacks name the module of a class, and the private ones may be renamed.
for _name in __all__:
    if isinstance(_class := globals()[_name], type) and _class.__module__ != __name__:
        _class.__module__ = __name__
