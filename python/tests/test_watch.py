"""Verdicts on finite traces."""

import copy
import random
import types

import pytest
import spot

import rerail
from support import EXPLICIT, NAMES, conjunction, formulas, letters


def test_a_verdict_comes_as_soon_as_all_continuations_agree():
    rng, seen = random.Random(7), set()
    for formula in formulas(80, seed=7):
        watch = rerail.formula(formula).watch(warn_unknown=False)
        yes, no = spot.translate(formula), spot.translate(spot.formula.Not(formula))
        trace = letters(rng, NAMES, 5)
        for length in range(len(trace) + 1):
            steps = [f"{conjunction(letter, NAMES)}; " for letter in trace[:length]]
            continuations = spot.parse_word("".join(steps) + "cycle{1}").as_automaton()
            may_hold, may_fail = yes.intersects(continuations), no.intersects(continuations)
            expected = None if may_hold and may_fail else may_hold
            assert length == 0 or watch.step(trace[length - 1]) is expected
            assert watch.verdict is expected and watch.steps == length
            seen.add((expected, length > 0))
    assert len(seen) == 6


def test_a_letter_is_any_collection_or_mapping_of_names():
    language = rerail.formula("a & !b")
    mapping = {"a": 1, "b": False}
    for letter in {"a"}, ["a"], iter(("a",)), mapping, types.MappingProxyType(mapping), {"a": True}:
        assert language.watch().step(letter) is True
    watch = language.watch()
    for letter in "a", [1], {"b": "0"}, {"b": None}, None:
        with pytest.raises(TypeError):
            watch.step(letter)
    assert (watch.steps, watch.verdict) == (0, None)


def test_an_unknown_name_gets_one_warning():
    watch = rerail.formula("F done").watch()
    with pytest.warns(rerail.InputWarning, match='no proposition "dnoe"') as caught:
        assert [watch.step({"dnoe"}) for _ in range(3)] == [None] * 3
    assert [warning.filename for warning in caught] == [__file__]


def test_a_copy_goes_on_by_itself():
    watch = rerail.formula("a U b").watch()
    assert copy.copy(watch).step({"b"}) is True
    assert copy.deepcopy(watch).step(()) is False
    assert watch.verdict is None


def test_an_alphabet_takes_one_letter_at_a_time():
    language = rerail.automaton(EXPLICIT)
    assert [language.watch().step({name}) for name in "xyz"] == [None, True, False]
    with pytest.raises(rerail.SignalError):
        language.watch().step({"x", "y"})


def test_a_watch_looks_back():
    watch = rerail.formula("G(grant -> O[1:3] request)").watch()
    letters = [{"request"}, set(), set(), {"grant"}, {"grant"}]
    assert [watch.step(letter) for letter in letters] == [None] * 4 + [False]
