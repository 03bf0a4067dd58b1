"""Times the package beside SymPy on the data's permutation groups, for the manual's table."""

import json
import math
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from manual import ROOT, publish
from sympy.combinatorics import Permutation, PermutationGroup

import groupsift

BATCH = 1000
PATIENCE = 20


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


def row(path: Path) -> tuple[str, tuple[float, float] | None]:
    """Return a line of the table, and the two ratios."""
    group = groupsift.Group.read(path)
    generators = [Permutation(images) for images in group.generators]
    members = [
        Permutation(x, size=generators[0].size)
        for x in groupsift.Group.read(path.with_suffix(".members"), time_limit=600).generators
    ]
    batch = (members * BATCH)[:BATCH]
    setup = least(lambda: groupsift.Group(generators).order)
    test = least(lambda: group.contains(batch)) / BATCH
    lists = [x.array_form for x in batch]
    call = least(lambda: [group.program(x) for x in lists]) / BATCH
    command = [
        sys.executable,
        "-m",
        "groupsift",
        "bench",
        "--format=json",
        "--count=2000",
        "--gens",
        str(path),
    ]
    runs = (subprocess.run(command, capture_output=True, check=True).stdout for _ in range(3))
    in_rust = min(json.loads(run)["ns_per_call"] for run in runs) / 1e9
    peer = by_sympy(generators, members)
    ratios = peer and (peer[0] / setup, peer[1] / test)
    beside = [f"{ratio:.0f}×" for ratio in ratios] if ratios else ["–", "–"]
    cells = [f"{show(setup)} ({beside[0]})", f"{show(test)} ({beside[1]})", show(call - in_rust)]
    return f"| {' | '.join([path.stem, *cells])} |", ratios


def main() -> None:
    lines = [
        "| group | set-up with the order | a test in a batch | a call's overhead |",
        "|---|--:|--:|--:|",
    ]
    ratios = []
    for path in sorted((ROOT.parent / "shared/data/groups").glob("*-p*.gens")):
        line, pair = row(path)
        print(line, flush=True)
        lines.append(line)
        ratios += [pair] if pair else []
    means = [
        math.exp(sum(map(math.log, column)) / len(ratios)) for column in zip(*ratios, strict=True)
    ]
    lines.append(f"| **geometric mean** | {means[0]:.0f}× | {means[1]:.0f}× | |")
    publish("python.md", "python", lines)


if __name__ == "__main__":
    main()
