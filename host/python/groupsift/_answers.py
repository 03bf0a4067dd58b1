"""Programs and words, and their values on any objects that multiply."""

import dataclasses
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from . import _native
from ._evaluation import evaluate

_NONE = 0xFFFF_FFFF

Line = tuple[int, int | None]


@dataclass(slots=True, unsafe_hash=True, repr=False)
class Program:
    """A straight-line program. Its values are the generators, and then one for each line."""

    inputs: int
    _words: bytes
    """The output, and then two operands for each line, in 32 bits each."""

    @property
    def lines(self) -> list[Line]:
        """``(x, y)`` is the product of the values ``x`` and ``y``, and ``(x, None)`` an inverse."""
        pairs = struct.iter_unpack("<II", self._words[4:])
        return [(x, None if y == _NONE else y) for x, y in pairs]

    @property
    def output(self) -> int | None:
        """The value that the program gives, or ``None`` for the identity."""
        output = int.from_bytes(self._words[:4], "little")
        return None if output == _NONE else output

    def evaluate(
        self, generators: Any, *, field: int | None = None, modulus: int | None = None
    ) -> Any:
        """Return the value on other generators, which is the image under a homomorphism.

        Lists and numpy's arrays are images, or rows over the ``field`` or ``modulus``. Integer
        matrices of SymPy's, Sage's or numpy's lie over that ring too, if one is given, and the
        value is of their kind. galois's arrays are multiplied by ``@``, and Sage's ``Permutation``
        with the left factor first. Anything else needs ``*`` and ``** -1``.
        """
        evaluator = _native.Evaluator.of_program(self.inputs, self._words)
        return evaluate(evaluator, self.inputs, generators, (field, modulus))

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        self.inputs, words = state[1]["inputs"], state[1]["_words"]
        # An odd number of 16-bit words is the narrow form, in which older pickles hold a program.
        if len(words) % 4 == 2:
            wide = [_NONE if x == 0xFFFF else x for (x,) in struct.iter_unpack("<H", words)]
            words = struct.pack(f"<{len(wide)}I", *wide)
        self._words = words

    def __len__(self) -> int:
        return len(self._words) // 8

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
    """Whether it is proved that no word costs less."""
    _text: str
    _cost: int | None = dataclasses.field(default=None, compare=False)

    @property
    def cost(self) -> int:
        """The sum of the letters' costs, which by default is their number."""
        return self.letters if self._cost is None else self._cost

    @property
    def letters(self) -> int:
        """The sum of the exponents' absolute values."""
        return sum(abs(exponent) for _, exponent in self.syllables)

    def evaluate(
        self, generators: Any, *, field: int | None = None, modulus: int | None = None
    ) -> Any:
        """Return the value on other generators, as `Program.evaluate` does."""
        evaluator = _native.Evaluator.of_word(self.inputs, self.syllables)
        return evaluate(evaluator, self.inputs, generators, (field, modulus))

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self.syllables)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Word {self._text}>"
