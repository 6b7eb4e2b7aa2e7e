"""One way to count states and colors, for the automata of both tools."""

from dataclasses import dataclass

import buddy
import spot

from ..spotlib import Automaton, flatten


@dataclass(frozen=True)
class Size:
    states: int
    colors: int | None
    """None if the automaton was too large to count them."""


def size(automaton: Automaton, count_sink: bool) -> Size:
    """States that accept nothing count as one sink or not at all, whether or not they are written.

    Colors are counted as they occur on cycles outside the sink. The header's number of sets would
    favour Spot, whose unmarked edges have a color that takes no set.
    """
    graph = automaton if automaton.is_existential() else flatten(automaton)
    sccs = spot.scc_info(graph)
    sccs.determine_unknown_acceptance()
    live = {
        state
        for state in range(graph.num_states())
        if sccs.reachable_state(state) and sccs.is_useful_state(state)
    }
    if not live:
        return Size(1, 0)

    is_parity, is_max, _ = graph.acc().is_parity(True)
    colors: set[int] = set()
    needs_sink = False
    for state in live:
        letters = buddy.bddfalse
        for edge in graph.out(state):
            if edge.dst in live:
                letters |= edge.cond
            if sccs.scc_of(edge.dst) != sccs.scc_of(state):
                continue
            if is_parity:
                colors.add(edge.acc.max_set() if is_max else edge.acc.min_set())
            else:
                colors.update(edge.acc.sets())
        needs_sink |= letters != buddy.bddtrue
    return Size(len(live) + (count_sink and needs_sink), len(colors))
