from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any

_Path = str | PathLike[str]
_Plain = list[int] | list[list[int]]
_Reply = tuple[int, bytes | None, str | None]
_Wishes = tuple[bool, bool, bool, int]
_Spelled = tuple[int, tuple[list[tuple[int, int]], bool, str, int] | None, str | None]

# The options `field` and `modulus`.
_Ring = tuple[int | None, int | None]

class Generators:
    names: list[str | None]
    notes: list[str]
    points_from: int
    degree: int | None
    puzzle: str | None
    def __init__(self, items: Sequence[object], ring: _Ring, points_from: int | None) -> None: ...
    @staticmethod
    def read(paths: Sequence[_Path], ring: _Ring, points_from: int | None) -> Generators: ...
    def choose(self, own: Sequence[str | None], names: Sequence[str]) -> Generators: ...

class Puzzle:
    def __init__(self, text: str) -> None: ...
    def labels(self, state: str, goal: str | None) -> list[list[int]]: ...

class Evaluator:
    @staticmethod
    def of_program(inputs: int, words: bytes) -> Evaluator: ...
    @staticmethod
    def of_word(inputs: int, syllables: Sequence[tuple[int, int]]) -> Evaluator: ...
    def on_elements(self, generators: Generators) -> _Plain: ...
    def on_objects(
        self,
        generators: Sequence[Any],
        multiply: Callable[[Any, Any], Any],
        invert: Callable[[Any], Any],
    ) -> Any: ...

class Group:
    field: int | None
    modulus: int | None
    degree: int | None
    representation: str
    def __init__(
        self,
        generators: Generators,
        group: str | None,
        chain: str | bytes | None,
        chance: tuple[int, float],
        limits: tuple[float, int],
        terms: tuple[list[int] | None, str | None],
        /,
    ) -> None: ...
    def generators(self) -> list[_Plain]: ...
    def outline(self) -> tuple[int, str]: ...
    def info(self) -> tuple[str, str | None, str, str | None]: ...
    def factors(self) -> list[tuple[str | None, bytes, int]]: ...
    def tree(
        self,
    ) -> list[tuple[bytes, tuple[str, int, str, str | None, bool, str], str, int]]: ...
    def sift(self, element: object, with_program: bool) -> _Reply: ...
    def programs(self, batch: object) -> list[_Reply]: ...
    def test_all(self, batch: object) -> tuple[list[bool], list[tuple[int, int, str]]]: ...
    def words(
        self, batch: object, wishes: _Wishes, names: Sequence[str | None]
    ) -> list[_Spelled]: ...
    def solve(
        self,
        puzzle: tuple[list[int], list[int | None], int],
        wishes: _Wishes,
        names: Sequence[str | None],
    ) -> _Spelled: ...
    def save_chain(self, path: _Path, budget: int) -> None: ...

def is_built_in_chain(name: str) -> bool: ...
def run(arguments: Sequence[str]) -> int: ...
