"""The value of a program or a word, in the kind of object that the generators are."""

import contextlib
import operator
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from . import _elements, _native
from ._elements import is_sage_permutation
from ._errors import BadInput
from ._points import RingOptions, read_generators


def evaluate(evaluator: _native.Evaluator, inputs: int, generators: Any, ring: RingOptions) -> Any:
    """Return the value on ``generators``, of which there must be ``inputs``."""
    is_named = isinstance(generators, Mapping)
    values = _elements.listed(generators.values() if is_named else generators)
    if len(values) != inputs:
        raise BadInput(f"{inputs} generators are needed, not {len(values)}")
    field, _ = ring
    if field is not None and not hasattr(field, "__index__"):
        raise BadInput(f"`field` is the order of a field, not a {type(field).__name__}")
    first = values[0]
    if type(first) in (list, tuple, str) or type(first).__name__ == "ndarray":
        return _on_plain(evaluator, values, ring)
    if ring != (None, None) and _needs_ring(first, ring):
        return _on_plain(evaluator, values, ring)
    if any(map(_has_radicals, values)):
        # SymPy does not simplify its own products of such numbers, which soon grow beyond all use.
        with contextlib.suppress(BadInput):
            return _on_plain(evaluator, values, (0, None))

    multiply: Callable[[Any, Any], Any] = operator.mul
    invert: Callable[[Any], Any] = lambda x: x**-1  # noqa: E731
    if hasattr(type(first), "irreducible_poly"):
        multiply, invert = operator.matmul, sys.modules["numpy"].linalg.inv
    elif is_sage_permutation(first):
        invert = operator.invert
        # The order of the factors in `*` is a global option of Sage's `Permutation`.
        if all(hasattr(x, "right_action_product") for x in values):
            multiply = lambda x, y: x.right_action_product(y)  # noqa: E731
    return evaluator.on_objects(values, multiply, invert)


def _has_radicals(x: Any) -> bool:
    """Tell whether ``x`` is a matrix of SymPy's with an irrational number in it."""
    return hasattr(x, "applyfunc") and any(y.is_number and not y.is_Rational for y in x)


def _needs_ring(x: Any, ring: RingOptions) -> bool:
    """Tell whether ``x`` is a matrix of plain integers, whose own product ignores the ``ring``."""
    field, modulus = ring
    option = "modulus" if field is None else "field"
    matrix = _elements.sage_matrix(x)
    if matrix is None and len(getattr(x, "shape", ())) != 2:
        if not is_sage_permutation(x) and not hasattr(x, "array_form"):
            warnings.warn(f"`{option}=` does not apply to a {type(x).__name__}", stacklevel=4)
        return False
    _, own = _elements.plain(x)
    if own is None:
        return True
    order, polynomial = own
    is_field = matrix is None or matrix.base_ring().is_field()
    if field is None:
        suits = modulus == order and not polynomial
    else:
        # The product over a subfield is the right one too. No field here has a degree over 32.
        suits = is_field and field in [order**degree for degree in range(1, 33)]
    if not suits:
        name = f"GF({order})" if is_field else f"Z/{order}"
        other = f"Z/{modulus}" if field is None else f"GF({field})" if field else "the rationals"
        raise BadInput(f"the matrices lie over {name}, not over {other}")
    return False


def _on_plain(evaluator: _native.Evaluator, values: list[Any], ring: RingOptions) -> Any:
    """Return a list, or an array or a matrix like the first of ``values``."""
    try:
        generators, _ = read_generators(values, ring, None)
    except (OverflowError, TypeError) as error:
        raise BadInput(str(error)) from error
    value: list[Any] = [
        item if isinstance(item, list) else item + generators.points_from
        for item in evaluator.on_elements(generators)
    ]
    first = values[0]
    if isinstance(first, list | tuple | str):
        return value
    matrix = _elements.sage_matrix(first)
    if matrix is not None:
        return matrix.parent()(value)
    dtype = getattr(first, "dtype", None)
    if dtype is None:
        return type(first)([[_in_sympy(x) for x in row] for row in value])
    numpy = sys.modules["numpy"]
    array = numpy.array(value)
    if array.dtype.kind != "i":
        array = numpy.array(value, object)
    elif (array.astype(dtype) == array).all() and (dtype.kind in "bu" or dtype.itemsize > 1):
        array = array.astype(dtype)
    return array.view(numpy.matrix) if isinstance(first, numpy.matrix) else array


def _in_sympy(x: Any) -> Any:
    """Return an entry in SymPy's terms, if it is irrational."""
    if not isinstance(x, str):
        return x
    sympy = sys.modules["sympy"]
    unity = {"E": lambda n: sympy.exp(2 * sympy.pi * sympy.I / n)}
    return sympy.sympify(x, unity).expand(complex=True)
