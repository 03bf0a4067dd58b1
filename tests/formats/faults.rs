//! Bad input gives one error, with the file, the line and the cause.

use groupsift::cli::with_flags;
use groupsift::element::Shape;
use groupsift::format::{self, Options, Reader};

use crate::support::{over, try_read};

/// Text, the line at fault, and part of the message.
const FAULTS: &[(&str, u64, &str)] = &[
    (
        "1 2 3 3\n100\n010\n",
        3,
        "truncated: the element at line 1 has only 6 of its 9 entries",
    ),
    ("1 2 3 3\n100\n01", 3, "only 5 of its 9"),
    (
        "1 2 3 3\n100\n010\n1 2 3 3\n100\n010\n001\n",
        4,
        "only 6 of its 9",
    ),
    (
        "6 11 2 2\n1 0\nmatrix field=11 rows=2 cols=2\n",
        3,
        "only 2 of its 4",
    ),
    ("12 1 3 2\n1 2 3\n", 2, "only 0 of its 3"),
    (
        "1 2 2 3\n100\n010\n",
        1,
        "not square: it has 2 rows and 3 columns",
    ),
    ("1 2 2 2\n10\n02\n", 3, "the entry 2 does not lie in GF(2)"),
    ("1 2 2 2\n10\n0x\n", 3, "expected a digit, found `x`"),
    ("1 2 2 2\n10\n011\n", 3, "no more entries"),
    ("1 2 2 2\n10\n01\n11\n", 4, "a MeatAxe header"),
    ("6 11 1 1\n11\n", 2, "the entry 11 does not lie in GF(11)"),
    ("6 11 1 1\n-1\n", 2, "the entry -1"),
    ("1 6 1 1\n1\n", 1, "GF(6) is not supported"),
    (
        "6 2147483659 1 1\n1\n",
        1,
        "GF(2147483659) is not supported",
    ),
    ("1 11 1 1\n1\n", 1, "mode 1"),
    ("7 2 1 1\n1\n", 1, "a MeatAxe mode"),
    ("1 2 0 0\n", 1, "dimension 0"),
    ("matrix field=2 rows=2\n10\n01\n", 1, "a MeatAxe header"),
    (
        "1 2 1000000000 1000000000\n",
        1,
        "the dimension 1000000000 is too large",
    ),
    ("1 2 99999999999999999999999 1\n", 1, "too large"),
    (
        "permutation degree=4000000000\n",
        1,
        "the degree 4000000000 is too large",
    ),
    ("12 1 3 1\n1\n1\n2\n", 1, "not a permutation"),
    (
        "12 1 3 1\n1\n4\n2\n",
        3,
        "the point 4 is not between 1 and 3",
    ),
    ("integer matrix rows=1 cols=1\n1\n", 1, "--field"),
    ("0 1\n1 0\n", 1, "--field"),
    ("\n[[1,2],[2,1]]\n", 2, "--field"),
    ("(1,2)\n(1,2)(2,3)\n", 2, "the point 2 occurs twice"),
    ("(1,2)\n(0,1)\n", 2, "points count from 0 here"),
    ("(1,2000000000)\n", 1, "the degree 2000000000 is too large"),
    ("[ (1,2),\n  (1,3\n", 2, "found the end of the file"),
    ("[ (1,2)\n", 1, "expected `,` or `]`"),
    ("(1,2) x\n", 1, "found `x`"),
    (
        "[[1,0],[0]] * Z(2)",
        1,
        "row 1 has 2 entries and row 2 has 1",
    ),
    ("[[1,0,0],[0,1,0]] * Z(2)", 1, "not square"),
    (
        "[[Z(2), 0], [0, Z(3)]]",
        1,
        "the fields GF(2) and GF(3) are mixed",
    ),
    ("[[Z(2,33)]]", 1, "is not supported"),
    (
        "[[Z(3)^99999999999999999999]]",
        1,
        "neither a small integer",
    ),
    ("x := [[1,1],[1,1]] * Z(2);\nx^-1;", 2, "singular"),
    (
        "[ (1,2), (1,3) ] ^ (1,2);",
        1,
        "not supported between a number and a permutation",
    ),
    ("[ [[Z(3)]] ] * Z(3);", 1, "already been read"),
    ("G := MathieuGroup(11);", 1, "`MathieuGroup` is not defined"),
    (
        "gap> G := MathieuGroup(11);;\n",
        1,
        "`MathieuGroup` is not defined",
    ),
    (
        "gap> Random(G);\n<an immutable 10x10 matrix over GF2>\n",
        2,
        "as `Print` shows it",
    ),
    ("Exec(\"true\");", 1, "`Exec` is not defined"),
    (
        "G := MatrixGroup<2, GF(3) |\n[1,0,0,1],\n[1,0,0]>;",
        3,
        "the 4 entries of a 2x2 matrix",
    ),
    ("G := PermutationGroup<3 | (1,4)>;", 1, "more points"),
    (
        "G := MatrixGroup<100000, GF(2) | [1]>;",
        1,
        "the dimension 100000 is too large",
    ),
    ("(1,2)\n/* never\nclosed", 2, "never closed"),
    (
        "\nsome words\nand more\n",
        2,
        "`some words` is in no known format",
    ),
];

#[track_caller]
fn assert_fault(input: &[u8], options: Options, place: &str, cause: &str) {
    let text = String::from_utf8_lossy(input);
    let message = try_read(input, options).expect_err(&text).to_string();
    let is_right =
        message.starts_with(&format!("input{place}: ")) && with_flags(&message).contains(cause);
    assert!(
        is_right && !message.contains('\n'),
        "{message}\nfor\n{text}"
    );
}

#[test]
fn faults_in_text_name_their_line_and_cause() {
    for (text, line, cause) in FAULTS {
        assert_fault(
            text.as_bytes(),
            Options::default(),
            &format!(", line {line}"),
            cause,
        );
    }
    assert_fault(b"0 1\n1 0 0\n", over(2), ", line 2", "a row of 2 entries");
    assert_fault(
        b"0 1 0\n1 0 0\n",
        over(2),
        ", line 1",
        "2 rows and 3 columns",
    );
    assert_fault(b"0 1\n1 7\n", over(2), ", line 2", "the entry 7");
    assert_fault(b"0 1\n1 0.5\n", over(2), ", line 2", "found `0.5`");
    assert_fault(b"NaN,1\n1,0\n", over(2), ", line 1", "`NaN,1`");
    assert_fault(b"1 2 2 Z\n01\n10\n", over(2), ", line 1", "`1 2 2 Z`");
    assert_fault(b"0,1\n1,,0\n", over(2), ", line 2", "an empty cell");
}

#[test]
fn a_file_with_no_element_is_refused() {
    for text in ["", "\n# nothing\n", "[]", "F := GF(2);"] {
        assert_fault(
            text.as_bytes(),
            Options::default(),
            "",
            "no matrix or permutation",
        );
    }
    assert_fault(b"\x1f\x8b\x08\0", Options::default(), "", "gunzip");
}

#[test]
fn faults_in_binary_files_name_their_byte() {
    let cases: [([i32; 3], &[u8], u64, &str); 6] = [
        ([2, 2, 2], &[128], 13, "only 2 of its 4"),
        ([2, 1 << 30, 1 << 30], &[], 0, "too large"),
        ([-1, -1, 1], &[], 0, "too large"),
        ([-2, 2, 2], &[], 0, "another kind"),
        ([3, 1, 1], &[243], 0, "the byte 243"),
        ([2, 1, 1], &[128, 2], 13, "12 bytes"),
    ];
    for (header, body, byte, cause) in cases {
        let file = [header.map(i32::to_le_bytes).as_flattened(), body].concat();
        assert_fault(&file, Options::default(), &format!(", byte {byte}"), cause);
    }
}

#[test]
fn nesting_is_limited() {
    let by_names = format!("x := ();{}", "x := [x];".repeat(100));
    for text in [
        "[".repeat(100_000),
        "(".repeat(100_000),
        "Group(".repeat(100_000),
        by_names,
    ] {
        assert_fault(
            text.as_bytes(),
            Options::default(),
            ", line 1",
            "the limit is 64",
        );
    }
}

#[test]
fn the_elements_before_a_fault_are_given() {
    let texts = [
        "(1,2)\n(1,3)\n(1,",
        "x := [(1,2), (1,3), oops];",
        "a := (1,2); b := (1,3); c := ;",
        "[[[1]], [[2]], [[x",
    ];
    for text in texts {
        let results = Reader::new("input", text.as_bytes(), over(3));
        assert_eq!(
            results.map(|result| result.is_ok()).collect::<Vec<_>>(),
            [true, true, false],
            "{text}"
        );
    }
}

#[test]
fn generators_are_brought_to_one_shape_or_refused() {
    let directory = tempfile::tempdir().unwrap();
    let paths = ["a", "b"].map(|name| directory.path().join(name));
    let read = |a: &str, b: &str| {
        paths
            .iter()
            .zip([a, b])
            .for_each(|(path, text)| std::fs::write(path, text).unwrap());
        let generators = format::read_generators(&paths, Options::default());
        generators.map(|generators| generators.iter().map(|x| x.shape()).collect::<Vec<_>>())
    };
    assert_eq!(
        read("(1,2)", "(1,5)").unwrap(),
        [Shape::Permutation { degree: 5 }; 2]
    );
    assert_eq!(
        read("[[Z(4)]]", "[[Z(8)]]").unwrap(),
        [Shape::Matrix {
            field: 64,
            dimension: 1
        }; 2]
    );
    for (b, cause) in [
        ("\n1 4 1 1\n0", "singular"),
        ("\n1 4 2 2\n1001", "the dimensions differ"),
        ("\n1 3 1 1\n1", "the fields differ"),
        ("\n[[Z(2,17)]]", "contains both"),
        ("\n(1,2)", "cannot be mixed"),
    ] {
        let message = read("[[Z(4)]]", b).unwrap_err().to_string();
        assert!(
            message.contains("b, line 2: ") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn an_element_outside_the_generators_shape_is_no_error_if_only_field_or_degree_is_larger() {
    let fit = |text: &str, shape| {
        let mut located = Reader::new("input", text.as_bytes(), Options::default())
            .next()
            .unwrap()
            .unwrap();
        located
            .fit(shape, "input")
            .ok()
            .inspect(|&fits| assert_eq!(fits, located.element.shape() == shape))
    };
    let (points, line) = (
        Shape::Permutation { degree: 3 },
        Shape::Matrix {
            field: 4,
            dimension: 1,
        },
    );
    assert_eq!(
        ["(1,2)", "(1,2)(9)", "(1,4)", "[[Z(2)]]"].map(|text| fit(text, points)),
        [Some(true), Some(true), Some(false), None]
    );
    assert_eq!(
        ["[[Z(2)]]", "[[Z(16)^5]]", "[[Z(16)]]", "[[Z(3)]]"].map(|text| fit(text, line)),
        [Some(true), Some(true), Some(false), None]
    );
}
