"""The group."""

import json
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any

from . import _elements, _gates, _native
from ._answers import Program, Word
from ._errors import BadInput, Error, NotMember, OutOfReach, Undecided, Unproved, Unreachable
from ._parts import Factor, Tree, read_factors, read_tree
from ._points import Points, read_generators

_MEMBER, _NOT_MEMBER = 0, 1


class Group:
    """The group that some permutations, or matrices, generate. It must be finite.

    ``generators`` is a list of elements, a dictionary from their names to them, one string, or a
    group of SymPy's or Sage's. In a product the left factor acts first, on points or on rows.
    Sage sorts the generators of a ``PermutationGroup``, and here they are numbered as in its
    ``gens()``. To keep your own order, pass a list. A puzzle's definition, as KPuzzle JSON or in
    the text of a ``.tws`` file, gives its moves.

    moves: the names of the generators that are to be kept, which may be a puzzle's derived moves.
    field: the order of the field, for matrices of plain integers, or 0 if they mean themselves.
    modulus: in place of that, the number that they are taken modulo.
    points_from: the first point in cycles. By default it is that of the generators.
    group: the built-in group that they must generate, or without generators, whose own to take.
    chain: a file from `save_chain`, its bytes, or ``fast``, ``paper-1`` or ``paper-2``.
    costs: what a letter of each generator costs in a word, from 0 to 10,000. It is a list, or a
        dictionary from names, in which ``*`` matches any text and the last match counts.
    tables: a file in which the tables for words are kept from one run to the next.
    seed, epsilon: the seed of all random choices, and the most that a member's chance to be
        undecided may be.
    time_limit, memory_limit: seconds and MiB, for the set-up and the proof, and again for words.
    """

    def __init__(
        self,
        generators: Any = (),
        *,
        field: int | None = None,
        modulus: int | None = None,
        points_from: int | None = None,
        group: str | None = None,
        chain: str | bytes | os.PathLike[str] | None = None,
        moves: Iterable[str] | None = None,
        costs: Mapping[str, int] | Iterable[int] | None = None,
        tables: str | os.PathLike[str] | None = None,
        seed: int = 0,
        epsilon: float = 1e-9,
        time_limit: float = 60,
        memory_limit: int = 1024,
    ) -> None:
        names = None
        if isinstance(generators, Mapping) and _is_published(generators):
            generators = _as_text(generators)
        elif isinstance(generators, Mapping):
            names, generators = list(generators), generators.values()
        if points_from not in (None, 0, 1):
            raise BadInput("points_from is 0 or 1")
        try:
            is_name = isinstance(chain, str) and _native.is_built_in_chain(chain)
            if chain is not None and not isinstance(chain, bytes) and not is_name:
                chain = Path(chain).read_bytes()
            if isinstance(generators, _native.Generators):
                first_in_sage: int | None = generators.points_from
            else:
                items = _elements.listed(generators)
                generators, first_in_sage = read_generators(items, (field, modulus), points_from)
            if not generators.names and group is None and chain is None:
                raise BadInput("there are no generators")
            built = chain if isinstance(chain, str | bytes) else None
            known: list[str | None] = generators.names if names is None else list(map(str, names))
            if moves is not None:
                chosen = moves.replace(",", " ").split() if isinstance(moves, str) else list(moves)
                generators, names = generators.choose(known, chosen), None
                known = generators.names
            prices = None if costs is None else _gates.listed_costs(costs, known)
            terms = prices, None if tables is None else os.path.abspath(tables)
            self._group = _native.Group(
                generators, group, built, (seed, epsilon), (time_limit, memory_limit), terms
            )
        except (OSError, OverflowError, TypeError) as error:
            raise BadInput(str(error)) from error
        self._points = Points(self._group.degree, generators.points_from, first_in_sage)
        self._inputs, self._label = self._group.outline()
        if names is not None and len(names) != self._inputs:
            raise BadInput("each name must have one generator")
        self._names = known
        self._definition: str | None = generators.puzzle
        self._options = {
            "field": self.field,
            "modulus": self.modulus,
            "points_from": generators.points_from,
            "group": group,
            "chain": chain,
            "costs": prices,
            "seed": seed,
            "epsilon": epsilon,
            "time_limit": time_limit,
            "memory_limit": memory_limit,
        }
        for note in generators.notes:
            warnings.warn(note, stacklevel=2)

    @classmethod
    def named(cls, name: str, **options: Any) -> "Group":
        """Return a built-in group, such as ``M24`` or ``Co1``, on its standard generators."""
        return cls(group=name, **options)

    @classmethod
    def read(
        cls,
        *paths: str | os.PathLike[str],
        field: int | None = None,
        modulus: int | None = None,
        points_from: int | None = None,
        **options: Any,
    ) -> "Group":
        """Return the group of the generators in files, in any notation that the tool reads."""
        return cls(_native.Generators.read(paths, (field, modulus), points_from), **options)

    @classmethod
    def cnots(cls, edges: Iterable[tuple[int, int]], **options: Any) -> "Group":
        """Return the group of the CNOT gates ``cx0_1``, ``cx1_0``, … along the edges of a graph.

        Qubits count from 0. Row i of a matrix is the image of the bit string with only bit i set.
        """
        return cls(_gates.cnots(edges), field=2, **options)

    @classmethod
    def cliffords(cls, edges: Iterable[tuple[int, int]], **options: Any) -> "Group":
        """Return the group of those, and of ``h0``, ``s0``, …, which by default cost nothing.

        A matrix is a tableau without signs. Its rows are the images of each X and then each Z.
        """
        return cls(_gates.cliffords(edges), field=2, **{"costs": {"h*": 0, "s*": 0}, **options})

    @property
    def names(self) -> list[str | None]:
        """The generators' names, as far as they were given."""
        return list(self._names)

    @property
    def generators(self) -> list[Any]:
        """The generators, as lists of images from 0 or as lists of rows."""
        return self._group.generators()

    @property
    def field(self) -> int | None:
        """The order of the matrices' field, which is 0 in characteristic 0, or else ``None``."""
        return self._group.field

    @property
    def modulus(self) -> int | None:
        """The n of matrices over the integers modulo n, if that is no prime, or else ``None``."""
        return self._group.modulus

    @property
    def order(self) -> int:
        """The order. Its first use proves it, or warns `Unproved`."""
        order, _, _, caveat = self._group.info()
        if not order.isdigit():
            raise OutOfReach(f"the order is unknown: {caveat}")
        if caveat is not None:
            warnings.warn(caveat, Unproved, stacklevel=2)
        # `int` refuses a string of more than 4,300 digits.
        return int(Decimal(order))

    @property
    def name(self) -> str | None:
        """A name such as ``M11``, ``A100`` or ``SL(20,5)``, if one is known."""
        return self._group.info()[1]

    @property
    def method(self) -> str:
        """How elements are sifted, such as ``stabiliser chain``."""
        return self._group.info()[2]

    @property
    def factors(self) -> tuple[Factor, ...]:
        """The composition factors, the largest first."""
        return read_factors(self._group)

    @property
    def tree(self) -> Tree:
        """How the group is taken apart, with each part's order, method and proof."""
        return read_tree(self._group)

    def __contains__(self, element: object) -> bool:
        """Tell whether ``element`` is a member, or raise `Undecided`."""
        status, _, caveat = self._group.sift(self._points.read(element), False)
        return status == _MEMBER or _denied(status, caveat, "the element")

    def contains(self, elements: Iterable[object]) -> list[bool]:
        """Tell for a batch which are members, on all cores, or raise `Undecided`."""
        answers, doubts = self._group.test_all(self._batch(elements))
        for index, status, caveat in doubts:
            _denied(status, caveat, f"element {index}")
        return answers

    def program(self, element: object) -> Program:
        """Return a straight-line program for ``element``, or raise `NotMember` or `Undecided`."""
        status, words, caveat = self._group.sift(self._points.read(element), True)
        if words is None:
            raise _failure(status, caveat, "the element")
        return Program(self._inputs, words)

    def programs(self, elements: Iterable[object]) -> list[Program]:
        """Return the programs for a batch, found on all cores without the GIL.

        The exception for the first element that has none gives its index.
        """
        programs: list[Program] = []
        for status, words, caveat in self._group.programs(self._batch(elements)):
            if words is None:
                raise _failure(status, caveat, f"element {len(programs)}")
            programs.append(Program(self._inputs, words))
        return programs

    def word(
        self,
        element: object,
        *,
        shortest: bool = False,
        inverses: bool = True,
        any_power: bool = False,
        effort: int = 1,
    ) -> Word:
        """Return a short word for ``element``, or raise `NotMember`, `Undecided` or `OutOfReach`.

        The element may be a word itself, and then gets none that costs more: a `Word`, a string
        such as ``"U*R^-1"`` or ``"U R'"``, or a list of names.

        ``shortest`` insists on a proof that none costs less, with ``any_power`` each power of a
        generator costs the same, and ``effort`` multiplies the steps that are spent. The first word
        takes longer, for it makes tables.
        """
        batch = [self._subject(element)]
        return self._words(batch, _wishes(shortest, inverses, any_power, effort), "the element")[0]

    def words(
        self,
        elements: Iterable[object],
        *,
        shortest: bool = False,
        inverses: bool = True,
        any_power: bool = False,
        effort: int = 1,
    ) -> list[Word]:
        """Return the words for a batch, found on all cores without the GIL."""
        wishes = _wishes(shortest, inverses, any_power, effort)
        return self._words(self._batch(elements, self._subject), wishes, "element {}")

    def _subject(self, x: object) -> object:
        """Return a word as its text, and any other element as `Points.read` does."""
        if isinstance(x, Word):
            return str(x)
        if isinstance(x, list | tuple) and x and all(isinstance(name, str) for name in x):
            return "*".join(map(json.dumps, x)) if set(x) <= set(self._names) else x
        if self._definition and isinstance(x, str) and "[" in x and not {"*", "^"} & set(x):
            # A count shows that the commutators are in the puzzle's notation.
            return f"({x})1" if any(map(str.isalpha, x)) else x
        return self._points.read(x)

    def _words(
        self, batch: object, wishes: tuple[bool, bool, bool, int], subject: str
    ) -> list[Word]:
        words: list[Word] = []
        for status, word, caveat in self._group.words(batch, wishes, self._names):
            if word is None:
                raise _failure(status, caveat, subject.format(len(words)))
            words.append(Word(self._inputs, tuple(word[0]), *word[1:]))
        return words

    def solve(
        self,
        state: Iterable[Hashable],
        goal: Iterable[Hashable] | None = None,
        *,
        wildcards: int = 0,
        shortest: bool = False,
        inverses: bool = True,
        any_power: bool = False,
        effort: int = 1,
    ) -> Word:
        """Return a short word that takes ``state`` to ``goal``, or raise `Unreachable`.

        Each has a label for every point, as a string or a list has. A generator carries the label
        on a point to that point's image. In the goal ``"?"`` matches any label, and any
        ``wildcards`` points may differ. The rest is as for `word`.

        For a puzzle that was read from its definition, each is a pattern: a dictionary, or text in
        either format. The goal is by default the solved one, and the state may be a scramble of it.
        """
        numbers: dict[Hashable, int] = {}
        try:
            if self._definition is not None and isinstance(state, str | Mapping):
                texts = _as_text(state), None if goal is None else _as_text(goal)
                state, goal = _puzzle(self._definition).labels(*texts)
            elif goal is None:
                raise BadInput("there is no goal: only a puzzle's patterns have one of their own")
            labels = [numbers.setdefault(x, len(numbers)) for x in state]
            wanted = [None if x == "?" else numbers.setdefault(x, len(numbers)) for x in goal]
            wishes = _wishes(shortest, inverses, any_power, effort)
            reply = self._group.solve((labels, wanted, wildcards), wishes, self._names)
        except (OverflowError, TypeError) as error:
            raise BadInput(str(error)) from error
        status, word, caveat = reply
        if word is not None:
            return Word(self._inputs, tuple(word[0]), *word[1:])
        if status == _NOT_MEMBER:
            raise Unreachable("the goal is unreachable")
        raise _failure(status, caveat, "the state")

    def save_chain(self, path: str | os.PathLike[str], *, budget: int = 1024) -> None:
        """Build a chain of at most ``budget`` stored elements, for the option ``chain``.

        A black-box chain serves the corresponding generators in every representation. Where none is
        found, a stabiliser chain is written, which serves only this one.
        """
        if not 1 <= budget <= 8192:
            raise BadInput("the budget is from 1 to 8192")
        self._group.save_chain(path, budget)

    def _batch(
        self, elements: Iterable[object], read: Callable[[object], object] | None = None
    ) -> object:
        if isinstance(elements, str) or not isinstance(elements, Iterable):
            raise BadInput("a batch is a list of elements, or a stack of arrays")
        array: Any = elements
        is_stack = type(array).__name__ == "ndarray" and array.ndim > 1
        is_plain = is_stack and array.dtype.kind in "biu" and array.dtype.isnative
        return array if is_plain else list(map(read or self._points.read, elements))

    def __reduce__(self) -> tuple[Any, ...]:
        # The file of tables is left out, since a pickle may be loaded on another machine.
        known = self._names, self._options, self._points.first_in_sage, self._definition
        return _restore, (self.generators, *known)

    def __repr__(self) -> str:
        name = "" if self._label == "G" else f" {self._label}"
        return f"<Group{name} on {self._inputs} generators, each a {self._group.representation}>"


def _restore(
    generators: list[Any],
    names: list[str | None],
    options: dict[str, Any],
    first_in_sage: int | None = None,
    definition: str | None = None,
) -> Group:
    group = Group(generators, **options)
    group._names, group._definition = names, definition
    group._points = replace(group._points, first_in_sage=first_in_sage)
    return group


_puzzle = lru_cache(maxsize=4)(_native.Puzzle)


def _is_published(entries: Mapping[Any, Any]) -> bool:
    """Tell whether a dictionary is a KPuzzle, or has a list of moves beside a list of names."""
    lists = (x for key, x in entries.items() if str(key).endswith("names") and isinstance(x, list))
    has_names = any(x and all(isinstance(name, str) for name in x) for x in lists)
    return has_names or ("orbits" in entries and isinstance(entries.get("moves"), Mapping))


def _as_text(x: Any) -> str:
    try:
        return x if isinstance(x, str) else json.dumps(dict(x), default=lambda y: y.tolist())
    except (AttributeError, TypeError, ValueError) as error:
        raise BadInput("a puzzle or a pattern is text, or a dictionary as in JSON") from error


def _wishes(
    shortest: bool, inverses: bool, any_power: bool, effort: int
) -> tuple[bool, bool, bool, int]:
    if not hasattr(effort, "__index__") or not 1 <= effort < 2**32:
        raise BadInput("the effort is a positive integer")
    return bool(shortest), bool(inverses), bool(any_power), effort


def _failure(status: int, caveat: str | None, subject: str) -> Error:
    if status == _NOT_MEMBER:
        return NotMember(
            f"{subject} is no member" + (f", assuming that {caveat}" if caveat else "")
        )
    return Undecided(f"{subject} is undecided: {caveat}")


def _denied(status: int, caveat: str | None, subject: str) -> bool:
    """Return ``False`` for what is no member, and raise for what is undecided."""
    if status != _NOT_MEMBER:
        raise _failure(status, caveat, subject)
    if caveat is not None:
        warnings.warn(caveat, Unproved, stacklevel=3)
    return False
