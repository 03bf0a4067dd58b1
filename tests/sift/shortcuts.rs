//! Fingerprints never change an answer, even where they tell nothing apart.

use groupsift::element::{Ambient, Element, Shape};
use groupsift::{Options, Sifter};
use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

use crate::support::*;

/// Compares the answers, programs included, for members and for their products with `stranger`.
fn assert_same_as_black_box(
    generators: &[Element],
    chains: &[&str],
    stranger: &Element,
    count: u64,
) {
    for chain in chains {
        let options = Options::new()
            .generators(generators.to_vec())
            .chain_name(chain)
            .epsilon(0.01);
        let tuned = Sifter::new(options.clone()).unwrap();
        let plain = Sifter::new(options.black_box(true)).unwrap();
        let (mut tuned_worker, mut plain_worker) = (tuned.worker(), plain.worker());
        for (g, index) in tuned.random_elements().zip(0..count) {
            let spoilt = tuned.ambient().multiply(&g, stranger);
            for x in [g, spoilt] {
                let answer = tuned_worker.sift(&x, index).unwrap();
                assert_eq!(answer, plain_worker.sift(&x, index).unwrap(), "{chain}");
            }
        }
    }
}

fn random_invertible(field: u16, dimension: usize, dice: &mut Dice) -> Element {
    let mut entry = |_| (dice.next_u32() % u32::from(field)) as u8;
    let mut matrix = || {
        let entries: Vec<u8> = (0..dimension * dimension).map(&mut entry).collect();
        Element::matrix(field, dimension, &entries).unwrap()
    };
    std::iter::repeat_with(&mut matrix)
        .find(Element::is_invertible)
        .unwrap()
}

const M11_CHAINS: [&str; 3] = ["fast", "paper-1", "paper-2"];

/// Returns M11 on `degree` points, moving only the 11 from `first` on.
fn m11_among_fixed_points(degree: u32, first: u32) -> Vec<Element> {
    let shift = |x: &Element| {
        let image = |point: u32| {
            let moved = point
                .checked_sub(first)
                .and_then(|k| x.images()?.get(k as usize));
            moved.map_or(point, |image| image + first)
        };
        Element::permutation((0..degree).map(image).collect()).unwrap()
    };
    permutations(M11, 11).iter().map(shift).collect()
}

fn as_matrix(x: &Element, field: u16) -> Element {
    let n = x.images().unwrap().len();
    let mut entries = vec![0; n * n];
    for (row, &column) in x.images().unwrap().iter().enumerate() {
        entries[row * n + column as usize] = 1;
    }
    Element::matrix(field, n, &entries).unwrap()
}

/// Tells whether the probe sees no difference between the generators and the identity.
fn probe_is_fixed(generators: &[Element]) -> bool {
    let ambient = Ambient::new(generators[0].shape()).unwrap();
    let identity = ambient.fingerprint(&[&ambient.identity()]);
    identity.is_some()
        && generators
            .iter()
            .all(|x| ambient.fingerprint(&[x]) == identity)
}

#[test]
fn shortcuts_change_nothing_where_the_group_fixes_the_probe() {
    let (degree, mut dice) = (100, Dice::seed_from_u64(1));
    for field in [None, Some(2), Some(3), Some(4)] {
        let placed = |first| {
            let generators = m11_among_fixed_points(degree, first);
            let convert = |x: &Element| field.map_or(x.clone(), |q| as_matrix(x, q));
            generators.iter().map(convert).collect::<Vec<_>>()
        };
        let generators = (0..degree - 11)
            .map(placed)
            .find(|x| probe_is_fixed(x))
            .unwrap();
        let stranger = match field {
            Some(q) => random_invertible(q, degree as usize, &mut dice),
            None => permutations("(1,100)", 100).remove(0),
        };
        assert_same_as_black_box(&generators, &["fast", "paper-1"], &stranger, 6);
    }
}

#[test]
fn shortcuts_change_nothing_in_reducible_modules_in_random_bases() {
    let mut dice = Dice::seed_from_u64(2);
    for (field, dimension) in [
        (2, 11),
        (2, 16),
        (2, 40),
        (3, 12),
        (11, 20),
        (251, 11),
        (9, 13),
    ] {
        let basis = random_invertible(field, dimension, &mut dice);
        let ambient = Ambient::new(basis.shape()).unwrap();
        let rebase = |x: &Element| {
            let x = ambient.multiply(&as_matrix(x, field), &basis);
            ambient.multiply(&ambient.invert(&basis), &x)
        };
        let generators = m11_among_fixed_points(dimension as u32, 0);
        let generators: Vec<_> = generators.iter().map(rebase).collect();
        // An odd permutation, which the fixed vector cannot tell from a member.
        let stranger = rebase(&permutations("(1,2)", dimension)[0]);
        assert_same_as_black_box(&generators, &M11_CHAINS, &stranger, 30);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn shortcuts_change_nothing_in_the_papers_representations() {
    let mut dice = Dice::seed_from_u64(3);
    for representation in REPRESENTATIONS {
        let generators = read(&generator_files(representation));
        let Shape::Matrix {
            field, dimension, ..
        } = generators[0].shape()
        else {
            panic!("{representation} is by matrices");
        };
        let stranger = random_invertible(field, dimension, &mut dice);
        match group_of(representation) {
            "Ly" => assert_same_as_black_box(&generators, &["fast"], &stranger, 2),
            _ => assert_same_as_black_box(&generators, &["fast", "paper-1"], &stranger, 20),
        }
    }
}
