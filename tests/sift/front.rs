//! `Group`, the library's front, and what the nodes below it promise.

use std::time::Duration;

use groupsift::element::{Element, Shape};
use groupsift::{Answer, BigUint, Error, Group, Line, Options, Program, Sifter, WordOptions};

use crate::support::*;

fn x(text: &str) -> Element {
    text.parse().unwrap()
}

#[test]
fn elements_of_any_degree_are_fitted_to_the_group() {
    let group = Group::new([x("(1,2)"), x("(1,2,3,4)")]).unwrap();
    assert_eq!(group.order().unwrap(), BigUint::from(24u8));
    for member in ["(1,3)", "(1,2)", "()", "[2,1,3,4,5,6]"] {
        let fitted = x(member).convert(Shape::Permutation { degree: 4 }).unwrap();
        let program = group.program(&x(member)).unwrap();
        assert_eq!(group.evaluate(&program).unwrap(), fitted);
        let word = group.word(&x(member)).unwrap();
        let of_word = Program::from_word(2, word.syllables()).unwrap();
        assert_eq!(group.evaluate(&of_word).unwrap(), fitted);
        let mut worker = group.sifter().worker();
        assert!(matches!(worker.sift(&x(member), 0), Ok(Answer::Member(_))));
    }
    assert!(!group.contains(&x("(4,5)")).unwrap());
    assert!(matches!(group.program(&x("(4,5)")), Err(Error::NotMember)));
    assert!(matches!(group.word(&x("(4,5)")), Err(Error::NotMember)));
    let wrong = group.contains(&x("[[1,1],[0,1]]*Z(3)^0")).unwrap_err();
    assert!(wrong.to_string().contains("cannot be mixed"), "{wrong}");
}

#[test]
fn matrices_are_fitted_to_the_field_and_must_be_invertible() {
    let generators = ["[[1,1],[0,1]]*Z(2)", "[[Z(4),0*Z(2)],[0*Z(2),Z(2)]]"];
    let group = Group::new(generators.map(x)).unwrap();
    assert_eq!(group.order().unwrap(), BigUint::from(12u8));
    assert!(group.contains(&x(generators[0])).unwrap());
    assert!(!group.contains(&x("[[1,0],[1,1]]*Z(2)")).unwrap());
    assert!(!group.contains(&x("[[1,0],[0,1]]*Z(16)")).unwrap());
    let singular = group.contains(&x("[[1,1],[1,1]]*Z(2)")).unwrap_err();
    assert!(singular.to_string().contains("singular"), "{singular}");
    let printed = group.sifter().generators()[1].to_string();
    assert_eq!(x(&printed), group.sifter().generators()[1]);
}

#[test]
fn a_text_is_one_element_whose_cycles_count_from_one() {
    for (text, cause) in [
        ("(0,1)", "no point 0"),
        ("(1,2); (2,3)", "more than one"),
        ("", "found no"),
    ] {
        let error = text.parse::<Element>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn words_take_the_names_and_the_options() {
    let folder = Folder::new();
    let file = folder.file("square", "turn := (1,2,3,4);\nflip := (2,4);");
    let square = Group::read(&[file]).unwrap();
    let back = x("(1,4,3,2)");
    assert_eq!(square.word(&back).unwrap().to_string(), "turn^-1");
    let forward = WordOptions::new().inverses(false);
    assert_eq!(square.word_with(&back, forward).unwrap().letters(), 3);
    let renamed = square.with_names(["r", "s"]).unwrap();
    assert_eq!(renamed.word(&back).unwrap().to_string(), "r^-1");
    assert!(renamed.with_names(["r", "r"]).is_err());
    assert!(Group::named("M11").unwrap().with_names(["a"]).is_err());
}

#[test]
fn a_program_is_checked_when_it_is_made_and_prints_as_atlas_text() {
    let program = Program::from_lines(2, [Line::Invert(1), Line::Multiply(0, 2)], Some(3));
    assert_eq!(
        program.unwrap().to_string(),
        "inp 2\niv 2 3\nmu 1 3 4\noup 1 4"
    );
    assert!(Program::from_lines(2, [Line::Invert(2)], None).is_err());
    assert!(Program::from_lines(2, [], Some(2)).is_err());
    assert!(Program::from_word(2, &[(2, 1)]).is_err());
    let in_three = Program::from_word(3, &[(2, 1)]).unwrap();
    assert!(Group::named("M11").unwrap().evaluate(&in_three).is_err());
}

#[test]
fn what_is_only_assumed_is_no_plain_answer() {
    // These are the cubic forms in two variables.
    let text = "[[1,3,3,1],[0,1,2,1],[0,0,1,1],[0,0,0,1]], [[0,0,0,1],[0,0,-1,0],[0,1,0,0],[-1,0,0,0]], \
        [[2,0,0,0],[0,2,0,0],[0,0,2,0],[0,0,0,2]]";
    let options = groupsift::format::Options::default()
        .with_modulus(2147483647)
        .unwrap();
    let mut generators = groupsift::format::NamedGenerators::parse(&[text], options)
        .unwrap()
        .elements;
    let outsider = generators.pop().unwrap();
    let group = Group::new(generators).unwrap();
    let answer = group.contains(&outsider);
    assert!(
        matches!(&answer, Err(Error::AssumedNotMember(text)) if text.contains("generate 2.PSL(2,2147483647)")),
        "{answer:?}"
    );
    assert!(
        group
            .order()
            .unwrap_err()
            .to_string()
            .contains("not proved")
    );
}

#[test]
fn the_librarys_errors_name_options_and_no_flags() {
    let s30 = || {
        permutations(
            "(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30), (1,2)",
            30,
        )
    };
    for (options, option) in [
        (Options::new(), "`generators`"),
        (Options::new().group("Ly"), "`generators`"),
        (
            Options::new().generators(s30()).time_limit(Duration::ZERO),
            "`time_limit`",
        ),
        (
            Options::new().generators(s30()).memory_limit(1),
            "`memory_limit`",
        ),
        (Options::new().generators(s30()).group("M24"), "`group`"),
    ] {
        let error = Sifter::new(options).unwrap_err().to_string();
        assert!(error.contains(option) && !error.contains("--"), "{error}");
    }
}

#[test]
fn a_method_that_is_beyond_the_memory_lets_the_next_one_try() {
    // The classical method wants room for a hundred matrices, and this group's chain for fewer.
    let n = 128;
    let entry = |place: usize| u8::from(place / n == place % n) * if place == 0 { 4 } else { 1 };
    let reflection = Element::matrix(5, n, &Vec::from_iter((0..n * n).map(entry))).unwrap();
    let options = Options::new().memory_limit(95 * reflection.bytes());
    let group = Group::with_options(options.generators(vec![reflection])).unwrap();
    assert_eq!(group.order().unwrap(), BigUint::from(2u8));
}

#[test]
fn chain_verify_checks_the_chain_that_runs() {
    let folder = Folder::new();
    folder.file("gens", M11);
    for group in ["--group M12", "--group J2", "--gens gens"] {
        let bench = folder.tool(&format!("bench {group} --count 1 --format json"), "");
        assert_eq!(bench.object()["chain"], "stabiliser");
        for name in ["running", "stabiliser"] {
            let verify = format!("chain verify {group} --chain {name} --format json");
            let report = folder.tool(&verify, "").succeeded().object();
            assert_eq!(
                (&report["sound"], &report["chain"]),
                (&true.into(), &"stabiliser".into())
            );
        }
    }
    let other = folder.tool("chain verify --group Co3 --chain stabiliser", "");
    other.assert_refused("is `fast`");
}
