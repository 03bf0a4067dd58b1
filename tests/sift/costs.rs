//! Cheap words: beside an exhaustive search, and for gates and swaps on graphs.

use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroU32;

use groupsift::element::{Ambient, Element, Shape};
use groupsift::{Group, Program, Word, WordOptions};
use groupsift_core::Group as _;

use crate::support::*;

fn checked_word(group: &Group, g: &Element, options: WordOptions) -> Word {
    let word = group.word_with(g, options).unwrap();
    let inputs = group.sifter().generators().len() as u32;
    let program = Program::from_word(inputs, word.syllables()).unwrap();
    assert!(group.evaluate(&program).unwrap() == *g);
    word
}

/// Returns the least cost of every member, by Dijkstra's method.
fn least_costs(
    generators: &[Element],
    costs: &[u32],
    inverses: bool,
    any_power: bool,
) -> HashMap<Element, u64> {
    let (ambient, mut letters) = (Ambient::new(generators[0].shape()).unwrap(), Vec::new());
    for (x, &cost) in generators.iter().zip(costs) {
        let powers = std::iter::successors(Some(x.clone()), |y| Some(ambient.multiply(y, x)));
        let powers = powers
            .take_while(|y| !ambient.is_identity(y))
            .take(if any_power { usize::MAX } else { 1 });
        letters.extend(
            powers
                .chain(inverses.then(|| ambient.invert(x)))
                .map(|y| (y, u64::from(cost))),
        );
    }
    let (mut least, mut queue) = (
        HashMap::new(),
        BTreeMap::from([(0, vec![ambient.identity()])]),
    );
    while let Some((cost, elements)) = queue.pop_first() {
        for x in elements {
            least.entry(x).or_insert_with_key(|x| {
                for (y, more) in &letters {
                    queue
                        .entry(cost + more)
                        .or_default()
                        .push(ambient.multiply(x, y));
                }
                cost
            });
        }
    }
    least
}

#[test]
fn cheapest_words_are_those_of_an_exhaustive_search() {
    let random = &mut Random::new(5);
    let matrix = |field, dimension| Shape::Matrix { field, dimension };
    for _ in 0..150 {
        let degree = 4 + random.below(4);
        let shape = random.pick(&[
            Shape::Permutation { degree },
            Shape::Permutation { degree },
            matrix(2, 3),
            matrix(5, 2),
        ]);
        let count = 2 + random.below(3);
        let generators = Vec::from_iter((0..count).map(|_| random.invertible(shape)));
        let prices = random.pick(&[[1, 1, 1], [0, 1, 1], [1, 2, 3], [0, 4, 6], [1, 10, 10_000]]);
        let costs = Vec::from_iter(generators.iter().map(|_| random.pick(&prices)));
        let (inverses, any_power) = (random.below(3) > 0, random.below(3) == 0);
        let least = least_costs(&generators, &costs, inverses, any_power);
        let group = group_on(&generators).with_costs(costs.clone()).unwrap();
        let options = WordOptions::new().inverses(inverses).any_power(any_power);
        for g in group.sifter().random_elements().take(25) {
            let word = checked_word(&group, &g, options);
            let paid = |&(generator, exponent): &(u16, i32)| {
                assert!(inverses || exponent > 0);
                u64::from(
                    costs[usize::from(generator)]
                        * if any_power {
                            1
                        } else {
                            exponent.unsigned_abs()
                        },
                )
            };
            let found = (
                word.cost(),
                word.syllables().iter().map(paid).sum(),
                word.is_shortest(),
            );
            assert_eq!(
                found,
                (least[&g], least[&g], true),
                "{generators:?} {costs:?} {options:?}"
            );
        }
    }
}

#[test]
fn the_tool_takes_costs_by_patterns_and_counts_any_power_as_one() {
    let folder = Folder::new();
    folder.file(
        "gens",
        "near1 := (1,2); near2 := (2,3); far := (1,3); turn := (4,5,6,7,8);",
    );
    let sift = |options: &str| {
        folder.tool(
            &format!("sift --gens gens --format json {options} -"),
            "(1,3)(4,6,8,5,7)",
        )
    };
    for (options, cost, letters) in [
        ("--words", 3, 3),
        ("--any-power", 2, 3),
        ("--costs *=5,near*=1", 13, 5),
        ("--costs *r=0 --any-power", 1, 3),
    ] {
        let answer = sift(options).object();
        assert_eq!(
            [&answer["cost"], &answer["letters"]],
            [cost, letters],
            "{options}"
        );
    }
    sift("--costs near=1").refused(&["no generator's name matches \"near\""]);
    sift("--costs far=10001").refused(&["10000"]);
    for options in ["--costs far", "--costs far=-1", "--costs far=0.5"] {
        assert_eq!(sift(options).status, 2);
    }
}

fn complete(n: usize) -> Vec<(usize, usize)> {
    (0..n).flat_map(|i| (0..i).map(move |j| (j, i))).collect()
}

fn grid(rows: usize, columns: usize) -> Vec<(usize, usize)> {
    let is_edge = |&(i, j): &(usize, usize)| j == i + columns || j == i + 1 && j % columns != 0;
    complete(rows * columns)
        .into_iter()
        .filter(is_edge)
        .collect()
}

/// Returns the bit matrix that differs from the identity in these `places`.
fn flipped(dimension: usize, places: &[(usize, usize)]) -> Element {
    let mut entries =
        Vec::from_iter((0..dimension * dimension).map(|k| u8::from(k % (dimension + 1) == 0)));
    (places.iter()).for_each(|(row, column)| entries[row * dimension + column] ^= 1);
    Element::matrix(2, dimension, &entries).unwrap()
}

fn wires(edges: &[(usize, usize)]) -> impl Iterator<Item = (usize, usize)> {
    edges.iter().flat_map(|&(i, j)| [(i, j), (j, i)])
}

fn cnots(n: usize, edges: &[(usize, usize)]) -> Group {
    group_on(&Vec::from_iter(
        wires(edges).map(|wire| flipped(n, &[wire])),
    ))
}

/// The gates on one qubit are free.
fn cliffords(n: usize, edges: &[(usize, usize)]) -> Group {
    let mut gates =
        Vec::from_iter(wires(edges).map(|(c, t)| flipped(2 * n, &[(c, t), (n + t, n + c)])));
    let costs = [vec![1; gates.len()], vec![0; 2 * n]].concat();
    for (x, z) in (0..n).zip(n..) {
        gates.extend([
            flipped(2 * n, &[(x, x), (z, z), (x, z), (z, x)]),
            flipped(2 * n, &[(x, z)]),
        ]);
    }
    group_on(&gates).with_costs(costs).unwrap()
}

fn cost_of_a_member(group: &Group, options: WordOptions) -> u64 {
    let g = group.sifter().random_elements().nth(50).unwrap();
    checked_word(group, &g, options).cost()
}

/// The bounds are the means of Qiskit's methods, or of plain elimination.
#[test]
#[ignore = "slow"]
fn circuits_on_any_graph_beat_plain_elimination() {
    for (group, most) in [
        (cnots(12, &complete(12)), 60),
        (cnots(10, &grid(1, 10)), 170),
        (cnots(12, &grid(3, 4)), 130),
        (cliffords(8, &complete(8)), 36),
        (cliffords(8, &grid(2, 4)), 80),
    ] {
        let cost = cost_of_a_member(&group, WordOptions::new());
        assert!(cost <= most, "{cost} {most}");
    }
}

#[test]
#[ignore = "slow"]
fn a_few_gates_come_back_as_few_and_effort_never_costs_more() {
    let group = cnots(32, &complete(32));
    let word = Vec::from_iter((0..9).map(|k| (97 * k % 992, 1)));
    let g = group
        .evaluate(&Program::from_word(992, &word).unwrap())
        .unwrap();
    assert!(checked_word(&group, &g, WordOptions::new()).cost() <= 9);
    let group = cnots(11, &complete(11));
    let [usual, more] = [1, 3].map(|n| {
        cost_of_a_member(
            &group,
            WordOptions::new().effort(NonZeroU32::new(n).unwrap()),
        )
    });
    assert!(more <= usual, "{more} {usual}");
}

#[test]
#[ignore = "slow"]
fn neighbours_swap_no_more_than_the_inversions_and_pancakes_need_about_a_flip_each() {
    let reversal = |points: std::ops::Range<usize>| {
        let mut images = Vec::from_iter(0..24);
        images[points].reverse();
        Element::permutation(images).unwrap()
    };
    let images = Random::new(3).images(24);
    let inversions = complete(24)
        .into_iter()
        .filter(|&(i, j)| images[i] > images[j])
        .count();
    let g = Element::permutation(images).unwrap();
    let [swaps, flips] = [false, true].map(|is_prefix| {
        let generators = (2..=24).map(|end| reversal(if is_prefix { 0 } else { end - 2 }..end));
        checked_word(
            &group_on(&Vec::from_iter(generators)),
            &g,
            WordOptions::new(),
        )
        .cost()
    });
    assert!(
        swaps == inversions as u64 && flips <= 27,
        "{swaps} {inversions} {flips}"
    );
}
