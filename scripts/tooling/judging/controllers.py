"""Controllers and counterstrategies for random formulas. A right one proves the verdict."""

import re
from collections.abc import Iterator
from functools import partial

import spot

from ..binary import Run
from ..spotlib import read
from . import aiger
from .languages import require, require_equal, require_within
from .streams import Streams
from .trials import Case, Status, Trial, judge, trial

_INPUTS, _OUTPUTS = ["r", "s"], ["g", "h"]
_HIDDEN = "r"
# Random formulas alone are mostly won by a constant, and seldom fall into parts.
_FRAMES = ["{0}", "G F ({2}) <-> G F g", "G(({2}) <-> X X g) | ({0})", "({1}) & G(({2}) -> F h)"]
_FRAMES += ["G F r -> (G(({2}) -> F g) & G(s -> F h) & G !(g & h) & G(g -> X !g))"]
_FRAMES += [
    "(G F ({2}) & G(s -> X({2}))) -> (G(({1}) -> F h) & G F g & G(h -> X !g))",
    "({0}) -> ({1})",
]


def _synthesize(
    streams: Streams, formula: str, semantics: str, form: str, *flags: str
) -> str | Run:
    ports = [f"--ins={','.join(_INPUTS)}", f"--outs={','.join(_OUTPUTS)}"]
    options = ["--counter", "--budget=1000000", f"--semantics={semantics}", f"--format={form}"]
    options += flags
    run = streams.binary.run(["synthesize", *ports, *options, "-f", formula], "", streams.timeout)
    verdicts = {0: "REALIZABLE", 1: "UNREALIZABLE", None: None}
    return run.output if run.output.split("\n")[0] == verdicts.get(run.status) else run


def trials(streams: Streams, count: int, seed: int) -> Iterator[Trial]:
    generators = [
        spot.randltl(names, seed=seed, tree_size=sizes, simplify=0, allow_dups=True)
        for names, sizes in [(_INPUTS + _OUTPUTS, (8, 18)), (["r", "s", "g"], 12), (_INPUTS, 5)]
    ]
    for index in range(count):
        formula = _FRAMES[index % len(_FRAMES)].format(*map(next, generators))
        semantics = ["mealy", "moore"][index % 2]
        case = Case(formula, spot.translate("1").to_str())
        circuit, machine = (
            _synthesize(streams, formula, semantics, form) for form in ("aag", "hoa")
        )
        is_counter = isinstance(circuit, str) and circuit.startswith("UN")
        kind = f"synthesize, {semantics}{', counter' * is_counter}"
        yield trial(kind, case, circuit, partial(_check, formula, semantics))
        if isinstance(circuit, str):
            yield trial("synthesize --format=hoa", case, machine, partial(_same, circuit))
        symbolic = _synthesize(streams, formula, semantics, "aag", "--route=symbolic")
        kind = f"synthesize by the symbolic route, {semantics}"
        yield trial(kind, case, symbolic, partial(_check, formula, semantics))
        if index % 3 == 0:
            blind = _synthesize(streams, formula, semantics, "aag", f"--unobservable-ins={_HIDDEN}")
            kind = f"synthesize with a hidden input{', counter' * str(blind).startswith('UN')}"
            yield trial(kind, case, blind, partial(_check, formula, semantics, is_blind=True))
    formula = "G(r <-> X g) & G(h <-> (r & s))"
    output, test = _synthesize(streams, formula, "mealy", "aag"), partial(_negations, formula)
    yield Trial("self-test", formula, partial(judge, test, spot.translate("1").to_str(), output))


def _check(formula: str, semantics: str, output: str, is_blind: bool = False) -> None:
    verdict, text = output.split("\n", 1)
    circuit, is_system = aiger.parse(text), verdict == "REALIZABLE"
    ports = [sorted(circuit.inputs), sorted(circuit.outputs)]
    seen = [name for name in _INPUTS if not is_blind or name != _HIDDEN]
    require(ports == ([seen, _OUTPUTS] if is_system else [_OUTPUTS, seen]), f"ports {ports}")
    words, is_moore = aiger.behaviour(circuit)
    require(is_moore or is_system != (semantics == "moore"), "it reads an input too early")
    wanted = spot.translate(formula if is_system else f"!({formula})", "generic", "deterministic")
    if is_blind and not is_system:
        # For each play of the environment, some values of the hidden input must break the formula.
        remover = spot.remove_ap()
        remover.add_ap(_HIDDEN)
        wanted = remover.strip(wanted)
    require_within(words, wanted, "the circuit loses on")


def _same(circuit: str, machine: str) -> None:
    words, _ = aiger.behaviour(aiger.parse(circuit.split("\n", 1)[1]))
    require_equal(read(machine.split("\n", 1)[1]), words)


def _negations(formula: str, output: str) -> None:
    """The judge must reject the circuit with any one output negated."""
    check, lines = partial(_check, formula, "mealy"), output.split("\n")
    check(output)
    _, inputs, latches, outputs, _ = map(int, re.findall(r"\d+", lines[1]))
    for at in range(2 + inputs + latches, 2 + inputs + latches + outputs):
        changed = "\n".join([*lines[:at], str(int(lines[at]) ^ 1), *lines[at + 1 :]])
        require(judge(check, "", changed).status is Status.FAILED, f"this passed:\n{changed}")
