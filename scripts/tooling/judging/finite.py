"""Formulas about finite traces, which Spot's LTLf tools judge."""

import random
import subprocess
from collections.abc import Iterator
from functools import partial

import buddy
import spot

from .. import hoa, spot_commands
from ..binary import Run
from ..paths import ROOT
from ..spotlib import read
from .languages import WrongError
from .streams import Streams
from .trials import Case, Trial, trial

# Its automata are no automata on infinite words, so only this module judges them.
RELEASED = ROOT / "fixtures" / "released" / "0.4-dfas.hoa"
_UNARY = ["!", "X", "X[!]", "F", "G", "X[2]", "X[2!]", "F[1:3]", "F[0:2!]", "G[1:2]", "G[0:6!]"]
_BINARY = ["&", "|", "->", "<->", "xor", "U", "U", "R", "W", "M"]


def _draw(rng: random.Random, size: int) -> str:
    if size == 1:
        return rng.choice("abc")
    if size == 2 or rng.random() < 0.4:
        return f"{rng.choice(_UNARY)}({_draw(rng, size - 1)})"
    split = rng.randrange(1, size - 1)
    return f"({_draw(rng, split)}) {rng.choice(_BINARY)} ({_draw(rng, size - 1 - split)})"


def trials(streams: Streams, count: int, seed: int) -> Iterator[Trial]:
    for text in hoa.split(RELEASED.read_text(encoding="utf-8")):
        check = partial(_check_dfa, read(text).get_name())
        yield trial(
            "min, of a released DFA",
            Case(RELEASED.name, text),
            streams.single(["min"], text),
            check,
        )
    for index in range(count):
        text = _draw(random.Random(f"{seed} {index}"), 4 + index % 12)
        # With `M`, Spot 2.16 gives a wrong DFA for `F[0:2!](c M F[1:3]a)`.
        twin = str(spot.formula(text).unabbreviate("M"))
        case = Case(text, spot.translate("1").to_str())
        output = streams.single(["min", "--finite", "-f", text], "")
        yield trial("min --finite", case, output, partial(_check_dfa, twin))
        theirs = spot.ltlf_to_mtdfa(spot.formula(twin)).as_twa().to_str()
        output = streams.single(["min", "--finite"], theirs)
        yield trial("min --finite, of Spot's DFA", case, output, partial(_check_dfa, twin))
        game = ["--outs=c", f"--semantics={'moore' if index % 2 else 'mealy'}", "-f"]
        verdict = streams.single(["realizable", "--finite", *game, text], "")
        if isinstance(verdict, Run) and verdict.status == 1:
            verdict = verdict.output
        yield trial("realizable --finite", case, verdict, partial(_check_verdict, [*game, twin]))


def _check_dfa(text: str, output: str) -> None:
    ours, theirs = read(output), spot.ltlf_to_mtdfa(spot.formula(text)).as_twa()
    # Spot's `twadfa_to_mtdfa` takes every edge into an accepting sink to be marked. So we compare
    # the last edges of all runs, in the product of the two with their sinks.
    product = spot.product(*map(_with_sink, (ours, theirs)))
    if any(edge.acc.count() == 1 for edge in product.edges()):
        raise WrongError("it has other traces than Spot's DFA")
    if ours.num_states() > theirs.num_states():
        raise WrongError("it has more states than Spot's DFA")


def _with_sink(dfa: spot.twa_graph) -> spot.twa_graph:
    whole = spot.make_twa_graph(dfa.get_dict())
    whole.copy_ap_of(dfa)
    whole.set_buchi()
    whole.new_states(dfa.num_states() + 1)
    whole.set_init_state(dfa.get_init_state_number())
    for state in range(whole.num_states()):
        rest = buddy.bddtrue
        for edge in dfa.out(state) if state < dfa.num_states() else ():
            whole.new_edge(state, edge.dst, edge.cond, edge.acc)
            rest -= edge.cond
        whole.new_edge(state, dfa.num_states(), rest)
    return whole


def _check_verdict(game: list[str], output: str) -> None:
    command = [spot_commands.command("ltlfsynt"), "--realizability", *game]
    theirs = subprocess.run(command, capture_output=True, encoding="utf-8").stdout
    if output != theirs:
        raise WrongError(f"ltlfsynt says {theirs.strip()}")
