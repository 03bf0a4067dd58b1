"""Words that are given, published puzzles, and the file of tables."""

import json
import pickle

import pytest

from groupsift import BadInput, Group, Unreachable

TOY = {
    "orbits": [{"orbitName": "TIPS", "numPieces": 4, "numOrientations": 3}],
    "defaultPattern": {"TIPS": {"pieces": [0, 1, 2, 3], "orientation": [0, 0, 0, 0]}},
    "moves": {
        "A": {"TIPS": {"permutation": [1, 2, 0, 3], "orientationDelta": [1, 2, 0, 0]}},
        "B": {"TIPS": {"permutation": [0, 2, 3, 1], "orientationDelta": [0, 0, 1, 2]}},
    },
    "derivedMoves": {"C": "[A: B]"},
}


def test_a_word_in_any_form_is_shortened():
    line = Group.cnots([(0, 1), (1, 2)])
    gates = ["cx0_1", "cx1_2", "cx0_1", "cx1_2", "cx1_2", "cx0_1"]
    forms = [gates, tuple(gates), " ".join(gates), "*".join(gates), line.word(gates)]
    assert {str(word) for word in line.words(forms)} == {"cx0_1*cx1_2"}
    assert str(Group(["(1,2,3)", "(1,2)"]).word("a a b b")) == "a^-1"
    with pytest.raises(BadInput, match="no generator is called `cx0_2`"):
        line.word("cx0_1 cx0_2")


def test_a_published_puzzle_solves_its_patterns(tmp_path):
    (tmp_path / "toy.json").write_text(json.dumps(TOY))
    after_a = {"TIPS": {"pieces": [1, 2, 0, 3], "orientation": [1, 2, 0, 0]}}
    read = Group.read(tmp_path / "toy.json")
    for toy in [Group(TOY), Group(json.dumps(TOY)), read, pickle.loads(pickle.dumps(read))]:
        assert toy.names == ["A", "B"]
        assert str(toy.solve(after_a)) == str(toy.solve(json.dumps(after_a))) == "A^-1"
        assert str(toy.solve("C")) == "A*B^-1*A^-1"
        assert str(toy.solve(TOY["defaultPattern"], after_a)) == "A"
        assert toy.word("[A, B]") == toy.word("A B A' B'")
        with pytest.raises(Unreachable):
            toy.solve({"TIPS": {"pieces": [1, 0, 2, 3]}})
        with pytest.raises(BadInput, match="no set"):
            toy.solve({"TOPS": {}})
    assert str(Group(TOY, moves=["C", "B"]).solve("A B A'")) == "C^-1"
    with pytest.raises(BadInput, match="no goal"):
        Group(["(1,2)"]).solve("ab")


def test_names_beside_moves_and_a_choice_among_them():
    listed = {"actions": [[1, 2, 0], [1, 0, 2]], "names": ["turn", "swap"]}
    assert Group(listed).names == ["turn", "swap"]
    assert Group({"turn": [1, 2, 0], "swap": [1, 0, 2]}, moves=["swap"]).order == 2


def test_tables_are_kept_in_a_file(tmp_path):
    path, generators = tmp_path / "tables", ["(1,2,3,4,5,6,7,8)", "(1,2)"]
    word = Group(generators, tables=path).word("(1,5)")
    written = path.stat().st_ino, path.read_bytes()
    assert Group(generators, tables=path).word("(1,5)") == word
    assert (path.stat().st_ino, path.read_bytes()) == written
    path.write_text("notes")
    with pytest.raises(BadInput, match="holds no tables"):
        Group(generators, tables=path)
