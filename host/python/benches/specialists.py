"""Measures words for puzzles and circuits beside Qiskit and rustworkx, for the manual's table.

Usage: specialists.py TOOL [NAME...]. With names, it only prints their rows.
"""

import importlib
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
import qiskit
import rustworkx
from manual import ROOT, publish
from qiskit import synthesis
from qiskit.quantum_info import Clifford

sys.dont_write_bytecode = True
sys.path.append(str(ROOT.parent / "shared/tools"))
problems: Any = importlib.import_module("problems")

INSTANCES = 10
NAMES = """
    faces-3 cube-4 cube-10 wreath-21 globe-3-4 pancake-55 swaps-grid-6-6 cnot-all-16 cnot-line-10
    clifford-all-3 clifford-all-12
"""


def by_peer(name: str, instance: list[int]) -> tuple[str, int] | None:
    """Return the special function for this problem, if any, and the cost of its answer."""
    kind, shape, *sizes = name.split("-")
    if kind == "swaps":
        graph = rustworkx.PyGraph()
        graph.extend_from_edge_list(problems.graph(shape, *map(int, sizes))[1])
        swaps = rustworkx.graph_token_swapper(graph, dict(enumerate(instance)), seed=0)
        return "graph_token_swapper", len(swaps)
    if kind not in ("cnot", "clifford") or shape == "grid":
        return None
    rows = np.array([[x >> i & 1 for x in instance] for i in range(len(instance))], dtype=bool)
    if kind == "cnot":
        function = "synth_cnot_count_full_pmh" if shape == "all" else "synth_cnot_depth_line_kms"
        circuit = getattr(synthesis, function)(rows.T)
    else:
        function = "synth_clifford_bm" if len(rows) <= 6 else "synth_clifford_greedy"
        circuit = getattr(synthesis, function)(Clifford(rows))
    gates = circuit.count_ops()
    return function, gates.get("cx", 0) + 3 * gates.get("swap", 0)


def row(tool: str, name: str) -> str:
    problem = problems.problem(name)
    instances = problem.instances(INSTANCES, 0)
    with tempfile.TemporaryDirectory() as folder:
        command = [tool, *problem.write(Path(folder), instances), "--format=json", "--threads=1"]

        def run(*more: str) -> tuple[float, list[bytes]]:
            start = time.perf_counter()
            lines = subprocess.run([*command, *more], capture_output=True, check=True).stdout
            return time.perf_counter() - start, lines.splitlines()

        whole, answers = run()
        problem.write(Path(folder), instances[:1])
        first, _ = run()
    words = [json.loads(answer)["word"] for answer in answers]
    cost = fmean(problem.cost(x, word) for x, word in zip(instances, words, strict=True))
    start = time.perf_counter()
    peers = [answer for x in instances if (answer := by_peer(name, x))]
    each = (time.perf_counter() - start) / INSTANCES
    cells = [name, f"{cost:,.1f}", f"{first:.1f} s", f"{(whole - first) / (INSTANCES - 1):.1f} s"]
    if peers:
        cells += [f"{fmean(x for _, x in peers):.1f}", f"{each * 1e3:.1f} ms", f"`{peers[0][0]}`"]
    return f"| {' | '.join(cells + [''] * (7 - len(cells)))} |"


def main() -> None:
    tool, *names = sys.argv[1:]
    lines = [
        "| problem | groupsift | first word | each later one | peer | its time | its function |",
        "|---|--:|--:|--:|--:|--:|---|",
    ]
    for name in names or NAMES.split():
        lines.append(row(tool, name))
        print(lines[-1], flush=True)
    versions = f"The peers are Qiskit {qiskit.__version__} and rustworkx {rustworkx.__version__}."
    if not names:
        publish("words.md", "specialists", [*lines, "", versions])


if __name__ == "__main__":
    main()
