"""A pickle that a release wrote. It is never made again."""

import pickle
from pathlib import Path

import pytest

from groupsift import NotMember

PICKLE = Path(__file__).resolve().parents[1] / "fixtures/python-1.pickle"


@pytest.fixture(scope="module")
def stored():
    return pickle.loads(PICKLE.read_bytes())


@pytest.mark.parametrize(
    ("name", "order"),
    [("square", 8), ("M11", 7920), ("A7", 2520), ("M12", 95040), ("SL(2,5)", 120)],
)
def test_its_groups_sift(stored, name, order):
    group = stored[name]
    assert group.order == order
    for x in group.generators:
        assert group.program(x).evaluate(group.generators, field=group.field) == x


def test_its_groups_keep_their_names_and_options(stored):
    assert str(stored["square"].word([3, 0, 1, 2])) == "turn^-1"
    assert "(1,2,3,4,5,6,7,8,9,10,11)" in stored["M11"] and "(1,2)" not in stored["M11"]
    assert (stored["A7"].method, stored["SL(2,5)"].field) == ("chain file", 5)


def test_its_programs_keep_their_lines_and_values(stored):
    program, identity = stored["program"], stored["identity"]
    assert (len(program), program.inputs, program.output) == (30, 2, 31)
    assert program.lines[:4] == [(1, 1), (0, 1), (2, 3), (4, None)]
    assert program.evaluate(stored["M11"].generators) == [*range(2, 11), 0, 1]
    assert (identity.output, str(identity)) == (None, "inp 2\npwr 0 1 3\noup 1 3")
    assert identity.evaluate(stored["square"].generators) == [0, 1, 2, 3]


def test_its_word_and_its_error_are_as_they_were(stored):
    word, error = stored["word"], stored["error"]
    assert (str(word), list(word), word.shortest) == ("flip*turn", [(1, 1), (0, 1)], True)
    assert word.evaluate(stored["square"].generators) == [1, 0, 3, 2]
    assert (type(error), str(error)) == (NotMember, "the element is no member")
