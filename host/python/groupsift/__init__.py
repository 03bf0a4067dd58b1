"""Write elements of a finite group as short words or straight-line programs in its generators.

>>> import groupsift
>>> square = groupsift.Group({"turn": [1, 2, 3, 0], "flip": [0, 3, 2, 1]})
>>> square.order
8
>>> print(square.word([3, 0, 1, 2]))
turn^-1
"""

from ._answers import Program, Word
from ._errors import BadInput, Error, NotMember, OutOfReach, Undecided, Unproved, Unreachable
from ._group import Group
from ._parts import Factor, Tree

__all__ = [
    "BadInput",
    "Error",
    "Factor",
    "Group",
    "NotMember",
    "OutOfReach",
    "Program",
    "Tree",
    "Undecided",
    "Unproved",
    "Unreachable",
    "Word",
]
