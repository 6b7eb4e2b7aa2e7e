"""Reads ASCII AIGER, and lists what a circuit can do."""

import itertools
from dataclasses import dataclass

import spot  # isort: skip  (it makes its BDD library importable)
import buddy

from ..spotlib import Automaton

Latches = tuple[bool, ...]


@dataclass(frozen=True)
class Circuit:
    inputs: dict[str, int]
    outputs: dict[str, int]
    latches: list[list[int]]
    gates: list[list[int]]

    def step(self, state: Latches, letter: dict[str, bool]) -> tuple[dict[str, bool], Latches]:
        values = {0: False} | {self.inputs[name]: value for name, value in letter.items()}
        values |= {latch[0]: value for latch, value in zip(self.latches, state, strict=True)}

        def value(literal: int) -> bool:
            return values[literal & ~1] != bool(literal & 1)

        for gate, left, right in self.gates:
            values[gate] = value(left) and value(right)
        outputs = {name: value(literal) for name, literal in self.outputs.items()}
        return outputs, tuple(value(latch[1]) for latch in self.latches)


def parse(text: str) -> Circuit:
    header, *rest = text.splitlines()
    lines = iter(rest)
    inputs, latches, outputs, gates = (
        [[int(word) for word in next(lines).split()] for _ in range(int(count))]
        for count in header.split()[2:]
    )
    names = dict(line.split(" ", 1) for line in lines)
    return Circuit(
        {names[f"i{index}"]: row[0] for index, row in enumerate(inputs)},
        {names[f"o{index}"]: row[0] for index, row in enumerate(outputs)},
        latches,
        gates,
    )


def behaviour(circuit: Circuit) -> tuple[Automaton, bool]:
    """All words of the circuit, and whether its outputs ignore the inputs of the same step."""
    automaton, is_moore = spot.make_twa_graph(), True
    names = [*circuit.inputs, *circuit.outputs]
    variables = {name: automaton.register_ap(spot.formula.ap(name)) for name in names}
    order = [(False,) * len(circuit.latches)]
    numbers = {order[0]: automaton.new_state()}
    for state in order:
        answers = []
        for values in itertools.product([False, True], repeat=len(circuit.inputs)):
            letter = dict(zip(circuit.inputs, values, strict=True))
            outputs, target = circuit.step(state, letter)
            if target not in numbers:
                numbers[target] = automaton.new_state()
                order.append(target)
            label = buddy.bddtrue
            for name, value in (letter | outputs).items():
                label &= (buddy.bdd_ithvar if value else buddy.bdd_nithvar)(variables[name])
            automaton.new_edge(numbers[state], numbers[target], label)
            answers.append(outputs)
        is_moore &= all(answer == answers[0] for answer in answers)
    return automaton, is_moore
