//! A fingerprint depends on the product alone, and tells most products apart.

use std::collections::HashSet;
use std::path::Path;

use groupsift::element::{Ambient, Element, Shape};
use groupsift::format::{Options, read_generators};
use groupsift_core::Group;

use crate::naive::{Naive, Random, paths};

fn check_refactoring([x, y, z]: &[Element; 3]) {
    let mut values = HashSet::new();
    for (group, label) in paths(x.shape()) {
        let (xy, yz) = (group.multiply(x, y), group.multiply(y, z));
        let (xyz, identity) = (group.multiply(&xy, z), group.identity());
        let factorings: [&[&Element]; 5] = [
            &[&xyz],
            &[&xy, z],
            &[x, &yz],
            &[x, y, z],
            &[&identity, x, y, &identity, z],
        ];
        values.extend(factorings.map(|factors| group.fingerprint(factors).unwrap()));
        assert_eq!(values.len(), 1, "{label}");
        assert_eq!(group.fingerprint(&[]), None);
    }
}

#[test]
fn every_factoring_on_every_path_gives_one_value() {
    let random = &mut Random::new(7);
    for n in (1..=21).chain([32, 36, 44, 49, 64, 65, 81, 111, 150]) {
        for order in [2, 3, 4, 5, 7, 9, 11, 13, 16, 31, 64, 125, 251] {
            let naive = Naive::new(order, n);
            check_refactoring(&[(); 3].map(|()| naive.element(&naive.random(random))));
        }
        check_refactoring(&[(); 3].map(|()| Element::permutation(random.images(n)).unwrap()));
    }
}

/// The share of pairs of random elements that have equal fingerprints.
fn collision_rate(shape: Shape, mut draw: impl FnMut() -> Element) -> f64 {
    const COUNT: usize = 1000;
    let group = Ambient::new(shape).unwrap();
    let mut values: Vec<_> = (0..COUNT).map(|_| group.fingerprint(&[&draw()])).collect();
    values.sort_unstable();
    let pairs: usize = values
        .chunk_by(|x, y| x == y)
        .map(|run| run.len() * (run.len() - 1))
        .sum();
    pairs as f64 / (COUNT * (COUNT - 1)) as f64
}

#[test]
fn even_permutation_matrices_are_told_apart() {
    let random = &mut Random::new(8);
    for (order, n) in [(2, 10), (2, 22), (2, 44), (3, 21), (5, 14), (5, 111)] {
        let naive = Naive::new(order, n);
        let rate = collision_rate(naive.shape(), || {
            naive.element(&naive.permutation_matrix(&random.images(n)))
        });
        // The probe vector has one image for each set of four coordinates.
        let images = (n * (n - 1) * (n - 2) * (n - 3) / 24) as f64;
        assert!(rate < 1.5 / images + 1e-5, "{}: {rate}", naive.shape());
    }
}

#[test]
fn permutations_are_told_apart() {
    let random = &mut Random::new(9);
    for degree in [11, 12, 100] {
        let draw = || Element::permutation(random.images(degree)).unwrap();
        assert!(collision_rate(Shape::Permutation { degree }, draw) < 2e-5);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn members_are_told_apart_in_the_bases_that_users_have() {
    let random = &mut Random::new(15);
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    let files = ["atlas", "generated"].map(|folder| data.join(folder).read_dir().unwrap());
    let paths = files.into_iter().flatten().map(|file| file.unwrap().path());
    let firsts: Vec<_> = paths
        .filter(|path| path.extension() == Some("m1".as_ref()))
        .collect();
    assert!(firsts.len() >= 12);
    for first in firsts {
        let files = [first.clone(), first.with_extension("m2")];
        let generators = read_generators(&files, Options::default()).unwrap();
        let group = Ambient::new(generators[0].shape()).unwrap();
        let mut pool: Vec<_> = generators.iter().cycle().take(10).cloned().collect();
        let replace = || {
            let (i, step) = (random.below(10), 1 + random.below(9));
            pool[i] = group.multiply(&pool[i], &pool[(i + step) % 10]);
            pool[i].clone()
        };
        let rate = collision_rate(group.shape(), replace);
        // In dimension 10 over GF(2), orbits of vectors have only some hundreds of members.
        assert!(rate < 0.01, "{}: {rate}", first.display());
    }
}
