"""The summary of all runs, as text and as a plot."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from .instances import Instance
from .solvers import Limits, Result

Results = dict[str, dict[Instance, Result]]
"""By the tool's name. Ours comes first."""

# Okabe and Ito's palette, which color-blind readers can tell apart.
_COLORS = ["#0072B2", "#E69F00", "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#F0E442", "#000000"]


def best_of(tools: list[dict[Instance, Result]]) -> dict[Instance, Result]:
    """For each instance the quickest verdict, as if one knew which tool to pick."""
    return {
        instance: min((runs[instance] for runs in tools), key=lambda r: (not r.verdict, r.seconds))
        for instance in tools[0]
    }


def summary(results: Results) -> Iterator[str]:
    for name, runs in results.items():
        times = _times(runs)
        yield (
            f"{name}: {len(times)} of {len(runs)}, {sum(times):.1f} s for those, "
            f"{sum(seconds < 1 for seconds in times)} within a second"
        )
        failures = Counter(result.failure for result in runs.values() if result.failure)
        yield from (f"  {count} times: {failure}" for failure, count in failures.most_common())
    our_name, *peers = results
    for peer in peers:
        yield _against(results[our_name], results[peer], peer)
    yield from _incomplete_families(results[our_name])


def _against(ours: dict[Instance, Result], theirs: dict[Instance, Result], peer: str) -> str:
    both = [key for key in ours if ours[key].verdict and theirs[key].verdict]
    our_time, their_time = (sum(runs[key].seconds for key in both) for runs in (ours, theirs))
    only_ours, only_theirs = (len(_times(runs)) - len(both) for runs in (ours, theirs))
    differing = sum(ours[key].verdict != theirs[key].verdict for key in both)
    return (
        f"against {peer}: both decide {len(both)}, we in {our_time:.1f} s and it in "
        f"{their_time:.1f} s; {differing} answers differ; only we decide {only_ours}, "
        f"only it {only_theirs}"
    )


def _incomplete_families(runs: dict[Instance, Result]) -> Iterator[str]:
    families: dict[str, list[Instance]] = defaultdict(list)
    for instance in runs:
        families[instance.family].append(instance)
    for name, members in sorted(families.items()):
        if missed := [member.path.stem for member in members if not runs[member].verdict]:
            decided = len(members) - len(missed)
            yield f"{name}: we decide {decided} of {len(members)}, without {' '.join(missed)}"


def _times(runs: dict[Instance, Result]) -> list[float]:
    return sorted(result.seconds for result in runs.values() if result.verdict)


def draw(results: Results, limits: Limits, versions: str, path: Path) -> None:
    # Imported late, so that a run without a plot needs no package.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.add_subplot()
    for (name, runs), color in zip(results.items(), _COLORS, strict=False):
        times = _times(runs)
        counts = [*range(1, len(times) + 1), len(times)]
        label = f"{name} ({len(times)} of {len(runs)})"
        axes.step([*times, limits.seconds], counts, where="post", color=color, label=label)
        axes.set_ylim(0, len(runs))
    axes.set(xscale="log", xlim=(0.001, limits.seconds), xlabel="CPU seconds for each instance")
    axes.set(ylabel="instances finished")
    axes.set_title(versions, fontsize="small")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(color="0.9")
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)
