"""What a group is made of."""

from dataclasses import dataclass, field

from . import _native


@dataclass(frozen=True)
class Factor:
    """A composition factor, and how many times it occurs.

    ``name`` is such as ``C2``, ``A100`` or ``PSL(10,7)``, or ``None`` for a section that was not
    taken apart.
    """

    name: str | None
    order: int
    count: int


@dataclass(frozen=True)
class Tree:
    """A group with the parts that it was split into. It prints with one line for each.

    role: what it is to the group above it, such as ``on 10 blocks of 100 points``.
    count: how many parts in a row are just like this.
    proof: what proves the order, or else what is assumed or missing.
    parts: from the top down, each a quotient of what those before it leave.
    """

    order: int = field(repr=False)
    role: str
    count: int
    method: str
    name: str | None
    proved: bool
    proof: str
    parts: "tuple[Tree, ...]"
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.rstrip()


def read_factors(group: _native.Group) -> tuple[Factor, ...]:
    """Return the composition factors of ``group``."""
    rows = group.factors()
    return tuple(Factor(name, int.from_bytes(order, "little"), n) for name, order, n in rows)


def read_tree(group: _native.Group) -> Tree:
    """Return the tree of ``group``."""
    rows = iter(group.tree())

    def node() -> Tree:
        order, facts, text, count = next(rows)
        parts = tuple(node() for _ in range(count))
        return Tree(int.from_bytes(order, "little"), *facts, parts, text)

    return node()
