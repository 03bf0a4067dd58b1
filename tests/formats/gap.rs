//! Against real GAP: what it writes is read, what groupsift writes it reads, and the bridge works.

use std::fs;

use groupsift::Answer;
use groupsift::element::{Ambient, Shape};
use groupsift::format::{Options, Scripts, Style};

use crate::common::{Folder, M11};
use crate::programs::{EVERY_INSTRUCTION, SHAPE, random_program};
use crate::support::{Random, assert_same, gap, meataxe, read};

const ATLASREP: &str = "Check(LoadPackage(\"atlasrep\", false));";

/// GAP writes each element in every way that it can. They must all read the same here, and what is
/// written here must read back in GAP as the original.
#[test]
#[ignore = "needs GAP and AtlasRep"]
fn every_way_that_gap_writes_an_element_is_read() {
    let folder = Folder::new();
    let writing = r#"
        Text := function(i, x, q)
          local header;
          for header in ["numeric", "numeric (fixed)", "textual"] do
            SetUserPreference("AtlasRep", "WriteHeaderFormatOfMeatAxeFiles", header);
            FileString(Concatenation(String(i), "-", header), MeatAxeString(x, q));
          od;
        end;;
        elements := [];;
        for q in Filtered([2 .. 256], q -> IsPrimePowerInt(q) and (q < 14 or q > 250 or not IsPrime(q))) do
          Add(elements, [List([1 .. 11], i -> List([1 .. 11], j -> Random(GF(q)))), q]);
        od;
        for n in [12, 100, 1100] do Add(elements, [Random(SymmetricGroup(n)), n]); od;
        Add(elements, [Product([1 .. 90], i -> (i, i + 100)), 190]);
        for i in [1 .. Length(elements)] do
          x := elements[i][1];; q := elements[i][2];;
          if IsPerm(x) then Text(i, [x], q); else Text(i, x, q); fi;
          CMtxBinaryFFMatOrPerm(x, q, Concatenation(String(i), "-binary"));
          PrintTo(Concatenation(String(i), "-printed"), x, "\n");
          PrintTo(Concatenation(String(i), "-string"), String(x), "\n");
        od;
        PrintTo("originals.g", "originals := ", List(elements, x -> x[1]), ";");
        Print(Length(elements), "\n");"#;
    let count: usize = folder
        .gap(&format!("{ATLASREP}{writing}"))
        .ending(0)
        .trim()
        .parse()
        .unwrap();
    assert!(count > 20);

    let mut ours = Vec::new();
    for i in 1..=count {
        let version = |name| {
            read(
                fs::read(folder.path(&format!("{i}-{name}"))).unwrap(),
                Options::default(),
            )
        };
        let element = version("numeric");
        for name in ["numeric (fixed)", "textual", "binary", "printed", "string"] {
            assert_same(&version(name), &element);
        }
        folder.file(&format!("{i}-ours"), meataxe(&element));
        ours.push(gap(&element[0]));
    }
    let checking = r#"
        for i in [1 .. Length(originals)] do
          x := ScanMeatAxeFile(Concatenation(String(i), "-ours"));;
          Check(originals[i] in [x, x[1]]);
        od;"#;
    let ours = ours.join(",\n");
    folder
        .gap(&format!(
            "{ATLASREP} Read(\"originals.g\"); Check(originals = [{ours}]); {checking}"
        ))
        .ending(0);
}

#[test]
#[ignore = "needs GAP and AtlasRep"]
fn every_meataxe_mode_means_what_it_does_to_atlasrep() {
    let texts = [
        "1 9 2 2\n83\n4 5 # comment\n",
        "2 5 3 3\n2\n3\n1\n",
        "3 25 2 2\n 24  7\n  5 13\n",
        "4 125 2 2\n 124  30\n  25 100\n",
        "5 7 2 2\n -1 9\n 700 3\n",
        "6 256 2 2\n255\n128\n3\n77\n",
        "integer matrix rows=2 cols=2\n-1 9\n700 3\n",
        "12 1 3 2\n2 3 1\n2 1 3\n",
    ];
    let mut code = ATLASREP.to_owned();
    for text in texts {
        let ours: Vec<_> = read(text, crate::support::over(7))
            .iter()
            .map(gap)
            .collect();
        let (ours, theirs) = (
            ours.join(", "),
            format!("ScanMeatAxeFile({text:?}, \"string\")"),
        );
        code += &match &text[..2] {
            "12" => format!("Check({theirs} = [{ours}]);\n"),
            "in" => format!("Check({theirs} * Z(7)^0 = {ours});\n"),
            // AtlasRep 2.1 adds 1 to each entry, against its own description of the mode.
            "5 " => format!("Check({ours} in [{theirs}, {theirs} - Z(7)^0]);\n"),
            _ => format!("Check({theirs} = {ours});\n"),
        };
    }
    Folder::new().gap(&code).ending(0);
}

#[test]
#[ignore = "needs GAP and AtlasRep"]
fn gap_evaluates_the_written_programs_to_the_right_elements() {
    let (folder, mut random) = (Folder::new(), Random::new(6));
    let list = |elements: &[_]| elements.iter().map(gap).collect::<Vec<_>>().join(", ");
    let mut code = ATLASREP.to_owned();
    for inputs in [1, 3, 2] {
        let generators: Vec<_> = (0..inputs).map(|_| random.element(SHAPE)).collect();
        code += &format!(
            "gens := [{}];; a := gens[1];; b := gens[1 mod Length(gens) + 1];; c := Last(gens);;\n",
            list(&generators)
        );
        for number in 0..12 {
            let (program, value) = random_program(&mut random, &generators, number);
            let [atlas, statements, word] = [Style::Atlas, Style::Gap, Style::Word].map(|style| {
                let mut out = Vec::new();
                style
                    .write_answer(&mut out, 0, Answer::Member(&program))
                    .unwrap();
                String::from_utf8(out).unwrap()
            });
            code += &format!(
                "x := {};; Check(x = {word}); {statements}
                 Check(IsInternallyConsistent(programs[1]));
                 Check(ResultOfStraightLineProgram(programs[1], gens) = x);
                 program := ScanStraightLineProgram({atlas:?}, \"string\").program;;
                 Check(ResultOfStraightLineProgram(program, gens) = [x]);\n",
                gap(&value)
            );
        }
        for script in Scripts::new("program", EVERY_INSTRUCTION.as_bytes()).filter(|_| inputs == 2)
        {
            let results = script
                .unwrap()
                .evaluate(&Ambient::new(SHAPE).unwrap(), &generators)
                .unwrap();
            code += &format!(
                "program := ScanStraightLineProgram({EVERY_INSTRUCTION:?}, \"string\").program;;
                 Check(ResultOfStraightLineProgram(program, gens) = [{}]);\n",
                list(&results)
            );
        }
    }
    folder.gap(&code).ending(0);
}

#[test]
#[ignore = "needs GAP"]
fn gap_reads_the_output_of_the_tool() {
    let folder = Folder::new();
    folder.file("gens", M11);
    let elements = "[ (), (1,2), (1,2,3,4,5,6,7,8,9,10,11)^3 * (3,7,11,8)(4,10,5,6) ]";
    folder.file(
        "answers.g",
        folder
            .tool("sift --gens gens --format gap -", elements)
            .ending(1),
    );
    let code = format!(
        "Read(\"answers.g\"); gens := {M11};; elements := {elements};;
         Check(Length(programs) = 3 and programs[2] = fail);
         Check(ForAll([1, 3], i -> ResultOfStraightLineProgram(programs[i], gens) = elements[i]));"
    );
    folder.gap(&code).ending(0);
}

#[test]
#[ignore = "needs GAP and AtlasRep"]
fn atlasrep_refuses_several_programs_and_reads_each_alone() {
    let folder = Folder::new();
    folder.file("gens", M11);
    let (x, y) = ("(1,2,3,4,5,6,7,8,9,10,11)^2", "(3,11)(7,8)(4,5)(10,6)");
    let answers = |input: String| folder.tool("sift --gens gens -", input).out;
    let both = answers(format!("{x}; {y}"));
    let (first, second) = both.split_at(both.find("# element 1").unwrap());
    let (late, after) = (
        answers(format!("(1,2); (1,3); {x}; {y}")),
        answers(format!("(1,2); {x}")),
    );
    let code = format!(
        "Scan := text -> ScanStraightLineProgram(text, \"string\");;
         Run := text -> ResultOfStraightLineProgram(Scan(text).program, {M11});;
         Check(Scan({both:?}) = fail and Scan({late:?}) = fail);
         Check(Flat(List([{first:?}, {second:?}, {after:?}], Run)) = [{x}, {y}, {x}]);"
    );
    folder.gap(&format!("{ATLASREP}{code}")).ending(0);
}

#[test]
#[ignore = "needs GAP and AtlasRep"]
fn atlasrep_reads_the_meataxe_text_of_the_tool() {
    let (folder, mut random) = (Folder::new(), Random::new(7));
    let mut code = ATLASREP.to_owned();
    folder.file("gens", M11);
    for (name, source) in [("p", "--gens gens"), ("m", "--group M11")] {
        let standard = |options: &str| {
            folder
                .tool(&format!("standardise {source} {options}"), "")
                .ending(0)
        };
        let list: Vec<_> = read(standard(""), Options::default())
            .iter()
            .map(gap)
            .collect();
        standard(&format!("--split {name}"));
        standard(&format!("--format zcv --split {name}z"));
        for (number, element) in (1..).zip(&list) {
            for stem in [name.to_owned(), format!("{name}z")] {
                code += &format!(
                    "x := ScanMeatAxeFile(\"{stem}.m{number}\");; Check({element} in [x, x[1]]);\n"
                );
            }
        }
        if name == "p" {
            folder.file("both", standard("--format atlasrep"));
            code += &format!(
                "Check(ScanMeatAxeFile(\"both\") = [{}]);\n",
                list.join(", ")
            );
        }
    }
    for field in [2, 8, 9, 11, 256] {
        let matrix = random.invertible(Shape::Matrix {
            field,
            dimension: 90,
        });
        folder.file("gens", meataxe(std::slice::from_ref(&matrix)));
        let text = folder
            .tool("eval - --gens gens --format zcv", "inp 1\noup 1 1\n")
            .ending(0);
        assert_eq!(
            read(&text, Options::default()),
            std::slice::from_ref(&matrix)
        );
        folder.file(&format!("{field}"), text);
        code += &format!("Check(ScanMeatAxeFile(\"{field}\") = {});\n", gap(&matrix));
    }
    folder.gap(&code).ending(0);
}

#[test]
#[ignore = "needs GAP"]
fn permutations_that_gap_prints_one_after_another_are_told_apart() {
    let folder = Folder::new();
    let code = r#"
        PrintTo("lines"); PrintTo("statements");
        for n in [24, 48, 99, 100, 1100] do
          for i in [1 .. 100] do
            x := Random(SymmetricGroup(n));
            x := x ^ Random(DivisorsInt(Order(x)));
            if NrMovedPoints(x) > n / 2 then
              AppendTo("lines", x, "\n"); AppendTo("statements", String(x), ";\n");
            fi;
          od;
        od;"#;
    folder.gap(code).ending(0);
    let file = |name| read(fs::read(folder.path(name)).unwrap(), Options::default());
    assert!(file("statements").len() > 100);
    assert_eq!(file("lines"), file("statements"));
}

/// Returns a folder with the bridge in it, and GAP code that reads it.
fn bridge() -> (Folder, &'static str) {
    let folder = Folder::new();
    folder.file("groupsift.g", folder.tool("gap-init", "").ending(0));
    (
        folder,
        "Read(\"groupsift.g\"); path := GAPInfo.SystemEnvironment.GROUPSIFT;; G := MathieuGroup(11);;",
    )
}

#[test]
#[ignore = "needs GAP"]
fn the_bridge_returns_programs_and_fail() {
    let (folder, start) = bridge();
    let code = r#"
        Try := function(G, outsider, options)
          local gens, members, programs;
          gens := GeneratorsOfGroup(G);
          members := Concatenation([One(G)], gens, List([1 .. 20], i -> PseudoRandom(G)));
          programs := GroupSift(G, Concatenation([outsider], members), options);
          Check(Remove(programs, 1) = fail);
          Check(List(programs, p -> ResultOfStraightLineProgram(p, gens)) = members);
        end;;
        Try(G, (1,2), rec(path := path));
        Try(MathieuGroup(12), (1,13), rec(path := path, group := "m12", chain := "paper-1"));
        H := Group(List(GeneratorsOfGroup(G), x -> PermutationMat(x, 11, GF(9))^DiagonalMat(List([1 .. 11], i -> Z(9)^i))));;
        Try(H, -One(H), rec(path := path));
        Check(GroupSift(G, []) = []);"#;
    folder.gap(&format!("{start}{code}")).ending(0);
}

#[test]
#[ignore = "needs GAP"]
fn the_bridge_takes_memory_matrix_objects_and_fractions_of_seconds() {
    let (folder, start) = bridge();
    let code = r#"
        Try := function(G, outsider, options)
          local gens, x, programs, word;
          gens := GeneratorsOfGroup(G);
          x := gens[1] * gens[2] * gens[2] * gens[1];
          options.path := path;
          programs := GroupSift(G, [x, outsider], options);
          Check(ResultOfStraightLineProgram(programs[1], gens) = x);
          Check(IsIdenticalObj(programs[2], fail));
          word := GroupSiftWords(G, [x], options)[1];
          Check(Product(LetterRepAssocWord(word), i -> gens[AbsInt(i)]^SignInt(i)) = x);
        end;;
        As := {kind, x} -> NewMatrix(kind[1], GF(kind[2]), 2, List(x, List));;
        Scalar := q -> Z(q) * IdentityMat(2);;
        kind := [];;
        Try(GroupWithMemory(G), (1,2), rec(time_limit := 121/2));
        Try(G, GeneratorsWithMemory([(1,2)])[1], rec(time_limit := 60.5));
        Try(GroupWithMemory(SL(2, 9)), Scalar(9), rec(time_limit := 1.e30));
        for kind in [[IsPlistMatrixRep, 9], [IsPlistMatrixRep, 5], [Is8BitMatrixRep, 4]] do
          Try(Group(List(GeneratorsOfGroup(SL(2, kind[2])), x -> As(kind, x))), As(kind, Scalar(kind[2])), rec());
        od;
        Try(SL(2, 7), As([IsZmodnZMatrixRep, 7], Scalar(7)), rec(time_limit := 60));
        Try(SL(2, 3), BlockMatrix([[1, 1, [[Z(3)]]], [2, 2, [[Z(3)^0]]]], 2, 2), rec());
        Try(SL(2, 5), GeneratorsWithMemory([As([IsPlistMatrixRep, 5], Scalar(5))])[1], rec());"#;
    folder.gap(&format!("{start}{code}")).ending(0);
}

#[test]
#[ignore = "needs GAP"]
fn the_bridge_solves_states_and_maps_points() {
    let (folder, start) = bridge();
    let code = r#"
        options := rec(path := path);;
        Value0 := {H, word} -> Image(EpimorphismFromFreeGroup(H), word);;
        for images in [[5, 2, 9, 1], [11, 10, 9, 8]] do
          Check(OnTuples([1 .. 4], Value0(G, GroupSiftMapping(G, [1 .. 4], images, options))) = images);
        od;
        Check(GroupSiftMapping(G, [1 .. 5], [1, 2, 3, 4, 6], options) = fail);
        Check(GroupSiftMapping(G, [1], [12], options) = fail);
        H := Group((1,2,3,4,5), (1,2));;
        Check(Permuted("oxxoo", Value0(H, GroupSiftSolve(H, "oxxoo", "xoxoo", options))) = "xoxoo");
        Check(Length(GroupSiftSolve(H, [(), 1, "a", 2, 2], [, "?", ()], options)) = 2);
        Check(Length(GroupSiftSolve(H, "oxxoo", "xoxoo", rec(path := path, wildcards := 2))) = 0);
        word := GroupSiftSolve(H, "oxooo", "xoooo", rec(path := path, costs := [1, 5], any_power := true));;
        Check(LetterRepAssocWord(word) = [-1]);"#;
    folder.gap(&format!("{start}{code}")).ending(0);
}

#[test]
#[ignore = "needs GAP"]
fn the_bridge_takes_matrices_over_any_ring() {
    let (folder, start) = bridge();
    let code = r#"
        for H in [SL(2, 65537), SL(2, 3 ^ 11), SL(2, Integers mod 8), Group([[0, 1], [1, 0]]),
                  Group([[1, 1], [1, -1]] / Sqrt(2), [[1, 0], [0, E(4)]])] do
          x := PseudoRandom(H);
          answers := GroupSift(H, [x, x * ([[5, 0], [0, 1]] * One(x[1][1]))], rec(path := path));
          Check(ResultOfStraightLineProgram(answers[1], GeneratorsOfGroup(H)) = x and answers[2] = fail);
        od;"#;
    folder.gap(&format!("{start}{code}")).ending(0);
}

#[test]
#[ignore = "needs GAP"]
fn the_bridge_tells_an_assumed_non_member_from_a_proved_one() {
    let (folder, start) = bridge();
    let code = r#"
        proved := GroupSift(G, [(1,2), ()], rec(path := path));;
        Check(IsIdenticalObj(proved[1], fail) and List(proved, GroupSiftAssumption) = [fail, fail]);

        H := Group(List(GeneratorsOfGroup(SL(5, 103)), x -> ExteriorPower(x, 2)));;
        answers := GroupSift(H, [-One(H)], rec(path := path));;
        x := answers[1];;
        Check(StartsWith(GroupSiftAssumption(x), "the generators generate PSL(5,103)"));
        Check(x = fail and fail = x and x = x and IsBool(x) and x <> false and x <> proved[2]);
        Check(answers = [fail] and fail in answers and Position([1, x], fail) = 2);
        Check(Set([x, true, fail]) = [true, fail] and String(x) = "fail");
        SetPrintFormattingStatus("*stdout*", false);
        Print(answers, "\n"); View(answers); Print("\n");"#;
    let shown = folder.gap(&format!("{start}{code}")).ending(0);
    let expected = "[ fail ]\n[ <fail, assuming that the generators generate PSL(5,103)";
    assert!(shown.starts_with(expected), "{shown}");
}

#[test]
#[ignore = "needs GAP"]
fn a_sifter_keeps_its_process_and_prints_nothing() {
    let (folder, start) = bridge();
    let code = r#"
        S := GroupSifter(G, rec(path := path, seed := 3));;
        stream := S!.stream;;
        x := Random(G);;
        Check(Size(S) = 7920 and x in S and not ForAny([(1,2), (1,12), 1, [[Z(2)]]], y -> y in S));
        programs := GroupSift(S, [x, (1,2)]);;
        Check(ResultOfStraightLineProgram(programs[1], GeneratorsOfGroup(G)) = x and programs[2] = fail);
        word := GroupSiftWords(S, [x], rec(shortest := true))[1];;
        Check(Image(EpimorphismFromFreeGroup(G), word) = x and Length(word) = Length(Factorization(G, x)));
        Check(OnTuples([1, 2], Image(EpimorphismFromFreeGroup(G), GroupSiftMapping(S, [1, 2], [9, 4]))) = [9, 4]);
        Check(GroupSiftMapping(S, [1], [12]) = fail);
        info := GroupSiftInfo(S);;
        Check(info.name = "M11" and info.proved and info.factors_proved);
        Check(info.factors = [rec(name := "M11", order := 7920, count := 1)]);
        Check(IsIdenticalObj(stream, S!.stream));
        GroupSiftClose(S);
        Check(x in S);

        # More sifters than GAP allows processes, and lines longer than a terminal's buffer.
        all := List([2 .. 70], n -> GroupSifter(DihedralGroup(IsPermGroup, 2 * n), rec(path := path)));;
        Check(List(all, Size) = [4, 6 .. 140] and not GroupSiftInfo(all[9]).factors_proved);
        for H in [SymmetricGroup(3000), SL(40, 9), SL(2, Integers mod 8), Group([[1, 1], [1, -1]] / Sqrt(2), [[1, 0], [0, E(4)]])] do
          S := GroupSifter(H, rec(path := path));
          x := Product([1 .. 99], i -> Random(GeneratorsOfGroup(H)));
          Check(Size(S) = Size(H) and x in S and not IdentityMat(3) in S and not [[0, 0], [0, 0]] in S);
          Check(ResultOfStraightLineProgram(GroupSift(S, [x])[1], GeneratorsOfGroup(H)) = x);
        od;"#;
    let run = folder.gap(&format!("{start} H := 0;; {code}")).succeeded();
    assert_eq!((&*run.out, &*run.err), ("", ""));
}

#[test]
#[ignore = "needs GAP"]
fn the_bridge_raises_clear_errors_and_runs_no_text() {
    let (folder, start) = bridge();
    let undecided = "GroupSift(G, [(), (1,2,7)(4,8)], rec(path := path, chain := \"paper-1\"))";
    let cases = [
        (
            "GroupSift(G, [()], rec(path := path, group := \"M12\"))",
            "ended with status 2",
        ),
        (
            r#"GroupSift(G, [()], rec(path := path, chain := "x\"); Exec(\"touch ran\"); $(touch ran)"))"#,
            "status 2",
        ),
        (
            "GroupSift(G, [()], rec(path := \"missing\"))",
            "cannot find",
        ),
        (
            "GroupSift(G, [()], rec(grop := \"M11\"))",
            "the options are",
        ),
        ("GroupSift(G, (1,2))", "must be a list"),
        (
            "GroupSift(G, [()], rec(time_limit := -1/2))",
            "must be a positive",
        ),
        (
            "GroupSift(G, [()], rec(time_limit := 0.0/0.0))",
            "must be a positive",
        ),
        ("GroupSift(G, [[[Indeterminate(GF(2))]]])", "must be a list"),
        (
            "GroupSift(SL(6, 7), [One(SL(6, 7))], rec(path := path, time_limit := 1/10^9))",
            "time limit",
        ),
        (undecided, "element 2 is undecided"),
        (
            "GroupSifter(G, rec(path := path, group := \"M12\"))",
            "not standard generators of M12",
        ),
    ];
    for (call, message) in cases {
        let run = folder.gap(&format!("{start}{call};"));
        assert!(
            run.status == 1 && (run.out.clone() + &run.err).contains(message),
            "{run:?}"
        );
    }
    assert!(!fs::exists(folder.path("ran")).unwrap());
}
