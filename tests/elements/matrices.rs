//! Each path of each matrix kernel against the schoolbook product and inverse.

use groupsift_core::Group;

use crate::naive::{Naive, Random, fields, paths};

/// Checks dense, sparse, singular and largest-entry matrices of one shape.
fn check(order: u16, n: usize, random: &mut Random) {
    let naive = Naive::new(order, n);
    let mut dependent = naive.random(random);
    let (from, to) = (random.below(n), random.below(n));
    dependent.copy_within(from * n..(from + 1) * n, to * n);
    let samples = [
        naive.invertible(random),
        naive.random(random),
        naive.permutation_matrix(&random.images(n)),
        dependent,
        // The next two meet, which gives the largest sums before reduction.
        vec![(order - 1) as u8; n * n],
        vec![(order - 1) as u8; n * n],
        vec![0; n * n],
    ];
    for pair in samples
        .windows(2)
        .chain([&[samples[6].clone(), samples[0].clone()][..]])
    {
        let (x, y) = (naive.element(&pair[0]), naive.element(&pair[1]));
        let product = naive.element(&naive.multiply(&pair[0], &pair[1]));
        let inverse = naive
            .inverse(&pair[0])
            .map(|entries| naive.element(&entries));
        assert_eq!(x.entries().as_ref(), Some(&pair[0]));
        assert_eq!(x.is_invertible(), inverse.is_some());
        for (group, label) in paths(naive.shape()) {
            assert!(group.multiply(&x, &y) == product, "product, {label}");
            assert!(group.inverse(&x) == inverse, "inverse, {label}");
            assert!(
                group.invert(&x) == inverse.clone().unwrap_or(x.clone()),
                "{label}"
            );
            assert!(
                group.identity() == naive.element(&naive.identity()),
                "{label}"
            );
        }
    }
}

#[test]
fn bit_matrices_agree_with_the_schoolbook() {
    let random = &mut Random::new(1);
    for n in (1..=50).chain([63, 64, 65, 80, 81, 100, 112, 128, 129, 145]) {
        for _ in 0..if n <= 16 { 20 } else { 1 } {
            check(2, n, random);
        }
    }
}

#[test]
fn the_fields_of_the_paper_agree_with_the_schoolbook() {
    let random = &mut Random::new(2);
    for order in [3, 5, 11] {
        for n in (1..=22).chain([31, 32, 33, 40, 41, 45, 48, 49, 60, 61, 64, 65, 81, 111, 131]) {
            check(order, n, random);
        }
    }
}

#[test]
fn every_field_agrees_with_the_schoolbook() {
    let random = &mut Random::new(3);
    for field in fields() {
        for n in [1, 2, 7, 16, 17, 35] {
            check(field.order(), n, random);
        }
    }
    for order in [
        4, 7, 8, 9, 13, 16, 23, 25, 32, 49, 61, 64, 89, 97, 243, 251, 256,
    ] {
        check(order, 70, random);
    }
    for (order, n) in [
        (4, 33),
        (9, 10),
        (9, 11),
        (81, 41),
        (27, 49),
        (128, 97),
        (256, 131),
    ] {
        check(order, n, random);
    }
}

#[test]
fn large_matrices_obey_the_group_laws() {
    let random = &mut Random::new(4);
    for (order, n) in [
        (2, 1024),
        (2, 1000),
        (3, 260),
        (3, 400),
        (4, 290),
        (5, 300),
        (7, 150),
        (13, 200),
    ] {
        let naive = Naive::new(order, n);
        let candidates = std::iter::repeat_with(|| naive.element(&naive.random(random)));
        let factors: Vec<_> = candidates.filter(|x| x.is_invertible()).take(3).collect();
        let [x, y, z] = &factors[..] else {
            unreachable!()
        };
        let top_rows = naive.multiply(&x.entries().unwrap()[..2 * n], &y.entries().unwrap());
        for (group, label) in paths(naive.shape()) {
            let xy = group.multiply(x, y);
            assert!(xy.entries().unwrap().starts_with(&top_rows), "{label}");
            assert!(
                group.multiply(&xy, z) == group.multiply(x, &group.multiply(y, z)),
                "{label}"
            );
            assert!(group.multiply(&xy, &group.invert(y)) == *x, "{label}");
            assert!(
                group.is_identity(&group.multiply(&group.invert(x), x)),
                "{label}"
            );
        }
    }
}
