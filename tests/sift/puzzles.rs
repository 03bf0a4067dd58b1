//! Words and solutions in puzzles that are too large to be searched, and the file of their tables.

use std::num::NonZeroU32;

use groupsift::element::{Element, Shape};
use groupsift::{Goal, Group, Program, Word, WordOptions};

use crate::support::*;

/// Returns the turns of a cube's layers, of all or only of the outer ones, and its colours.
fn cube(n: i32, has_slices: bool) -> (Group, Vec<usize>) {
    let layers = || (1 - n..n).step_by(2);
    let mut stickers = Vec::new();
    for (axis, side) in (0..3).flat_map(|axis| [(axis, -n), (axis, n)]) {
        for mut place in layers().flat_map(|x| layers().map(move |y| [side, x, y])) {
            place.rotate_right(axis);
            stickers.push(place);
        }
    }
    let turn = |(axis, layer): (usize, i32)| {
        let image = |&place: &[i32; 3]| {
            let (mut image, [i, j]) = (place, [(axis + 1) % 3, (axis + 2) % 3]);
            if place[axis].clamp(1 - n, n - 1) == layer {
                (image[i], image[j]) = (place[j], -place[i]);
            }
            stickers.iter().position(|&x| x == image).unwrap() as u32
        };
        Element::permutation(stickers.iter().map(image).collect()).unwrap()
    };
    let turned = || layers().filter(|layer| has_slices || layer.abs() == n - 1);
    let turns = (0..3).flat_map(|axis| turned().map(move |layer| (axis, layer)));
    let colours = (0..stickers.len()).map(|point| point / (n * n) as usize);
    (
        group_on(&Vec::from_iter(turns.map(turn))),
        colours.collect(),
    )
}

/// Returns two rings of `n` beads that cross twice, and a colour for each ring.
fn rings(n: u32, crossing: u32) -> (Group, Vec<usize>) {
    let degree = 2 * n - 2;
    let second = [0]
        .into_iter()
        .chain(n..degree - crossing)
        .chain([crossing]);
    let ring = |points: Vec<u32>| {
        let mut images = Vec::from_iter(0..degree);
        (points.iter().zip(points.iter().cycle().skip(1)))
            .for_each(|(&x, &y)| images[x as usize] = y);
        Element::permutation(images).unwrap()
    };
    let turns = [
        (0..n).collect(),
        second.chain(degree - crossing..degree).collect(),
    ]
    .map(ring);
    (
        group_on(&turns),
        (0..degree).map(|x| usize::from(x >= n)).collect(),
    )
}

fn program_of(group: &Group, word: &[(u16, i32)]) -> Program {
    Program::from_word(group.sifter().generators().len() as u32, word).unwrap()
}

fn scramble(group: &Group, letters: usize, seed: u64) -> Program {
    let (random, count) = (&mut Random::new(seed), group.sifter().generators().len());
    let word = (0..letters).map(|_| (random.below(count) as u16, random.pick(&[1, -1])));
    program_of(group, &Vec::from_iter(word))
}

/// Returns a checked solution of what so many random `letters` make of the `goal`.
fn solution((group, goal): &(Group, Vec<usize>), letters: usize, options: WordOptions) -> Word {
    let state = carried(goal, &group.evaluate(&scramble(group, letters, 3)).unwrap());
    let word = group
        .solve(&state, &Goal::new(goal.clone()), options)
        .unwrap();
    let value = group
        .evaluate(&program_of(group, word.syllables()))
        .unwrap();
    assert_eq!(&carried(&state, &value), goal);
    word
}

#[test]
#[ignore = "slow"]
fn rubiks_cube_takes_two_legs_and_larger_ones_take_insertions() {
    let faces = solution(&cube(3, false), 1001, WordOptions::new().any_power(true));
    assert!(faces.cost() <= 23, "{faces}");
    let (small, large) = (cube(4, true), cube(6, true));
    let options = WordOptions::new();
    let usual = solution(&small, 2001, options).letters();
    let more = solution(&small, 2001, options.effort(NonZeroU32::new(2).unwrap())).letters();
    assert!(more <= usual && usual <= 80, "{usual} {more}");
    assert!(solution(&large, 4000, options).letters() <= 220);
    let forwards = solution(&small, 2001, options.inverses(false));
    assert!(
        forwards
            .syllables()
            .iter()
            .all(|&(_, exponent)| exponent > 0)
    );
}

#[test]
#[ignore = "slow"]
fn a_short_scramble_comes_back_as_short_and_long_rings_are_sorted() {
    for n in [4, 7] {
        let word = solution(&cube(n, true), 10, WordOptions::new());
        assert!(word.letters() <= 10, "{n}: {word}");
    }
    let word = solution(&rings(24, 7), 20_000, WordOptions::new());
    assert!(word.letters() <= 90, "{word}");
}

#[test]
fn a_word_that_is_given_never_gets_dearer() {
    // Without the word, these members have none within reach.
    let (random, shape) = (
        &mut Random::new(2),
        Shape::Matrix {
            field: 5,
            dimension: 12,
        },
    );
    let group = group_on(&[random.invertible(shape), random.invertible(shape)]);
    let group = group.with_names(["x", "y"]).unwrap();
    let text = format!("{} (x y')3 (y x')3 y2", "x y2 x' y ".repeat(20));
    let program = group.read_word(&text).unwrap();
    let word = group.shorten(&program, WordOptions::new()).unwrap();
    assert!(word.letters() <= 102, "{word}");
    assert!(
        group
            .evaluate(&program_of(&group, word.syllables()))
            .unwrap()
            == group.evaluate(&program).unwrap()
    );
}

#[test]
fn elementary_matrices_get_a_word_over_any_field_and_on_many_sites() {
    for (field, n) in [(9_u16, 12), (2, 70)] {
        let elementary = |(row, column, entry): (usize, usize, u8)| {
            let mut entries = Vec::from_iter((0..n * n).map(|x| u8::from(x % (n + 1) == 0)));
            entries[row * n + column] = entry;
            Element::matrix(field, n, &entries).unwrap()
        };
        // Over GF(9), the entries 1 and 3 are a basis.
        let basis = if field == 9 { &[1, 3][..] } else { &[1] };
        let places = (1..n).flat_map(|i| [(i - 1, i), (i, i - 1)]);
        let gates = places.flat_map(|(i, j)| basis.iter().map(move |&entry| (i, j, entry)));
        let group = group_on(&Vec::from_iter(gates.map(elementary)));
        let g = group.evaluate(&scramble(&group, 40 * n * n, 1)).unwrap();
        let word = group.word(&g).unwrap();
        assert!(
            group
                .evaluate(&program_of(&group, word.syllables()))
                .unwrap()
                == g
        );
        assert!(word.letters() <= 8 * (n * n) as u64, "{}", word.letters());
    }
}

#[test]
fn row_operations_serve_where_edges_have_one_direction_or_need_high_powers() {
    let matrix = |field: u16, n: usize, changes: &[(usize, usize, u8)]| {
        let mut entries = Vec::from_iter((0..n * n).map(|x| u8::from(x % (n + 1) == 0)));
        changes
            .iter()
            .for_each(|&(row, column, x)| entries[row * n + column] = x);
        Element::matrix(field, n, &entries).unwrap()
    };
    let line = |field, n, edges: usize| {
        Vec::from_iter((0..edges).map(|i| matrix(field, n, &[(i, (i + 1) % n, 1)])))
    };
    let swaps = (0..11).map(|i| {
        matrix(
            3,
            12,
            &[(i, i, 0), (i + 1, i + 1, 0), (i, i + 1, 1), (i + 1, i, 1)],
        )
    });
    for generators in [
        line(7, 12, 11),
        line(2, 14, 14),
        line(251, 6, 6),
        swaps.chain(line(3, 12, 1)).collect(),
    ] {
        let group = group_on(&generators);
        for g in group.sifter().random_elements().take(2) {
            let word = group.word(&g).unwrap();
            assert!(
                group
                    .evaluate(&program_of(&group, word.syllables()))
                    .unwrap()
                    == g
            );
            assert!(word.letters() <= 10_000, "{}", word.letters());
        }
    }
}

const TOPSPIN: &str = "turn := (1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16); flip := (1,4)(2,3);";

fn words_with_tables(folder: &Folder, options: &str) -> String {
    let command = format!("sift --gens gens --random 2 --format word --memory-limit 2 {options}");
    folder.tool(&command, "").ending(0)
}

#[test]
fn tables_are_written_once_and_change_no_word() {
    let folder = Folder::new();
    folder.file("gens", TOPSPIN);
    let bytes = || std::fs::read(folder.path("tables")).unwrap();
    let plain = words_with_tables(&folder, "");
    assert_eq!(words_with_tables(&folder, "--tables tables"), plain);
    let written = bytes();
    assert_eq!(words_with_tables(&folder, "--tables tables"), plain);
    assert!(bytes() == written);

    // Damage is noticed and mended.
    let mut damaged = written[..written.len() - 9].to_vec();
    damaged[200] ^= 1;
    std::fs::write(folder.path("tables"), damaged).unwrap();
    assert_eq!(words_with_tables(&folder, "--tables tables"), plain);
    assert_eq!(bytes().len(), written.len());

    // Other costs need other tables, which are kept beside the first.
    let priced = words_with_tables(&folder, "--costs flip=3");
    assert_eq!(
        words_with_tables(&folder, "--costs flip=3 --tables tables"),
        priced
    );
    assert!(bytes().len() > written.len());
    (folder.tool("sift --gens gens --random 1 --tables gens", ""))
        .assert_refused("holds no tables");
    assert_eq!(
        std::fs::read_to_string(folder.path("gens")).unwrap(),
        TOPSPIN
    );
}

/// A table that did not suit would be made again and added to the file.
#[test]
fn tables_of_the_first_version_still_serve() {
    let folder = Folder::new();
    folder.file("gens", TOPSPIN);
    let stored = std::fs::read(format!("{ROOT}/tests/fixtures/word-tables-1")).unwrap();
    std::fs::write(folder.path("tables"), &stored).unwrap();
    assert_eq!(
        words_with_tables(&folder, "--tables tables")
            .lines()
            .count(),
        2
    );
    assert!(std::fs::read(folder.path("tables")).unwrap() == stored);
}
