"""Permutations whose points are open to doubt: tuples, lists of cycles, and Sage's own.

A list of images has a first point, which is matched with the group's. Cycles and Sage's
permutations name their points, and a name means one point throughout a group.
"""

import operator
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from . import _native
from ._elements import is_sage_permutation, shows_characteristic_0
from ._errors import BadInput

# The options `field` and `modulus`.
RingOptions = tuple[int | None, int | None]

_NO_RING = None, None
_MAX_DEGREE = 1 << 24


@dataclass(frozen=True, slots=True)
class Points:
    """The points of a group."""

    degree: int | None
    """Their number, or ``None`` for matrices."""
    first: int
    """The name of the first point in cycles."""
    first_in_sage: int | None
    """Its name in Sage's permutations, or ``None`` if the generators name no points."""

    def read(self, x: Any) -> Any:
        """Return the images of ``x`` if its points need settling, and else ``x``."""
        is_full = type(x) is list or (type(x) is tuple and len(x) == self.degree)
        if self.degree is None or (is_full and x and type(x[0]) is int):
            return x
        if _is_cycles(x):
            return _images(_moves(x), self.first, self.degree)
        if isinstance(x, tuple):
            _check_tuple(x, self.degree, self.first)
        elif is_sage_permutation(x):
            return _images(_moves(x.cycle_tuples()), self._first_for(x), self.degree)
        return x

    def _first_for(self, x: Any) -> int:
        if self.first_in_sage is not None:
            return self.first_in_sage
        first = min([1, *_domain(x)])
        if first != self.first:
            note = f"Sage's point {first} is taken as the generators' point {self.first}"
            warnings.warn(f"{note}; `points_from=` matches points by name", stacklevel=4)
        return first


def read_generators(
    items: list[Any], ring: RingOptions, points_from: int | None
) -> tuple[_native.Generators, int | None]:
    """Return the generators, and their `Points.first_in_sage`."""
    if ring == _NO_RING and any(map(shows_characteristic_0, items)):
        ring = 0, None
    # With a ring, a list of tuples is a list of rows.
    cycles = {i: _moves(x) for i, x in enumerate(items) if ring == _NO_RING and _is_cycles(x)}
    tuples = [x for x in items if isinstance(x, tuple) and x and hasattr(x[0], "__index__")]
    for x in tuples:
        if cycles:
            raise _two_readings(x, "other generators are lists of cycles")
        if set(_integers(x)) not in ({*range(len(x))}, {*range(1, len(x) + 1)}):
            raise _two_readings(x, "it does not hold each point once")

    names_points = points_from is not None or bool(cycles) or any(isinstance(x, str) for x in items)
    points = [*chain.from_iterable(cycles.values())]
    items, first_in_sage = _sage_as_images(items, points)
    if cycles:
        if points_from is None:
            others = [x for i, x in enumerate(items) if i not in cycles]
            points_from = 0 if 0 in points else _native.Generators(others, ring, None).points_from
        if min(points, default=1) < points_from:
            raise BadInput(f"the point {min(points)} lies before the first, {points_from}")
        degree = max(points, default=1) - points_from + 1
        for i, moves in cycles.items():
            items[i] = _images(moves, points_from, degree)

    generators = _native.Generators(items, ring, points_from)
    for x in tuples:
        _check_tuple(x, generators.degree or 0, generators.points_from)
    if tuples and all(len(x) > 1 and list(x) == sorted(x) for x in tuples):
        note = f"{tuples[0]} is read as the images of the identity; the cycle is [{tuples[0]}]"
        warnings.warn(note, stacklevel=3)
    if first_in_sage is None and names_points:
        first_in_sage = generators.points_from
    return generators, first_in_sage


def _sage_as_images(items: list[Any], points: list[int]) -> tuple[list[Any], int | None]:
    """Replace Sage's permutations by their images on one range of points, and return its first.

    The range holds 1, all their domains, and the further ``points``.
    """
    if not any(map(is_sage_permutation, items)):
        return list(items), None
    points = [1, *points, *chain.from_iterable(map(_domain, filter(is_sage_permutation, items)))]
    first = min(points)
    degree = max(points) - first + 1
    # The images show whether the points count from 1, as strings of cycles then do.
    start = max(first, 0)
    return [
        _images(_moves(x.cycle_tuples()), first, degree, start) if is_sage_permutation(x) else x
        for x in items
    ], first


def _is_cycles(x: Any) -> bool:
    return isinstance(x, list | tuple) and bool(x) and all(isinstance(item, tuple) for item in x)


def _check_tuple(x: tuple[Any, ...], degree: int, points_from: int) -> None:
    """Refuse a tuple that is no full list of images, unless it means the same as a cycle."""
    if len(x) == degree:
        return
    # Only (1, 2, 0), (2, 3, 1) and their like do.
    first = 0 if 0 in x else 1
    if x and x != (*range(first + 1, first + len(x)), first):
        raise _two_readings(x, f"the group has {degree} points")
    if len(x) > 1 and first != points_from:
        note = f"{x} is read as images from {first}, not as a cycle on points from {points_from}"
        warnings.warn(note, stacklevel=4)


def _two_readings(x: tuple[Any, ...], reason: str) -> BadInput:
    text = ", ".join(map(str, x)) if len(x) <= 12 else f"{x[0]}, {x[1]}, ..."
    return BadInput(
        f"the tuple ({text}) may be images or a cycle, and {reason}: "
        f"write [{text}] for the images, or [({text})] for the cycle"
    )


def _integers(points: Iterable[Any]) -> list[int]:
    try:
        return [operator.index(point) for point in points]
    except TypeError:
        raise BadInput("the points of a permutation must be integers") from None


def _domain(x: Any) -> list[int]:
    return _integers(x.dict())


def _moves(cycles: Iterable[tuple[Any, ...]]) -> dict[int, int]:
    """Return the image of each point in ``cycles``."""
    moves: dict[int, int] = {}
    for cycle in map(_integers, cycles):
        for point, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if point in moves:
                raise BadInput(
                    f"{point} occurs twice: cycles must be disjoint, and rows need `field=`"
                )
            moves[point] = image
    return moves


def _images(moves: dict[int, int], first: int, degree: int, start: int = 0) -> list[int]:
    """Return the images of the ``degree`` points from ``first``, renumbered from ``start``.

    Any other point that moves is numbered after them, which makes the permutation a non-member.
    """
    if degree > _MAX_DEGREE:
        raise BadInput(f"the points span more than {_MAX_DEGREE} integers")
    images = list(range(start, start + degree))
    places = {}
    for point, image in moves.items():
        if first <= point < first + degree:
            places[point] = point - first
        elif point != image:
            places[point] = len(images)
            images.append(start)
    for point, place in places.items():
        images[place] = start + places[moves[point]]
    return images
