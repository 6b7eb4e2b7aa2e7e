"""Telling formulas, HOA, TLSF and paths apart, and reading them."""

import codecs
import operator
import os
import re
from collections.abc import Mapping

from . import _native, _spot
from ._messages import Error, ParseError, UnsupportedError
from ._settings import Settings

Path = str | os.PathLike[str]


def is_path(source: object) -> bool:
    """A string is one if it looks like one. So no file named `a` changes the formula `a`."""
    if not isinstance(source, str):
        return isinstance(source, os.PathLike)
    if "\n" in source or not re.search(r"[./\\]", source):
        return False
    is_like_a_path = re.fullmatch(r"[\w./~-]+|[^\n]*\.(tlsf|e?hoa|aag|aig)", source)
    return bool(is_like_a_path) or os.path.isfile(source)  # noqa: PTH113, since it never raises


def load(path: Path) -> tuple[bytes, str]:
    """The bytes of a file, and its name for messages."""
    with open(path, "rb") as file:  # noqa: PTH123, since the commands start sooner without pathlib
        return file.read(), os.fsdecode(path).encode(errors="replace").decode()


def decoded(data: bytes) -> str:
    """UTF-8, UTF-16 with a byte-order mark, or else Latin-1 as Windows extends it."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _after_comments(text: str, at: int = 0) -> int:
    """Comments nest, in HOA as in TLSF."""
    blanks, marks = re.compile(r"(?:\s+|//[^\r\n]*)*"), re.compile(r"/\*|\*/")
    depth = 0
    while True:
        if depth == 0 and (blank := blanks.match(text, at)):
            at = blank.end()
        mark = marks.search(text, at) if depth or text.startswith("/*", at) else None
        if mark is None:
            return at
        at, depth = mark.end(), depth + (1 if mark[0] == "/*" else -1)


def _is_tlsf(text: str) -> bool:
    section = re.compile("INFO|GLOBAL|MAIN").match(text, _after_comments(text))
    return bool(section and text.startswith("{", _after_comments(text, section.end())))


def _is_hoa(text: str) -> bool:
    return bool(re.compile(r"((UN)?REALIZABLE\s+)?HOA:").match(text, _after_comments(text)))


def check_traces(language: _native.Language, settings: Settings) -> None:
    if settings.finite and not language.is_finite:
        raise UnsupportedError("finite=True cannot change a language of infinite words")


def formula(source: object, settings: Settings, lbt: bool = False) -> _native.Source:
    if _spot.is_formula(source):
        return _native.Source.ltl(str(source), False, settings)
    if not isinstance(source, str):
        raise TypeError(
            f"a formula is a string or a spot.formula, not {type(source).__name__}; "
            "rerail.automaton() and rerail.tlsf() read files"
        )
    # A proposition may have dots, so the name of a file would pass for one.
    if _is_tlsf(source) or re.fullmatch(r"[\w./~-]+\.(tlsf|e?hoa|ltlf?)", source):
        raise ParseError("this is no formula; rerail.tlsf() and automaton() read TLSF and files")
    return _native.Source.ltl(source, lbt, settings)


def read(
    source: object,
    settings: Settings,
    default: str,
    parameters: Mapping[str, int] | None = None,
    is_moore: bool | None = None,
) -> _native.Source:
    """Content that is neither HOA nor TLSF is read as the `default`, which then tells the error."""
    if _spot.is_formula(source) and default == "ltl":
        return formula(source, settings)
    if _spot.is_automaton(source):
        source = _spot.hoa_text(source)
    elif isinstance(source, str | os.PathLike) and is_path(source):
        source, filename = load(source)
        settings = settings._replace(filename=filename)
    if isinstance(source, bytes):
        text = decoded(source)
    elif isinstance(source, str):
        text = source.removeprefix("\ufeff")
    else:
        hint = "; rerail.formula() takes formulas" if _spot.is_formula(source) else ""
        raise TypeError(f"expected text, a path or an automaton, not {type(source).__name__}{hint}")

    if default == "tlsf" or _is_tlsf(text):
        values = [_parameter(name, value) for name, value in (parameters or {}).items()]
        return _native.Source.tlsf(text, values, is_moore, settings)
    if default == "ltl" and isinstance(source, str) and not _is_hoa(text):
        return formula(text, settings)
    if (settings.filename or "").endswith((".ltl", ".ltlf")) and not _is_hoa(text):
        message = "a file must hold HOA or TLSF; read its formulas yourself, and pass them as text"
        raise ParseError(message, settings.filename)
    # The reader names other formats by their bytes, such as gzip.
    is_utf16 = isinstance(source, bytes) and source[:2] in (b"\xff\xfe", b"\xfe\xff")
    data = source if isinstance(source, bytes) and not is_utf16 else text.encode()
    return _native.Source.hoa(data, settings)


def _parameter(name: str, value: int) -> tuple[str, int]:
    number = operator.index(value)
    if number.bit_length() > 63:
        raise Error(f"the parameter {name} is too large")
    return name, number
