"""Has Spot decide, exactly, whether the outputs of rerail-hoa are right."""

import argparse
import os
import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from .. import binary, hoa, spot_commands
from ..arguments import positive, seconds
from ..isolate import Unfinished, isolated
from ..paths import ROOT
from ..progress import Progress
from . import controllers, finite, formulas, past, samples, selftest, sizes
from .commands import trials
from .streams import Streams
from .trials import Case, Outcome, Status, Trial

DEFAULT_SAMPLES = 300
# Inputs for one process, so that starting it costs little beside them.
BATCH_SIZE = 25
FIXTURES = ["benchmarks", "example.hoa", "paper", "released"]
# It is alternating and not weak, so Spot has no reference for its language.
BEYOND_SPOT = ROOT / "fixtures" / "released" / "0.2-plain.hoa"

EPILOG = """\
It covers every command that prints an automaton, a word or a circuit. Without files it takes the
well-formed fixtures and seeded random automata and formulas. A self-test shows that it fails on a
changed edge, and on a negated output.

A check counts as neither passed nor failed if it is
  refused   rerail-hoa declined, and may: the input is malformed, unsupported or past --max-states
  skipped   Spot cannot read the input, failed, or either side ran out of time
Without files, a check that Spot does not finish fails.

examples:
  scripts/judge
  scripts/judge --random 5000 --seed 7
  scripts/judge --timeout 5 benchmarks/ spec.hoa

exit status: 0 if some checks passed and none failed, 1 otherwise, 2 for an error
"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="or a directory")
    binary.add_option(parser)
    parser.add_argument(
        "--random",
        type=int,
        metavar="N",
        help=f"how many random inputs per kind (default: {DEFAULT_SAMPLES}, or none with files)",
    )
    parser.add_argument("--seed", type=int, default=0, help="of the random choices (default: 0)")
    parser.add_argument(
        "--timeout",
        type=seconds,
        default=60,
        metavar="SECONDS",
        help="for one check of one automaton (default: 60)",
    )
    parser.add_argument(
        "--max-states",
        type=positive,
        default=20_000,
        metavar="N",
        help="passed on; low, so that huge constructions end early (default: 20000)",
    )
    parser.add_argument(
        "--print-random",
        type=int,
        metavar="I",
        help="only print the automaton reported as `random I`",
    )
    return parser.parse_args()


def sample(seed: int, index: int) -> str:
    kinds = [samples.deterministic] * 3
    kinds += [samples.co_buchi, samples.nondeterministic, samples.alternating]
    return kinds[index % len(kinds)](random.Random(f"{seed} {index}"))


def random_count(args: argparse.Namespace) -> int:
    return int(args.random if args.random is not None else 0 if args.files else DEFAULT_SAMPLES)


def cases(args: argparse.Namespace) -> Iterator[Case]:
    fixtures = [Path(os.path.relpath(ROOT / "fixtures" / name)) for name in FIXTURES]
    for path in hoa.expand(args.files or fixtures):
        if args.files or path.resolve() not in (BEYOND_SPOT, finite.RELEASED):
            yield from (Case(label, text) for label, text in hoa.load(path))
    for index in range(random_count(args)):
        yield Case(f"random {index}", sample(args.seed, index))


def outcomes(batch: list[Trial], args: argparse.Namespace) -> Iterator[tuple[Trial, Outcome]]:
    # The default inputs are known to be feasible, so giving up on one must not go unnoticed.
    undecided = Status.SKIPPED if args.files else Status.FAILED
    results = isolated([trial.decide for trial in batch], args.timeout)
    for trial, result in zip(batch, results, strict=True):
        if isinstance(result, Unfinished):
            result = Outcome(undecided, f"Spot: {result.reason}")
        yield trial, result


def summary(counts: dict[str, Counter[Status]]) -> Iterator[str]:
    width = max(map(len, counts))
    yield " " * width + "".join(f"{status.value:>9}" for status in Status)
    for kind in sorted(counts):
        yield f"{kind:{width}}" + "".join(f"{counts[kind][status]:9}" for status in Status)


def main() -> int:
    args = parse_arguments()
    if args.print_random is not None:
        print(sample(args.seed, args.print_random), end="")
        return 0
    inputs = list(cases(args))
    tool = binary.find(args.binary)
    streams = Streams(tool, args.timeout, args.max_states)
    progress = Progress(len(inputs))
    progress.print(f"{binary.NAME} {tool.version()}, judged by Spot {spot_commands.version()}")
    counts: dict[str, Counter[Status]] = defaultdict(Counter)

    def record(batch: list[Trial], done: int) -> None:
        for trial, outcome in outcomes(batch, args):
            counts[trial.kind][outcome.status] += 1
            if outcome.status is not Status.PASSED:
                status = outcome.status.value
                progress.print(f"{status}: {trial.label}: {trial.kind}: {outcome.reason}")
            progress.show(done, f"{trial.label}: {trial.kind}")

    record(list(selftest.trials(streams)), 0)
    rng = random.Random(args.seed)
    for start in range(0, len(inputs), BATCH_SIZE):
        record(list(trials(streams, inputs[start : start + BATCH_SIZE], rng)), start)
    record(list(formulas.trials(streams, random_count(args), args.seed)), len(inputs))
    record(list(past.trials(streams, random_count(args) // 2, args.seed)), len(inputs))
    record(list(finite.trials(streams, random_count(args) // 2, args.seed)), len(inputs))
    record(list(sizes.trials(streams, random_count(args), args.seed)), len(inputs))
    record(list(controllers.trials(streams, random_count(args), args.seed)), len(inputs))

    total = sum(counts.values(), Counter[Status]())
    progress.print("\n".join(summary(counts)))
    print(f"{len(inputs)} inputs; {total[Status.REFUSED]} refused, {total[Status.SKIPPED]} skipped")
    print(f"{total[Status.PASSED]} passed, {total[Status.FAILED]} failed")
    judged_an_input = total[Status.PASSED] > counts["self-test"][Status.PASSED]
    return 0 if judged_an_input and not total[Status.FAILED] else 1
