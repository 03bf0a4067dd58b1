"""Times the package beside SymPy on the data's permutation groups, for the manual's table."""

import signal
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from manual import ROOT, publish
from sympy.combinatorics import Permutation, PermutationGroup

import groupsift

BATCH = 1000
PATIENCE = 20
NAMES = (ROOT / "host/benches/peers/names.txt").read_text("utf-8").splitlines()


def least(work: Callable[[], object]) -> float:
    """Return the least time of the turns that fit in a third of a second."""
    times: list[float] = []
    while sum(times) < 0.3:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def show(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"


def give_up(*_: object) -> None:
    raise TimeoutError


def by_sympy(
    generators: list[Permutation], members: list[Permutation]
) -> tuple[float, float] | None:
    """Return the times of the set-up with the order and of one test, if SymPy finishes."""
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(PATIENCE)
    try:
        groups = []

        def set_up() -> None:
            groups.append(PermutationGroup(generators))
            groups[-1].order()

        setup, few = least(set_up), members[:50]
        return setup, least(lambda: [groups[-1].contains(x) for x in few]) / len(few)
    except (TimeoutError, RecursionError):
        return None
    finally:
        signal.alarm(0)


def row(path: Path) -> tuple[str, list[float]] | None:
    """Return a line of the table and its ratios, if SymPy finishes."""
    group = groupsift.Group.read(path)
    generators = [Permutation(images) for images in group.generators]
    members = [
        Permutation(x, size=generators[0].size)
        for x in groupsift.Group.read(path.with_suffix(".members"), time_limit=600).generators
    ]
    peer = by_sympy(generators, members)
    if peer is None:
        return None
    batch = (members * BATCH)[:BATCH]
    array = np.array([x.array_form for x in batch])
    times = [
        least(lambda: groupsift.Group(generators).order),
        least(lambda: group.contains(batch)) / BATCH,
        least(lambda: group.contains(array)) / BATCH,
    ]
    ratios = [theirs / ours for theirs, ours in zip([*peer, peer[1]], times, strict=True)]
    cells = [f"{show(ours)} ({ratio:.0f}×)" for ours, ratio in zip(times, ratios, strict=True)]
    name = dict(line.split(" ", 1) for line in NAMES)[path.stem]
    return f"| {' | '.join([name, *cells])} |", ratios


def main() -> None:
    lines = [
        "| group | set-up with the order | a test in a list | a test in an array |",
        "|---|--:|--:|--:|",
    ]
    ratios = []
    paths = sorted((ROOT.parent / "shared/data/groups").glob("*-p*.gens"))
    for line, own in filter(None, map(row, paths)):
        print(line, flush=True)
        lines.append(line)
        ratios.append(own)
    means = (f"{geometric_mean(column):.0f}×" for column in zip(*ratios, strict=True))
    lines.append(f"| **geometric mean** | {' | '.join(means)} |")
    publish("python.md", "python", lines)


if __name__ == "__main__":
    main()
