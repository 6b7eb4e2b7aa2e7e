"""Seeded random automata, and variants of given ones."""

import random

import spot

from ..spotlib import copy, read

_CONDITIONS = [
    "Buchi",
    "co-Buchi",
    "generalized-Buchi 3",
    "generalized-co-Buchi 2",
    "Rabin 2",
    "Streett 2",
    "parity min even 5",
    "parity min odd 4",
    "parity max even 4",
    "parity max odd 3",
    "all",
]


def deterministic(rng: random.Random) -> str:
    sets, condition = _acceptance(rng)
    # A missing edge makes most residuals differ, so most samples have none.
    degrees = rng.choice([[1], [1], [0] + [1] * 9])
    return _automaton(rng, rng.randint(1, 7), sets, condition, degrees)


def co_buchi(rng: random.Random) -> str:
    return _automaton(rng, rng.randint(2, 5), 1, "Fin(0)", [0, 1, 1, 1, 2])


def nondeterministic(rng: random.Random) -> str:
    sets, condition = _acceptance(rng)
    return _automaton(rng, rng.randint(2, 3), sets, condition, [0, 1, 1, 1, 1, 2], most_names=2)


def alternating(rng: random.Random) -> str:
    """Very weak, which is the kind whose alternation Spot can remove."""
    states = rng.randint(2, 4)
    lines = ["HOA: v1", "Start: 0", 'AP: 2 "a" "b"', "Acceptance: 1 Fin(0)", "--BODY--"]
    for state in range(states):
        lines.append(f"State: {state}{rng.choice(['', ' {0}'])}")
        for _ in range(rng.randint(2, 4)):
            targets = sorted({rng.randrange(state, states) for _ in range(rng.randint(1, 2))})
            label = rng.choice(["t", "0", "!0", "1", "!1", "0&1", "!0|1"])
            lines.append(f"[{label}] {'&'.join(map(str, targets))}")
    return "\n".join([*lines, "--END--\n"])


def _acceptance(rng: random.Random) -> tuple[int, str]:
    if rng.random() < 0.25:
        return 4, _condition(rng, depth=3)
    code = spot.acc_code(rng.choice(_CONDITIONS))
    return code.used_sets().max_set(), str(code)


def _condition(rng: random.Random, depth: int) -> str:
    if depth == 0:
        return f"{rng.choice(['Fin', 'Inf'])}({rng.randrange(4)})"
    left, right = _condition(rng, depth - 1), _condition(rng, rng.randrange(depth))
    return f"({left} {rng.choice('&|')} {right})"


def _automaton(
    rng: random.Random,
    states: int,
    sets: int,
    condition: str,
    degrees: list[int],
    most_names: int = 3,
) -> str:
    """`degrees` lists, to draw from, how many edges a state has for one letter."""
    names = rng.sample(["a", "b", "c"], min(most_names, rng.choice([1, 2, 2, 3])))
    on_states = rng.random() < 0.2

    def marks() -> str:
        chosen = [str(mark) for mark in range(sets) if rng.random() < 1 / (sets + 1)]
        return " {" + " ".join(chosen) + "}" if chosen else ""

    lines = ["HOA: v1", f"States: {states}", "Start: 0"]
    lines.append(f"AP: {len(names)} " + " ".join(f'"{name}"' for name in names))
    lines += [f"Acceptance: {sets} {condition}", "--BODY--"]
    for state in range(states):
        lines.append(f"State: {state}{marks() if on_states else ''}")
        for letter in range(1 << len(names)):
            label = "&".join(
                f"{'' if letter >> bit & 1 else '!'}{bit}" for bit in range(len(names))
            )
            for target in rng.sample(range(states), rng.choice(degrees)):
                lines.append(f"[{label}] {target}{'' if on_states else marks()}")
    return "\n".join([*lines, "--END--\n"])


def mutated(text: str, rng: random.Random) -> str:
    """Changes one edge's target or one of its marks, which may or may not change the language."""
    automaton = copy(read(text))
    if automaton.num_edges():
        edge = rng.choice(list(automaton.edges()))
        if automaton.num_sets() and rng.random() < 0.5:
            edge.acc = edge.acc ^ spot.mark_t([rng.randrange(automaton.num_sets())])
        else:
            edge.dst = rng.randrange(automaton.num_states())
    return f"{automaton.to_str()}\n"


def reordered(text: str) -> str:
    """The same automaton with its `AP:` line reversed."""
    # A copy is printed without aliases, on which Spot's parser can crash here.
    text = copy(read(text)).to_str()
    # Spot prints propositions in the order in which a dictionary first met them.
    holder = spot.make_twa_graph(spot.make_bdd_dict())
    for proposition in reversed(read(text, spot.make_bdd_dict()).ap()):
        holder.register_ap(proposition)
    return f"{read(text, holder.get_dict()).to_str()}\n"
