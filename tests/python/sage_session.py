"""The installed package, against the real Sage. `tests/python/run --sage` runs it."""

import pickle
import random

import pytest
from sage.all__sagemath_combinat import Permutation, Permutations
from sage.all__sagemath_gap import PermutationGroup, SymmetricGroup
from sage.all__sagemath_modules import (
    GF,
    GL,
    QQ,
    SL,
    SU,
    ZZ,
    MatrixGroup,
    Sp,
    Zmod,
    dumps,
    loads,
    matrix,
)

from groupsift import BadInput, Group

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
DOMAINS = [range(4), range(1, 5), range(1, 4), [1, 2, 3, 7], [3, 7, 1, 2], [-2, 1, 2, 3], [2, 3]]


def cycles(x):
    return {frozenset(zip(c, c[1:] + c[:1], strict=True)) for c in x.cycle_tuples() if len(c) > 1}


@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_a_point_is_the_same_in_every_parent(domain):
    parent, rng = SymmetricGroup(domain), random.Random(0)
    elements = [x for other in DOMAINS for x in SymmetricGroup(other)] + list(Permutations(3))
    for peer in [parent, *(parent.subgroup([rng.choice(list(parent))]) for _ in range(4))]:
        members = [cycles(x) for x in peer]
        for group in [Group(peer), loads(dumps(Group(peer)))]:
            assert group.order == peer.order()
            assert group.contains(elements) == [cycles(x) in members for x in elements]
        for x in filter(group.__contains__, elements):
            assert cycles(group.program(x).evaluate(peer)) == cycles(x)
            assert cycles(group.word(x).evaluate(peer.gens())) == cycles(x)


def test_generators_may_have_different_parents():
    group = Group([SymmetricGroup(3)((1, 2)), SymmetricGroup(range(2))((0, 1))])
    assert group.generators == [[0, 2, 1, 3], [1, 0, 2, 3]]
    assert "(0,2)" in group and [(0, 1, 2)] in group
    assert Group([SymmetricGroup(3)((1, 2)), [(0, 1)]]).generators == group.generators


def test_points_beside_strings_and_lists():
    from_zero, from_one = SymmetricGroup(range(4))((1, 2, 3)), SymmetricGroup(4)((1, 2, 3))
    for group in [Group(["(1,2,3)"]), Group([[0, 2, 3, 1]], points_from=0), Group([from_one])]:
        assert from_zero in group and from_one in group and "(1,2,3)" in group
    images = Group([[1, 2, 0, 3]])
    assert from_zero not in images
    for group in [images, pickle.loads(pickle.dumps(images))]:
        with pytest.warns(UserWarning, match="Sage's point 1 is taken as the generators' point 0"):
            assert from_one in group


def test_a_group_numbers_its_generators_as_gens_does():
    typed = [[(1, 2, 3)], [(1, 2)], [(1, 2)]]
    assert Group(PermutationGroup(typed)).generators == [[1, 0, 2], [1, 2, 0]]
    as_typed = Group(PermutationGroup(typed, canonicalize=False)).generators
    assert as_typed == Group(typed).generators == [[1, 2, 0], [1, 0, 2], [1, 0, 2]]


@pytest.mark.parametrize("order", ["l2r", "r2l"])
def test_permutation_is_evaluated_with_the_left_factor_first(order):
    generators = [Permutation([2, 3, 4, 1]), Permutation([2, 1, 3, 4])]
    group = Group(generators)
    Permutations.options.mult = order
    try:
        for x in Permutations(4):
            assert group.program(x).evaluate(generators) == x == group.word(x).evaluate(generators)
    finally:
        Permutations.options.mult = "l2r"


@pytest.mark.parametrize("order, modulus", [(16, [1, 1, 1, 1, 1]), (9, [1, 0, 1])])
def test_a_field_by_its_own_polynomial(order, modulus):
    field = GF(order, "z", modulus=modulus)
    z = field.multiplicative_generator()
    rows = [[[z, 0], [0, 1]], [[1, 1], [0, 1]], [[1, 0], [1, 1]]]
    generators, x = [matrix(field, g) for g in rows], matrix(field, [[z, z + 1], [1, 1]])
    group = Group(generators)
    assert group.order == (order**2 - 1) * (order**2 - order)
    assert group.program(x).evaluate(generators) == x
    assert matrix(field.prime_subfield(), [[0, 1], [1, 1]]) in group


@pytest.mark.parametrize(
    "make",
    [
        lambda: SL(3, 5),
        lambda: GL(2, 9),
        lambda: Sp(4, 4),
        lambda: SU(3, 3),
        lambda: SL(2, Zmod(7)),
    ],
)
def test_matrix_groups(make):
    peer = make()
    group = loads(dumps(Group(peer)))
    a, b = peer.gens()[:2]
    x = a * b**2 * a**-1 * b * a
    assert (group.order, group.field) == (peer.order(), peer.base_ring().order())
    assert loads(dumps(group.program(x))).evaluate(peer, field=group.field) == x
    assert group.word(x.matrix()).evaluate([g.matrix() for g in peer.gens()]) == x.matrix()


@pytest.mark.parametrize("ring", [ZZ, QQ])
def test_integer_matrices_are_evaluated_over_the_field(ring):
    generators = [matrix(ring, [[1, 1], [0, 1]]), matrix(ring, [[0, -1], [1, 0]])]
    group = Group(generators, field=ZZ(5), seed=ZZ(1), time_limit=QQ(121) / 2)
    x = matrix(ring, [[2, 0], [0, 3]])
    assert matrix(GF(5), x) in group and matrix(GF(5), [[2, 0], [0, 1]]) not in group
    for answer in [group.program(x), group.word(x)]:
        for images in [generators, MatrixGroup(generators)]:
            value = answer.evaluate(images, field=ZZ(5))
            assert (value, value.base_ring()) == (x, ring)


def test_what_does_not_suit_is_bad_input():
    word = Group(SL(2, 5)).word(SL(2, 5).gen(0))
    for attempt in [
        lambda: word.evaluate(SL(2, 7), field=5),
        lambda: word.evaluate([matrix(QQ, [[QQ(1) / 2]])] * 2, field=5),
        lambda: word.evaluate(SL(2, 5), field=GF(5)),
        lambda: Group(SL(2, Zmod(4))),
        lambda: Group(SymmetricGroup(["a", "b"])),
        lambda: Group(SymmetricGroup([1, 10**9])),
        lambda: SymmetricGroup(2).gen(0) in Group(SL(2, 5)),
    ]:
        with pytest.raises(BadInput):
            attempt()
