"""The installed package, against the real SymPy, numpy and galois."""

import doctest
import math
import multiprocessing
import pickle
import random
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import galois
import numpy as np
import pytest
import sympy
from sympy import ImmutableMatrix, Matrix
from sympy.combinatorics import Permutation, PermutationGroup

import groupsift
from groupsift import BadInput, Group, NotMember, OutOfReach, Undecided

ROOT = Path(__file__).resolve().parents[2]
M11 = ["(1,2,3,4,5,6,7,8,9,10,11)", "(3,7,11,8)(4,10,5,6)"]
SL2 = [np.array([[1, 1], [0, 1]]), np.array([[1, 0], [1, 1]])]


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_of_the_manual(page):
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 2) == (0, True)
    assert doctest.testmod(groupsift)[0] == 0


@pytest.mark.parametrize("seed", range(8))
def test_sympy_agrees_on_order_membership_and_products(seed):
    rng = random.Random(seed)
    shuffled = lambda: Permutation(rng.sample(range(4), 4) + rng.sample(range(4, 9), 5))  # noqa: E731
    peer = PermutationGroup([shuffled(), shuffled()])
    group, generators = Group(peer), list(peer.generators)
    assert group.order == peer.order()
    elements = [shuffled() for _ in range(30)] + [Permutation(8), Permutation(0, 8)]
    assert (
        group.contains(elements)
        == [peer.contains(x) for x in elements]
        == [x in group for x in elements]
    )
    for x in filter(peer.contains, elements):
        assert group.program(x).evaluate(generators) == x == group.word(x).evaluate(generators)
        assert math.prod((generators[i] ** n for i, n in group.word(x)), start=Permutation(8)) == x


@pytest.mark.filterwarnings("ignore:.*is read as images from 1")
def test_first_points_are_matched():
    from_one, from_zero = Group([[2, 3, 1, 4]]), Group([[1, 2, 0, 3]])
    assert "(1,2,3)" in from_one and "(0,1,2)" in from_zero and "(1,2,3)" not in from_zero
    assert [1, 2, 0] in from_one and (2, 3, 1) in from_zero and [0, 1, 2, 4, 3] not in from_zero
    assert from_one.program("(1,3,2)").evaluate([[2, 3, 1, 4]]) == [3, 1, 2, 4]
    assert Group([[1, 0], "(1,2)"]).order == Group("[(1,2), (2,3)]").order == 6


@pytest.mark.parametrize("dtype", [np.int8, np.uint16, np.int64, ">i4", float, object])
def test_numpy_arrays_of_any_layout(dtype):
    group = Group([x.astype(dtype) for x in SL2], field=7)
    x = SL2[0] @ SL2[1] @ SL2[1] @ SL2[0] @ SL2[0] % 7
    for element in [
        x.astype(dtype),
        np.asfortranarray(x),
        x.tolist(),
        Matrix(x),
        (x - 7) * (x > 0),
    ]:
        assert (group.program(element).evaluate(SL2, field=7) == x).all()
    assert (group.order, group.name) == (336, "SL(2,7)")
    assert group.contains(np.stack([x, 2 * x % 7]).astype(dtype)) == [True, False]


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("kind", [Matrix, ImmutableMatrix, np.matrix])
def test_integer_matrices_are_evaluated_over_the_field(kind):
    generators, x = [kind(g) for g in SL2], [[2, 0], [0, 3]]
    group = Group(generators, field=5)
    for answer in [group.program(x), group.word(x)]:
        value = answer.evaluate(generators, field=5)
        assert (type(value), value.tolist()) == (kind, x)
        assert answer.evaluate(generators).tolist() != x


def test_a_field_that_cannot_apply_is_not_passed_over():
    word = Group(SL2, field=5).word(SL2[0])
    with pytest.raises(BadInput, match=r"over GF\(2\), not over GF\(5\)"):
        word.evaluate([galois.GF2(g) for g in SL2], field=5)
    with pytest.raises(BadInput, match=r"over GF\(2\), not over Z/4"):
        word.evaluate([galois.GF2(g) for g in SL2], modulus=4)
    with pytest.warns(UserWarning, match="does not apply to a Fraction"):
        assert word.evaluate([Fraction(7), Fraction(3)], field=5) == 7


def test_a_large_batch_keeps_its_order():
    rng, group = (
        np.random.default_rng(0),
        Group(["(1,2,3)", "(2,3,4,5,6,7,8,9,10,11,12,13,14)(15,16,17)"]),
    )
    stack = np.hstack(
        [np.stack([rng.permutation(14) for _ in range(2000)]), np.tile([14, 15, 16], (2000, 1))]
    )
    members = np.array(group.contains(stack))
    assert members.tolist() == [Permutation(x.tolist()).is_even for x in stack]
    programs = group.programs(stack[members])
    assert [x.evaluate(group.generators) for x in programs[::50]] == stack[members][::50].tolist()
    with pytest.raises(NotMember, match=f"element {members.argmin()} "):
        group.programs(stack)


@pytest.mark.parametrize("order, modulus", [(7, None), (9, None), (16, "x^4 + x^3 + x^2 + x + 1")])
def test_galois_arrays_over_any_polynomial(order, modulus):
    field = galois.GF(order, irreducible_poly=modulus, compile="python-calculate")
    z = int(field.primitive_element)
    generators = [field([[1, 1], [0, 1]]), field([[1, 0], [z, 1]]), field([[z, 0], [0, 1]])]
    group, x = Group(generators), field([[3, 4], [0, 5]]) @ field([[1, 0], [6, 2]])
    assert group.order == (order**2 - 1) * (order**2 - order)
    assert (group.program(x).evaluate(generators) == x).all()
    assert len(group.programs(field(np.stack([x, x])))) == 2


def test_a_program_runs_on_any_objects_and_in_the_tool(tmp_path):
    group = Group({"odd name": M11[0], "b": M11[1]})
    word = group.word("(3,8,11,7)(4,6,5,10)")
    assert (list(word), repr(word), word.evaluate([Fraction(2), Fraction(3)])) == (
        [(1, -1)],
        "<Word b^-1>",
        Fraction(1, 3),
    )
    assert str(group.word(M11[0])) == '"odd name"'
    (tmp_path / "gens").write_text("\n".join(x + ";" for x in M11))
    tool = [
        Path(sys.executable).parent / "groupsift",
        "eval",
        "-",
        "--gens",
        tmp_path / "gens",
        "--format=gap",
    ]
    for element in ["(3,11)(4,5)(6,10)(7,8)", "()"]:
        text = subprocess.run(
            tool, input=str(group.program(element)), text=True, capture_output=True
        ).stdout
        assert element in text.replace(" ", "")
    assert (
        repr(Group.read(tmp_path / "gens"))
        == "<Group M11 on 2 generators, each a permutation of degree 11>"
    )


def test_each_failure_has_its_own_exception():
    with pytest.raises(NotMember):
        Group(M11).word("(1,2)")
    with pytest.raises(Undecided):
        Group(M11, chain="paper-1").contains([f"(1,2,{n})(4,{n + 1})" for n in range(5, 11)])
    with pytest.raises(OutOfReach, match="time limit"):
        Group.named("Co1", time_limit=0)


@pytest.mark.parametrize(
    "element",
    [
        None,
        3,
        1.5,
        {},
        b"ab",
        "(1,2",
        "(1,2); (1,3);",
        [0, 0],
        [0, 2**70],
        [[1, 0], [0]],
        [[1, 7], [0, 1]],
        [[1, 1], [1, 1]],
        [[1]],
        [1, 0],
        [[0.5, 0], [0, 1]],
        np.zeros((2, 2, 2)),
        np.array(1),
        "\ud800",
    ],
    ids=ascii,
)
def test_a_bad_element_is_bad_input(element):
    with pytest.raises(BadInput):
        assert element in Group(SL2, field=7)


@pytest.mark.parametrize(
    "generators, options",
    [
        ([], {}),
        (3, {}),
        (SL2, {}),
        (SL2, {"field": 6}),
        (SL2, {"field": -1}),
        ([[1, 0], SL2[0]], {"field": 7}),
        (M11, {"group": "M12"}),
        (M11, {"chain": "no such file"}),
        (M11, {"chain": b"GSFT"}),
        (M11, {"epsilon": 2}),
        (M11, {"time_limit": -1}),
        (M11, {"seed": -1}),
        ({"a": "[(1,2), (1,3)]"}, {}),
    ],
)
def test_a_bad_group_is_bad_input(generators, options):
    with pytest.raises(BadInput):
        Group(generators, **options)


def test_a_saved_chain_serves_another_representation(tmp_path):
    generators = [[1, 2, 3, 4, 0], [1, 0, 2, 3, 4]]
    Group(generators).save_chain(tmp_path / "S5.chain", budget=64)
    group = Group(
        [np.eye(5)[images] for images in generators], field=3, chain=tmp_path / "S5.chain"
    )
    assert (group.order, group.method) == (120, "chain file")
    assert pickle.loads(pickle.dumps(group)).program(np.eye(5)[::-1]).evaluate(generators) == [
        4,
        3,
        2,
        1,
        0,
    ]


def test_groups_answers_and_errors_cross_processes():
    group = Group({"r": [1, 2, 3, 0], "s": [0, 3, 2, 1]})
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert str(pool.apply(group.word, ["(0,3,2,1)"])) == "r^-1"
        assert pool.apply(group.program, [[2, 3, 0, 1]]) == group.program([2, 3, 0, 1])
        with pytest.raises(NotMember):
            pool.apply(group.program, [[1, 0]])


def test_a_signal_stops_long_work_and_the_group_stays_usable():
    def interrupt(*_):
        raise KeyboardInterrupt

    top = Group([[*range(1, 20), 0], [3, 2, 1, 0, *range(4, 20)]], memory_limit=16384)
    large = Group.named("He")
    hard = random.Random(0).sample(range(20), 20)
    long = Group([[*range(1, 9000), 0], "(0,1)"]).program(
        random.Random(0).sample(range(9000), 9000)
    )
    signal.signal(signal.SIGALRM, interrupt)
    for work in [
        lambda: Group.named("Fi24'", time_limit=1e6),
        lambda: top.word(hard, shortest=True),
        lambda: large.contains([large.generators[1]] * 20_000),
        lambda: long.evaluate([[*range(1, 10**6), 0], [1, 0, *range(2, 10**6)]]),
    ]:
        signal.setitimer(signal.ITIMER_REAL, 0.5)
        with pytest.raises(KeyboardInterrupt):
            work()
    assert hard in top and top.order == math.factorial(20)


def test_factors_and_tree_show_what_a_group_is_made_of():
    size, count = 20, 10
    turn = [*range(1, size), 0, *range(size, size * count)]
    swap = [1, 0, *range(2, size * count)]
    shift = [(point + size) % (size * count) for point in range(size * count)]
    wreath = groupsift.Group([turn, swap, shift])
    factors = [(factor.name, factor.count) for factor in wreath.factors]
    assert factors == [("A20", 10), ("C5", 1), ("C2", 11)]
    tree = wreath.tree
    assert (tree.method, tree.order, tree.proved) == ("blocks", wreath.order, True)
    assert (tree.parts[-1].name, tree.parts[-1].count) == ("A20", 10)
    assert "10 times, within a block, on 20 points: A20" in str(tree)


def test_costs_go_by_names_and_survive_a_pickle():
    swaps = {"near1": [1, 0, 2], "near2": [0, 2, 1], "far": [2, 1, 0]}
    group = pickle.loads(pickle.dumps(groupsift.Group(swaps, costs={"*": 5, "near*": 1})))
    words = group.words([[2, 1, 0], [0, 1, 2], [1, 0, 2]] * 3)
    assert [(word.cost, word.shortest) for word in words] == [(3, True), (0, True), (1, True)] * 3
    turn = groupsift.Group([[1, 2, 3, 4, 0]])
    assert [turn.word([2, 3, 4, 0, 1], any_power=free).cost for free in (False, True)] == [2, 1]
    for costs in [{"nearer": 1}, [1, 1], [1, 1, -1], [1, 1, 10**5], [1, 1, 0.5]]:
        with pytest.raises(groupsift.BadInput):
            groupsift.Group(swaps, costs=costs)
    with pytest.raises(groupsift.NotMember, match="element 1"):
        turn.words([[0, 1, 2, 3, 4], [1, 0, 2, 3, 4]])


def test_the_gates_of_a_graph_have_names_and_cheap_words():
    line = groupsift.Group.cnots([(0, 1), (1, 2)])
    assert (line.order, line.names) == (168, ["cx0_1", "cx1_0", "cx1_2", "cx2_1"])
    assert line.word([[1, 0, 1], [0, 1, 0], [0, 0, 1]]).cost == 4
    pair = groupsift.Group.cliffords([(0, 1)])
    swap = np.eye(4, dtype=int)[[1, 0, 3, 2]]
    assert (pair.order, pair.word(swap).cost) == (720, 3)
    for edges in [[], [(0, 0)], [(0, -1)], [(0, 1, 2)], [("a", "b")]]:
        with pytest.raises(groupsift.BadInput):
            groupsift.Group.cnots(edges)


def test_a_state_is_solved_or_proved_unreachable():
    necklace = groupsift.Group({"turn": [1, 2, 3, 4, 0]})
    assert str(necklace.solve("oxxoo", "xxooo")) == "turn^-1"
    assert str(necklace.solve([0, 1, 2, 3, None], ["?", "?", 0, "?", "?"])) == "turn^2"
    assert necklace.solve("xoxoo", "xxooo", wildcards=2).letters == 0
    with pytest.raises(groupsift.Unreachable):
        necklace.solve("xoxoo", "xxooo")
    for state, goal in [("xo", "xo"), ("xxooo", "xxoooo"), ([[1]] * 5, "xxooo"), (5, "xxooo")]:
        with pytest.raises(groupsift.BadInput):
            necklace.solve(state, goal)


def test_matrices_over_large_fields_and_modulo_n():
    elementary = [np.array([[1, 1], [0, 1]]), np.array([[1, 0], [1, 1]])]
    for ring, order in [({"field": 65537}, 65537**3 - 65537), ({"modulus": 8}, 384)]:
        group = Group(elementary, **ring)
        assert (group.order, group.field, group.modulus) == (
            order,
            ring.get("field"),
            ring.get("modulus"),
        )
        x = np.array([[2, 3], [3, 5]])
        assert (group.program(x).evaluate(elementary, **ring) == x).all()
        assert [[3, 0], [0, 1]] not in group
        assert pickle.loads(pickle.dumps(group)).order == order


def test_matrices_of_characteristic_0():
    turn = [[0, Fraction(-1, 3)], [3, 0]]
    group = Group([turn])
    assert (group.order, group.field) == (4, 0)
    inverse = [[0, Fraction(1, 3)], [-3, 0]]
    assert group.program(inverse).evaluate([turn]) == inverse
    assert [[0, -1], [1, 0]] not in group
    assert Group([np.array([[0, 1], [-1, 0]])]).order == 4
    assert Group([[[0, 1], [1, 0]]], field=0).order == 2

    gates = [sympy.Matrix([[1, 1], [1, -1]]) / sympy.sqrt(2), sympy.diag(1, sympy.I)]
    clifford, x = Group(gates), sympy.Matrix([[0, -sympy.I], [sympy.I, 0]])
    assert clifford.order == 192
    assert sympy.simplify(clifford.word(x).evaluate(gates) - x).is_zero_matrix
    assert sympy.diag(1, sympy.exp(sympy.I * sympy.pi / 4)) not in clifford

    with pytest.raises(groupsift.BadInput, match="infinite"):
        Group([[[0, 1], [-1, 0]], [[1, 1], [0, 1]]])
    with pytest.raises(groupsift.BadInput, match="whole numbers"):
        Group([np.array([[0.5, 0.866], [-0.866, 0.5]])])
