"""Programs and words, and their values on any objects that multiply."""

import operator
import struct
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import _elements, _native
from ._errors import BadInput

_NONE = 0xFFFF

Line = tuple[int, int | None]


@dataclass(slots=True, unsafe_hash=True, repr=False)
class Program:
    """A straight-line program. Its values are the generators, and then one for each line."""

    inputs: int
    _words: bytes

    @property
    def lines(self) -> list[Line]:
        """``(x, y)`` is the product of the values ``x`` and ``y``, and ``(x, None)`` an inverse."""
        pairs = struct.iter_unpack("<HH", self._words[2:])
        return [(x, None if y == _NONE else y) for x, y in pairs]

    @property
    def output(self) -> int | None:
        """The value that the program gives, or ``None`` for the identity."""
        output = int.from_bytes(self._words[:2], "little")
        return None if output == _NONE else output

    def evaluate(self, generators: Any, *, field: int | None = None) -> Any:
        """Return the value on other generators, which is the image under a homomorphism.

        Lists and numpy's arrays are images, or rows over the ``field``. galois's arrays are
        multiplied by ``@``. Anything else needs ``*`` and ``** -1``.
        """
        return _evaluate(self.inputs, self.lines, self.output, generators, field)

    def __len__(self) -> int:
        return len(self._words) // 4

    def __bool__(self) -> bool:
        return True

    def __str__(self) -> str:
        """Return the program as the ATLAS writes it."""
        text = [f"inp {self.inputs}"]
        for value, (x, y) in enumerate(self.lines, self.inputs + 1):
            text.append(f"iv {x + 1} {value}" if y is None else f"mu {x + 1} {y + 1} {value}")
        if self.output is None:
            return "\n".join([text[0], f"pwr 0 1 {self.inputs + 1}", f"oup 1 {self.inputs + 1}"])
        return "\n".join([*text, f"oup 1 {self.output + 1}"])

    def __repr__(self) -> str:
        return f"<Program of {len(self)} lines in {self.inputs} generators>"


@dataclass(frozen=True, repr=False)
class Word:
    """A word. It iterates as pairs of a generator, from 0, and an exponent, first factor first."""

    inputs: int
    syllables: tuple[tuple[int, int], ...]
    shortest: bool
    """Whether it is proved that no word has fewer letters."""
    _text: str

    @property
    def letters(self) -> int:
        """The sum of the exponents' absolute values."""
        return sum(abs(exponent) for _, exponent in self.syllables)

    def evaluate(self, generators: Any, *, field: int | None = None) -> Any:
        """Return the value on other generators, as `Program.evaluate` does."""
        lines: list[Line] = []

        def add(x: int, y: int | None) -> int:
            lines.append((x, y))
            return self.inputs + len(lines) - 1

        product = None
        for generator, exponent in self.syllables:
            power = base = add(generator, None) if exponent < 0 else generator
            for bit in f"{abs(exponent):b}"[1:]:
                power = add(power, power)
                power = add(power, base) if bit == "1" else power
            product = power if product is None else add(product, power)
        return _evaluate(self.inputs, lines, product, generators, field)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self.syllables)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Word {self._text}>"


def _evaluate(
    inputs: int, lines: list[Line], output: int | None, generators: Any, field: int | None
) -> Any:
    is_named = isinstance(generators, Mapping)
    values = _elements.listed(generators.values() if is_named else generators)
    if len(values) != inputs:
        raise BadInput(f"{inputs} generators are needed, not {len(values)}")
    first = values[0]
    if type(first) in (list, tuple, str) or type(first).__name__ == "ndarray":
        return _on_plain(lines, output, values, field)

    multiply: Callable[[Any, Any], Any] = operator.mul
    invert: Callable[[Any], Any] = lambda x: x**-1  # noqa: E731
    if hasattr(type(first), "irreducible_poly"):
        multiply, invert = operator.matmul, sys.modules["numpy"].linalg.inv
    if output is None:
        return multiply(first, invert(first))
    for x, y in lines:
        values.append(invert(values[x]) if y is None else multiply(values[x], values[y]))
    return values[output]


def _on_plain(lines: list[Line], output: int | None, values: list[Any], field: int | None) -> Any:
    """Return a list, or an array like the first of ``values``, with the same first point."""
    generators = _native.Generators(values, field, None)
    value = [
        item if isinstance(item, list) else item + generators.points_from
        for item in generators.evaluate(lines, output)
    ]
    dtype = getattr(values[0], "dtype", None)
    if dtype is None:
        return value
    numpy = sys.modules["numpy"]
    return numpy.array(value, dtype if dtype.kind in "bu" or dtype.itemsize > 1 else None)
