"""Runs the model checker Storm with its own LTL translator and with our two, side by side."""

import argparse
import contextlib
import csv
import os
import random
import re
import shlex
import statistics
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import stormpy
import stormpy.developer

from . import binary
from .arguments import positive
from .errors import ScriptError

# Ten times the precision of Storm's iterative solvers.
TOLERANCE = 1e-5
# Probabilities of 0 and 1 tell little, so enough of the random queries must have another.
LEAST_SHARE_BETWEEN = 0.2
TRANSLATORS = ["rerail-ltl2dgra", "rerail-ltl2da"]
FORMULAS = [
    "G F a",
    "F G b",
    "a U (b U c)",
    "(G F a) & (G F b)",
    "(G F a) & (F G c)",
    "(F G !a) | (G F b)",
    "((F G !a) | (G F b)) & ((F G !b) | (G F c))",
    "G (!a | (F b))",
    "(G (!a | (X X b))) | (F G c)",
    "F (a & (X (b U c)))",
    "(G F (a & (X b))) & (G F !c)",
    "(G !c) | (F (a & (X X !b)))",
    "(F a) & (G !a)",
    "(F a) | (G !a)",
]
LARGE_FORMULAS = [
    "(G F a) & (G F b) & (F G !c)",
    "((F G !a) | (G F b)) & ((F G !b) | (G F c))",
    "(G (!a | (F b))) & (G (!b | (F c))) & (G F a)",
    "(G F (a & (X X b))) | (F G (!a | (X c)))",
]

EPILOG = """\
It checks seeded random Markov chains with P, and MDPs with Pmin and Pmax.

examples:
  scripts/storm
  scripts/storm --large 320
  scripts/storm --queries models/queries.tsv

exit status: 0 if all probabilities agree, 1 otherwise, 2 for an error
"""


@dataclass(frozen=True)
class Answer:
    probability: float
    automaton: int
    product: int
    seconds: float


def random_model(kind: str, rng: random.Random) -> str:
    """A first part that is left for good, and three closed ones, so that chance matters."""
    parts = [range(4), range(4, 6), range(6, 9), range(9, 12)]
    lines = [kind, "module m", "s : [0..11] init 0;"]
    for state in range(12):
        targets = range(12) if state in parts[0] else next(part for part in parts if state in part)
        for _ in range(2 if kind == "mdp" else 1):
            steps = [f"{weight}:(s'={rng.choice(targets)})" for weight in (0.5, 0.25, 0.25)]
            lines.append(f"[] s={state} -> {' + '.join(steps)};")
    lines.append("endmodule")
    for name in "abc":
        states = " | ".join(f"s={state}" for state in rng.sample(range(12), 6))
        lines.append(f'label "{name}" = {states};')
    return "\n".join(lines)


def grid(side: int) -> str:
    """A robot on a torus of fields. It may slip, and it can break down on the diagonal."""
    right, up = f"(x'=mod(x+1,{side}))", f"(y'=mod(y+1,{side}))"
    return f"""mdp
        module robot
        x : [0..{side}] init 1; y : [0..{side}] init 0;
        [] x<{side} & x!=y -> 0.9:{right} + 0.1:{up};
        [] x<{side} & x!=y -> 0.9:{up} + 0.1:{right};
        [] x<{side} & x=y -> 0.5:{right} + 0.5:(x'={side})&(y'=mod(y,2));
        [] x={side} -> true;
        endmodule
        label "a" = mod(x,3)=0 | x={side};
        label "b" = mod(y,2)=0;
        label "c" = mod(x+y,5)=0 & x<{side};"""


@contextlib.contextmanager
def output_to(path: Path) -> Iterator[None]:
    """Storm tells its sizes only in the log, which it writes from C++."""
    saved = os.dup(1)
    with path.open("w") as log:
        os.dup2(log.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(saved, 1)
            os.close(saved)


def check(model: Any, query: Any, tool: str | None) -> Answer:
    environment, log = stormpy.Environment(), Path("log")
    if tool:
        environment.modelchecker().ltl2da_tool = tool
    start = time.perf_counter()
    with output_to(log):
        result = stormpy.model_checking(
            model, query, only_initial_states=True, environment=environment
        )
    seconds, text = time.perf_counter() - start, log.read_text()
    if tool and tool not in text:
        raise ScriptError(f"Storm did not call {tool}")
    sizes = [re.search(rf"{what} has (\d+) states", text) for what in ("LTL formula", "-DA")]
    automaton, product = (int(size[1]) if size else 0 for size in sizes)
    return Answer(float(result[model.initial_states[0]]), automaton, product, seconds)


Task = tuple[str, Any, Any]
"""A label, a model and a query."""


def load(path: Path) -> tuple[Any, Any]:
    with output_to(Path("log")):
        program = stormpy.parse_prism_program(str(path))
        return program, stormpy.build_model(program)


def generated(sources: list[str], formulas: list[str]) -> Iterator[Task]:
    for source in sources:
        Path("model.prism").write_text(source)
        program, model = load(Path("model.prism"))
        for operator in ["Pmin", "Pmax"] if source.startswith("mdp") else ["P"]:
            for formula in formulas:
                path = re.sub(r"[abc]", r'"\g<0>"', formula)
                query = stormpy.parse_property(f"{operator}=? [ {path} ]", program)
                yield f"{model.nr_states} states, {operator} {formula}", model, query


def listed(table: Path) -> Iterator[Task]:
    for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t"):
        program, model = load(table.parent / row["model"])
        yield (
            f"{row['model']}, {row['query']}",
            model,
            stormpy.parse_property(row["query"], program),
        )


def summary(name: str, answers: list[Answer], references: list[Answer]) -> str:
    """The references are the answers with Storm's translator."""
    products = [(a.product, r.product) for a, r in zip(answers, references, strict=True)]
    ratios = [ours / storms for ours, storms in products if ours and storms]
    our_time, storms_time = (sum(a.seconds for a in side) for side in (answers, references))
    return (
        f"{name}: products {statistics.geometric_mean(ratios):.3f} times Storm's own, "
        f"{sum(ratio < 1 for ratio in ratios)} smaller and {sum(ratio > 1 for ratio in ratios)} "
        f"larger; {our_time:.2f} s against {storms_time:.2f} s"
    )


def tasks(args: argparse.Namespace) -> Iterator[Task]:
    if args.queries:
        return listed(args.queries.resolve())
    if args.large:
        return generated([grid(args.large)], LARGE_FORMULAS)
    rng = random.Random(0)
    return generated([random_model(kind, rng) for kind in ["dtmc", "mdp"] * args.models], FORMULAS)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    binary.add_option(parser)
    parser.add_argument("--models", type=positive, default=12, metavar="N", help="of each kind")
    parser.add_argument(
        "--large", type=positive, metavar="N", help="only print sizes and times on an N by N grid"
    )
    parser.add_argument(
        "--queries", type=Path, metavar="TSV", help="only these: the columns `model` and `query`"
    )
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    tool = binary.find(args.binary)
    folder = Path(tool.path).resolve().parent
    print(f"{binary.NAME} {tool.version()}, stormpy {stormpy.__version__}", flush=True)
    stormpy.developer.set_log_level(stormpy.developer.LogLevel.INFO)
    answers: dict[str, list[Answer]] = {name: [] for name in TRANSLATORS}
    references: list[Answer] = []
    between = wrong = 0
    all_tasks = tasks(args)
    # Storm writes the automaton into the current folder.
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for label, model, query in all_tasks:
            try:
                reference = check(model, query, None)
            except RuntimeError as error:
                print(f"{label}\n  Storm fails on its own: {error}", flush=True)
                continue
            references.append(reference)
            between += TOLERANCE < reference.probability < 1 - TOLERANCE
            for name in TRANSLATORS:
                ours = check(model, query, shlex.quote(str(folder / name)))
                answers[name].append(ours)
                differs = abs(reference.probability - ours.probability) > TOLERANCE
                wrong += differs
                if differs or args.large:
                    print(f"{label}\n  Storm: {reference}\n  {name}: {ours}", flush=True)
    total = len(references)
    print(f"{total} queries, {between} strictly between 0 and 1, {wrong} different answers")
    if not total:
        return 1
    for name in TRANSLATORS:
        print(summary(name, answers[name], references))
    is_telling = args.large or args.queries or between >= LEAST_SHARE_BETWEEN * total
    return 0 if is_telling and not wrong else 1
