"""Other packages' elements as lists and arrays, by their public methods, without imports."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import BadInput
from ._points import is_sage_permutation

# A field's order, and the coefficients of its polynomial, the constant one first.
Field = tuple[int, list[int]]


def plain(x: Any) -> tuple[Any, Field | None]:
    """Return the images or the rows of ``x``, and its field if it knows that."""
    images = getattr(x, "array_form", None)
    if images is not None:  # SymPy
        return images, None
    kind = type(x)
    if hasattr(kind, "irreducible_poly"):  # galois
        modulus = kind.irreducible_poly.coeffs[::-1].tolist() if kind.degree > 1 else []
        return x.tolist(), (kind.order, modulus)
    if is_sage_permutation(x):  # A permutation group has read it before.
        raise BadInput("a permutation is no matrix")
    matrix = sage_matrix(x)
    if matrix is not None:
        return _sage_rows(matrix)
    if hasattr(x, "tolist"):
        return _whole(x.tolist()), None
    if isinstance(x, Iterable) and not isinstance(x, Mapping | set | frozenset | bytes):
        return list(x), None
    raise BadInput(f"a {kind.__name__} is no permutation and no matrix")


def _whole(x: Any) -> Any:
    """Return nested lists with their whole floats as integers, as from ``numpy.eye``."""
    if isinstance(x, list):
        return [_whole(item) for item in x]
    return int(x) if isinstance(x, float) and x.is_integer() else x


def sage_matrix(x: Any) -> Any:
    """Return Sage's matrix, or that of an element of its ``MatrixGroup``, or else ``None``."""
    if hasattr(x, "base_ring") and hasattr(x, "nrows"):
        return x
    is_element = hasattr(x, "parent") and hasattr(x, "matrix") and not is_sage_permutation(x)
    return x.matrix() if is_element else None


def _sage_rows(x: Any) -> tuple[list[list[int]], Field | None]:
    ring = x.base_ring()
    p = int(ring.characteristic())
    if p == 0:
        return [list(row) for row in x.rows()], None
    if not (ring.is_field() and ring.is_finite()):
        raise BadInput(f"{ring} is no finite field")
    order = int(ring.order())
    if order == p:
        return [[int(entry) for entry in row] for row in x.rows()], (order, [])

    def number(entry: Any) -> int:
        return sum(int(digit) * p**i for i, digit in enumerate(entry.polynomial().list()))

    modulus = [int(term) for term in ring.modulus().list()]
    return [[number(entry) for entry in row] for row in x.rows()], (order, modulus)


def listed(generators: Any) -> list[Any]:
    """Return the generators of a list, a stack, one string, or a group of SymPy's or Sage's."""
    if isinstance(generators, str):
        return [generators]
    if hasattr(generators, "gens"):
        return list(generators.gens())
    generators = getattr(generators, "generators", generators)
    if not isinstance(generators, Iterable):
        raise BadInput(f"a {type(generators).__name__} is no list of generators")
    return list(generators)
