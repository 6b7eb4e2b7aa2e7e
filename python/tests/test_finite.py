import copy
import itertools
import pickle

import pytest
import spot

import rerail
from support import FIXTURES

LETTERS = [set(), {"a"}, {"b"}, {"a", "b"}]
TRACES = [list(t) for n in range(5) for t in itertools.product(LETTERS, repeat=n)]
ANSWERED = rerail.formula("G(a -> X[!] F b)", finite=True)


def is_answered(trace):
    later = [any("b" in letter for letter in trace[at + 1 :]) for at in range(len(trace))]
    return bool(trace) and all(later[at] for at, letter in enumerate(trace) if "a" in letter)


def test_traces_are_judged_by_the_definition():
    watch = ANSWERED.watch()
    for trace in TRACES:
        watch.reset()
        assert watch.run(iter(trace)) is None
        assert (trace in ANSWERED) == watch.end() == is_answered(trace)
        assert (trace in ~ANSWERED) == (bool(trace) and not is_answered(trace))
        assert watch.steps == len(trace)
        assert not trace or (rerail.Word(trace) in ANSWERED) == is_answered(trace)


def test_a_long_list_of_the_same_sets_is_read_like_any_other():
    log = [LETTERS[(at * at + at // 7) % 4] for at in range(900)]
    for end in range(880, 900):
        assert (log[:end] in ANSWERED) == is_answered(log[end - 20 : end])


def test_next_is_weak_unless_it_is_asked_to_be_strong():
    assert [{"a"}] in rerail.formula("X a", finite=True)
    assert [{"a"}] not in rerail.formula("X a", finite=True, next="strong")
    with pytest.raises(rerail.ParseError, match="next='strong'"):
        rerail.formula("X a | WX b", finite=True)
    with pytest.raises(rerail.Error, match="finite=True"):
        rerail.formula("X a", next="strong")
    with pytest.warns(rerail.InputWarning, match="finite=True"):
        rerail.formula("X[!] a")


def test_the_two_kinds_of_languages_do_not_mix():
    infinite = rerail.formula("G(a -> X F b)")
    assert (infinite == ANSWERED, infinite.finite, ANSWERED.finite) == (False, False, True)
    for call in (
        lambda: ANSWERED & infinite,
        lambda: infinite >= ANSWERED,
        ANSWERED.ldba,
        infinite.watch().end,
        lambda: infinite.minimal().distances,
        lambda: rerail.synthesize(infinite, outputs=["b"], finite=True),
    ):
        with pytest.raises(rerail.UnsupportedError, match="finite"):
            call()


def test_spots_dfas_are_read_and_examples_are_shortest():
    theirs = spot.ltlf_to_mtdfa(spot.formula("G(a -> X[!] F b)")).as_twa()
    assert rerail.automaton(theirs, finite=True) == ANSWERED
    word = (ANSWERED & rerail.formula("a", finite=True)).example()
    assert (len(list(word)), word.cycle, is_answered(list(word))) == (2, (), True)


def test_a_run_stops_at_what_is_no_letter_and_may_be_looked_at():
    watch = rerail.formula("a U b").watch()
    with pytest.raises(TypeError, match="not a string"):
        watch.run([{"a"}, "b"])
    events = itertools.takewhile(lambda _: watch.verdict is None, itertools.repeat({"b"}))
    assert (watch.run(events), watch.steps) == (True, 2)


@pytest.mark.parametrize("language", [ANSWERED, rerail.formula("a U (b & X X a)")])
def test_a_pickled_watch_goes_on_where_it_was(language):
    for trace in TRACES[:85]:
        watch = language.watch()
        watch.run(trace)
        again = pickle.loads(pickle.dumps(watch))
        assert again.steps == len(trace)
        for more in TRACES[:21]:
            twins = copy.copy(watch), copy.copy(again)
            assert len({(twin.run(more), language.finite and twin.end()) for twin in twins}) == 1


def test_a_pickled_automaton_keeps_its_states():
    live = rerail.formula('(GF a & GF b) | FG "c d"')
    for automaton in live.minimal(), live.ldba(), live.deterministic(), ANSWERED.minimal():
        again = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(automaton))))
        assert again == automaton
        assert (str(again), again.to_dot()) == (str(automaton), automaton.to_dot())
        for state, letter in itertools.product(range(automaton.num_states), [None, *LETTERS]):
            assert repr(again.transitions(state, letter)) == repr(
                automaton.transitions(state, letter)
            )
    assert again.distances == (1, 1)


def test_released_watches_and_automata_stay_readable():
    watch, dfa = pickle.loads((FIXTURES / "released" / "0.4-watch-and-dfa.pickle").read_bytes())
    assert (watch.steps, watch.end(), watch.step({"b"}), watch.end()) == (3, False, None, True)
    assert (dfa == ANSWERED, dfa.successors(0, {"a"})) == (True, [1])


def test_a_controller_tells_when_it_is_done():
    assert not rerail.synthesize("G(a -> X[!] b)", outputs=["b"], finite=True)
    task = "!b & X[!](b <-> Y a)"
    controller = rerail.synthesize(task, outputs=["b"], finite=True).controller
    assert controller.counterexample(task, finite=True) is None
    run = controller.start()
    steps = [run.step({"a": True}) for _ in range(9)]
    trace = list(itertools.takewhile(lambda step: step["__SigAlive__"], steps))
    assert [step["b"] for step in trace[:2]] == [False, True]
    assert len(trace) < len(steps)
    assert not rerail.synthesize(task, outputs=["b"], unobservable=["a"], finite=True)
