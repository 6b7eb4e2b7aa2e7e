"""Names for Spot's untyped objects, and the few helpers that several scripts need."""

from typing import Any, TypeAlias

import spot

Automaton: TypeAlias = Any
Formula: TypeAlias = Any


def read(text: str, dictionary: object = None) -> Automaton:
    """Parses one automaton, believing no `properties:`. Raises SyntaxError."""
    options = spot.automaton_parser_options()
    options.raise_errors = True
    options.trust_hoa = False
    # Not spot.automaton, which takes some texts for file names or shell commands.
    parser = spot.automaton_stream_parser(text, "<text>", options)
    automaton = parser.parse(dictionary or spot._bdd_dict).aut
    if automaton is None:
        raise SyntaxError("no automaton")
    return automaton


def copy(automaton: Automaton) -> Automaton:
    """A copy to be edited: it remembers no property of the original."""
    result = spot.make_twa_graph(automaton, spot.twa_prop_set.all())
    result.prop_reset()
    return result


def blank(like: Automaton, states: int) -> Automaton:
    """An automaton without edges that has the propositions and acceptance of another."""
    result = spot.make_twa_graph(like.get_dict())
    result.copy_ap_of(like)
    result.copy_acceptance_of(like)
    result.new_states(states)
    return result


def flatten(automaton: Automaton) -> Automaton:
    """Spells each universal branch as an edge of its own."""
    result = blank(automaton, automaton.num_states())
    result.set_init_state(automaton.get_init_state_number())
    for edge in automaton.edges():
        for target in automaton.univ_dests(edge):
            result.new_edge(edge.src, target, edge.cond, edge.acc)
    return result


def is_parity(automaton: Automaton) -> bool:
    """In any style, and whatever the order of the formula's operands."""
    return bool(automaton.acc().is_parity(True)[0])
