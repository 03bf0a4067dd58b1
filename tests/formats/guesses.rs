//! A guess is told once, and two plausible readings are refused with the way to settle them.

use groupsift::cli::with_flags;
use groupsift::format::Options;

use crate::common::{Folder, M11};
use crate::support::{check_all, elements, generators, over, show};

const S4: &str = "(1,2,3,4)\n(1,2)";
const FROM_ZERO: &str = "(1,2)\n(0,1,2,3)";
const IMAGES: &str = "[1,2,3,0]\n[1,0,2,3]";
const MEATAXE: &str = "12 1 4 1\n2 3 4 1\n";

/// Two permutations with no point in common, whose lines are as full as GAP makes them.
const FULL: &str = "(10,40)(11,41)(12,42)(13,43)(14,44)(15,45)(16,46)(17,47)(18,48)(19,49)(20,50)";
const NEXT: &str = "(21,51)(22,52)";

/// The generators, the elements, how those are read, and part of the only note if there is one.
const GUESSES: &[(&str, &str, &str, &str)] = &[
    (
        FROM_ZERO,
        "(1,2)\n[1,0]\nPermutation(2,3)",
        "(2,3) (1,2) (3,4)",
        "line 1: points are counted from 0",
    ),
    (FROM_ZERO, "12 1 2 1\n2 1\n", "(1,2)", "from 0"),
    (IMAGES, "(1,2)\n(0,3)", "(2,3) (1,4)", "from 0"),
    (IMAGES, "[2,1,3,4]", "(1,2)", "from 0"),
    ("Permutation(1,2,3)", "(1 2)\n(3)", "(2,3) ()", "from 0"),
    ("(12)(1 2)", "(12)\n(12)(2 3)", "() (3,4)", "from 0"),
    ("(1 2 3 4)", "(4)(1 2)", "(1,2)", ""),
    (
        S4,
        "[1,0,2,3]\n[0,2,1,3]",
        "(1,2) (2,3)",
        "0 is the generators' 1",
    ),
    (MEATAXE, "(0,1)\n(1,2)", "(1,2) (2,3)", "from 0"),
    (MEATAXE, "(1,2)\n[2,1]", "(1,2) (1,2)", ""),
    (
        S4,
        "(12)(34)\n(123)(4)",
        "(1,2)(3,4) (1,2,3)",
        "each digit of (12)",
    ),
    (
        S4,
        "(1,2)(12)\n(1)(2)(3)(4)(5)(6)(7)(8)(9)(10)(11)(12)",
        "(1,2) ()",
        "",
    ),
    (
        S4,
        "My elements\nof S4, 2024\n(1,2)",
        "(1,2)",
        "line 1: `My elements` is skipped as a title",
    ),
    (S4, "#TODO check\n## 2 more\n(1,2) # N/A", "(1,2)", ""),
    (
        S4,
        "[[(1,2),(3,4)], [(1,3),(2,4)]]",
        "(1,2)(3,4) (1,3)(2,4)",
        "as Sage reads it",
    ),
    (S4, "[(1,2),(3,4)]", "(1,2) (3,4)", "--one-per-line"),
    (
        S4,
        "[ (1,2), (3,4) ]\n[(1,3),(2,4)];",
        "(1,2) (3,4) (1,3) (2,4)",
        "",
    ),
    (S4, "x := [[(1,2),(3,4)]];", "(1,2) (3,4)", ""),
    (
        S4,
        "a := (1,2);; b := a*(3,4);",
        "(1,2)(3,4)",
        "`a` is used here",
    ),
    (
        S4,
        "gap> Random(G);\n(1,2)\ngap> Size(G);\n24",
        "(1,2)",
        "a command is not run",
    ),
    (
        "G := Group((1,2));\nx := (1,3);\ny := (2,3);",
        "()",
        "()",
        "line 2: ignored",
    ),
    (
        "G := Group((1,2));\nF := FreeGroup(2);",
        "()",
        "()",
        "those of `G` at line 1",
    ),
    ("2 1 3\n1 3 2", "()", "()", "images of a permutation"),
    (S4, "(2, 1, 3, 4)", "(1,3,4,2)", "read as a cycle"),
    (S4, "(1,2)\t(3,4)", "(1,2)(3,4)", "a tab between"),
    (S4, "1,2,3,4\n2,1,3,4", "() (1,2)", "numbers the columns"),
    (S4, "[]\n(1,2)", "(1,2)", "line 1: an empty list"),
    (S4, "a = (1,2)\nb = 13", "(1,2)", "line 2: ignored"),
    (S4, "n = 2\n(1,2,3)^n", "(1,3,2)", ""),
    (
        S4,
        "1,\"(1,2)\"\n2. (1,3)",
        "(1,2) (1,3)",
        "`1` is read as the name",
    ),
    (S4, "for Bob\n(1,2)", "(1,2)", "skipped as a title"),
    (S4, "#(1,3)\n#2,1,3\n#U,2,1\n(1,2)", "(1,2)", ""),
    (S4, "(1,2) in Stabilizer(G, 4);", "(1,2)", "every `in`"),
    (
        S4,
        "{\"a\": {\"b\": [2,1]}, \"c\": [1,3,2]}",
        "(1,2) (2,3)",
        "all read",
    ),
    (
        FROM_ZERO,
        "(1, 2, 3, 0)\n(1,0,2)",
        "(1,2,3,4) (1,3,2)",
        "from 0",
    ),
    (M11, "(3,7,11,8)(4,10,5,6)", "(3,7,11,8)(4,10,5,6)", ""),
];

#[test]
fn each_guess_is_told_once() {
    check_all(GUESSES, |&(gens, text, expected, note)| {
        let read = elements(gens, text, Options::default()).map(|(x, notes)| (show(&x), notes));
        let is_right = read.as_ref().is_ok_and(|(read, notes)| {
            read == expected
                && notes.len() == usize::from(!note.is_empty())
                && with_flags(notes.concat()).contains(note)
        });
        (!is_right).then(|| format!("{read:?}"))
    });
}

/// The generators, the elements, and parts of the message.
const REFUSALS: &[(&str, &str, &[&str])] = &[
    (
        S4,
        "[0,2,1,3,4]",
        &["line 1", "from 0 here", "from 1", "--points-from"],
    ),
    (S4, "Permutation(1,2)", &["--points-from"]),
    (S4, "(1,2)\n(0,1)", &["line 2", "--points-from"]),
    (S4, "[1,0,2,3]\n(1,2)", &["line 2", "--points-from"]),
    (MEATAXE, "(1,2)\n[1,0,2,3]", &["line 2", "--points-from"]),
    (FROM_ZERO, "[2,3,1]", &["--points-from"]),
    (FROM_ZERO, "Cycles[{{1,2}}]", &["--points-from"]),
    (IMAGES, "(3,4)", &["--points-from"]),
    ("(1,2,3)\n[1,0,2]", "()", &["line 2", "--points-from"]),
    (
        "{'a': (1, 0, 2), 'b': (0, 2, 1)}",
        "()",
        &["a cycle or a tuple of images"],
    ),
    ("{'a': (1,0,2)}", "()", &["a cycle or a tuple of images"]),
    ("(1,20)", "(12)", &["a fixed point", "commas"]),
    (S4, "(12)(23)", &["a fixed point", "commas"]),
    (S4, "(1,2)(34)", &["a fixed point", "commas"]),
    (FROM_ZERO, "(012)", &["commas"]),
    (FROM_ZERO, "[[0, 1, 2]]", &["a cycle, or a list of images"]),
    ("2 1 3\n1 3 2\n3 2 1", "()", &["--field", "--one-per-line"]),
    ("2 1 3 4\n1 3 3 4", "()", &["line 2 is not a permutation"]),
    (
        "[(1,2),(3,4)]\n[(1,2,3)]",
        "()",
        &["Sage", "GAP", "--one-per-line"],
    ),
    (
        "a = [(1,2,3)]\nb = [(1,2),(3,4)]",
        "()",
        &["line 2", "--one-per-line"],
    ),
    ("[[(1,2),(3,4)]]", "[(1,2),(3,4)]", &["--one-per-line"]),
    (
        "G := Group((1,2));\nH := Group((1,3));",
        "()",
        &["`G` at line 1", "`H` at line 2"],
    ),
    // Lines that look like data are no titles, and error cells no comments.
    (S4, "1,2)\n(1,2)", &["line 1", "the line reads `1,2)`"]),
    (S4, "1,2)(3,4)\n(1,2)", &["line 1"]),
    (S4, "l,2)\n(1,2)", &["line 1"]),
    (S4, ");\n(1,2)", &["line 1"]),
    (S4, "{\"a\": [2,1], \"b\": \"l,2)\"}", &["a string"]),
    (S4, "x(1,2)\n(1,2)", &["line 1"]),
    (S4, "2,l,3,4\n2,1,3,4", &["line 1"]),
    (S4, "x,2,1\n2,1,3,4", &["line 1"]),
    (S4, "NaN,1,2,3\n2,1,3,4", &["line 1"]),
    (S4, "N/A\n(1,2)", &["line 1"]),
    (S4, "a*b\n(1,2)", &["line 1"]),
    (S4, "a: 1,2)\n(1,2)", &["line 1"]),
    (S4, "\"(1,x)\"\n\"(1,2)\"", &["line 1"]),
    (S4, "(1,2)\nlost\n(1,3)", &["line 2"]),
    (S4, "2,1\n#N/A,1\n2,1", &["line 2", "spreadsheet"]),
    (S4, "2,1,#REF!\n2,1", &["line 1", "spreadsheet"]),
    (S4, "#DIV/0!\n\"(1,2)\"", &["line 1", "spreadsheet"]),
    (S4, "2;1\n###;1", &["line 2", "spreadsheet"]),
    (S4, "U,#DIV/0!,1,3,4\nR,2,1,3,4", &["line 1", "spreadsheet"]),
    (S4, "#n/a\n(1,2)", &["line 1", "spreadsheet"]),
    (S4, "Err:502\n(1,2)", &["line 1", "missing"]),
    (
        S4,
        "U,2,1,3,4\nR,NaN,1,3,4",
        &["line 2", "`NaN`", "missing"],
    ),
    ("U,2,1,3\nR,2,2,3", "()", &["line 2", "not a permutation"]),
    ("a = e\nb = (1,2)", "()", &["line 1", "identity as `()`"]),
    (
        S4,
        "a = (1,2)\nb =\nc = (1,3)",
        &["line 2", "a value for `b`"],
    ),
    (
        S4,
        "a, b = PermList([2,1]), PermList([1])\n(1,2)",
        &["line 1"],
    ),
    (S4, "{\"a\": [\"2\", \"1\"], \"b\": [2,1]}", &["a string"]),
    (
        S4,
        "{\"a\": {\"1\": 2, \"2\": 1}, \"b\": [2,1]}",
        &["as a list"],
    ),
    (S4, "Print((1,2) in G, (1,3) in G);", &["several questions"]),
    (S4, "\"\"\"Elements\n(1,2)", &["line 1", "never closed"]),
    (
        S4,
        "Cycles[{{1,2,3}}] // InversePermutation",
        &["a program"],
    ),
    (S4, "2,1\n,1,2", &["line 2", "an empty cell"]),
    (S4, "2,1\n3-1,1", &["line 2"]),
    (S4, "[2,1 3]", &["commas"]),
    (S4, "[0 1 2 ... 7]", &["left out"]),
    (S4, "{\"a\": [2,1], \"b\": null}", &["`null`"]),
    (S4, "{\"a\": \"(1,2)\", \"b\": \"(1,x)\"}", &["a string"]),
    (S4, "matrix([[0,1],[1,0]])", &["--field"]),
    // What a program would change or make is not guessed at.
    (
        "l := [(1,2)];\nAdd(l, (1,3));\nG := Group(l);",
        "()",
        &["line 2", "gap-init"],
    ),
    (
        "gens = [Permutation(0,1)]\ngens.append(Permutation(1,2))",
        "()",
        &["line 2", "gap-init"],
    ),
    (
        "gens = [(1,2)]\ngens += [(1,3)]\nPermutationGroup(gens)",
        "()",
        &["line 2"],
    ),
    (
        "m := IdentityMat(2, GF(2));\nm[1][2] := Z(2);\nGroup(m);",
        "()",
        &["line 2", "gap-init"],
    ),
    (
        "G := Group((1,2));\nfor i in [3..5] do\n G := ClosureGroup(G, (1,i));\nod;",
        "()",
        &["line 2", "gap-init"],
    ),
    (
        "G := Group((1,2));\nG := DerivedSubgroup(G);",
        "()",
        &["line 2", "gap-init"],
    ),
    (
        "G := Group((1,2));\nH := Group(Random(G));",
        "()",
        &["line 2", "gap-init"],
    ),
    (
        "a := (1,2);\nb := Random(SymmetricGroup(4));",
        "()",
        &["line 2", "gap-init"],
    ),
    ("a := (1,2,3) / (1,2);\nG := Group(a);", "()", &["line 1"]),
    (
        "gap> G := MathieuGroup(11);;\ngap> x := (1,2);;\ngap> x in G;\nfalse",
        "()",
        &["line 1", "gap-init"],
    ),
    (
        "G := SymmetricGroup(4);\nx := (1,2);",
        "()",
        &["line 1", "not written out"],
    ),
    (
        "F = GF(4, modulus='random')\nmatrix(F, [[1]])",
        "()",
        &["`modulus`"],
    ),
    (S4, "x := Random(G);\ny := (1,2);", &["line 1", "gap-init"]),
    (S4, "Inverted((1,2,3))", &["`Inverted`", "gap-init"]),
];

#[test]
fn what_cannot_be_read_in_one_way_is_refused() {
    check_all(REFUSALS, |&(gens, text, parts)| {
        match elements(gens, text, Options::default()) {
            Err(error) if parts.iter().all(|part| with_flags(&error).contains(part)) => None,
            Err(error) => Some(error.to_string()),
            Ok((read, notes)) => Some(format!("{} {notes:?}", show(&read))),
        }
    });
    assert!(elements("[[1]]", "1O\n01\n", over(2)).is_err());
}

#[test]
fn the_options_settle_it() {
    let options = Options::default();
    let [zero, one] = [true, false].map(|zero| options.with_points_from_zero(zero));
    let by_line = options.with_one_per_line();
    let cases = [
        (
            S4,
            "[0,2,1,3,4]\n(1,2)\nPermutation(1,2)",
            zero,
            "(2,3) (2,3) (2,3)",
        ),
        (
            S4,
            "[0,2,1,3,4]\n(1,2)\nPermutation(1,2)",
            one,
            "(2,3) (1,2) (2,3)",
        ),
        (IMAGES, "(3,4)", one, "(3,4)"),
        (IMAGES, "(3,4)\n(1, 0, 2)", zero, "(4,5) (1,3,2)"),
        (
            "2 1 3\n1 3 2\n3 2 1",
            "[(1,2),(3,4)]\n[(1,3)]",
            by_line,
            "(1,2)(3,4) (1,3)",
        ),
    ];
    check_all(&cases, |&(gens, text, options, expected)| {
        match elements(gens, text, options).map(|(read, notes)| (show(&read), notes)) {
            Ok((read, notes)) if read == expected && notes.is_empty() => None,
            read => Some(format!("{read:?}")),
        }
    });
    assert_eq!(
        show(&generators(S4, zero).unwrap().elements),
        "(2,3,4,5) (2,3)"
    );
}

#[test]
fn lines_are_joined_only_where_they_were_broken() {
    let options = Options::default();
    let cases = [
        (format!("{FULL}\n{NEXT}"), options, 1, "more cycles"),
        (
            format!("{FULL}\n{NEXT}"),
            options.with_one_per_line(),
            2,
            "",
        ),
        (format!("{FULL};\n{NEXT}"), options, 2, ""),
        (format!("{FULL}\n{NEXT}(23,50)"), options, 2, ""),
        (
            format!("{}\n{NEXT}", &FULL[..49]),
            options,
            2,
            "another permutation",
        ),
        (
            format!("{}\n  {NEXT}", &FULL[..49]),
            options,
            1,
            "more cycles",
        ),
        (
            format!("(1,9){FULL}\n{NEXT}"),
            options,
            2,
            "another permutation",
        ),
    ];
    check_all(&cases, |(text, options, count, note)| {
        let read = generators(text, *options).unwrap();
        let notes = read.notes.concat();
        let is_right = read.elements.len() == *count
            && notes.contains(note)
            && notes.is_empty() == note.is_empty();
        (!is_right).then(|| format!("{} {notes}", show(&read.elements)))
    });
}

#[test]
fn thirty_thousand_members_of_m24_are_one_on_each_line() {
    let folder = Folder::new();
    folder.file(
        "gens",
        "(2,17,5)(3,12,7)(4,14,11)(6,23,9)(8,18,15)(10,22,24)\n\
         (1,7)(2,8)(3,20)(4,21)(5,12)(6,10)(9,17)(11,15)(13,23)(14,19)(16,18)(22,24)\n",
    );
    let programs = folder.tool("sift --gens gens --random 30000", "").ending(0);
    let members = folder
        .tool("eval - --gens gens --format gap", programs)
        .ending(0);
    let run = folder.tool("sift --gens gens --format json -", members.replace(';', ""));
    assert!(!run.err.contains("note"), "{}", run.err);
    assert_eq!(run.ending(0).lines().count(), 30_000);
}

#[test]
fn the_tool_tells_its_guesses_on_standard_error() {
    let folder = Folder::new();
    folder.file(
        "gens",
        "M11\n(0,1,2,3,4,5,6,7,8,9,10)\n(2,6,10,7)(3,9,4,5)\n",
    );
    let run = folder.tool(
        "sift --gens gens --format json -",
        "(2,6,10,7)(3,9,4,5)\n(2,10)(6,7)(3,4)(5,9)\n",
    );
    let notes: Vec<_> = run
        .err
        .lines()
        .filter(|x| x.starts_with("note: gens, line"))
        .collect();
    assert!(
        matches!(notes[..], [title, zero] if title.contains("title") && zero.contains("from 0")),
        "{}",
        run.err
    );
    assert_eq!(run.ending(0).lines().count(), 2);

    folder.file("gens", M11);
    let element = "[0,2,3,4,5,6,7,8,9,10,11,1]";
    folder
        .tool("sift --gens gens -", element)
        .assert_refused("--points-from");
    folder
        .tool("sift --gens gens --points-from 1 -", element)
        .ending(1);
    folder
        .tool("sift --gens gens --points-from 0 -", element)
        .ending(0);
}

#[test]
fn magma_output_warns_of_generators_that_magma_would_drop() {
    let folder = Folder::new();
    for (more, style, warnings) in [
        ("()", "magma", 1),
        ("(3,7,11,8)(4,10,5,6)", "magma", 1),
        ("", "magma", 0),
        ("()", "gap", 0),
    ] {
        folder.file("gens", format!("{M11}{more}"));
        let run = folder.tool(&format!("sift --gens gens --format {style} --random 2"), "");
        assert_eq!(run.err.matches("warning: generator 3 ").count(), warnings);
        run.ending(0);
    }
}
