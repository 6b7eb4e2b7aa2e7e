"""Verdicts, conflicts and controllers."""

import copy
import gc
import pickle
import random

import pytest
import spot

import rerail
from support import FIXTURES, formulas, spot_accepts

ARBITER = FIXTURES / "arbiter.tlsf"


def spot_realizes(formula, outputs):
    game = spot.ltl_to_game(spot.formula(formula), outputs)
    return bool(spot.solve_game(game))


@pytest.mark.filterwarnings("ignore:.*the assumptions")
def test_verdicts_are_spots_and_circuits_win():
    verdicts = set()
    for formula in formulas(60, seed=8):
        language = rerail.formula(formula)
        outputs = [name for name in language.propositions if name != "a"]
        result = rerail.synthesize(formula, outputs=outputs)
        assert result.realizable == bool(result) == spot_realizes(formula, outputs)
        for other in language, spot.translate(formula), language.deterministic():
            assert rerail.synthesize(other, inputs=inputs_of(other)).realizable == result.realizable
        if result:
            assert spot.contains(formula, result.controller.to_spot())
            assert result.conflict is None and result.counter_strategy is None
        else:
            assert not result.counter_strategy.to_spot().intersects(spot.translate(formula))
            assert result.controller is None
        verdicts.add(result.realizable)
    assert verdicts == {True, False}


def inputs_of(given):
    names = given.propositions if hasattr(given, "propositions") else map(str, given.ap())
    return [name for name in names if name == "a"]


def test_tlsf_has_the_recorded_verdicts_also_as_a_language():
    rows = [line.split("\t") for line in (FIXTURES / "tlsf/expected.tsv").read_text().splitlines()]
    for name, verdict, _, outputs, _ in rows[1:]:
        path = FIXTURES / "tlsf" / name
        for given in path, str(path), path.read_text():
            assert rerail.synthesize(given).realizable == (verdict == "yes"), name
        result = rerail.synthesize(rerail.tlsf(path), outputs=outputs.split(","))
        assert result.realizable == (verdict == "yes"), name
    assert rerail.synthesize(FIXTURES / "tlsf/moore.tlsf", semantics="mealy")
    assert not rerail.synthesize("G(a <-> c)", outputs=["c"], semantics="Moore")


def test_a_controller_is_stepped_with_named_signals():
    run = rerail.synthesize("G(r <-> X g) & G(h xor r)", inputs=["r"]).controller.start()
    gc.collect()
    rng, last = random.Random(9), True
    run.step({"r"})
    for _ in range(50):
        value = rng.random() < 0.5
        assert copy.copy(run).step(set() if value else {"r"}) == {"g": last, "h": value}
        assert run.step({"r": value, "other": 1}) == {"g": last, "h": not value}
        last = value
    for misspelt in {"R": True}, {"R"}:
        with pytest.raises(rerail.SignalError, match=r'"[rR]"'):
            run.step(misspelt)
    assert run.step(())["g"] == last


def test_a_conflict_is_unrealizable_and_minimal():
    guarantees, outputs = ["G(a -> X x)", "GF y", "G(b -> X !x)"], ["x", "y"]
    for given in guarantees, " & ".join(guarantees):
        conflict = rerail.synthesize(given, outputs=outputs).conflict
        assert conflict == [guarantees[0], guarantees[2]]
    assert not spot_realizes(" & ".join(conflict), ["x"])
    assert rerail.synthesize(guarantees, outputs=outputs, assume=["G!(a & b)"])
    with pytest.raises(rerail.UnsupportedError, match="guarantees"):
        _ = rerail.synthesize(rerail.formula("a"), outputs=[]).conflict


def test_formulas_are_added_to_tlsf():
    assert len(rerail.synthesize(ARBITER, parameters={"n": 2}).controller.outputs) == 2
    assert not rerail.synthesize([ARBITER, "G!g_0"])
    assert rerail.synthesize([ARBITER, "G!g_0"], assume="G!r_0")
    with pytest.raises(rerail.UnsupportedError):
        rerail.synthesize([ARBITER, ARBITER])


def test_a_name_that_spot_has_split_is_refused():
    with pytest.raises(rerail.SignalError, match="`G rant`"), pytest.warns(rerail.InputWarning):
        rerail.synthesize(spot.formula("G(ask -> Grant)"), outputs=["Grant"])


def test_winning_against_the_assumptions_is_told():
    with pytest.warns(rerail.InputWarning, match="force the assumptions to fail"):
        assert rerail.synthesize("G a", assume=["G x"], outputs=["/^x/"], explain=True)


def test_circuits_are_read_back_and_checked(tmp_path):
    controller = rerail.synthesize(ARBITER).controller
    (tmp_path / "arbiter.aig").write_bytes(controller.to_aiger(binary=True))
    for source in controller.to_aiger(), tmp_path / "arbiter.aig":
        again = rerail.Controller.from_aiger(source)
        assert again.to_aiger() == str(controller)
        assert again.counterexample(ARBITER) is None
    for wrong in "G(r_0 -> g_0)", rerail.formula("G(r_0 -> g_0)"):
        word = controller.counterexample(wrong)
        assert not spot_accepts("G(r_0 -> g_0)", word)
        run = controller.start()
        for letter in word.prefix + word.cycle:
            values = run.step(letter & set(controller.inputs))
            assert {name for name in values if values[name]} == letter & set(controller.outputs)


def declared(semantics, inputs, outputs, guarantee, target=None):
    return rerail.tlsf(
        f"INFO {{ SEMANTICS: {semantics} TARGET: {target or semantics} }} MAIN {{ "
        f"INPUTS {{ {inputs} }} OUTPUTS {{ {outputs} }} GUARANTEE {{ {guarantee} }} }}"
    )


def test_a_language_keeps_its_outputs_and_who_moves_first():
    constant, copying = (
        declared("Moore", "r", "x", "G x"),
        declared("Moore", "r", "x", "G(r <-> x)"),
    )
    keepers = [
        lambda language: language,
        lambda language: ~~language,
        lambda language: language & rerail.formula("G(r | !r)"),
        lambda language: language.minimal(),
        lambda language: rerail.automaton(language.deterministic()),
        lambda language: pickle.loads(pickle.dumps(language)),
    ]
    wire = rerail.synthesize(copying, semantics="mealy").controller
    for keep in keepers:
        assert rerail.synthesize(keep(constant)).controller.outputs == ("x",)
        assert not rerail.synthesize(keep(copying))
        with pytest.raises(rerail.SignalError, match="semantics='mealy'"):
            wire.counterexample(keep(copying))


def test_declarations_that_disagree_give_no_doubtful_verdict():
    moore = declared("Moore", "r", "x", "G x")
    assert rerail.synthesize(moore & declared("Mealy", "r", "y", "G y"))
    mixed = pickle.loads(pickle.dumps(moore & declared("Mealy", "r", "y", "G(r <-> y)")))
    with pytest.raises(rerail.SignalError, match="who moves first"):
        rerail.synthesize(mixed)
    assert rerail.synthesize(mixed, semantics="mealy")
    assert not rerail.synthesize(mixed, semantics="moore")
    swapped = moore & declared("Moore", "x", "r", "G r")
    with pytest.raises(rerail.SignalError, match="an input of one"):
        rerail.synthesize(swapped)
    assert rerail.synthesize(swapped, inputs=[])
    with pytest.raises(rerail.SignalError, match="no specification declares"):
        rerail.synthesize(moore & rerail.formula("Gz"))


@pytest.mark.filterwarnings("ignore:the call overrides")
def test_delayed_words_fit_only_their_own_game():
    delayed = declared("Mealy", "a; y", "x", "G(x <-> a)", target="Moore")
    assert rerail.synthesize(delayed)
    for keywords in {"outputs": ["x", "y"]}, {"semantics": "mealy"}:
        with pytest.raises(rerail.SignalError, match="delayed"):
            rerail.synthesize(delayed, **keywords)


def test_an_unobservable_input_has_no_port():
    late = "G(hidden <-> X seen) -> G(lamp <-> Y hidden)"
    controller = rerail.synthesize(late, outputs=["lamp"], unobservable=["hidden"]).controller
    assert controller.inputs == ("seen",)
    assert controller.counterexample(late, unobservable=["hidden"]) is None
    at_once = "G(hidden <-> X seen) -> G(lamp <-> hidden)"
    assert not rerail.synthesize(at_once, outputs=["lamp"], unobservable=["hidden"])
    peeking = rerail.synthesize(at_once, outputs=["lamp"]).controller
    with pytest.raises(rerail.SignalError, match='reads "hidden", which is unobservable'):
        peeking.counterexample(at_once, unobservable=["hidden"])
