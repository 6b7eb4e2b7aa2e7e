"""Looks for formulas on which `min -f` is slow and Spot's `ltl2tgba -D -P` is quick."""

import argparse
from collections import Counter
from dataclasses import dataclass, field
from functools import partial

import spot

from .. import binary, spot_commands
from ..arguments import positive, seconds
from ..binary import Binary
from ..isolate import Unfinished, isolate
from ..judging import checks
from ..judging.languages import WrongError
from ..progress import Progress
from . import timing
from .formulas import families, random_formulas

# Formulas for one process, so that starting it costs little beside them.
BATCH = 100
# Below this many seconds nobody waits, so Spot is not asked.
QUICK = 0.5
# A random formula is a miss only past a clear gap, as a busy machine can double a time.
SPOT_SECONDS = 1
MISS_SECONDS = 2
# Spot confirms nearly every language in this time, and the rest would take minutes.
JUDGE_SECONDS = 5

EPILOG = """\
A random formula is a miss if Spot takes under a second, and rerail-hoa more than two. A member of
a family is a miss if rerail-hoa takes more than half a second and more than twice Spot's time.
Times are CPU times, and Spot is only asked where rerail-hoa is slow. A family ends with the first
member on which rerail-hoa is refused or past --limit. The status is 1 after a miss or a wrong
language.

examples:
  scripts/stalls --random 50000 --judge 500
  scripts/stalls --families --judge 5
  scripts/stalls --families gf-equiv-xn patrol --limit 20
"""


@dataclass
class Trial:
    tool: Binary
    limit: float
    counts: Counter[str] = field(default_factory=Counter)

    def random(self, count: int, seed: int, judged: int) -> None:
        formulas, progress, total = random_formulas(count, seed), Progress(count), 0.0
        for start in range(0, count, BATCH):
            progress.show(start, "random formulas")
            batch = formulas[start : start + BATCH]
            taken, slow = timing.slow_among(self.tool, batch, QUICK, self.limit)
            total += taken
            for formula, ours in slow.items():
                theirs = timing.spots(formula, SPOT_SECONDS)
                is_miss = not theirs.failure and (ours.seconds > MISS_SECONDS or bool(ours.failure))
                self.counts.update({"slow": 1, "missed": int(is_miss)})
                progress.print(f"{'MISS' if is_miss else 'slow'}: {ours}, Spot {theirs}: {formula}")
        progress.print(f"{count:,} random formulas take {total:.1f} s")
        for formula in formulas[:judged]:
            self.judge(formula)

    def family(self, name: str, judged: int) -> None:
        member, numbers = families()[name]
        for n in numbers:
            formula = member(n)
            ours = timing.ours(self.tool, formula, self.limit)
            line = f"{name}={n}: {ours}"
            if ours.failure or ours.seconds > QUICK:
                theirs = timing.spots(formula, (self.limit if ours.failure else ours.seconds) / 2)
                self.counts.update({"slow": 1, "missed": int(not theirs.failure)})
                print(f"{'slow' if theirs.failure else 'MISS'}: {line}, Spot {theirs}", flush=True)
            elif n == numbers[-1]:
                print(f"quick: {line}", flush=True)
            if ours.failure:
                break
            if n <= judged:
                self.judge(formula)

    def judge(self, formula: str) -> None:
        run = self.tool.run(["min", "-F", "-"], formula, self.limit)
        verdict = "unjudged"
        if run.status == 0:
            judged = isolate(partial(_verdict, formula, run.output), JUDGE_SECONDS)
            verdict = verdict if isinstance(judged, Unfinished) else judged
        self.counts[verdict] += 1
        if verdict == "wrong":
            print(f"WRONG: {formula}", flush=True)


def _verdict(formula: str, output: str) -> str:
    try:
        checks.minimized(spot.translate(formula, "generic", "deterministic").to_str(), output)
    except WrongError:
        return "wrong"
    return "confirmed"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--random", type=positive, metavar="N", help="try N random formulas")
    add("--seed", type=int, default=1, help="(default: 1)")
    add(
        "--families",
        nargs="*",
        choices=list(families()),
        metavar="NAME",
        help="try these families (default: all of spot.gen with one parameter, and five more)",
    )
    add(
        "--judge",
        type=positive,
        default=0,
        metavar="N",
        help="have Spot confirm the languages of the first N formulas of each kind",
    )
    add("--limit", type=seconds, default=4, metavar="SECONDS", help="for one formula (default: 4)")
    binary.add_option(parser)
    args = parser.parse_args()
    if args.random is None and args.families is None:
        parser.error("give --random or --families")
    trial = Trial(binary.find(args.binary), args.limit)
    print(f"{binary.NAME} {trial.tool.version()}, Spot {spot_commands.version()}", flush=True)
    if args.random:
        trial.random(args.random, args.seed, args.judge)
    if args.families is not None:
        for name in args.families or families():
            trial.family(name, args.judge)
    words = ["slow", "missed", *["confirmed", "wrong", "unjudged"] * bool(args.judge)]
    print(", ".join(f"{trial.counts[word]} {word}" for word in words))
    return 1 if trial.counts["missed"] or trial.counts["wrong"] else 0
