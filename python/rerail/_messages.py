"""Errors and warnings. The native module makes them through this one."""

import re
import sys
import warnings
from types import FrameType

Place = tuple[int, int] | None

# Where the library gives advice, it speaks of the commands. Each such phrase has one for Python.
REWORDED = {
    "raise --max-states": "raise max_states",
    "without --exact": "without exact=True",
    "which --trust skips": "which trust=True skips",
    "--stats still gives": "num_states still gives",
    "deterministic and complete automaton": "result of deterministic(complete=True)",
    "--next=strong or --next=weak": "next='strong' or next='weak'",
    "--next=strong": "next='strong'",
    "--finite": "finite=True",
    "--ins and --outs": "inputs and outputs",
    "--ins nor --outs": "inputs nor outputs",
    "in --unobservable-ins": "unobservable",
    "give --outs or --ins": "give outputs or inputs",
    "also give --semantics=moore": "also give semantics='moore'",
    "with --semantics=mealy": "with semantics='mealy'",
    "choose with --semantics": "choose with semantics",
    "`verify` does": "counterexample() does",
    "`ltl2tgba -D -P FORMULA | rerail-hoa min`": "rerail.automaton(spot.translate(FORMULA))",
    "the command line overrides": "the call overrides",
    "give its file without -f or -F": "give it to rerail.automaton()",
    "give its formula with -f": "give its formula to rerail.formula()",
    "read it with `-F FILE`": "give it to rerail.formula()",
    "`zcat FILE | rerail-hoa …`": "the module gzip",
    "`bzcat FILE | rerail-hoa …`": "the module bz2",
    "`xzcat FILE | rerail-hoa …`": "the module lzma",
    "`zstdcat FILE | rerail-hoa …`": "`zstdcat FILE`",
}


class Error(ValueError):
    """Bad input. Its text has the place, the message, and a caret under a fault in the syntax.

    Attributes:
        message: What is wrong, without the place.
        filename: The file that was read, or None.
        line: The line, counted from 1, or None.
        column: The column, likewise.
    """

    def __init__(
        self,
        message: str,
        filename: str | None = None,
        place: Place = None,
        excerpt: str | None = None,
    ) -> None:
        lines = [_placed(message, filename, place), *(excerpt.split("\n") if excerpt else ())]
        super().__init__("\n  ".join(lines))
        self.message = message
        self.filename = filename
        self.line = place[0] if place else None
        self.column = place[1] if place else None


class ParseError(Error):
    """The text is not a valid formula, automaton, specification, circuit or word."""


class UnsupportedError(Error):
    """The input is valid but of a kind that is refused, or the result does not exist."""


class SignalError(Error):
    """The names do not divide the propositions into inputs and outputs, or make no letter."""


class LimitError(Error):
    """A bound on size was reached. The message says if `max_states` can raise it."""


class InternalError(RuntimeError):
    """A result failed the check that precedes its release. This is a bug in rerail."""


class InputWarning(UserWarning):
    """Something about an input is odd, and may not be what was meant."""


def _placed(message: str, filename: str | None, place: Place) -> str:
    where = ":".join(filter(None, [filename, place and f"{place[0]}.{place[1]}"]))
    return f"{where}: {message}" if where else message


def reworded(message: str) -> str:
    # A name in quotes is matched first, so that it stays as it is.
    pattern = "|".join([r'"(?:[^"\\]|\\.)*"', *map(re.escape, REWORDED)])
    return re.sub(pattern, lambda match: REWORDED.get(match[0], match[0]), message)


def reworded_error(
    name: str, message: str, filename: str | None, place: Place, excerpt: str | None
) -> Error:
    kind: type[Error] = globals()[name]
    return kind(reworded(message), filename, place, excerpt)


def warn(message: str, filename: str | None = None, place: Place = None) -> None:
    """The warning points to the nearest caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(_placed(reworded(message), filename, place), InputWarning, stacklevel=level)
