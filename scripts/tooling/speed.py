"""Measures rerail-hoa min against autfilt on the same streams of automata, side by side."""

import argparse
import itertools
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from . import binary, hoa, spot_commands
from .arguments import positive
from .binary import Binary
from .errors import ScriptError
from .families import PATTERN_SET, ks_deterministic
from .paths import ROOT
from .progress import Progress

# A stream is repeated until it takes some tenths of a second, so that starting hardly counts.
FIXTURE_COPIES = 50
PATTERN_COPIES = 5
# Automata of a few states each, on which the fixed cost of one automaton decides.
RANDLTL_OPTIONS = ["4", "--formulas=5000", "--tree-size=8..15", "--seed=1"]
# Each has four times the states of the one before. Smaller ones take too little time to measure.
KS_SIZES = (5, 6, 7)

EPILOG = """\
The files become one stream. Without files, these streams are made and timed one by one:
  patterns  ltl2tgba -D -P on the formulas of scripts/pattern-set.txt
  random    ltl2tgba -D -P on small formulas of randltl
  fixtures  the deterministic automata of fixtures/benchmarks

Each command is timed as a whole process, and prints to the null device. Plain autfilt only reads
and prints. The commands take turns, and the median of each counts.

examples:
  scripts/speed
  scripts/speed --stream random --reduce
  scripts/speed --ks --runs 5 benchmarks/
"""


@dataclass(frozen=True)
class Time:
    cpu: float
    wall: float


def patterns() -> str:
    return translate(spot_commands.output("genltl", *PATTERN_SET)) * PATTERN_COPIES


def random_automata() -> str:
    return translate(spot_commands.output("randltl", *RANDLTL_OPTIONS))


def translate(formulas: str) -> str:
    return spot_commands.output("ltl2tgba", "-D", "-P", "-F", "-", text=formulas)


def fixtures() -> str:
    # The others start with a game or a subset construction, which would hide all the rest.
    files = hoa.expand([ROOT / "fixtures" / "benchmarks"])
    return spot_commands.output("autfilt", "--is-deterministic", *files) * FIXTURE_COPIES


STREAMS = {"patterns": patterns, "random": random_automata, "fixtures": fixtures}


def measure(command: list[str]) -> Time:
    def children() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    cpu, wall = children(), time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    taken = Time(children() - cpu, time.perf_counter() - wall)
    if done.returncode != 0:
        errors = done.stderr.decode(errors="replace").rstrip()
        name = Path(command[0]).name
        raise ScriptError(f"{name} must take every input, or the times do not compare:\n{errors}")
    return taken


def medians(contestants: dict[str, list[str]], runs: int, progress: Progress) -> list[Time]:
    """Takes turns, so that a passing load on the machine does not hit just one of them."""
    times: dict[str, list[Time]] = {name: [] for name in contestants}
    for run in range(1, runs + 1):
        for name, command in contestants.items():
            progress.show(run, name)
            times[name].append(measure(command))
    return [
        Time(statistics.median(t.cpu for t in taken), statistics.median(t.wall for t in taken))
        for taken in times.values()
    ]


def report_stream(tool: Binary, stream: Path, args: argparse.Namespace) -> None:
    autfilt = spot_commands.command("autfilt")
    contestants = {
        "rerail-hoa min -j1": [tool.path, "min", "-j1", str(stream)],
        "rerail-hoa min -j2": [tool.path, "min", "-j2", str(stream)],
        "autfilt": [autfilt, str(stream)],
    }
    if args.reduce:
        contestants["rerail-hoa min -j1 --dpw"] = [tool.path, "min", "-j1", "--dpw", str(stream)]
        contestants["autfilt -D -P"] = [autfilt, "-D", "-P", str(stream)]
    progress = Progress(args.runs)
    times = medians(contestants, args.runs, progress)
    one_thread, two_threads, copied = times[:3]
    count, megabytes = len(hoa.load(stream)), stream.stat().st_size / 1e6
    progress.print(
        f"\n{stream.stem}: {count:,} automata, {megabytes:.1f} MB, median of {args.runs}"
    )
    print(f"{'':26}{'CPU':>10}{'wall':>10}   CPU against autfilt's copy")
    for name, taken in zip(contestants, times, strict=True):
        print(f"{name:26}{taken.cpu:8.3f} s{taken.wall:8.3f} s{taken.cpu / copied.cpu:8.2f}")
    print(f"min -j2 runs {one_thread.wall / two_threads.wall:.2f} times as fast as -j1")


def report_ks(tool: Binary, runs: int, directory: Path) -> None:
    contestants: dict[str, list[str]] = {}
    sizes = []
    for n in KS_SIZES:
        automaton, path = ks_deterministic(n), directory / f"ks-{n}.hoa"
        path.write_text(automaton.to_str(), encoding="utf-8")
        contestants[f"n = {n}"] = [tool.path, "min", "-j1", str(path)]
        sizes.append(automaton.num_states())
    progress = Progress(runs)
    times = medians(contestants, runs, progress)
    progress.print("\nmin -j1 on the determinized Kuperberg-Skrzypczak automata\n")
    print(f"{'':8}{'states':>8}{'CPU':>10}{'growth':>9}")
    steps = [f"{after.cpu / before.cpu:8.1f}x" for before, after in itertools.pairwise(times)]
    for name, size, taken, step in zip(contestants, sizes, times, ["", *steps], strict=True):
        print(f"{name:8}{size:8,}{taken.cpu:8.3f} s{step}")
    cost = times[-1].cpu / times[0].cpu
    print(f"\n{sizes[-1] // sizes[0]} times the states take {cost:.1f} times the time")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="or a directory")
    parser.add_argument(
        "--stream",
        action="append",
        default=[],
        choices=list(STREAMS),
        help="time this stream; may be repeated (default: all, or none with files)",
    )
    parser.add_argument(
        "--reduce", action="store_true", help="also time min --dpw and autfilt -D -P"
    )
    binary.add_option(parser)
    parser.add_argument("--runs", type=positive, default=7, metavar="N", help="(default: 7)")
    parser.add_argument(
        "--ks",
        action="store_true",
        help="also time the determinized Kuperberg-Skrzypczak automata for n = 5, 6 and 7",
    )
    args = parser.parse_args()
    given = "".join(text for path in hoa.expand(args.files) for _, text in hoa.load(path))
    if args.files and not given:
        parser.error("found no HOA file")
    names = ["files", *args.stream] if args.files else args.stream or list(STREAMS)
    tool = binary.find(args.binary)
    print(f"{binary.NAME} {tool.version()}, Spot {spot_commands.version()}", flush=True)
    with tempfile.TemporaryDirectory() as directory:
        for name in names:
            stream = Path(directory, f"{name}.hoa")
            stream.write_text(given if name == "files" else STREAMS[name](), encoding="utf-8")
            report_stream(tool, stream, args)
        if args.ks:
            report_ks(tool, args.runs, Path(directory))
    return 0
