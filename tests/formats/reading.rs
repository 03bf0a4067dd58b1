//! Each format and each way of saving a file gives the elements that it stands for.

use std::io::{self, Read};

use groupsift::element::{Element, Shape};
use groupsift::format::{Options, Position, Reader};

use crate::support::{Trickle, assert_same, matrix, over, permutation, read, try_read};

/// Two matrices over GF(3), in each text format. Those of plain integers need the field.
const MATRICES: &[&str] = &[
    "1 3 2 2\n01\n20\n1 3 2 2\n11\n01\n",
    " 1     3     2     2\n0120\n 1     3     2     2  # again\n1 1\n0\n1\n",
    "matrix field=3 rows=2 cols=2\n01\n20\nmatrix field=3 rows=2 cols=2\n11\n01\n",
    "gap> Print( MeatAxeString(a, 3) );\n1 3 2 2\n01\n20\ngap> Print(MeatAxeString(b, 3));\n1 3 2 2\n11\n01\ngap> \n",
    "[[0,1],[2,0]] * Z(3)^0 * IdentityMat(2, GF(3)), [[1,1],[0,1]] * Z(3)^0\n",
    "3 3 2 2\n 0 1\n 2 0\n4 3 2 2\n1 1 0 1\n",
    "5 3 2 2\n3 -2\n-1 300\n6 3 2 2\n1\n1\n0\n1\n",
    "[ [ [ 0*Z(3), Z(3)^0 ], [ Z(3), 0*Z(3) ] ],\n  [ [ Z(3)^0, Z(3)^0 ], [ 0*Z(3), Z(3)^0 ] ] ]\n",
    "gens := [ [[0,2],[1,0]], [[2,2],[0,2]] ] * Z(3);\n",
    "[ [[0,1],[-1,0]],\n[[1,1],[0,1]] ]\n * One(GF(3));\n",
    "a := Z(3)^0 * [[0,1],[2,0]];;\nb := -[[1,1],[0,1]]*Z(3);; # b\nG := Group(a, b);\n",
    "local r;\nr := rec();\nr.comment := \"a; \\\"b\";\nr.gens := [[[0,1],[2,0]], [[1,1],[0,1]]]*Z(3)^0;\nreturn r;\n",
    "return rec(name := \"G\", generators := [ImmutableMatrix(GF(3), [[0,1],[2,0]]*Z(3)^0),\n[[1,1],[0,1]]*Z(9)^8]);\n",
    "/* G */ F := GF(3);\nG<x,y> := MatrixGroup<2, F | // rows\n[0,1,\n2,0], \\[1,1,0,1]\n>;\nprint \"G; done\";\n",
    "G := sub<GL(2, 3) | [[0,1,2,0], [1,1,0,1]]>;\n",
    "G := GL(2, GF(3));\nx := G![0,1,-1,0];\ny := Matrix(GF(3), 2, 2, [1,1,0,1]);\n",
];

const PLAIN_MATRICES: &[&str] = &[
    "0 1\n2 0\n\n1 1\n0 1\n",
    "0,1\n-1,0\n1;1\n0;1\n",
    "01\n20\n11\n01\n",
    "gap> Display(a);\n . 1\n 2 .\ngap> Display(b);\n 1 1\n . 1\n",
    "MatrixGroup(2, GF(3))\nGenerators:\n    [0 1]\n    [2 0]\n\n    [1 1]\n    [0 1]\n",
    "\"0\",\"1\"\n2.000e+00,0.0,\n,,\n1. 10E-1\n0 1\n",
    "[[[0.0,1.0],[2.0,0.0]],[[1,1],[0,1]]]\n",
    "[0 1]\n[2 0]\n\n[[1 1]\n [0 1]]\n",
    "[[0,1],[2,0]]\n[[1,1],[0,1]]\n",
    "[\n  [\n    [0, 1],\n    [2, 0]\n  ],\n  [[1, 1], [0, 1]]\n]\n",
    "integer matrix rows=2 cols=2\n0 1\n-1 0\ninteger matrix rows=2 cols=2\n4 7\n3 1\n",
];

/// (1,2,3) and (1,2)(3,4).
const PERMUTATIONS: &[&str] = &[
    "12 1 4 2\n2\n3\n1\n4\n2\n1\n4\n3\n",
    "permutation degree=3\n2 3 1\npermutation degree=4\n2 1\n4 3\n",
    "(1,2,3)\n(1,2)(3,4)\n",
    "(1 2 3)(4), ( 1, 2) ( 3, 4)\n",
    "Group( [ (1,2,3), (1,2)\n  (3,4) ] )\n",
    "x := (1,2,3);\nx := (1,2)\n(3,4);\n",
    "a := (1,3,2);; b := (1,2)(3,4);; gens := [a^-1, (b^a)^(a*a)];\n",
    "[PermList([2,3,1]), (1,2)*(3,4)];\n",
    "[[2,3,1,4],[2,1,4,3]]\n",
    "[1,2,0]\n[1,0,3,2]\n",
    "G<x,y>:=PermutationGroup<4|\n\\[2,3,1,4],\n(1,2)(3,4)>;\n",
    "> S := Sym(4);\n> H := sub<S | S!(1,2,3), [2,1,4,3]>;\n",
    "gap> gens := [ (1,2,3),\n> (1,2)(3,4) ];\n[ (1,2,3), (1,2)(3,4) ]\ngap> G := Group(gens);\nGroup([ (1,2,3), (1,2)(3,4) ])\ngap> Size(G);\n12\ngap> \n",
    "gap> G := AlternatingGroup(4);\n<permutation group with 2 generators>\ngap> GeneratorsOfGroup(G);\n[ (1,2,3), (1,2)(3,4) ]\n",
    "gap> G := AlternatingGroup(4);\nGroup([ (1,2,3), (1,2)(3,4) ])\ngap> GeneratorsOfGroup(G);\n[ (1,2,3), (1,2)(3,4) ]\n",
];

/// Returns `text` as various editors, systems and people save it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let mut files = vec![
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        windows
            .chars()
            .flat_map(|character| u32::from(character).to_le_bytes())
            .collect(),
        [b"# Neunh\xf6ffer\n", text.as_bytes()].concat(),
    ];
    let edited = [
        text.to_owned(),
        windows,
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n"),
        text.replace('\n', "\n\n"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}").replace('-', "\u{2212}"),
        text.trim_end().to_owned(),
        format!("\n\n{text}\n\n\u{1a}"),
        format!("Generators (standard) of 2.A4, Größe 24\n=====\n2024-01-31\n\n{text}"),
        format!("```gap\n{text}```\n"),
        format!("# 1 2 3 4\n// more\n{text}"),
        if text.contains("> ") {
            text.to_owned()
        } else {
            format!("gap> {text}")
        },
    ];
    files.extend(edited.map(String::into_bytes));
    files
}

fn check(texts: &[&str], options: Options, expected: &[Element]) {
    for file in texts.iter().flat_map(|text| as_saved(text)) {
        println!("{}", String::from_utf8_lossy(&file));
        assert_same(&read(&file, options), expected);
        assert_same(&try_read(Trickle(&file, 1), options).unwrap(), expected);
    }
}

#[test]
fn matrices_are_read_from_every_format_however_saved() {
    let expected = [matrix(3, &[0, 1, 2, 0]), matrix(3, &[1, 1, 0, 1])];
    check(MATRICES, Options::default(), &expected);
    check(MATRICES, over(3), &expected);
    check(PLAIN_MATRICES, over(3), &expected);
    check(
        PLAIN_MATRICES,
        Options::default().with_generators(expected[0].shape()),
        &expected,
    );
}

#[test]
fn permutations_are_read_from_every_format_however_saved() {
    let expected = [permutation(&[2, 3, 1, 4]), permutation(&[2, 1, 4, 3])];
    let beside_generators = Options::default().with_generators(expected[0].shape());
    check(PERMUTATIONS, Options::default(), &expected);
    check(PERMUTATIONS, beside_generators, &expected);
    check(&["2 3 1 4\n2 1 4 3\n"], beside_generators, &expected);
}

#[test]
fn extension_fields_agree_between_formats() {
    // In GF(16), Z(4) is Z(16)^5 = Z(16)^2 + Z(16), which the MeatAxe numbers 6.
    let texts = [
        "6 16 2 2\n2 6\n1 3\n",
        "[[Z(2^4), Z(2^2)], [Z(2)^0, Z(2,4)^4]]",
        "F<w> := GF(2, 4); G := MatrixGroup<2, F | [w, w^2 + w, 3, F.1 + 1]>;",
        "[[1, Z(16)^4], [Z(16)^-1, Z(16)^3]] * Z(16)",
        "[[2, 6], [1, 3]]",
    ];
    check(&texts, over(16), &[matrix(16, &[2, 6, 1, 3])]);
}

#[test]
fn mode_2_is_a_permutation_matrix() {
    assert_eq!(
        read("2 5 2 2\n2\n1\n", Options::default()),
        [matrix(5, &[0, 1, 1, 0])]
    );
}

#[test]
fn a_degree_of_six_digits_may_touch_the_number_before_it() {
    let images: Vec<u32> = (1..=100_000).rev().collect();
    let body: String = images.iter().map(|image| format!("{image}\n")).collect();
    let text = format!("    12     1100000     1\n{body}");
    assert_eq!(read(text, Options::default()), [permutation(&images)]);
}

#[test]
fn four_numbers_are_a_header_unless_rows_of_four_follow() {
    let rows = "1 2 3 3\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";
    let entries = [1, 2, 3, 3, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    assert_eq!(read(rows, over(5)), [matrix(5, &entries)]);
    assert_eq!(
        read(format!("6 5 4 4\n{rows}"), over(5)),
        [matrix(5, &entries)]
    );
    assert_eq!(
        read("1 2 2 2\n01\n10\n", over(5)),
        [matrix(2, &[0, 1, 1, 0])]
    );
}

#[test]
fn backslashes_join_lines_even_inside_a_number() {
    let expected = [permutation(&[12, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1])];
    for text in [
        "(1,1\\\n2)",
        "Gro\\ \r\nup((1,\\\n12));",
        "12 1 12 1\n1\\\n2 2 3 4 5 6 7 8 9 10 11 1",
    ] {
        assert_eq!(read(text, Options::default()), expected);
    }
}

#[test]
fn a_long_permutation_goes_on_where_gap_broke_it() {
    let cycles = |from, to| {
        (from..to)
            .map(|i| format!("({i:2},{:2})", i + 50))
            .collect::<String>()
    };
    let text = format!("{}\n{}\n{}\n", cycles(1, 12), cycles(12, 23), cycles(2, 13));
    let expected = read(
        format!("{};{}", cycles(1, 23), cycles(2, 13)),
        Options::default(),
    );
    assert_eq!(expected.len(), 2);
    assert_eq!(read(text, Options::default()), expected);
}

#[test]
fn binary_files_count_points_from_0_or_1_and_pack_entries() {
    let words = |words: &[i32]| {
        words
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
    };
    let swapped = [2, 3, 1].map(i32::swap_bytes);
    for images in [[1, 2, 0], [2, 3, 1], swapped] {
        let file = [words(&[-1, 3, 1]), words(&images)].concat();
        assert_eq!(read(file, Options::default()), [permutation(&[2, 3, 1])]);
    }
    // Over GF(3) a byte holds five entries, the first times 81 and the second times 27.
    let file = [words(&[3, 2, 2]), vec![27, 2 * 81]].concat().repeat(2);
    let expected = vec![matrix(3, &[0, 1, 2, 0]); 2];
    assert_eq!(
        try_read(Trickle(&file, 1), Options::default()).unwrap(),
        expected
    );
}

#[test]
fn elements_know_their_lines() {
    let small = "1 2 2 2\n01\n10\n".repeat(9);
    let lines = |text: &str| -> Vec<_> {
        let reader = Reader::new("input", text.as_bytes(), Options::default());
        reader.map(|located| located.unwrap().position).collect()
    };
    assert_eq!(
        lines(&small),
        Vec::from_iter((0..9).map(|i| Position::Line(1 + 3 * i)))
    );
    assert_eq!(
        lines("# a\r\nG := Group([\r\n(1,\\\r\n2),\r\n(1,3)]);"),
        [3, 5].map(Position::Line)
    );
}

/// Fails the test if it is read.
struct Silence;

impl Read for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("the reader waited for more input than the element needs");
    }
}

#[test]
fn a_complete_element_is_given_without_waiting_for_more() {
    let texts = [
        "()\n",
        "(1,2);",
        "[ (1,2),\n",
        "1 3 2 2\n01\n10\n",
        "12 1 2 1\r2 1\r",
        "[[0,1],[1,0]]\n",
        "0 1\n1 0\n",
    ];
    for text in texts {
        let mut reader = Reader::new("input", text.as_bytes().chain(Silence), over(3));
        assert!(reader.next().unwrap().is_ok(), "{text}");
    }
}

/// Repeats its text for ever.
struct Endless(&'static [u8], usize);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&self.0[self.1..]).read(buffer)?;
        self.1 = (self.1 + count) % self.0.len();
        Ok(count)
    }
}

#[test]
fn lists_and_assignments_without_end_are_streamed() {
    let shape = Shape::Matrix {
        field: 3,
        dimension: 2,
    };
    let cases: [(&str, &[u8]); 4] = [
        ("[", b"[[0,1],[2,0]],\n"),
        ("[", b"[[0,1],[2,0]] * Z(3)^0,\n"),
        ("list := [", b"[[0,1],[2,0]] * Z(3)^0,\n"),
        ("F := GF(3);", b"x := [[0,1],[2,0]] * One(F);\n"),
    ];
    for (start, item) in cases {
        let input = start.as_bytes().chain(Endless(item, 0));
        let reader = Reader::new("input", input, Options::default().with_generators(shape));
        let expected = matrix(3, &[0, 1, 2, 0]);
        assert!(
            reader
                .take(300_000)
                .all(|located| located.unwrap().element == expected)
        );
    }
}
