import itertools

import pytest
import spot

import rerail
from support import FIXTURES

RESPONSES = [f"G(a{k} -> F b{k})" for k in range(30)]


def test_answers_agree_with_spot():
    formulas = list(spot.randltl(3, 60, seed=5, tree_size=12))
    for first, second in itertools.pairwise(formulas):
        word = rerail.example([str(first), str(second)])
        both = spot.translate(spot.formula.And([first, second]))
        assert (word is None) == both.is_empty()
        assert word is None or both.intersects(spot.parse_word(str(word)).as_automaton())
        assert rerail.implies(first, second) == spot.contains(second, first)


def test_nothing_is_multiplied_out():
    assert rerail.example([*RESPONSES, "GF a7"]) in rerail.formula("GF b7")
    assert rerail.example([*RESPONSES, "GF a7", "FG !b7"]) is None
    assert rerail.implies([*RESPONSES, "GF a7"], "GF b7")
    assert not rerail.implies(RESPONSES, rerail.formula("GF b7"))


def test_finite_traces_and_files():
    assert len(list(rerail.example("F(a & X[25!] b)", finite=True))) == 26
    assert rerail.example("G X a", finite=True, next="strong") is None
    assert rerail.implies("G F a", "F G a", finite=True)
    assert rerail.implies(FIXTURES / "example.hoa", "GF a")
    with pytest.raises(rerail.UnsupportedError, match="finite"):
        rerail.implies("G a", rerail.formula("a", finite=True))
