"""Names for Spot's untyped objects."""

from typing import Any, TypeAlias

Automaton: TypeAlias = Any
Formula: TypeAlias = Any
