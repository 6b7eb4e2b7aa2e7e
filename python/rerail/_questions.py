"""Questions about requirements, which need no automaton."""

from collections.abc import Mapping

from . import _word
from ._settings import Settings
from ._synthesis import Specification, read_specification
from ._word import Word


def example(
    requirements: Specification,
    *,
    finite: bool = False,
    next: str | None = None,
    parameters: Mapping[str, int] | None = None,
    max_states: int | None = None,
) -> Word | None:
    """A short word that meets all the requirements, or None if they contradict each other.

    Nothing is multiplied out, so this can be far quicker than `formula(…).example()`.

    Args:
        requirements: A formula, a list of them, or anything else that `synthesize` takes.
        finite: As for `formula`.
        next: As for `formula`.
        parameters: Other values for TLSF's parameters, as in `{"n": 3}`.
        max_states: As for `formula`.
    """
    settings = Settings().but(max_states).reading(finite, next)
    source = read_specification(requirements, (), None, parameters, settings)
    return _word.from_lasso(source.example(settings))


def implies(
    requirements: Specification,
    formula: Specification,
    *,
    finite: bool = False,
    next: str | None = None,
    parameters: Mapping[str, int] | None = None,
    max_states: int | None = None,
) -> bool:
    """Whether each word that meets all the requirements also meets the formula.

    The arguments are as for `example`, and `parameters` is for the requirements.
    """
    settings = Settings().but(max_states).reading(finite, next)
    premise = read_specification(requirements, (), None, parameters, settings)
    settings = settings._replace(finite=settings.finite or premise.is_finite)
    return premise.implies(read_specification(formula, (), None, None, settings), settings)
