"""Runs every command on a batch of inputs, and pairs each output with its check."""

import random
from collections.abc import Iterator
from functools import partial

from ..isolate import Unfinished, isolated
from . import boolean, checks, samples, shapes
from .streams import Streams
from .trials import Case, Outcome, Status, Trial, is_supported, trial

PARITY_STYLES = ["min even", "min odd", "max even", "max odd"]


def trials(streams: Streams, cases: list[Case], rng: random.Random) -> Iterator[Trial]:
    accepted = []
    outputs = streams.automata(["min"], [case.text for case in cases])
    for case, output in zip(cases, outputs, strict=True):
        yield trial("min", case, output, partial(checks.minimized, case.text))
        if isinstance(output, str):
            accepted.append((case, output))
            check = partial(checks.alternating, case.text)
            yield trial("min, read as alternating", case, output, check)
    yield from _other_routes(streams, accepted)
    yield from _dpws(streams, accepted)
    yield from shapes.trials(streams, accepted)
    yield from _comparisons(streams, accepted, rng)
    yield from boolean.trials(streams, accepted)


def _other_routes(streams: Streams, accepted: list[tuple[Case, str]]) -> Iterator[Trial]:
    texts = [case.text for case, _ in accepted]
    complete = streams.automata(["min", "-C"], texts)
    again = streams.automata(["min"], [minimal for _, minimal in accepted])
    chains = streams.automata(["decompose"], texts)
    rebuilt = iter(streams.automata(["rebuild"], [c for c in chains if isinstance(c, str)]))
    for index, (case, minimal) in enumerate(accepted):
        same_body = partial(checks.same_body, minimal)
        yield trial("min -C", case, complete[index], partial(checks.completed, case.text))
        yield trial("min | min", case, again[index], same_body)
        yield trial("decompose", case, chains[index], partial(checks.chain, case.text))
        if isinstance(chains[index], str):
            yield trial("decompose | rebuild", case, next(rebuilt), same_body)


def _dpws(streams: Streams, accepted: list[tuple[Case, str]]) -> Iterator[Trial]:
    for style in PARITY_STYLES:
        command = ["min", "--dpw", f"--parity={style}"]
        outputs = streams.automata(command, [case.text for case, _ in accepted])
        for (case, minimal), output in zip(accepted, outputs, strict=True):
            check = partial(checks.dpw, case.text, minimal, style)
            yield trial(f"min --dpw, {style}", case, output, check)


def _variants(text: str, seed: float) -> tuple[str, str] | None:
    """The input with its propositions reordered, and with one edge changed as well."""
    if not is_supported(text):
        return None
    mutant = samples.mutated(text, random.Random(seed))
    return samples.reordered(text), samples.reordered(mutant)


def _comparisons(
    streams: Streams, accepted: list[tuple[Case, str]], rng: random.Random
) -> Iterator[Trial]:
    # Each entry: the kind, the input, the other side, and how `equiv` is given the input.
    entries: list[tuple[str, Case, str, str]] = []
    jobs = [partial(_variants, case.text, rng.random()) for case, _ in accepted]
    for index, variants in enumerate(list(isolated(jobs, streams.timeout))):
        case, minimal = accepted[index]
        if len(accepted) > 1:
            entries.append(("another input", case, accepted[index - 1][0].text, case.text))
        if isinstance(variants, Unfinished):
            reason = f"Spot: {variants.reason}"
            yield Trial("equiv, mutated", case.label, partial(Outcome, Status.SKIPPED, reason))
        elif variants:
            reordered, mutant = variants
            entries.append(("reordered", case, reordered, case.text))
            entries.append(("mutated", case, mutant, case.text))
            entries.append(("mutated, against min", case, mutant, minimal))
    outputs = streams.verdicts([(given, other) for _, _, other, given in entries])
    for (kind, case, other, _), output in zip(entries, outputs, strict=True):
        yield trial(f"equiv, {kind}", case, output, partial(checks.verdict, case.text, other))
