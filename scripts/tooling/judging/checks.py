"""What the output of each command must satisfy. A check takes texts and raises WrongError."""

import itertools

import spot

from .. import hoa
from ..isolate import describe
from ..spotlib import Automaton, is_parity, read
from .languages import (
    WrongError,
    claims_rerailing,
    everything,
    language,
    levels,
    require,
    require_alternating_equal,
    require_equal,
    require_levels_give,
    require_within,
    word_outside,
)


def _read_output(text: str) -> Automaton:
    try:
        return read(text)
    except SyntaxError as error:
        raise WrongError(f"Spot cannot read the output: {describe(error)}") from error


def _require_parity(automaton: Automaton, style: str) -> None:
    wanted = spot.acc_code(f"parity {style} {automaton.num_sets()}")
    require(automaton.get_acceptance() == wanted, f"the acceptance is not parity {style}")


def minimized(source: str, output: str) -> None:
    reference, result = language(source), _read_output(output)
    require(claims_rerailing(output), "no `acc-extension: rerailing`")
    _require_parity(result, "min even")
    require(spot.is_colored(result), "an edge has no color, or several")
    if spot.is_deterministic(result):
        require_equal(result, reference)
    else:
        require_levels_give(levels(result), reference)


def completed(source: str, output: str) -> None:
    require(spot.is_complete(_read_output(output)), "not complete")
    minimized(source, output)


def alternating(source: str, output: str) -> None:
    reference = language(source)
    require_alternating_equal(_read_output(output), reference)


def chain(source: str, output: str) -> None:
    reference, texts = language(source), hoa.split(output)
    members = [_read_output(text) for text in texts]
    for number, (text, level) in enumerate(zip(texts, members, strict=True), 1):
        is_co_buchi = level.acc().is_co_buchi() and level.is_existential()
        require(is_co_buchi, f"level {number} is not a co-Büchi automaton")
        place = hoa.header(text, "chain-level")
        require(place == f"{number} {len(texts)}", f"level {number} has `chain-level: {place}`")
    for number, (level, above) in enumerate(itertools.pairwise(members), 1):
        require_within(above, level, f"level {number + 1} has, and level {number} lacks,")
    require_levels_give([everything(reference), *members], reference)


def same_body(minimal: str, output: str) -> None:
    require(hoa.body(output) == hoa.body(minimal), "the body differs from that of `min`")


def dpw(source: str, minimal: str, style: str, output: str) -> None:
    reference, result = language(source), _read_output(output)
    require(not claims_rerailing(output), "not plain HOA")
    require(spot.is_deterministic(result), "not deterministic")
    _require_parity(result, style)
    size, bound = result.num_states(), _read_output(minimal).num_states()
    require(size >= bound, f"{size} states, but `min` needs {bound}")
    raised = int(hoa.header(output, "lower-bound") or 0)
    require(bound <= raised <= size, f"a bound of {raised} for {size} states; `min` has {bound}")
    printed = hoa.header(output, "minimality")
    proof = "proven" if size == raised else "unknown"
    require(printed == proof, f"`minimality: {printed}` with {size} states and a bound of {raised}")
    is_plain = not claims_rerailing(source) and read(source).is_existential()
    if is_plain and spot.is_deterministic(reference) and is_parity(reference):
        require(size <= reference.num_states(), f"grew from {reference.num_states()} to {size}")
    require_equal(result, reference)


def witness(output: str) -> Automaton:
    try:
        return spot.parse_word(output).as_automaton()
    except (SyntaxError, RuntimeError) as error:
        raise WrongError(f"Spot cannot read the witness {output}") from error


def verdict(first: str, second: str, output: str) -> None:
    """A line of `equiv`. A right witness shows that Spot, too, finds the languages different."""
    sides = [language(first), language(second)]
    if output == "equivalent":
        require_within(sides[0], sides[1], "`equivalent`, but only the first accepts")
        require_within(sides[1], sides[0], "`equivalent`, but only the second accepts")
        return
    word = witness(output)
    accepting = [side for side in sides if side.intersects(word)]
    require(len(accepting) == 1, f"{len(accepting)} sides accept the witness {output}")
    require(word_outside(word, accepting[0]) is None, f"{output} leaves open what matters")
