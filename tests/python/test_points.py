"""Tuples as images, and lists of tuples as cycles."""

import itertools
import pickle

import pytest

from groupsift import BadInput, Group

pytestmark = pytest.mark.filterwarnings("error")
BOTH = r"write \[.*\] for the images, or \[\(.*\)\] for the cycle"


@pytest.mark.parametrize(
    "generators",
    [
        [(1, 2, 3), (1, 2)],
        [(0, 1, 2), (0, 1)],
        [(1, 2), (3, 4)],
        [(1, 2), (2, 3)],
        [(1, 3, 2), [2, 1, 3, 4]],
        [(1, 3, 2), "(1,4)"],
        [(1, 2, 3, 4), [(1, 2), (3, 4)]],
        {"a": (1, 2, 3), "b": (1, 2)},
    ],
    ids=str,
)
def test_generators_that_may_be_cycles_are_refused_with_both_readings(generators):
    with pytest.raises(BadInput, match=BOTH):
        Group(generators)
    with pytest.raises(BadInput, match=BOTH):
        Group(["(1,2)", "(2,3)"]).word("(1,2)").evaluate(generators)


@pytest.mark.parametrize("element", [(1, 2), (0, 1), (1, 3, 2), (3, 4), (1, 2, 3, 4, 5)], ids=str)
def test_so_are_elements(element):
    group = Group(["(1,2,3,4)"])
    for ask in [group.__contains__, group.program, group.word, lambda x: group.contains([x])]:
        with pytest.raises(BadInput, match=BOTH):
            ask(element)


@pytest.mark.parametrize("first", [0, 1])
def test_tuples_of_the_degree_are_images(first):
    everything = list(itertools.permutations(range(first, first + 3)))
    group = Group([everything[3]])
    assert group.contains(everything) == [True, False, False, True, True, False]
    assert group.program(everything[4]).evaluate([everything[3]]) == list(everything[4])
    assert Group(everything).order == 6


def test_a_shorter_tuple_is_read_where_the_readings_agree():
    group = Group([(2, 3, 1), (2, 1)])
    assert (group.order, () in group, (2, 1) in group) == (6, True, True)
    with pytest.warns(UserWarning, match="images from 1, not as a cycle on points from 0"):
        assert (2, 1) in Group([(1, 0, 2)])


def test_tuples_that_generate_nothing_are_pointed_out():
    with pytest.warns(UserWarning, match=r"the cycle is \[\(1, 2, 3\)\]"):
        assert Group([(1, 2, 3)]).order == 1


def test_a_list_of_tuples_is_cycles():
    klein = pickle.loads(pickle.dumps(Group([[(1, 2), (3, 4)], ((1, 3), (2, 4))])))
    assert klein.generators == [[1, 0, 3, 2], [2, 3, 0, 1]]
    elements = [[(1, 4), (2, 3), (9,)], [()], [(1, 2)], [(0, 1)], [(1, 10**30)]]
    assert klein.contains(elements) == [True, True, False, False, False]
    assert klein.word([(1, 4), (2, 3)]).evaluate([[(1, 2)], [(3, 4)]]) == [2, 1, 4, 3]


@pytest.mark.parametrize(
    "generators, options",
    [
        ([[(0, 1)], [(1, 2)]], {}),
        ([[(1, 2)], [(2, 3)]], {}),
        ([[1, 0], [(1, 2)]], {}),
        (["(0,1)", [(1, 2)]], {"points_from": 0}),
    ],
    ids=str,
)
def test_cycles_count_from_the_first_point_of_the_generators(generators, options):
    assert Group(generators, **options).generators == [[1, 0, 2], [0, 2, 1]]


def test_with_a_field_tuples_are_rows():
    group = Group([[(1, 2), (3, 4)]], field=5)
    assert (group.order, ((2, 0), (0, 2)) in group) == (8, True)


@pytest.mark.parametrize("cycles", [[(1, 1), (0, 1)], [(1, "a")], [(-1, 1)], [(1, 10**9)]], ids=str)
def test_bad_cycles_are_bad_input(cycles):
    with pytest.raises(BadInput):
        Group([cycles])
