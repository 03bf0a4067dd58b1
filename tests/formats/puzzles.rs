//! Published puzzles, lists of names, and elements that are given as words.

use serde_json::{Value, json};

use crate::common::Folder;

/// Four pieces with three orientations each, and two that look alike however they are turned. Neither move
/// commutes with the other, and each twists pieces that it moves.
fn kpuzzle() -> Value {
    json!({
        "name": "toy",
        "orbits": [
            {"orbitName": "TIPS", "numPieces": 4, "numOrientations": 3},
            {"orbitName": "CAPS", "numPieces": 2, "numOrientations": 2}],
        "defaultPattern": {
            "TIPS": {"pieces": [0, 1, 2, 3], "orientation": [0, 0, 0, 0]},
            "CAPS": {"pieces": [0, 0], "orientation": [0, 0], "orientationMod": [1, 1]}},
        "moves": {
            "A": {"TIPS": {"permutation": [1, 2, 0, 3], "orientationDelta": [1, 2, 0, 0]},
                  "CAPS": {"permutation": [0, 1], "orientationDelta": [1, 0]}},
            "B": {"TIPS": {"permutation": [0, 2, 3, 1], "orientationDelta": [0, 0, 1, -1]}}},
        "derivedMoves": {"D": "[C: B]", "C": "A'"}})
}

/// The same in both of twsearch's conventions.
const TWS: &str = "# A toy.\r\nName toy\r\nSet TIPS 4 3\r\nSet CAPS 2 2\r\n\r\nSolved\r\nCAPS\r\n1 1\r\n? ?\r\nEnd\r\n\
    Move A\r\nTIPS\r\n2 3 1 4\r\n0 1 2 0\r\nCAPS\r\n1 2\r\n1 0\r\nEnd\r\n\
    MoveTransformation B\r\nTIPS\r\n0 2 3 1\r\n0 0 1 2\r\nEnd\r\nMoveSequence D A' B A\r\n";

type Tips = [(u64, i64); 4];

const SOLVED: Tips = [(0, 0), (1, 0), (2, 0), (3, 0)];

/// Plays a word as cubing.js defines it.
fn played(mut tips: Tips, word: &Value) -> Tips {
    for syllable in word.as_array().unwrap() {
        let data = &kpuzzle()["moves"][["A", "B"][syllable[0].as_u64().unwrap() as usize]]["TIPS"];
        for _ in 0..syllable[1].as_i64().unwrap().rem_euclid(3) {
            tips = std::array::from_fn(|place| {
                let (piece, turn) = tips[data["permutation"][place].as_u64().unwrap() as usize];
                (
                    piece,
                    (turn + data["orientationDelta"][place].as_i64().unwrap()).rem_euclid(3),
                )
            });
        }
    }
    tips
}

#[test]
fn patterns_in_either_format_are_solved_by_the_published_moves() {
    let folder = Folder::new();
    folder.file("json", serde_json::to_string_pretty(&kpuzzle()).unwrap());
    folder.file("tws", TWS);
    let tips = played(SOLVED, &json!([[0, 1], [1, -1], [0, 1], [1, 1]]));
    let (pieces, turns) = (tips.map(|x| x.0), tips.map(|x| x.1));
    let pattern = json!({"$schema": "", "TIPS": {"pieces": pieces, "orientation": turns},
        "CAPS": {"pieces": [0, 0], "orientation": [1, 0]}});
    let row = |row: String| row.replace(['[', ']', ','], "");
    let (from_one, turns) = (
        row(format!("{:?}", pieces.map(|x| x + 1))),
        row(format!("{turns:?}")),
    );
    let states = format!(
        "{pattern:#}\n{pattern}\n# A comment.\nScramble x\nTIPS\n{from_one}\n{turns}\nEnd\n\
         ScrambleAlg y\nA B'\nA B\nEnd\nA B2 A B\nA2 D' A' A B\n"
    );
    for gens in ["json", "tws"] {
        let answers = folder
            .tool(&format!("solve --gens {gens} --format json -"), &states)
            .json();
        assert_eq!(answers.len(), 6);
        for answer in &answers[..5] {
            assert_eq!(played(tips, &answer["word"]), SOLVED, "{gens}: {answer}");
        }
        let derived = played(SOLVED, &json!([[0, 1], [1, -1], [0, 1], [1, 1]]));
        assert_eq!(played(derived, &answers[5]["word"]), SOLVED);
        let twisted = r#"{"TIPS": {"pieces": [0, 1, 2, 3], "orientation": [1, 0, 0, 0]}}"#;
        assert_eq!(
            folder
                .tool(&format!("solve --gens {gens} -"), twisted)
                .ending(1),
            "unreachable\n"
        );
        folder.file("goal", twisted);
        assert_eq!(
            folder
                .tool(
                    &format!("solve --gens {gens} --goal goal --moves D -"),
                    "D\n"
                )
                .ending(0),
            "D^-1\n"
        );
    }
}

#[test]
fn a_faulty_puzzle_or_pattern_is_refused_with_its_fault() {
    let folder = Folder::new();
    let json = kpuzzle().to_string();
    for (text, fault) in [
        (json.replace("[1,2,0,3]", "[1,1,0,3]"), "are not permuted"),
        (json.replace("[1,2,0,3]", "[1,2,0]"), "has 3 entries"),
        (json.replace("[1,2,0,0]", "[1,3,0,0]"), "3 is none of them"),
        (
            json.replace("\"numPieces\":4", "\"numPieces\":4000000000"),
            "more than",
        ),
        (json[..json.len() - 2].into(), "EOF"),
        (
            TWS.replace("2 3 1 4", "0 3 1 4"),
            "line 13: expected a number from 1",
        ),
        (TWS.replace("TIPS\r\n2", "TOPS\r\n2"), "no set `TOPS`"),
        (format!("{TWS}Illegal TIPS 1 2\n"), "is not supported"),
        (format!("{TWS}Move E\n"), "has no `End`"),
    ] {
        folder.file("gens", text);
        folder
            .tool("info --gens gens", "")
            .refused(&["gens", fault]);
    }
    folder.file("gens", TWS);
    for (state, fault) in [
        ("{\"TIPS\": {\n", "never ends"),
        ("{\"TIPS\": {\"peices\": []}}", "peices"),
        ("A X", "no generator is called `X`"),
    ] {
        folder
            .tool("solve --gens gens -", state)
            .refused(&["line 1", fault]);
    }
    folder
        .tool("info --gens gens --moves A,Z", "")
        .refused(&["no move is called \"Z\""]);
    folder.file("gens", "(1,2)");
    folder
        .tool("solve --gens gens -", "ab")
        .assert_refused("give --goal FILE");
}

#[test]
fn a_list_of_names_names_the_list_of_moves() {
    let folder = Folder::new();
    for (moves, names) in [("actions", "names"), ("generators", "generator_names")] {
        let text = json!({moves: [[1, 2, 0], [1, 0, 2], [2, 0, 1]], names: ["U", "two words", "U'"], "state": [0, 0, 1]});
        folder.file("gens", text.to_string());
        let words = folder.tool("sift --gens gens --format word -", "[2,0,1]\n[1,0,2]\n");
        assert_eq!(words.ending(0), "U'\n\"two words\"\n");
    }
}

#[test]
fn elements_may_be_words_and_titles_stay_titles() {
    let folder = Folder::new();
    folder.file("gens", "U := (1,2,3,4); R := (4,5,6);");
    let sift = |options: &str, input: &str| {
        folder.tool(
            &format!("sift --gens gens --format word {options} -"),
            input,
        )
    };
    let words = "# Scrambles.\nU*U*R^4\n\nU2 R' R U’  # undone\n(U R)2 R' U'\n[U: R]\n[U, R] U0\n[U, R]\nU\n(1,2,3,4)\n";
    let expected = "U^2*R\nU\nU*R\nU*R*U^-1\n";
    let answers = sift("", words).ending(0);
    assert!(
        answers.starts_with(expected) && answers.ends_with("\nU\nU\n"),
        "{answers}"
    );
    let value = |word: &str| {
        folder
            .tool("eval --gens gens --format gap -", word)
            .ending(0)
    };
    let commutators = Vec::from_iter(answers.lines().skip(4).take(2).map(value));
    assert_eq!(commutators, [value("U R U' R'"), value("U^-1*R^-1*U*R")]);

    assert_eq!(sift("", "U R\n(1,2,3,4)\n").ending(0), "U\n");
    sift("", "U X R\n").assert_refused("line 1: no generator is called `X`");
    sift("", "U*R [U, R]\n").assert_refused("line 1: expected `*`");
    let kept = sift("--keep-going", "U\nX\nR\n");
    assert_eq!((kept.status, kept.out.lines().last()), (2, Some("R")));
}
