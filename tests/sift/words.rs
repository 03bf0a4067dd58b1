//! Short words: their lengths, their names, and what happens where there is none.

use std::collections::HashSet;

use groupsift::element::{Ambient, Element};
use groupsift::{Sifter, Word, WordOptions};
use groupsift_core::Group;

use crate::support::*;

const POCKET_CUBE: &str = "U := (1,2,4,3)(5,17,13,9)(6,18,14,10);
    F := (9,10,12,11)(3,13,22,8)(4,15,21,6);
    R := (13,14,16,15)(2,19,22,10)(4,17,24,12);";

/// Multiplies a word out letter by letter, and checks that it is reduced.
fn value(sifter: &Sifter, word: &Word) -> Element {
    let (ambient, mut x) = (sifter.ambient(), sifter.ambient().identity());
    assert!(
        word.syllables()
            .windows(2)
            .all(|pair| pair[0].0 != pair[1].0)
    );
    for &(generator, exponent) in word.syllables() {
        let y = &sifter.generators()[usize::from(generator)];
        let (letter, before) = (
            if exponent < 0 {
                ambient.invert(y)
            } else {
                y.clone()
            },
            x.clone(),
        );
        assert_ne!(exponent, 0);
        for _ in 0..exponent.abs() {
            x = ambient.multiply(&x, &letter);
            assert_ne!(x, before, "an exponent is not reduced");
        }
    }
    x
}

fn mean_letters(generators: &[Element], options: WordOptions, count: usize) -> (u64, Vec<Word>) {
    let sifter = Sifter::new(unhurried(generators)).unwrap();
    let speller = sifter.speller(options);
    let spell = |g: Element| {
        let word = speller.spell(&g).unwrap().unwrap();
        assert_eq!(value(&sifter, &word), g);
        word
    };
    let words: Vec<_> = sifter.random_elements().take(count).map(spell).collect();
    (
        words.iter().map(Word::letters).sum::<u64>() / count as u64,
        words,
    )
}

/// Lists the whole group with each element's distance from 1.
fn distances(generators: &[Element], inverses: bool) -> Vec<(Element, u64)> {
    let ambient = Ambient::new(generators[0].shape()).unwrap();
    let mut letters = generators.to_vec();
    letters.extend(
        generators
            .iter()
            .filter(|_| inverses)
            .map(|x| ambient.invert(x)),
    );
    let mut listed = vec![(ambient.identity(), 0)];
    let (mut seen, mut next) = (HashSet::from([ambient.identity()]), 0);
    while let Some((x, distance)) = listed.get(next).cloned() {
        let products = letters.iter().map(|y| ambient.multiply(&x, y));
        listed.extend(
            products
                .filter(|y| seen.insert(y.clone()))
                .map(|y| (y, distance + 1)),
        );
        next += 1;
    }
    listed
}

#[test]
fn words_in_small_groups_are_as_short_as_a_listing_shows() {
    for generators in [
        permutations("()", 1),
        permutations(
            "(1,2,3,4,5,6,7)(8,9,10,11,12), (), (1,2,3,4,5,6,7)(8,9,10,11,12)",
            14,
        ),
        permutations("(1,2), (2,3), (3,4), (4,5), (5,6), (6,7), (7,8)", 8),
        permutations(M11, 11),
        built_in("M12", "fast").generators().to_vec(),
    ] {
        let sifter = sifter_for(&generators, 0);
        for inverses in [true, false] {
            let speller = sifter.speller(WordOptions::new().inverses(inverses));
            let all = distances(&generators, inverses);
            for (g, distance) in all.iter().rev().step_by(all.len().div_ceil(150)) {
                let word = speller.spell(g).unwrap().unwrap();
                assert_eq!((word.letters(), word.is_shortest()), (*distance, true));
                assert_eq!(value(&sifter, &word), *g);
                assert!(inverses || word.syllables().iter().all(|&(_, exponent)| exponent > 0));
            }
        }
    }
}

#[test]
fn four_gates_come_back_as_four() {
    let n = 24;
    let gate = |(i, j): (usize, usize)| {
        let entries = (0..n * n).map(|place| u8::from(place % (n + 1) == 0 || place == i * n + j));
        Element::matrix(2, n, &entries.collect::<Vec<_>>()).unwrap()
    };
    let pairs = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    let gates: Vec<_> = pairs.filter(|(i, j)| i != j).map(gate).collect();
    let sifter = sifter_for(&gates, 0);
    let circuit = [(20, 3), (3, 17), (23, 22), (9, 20)].map(gate);
    let g = (circuit
        .into_iter()
        .reduce(|x, y| sifter.ambient().multiply(&x, &y)))
    .unwrap();
    let word = sifter
        .speller(WordOptions::new())
        .spell(&g)
        .unwrap()
        .unwrap();
    assert_eq!((word.letters(), word.is_shortest()), (4, true));
}

#[test]
#[ignore = "needs ../shared"]
fn the_puzzles_get_words_within_their_targets() {
    let group = |name: &str| read(&[data(&format!("groups/{name}.gens"))]);
    // These are the means of docs/words.md, with room for the spread of three samples.
    for (name, target) in [
        ("cube3-p48", 40),
        ("topspin-p20", 100),
        ("cube4-p96", 150),
        ("S100-p100", 8_500),
        ("WE8-f3r8", 75),
    ] {
        let (mean, _) = mean_letters(&group(name), WordOptions::new(), 3);
        assert!(mean <= target, "{name}: {mean}");
    }
    let (mean, words) = mean_letters(&group("cube3-p48"), WordOptions::new().inverses(false), 2);
    assert!(
        mean <= 60
            && words
                .iter()
                .flat_map(Word::syllables)
                .all(|&(_, exponent)| exponent > 0)
    );
    let (_, words) = mean_letters(&group("cube2-p24"), WordOptions::new(), 50);
    assert!(words.iter().all(Word::is_shortest));
}

#[test]
#[ignore = "needs GAP"]
fn lengths_are_those_of_gaps_factorization() {
    let folder = Folder::new();
    folder.file("groupsift.g", folder.tool("gap-init", "").ending(0));
    let code = r#"
        Read("groupsift.g");
        LoadPackage("transgrp", false);
        options := rec(path := GAPInfo.SystemEnvironment.GROUPSIFT, shortest := true);
        groups := Concatenation(AllTransitiveGroups(NrMovedPoints, [4, 6, 7, 8]), [GL(2, 5), SL(3, 3), SU(3, 2)]);
        for whole in groups do
          G := Group(List([1 .. Random([2, 3])], i -> PseudoRandom(whole)));
          xs := List([1 .. 5], i -> Random(G));
          words := GroupSiftWords(G, xs, options);
          Check(List(words, w -> Image(EpimorphismFromFreeGroup(G), w)) = xs);
          Check(List(words, Length) = List(xs, x -> Length(Factorization(G, x))));
        od;
        Check(GroupSiftWords(Group((1, 2)), [(2, 3)], options) = [fail]);"#;
    folder.gap(code).succeeded();
}

#[test]
fn words_are_in_the_users_names_and_eval_reads_them() {
    let folder = Folder::new();
    folder.file("cube", POCKET_CUBE);
    folder.file(
        "odd",
        r#"{"turn left": [1,2,3,0], "error": [1,0,2,3], "a*b\n#": [0,1,3,2]}"#,
    );
    for (options, word) in [
        ("--gens cube", "R^2*U^-1*F"),
        ("--gens cube --names mu,echo,Ü'", "Ü'^2*mu^-1*echo"),
        ("--gens cube", "U^0"),
        ("--gens odd", r#""turn left"^-1"#),
        ("--gens odd", r#""error""#),
        ("--gens odd", r#""a*b\n#""#),
    ] {
        let element = folder.tool(&format!("eval - {options}"), word).ending(0);
        let found = folder.tool(&format!("sift - --format word {options}"), element);
        assert_eq!(found.ending(0), format!("{word}\n"));
    }
    let eval = |text: &str| folder.tool("eval - --gens cube", text);
    assert_eq!(
        eval("not-member\n(U * R)^2 # twice\n").ending(0),
        eval("U*R*U*R").ending(0)
    );
    eval("U*X").assert_refused("no generator is called");
    for (names, fault) in [
        ("a,b", "3 generators"),
        ("a,b,a", "two generators are called"),
    ] {
        folder
            .tool(&format!("sift --gens cube --random 1 --names {names}"), "")
            .assert_refused(fault);
    }
}

#[test]
fn a_generator_is_one_letter_and_no_line_and_threads_change_nothing() {
    let folder = Folder::new();
    folder.file("cube", POCKET_CUBE);
    let answer = folder.tool(
        "sift --gens cube --words --format json -",
        "(9,10,12,11)(3,13,22,8)(4,15,21,6)",
    );
    let expected = serde_json::json!({"index": 0, "status": "member", "program": "inp 3\noup 1 2\n",
        "word": [[1, 1]], "letters": 1, "cost": 1, "shortest": true});
    assert_eq!(answer.object(), expected);
    let run = |options| {
        folder
            .tool(&format!("sift --gens cube --random 30 {options}"), "")
            .ending(0)
    };
    assert_eq!(run("--words --threads 1"), run("--words --threads 3"));
    let values = |programs| folder.tool("eval - --gens cube", programs).ending(0);
    assert_eq!(values(run("--words")), values(run("--format atlas")));
    assert_eq!(values(run("--format word")), values(run("--format atlas")));
}

#[test]
fn an_element_without_a_word_keeps_its_program_and_costs_no_other() {
    let folder = Folder::new();
    folder.file(
        "gens",
        "[(1,2), (1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20)]",
    );
    let elements = "(1,11)(2,19,5)(3,14,7,16)(4,9,18)\n(1,2)\n";
    let run = |style| {
        folder.tool(
            &format!("sift --gens gens --shortest --memory-limit 8 --format {style} -"),
            elements,
        )
    };
    let (json, word) = (run("json"), run("word"));
    let answers = json.json();
    assert_eq!(
        (json.status, word.status, &answers[1]["letters"]),
        (2, 2, &1.into())
    );
    assert!(
        answers[0]["word"].is_null()
            && answers[0]["reason"]
                .as_str()
                .unwrap()
                .contains("--memory-limit")
    );
    let values = folder
        .tool("eval - --gens gens --format gap", json.out)
        .ending(0);
    assert_eq!(values.replace([' ', ';'], ""), elements);
    assert!(
        word.out.starts_with("member  # ") && word.out.ends_with("\na\n"),
        "{}",
        word.out
    );
}
