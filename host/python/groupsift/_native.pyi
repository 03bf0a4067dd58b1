from collections.abc import Sequence
from os import PathLike

_Path = str | PathLike[str]
_Plain = list[int] | list[list[int]]
_Reply = tuple[int, bytes, str | None]

class Generators:
    names: list[str | None]
    notes: list[str]
    points_from: int
    def __init__(
        self, items: Sequence[object], field: int | None, points_from: int | None
    ) -> None: ...
    @staticmethod
    def read(paths: Sequence[_Path], field: int | None, points_from: int | None) -> Generators: ...
    def evaluate(self, lines: Sequence[tuple[int, int | None]], output: int | None) -> _Plain: ...

class Sifter:
    field: int | None
    representation: str
    def __init__(
        self,
        generators: Generators,
        group: str | None,
        chain: str | bytes | None,
        chance: tuple[int, float],
        limits: tuple[float, int],
        /,
    ) -> None: ...
    def generators(self) -> list[_Plain]: ...
    def outline(self) -> tuple[int, str]: ...
    def info(self) -> tuple[str, str | None, str, str | None]: ...
    def sift(self, element: object, with_program: bool) -> _Reply: ...
    def sift_all(self, batch: object, with_program: bool) -> list[_Reply]: ...
    def word(
        self, member: object, wishes: tuple[bool, bool, int], names: Sequence[str | None]
    ) -> tuple[list[tuple[int, int]], bool, str]: ...
    def save_chain(self, path: _Path, budget: int) -> None: ...

def run(arguments: Sequence[str]) -> int: ...
