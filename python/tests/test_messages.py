"""Errors and warnings."""

import gzip
import pickle
import re

import pytest

import rerail
from rerail._messages import reworded
from support import FIXTURES, ROOT

FLAG = re.compile(r"(?<![\w-])(--[a-z]|-[fF]\b)|rerail-hoa|command line")


def test_a_syntax_error_has_a_caret():
    with pytest.raises(ValueError) as caught:
        rerail.formula("G(a -> )")
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert str(error) == "1.8: expected a formula\n  G(a -> )\n         ^"
        assert (type(error), error.line, error.column) == (rerail.ParseError, 1, 8)


def test_messages_about_a_file_name_it():
    with pytest.raises(rerail.ParseError, match=r"epsilon-edges\.hoa:8\.1: "):
        rerail.automaton(FIXTURES / "faults" / "epsilon-edges.hoa")
    with pytest.warns(rerail.InputWarning, match=r"miscounted-states\.hoa:2\.9: "):
        rerail.automaton(FIXTURES / "faults" / "miscounted-states.hoa")
    with pytest.raises(FileNotFoundError):
        rerail.synthesize("missing.tlsf", outputs=["g"])


def test_a_warning_points_to_the_caller():
    with pytest.warns(rerail.InputWarning, match="`F ault`") as caught:
        rerail.formula("Fault")
    assert [warning.filename for warning in caught] == [__file__]


GA = rerail.formula("Ga")
HOA = GA.minimal().to_hoa()
REFUSALS = [
    (rerail.LimitError, "raise max_states", lambda: rerail.formula("G(a->X[9]b)", max_states=9)),
    (rerail.SignalError, "give outputs or inputs", lambda: rerail.synthesize("Ga")),
    (
        rerail.SignalError,
        "neither inputs nor",
        lambda: rerail.synthesize(GA, inputs=[], outputs=[]),
    ),
    (
        rerail.SignalError,
        '"--ins and --outs" is in both inputs and outputs',
        lambda: rerail.synthesize(GA, inputs=["--ins and --outs"], outputs=["--ins and --outs"]),
    ),
    (
        rerail.UnsupportedError,
        "complete=True",
        lambda: GA.deterministic().to_hoa(implicit_labels=True),
    ),
    (rerail.ParseError, r"rerail\.automaton", lambda: rerail.formula(HOA)),
    (rerail.ParseError, r"rerail\.formula", lambda: rerail.automaton("GFa")),
    (rerail.ParseError, r"rerail\.tlsf", lambda: rerail.formula("arbiter.tlsf")),
    (rerail.ParseError, "module gzip", lambda: rerail.automaton(gzip.compress(HOA.encode()))),
    (rerail.ParseError, "several", lambda: rerail.automaton(HOA + HOA)),
    (rerail.ParseError, "no automaton", lambda: rerail.automaton("")),
    (rerail.ParseError, "HOA or TLSF", lambda: rerail.synthesize(FIXTURES / "crossing.ltl")),
    (rerail.ParseError, "expected", lambda: "cycle{" in GA),
    (rerail.UnsupportedError, "PSL", lambda: rerail.formula("{a;b}[]-> c")),
    (
        rerail.UnsupportedError,
        "no deterministic Büchi",
        lambda: rerail.formula("FGa").deterministic(acceptance="buchi"),
    ),
    (rerail.Error, "one of 'parity'", lambda: GA.deterministic(acceptance="muller")),
    (rerail.Error, "parity needs", lambda: GA.deterministic(acceptance="rabin", parity="min")),
    (rerail.Error, "at least 0", lambda: rerail.formula("a", max_states=-1)),
    (rerail.Error, "no state -1", lambda: GA.minimal().successors(-1, ())),
    (rerail.Error, "cycle", lambda: rerail.Word([{"a"}], [])),
    (TypeError, "must be an integer", lambda: rerail.formula("a", max_states=1e6)),
    (TypeError, r"outputs=\['g', 'h'\]", lambda: rerail.synthesize("Ga", outputs="g,h")),
    (TypeError, "not int", lambda: rerail.automaton(3)),
    (TypeError, "unsupported operand", lambda: GA & "Gb"),
    (TypeError, r"rerail\.formula", lambda: rerail.Language("Ga")),
    (
        rerail.UnsupportedError,
        "layout",
        lambda: pickle.loads(pickle.dumps(GA.minimal())).to_hoa(implicit_labels=True),
    ),
]


@pytest.mark.parametrize(
    ("kind", "words", "call"), REFUSALS, ids=[words for _, words, _ in REFUSALS]
)
def test_bad_input_is_refused_in_pythons_words(kind, words, call):
    with pytest.raises(kind, match=words):
        call()


def test_every_message_of_the_library_that_names_a_flag_is_reworded():
    count = 0
    for path in (ROOT / "src").rglob("*.rs"):
        if {"cli", "bin"} & set(path.relative_to(ROOT).parts):
            continue
        code = re.sub(r"(?m)^\s*//.*$|\\\n\s*", "", path.read_text())
        # The lists of one message are put together from two strings.
        code = re.sub(r'(--ins (nor|and))"', r'\1 --outs"', code)
        for line in filter(FLAG.search, code.replace("{lists} --outs", "").splitlines()):
            assert not FLAG.search(reworded(line.replace('"', " "))), f"{path}: {line}"
            count += 1
    assert count > 10
