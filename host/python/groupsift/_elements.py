"""Other packages' elements as lists and arrays, by their public methods, without imports."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import BadInput

# A ring's order, and the coefficients of any polynomial that defines it, the constant one first.
Field = tuple[int, list[int]]


def plain(x: Any) -> tuple[Any, Field | None]:
    """Return the images or the rows of ``x``, and its finite ring if it knows that."""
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


def is_sage_permutation(x: Any) -> bool:
    """Tell whether ``x`` is Sage's ``Permutation``, or an element of its ``PermutationGroup``."""
    return hasattr(x, "cycle_tuples")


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
    if not ring.is_finite() or not (ring.is_field() or ring.order() == p):
        raise BadInput(f"{ring} is no finite field, and no ring of integers modulo a number")
    order = int(ring.order())
    if order == p:
        return [[int(entry) for entry in row] for row in x.rows()], (order, [])

    def number(entry: Any) -> int:
        return sum(int(digit) * p**i for i, digit in enumerate(entry.polynomial().list()))

    modulus = [int(term) for term in ring.modulus().list()]
    return [[number(entry) for entry in row] for row in x.rows()], (order, modulus)


def _rows(x: Any) -> tuple[list[list[Any]], Field | None]:
    """Return what `plain` does for a matrix, and no rows for anything else."""
    is_other = isinstance(x, str) or is_sage_permutation(x) or hasattr(x, "array_form")
    rows, field = ([], None) if is_other or not _may_have_rows(x) else plain(x)
    if all(isinstance(row, Iterable) and not isinstance(row, str) for row in rows):
        return [list(row) for row in rows], field
    return [], None


def _may_have_rows(x: Any) -> bool:
    if isinstance(x, list | tuple):
        return bool(x) and isinstance(x[0], Iterable)
    return len(getattr(x, "shape", ())) == 2 or sage_matrix(x) is not None


def shows_characteristic_0(x: Any) -> bool:
    """Tell whether ``x`` is a matrix that can lie over no finite ring unless one is named."""
    rows, field = _rows(x)
    if field is not None or any(len(row) != len(rows) for row in rows):
        return False
    entries = (entry for row in rows for entry in _whole(row))
    is_other = any(
        not hasattr(entry, "__index__") or not _spelled(entry).isdigit() for entry in entries
    )
    return is_other or sage_matrix(x) is not None


def text(x: Any) -> str | None:
    """Return a matrix with any entries as the reader of texts takes it, or else ``None``."""
    rows, field = _rows(x)
    if not rows:
        return None
    if field is None or not field[1]:
        spelled = (", ".join(map(_spelled, _whole(row))) for row in rows)
        ring = "" if field is None else f"Zmod({field[0]}), "
        return f"matrix({ring}[[{'], ['.join(spelled)}]])"
    order, modulus = field
    degree = len(modulus) - 1
    p = round(order ** (1 / degree))
    spelled = (
        ", ".join("+".join(f"{n // p**i % p}*a^{i}" for i in range(degree)) for n in row)
        for row in rows
    )
    return f"F.<a> = GF({order}, modulus={modulus})\nmatrix(F, [[{'], ['.join(spelled)}]])"


def _spelled(x: Any) -> str:
    """Return a number as text. SymPy's and most of Sage's print themselves."""
    if isinstance(x, complex):
        return f"{_spelled(_whole(x.real))}+({_spelled(_whole(x.imag))})*I"
    if isinstance(x, int | Fraction):
        # `str` refuses an integer of more than 4,300 digits.
        above, below = (f"{Decimal(part):f}" for part in (x.numerator, x.denominator))
        return above if below == "1" else f"{above}/{below}"
    if hasattr(x, "radical_expression"):  # Sage's algebraic numbers
        return str(x.radical_expression())
    if not (
        hasattr(x, "parent")
        and hasattr(x.parent(), "defining_polynomial")
        and hasattr(x, "polynomial")
    ):
        return str(x)
    root = x.parent().gen()
    if (root**2).is_rational():
        name = f"sqrt({root**2})"
    elif str(order := root.multiplicative_order()).isdigit():
        name = f"E({order})"
    else:
        raise BadInput(f"{x.parent()} is given neither by a root of unity nor by a square root")
    return "+".join(f"({term})*{name}^{i}" for i, term in enumerate(x.list()))


def exact_rows(printed: str) -> list[list[int | Fraction | str]]:
    """Return a printed matrix of characteristic 0. Irrational entries stay in GAP's notation."""

    def number(entry: str) -> int | Fraction | str:
        if "E" in entry:
            return entry
        above, *below = (int(Decimal(part)) for part in entry.split("/"))
        return Fraction(above, *below) if below else above

    return [
        [number(entry) for entry in row.strip("[] ").split(", ")] for row in printed.split(",\n")
    ]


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
