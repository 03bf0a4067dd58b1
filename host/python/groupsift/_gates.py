"""The gates of a coupling graph as bit matrices, and the costs of generators."""

import operator
import re
from collections.abc import Iterable, Mapping, Sequence

from ._errors import BadInput

_Matrix = list[list[int]]


def _wires(edges: Iterable[tuple[int, int]]) -> tuple[int, list[tuple[int, int]]]:
    """Return the number of qubits, and each edge in both directions."""
    try:
        pairs = [(operator.index(one), operator.index(other)) for one, other in edges]
    except (TypeError, ValueError) as error:
        raise BadInput("the edges are pairs of qubits' numbers") from error
    if not pairs or any(one == other or min(one, other) < 0 for one, other in pairs):
        raise BadInput("there must be edges, each between two different qubits from 0 on")
    wires = dict.fromkeys(wire for one, other in pairs for wire in ((one, other), (other, one)))
    return max(map(max, pairs)) + 1, list(wires)


def _flipped(size: int, *places: tuple[int, int]) -> _Matrix:
    """Return the matrix that differs from the identity in these places."""
    rows = [[int(row == column) for column in range(size)] for row in range(size)]
    for row, column in places:
        rows[row][column] ^= 1
    return rows


def cnots(edges: Iterable[tuple[int, int]]) -> dict[str, _Matrix]:
    """Return the named CNOT gates, as they act on bit strings."""
    count, wires = _wires(edges)
    return {f"cx{c}_{t}": _flipped(count, (c, t)) for c, t in wires}


def cliffords(edges: Iterable[tuple[int, int]]) -> dict[str, _Matrix]:
    """Return the named CNOT, Hadamard and phase gates, as they act on Pauli strings."""
    n, wires = _wires(edges)
    gates = {f"cx{c}_{t}": _flipped(2 * n, (c, t), (n + t, n + c)) for c, t in wires}
    for x, z in zip(range(n), range(n, 2 * n), strict=True):
        gates[f"h{x}"] = _flipped(2 * n, (x, x), (z, z), (x, z), (z, x))
        gates[f"s{x}"] = _flipped(2 * n, (x, z))
    return gates


def listed_costs(
    costs: Mapping[str, int] | Iterable[int], names: Sequence[str | None]
) -> list[int]:
    """Return one cost for each of the generators with these names."""
    if not isinstance(costs, Mapping):
        return list(costs)
    listed = [1] * len(names)
    for pattern, cost in costs.items():
        matcher = re.compile(".*".join(map(re.escape, str(pattern).split("*"))), re.DOTALL)
        places = [i for i, name in enumerate(names) if name and matcher.fullmatch(name)]
        if not places:
            raise BadInput(f"no generator's name matches {pattern!r}")
        for place in places:
            listed[place] = cost
    return listed
