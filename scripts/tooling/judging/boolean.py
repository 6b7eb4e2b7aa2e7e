"""The Boolean operations, inclusion and emptiness, against Spot's products."""

from collections.abc import Iterator
from functools import partial

import spot

from ..spotlib import read
from . import checks
from .languages import complement, language, require, require_within
from .streams import Streams
from .trials import Case, Trial, trial

# Spot determinizes what it is given, so only small automata are combined.
MOST_STATES = 5
MOST_BYTES = 1000
MOST_RESULT_BYTES = 4000


def trials(streams: Streams, accepted: list[tuple[Case, str]]) -> Iterator[Trial]:
    cases = [case for case, _ in accepted if _is_small(case.text)]
    texts = [case.text for case in cases]
    for case, output in zip(cases, streams.automata(["complement"], texts), strict=True):
        yield trial("complement", case, output, partial(_complemented, case.text))
    for case, output in zip(cases, streams.answers("empty", texts), strict=True):
        yield trial("empty", case, output, partial(_emptiness, case.text))
    pairs = list(zip(texts, texts[-1:] + texts[:-1], strict=True))
    # Unrelated automata are seldom included, so half the pairs have a union on the right.
    questions = []
    for index, (case, pair) in enumerate(zip(cases, pairs, strict=True)):
        for command in ("intersect", "union"):
            output = streams.single([command], "".join(pair))
            is_large = isinstance(output, str) and len(output) > MOST_RESULT_BYTES
            if not is_large:
                yield trial(command, case, output, partial(_combined, command, *pair))
        is_usable = index % 2 == 0 and isinstance(output, str) and not is_large
        questions.append((case.text, str(output) if is_usable else pair[1]))
    answers = streams.verdicts(questions, "included")
    for case, question, answer in zip(cases, questions, answers, strict=True):
        yield trial("included", case, answer, partial(_inclusion, *question))


def _is_small(text: str) -> bool:
    try:
        automaton = read(text)
    except SyntaxError:
        return False
    is_plain = automaton.is_existential() and "rerailing" not in text
    return is_plain and automaton.num_states() <= MOST_STATES and len(text) <= MOST_BYTES


def _complemented(source: str, output: str) -> None:
    checks.minimized(complement(language(source)).to_str(), output)


def _combined(command: str, first: str, second: str, output: str) -> None:
    combine = spot.product if command == "intersect" else spot.product_or
    checks.minimized(combine(language(first), language(second)).to_str(), output)


def _emptiness(source: str, output: str) -> None:
    if output == "empty":
        require(language(source).is_empty(), "`empty`, but it accepts a word")
    else:
        require(language(source).intersects(checks.witness(output)), f"it rejects {output}")


def _inclusion(first: str, second: str, output: str) -> None:
    small, large = language(first), language(second)
    if output == "included":
        require_within(small, large, "`included`, but only the first accepts")
    else:
        word = checks.witness(output)
        require(small.intersects(word) and not large.intersects(word), f"{output} is no witness")
