//! Programs: what each style writes, and the reading and evaluation of ATLAS text.

use groupsift::Answer;
use groupsift::element::{Ambient, Element, Shape};
use groupsift::format::{FormatError, Options, Scripts, Style};
use groupsift_core::{Group, Program};

use crate::support::{Random, assert_same, gap, read};

pub const SHAPE: Shape = Shape::Permutation { degree: 12 };

/// Returns a random program, and its value as computed alongside. The first two have no lines.
pub fn random_program(
    random: &mut Random,
    generators: &[Element],
    number: usize,
) -> (Program<2000>, Element) {
    let group = Ambient::new(generators[0].shape()).unwrap();
    let mut program = Program::new(generators.len() as u16);
    let mut values = generators.to_vec();
    if number == 0 {
        return (program, group.identity());
    }
    for _ in 1..number {
        let [x, y] = [(); 2].map(|()| random.below(values.len()));
        if random.below(4) == 0 {
            program.invert(Some(x as u16)).unwrap();
            values.push(group.invert(&values[x]));
        } else {
            program.multiply(Some(x as u16), Some(y as u16)).unwrap();
            values.push(group.multiply(&values[x], &values[y]));
        }
    }
    let output = values.len() - 1 - random.below(values.len().min(3));
    program.set_output(Some(output as u16)).unwrap();
    (program, values.swap_remove(output))
}

fn evaluate(text: &[u8], generators: &[Element]) -> Result<Vec<Element>, FormatError> {
    let group = Ambient::new(generators[0].shape()).unwrap();
    let results = Scripts::new("program", text).map(|script| script?.evaluate(&group, generators));
    Ok(results.collect::<Result<Vec<_>, _>>()?.concat())
}

#[test]
fn written_programs_evaluate_to_their_elements() {
    let mut random = Random::new(4);
    for inputs in [1, 2, 5, 30] {
        let generators: Vec<_> = (0..inputs).map(|_| random.element(SHAPE)).collect();
        let name = |i: usize| {
            if inputs > 26 {
                format!("g{}", i + 1)
            } else {
                char::from(b'a' + i as u8).into()
            }
        };
        let definitions = generators
            .iter()
            .enumerate()
            .map(|(i, x)| format!("{} := {};\n", name(i), gap(x)));
        let mut words = definitions.collect::<String>().into_bytes();
        let (mut atlas, mut json, mut expected) = (Vec::new(), Vec::new(), Vec::new());
        for number in (0..30).chain([1500]) {
            let (program, value) = random_program(&mut random, &generators, number);
            let index = number as u64;
            Style::Atlas
                .write_answer(&mut atlas, index, Answer::Member(&program))
                .unwrap();
            Style::Atlas
                .write_answer(&mut atlas, index, Answer::NotMember)
                .unwrap();
            Style::Word
                .write_answer(&mut words, index, Answer::Member(&program))
                .unwrap();
            Style::Json
                .write_answer(&mut json, index, Answer::Member(&program))
                .unwrap();
            expected.push(value);
        }
        assert_eq!(evaluate(&atlas, &generators).unwrap(), expected);
        assert_eq!(evaluate(&json, &generators).unwrap(), expected);
        // Generators that the first word does not use count as elements, and come first.
        assert_same(&read(words, Options::default())[inputs - 1..], &expected);
    }
}

#[test]
fn each_style_writes_a_stream_of_answers() {
    let mut program = Program::<2>::new(2);
    let inverse = program.invert(Some(1)).unwrap();
    let product = program.multiply(Some(0), inverse).unwrap();
    program.set_output(product).unwrap();
    let stream = |style: Style| {
        let mut out = Vec::new();
        for (index, answer) in (0..).zip([
            Answer::Member(&program),
            Answer::NotMember,
            Answer::Undecided,
        ]) {
            style.write_answer(&mut out, index, answer).unwrap();
        }
        String::from_utf8(out).unwrap()
    };
    assert_eq!(
        stream(Style::Atlas),
        "# element 0: member\ninp 2\niv 2 3\nmu 1 3 4\noup 1 4\n\
         echo \"Classes cut_this_file_into_its_programs\"\n\
         # element 1: not-member\n# element 2: undecided\n"
    );
    assert_eq!(
        stream(Style::Gap),
        "programs := [];\nprograms[1] := StraightLineProgram([[2,-1],[1,1,3,1],[4,1]], 2);\n\
         programs[2] := fail;  # not-member\nprograms[3] := \"undecided\";\n"
    );
    assert_eq!(
        stream(Style::Magma),
        "programs := [* *];\nslp_group := SLPGroup(2); slp := [slp_group.i : i in [1..2]];\n\
         slp[3] := slp[2]^-1;\nslp[4] := slp[1]*slp[3];\nAppend(~programs, slp[4]);\n\
         Append(~programs, \"not-member\");\nAppend(~programs, \"undecided\");\n"
    );
    assert_eq!(stream(Style::Word), "a*b^-1\nnot-member\nundecided\n");
    assert_eq!(
        stream(Style::Json),
        r#"{"index": 0, "status": "member", "program": "inp 2\niv 2 3\nmu 1 3 4\noup 1 4\n"}
{"index": 1, "status": "not-member"}
{"index": 2, "status": "undecided"}
"#
    );
}

#[test]
fn the_widest_labels_and_index_fit_every_style() {
    let mut program = Program::<500>::new(30_000);
    for _ in 0..500 {
        let square = program.multiply(Some(29_999), Some(29_999)).unwrap();
        program.set_output(square).unwrap();
    }
    for style in [Style::Atlas, Style::Gap, Style::Magma, Style::Json] {
        let mut out = Vec::new();
        style
            .write_answer(&mut out, u64::MAX, Answer::Member(&program))
            .unwrap();
        assert!(String::from_utf8(out).unwrap().contains("30500"));
    }
}

#[test]
fn a_word_of_exponential_length_is_refused() {
    let mut program = Program::<100>::new(1);
    let power = (0..100).try_fold(Some(0), |x, _| program.multiply(x, x));
    program.set_output(power.unwrap()).unwrap();
    let mut out = Vec::new();
    let error = Style::Word.write_program(&mut out, &program).unwrap_err();
    assert!(error.to_string().contains("too long") && out.is_empty());
}

/// Every instruction of the AtlasRep manual.
pub const EVERY_INSTRUCTION: &str = "# a comment\necho \"hello # there\"\ninp 1\ninp 1 b\n\
    mu 1 b ab\npwr -7 ab p\npwr 0 p one\npwr 100000000000000000001 ab 2 # big\ncj p b c\ncp c d\ncjr d ab\n\
    com d b e\niv e 1\noup 2\noup 3 one c d\n";

#[test]
fn atlas_instructions_mean_what_the_manual_says() {
    let (a, b) = ("(1,2,3,4,5,6,7,8,9,10,11,12)", "(1,2,3,4,5)(6,12)");
    let generators = read(format!("{a}; {b}"), Options::default());
    // Every order in S12 divides 27720, and 10^20 + 1 is 13961 modulo that.
    assert_eq!((10_u128.pow(20) + 1) % 27720, 13961);
    let words = format!(
        "a := {a}; b := {b}; c := b^-1*(a*b)^-7*b; d := (a*b)^-1*c*a*b;
         [(d^-1*b^-1*d*b)^-1, (a*b)^13961, (), c, d];"
    );
    let results = evaluate(EVERY_INSTRUCTION.as_bytes(), &generators).unwrap();
    assert_same(&read(words, Options::default()), &results);

    assert_eq!(evaluate(b"", &generators).unwrap(), generators);
    let swapped = evaluate(b"\xef\xbb\xbfcp 1 3\r\ncp\t2 1\r\n\r\ncp 3 2", &generators).unwrap();
    assert_eq!([&swapped[1], &swapped[0]], [&generators[0], &generators[1]]);
    assert_eq!(
        evaluate(b"# element 0: not-member\n", &generators).unwrap(),
        []
    );
}

#[test]
fn faults_in_programs_name_their_line_and_cause() {
    let generators = vec![Random::new(5).element(SHAPE); 2];
    let long = format!("inp 2\n{}", "iv 1 3\n".repeat((1 << 20) + 1));
    for (text, line, cause) in [
        ("inp 2\nmu 1 3 4\n", 2, "the label `3` has no value"),
        ("inp 2\nmu 1 2\n", 2, "three labels"),
        ("inp 2\nchor 1 2\n", 2, "an ATLAS instruction"),
        ("pwr x 1 3\n", 1, "an integer exponent"),
        (
            "pwr 1000000000000000000000000000000000000000 1 3\n",
            1,
            "at most 38 digits",
        ),
        ("inp 99999999999\n", 1, "too large"),
        ("inp 2 a\n", 1, "expected 2 labels"),
        ("inp 2 a a\n", 1, "two inputs"),
        ("iv 1 3\ninp 1 c\n", 2, "after the program has begun"),
        ("oup 1 1\niv 1 3\n", 2, "`inp` to begin another"),
        ("inp 2 a b\nmu a b c\n", 2, "an `oup` line"),
        ("# element 0: member\ninp 2\nmu 1 2 3\n", 3, "an `oup` line"),
        (
            "\ninp 3\noup 1 3\n",
            2,
            "takes 3 generators, but there are 2",
        ),
        (
            "{\"index\": 0, \"status\": \"not-member\"}\n{\"index\": 1, \"sta",
            2,
            "an answer in JSON",
        ),
        (&long, (1 << 20) + 2, "the number of lines is too large"),
    ] {
        let message = evaluate(text.as_bytes(), &generators)
            .unwrap_err()
            .to_string();
        assert!(
            message.starts_with(&format!("program, line {line}: ")) && message.contains(cause),
            "{message}"
        );
    }
}
