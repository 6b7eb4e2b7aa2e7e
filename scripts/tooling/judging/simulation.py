"""The fair simulation game, which proves an inclusion without determinizing.

Each round, Spoiler picks a letter and an edge of `small`, Duplicator an edge of `large`, and
Spoiler one of that edge's universal branches. Duplicator wins if the run in `large` accepts or the
run in `small` does not. Her strategy turns any accepting run of `small` into an accepting run tree
of `large`, so a win is a proof. A loss refutes the inclusion if `large` is history-deterministic.

Each side is written as an automaton that takes three steps a round. Spot's product of the two is
the arena, so letters stay symbolic and no pair of states is handled in Python.
"""

from typing import Any

import spot
from buddy import bdd_not, bddfalse, bddtrue

from ..spotlib import Automaton, blank


def simulates(large: Automaton, small: Automaton) -> bool:
    """`large` may be alternating, with one initial state; `small` may be nondeterministic."""
    small, large = spot.complete(small), spot.complete(large)
    answers, duplicator = _answers(large)
    arena = spot.product(_challenges(small), answers)
    pairs = arena.get_product_states()
    arena.prop_reset()
    arena.set_acceptance(
        small.num_sets() + large.num_sets(),
        small.get_acceptance().complement() | (large.get_acceptance() << small.num_sets()),
    )
    # acd_transform gives a smaller game, but takes far longer on a large arena.
    game = spot.zielonka_tree_transform(arena)
    owners = [pairs[state][1] in duplicator for state in game.get_original_states()]
    spot.change_parity_here(game, spot.parity_kind_max, spot.parity_style_odd)
    spot.set_state_players(game, owners)
    return bool(spot.solve_parity_game(game))


def _side(automaton: Automaton, states: int) -> Automaton:
    side = blank(automaton, states)
    side.set_init_state(automaton.get_init_state_number())
    # Spot does not build a product whose acceptance is false.
    side.set_acceptance(automaton.num_sets(), spot.acc_code.t())
    return side


def _challenges(small: Automaton) -> Automaton:
    """Takes an edge, then waits for two steps."""
    count = small.num_states()
    side = _side(small, 3 * count)
    for edge in small.edges():
        side.new_edge(edge.src, edge.dst + 2 * count, edge.cond, edge.acc)
    for state in range(count, 3 * count):
        side.new_edge(state, state - count, bddtrue)
    return side


def _answers(large: Automaton) -> tuple[Automaton, set[int]]:
    """Goes to the menu of edges that read the letter, to one of them, and to one of its branches.

    Also returns the menus, where Duplicator chooses.
    """
    side = _side(large, large.num_states())
    forks: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
    menus: dict[frozenset[int], int] = {}

    def fork(edge: Any) -> int:
        targets = tuple(large.univ_dests(edge))
        key = (targets, tuple(edge.acc.sets()))
        if key not in forks:
            forks[key] = side.new_state()
            for target in targets:
                side.new_edge(forks[key], target, bddtrue, edge.acc)
        return forks[key]

    for state in range(large.num_states()):
        for letters, menu in _partition([(edge.cond, fork(edge)) for edge in large.out(state)]):
            if menu not in menus:
                menus[menu] = side.new_state()
                for choice in menu:
                    side.new_edge(menus[menu], choice, bddtrue)
            side.new_edge(state, menus[menu], letters)
    return side, set(menus.values())


def _partition(edges: list[tuple[Any, int]]) -> list[tuple[Any, frozenset[int]]]:
    """Splits the letters by the set of choices that they offer."""
    by_label: dict[Any, set[int]] = {}
    for label, choice in edges:
        by_label.setdefault(label, set()).add(choice)
    parts: list[tuple[Any, frozenset[int]]] = []
    seen = bddfalse
    for label, choices in by_label.items():
        # Most labels are disjoint from all before them, and then nothing splits.
        if label & seen != bddfalse:
            halves = [(letters & label, menu | choices) for letters, menu in parts]
            halves += [(letters & bdd_not(label), menu) for letters, menu in parts]
            parts = [half for half in halves if half[0] != bddfalse]
        if (fresh := label & bdd_not(seen)) != bddfalse:
            parts.append((fresh, frozenset(choices)))
        seen |= label
    return parts
