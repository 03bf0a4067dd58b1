//! `--keep-going`: a bad element costs one answer, and the others keep their places.

use groupsift::element::Shape;
use groupsift::format::{Options, Reader};

use crate::common::{Folder, M11, Random};
use crate::support::{check_all, over};

const MEMBER: &str = "(3,7,11,8)(4,10,5,6)";
const IMAGES: &str = "2 3 4 5 6 7 8 9 10 11 1";

/// Returns the first letter of each status.
fn statuses(folder: &Folder, arguments: &str, input: &str) -> String {
    let run = folder.tool(
        &format!("sift --keep-going --format json {arguments} -"),
        input,
    );
    assert_eq!(run.status, 2, "{run:?}");
    let answers = run.json().into_iter().enumerate();
    answers
        .map(|(index, answer)| {
            assert_eq!(answer["index"], index);
            if let Some(message) = answer["message"].as_str() {
                assert!(message.starts_with("standard input, line ") && run.err.contains(message));
            }
            answer["status"].as_str().unwrap()[..1].to_owned()
        })
        .collect()
}

#[test]
fn a_bad_permutation_costs_one_answer() {
    let folder = Folder::new();
    folder.file("gens", M11);
    let cases = [
        ("M\n(1,2)(2,3)\nM\n(1,2)", "memn"),
        (
            "1,2)\nM\n(1,2\nM\n(1,2,\nM\n(1,x)\nM\nwords\nM\n(1,",
            "emememememe",
        ),
        ("M; (1,1); M, (1,x), M", "memem"),
        ("[M, (1,x), (1,1),\n oops, M]", "meeem"),
        ("[(1,x), M]", "em"),
        ("a := M;\nb := (1,;\nc := Random(G);\nd := M;", "meem"),
        ("a: M\nb: (1,\nc: M", "mem"),
        ("\"M\"\n#N/A\n\"(1,2\"\n\"M\"", "meem"),
        ("I\n#N/A,2,1\n1 1 2\n2,x,1,\nI\n2 1", "meeemn"),
        ("[2,1]\n[2,2]\n[2,1\n[2,1]\n[2,x]\n[2,1]", "neenen"),
        ("[[2,1], [2,x], [2,2], [2,1]]", "neen"),
        ("[[2,1] [2,1], [2,1], [2,1]]", "nnen"),
        ("M\n[[0,1],[1,0]]*Z(2)\n(0,1)\nM", "meem"),
        ("12 1 11 3\nI\n1 1 1 1 1 1 1 1 1 1 1\nI\n", "mem"),
        (
            "12 1 11 1\n2 3 4\n12 1 11 1\nI\n12 1 11 1\n1 x\n12 1 11 1\nI\n12 1 x\n1\n12 1 11 1\nI",
            "ememem",
        ),
        // Nothing shows where the next of these begins.
        ("12 1 11 3\nI\n1 x\nI\n", "m"),
    ];
    for threads in [1, 2] {
        check_all(&cases, |(text, expected)| {
            let text = text.replace('M', MEMBER).replace('I', IMAGES);
            let found = statuses(&folder, &format!("--gens gens --threads {threads}"), &text);
            (found != *expected).then_some(found)
        });
    }
}

#[test]
fn a_bad_matrix_costs_one_answer() {
    let folder = Folder::new();
    let member = folder.members("M11", 1);
    let rows: Vec<_> = member
        .lines()
        .skip(1)
        .map(|row| row.replace("", " ") + "\n")
        .collect();
    let with = |at: usize, row: &str| {
        [&rows[..at], &[row.to_owned()], &rows[at + 1..]]
            .concat()
            .concat()
    };
    let good = rows.concat();
    let cases = [
        (&member, member.replacen("\n0", "\n2", 1)),
        (&member, member[..43].to_owned()),
        (&member, member.replace("10 10", "10 9")),
        (&member, "1 2 2 2\n10\n01\n".to_owned()),
        (&good, with(0, "x 0 1 0 0 0 0 0 0 0\n")),
        (&good, with(0, "0 1\n")),
        (&good, with(4, "0 1 #N/A\n")),
        (&good, with(9, "0 7 0 0 0 0 0 0 0 0\n")),
        (&good, with(3, "0 0 0 0 0 0 0 0 0 0\n")),
        (&good, with(3, "")),
    ];
    check_all(&cases, |(good, bad)| {
        let found = statuses(
            &folder,
            "--group M11",
            &format!("{bad}\n{good}\n{bad}\n{good}"),
        );
        (found != "emem").then_some(found)
    });
}

#[test]
fn every_format_has_room_for_an_error() {
    let folder = Folder::new();
    folder.file("gens", M11);
    let input = format!("(1,\"\\x\n{MEMBER}\n");
    let answers = |style| {
        let run = folder.tool(
            &format!("sift --gens gens --keep-going --format {style} -"),
            &input,
        );
        assert!(
            run.err
                .ends_with("1 member, 0 not-member, 0 undecided, 1 error\n"),
            "{}",
            run.err
        );
        run.ending(2)
    };
    for (style, start) in [
        ("atlas", "# element 0: error\n# standard input, line 1: "),
        (
            "gap",
            "programs := [];\nprograms[1] := \"error\";  # standard input, line 1: ",
        ),
        (
            "magma",
            "programs := [* *];\nAppend(~programs, \"error\");  // standard input, line 1: ",
        ),
        ("word", "error  # standard input, line 1: "),
        (
            "json",
            "{\"index\": 0, \"status\": \"error\", \"message\": \"standard input, line 1: ",
        ),
    ] {
        assert!(answers(style).starts_with(start), "{}", answers(style));
    }
    for style in ["atlas", "json"] {
        let elements = folder.tool("eval - --gens gens --format gap", answers(style));
        assert_eq!(elements.ending(0), format!("{MEMBER};\n"));
    }
    folder
        .tool("sift --gens gens --keep-going -", MEMBER)
        .ending(0);
    folder
        .tool("sift --gens gens --keep-going absent", "")
        .assert_refused("absent");
}

#[test]
fn every_jumble_of_tokens_comes_to_an_end() {
    const TOKENS: &str = "[~[~]~]~(~)~{~}~<~>~,~,~;~:~|~\n~\n~\n~ ~ ~\t~\"~'~\"\"\"~`~0~1~2~12~-~.~..~*~^~!~\\~\
        =~:=~a~G~e~ in ~for ~od~print~true~gap> ~> ~#N/A~//~(1,2)~[2,1]~[0 1]~2 1~Z(3)~GF(3)~\
        Group(~Permutation(~matrix(~Cycles[~12 1 2 1\n~1 3 2 2\n~a: ~\"a\":";
    let tokens: Vec<_> = TOKENS.split('~').collect();
    let plain = Options::default();
    let options = [
        plain,
        over(3),
        plain.with_generators(Shape::Permutation { degree: 2 }),
    ];
    let mut random = Random::new(12);
    for _ in 0..100_000 {
        let text: String = (0..=random.below(16))
            .map(|_| random.pick(&tokens))
            .collect();
        let reader = Reader::new("input", text.as_bytes(), random.pick(&options));
        assert!(reader.keep_going().take(100).count() < 100, "{text:?}");
    }
}
