"""The ways to a language, and the operators, against Spot."""

import itertools
import pickle
import random

import pytest
import spot

import rerail
from support import (
    BRANCHING,
    EXPLICIT,
    FIXTURES,
    NAMES,
    conjunction,
    formulas,
    letters,
    spot_accepts,
)

PAIRS = list(zip(formulas(40, seed=1), formulas(40, seed=2), strict=True))


def test_a_formula_and_spots_automaton_have_one_language():
    for formula in formulas(60, seed=3):
        language = rerail.formula(formula)
        others = [rerail.formula(str(formula)), rerail.automaton(spot.translate(formula))]
        assert all(language == other and hash(language) == hash(other) for other in others)


@pytest.mark.filterwarnings("ignore:.* is read as ")
def test_spots_formulas_keep_their_names():
    names = ["rant", "Fault", "a.Gxy", "x y", "größe", "X1"]
    formula = spot.formula.And([spot.formula.G(spot.formula.ap(name)) for name in names])
    assert sorted(rerail.formula(formula).propositions) == sorted(names)


def test_the_operators_are_the_connectives():
    for left, right in PAIRS:
        one, other = rerail.formula(left), rerail.formula(right)
        results = {"&": one & other, "|": one | other, "xor": one ^ other, "& !": one - other}
        for connective, result in results.items():
            expected = f"({left}) {connective} ({right})"
            assert spot.are_equivalent(result.deterministic().to_spot(), spot.formula(expected))
        assert spot.are_equivalent((~one).deterministic().to_spot(), spot.formula.Not(left))


def test_the_comparisons_are_inclusions():
    seen = set()
    for left, right in [*PAIRS, ("a U b", "b | (a & X(a U b))")]:
        one, other = rerail.formula(left), rerail.formula(right)
        below, above = spot.contains(right, left), spot.contains(left, right)
        assert (one <= other, one >= other, one == other) == (below, above, below and above)
        assert (one < other, one > other) == (below and not above, above and not below)
        seen.add((below, above))
    assert len(seen) == 4


def test_equality_ignores_the_order_of_propositions_and_those_that_do_not_matter():
    texts = ["GFa & FGb", "FGb & GFa", "(c | !c) & FGb & GFa", "GFb & FGa"]
    assert len(set(map(rerail.formula, texts))) == 2
    assert rerail.formula("a") != "a"
    assert rerail.automaton(EXPLICIT) != rerail.formula("x U y")


def test_many_languages_are_combined_at_once():
    some = [rerail.formula(f"GF{name}") for name in NAMES]
    assert rerail.intersection(iter(some)) == rerail.formula("GFa & GFb & GFc")
    assert rerail.union(some) == rerail.formula("GF(a | b | c)")
    assert not rerail.union([]) and not ~rerail.intersection([])


def test_example_words_show_what_they_should():
    for left, right in PAIRS:
        one, other = rerail.formula(left), rerail.formula(right)
        assert bool(one) == (one.example() is not None) == (not spot.translate(left).is_empty())
        if word := one.example_outside(other):
            assert spot_accepts(left, word) and not spot_accepts(right, word)
            assert word in one and word not in other
            assert rerail.Word(word.prefix, word.cycle) in one - other


def test_a_word_is_in_a_language_if_spot_accepts_it():
    rng = random.Random(4)
    for formula in formulas(60, seed=4):
        prefix, cycle = letters(rng, NAMES, rng.randrange(3)), letters(rng, NAMES, 2)
        texts = [[conjunction(letter, NAMES) for letter in part] for part in (prefix, cycle)]
        text = "; ".join([*texts[0], f"cycle{{{'; '.join(texts[1])}}}"])
        word = rerail.Word(prefix, cycle)
        assert (word in rerail.formula(formula)) == spot_accepts(formula, text)
    assert "cycle{a}" in rerail.formula("Ga")
    assert spot.parse_word("!a; cycle{a}") not in rerail.formula("Ga")
    assert rerail.Word([], [{"a": False}]) not in rerail.formula("Fa")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_are_read_in_the_encodings_of_the_commands(tmp_path, encoding):
    expected = rerail.formula('GF"größe"')
    path = tmp_path / "with a blank"
    path.write_bytes(expected.minimal().to_hoa().replace("\n", "\r\n").encode(encoding))
    assert rerail.automaton(path) == rerail.automaton(str(path)) == expected
    tlsf = FIXTURES / "tlsf" / "bounds.tlsf"
    path.write_bytes(("// größe\r\n" + tlsf.read_text()).encode(encoding))
    assert rerail.automaton(path) == rerail.tlsf(tlsf)


def test_tlsf_has_the_formula_that_syfco_gives():
    rows = [line.split("\t") for line in (FIXTURES / "tlsf/expected.tsv").read_text().splitlines()]
    assert len(rows) > 10
    for name, *_, formula in rows[1:]:
        path = FIXTURES / "tlsf" / name
        assert rerail.tlsf(path) == rerail.automaton(path.read_text()) == rerail.formula(formula)
    two = rerail.tlsf(FIXTURES / "arbiter.tlsf", parameters={"n": 2})
    assert two == rerail.formula("G(r_0 -> F g_0) & G(r_1 -> F g_1) & G!(g_0 & g_1)")


def test_pickles_keep_the_words_the_names_and_the_limit():
    texts = [*BRANCHING, "0", "1", 'G"a\nb"']
    languages = [*map(rerail.formula, texts), rerail.automaton(EXPLICIT)]
    for language, protocol in itertools.product(languages, [0, 2, pickle.HIGHEST_PROTOCOL]):
        again = pickle.loads(pickle.dumps(language, protocol))
        assert again == language
        assert again.minimal().to_hoa() == language.minimal().to_hoa()
    small = pickle.loads(pickle.dumps(rerail.formula("X[5]a", max_states=9)))
    with pytest.raises(rerail.LimitError, match="more than 9 states"):
        small & pickle.loads(pickle.dumps(rerail.formula("G(b -> XXa)", max_states=9)))


def test_the_pickles_of_releases_stay_readable():
    *languages, moore = pickle.loads((FIXTURES / "released" / "0.3-languages.pickle").read_bytes())
    texts = ["GFa & GFb", "(GFa -> GFb) & (GFb -> GFc)", '"x y" U b', "0"]
    assert languages == list(map(rerail.formula, texts))
    assert [language.name for language in languages] == texts
    assert not rerail.synthesize(moore, outputs=["c", "d"]).realizable


def test_a_pickle_of_a_later_release_is_refused():
    with pytest.raises(rerail.UnsupportedError, match="later"):
        object.__new__(rerail.Language).__setstate__({"version": 2})


def test_whatever_has_a_language_counts_as_that_language():
    for left, right in PAIRS[:15]:
        one, other = rerail.formula(left), rerail.formula(right)
        is_same, is_below = spot.are_equivalent(left, right), spot.contains(right, left)
        for stand_in in other.minimal(), other.ldba(), spot.translate(right), right:
            assert other == stand_in and stand_in == other and not other != stand_in  # noqa: SIM202
            assert (one == stand_in, one.minimal() == stand_in) == (is_same, is_same)
            assert (one <= stand_in, one.example_outside(stand_in) is None) == (is_below, is_below)
            assert one & stand_in == rerail.formula(f"({left}) & ({right})")
            assert stand_in - one == rerail.formula(f"!({left}) & ({right})")
            assert rerail.union([one, stand_in]) == rerail.formula(f"({left}) | ({right})")
        assert hash(other.minimal()) == hash(other)
    copying = rerail.formula("G(r <-> g)")
    assert copying == rerail.synthesize(copying, outputs=["g"]).controller
