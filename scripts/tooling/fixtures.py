"""Regenerates the benchmark automata in fixtures/benchmarks with Spot."""

import argparse
from collections.abc import Iterator

import buddy
import spot

from .arguments import positive
from .families import ks_deterministic, ks_history_deterministic, pattern, translate
from .paths import ROOT
from .spotlib import Automaton

DIRECTORY = ROOT / "fixtures" / "benchmarks"

PATTERNS = [
    ("and-gf", 2),
    ("and-gf", 4),
    ("or-fg", 3),
    ("gf-equiv", 3),
    ("gh-r", 3),
    ("ms-phi-h", 2),
    ("ms-phi-r", 2),
    ("lily-patterns", 9),
    ("lily-patterns", 20),
]

FORMULAS = {
    "safety": "G(a -> X(b W c)) & G(c -> X!c)",
    "weak": "(Fa -> F(b & Xc)) & (Gd | F(a & Xd))",
}


def arbiter() -> Automaton:
    """Two clients: each request is granted in the end, and never both at once."""
    automaton = translate(spot.formula("G(r1 -> Fg1) & G(r2 -> Fg2) & G!(g1 & g2)"))
    grants = [buddy.bdd_ithvar(automaton.register_ap(name)) for name in ("g1", "g2")]
    spot.set_synthesis_outputs(automaton, grants[0] & grants[1])
    return automaton


def generic(text: str) -> Automaton:
    """A deterministic automaton with whatever acceptance follows the formula's shape."""
    return translate(spot.formula(text), "generic")


def rabin() -> Automaton:
    source = generic("(FGa & GF(b & Xc)) | (FG(c | Xa) & GFd)")
    return with_pairs(source, spot.acc_code.rabin(2))


def streett() -> Automaton:
    source = generic("(GFa -> GF(b & Xc)) & (GF(c & Xa) -> GFd)")
    return with_pairs(source, spot.acc_code.streett(2))


def with_pairs(source: Automaton, acceptance: object) -> Automaton:
    """Renumbers the sets, since Spot names a condition only if its pairs are in order."""
    pairs = source.acc().is_rabin_like()[1] or source.acc().is_streett_like()[1]
    order = [side.min_set() - 1 for pair in pairs for side in (pair.fin, pair.inf)]
    result = spot.make_twa_graph(source, spot.twa_prop_set.all())
    for edge in result.edges():
        edge.acc = spot.mark_t([new for new, old in enumerate(order) if edge.acc.has(old)])
    result.set_acceptance(len(order), acceptance)
    result.set_name(source.get_name())
    assert spot.are_equivalent(source, result)
    return result


def nondeterministic_co_buchi() -> Automaton:
    formula = spot.formula("FG(a | Xb) | (Gc & FG(b | XXa))")
    automaton = spot.translate(formula, "cobuchi", "small", dict=spot.make_bdd_dict())
    automaton.set_name(str(formula))
    assert not spot.is_deterministic(automaton)
    return automaton


def benchmarks() -> Iterator[tuple[str, Automaton]]:
    for family, n in PATTERNS:
        yield f"{family}-{n}", translate(pattern(family, n))
    for name, text in FORMULAS.items():
        yield name, translate(spot.formula(text))
    yield "arbiter", arbiter()
    yield "rabin", rabin()
    yield "streett", streett()
    yield "generalized-buchi", generic("GF(a & Xb) & GF(b & Xc) & G(c -> X!a)")
    yield "nondeterministic-co-buchi", nondeterministic_co_buchi()
    yield "ks-history-deterministic-3", ks_history_deterministic(3)
    yield "ks-history-deterministic-40", ks_history_deterministic(40)
    yield "ks-deterministic-3", ks_deterministic(3)


def check(files: dict[str, bytes]) -> int:
    stored = {path.name: path.read_bytes() for path in DIRECTORY.glob("*.hoa")}
    wrong = sorted(name for name in files | stored if files.get(name) != stored.get(name))
    for name in wrong:
        fault = "missing" if name not in stored else "differs" if name in files else "not generated"
        print(f"{(DIRECTORY / name).relative_to(ROOT)}: {fault}")
    print(f"{len(files | stored) - len(wrong)} match Spot {spot.version()}, {len(wrong)} do not")
    return 1 if wrong else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="write nothing; fail if a file differs")
    mode.add_argument(
        "--ks",
        type=positive,
        metavar="N",
        help="print the determinized Kuperberg-Skrzypczak automaton instead (1.5 * 4^N states)",
    )
    args = parser.parse_args()
    if args.ks is not None:
        print(ks_deterministic(args.ks).to_str())
        return 0
    files = {f"{name}.hoa": f"{aut.to_str()}\n".encode() for name, aut in benchmarks()}
    if args.check:
        return check(files)
    DIRECTORY.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (DIRECTORY / name).write_bytes(content)
    print(f"wrote {len(files)} files to {DIRECTORY.relative_to(ROOT)}")
    return 0
