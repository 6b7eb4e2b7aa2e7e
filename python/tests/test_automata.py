"""Walking automata, printing them, and handing them to Spot."""

import random
import shutil
from xml.etree import ElementTree

import pytest
import spot

import rerail
from support import BRANCHING, EXPLICIT, all_letters, conjunction, formulas, letters, python

FORMULAS = [*map(spot.formula, BRANCHING), *formulas(25, seed=5)]
STYLES = [
    {},
    {"parity": "max odd", "complete": True},
    {"parity": "any", "state_based": True},
    {"acceptance": "Rabin"},
    {"acceptance": "generalized_rabin"},
    {"acceptance": "streett", "state_based": True},
]


@pytest.mark.parametrize("style", STYLES, ids=str)
def test_spot_finds_deterministic_automata_equivalent(style):
    for formula in FORMULAS:
        automaton = rerail.formula(formula).deterministic(**style)
        theirs = automaton.to_spot()
        assert spot.is_deterministic(theirs) and automaton.is_deterministic
        assert spot.are_equivalent(theirs, formula)
        sizes = theirs.num_states(), theirs.num_edges(), theirs.num_sets()
        assert sizes == (automaton.num_states, automaton.num_edges, automaton.num_sets)
        assert spot.acc_code(automaton.acceptance) == theirs.get_acceptance()
        assert automaton.lower_bound <= automaton.num_states


@pytest.mark.parametrize("state_based", [False, True])
def test_spot_finds_limit_deterministic_automata_equivalent(state_based):
    for formula in FORMULAS:
        theirs = rerail.formula(formula).ldba(state_based=state_based).to_spot()
        assert theirs.acc().is_buchi() and spot.is_semi_deterministic(theirs)
        assert spot.are_equivalent(theirs, formula)


def test_the_exact_search_goes_on_past_the_budget():
    language = rerail.formula("FGa | FG(b <-> XXc)")
    quick, exact = (language.deterministic(budget=0, exact=flag) for flag in (False, True))
    assert quick.lower_bound == language.minimal().num_states < exact.lower_bound
    assert exact.lower_bound == exact.num_states <= quick.num_states
    assert spot.are_equivalent(exact.to_spot(), quick.to_spot())
    with pytest.raises(rerail.UnsupportedError, match="exact search needs parity"):
        language.deterministic(exact=True, acceptance="rabin")
    with pytest.raises(rerail.LimitError, match=r"has \d+ to \d+ states.*without exact=True"):
        rerail.formula("FG(a xor X[7]a) | FGb").deterministic(exact=True, budget=0)


def test_the_styles_are_those_asked_for():
    language = rerail.formula("GFa -> GFb")
    assert "parity max odd" in language.deterministic(parity="max_odd").to_hoa()
    assert "state-acc" in language.deterministic(state_based=True).to_hoa()
    assert rerail.formula("FGa").deterministic(acceptance="co-Büchi").acceptance == "Fin(0)"
    assert rerail.formula("Ga").minimal(complete=True).num_states == 2
    assert "acc-extension" not in language.minimal().to_hoa(plain=True)
    assert "implicit-labels" in language.deterministic(complete=True).to_hoa(implicit_labels=True)


def test_transitions_are_the_edges_that_spot_reads():
    for formula in FORMULAS:
        language = rerail.formula(formula)
        for automaton in (
            language.minimal(),
            language.deterministic(state_based=True),
            language.ldba(),
        ):
            theirs, names = automaton.to_spot(), automaton.propositions
            for letter in all_letters(names):
                text = spot.formula(conjunction(letter, names))
                bdd = spot.formula_to_bdd(text, theirs.get_dict(), theirs)
                for state in range(automaton.num_states):
                    edges = [e for e in theirs.out(state) if e.cond & bdd != spot.buddy.bddfalse]
                    targets = [target for edge in edges for target in theirs.univ_dests(edge)]
                    assert automaton.successors(state, letter) == targets
                    ours = automaton.transitions(state, {name: name in letter for name in names})
                    assert {tuple(edge.acc.sets()) for edge in edges} == {
                        edge.sets for edge in ours
                    }


def test_labels_say_which_letters_a_transition_reads():
    for formula in FORMULAS:
        automaton = rerail.formula(formula).ldba()
        names, row = automaton.propositions, automaton.transitions(0)
        for letter in all_letters(names):
            reading = [
                edge for edge in row if spot.contains(edge.label, conjunction(letter, names))
            ]
            assert list(automaton.transitions(0, letter)) == reading


def test_a_label_that_is_too_long_to_write_can_still_be_walked():
    automaton = rerail.formula(f"G({' xor '.join(f'p{index}' for index in range(60))})").minimal()
    assert automaton.successors(0, {"p7"}) == [0] and automaton.successors(0, {"p1", "p7"}) == []
    with pytest.raises(rerail.LimitError):
        _ = automaton.transitions(0)[0].label


def run_colors(automaton, prefix, cycle):
    """The colors of the runs on a lasso: each is the least on a cycle that some run reaches."""
    word = prefix + cycle
    edges, pending, seen = [], [(0, 0)], {(0, 0)}
    while pending:
        state, at = node = pending.pop()
        [step] = automaton.transitions(state, word[at])
        targets, [color] = step.targets, step.sets
        for after in {
            (target, at + 1 if at + 1 < len(word) else len(prefix)) for target in targets
        }:
            edges.append((node, color, after))
            pending.extend({after} - seen)
            seen.add(after)

    def returns(source, least, target):
        reached = {target}
        while new := {t for s, color, t in edges if s in reached and color >= least} - reached:
            reached |= new
        return source in reached

    return {edge[1] for edge in edges if returns(*edge)}


def test_the_greatest_color_of_the_runs_decides():
    rng = random.Random(6)
    for text in BRANCHING:
        automaton, theirs = rerail.formula(text).minimal(complete=True), spot.translate(text)
        assert not automaton.is_deterministic
        names = automaton.propositions
        for _ in range(30):
            prefix, cycle = letters(rng, names, 1), letters(rng, names, rng.randint(1, 3))
            first, *rest = (conjunction(letter, names) for letter in prefix + cycle)
            word = spot.parse_word(f"{first}; cycle{{{'; '.join(rest)}}}").as_automaton()
            assert (max(run_colors(automaton, prefix, cycle)) % 2 == 0) == theirs.intersects(word)


def test_a_minimal_automaton_comes_back_from_spot():
    for text in BRANCHING:
        minimal = rerail.formula(text).minimal()
        assert rerail.automaton(minimal.to_spot()) == rerail.automaton(minimal)
        assert rerail.automaton(minimal) == rerail.formula(text)
    assert spot.are_equivalent(rerail.formula("FGa | FGb").minimal().to_spot(), "FGa | FGb")
    assert not rerail.formula("GFa & GFb").minimal().to_spot().is_existential()


def test_an_alphabet_takes_one_letter_at_a_time():
    automaton = rerail.automaton(EXPLICIT).minimal()
    assert [automaton.successors(0, {name}) for name in "xyz"] == [[0], [1], []]
    for letter in set(), {"x", "y"}:
        with pytest.raises(rerail.SignalError):
            automaton.successors(0, letter)
    with pytest.raises(rerail.UnsupportedError):
        automaton.to_spot()


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_names_stay_text_in_drawings():
    name = "<script>alert(1)</script>&amp;"
    controller = rerail.synthesize(f'G("{name}" <-> X g)', outputs=["g"]).controller
    language = rerail.formula(f'GF"{name}"')
    for shown in language, language.deterministic(), controller:
        drawing = ElementTree.fromstring(shown._repr_svg_())
        assert not [node for node in drawing.iter() if "script" in node.tag]
        assert name in "".join(drawing.itertext())


def test_a_notebook_shows_text_without_graphviz_and_for_large_results():
    code = """if True:
        import rerail, types
        controller = rerail.synthesize("G(r <-> g)", outputs=["g"]).controller
        for shown in rerail.formula("Ga").minimal(), controller:
            assert shown._repr_svg_() is None
            shown._repr_pretty_(types.SimpleNamespace(text=print), False)"""
    printed = python(code, path="")
    assert printed.startswith("HOA: v1") and "--END--\naag 1 1 0 1 0" in printed
    assert rerail.formula("G(a -> X[7] b)").minimal()._repr_svg_() is None
