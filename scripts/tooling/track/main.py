"""Runs each tool on each instance, in turns."""

import argparse
import re

from .. import binary
from ..binary import Binary
from ..errors import ScriptError
from ..progress import Progress
from . import options, report, solvers
from .instances import Instance
from .records import Records
from .solvers import Limits, Result, Solver


def find_instances(args: argparse.Namespace, reader: Binary) -> list[Instance]:
    suffix = ".ltl" if args.satisfiable else ".tlsf"
    paths = sorted(
        path for path in args.folder.rglob(f"*{suffix}") if re.search(args.only, path.stem)
    )
    if not paths:
        raise ScriptError(f"{args.folder}: found no {suffix} file")
    is_finite = args.finite or args.dfa
    instances = (
        Instance(path, str(path.relative_to(args.folder)), reader, is_finite) for path in paths
    )
    # Smaller parameters come first, for --skip-after.
    return sorted(instances, key=lambda instance: instance.template)


def smaller_timeouts(instance: Instance, runs: dict[Instance, Result]) -> int:
    return sum(
        result.failure == solvers.OUT_OF_TIME and other.is_at_most(instance)
        for other, result in runs.items()
    )


def decide(instance: Instance, solver: Solver, limits: Limits, records: Records | None) -> Result:
    if records and (earlier := records.find(instance, solver)):
        return earlier
    result = solver.decide(instance, limits)
    if records:
        records.add(instance, solver, result)
    return result


def disagreement(instance: Instance, results: report.Results) -> str | None:
    verdicts = {name: runs[instance].verdict for name, runs in results.items()}
    if "ltlf2dfa" in verdicts:
        ours, theirs = verdicts.values()
        is_larger = ours and theirs and int(ours) > int(theirs)
        return f"{instance.name}: {ours} states against {theirs}" if is_larger else None
    verdicts["its STATUS line"] = instance.declared_verdict
    if len(set(verdicts.values()) - {None}) <= 1:
        return None
    claims = (f"{verdict} for {name}" for name, verdict in verdicts.items() if verdict)
    return f"{instance.name}: {', '.join(claims)}"


def main() -> int:
    args = options.parse()
    # Before the build, so that a missing Spot is told at once.
    algorithms = dict.fromkeys(args.algo or [None]) if args.ltlsynt else {}
    ltlsynts = [solvers.ltlsynt(algorithm) for algorithm in algorithms]
    tool = binary.find(args.binary)
    baselines = [solvers.baseline(binary.find(args.baseline))] if args.baseline else []
    contestants = [solvers.rerail(tool), *ltlsynts, *baselines]
    if args.satisfiable:
        contestants = solvers.questioners(tool)
    elif args.dfa:
        contestants = solvers.translators(tool)
    elif args.finite:
        contestants.append(solvers.ltlfsynt())
    instances, limits = find_instances(args, tool), Limits(args.seconds, args.gigabytes)
    records = Records(args.csv, limits) if args.csv else None

    progress = Progress(len(instances))
    versions = ", ".join(dict.fromkeys(f"{s.name.split()[0]} {s.version}" for s in contestants))
    progress.print(f"{versions}; {limits.seconds} s and {limits.gigabytes} GB each")
    results: report.Results = {solver.name: {} for solver in contestants}
    disagreements = 0
    for number, instance in enumerate(instances, 1):
        for solver in contestants:
            progress.show(number, f"{solver.name}: {instance.name}")
            runs = results[solver.name]
            if args.skip_after and smaller_timeouts(instance, runs) >= args.skip_after:
                runs[instance] = Result(None, 0, "skipped, as smaller ones ran out of time")
            else:
                runs[instance] = decide(instance, solver, limits, records)
        if line := disagreement(instance, results):
            disagreements += 1
            progress.print(line)

    if len(ltlsynts) > 1:
        results["ltlsynt's best"] = report.best_of([results[solver.name] for solver in ltlsynts])
    progress.print("\n".join(report.summary(results)))
    print(f"{disagreements} instances with a disagreement")
    if args.plot:
        report.draw(results, limits, versions, args.plot)
    return int(disagreements > 0)
